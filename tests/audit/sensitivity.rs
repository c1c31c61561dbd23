//! The adjoint against finite differences, derivatives by parameters, and dropped reactions.

use crate::common::assert_close;
use crate::common::random::RandomNetwork;
use crate::support::{mssm, network, reaction};
use baryo::Point;

/// Checks each finite rate, and returns how many have a sensitivity that is not negligible.
fn check_against_differences(point: &mut Point, label: &str) -> usize {
    const STEP: f64 = 4e-3;
    let audit = point.audit().unwrap();
    if audit.y_b == 0.0 || audit.near_zero {
        return 0;
    }
    let mut probe = point.clone();
    probe.tolerance(1e-8).unwrap();
    let finite = audit.reactions.iter().filter(|r| r.symmetric.is_finite());
    for reaction in finite.filter(|r| r.status != baryo::audit::Status::Off) {
        let mut y_b =
            |step: f64| probe.scale(&reaction.name, step.exp()).unwrap().solve().unwrap().y_b;
        let expected = (y_b(STEP) - y_b(-STEP)) / (2.0 * STEP * y_b(0.0));
        let (found, name) = (reaction.sensitivity, &reaction.name);
        assert!(
            (found - expected).abs() <= 1e-4 * expected.abs().max(0.01),
            "{label}, {name}: {found:e} against {expected:e}"
        );
    }
    audit.reactions.iter().filter(|reaction| reaction.sensitivity.abs() > 0.01).count()
}

#[test]
fn the_adjoint_agrees_with_differences_on_random_networks() {
    let check = |seed| {
        check_against_differences(&mut RandomNetwork::new(seed, 30.0).point(), &format!("{seed}"))
    };
    assert!((0..60).map(check).sum::<usize>() > 100);
}

#[test]
fn it_agrees_on_stiff_networks() {
    let check = |seed| {
        check_against_differences(&mut RandomNetwork::new(seed, 1e6).point(), &format!("{seed}"))
    };
    assert!((100..130).map(check).sum::<usize>() > 30);
}

#[test]
fn it_agrees_beside_fast_and_absent_reactions() {
    let check = |seed| {
        let mut point = RandomNetwork::new(seed, 30.0).point();
        point.fast("r1").unwrap().off(if seed % 2 == 0 { "r0" } else { "r1" }).unwrap();
        check_against_differences(&mut point, &format!("{seed}"))
    };
    assert!((200..240).map(check).sum::<usize>() > 40);
}

#[test]
fn it_agrees_where_identical_families_are_lumped() {
    let families = "family!(i in 1..=2 { species!(x[i] : k = 2, D = 3);
        reaction!(a <=> x[i] : 0.02, name = G[i]); reaction!(x[i] <=> 0 : step(z)); });
        reaction!(x1 <=> x2 : 0.01);";
    assert!(check_against_differences(&mut network("a", families), "families") >= 2);
    assert!(check_against_differences(&mut mssm(), "MSSM") >= 8);
    assert!(check_against_differences(mssm().fast("supergauge").unwrap(), "fast supergauge") >= 3);
}

#[test]
fn without_a_source_everything_else_is_still_found() {
    let mut point = mssm();
    let audit = point.set("phi_mu", 0.0).unwrap().audit().unwrap();
    assert_eq!(audit.findings[0], "Y_B = 0, because there is no source.");
    assert!(audit.reactions.iter().all(|reaction| reaction.sensitivity == 0.0));
    assert!(audit.pairs.iter().all(|pair| pair.mismatch.is_none()));
    assert_eq!(audit.classes.len(), 4);
    let slope = point.derivative("phi_mu").unwrap();
    assert!(slope.sensitivity.is_none() && slope.derivative < -1e-10);
    assert_eq!(point.droppable(0.01).unwrap().change, 0.0);

    let mut apart = network("a b", "source!(b : exp(-z^2));");
    let audit = apart.off("S").unwrap().audit().unwrap();
    assert_eq!(audit.findings[0], "Y_B = 0, because no source reaches n_left.");
}

#[test]
fn derivatives_by_parameters_match_the_adjoint_and_exact_powers() {
    let mut point = mssm();
    let (audit, all) = (point.audit().unwrap(), point.derivatives().unwrap());
    let by = |name: &str| all.iter().find(|entry| entry.name == name).unwrap();
    assert_close(by("c_H").sensitivity.unwrap(), reaction(&audit, "Gamma_H").sensitivity, 1e-5);
    assert_close(by("delta_beta").sensitivity.unwrap(), 1.0, 1e-6);
    assert_close(by("g_star").sensitivity.unwrap(), -1.0, 1e-6);
    assert!(all.iter().all(|entry| (entry.derivative + entry.error).is_finite()));
    assert!(all.iter().all(|entry| entry.name != "v" && entry.name != "D_bar"));
    assert_eq!(*point.derivative("v").unwrap_err().reason(), baryo::Reason::NotApplicable);
    assert_eq!(point.solve().unwrap().y_b, audit.y_b);
}

#[test]
fn a_rate_of_zero_is_differentiated_from_above() {
    let mut point = network(
        "a",
        "param!(G = 0); reaction!(a <=> 0 : 1e3 * G); reaction!(a <=> 0 : step(z), name = wall);",
    );
    let found = point.derivative("G").unwrap();
    let mut y_b =
        |rate| point.tolerance(1e-10).unwrap().set("G", rate).unwrap().solve().unwrap().y_b;
    let expected = (y_b(1e-11) - y_b(0.0)) / 1e-11;
    assert_close(found.derivative, expected, 1e-3);
}

#[test]
fn a_zero_with_a_rounding_error_still_has_a_derivative() {
    let statements = "param!(c = cos(pi / 2)); source!(a : 3 * c * exp(-z^2), name = extra);";
    let mut point = network("a", statements);
    let y_b = point.solve().unwrap().y_b;
    assert_close(point.derivative("c").unwrap().derivative, 3.0 * y_b, 1e-5);
}

#[test]
fn dropped_reactions_are_confirmed_together() {
    for tolerance in [1e-4, 1e-2, 0.2] {
        let mut point = mssm();
        let (full, dropped) = (point.solve().unwrap().y_b, point.droppable(tolerance).unwrap());
        assert!(dropped.reactions.len() >= 15, "{dropped:?}");
        dropped.reactions.iter().for_each(|name| _ = point.off(name).unwrap());
        let reduced = point.solve().unwrap().y_b;
        assert_close(reduced, full, tolerance);
        assert_close(reduced, dropped.y_b, 2e-6);
    }
    assert!(mssm().droppable(0.0).is_err());
}

#[test]
fn a_very_fast_reaction_stays_despite_its_small_sensitivity() {
    let statements =
        "reaction!(a <=> b : 1e7, name = first); reaction!(a <=> b : 1e7, name = second);
        reaction!(b <=> 0 : step(z)); reaction!(a <=> c : 1e-9, name = feeble);";
    let mut point = network("a b c", statements);
    assert!(reaction(&point.audit().unwrap(), "first").sensitivity.abs() < 1e-5);
    assert_eq!(point.droppable(0.01).unwrap().reactions, ["first", "feeble"]);
}
