//! What a change of variables must leave alone, and what must decouple.

use crate::common::assert_close;
use crate::support::{assert_same, point, y_b};

/// Vector-like leptons, whose source needs all four of their couplings.
fn leptons(phases: [f64; 4], mass: f64) -> String {
    let [a, b, c, d] = phases;
    format!(
        "model!(leptons); extends!(sm_lagrangian); remove!(yukawa dimension_six);
        weyl!(L4 : weak = 2, Y = -1/2, D = D_L, width = 0.02 * T); weyl!(L4c : weak = 2, Y = 1/2);
        weyl!(E4 : Y = -1, D = D_R, width = 0.01 * T); weyl!(E4c : Y = 1);
        yukawa!({mass} * cis({a}) * (L4c L4) + 1.5 * {mass} * cis({b}) * (E4c E4)
            + 0.5 * cis({c}) * (E4c L4 H*) + 0.4 * cis({d}) * (1 + (H* H) / 174^2) * (L4c E4 H));
        heavy!(L4, L4c, E4, E4c);"
    )
}

#[test]
fn only_the_phase_that_no_rephasing_changes_counts() {
    let mut expected = point(&leptons([0.0, 0.0, 0.0, 0.7], 200.0));
    for phases in [[0.0, 0.0, 0.7, 0.0], [-0.7, 0.0, 0.0, 0.0], [0.3, 1.1, -0.4, 2.5]] {
        assert_same(&mut point(&leptons(phases, 200.0)), &mut expected);
    }
    let y = expected.solve().unwrap().y_b;
    assert_close(y_b(&leptons([0.0, 0.0, 0.0, -0.7], 200.0)), -y, 2e-6);
    assert_eq!(y_b(&leptons([0.0; 4], 200.0)), 0.0);
    assert!(y_b(&leptons([0.0, 0.0, 0.0, 0.7], 4000.0)).abs() < 1e-8 * y.abs());
}

#[test]
fn the_basis_of_two_doublets_does_not_matter() {
    // Φ1 = c A − s e^{iδ} B and Φ2 = s e^{−iδ} A + c B, in every term.
    let rotated = |angle: f64, phase: f64| {
        let [one, two] = [["c", "-s * w"], ["s * conj(w)", "c"]];
        let with = |fields: &str, [a, b]: [&str; 2]| {
            format!("(({a}) * ({fields} A) + ({b}) * ({fields} B))")
        };
        let product = |[a, b]: [&str; 2], right| {
            format!("(conj({a}) * {} + conj({b}) * {})", with("A*", right), with("B*", right))
        };
        let (p11, p22, p12) = (product(one, one), product(two, two), product(one, two));
        point(&format!(
            "model!(m); extends!(sm_lagrangian);
            remove!(scalar H, vev H, yukawa dimension_six, yukawa dimension_four, potential higgs);
            remove!(scattering (t_R, q, H), scattering (b_R, q, H), scattering (tau_R, l, H), reaction Gamma_H);
            param!(c = cos({angle}), s = sin({angle}), w = cis({phase}), theta = 0.2 * tanh(3 * z / L_w));
            family!(X in [A, B] {{ scalar!(X : weak = 2, Y = 1/2, D = D_H); }});
            eigenstates!(H1, H2 = A, B);
            yukawa!(y_t * {} + 0.3 * {});
            potential!(200^2 * {p11} + 120^2 * {p22} - 90^2 * {p12} + hc);
            param!(v1 = 0.6 * v, v2 = 0.8 * v * cis(theta));
            vev!(A = c * v1 + s * w * v2, B = c * v2 - s * conj(w) * v1);",
            with("U Q", two),
            with("D* Q*", one),
        ))
    };
    assert_same(&mut rotated(0.9, 2.0), &mut rotated(0.0, 0.0));
}

#[test]
fn a_doublet_may_be_stated_as_its_conjugate() {
    let conjugate = "model!(m); extends!(sm_lagrangian);
        remove!(scalar H, vev H);
        scalar!(K : weak = -2, Y = -1/2, species = H*, D = D_H, mass2 = m_H^2 - delta_H);
        vev!(K = v);";
    assert_same(&mut point(conjugate), &mut baryo::models::sm_lagrangian::model().point());
}

#[test]
fn a_heavy_leptoquark_decouples() {
    let with = |mass: f64| {
        y_b(&format!(
            "model!(m); extends!(sm_lagrangian); heavy!(S1);
            scalar!(S1 : colour = 3, Y = -1/3, B = 1/3, L = 1, mass2 = {mass}^2, D = D_Q);
            yukawa!(0.2 * (t_R tau_R S1*) + hc);"
        ))
    };
    let without = y_b("model!(m); extends!(sm_lagrangian);");
    assert!((with(400.0) / without - 1.0).abs() > 0.1);
    assert_close(with(5000.0), without, 2e-6);
}
