//! Profiles that overflow, cancel or hide between samples. Both methods share the survey of them,
//! so it is checked against a plain mesh that knows nothing of it.

use crate::around_h;
use crate::common::random::Random;
use crate::common::{assert_close, path};
use baryo::{Method, Point, Quantity, Reason};

/// A function of z as a user might write it, and in a form that is safe in floating point.
struct Profile {
    text: String,
    value: Box<dyn Fn(f64) -> f64>,
}

fn profile(text: String, value: impl Fn(f64) -> f64 + 'static) -> Profile {
    Profile { text, value: Box::new(value) }
}

/// A multiple of 1/16, so that a jump falls between two cells of the plain mesh.
fn sixteenths(random: &mut Random, low: f64, high: f64) -> f64 {
    (16.0 * random.uniform(low, high)).round() / 16.0
}

fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

/// 1 + tanh(x + shift) over 1 + tanh(x).
fn ratio(x: f64, shift: f64) -> f64 {
    1.0 + (2.0 * shift).exp_m1() * sigmoid(-2.0 * (x + shift))
}

fn rate(random: &mut Random) -> Profile {
    let (a, c, d) =
        (random.uniform(1.0, 12.0), sixteenths(random, -3.0, 3.0), random.uniform(-1.0, 1.0));
    let (x, at) = (format!("({a} * (z - {c}))"), move |z: f64| a * (z - c));
    let (v1, v2) = (format!("(1 + tanh({x}))"), format!("(1 + tanh({x} + {d}))"));
    match random.below(7) {
        0 => profile(format!("exp({x}) / (1 + exp({x}))"), move |z| sigmoid(at(z))),
        1 => profile(format!("exp({x}) / sqrt(1 + exp(2 * {x}))"), move |z| {
            sigmoid(2.0 * at(z)).sqrt()
        }),
        2 => profile(format!("{v2} / {v1}"), move |z| ratio(at(z), d)),
        3 => profile(format!("sin(atan2({v2}, {v1}))^2"), move |z| {
            ratio(at(z), d).atan().sin().powi(2)
        }),
        4 => profile(format!("({v1} / 2)^0.2"), move |z| sigmoid(2.0 * at(z)).powf(0.2)),
        5 => profile(format!("1 + sinh({x}) / cosh({x})"), move |z| 1.0 + at(z).tanh()),
        _ => profile(format!("30 * step(0.015625 - (z - {c} + 6)^2)"), move |z| {
            30.0 * f64::from((z - c + 6.0).abs() < 0.125)
        }),
    }
}

fn source(random: &mut Random) -> Profile {
    let (a, c, d) =
        (random.uniform(1.0, 40.0), sixteenths(random, -25.0, 3.0), random.uniform(0.2, 1.0));
    let half = random.pick(&[0.0625, 0.125, 0.5]);
    let (x, at) = (format!("({a} * (z - {c}))"), move |z: f64| a * (z - c));
    let (v1, v2) = (format!("(1 + tanh({x}))"), format!("(1 + tanh({x} + {d}))"));
    let bump = move |x: f64| sigmoid(x) * sigmoid(-x);
    let window = move |z: f64| f64::from((z - c).abs() < half);
    match random.below(9) {
        0 => profile(format!("dz(1 / (1 + exp(-{x})))"), move |z| a * bump(at(z))),
        1 => profile(format!("dz(sqrt({v1} / 2))"), move |z| {
            a * sigmoid(2.0 * at(z)).sqrt() * sigmoid(-2.0 * at(z))
        }),
        2 => profile(format!("({v1}^2 + {v2}^2) * dz(atan2({v2}, {v1}))"), move |z| {
            let (first, second) = (2.0 * at(z), 2.0 * (at(z) + d));
            8.0 * a * (sigmoid(first) * bump(second) - sigmoid(second) * bump(first))
        }),
        3 => profile(format!("dz({v2} / {v1})"), move |z| {
            -2.0 * a * (2.0 * d).exp_m1() * bump(2.0 * (at(z) + d))
        }),
        4 => profile(format!("step({half}^2 - (z - {c})^2)"), window),
        5 => profile(format!("step({half}^2 - z^2 + 2 * {c} * z - ({c})^2)"), window),
        6 => profile(format!("exp(-{x}^2)"), move |z| (-at(z).powi(2)).exp()),
        7 => profile(format!("{x} * exp(-{a}^2 * (z^2 - 2 * {c} * z + ({c})^2))"), move |z| {
            at(z) * (-at(z).powi(2)).exp()
        }),
        _ => profile(format!("-dz(sech({x})^2) / {a}"), move |z| {
            8.0 * bump(2.0 * at(z)) * at(z).tanh()
        }),
    }
}

