//! Statements as they are written.
//!
//! Legs, charges, labels and rates all share one [`Tree`], so that a family can put any of them
//! anywhere. What a tree must be in its position is checked when it is resolved.

use super::session::{Fault, Place};
use baryo_ir::digits::number_text;
use baryo_ir::network::Binary;
use std::fmt;
use std::rc::Rc;

/// An identifier. Until families are written out it may contain `[variable]`.
#[derive(Clone)]
pub struct Name {
    pub text: Rc<str>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Tree {
    pub form: Form,
    pub place: Place,
}

#[derive(Clone)]
pub enum Form {
    Number(f64),
    Name(Rc<str>),
    Text(Rc<str>),
    Neg(Box<Tree>),
    Power(Box<[Tree; 2]>),
    /// Terms or factors, flat so that a long sum is not a deep tree. The first has `+` or `*`.
    Chain(Vec<(Op, Tree)>),
    Call(Box<Name>, Vec<Tree>),
    Rust(Rc<RustPath>, Vec<Tree>),
    /// A product of fields in a Lagrangian. One that is conjugated stands under a `Neg`.
    Fields(Vec<Tree>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    /// A product with no sign, as in `2 q`.
    Beside,
}

pub struct RustPath {
    pub text: String,
    pub tokens: proc_macro2::TokenStream,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Model,
    Extends,
    Charge,
    Param,
    Function,
    Species,
    Reaction,
    Source,
    Wall,
    Profiles,
    Sphaleron,
    Transport,
    Warn,
    Conserved,
    Equilibrium,
    Constant,
    Equation,
    Slha,
    Shorthand,
    /// The uncertainty of a parameter, and that of a `scale(GROUP)`, whose subject is the group.
    Uncertain,
    UncertainScale,
    Gauge,
    Weyl,
    Scalar,
    Chiral,
    Yukawa,
    Potential,
    Superpotential,
    Vev,
    Heavy,
    Eigenstates,
    Scattering,
    /// Only in `remove!`.
    Group,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Add,
    Replace,
    Remove,
}

/// What a statement is about: the part in front of its `:` or `=`.
#[derive(Clone)]
pub enum Subject {
    /// `wall!` and `transport!` have none.
    None,
    /// A name, a sum, a function's signature, or the message of `warn!`.
    One(Tree),
    /// The sum in `assert_conserved!(species: …)`.
    Densities(Tree),
    /// Legs whose signs are to be inferred; at least one.
    Legs(Vec<Tree>),
    Sides(Box<[Tree; 2]>),
}

/// One definition. `param!(a = 1, b = 2)` is two of them.
#[derive(Clone)]
pub struct Statement {
    pub kind: Kind,
    pub action: Action,
    /// The place of the subject, or else of the keyword.
    pub place: Place,
    pub doc: String,
    pub subject: Subject,
    /// The rate or value; the smaller and larger side of `warn!`; the alternatives of `slha!`.
    pub values: Vec<Tree>,
    pub options: Vec<(Name, Tree)>,
    /// The file that it came from, counted with every base before its extensions.
    pub layer: usize,
    /// Whether it gives up its name to another file that defines the same.
    pub is_shadowable: bool,
}

pub enum Item {
    Statement(Statement),
    Family(Family),
}

pub struct Family {
    pub variables: Vec<Name>,
    pub rows: Rows,
    pub body: Vec<Item>,
    pub place: Place,
}

pub enum Rows {
    Listed(Vec<Vec<Tree>>),
    Range { first: Tree, last: Tree, inclusive: bool },
}

impl Kind {
    /// Each kind, its keyword, and what messages and `remove!` call it.
    pub const ALL: [(Self, &'static str, &'static str); 33] = [
        (Self::Model, "model", "model"),
        (Self::Extends, "extends", "extends"),
        (Self::Charge, "charges", "charge"),
        (Self::Param, "param", "parameter"),
        (Self::Function, "function", "function"),
        (Self::Species, "species", "species"),
        (Self::Reaction, "reaction", "reaction"),
        (Self::Source, "source", "source"),
        (Self::Wall, "wall", "wall"),
        (Self::Profiles, "profiles", "table of profiles"),
        (Self::Sphaleron, "sphaleron", "sphaleron"),
        (Self::Transport, "transport", "transport"),
        (Self::Warn, "warn", "warning"),
        (Self::Conserved, "assert_conserved", "assertion"),
        (Self::Equilibrium, "assert_equilibrium", "assertion"),
        (Self::Constant, "assert_constant", "assertion"),
        (Self::Equation, "equation", "equation"),
        (Self::Slha, "slha", "SLHA rule"),
        (Self::Shorthand, "shorthand", "shorthand"),
        (Self::Uncertain, "uncertain", "uncertainty"),
        (Self::UncertainScale, "uncertain", "uncertainty of the factor"),
        (Self::Gauge, "gauge", "gauge group"),
        (Self::Weyl, "weyl", "fermion"),
        (Self::Scalar, "scalar", "scalar"),
        (Self::Chiral, "chiral", "superfield"),
        (Self::Yukawa, "yukawa", "Yukawa term"),
        (Self::Potential, "potential", "term of the potential"),
        (Self::Superpotential, "superpotential", "term of the superpotential"),
        (Self::Vev, "vev", "vev"),
        (Self::Heavy, "heavy", "heavy field"),
        (Self::Eigenstates, "eigenstates", "pair of eigenstates"),
        (Self::Scattering, "scattering", "scattering"),
        (Self::Group, "group", "group"),
    ];

