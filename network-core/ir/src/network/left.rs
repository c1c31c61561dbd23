//! What the weak sphaleron acts on.

use super::definition::{LeftTerm, Network, Weighting};
use super::expr::{Binary, Expr, Node};
use super::show::sum_text;
use crate::digits::number_text;

impl LeftTerm {
    /// The coefficient and the factor together.
    pub fn whole_factor(&self) -> Expr {
        self.factor.clone().unwrap_or_else(|| Expr::signed_number(self.coefficient))
    }
}

impl Network {
    /// The weight of each species' density in n_left.
    pub fn left_weights(&self) -> Vec<(usize, Expr)> {
        let weigh = |term: &LeftTerm| {
            let (k, stated) = (Expr::new(Node::K(term.species)), term.whole_factor());
            let massless = &self.species[term.species].massless_k;
            let per_potential = match self.sphaleron.weighting {
                Weighting::Reaction { .. } => stated,
                Weighting::Potentials if *massless != k && stated.is_number(1.0) => {
                    massless.clone()
                }
                Weighting::Potentials if *massless != k => {
                    Expr::binary(Binary::Mul, stated, massless.clone())
                }
                _ => return stated,
            };
            Expr::binary(Binary::Div, per_potential, k)
        };
        self.sphaleron.left.iter().map(|term| (term.species, weigh(term))).collect()
    }

    /// Whether the weights are plain numbers, the same at every point.
    pub fn has_fixed_left(&self) -> bool {
        let sphaleron = &self.sphaleron;
        sphaleron.weighting == Weighting::Densities
            && sphaleron.left.iter().all(|term| term.factor.is_none())
    }

    /// n_left as a sum of densities, as in `q + 2 l` or `(6 / k(q)) q`.
    pub fn show_left(&self) -> String {
        if self.has_fixed_left() {
            return self.show_stated_left();
        }
        let weights = self.left_weights().into_iter();
        sum_text(
            weights
                .map(|(i, weight)| (&*self.species[i].name, format!("({})", self.show(&weight)))),
        )
    }

    /// The sum as `sphaleron!` states it.
    pub(super) fn show_stated_left(&self) -> String {
        sum_text(self.sphaleron.left.iter().map(|term| {
            let factor = term.factor.as_ref().map(|factor| format!("({})", self.show(factor)));
            (
                &*self.species[term.species].name,
                factor.unwrap_or_else(|| number_text(term.coefficient)),
            )
        }))
    }
}
