//! What a model says about itself: warnings, assertions, drafts of equations and SLHA rules.
//!
//! An inherited one goes away when something that it mentions is removed.

use super::expression::Dialect;
use super::resolver::{Resolver, all};
use super::species::Charges;
use crate::ast::{Form, Kind, Statement, Subject, Tree};
use crate::linear;
use crate::session::{Fault, Place};
use baryo_ir::network::Combination;
use baryo_ir::network::{Assertion, Caution, Claim, Draft, SlhaRule};
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedMul, Zero};
use std::collections::{BTreeSet, HashSet};

impl<'a> Resolver<'a> {
    pub(super) fn each<T>(
        &mut self,
        kinds: &[Kind],
        mut resolve: impl FnMut(&mut Self, &'a Statement) -> Option<T>,
    ) -> Vec<T> {
        let all = self.model.statements.iter().enumerate();
        let resolved = all.filter(|entry| kinds.contains(&entry.1.kind)).map(|(position, s)| {
            let resolved = self.leniently(s.layer, |this| resolve(this, s));
            self.obsolete.extend(resolved.is_none().then_some(position));
            resolved
        });
        resolved.flatten().collect()
    }

    pub(super) fn cautions(&mut self) -> Vec<Caution> {
        self.each(&[Kind::Warn], |this, statement| {
            let sides =
                statement.values.iter().map(|side| this.uniform(side, "the condition of `warn!`"));
            let sides = all(sides);
            let Form::Text(message) = &statement.subject_trees()[0].form else {
                return this
                    .session
                    .fail(Fault::new(statement.place, "expected the message, in quotes"));
            };
            let [smaller, larger] = sides?.try_into().ok()?;
            Some(Caution { smaller, larger, message: message.to_string() })
        })
    }

    pub(super) fn drafts(&mut self) -> Vec<Draft> {
        // A fault in a shorthand shows even if nothing uses it.
        self.each(&[Kind::Shorthand], |this, statement| {
            let index = this.subject(statement, Kind::Shorthand)?;
            this.shorthand(index, |this, definition| this.expression_in(Dialect::Draft, definition))
        });
        self.each(&[Kind::Equation], |this, statement| {
            let species = this.subject(statement, Kind::Species);
            let terms = this.expression_in(Dialect::Draft, &statement.values[0]);
            Some(Draft { species: species?, terms: terms? })
        })
    }

    pub(super) fn slha_rules(&mut self) -> Vec<SlhaRule> {
        self.each(&[Kind::Slha], |this, statement| {
            let param = this.subject(statement, Kind::Param);
            let alternatives =
                statement.values.iter().map(|tree| this.expression_in(Dialect::Slha, tree));
            Some(SlhaRule { alternatives: all(alternatives)?, param: param? })
        })
    }

    pub(super) fn assertions(&mut self, charges: &Charges) -> Vec<(Assertion, Place)> {
        self.each(&[Kind::Conserved, Kind::Equilibrium], |this, statement| {
            this.check_options(statement, &["without"]);
            let claim = match &statement.subject {
                Subject::One(sum) => this.sum_of_charges(sum, charges).map(Claim::Conserved),
                Subject::Densities(sum) => this.exact_sum(sum, Kind::Species).map(Claim::Conserved),
                _ => this.integer_legs(statement).map(Claim::Equilibrium),
            };
            let without = this.without(statement);
            Some((Assertion { claim: claim?, without: without? }, statement.place))
        })
    }

    fn subject(&mut self, statement: &Statement, kind: Kind) -> Option<usize> {
        let name = self.session.take(statement.subject_trees()[0].name(kind.noun()))?;
        self.lookup(kind, &name)
    }

    fn exact_sum(&mut self, sum: &Tree, kind: Kind) -> Option<Combination<Rational64>> {
        let terms = self.session.take(linear::sum(sum))?;
        all(terms.iter().map(|term| {
            let coefficient = self.session.take(term.coefficient.fraction(term.place));
            Some((self.lookup(kind, &term.name)?, coefficient?))
        }))
    }

    /// A sum such as `B - L`, as a sum of densities.
    fn sum_of_charges(&mut self, sum: &Tree, charges: &Charges) -> Option<Combination<Rational64>> {
        let is_species = |tree: &&Tree| {
            let has = |kind| tree.label().is_some_and(|name| self.names.has(kind, name));
            has(Kind::Species) && !has(Kind::Charge)
        };
        if let Some(species) = sum.addends().into_iter().find(is_species) {
            let fault =
                Fault::new(species.place, format!("`{species}` is a species, not a charge"));
            return self
                .session
                .fail(fault.help("for a sum of densities write `species:` in front"));
        }
        let terms = self.exact_sum(sum, Kind::Charge)?;
        let mut densities = Vec::new();
        for (species, values) in charges.values.iter().enumerate() {
            let total = terms.iter().try_fold(Rational64::ZERO, |total, (charge, factor)| {
                total.checked_add(&factor.checked_mul(&values[*charge])?)
            });
            let total =
                total.filter(linear::is_modest).ok_or_else(|| linear::not_a_fraction(sum.place));
            densities.extend(
                Some((species, self.session.take(total)?)).filter(|entry| !entry.1.is_zero()),
            );
        }
        Some(densities)
    }

    fn without(&mut self, statement: &Statement) -> Option<Vec<usize>> {
        let mut reactions = BTreeSet::new();
        let mut seen = HashSet::new();
        for tree in statement.option("without").map(Tree::addends).unwrap_or_default() {
            let name = self.label(tree, "group or a reaction")?;
            if !self.all_named(Kind::Reaction) || !seen.insert(name.text.clone()) {
                continue;
            }
            // A string that is a reaction's name means that alone, even beside a group of the name.
            let reaction = self.names.index(Kind::Reaction, &name.text);
            let exact = reaction.is_some() && matches!(tree.form, Form::Text(_));
            let group = self.names.index(Kind::Group, &name.text).filter(|_| !exact);
            reactions.extend(reaction);
            reactions.extend(group.iter().flat_map(|&group| &self.names.groups[group]));
            let gone = |kind| self.outlives(kind, &name.text, statement.layer);
            if reaction.or(group).is_none() && !gone(Kind::Group) && !gone(Kind::Reaction) {
                let fault = Fault::new(
                    name.place,
                    format!("no group or reaction is called `{}`", name.text),
                );
                let known = self.names.list(Kind::Group).chain(self.names.list(Kind::Reaction));
                let fault = fault.help("label reactions with `group = …` or `name = …`");
                return self.session.fail(fault.suggest(&name.text, known));
            }
        }
        Some(reactions.into_iter().collect())
    }
}