    pub fn keyword(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn noun(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    /// Whether it is part of a Lagrangian, and so expands into other statements.
    pub fn is_lagrangian(self) -> bool {
        (Self::Gauge as usize..=Self::Scattering as usize).contains(&(self as usize))
    }

    pub fn is_field(self) -> bool {
        matches!(self, Self::Weyl | Self::Scalar | Self::Chiral)
    }

    pub fn has_terms(self) -> bool {
        matches!(self, Self::Yukawa | Self::Potential | Self::Superpotential)
    }
}

impl Op {
    pub fn binary(self) -> Binary {
        match self {
            Self::Add => Binary::Add,
            Self::Sub => Binary::Sub,
            Self::Mul | Self::Beside => Binary::Mul,
            Self::Div => Binary::Div,
        }
    }
}

impl Tree {
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (plain, chained): (&[Self], &[(Op, Self)]) = match &self.form {
            Form::Neg(a) => (std::slice::from_ref(a), &[]),
            Form::Power(pair) => (&pair[..], &[]),
            Form::Chain(links) => (&[], links),
            Form::Call(_, arguments) | Form::Rust(_, arguments) | Form::Fields(arguments) => {
                (arguments, &[])
            }
            Form::Number(_) | Form::Name(_) | Form::Text(_) => (&[], &[]),
        };
        plain.iter().chain(chained.iter().map(|link| &link.1))
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        let (plain, chained): (&mut [Self], &mut [(Op, Self)]) = match &mut self.form {
            Form::Neg(a) => (std::slice::from_mut(a), &mut []),
            Form::Power(pair) => (&mut pair[..], &mut []),
            Form::Chain(links) => (&mut [], links),
            Form::Call(_, arguments) | Form::Rust(_, arguments) | Form::Fields(arguments) => {
                (arguments, &mut [])
            }
            Form::Number(_) | Form::Name(_) | Form::Text(_) => (&mut [], &mut []),
        };
        plain.iter_mut().chain(chained.iter_mut().map(|link| &mut link.1))
    }

    /// Calls `visit` on it and then on all that is in it.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children_mut().for_each(|child| child.walk_mut(visit));
    }

    /// It and all that is in it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|tree| pending.extend(tree.children())))
    }

    /// The identifier that this must be.
    pub fn name(&self, what: &str) -> Result<Name, Fault> {
        match &self.form {
            Form::Name(text) => Ok(Name { text: text.clone(), place: self.place }),
            _ => Err(Fault::new(self.place, format!("expected the name of a {what}"))),
        }
    }

    /// The product of numbers that a bracket of fields such as `(a * b)` can also be read as.
    pub fn product(&self) -> Option<Self> {
        let Form::Fields(fields) = &self.form else { return None };
        let (last, others) =
            fields.split_last().filter(|split| !matches!(split.0.form, Form::Neg(_)))?;
        let factor =
            |tree: &Self| if let Form::Neg(a) = &tree.form { Some((**a).clone()) } else { None };
        let factors = others.iter().map(factor).chain([Some(last.clone())]);
        let links = factors.map(|factor| Some((Op::Mul, factor?))).collect::<Option<_>>()?;
        Some(if others.is_empty() {
            last.clone()
        } else {
            Self { form: Form::Chain(links), ..*self }
        })
    }

