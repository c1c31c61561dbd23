//! Expressions as a small symbolic tree.

use super::complex::Complex;
use baryo_math::integrals;
use baryo_math::table::Table;
use std::fmt;
use std::sync::Arc;

/// An expression. Cloning shares the tree.
#[derive(Clone, PartialEq)]
pub struct Expr(Arc<(Extent, Node)>);

/// How large an expression is with every shared part written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The number of nodes.
    pub size: u32,
    /// The longest path to a leaf, which bounds the recursion of a walk.
    pub depth: u16,
    /// Like `depth`, with a run such as `a + b - c` counted as one level.
    pub nesting: u16,
}

/// The root of an expression. User-defined functions are already expanded.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// A finite number.
    Number(f64),
    /// π.
    Pi,
    /// The distance behind the wall.
    Z,
    /// A parameter.
    Param(usize),
    /// `k(species)`.
    K(usize),
    /// `mass(species)`.
    Mass(usize),
    /// `D(species)`.
    Diffusion(usize),
    /// A function of one argument.
    Unary(Unary, Expr),
    /// An operator, or a function of two arguments.
    Binary(Binary, Expr, Expr),
    /// A thermal function, with the temperature as its last argument.
    Thermal(&'static integrals::Function, Vec<Expr>),
    /// One of the user's Rust functions.
    External(usize, Vec<Expr>),
    /// `dz(of)`. Only `of` counts as a child, since `expanded` uses nothing that `of` does not.
    Slope {
        /// What is differentiated.
        of: Expr,
        /// The derivative, written out.
        expanded: Expr,
    },
    /// A function of z that is given as numbers.
    Table(Arc<Table>),
    /// A function of complex numbers; only in the body of a function. Elsewhere it is written out.
    Complex(Complex, Vec<Expr>),
    /// An argument, by its name; only in the body of a function.
    Argument(String),
    /// `n(species)`; only in a draft.
    Density(usize),
    /// `rate(reaction)`; only in a draft.
    Rate(usize),
    /// `source(name)`; only in a draft.
    Source(usize),
    /// `BLOCK(i, j)`, with the block's name in upper case; only in an SLHA rule.
    SlhaEntry(String, Vec<i64>),
}

/// The functions of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Unary {
    Neg,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    Step,
}

/// The operators and the functions of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    Atan2,
}

impl Unary {
    /// Those that are called by name: all but the minus sign.
    pub const FUNCTIONS: [Self; 12] = [
        Self::Sqrt,
        Self::Exp,
        Self::Ln,
        Self::Sin,
        Self::Cos,
        Self::Tan,
        Self::Atan,
        Self::Sinh,
        Self::Cosh,
        Self::Tanh,
        Self::Abs,
        Self::Step,
    ];

    /// Its spelling in the language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Neg => "-",
            Self::Sqrt => "sqrt",
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Atan => "atan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Abs => "abs",
            Self::Step => "step",
        }
    }

    /// Its value. `step(0)` is 1/2, and NaN gives NaN.
    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Neg => -x,
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => baryo_math::elementary::tanh(x),
            Self::Abs => x.abs(),
            Self::Step if x == 0.0 => 0.5,
            Self::Step => 0.5 + 0.5 * x.signum(),
        }
    }
}

impl Binary {
    /// Those that are called by name.
    pub const FUNCTIONS: [Self; 3] = [Self::Min, Self::Max, Self::Atan2];

    /// Its spelling in the language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Pow => "^",
            Self::Min => "min",
            Self::Max => "max",
            Self::Atan2 => "atan2",
        }
    }

    /// Its value. Unlike Rust's, `min` and `max` pass a NaN on.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Pow => a.powf(b),
            Self::Min | Self::Max if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Atan2 => a.atan2(b),
        }
    }

    /// The same, but NaN where a vev that has been rounded to 0 would give a wrong finite value: in an
    /// angle, or under a root of high order. The solver then evaluates the profile more carefully.
    #[inline]
    pub fn apply_in_profile(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Atan2 if a == 0.0 && b == 0.0 => f64::NAN,
            Self::Pow if a == 0.0 && b > 0.0 && b < 1.0 => f64::NAN,
            _ => self.apply(a, b),
        }
    }
}

