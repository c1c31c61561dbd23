//! Complex arithmetic on pairs of real expressions.

use super::arithmetic::{add, div, mul, neg, pow, sub};
use baryo_ir::network::{Binary, Expr, Node, Unary};

/// Whole powers up to this are multiplied out, which holds at 0 too.
const MULTIPLIED_OUT: f64 = 8.0;

pub fn has_complex(expr: &Expr) -> bool {
    expr.nodes().any(|node| matches!(node, Node::Complex(..)))
}

#[derive(Clone)]
pub struct Value {
    pub re: Expr,
    pub im: Expr,
}

impl From<Expr> for Value {
    fn from(re: Expr) -> Self {
        Self { re, im: Expr::number(0.0) }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Expr::number(number).into()
    }
}

impl Value {
    pub fn cis(angle: &Expr) -> Self {
        if angle.is_number(0.0) {
            return 1.0.into();
        }
        let [re, im] = [Unary::Cos, Unary::Sin].map(|op| Expr::unary(op, angle.clone()));
        Self { re, im }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self { re: add(&self.re, &other.re), im: add(&self.im, &other.im) }
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self { re: sub(&self.re, &other.re), im: sub(&self.im, &other.im) }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self {
            re: sub(&mul(&self.re, &other.re), &mul(&self.im, &other.im)),
            im: add(&mul(&self.re, &other.im), &mul(&self.im, &other.re)),
        }
    }

    pub fn over(&self, other: &Self) -> Self {
        let (above, below) = match other.im.is_number(0.0) {
            true => (self.clone(), other.re.clone()),
            false => (self.times(&other.conj()), other.norm()),
        };
        Self { re: div(&above.re, &below), im: div(&above.im, &below) }
    }

    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: neg(&self.im) }
    }

    pub fn times_i(&self) -> Self {
        Self { re: neg(&self.im), im: self.re.clone() }
    }

    /// The square of the modulus.
    pub fn norm(&self) -> Expr {
        let two = Expr::number(2.0);
        add(&pow(&self.re, &two), &pow(&self.im, &two))
    }

    pub fn arg(&self) -> Expr {
        // Adding 0 turns −0 into 0, so that a negative number has the phase +π.
        let im = Expr::binary(Binary::Add, self.im.clone(), Expr::number(0.0));
        Expr::binary(Binary::Atan2, im, self.re.clone())
    }

    /// The principal value, or `None` for a function of real numbers only.
    pub fn unary(&self, op: Unary) -> Option<Self> {
        let of = |op, x: &Expr| Expr::unary(op, x.clone());
        let both = |[a, b, c, d]: [Unary; 4]| Self {
            re: mul(&of(a, &self.re), &of(b, &self.im)),
            im: mul(&of(c, &self.re), &of(d, &self.im)),
        };
        Some(match op {
            Unary::Neg => Self { re: neg(&self.re), im: neg(&self.im) },
            Unary::Abs => of(Unary::Sqrt, &self.norm()).into(),
            Unary::Exp if self.re.is_number(0.0) => Self::cis(&self.im),
            Unary::Exp => Self::cis(&self.im).times(&of(Unary::Exp, &self.re).into()),
            Unary::Ln => {
                Self { re: div(&of(Unary::Ln, &self.norm()), &Expr::number(2.0)), im: self.arg() }
            }
            Unary::Sqrt => self.power(&0.5.into()),
            Unary::Sin => both([Unary::Sin, Unary::Cosh, Unary::Cos, Unary::Sinh]),
            Unary::Cos => both([Unary::Cos, Unary::Cosh, Unary::Sin, Unary::Sinh]).conj(),
            Unary::Sinh => both([Unary::Sinh, Unary::Cos, Unary::Cosh, Unary::Sin]),
            Unary::Cosh => both([Unary::Cosh, Unary::Cos, Unary::Sinh, Unary::Sin]),
            Unary::Tan => self.unary(Unary::Sin)?.over(&self.unary(Unary::Cos)?),
            Unary::Tanh => self.unary(Unary::Sinh)?.over(&self.unary(Unary::Cosh)?),
            Unary::Atan | Unary::Step => return None,
        })
    }

    /// The principal value.
    pub fn power(&self, exponent: &Self) -> Self {
        let Self { re: real, im } = exponent;
        if !im.is_number(0.0) {
            let logarithm = self.unary(Unary::Ln).unwrap_or_else(|| self.clone());
            return logarithm.times(exponent).unary(Unary::Exp).unwrap_or(logarithm);
        }
        match *real.node() {
            Node::Number(n) if n.fract() == 0.0 && n <= MULTIPLIED_OUT => {
                (0..n as u32).fold(1.0.into(), |product: Self, _| product.times(self))
            }
            _ => {
                let modulus = pow(&self.norm(), &div(real, &Expr::number(2.0)));
                Self::cis(&mul(real, &self.arg())).times(&modulus.into())
            }
        }
    }

    /// Whether the imaginary part cancels by algebra alone, as that of `m * conj(m)` does.
    ///
    /// It is tried at arbitrary values of all that is not arithmetic. A rational function that
    /// vanishes at those vanishes everywhere.
    pub fn is_real(&self) -> bool {
        const TRIALS: [u32; 2] = [1_000_003, 998_244_353];
        let vanishes = |&seed: &u32| residue(&self.im, seed.into(), &mut Vec::new()) == 0;
        self.im.is_number(0.0) || TRIALS.iter().all(vanishes)
    }
}

/// The value in the field of integers modulo a prime, where no rounding can hide a small term.
fn residue<'a>(expr: &'a Expr, seed: u128, unknowns: &mut Vec<&'a Expr>) -> u128 {
    const PRIME: u128 = (1 << 61) - 1;
    let raised = |base: u128, exponent: u128| {
        let bits = (0..u128::BITS - exponent.leading_zeros()).rev().map(|bit| exponent >> bit & 1);
        bits.fold(1, |x, bit| x * x % PRIME * if bit == 1 { base } else { 1 } % PRIME)
    };
    let whole = |expr: &Expr| match *expr.node() {
        Node::Number(x) if x.fract() == 0.0 && (0.0..1e15).contains(&x) => Some(x as u128),
        _ => None,
    };
    if let Some(number) = whole(expr) {
        return number;
    }
    let mut of = |expr| residue(expr, seed, unknowns);
    let value = match expr.node() {
        Node::Unary(Unary::Neg, a) => PRIME - of(a),
        Node::Binary(Binary::Add, a, b) => of(a) + of(b),
        Node::Binary(Binary::Sub, a, b) => of(a) + PRIME - of(b),
        Node::Binary(Binary::Mul, a, b) => of(a) * of(b),
        Node::Binary(Binary::Div, a, b) => of(a) * raised(of(b), PRIME - 2),
        Node::Binary(Binary::Pow, a, b) if whole(b).is_some() => raised(of(a), of(b)),
        _ => {
            let known = unknowns.iter().position(|known| *known == expr);
            unknowns.extend(known.is_none().then_some(expr));
            raised(seed + known.unwrap_or(unknowns.len() - 1) as u128, 1_000_000_007)
        }
    };
    value % PRIME
}
