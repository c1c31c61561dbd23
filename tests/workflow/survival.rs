//! Result files: resuming, and never losing one.

use crate::common::folder::{Folder, MODEL, finish};
use std::process::Command;

const SCAN: &str = "scan toy.net --vary S0=1:2:40 --vary D_H=-0.1:1:100";

#[test]
fn a_killed_scan_resumes_to_the_same_bytes() {
    let folder = Folder::new();
    let scan = "scan toy.net --vary S0=1:2:200 --vary D_H=-0.1:1:100";
    let mut child = folder.command(&format!("{scan} --threads 1 --out r.csv")).spawn().unwrap();
    while folder.path("r.csv").metadata().map_or(0, |file| file.len()) < 1000 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let whole = folder.ok(scan);
    assert!(folder.read("r.csv").len() < whole.len());
    folder.ok(&format!("{scan} --out r.csv --resume"));
    assert!(folder.read("r.csv") == whole);
}

#[cfg(unix)]
#[test]
fn a_scan_resumes_after_a_failed_write() {
    let folder = Folder::new();
    let limited = |setup: &str| {
        let script = format!("{setup}; exec \"$0\" {SCAN} --out r.csv --resume");
        let mut shell = Command::new("sh");
        finish(
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_baryo")]).current_dir(folder.path("")),
        )
    };
    let run = limited("trap '' XFSZ; ulimit -f 20");
    assert!(run.status == 1 && run.stderr.contains("cannot write r.csv"), "{}", run.stderr);
    assert_ne!(limited("ulimit -c 0; ulimit -f 60").status, 0);
    folder.ok(&format!("{SCAN} --out r.csv --resume"));
    folder.ok(&format!("{SCAN} --out whole.csv"));
    assert!(folder.read("r.csv") == folder.read("whole.csv"));
    assert_eq!(folder.read("r.csv.scan.json"), folder.read("whole.csv.scan.json"));
}

#[test]
fn a_file_cut_at_any_byte_resumes() {
    let folder = Folder::new();
    folder.write("p.csv", "S0,note\n1,\"two\nlines, \"\"µ\"\"\"\nx,b\n");
    let scan = "scan toy.net --points p.csv --out r.csv --resume";
    folder.ok(scan);
    let whole = folder.read("r.csv");
    for len in (0..whole.len()).step_by(3).chain([whole.len() - 1, whole.len()]) {
        folder.write("r.csv", &whole.as_bytes()[..len]);
        folder.ok(scan);
        assert_eq!(folder.read("r.csv"), whole, "cut at {len}");
    }
}

#[test]
fn another_scan_is_refused_and_its_file_is_left_alone() {
    let folder = Folder::new();
    folder.write("p.csv", "S0\n1\n2\n");
    folder.write("q.csv", "S0\n1\n3\n");
    folder.write("edited.net", MODEL.replace("k = 4", "k = 5"));
    folder.ok("scan toy.net --points p.csv --out r.csv");
    let whole = folder.read("r.csv");
    for (scan, message) in [
        ("edited.net --points p.csv", "equations or parameters differ"),
        ("toy.net --points q.csv", "contents of --points"),
        ("toy.net --vary S0=1:2:2", "--points"),
        ("toy.net --points p.csv --set v_w=0.2", "--set"),
        ("toy.net --points p.csv --off all", "--off"),
        ("toy.net --points p.csv --fast all", "--fast"),
        ("toy.net --points p.csv --tol 1e-3", "--tol"),
        ("toy.net --points p.csv --method relaxation", "--method"),
        ("toy.net --points p.csv --column v_w", "--column"),
        ("toy.net --points p.csv --shard 1/2", "shard 1/1, not 1/2"),
    ] {
        folder.fails(&format!("scan {scan} --out r.csv --resume"), 1, message);
    }
    folder.fails("scan toy.net --points p.csv --out r.csv", 1, "r.csv exists");
    folder.fails("scan toy.net --points p.csv --out q.csv --resume", 1, "cannot tell what scan");
    folder.fails("scan toy.net --points p.csv --out p.csv --overwrite", 2, "names the input");
    assert_eq!((folder.read("r.csv"), &*folder.read("q.csv")), (whole.clone(), "S0\n1\n3\n"));

    let resume = "scan toy.net --points p.csv --out r.csv --resume";
    folder.write("r.csv", whole.replace("\n1,", "\n7,"));
    folder.fails(resume, 1, "row 1 is not the one");
    folder.write("r.csv", whole.replace("ok", "good"));
    folder.fails(resume, 1, "changed since the scan finished");
    folder.ok("scan toy.net --points p.csv --out r.csv --overwrite");
    assert_eq!(folder.read("r.csv"), whole);
}

#[test]
fn two_scans_cannot_write_one_file() {
    let folder = Folder::new();
    let file = std::fs::File::create(folder.path("r.csv")).unwrap();
    file.lock().unwrap();
    folder.fails(&format!("{SCAN} --out r.csv --resume"), 1, "another scan is writing");
}

/// The files in `stored` are from release 0.1.0. Never write them anew.
#[test]
fn a_scan_from_the_first_release_resumes() {
    let folder = Folder::new();
    let begun = include_str!("stored/begun.csv");
    folder.write("r.csv", begun);
    folder.write("r.csv.scan.json", include_str!("stored/begun.csv.scan.json"));
    folder.write("p.csv", "v_w\n0.1\n0.2\n");
    folder.ok("scan toy.net --points p.csv --sample S0=1:3 --samples 2 --seed 5 \
               --vary Gamma=1:10:3:log --set D_H=0.4 --out r.csv --resume");
    assert!(folder.read("r.csv").starts_with(begun) && folder.read("r.csv").lines().count() == 13);
}
