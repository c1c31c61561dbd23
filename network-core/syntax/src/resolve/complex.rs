//! Splits an expression with complex numbers into two real ones.

use super::arithmetic::{div, pow};
use super::mixing::{self, Matrix};
use super::resolver::{Resolver, all};
use super::value::{Value, has_complex};
use crate::ast::{Kind, Statement};
use crate::session::{Fault, Place};
use baryo_ir::network::complex::{Complex, part_names};
use baryo_ir::network::{Binary, Expr, Node, Param, Unary};

const TAKE_A_PART: &str = "take its `re`, `im`, `abs` or `arg`";

impl Resolver<'_> {
    /// The expression without complex numbers, if its value is real.
    pub(super) fn real(&mut self, expr: &Expr, place: Place) -> Option<Expr> {
        let value = self.split(expr, place)?;
        if value.is_real() {
            return Some(value.re);
        }
        let fault = Fault::new(place, "this is complex, but must be real");
        self.session.fail(fault.help(match self.defers_slopes {
            true => {
                "only a parameter that the model defines as complex can be set to a complex value"
            }
            false => TAKE_A_PART,
        }))
    }

    /// Defines a parameter. The imaginary part of a complex one comes after all other parameters.
    pub(super) fn define(
        &mut self,
        index: usize,
        statement: &Statement,
        expr: &Expr,
    ) -> Option<()> {
        let (name, value) = (statement.name()?, self.split(expr, statement.values[0].place)?);
        let param = |this: &Self, name, value| {
            let is_profile = this.is_profile(&value);
            Some(Param { name, doc: statement.doc.clone(), is_profile, value, ahead_of: None })
        };
        // `complex(1, 0)` stays complex, so that it can be set to another phase.
        let is_stated = matches!(expr.node(), Node::Complex(Complex::New | Complex::Cis, _));
        if !is_stated && value.is_real() {
            self.params[index] = param(self, name.to_string(), value.re);
            return Some(());
        }
        if let Some(rule) = self.model.all(Kind::Slha).find(|rule| rule.name() == Some(name)) {
            let fault =
                Fault::new(rule.place, format!("an SLHA rule cannot set the complex `{name}`"));
            return self.session.fail(fault.help("give its two parts a parameter and a rule each"));
        }
        let [real, imaginary] = part_names(name);
        self.names.alias(&real, index);
        self.names.declare(Kind::Param, &imaginary.as_str().into(), None);
        self.params[index] = param(self, real, value.re);
        self.params.push(param(self, imaginary, value.im));
        self.ranks.push(self.ranks[index]);
        Some(())
    }

    /// The complex parameter of this name, if there is one.
    pub(super) fn complex_param(&self, name: &str) -> Option<Expr> {
        let part =
            |name: String| Some(Expr::new(Node::Param(self.names.index(Kind::Param, &name)?)));
        let parts = part_names(name).into_iter().map(part).collect::<Option<_>>()?;
        Some(Expr::new(Node::Complex(Complex::New, parts)))
    }

    fn split(&mut self, expr: &Expr, place: Place) -> Option<Value> {
        if !has_complex(expr) {
            return Some(expr.clone().into());
        }
        self.spend(expr.extent().size as usize / 16, place)?;
        // |m|² has a slope where m vanishes, and |m| has none.
        if let Node::Binary(Binary::Pow, base, exponent) = expr.node()
            && let (Node::Unary(Unary::Abs, inside), false) = (base.node(), has_complex(exponent))
        {
            let half = div(exponent, &Expr::number(2.0));
            let power = pow(&self.split(inside, place)?.norm(), &half);
            return self.bounded(power, place).map(Value::from);
        }
        let values = all(expr.children().map(|child| self.split(child, place)))?;
        let value = match (expr.node(), &values[..]) {
            (Node::Complex(function, _), _) => self.apply(*function, values, place)?,
            (Node::Slope { .. }, [of]) => self.slopes_of(of, place)?,
            _ if values.iter().all(Value::is_real) => {
                expr.with_children(values.into_iter().map(|value| value.re).collect()).into()
            }
            (Node::Unary(op, _), [a]) => {
                a.unary(*op).or_else(|| self.only_real(op.name(), place))?
            }
            (Node::Binary(Binary::Add, ..), [a, b]) => a.plus(b),
            (Node::Binary(Binary::Sub, ..), [a, b]) => a.minus(b),
            (Node::Binary(Binary::Mul, ..), [a, b]) => a.times(b),
            (Node::Binary(Binary::Div, ..), [a, b]) => a.over(b),
            (Node::Binary(Binary::Pow, ..), [a, b]) => a.power(b),
            (Node::Binary(op, ..), _) => self.only_real(op.name(), place)?,
            (Node::Thermal(function, _), _) => self.only_real(function.name, place)?,
            _ => self.only_real("a Rust function", place)?,
        };
        Some(Value { re: self.bounded(value.re, place)?, im: self.bounded(value.im, place)? })
    }

    fn apply(&mut self, function: Complex, values: Vec<Value>, place: Place) -> Option<Value> {
        let first = &values[0];
        Some(match function {
            Complex::New => first.plus(&values[1].times_i()),
            Complex::Cis => first.times_i().unary(Unary::Exp)?,
            Complex::Re => first.re.clone().into(),
            Complex::Im => first.im.clone().into(),
            Complex::Conj => first.conj(),
            Complex::Arg => first.arg().into(),
            Complex::MassSquared { is_heavy } => {
                mixing::mass_squared(&values.try_into().ok()?, is_heavy).into()
            }
            Complex::Twist { is_heavy } => {
                let slopes = all(values.iter().map(|entry| self.slopes_of(entry, place)))?;
                let [matrix, slopes]: [Matrix; 2] =
                    [values.try_into().ok()?, slopes.try_into().ok()?];
                mixing::twist(&matrix, &slopes, is_heavy).into()
            }
        })
    }

    fn slopes_of(&mut self, of: &Value, place: Place) -> Option<Value> {
        let mut slope = |part: &Expr| match part.node() {
            Node::Number(_) => Some(Expr::number(0.0)),
            _ => self.slope_of(part.clone(), place),
        };
        Some(Value { re: slope(&of.re)?, im: slope(&of.im)? })
    }

    fn only_real(&mut self, function: &str, place: Place) -> Option<Value> {
        let name = if function.contains(' ') { function.into() } else { format!("`{function}`") };
        let message = format!("{name} takes real numbers, but is given a complex one here");
        self.session.fail(Fault::new(place, message).help(TAKE_A_PART))
    }
}
