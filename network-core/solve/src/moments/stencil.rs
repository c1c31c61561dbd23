//! One species on one element, reduced to equations in its u and its inputs at the nodes.
//!
//! The scheme is the partitioned Lobatto method: IIIB for the flux J, and IIIA for all else. For two
//! moments that is the Galerkin method for u with Lobatto quadrature, so it stays sound however
//! stiff a reaction is. J at the far edge is J at the near one plus the quadrature of J′, so what
//! the equations conserve, the scheme does too.

use super::media::{Columns, FLUX, Medium, POTENTIAL};
use super::rule::{Rule, add, dot, times};
use baryo_math::dense::{Condensation, Matrix};
use std::array::from_fn;

/// The short way divides by the damping of the flux, and is taken if that is above this share of
/// Γ_tot. A mass that falls steeply can cancel Γ_tot.
const LEAST_DAMPING: f64 = 0.01;

/// K + n − 2 equations `row · x = 0`. Here x lists u at the K nodes, each input likewise, the
/// variables other than u at the near edge, those at the far edge, and the number 1.
#[derive(Clone, Default)]
pub struct Stencil {
    pub rows: Matrix,
    /// Whether row i has the inputs at node i alone.
    pub is_local: bool,
}

impl Stencil {
    /// The short way for two moments sums terms of the size D/h, which rounding must not let compete
    /// with v. So it is taken only if the element is longer than `shortest` times D.
    #[inline(always)]
    pub fn set<const K: usize>(
        &mut self,
        rule: &Rule<K>,
        length: f64,
        medium: &Medium,
        columns: &Columns,
        shortest: f64,
        work: &mut Condensation,
    ) {
        let width = K * (1 + columns.inputs()) + 2 * (columns.moments - 1) + 1;
        self.rows.reset(K + columns.moments - 2, width);
        self.is_local = columns.moments == 2
            && length > shortest * medium.diffusion[0]
            && medium.slope(POTENTIAL, 2).iter().all(|&slope| slope == 0.0)
            && medium
                .damping
                .iter()
                .zip(&medium.total_rate)
                .all(|(own, total)| *own > LEAST_DAMPING * total);
        if self.is_local {
            self.drift_diffusion(rule, length, medium, columns);
        } else {
            self.general(rule, length, medium, columns, work);
        }
    }

    /// Two moments with R = v have u′ = α u + β J + s, without collisions. That gives J at the nodes,
    /// up to a multiple of the highest Legendre polynomial in u′, which IIIA leaves free and IIIB fixes
    /// by keeping that polynomial out of J. The rows are the weak form of J′.
    #[inline(always)]
    fn drift_diffusion<const K: usize>(
        &mut self,
        rule: &Rule<K>,
        length: f64,
        medium: &Medium,
        columns: &Columns,
    ) {
        let slope = |variable, column| rule.pick(medium.slope(variable, column));
        let (drift, force) = (slope(POTENTIAL, POTENTIAL), slope(POTENTIAL, columns.force()));
        let (mobility, top) = (slope(POTENTIAL, FLUX).map(f64::recip), &rule.legendre[K - 1]);
        let per_length = length.recip();

        // J at each node, times the node's weight: as a row over u, and a constant.
        let weighted = times(&rule.weights, &mobility);
        let mut fluxes: [[f64; K]; K] = from_fn(|i| {
            let mut row = rule.derivative[i].map(|entry| entry * (weighted[i] * per_length));
            row[i] -= weighted[i] * drift[i];
            row
        });
        let mut driven: [f64; K] = from_fn(|i| -weighted[i] * force[i]);
        let mut excess = [0.0; K];
        (0..K).for_each(|i| add(&mut excess, top[i], &fluxes[i]));
        let free = times(&weighted, top);
        let (norm, driven_excess) = (dot(&free, top).recip(), dot(&driven, top));
        (0..K).for_each(|i| add(&mut fluxes[i], -free[i] * norm, &excess));
        add(&mut driven, -driven_excess * norm, &free);

        let edges = K * (1 + columns.inputs());
        for i in 0..K {
            let (mut over_u, mut constant) = ([0.0; K], 0.0);
            for k in 0..K {
                add(&mut over_u, -rule.derivative[k][i], &fluxes[k]);
                constant -= rule.derivative[k][i] * driven[k];
            }
            let row = self.rows.row_mut(i);
            row[..K].copy_from_slice(&over_u);
            row[edges + 2] = constant;
        }
        for column in 2..=columns.force() {
            for (i, own) in slope(FLUX, column).into_iter().enumerate() {
                let place =
                    if column == columns.force() { edges + 2 } else { K * (column - 1) + i };
                self.rows[(i, place)] -= length * rule.weights[i] * own;
            }
        }
        (self.rows[(0, edges)], self.rows[(K - 1, edges + 1)]) = (-1.0, 1.0);
    }

