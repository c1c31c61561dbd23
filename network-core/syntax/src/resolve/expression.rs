//! From a tree to an expression, with the user's functions written out.

use super::resolver::{Resolver, all};
use crate::ast::{Form, Kind, Name, Op, Statement, Tree};
use crate::builtin::Builtin;
use crate::session::{Fault, Place};
use crate::tokens::too_nested;
use crate::{limits, linear};
use baryo_ir::network::order::Named;
use baryo_ir::network::{Binary, Expr, Function, Node, Unary};
use baryo_math::table::Table;

use std::collections::HashSet;

/// Which names an expression may use.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Model,
    /// Also `n`, `u`, `mu`, `rate`, `source` and the shorthands.
    Draft,
    /// Numbers and the entries of blocks.
    Slha,
}

#[derive(Clone, Copy)]
struct Scope<'s> {
    dialect: Dialect,
    /// The arguments of the function whose body this is.
    arguments: &'s [String],
    /// The whole expression, where a limit is reported.
    root: Place,
    level: usize,
}

impl Scope<'_> {
    fn has_argument(&self, name: &Name) -> bool {
        self.arguments.iter().any(|argument| **argument == *name.text)
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn expression(&mut self, tree: &'a Tree) -> Option<Expr> {
        self.expression_in(Dialect::Model, tree)
    }

    pub(super) fn expression_in(&mut self, dialect: Dialect, tree: &'a Tree) -> Option<Expr> {
        let expr = self.possibly_complex(dialect, tree)?;
        self.real(&expr, tree.place)
    }

    pub(super) fn possibly_complex(&mut self, dialect: Dialect, tree: &'a Tree) -> Option<Expr> {
        let expr =
            self.tree(tree, Scope { dialect, arguments: &[], root: tree.place, level: 0 })?;
        self.size += expr.extent().size as usize;
        self.spend(0, tree.place).map(|()| expr)
    }

    /// Resolves a function once, so that its faults show even if nothing calls it.
    pub(super) fn function(&mut self, statement: &'a Statement) -> Option<Function> {
        let mut seen = HashSet::new();
        let mut arguments = Vec::new();
        for formal in statement.formals() {
            let name = self.session.take(formal.name("function's argument"))?;
            if !seen.insert(name.text.clone()) {
                let message = format!("there is already an argument `{}`", name.text);
                return self
                    .session
                    .fail(Fault::new(name.place, message).help("rename one of them"));
            }
            arguments.push(name.text.to_string());
        }
        let (name, tree) = (statement.name()?.to_string(), &statement.values[0]);
        let body = self.body(tree, &arguments);
        let function =
            body.and_then(|body| self.unambiguous(Function { name, arguments, body }, tree.place));
        self.defers_slopes = false;
        function
    }

    /// An expression of `arguments`. From here on, each `dz` is left unexpanded.
    pub(super) fn body(&mut self, tree: &'a Tree, arguments: &[String]) -> Option<Expr> {
        self.defers_slopes = true;
        self.tree(tree, Scope { dialect: Dialect::Model, arguments, root: tree.place, level: 0 })
    }

    pub(super) fn is_profile(&self, expr: &Expr) -> bool {
        expr.nodes().any(|node| match *node {
            Node::Z | Node::Table(_) => true,
            Node::Param(index) => self.is_profile_param(index),
            _ => Named::of(node).is_some_and(|named| self.varying.contains(&named)),
        })
    }

    pub(super) fn is_profile_param(&self, index: usize) -> bool {
        self.params[index].as_ref().is_some_and(|param| param.is_profile)
    }

    /// The error for a tree that depends on z, on the name through which it does.
    pub(super) fn varies(&self, tree: &Tree, what: &str) -> Fault {
        let fault = |place| Fault::new(place, format!("{what} must not depend on z"));
        let help = "only rates and sources may vary through the wall";
        let mut pending = vec![tree];
        while let Some(part) = pending.pop() {
            if let Form::Name(name) = &part.form {
                let param = self.names.index(Kind::Param, name);
                if let Some(index) = param.filter(|&index| self.is_profile_param(index)) {
                    let definition = self.names.place(Kind::Param, index);
                    let label = format!("`{name}` depends on z");
                    return fault(part.place).related(definition, label).help(help);
                } else if &**name == "z" {
                    return fault(part.place).help(help);
                }
            }
            pending.extend(part.children());
        }
        fault(tree.place).help(help)
    }

    /// Accounts for work, and fails once the model as a whole is too large.
    pub(super) fn spend(&mut self, nodes: usize, place: Place) -> Option<()> {
        if self.work == usize::MAX || self.session.is_full() {
            return None;
        }
        self.work += nodes;
        if self.work.max(self.size) > limits::MODEL_SIZE {
            self.work = usize::MAX;
            let what = "terms in the model, with functions and `dz` written out";
            let fault = Fault::past_limit(place, what, limits::MODEL_SIZE);
            return self.session.fail(fault.help("give repeated parts names with `param!`"));
        }
        Some(())
    }

    pub(super) fn bounded(&mut self, expr: Expr, place: Place) -> Option<Expr> {
        let extent = expr.extent();
        let fault = if usize::from(extent.nesting) > limits::NESTING {
            too_nested(place)
        } else if usize::from(extent.depth) > limits::DEPTH {
            Fault::past_limit(place, "operations in a row", limits::DEPTH)
        } else if extent.size as usize > limits::EXPRESSION_SIZE {
            let what = "terms in an expression, with functions and `dz` written out";
            Fault::past_limit(place, what, limits::EXPRESSION_SIZE)
        } else {
            return Some(expr);
        };
        self.session.fail(fault.help("give parts of it names with `param!`"))
    }

    fn tree(&mut self, tree: &'a Tree, outer: Scope) -> Option<Expr> {
        self.spend(1, outer.root)?;
        if outer.level > limits::NESTING {
            return self.session.fail(too_nested(outer.root));
        }
        let scope = Scope { level: outer.level + 1, ..outer };
        let expr = match &tree.form {
            Form::Number(value) => Expr::number(*value),
            Form::Name(text) => {
                self.variable(&Name { text: text.clone(), place: tree.place }, scope)?
            }
            Form::Neg(a) => Expr::unary(Unary::Neg, self.tree(a, scope)?),
            Form::Power(pair) => {
                let (base, exponent) = (self.tree(&pair[0], scope), self.tree(&pair[1], scope));
                Expr::binary(Binary::Pow, base?, exponent?)
            }
            Form::Chain(links) => self.chain(links, scope)?,
            Form::Call(name, arguments) => self.call(name, arguments, tree.place, scope)?,
            Form::Rust(path, arguments) if self.allow_rust && scope.dialect != Dialect::Slha => {
                // A path without a number is known not to reach the network.
                let index = self.externals.get(&*path.text).map_or(usize::MAX, |entry| entry.0);
                Expr::new(Node::External(index, self.trees(arguments, scope)?))
            }
            Form::Rust(..) | Form::Text(_) | Form::Fields(_) => {
                return self.session.fail(not_an_expression(tree, scope));
            }
        };
        self.bounded(expr, scope.root)
    }

    fn trees(&mut self, trees: &'a [Tree], scope: Scope) -> Option<Vec<Expr>> {
        all(trees.iter().map(|tree| self.tree(tree, scope)))
    }

    fn chain(&mut self, links: &'a [(Op, Tree)], scope: Scope) -> Option<Expr> {
        if let Some(pair) = links.windows(2).find(|pair| pair[1].0 == Op::Beside) {
            return self.session.fail(missing_operator(&pair[0].1, &pair[1].1));
        }
        let mut total = self.tree(&links[0].1, scope);
        for (op, link) in &links[1..] {
            let both = total.zip(self.tree(link, scope));
            total =
                both.and_then(|(a, b)| self.bounded(Expr::binary(op.binary(), a, b), scope.root));
        }
        total
    }

    fn variable(&mut self, name: &Name, scope: Scope) -> Option<Expr> {
        if scope.has_argument(name) {
            return Some(Expr::new(Node::Argument(name.text.to_string())));
        }
        if let Some(index) = self
            .names
            .index(Kind::Shorthand, &name.text)
            .filter(|_| scope.dialect == Dialect::Draft)
        {
            return self.shorthand(index, |this, definition| this.tree(definition, scope));
        }
        Some(Expr::new(match &*name.text {
            "pi" => Node::Pi,
            text if scope.dialect == Dialect::Slha => {
                let fault = Fault::new(name.place, format!("an SLHA rule cannot use `{text}`"));
                let help = "it may use numbers and entries, such as `HMIX(2)` or `ALPHA()`";
                return self.session.fail(fault.help(help));
            }
            "z" => Node::Z,
            text => match self.complex_param(text) {
                Some(parts) => return Some(parts),
                None => Node::Param(self.lookup(Kind::Param, name)?),
            },
        }))
    }

    fn call(
        &mut self,
        name: &Name,
        arguments: &'a [Tree],
        place: Place,
        scope: Scope,
    ) -> Option<Expr> {
        let builtin = self.names.builtin(&name.text);
        let is_plain = matches!(builtin, Some(Builtin::Unary(_) | Builtin::Binary(_)));
        if scope.dialect == Dialect::Slha
            && !is_plain
            && !self.names.has(Kind::Function, &name.text)
        {
            return self.session.take(slha_entry(name, arguments));
        }
        let in_draft = scope.dialect == Dialect::Draft;
        let expected: &[&str] = match builtin {
            None if in_draft && self.is_draft_term(&name.text) => &["name"],
            None => return self.inline(name, arguments, place, scope),
            Some(Builtin::Unary(_) | Builtin::Derivative | Builtin::Shorthand(_)) => &["x"],
            Some(Builtin::Binary(Binary::Atan2)) => &["y", "x"],
            Some(Builtin::Binary(_)) => &["a", "b"],
            Some(Builtin::Thermal(function)) => function.arguments,
            Some(Builtin::Property(_)) => &["species"],
            Some(Builtin::Complex(function)) => function.arguments(),
            Some(Builtin::Table) => &["\"numbers\""],
            Some(Builtin::Ahead) => &["profile"],
        };
        self.session.take(check_arity(name, expected, arguments, place))?;
        match builtin {
            None => self.draft_term(name, &arguments[0]),
            Some(Builtin::Property(property)) => self.property(property, &arguments[0], scope),
            Some(Builtin::Unary(op)) => Some(Expr::unary(op, self.tree(&arguments[0], scope)?)),
            Some(Builtin::Binary(op)) => {
                let [a, b] = self.trees(arguments, scope)?.try_into().ok()?;
                Some(Expr::binary(op, a, b))
            }
            Some(Builtin::Thermal(function)) => {
                let (values, temperature) = (self.trees(arguments, scope), self.temperature(name));
                Some(Expr::new(Node::Thermal(function, [values?, vec![temperature?]].concat())))
            }
            Some(Builtin::Shorthand(write_out)) => self.tree(&arguments[0], scope).map(write_out),
            Some(Builtin::Complex(function)) => {
                Some(Expr::new(Node::Complex(function, self.trees(arguments, scope)?)))
            }
            Some(Builtin::Table) => self.session.take(table(&arguments[0])),
            Some(Builtin::Ahead) => self.session.fail(misplaced_ahead(place)),
            Some(Builtin::Derivative) => {
                let inside = self.tree(&arguments[0], scope)?;
                self.slope_of(inside, place)
            }
        }
    }

    fn inline(
        &mut self,
        name: &Name,
        arguments: &'a [Tree],
        place: Place,
        scope: Scope,
    ) -> Option<Expr> {
        let index = self.lookup(Kind::Function, name)?;
        let values = self.trees(arguments, scope);
        let function = self.functions[index].clone()?;
        self.spend(function.arguments.len(), scope.root)?;
        let formals: Vec<_> = function.arguments.iter().map(String::as_str).collect();
        self.session.take(check_arity(name, &formals, arguments, place))?;
        let is_plain = |node: &Node| {
            matches!(
                node,
                Node::Number(_) | Node::Pi | Node::Argument(_) | Node::Unary(..) | Node::Binary(..)
            )
        };
        if scope.dialect == Dialect::Slha && !function.body.nodes().all(is_plain) {
            let message = format!("an SLHA rule cannot call `{}`", name.text);
            let help = "a function in a rule may use only its arguments, numbers and the mathematical functions";
            return self.session.fail(Fault::new(name.place, message).help(help));
        }
        self.substitute(&function.body, &formals.into_iter().zip(values?).collect(), scope.root)
    }

    /// The parameter `T`, which `user` needs.
    pub(super) fn temperature(&mut self, user: &Name) -> Option<Expr> {
        let index = self.names.index(Kind::Param, "T");
        if index.is_none() && self.is_news(Kind::Param, &Name { text: "T".into(), ..*user }) {
            let message = format!("`{}` needs the temperature, the parameter `T`", user.text);
            self.session.error(Fault::new(user.place, message).help("add `param!(T = 100);`"));
        }
        index.map(|index| Expr::new(Node::Param(index)))
    }

    fn property(&mut self, property: fn(usize) -> Named, of: &Tree, scope: Scope) -> Option<Expr> {
        let name = self.session.take(of.name("species"))?;
        if scope.has_argument(&name) && !self.names.has(Kind::Species, &name.text) {
            let fault = Fault::new(of.place, "a function's argument is a number, not a species");
            return self.session.fail(fault.help("pass the value instead, as in `f(mass(q))`"));
        }
        let index = self.lookup(Kind::Species, &name)?;
        if matches!(property(index), Named::Mass(_)) && !self.names.has_mass[index] {
            let fault = Fault::new(of.place, format!("the species `{}` has no mass", name.text));
            let fault = fault.related(self.names.place(Kind::Species, index), "declared here");
            return self.session.fail(fault.help("give it `mass = …` or `mass2 = …`"));
        }
        Some(property(index).expr())
    }
}

