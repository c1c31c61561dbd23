//! The analytic approximation, against the paper's formulas and the numerical solution.

use crate::common::random::RandomNetwork;
use crate::common::{assert_close, path};
use crate::support::{get, point, reaction};
use baryo::Point;
use baryo::reduction::Analytic;

fn kappa(analytic: &Analytic, member: &str) -> f64 {
    analytic.multiplets.iter().find(|m| m.species.iter().any(|name| name == member)).unwrap().kappa
}

#[test]
fn the_papers_coefficients_arise_from_the_general_projection() {
    for values in [&[][..], &[("m2_sb_R", 1e3), ("m2_st_R", 9e4), ("m2_sq", 4e4), ("D_R", 2.0)]] {
        let mut point = point("mssm_paper", values);
        let analytic = point.analytic().unwrap();
        let [k_q, k_t, k_b, k_l, k_r, k_h, d_r] =
            ["k_Q", "k_T", "k_B", "k_L", "k_R", "k_H", "D_R"].map(|name| get(&mut point, name));
        let sum = k_b + k_q + k_t;
        let [q, t, b, l] = [
            k_q / k_h * (k_b - k_t) / sum,
            k_t / k_h * (2.0 * k_b + k_q) / sum,
            -k_b / k_h * (2.0 * k_t + k_q) / sum,
            k_l / k_h * k_r * d_r / (k_l + k_r * d_r),
        ];
        for (member, expected) in [("q", q), ("t_R", t), ("b_R", b), ("l", l), ("Hino", 1.0)] {
            assert_close(kappa(&analytic, member), expected, 1e-12);
        }
        assert!(kappa(&analytic, "q1").abs() < 1e-12);

        let total = 1.0 + t - b + l;
        let relaxations = ["Gamma_H", "Gamma_M_t", "Gamma_M_b", "Gamma_M_tau"];
        let relaxation: f64 =
            relaxations.map(|name| reaction(&mut point, name).broken).iter().sum();
        assert_close(analytic.diffusion, (1.1 + 0.06 * (t - b) + l) / total, 1e-12);
        assert_close(analytic.relaxation, relaxation / (k_h * total), 1e-12);
        let higgsino = point.model().species_index("Hino").unwrap();
        assert_close(analytic.source(0.1), point.source(0.1).unwrap()[higgsino] / total, 1e-12);
        assert_eq!(analytic.neglected, [""; 0]);
    }
}

#[test]
fn the_amplitude_is_that_of_the_papers_integral() {
    let analytic = point("mssm_paper", &[]).analytic().unwrap();
    let Analytic { diffusion, gamma_plus, gamma_minus, .. } = analytic;
    let (v_w, step) = (0.05, 1e-4);
    let terms = (-10_000..20_000).map(|i| {
        let y = (f64::from(i) + 0.5) * step;
        let weight = if y > 0.0 {
            (-gamma_plus * y).exp() / (diffusion * gamma_plus)
        } else {
            gamma_minus / (v_w * gamma_plus) + (-v_w * y / diffusion).exp() / v_w
        };
        analytic.source(y) * weight * step
    });
    assert_close(analytic.amplitude, terms.sum(), 1e-6);
    assert_close(analytic.density(-20.0), analytic.amplitude * (-1.0 / diffusion).exp(), 1e-8);
}

#[test]
fn slow_lepton_reactions_leave_the_leptons_out() {
    let analytic = point("mssm_paper", &[("tan_beta", 1.5)]).analytic().unwrap();
    assert_eq!(kappa(&analytic, "l"), 0.0);
    assert!(analytic.neglected.iter().any(|name| name == "Gamma_Y_tau_H2"));
}

#[test]
fn the_numerical_solution_approaches_it_where_its_assumptions_hold() {
    // Relaxation that sets in at z = 0, and leptons that diffuse alike.
    let mut point = point("mssm_paper", &[("D_R", 1.0), ("m2_sb_R", 1e3), ("m2_st_R", 9e4)]);
    point.define([("v", "v_T * step(z)")]).unwrap();
    let analytic = point.analytic().unwrap();
    let groups = ["supergauge", "yukawa", "strong_sphaleron"];
    let misses = [1.0, 1e2, 1e4, 1e6].map(|factor| {
        groups.iter().for_each(|group| _ = point.scale(group, factor).unwrap());
        (point.solve().unwrap().y_b / analytic.y_b - 1.0).abs()
    });
    assert!(
        misses.windows(2).all(|pair| pair[1] < 0.5 * pair[0]) && misses[3] < 1e-3,
        "{misses:?}"
    );

    groups.iter().for_each(|group| _ = point.fast(group).unwrap());
    let profiles = point.profiles().unwrap();
    assert_close(profiles.solution().y_b, analytic.y_b, 2e-6);
    for z in [-30.0, -1.0, 0.0, 0.1, 0.5] {
        assert_close(profiles.n_left(z), analytic.n_left(z), 1e-4);
        assert_close(profiles.densities(z)[1], analytic.densities(z)[1], 1e-4);
    }
}

