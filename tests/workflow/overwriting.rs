//! No output takes the place of an input, and a failed write leaves the old file whole.
#![cfg(unix)]

use crate::common::Run;
use crate::common::folder::{Folder, MODEL, finish};
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

const OLD: &str = "scan toy.net --vary S0=1:2:3";
const NEW: &str = "scan toy.net --vary S0=1:2:1000";

/// The name and the bytes of each file, hidden ones too.
fn contents(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder.path("")).unwrap().map(Result::unwrap);
    let read = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default())
    };
    entries.map(read).collect()
}

fn shell(folder: &Folder, script: &str) -> Run {
    let mut shell = Command::new("sh");
    finish(shell.args(["-c", script, env!("CARGO_BIN_EXE_baryo")]).current_dir(folder.path("")))
}

/// Runs a command that must fail, since no file may grow beyond 2 KiB.
#[track_caller]
fn on_a_full_disk(folder: &Folder, line: &str) -> String {
    let run = shell(folder, &format!("trap '' XFSZ; ulimit -f 4; exec \"$0\" {line}"));
    assert!(run.status == 1 && run.stderr.contains("cannot write"), "{line}: {}", run.stderr);
    run.stderr
}

fn mode(folder: &Folder, name: &str) -> u32 {
    folder.path(name).metadata().unwrap().permissions().mode() & 0o777
}

#[test]
fn no_output_may_be_an_input_by_any_name() {
    let folder = Folder::new();
    folder.write("toy.net", format!("{MODEL} slha!(Gamma = TOY(1));"));
    folder.write("middle", "model!(middle); extends!(\"toy.net\");");
    folder.write("top", "model!(top); extends!(\"middle\");");
    folder.write("spectra/one", "Block TOY\n 1 2.5\n");
    folder.write("points", "S0\n1\n2\n");
    let single = "top --slha spectra/one";
    let scan = "scan top --slha spectra --points points";
    let commands = [
        format!("export {single} --set v_w=2*L_w/10 --to net --out"),
        format!("report {single} --out"),
        format!("solve {single} --profiles"),
        format!("solve {single} --plot"),
        format!("analytic {single} --profiles"),
        format!("{scan} --overwrite --out"),
        format!("{scan} --resume --out"),
        format!("{scan} --plot"),
    ];
    for input in ["top", "middle", "toy.net", "spectra/one", "points"] {
        let before = folder.read(input);
        symlink(input, folder.path("soft")).unwrap();
        fs::hard_link(folder.path(input), folder.path("hard")).unwrap();
        for command in commands.iter().filter(|line| input != "points" || line.starts_with("scan"))
        {
            let direct = (input != "toy.net").then(|| format!("spectra/../{input}"));
            for name in direct.into_iter().chain(["soft".into(), "hard".into()]) {
                folder.fails(&format!("{command} {name}"), 2, "names the input");
            }
        }
        assert_eq!(folder.read(input), before);
        ["soft", "hard"].iter().for_each(|link| fs::remove_file(folder.path(link)).unwrap());
    }
}

#[test]
fn records_count_as_inputs_and_as_outputs() {
    let folder = Folder::new();
    folder.ok(&format!("{OLD} --out a.csv"));
    folder.write("r.csv.scan.json", "S0\n1\n");
    symlink("a.csv", folder.path("b.csv.scan.json")).unwrap();
    let before = contents(&folder);
    for line in [
        "scan toy.net --points r.csv.scan.json --out r.csv",
        "merge a.csv --overwrite --out a.csv",
        "merge a.csv --overwrite --out a.csv.scan.json",
        "merge a.csv --out b.csv",
    ] {
        folder.fails(line, 2, "names the input");
    }
    assert_eq!(contents(&folder), before);
}

