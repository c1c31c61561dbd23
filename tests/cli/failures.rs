//! Exit statuses and messages.

use crate::common::{baryo, path};
use std::process::{Command, Stdio};

#[test]
fn each_failure_has_its_status_and_names_its_cause() {
    let cases = [
        "solve msm",
        "check tests/ui/error_in_file.net",
        "solve mssm_paper --set tan_bet=5",
        "solve mssm_paper --set mu=2*M_1",
        "solve mssm_paper --set tan_beta=beta",
        "check mssm_paper --set m2_st_R=-200^2",
        "solve mssm_paper --set v_w=0",
        "solve mssm_paper --off supergage",
        "solve mssm_paper --off supergauge --fast supergauge",
        "solve mssm_paper --set mu",
        "solve mssm_paper --tol 0",
    ];
    let reports = cases.map(|case| {
        let run = baryo(&case.split(' ').collect::<Vec<_>>());
        assert_eq!(run.stdout, "");
        format!("$ baryo {case}\n{}status {}\n", run.stderr, run.status)
    });
    insta::assert_snapshot!(reports.join("\n"));
}

#[test]
fn an_unreachable_tolerance_fails_and_prints_no_number() {
    let run = baryo(&["solve", "tests/cases/top_yukawa.net", "--tol", "1e-17"]);
    assert_eq!((run.status, &*run.stdout), (1, ""));
    assert!(
        run.stderr.starts_with("error: the tolerance 1e-17 cannot be reached"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_network_too_large_to_solve_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("chain.net");
    let text = "model!(chain); family!(i in 0..=2500 { species!(x[i] : k = 1, D = 1); });
                family!(i in 0..=2499 { reaction!(x[i] <=> x[i + 1] : 1 + i); }); source!(x0 : exp(-z^2));
                wall!(velocity = 0.1, width = 1); sphaleron!(x1 : 1e-4, washout = 0, entropy = 1e7);";
    std::fs::write(&file, text).unwrap();
    let run = baryo(&["solve", file.to_str().unwrap()]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.contains("its size is 2501, and the limit is 2000"), "{}", run.stderr);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [
        &["export", "mssm", "--to", "text"][..],
        &["rates", "mssm", "--json"],
        &["audit", "mssm"],
        &["models"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_baryo"));
        let output = command
            .args(arguments)
            .current_dir(path(""))
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
    }
}
