//! The inside of each statement.

use super::cursor::{Parsed, Parser};
use crate::ast::{Action, Form, Kind, Name, Statement, Subject, Tree};
use crate::limits;
use crate::session::{Fault, listed};
use baryo_ir::network::{PARTICLE_OPTIONS, SPECIES_OPTIONS};
use proc_macro2::Delimiter;

const REMOVABLE: [(&str, Kind); 14] = [
    ("reaction", Kind::Reaction),
    ("source", Kind::Source),
    ("group", Kind::Group),
    ("species", Kind::Species),
    ("param", Kind::Param),
    ("function", Kind::Function),
    ("charge", Kind::Charge),
    ("warn", Kind::Warn),
    ("assert_conserved", Kind::Conserved),
    ("assert_equilibrium", Kind::Equilibrium),
    ("equation", Kind::Equation),
    ("slha", Kind::Slha),
    ("shorthand", Kind::Shorthand),
    ("uncertain", Kind::Uncertain),
];

impl Parser<'_> {
    /// The inside of a statement. Those that are lists give one statement an entry.
    pub(super) fn statements(
        &mut self,
        blank: &Statement,
        bytes: &mut usize,
    ) -> Parsed<Vec<Statement>> {
        if matches!(
            blank.kind,
            Kind::Charge | Kind::Param | Kind::Function | Kind::Slha | Kind::Shorthand
        ) {
            return self.list(|parser| {
                *bytes += blank.doc.len();
                if !blank.doc.is_empty() && *bytes > limits::TEXT_BYTES {
                    return Err(Fault::new(blank.place, "this doc comment is too long to repeat")
                        .help("it documents every entry; make it a plain `//` comment"));
                }
                parser.definition(blank.clone())
            });
        }
        let mut statement = blank.clone();
        if statement.kind == Kind::Constant {
            statement.values = self.list(|parser| parser.name("a parameter").map(leaf))?;
            return Ok(vec![statement]);
        } else if statement.kind == Kind::Warn {
            statement.values = self.comparison()?;
            self.expect(",", " and a message")?;
        }
        if !matches!(statement.kind, Kind::Wall | Kind::Transport) {
            self.subject(&mut statement)?;
        }
        match statement.kind {
            Kind::Wall | Kind::Transport => {}
            Kind::Species => self.expect(":", " and the species' properties")?,
            Kind::Uncertain | Kind::UncertainScale => {
                self.expect(":", " and how uncertain it is")?
            }
            Kind::Reaction | Kind::Source | Kind::Sphaleron | Kind::Equation => {
                let is_rate = matches!(statement.kind, Kind::Reaction | Kind::Sphaleron);
                let what = if is_rate { "the rate" } else { "an expression" };
                self.expect(":", &format!(" and {what}"))?;
                if self.at_option() {
                    return Err(Fault::new(self.place(), format!("expected {what}, with no `=`")));
                }
                statement.values.push(self.expression()?);
                self.separator()?;
            }
            _ => self.separator()?,
        }
        if matches!(statement.kind, Kind::Model | Kind::Warn | Kind::Equation) {
            return if self.is_done() { Ok(vec![statement]) } else { Err(self.expected("`)`")) };
        }
        statement.options = self.list(|parser| {
            let key = parser.name("an option")?;
            parser.expect("=", &format!(" after the option `{}`", key.text))?;
            Ok((key, parser.expression()?))
        })?;
        let most = SPECIES_OPTIONS.len() + PARTICLE_OPTIONS.len() + limits::CHARGES;
        if let Some((extra, _)) = statement.options.get(most) {
            let fault = Fault::past_limit(extra.place, "options", most);
            return Err(fault.help(format!("a model may have {} charges", limits::CHARGES)));
        }
        Ok(vec![statement])
    }

    /// One entry of `charges!`, `param!`, `function!`, `shorthand!` or `slha!`.
    fn definition(&mut self, mut statement: Statement) -> Parsed<Statement> {
        let doc = self.doc();
        if !doc.is_empty() {
            statement.doc = doc;
        }
        let name = self.name("a name")?;
        statement.place = name.place;
        let form = if statement.kind == Kind::Function {
            let inside = self.group(Delimiter::Parenthesis);
            let mut inside = inside.ok_or_else(|| self.expected("`(` and the arguments"))?;
            let arguments =
                inside.list(|parser| parser.name("the name of an argument").map(leaf))?;
            Form::Call(Box::new(name), arguments)
        } else {
            Form::Name(name.text)
        };
        statement.subject = Subject::One(Tree { form, place: statement.place });
        if statement.kind != Kind::Charge || self.peek("=") {
            self.expect("=", "")?;
            statement.values.push(self.expression()?);
        }
        while statement.kind == Kind::Slha && self.eat("|") {
            statement.values.push(self.expression()?);
        }
        Ok(statement)
    }

    fn subject(&mut self, statement: &mut Statement) -> Parsed<()> {
        let start = self.place();
        let mut ahead = *self;
        statement.subject = match statement.kind {
            Kind::Reaction if statement.action != Action::Remove => self.legs()?,
            Kind::Reaction | Kind::Equilibrium | Kind::Scattering => {
                // In a list of removals, legs with commas stand in brackets.
                if let Some(mut inside) = ahead.group(Delimiter::Parenthesis)
                    && statement.action == Action::Remove
                    && (ahead.is_done() || ahead.peek(","))
                {
                    *self = ahead;
                    inside.whole(Self::legs)?
                } else {
                    let first = self.expression()?;
                    self.sides(first)?
                }
            }
            Kind::Conserved if ahead.word().as_deref() == Some("species") && ahead.eat(":") => {
                *self = ahead;
                Subject::Densities(self.expression()?)
            }
            Kind::Species | Kind::Model => Subject::One(leaf(self.name("a name")?)),
            Kind::Uncertain => Subject::One(self.uncertain(&mut statement.kind)?),
            _ => Subject::One(self.expression()?),
        };
        statement.place = start.to(self.last);
        if statement.kind == Kind::Equilibrium && !matches!(statement.subject, Subject::Sides(_)) {
            return Err(self.expected("`<=>`"));
        }
        Ok(())
    }

    pub(super) fn legs(&mut self) -> Parsed<Subject> {
        let first = self.expression()?;
        let mut subject = self.sides(first)?;
        if let Subject::Legs(legs) = &mut subject {
            while self.eat(",") {
                legs.push(self.expression()?);
            }
            if self.peek("<=>") {
                return Err(Fault::new(self.place(), "a reaction has commas or `<=>`, not both")
                    .help("join the species of a side with `+`"));
            }
        }
        Ok(subject)
    }

    /// Both sides, if an arrow follows the first.
    fn sides(&mut self, first: Tree) -> Parsed<Subject> {
        let start = self.place();
        if self.eat("<=>") {
            return Ok(Subject::Sides(Box::new([first, self.expression()?])));
        }
        let wrong = ["<-->", "<==>", "<->", "-->", "->", "=>", "<-", "<=", "<>", "==", "=", "<"];
        if let Some(arrow) = wrong.into_iter().find(|arrow| self.eat(arrow)) {
            return Err(Fault::new(start.to(self.last), format!("unexpected `{arrow}`"))
                .help("write `<=>`: every reaction runs both ways"));
        }
        Ok(Subject::Legs(vec![first]))
    }

    /// The smaller and the larger side.
    fn comparison(&mut self) -> Parsed<Vec<Tree>> {
        let left = self.expression()?;
        let start = self.place();
        if self.eat("<=") || self.eat(">=") {
            Err(Fault::new(start.to(self.last), "a comparison is `<` or `>`")
                .help("remove the `=`"))
        } else if self.eat("<") {
            Ok(vec![left, self.expression()?])
        } else if self.eat(">") {
            Ok(vec![self.expression()?, left])
        } else {
            Err(self.expected("`<` or `>`"))
        }
    }

    pub(super) fn removal(&mut self, mut statement: Statement) -> Parsed<Statement> {
        let (place, word) = (self.place(), self.word().unwrap_or_default());
        let lagrangian = Kind::ALL.into_iter().filter(|row| row.0.is_lagrangian());
        let mut removable = REMOVABLE.into_iter().chain(lagrangian.map(|row| (row.1, row.0)));
        let kinds = removable.clone().map(|row| row.0);
        let Some((_, kind)) = removable.find(|row| row.0 == word) else {
            return Err(Fault::new(place, "expected the kind of thing to remove").help(format!(
                "the kinds are {}; legs with commas go in brackets, as in `reaction (a, b)`",
                listed(kinds)
            )));
        };
        statement.kind = kind;
        self.subject(&mut statement)?;
        Ok(statement)
    }
}

pub(super) fn leaf(name: Name) -> Tree {
    Tree { form: Form::Name(name.text), place: name.place }
}
