//! Expressions in another language's spelling.

use crate::lower::order::Named;
use crate::model::Error;
use crate::network::{Binary, Expr, Network, Node, Unary};
use std::collections::{BTreeSet, HashMap, HashSet};

/// How a language spells an expression.
pub struct Dialect {
    /// Its name in messages.
    pub name: &'static str,
    pub pi: &'static str,
    pub number: fn(f64) -> String,
    /// The operator for powers. Without one, a power is a call of `^`.
    pub power: Option<&'static str>,
    /// A call of one of the network language's functions.
    pub call: fn(&str, &[String]) -> String,
    /// Definitions of functions. A line `@ a b` starts those that `a` or `b` needs.
    pub helpers: &'static str,
}

/// How tightly the root of an expression binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Minus,
    Power,
    Atom,
}

/// Prints expressions, and keeps track of what they use.
pub struct Printer<'a> {
    dialect: &'a Dialect,
    network: &'a Network,
    pub names: HashMap<Named, String>,
    pub used: HashSet<Named>,
    called: BTreeSet<&'static str>,
    /// While this is `Some`, a thermal function of constants is left out of the expression, so
    /// that it can be computed once for all z. It stands as `integral_N` for entry N − 1.
    pub hoisted: Option<Vec<Expr>>,
}

impl<'a> Printer<'a> {
    /// `name` gives the identifier of each named value, parameters first.
    pub fn new(
        network: &'a Network,
        dialect: &'a Dialect,
        mut name: impl FnMut(Named) -> String,
    ) -> Result<Self, Error> {
        if let Some(path) = network.externals.first() {
            return Err(Error::input(format!(
                "`{}` calls the Rust function `{path}`, which cannot be exported to {}; \
                 write it with `function!`, or export to text, LaTeX, DOT or JSON",
                network.name, dialect.name
            )));
        }
        let species = (0..network.species.len())
            .flat_map(|i| [Named::Mass(i), Named::K(i), Named::Diffusion(i)]);
        let all = (0..network.params.len()).map(Named::Param).chain(species);
        let names = all.map(|named| (named, name(named))).collect();
        let (used, called, hoisted) = Default::default();
        Ok(Self { dialect, network, names, used, called, hoisted })
    }

    pub fn print(&mut self, expr: &Expr) -> String {
        self.operand(expr, Level::Sum)
    }

    /// The definitions that the printed expressions need.
    pub fn helpers(&self) -> String {
        let (mut text, mut is_needed) = (String::new(), false);
        for line in self.dialect.helpers.lines() {
            if let Some(users) = line.strip_prefix("@ ") {
                is_needed = users.split(' ').any(|user| self.answers_to(user));
            } else if is_needed {
                text.extend([line, "\n"]);
            }
        }
        text
    }

    /// Whether a function was called that has this name, or that is of this kind.
    fn answers_to(&self, user: &str) -> bool {
        let mut thermal = crate::thermal::FUNCTIONS.iter().filter(|f| self.called.contains(f.name));
        self.called.contains(user)
            || thermal.any(|f| user == "thermal" || user == format!("{:?}", f.integral))
    }

    fn operand(&mut self, expr: &Expr, at_least: Level) -> String {
        let (text, level) = self.root(expr);
        if level < at_least { format!("({text})") } else { text }
    }

    fn root(&mut self, expr: &Expr) -> (String, Level) {
        let atom = match expr.node() {
            Node::Number(value) if value.is_sign_negative() => {
                return (format!("-{}", (self.dialect.number)(-value)), Level::Minus);
            }
            Node::Slope { expanded, .. } => return self.root(expanded),
            Node::Unary(Unary::Neg, a) => {
                return (format!("-{}", self.operand(a, Level::Power)), Level::Minus);
            }
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) => {
                let (a, b) = (self.operand(a, Level::Sum), self.right(b, Level::Product));
                return (format!("{a} {} {b}", op.name()), Level::Sum);
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
                let (a, b) = (self.operand(a, Level::Product), self.right(b, Level::Power));
                return (format!("{a} {} {b}", op.name()), Level::Product);
            }
            Node::Binary(Binary::Pow, a, b) if self.dialect.power.is_some() => {
                let parts = [a, b].map(|part| self.operand(part, Level::Atom));
                return (parts.join(self.dialect.power.unwrap_or_default()), Level::Power);
            }
            Node::Number(value) => (self.dialect.number)(*value),
            Node::Pi => self.dialect.pi.to_owned(),
            Node::Z => "z".to_owned(),
            Node::Unary(function, _) => self.call(function.name(), expr),
            Node::Binary(function, ..) => self.call(function.name(), expr),
            Node::Thermal(function, _) => self.thermal(function.name, expr),
            node => {
                let named = Named::of(node).expect("only drafts and SLHA rules hold other nodes");
                self.used.insert(named);
                self.names[&named].clone()
            }
        };
        (atom, Level::Atom)
    }

    /// An operand after an operator, where a leading minus goes into parentheses.
    fn right(&mut self, expr: &Expr, at_least: Level) -> String {
        let text = self.operand(expr, at_least);
        if text.starts_with('-') { format!("({text})") } else { text }
    }

    fn call(&mut self, name: &'static str, expr: &Expr) -> String {
        self.called.insert(name);
        let arguments: Vec<_> = expr.children().map(|argument| self.print(argument)).collect();
        (self.dialect.call)(name, &arguments)
    }

    fn thermal(&mut self, name: &'static str, expr: &Expr) -> String {
        let Some(hoisted) = self.hoisted.as_mut().filter(|_| !self.network.is_profile(expr)) else {
            return self.call(name, expr);
        };
        let index = hoisted.iter().position(|known| known == expr).unwrap_or_else(|| {
            hoisted.push(expr.clone());
            hoisted.len() - 1
        });
        format!("integral_{}", index + 1)
    }
}
