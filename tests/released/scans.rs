//! Scans that a release began or finished.

use crate::common::assert_close;
use crate::common::folder::{column, numbers};
use crate::stored;

#[test]
fn a_begun_scan_resumes() {
    let folder = stored();
    let begun = folder.read("begun.csv");
    folder.ok("scan names.net --vary table=0.1:1:6 --out begun.csv --resume");
    let [resumed, finished] = ["begun.csv", "finished.csv"].map(|name| folder.read(name));
    assert!(resumed.starts_with(&begun));
    assert_eq!(column(&resumed, "table"), column(&finished, "table"));
    for (found, released) in numbers(&resumed, "Y_B").iter().zip(numbers(&finished, "Y_B")) {
        assert_close(*found, released, 1e-6);
    }
}

/// `mssm_paper` keeps every number, so it counts as unchanged, and so do its extensions.
#[test]
fn begun_scans_of_the_paper_s_model_resume() {
    let folder = stored();
    for (scan, file) in [
        ("mssm_paper --set L_w=30/T --off Gamma_ss --vary tan_beta=2:20:4", "paper_begun.csv"),
        ("paper_extension.net --vary y_nu=0.1:0.4:4", "paper_extension_begun.csv"),
    ] {
        let begun = folder.read(file);
        folder.ok(&format!("scan {scan} --out {file} --resume"));
        let (resumed, fresh) = (folder.read(file), folder.ok(&format!("scan {scan}")));
        assert!(resumed.starts_with(&begun) && resumed.lines().count() == 5);
        for (kept, anew) in numbers(&resumed, "Y_B").iter().zip(numbers(&fresh, "Y_B")) {
            assert_close(*kept, anew, 1e-6);
        }
    }
}

#[test]
fn shards_merge() {
    let folder = stored();
    assert_eq!(folder.ok("merge mssm_part2.csv mssm_part1.csv"), folder.read("mssm_merged.csv"));
}

#[test]
fn a_scan_of_a_corrected_model_is_refused_and_keeps_its_rows() {
    let folder = stored();
    let record = folder.read("mssm_begun.csv.scan.json");
    let begun = folder.read("mssm_begun.csv");
    let line = "scan mssm --vary M1=150:250:4 --out mssm_begun.csv --resume";
    folder.fails(line, 1, "the shipped model `mssm` has been corrected since");
    assert_eq!(
        [folder.read("mssm_begun.csv"), folder.read("mssm_begun.csv.scan.json")],
        [begun, record]
    );
}