#[test]
fn outputs_that_clash_or_lead_nowhere_are_refused_before_any_work() {
    let folder = Folder::new();
    symlink("x", folder.path("link")).unwrap();
    symlink("x.scan.json", folder.path("record")).unwrap();
    symlink("loop", folder.path("loop")).unwrap();
    let before = contents(&folder);
    folder.fails("solve toy.net --profiles x --plot ./x", 2, "name the same file");
    folder.fails("solve toy.net --profiles x --plot link", 2, "name the same file");
    folder.fails(&format!("{OLD} --out link --plot x"), 2, "name the same file");
    folder.fails(&format!("{OLD} --out x --plot record"), 2, "name the same file");
    for plot in ["absent/x.svg", "loop", ".", "new/"] {
        folder.fails(&format!("{OLD} --out x --plot {plot}"), 1, "cannot write");
    }
    assert_eq!(contents(&folder), before);
    folder.ok("solve toy.net --profiles /dev/null --plot /dev/null");
}

#[test]
fn a_redirected_standard_output_is_written_in_order() {
    let folder = Folder::new();
    folder.write("log", "before\n");
    assert_eq!(shell(&folder, "\"$0\" solve toy.net --profiles /dev/stdout >> log").status, 0);
    let log = folder.read("log");
    assert!(log.starts_with("before\nz,") && log.lines().last().unwrap().starts_with("Y_B"));
}

#[test]
fn a_file_behind_a_link_is_replaced_whole_or_not_at_all() {
    let folder = Folder::new();
    folder.write("real", "old");
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("link")).unwrap();
    let before = contents(&folder);
    on_a_full_disk(&folder, "solve toy.net --profiles link");
    assert_eq!(contents(&folder), before);
    folder.ok("solve toy.net --profiles link");
    assert!(folder.path("link").is_symlink() && folder.read("real").starts_with("z,"));
    assert_eq!(mode(&folder, "real"), 0o640);
}

#[test]
fn a_failed_overwrite_keeps_the_old_scan_and_resumes_the_new() {
    let folder = Folder::new();
    folder.ok(&format!("{OLD} --out r.csv"));
    folder.ok(&format!("{NEW} --out whole.csv"));
    fs::rename(folder.path("r.csv"), folder.path("real")).unwrap();
    symlink("real", folder.path("r.csv")).unwrap();
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o600)).unwrap();
    let result = |name: &str| [folder.read(name), folder.read(&format!("{name}.scan.json"))];
    let (old, files) = (result("r.csv"), contents(&folder).len());

    let message = on_a_full_disk(&folder, &format!("{NEW} --out r.csv --overwrite"));
    assert!(message.contains("r.csv stays as it was"), "{message}");
    assert_eq!(result("r.csv"), old);
    folder.ok(&format!("{OLD} --out r.csv --resume"));
    assert_eq!(result("r.csv"), old);

    folder.ok(&format!("{NEW} --out r.csv --resume"));
    assert!(result("r.csv") == result("whole.csv") && folder.path("r.csv").is_symlink());
    assert_eq!((mode(&folder, "real"), contents(&folder).len()), (0o600, files));
}

#[test]
fn a_draft_replaces_only_the_file_that_it_was_meant_to() {
    let folder = Folder::new();
    folder.ok(&format!("{OLD} --out r.csv"));
    on_a_full_disk(&folder, &format!("{NEW} --out r.csv --overwrite"));
    folder.write("r.csv", "later work");
    folder.fails(&format!("{NEW} --out r.csv --resume"), 1, "from another scan");
    assert_eq!(folder.read("r.csv"), "later work");
}

#[test]
fn a_failed_merge_changes_nothing() {
    let folder = Folder::new();
    folder.ok(&format!("{OLD} --out r.csv"));
    folder.ok(&format!("{NEW} --out part.csv"));
    let before = contents(&folder);
    on_a_full_disk(&folder, "merge part.csv --out r.csv --overwrite");
    on_a_full_disk(&folder, "merge part.csv --out fresh.csv");
    assert!(contents(&folder) == before);
    folder.ok("merge part.csv --out r.csv --overwrite");
    assert_eq!(folder.read("r.csv.scan.json"), folder.read("part.csv.scan.json"));
}
