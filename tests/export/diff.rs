//! Differences between models.

use crate::common::{baryo, path};
use crate::{every_model, fixture};
use baryo::{Model, Part};

fn edited(edits: &[(&str, &str)]) -> Model {
    let text = std::fs::read_to_string(path("tests/export/models/small.net")).unwrap();
    let text = edits.iter().fold(text, |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    baryo::parse(&text).unwrap()
}

#[test]
fn a_model_equals_its_flat_form() {
    for model in every_model() {
        let flat = baryo::parse(&model.export(baryo::Format::Net).unwrap()).unwrap();
        assert_eq!(model.diff(&flat).changes, []);
    }
}

#[test]
fn order_direction_and_comments_do_not_count() {
    let other = edited(&[
        ("reaction!(t_R, q, H1 :", "reaction!(H1 + q <=> t_R :"),
        ("reaction!(t_R <=> q :", "reaction!(q <=> t_R :"),
        ("t_R - 1/2 q", "-1/2 q + t_R"),
        ("species!(t_R : k = 3, D = 6 / T, Y = 2/3, latex = \"t\");", ""),
        ("charges!(Y);", "charges!(Y); species!(t_R : D = 6/T, k = 3.0, Y = 4/6);"),
        ("The temperature.", "Hot."),
    ]);
    assert_eq!(fixture("small").diff(&other).changes, []);
}

#[test]
fn each_kind_of_change_is_listed() {
    let other = edited(&[
        ("y_t = 1,", "y_t = 0.9, y_b = 0.1,"),
        ("k = 4,", "k = 3.5,"),
        ("name = Gamma_Y_top", "name = Gamma_t"),
        ("6.2e-3", "6.3e-3"),
        ("2 H1 <=> 0", "H1 <=> 0"),
        (
            "charges!(Y);",
            "charges!(Y); species!(b_R : k = 3, D = 6 / T, Y = -1/3); reaction!(b_R, q, H1 : y_b^2);",
        ),
        ("t_R - 1/2 q", "q - t_R"),
        ("washout = 15/4", "washout = 2"),
    ]);
    let diff = fixture("small").diff(&other);
    insta::assert_snapshot!(diff);
    let back = other.diff(&fixture("small"));
    assert_eq!(back.changes.len(), diff.changes.len());
}

#[test]
fn a_named_reaction_with_other_legs_changes_terms() {
    let other =
        edited(&[("t_R, q, H1 : 2.3 * y_t^2,", "t_R + H1 <=> q : 2.3 * y_t^2, breaks = Y,")]);
    let diff = fixture("small").diff(&other);
    let count = |part| diff.changes.iter().filter(|change| change.part == part).count();
    assert_eq!((count(Part::Reaction), count(Part::Term), diff.changes.len()), (1, 6, 7));
}

#[test]
fn the_command_applies_its_flags_to_the_second_model() {
    let small = "tests/export/models/small.net";
    let json = baryo(&["diff", small, small, "--set", "T=90", "--json"]).json();
    let change = serde_json::json!({"part": "params", "name": "T", "before": "100", "after": "90"});
    assert_eq!(json, serde_json::json!({"changes": [change]}));
    assert!(baryo(&["diff", small, small]).stdout.contains("the same equations"));
    assert_eq!(baryo(&["diff", small, "missing.net"]).status, 1);
}
