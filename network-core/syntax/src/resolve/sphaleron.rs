//! `sphaleron!`: n_left and the constants of the Y_B integral, or the sphaleron as a reaction.

use super::resolver::{Resolver, all};
use super::species::Charges;
use crate::ast::{Form, Kind, Name, Op, Statement, Subject, Tree};
use crate::linear;
use crate::session::{Fault, listed};
use baryo_ir::network::{Binary, Expr, LeftTerm, Node, Reaction, Sphaleron, Unary, Weighting};
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedMul, ToPrimitive, Zero};

/// The name of the sphaleron's reaction, unless it states one.
const REACTION_NAME: &str = "weak_sphaleron";

impl<'a> Resolver<'a> {
    /// `reactions` gains the sphaleron's own, if it is to be part of the network.
    pub(super) fn sphaleron(
        &mut self,
        statement: &'a Statement,
        charges: &Charges,
        reactions: Option<&mut Vec<Reaction>>,
    ) -> Option<Sphaleron> {
        if self.keyword(statement, "as", &["reaction"])?.is_some() {
            return self.sphaleron_as_reaction(statement, charges, reactions);
        }
        let known = self.check_options(statement, &["washout", "entropy", "prefactor", "of", "as"]);
        let left = self.left(statement);
        let weighting = self.keyword(statement, "of", &["densities", "potentials"]);
        let rate = self.expression(&statement.values[0]);
        let washout = self.required(statement, "washout", known);
        let entropy = self.required(statement, "entropy", known);
        let prefactor = self.optional(statement, "prefactor")?.unwrap_or_else(|| Expr::number(3.0));
        Some(Sphaleron {
            left: left?,
            weighting: if weighting? == Some("potentials") {
                Weighting::Potentials
            } else {
                Weighting::Densities
            },
            rate: rate?,
            washout: washout?,
            entropy: entropy?,
            prefactor,
        })
    }

    /// Baryons appear at the rate −ΔB Γ ν · u. With n_left = 2 ν · u, which is the usual one for
    /// doublets, that is the Y_B integral with the prefactor ΔB/2 and no washout.
    fn sphaleron_as_reaction(
        &mut self,
        statement: &'a Statement,
        charges: &Charges,
        reactions: Option<&mut Vec<Reaction>>,
    ) -> Option<Sphaleron> {
        let is_implied = |key: &&Name| matches!(&*key.text, "washout" | "prefactor" | "of");
        if let Some(key) = statement.options.iter().map(|option| &option.0).find(is_implied) {
            let fault = Fault::new(
                key.place,
                format!("as a reaction, the sphaleron takes no `{}`", key.text),
            );
            return self
                .session
                .fail(fault.help("the reaction's legs and rate decide it; remove this option"));
        }
        let known = self.check_options(statement, &["as", "entropy", "breaks", "baryons", "name"]);
        let entropy = self.required(statement, "entropy", known);
        let rate = self.uniform(&statement.values[0], "as a reaction, the sphaleron's rate");
        let nothing = Tree { form: Form::Number(0.0), place: statement.place };
        let subject = Subject::Sides(Box::new([statement.subject_trees()[0].clone(), nothing]));
        let written = Statement { kind: Kind::Reaction, subject, ..statement.clone() };
        let breaks = self.breaks(statement).filter(|_| known);
        let legs = self.signed_legs(&written, breaks.as_deref(), charges)?;
        let (baryons, change) = self.baryons(statement, &legs, charges)?;
        let name = self.sphaleron_name(statement)?;

        let ahead = Expr::unary(Unary::Step, Expr::unary(Unary::Neg, Expr::new(Node::Z)));
        let (reactions, rate) = (reactions?, rate?);
        let term = |&(species, count): &(usize, i32)| LeftTerm {
            species,
            coefficient: 2.0 * f64::from(count),
            factor: None,
        };
        let sphaleron = Sphaleron {
            left: legs.iter().map(term).collect(),
            weighting: Weighting::Reaction { index: reactions.len(), baryons },
            rate: rate.clone(),
            washout: Expr::number(0.0),
            entropy: entropy?,
            prefactor: Expr::signed_number(change / 2.0),
        };
        let rate = self.bounded(Expr::binary(Binary::Mul, rate, ahead), statement.place)?;
        reactions.push(Reaction {
            name,
            doc: String::new(),
            groups: Vec::new(),
            legs,
            rate,
            breaks: breaks?,
        });
        Some(sphaleron)
    }

    /// The charge that counts baryons, and how much of it the legs carry.
    fn baryons(
        &mut self,
        statement: &Statement,
        legs: &[(usize, i32)],
        charges: &Charges,
    ) -> Option<(usize, f64)> {
        let name = match statement.option("baryons") {
            Some(tree) => self.session.take(tree.name("charge"))?,
            None if self.names.has(Kind::Charge, "B") => {
                Name { text: "B".into(), place: statement.place }
            }
            None => {
                let fault =
                    Fault::new(statement.place, "no charge counts the baryons that this makes");
                return self.session.fail(
                    fault.help("declare the charge `B`, or name another with `baryons = …`"),
                );
            }
        };
        let charge = self.lookup(Kind::Charge, &name)?;
        let add = |sum: Rational64, &(species, count): &(usize, i32)| {
            sum.checked_add(&charges.values[species][charge].checked_mul(&i64::from(count).into())?)
        };
        let change = legs.iter().try_fold(Rational64::ZERO, add).filter(|change| !change.is_zero());
        let Some(change) = change.and_then(|change| change.to_f64()) else {
            let fault =
                Fault::new(name.place, format!("this sphaleron does not change `{}`", name.text));
            return self.session.fail(
                fault.help("list the fermions that one transition makes, each with its number"),
            );
        };
        Some((charge, change))
    }

