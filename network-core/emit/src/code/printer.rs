//! Expressions in another language's spelling.

use super::layout::list;
use crate::error::Unexportable;
use baryo_ir::network::infix::{self, Notation};
use baryo_ir::network::order::Named;
use baryo_ir::network::{Expr, Network, Node};
use baryo_math::integrals;
use baryo_math::table::Table;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

/// How a language spells an expression.
pub struct Dialect {
    /// Its name in messages.
    pub name: &'static str,
    pub pi: &'static str,
    /// Not a number, and infinity.
    pub undefined: [&'static str; 2],
    pub number: fn(f64) -> String,
    /// The operator for powers. Without one, a power is a call of `^`.
    pub power: Option<&'static str>,
    /// A call of one of the network language's functions.
    pub call: fn(&str, &[String]) -> String,
    /// A named list of numbers, from lines that each end in a comma.
    pub array: fn(&str, &str) -> String,
    /// Definitions of functions. A line `@ a b` starts those that `a` or `b` needs.
    pub helpers: &'static str,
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
    tables: Vec<Arc<Table>>,
}

impl<'a> Printer<'a> {
    /// `name` gives the identifier of each named value, parameters first.
    pub fn new(
        network: &'a Network,
        dialect: &'a Dialect,
        mut name: impl FnMut(Named) -> String,
    ) -> Result<Self, Unexportable> {
        let (model, language) = (network.name.clone(), dialect.name);
        if let Some(path) = network.externals.first() {
            return Err(Unexportable::RustFunction { model, path: path.clone(), language });
        }
        let species = (0..network.species.len())
            .flat_map(|i| [Named::Mass(i), Named::K(i), Named::Diffusion(i)]);
        let all = (0..network.params.len()).map(Named::Param).chain(species);
        let names = all.map(|named| (named, name(named))).collect();
        let (used, called, hoisted, tables) = Default::default();
        Ok(Self { dialect, network, names, used, called, hoisted, tables })
    }

    pub fn print(&mut self, expr: &Expr) -> String {
        infix::print(self, expr)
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
        for (index, table) in self.tables.iter().enumerate() {
            let [edges, coefficients, _] = table.parts();
            let pieces = edges.len() - 1;
            let counts = [pieces, coefficients.len() / pieces].map(|count| count as f64);
            let numbers = [&counts, &table.ends(), edges, coefficients].concat();
            let lines = list(4, numbers.into_iter().map(self.dialect.number));
            text += &(self.dialect.array)(&table_name(index), &lines);
        }
        text
    }

    fn table(&mut self, table: &Arc<Table>) -> String {
        let known = self.tables.iter().position(|known| known == table);
        self.tables.extend(known.is_none().then(|| table.clone()));
        self.called.insert("piecewise");
        let name = table_name(known.unwrap_or(self.tables.len() - 1));
        (self.dialect.call)("piecewise", &[name, "z".into()])
    }

    /// Whether a function was called that has this name, or that is of this kind.
    fn answers_to(&self, user: &str) -> bool {
        let mut thermal = integrals::FUNCTIONS.iter().filter(|f| self.called.contains(f.name));
        self.called.contains(user)
            || thermal.any(|f| user == "thermal" || user == format!("{:?}", f.integral))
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

impl Notation for Printer<'_> {
    const IS_TERSE: bool = false;
    const EXPANDS_SLOPES: bool = true;

    fn power(&self) -> Option<&'static str> {
        self.dialect.power
    }

    fn atom(&mut self, expr: &Expr) -> String {
        match expr.node() {
            Node::Number(value) => (self.dialect.number)(*value),
            Node::Pi => self.dialect.pi.to_owned(),
            Node::Z => "z".to_owned(),
            Node::Table(table) => self.table(table),
            Node::Unary(function, _) => self.call(function.name(), expr),
            Node::Binary(function, ..) => self.call(function.name(), expr),
            Node::Thermal(function, _) => self.thermal(function.name, expr),
            node => {
                let named = Named::of(node).expect("an exportable formula holds no other nodes");
                self.used.insert(named);
                self.names[&named].clone()
            }
        }
    }
}

fn table_name(index: usize) -> String {
    format!("piecewiseNumbers{}", index + 1)
}
