//! The error estimate, on seeded random networks. `BARYO_SEEDS` runs more of them.

use crate::common::random::RandomNetwork;
use baryo::{Error, ErrorKind, Method, Solution};

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("BARYO_SEEDS").map_or(100, |count| count.parse().unwrap())
}

/// Every pair must agree within its errors. Fewer than one in 500 may say that it did not converge.
fn assert_agreement(pairs: impl Iterator<Item = (String, [Result<Solution, Error>; 2])>) {
    let (mut count, mut refused) = (0, Vec::new());
    for (case, pair) in pairs {
        count += 1;
        if let [Ok(a), Ok(b)] = pair {
            assert!(
                (a.y_b - b.y_b).abs() <= a.absolute_error + b.absolute_error,
                "{case}: {a:?} against {b:?}"
            );
        } else {
            assert!(
                pair.iter()
                    .filter_map(|one| one.as_ref().err())
                    .all(|e| e.kind() == ErrorKind::NotConverged),
                "{case}: {pair:?}"
            );
            refused.push(case);
        }
    }
    assert!(500 * refused.len() < count, "not converged: {refused:?}");
}

fn assert_bounded(network: fn(u64, f64) -> RandomNetwork) {
    assert_agreement(seeds().flat_map(|seed| [(seed, 1e2), (seed, 1e7)]).flat_map(
        |(seed, fastest)| {
            let mut point = network(seed, fastest).point();
            let mut solve = |tolerance| point.tolerance(tolerance).unwrap().solve();
            let best = solve(1e-10).or_else(|_| solve(1e-9)).or_else(|_| solve(1e-7));
            [1e-3, 1e-6].map(|tolerance| {
                (
                    format!("seed {seed}, {fastest:e}, {tolerance:e}"),
                    [solve(tolerance), best.clone()],
                )
            })
        },
    ));
}

#[test]
fn the_estimate_bounds_the_distance_to_a_far_tighter_solve() {
    assert_bounded(RandomNetwork::new);
    assert_bounded(RandomNetwork::with_quarks);
}

#[test]
fn the_estimate_holds_for_shapes_that_it_was_not_set_on() {
    assert_bounded(RandomNetwork::unseen);
}

/// Relaxation keeps the direction of the quarks' number, which the spectral method drops.
#[test]
fn dropping_an_absent_charge_changes_nothing() {
    assert_agreement(seeds().step_by(5).map(|seed| {
        let mut point = RandomNetwork::with_quarks(seed, 1e2).point();
        let pair = [point.solve(), point.method(Method::Relaxation).solve()];
        (format!("seed {seed}"), pair)
    }));
}

#[test]
fn the_two_methods_agree_within_their_estimates() {
    assert_agreement(seeds().step_by(5).flat_map(|seed| [(seed, 1e1), (seed, 1e4)]).map(
        |(seed, fastest)| {
            let mut point = RandomNetwork::new(seed, fastest).point();
            if seed % 2 == 1 {
                point.fast("r1").unwrap();
            }
            (
                format!("seed {seed}, {fastest:e}"),
                [point.solve(), point.method(Method::Relaxation).solve()],
            )
        },
    ));
}
