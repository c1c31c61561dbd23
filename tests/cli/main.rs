//! The command, as a user runs it.

#[path = "../common/mod.rs"]
mod common;

mod commands;
mod failures;
mod hints;

use common::{assert_close, baryo, path};

#[test]
fn every_case_matches_the_reference_by_both_methods() {
    let cases: serde_json::Value =
        serde_json::from_slice(&std::fs::read(path("tests/cases/expected.json")).unwrap()).unwrap();
    for case in cases.as_array().unwrap() {
        let file = format!("tests/cases/{}", case["file"].as_str().unwrap());
        let sets = case["set"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, value)| format!("--set={name}={value}"));
        let sets: Vec<_> = sets.collect();
        for method in ["spectral", "relaxation"] {
            let arguments = ["solve", &file, "--json", "--method", method]
                .into_iter()
                .chain(sets.iter().map(|s| &**s));
            let result = baryo(&arguments.collect::<Vec<_>>()).json();
            assert_close(result["Y_B"].as_f64().unwrap(), case["Y_B"].as_f64().unwrap(), 1e-6);
            assert!(result["error"].as_f64().unwrap() <= 1e-6);
        }
    }
}
