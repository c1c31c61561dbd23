//! The network ahead of the wall as a circuit, in which each reaction conducts with its rate.
//!
//! Take the fastest independent reactions as a basis B, and write the others as B C. Then
//! L = B √Γ_B (1 + G Gᵀ) √Γ_B Bᵀ with G = C √(Γ_other/Γ_B). A reaction is a sum of faster ones only,
//! so |G| ≤ |C|, and the matrix to invert is well conditioned however far apart the rates are.

use super::basis::{Basis, Legs, Recipe};
use crate::error::Error;
use baryo_math::exact::quotient;
use baryo_solve::SolveError;
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

pub struct Circuit<'a> {
    basis: &'a Basis<'a>,
    rates: &'a [f64],
    /// The place of each member of the basis.
    places: Vec<usize>,
    /// Each other reaction, with its column of G.
    others: Vec<(usize, Vec<(usize, f64)>)>,
    factor: Cholesky<f64, Dyn>,
}

/// How the network carries one relation.
#[derive(Default)]
pub struct Flow {
    /// 1/(νᵀL⁺ν), in GeV: 0 if no chain exists, and infinite if infinite rates make one.
    pub rate: f64,
    /// Each reaction's share of the resistance, largest first: d ln(rate)/d ln Γ.
    pub shares: Vec<(usize, f64)>,
}

/// Shares below this are left out.
const NEGLIGIBLE: f64 = 1e-9;

impl<'a> Circuit<'a> {
    /// `basis` must have taken the reactions in falling order of `rates`.
    pub fn new(basis: &'a Basis<'a>, rates: &'a [f64]) -> Result<Self, Error> {
        let (mut places, size) = (vec![0; rates.len()], basis.members.len());
        basis.members.iter().enumerate().for_each(|(place, &member)| places[member] = place);
        let finite = basis.dependents().filter(|other| rates[other.0].is_finite());
        let others: Vec<_> = finite
            .map(|(other, recipe)| (other, scaled(&recipe, rates[other], rates, &places)))
            .collect();
        let mut matrix = DMatrix::identity(size, size);
        for (_, column) in &others {
            for &(j, b) in column {
                column.iter().for_each(|&(i, a)| matrix[(i, j)] += a * b);
            }
        }
        let factor = matrix
            .cholesky()
            .ok_or_else(|| Error::of_solver(&SolveError::OutOfRange, basis.layout))?;
        Ok(Self { basis, rates, places, others, factor })
    }

    pub fn flow(&self, relation: &Legs) -> Flow {
        let Some(recipe) = self.basis.express(relation) else { return Flow::default() };
        let slowest = recipe.terms().map(|term| self.rates[term.0]).fold(f64::INFINITY, f64::min);
        if slowest.is_infinite() {
            return Flow { rate: slowest, shares: Vec::new() };
        }
        let mut currents = DVector::zeros(self.basis.members.len());
        let entries = scaled(&recipe, slowest, self.rates, &self.places);
        let largest = entries.iter().map(|entry| entry.1.abs()).fold(0.0, f64::max);
        entries.iter().for_each(|&(place, value)| currents[place] = value / largest);
        self.factor.solve_mut(&mut currents);

        let others = self.others.iter().map(|(other, column)| {
            (*other, column.iter().map(|&(place, g)| g * currents[place]).sum::<f64>())
        });
        let all = self.basis.members.iter().copied().zip(currents.iter().copied()).chain(others);
        let mut shares: Vec<_> =
            all.map(|(reaction, current)| (reaction, current.powi(2))).collect();
        let total: f64 = shares.iter().map(|share| share.1).sum();
        shares.iter_mut().for_each(|share| share.1 /= total);
        shares.retain(|share| share.1 > NEGLIGIBLE);
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        Flow { rate: slowest / total / largest / largest, shares }
    }
}

/// A recipe's coefficients times √(rate/Γ), by place in the basis.
fn scaled(recipe: &Recipe, rate: f64, rates: &[f64], places: &[usize]) -> Vec<(usize, f64)> {
    let terms = recipe.terms().map(|(member, x)| {
        (places[member], quotient(x.numer(), x.denom()) * (rate.sqrt() / rates[member].sqrt()))
    });
    terms.collect()
}
