//! The scalars' masses ahead of the wall, and the eigenstates of those that mix.
//!
//! A complex scalar that mixes with its own conjugate, or has a vev, becomes two real ones. Two
//! scalars that mix are then rotated. Each step adds fields to the theory and retires the old ones.

use crate::algebra::coefficient::Coefficient;
use crate::algebra::formula::Formula;
use crate::algebra::operator::{Leg, Operator, Side};
use crate::algebra::symbols::{Symbol, Symbols};
use crate::network::lines::Lines;
use crate::phases::Phases;
use crate::problem::{Origin, Problem};
use crate::theory::{Field, Spin, Theory};
use num_traits::Signed;
use std::collections::{BTreeMap, BTreeSet};

/// A scalar of definite mass.
pub struct State {
    pub field: usize,
    /// The stated fields that it is made of.
    pub parents: Vec<usize>,
    pub mass2: Formula,
}

/// The states. The operators of `phases` are rewritten in terms of them.
///
/// `masses` holds every term with two scalars, the thermal ones included.
pub fn diagonalise(
    theory: &mut Theory,
    phases: &mut Phases,
    masses: Operator,
    lines: &mut Lines,
) -> Result<Vec<State>, Problem> {
    let scalars = (0..theory.fields.len()).filter(|&i| !theory.fields[i].is_fermion());
    let parents = scalars.map(|field| (field, vec![field])).collect();
    let mut mixer = Mixer { theory, phases, masses, parents, rotated: BTreeMap::new(), lines };
    for field in mixer.self_conjugate() {
        mixer.split(field);
    }
    let mut pairs = mixer.named_pairs()?;
    pairs.extend(mixer.unnamed_pairs(&pairs)?);
    for pair in pairs {
        mixer.rotate(pair)?;
    }
    let Mixer { theory, masses, parents, mut rotated, .. } = mixer;
    let state = |(field, parents): (usize, Vec<usize>)| {
        let own = || theory.symbols.real(&diagonal(theory, &masses, field));
        State { field, parents, mass2: rotated.remove(&field).unwrap_or_else(own) }
    };
    Ok(parents.into_iter().map(state).collect())
}

fn diagonal(theory: &Theory, masses: &Operator, field: usize) -> Coefficient {
    let leg = theory.leg(field, 0);
    masses.vertex(&[leg, leg.conj()])
}

/// Two fields that mix, each with whether it is conjugated, and the names of their eigenstates.
struct Pair {
    fields: [(usize, bool); 2],
    names: [String; 2],
    origin: Origin,
}

struct Mixer<'a> {
    theory: &'a mut Theory,
    phases: &'a mut Phases,
    masses: Operator,
    /// For each scalar that is not retired, the stated fields that it is made of.
    parents: BTreeMap<usize, Vec<usize>>,
    /// The mass squared of each eigenstate.
    rotated: BTreeMap<usize, Formula>,
    lines: &'a mut Lines,
}

