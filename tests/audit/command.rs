//! What `baryo audit` prints.

use crate::common::baryo;
use crate::support::mssm;
use serde_json::json;

#[track_caller]
fn printed(arguments: &[&str]) -> String {
    let run = baryo(&[&["audit"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

#[test]
fn benchmark() {
    insta::assert_snapshot!(printed(&["mssm_paper"]));
}

#[test]
fn supergauge_off_with_a_light_slepton() {
    insta::assert_snapshot!(printed(&[
        "mssm_paper",
        "--off",
        "supergauge",
        "--set",
        "m2_sl=100^2"
    ]));
}

#[test]
fn unnamed_reactions_with_derivatives_and_droppable() {
    let extras = ["--derivatives", "v_w,Gamma_Y", "--droppable", "0.05"];
    insta::assert_snapshot!(printed(&[&["tests/cases/top_yukawa.net"], &extras[..]].concat()));
}

#[test]
fn misprints() {
    insta::assert_snapshot!(printed(&["examples/paper_equations.net", "--structure"]));
}

#[test]
fn proofs() {
    let top =
        ["mssm_paper", "--prove", "t_R = st_R", "--using", "yukawa_t", "--off", "Gamma_Y_t_H2"];
    let fast = ["mssm_paper", "--prove", "q = sq", "--among", "fast"];
    insta::assert_snapshot!([printed(&top), printed(&fast)].join("\n"));
}

#[test]
fn the_json_has_its_keys_and_is_the_library_s() {
    let run = baryo(&["audit", "mssm_paper", "--off", "supergauge", "--json"]);
    assert_eq!(run.stdout.trim_end(), mssm().off("supergauge").unwrap().audit().unwrap().to_json());
    let audit = run.json();
    assert_eq!(audit["conserved"]["symmetric"].as_array().unwrap().len(), 14);
    assert_eq!(
        audit["conserved"]["broken"][1],
        json!({"l": 1.0, "tau_R": 1.0, "sl": 1.0, "stau_R": 1.0})
    );
    assert_eq!(audit["charges"]["broken"][1]["name"], "L");
    assert_eq!(audit["classes"], json!([]));
    assert_eq!(audit["bottlenecks"][0]["name"], "sq");
    assert_eq!(audit["bottlenecks"][0]["cause"], "heavy_species");
    let first = &audit["reactions"][0];
    assert_eq!((&first["name"], &first["status"]), (&json!("Gamma_V_H1"), &json!("off")));
    assert_eq!(first["stoichiometry"], json!({"H1": 1, "Hino": -1}));
    assert_eq!(first["sensitivity"], 0.0);
    let keys: Vec<_> = audit.as_object().unwrap().keys().map(String::as_str).collect();
    insta::assert_snapshot!(keys.join("\n"));
}

#[test]
fn every_mode_has_json() {
    let json = |more: &[&str]| baryo(&[&["audit", "mssm_paper", "--json"], more].concat()).json();
    assert_eq!(json(&["--structure"])["conserved"], json(&[])["conserved"]);
    assert_eq!(json(&["--prove", "H1 = H2"])["forced"], true);
    assert_eq!(json(&["--derivatives", "mu"])["derivatives"][0]["name"], "mu");
    assert_eq!(json(&["--droppable", "0.01"])["droppable"]["tolerance"], 0.01);
    assert!(json(&["--fast", "supergauge"])["pairs"][0]["effective_rate"].is_null());
}

#[test]
fn bad_input_and_bad_usage_have_their_statuses() {
    let status = |more: &[&str]| baryo(&[&["audit", "mssm_paper"], more].concat()).status;
    assert_eq!(status(&["--prove", "t_R = stop"]), 1);
    assert_eq!(status(&["--derivatives", "tanbeta"]), 1);
    assert_eq!(status(&["--set", "m2_st_R=-1e6"]), 1);
    assert_eq!(status(&["--droppable", "5"]), 2);
    assert_eq!(status(&["--using", "yukawa"]), 2);
    assert_eq!(status(&["--structure", "--derivatives"]), 2);
}
