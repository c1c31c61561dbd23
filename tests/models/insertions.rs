//! The models' relaxation rates and sources on a narrow resonance, against quantum mechanics.
//!
//! Two states of equal mass that a matrix element V mixes convert at Fermi's golden rule. If the
//! phase θ of V turns, a rotation makes θ̇ an energy of the first state, so its source is
//! −θ̇ Γ T²/6. Each V here is read off a tree-level mass matrix, in the accord's signs.

use crate::common::assert_close;
use crate::support::{get, mass, point, with};
use baryo::Point;
use nalgebra::Complex;
use std::f64::consts::PI;

const T: f64 = 100.0;
const V_W: f64 = 0.05;
const WIDTH: f64 = 1e-4;
const TAN_BETA: f64 = 2.0;
const PHASE: f64 = 0.9;
/// The vev and dβ/dz at z = 0.
const VEV: f64 = 62.5;
const BETA_PRIME: f64 = 0.015 / 2.0 * 3.0 / 0.25;

#[derive(Clone, Copy)]
enum Pair {
    Fermions,
    Scalars,
}

/// A complex mixing term.
type Mixing = (f64, f64);

/// `real + turning · exp(i PHASE)`.
fn mixing(real: f64, turning: f64) -> Mixing {
    (real + turning * PHASE.cos(), turning * PHASE.sin())
}

/// Γ and S for `copies` pairs of this mass, whose mixing term at z is `at(z)`: for fermions, the
/// matrix element between states at rest; for scalars, the mass squared.
fn expected(pair: Pair, copies: f64, mass: f64, at: impl Fn(f64) -> Mixing) -> [f64; 2] {
    let size = at(0.0).0.hypot(at(0.0).1);
    let step = T / 100.0;
    let modes = (1..6000).map(|i| {
        let k = f64::from(i) * step;
        let energy = k.hypot(mass);
        let (sign, states, element) = match pair {
            Pair::Fermions => (1.0, 4.0, size * mass / energy),
            Pair::Scalars => (-1.0, 2.0, size / (2.0 * energy)),
        };
        let n = ((energy / T).exp() + sign).recip();
        let golden_rule = 2.0 * PI * element * element / (PI * 2.0 * WIDTH);
        states * k * k * step / (2.0 * PI * PI) * n * (1.0 - sign * n) / T * golden_rule
    });
    let rate = 6.0 / (T * T) * copies * modes.sum::<f64>();
    let phase = |z: f64| at(z).1.atan2(at(z).0);
    let turning = V_W * (phase(1e-5) - phase(-1e-5)) / 2e-5;
    [rate, -turning * rate * T * T / 6.0]
}

/// Compares one reaction's rate and one source at z = 0.
#[track_caller]
fn check(point: &Point, [reaction, source, species]: [&str; 3], expected: [f64; 2]) {
    let index = point.model().species_index(species).unwrap();
    let read = |point: &mut Point| {
        [point.matrix(0.0).unwrap()[index][index], point.source(0.0).unwrap()[index]]
    };
    let mut point = point.clone();
    let with_them = read(&mut point);
    let without = read(point.off(reaction).unwrap().off(source).unwrap());
    assert_close(with_them[0] - without[0], expected[0], 1e-5);
    assert_close(with_them[1] - without[1], expected[1], 1e-5);
}

/// v_u and v_d near z = 0. Their common size drops out of a phase.
fn vevs(z: f64) -> (f64, f64) {
    let (sin, cos) = (TAN_BETA.atan() + BETA_PRIME * z).sin_cos();
    (VEV * sin, VEV * cos)
}

fn narrow(model: &str, values: &[(&str, f64)]) -> Point {
    let widths = ["gamma_t", "gamma_b", "gamma_tau", "gamma_Hino", "gamma_bino", "gamma_wino"];
    let point = point(model, &[("tan_beta", TAN_BETA), ("phi_mu", PHASE), ("m_Hino", 200.0)]);
    with(with(point, &widths.map(|name| (name, WIDTH))), values)
}

/// Between a Higgsino and a neutral fermion X that the neutralino matrix, whose H̃_d H̃_u entry is
/// −μ, couples to H̃_d by `down` and to H̃_u by `up`. The Higgsino of mass +μ is (H̃_d − H̃_u)/√2,
/// and it is half of the Dirac particle.
fn neutralino(down: f64, up: f64) -> Mixing {
    mixing(down / 2.0, -up / 2.0)
}

