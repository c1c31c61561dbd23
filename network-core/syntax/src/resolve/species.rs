//! Species and their charges.

use super::resolver::{Resolver, all};
use crate::ast::{Form, Kind, Name, Statement, Tree};
use crate::session::{Fault, Place};
use crate::signs::Charge;
use crate::{limits, linear};
use baryo_ir::network::order::Named;
use baryo_ir::network::{Binary, Expr, Node, SPECIES_OPTIONS, Species, Unary};
use baryo_math::integrals::{self, Integral};
use num_integer::Integer;
use num_rational::Rational64;
use std::collections::HashMap;

pub struct Charges<'a> {
    /// The names of the species.
    pub species: Vec<&'a str>,
    /// By species, then by charge.
    pub values: Vec<Vec<Rational64>>,
    pub columns: Vec<Charge>,
    /// The species whose charges are free of errors. Reactions among others are not checked.
    pub sound: Vec<bool>,
}

impl<'a> Resolver<'a> {
    pub(super) fn species(&mut self) -> (Option<Vec<Species>>, Charges<'a>) {
        let statements: Vec<_> = self.model.all(Kind::Species).collect();
        let newer = self.particle_keys();
        let options: Vec<_> =
            SPECIES_OPTIONS.into_iter().chain(newer.iter().map(String::as_str)).collect();
        let known: Vec<_> = statements.iter().map(|s| self.check_options(s, &options)).collect();
        let charges = self.charges(&statements, known.clone());
        let species = statements.iter().enumerate().map(|(index, statement)| {
            self.one_species(index, statement, known[index], charges.values[index].clone())
        });
        (all(species), charges)
    }

    fn one_species(
        &mut self,
        index: usize,
        statement: &'a Statement,
        all_known: bool,
        charges: Vec<Rational64>,
    ) -> Option<Species> {
        let mass = self.mass(statement);
        let k = self.statistical_factor(index, statement, all_known);
        let diffusion = self.diffusion(statement, all_known);
        let partner = self.partner(index, statement);
        let latex = self.session.take(statement.option("latex").map(latex).transpose());
        let (name, mut mass) = (statement.name()?.to_string(), mass?);
        if mass.is_none() && statement.option("k").is_none() {
            let fault = Fault::new(statement.place, format!("`{name}` is taken to be massless"));
            self.session
                .warn(fault.help("its k follows from its mass; state `mass = 0` if that is meant"));
            mass = Some(Expr::number(0.0));
        }
        let (doc, k) = (statement.doc.clone(), k?);
        let massless_k = if statement.option("k").is_some() {
            Expr::new(Node::K(index))
        } else {
            without_mass(&k)
        };
        Some(Species {
            name,
            doc,
            k,
            massless_k,
            mass,
            diffusion: diffusion?,
            charges,
            partner,
            latex: latex?,
        })
    }

    fn mass(&mut self, statement: &'a Statement) -> Option<Option<Expr>> {
        self.exclude(statement, "mass", "mass2")?;
        let squared = statement.option("mass2");
        let Some(tree) = squared.or_else(|| statement.option("mass")) else { return Some(None) };
        let value = self.expression(tree)?;
        if self.is_profile(&value) && !self.has_transport() {
            let fault = self.varies(tree, if squared.is_some() { "`mass2`" } else { "`mass`" });
            return self.session.fail(fault.help(
                "only rates and sources may vary through the wall, unless the model has `transport!`",
            ));
        }
        let mass = if squared.is_some() { Expr::unary(Unary::Sqrt, value) } else { value };
        self.bounded(mass, statement.place).map(Some)
    }

    /// D as given, or that of a massless species at a slow wall with the given Γ_tot.
    fn diffusion(&mut self, statement: &'a Statement, all_known: bool) -> Option<Expr> {
        let Some((key, rate)) = self.particle_option(statement, "total_rate") else {
            return self.required(statement, "D", all_known);
        };
        self.exclude(statement, "D", &key.text)?;
        let thrice = Expr::binary(Binary::Mul, Expr::number(3.0), self.expression(rate)?);
        self.bounded(Expr::binary(Binary::Div, Expr::number(1.0), thrice), rate.place)
    }

