//! Points files, as people and spreadsheets save them.

use crate::common::folder::{Folder, column, numbers, utf16};

const SCAN: &str = "scan toy.net --points p.csv";
const CLEAN: &str = "label,Γ_2,v_w\nµ one,1500,0.05\nb,2.5,0.1\n";

#[test]
fn every_dialect_gives_the_result_of_the_clean_file() {
    let folder = Folder::new();
    folder.write("p.csv", CLEAN);
    let clean = folder.run(SCAN);
    assert!(clean.stdout.starts_with("label,Γ_2,v_w,Y_B,error,status\nµ one,1500,0.05,"));
    assert!(clean.stderr.contains("passed through") && clean.stderr.contains("`label`"));
    let texts = [
        &format!("\u{feff}{CLEAN}"),
        &CLEAN.replace('\n', "\r\n"),
        &CLEAN.replace('\n', "\r"),
        &CLEAN.replace(',', "\t"),
        &CLEAN.replace(',', " , "),
        &CLEAN.replace('\n', ",,\n,,,,\n\n"),
        &format!("Scan over v_w and Γ_2\nv_w, by hand\n\n{CLEAN}# \"done\n"),
        &format!("# {CLEAN}# the end"),
        CLEAN.trim_end(),
        "sep=;\nlabel;Γ_2;v_w\nµ one;1500;0,05\nb;2,5;1,0E-01\n",
        "label;Γ_2;v_w\nµ one;1\u{a0}500,0;0,05\nlabel;Γ_2;v_w\nb;2,5;0,1\n",
        "\"label\", \"Γ_2\", \"v_w\"\n\"µ one\", \"1,500\", .05\nb, +2.5, 1.0D-01\n",
        "label    Γ_2   v_w\n\"µ one\"  1500  0.05\n  b      2.5   0.1\n",
    ];
    let mut files: Vec<_> = texts.iter().map(|text| text.as_bytes().to_vec()).collect();
    for text in [CLEAN, &format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"))] {
        files.extend([utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
    }
    files.push(["label,Γ_2,v_w\n".as_bytes(), b"\xb5 one,1500,0.05\nb,2.5,0.1\n"].concat());
    for file in files {
        folder.write("p.csv", &file);
        assert_eq!(folder.ok(SCAN), clean.stdout, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_single_column_may_have_decimal_commas() {
    let folder = Folder::new();
    folder.write("p.csv", "S0\n1,5\n2\n");
    assert_eq!(numbers(&folder.ok(SCAN), "S0"), [1.5, 2.0]);
}

#[test]
fn an_ambiguous_number_is_refused_until_the_mark_is_given() {
    let folder = Folder::new();
    for (cell, point, comma) in [("1,250", 1250.0, 1.25), ("1.250", 1.25, 1250.0)] {
        folder.write("p.csv", format!("S0;Gamma\n1;2\n{cell};3\n"));
        folder.fails(SCAN, 1, &format!("`{cell}` on line 3 is ambiguous"));
        assert_eq!(numbers(&folder.ok(&format!("{SCAN} --decimal point")), "S0")[1], point);
        assert_eq!(numbers(&folder.ok(&format!("{SCAN} --decimal comma")), "S0")[1], comma);
    }
}

#[test]
fn a_file_that_cannot_be_read_is_refused_with_the_place() {
    let folder = Folder::new();
    for (text, message) in [
        ("", "it is empty"),
        ("a,b\n1,2\n", "no header names a parameter"),
        ("S0\n", "no points follow"),
        ("S0,S0\n1,2\n", "two columns `S0`"),
        ("S0;v_w\n1,5;0.1\n", "`0.1` on line 2 has a decimal point, but `1,5`"),
        ("S0,note\n1,\"open\n2,b\n", "the quote that opens on line 2"),
        ("PK\x03\x04", "save it as CSV"),
        (&format!("S0\n{}", "1".repeat(2 << 20)), "line 2 is longer than 1 MiB"),
    ] {
        folder.write("p.csv", text);
        folder.fails(SCAN, 1, message);
    }
}

#[test]
fn a_bad_row_keeps_its_place_and_its_text() {
    let folder = Folder::new();
    folder.write("p.csv", "S0,Gamma\n1,\nNaN,2\n1,5,2\n=A1,2\n3,4\n");
    let table = folder.ok(SCAN);
    let status = column(&table, "status");
    let reasons = ["line 2 has no value for `Gamma`", "`NaN`", "line 4 has 3 cells", "`=A1`", "ok"];
    assert!(status.len() == 5 && status.iter().zip(reasons).all(|(s, reason)| s.contains(reason)));
    assert_eq!(column(&table, "S0"), ["1", "NaN", "1", "'=A1", "3"]);
}

#[test]
fn text_that_is_passed_through_stays_text() {
    let folder = Folder::new();
    folder.write("p.csv", ",S0,@note,Y_B\n#1,1,\"a, \"\"b\"\"\nc\",-1e-9\n007,2,=1+2,-x\n");
    let table = folder.ok(SCAN);
    assert_eq!(column(&table, "column_1"), ["#1", "007"]);
    assert_eq!(column(&table, "'@note"), ["a, \"b\"\nc", "'=1+2"]);
    assert_eq!(column(&table, "input_Y_B"), ["-1e-9", "'-x"]);
}

#[test]
fn a_grid_runs_within_each_row() {
    let folder = Folder::new();
    folder.write("p.csv", "S0\n1\n2\n");
    let listed = folder.ok(&format!("{SCAN} --vary Gamma=1:3:3"));
    assert_eq!(listed, folder.ok("scan toy.net --vary S0=1:2:2 --vary Gamma=1:3:3"));
}
