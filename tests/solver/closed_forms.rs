//! Networks whose solution is known.

use crate::around_h;
use crate::common::{assert_close, path};
use baryo::Method;

const V_W: f64 = 0.1;
const L_W: f64 = 0.5;

/// One species, damped at the rate `gamma` and fed by 2 exp(−z/L_w), both for z > 0 only.
struct StepWall {
    k: f64,
    diffusion: f64,
    gamma: f64,
}

impl StepWall {
    fn roots(&self) -> [f64; 2] {
        let root = (V_W * V_W + 4.0 * self.diffusion * self.gamma / self.k).sqrt();
        [V_W + root, V_W - root].map(|sum| sum / (2.0 * self.diffusion))
    }

    fn density(&self, z: f64) -> f64 {
        let [rising, falling] = self.roots();
        let at_wall = 2.0 / (self.diffusion * rising * (rising + 1.0 / L_W));
        if z <= 0.0 {
            return at_wall * (V_W * z / self.diffusion).exp();
        }
        let driven = 2.0 / (self.gamma / self.k - V_W / L_W - self.diffusion / (L_W * L_W));
        driven * (-z / L_W).exp() + (at_wall - driven) * (falling * z).exp()
    }

    fn y_b(&self, washout: f64) -> f64 {
        -3.0 * 5e-4 / (V_W * 4.7e7) * self.density(0.0)
            / (V_W / self.diffusion + washout * 5e-4 / V_W)
    }

    fn point(&self) -> baryo::Point {
        let Self { k, diffusion, gamma } = self;
        around_h(&format!(
            "species!(H : k = {k}, D = {diffusion}); reaction!(H <=> 0 : {gamma:e} * step(z), name = damping);
             source!(H : 2 * step(z) * exp(-z / L_w));"
        ))
    }
}

#[test]
fn a_step_wall_is_within_its_estimate_from_no_damping_to_very_stiff() {
    for gamma in [0.0, 1e-12, 3.0, 1e4, 1e10] {
        for (tolerance, washout) in [(1e-3, 3.75), (1e-6, 0.0), (1e-9, 3.75), (1e-9, 1e4)] {
            let wall = StepWall { k: 4.0, diffusion: 0.5, gamma };
            let solution = wall
                .point()
                .set("washout", washout)
                .unwrap()
                .tolerance(tolerance)
                .unwrap()
                .solve()
                .unwrap();
            assert!(solution.error <= tolerance);
            assert_close(solution.y_b, wall.y_b(washout), solution.error);
        }
    }
}

#[test]
fn profiles_match_the_closed_form_at_any_z() {
    for gamma in [0.0, 3.0, 1e5] {
        let wall = StepWall { k: 4.0, diffusion: 0.5, gamma };
        for (method, tolerance) in [(Method::Spectral, 1e-6), (Method::Relaxation, 1e-3)] {
            let profiles = wall.point().method(method).profiles().unwrap();
            for z in [-40.0, -3.0, -1e-3, 0.0, 1e-4, 0.02, 0.7, 3.0] {
                assert_close(profiles.densities(z)[0], wall.density(z), tolerance);
            }
        }
    }
}

#[test]
fn a_source_of_a_conserved_charge_leaves_a_constant_density_behind() {
    let profiles = StepWall { k: 4.0, diffusion: 0.5, gamma: 0.0 }.point().profiles().unwrap();
    for z in [30.0, 1e20, f64::INFINITY] {
        assert_close(profiles.n_left(z), 2.0 * L_W / V_W, 1e-8);
    }
    assert_eq!(profiles.n_left(f64::NEG_INFINITY), 0.0);
}

#[test]
fn the_sensitivity_matches_the_closed_form() {
    for gamma in [0.01, 3.0, 1e6] {
        let y_b =
            |factor: f64| StepWall { k: 4.0, diffusion: 0.5, gamma: gamma * factor }.y_b(3.75);
        let expected = (y_b(1.0001) / y_b(1.0 / 1.0001)).ln() / (2.0 * 1.0001f64.ln());
        let found = StepWall { k: 4.0, diffusion: 0.5, gamma }.point().sensitivities().unwrap();
        assert_close(found[0], expected, 1e-6);
    }
}

#[test]
fn two_species_in_equilibrium_act_as_one() {
    let merged =
        StepWall { k: 5.0, diffusion: (4.0 * 0.5 + 3.0) / 5.0, gamma: 3.0 }.y_b(3.75) * 4.0 / 5.0;
    let mut point = around_h(
        "species!(H : k = 4, D = 0.5); species!(a : k = 1, D = 3); reaction!(H <=> a : 1, name = link);
         reaction!(a <=> 0 : 3 * step(z)); source!(a : 2 * step(z) * exp(-z / L_w));",
    );
    assert_close(point.scale("link", 1e15).unwrap().solve().unwrap().y_b, merged, 1e-6);
    assert_close(point.fast("link").unwrap().solve().unwrap().y_b, merged, 1e-6);
    assert_close(point.method(Method::Relaxation).solve().unwrap().y_b, merged, 1e-6);
}

