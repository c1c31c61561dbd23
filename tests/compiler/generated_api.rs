//! Generated modules, as a user's crate meets them.

use crate::common::assert_close;

baryo::network! {
    model!(awkward);
    param!(t = 1, u = 2, k = 3, D = 4, e = 5, gamma = 6, inflow = 7, type = 8, self = 9, self_ = 10, τ = 11, Γ_Y = 12);
    family!(x in [t, u, k, D, e, gamma, inflow, type, self, τ, Option, Self] {
        species!(x : k = 1, D = 1);
        reaction!(x <=> Γ_Y : x_rate, name = R_[x]);
    });
    param!(x_rate = t + u + k + D + e + gamma + inflow + type + self + self_ + τ + Γ_Y);
    species!(Γ_Y : k = 1, D = 1);
    reaction!(2t <=> 0 : step(z));
    source!(type : exp(-z^2));
    wall!(velocity = 0.1, width = 1);
    sphaleron!(self : 1e-4, washout = 15/4, entropy = 1e7);
}

#[test]
fn any_identifier_is_a_name() {
    let model = awkward::model();
    let mut point = model.point();
    point.set(awkward::Param::r#type, 0.0).unwrap().set(awkward::Param::self__, 0.0).unwrap();
    assert_eq!(point.get("x_rate").unwrap(), Some(61.0));
    assert_eq!(model.species_index(awkward::Species::τ).unwrap(), 9);
    let read = baryo::parse(&model.export(baryo::Format::Net).unwrap()).unwrap();
    assert_close(model.point().solve().unwrap().y_b, read.point().solve().unwrap().y_b, 1e-11);
}

fn damping(strength: f64, z: f64) -> f64 {
    strength * (1.0 + (3.0 * z).tanh())
}

mod couplings {
    pub fn squared(g: f64) -> f64 {
        g * g
    }
}

baryo::network! {
    model!(with_rust);
    param!(g = 2, h = 3);
    species!(H : k = 4, D = 0.5);
    reaction!(H <=> 0 : self::damping(couplings::squared(g), z));
    source!(H : exp(-z^2));
    wall!(velocity = 0.1, width = 1);
    sphaleron!(H : 1e-4, washout = 15/4, entropy = 1e7);
}

#[test]
fn a_rate_may_call_rust_even_after_a_redefinition() {
    let mut point = with_rust::model().point();
    assert_eq!(point.matrix(0.2).unwrap(), [[damping(4.0, 0.2)]]);
    let set = point.clone().set("g", 6.0).unwrap().solve().unwrap().y_b;
    assert_close(point.define([("g", "2 * h")]).unwrap().solve().unwrap().y_b, set, 1e-12);
}

baryo::network! {
    model!(slow_wall);
    extends!(mssm_paper);
    replace! { param!(v_w = 0.01); }
}

#[test]
fn the_macro_extends_a_shipped_model() {
    use baryo::models::mssm_paper;
    let base =
        mssm_paper::model().point().set(mssm_paper::Param::v_w, 0.01).unwrap().solve().unwrap();
    assert_close(slow_wall::model().point().solve().unwrap().y_b, base.y_b, 1e-11);
}

#[test]
fn a_variant_of_another_model_counts_by_its_name() {
    let mut point = crate::step_wall::model().point();
    point.set(crate::top_yukawa::Param::L_w, 7.0).unwrap();
    assert_eq!(point.get("L_w").unwrap(), Some(7.0));
    assert!(point.set(crate::top_yukawa::Param::T, 1.0).is_err());
}

#[test]
fn an_unset_parameter_follows_its_definition_again() {
    let mut point = crate::top_yukawa::model().point();
    point.set("L_w", 7.0).unwrap().set("T", 50.0).unwrap().unset("L_w").unwrap();
    assert_eq!(point.get("L_w").unwrap(), Some(0.5));
}

#[test]
fn unset_undoes_a_set_from_before_a_definition() {
    for (other, definition) in [("v_w", "5 / T"), ("v", "100 * step(z)")] {
        let mut point = crate::top_yukawa::model().point();
        point.set("L_w", 7.0).unwrap().define([(other, definition)]).unwrap();
        assert_eq!(point.get("L_w").unwrap(), Some(7.0));
        assert_eq!(point.unset("L_w").unwrap().get("L_w").unwrap(), Some(0.25));
    }
    let mut point = crate::top_yukawa::model().point();
    point.set("v", 1.0).unwrap().define([("v_w", "5 / T")]).unwrap().unset("v").unwrap();
    assert_eq!(point.source(0.1).unwrap(), crate::top_yukawa::model().point().source(0.1).unwrap());
}

#[test]
fn multiply_builds_on_an_earlier_factor_and_scale_replaces_it() {
    let mut point = baryo::load("mssm_paper").unwrap().point();
    let y_b = point.solve().unwrap().y_b;
    point.scale("S_Hino", 3.0).unwrap().scale("S_Hino", 2.0).unwrap();
    assert_eq!(point.multiply("S_Hino", 2.0).unwrap().solve().unwrap().y_b, 4.0 * y_b);
    assert!(point.multiply("S_Hino", f64::MAX).is_err());
    assert!(point.fast("supergauge").unwrap().multiply("supergauge", -1.0).is_err());
    assert_eq!(
        point.off("S_Hino").unwrap().multiply("S_Hino", 2.0).unwrap().solve().unwrap().y_b,
        0.0
    );
}

#[test]
fn redefining_a_profile_redefines_its_slope() {
    let text = "model!(m); param!(v = tanh(z)); species!(H : k = 1, D = 1); source!(H : dz(v));
                wall!(velocity = 0.1, width = 1); sphaleron!(H : 1e-4, washout = 0, entropy = 1e7);";
    let mut point = baryo::parse(text).unwrap().point();
    assert!(point.model().unused_params().is_empty());
    assert_eq!(point.define([("v", "tanh(5 * z)")]).unwrap().source(0.0).unwrap(), [5.0]);
}