    fn sphaleron_name(&mut self, statement: &'a Statement) -> Option<String> {
        let name = match statement.option("name") {
            Some(tree) => self.label(tree, "reaction")?,
            None => Name { text: REACTION_NAME.into(), place: statement.place },
        };
        if self.names.has(Kind::Reaction, &name.text) {
            let fault =
                Fault::new(name.place, format!("the reaction `{}` is already defined", name.text));
            return self.session.fail(fault.help("give the sphaleron's another with `name = …`"));
        }
        self.names.declare(Kind::Reaction, &name.text, Some(statement));
        Some(name.text.to_string())
    }

    /// An option whose value is one of a few words.
    pub(super) fn keyword(
        &mut self,
        statement: &Statement,
        key: &str,
        words: &[&'static str],
    ) -> Option<Option<&'static str>> {
        let Some(tree) = statement.option(key) else { return Some(None) };
        let given = tree.label().map_or("", |text| &**text);
        if let Some(word) = words.iter().find(|word| **word == given) {
            return Some(Some(word));
        }
        let fault = Fault::new(tree.place, format!("`{key}` cannot be `{tree}`"));
        self.session.fail(
            fault.help(format!("it takes {}", listed(words))).suggest(given, words.iter().copied()),
        )
    }

    fn left(&mut self, statement: &'a Statement) -> Option<Vec<LeftTerm>> {
        let sum = &statement.subject_trees()[0];
        let is_plain = |terms: Vec<linear::Term>| {
            terms.iter().all(|term| !self.is_only_a_param(&term.name.text))
        };
        if linear::sum(sum).is_ok_and(is_plain) {
            let term = |(species, coefficient)| LeftTerm { species, coefficient, factor: None };
            return Some(self.real_legs(statement)?.into_iter().map(term).collect());
        }
        self.weighted_species(sum)
    }

    /// A sum of species whose coefficients are any expressions.
    pub(super) fn weighted_species(&mut self, sum: &'a Tree) -> Option<Vec<LeftTerm>> {
        let mut terms = Vec::new();
        self.collect(sum, &Expr::number(1.0), &mut terms)?;
        let mut left: Vec<LeftTerm> = Vec::new();
        for (species, factor) in terms {
            match left.iter_mut().find(|term| term.species == species) {
                Some(term) => {
                    *term =
                        left_term(species, Expr::binary(Binary::Add, term.whole_factor(), factor))
                }
                None => left.push(left_term(species, factor)),
            }
        }
        all(left
            .iter()
            .flat_map(|term| &term.factor)
            .map(|factor| self.bounded(factor.clone(), sum.place)))?;
        Some(left)
    }

    /// Each species in `tree`, with `factor` times its coefficient there.
    fn collect(
        &mut self,
        tree: &'a Tree,
        factor: &Expr,
        terms: &mut Vec<(usize, Expr)>,
    ) -> Option<()> {
        match &tree.form {
            Form::Neg(a) => self.collect(a, &negated(factor), terms),
            Form::Chain(links) if links[0].0 == Op::Add => {
                let signed = |op| if op == Op::Sub { negated(factor) } else { factor.clone() };
                all(links.iter().map(|(op, link)| self.collect(link, &signed(*op), terms)))
                    .map(drop)
            }
            Form::Chain(links) => {
                // As in a sum of numbers, the densities are the last factor that can be one.
                let is_density = |(op, link): &(Op, Tree)| *op != Op::Div && self.has_species(link);
                let densities = links.iter().rposition(is_density).unwrap_or(links.len() - 1);
                let mut factor = factor.clone();
                for (_, (op, link)) in links.iter().enumerate().filter(|entry| entry.0 != densities)
                {
                    let value = if self.has_transport() {
                        self.expression(link)?
                    } else {
                        self.uniform(link, "a coefficient of n_left")?
                    };
                    let is_first = factor.is_number(1.0) && *op != Op::Div;
                    factor = if is_first {
                        value
                    } else {
                        self.bounded(Expr::binary(op.binary(), factor, value), tree.place)?
                    };
                }
                self.collect(&links[densities].1, &factor, terms)
            }
            _ => {
                let name = self.session.take(tree.name("species"))?;
                terms.push((self.lookup(Kind::Species, &name)?, factor.clone()));
                Some(())
            }
        }
    }

    fn has_species(&self, tree: &Tree) -> bool {
        match &tree.form {
            Form::Name(name) => self.names.has(Kind::Species, name),
            Form::Neg(_) | Form::Chain(_) => tree.children().any(|child| self.has_species(child)),
            _ => false,
        }
    }

    fn is_only_a_param(&self, name: &str) -> bool {
        self.names.has(Kind::Param, name) && !self.names.has(Kind::Species, name)
    }
}

fn negated(factor: &Expr) -> Expr {
    match factor.node() {
        Node::Unary(Unary::Neg, inner) => inner.clone(),
        _ => Expr::unary(Unary::Neg, factor.clone()),
    }
}

/// A literal factor becomes the coefficient, so that the term reads back from its text as it is.
fn left_term(species: usize, factor: Expr) -> LeftTerm {
    let literal =
        |expr: &Expr| if let Node::Number(value) = expr.node() { Some(*value) } else { None };
    let coefficient =
        literal(&factor).or_else(|| Some(-literal(&negated(&factor))?)).filter(|&x| x != 0.0);
    LeftTerm {
        species,
        coefficient: coefficient.unwrap_or(1.0),
        factor: coefficient.is_none().then_some(factor),
    }
}
