//! Densities and chemical potentials against z.

use super::chart::Chart;
use super::curve::Curve;
use super::figure::Figure;
use super::label::Label;
use super::scale::{Axis, power_of_ten};
use super::scene::Line;
use crate::{Error, Profiles};

const SAMPLES: usize = 241;
/// The most curves with a colour of their own, and the most that are drawn at all.
const NAMED: usize = 9;
const DRAWN: usize = 40;
/// A curve this many times higher than all others is scaled down.
const FLATTENING: f64 = 10.0;

impl Figure {
    /// Draws the densities beside the chemical potentials.
    ///
    /// The species with the largest densities are named, and so is the one with the largest
    /// chemical potential. Equal ones share a curve.
    pub fn profiles(profiles: &Profiles) -> Result<Self, Error> {
        Ok(Self::panels(&charts(profiles), 2)?.named(profiles.model().name()))
    }
}

/// [`Figure::profiles`] as an SVG file.
pub fn profiles(profiles: &Profiles) -> Result<String, Error> {
    Ok(Figure::profiles(profiles)?.to_svg())
}

fn charts(profiles: &Profiles) -> [Chart; 2] {
    let z = profiles.grid(SAMPLES);
    let densities: Vec<_> = z.iter().map(|&z| profiles.densities(z)).collect();
    let potentials = z
        .iter()
        .map(|&z| profiles.chemical_potentials(z).unwrap_or_else(|| profiles.potentials(z)));
    let potentials: Vec<_> = potentials.collect();
    let axis = |label, unit| Axis::linear("").label(label).unit(unit);
    let (n, k) = (Label::letter('n', ""), Label::letter('k', ""));
    let potential_axis = match profiles.chemical_potentials(0.0) {
        Some(_) => axis(Label::letter('μ', ""), "GeV"),
        None => axis(n.clone().then("/").then(k), "GeV³"),
    };
    let symbols = Label::all_species(profiles.model());
    let groups = groups(&densities, &potentials);

    let chart = |table: &[Vec<f64>], axis: Axis, title: &str, divisors: &[i32]| {
        let curve = |label: Label, species: usize, divisor: f64| {
            let points = z.iter().zip(table).map(|(&z, row)| (z, row[species] / divisor));
            Curve::new("", points).label(label)
        };
        let divisor = |rank: usize| 10f64.powi(divisors.get(rank).copied().unwrap_or(0));
        let named = groups.iter().take(NAMED).enumerate().map(|(rank, group)| {
            let named = group.iter().take(3).map(|&species| symbols[species].clone());
            let named = named.chain((group.len() > 3).then(|| "…".into()));
            let label = named.reduce(|all, next| all.then(", ").then(next)).unwrap_or_default();
            // Neighbours in size often coincide, and differ in their dashes so that both show.
            let line =
                [Line::Solid, Line::Dashed, Line::Dotted][if rank < 6 { rank % 2 } else { 2 }];
            let label = match divisors.get(rank) {
                None | Some(0) => label,
                Some(&decades) => label.then(&*format!(" ÷ {}", power_of_ten(decades))),
            };
            curve(label, group[0], divisor(rank)).color(rank % 6).line(line)
        });
        let drawn = groups
            .iter()
            .take(NAMED)
            .enumerate()
            .map(|(rank, group)| peak(table, group[0]) / divisor(rank));
        let largest = drawn.fold(0.0, f64::max);
        let others =
            groups.iter().skip(NAMED).filter(|group| peak(table, group[0]) <= 3.0 * largest);
        let others = others.enumerate().map(|(index, group)| {
            curve(if index == 0 { "others" } else { "" }.into(), group[0], 1.0).faint()
        });
        named
            .chain(others)
            .fold(Chart::new(Axis::wall(profiles.wall_width()), axis).title(title), Chart::curve)
    };
    let n_left = Curve::new("n_{left}", z.iter().map(|&z| (z, profiles.n_left(z)))).color(6);
    let left = chart(&densities, axis(n, "GeV³"), "Densities", &[]).curve(n_left);
    let divisors =
        divisors(groups.iter().take(NAMED).map(|group| peak(&potentials, group[0])).collect());
    [left, chart(&potentials, potential_axis, "Chemical potentials", &divisors)]
}

/// The power of ten by which each curve is divided. A very rare species with a source can have a μ
/// that would flatten every other curve.
fn divisors(peaks: Vec<f64>) -> Vec<i32> {
    let mut sorted = peaks.clone();
    sorted.sort_by(|a, b| b.total_cmp(a));
    let usual = sorted.get(1).copied().filter(|&second| second > 0.0 && peaks.len() > 2);
    let decades = |peak: f64| {
        usual
            .map(|usual| peak / usual)
            .filter(|&excess| excess > FLATTENING)
            .map_or(0, |excess| excess.log10().round() as i32)
    };
    peaks.into_iter().map(decades).collect()
}

/// The sets of species with equal profiles, largest density first, but with the largest chemical
/// potential among those that are named.
fn groups(densities: &[Vec<f64>], potentials: &[Vec<f64>]) -> Vec<Vec<usize>> {
    let mut order: Vec<_> = (0..densities[0].len()).map(|i| (i, peak(densities, i))).collect();
    order.sort_by(|a, b| b.1.total_cmp(&a.1));
    let by_potential = |&a: &usize, &b: &usize| {
        peak(potentials, order[a].0).total_cmp(&peak(potentials, order[b].0))
    };
    let strongest = (0..order.len()).rev().max_by(by_potential).map(|rank| order[rank].0);
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (species, _) in order {
        let equals = |other: usize| {
            [densities, potentials].into_iter().all(|table| {
                let allowed = 1e-6 * peak(table, other);
                table.iter().all(|row| (row[species] - row[other]).abs() <= allowed)
            })
        };
        match groups.iter().position(|group| equals(group[0])) {
            Some(index) => groups[index].push(species),
            None if Some(species) == strongest => {
                groups.insert(groups.len().min(NAMED - 1), vec![species])
            }
            None if groups.len() < DRAWN => groups.push(vec![species]),
            None => {}
        }
    }
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups
}

fn peak(table: &[Vec<f64>], species: usize) -> f64 {
    table.iter().map(|row| row[species].abs()).fold(0.0, f64::max)
}
