//! Trees read as numbers, and as sums of names with numbers for coefficients.

use super::ast::{Form, Name, Op, Subject, Tree};
use super::limits;
use super::session::{Fault, Place};
use baryo_ir::digits::number_text;
use baryo_ir::network::{Binary, Unary};
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, ToPrimitive};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// A number, with its exact value as long as that is a fraction of modest size.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: f64,
    exact: Option<Rational64>,
}

/// A name and its coefficient. The place is that of the whole term.
pub struct Term {
    pub name: Name,
    pub coefficient: Number,
    pub place: Place,
}

impl Number {
    const ONE: Self = Self { value: 1.0, exact: Some(Rational64::ONE) };
    const MINUS_ONE: Self = Self { value: -1.0, exact: Some(Rational64::new_raw(-1, 1)) };

    /// `0.1` is exactly 1/10: the shortest digits of a double are the ones that were typed.
    fn literal(value: f64) -> Self {
        let exact = if value.fract() == 0.0 {
            (value < 1e15).then(|| Rational64::from_integer(value as i64))
        } else {
            value.to_string().split_once('.').and_then(|(whole, decimals)| {
                let denominator = 10i64.checked_pow(decimals.len() as u32)?;
                Some(Rational64::new(format!("{whole}{decimals}").parse().ok()?, denominator))
            })
        };
        Self { value, exact }
    }

    fn apply(self, op: Binary, other: Self) -> Self {
        let exact = self.exact.zip(other.exact).and_then(|(a, b)| match op {
            Binary::Add => a.checked_add(&b),
            Binary::Sub => a.checked_sub(&b),
            Binary::Mul => a.checked_mul(&b),
            Binary::Div => a.checked_div(&b),
            _ => None,
        });
        // Far from i64::MIN, which cannot be negated.
        let exact = exact.filter(|exact| exact.numer().unsigned_abs() < 1 << 62);
        let value = op.apply(self.value, other.value);
        // Terms that cancel must leave no rounding error behind.
        Self { value: if exact == Some(Rational64::ZERO) { 0.0 } else { value }, exact }
    }

    /// The exact value, which a charge must have.
    pub fn fraction(self, place: Place) -> Result<Rational64, Fault> {
        self.exact.filter(is_modest).ok_or_else(|| not_a_fraction(place))
    }
}

pub fn is_modest(x: &Rational64) -> bool {
    x.numer().unsigned_abs().max(x.denom().unsigned_abs()) <= limits::COEFFICIENT as u64
}

pub fn not_a_fraction(place: Place) -> Fault {
    Fault::new(place, "expected an exact fraction, such as `-1/3`")
        .help(format!("the limit on its numerator and denominator is {}", limits::COEFFICIENT))
}

/// The finite value of a tree of numbers alone.
pub fn constant(tree: &Tree) -> Result<Number, Fault> {
    let inexact = |value| Number { value, exact: None };
    let number = match &tree.form {
        Form::Number(value) => Number::literal(*value),
        Form::Name(name) if &**name == "pi" => inexact(std::f64::consts::PI),
        Form::Neg(a) => constant(a)?.apply(Binary::Mul, Number::MINUS_ONE),
        Form::Power(pair) => constant(&pair[0])?.apply(Binary::Pow, constant(&pair[1])?),
        Form::Chain(links) => {
            let mut total = constant(&links[0].1)?;
            for (op, link) in &links[1..] {
                if *op == Op::Beside {
                    return Err(not_a_number(link.place));
                }
                total = total.apply(op.binary(), constant(link)?);
            }
            total
        }
        Form::Call(name, arguments) => {
            let unary = Unary::FUNCTIONS.into_iter().find(|op| op.name() == &*name.text);
            let binary = Binary::FUNCTIONS.into_iter().find(|op| op.name() == &*name.text);
            match (unary, binary, &arguments[..]) {
                (Some(op), _, [a]) => inexact(op.apply(constant(a)?.value)),
                (_, Some(op), [a, b]) => constant(a)?.apply(op, constant(b)?),
                _ => return Err(not_a_number(tree.place)),
            }
        }
        Form::Name(_) | Form::Text(_) | Form::Rust(..) | Form::Fields(_) => {
            return Err(not_a_number(tree.place));
        }
    };
    finite(number, tree.place)
}

fn finite(number: Number, place: Place) -> Result<Number, Fault> {
    if number.value.is_finite() {
        return Ok(number);
    }
    Err(Fault::new(place, "this is not a finite number").help("look for a division by zero"))
}

fn not_a_number(place: Place) -> Fault {
    Fault::new(place, "expected a number")
        .help("charges and coefficients are fixed, so they cannot use parameters")
}

/// The terms of a sum such as `2 q - 1/3 (a + b)`, each name once and none with a zero.
pub fn sum(tree: &Tree) -> Result<Vec<Term>, Fault> {
    let mut terms = Vec::new();
    collect(tree, Number::ONE, None, &mut terms)?;
    gather(terms)
}

