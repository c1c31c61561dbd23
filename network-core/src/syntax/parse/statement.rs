//! Statements and the blocks that hold them.

use super::{Parsed, Parser};
use crate::syntax::ast::{Action, Family, Form, Item, Kind, Name, Rows, Statement, Subject, Tree};
use crate::syntax::limits;
use crate::syntax::session::{Fault, Place, Session, listed};
use proc_macro2::Delimiter;

const BLOCKS: [&str; 3] = ["family", "replace", "remove"];

const REMOVABLE: [(&str, Kind); 12] = [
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
];

fn example(keyword: &str) -> &'static str {
    match keyword {
        "model" => "model!(my_model);",
        "extends" => "extends!(mssm);` or `extends!(\"base.net\");",
        "charges" => "charges!(Y, B);",
        "param" => "param!(T = 100, L_w = 25 / T);",
        "function" => "function!(square(x) = x^2);",
        "species" => "species!(q : k = 6, D = 6 / T, B = 1/3);",
        "reaction" => "reaction!(a, b, c : rate);` or `reaction!(a <=> b + c : rate);",
        "source" => "source!(a - b : value);",
        "wall" => "wall!(velocity = v_w, width = L_w);",
        "sphaleron" => "sphaleron!(q + l : Gamma_ws, washout = 15/4, entropy = s);",
        "warn" => "warn!(L_w * T < 5, \"the wall is thin\");",
        "assert_conserved" => "assert_conserved!(B - L);` or `assert_conserved!(species: a + b);",
        "assert_equilibrium" => "assert_equilibrium!(a <=> b, without = some_group);",
        "equation" => "equation!(a : -rate(G) * n(a) / k(a) + source(S));",
        "slha" => "slha!(mu = HMIX(1) | EXTPAR(23));",
        "family" => "family!(i in [1, 2] { … });` or `family!((a, b) in [(x, y)] { … });",
        "replace" => "replace! { param!(T = 90); }",
        _ => "remove!(reaction Gamma_ss, species q);",
    }
}