    /// Writes down the Runge–Kutta equations, and eliminates J and the j_l inside the element.
    fn general<const K: usize>(
        &mut self,
        rule: &Rule<K>,
        length: f64,
        medium: &Medium,
        columns: &Columns,
        work: &mut Condensation,
    ) {
        let (moments, force) = (columns.moments, columns.force());
        let (inner, edges) = (K + (moments - 2) * (K - 2), K * (1 + columns.inputs()));
        let edge = |variable: usize, is_far: bool| {
            edges + usize::from(is_far) * (moments - 1) + variable - 1
        };
        // Whether a column's value at a node is an outer unknown, and its place.
        let place = |column: usize, node: usize| match column {
            POTENTIAL => (true, node),
            FLUX => (false, node),
            _ if column == force => (true, edges + 2 * (moments - 1)),
            _ if column >= moments => (true, K * (1 + column - moments) + node),
            _ if node == 0 || node == K - 1 => (true, edge(column, node > 0)),
            _ => (false, K + (column - 2) * (K - 2) + node - 1),
        };
        work.reset(inner + self.rows.rows(), inner, self.rows.columns());
        let mut next = 0;
        // The equation scale · (to − from − h Σ weights · slope) = 0.
        let mut step =
            |variable, scale: f64, [from, to]: [(bool, usize); 2], weights: &[f64; K]| {
                let (inner, outer) = work.row_mut(next);
                let parts = [inner, outer];
                parts[usize::from(to.0)][to.1] += scale;
                parts[usize::from(from.0)][from.1] -= scale;
                for column in 0..=force {
                    let slopes = rule.pick(medium.slope(variable, column));
                    if slopes != [0.0; K] {
                        for node in 0..K {
                            let (is_outer, index) = place(column, node);
                            parts[usize::from(is_outer)][index] -=
                                scale * length * weights[node] * slopes[node];
                        }
                    }
                }
                next += 1;
            };
        let near_flux = (true, edge(FLUX, false));
        for i in 0..K {
            let weights =
                from_fn(|j| rule.weights[j] * (1.0 - rule.integral[j][i] / rule.weights[i]));
            step(FLUX, 1.0, [near_flux, place(FLUX, i)], &weights);
        }
        step(FLUX, 1.0, [near_flux, (true, edge(FLUX, true))], &rule.weights);
        // Pivoting compares rows, so those of u are given the units of a flux.
        let inertia = medium.inertia.iter().copied().fold(f64::INFINITY, f64::min);
        for variable in (2..moments).chain([POTENTIAL]) {
            let scale = if variable == POTENTIAL { inertia } else { 1.0 };
            for i in 1..K {
                step(variable, scale, [place(variable, 0), place(variable, i)], &rule.integral[i]);
            }
        }
        work.eliminate(0);
        for row in 0..self.rows.rows() {
            let target = self.rows.row_mut(row);
            target.copy_from_slice(&work.remaining(row)[..target.len()]);
        }
    }
}
