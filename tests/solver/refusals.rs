//! Points that have no Y_B say why; odd ones that have one get it.

use crate::around_h;
use baryo::{ErrorKind, Method};

const MODEL: &str = "param!(T = 100, m2 = 100, k_a = 1, D_a = 1, G = 1, damping = step(z), S = exp(-z^2));
    species!(H : scalars = 2, mass2 = m2 + T^2 / 4, D = 1); species!(a : k = k_a, D = D_a);
    reaction!(H <=> a : G, name = link); reaction!(H <=> 0 : damping, name = decay); source!(a : S, name = feed);";

#[test]
fn each_unphysical_number_is_named() {
    let refusals = [
        ("m2", "-3000"),
        ("k_a", "0"),
        ("D_a", "-1"),
        ("G", "-2"),
        ("v_w", "0"),
        ("v_w", "1"),
        ("L_w", "0"),
        ("T", "-5"),
        ("washout", "-1"),
        ("G", "ln(k_a - 1)"),
        ("damping", "tanh(z)"),
        ("damping", "sqrt(z)"),
        ("damping", "z^2"),
        ("damping", "2 + sin(z)"),
        ("damping", "exp(z)"),
        ("damping", "step(z) / (k_a - 1)"),
        ("S", "1"),
        ("S", "1 + tanh(z)"),
        ("S", "1 / (1 + abs(z))"),
    ];
    let messages = refusals.map(|(name, value)| {
        let error = around_h(MODEL).define([(name, value)]).unwrap().solve().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unphysical);
        format!("{name} = {value}: {error}\n    {:?}", error.reason())
    });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn an_unreachable_tolerance_is_an_error() {
    for method in [Method::Spectral, Method::Relaxation] {
        let error = around_h(MODEL).method(method).tolerance(1e-17).unwrap().solve().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotConverged, "{error}");
    }
}

#[test]
fn a_source_passes_through_an_absent_species() {
    let solve = |k: f64| around_h(MODEL).set("k_a", k).unwrap().solve().unwrap().y_b;
    crate::common::assert_close(solve(1e-250), solve(1e-10), 2e-6);
}

#[test]
fn a_source_that_is_not_integrable_is_an_error() {
    assert!(around_h(MODEL).define([("S", "exp(-z^2) / abs(z)")]).unwrap().solve().is_err());
}

#[test]
fn y_b_is_zero_if_no_source_reaches_n_left() {
    for group in ["feed", "link"] {
        let profiles = around_h(MODEL).off(group).unwrap().profiles().unwrap();
        assert_eq!(
            (profiles.solution().y_b, profiles.solution().error, profiles.n_left(-1.0)),
            (0.0, 0.0, 0.0)
        );
    }
    let mut point = around_h("species!(H : k = 1, D = 1);");
    assert_eq!(point.solve().unwrap().y_b, 0.0);
    assert_eq!(point.model().warnings().len(), 2);
}

#[test]
fn a_very_weak_link_stays_within_its_error() {
    let solve = |rate: f64| around_h(MODEL).set("G", rate).unwrap().solve().unwrap();
    let linear = solve(1e-10);
    assert!(!linear.near_zero);
    for ratio in [1e-2, 1e-6, 1e-20] {
        let weak = solve(1e-10 * ratio);
        assert!(
            (weak.y_b - ratio * linear.y_b).abs() <= weak.absolute_error + 1e-6 * weak.y_b.abs()
        );
    }
}

#[test]
fn at_a_zero_crossing_the_tolerance_becomes_absolute() {
    let mut point = around_h(&format!("{MODEL} param!(c = 0); source!(H : -c * exp(-z^2));"));
    let [at_0, at_1] = [0.0, 1.0]
        .map(|c| point.set("c", c).unwrap().tolerance(1e-11).unwrap().solve().unwrap().y_b);
    let solution =
        point.set("c", at_0 / (at_0 - at_1)).unwrap().tolerance(1e-6).unwrap().solve().unwrap();
    assert!(solution.near_zero && solution.error > 1e-6);
    assert!(solution.y_b.abs().max(solution.absolute_error) < 1e-10 * at_0.abs());
}

#[test]
fn sources_of_any_size_give_the_same_digits() {
    let profiles = |factor: f64| around_h(MODEL).scale("feed", factor).unwrap().profiles().unwrap();
    let unit = profiles(1.0);
    for factor in [2f64.powi(-900), 2f64.powi(900)] {
        let scaled = profiles(factor);
        assert_eq!(scaled.solution().y_b / factor, unit.solution().y_b);
        assert_eq!(scaled.n_left(-0.3) / factor, unit.n_left(-0.3));
    }
}
