//! The warnings of a point that leaves what its model or the equations assume.

use crate::common::folder::{Folder, column};
use crate::common::{baryo, path};

/// Each warning up to its first colon, semicolon or bracket.
fn warnings(model: &str, definitions: &[&str]) -> Vec<String> {
    let mut point = baryo::load(if model.ends_with(".net") { path(model) } else { model.into() })
        .unwrap()
        .point();
    point.define(definitions.iter().map(|text| text.split_once('=').unwrap())).unwrap();
    let head = |text: &str| text.split([':', ';', '(']).next().unwrap().trim().to_owned();
    let before: Vec<_> = point.warnings().into_iter().map(head).collect();
    _ = point.solve();
    assert_eq!(point.warnings().into_iter().map(head).collect::<Vec<_>>(), before);
    before
}

#[test]
fn defaults_and_examples_are_quiet() {
    let examples = path("examples")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path().display().to_string());
    let shipped = baryo::models::all().into_iter().map(|model| model.name().to_owned());
    let others = ["tests/cases/faults/sphaleron_as_reaction.net".into()];
    for model in shipped.chain(examples.filter(|name| name.ends_with(".net"))).chain(others) {
        assert_eq!(warnings(&model, &[]), [""; 0], "{model}");
    }
}

#[test]
fn a_misplaced_wall_is_named_with_or_without_an_order_parameter() {
    assert_eq!(warnings("tests/cases/faults/mirrored_wall.net", &[]), ["the wall is mirrored"]);
    assert_eq!(warnings("tests/cases/faults/flipped_wall.net", &[]), ["the wall is mirrored"]);
    for model in ["mssm", "mssm_paper", "nmssm", "sm_yukawa", "examples/top.net"] {
        for (wall, expected) in [
            ("v=125 / (1 + exp(z / L_w))", &["the wall is mirrored"][..]),
            ("v=62.5 * (1 + tanh(3 * (z - 1) / L_w))", &["the wall is off centre"]),
            ("v=62.5 * (1 + tanh(3 * (z + 0.2) / L_w))", &["the wall is off centre"]),
            ("v=125", &["there is no wall"]),
            ("v=100 + 25 * tanh(z)", &["the phase ahead of the wall is not symmetric"]),
            ("v=125 * exp(z / L_w) / (1 + exp(z / L_w))", &[]),
            ("v=-62.5 * (1 + tanh(3 * (z - 0.03) / L_w))", &[]),
        ] {
            let is_judged = !model.ends_with(".net") || !wall.contains("100");
            assert_eq!(
                warnings(model, &[wall]),
                if is_judged { expected } else { &[] },
                "{model} with {wall}"
            );
        }
    }
    assert_eq!(warnings("mssm", &["v=125 * step(z)"]), [""; 0]);
}

#[test]
fn a_large_chemical_potential_is_named_if_it_matters() {
    assert_eq!(
        warnings("mssm", &["c_S_Hino=1e6"]),
        ["the chemical potential of `Hino` is not small against T"]
    );
    let toy = |statements: &str| {
        let text = format!(
            "model!(m); species!(a : k = 1, D = 1); source!(a : exp(-z^2)); reaction!(a <=> 0 : step(z)); {statements}
             wall!(velocity = 0.1, width = 1); sphaleron!(a : 1e-3, washout = 1, entropy = 4.7e7);"
        );
        baryo::parse(&text).unwrap().point().warnings().concat()
    };
    assert!(toy("source!(a : 1e6 * exp(-z^2), name = S);").contains("`a`"));
    assert!(toy("param!(T = 1);").contains("`a`"));
    // Far from n_left; all but absent and idle; all but absent and deciding Y_B.
    assert_eq!(toy("species!(b : k = 1, D = 1); source!(b : 1e6 * exp(-z^2));"), "");
    let rare = "species!(b : k = 1e-12, D = 1); reaction!(a <=> b : 1e-10);";
    assert_eq!(toy(&format!("{rare} source!(b : 1e-3 * exp(-z^2));")), "");
    assert!(toy(&format!("{rare} source!(b : exp(-z^2));")).contains("`b`"));
}

#[test]
fn inputs_outside_a_model_s_meaning_are_named() {
    let supersymmetric = [
        "tan_beta=200",
        "tan_beta=-15",
        "m_A=-200",
        "m_Z=-91",
        "delta_beta=2",
        "g3=5",
        "m_b=-4",
        "m_tau=50",
        "D_Q=100",
        "g_star=1",
    ];
    let common =
        ["v_T=10", "v_T=1000", "v_T=-125", "T=2000", "g2=-0.6", "g1=4", "v_w=0.5", "L_w=0.01"];
    for (model, own) in [
        ("mssm", &supersymmetric[..]),
        ("mssm_paper", &supersymmetric[..]),
        ("nmssm", &["tan_beta=-15", "lambda=4", "kappa=-4"]),
        ("sm_yukawa", &["m_t=700", "m_b=-4", "m_H=-60", "gamma_t=50", "c_re_t=-1"]),
    ] {
        for input in own.iter().chain(&common) {
            assert!(!warnings(model, &[input]).is_empty(), "{model} with {input}");
        }
    }
}

#[test]
fn every_command_that_solves_shows_the_warnings_of_its_solution() {
    let folder = Folder::new();
    let strong = "mssm_paper --set c_S_Hino=1e6";
    for command in
        ["solve", "solve --method relaxation", "audit", "analytic", "report --out r.html"]
    {
        let run = folder.run(&format!("{command} {strong}"));
        assert_eq!(
            run.stderr.matches("not small against T").count(),
            1,
            "{command}: {}",
            run.stderr
        );
    }
    assert!(folder.read("r.html").contains("not small against T"));
    assert_eq!(
        folder.run(&format!("solve {strong} --json")).json()["warnings"].as_array().unwrap().len(),
        1
    );
    let scan = folder.ok("scan mssm_paper --vary c_S_Hino=1:1e6:2 --column warnings");
    assert_eq!(
        column(&scan, "warnings").iter().map(|text| text.contains("μ/T")).collect::<Vec<_>>(),
        [false, true]
    );
    assert!(
        baryo(&["check", "tests/cases/faults/flipped_wall.net"]).stderr.contains("write -z for z")
    );
}