impl Mixer<'_> {
    /// The complex scalars that the mass terms, or a vev, join to their own conjugates.
    fn self_conjugate(&self) -> Vec<usize> {
        let node = |leg: Leg| (leg.field, leg.side);
        let mut links = BTreeMap::<_, BTreeSet<_>>::new();
        for (legs, _) in self.masses.terms() {
            links.entry(node(legs[0].conj())).or_default().insert(node(legs[1]));
            links.entry(node(legs[1].conj())).or_default().insert(node(legs[0]));
        }
        let is_joined = |&field: &usize| {
            let (mut reached, mut pending) = (BTreeSet::new(), vec![(field, Side::Plain)]);
            while let Some(next) = pending.pop() {
                if reached.insert(next) {
                    pending.extend(links.get(&next).into_iter().flatten());
                }
            }
            reached.contains(&(field, Side::Conjugate))
                || reached.iter().any(|other| self.phases.vevs_ahead.contains_key(&other.0))
        };
        let complex = self.parents.keys().filter(|&&i| self.theory.fields[i].spin == Spin::Complex);
        complex.copied().filter(is_joined).collect()
    }

    /// φ = e^{iθ} (re + i im)/√2, where θ is the phase of the vev.
    fn split(&mut self, field: usize) {
        let phase = self.phases.vevs_ahead.get(&field).map(Coefficient::leading_phase);
        let share =
            phase.unwrap_or_else(Coefficient::one).times(&Coefficient::root(2).scaled(1, 2));
        let [re, im] = ["re", "im"].map(|part| {
            let old = &self.theory.fields[field];
            let name = format!("{}_{part}", old.name);
            self.add(Field { name, spin: Spin::Real, is_conjugate: false, ..old.clone() }, &[field])
        });
        let values = self.theory.legs(field).map(|leg| {
            let part = |field, share| (vec![self.theory.leg(field, leg.component)], share);
            let parts = [part(re, share.clone()), part(im, share.times(&Coefficient::i()))];
            (leg, Operator::from_iter(parts))
        });
        let values = values.collect();
        self.masses = self.masses.substituted(&values, 2);
        self.retire(&values);
    }

    fn add(&mut self, field: Field, made_of: &[usize]) -> usize {
        let parents: BTreeSet<_> =
            made_of.iter().flat_map(|old| &self.parents[old]).copied().collect();
        self.parents.insert(self.theory.fields.len(), parents.into_iter().collect());
        self.theory.fields.push(field);
        self.theory.fields.len() - 1
    }

    /// Puts new fields in the place of old ones, in every vertex that a reaction can come from.
    fn retire(&mut self, values: &BTreeMap<Leg, Operator>) {
        let Phases { yukawa, potential, wall_masses, .. } = &mut *self.phases;
        for operator in [yukawa, potential, wall_masses] {
            *operator = operator.filter(|legs| legs.len() <= 3).substituted(values, 3);
        }
        values.keys().for_each(|leg| _ = self.parents.remove(&leg.field));
    }

    fn named_pairs(&mut self) -> Result<Vec<Pair>, Problem> {
        let mut pairs: Vec<Pair> = Vec::new();
        for named in std::mem::take(&mut self.theory.eigenstates) {
            for (position, (field, _)) in named.fields.into_iter().enumerate() {
                let earlier = pairs.iter().flat_map(|pair| pair.fields);
                let mut earlier = earlier.chain(named.fields.into_iter().take(position));
                let cause = if self.theory.fields[field].is_fermion() {
                    "is a fermion"
                } else if !self.parents.contains_key(&field) {
                    "mixes with its own conjugate, and so is two real scalars"
                } else if earlier.any(|other| other.0 == field) {
                    "is named twice"
                } else {
                    continue;
                };
                let message = format!("`{}` {cause}", self.theory.fields[field].name);
                return Err(Problem::new(named.origin, message, "name two scalars that mix"));
            }
            pairs.push(Pair { fields: named.fields, names: named.names, origin: named.origin });
        }
        Ok(pairs)
    }

    fn unnamed_pairs(&self, named: &[Pair]) -> Result<Vec<Pair>, Problem> {
        let mut partners = BTreeMap::new();
        for [(a, _), (b, _)] in named.iter().map(|pair| pair.fields) {
            partners.extend([(a, b), (b, a)]);
        }
        let mut pairs = Vec::new();
        for (legs, _) in self.masses.terms().filter(|term| term.0[0].field != term.0[1].field) {
            let [a, b] = [legs[0].field, legs[1].field];
            let [first, second] = [a, b].map(|field| &self.theory.fields[field]);
            let third = [(a, b), (b, a)]
                .into_iter()
                .find_map(|(one, other)| partners.get(&one).filter(|&&known| known != other));
            if let Some(&third) = third {
                let third = &self.theory.fields[third].name;
                return Err(Problem::new(
                    second.origin,
                    format!(
                        "more than two scalars mix: `{}`, `{}` and `{third}`",
                        first.name, second.name
                    ),
                    "the eigenstates of two are derived; leave a mixing term out, or state the fields in the mass basis",
                ));
            }
            if partners.insert(a, b).is_none() {
                partners.insert(b, a);
                let is_opposite = legs[0].side == legs[1].side && legs[0].side != Side::Real;
                pairs.push(Pair {
                    fields: [(a, first.is_conjugate), (b, first.is_conjugate != is_opposite)],
                    names: ["light", "heavy"]
                        .map(|end| format!("{}_{}_{end}", first.name, second.name)),
                    origin: first.origin,
                });
            }
        }
        Ok(pairs)
    }

    /// With −ℒ = m₁² |a|² + m₂² |b|² − (R e^{iδ} a†b + h.c.) and tan 2α = 2R/(m₂² − m₁²):
    /// a = cos α φ₁ − sin α φ₂, and e^{iδ} b = sin α φ₁ + cos α φ₂.
    fn rotate(&mut self, pair: Pair) -> Result<(), Problem> {
        let (a, is_a_conjugate) = pair.fields[0];
        let overlap = self.overlap(&pair)?;
        let first = overlap.terms().next().map(|(legs, _)| self.masses.coefficient(legs));
        let (size, phase) =
            polar(&mut self.theory.symbols, first.unwrap_or_default().scaled(-1, 1));
        let [light, heavy] = self.add_eigenstates(&pair, &size);

        let angle = format!("angle_{}", pair.names[0]);
        let [cos, sin] =
            ["cos", "sin"].map(|f| self.theory.symbols.constant(format!("{f}({angle})")));
        let mut values = BTreeMap::new();
        for (legs, entry) in overlap.terms() {
            let [own, other] =
                if legs[0].field == a { [legs[0], legs[1]] } else { [legs[1], legs[0]] };
            let mixture = |x: &Coefficient, y: &Coefficient| {
                let term = |field, share: &Coefficient| {
                    let leg = self.theory.leg(field, own.component);
                    (vec![if is_a_conjugate { leg.conj() } else { leg }], share.clone())
                };
                Operator::from_iter([term(light, x), term(heavy, y)])
            };
            let turned = mixture(&sin, &cos).scaled(&phase.times(entry).conj());
            for (leg, value) in [(own.conj(), mixture(&cos, &sin.scaled(-1, 1))), (other, turned)] {
                values.insert(leg.plain(), if leg == leg.plain() { value } else { value.conj() });
            }
        }
        self.retire(&values);
        Ok(())
    }

    /// The singlet a†b, with its first entry 1.
    fn overlap(&self, pair: &Pair) -> Result<Operator, Problem> {
        let [(a, is_conjugate), b] = pair.fields;
        let [first, second] = [a, b.0].map(|field| &self.theory.fields[field]);
        let overlap = self.theory.bracket(&[(a, !is_conjugate), b], pair.origin).ok();
        let overlap = overlap.filter(|_| first.spin == second.spin).filter(|overlap| {
            let entries = overlap.terms().map(|(legs, _)| self.masses.coefficient(legs));
            let between = |legs: &[Leg]| [legs[0].field, legs[1].field] == [a.min(b.0), a.max(b.0)];
            self.masses.filter(between).size() == 0 || entries.into_iter().any(|c| !c.is_zero())
        });
        let Some(overlap) = overlap else {
            let [one, other] = [first.spelling(is_conjugate), second.spelling(b.1)];
            let help = "they need the same representations and charges; one may need a `*`";
            return Err(Problem::new(
                pair.origin,
                format!("`{one}` and `{other}` cannot mix"),
                help,
            ));
        };
        let first = overlap.terms().next().map(|term| term.1.clone()).unwrap_or_default();
        Ok(overlap.map(|entry| entry.over(&first)))
    }

    fn add_eigenstates(&mut self, pair: &Pair, mixing: &Coefficient) -> [usize; 2] {
        let [(a, is_conjugate), (b, _)] = pair.fields;
        let [first, second] = [a, b].map(|field| self.theory.fields[field].clone());
        let [m1, m2] = [a, b].map(|field| diagonal(self.theory, &self.masses, field));
        let ([light, heavy], symbols) = (&pair.names, &self.theory.symbols);
        let (one, other) = (first.spelling(is_conjugate), second.spelling(pair.fields[1].1));
        let [trace, split, mix, gap, angle] =
            ["trace", "split", "mixing", "gap", "angle"].map(|part| format!("{part}_{light}"));
        let mut param = |name: &str, value: String, doc: String| {
            self.lines.param(pair.origin, name, value, &doc)
        };
        let of = format!("the mass matrix of {one} and {other}");
        param(&trace, symbols.real(&m1.plus(&m2)).to_string(), format!("The trace of {of}."));
        let difference = symbols.real(&m2.plus(&m1.scaled(-1, 1))).to_string();
        param(&split, difference, format!("The second diagonal entry of {of}, less the first."));
        let twice = symbols.real(&mixing.scaled(2, 1)).to_string();
        param(&mix, twice, format!("Twice the entry off the diagonal of {of}, without its phase."));
        let root = format!("sqrt({split}^2 + {mix}^2)");
        param(&gap, root, format!("The mass squared of {heavy}, less that of {light}."));
        let doc = format!("The mixing angle: {light} is mostly {one} where it is small.");
        param(&angle, format!("atan2({mix}, {split}) / 2"), doc);

        [(light, "-", ["cos", "sin"]), (heavy, "+", ["sin", "cos"])].map(|(name, sign, [x, y])| {
            let mean = |of: fn(&Field) -> &Option<String>| match (of(&first), of(&second)) {
                (Some(p), Some(q)) if p != q => {
                    Some(format!("({p} * {x}({angle})^2 + {q} * {y}({angle})^2)"))
                }
                (p, q) => p.clone().or_else(|| q.clone()),
            };
            let state = Field {
                name: name.clone(),
                is_conjugate,
                is_heavy: match sign {
                    "-" => first.is_heavy && second.is_heavy,
                    _ => first.is_heavy || second.is_heavy,
                },
                diffusion: mean(|field| &field.diffusion),
                width: mean(|field| &field.width),
                latex: None,
                doc: String::new(),
                origin: pair.origin,
                ..first.clone()
            };
            let field = self.add(state, &[a, b]);
            self.rotated.insert(field, Formula::product(format!("({trace} {sign} {gap}) / 2")));
            field
        })
    }
}

/// A real number of either sign, and a phase.
fn polar(symbols: &mut Symbols, value: Coefficient) -> (Coefficient, Coefficient) {
    let phase = if value == value.conj() { Coefficient::one() } else { value.leading_phase() };
    let size = value.over(&phase);
    if size == size.conj() {
        let sign = if size.terms().all(|term| term.1.is_negative()) { -1 } else { 1 };
        return (size.scaled(sign, 1), phase.scaled(sign, 1));
    }
    let text = symbols.complex(&value);
    let angle = symbols.add(Symbol { text: format!("arg({text})"), ..Symbol::default() });
    (symbols.constant(format!("abs({text})")), Symbols::cis(&angle).unwrap_or(phase))
}
