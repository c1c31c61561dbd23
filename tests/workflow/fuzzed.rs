//! Every kind of input file, in every encoding and with every line end.

use crate::common::folder::{Folder, MODEL, utf16};

/// Saves `text` in each way, under a comment that is not ASCII, and expects the same output.
#[track_caller]
fn assert_saving_changes_nothing(folder: &Folder, name: &str, text: &str, command: &str) {
    folder.write(name, text);
    let plain = folder.ok(command);
    let comment = if name.ends_with(".net") { "// Größe µ" } else { "# Größe µ" };
    let latin_1: Vec<_> = comment.chars().map(|c| u8::try_from(c).unwrap()).collect();
    for ending in ["\n", "\r\n", "\r"] {
        let rest = format!("\n{text}").replace('\n', ending);
        let mut files = vec![[&latin_1, rest.as_bytes()].concat()];
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{comment}{rest}");
            files.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]);
            files.push(text.into_bytes());
        }
        for file in files {
            folder.write(name, &file);
            assert_eq!(folder.ok(command), plain, "{}", file.escape_ascii());
        }
    }
}

#[test]
fn a_model_and_its_base_may_be_saved_in_any_way() {
    let folder = Folder::new();
    folder.write("more.net", "model!(more); extends!(\"toy.net\"); replace! { param!(Γ_2 = 5); }");
    for command in ["solve toy.net --json", "solve more.net --json"] {
        assert_saving_changes_nothing(&folder, "toy.net", MODEL, command);
    }
}

#[test]
fn a_spectrum_may_be_saved_in_any_way() {
    let folder = Folder::new();
    folder.write("toy.net", format!("{MODEL} slha!(S0 = TOY(1), Gamma = TOY(2));"));
    let spectrum = "Block TOY Q= 500\n 1 7.5 # S0\n 2 1.25\n";
    assert_saving_changes_nothing(
        &folder,
        "s.slha",
        spectrum,
        "solve toy.net --slha s.slha --json",
    );
}

#[test]
fn a_points_file_may_be_saved_in_any_way() {
    let points = "Γ_2,v_w\n15,0.05\n2.5,0.1\n";
    assert_saving_changes_nothing(&Folder::new(), "p.csv", points, "scan toy.net --points p.csv");
}