    /// Finds whether a mass or a D depends on z, before any parameter that uses it is resolved.
    pub(super) fn note_if_varying(&mut self, named: Named) {
        let statement = |index| self.names.statement(Kind::Species, index);
        let tree = match named {
            Named::Mass(index) => {
                ["mass", "mass2"].iter().find_map(|key| statement(index).option(key))
            }
            Named::Diffusion(index) => {
                self.particle_option(statement(index), "total_rate").map(|option| &option.1)
            }
            Named::K(index) if self.varying.contains(&Named::Mass(index)) => {
                self.varying.insert(named);
                return;
            }
            _ => None,
        };
        if tree.and_then(|tree| self.expression(tree)).is_some_and(|expr| self.is_profile(&expr)) {
            self.varying.insert(named);
        }
    }

    /// k as given, or `fermions * k_fermion(mass) + scalars * k_scalar(mass)`.
    fn statistical_factor(
        &mut self,
        index: usize,
        statement: &'a Statement,
        all_known: bool,
    ) -> Option<Expr> {
        let mut parts = vec![];
        for (key, function) in [("fermions", "k_fermion"), ("scalars", "k_scalar")] {
            self.exclude(statement, key, "k")?;
            if let Some(key) = option_key(statement, key) {
                parts.push(self.thermal_k(index, statement, key, function));
            }
        }
        if parts.is_empty() && statement.option("k").is_none() && all_known {
            let fault = Fault::new(statement.place, "this species has no statistical factor");
            let help = "give `k = …`, or a count of `fermions` or `scalars` and a `mass`";
            return self.session.fail(fault.help(help));
        }
        match all(parts.into_iter())?.into_iter().reduce(|a, b| Expr::binary(Binary::Add, a, b)) {
            Some(k) => self.bounded(k, statement.place),
            None => self.optional(statement, "k")?,
        }
    }

    fn thermal_k(
        &mut self,
        index: usize,
        statement: &'a Statement,
        key: &Name,
        function: &str,
    ) -> Option<Expr> {
        let (count, temperature) = (self.optional(statement, &key.text), self.temperature(key)?);
        if self.is_profile(&temperature) {
            let name = Name { text: "T".into(), ..*key };
            if self.is_news(Kind::Param, &name) {
                let tree = Tree { form: Form::Name(name.text), place: key.place };
                self.session.error(self.varies(&tree, "k, which follows from `T`,"));
            }
            return None;
        }
        let function = integrals::FUNCTIONS.iter().find(|known| known.name == function);
        let function = function.expect("the thermal functions include both statistical factors");
        let one = Node::Thermal(function, vec![Expr::new(Node::Mass(index)), temperature]);
        Some(Expr::binary(Binary::Mul, count??, Expr::new(one)))
    }

    pub(super) fn exclude(&mut self, statement: &Statement, one: &str, other: &str) -> Option<()> {
        let Some((first, second)) = option_key(statement, one).zip(option_key(statement, other))
        else {
            return Some(());
        };
        let fault =
            Fault::new(second.place, format!("a species has `{one}` or `{other}`, not both"));
        self.session.fail(fault.related(first.place, "also given").help("keep one of the two"))
    }

    fn partner(&mut self, index: usize, statement: &Statement) -> Option<usize> {
        let name = self.session.take(statement.option("partner")?.name("species"))?;
        let partner = self.leniently(statement.layer, |this| this.lookup(Kind::Species, &name))?;
        if partner == index {
            let fault = Fault::new(name.place, "a species cannot be its own partner");
            return self.session.fail(fault.help("name its superpartner, or leave `partner` out"));
        }
        Some(partner)
    }

