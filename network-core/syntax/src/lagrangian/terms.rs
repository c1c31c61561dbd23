//! `yukawa!`, `potential!` and `superpotential!`.

use super::options;
use super::reader::{Leg, Reader};
use crate::ast::{Form, Kind, Op, Statement, Tree};
use crate::merge::Model;
use crate::session::{Fault, Place};
use crate::{limits, linear};
use baryo_lagrangian::{Coefficient, Operator, Spin};

/// The most products of components that a bracket is searched for its singlet in.
const MOST_PRODUCTS: usize = 1 << 20;

impl Reader<'_> {
    pub fn terms(&mut self, stated: &Model) {
        for statement in stated.statements.iter().filter(|statement| statement.kind.has_terms()) {
            let added = self.add_terms(statement);
            self.session.take(added);
        }
    }

    fn add_terms(&mut self, statement: &Statement) -> Result<(), Fault> {
        options::check(statement, &["name"])?;
        let ([terms], kind) = (options::values(statement, "terms")?, statement.kind);
        let addends: Vec<_> = match &terms.form {
            Form::Chain(links) if links[0].0 == Op::Add => {
                links.iter().map(|(op, term)| (*op, term)).collect()
            }
            _ => vec![(Op::Add, terms)],
        };
        let mut parts: Vec<(Operator, Place)> = Vec::new();
        for (op, term) in addends {
            let part = self.addend(op, term, parts.last().map(|part| &part.0), kind)?;
            parts.push((self.checked(part, kind, term.place)?, term.place));
        }
        let mut sum = Operator::default();
        parts.iter().for_each(|part| sum.add(&part.0));
        match kind {
            Kind::Potential => {
                let is_lone = |(part, _): &&(Operator, Place)| !part.is_balanced_in(&sum);
                self.add_potential(
                    &sum,
                    parts.iter().find(is_lone).map_or(terms.place, |part| part.1),
                )?
            }
            Kind::Yukawa => self.theory.yukawa.add(&sum),
            _ => self.theory.superpotential.add(&sum),
        }
        let theory = &self.theory;
        bounded(
            theory.yukawa.size() + theory.potential.size() + theory.superpotential.size(),
            terms.place,
        )
    }

    pub fn add_potential(&mut self, terms: &Operator, place: Place) -> Result<(), Fault> {
        if *terms != terms.conj() {
            return Err(Fault::new(place, "the potential must be real, and this is not")
                .help("write `+ hc` after a term to add its conjugate, or take the `re` of a coupling that is real"));
        }
        self.theory.potential.add(terms);
        Ok(())
    }

    /// The term, if it may stand in this kind of statement.
    fn checked(&self, term: Operator, kind: Kind, place: Place) -> Result<Operator, Fault> {
        let (message, help) = match kind {
            Kind::Yukawa => match self.theory.left_handed(&term) {
                Some(term) => return Ok(term),
                None => (
                    "a Yukawa term or a mass needs two fermions, both left-handed or both conjugated".into(),
                    "a right-handed particle is the conjugate of its field: with `species = t_R*`, write `(t_R* q H)`",
                ),
            },
            Kind::Potential => match self.theory.find(&term, |field, _| field.spin == Spin::Weyl) {
                Some(name) => (format!("`{name}` is a fermion, and the potential has only scalars"), "state it in `yukawa!`"),
                None => return Ok(term),
            },
            _ => match self.theory.find(&term, |field, is_conjugate| is_conjugate || field.superpartner.is_none()) {
                Some(name) => (
                    format!("`{name}` is not a chiral superfield"),
                    "the superpotential has only fields of `chiral!`, and none conjugated",
                ),
                None => return Ok(term),
            },
        };
        Err(Fault::new(place, message).help(help))
    }

    /// One term of a sum, with its sign. `hc` is the conjugate of the one before.
    fn addend(
        &mut self,
        op: Op,
        term: &Tree,
        before: Option<&Operator>,
        kind: Kind,
    ) -> Result<Operator, Fault> {
        if !self.is_hc(term) {
            let sign = Coefficient::ratio(if op == Op::Sub { -1 } else { 1 }, 1);
            return Ok(self.operator(term, kind)?.scaled(&sign));
        }
        match (kind, before) {
            (Kind::Superpotential, _) => {
                Err(Fault::new(term.place, "the superpotential has no conjugate")
                    .help("remove `hc`"))
            }
            // Every Yukawa term has its conjugate, whether or not it says so.
            (Kind::Yukawa, Some(_)) if op == Op::Add => Ok(Operator::default()),
            (_, Some(before)) if op == Op::Add => Ok(before.conj()),
            _ => Err(Fault::new(term.place, "`hc` is added after the term that it conjugates")
                .help("write `b * (Hu Hd) + hc`, with brackets around several terms")),
        }
    }

    fn is_hc(&self, tree: &Tree) -> bool {
        matches!(&tree.form, Form::Name(name) if &**name == "hc" && self.scope.definition(Kind::Param, name).is_none())
    }

    /// Whether it is a field outside a bracket, as a singlet may be. A parameter of that name wins.
    fn is_bare_field(&self, tree: &Tree) -> bool {
        let Form::Name(name) = &tree.form else { return false };
        let is_field = self.names.contains_key(name) || self.superfields.contains_key(name);
        is_field && self.scope.definition(Kind::Param, name).is_none()
    }

    fn has_fields(&self, tree: &Tree) -> bool {
        match &tree.form {
            Form::Fields(_) => true,
            Form::Call(..) | Form::Rust(..) => false,
            _ => {
                self.is_bare_field(tree)
                    || self.is_hc(tree)
                    || tree.children().any(|child| self.has_fields(child))
            }
        }
    }

    fn operator(&mut self, tree: &Tree, kind: Kind) -> Result<Operator, Fault> {
        if !self.has_fields(tree) {
            return Ok(self.coupling(tree)?.into());
        }
        let is_scalar = kind != Kind::Yukawa;
        match &tree.form {
            Form::Fields(fields) => {
                let leg = |field: &Tree| {
                    self.leg(&Tree { form: Form::Fields(vec![field.clone()]), ..*field }, is_scalar)
                };
                let legs = fields.iter().map(leg).collect::<Result<Vec<_>, _>>()?;
                self.bracket(&legs, tree.place)
            }
            Form::Neg(a) => self.addend(Op::Sub, a, None, kind),
            Form::Power(pair) => {
                let power = linear::constant(&pair[1]).ok().map(|number| number.value);
                let power = power.filter(|power| {
                    power.fract() == 0.0 && (1.0..=limits::TERM_FIELDS as f64).contains(power)
                });
                let power = power.ok_or_else(|| {
                    Fault::new(
                        pair[1].place,
                        format!(
                            "a power of fields is a whole number from 1 to {}",
                            limits::TERM_FIELDS
                        ),
                    )
                })?;
                let base = self.operator(&pair[0], kind)?;
                (1..power as usize)
                    .try_fold(base.clone(), |total, _| product(&total, &base, tree.place))
            }
            Form::Chain(links) if links[0].0 == Op::Add => {
                let (mut sum, mut before) = (Operator::default(), None);
                for (op, term) in links {
                    sum.add(before.insert(self.addend(*op, term, before.as_ref(), kind)?));
                    bounded(sum.size(), tree.place)?;
                }
                Ok(sum)
            }
            Form::Chain(links) => {
                links.iter().try_fold(Coefficient::one().into(), |total, (op, link)| {
                    let factor = match op {
                        Op::Div if !self.has_fields(link) => {
                            self.coupling(link).map(|_| self.inverse(link))?.map(Operator::from)
                        }
                        Op::Div => None,
                        _ => Some(self.operator(link, kind)?),
                    };
                    let factor = factor.ok_or_else(|| {
                        Fault::new(link.place, "a term cannot be divided by a field, or by 0")
                    })?;
                    product(&total, &factor, tree.place)
                })
            }
            _ if self.is_hc(tree) => self.addend(Op::Add, tree, None, kind),
            _ => self.bracket(&[self.leg(tree, is_scalar)?], tree.place),
        }
    }

    pub fn bracket(&mut self, legs: &[Leg], place: Place) -> Result<Operator, Fault> {
        if legs.len() > limits::TERM_FIELDS {
            return Err(too_many_fields(place));
        } else if legs.iter().map(|leg| self.theory.size(leg.0)).product::<usize>() > MOST_PRODUCTS
        {
            return Err(Fault::past_limit(
                place,
                "products of components in a bracket",
                MOST_PRODUCTS,
            ));
        }
        let origin = self.origin(place);
        self.theory.bracket(legs, origin).map_err(|problem| self.fault(problem))
    }
}

fn product(a: &Operator, b: &Operator, place: Place) -> Result<Operator, Fault> {
    if a.degree() + b.degree() > limits::TERM_FIELDS {
        return Err(too_many_fields(place));
    }
    bounded(a.size() * b.size(), place).map(|()| a.times(b))
}

fn too_many_fields(place: Place) -> Fault {
    Fault::past_limit(place, "fields in a term", limits::TERM_FIELDS)
}

fn bounded(size: usize, place: Place) -> Result<(), Fault> {
    match size {
        0..=limits::COMPONENT_TERMS => Ok(()),
        _ => Err(Fault::past_limit(place, "terms in components", limits::COMPONENT_TERMS)),
    }
}
