//! The constants of the Y_B integral, against sphalerons that need none.

use crate::common::{assert_close, path};

fn y_b(model: &str, v_w: f64) -> f64 {
    let model = baryo::load(if model.ends_with(".net") { path(model) } else { model.into() });
    model.unwrap().point().set("v_w", v_w).unwrap().solve().unwrap().y_b
}

/// The integral leaves out the diffusion of what the sphalerons make, which a fast wall outruns.
#[test]
fn the_integral_tends_to_the_sphaleron_as_a_reaction() {
    for (model, as_reaction) in [
        ("sm_yukawa", "examples/sphaleron_in_network.net"),
        ("mssm", "tests/variants/mssm_sphaleron.net"),
    ] {
        let gaps =
            [0.05, 0.2, 0.8].map(|v_w| (y_b(as_reaction, v_w) / y_b(model, v_w) - 1.0).abs());
        assert!(gaps[0] < 0.1 && gaps[1] < 0.015 && gaps[2] < 0.002, "{model}: {gaps:?}");
    }
}

/// At so slow a wall the washout decides Y_B, and here nothing diffuses fast enough to escape it.
#[test]
fn the_washout_is_that_of_quarks_in_equilibrium_and_left_handed_leptons() {
    let network = "model!(m); charges!(B, L); param!(G = 1e-3);
        species!(q : k = 36, D = 1e-3, B = 1/3); species!(l : k = 6, D = 1e-3, L = 1);
        species!(x : k = 1e6, D = 100); source!(x : exp(-z^2)); wall!(velocity = 0.05, width = 1);";
    let solve = |rest: &str| {
        baryo::parse(&format!("{network}{rest}")).unwrap().point().solve().unwrap().y_b
    };
    // x stands for the chemical potentials that bias the transitions, and is too plentiful to feel them.
    let network_form =
        solve("sphaleron!(9 q + 3 l + x : G / 2, as = reaction, breaks = B + L, entropy = 1e7);");
    let integral =
        solve("sphaleron!(x : G, prefactor = 3/2 / 1e6, washout = 15/8, entropy = 1e7);");
    assert_close(network_form, integral, 2e-3);
}

#[test]
fn the_example_of_xie_follows_that_paper_s_closed_formula() {
    for v_w in [0.003, 0.0085, 0.05, 0.18, 0.5] {
        assert_close(
            y_b("examples/xie.net", v_w),
            y_b("tests/cases/xie_closed_formula.net", v_w),
            0.04,
        );
    }
}