#[test]
fn higgsino_and_bino() {
    let point = narrow("mssm", &[("m_bino", 200.0), ("M2", 1e5)]);
    let g = 0.357 / 2.0_f64.sqrt();
    let element = |z| neutralino(-g * vevs(z).1, g * vevs(z).0);
    check(&point, ["Gamma_H", "S_Hino", "Hino"], expected(Pair::Fermions, 1.0, 200.0, element));
}

#[test]
fn higgsino_and_winos() {
    let point = narrow("mssm", &[("M2", 200.0), ("m_wino", 200.0), ("M1", 1e5)]);
    let g = 0.640 / 2.0_f64.sqrt();
    let neutral =
        expected(Pair::Fermions, 1.0, 200.0, |z| neutralino(g * vevs(z).1, -g * vevs(z).0));
    // The singular values of the chargino matrix split by g₂ (v_d + v_u), which is 2V.
    let charged =
        expected(Pair::Fermions, 1.0, 200.0, |z| mixing(0.32 * vevs(z).1, 0.32 * vevs(z).0));
    check(&point, ["Gamma_H", "S_Hino", "Hino"], [0, 1].map(|i| neutral[i] + charged[i]));
}

#[test]
fn higgsino_and_singlino() {
    let point = narrow("nmssm", &[("m_singlino", 200.0), ("M1", 1e5), ("M2", 1e5)]);
    let element = |z| neutralino(-0.2 * vevs(z).0, -0.2 * vevs(z).1);
    let names = ["Gamma_H_singlino", "S_singlino", "Hino"];
    check(&point, names, expected(Pair::Fermions, 1.0, 200.0, element));
}

#[test]
fn sfermions() {
    let sectors =
        [("t", "st_R", "sq", 3.0), ("b", "sb_R", "sq", 3.0), ("tau", "stau_R", "sl", 1.0)];
    let splits = [[PHASE, 0.0, 0.0], SPLITS[0], SPLITS[1]];
    let cases = sectors.into_iter().flat_map(|sector| splits.map(|split| (sector, split)));
    for ((f, right, left, colours), [phi_mu, phi_vev, phi_a]) in cases {
        let phases = [("phi_mu", phi_mu), ("phi_vev", phi_vev), (&format!("phi_A{f}"), phi_a)];
        let mut point = narrow("mssm", &phases);
        for name in [right, left] {
            point
                .set(format!("m2_{name}"), 9e4)
                .unwrap()
                .set(format!("delta_{name}"), 0.0)
                .unwrap();
        }
        // −ℒ = y (A v_own − μ* v_other*) f̃_R* f̃_L + h.c.
        let y = get(&mut point, &format!("y_{f}"));
        let term = |z| {
            let (up, down) = (Complex::from_polar(vevs(z).0, phi_vev), vevs(z).1.into());
            let (own, other) = if f == "t" { (up, down) } else { (down, up) };
            let (a, mu) = (Complex::from_polar(300.0, phi_a), Complex::from_polar(200.0, phi_mu));
            let term = y * (a * own - (mu * other).conj());
            (term.re, term.im)
        };
        let names = [&*format!("Gamma_M_s{f}"), &format!("S_s{f}"), right];
        check(&point, names, expected(Pair::Scalars, colours, 300.0, term));
    }
}

/// The phases of μ, of v_u v_d, and of the other mass in a mixing, with PHASE as their sum.
const SPLITS: [[f64; 3]; 2] = [[0.0, 0.0, PHASE], [2.3, -0.4, PHASE - 1.9]];

/// The neutralino matrix has M exp(iφ_M) for the gaugino and −μ exp(iφ_μ) for the Higgsinos. The
/// phases of the fields make both real, and pass into the entries that join them.
fn rephased_neutralino(down: Complex<f64>, up: Complex<f64>, [phi_mu, phi_m]: [f64; 2]) -> Mixing {
    let (gaugino, higgsino) = (Complex::cis(-phi_m / 2.0), Complex::cis(-phi_mu / 2.0));
    // H̃_d and the conjugate of H̃_u are the two halves of the Dirac particle.
    let element = ((gaugino * higgsino * down) - (gaugino * higgsino * up).conj()) / 2.0;
    (element.re, element.im)
}

