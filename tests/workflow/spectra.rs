//! SLHA files.

use crate::common::folder::{Folder, MODEL, column, numbers, utf16};
use crate::common::{assert_close, baryo};
use baryo::Point;
use baryo::slha::{Reading, Spectrum};

pub const MSSM: &str = "mssm";
pub const NMSSM: &str = "nmssm";
pub const EXAMPLE: &str = include_str!("../../examples/spectrum.slha");
const SINGLET: &str = "Block NMSSMRUN Q= 500\n 1 0.5\n 2 0.25\n 3 40\n 4 -90\n 5 300\n";

pub fn read(model: &str, text: impl AsRef<[u8]>) -> Result<(Point, Reading), String> {
    let mut point = baryo::load(model).unwrap().point();
    let reading = Spectrum::parse(text).and_then(|spectrum| spectrum.apply(&mut point, &[]));
    Ok((point, reading.map_err(|error| error.to_string())?))
}

#[track_caller]
pub fn expect(model: &str, text: &str, values: &[(&str, f64)]) -> Reading {
    let (mut point, reading) = read(model, text).unwrap();
    for &(name, value) in values {
        assert_close(point.get(name).unwrap().unwrap(), value, 1e-13);
    }
    reading
}

/// The example with these blocks turned into private ones.
fn without(blocks: &[&str]) -> String {
    let rename = |text: String, b: &&str| text.replace(&format!("Block {b} "), "Block PRIVATE ");
    blocks.iter().fold(EXAMPLE.to_owned(), rename)
}

#[test]
fn running_values_are_read_with_the_signs_of_the_accord() {
    let reading = expect(
        MSSM,
        EXAMPLE,
        &[
            ("tan_beta", 14.8),
            ("mu", 200.0),
            ("phi_mu", 0.8f64.asin()),
            ("m_A", 250.0),
            ("M1", 210.0),
            ("M2", 550.0),
            ("M3", 2000.0),
            ("A_t", 300.0),
            ("A_b", 250.0),
            ("A_tau", -200.0),
            ("m2_st_R", -3600.0),
            ("m2_sb_R", 25e4),
            ("m2_stau_R", 1e4),
        ],
    );
    assert!(reading.warnings.is_empty(), "{:?}", reading.warnings);
    let names = ["sl", "sq1", "sq2", "sq", "su1", "su2", "sd1", "sd2"];
    for (name, root) in names.into_iter().zip([2330, 2410, 2420, 2430, 2440, 2450, 2470, 2480]) {
        let value = reading.values.iter().find(|value| value.param == format!("m2_{name}"));
        assert_eq!(value.unwrap().value, f64::from(root * root));
    }
}

#[test]
fn mu_is_the_complex_number_in_the_file_in_every_quadrant() {
    for (re, im) in
        [(-120.0, 160.0), (-120.0, -160.0), (120.0, -160.0), (0.0, -200.0), (-90.0, 0.0)]
    {
        let text = EXAMPLE.replace("1.20000000E+02", &re.to_string());
        let (mut point, _) = read(MSSM, text.replace("1.60000000E+02", &im.to_string())).unwrap();
        let [mu, phase] = ["mu", "phi_mu"].map(|name| point.get(name).unwrap().unwrap());
        assert!((mu * phase.cos() - re).hypot(mu * phase.sin() - im) < 1e-12, "{re} {im}");
    }
    let real = without(&["IMHMIX"]).replace(" 1.20000000E+02", "-120");
    let reading = expect(MSSM, &real, &[("mu", -120.0), ("phi_mu", 0.0)]);
    assert!(reading.warnings[0].contains("does not give `phi_mu`, so it is 0"));
}

