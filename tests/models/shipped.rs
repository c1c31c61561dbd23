//! What holds for every shipped model, and for the example that extends one.

use crate::common::{assert_close, path};
use crate::support::{point, y_b};
use baryo::Method;

#[test]
fn defaults_give_no_warning() {
    for model in baryo::models::all() {
        assert!(model.warnings().is_empty(), "{}", model.name());
        assert_eq!(model.point().warnings(), [""; 0], "{}", model.name());
    }
}

#[test]
fn the_two_methods_agree() {
    let light_sfermions = [("m2_sq", 1e4), ("m2_st_R", 1e4), ("m2_sl", 1e4), ("phi_mu", 0.7)];
    let diffusive = baryo::models::all().into_iter().filter(|model| model.moments().is_none());
    let points = diffusive.map(|model| model.point()).chain([
        point("mssm", &light_sfermions),
        point("nmssm", &[("lambda", 0.6), ("kappa", 0.1), ("phi_kappa", 1.0), ("tan_beta", 3.0)]),
        point("sm_yukawa", &[("c_im_tau", 0.0), ("c_re_t", 0.2)]),
    ]);
    for mut point in points {
        let spectral = point.solve().unwrap().y_b;
        let relaxed =
            point.method(Method::Relaxation).tolerance(1e-5).unwrap().solve().unwrap().y_b;
        assert_close(relaxed, spectral, 2e-5);
    }
}

#[test]
fn the_neutrino_example_is_short_and_decouples() {
    let file = path("examples/neutrino.net");
    assert!(std::fs::read_to_string(&file).unwrap().lines().count() < 20);
    let model = baryo::load(&file).unwrap();
    assert_eq!((model.species().len(), model.warnings().len()), (27, 0));
    let (mut point, mssm) = (model.point(), y_b("mssm", &[]));
    assert!((point.solve().unwrap().y_b / mssm - 1.0).abs() > 0.1);
    assert_close(point.set("y_nu", 1e-6).unwrap().solve().unwrap().y_b, mssm, 1e-5);
}