    /// The text of an identifier or a string.
    pub fn label(&self) -> Option<&Rc<str>> {
        match &self.form {
            Form::Name(text) | Form::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The parts of `a + b + c`.
    pub fn addends(&self) -> Vec<&Self> {
        match &self.form {
            Form::Chain(links) if links.iter().all(|link| link.0 == Op::Add) => {
                self.children().flat_map(Self::addends).collect()
            }
            _ => vec![self],
        }
    }
}

impl Subject {
    pub fn trees_mut(&mut self) -> &mut [Tree] {
        match self {
            Self::None => &mut [],
            Self::One(tree) | Self::Densities(tree) => std::slice::from_mut(tree),
            Self::Legs(legs) => legs,
            Self::Sides(sides) => &mut sides[..],
        }
    }
}

impl Statement {
    /// The arguments of a `function!`.
    pub fn formals(&self) -> &[Tree] {
        match self.subject_trees() {
            [Tree { form: Form::Call(_, formals), .. }] if self.kind == Kind::Function => formals,
            _ => &[],
        }
    }

    pub fn option(&self, key: &str) -> Option<&Tree> {
        self.options.iter().find(|option| *option.0.text == *key).map(|option| &option.1)
    }

    /// Its subject, its values and those of its options.
    pub fn trees(&self) -> impl Iterator<Item = &Tree> {
        let options = self.options.iter().map(|option| &option.1);
        self.subject_trees().iter().chain(&self.values).chain(options)
    }

    pub fn trees_mut(&mut self) -> impl Iterator<Item = &mut Tree> {
        let options = self.options.iter_mut().map(|option| &mut option.1);
        self.subject.trees_mut().iter_mut().chain(&mut self.values).chain(options)
    }

    pub fn subject_trees(&self) -> &[Tree] {
        match &self.subject {
            Subject::None => &[],
            Subject::One(tree) | Subject::Densities(tree) => std::slice::from_ref(tree),
            Subject::Legs(legs) => legs,
            Subject::Sides(sides) => &sides[..],
        }
    }

    /// The name that the statement defines or, in `remove!`, refers to.
    pub fn name(&self) -> Option<&Rc<str>> {
        match (self.kind, &self.subject) {
            (Kind::Reaction | Kind::Source, _) if self.action != Action::Remove => {
                self.option("name")?.label()
            }
            (kind, Subject::None) if kind.has_terms() => self.option("name")?.label(),
            (Kind::Sphaleron | Kind::Conserved, _) => None,
            (Kind::Function, Subject::One(Tree { form: Form::Call(name, _), .. })) => {
                Some(&name.text)
            }
            (_, Subject::One(tree)) => tree.label(),
            (_, Subject::Legs(legs)) if legs.len() == 1 => legs[0].label(),
            _ => None,
        }
    }

    /// The place of [`name`](Self::name), or else of the subject.
    pub fn name_place(&self) -> Place {
        match self.kind {
            Kind::Reaction | Kind::Source => self.option("name").map_or(self.place, |n| n.place),
            _ => self.place,
        }
    }

    /// How messages refer to it, and how `remove!` would.
    pub fn title(&self) -> String {
        match (self.name(), self.option("name")) {
            (Some(_), Some(name)) => name.to_string(),
            (Some(name), None) if self.kind == Kind::Function => name.to_string(),
            _ => {
                let parts: Vec<_> = self.subject_trees().iter().map(Tree::to_string).collect();
                match self.subject {
                    Subject::Sides(_) => parts.join(" <=> "),
                    Subject::Legs(_) if parts.len() > 1 => format!("({})", parts.join(", ")),
                    _ => parts.concat(),
                }
            }
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_sum = |links: &[(Op, Self)]| links[0].0 == Op::Add;
        let operand = |tree: &Self, in_sum: bool| match &tree.form {
            Form::Chain(links) if !in_sum || is_sum(links) => format!("({tree})"),
            _ => tree.to_string(),
        };
        let list = || self.children().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match &self.form {
            Form::Number(value) => f.write_str(&number_text(*value)),
            Form::Name(name) => f.write_str(name),
            Form::Text(text) => write!(f, "{text:?}"),
            Form::Neg(a) => write!(f, "-{}", operand(a, false)),
            Form::Power(pair) if matches!(pair[0].form, Form::Neg(_) | Form::Power(_)) => {
                write!(f, "({})^{}", pair[0], operand(&pair[1], false))
            }
            Form::Power(pair) => {
                write!(f, "{}^{}", operand(&pair[0], false), operand(&pair[1], false))
            }
            Form::Chain(links) => links.iter().enumerate().try_for_each(|(i, (op, tree))| {
                let tree = operand(tree, is_sum(links));
                match op {
                    _ if i == 0 => f.write_str(&tree),
                    Op::Beside => write!(f, " {tree}"),
                    _ => write!(f, " {} {tree}", op.binary().name()),
                }
            }),
            Form::Call(name, _) => write!(f, "{}({})", name.text, list()),
            Form::Rust(path, _) => write!(f, "{}({})", path.text, list()),
            Form::Fields(fields) => {
                let field = |tree: &Self| match &tree.form {
                    Form::Neg(field) => format!("{field}*"),
                    _ => tree.to_string(),
                };
                write!(f, "({})", fields.iter().map(field).collect::<Vec<_>>().join(" "))
            }
        }
    }
}
