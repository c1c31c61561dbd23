//! What the commands print when all is well.

use crate::common::{assert_close, baryo};
use serde_json::json;

const TOP: &str = "tests/cases/top_yukawa.net";

#[test]
fn tables() {
    for command in ["check", "params", "rates", "solve"] {
        let run = baryo(&[command, TOP]);
        assert_eq!((run.status, &*run.stderr), (0, ""));
        // The estimate's last digit is not worth pinning.
        insta::assert_snapshot!(command, run.stdout.split("  (relative").next().unwrap());
    }
}

#[test]
fn models_lists_every_shipped_model() {
    let listed = baryo(&["models", "--json"]).json();
    let names: Vec<_> =
        listed["models"].as_array().unwrap().iter().map(|model| &model["name"]).collect();
    assert_eq!(
        names,
        [
            "mssm",
            "mssm_paper",
            "nmssm",
            "sm_yukawa",
            "singlet_top",
            "singlet_top_bsmpt",
            "mssm_lagrangian",
            "nmssm_lagrangian",
            "sm_lagrangian",
            "two_higgs",
            "two_higgs_moments"
        ]
    );
}

#[test]
fn parameters_follow_what_is_set() {
    let params = baryo(&[
        "params",
        TOP,
        "--json",
        "--set",
        "T=2*50^2/25",
        "--set",
        "v_w=L_w/10",
        "--set",
        "Gamma_Y=sqrt(-T)",
    ])
    .json();
    let values = ["T", "L_w", "v_w", "Gamma_Y", "v"].map(|name| params["params"][name].clone());
    assert_eq!(json!(values), json!([200.0, 0.125, 0.0125, null, null]));
}

#[test]
fn rates_have_their_signs_and_both_phases() {
    let rates = baryo(&["rates", TOP, "--json"]).json();
    assert_eq!(rates["species"][4], json!({"name": "q1", "k": 6.0, "D": 0.06, "mass": null}));
    assert_eq!(rates["reactions"][1]["stoichiometry"], json!({"b_R": 1, "H1": 1, "q": -1}));
    assert_eq!(rates["reactions"][3]["symmetric"], 0.0);
    assert_close(rates["reactions"][3]["broken"].as_f64().unwrap(), 6.2e-3 * 125.0 * 125.0, 1e-14);
}

#[test]
fn the_profiles_integrate_to_y_b() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("profiles.csv");
    let solved = baryo(&[
        "solve",
        "tests/cases/step_wall.net",
        "--json",
        "--profiles",
        file.to_str().unwrap(),
    ])
    .json();
    let text = std::fs::read_to_string(file).unwrap();
    assert_eq!(text.lines().next(), Some("z,n_left,n(H),u(H)"));
    let rows: Vec<Vec<f64>> = text
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    let weighted = |row: &[f64]| row[1] * (3.75 * 5e-4 / 0.1 * row[0]).exp();
    let ahead = rows.windows(2).filter(|pair| pair[1][0] <= 0.0);
    let integral: f64 = ahead
        .map(|pair| 0.5 * (pair[1][0] - pair[0][0]) * (weighted(&pair[0]) + weighted(&pair[1])))
        .sum();
    assert_close(-3.0 * 5e-4 / (0.1 * 4.7e7) * integral, solved["Y_B"].as_f64().unwrap(), 1e-3);
}

#[test]
fn a_parameter_that_nothing_uses_gets_a_warning() {
    let run = baryo(&["solve", TOP, "--set", "Gamma_ss=1", "--set", "alpha_s=0.2"]);
    assert_eq!(run.status, 0);
    assert_eq!(
        run.stderr,
        "warning: nothing that enters Y_B uses `alpha_s`, so changing it has no effect\n"
    );
}

#[test]
fn the_text_export_of_a_fast_limit_is_the_reduced_network() {
    let [exported, reduced] = [&["export", "--to", "text"][..], &["reduce"]]
        .map(|command| baryo(&[command, &["mssm_paper", "--fast", "supergauge"]].concat()));
    assert!(exported.stdout.contains("N(q) = n(q) + n(sq)"));
    assert!(reduced.stdout.starts_with(&exported.stdout));
}

#[test]
fn a_scan_plots_one_or_two_parameters() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("scan.svg");
    let axes = ["--vary=v_w=0.01:0.3:5:log", "--vary=Gamma_Y=1:3:4", "--vary=T=90:110:2"];
    for (count, status) in [(3, 2), (1, 0), (2, 0)] {
        let run =
            baryo(&[&["scan", TOP, "--plot", file.to_str().unwrap()], &axes[..count]].concat());
        assert_eq!(run.status, status, "{}", run.stderr);
        assert_eq!(
            std::fs::read_to_string(&file).is_ok_and(|svg| svg.starts_with("<svg")),
            status == 0
        );
    }
}