#[test]
fn every_spelling_gives_the_same_values() {
    let values = |text: &[u8]| {
        read(MSSM, text).unwrap().1.values.into_iter().map(|value| value.value).collect::<Vec<_>>()
    };
    let others = "DECAY 6 1.5\n 3 3 7\nDECAY1L 6 1\n 3 3 8\nBlock QNUMBERS 9 # x\n 1 0\n\
                  Block SPINFO\n 1 A generator\nBlock MINE\n ? NaN\nBlock AE MLANDAU= 1e13\n 3 3 9\n";
    let texts = [
        EXAMPLE.to_lowercase(),
        EXAMPLE.to_uppercase(),
        EXAMPLE.replace("   ", "\t"),
        EXAMPLE.replace('\n', "\r\n"),
        EXAMPLE.replace('\n', "\r"),
        EXAMPLE.replace("   #", "\r #"),
        EXAMPLE.replace("Q= 5.00000000E+02", "Q=5e2"),
        EXAMPLE.replace("Q= ", "q = ").replace("Block", "  Block"),
        EXAMPLE.replace("E+0", "D+0"),
        EXAMPLE.replace("E+0", "+00"),
        format!("\u{feff}{EXAMPLE}{others}{EXAMPLE}"),
    ];
    let files = texts.into_iter().map(String::into_bytes).chain([
        utf16(EXAMPLE, u16::to_be_bytes),
        utf16(&format!("\u{feff}{EXAMPLE}"), u16::to_le_bytes),
        [b"# \xb5\n", EXAMPLE.as_bytes()].concat(),
    ]);
    let clean = values(EXAMPLE.as_bytes());
    files.for_each(|file| assert_eq!(values(&file), clean));
    expect(MSSM, &EXAMPLE.replace("3.00000000E+02", "1.0-100"), &[("A_t", 1e-100)]);
}

#[test]
fn the_matrices_and_then_the_inputs_stand_in_for_missing_blocks() {
    let inputs: String = (1..50).map(|i| format!(" {i} {}\n", 100 + i)).collect();
    let matrices = "Block MSU2 Q= 500\n 3 3 -900\nBlock MSQ2IN\n 1 1 4e6\n\
                    Block TU Q= 500\n 3 3 450\nBlock YU Q= 91\n 3 3 1\nBlock YU Q= 500\n 3 3 0.9\n";
    let text =
        without(&["HMIX", "IMHMIX", "MSOFT", "AU", "AD"]) + matrices + "Block EXTPAR\n" + &inputs;
    expect(
        MSSM,
        &text,
        &[
            ("m2_st_R", -900.0),
            ("m2_sq1", 4e6),
            ("A_t", 500.0),
            ("A_b", 112.0),
            ("M2", 102.0),
            ("mu", 123.0),
            ("m_A", 124f64.sqrt()),
            ("tan_beta", 125.0),
            ("m2_sq", 143.0 * 143.0),
        ],
    );
    let text = text.replace(" 24 124\n 25 125\n", "") + " 0 2e16\n";
    let reading = expect(MSSM, &text, &[("m_A", 126.0), ("tan_beta", 15.0)]);
    let warning = reading.warnings.iter().find(|text| text.contains("not run down")).unwrap();
    assert!(warning.contains("`M2`") && !warning.contains("`m_A`"));
}

#[test]
fn of_several_scales_the_lowest_is_used_and_shown() {
    let text = format!("Block MSOFT Q= 1e16\n 1 7\n 2 7\n{EXAMPLE}Block MSOFT Q= 200\n 1 205\n");
    let reading = expect(MSSM, &text, &[("M1", 205.0), ("M2", 550.0)]);
    assert!(reading.warnings[0].ends_with("lowest is used: MSOFT at Q = 200, MSOFT at Q = 500"));
}