/// How tightly the root of an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Precedence {
    Sum,
    Product,
    Minus,
    Power,
    Atom,
}

impl Node {
    fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let (fixed, listed): (_, &[Expr]) = match self {
            Self::Unary(_, a) | Self::Slope { of: a, .. } => ([Some(a), None], &[]),
            Self::Binary(_, a, b) => ([Some(a), Some(b)], &[]),
            Self::Thermal(_, arguments)
            | Self::External(_, arguments)
            | Self::Complex(_, arguments) => ([None; 2], arguments),
            _ => ([None; 2], &[]),
        };
        fixed.into_iter().flatten().chain(listed)
    }

    /// How tightly it binds.
    pub fn precedence(&self) -> Precedence {
        match self {
            Self::Binary(Binary::Add | Binary::Sub, ..) => Precedence::Sum,
            Self::Binary(Binary::Mul | Binary::Div, ..) => Precedence::Product,
            Self::Unary(Unary::Neg, _) => Precedence::Minus,
            Self::Number(value) if value.is_sign_negative() => Precedence::Minus,
            Self::Binary(Binary::Pow, ..) => Precedence::Power,
            _ => Precedence::Atom,
        }
    }
}

impl Expr {
    /// The expression with this root.
    pub fn new(node: Node) -> Self {
        let mut extent = Extent { size: 1, depth: 0, nesting: 0 };
        let precedence = node.precedence();
        let expanded = if let Node::Slope { expanded, .. } = &node { Some(expanded) } else { None };
        for (position, child) in node.children().chain(expanded).enumerate() {
            let Extent { size, depth, nesting } = child.extent();
            let continues_run = position == 0
                && precedence <= Precedence::Product
                && precedence == child.node().precedence();
            extent.size = extent.size.saturating_add(size);
            extent.depth = extent.depth.max(depth.saturating_add(u16::from(expanded.is_none())));
            extent.nesting = extent.nesting.max(nesting.saturating_add(u16::from(!continues_run)));
        }
        Self(Arc::new((extent, node)))
    }

    /// A number.
    pub fn number(value: f64) -> Self {
        Self::new(Node::Number(value))
    }

    /// A number as the language writes it, where a minus is an operator.
    pub fn signed_number(value: f64) -> Self {
        let size = Self::number(value.abs());
        if value < 0.0 { Self::unary(Unary::Neg, size) } else { size }
    }

    /// `op(a)`.
    pub fn unary(op: Unary, a: Self) -> Self {
        Self::new(Node::Unary(op, a))
    }

    /// `a op b`.
    pub fn binary(op: Binary, a: Self, b: Self) -> Self {
        Self::new(Node::Binary(op, a, b))
    }

    /// The root.
    pub fn node(&self) -> &Node {
        &self.0.1
    }

    /// How large it is.
    pub fn extent(&self) -> Extent {
        self.0.0
    }

    /// Whether it is the literal `value`.
    pub fn is_number(&self, value: f64) -> bool {
        matches!(self.node(), Node::Number(number) if *number == value)
    }

    /// The operands or arguments of the root, in order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.node().children()
    }

    /// The same root with other [`children`](Self::children). A `dz` keeps its old expansion.
    pub fn with_children(&self, children: Vec<Self>) -> Self {
        Self::new(match (self.node(), &children[..]) {
            (Node::Unary(op, _), [a]) => Node::Unary(*op, a.clone()),
            (Node::Binary(op, ..), [a, b]) => Node::Binary(*op, a.clone(), b.clone()),
            (Node::Slope { expanded, .. }, [of]) => {
                Node::Slope { of: of.clone(), expanded: expanded.clone() }
            }
            (Node::Thermal(function, _), _) => Node::Thermal(function, children),
            (Node::Complex(function, _), _) => Node::Complex(*function, children),
            (Node::External(path, _), _) => Node::External(*path, children),
            _ => return self.clone(),
        })
    }

    /// Every node, parents first and left to right. Parameters are not followed.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().rev());
            Some(next.node())
        })
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node().fmt(f)
    }
}
