//! `ahead(s)`: the value of a profile far ahead of the wall, which follows the profile when that
//! is defined anew. And `assert_constant!`, for what must not become a profile.

use super::order::check_cycle;
use super::resolver::{Resolver, all};
use crate::ast::{Form, Kind, Statement, Tree};
use crate::builtin::Builtin;
use crate::limits;
use crate::session::{Fault, Place};
use baryo_ir::network::complex::{Complex, part_names};
use baryo_ir::network::order::Named;
use baryo_ir::network::{Binary, Expr, Network, Node};

/// How many wall widths count as far ahead of the wall.
pub const WIDTHS_AHEAD: u32 = 100;

impl<'a> Resolver<'a> {
    /// The `s` of a definition `ahead(s)`.
    pub(super) fn followed_profile(&self, tree: &'a Tree) -> Option<&'a Tree> {
        let Form::Call(function, arguments) = &tree.form else { return None };
        let [profile @ Tree { form: Form::Name(_), .. }] = &arguments[..] else { return None };
        matches!(self.names.builtin(&function.text), Some(Builtin::Ahead)).then_some(profile)
    }

    /// The parameter is 0 until the whole network is known, and [`Self::follow_profiles`] runs.
    pub(super) fn define_ahead(
        &mut self,
        index: usize,
        statement: &Statement,
        profile: &Tree,
    ) -> Option<()> {
        let (sources, zero) = (self.parts_of(profile)?, Expr::number(0.0));
        let value = match sources.len() {
            1 => zero,
            _ => Expr::new(Node::Complex(Complex::New, vec![zero; 2])),
        };
        self.define(index, statement, &value)?;
        for (own, source) in [index, self.params.len() - 1].into_iter().zip(sources) {
            self.params[own].as_mut()?.ahead_of = Some(source);
        }
        Some(())
    }

    /// The parameter of this name, or the two that are its real and imaginary parts.
    fn parts_of(&mut self, tree: &Tree) -> Option<Vec<usize>> {
        let name = self.session.take(tree.name("parameter"))?;
        match self.complex_param(&name.text) {
            Some(_) => all(part_names(&name.text).iter().map(|x| self.names.index(Kind::Param, x))),
            None => Some(vec![self.lookup(Kind::Param, &name)?]),
        }
    }

    /// The parameters that `assert_constant!` names.
    pub(super) fn constant_params(&mut self) -> Vec<usize> {
        let lists = self.each(&[Kind::Constant], |this, statement| {
            let named = statement.values.iter().filter_map(|tree| {
                let parts = this.parts_of(tree)?;
                if parts.iter().any(|&index| this.is_profile_param(index)) {
                    this.session.error(this.varies(tree, &format!("`{tree}`")));
                }
                Some(parts)
            });
            Some(Vec::from_iter(named.flatten()))
        });
        let mut indices = lists.concat();
        indices.sort_unstable();
        indices.dedup();
        indices
    }

    /// Gives each `ahead(s)` the value that follows from the definition of `s`.
    pub(super) fn follow_profiles(&mut self, network: &mut Network, place: Place) -> Option<()> {
        for index in 0..network.params.len() {
            let Some(profile) = network.params[index].ahead_of else { continue };
            let value = Expr::new(Node::Param(profile));
            network.params[index].value = self.far_ahead(network, &value, 0, place)?;
            self.session.take(check_cycle(network, index, place))?;
        }
        Some(())
    }

    fn far_ahead(
        &mut self,
        network: &Network,
        expr: &Expr,
        level: usize,
        place: Place,
    ) -> Option<Expr> {
        self.spend(1, place)?;
        if level > limits::DEPTH {
            let what = "operations in a row under `ahead`";
            return self.session.fail(Fault::past_limit(place, what, limits::DEPTH));
        }
        let mut inner = |expr| self.far_ahead(network, expr, level + 1, place);
        let value = match (expr.node(), Named::of(expr.node())) {
            (Node::Z, _) => {
                let widths = Expr::signed_number(-f64::from(WIDTHS_AHEAD));
                Expr::binary(Binary::Mul, widths, network.wall.width.clone())
            }
            (Node::Table(table), _) => Expr::signed_number(table.ends()[0]),
            (Node::Slope { .. }, _) => Expr::number(0.0),
            (_, Some(named)) if network.is_profile(expr) => inner(named.definition(network)?)?,
            _ => expr.with_children(all(expr.children().map(inner))?),
        };
        self.bounded(value, place)
    }
}
