//! What the paper works out by hand for the MSSM.

use crate::common::{assert_close, path};
use crate::support::{mssm, pair, reaction};
use baryo::Point;
use baryo::audit::{Audit, Cause, DifferenceKind, PairStatus, Status, Using};

/// The benchmark; supergauge off with a light slepton; supergauge off.
fn three_points() -> [Audit; 3] {
    let mut point = mssm();
    let benchmark = point.audit().unwrap();
    let off = point.off("supergauge").unwrap().audit().unwrap();
    [benchmark, point.set("m2_sl", 1e4).unwrap().audit().unwrap(), off]
}

fn classes(audit: &Audit) -> Vec<String> {
    let mut classes: Vec<_> = audit.classes.iter().map(|class| class.join(" ")).collect();
    classes.sort();
    classes
}

fn heavy_bottlenecks(audit: &Audit) -> Vec<&str> {
    let heavy = audit.bottlenecks.iter().filter(|b| b.cause == Cause::HeavySpecies);
    heavy.filter_map(|bottleneck| bottleneck.name.as_deref()).collect()
}

fn frozen() -> Point {
    baryo::load(path("tests/cases/mssm_frozen.net")).unwrap().point()
}

#[test]
fn the_classes_of_three_points() {
    let [benchmark, light_slepton, off] = three_points();
    assert_eq!(classes(&benchmark), ["H1 H2 Hino", "b_R sb_R", "t_R st_R", "tau_R stau_R"]);
    assert_eq!(classes(&light_slepton), ["H2 Hino", "b_R sb_R", "l sl", "tau_R stau_R"]);
    assert!(off.classes.is_empty());
}

#[test]
fn the_heavy_sfermions_are_the_bottlenecks_without_supergauge() {
    let [benchmark, light_slepton, off] = three_points();
    assert_eq!(benchmark.bottlenecks, []);
    assert_eq!(heavy_bottlenecks(&light_slepton), ["sq"]);
    assert_eq!(heavy_bottlenecks(&off), ["sq", "sl"]);
    for audit in [&light_slepton, &off] {
        for relation in ["t_R <=> st_R", "q <=> sq"] {
            assert!(audit.bottlenecks[0].relations.iter().any(|known| known == relation));
        }
        assert!(pair(audit, ["t_R", "st_R"]).mismatch.unwrap() > 0.5);
    }
    assert_eq!(pair(&off, ["t_R", "st_R"]).limited_by.as_deref(), Some("sq"));
    assert!(pair(&light_slepton, ["l", "sl"]).mismatch.unwrap() < 0.05);
    assert_eq!(reaction(&off, "Gamma_Y_t_Hino").status, Status::Bottleneck);
}

#[test]
fn a_heavy_squark_follows_its_quark_only_through_gauginos() {
    let [benchmark, _, off] = three_points();
    let gaugino = reaction(&benchmark, "Gamma_V_q");
    assert!(gaugino.ratio < 1e-3 && gaugino.follow_ratio > 1e3);
    assert_eq!(pair(&benchmark, ["q", "sq"]).status, PairStatus::Follows);
    assert_eq!(pair(&off, ["q", "sq"]).status, PairStatus::Apart);
    assert_eq!(pair(&off, ["q1", "sq1"]).status, PairStatus::Disconnected);
}

#[test]
fn time_scales_and_sensitivities_at_the_benchmark() {
    let audit = mssm().audit().unwrap();
    assert!(audit.diffusion_time_stated);
    assert_close(audit.diffusion_time, 218.0, 3e-3);
    // The paper's table has 8.0 GeV for this rate, and k_q = 5.62 is the largest of its legs.
    assert_close(reaction(&audit, "Gamma_Y_st_Hino").ratio, 218.0 * 8.0 / 5.62, 0.02);
    let expected = [
        ("Gamma_H", -0.599),
        ("Gamma_Y_stau_Hino", -0.208),
        ("Gamma_V_H1", -0.083),
        ("Gamma_Y_st_Hino", 0.055),
    ];
    for (name, sensitivity) in expected {
        assert!((reaction(&audit, name).sensitivity - sensitivity).abs() < 5e-4, "{name}");
    }
}

#[test]
fn the_conserved_charges() {
    let counts = |point: &mut Point| {
        let conserved = point.structure().unwrap().conserved;
        [conserved.symmetric, conserved.broken].map(|charges| {
            (
                charges.len(),
                charges.into_iter().filter_map(|c| c.name).collect::<Vec<_>>().join(" "),
            )
        })
    };
    let expected = |ahead, behind| [(ahead, "Y B L".to_owned()), (behind, "B L".to_owned())];
    assert_eq!(counts(&mut mssm()), expected(8, 7));
    assert_eq!(counts(mssm().off("supergauge").unwrap()), expected(14, 13));
    assert_eq!(counts(frozen().set("supergauge", 0.0).unwrap()), expected(14, 13));
}

#[test]
fn the_top_yukawa_relations_force_superequilibrium_even_without_one() {
    let (mut point, top) = (mssm(), Using::Named(&["yukawa_t"]));
    for _ in 0..2 {
        for relation in ["q = sq", "t_R = st_R", "H1 = H2", "H1 = Hino"] {
            assert!(point.prove(relation, top).unwrap().chain.unwrap().steps.len() <= 4);
        }
        assert!(!point.prove("b_R = sb_R", top).unwrap().forced);
        point.off("Gamma_Y_t_H2").unwrap();
    }
    let chain = point.prove("t_R = st_R", top).unwrap().chain.unwrap();
    assert!(chain.needs_species.contains(&"sq".to_owned()));
    assert!(!point.prove("q = sq", Using::Fast).unwrap().forced);
}

#[test]
fn a_model_without_partners_or_masses_gives_the_same_picture() {
    let benchmark = frozen().audit().unwrap();
    assert!(!benchmark.diffusion_time_stated);
    assert_eq!(classes(&benchmark), classes(&mssm().audit().unwrap()));
    assert_eq!(benchmark.bottlenecks, []);
    let off = frozen().set("supergauge", 0.0).unwrap().audit().unwrap();
    assert_eq!(heavy_bottlenecks(&off), ["sq", "sl"]);
}

#[test]
fn the_decay_that_the_table_gives_no_rate_is_closed() {
    let audit = mssm().audit().unwrap();
    let decay = audit.closed_decays.iter().find(|decay| decay.reaction == "Gamma_Y_b_H1").unwrap();
    assert_eq!(decay.legs, ["q", "b_R", "H1"]);
    assert_eq!(reaction(&audit, "Gamma_Y_b_H1").status, Status::Off);
    // The slepton's gluino term is closed too, but its coefficient is zero.
    assert!(audit.closed_decays.iter().all(|decay| decay.reaction != "Gamma_V_l"));
}

#[test]
fn the_printed_equations_have_four_misprints() {
    let model = baryo::load(path("examples/paper_equations.net")).unwrap();
    let differences = model.point().structure().unwrap().differences;
    let found: Vec<_> =
        differences.iter().map(|d| (&*d.species, d.name.as_deref().unwrap())).collect();
    let expected = [
        ("l", "Gamma_V_l"),
        ("l", "Gamma_Y_tau_H1"),
        ("l", "Gamma_M_tau"),
        ("stau_R", "Gamma_Y_stau_Hino"),
    ];
    assert_eq!(found, expected);
    assert!(differences.iter().all(|difference| difference.kind == DifferenceKind::Wrong));
}
