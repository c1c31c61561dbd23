//! The error estimate, on seeded random networks. `BARYO_SEEDS` runs more of them.

use crate::common::random::RandomNetwork;
use baryo::Method;

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("BARYO_SEEDS").map_or(default, |count| count.parse().unwrap())
}

#[test]
fn the_estimate_bounds_the_distance_to_a_far_tighter_solve() {
    let mut faults = Vec::new();
    for (seed, fastest) in seeds(100).flat_map(|seed| [(seed, 1e2), (seed, 1e7)]) {
        let mut point = RandomNetwork::new(seed, fastest).point();
        let best = [1e-10, 1e-9, 1e-7]
            .iter()
            .find_map(|&tolerance| point.tolerance(tolerance).unwrap().solve().ok());
        for tolerance in [1e-3, 1e-6] {
            match (point.tolerance(tolerance).unwrap().solve(), best) {
                (Ok(found), Some(best))
                    if (found.y_b - best.y_b).abs()
                        <= found.absolute_error + best.absolute_error => {}
                (found, _) => faults.push(format!(
                    "seed {seed}, {fastest:e}, {tolerance:e}: {found:?} against {best:?}"
                )),
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_two_methods_agree_within_their_estimates() {
    let mut faults = Vec::new();
    for (seed, fastest) in seeds(100).step_by(5).flat_map(|seed| [(seed, 1e1), (seed, 1e4)]) {
        let mut point = RandomNetwork::new(seed, fastest).point();
        if seed % 2 == 1 {
            point.fast("r1").unwrap();
        }
        match (point.solve(), point.method(Method::Relaxation).solve()) {
            (Ok(a), Ok(b)) if (a.y_b - b.y_b).abs() <= a.absolute_error + b.absolute_error => {}
            pair => faults.push(format!("seed {seed}, {fastest:e}: {pair:?}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
