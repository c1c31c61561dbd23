//! The command on a model with moment equations.

use crate::common::{assert_close, baryo};
use crate::y_b;

fn solved(arguments: &[&str]) -> f64 {
    baryo(&[&["solve", "singlet_top", "--json"], arguments].concat()).json()["Y_B"]
        .as_f64()
        .unwrap()
}

#[test]
fn solve_takes_the_usual_flags() {
    let mut point = baryo::load("singlet_top").unwrap().point();
    point.set("v_w", 0.5).unwrap().fast("weak").unwrap().off("leptons").unwrap();
    assert_eq!(
        solved(&["--set", "v_w=0.5", "--off", "leptons", "--fast", "weak"]),
        y_b(&mut point)
    );
}

#[test]
fn a_scan_has_the_numbers_of_single_solves() {
    let run = baryo(&["scan", "singlet_top", "--vary", "v_w=0.1:0.9:3"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let rows: Vec<Vec<_>> = run.stdout.lines().map(|line| line.split(',').collect()).collect();
    let column = rows[0].iter().position(|name| *name == "Y_B").unwrap();
    assert_close(rows[2][column].parse().unwrap(), solved(&["--set", "v_w=0.5"]), 1e-12);
}

#[test]
fn the_audit_names_the_leak() {
    let run = baryo(&["audit", "singlet_top_bsmpt"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    insta::assert_snapshot!(run.stdout);
    assert!(baryo(&["audit", "singlet_top", "--json"]).json().get("leaks").is_none());
}

#[test]
fn the_report_has_the_moment_equations_and_the_profiles() {
    let page =
        baryo::report::html(&mut baryo::load("singlet_top_bsmpt").unwrap().point(), &[]).unwrap();
    for part in ["for every moment", "<svg", "leak B", "−1.497"] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("NaN"));
}

#[test]
fn a_file_wins_over_a_newer_shipped_model_of_its_name() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["singlet_top", "mssm"] {
        std::fs::write(folder.path().join(name), crate::text("top_fast")).unwrap();
    }
    let first_line = |name| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_baryo"));
        let output =
            command.args(["export", name, "--to", "text"]).current_dir(&folder).output().unwrap();
        String::from_utf8(output.stdout).unwrap().lines().next().unwrap().to_owned()
    };
    assert_eq!(["singlet_top", "mssm"].map(first_line), ["model top_fast", "model mssm"]);
}