impl Parser<'_> {
    pub(super) fn items(
        &mut self,
        action: Action,
        depth: usize,
        session: &mut Session,
    ) -> Vec<Item> {
        let mut items = Vec::new();
        while !self.is_done() && !session.is_full() {
            if self.eat(";") {
                continue;
            }
            let start = self.index;
            match self.item(action, depth, session) {
                Ok(parsed) => items.extend(parsed),
                Err(fault) => {
                    session.error(fault);
                    self.skip_statement(start);
                }
            }
        }
        items
    }

    fn skip_statement(&mut self, start: usize) {
        loop {
            let mut ahead = *self;
            let at_next = self.index > start && ahead.word().is_some() && ahead.peek("!");
            if at_next || self.eat(";") || self.advance().is_none() {
                return;
            }
        }
    }

    fn item(&mut self, action: Action, depth: usize, session: &mut Session) -> Parsed<Vec<Item>> {
        let (doc, place) = (self.doc(), self.place());
        let keyword = self.word().ok_or_else(|| self.expected("a statement"))?;
        let kinds = Kind::ALL.iter().filter(|row| row.0 != Kind::Group);
        let kind = kinds.clone().find(|row| row.1 == keyword).map(|row| row.0);
        if kind.is_none() && !BLOCKS.contains(&&*keyword) {
            let fault = Fault::new(place, format!("unknown statement `{keyword}`"));
            if self.peek("=") {
                return Err(fault.help(format!("define a parameter with `param!({keyword} = …);`")));
            }
            let keywords = kinds.map(|row| row.1).chain(BLOCKS);
            let all = format!("the statements include {}", listed(keywords.clone()));
            return Err(fault.help(all).suggest(&keyword, keywords));
        }
        if !self.eat("!") {
            let fault = Fault::new(place, format!("expected `!` after `{keyword}`"));
            return Err(fault.help(format!("write `{keyword}!(…);`")));
        }
        let usage = |fault: Fault| match fault.0.help {
            Some(_) => fault,
            None => fault.help(format!("write it as in `{}`", example(&keyword))),
        };
        let braced = self.group(Delimiter::Brace);
        let inside = braced.or_else(|| self.group(Delimiter::Parenthesis));
        let mut inside = inside.ok_or_else(|| usage(self.expected("`(`")))?;
        if !self.eat(";") && braced.is_none() {
            let fault = Fault::new(inside.end, format!("expected `;` after `{keyword}!(…)`"));
            session.error(fault.help("end every statement with `;`"));
        }

        let nested =
            Fault::new(place, format!("`{keyword}!` cannot stand inside another statement"));
        let blank = |kind, action| {
            let (subject, values, options) = (Subject::None, Vec::new(), Vec::new());
            Statement { kind, action, place, doc: doc.clone(), subject, values, options, layer: 0 }
        };
        let statements = match (kind, &*keyword) {
            (Some(Kind::Model | Kind::Extends), _) if depth > 0 => return Err(nested),
            (None, "replace" | "remove") if action == Action::Replace => return Err(nested),
            (Some(kind), _) => inside.statements(&blank(kind, action)),
            (None, "remove") => inside.list(|p| p.removal(blank(Kind::Group, Action::Remove))),
            _ if depth >= limits::BLOCK_DEPTH => {
                return Err(Fault::past_limit(place, "levels of families", limits::BLOCK_DEPTH));
            }
            (None, "replace") => return Ok(inside.items(Action::Replace, depth + 1, session)),
            (None, _) => {
                let family = inside.family(place, action, depth + 1, session).map_err(usage)?;
                return Ok(vec![Item::Family(family)]);
            }
        };
        Ok(statements.map_err(usage)?.into_iter().map(Item::Statement).collect())
    }

    /// The inside of a statement. Those that are lists give one statement an entry.
    fn statements(&mut self, blank: &Statement) -> Parsed<Vec<Statement>> {
        if matches!(blank.kind, Kind::Charge | Kind::Param | Kind::Function | Kind::Slha) {
            let mut copied = 0;
            return self.list(|parser| {
                copied += blank.doc.len();
                if copied > limits::TEXT_BYTES / 8 {
                    return Err(Fault::new(blank.place, "this doc comment is too long to repeat")
                        .help("it documents every entry; make it a plain `//` comment"));
                }
                parser.definition(blank.clone())
            });
        }
        let mut statement = blank.clone();
        if statement.kind == Kind::Warn {
            statement.values = self.comparison()?;
            self.expect(",", " and a message")?;
        }
        if statement.kind != Kind::Wall {
            self.subject(&mut statement)?;
        }
        match statement.kind {
            Kind::Wall => {}
            Kind::Species => self.expect(":", " and the species' properties")?,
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
        if matches!(statement.kind, Kind::Model | Kind::Extends | Kind::Warn | Kind::Equation) {
            return if self.is_done() { Ok(vec![statement]) } else { Err(self.expected("`)`")) };
        }
        statement.options = self.list(|parser| {
            let key = parser.name("an option")?;
            parser.expect("=", &format!(" after the option `{}`", key.text))?;
            Ok((key, parser.expression()?))
        })?;
        Ok(vec![statement])
    }

    /// One entry of `charges!`, `param!`, `function!` or `slha!`.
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
            Kind::Reaction | Kind::Equilibrium => {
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

    fn removal(&mut self, mut statement: Statement) -> Parsed<Statement> {
        let (place, word) = (self.place(), self.word().unwrap_or_default());
        let Some(&(_, kind)) = REMOVABLE.iter().find(|row| row.0 == word) else {
            let kinds = REMOVABLE.map(|row| row.0);
            return Err(Fault::new(place, "expected the kind of thing to remove").help(format!(
                "the kinds are {}; legs with commas go in brackets, as in `reaction (a, b)`",
                listed(kinds)
            )));
        };
        (statement.kind, statement.doc) = (kind, String::new());
        self.subject(&mut statement)?;
        Ok(statement)
    }

    fn family(
        &mut self,
        place: Place,
        action: Action,
        depth: usize,
        session: &mut Session,
    ) -> Parsed<Family> {
        let variable = |parser: &mut Self| {
            let text = parser.word().ok_or_else(|| parser.expected("a variable"))?.into();
            Ok(Name { text, place: parser.last })
        };
        let tuple = self.group(Delimiter::Parenthesis);
        let variables = match tuple {
            Some(mut inside) if !inside.is_done() => inside.list(variable)?,
            Some(inside) => return Err(inside.expected("a variable")),
            None => vec![variable(self)?],
        };
        if { *self }.word().as_deref() != Some("in") {
            return Err(self.expected("`in`"));
        }
        self.advance();
        let rows = match (self.group(Delimiter::Bracket), tuple) {
            (Some(mut inside), Some(_)) => Rows::Listed(inside.list(|p| p.row(variables.len()))?),
            (Some(mut inside), None) => Rows::Listed(inside.list(|p| Ok(vec![p.expression()?]))?),
            (None, Some(_)) => return Err(self.expected("`[` and the rows")),
            (None, None) => {
                let first = self.expression()?;
                let inclusive = self.eat("..=");
                if !inclusive && !self.eat("..") {
                    return Err(self.expected("a range such as `1..=3`"));
                }
                Rows::Range { first, last: self.expression()?, inclusive }
            }
        };
        let body = self.group(Delimiter::Brace);
        let mut body = body.ok_or_else(|| self.expected("`{` and the family's statements"))?;
        if !self.is_done() {
            return Err(self.expected("`)`"));
        }
        Ok(Family { variables, rows, body: body.items(action, depth, session), place })
    }

    fn row(&mut self, width: usize) -> Parsed<Vec<Tree>> {
        let inside = self.group(Delimiter::Parenthesis);
        let row = inside.ok_or_else(|| self.expected("a row in `(…)`"))?.list(Self::expression)?;
        if row.len() != width {
            let message = format!("expected {width} values in this row, found {}", row.len());
            return Err(Fault::new(self.last, message).help("give one value for each variable"));
        }
        Ok(row)
    }
}

fn leaf(name: Name) -> Tree {
    Tree { form: Form::Name(name.text), place: name.place }
}