#[test]
fn what_cannot_be_read_is_refused_with_its_place() {
    let m1 = |text| EXAMPLE.replace("2.10000000E+02", text) + "Block EXTPAR\n 1 100\n";
    for (text, message) in [
        (m1("NaN"), "`M1`: MSOFT(1) on line 14 is `NaN`"),
        (m1("*****"), "line 14"),
        (m1("210 GeV"), "line 14"),
        (m1("2,1E+02"), "line 14"),
        (m1(""), "line 14"),
        (m1("210\n 1 211"), "differs between lines 14 and 15"),
        (m1("210") + "Block IMMSOFT Q= 500\n 1 NaN", "IMMSOFT(1) on line 37 is `NaN`"),
        (EXAMPLE.replace(" 6.25", "-6.25"), "sqrt(HMIX(4)) has no finite value"),
        (EXAMPLE.replace("AU Q= 5.0", "AU Q= x"), "the scale Q above AU(3, 3)"),
        (
            without(&["AD"]),
            "`A_b`: missing; it needs AD(3, 3) or TD(3, 3) with YD(3, 3) or ADIN(3, 3) or EXTPAR(12)",
        ),
        (without(&["AD", "HMIX"]), "`mu`: missing; it needs HMIX(1) or EXTPAR(23);"),
        ("tan_beta,mu\n".into(), "not an SLHA file"),
        ("#".repeat(70_000), "line 1 is longer"),
        ("Block A\n".repeat(10_001), "more than 10,000 blocks"),
        ("\n".repeat((16 << 20) + 1), "larger than 16 MiB"),
    ] {
        let error = read(MSSM, text).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn flags_and_physics_that_the_model_lacks_give_warnings() {
    let text = format!("{EXAMPLE}{SINGLET}Block SPINFO\n 4 Tachyon\n 3 # Landau pole\n");
    let warnings = expect(MSSM, &text, &[]).warnings;
    let wanted =
        ["an error in SPINFO: Tachyon", "a warning in SPINFO: Landau pole", "has a singlet"];
    assert!(warnings.len() == 3 && warnings.iter().zip(wanted).all(|(w, part)| w.contains(part)));
}

#[test]
fn the_nmssm_reads_its_singlet() {
    let values =
        [("lambda", 0.5), ("kappa", 0.25), ("A_lambda", 40.0), ("A_kappa", -90.0), ("mu", 300.0)];
    expect(NMSSM, &format!("{EXAMPLE}{SINGLET}"), &values);
    let inputs = "Block EXTPAR\n 61 0.5\n 62 0.25\n 63 40\n 64 -90\n 65 300\n 66 1e4\n";
    let reading = expect(NMSSM, &format!("{EXAMPLE}{inputs}"), &values);
    assert!(reading.warnings.iter().any(|warning| warning.contains("break Z3")));
    assert!(read(NMSSM, EXAMPLE).unwrap_err().contains("`lambda`: missing"));
}

#[test]
fn params_shows_each_origin_and_set_wins() {
    let flags = ["params", MSSM, "--slha", "examples/spectrum.slha", "--set", "M1=2*M2"];
    let json = baryo(&[&flags[..], &["--json"]].concat()).json();
    assert_eq!(json["params"]["M1"], 1100.0);
    assert_eq!([&json["origins"]["M1"]["from"], &json["origins"]["T"]["from"]], ["set", "model"]);
    let entry = serde_json::json!({"block": "MSOFT", "indices": [46], "value": -60.0, "line": 24, "Q": 500.0});
    assert_eq!(json["origins"]["m2_st_R"], serde_json::json!({"from": "slha", "entries": [entry]}));
    assert!(baryo(&flags).stdout.contains("MSOFT(46) on line 24, Q = 500.0"));
}

#[test]
fn a_folder_is_scanned_and_set_or_varied_values_are_not_missing() {
    let folder = Folder::new();
    folder.write("own.net", format!("{MODEL}slha!(S0 = MINE(1), Gamma = MINE(2), v_w = WALL());"));
    folder.write("in/b", "Block MINE\n 1 4\n 2 5\nBlock WALL\n 0.2\nBlock SPINFO\n 4 Bad\n");
    folder.write("in/a.slha", "Block MINE\n 1 1\nBlock WALL\n\n 0.3\n");
    folder.write("in/notes.txt", "nothing");
    folder.fails("solve own.net --slha in/a.slha", 1, "`Gamma`: missing");
    folder.fails("solve toy.net --slha in/a.slha", 1, "no `slha!` rules");
    let single = folder.run("solve own.net --slha in/a.slha --set Gamma=2 --json").json();

    let table = folder.ok("scan own.net --slha in --column S0 --column warnings");
    assert_eq!(table, folder.ok("scan own.net --slha ./in/ --column S0 --column warnings"));
    assert_eq!(column(&table, "file"), ["a.slha", "b", "notes.txt"]);
    assert_eq!(column(&table, "S0"), ["", "4", ""]);
    assert!(column(&table, "status")[0].contains("`Gamma`: missing"));
    assert!(column(&table, "warnings")[1].contains("SPINFO: Bad"));

    std::fs::remove_file(folder.path("in/notes.txt")).unwrap();
    folder.write("p.csv", "Gamma\n2\n3\n");
    let scan = "scan own.net --slha in --points p.csv --out in/r.csv --resume";
    (0..2).for_each(|_| _ = folder.ok(scan));
    assert_eq!(numbers(&folder.read("in/r.csv"), "Gamma"), [2.0, 3.0, 2.0, 3.0]);
    assert_eq!(single["Y_B"], numbers(&folder.read("in/r.csv"), "Y_B")[0]);
    let one_file = folder.ok("scan own.net --slha in/a.slha --points p.csv");
    assert_eq!(single["Y_B"], numbers(&one_file, "Y_B")[0]);
    folder.write("in/a.slha", "Block MINE\n 1 2\n");
    folder.fails(scan, 1, "contents of --slha");
}
