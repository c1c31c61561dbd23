//! `baryo reduce` and `baryo analytic`.

use crate::common::{assert_close, baryo};
use serde_json::json;

#[test]
fn reduce_prints_the_equations_and_their_numbers() {
    let arguments = ["reduce", "mssm_paper", "--fast", "supergauge"];
    let text = baryo(&arguments).stdout;
    assert!(
        text.contains("N(H1) = n(H1) + n(H2) + n(Hino)") && text.contains("D [1/GeV]"),
        "{text}"
    );
    let matrix = baryo(&["reduce", "mssm_paper", "--fast", "Gamma_Y_t_H1"]).stdout;
    assert!(
        matrix.contains("K(q, t_R) = -k(H1)") && matrix.contains("DK(x, y) [1/GeV]"),
        "{matrix}"
    );

    let reduced = baryo(&[&arguments[..], &["--json"]].concat()).json();
    assert_eq!(reduced["densities"][0], json!({"name": "q", "sum": {"q": 1.0, "sq": 1.0}}));
    assert_eq!(reduced["reactions"][0]["stoichiometry"], json!({"q": -1, "t_R": 1, "H1": -1}));
    assert_eq!(reduced["K"].as_array().unwrap().len(), 12);
}

#[test]
fn reduce_needs_a_fast_group() {
    let run = baryo(&["reduce", "mssm"]);
    assert!(run.status == 2 && run.stderr.contains("--fast"), "{}", run.stderr);
}

#[test]
fn analytic_sets_both_solutions_side_by_side() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("profiles.csv");
    let case = "tests/cases/step_wall.net";
    let both = baryo(&["analytic", case, "--json", "--profiles", file.to_str().unwrap()]).json();
    assert_close(both["Y_B"].as_f64().unwrap(), both["Y_B_numerical"].as_f64().unwrap(), 2e-6);
    assert_eq!((&both["D_bar"], &both["Gamma_bar"]), (&json!(0.5), &json!(0.75)));

    let table = std::fs::read_to_string(file).unwrap();
    let lines: Vec<_> = table.lines().collect();
    assert_eq!(lines[0], "z,S_bar,H_analytic,H,n_left_analytic,n_left,n(H)_analytic,n(H)");
    let row: Vec<f64> = lines[300].split(',').map(|cell| cell.parse().unwrap()).collect();
    row[2..].iter().for_each(|&density| assert_close(density, row[2], 1e-4));
}

#[test]
fn analytic_warns_of_a_cancellation_and_refuses_two_charges() {
    let run = baryo(&["analytic", "mssm_paper"]);
    assert!(run.status == 0 && run.stdout.contains("H = H1 + H2 + Hino"), "{}", run.stdout);
    assert!(run.stderr.contains("the terms of n_left cancel to 7%"), "{}", run.stderr);
    let run = baryo(&["analytic", "sm_yukawa"]);
    assert!(run.status == 1 && run.stderr.contains("feed different charges"), "{}", run.stderr);
}
