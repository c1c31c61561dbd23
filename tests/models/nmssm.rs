//! `nmssm` against its limits and its potential.

use crate::common::assert_close;
use crate::support::{get, mass, point, reaction, y_b};
use baryo::thermal::i_b;

#[test]
fn without_lambda_it_is_the_mssm() {
    let mssm = y_b("mssm", &[]);
    assert!((y_b("nmssm", &[]) / mssm - 1.0).abs() > 0.1);
    // The singlet sector grows heavy at fixed κ, and stays light at fixed κ/λ.
    for (lambda, kappa) in [(0.0, 0.1), (1e-4, 0.1), (1e-4, 5e-5)] {
        assert_close(y_b("nmssm", &[("lambda", lambda), ("kappa", kappa)]), mssm, 2e-6);
    }
}

#[test]
fn the_singlet_sector_carries_no_density() {
    assert!(baryo::models::nmssm::model().species().eq(baryo::models::mssm::model().species()));
}

#[test]
fn the_singlino_alone_gives_a_resonance() {
    let size = |kappa| y_b("nmssm", &[("M1", 900.0), ("M2", 900.0), ("kappa", kappa)]).abs();
    assert!(size(0.102) > 5.0 * size(0.07).max(size(0.14)));
}

#[test]
fn the_singlino_decays_like_a_bino_of_the_opposite_mass() {
    // g₁²/2 = λ², so that the couplings are equal, and the thermal masses are set equal.
    let values = [("g1", 0.2 * 2.0_f64.sqrt()), ("g2", 0.0), ("m_A", 600.0), ("tan_beta", 2.0)];
    let mut point = point("nmssm", &values);
    for (name, value) in [("phi_mu", 0.4), ("M1", -200.0), ("m_bino", 201.0), ("m_singlino", 201.0)]
    {
        point.set(name, value).unwrap();
    }
    let singlino = reaction(&mut point, "Gamma_singlino_H2").symmetric;
    assert!(singlino > 0.0);
    assert_close(singlino, reaction(&mut point, "Gamma_V_H2").symmetric, 1e-12);
}

#[test]
fn the_singlet_masses_and_couplings_follow_from_the_potential() {
    let (lambda, kappa, phi_mu, phi_kappa, a_kappa) = (0.3, 0.1, 0.4, 0.3, -90.0);
    let mut point = point("nmssm", &[("m_A", 500.0), ("tan_beta", 2.0), ("A_kappa", a_kappa)]);
    for (name, value) in [("lambda", lambda), ("phi_mu", phi_mu), ("phi_kappa", phi_kappa)] {
        point.set(name, value).unwrap();
    }
    // S = (vev + (h + i a)/√2) exp(i φ_μ), in polar form without that phase.
    let vev: f64 = 200.0 / lambda;
    let polar = |h: f64, a: f64| {
        let (re, im) = (vev + h / 2.0_f64.sqrt(), a / 2.0_f64.sqrt());
        (re.hypot(im), im.atan2(re))
    };
    let soft = -kappa * vev * (2.0 * kappa * vev + a_kappa);
    let potential = |(r, angle): (f64, f64)| {
        let cubic = 2.0 / 3.0 * kappa * a_kappa * r.powi(3) * (3.0 * angle).cos();
        (kappa * r * r).powi(2) + soft * r * r + cubic
    };
    // The coefficient of H_u·H_d: λ κ* S*², and λ A_λ S, which makes their sum m_A² sin 2β/2.
    let quadratic = |(r, angle): (f64, f64)| {
        let (sin, cos) = (-phi_kappa - 2.0 * (phi_mu + angle)).sin_cos();
        (lambda * kappa * r * r * cos, lambda * kappa * r * r * sin)
    };
    let linear = (500.0 * 500.0 * 0.4 - quadratic((vev, 0.0)).0, -quadratic((vev, 0.0)).1);
    let b = |s @ (r, angle): (f64, f64)| {
        let (re, im) = (r / vev * angle.cos(), r / vev * angle.sin());
        (
            quadratic(s).0 + linear.0 * re - linear.1 * im,
            quadratic(s).1 + linear.0 * im + linear.1 * re,
        )
    };

    let (sin, cos) = get(&mut point, "alpha").sin_cos();
    let [light, heavy] = ["H1", "H2"].map(|name| mass(&mut point, name));
    let mut rate = 0.0;
    for (name, h, a) in [("m_singlet_scalar", 0.1, 0.0), ("m_singlet_pseudoscalar", 0.0, 0.1)] {
        let [above, centre, below] = [polar(h, a), polar(0.0, 0.0), polar(-h, -a)];
        let singlet = (potential(above) - 2.0 * potential(centre) + potential(below)).sqrt() / 0.1;
        assert_close(get(&mut point, name), singlet, 1e-6);
        // g H_d† H_u + h.c. has (g cos²α − g* sin²α) H2† H1 in it.
        let g = ((b(above).0 - b(below).0) / 0.2, (b(above).1 - b(below).1) / 0.2);
        let coupling = (g.0 * (cos * cos - sin * sin)).hypot(g.1);
        rate += 12.0 / 1e4 * coupling * coupling * i_b(light, heavy, singlet, 100.0);
    }
    assert!(rate > 0.0);
    assert_close(reaction(&mut point, "Gamma_singlet").symmetric, rate, 1e-5);
}

#[test]
fn an_unstable_or_inconsistent_singlet_is_named() {
    // Each is massless at the edge of the stable range, and stays so beyond it.
    for (state, beyond) in [("pseudoscalar", 100.0), ("scalar", -500.0)] {
        let mut point = point("nmssm", &[("A_kappa", beyond)]);
        assert!(point.solve().unwrap().y_b < 0.0);
        assert_eq!(get(&mut point, &format!("m_singlet_{state}")), 0.0);
        let warnings = point.warnings();
        let start = format!("the singlet's {state} is unstable");
        assert!(warnings.len() == 1 && warnings[0].starts_with(&start), "{warnings:?}");
    }
    assert!(point("nmssm", &[("A_lambda", 500.0)]).warnings()[0].starts_with("A_lambda and m_A"));
}