fn check_arity(name: &Name, expected: &[&str], given: &[Tree], place: Place) -> Result<(), Fault> {
    let (name, wanted, given) = (&name.text, expected.len(), given.len());
    if wanted == given {
        return Ok(());
    }
    let plural = if wanted == 1 { "" } else { "s" };
    Err(Fault::new(place, format!("`{name}` takes {wanted} argument{plural}, not {given}"))
        .help(format!("write `{name}({})`", expected.join(", "))))
}

fn misplaced_ahead(place: Place) -> Fault {
    Fault::new(place, "`ahead` takes the name of a profile, and is a parameter's whole definition")
        .help("write `param!(s_ahead = ahead(s));`")
}

fn table(numbers: &Tree) -> Result<Expr, Fault> {
    let table =
        if let Form::Text(text) = &numbers.form { text.parse::<Table>().ok() } else { None };
    table.map(|table| Expr::new(Node::Table(table.into()))).ok_or_else(|| {
        Fault::new(numbers.place, "these are not the numbers of a table")
            .help("`baryo export` writes them; your own table goes in `profiles!`")
    })
}

fn slha_entry(block: &Name, indices: &[Tree]) -> Result<Expr, Fault> {
    let index = |tree: &Tree| match linear::constant(tree).map(|number| number.value) {
        Ok(value) if value.fract() == 0.0 && value.abs() < 1e15 => Ok(value as i64),
        _ => Err(Fault::new(
            tree.place,
            format!("an index of the block `{}` must be an integer", block.text),
        )),
    };
    let indices = indices.iter().map(index).collect::<Result<_, _>>()?;
    Ok(Expr::new(Node::SlhaEntry(block.text.to_ascii_uppercase(), indices)))
}