#[test]
fn huge_rates_reach_the_fast_limit() {
    let mut point = baryo::load("mssm_paper").unwrap().point();
    for group in ["supergauge", "yukawa_t"] {
        let limit = point.fast(group).unwrap().solve().unwrap().y_b;
        for factor in [1e18, 1e30] {
            assert_close(point.scale(group, factor).unwrap().solve().unwrap().y_b, limit, 2e-6);
        }
        point.scale(group, 1.0).unwrap();
    }
}

#[test]
fn a_narrow_source_far_from_the_wall_is_found() {
    // Without reactions, a source at z0 > 0 gives n(0) = exp(−v_w z0/D) ∫S / v_w.
    let mut point = around_h("species!(H : k = 4, D = 5); source!(H : exp(-(z / L_w - 40)^2));");
    let drift = V_W / 5.0;
    let weighted = std::f64::consts::PI.sqrt()
        * L_W
        * (-40.0 * drift * L_W + (drift * L_W).powi(2) / 4.0).exp();
    let expected = -3.0 * 5e-4 / (V_W * 4.7e7) * weighted / V_W / (drift + 3.75 * 5e-4 / V_W);
    assert_close(point.solve().unwrap().y_b, expected, 1e-6);
}

#[test]
fn a_very_strong_washout_sees_only_the_density_at_the_wall() {
    let mut point = around_h(
        "species!(H : k = 4, D = 0.5); reaction!(H <=> 0 : step(z)); source!(H : exp(-z^2));",
    );
    let at_wall = point.profiles().unwrap().n_left(0.0);
    assert_close(
        point.set("washout", 1e12).unwrap().solve().unwrap().y_b,
        -3.0 * at_wall / (1e12 * 4.7e7),
        2e-6,
    );
}

#[test]
fn awkward_profiles_agree_between_the_methods() {
    for (rate, source) in [
        ("2 + atan(z / L_w)", "1 / (1 + (z / L_w)^2)^2"),
        ("exp(9 * z / L_w) / (1 + exp(9 * z / L_w))", "dz(tanh(z / L_w))"),
        ("1e6 * step(z - 1.3)", "max(0, 1 - abs(z))"),
        ("1e9 * (1 + tanh(3 * z / L_w))^2", "exp(-(z / L_w)^2)"),
        ("1 + tanh(300 * z / L_w)", "step(0.01 - abs(z - 0.2))"),
    ] {
        let mut point = around_h(&format!(
            "species!(H : k = 4, D = 0.5); reaction!(H <=> 0 : {rate}); source!(H : {source});"
        ));
        let spectral = point.solve().unwrap();
        let relaxed = point.method(Method::Relaxation).tolerance(1e-7).unwrap().solve().unwrap();
        assert_close(spectral.y_b, relaxed.y_b, spectral.error + relaxed.error);
    }
}

#[test]
fn very_heavy_squarks_decouple_and_follow_their_partners() {
    let model = baryo::load("mssm_paper").unwrap();
    let solve = |mass: f64| model.point().set("m2_sq", mass * mass).unwrap().profiles().unwrap();
    let (heavy, heaviest) = (solve(2e4), solve(1e5));
    assert_close(heavy.solution().y_b, heaviest.solution().y_b, 1e-6);
    let u = heavy.potentials(-20.0);
    let [q, sq] = ["q", "sq"].map(|name| u[model.species_index(name).unwrap()]);
    assert_close(sq, q, 0.2);
}

#[test]
fn an_absent_species_with_ordinary_rates_only_passes_charge_on() {
    let chain = |middle: &str| {
        let ends = "param!(T = 100); species!(H : k = 4, D = 0.5); species!(a : k = 1, D = 3);
                    reaction!(a <=> 0 : step(z)); source!(a : exp(-z^2));";
        around_h(&format!("{ends}{middle}")).solve().unwrap().y_b
    };
    let through = chain(
        "species!(X : scalars = 3, mass = 1e5, D = 0.06); reaction!(a <=> X : 3); reaction!(X <=> H : 6);",
    );
    assert_close(through, chain("reaction!(a <=> H : 1 / (1/3 + 1/6));"), 2e-6);
}

#[test]
fn a_source_that_is_absorbed_on_the_spot_is_solved() {
    let mut point = around_h(
        "species!(H : k = 4, D = 1); species!(a : k = 1e-13, D = 1); param!(v = 1 + tanh(3 * z / L_w));
         reaction!(a <=> H : 1e-12); reaction!(a <=> 0 : 50 * v^2); source!(a : v^2 * dz(v));",
    );
    let found = point.solve().unwrap();
    let relaxed = point.method(Method::Relaxation).tolerance(1e-5).unwrap().solve().unwrap();
    assert!((found.y_b - relaxed.y_b).abs() <= found.absolute_error + relaxed.absolute_error);
}

#[test]
fn a_result_does_not_depend_on_earlier_points() {
    let model = baryo::load(path("tests/cases/mssm_frozen.net")).unwrap();
    let mut used = model.point();
    for supergauge in [0.0, 1e14, 1.0] {
        let fresh = model.point().set("supergauge", supergauge).unwrap().solve().unwrap();
        assert_eq!(used.set("supergauge", supergauge).unwrap().solve().unwrap(), fresh);
    }
}
