//! A network's equations and formulas as mathematics.

use super::symbols::{self, Symbols};
use super::tidy::tidy;
use super::tree::Math::{self, Letter, Sign, Times};
use crate::moments;
use crate::terms::{self, Term};
use baryo_ir::digits::number_text;
use baryo_ir::network::Unary::{Cos, Cosh, Sin, Sinh, Tan, Tanh};
use baryo_ir::network::{Binary, Expr, Network, Node, Precedence, Unary};
use std::collections::HashMap;

/// The widest numerator, denominator or radicand in em, since none of them can be broken.
const WIDEST_STACK: f64 = 17.0;

/// A left and a right side.
pub type Equation = (Math, Math);

pub struct Typesetter<'a> {
    pub(super) network: &'a Network,
    pub symbols: Symbols,
}

impl<'a> Typesetter<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, symbols: Symbols::new(network) }
    }

    /// The species whose stated symbols could not be read.
    pub fn unread_symbols(&self) -> impl Iterator<Item = &str> {
        let stated = self.network.species.iter();
        stated
            .filter(|s| s.latex.as_deref().is_some_and(|x| !symbols::is_readable(x)))
            .map(|s| &*s.name)
    }

    /// The Boltzmann equation of each species.
    pub fn equations(&self) -> Vec<Equation> {
        let scheme = self.network.transport.scheme.as_ref();
        let potential = |i| match scheme {
            Some(_) => self.of('u', i),
            None => self.of('n', i).over(self.of('k', i)),
        };
        let term = |term: &Term| match term {
            Term::Reaction { index, weight, bracket } => {
                let potentials = bracket.iter().map(|&(i, x)| (x, potential(i)));
                let sum = sum(potentials);
                let is_bare = matches!(bracket[..], [(_, 1.0)]);
                let sum = if is_bare { sum } else { sum.parenthesised() };
                (*weight, Math::row([self.symbols.rates[*index].clone(), Times, sum]))
            }
            Term::Driven { index, weight } => {
                let drive = self.drive(*index).parenthesised();
                (*weight, Math::row([self.symbols.rates[*index].clone(), Times, drive]))
            }
            Term::Source { index, weight } => (*weight, self.symbols.sources[*index].clone()),
        };
        if let Some(scheme) = scheme {
            let mut equations = self.moment_rows(scheme);
            for (i, terms) in terms::by_species(self.network).iter().enumerate() {
                let (sources, collisions): (Vec<_>, Vec<_>) =
                    terms.iter().partition(|term| matches!(term, Term::Source { .. }));
                equations.push((self.of('C', i), sum(collisions.into_iter().map(term))));
                let is_sourced = !sources.is_empty();
                equations.extend(
                    is_sourced.then(|| (self.of('S', i), sum(sources.into_iter().map(term)))),
                );
            }
            return equations;
        }
        let equations =
            terms::by_species(self.network).into_iter().enumerate().map(|(i, terms)| {
                let slope = |order| self.of('n', i).sup(Math::row(vec![Sign('′'); order]));
                let velocity = self.symbols.scalars[0].clone();
                let left = Math::row([
                    velocity,
                    Times,
                    slope(1),
                    Sign('−'),
                    self.of('D', i),
                    Times,
                    slope(2),
                ]);
                (left, sum(terms.iter().map(term)))
            });
        equations.collect()
    }

    /// Y_B, n_left, and the constants of the wall and of the sphaleron.
    pub fn asymmetry(&self) -> Vec<Equation> {
        let (wall, sphaleron) = (&self.network.wall, &self.network.sphaleron);
        let [velocity, _, rate, entropy] = self.symbols.scalars.clone();
        let left = Letter('n').sub(Math::word("left"));
        let scale = Math::row([self.factor(&sphaleron.prefactor), Times, rate.clone()]);
        let exponent = Math::row([rate, Times, Letter('z')]).over(velocity.clone());
        let exponent = Math::row([self.factor(&sphaleron.washout), Times, exponent]);
        let y_b = Math::row([
            Sign('−'),
            scale.over(Math::row([velocity, Times, entropy])),
            Sign('∫').sub(Math::row([Sign('−'), Sign('∞')])).sup(number(0.0)),
            Math::word("d"),
            Letter('z'),
            Times,
            call(left.clone(), [Letter('z')]),
            Times,
            call(Math::word("exp"), [exponent]),
        ]);
        let y_b = if moments::is_extended(self.network) {
            self.general_asymmetry(left.clone())
        } else {
            y_b
        };
        let densities = if self.network.has_fixed_left() {
            sum(sphaleron.left.iter().map(|term| (term.coefficient, self.of('n', term.species))))
        } else {
            let term = |(i, weight)| {
                (1.0, Math::row([self.factor(&tidy(&weight)), Times, self.of('n', i)]))
            };
            sum(self.network.left_weights().into_iter().map(term))
        };
        let values = [&wall.velocity, &wall.width, &sphaleron.rate, &sphaleron.entropy];
        let constants = self.definitions(self.symbols.scalars.iter().cloned().zip(values));
        [(Letter('Y').sub(Letter('B')), y_b), (left, densities)]
            .into_iter()
            .chain(constants)
            .collect()
    }

    pub fn rates(&self) -> Vec<Equation> {
        let values = self.network.reactions.iter().map(|reaction| &reaction.rate);
        self.definitions(self.symbols.rates.iter().cloned().zip(values))
    }

    pub fn sources(&self) -> Vec<Equation> {
        let values = self.network.sources.iter().map(|source| &source.value);
        self.definitions(self.symbols.sources.iter().cloned().zip(values))
    }

    /// The mass, k and D of each species.
    pub fn properties(&self) -> Vec<Equation> {
        let each = self.network.species.iter().enumerate().flat_map(|(i, s)| {
            let mass = s.mass.as_ref().map(|mass| match mass.node() {
                Node::Unary(Unary::Sqrt, squared) => (self.of('m', i).sup(number(2.0)), squared),
                _ => (self.of('m', i), mass),
            });
            let diffusion = self.network.stated_diffusion(i).map(|value| (self.of('D', i), value));
            let own = mass.into_iter().chain([(self.of('k', i), &s.k)]).chain(diffusion);
            [self.definitions(own), self.particle(i)].concat()
        });
        each.collect()
    }

    pub fn params(&self) -> Vec<Equation> {
        let values = self.network.params.iter().map(|param| &param.value);
        self.definitions(self.symbols.params.iter().cloned().zip(values))
    }

    /// The two sides of a reaction.
    pub fn reaction(&self, legs: &[(usize, i32)]) -> Math {
        let side = |sign: i32| {
            let legs = legs.iter().filter(|leg| leg.1.signum() == sign);
            sum(legs.map(|&(i, count)| (f64::from(count.abs()), self.symbols.species[i].clone())))
        };
        Math::row([side(1), Sign('⇌'), side(-1)])
    }

    /// Leaves out those that only repeat a shared symbol.
    pub(super) fn definitions<'e>(
        &self,
        all: impl Iterator<Item = (Math, &'e Expr)>,
    ) -> Vec<Equation> {
        all.map(|(symbol, value)| (symbol, self.formula(&tidy(value))))
            .filter(|(a, b)| a != b)
            .collect()
    }

    pub(super) fn of(&self, letter: char, species: usize) -> Math {
        Letter(letter).sub(self.symbols.species[species].clone())
    }

    fn formula(&self, expr: &Expr) -> Math {
        let arguments = |count| expr.children().take(count).map(|a| self.formula(a));
        match expr.node() {
            Node::Number(value) => number(*value),
            Node::Pi => Letter('π'),
            Node::Z => Letter('z'),
            Node::Param(i) => self.symbols.params[*i].clone(),
            Node::K(i) => self.of('k', *i),
            Node::Mass(i) => self.of('m', *i),
            Node::Diffusion(i) => self.of('D', *i),
            Node::Unary(Unary::Neg, a) => Math::row([Sign('−'), self.factor(a)]),
            Node::Unary(Unary::Abs, a) => Math::Fenced(['|', '|'], self.formula(a).into()),
            Node::Unary(Unary::Sqrt, a) => match self.formula(a) {
                wide if wide.width() > WIDEST_STACK => {
                    wide.parenthesised().sup(Math::row([number(1.0), Sign('/'), number(2.0)]))
                }
                inner => Math::Root(inner.into()),
            },
            Node::Unary(Unary::Step, _) => call(Letter('θ'), arguments(1)),
            Node::Unary(Unary::Atan, _) => call(Math::word("arctan"), arguments(1)),
            Node::Unary(function, _) => call(Math::word(function.name()), arguments(1)),
            Node::Binary(Binary::Add, a, b) => {
                let right = if is_negative(b) { self.factor(b) } else { self.formula(b) };
                Math::row([self.formula(a), Sign('+'), right])
            }
            Node::Binary(Binary::Sub, a, b) => {
                Math::row([self.formula(a), Sign('−'), self.factor(b)])
            }
            Node::Binary(Binary::Mul, a, b) => {
                let (a, b) = (self.leading_factor(a), self.factor(b));
                let gap = if starts_with_number(&b) { Sign('×') } else { Times };
                Math::row([a, gap, b])
            }
            Node::Binary(Binary::Div, a, b) => match [a, b].map(|part| self.formula(part)) {
                [above, below] if above.width().max(below.width()) <= WIDEST_STACK => {
                    above.over(below)
                }
                [_, below] => {
                    let below =
                        if matches!(below, Math::Row(_)) { below.parenthesised() } else { below };
                    Math::row([self.leading_factor(a), Sign('/'), below])
                }
            },
            Node::Binary(Binary::Pow, a, b) => match a.node() {
                Node::Unary(f @ (Sin | Cos | Tan | Sinh | Cosh | Tanh), x) if b.is_number(2.0) => {
                    call(Math::word(f.name()).sup(number(2.0)), [self.formula(x)])
                }
                _ => self.formula(a).sup(self.formula(b)),
            },
            Node::Binary(function, ..) => call(Math::word(function.name()), arguments(2)),
            Node::Slope { .. } => {
                call(Math::word("d").over(Math::row([Math::word("d"), Letter('z')])), arguments(1))
            }
            Node::Thermal(function, _) => {
                let name = symbols::from_name(function.name, &HashMap::new());
                call(name, arguments(function.arguments.len()))
            }
            Node::External(path, all) => {
                call(Math::word(&self.network.externals[*path]), arguments(all.len()))
            }
            Node::Table(_) => call(Math::word("table"), [Letter('z')]),
            Node::Argument(_)
            | Node::Complex(..)
            | Node::Density(_)
            | Node::Rate(_)
            | Node::Source(_)
            | Node::SlhaEntry(..) => Math::word(&self.network.show(expr)),
        }
    }

    /// The first factor of a product, which may have a minus in front.
    fn leading_factor(&self, expr: &Expr) -> Math {
        let math = self.formula(expr);
        let is_slash = matches!(&math, Math::Row(items) if items.contains(&Sign('/')));
        let is_sum = expr.node().precedence() == Precedence::Sum;
        if is_sum || is_slash { math.parenthesised() } else { math }
    }

    pub(super) fn factor(&self, expr: &Expr) -> Math {
        if is_negative(expr) {
            self.formula(expr).parenthesised()
        } else {
            self.leading_factor(expr)
        }
    }
}

