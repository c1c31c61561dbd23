//! What the two forms of the collision terms do to baryon number.

use crate::common::assert_close;
use crate::top;
use baryo::{Point, Profiles};

/// The baryon number of each species of `top_fiducial`, times 3.
const QUARKS: [f64; 6] = [1.0, 1.0, 1.0, 0.0, 1.0, 1.0];

fn quark_flux(profiles: &Profiles, z: f64) -> f64 {
    profiles.fluxes(z).unwrap().iter().zip(QUARKS).map(|(flux, charge)| flux * charge).sum()
}

/// The largest flux of baryon number at any z, over that of the left-handed top.
fn imbalance(point: &mut Point) -> f64 {
    let profiles = point.profiles().unwrap();
    let largest = |f: &dyn Fn(f64) -> f64| {
        profiles.grid(201).into_iter().map(|z| f(z).abs()).fold(0.0, f64::max)
    };
    largest(&|z| quark_flux(&profiles, z)) / largest(&|z| profiles.fluxes(z).unwrap()[0])
}

#[test]
fn the_default_form_conserves_baryon_number_to_rounding() {
    for (moments, v_w, stiffness) in
        [(2, 0.01, 1.0), (2, 0.95, 1.0), (2, 0.1, 1e15), (6, 0.5, 1.0), (10, 0.1, 1.0)]
    {
        let mut point = top(&[("moments = 2", &format!("moments = {moments}"))]);
        point.set("v_w", v_w).unwrap().scale("t_L <=> b_L", stiffness).unwrap();
        let imbalance = imbalance(&mut point);
        assert!(imbalance < 1e-11, "{moments} moments at v_w = {v_w}: {imbalance:e}");
        assert!(point.audit().unwrap().leaks.is_empty());
    }
}

#[test]
fn the_audit_gives_what_the_published_form_leaks() {
    let mut point = top(&[
        ("basis = spin", "collisions = published"),
        ("wall!(", "charges!(B = t_L + t_R + b_L + q + r); wall!("),
    ]);
    let (audit, profiles) = (point.audit().unwrap(), point.profiles().unwrap());
    let [leak] = &audit.leaks[..] else { panic!("{:?}", audit.leaks) };
    assert_eq!(leak.charge, "B");
    assert_close(leak.flux, quark_flux(&profiles, 1e4), 1e-7);
    assert!((1e-3..0.1).contains(&leak.share.abs()), "{leak:?}");

    let undeclared = top(&[("basis = spin", "collisions = published")]).audit().unwrap();
    assert!(!undeclared.leaks.is_empty());
}