fn collect(
    tree: &Tree,
    factor: Number,
    product: Option<Place>,
    terms: &mut Vec<Term>,
) -> Result<(), Fault> {
    let negated = || factor.apply(Binary::Mul, Number::MINUS_ONE);
    match &tree.form {
        Form::Number(value) if *value == 0.0 => {}
        Form::Name(_) => {
            let place = product.unwrap_or(tree.place);
            terms.push(Term { name: tree.name("species")?, coefficient: factor, place });
        }
        Form::Neg(a) => collect(a, negated(), product, terms)?,
        Form::Chain(links) if links[0].0 == Op::Add => {
            for (op, link) in links {
                collect(link, if *op == Op::Sub { negated() } else { factor }, product, terms)?;
            }
        }
        Form::Chain(links) => {
            let named = links.iter().rposition(|(op, link)| *op != Op::Div && has_name(link));
            let named = named.ok_or_else(|| not_a_sum(tree))?;
            let mut factor = factor;
            for (_, (op, link)) in links.iter().enumerate().filter(|(i, _)| *i != named) {
                if matches!(link.form, Form::Name(_)) && links[named].0 == Op::Beside {
                    return Err(Fault::new(tree.place, "expected `+` or `,` between these names"));
                }
                factor = factor.apply(op.binary(), constant(link)?);
            }
            collect(&links[named].1, factor, product.or(Some(tree.place)), terms)?;
        }
        _ => return Err(not_a_sum(tree)),
    }
    Ok(())
}

fn has_name(tree: &Tree) -> bool {
    match tree.form {
        Form::Name(_) => true,
        Form::Neg(_) | Form::Chain(_) => tree.children().any(has_name),
        _ => false,
    }
}

fn not_a_sum(tree: &Tree) -> Fault {
    let fault = Fault::new(tree.place, "expected a name, with or without a coefficient");
    match tree.form {
        Form::Number(_) => fault.help("`0` is an empty side; `2e1` is a number, unlike `2 e1`"),
        _ => fault.help("write a sum such as `2 a + b`"),
    }
}

fn gather(terms: Vec<Term>) -> Result<Vec<Term>, Fault> {
    let mut gathered: Vec<Term> = Vec::new();
    let mut positions = HashMap::new();
    for term in terms {
        match positions.entry(term.name.text.clone()) {
            Entry::Vacant(slot) => {
                slot.insert(gathered.len());
                gathered.push(term);
            }
            Entry::Occupied(slot) => {
                let total = &mut gathered[*slot.get()].coefficient;
                *total = total.apply(Binary::Add, term.coefficient);
            }
        }
    }
    gathered.iter().try_for_each(|term| finite(term.coefficient, term.place).map(drop))?;
    gathered.retain(|term| term.coefficient.value != 0.0);
    Ok(gathered)
}

/// Every term of a reaction as written, negative on the right side.
pub fn written_legs(subject: &Subject) -> Result<Vec<Term>, Fault> {
    let (parts, right): (&[Tree], _) = match subject {
        Subject::Sides(sides) => (&sides[..], Some(1)),
        Subject::Legs(legs) => (legs, None),
        _ => (&[], None),
    };
    let mut legs = Vec::new();
    for (position, part) in parts.iter().enumerate() {
        let mut terms = Vec::new();
        collect(part, Number::ONE, None, &mut terms)?;
        if right.is_none() && terms.len() != 1 {
            return Err(Fault::new(part.place, "expected one species")
                .help("list the species with commas, or state both sides: `a + b <=> 0`"));
        }
        for mut term in terms {
            if count(&term)? < 0 {
                return Err(Fault::new(term.place, "a reaction's coefficients are positive")
                    .help("state the sides with `<=>`, and put this species on the other one"));
            }
            if right == Some(position) {
                term.coefficient = term.coefficient.apply(Binary::Mul, Number::MINUS_ONE);
            }
            legs.push(term);
        }
    }
    Ok(legs)
}

/// The net legs of a reaction. A spectator, which stands on both sides, drops out.
pub fn net_legs(written: Vec<Term>) -> Result<Vec<(Name, i32)>, Fault> {
    gather(written)?.into_iter().map(|term| Ok((term.name.clone(), count(&term)?))).collect()
}

/// The left side of a relation less its right.
pub fn difference([left, right]: &[Tree; 2]) -> Result<Vec<(Name, i32)>, Fault> {
    let mut terms = Vec::new();
    collect(left, Number::ONE, None, &mut terms)?;
    collect(right, Number::MINUS_ONE, None, &mut terms)?;
    net_legs(terms)
}

fn count(term: &Term) -> Result<i32, Fault> {
    let Number { value, exact } = finite(term.coefficient, term.place)?;
    if value.abs() > limits::COEFFICIENT as f64 {
        let message =
            format!("this coefficient is too large: the limit is {}", limits::COEFFICIENT);
        return Err(Fault::new(term.place, message));
    }
    let value = exact.and_then(|exact| exact.to_f64()).unwrap_or(value);
    if value.fract() == 0.0 {
        return Ok(value as i32);
    }
    let message = format!("the coefficient {} is not an integer", number_text(value));
    Err(Fault::new(term.place, message).help(match exact.filter(is_modest) {
        Some(exact) => format!(
            "scale the reaction to integers: multiply every coefficient by {0}, and divide the \
             rate by {0}^2",
            exact.denom()
        ),
        None => "scale the reaction to integers".into(),
    }))
}
