//! The error estimate, on seeded random networks. `BARYO_SEEDS` runs more of them.

use crate::common::random::RandomNetwork;
use crate::json;
use baryo::{Error, ErrorKind, Point, Reason, Solution};

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("BARYO_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// Every pair must agree within its errors. Fewer than one in 100 may say that it did not converge.
fn assert_agreement(pairs: impl Iterator<Item = (String, [Result<Solution, Error>; 2])>) {
    let (mut count, mut ill_posed, mut refused, mut faults) = (0, 0, Vec::new(), Vec::new());
    for (case, pair) in pairs {
        count += 1;
        match pair {
            [Ok(a), Ok(b)] if (a.y_b - b.y_b).abs() <= a.absolute_error + b.absolute_error => {}
            [Err(error), _] | [_, Err(error)] if error.kind() == ErrorKind::NotConverged => {
                refused.push(format!("{case}: {error}"));
            }
            // A steeply falling mass may leave the equations without a solution, which the error says.
            [Err(error), _] | [_, Err(error)] if *error.reason() == Reason::IllPosed => {
                ill_posed += 1
            }
            _ => faults.push(format!("{case}: {pair:?}")),
        }
    }
    println!(
        "{count} pairs, of which {ill_posed} were ill-posed and {} did not converge",
        refused.len()
    );
    assert!(8 * ill_posed < count);
    assert!(
        faults.is_empty() && 100 * refused.len() < count,
        "{faults:#?}\nnot converged: {refused:#?}"
    );
}

/// `tests/reference/moments_tables.py` draws and solves them: fermions and scalars with masses that
/// rise, fall or stay, every basis, both collision terms, two closures, and up to 10 moments.
#[test]
fn the_estimate_bounds_the_distance_to_the_reference() {
    for row in json("random").as_array().unwrap() {
        let lines: Vec<_> =
            row["net"].as_array().unwrap().iter().map(|line| line.as_str().unwrap()).collect();
        let mut point = baryo::parse(&lines.join("\n")).unwrap().point();
        let [expected, error] = ["Y_B", "error"].map(|key| row[key].as_f64().unwrap());
        for tolerance in [1e-3, 1e-6] {
            let found = point.tolerance(tolerance).unwrap().solve().unwrap();
            // The reference's averages are interpolated, and its slopes are finite differences.
            let allowed = found.absolute_error + (error + 2e-8) * expected.abs();
            assert!(
                (found.y_b - expected).abs() <= allowed,
                "seed {}: {found:?} against {expected:e}",
                row["seed"]
            );
        }
    }
}

/// A sphaleron rate that depends on z sends a diffusion model to the moment solver.
#[test]
fn the_two_solvers_agree_on_diffusion_networks() {
    let cases = seeds(40).flat_map(|seed| [(seed, 1e2), (seed, 1e7)]);
    assert_agreement(cases.map(|(seed, fastest)| {
        let text = RandomNetwork::new(seed, fastest).text();
        let pair = [text.replace(": 5e-4,", ": 5e-4 * step(-z),"), text].map(|text| {
            let mut point = baryo::parse(&text).unwrap().point();
            if seed % 3 == 1 {
                point.fast("r1").unwrap();
            }
            point.solve()
        });
        (format!("seed {seed}, {fastest:e}"), pair)
    }));
}

/// A random network with stiff rates and jumps, whose species get masses and the first a force.
fn with_masses(seed: u64, moments: usize, fastest: f64) -> Point {
    let network = RandomNetwork::new(seed, fastest);
    let mut statements = network.statements();
    statements.retain(|statement| !statement.starts_with("species!"));
    statements.push(format!(
        "transport!(moments = {moments}); param!(T = 100, f = (1 + tanh(z / L_w)) / 2);"
    ));
    for (index, (name, k, diffusion)) in network.species.iter().enumerate() {
        let mass = 100.0 * (1.0 / k).ln().abs();
        let options = match index % 4 {
            0 => format!("fermions = 3, mass = {mass} * f, phase = f, helicity = left"),
            1 => format!("scalars = 2, mass2 = {mass}^2 + 3e3 * (1 - f)"),
            2 => format!("fermions = 1, scalars = 1, mass = {mass}"),
            _ => format!("scalars = 1, mass = {mass} * f"),
        };
        statements.push(format!("species!({name} : {options}, D = {diffusion});"));
    }
    let mut point = baryo::parse(&statements.join("\n")).unwrap().point();
    if seed % 3 == 1 {
        point.fast("r1").unwrap();
    }
    point
}

#[test]
fn the_estimate_bounds_the_distance_to_a_far_tighter_solve() {
    let cases =
        seeds(12).flat_map(|seed| [(seed, 2, 1e7), (seed, 6, [1e2, 1e7][seed as usize % 2])]);
    assert_agreement(cases.flat_map(|(seed, moments, fastest)| {
        let mut point = with_masses(seed, moments, fastest);
        let mut solve = |tolerance| point.tolerance(tolerance).unwrap().solve();
        let best = solve(1e-8).or_else(|_| solve(1e-7)).or_else(|_| solve(1e-6));
        [1e-3, 1e-6].map(|tolerance| {
            (
                format!("seed {seed}, {moments} moments, {fastest:e}, {tolerance:e}"),
                [solve(tolerance), best.clone()],
            )
        })
    }));
}