    fn charges(&mut self, species: &[&'a Statement], mut sound: Vec<bool>) -> Charges<'a> {
        let count = self.names.count(Kind::Charge);
        let mut values = vec![vec![Rational64::ZERO; count]; species.len()];
        let mut given = HashMap::new();
        for (index, statement) in species.iter().enumerate() {
            for (key, tree) in &statement.options {
                let charge = self.names.index(Kind::Charge, &key.text);
                let Some(charge) = charge.filter(|_| !SPECIES_OPTIONS.contains(&&*key.text)) else {
                    continue;
                };
                let value = linear::constant(tree).and_then(|number| number.fraction(tree.place));
                match self.session.take(value) {
                    Some(value) => values[index][charge] = value,
                    None => sound[index] = false,
                }
                given.insert((index, charge), (key.place, statement.layer));
            }
        }
        for statement in self.model.all(Kind::Charge) {
            if self.listed_values(statement, &mut values, &mut given).is_none() {
                sound.fill(false);
            }
        }
        let columns: Vec<_> =
            (0..count).map(|charge| self.column(charge, &values, &mut sound)).collect();
        let species = species.iter().filter_map(|statement| Some(&**statement.name()?)).collect();
        Charges { species, values, columns, sound }
    }

    /// Enters the values in `charges!(L = l + 2 x)`.
    fn listed_values(
        &mut self,
        statement: &Statement,
        values: &mut [Vec<Rational64>],
        given: &mut HashMap<(usize, usize), (Place, usize)>,
    ) -> Option<()> {
        let name = statement.name()?;
        let charge = self.names.index(Kind::Charge, name)?;
        let Some(sum) = statement.values.first() else {
            if SPECIES_OPTIONS.contains(&&**name) {
                let message =
                    format!("in `species!`, `{name} = …` is the property and not this charge");
                let help =
                    format!("give the charge its values here, as in `charges!({name} = a + 2 b);`");
                self.session.warn(Fault::new(statement.place, message).help(help));
            }
            return Some(());
        };
        let terms = self.session.take(linear::sum(sum))?;
        let entered = terms.into_iter().map(|term| {
            if self.outlives(Kind::Species, &term.name.text, statement.layer) {
                return Some(());
            }
            let index = self.lookup(Kind::Species, &term.name)?;
            match given.insert((index, charge), (term.place, statement.layer)) {
                // The species was replaced later, and states the value itself.
                Some((_, layer)) if layer > statement.layer => {}
                Some((first, _)) => {
                    let message = format!("`{}` already has a value of `{name}`", term.name.text);
                    let fault = Fault::new(term.place, message).related(first, "given here");
                    return self
                        .session
                        .fail(fault.help("keep one of the two, or `replace!` the species"));
                }
                None => {
                    values[index][charge] =
                        self.session.take(term.coefficient.fraction(term.place))?
                }
            }
            Some(())
        });
        all(entered).map(drop)
    }

    fn column(&mut self, charge: usize, values: &[Vec<Rational64>], sound: &mut [bool]) -> Charge {
        let name = self.names.name(Kind::Charge, charge).to_owned();
        let values = values.iter().map(|row| row[charge]);
        let common = values.clone().try_fold(1, |common: i64, value| {
            Some(common.lcm(value.denom())).filter(|&common| common <= limits::COMMON_DENOMINATOR)
        });
        let Some(denominator) = common else {
            let limit = limits::COMMON_DENOMINATOR;
            let message = format!(
                "the values of `{name}` have no common denominator within the limit of {limit}"
            );
            self.session
                .error(Fault::new(self.names.statement(Kind::Charge, charge).place, message));
            sound.fill(false);
            return Charge { name, numerators: Vec::new(), denominator: 1 };
        };
        let numerators =
            values.map(|value| value.numer() * (denominator / value.denom())).collect();
        Charge { name, numerators, denominator }
    }
}

/// A k that follows from counts, at m = 0: 1 for each fermion and 2 for each scalar.
fn without_mass(k: &Expr) -> Expr {
    let Node::Binary(operator, a, b) = k.node() else { return k.clone() };
    match b.node() {
        Node::Thermal(function, _) if function.integral == Integral::FermionK => a.clone(),
        Node::Thermal(..) => Expr::binary(Binary::Mul, Expr::number(2.0), a.clone()),
        _ => Expr::binary(*operator, without_mass(a), without_mass(b)),
    }
}

fn option_key<'a>(statement: &'a Statement, key: &str) -> Option<&'a Name> {
    statement.options.iter().map(|option| &option.0).find(|name| *name.text == *key)
}

pub fn latex(tree: &Tree) -> Result<String, Fault> {
    match &tree.form {
        // `"\tau"` is a tab and two letters.
        Form::Text(text) if text.contains(char::is_control) => {
            Err(Fault::new(tree.place, "a backslash in this string is read as an escape")
                .help(r#"double it, as in `"\\tau"`, or write a raw string: `r"\tau"`"#))
        }
        Form::Text(text) => Ok(text.to_string()),
        _ => {
            Err(Fault::new(tree.place, "expected a string")
                .help(r#"write `latex = r"\tilde t_R"`"#))
        }
    }
}