fn single(statements: &str) -> Point {
    let text = format!(
        "model!(m); species!(a : k = 2, D = 0.5); {statements}
         wall!(velocity = 0.1, width = 0.5); sphaleron!(a : 0.01, washout = 15/4, entropy = 1);"
    );
    baryo::parse(&text).unwrap().point()
}

#[test]
fn it_is_exact_for_one_density_and_a_step() {
    let step_wall = baryo::load(path("tests/cases/step_wall.net")).unwrap().point();
    let others = [
        "source!(a : exp(-z^2)); reaction!(a <=> 0 : 1e5 * step(z));",
        "source!(a : step(0.7 - abs(z + 1.3))); reaction!(2 a <=> 0 : step(z));",
        "source!(a : z * exp(-z^2)); source!(2 a : exp(-(z - 1)^2));",
    ];
    for mut point in others.map(single).into_iter().chain([step_wall]) {
        let (analytic, profiles) = (point.analytic().unwrap(), point.profiles().unwrap());
        assert_close(analytic.y_b, profiles.solution().y_b, 2e-6);
        for z in [-9.0, -1.0, 0.4] {
            assert_close(analytic.density(z), profiles.densities(z)[0], 1e-4);
        }
    }
}

#[test]
fn it_says_why_it_does_not_apply() {
    let pair = "species!(b : k = 1, D = 1); source!(a : exp(-z^2));";
    let cases = [
        ("reaction!(a <=> 0 : step(z));".to_owned(), "every source is zero"),
        ("source!(a : exp(-z^2)); reaction!(a <=> 0 : 5);".to_owned(), "undo every source"),
        (
            "source!(a : exp(-z^2)); reaction!(a <=> 0 : step(-z));".to_owned(),
            "only ahead of the wall",
        ),
        ("source!(a : exp(-abs(z) / 9));".to_owned(), "reaches farther ahead"),
        (format!("{pair} source!(b : exp(-z^2));"), "feed different charges"),
        (format!("{pair} reaction!(a <=> b : step(z));"), "a second equation"),
    ];
    for (statements, reason) in cases {
        let error = single(&statements).analytic().unwrap_err().to_string();
        assert!(error.contains(reason), "{statements}: {error}");
    }
}

#[test]
fn a_random_network_gets_finite_numbers_or_a_reason() {
    let mut applied = 0;
    for seed in 0..200 {
        match RandomNetwork::new(seed, 10.0).point().analytic() {
            Ok(analytic) => {
                assert!(analytic.diffusion > 0.0 && analytic.relaxation >= 0.0, "seed {seed}");
                assert!(
                    [-50.0, 0.0, 50.0].iter().all(|&z| analytic.n_left(z).is_finite()),
                    "seed {seed}"
                );
                applied += 1;
            }
            Err(error) => {
                assert_eq!(*error.reason(), baryo::Reason::NotApplicable, "seed {seed}: {error}")
            }
        }
    }
    assert!(applied > 20, "{applied}");
}

#[test]
fn a_stated_diffusion_time_decides_what_is_in_equilibrium() {
    let equilibrium = |time: f64| {
        let model = baryo::parse(&format!(
            "model!(m); species!(a : k = 1, D = 1); species!(b : k = 1, D = 1);
             reaction!(a <=> b : 1, name = link); source!(a : exp(-z^2));
             wall!(velocity = 0.1, width = 1, diffusion_time = {time});
             sphaleron!(a : 1e-3, washout = 1, entropy = 1);"
        ));
        let mut point = model.unwrap().point();
        assert_eq!(point.audit().unwrap().diffusion_time, time);
        point.analytic().unwrap().equilibrium
    };
    assert_eq!([equilibrium(100.0), equilibrium(0.01)], [vec!["link"], vec![]]);
}