/// k = D = 1 and v_w = 1/2, so that the plain mesh can be short. The washout is 1/20 a unit of z.
fn point(rate: &Profile, sources: &[String]) -> Point {
    let sources: String = sources
        .iter()
        .enumerate()
        .map(|(i, text)| format!("source!(a : {text}, name = S{i});"))
        .collect();
    let text = format!(
        "model!(m); species!(a : k = 1, D = 1); reaction!(a <=> 0 : 0.1 * ({})); {sources}
         wall!(velocity = 0.5, width = 1); sphaleron!(a : 0.5, prefactor = -1, washout = 0.05, entropy = 1);",
        rate.text
    );
    baryo::parse(&text).unwrap().point()
}

/// Y_B by central differences on cells of one size from z = −64 to 48, with u = 0 at both ends.
fn on_a_plain_mesh(
    rate: &dyn Fn(f64) -> f64,
    source: &dyn Fn(f64) -> f64,
    cells_per_unit: usize,
) -> f64 {
    let (h, count) = (1.0 / cells_per_unit as f64, 112 * cells_per_unit);
    let z = |i: usize| (i as f64 + 0.5) * h - 64.0;
    let (below, above) = (-1.0 - 0.25 * h, -1.0 + 0.25 * h);
    let (mut ratios, mut offsets) = (vec![0.0], vec![0.0]);
    for i in 0..count {
        let pivot = 2.0 + 0.1 * h * h * rate(z(i)) - below * ratios[i];
        ratios.push(above / pivot);
        offsets.push((h * h * source(z(i)) - below * offsets[i]) / pivot);
    }
    let (mut u, mut integral) = (0.0, 0.0);
    for i in (0..count).rev() {
        u = offsets[i + 1] - ratios[i + 1] * u;
        integral += if z(i) < 0.0 { h * u * (0.05 * z(i)).exp() } else { 0.0 };
    }
    integral
}

#[test]
fn random_profiles_agree_with_a_plain_mesh_and_add_up() {
    let seeds = std::env::var("BARYO_SEEDS").map_or(40, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let random = &mut Random(seed);
        let (rate, sources) = (rate(random), [source(random), source(random)]);
        let texts = sources.each_ref().map(|source| source.text.clone());
        let case = format!("seed {seed}: {} with {texts:?}", rate.text);
        let solve = |texts: &[String]| point(&rate, texts).solve().expect(&case);
        let alone = texts.clone().map(|text| solve(&[text]));
        for (solution, source) in alone.iter().zip(&sources) {
            let [coarse, fine] =
                [128, 256].map(|cells| on_a_plain_mesh(&rate.value, &source.value, cells));
            let expected = fine + (fine - coarse) / 3.0;
            // The plain mesh is good to 10⁻⁷ of what the source gives if none of it cancels.
            let size = on_a_plain_mesh(&rate.value, &|z| (source.value)(z).abs(), 128);
            assert!(
                (solution.y_b - expected).abs() <= solution.absolute_error + 1e-7 * size,
                "{case}: {solution:?}, not {expected}"
            );
        }
        for together in [solve(&texts), solve(&[texts.join(" + ")])] {
            let error = together.absolute_error + alone[0].absolute_error + alone[1].absolute_error;
            assert!((together.y_b - alone[0].y_b - alone[1].y_b).abs() <= error, "{case}");
        }
    }
}

