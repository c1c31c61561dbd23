//! The text of each format.

use crate::common::baryo;
use crate::{every_model, fixture};
use baryo::Format;

const SMALL: &str = "tests/export/models/small.net";
const COMPUTING: [Format; 4] = [Format::Python, Format::C, Format::Rust, Format::Mathematica];

#[test]
fn snapshots() {
    for &format in Format::ALL {
        insta::assert_snapshot!(format.name(), fixture("small").export(format).unwrap());
    }
}

#[test]
fn every_model_exports_to_every_format_without_control_characters() {
    for model in every_model() {
        for &format in Format::ALL.iter().filter(|&&format| format != Format::Text) {
            let text = model.export(format).unwrap();
            assert!(
                !text.contains(|c: char| c.is_control() && c != '\n'),
                "{model:?} as {format:?}"
            );
        }
    }
}

#[test]
fn the_test_model_and_each_language_have_every_thermal_function() {
    let model = fixture("functions");
    let [python, c, rust, wolfram] = COMPUTING.map(|format| model.export(format).unwrap());
    for name in baryo_math::integrals::FUNCTIONS.iter().map(|function| function.name) {
        assert!(model.params().any(|param| param == format!("f_{name}")), "{name}");
        assert!(python.contains(&format!("def {name}(")), "{name}");
        assert!(c.contains(&format!("static double {name}(")), "{name}");
        assert!(rust.contains(&format!("pub fn {name}(")), "{name}");
        let head = format!("\nthermal{}[", name.replace('_', ""));
        assert!(wolfram.to_lowercase().contains(&head.to_lowercase()), "{name}");
    }
}

#[test]
fn only_the_thermal_functions_in_use_are_included() {
    for format in COMPUTING {
        let [small, bare] = ["small", "bare"].map(|name| fixture(name).export(format).unwrap());
        assert!(
            small.contains("rapidit") && !small.contains("insertion") && !small.contains("decay")
        );
        assert!(!bare.contains("rapidit"));
    }
}

#[test]
fn a_thermal_function_of_constants_stays_out_of_the_z_loop() {
    let python = fixture("functions").export(Format::Python).unwrap();
    let (setup, per_z) = python.split_once("def terms(z)").unwrap();
    assert_eq!(setup.matches("I_B(40.0, 50.0, 200.0, T)").count(), 1);
    assert!(!per_z.contains("I_B(40.0") && per_z.contains("k_scalar(m_wall, T)"));
}

#[test]
fn a_stated_symbol_is_used_only_if_it_is_plain_and_distinct() {
    let latex = fixture("awkward").export(Format::Latex).unwrap();
    assert!(latex.contains(r"n_{\tilde{D}_{\mathrm{a b}}^{\pm}}"));
    assert!(
        latex.contains(r"n_{\bar{\mathcal{N}}^{\prime}}") && latex.contains(r"n_{\mathrm{inflow}}")
    );
    assert!(latex.contains("% The `latex` of t is not a plain symbol"));
    assert!(!latex.contains(r"\input"));
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
}

#[test]
fn json_keeps_names_as_they_are() {
    let model = fixture("awkward");
    let json: serde_json::Value =
        serde_json::from_str(&model.export(Format::Json).unwrap()).unwrap();
    let names = json["reactions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|reaction| reaction["name"].as_str().unwrap());
    assert!(names.eq(model.reactions()));
}

fn doubled(x: f64) -> f64 {
    2.0 * x
}

baryo::network! {
    model!(with_rust);
    species!(x : k = 1, D = 1);
    reaction!(x <=> 0 : crate::formats::doubled(3));
    source!(x : exp(-z^2));
    wall!(velocity = 0.1, width = 1);
    sphaleron!(x : 1e-4, washout = 1, entropy = 1);
}

#[test]
fn a_rust_function_is_named_or_refused() {
    for &format in Format::ALL {
        match with_rust::model().export(format) {
            Ok(text) => {
                assert!(!COMPUTING.contains(&format) && text.contains("doubled"), "{format:?}")
            }
            Err(error) => {
                assert!(COMPUTING.contains(&format));
                assert_eq!(*error.reason(), baryo::Reason::NotApplicable);
                assert!(
                    error.to_string().contains("`crate::formats::doubled`"),
                    "it names the function"
                );
            }
        }
    }
}

#[test]
fn the_command_writes_set_and_off_into_the_export() {
    let run = baryo(&["export", SMALL, "--to", "python", "--set", "T=90", "--off", "yukawa"]);
    assert!(
        run.stdout.contains(r#"T = param("T", 90.0)"#)
            && run.stdout.contains("constant_rates[0] = 0.0")
    );
}

#[test]
fn the_command_refuses_fast() {
    let run = baryo(&["export", SMALL, "--to", "c", "--fast", "yukawa"]);
    assert_eq!((run.status, &*run.stdout), (2, ""));
    assert!(run.stderr.contains("--fast cannot be exported to c"));
}
