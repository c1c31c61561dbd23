//! Compares two points whose species have the same names.

use crate::common::assert_close;
use baryo::Point;
use std::collections::BTreeMap;

#[track_caller]
pub fn point(text: &str) -> Point {
    baryo::parse(text).unwrap_or_else(|error| panic!("{error}")).point()
}

#[track_caller]
pub fn y_b(text: &str) -> f64 {
    point(text).solve().unwrap().y_b
}

#[track_caller]
pub fn get(point: &mut Point, name: &str) -> f64 {
    point.get(name).unwrap().unwrap()
}

/// Each k, D, mass, rate and source that is not 0. Reactions with the same legs are added up.
fn numbers(point: &mut Point) -> BTreeMap<String, f64> {
    let (rates, mut numbers) = (point.rates().unwrap(), BTreeMap::new());
    let mut add = |key: String, value: f64| *numbers.entry(key).or_insert(0.0) += value;
    for species in &rates.species {
        add(format!("k({})", species.name), species.k);
        add(format!("D({})", species.name), species.diffusion);
        add(format!("mass({})", species.name), species.mass.unwrap());
    }
    for mut reaction in rates.reactions {
        let legs = &mut reaction.stoichiometry;
        legs.sort();
        let sign = legs[0].1.signum();
        legs.iter_mut().for_each(|leg| leg.1 *= sign);
        add(format!("{legs:?} ahead"), reaction.symmetric);
        add(format!("{legs:?} behind"), reaction.broken);
    }
    for widths in [-0.2, 0.3] {
        let z = widths * point.wall_width();
        for (species, source) in rates.species.iter().zip(point.source(z).unwrap()) {
            add(format!("source({}) at {widths}", species.name), source);
        }
    }
    numbers.retain(|_, value| *value != 0.0);
    numbers
}

/// Both have the same equations, and the same Y_B to the solver's tolerance.
#[track_caller]
pub fn assert_same(derived: &mut Point, written: &mut Point) {
    let (found, expected) = (numbers(derived), numbers(written));
    assert_eq!(Vec::from_iter(found.keys()), Vec::from_iter(expected.keys()), "{derived:?}");
    for (key, value) in &found {
        let difference = (value / expected[key] - 1.0).abs();
        assert!(difference < 1e-9, "{key} differs by {difference:.1e} at {derived:?}");
    }
    let y_b = derived.solve().unwrap().y_b;
    assert_ne!(y_b, 0.0);
    assert_close(y_b, written.solve().unwrap().y_b, 2e-6);
}
