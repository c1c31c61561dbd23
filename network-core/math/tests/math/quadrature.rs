use baryo_math::quadrature::{even_edges, integrate};
use std::f64::consts::PI;

#[test]
fn smooth_and_awkward_integrands_meet_the_tolerance() {
    let check = |exact: f64, f: &dyn Fn(f64) -> f64| {
        let found = integrate(&even_edges(0.0, 1.0, 2), 1e-12, f);
        assert!((found - exact).abs() < 2e-12, "{found} is not {exact}");
    };
    check(1.0 - (-1f64).exp(), &|x| (-x).exp());
    check(0.0, &|x| (20.0 * PI * x).cos());
    check(2.0 / 3.0, &f64::sqrt);
    check(0.946_083_070_367_183, &|x| x.sin() / x);
    for jump in [1e-9, 0.3, 0.5, 0.5 + 1e-6, 1.0 - 1e-4] {
        check(1.0 - jump, &|x| f64::from(x > jump));
    }
}

#[test]
fn an_integral_that_does_not_converge_is_nan() {
    assert!(integrate(&[0.0, 1.0], 1e-9, |x| (1e9 * x).sin()).is_nan());
    assert!(integrate(&[0.0, 1.0], 1e-9, |x| (x - 0.5).sqrt()).is_nan());
    assert_eq!(integrate(&[2.0, 2.0], 1e-9, |_| f64::NAN), 0.0);
}
