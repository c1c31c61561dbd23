//! What a Lagrangian expands into: in a file, in the macro, and as text.

use crate::common::{assert_close, baryo, path};
use crate::support::{assert_same, get, point, y_b};
use baryo::lagrangian::Expansion;

baryo::network! {
    model!(leptoquark);
    extends!(sm_lagrangian);

    param!(y_S = 0.2);
    scalar!(S1 : colour = 3, Y = -1/3, B = 1/3, L = 1, mass2 = 400^2, D = D_Q);
    yukawa!(y_S * (t_R tau_R S1*) + crate::expansion::half(y_S) * (q l S1*));
    scattering!(S1, t_R, tau_R : crate::expansion::half(T) / 1000);
}

fn half(x: f64) -> f64 {
    x / 2.0
}

#[test]
fn the_macro_derives_what_a_file_does_and_may_call_rust() {
    let text = "model!(leptoquark); extends!(sm_lagrangian); param!(y_S = 0.2);
        scalar!(S1 : colour = 3, Y = -1/3, B = 1/3, L = 1, mass2 = 400^2, D = D_Q);
        yukawa!(y_S * (t_R tau_R S1*) + y_S / 2 * (q l S1*));
        scattering!(S1, t_R, tau_R : T / 2000);";
    let mut compiled = leptoquark::model().point();
    compiled.set(leptoquark::Param::y_S, 0.3).unwrap();
    assert_same(&mut compiled, point(text).set("y_S", 0.3).unwrap());
}

#[test]
fn each_expansion_is_a_readable_file_of_the_same_model() {
    for model in baryo::models::all() {
        let expansion = Expansion::load(model.name()).unwrap();
        let text = expansion.text();
        assert_eq!(baryo::parse(text).unwrap().network(), model.network());
        if expansion.coefficients().is_some() {
            assert!(text.contains("// ---- Reactions") && !text.contains("gauge!"), "{text}");
        }
    }
}

#[test]
fn a_small_theory_expands_so() {
    let file = path("tests/lagrangian/theories/top.net");
    insta::assert_snapshot!(baryo(&["expand", file.to_str().unwrap()]).stdout);
}

#[test]
fn derived_statements_can_be_replaced_and_removed() {
    let source = "replace! {
        source!(Hino : -2 * sin(phi_mu) * v_w * beta_prime * v^2, name = S_Hino);
        param!(delta_st_R = T^2);
    }";
    let derived =
        "extends!(mssm_lagrangian); remove!(reaction Gamma_Y_t_R_q_H2, group supergauge);";
    let written = "extends!(mssm); remove!(reaction Gamma_Y_t_H2, group supergauge);";
    assert_same(
        &mut point(&format!("model!(m); {derived} {source}")),
        &mut point(&format!("model!(m); {written} {source}")),
    );
}

#[test]
fn a_lagrangian_s_own_statements_can_be_replaced_and_removed() {
    let mut light = point("model!(m); extends!(mssm_lagrangian); remove!(heavy sq);");
    // With all of its loops, the right-handed stop has the supersymmetric y_t² T²/2.
    let (y_t, g1, g3) = (get(&mut light, "y_t"), 0.357, 1.243);
    let trace = -2.0 / 3.0 / 12.0;
    let expected = 4.0 * g3 * g3 / 9.0 + (2.0 / 9.0 + trace) * g1 * g1 + y_t * y_t / 2.0;
    assert_close(get(&mut light, "delta_st_R"), expected * 1e4, 1e-12);
    assert_eq!(y_b("model!(m); extends!(sm_lagrangian); remove!(yukawa dimension_six);"), 0.0);
}

#[test]
fn latex_shows_the_derived_masses_and_weights() {
    let latex = baryo::models::mssm_lagrangian::model().export(baryo::Format::Latex).unwrap();
    let line = |start: &str| latex.lines().find(|line| line.trim().starts_with(start)).unwrap();
    let lines = [r"\delta_{\tilde{t}_{R}} =", r"\Gamma_{V , \tau_{R} , \tilde{\tau}_{R}} ="];
    insta::assert_snapshot!(lines.map(line).join("\n"));
}