#[test]
fn higgsino_and_gauginos_with_complex_masses() {
    for [phi_mu, phi_vev, phi_m] in SPLITS {
        // A gaugino's vertex has the conjugate of the Higgs field.
        let element = |g: f64, z| {
            let up = Complex::from_polar(g * vevs(z).0, -phi_vev);
            rephased_neutralino((-g * vevs(z).1).into(), up, [phi_mu, phi_m])
        };
        let common = [("phi_mu", phi_mu), ("phi_vev", phi_vev)];
        let names = ["Gamma_H", "S_Hino", "Hino"];
        let bino = [("m_bino", 200.0), ("M2", 1e5), ("phi_M1", phi_m), ("phi_M2", 1.1)];
        let one = |g: f64| expected(Pair::Fermions, 1.0, 200.0, |z| element(g / 2.0_f64.sqrt(), z));
        check(&with(narrow("mssm", &bino), &common), names, one(0.357));
        let wino =
            [("M2", 200.0), ("m_wino", 200.0), ("M1", 1e5), ("phi_M2", phi_m), ("phi_M1", 1.1)];
        check(&with(narrow("mssm", &wino), &common), names, one(-0.640).map(|x| 3.0 * x));
    }
}

#[test]
fn higgsino_and_singlino_with_complex_masses() {
    for [phi_mu, phi_vev, phi_kappa] in SPLITS {
        let masses = [("m_singlino", 200.0), ("M1", 1e5), ("M2", 1e5)];
        let phases = [("phi_mu", phi_mu), ("phi_vev", phi_vev), ("phi_kappa", phi_kappa)];
        // The singlino's mass is 2κ⟨S⟩, and ⟨S⟩ has the phase of μ.
        let element = |z| {
            let down = Complex::from_polar(-0.2 * vevs(z).0, phi_vev);
            rephased_neutralino(down, (-0.2 * vevs(z).1).into(), [phi_mu, phi_kappa + phi_mu])
        };
        let (point, names) =
            (with(narrow("nmssm", &masses), &phases), ["Gamma_H_singlino", "S_singlino", "Hino"]);
        check(&point, names, expected(Pair::Fermions, 1.0, 200.0, element));
    }
}

/// With this g₂ and no Yukawa part, the left-handed fermion's thermal mass is g₁² `share` T².
fn g2_for(share: f64, own: f64) -> f64 {
    0.357 * ((share - own) * 32.0 / 3.0).sqrt()
}

#[test]
fn mssm_fermions() {
    // Each g₂ makes the two thermal masses equal.
    let top = [("g2", g2_for(1.0 / 9.0, 1.0 / 288.0)), ("y_b", 0.0)];
    let tau = [("g2", g2_for(1.0 / 4.0, 1.0 / 32.0)), ("y_b", 0.0)];
    for (f, right, colours, share, values) in
        [("t", "t_R", 3.0, vevs(0.0).0, top), ("tau", "tau_R", 1.0, vevs(0.0).1, tau)]
    {
        let mut point = narrow("mssm", &values);
        let element = get(&mut point, &format!("y_{f}")) * share / 2.0;
        let [rate, _] =
            expected(Pair::Fermions, colours, mass(&mut point, right), |_| (element, 0.0));
        // The vev behind the wall is twice that at z = 0.
        let broken = crate::support::reaction(&mut point, &format!("Gamma_M_{f}")).broken;
        assert_close(broken, 4.0 * rate, 1e-5);
    }
}

#[test]
fn standard_model_fermions() {
    let (re, im) = (0.3, 0.4);
    let values = [("gamma_tau", WIDTH), ("c_re_tau", re), ("c_im_tau", im)];
    let mut point = point("sm_yukawa", &values);
    let y = get(&mut point, "y_tau");
    assert_close(y * 174.0 * f64::hypot(1.0 + re, im), 1.777, 1e-12);
    point.set("g2", g2_for(1.0 / 8.0, 1.0 / 32.0 - (y / 0.357).powi(2) / 16.0)).unwrap();
    let element = |z: f64| {
        let v = 62.5 * (1.0 + (12.0 * z).tanh());
        let x = (v / 174.0).powi(2);
        (y * v * (1.0 + re * x) / 2.0, y * v * im * x / 2.0)
    };
    let expected = expected(Pair::Fermions, 1.0, mass(&mut point, "l"), element);
    check(&point, ["Gamma_M_tau", "S_tau", "l"], expected);
}