/// Whether an expression is written with a minus in front.
fn is_negative(expr: &Expr) -> bool {
    match expr.node().precedence() {
        Precedence::Sum | Precedence::Product => expr.children().next().is_some_and(is_negative),
        precedence => precedence == Precedence::Minus,
    }
}

/// Whether it would run together with a number before it, as 2 and ½ would.
fn starts_with_number(math: &Math) -> bool {
    match math {
        Math::Number(_) => true,
        Math::Row(items) => items.first().is_some_and(starts_with_number),
        Math::Scripts(base, ..) => starts_with_number(base),
        Math::Fraction(a, b) => matches!((&**a, &**b), (Math::Number(_), Math::Number(_))),
        _ => false,
    }
}

pub(super) fn call(name: Math, arguments: impl IntoIterator<Item = Math>) -> Math {
    Math::row([name, Math::joined(arguments, &Sign(',')).parenthesised()])
}

pub(super) fn number(value: f64) -> Math {
    if value < 0.0 {
        return Math::row([Sign('−'), number(-value)]);
    }
    let text = number_text(value.abs());
    let Some((digits, exponent)) = text.split_once('e') else { return Math::Number(text) };
    let power = Math::Number("10".into()).sup(number(exponent.parse().unwrap_or(f64::NAN)));
    if digits == "1" { power } else { Math::row([Math::Number(digits.into()), Sign('×'), power]) }
}

pub(super) fn sum(terms: impl Iterator<Item = (f64, Math)>) -> Math {
    let mut items = Vec::new();
    for (weight, term) in terms {
        if weight < 0.0 || !items.is_empty() {
            items.push(Sign(if weight < 0.0 { '−' } else { '+' }));
        }
        // A coefficient stays on the line of its term.
        let size = (weight.abs() != 1.0).then(|| coefficient(weight.abs()));
        items.extend(size.into_iter().chain([term]));
    }
    if items.is_empty() { number(0.0) } else { Math::row(items) }
}

/// A simple fraction where the number is one.
fn coefficient(value: f64) -> Math {
    let denominator = (1..=12).map(f64::from).find(|d| (value * d).round() / d == value);
    match denominator {
        Some(d) if d > 1.0 => number((value * d).round()).over(number(d)),
        _ => number(value),
    }
}
