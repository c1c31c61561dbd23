//! Short ways to a point and its numbers.

use baryo::{Point, ReactionRate};

#[track_caller]
pub fn point(model: &str, values: &[(&str, f64)]) -> Point {
    with(baryo::load(model).unwrap().point(), values)
}

#[track_caller]
pub fn with(mut point: Point, values: &[(&str, f64)]) -> Point {
    for &(name, value) in values {
        point.set(name, value).unwrap();
    }
    point
}

/// An MSSM model with only the quarks in n_left.
pub fn quarks_only(model: &str) -> Point {
    let text = format!(
        "model!(quarks); extends!({model});
         replace! {{
             sphaleron!(q + q1 + q2 : Gamma_ws, washout = 15/4, entropy = 2 * pi^2 / 45 * g_star * T^3);
         }}"
    );
    baryo::parse(&text).unwrap().point()
}

#[track_caller]
pub fn y_b(model: &str, values: &[(&str, f64)]) -> f64 {
    point(model, values).solve().unwrap().y_b
}

#[track_caller]
pub fn get(point: &mut Point, name: &str) -> f64 {
    point.get(name).unwrap().unwrap()
}

#[track_caller]
pub fn reaction(point: &mut Point, name: &str) -> ReactionRate {
    point.rates().unwrap().reactions.into_iter().find(|reaction| reaction.name == name).unwrap()
}

#[track_caller]
pub fn k(point: &mut Point, species: &str) -> f64 {
    let index = point.model().species_index(species).unwrap();
    point.rates().unwrap().species[index].k
}

#[track_caller]
pub fn mass(point: &mut Point, species: &str) -> f64 {
    let index = point.model().species_index(species).unwrap();
    point.rates().unwrap().species[index].mass.unwrap()
}
