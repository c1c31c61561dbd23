//! All species on one element, reduced to a relation between the states at its two edges.

use super::equations::Equations;
use super::rule::{RULES, Rule, add, dot, times};
use super::stencil::Stencil;
use baryo_math::dense::{Condensation, Matrix};
use multiversion::multiversion;
use std::array::from_fn;

/// An element by one rule.
#[derive(Clone, Default)]
pub struct Relation {
    /// Rows over the near state, the far state and the number 1. All but the last are equations,
    /// as many as the state is long. The last is what the element adds to the Y_B integral.
    pub rows: Matrix,
    /// The share of the baryons that cross the element.
    pub survival: f64,
}

#[derive(Clone, Default)]
pub struct Element {
    /// The lower and the higher z.
    pub ends: [f64; 2],
    pub fine: Relation,
    pub coarse: Relation,
    /// The integral of the sizes of all sources.
    pub load: f64,
    /// A species whose flux is driven here and not damped.
    pub undamped: Option<usize>,
    /// At each end, the inverse width of the thinnest layer that a jump there would make.
    pub sharpness: [f64; 2],
    /// Each shape in the transport equations, at each end.
    pub shapes: Vec<[f64; 2]>,
}

/// Working memory, which holds the fine rule's elimination of the last element.
#[derive(Default)]
pub struct ElementBuilder {
    pub stencils: Vec<Stencil>,
    /// Its inner unknowns are each potential at the inner nodes.
    pub system: Condensation,
    species: Condensation,
    /// As [`Stencil::set`] takes it.
    pub shortest: f64,
}

impl ElementBuilder {
    /// The `equations` must be at the element's nodes.
    pub fn build(&mut self, equations: &Equations, washout: f64, element: &mut Element) {
        build(self, equations, washout, element);
    }

    #[inline(always)]
    fn relate<const K: usize>(
        &mut self,
        rule: &Rule<K>,
        equations: &Equations,
        length: f64,
        washout: f64,
        relation: &mut Relation,
    ) {
        let (count, size, columns) = (equations.media.len(), equations.size(), &equations.columns);
        let (own, inner) = (K + columns.moments - 2, count * (K - 2));
        self.stencils.resize_with(count, Stencil::default);
        self.system.reset(count * own + 1, inner, 2 * size + 1);

        for (species, stencil) in self.stencils.iter_mut().enumerate() {
            stencil.set(
                rule,
                length,
                &equations.media[species],
                columns,
                self.shortest,
                &mut self.species,
            );
            let at_nodes =
                |row: usize, part: usize| &stencil.rows.row(row).as_chunks::<K>().0[part];
            let rows = || (0..own).map(|row| (row, species * own + row));
            for &(unknown, share) in &equations.unknowns.species[species] {
                for (row, target) in rows() {
                    enter(
                        self.system.row_mut(target),
                        size,
                        unknown,
                        at_nodes(row, 0).map(|entry| share * entry),
                    );
                }
            }
            let diagonals: [f64; K] = from_fn(|node| at_nodes(node, 1)[node]);
            for (place, values) in equations.collisions.of(species) {
                let values = rule.pick(values);
                if stencil.is_local {
                    for (node, target) in rows() {
                        let (inner, outer) = self.system.row_mut(target);
                        let entry = match node {
                            0 => &mut outer[place.unknown],
                            _ if node == K - 1 => &mut outer[size + place.unknown],
                            _ => &mut inner[place.unknown * (K - 2) + node - 1],
                        };
                        *entry += diagonals[node] * values[node];
                    }
                    continue;
                }
                for (row, target) in rows() {
                    enter(
                        self.system.row_mut(target),
                        size,
                        place.unknown,
                        times(at_nodes(row, 1 + place.channel), &values),
                    );
                }
            }
            let source = equations.sources.get(species).map(|source| rule.pick(source));
            let (first, others) = (equations.place(species, 1), columns.moments - 1);
            for (row, target) in rows() {
                let edges = &stencil.rows.row(row)[K * (1 + columns.inputs())..][..=2 * others];
                let outer = self.system.row_mut(target).1;
                for variable in 0..others {
                    outer[first + variable] = edges[variable];
                    outer[size + first + variable] = edges[others + variable];
                }
                let made =
                    source.map_or(0.0, |source| dot(at_nodes(row, columns.inputs()), &source));
                outer[2 * size] = edges[2 * others] - made;
            }
        }

        let rates = rule.pick(&equations.sphaleron);
        let depth = |weights: &[f64; K]| washout * length * dot(weights, &rates);
        let whole = depth(&rule.weights);
        relation.survival = (-whole).exp();
        if whole != 0.0 || rates != [0.0; K] {
            let survival =
                rule.integral.each_ref().map(|passed| (depth(passed) - whole).min(0.0).exp());
            let yields: [f64; K] = from_fn(|i| length * rule.weights[i] * rates[i] * survival[i]);
            for (species, weights) in &equations.left {
                let weights = times(&yields, &rule.pick(weights));
                for (unknown, share) in equations.unknowns.free_terms(*species) {
                    enter(
                        self.system.row_mut(count * own),
                        size,
                        unknown,
                        weights.map(|weight| share * weight),
                    );
                }
            }
        }

        self.system.eliminate(1);
        relation.rows.reshape(size + 1, 2 * size + 1);
        for row in 0..=size {
            let target = relation.rows.row_mut(row);
            target.copy_from_slice(&self.system.remaining(row)[..target.len()]);
        }
    }
}

/// Adds the coefficients of an unknown at the nodes to a row. `size` is the length of the state.
#[inline(always)]
fn enter<const K: usize>(
    (inner, outer): (&mut [f64], &mut [f64]),
    size: usize,
    unknown: usize,
    values: [f64; K],
) {
    let inside = &mut inner[unknown * (K - 2)..][..K - 2];
    inside.iter_mut().zip(&values[1..]).for_each(|(sum, value)| *sum += value);
    outer[unknown] += values[0];
    outer[size + unknown] += values[K - 1];
}

#[multiversion(targets("x86_64+avx2"))]
fn build(builder: &mut ElementBuilder, equations: &Equations, washout: f64, element: &mut Element) {
    let (rules, length) = (&*RULES, element.ends[1] - element.ends[0]);
    builder.relate(&rules.coarse, equations, length, washout, &mut element.coarse);
    builder.relate(&rules.fine, equations, length, washout, &mut element.fine);
    element.undamped =
        equations.media.iter().position(|medium| medium.damping.iter().any(|&rate| rate < 0.0));
    let mut sizes = Default::default();
    equations.media.iter().for_each(|medium| add(&mut sizes, 1.0, &medium.force_size));
    equations.sources.iter().for_each(|source| add(&mut sizes, 1.0, &source.map(f64::abs)));
    element.load = length * rules.fine.mean(&rules.fine.pick(&sizes));
}
