//! Where Y_B comes from, and findings that agree with the tables.

use crate::common::assert_close;

#[test]
fn each_source_s_part_is_what_it_gives_alone() {
    for (model, light) in [("sm_yukawa", None), ("mssm", Some("m2_sq")), ("nmssm", Some("m2_sl"))] {
        let mut point = baryo::load(model).unwrap().point();
        point.define(light.map(|name| (name, "250^2"))).unwrap();
        let audit = point.audit().unwrap();
        assert_close(audit.sources.iter().map(|source| source.share).sum(), 1.0, 1e-6);
        for source in &audit.sources {
            let mut alone = point.clone();
            for other in audit.sources.iter().filter(|other| other.name != source.name) {
                alone.off(&other.name).unwrap();
            }
            let difference = alone.solve().unwrap().y_b - source.y_b;
            assert!(difference.abs() < 1e-5 * audit.y_b.abs(), "{model}: {source:?}");
        }
    }
}

fn findings(model: &str, definitions: &[(&str, &str)]) -> String {
    let mut point = baryo::load(model).unwrap().point();
    point.define(definitions.iter().copied()).unwrap().audit().unwrap().findings.join("\n")
}

#[test]
fn an_inconsistent_sphaleron_gets_a_remark() {
    assert!(findings("mssm_paper", &[]).contains("prefactor is 0.8 times its washout"));
    for model in [
        "mssm",
        "sm_yukawa",
        "examples/top.net",
        "examples/xie.net",
        "tests/cases/xie_closed_formula.net",
    ] {
        assert!(!findings(model, &[]).contains("2/5"), "{model}");
    }
}

#[test]
fn a_pair_that_a_source_drives_apart_is_not_said_to_follow() {
    let text = findings("mssm_paper", &[("c_S_st", "1e-3")]);
    let about_the_pair: Vec<_> = text.lines().filter(|line| line.contains("{q, sq}")).collect();
    assert!(matches!(about_the_pair[..], [line] if line.contains("differ by 90%")), "{text}");
}
