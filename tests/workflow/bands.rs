//! `Point::band`, `baryo band` and `scan --band`, where the band has a closed form.

use crate::common::assert_close;
use crate::common::folder::{Folder, MODEL, column, numbers};
use baryo::Point;
use baryo::uncertainty::{Band, Sampling};

/// The inputs of [`powers`].
const POWERS: &str = "param!(a = 2, b = 3, c = 1, idle = 5);
    uncertain!(a : factor = 2, reason = \"A guess.\"); uncertain!(b : factor = 1.5);
    uncertain!(c : factor = 1.2); uncertain!(idle : sigma = 1);";

/// The toy model, whose Y_B is proportional to this strength of its source.
fn toy(strength: &str, statements: &str) -> String {
    MODEL.replace("S0 = 2", &format!("S0 = {strength}")) + statements
}

/// Y_B is proportional to a b²/c.
fn powers() -> String {
    toy("a * b^2 / c", POWERS)
}

/// The point, and its Y_B for a strength of 1.
fn point_and_unit(text: &str) -> (Point, f64) {
    let point = baryo::parse(text).unwrap().point();
    let unit = point.clone().set("S0", 1.0).unwrap().solve().unwrap().y_b;
    (point, unit)
}

/// A quantile lies within four of its stated errors.
#[track_caller]
fn assert_quantile(band: &Band, probability: f64, expected: f64) {
    let (found, error) = (band.quantile(probability), band.quantile_error(probability));
    assert!((found - expected).abs() < 4.0 * error, "{found:e} ± {error:e} is not {expected:e}");
    assert!(error < 0.1 * expected.abs(), "{error:e} says little of {expected:e}");
}

/// Each share lies within four of its stated errors.
#[track_caller]
fn assert_shares(band: &Band, variances: &[(&str, f64)]) {
    let total: f64 = variances.iter().map(|each| each.1).sum();
    assert_eq!(band.shares.len(), variances.len());
    for (found, (name, variance)) in band.shares.iter().zip(variances) {
        assert_eq!(found.input.name, *name);
        let miss = (found.share - variance / total).abs();
        assert!(miss <= 4.0 * found.error && found.error < 0.03, "{found:?}");
    }
}

#[test]
fn a_product_of_powers_is_log_normal() {
    let (mut point, unit) = point_and_unit(&powers());
    let band = point.band(&Sampling::new().draws(3000)).unwrap();
    let central = 18.0 * unit;
    assert_close(band.central.y_b, central, 1e-9);

    let [a, b, c] = [2f64.ln(), 2.0 * 1.5f64.ln(), 1.2f64.ln()].map(|sigma| sigma * sigma);
    let sigma = (a + b + c).sqrt();
    // Y_B is negative, so its lowest quantiles are the largest in size.
    for (probability, x) in [(0.025, 1.96), (0.1587, 1.0), (0.5, 0.0), (0.8413, -1.0)] {
        assert_quantile(&band, probability, central * (x * sigma).exp());
    }
    assert_close(band.interval_68()[0], band.quantile(0.158655), 1e-4);
    assert_eq!(band.interval_95(), [band.quantile(0.025), band.quantile(0.975)]);
    assert_shares(&band, &[("b", b), ("a", a), ("c", c), ("idle", 0.0)]);
    for (share, factor) in band.shares.iter().zip([2.25, 2.0, 1.0 / 1.2, 1.0]) {
        assert_close(share.alone[0].unwrap(), central / factor, 1e-9);
        assert_close(share.alone[1].unwrap(), central * factor, 1e-9);
    }
}

#[test]
fn a_sum_of_normal_terms_is_normal_and_may_change_sign() {
    let statements = "param!(a = 1, b = 1); uncertain!(a : sigma = 3); uncertain!(b : sigma = 2);";
    let (mut point, unit) = point_and_unit(&toy("2 * b - a", statements));
    let band = point.band(&Sampling::new().draws(3000).seed(7)).unwrap();
    assert_quantile(&band, 0.1587, 6.0 * unit);
    assert_quantile(&band, 0.8413, -4.0 * unit);
    assert_shares(&band, &[("b", 16.0), ("a", 9.0)]);
}

#[test]
fn a_uniform_input_fills_its_range_about_the_value_that_is_set() {
    let (mut point, unit) = point_and_unit(&toy("2", "uncertain!(S0 : below = 1, above = 3);"));
    point.set("S0", 10.0).unwrap();
    let band = point.band(&Sampling::new().draws(500).shares(false)).unwrap();
    assert_quantile(&band, 0.25, 12.0 * unit);
    assert!(band.values.iter().all(|y_b| (9.0..13.0).contains(&(y_b / unit))));
    assert!(band.shares.is_empty());
    assert_close(point.solve().unwrap().y_b, 10.0 * unit, 1e-9);
}

#[test]
fn a_profile_a_factor_and_a_dependent_parameter_are_drawn_like_any_number() {
    let alone = |statement: &str| {
        let mut point = baryo::parse(&toy("2", statement)).unwrap().point();
        point.scale("all", 2.0).unwrap();
        point.band(&Sampling::new().draws(16)).unwrap().shares[0].alone.map(Option::unwrap)
    };
    let mut point = baryo::parse(MODEL).unwrap().point();
    let expected = [2.0, 18.0].map(|rate| point.set("Gamma", rate).unwrap().solve().unwrap().y_b);
    for name in ["Gamma", "Γ_2", "edge", "scale(all)", "scale(damping)"] {
        let found = alone(&format!("uncertain!({name} : factor = 3);"));
        assert_close(found[0], expected[0], 1e-8);
        assert_close(found[1], expected[1], 1e-8);
    }
}

#[test]
fn the_seed_alone_decides_the_draws() {
    let mut point = baryo::parse(&powers()).unwrap().point();
    let sampling = || Sampling::new().draws(64).seed(5);
    let mut band = |sampling: Sampling| point.band(&sampling).unwrap();
    let first = band(sampling().threads(1));
    assert_eq!(band(sampling().threads(3)), first);
    assert_eq!(band(sampling().fixed("idle").shares(false)).values, first.values);
    assert_ne!(band(sampling().seed(6)).values, first.values);
    let more = band(sampling().draws(100)).values;
    assert!(first.values.iter().all(|y_b| more.contains(y_b)));
}

/// A stored scan can be resumed only as long as a seed gives these draws. They are from Python's
/// `hashlib` and `statistics.NormalDist`, by the rule that the manual states.
#[test]
fn the_draws_are_those_of_the_stated_rule() {
    let (mut point, unit) = point_and_unit(&toy("1", "uncertain!(S0 : factor = 2);"));
    let band = point.band(&Sampling::new().draws(16).seed(3).shares(false)).unwrap();
    assert_close(band.values[0] / unit, 3.79805423707, 1e-9);
    assert_close(band.values[15] / unit, 0.47118130555, 1e-9);
}

#[test]
fn draws_that_fail_are_counted_and_reported() {
    let folder = Folder::new();
    folder.write("wide.net", toy("2", "uncertain!(v_w : sigma = 0.1);"));
    let run = folder.run("band wide.net --json");
    let json = run.json();
    // One draw in 6.3 lies a standard deviation below the value, where v_w is negative.
    let failed = json["failed_draws"].as_f64().unwrap();
    assert!((failed - 158.7).abs() < 4.0 * 11.6, "{failed}");
    assert_eq!(json["failures"][0]["count"], failed);
    assert!(run.stderr.contains("draws have no Y_B") && run.stderr.contains("wall velocity"));

    folder.write("huge.net", toy("2", "uncertain!(S0 : factor = 1e300);"));
    assert!(folder.run("band huge.net --draws 64").stderr.contains("a draw of `S0` overflows"));
    folder.write("none.net", toy("2", "uncertain!(v_w : below = 1e6);"));
    folder.fails("band none.net --draws 16", 1, "all 16 draws fail");
}

#[test]
fn the_command_gives_reasons_and_refuses_what_makes_no_band() {
    let folder = Folder::new();
    folder.write("powers.net", powers());
    assert!(folder.ok("band powers.net --draws 16").contains("a: A guess."));
    let idle = folder.run("band powers.net --draws 16 --fixed a --fixed b --fixed c");
    assert!(idle.stderr.contains("the band has no width"), "{}", idle.stderr);

    folder.write("edge.net", toy("2", "uncertain!(S0 : above = 1);"));
    assert!(folder.ok("band edge.net --draws 16").contains("lies outside the 68%"));

    folder.fails("band toy.net", 1, "declares no uncertainty");
    folder.fails("band powers.net --draws 3", 1, "from 16 to");
    folder.fails("band powers.net --fixed idel", 1, "did you mean `idle`?");
    folder.fails("band powers.net --fixed a --fixed b --fixed c --fixed idle", 1, "no band");
    folder.fails("band powers.net --set v_w=2", 1, "wall velocity");
    folder.fails("scan powers.net --vary a=1:2:2 --draws 16", 2, "--band");
    folder.write("narrow.net", toy("2", "uncertain!(S0 : factor = L_w);"));
    folder.fails("band narrow.net", 1, "factor = 0.5 here");
}

#[test]
fn each_row_of_a_scan_has_the_band_of_its_point() {
    let folder = Folder::new();
    folder.write("powers.net", powers());
    let scan = "scan powers.net --vary v_w=0.5:1.5:3 --band --draws 40 --seed 2 --column S0";
    let table = folder.ok(&format!("{scan} --threads 1 --plot band.svg"));
    assert_eq!(folder.ok(&format!("{scan} --threads 3")), table);
    assert!(folder.read("band.svg").contains("68%"));

    let json = folder.run("band powers.net --set v_w=0.5 --draws 40 --seed 2 --json").json();
    for name in ["Y_B_median", "Y_B_low", "Y_B_high", "Y_B_low_95", "Y_B_high_95"] {
        let cells = column(&table, name);
        assert_eq!(json[name], cells[0].parse::<f64>().unwrap());
        assert_eq!(cells[1..], ["", ""]);
    }
    assert_eq!(numbers(&table, "S0"), [18.0; 3]);
}

#[test]
fn a_scan_resumes_only_with_the_same_band() {
    let folder = Folder::new();
    folder.write("powers.net", powers());
    let scan = "scan powers.net --vary a=1:2:2 --out a.csv --resume";
    let with_band = format!("{scan} --band --draws 16");
    folder.ok(&with_band);
    folder.ok(&with_band);
    folder.fails(scan, 1, "--band");
    folder.fails(&format!("{with_band} --seed 1"), 1, "--seed");
    folder.fails(&format!("{with_band} --fixed a"), 1, "other uncertain inputs");
    folder.write("powers.net", powers().replace("factor = 1.5", "factor = 1.6"));
    folder.fails(&with_band, 1, "other uncertain inputs");
}