#[test]
fn the_first_release_s_wrong_numbers_are_right_by_both_methods() {
    for (name, y_b) in [
        ("overflow_hides_source", -4.6882724e-7),
        ("angle_of_two_vevs", -4.0872689e-8),
        ("window", -1.2824502e-8),
    ] {
        let mut point =
            baryo::load(path(&format!("tests/cases/faults/{name}.net"))).unwrap().point();
        for method in [Method::Spectral, Method::Relaxation] {
            assert_close(point.method(method).solve().unwrap().y_b, y_b, 1.1e-6);
        }
        assert!(point.source(-1e3).unwrap().iter().all(|source| source.abs() < 1e-100));
    }
}

const DAMPED: &str = "param!(S = exp(-z^2), G = step(z)); species!(H : k = 4, D = 30);
    reaction!(H <=> 0 : G, name = decay); source!(H : S, name = feed);";

fn with(name: &str, text: &str) -> Point {
    let mut point = around_h(DAMPED);
    point.define([(name, text)]).unwrap();
    point
}

/// The analytic approximation is exact for this network, and integrates the source in its own way.
#[test]
fn a_narrow_source_counts_by_its_area_wherever_it_is() {
    for centre in [0.0, -0.37, 1.3, -6.5, -400.0] {
        let x = format!("((z - {centre}) / 1e-5)");
        let window = format!("step(z - {centre} + 1e-5) * step({centre} - z + 1e-5) / 2");
        let expected = with("S", &window).solve().unwrap().y_b;
        for bump in [
            format!("exp(-{x}^2) / sqrt(pi)"),
            format!("sech({x})^2 / 2"),
            format!("2 / pi / (1 + {x}^2)^2"),
        ] {
            assert_close(with("S", &bump).solve().unwrap().y_b, expected, 1e-5);
        }
        assert_close(with("S", &window).analytic().unwrap().y_b, expected, 2e-6);
    }
}

#[test]
fn a_rate_with_no_value_over_a_stretch_is_named() {
    for rate in [
        "step(z) + 0 * sqrt(z + 20)",
        "step(z) * sqrt((z - 7.3)^2 - 1e-4) / abs(z + 1)",
        "1 + 0 * ln(30 - z)",
        "step(z) / step(z + 9)",
    ] {
        let error = with("G", &format!("1e-300 * ({rate}) + {rate}")).solve().unwrap_err();
        assert_eq!(*error.reason(), Reason::NotFinite(Quantity::Rate("decay".into())), "{rate}");
    }
}

#[test]
fn an_exact_zero_absorbs_the_angle_of_vevs_that_are_exactly_zero() {
    let (v1, v2) = ("max(tanh(z), 0)", "max(tanh(z), 0) * tanh(z)");
    let angle = with("S", &format!("(({v1})^2 + ({v2})^2) * dz(atan2({v2}, {v1}))")).solve();
    assert_close(
        angle.unwrap().y_b,
        with("S", "step(z) * tanh(z)^2 / cosh(z)^2").solve().unwrap().y_b,
        2e-6,
    );
}

#[test]
fn a_zero_is_exact_only_if_the_formula_shows_it() {
    let mut plain = with("S", "sin(0 * z) * exp(-z^2) + (washout - 15/4) * z");
    assert_eq!((plain.solve().unwrap().y_b, plain.solve().unwrap().error), (0.0, 0.0));
    assert!(plain.warnings().is_empty());

    let mut unseen = with("S", "step(z - 1) * step(-z)");
    let solution = unseen.solve().unwrap();
    assert!(solution.y_b == 0.0 && solution.error == 1.0 && solution.near_zero);
    assert!(unseen.warnings()[0].starts_with("the source `feed` is 0 wherever it was sampled"));
}