fn missing_operator(before: &Tree, after: &Tree) -> Fault {
    let fault = Fault::new(after.place, "expected an operator or a comma before this");
    match (&before.form, &after.form) {
        (Form::Number(_), Form::Name(name))
            if name.strip_prefix(['d', 'D']).is_some_and(|rest| rest.parse::<u16>().is_ok()) =>
        {
            fault.help(format!(
                "write `{before}e{}` for a power of ten, or `{before} * {name}`",
                &name[1..]
            ))
        }
        (Form::Number(_), Form::Name(name)) if matches!(&**name, "i" | "I" | "j" | "J" | "im") => {
            fault.help(format!(
                "write `complex(0, {before})` for an imaginary number, or `{before} * {name}`"
            ))
        }
        (Form::Number(_) | Form::Name(_), Form::Name(_)) => {
            fault.help(format!("a product is written `{before} * {after}`"))
        }
        _ => fault.help("a product is written with `*`"),
    }
}

fn not_an_expression(tree: &Tree, scope: Scope) -> Fault {
    match &tree.form {
        Form::Rust(..) if scope.dialect == Dialect::Slha => {
            Fault::new(tree.place, "an SLHA rule cannot call a Rust function")
        }
        Form::Rust(path, _) => {
            let message =
                format!("`{}` is a Rust function, which only `network!` can call", path.text);
            Fault::new(tree.place, message)
                .help("in a model read at run time, define it with `function!`")
        }
        Form::Fields(_) => Fault::new(tree.place, "expected a number, found a conjugated field")
            .help("a factor may be missing after the `*`"),
        _ => Fault::new(tree.place, "expected a number, found a string").help("remove the quotes"),
    }
}
