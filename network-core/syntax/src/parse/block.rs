//! Lists of statements: a whole file, and the bodies of blocks such as `family!`.

use super::cursor::{Parsed, Parser};
use crate::ast::{Action, Family, Item, Kind, Name, Rows, Statement, Subject, Tree};
use crate::limits;
use crate::session::{Fault, Place, Session, listed};
use proc_macro2::Delimiter;

const BLOCKS: [&str; 4] = ["family", "replace", "remove", "shadowable"];

/// What stands in front of a statement's brackets.
struct Opening {
    keyword: String,
    /// `None` for the keywords in [`BLOCKS`].
    kind: Option<Kind>,
    place: Place,
    doc: String,
}

fn example(keyword: &str) -> &'static str {
    match keyword {
        "profiles" => "profiles!(\"wall.txt\", v = Phi / sqrt(2));",
        "model" => "model!(my_model);",
        "extends" => "extends!(mssm);` or `extends!(\"base.net\");",
        "charges" => "charges!(Y, B);",
        "param" => "param!(T = 100, L_w = 25 / T);",
        "function" => "function!(square(x) = x^2);",
        "species" => "species!(q : k = 6, D = 6 / T, B = 1/3);",
        "reaction" => "reaction!(a, b, c : rate);` or `reaction!(a <=> b + c : rate);",
        "source" => "source!(a - b : value);",
        "wall" => "wall!(velocity = v_w, width = L_w);",
        "sphaleron" => {
            "sphaleron!(q + l : Gamma_ws, prefactor = 3/4, washout = 15/8, entropy = s);"
        }
        "transport" => "transport!(moments = 2, basis = spin);",
        "warn" => "warn!(L_w * T < 5, \"the wall is thin\");",
        "assert_conserved" => "assert_conserved!(B - L);` or `assert_conserved!(species: a + b);",
        "assert_equilibrium" => "assert_equilibrium!(a <=> b, without = some_group);",
        "assert_constant" => "assert_constant!(beta, phi);",
        "equation" => "equation!(a : -rate(G) * n(a) / k(a) + source(S));",
        "shorthand" => "shorthand!(mu_Y = u(t_R) - u(q) - u(H));",
        "uncertain" => {
            "uncertain!(D_q : factor = 2, reason = \"…\");` or `uncertain!(scale(yukawa) : sigma = 0.1);"
        }
        "slha" => "slha!(mu = HMIX(1) | EXTPAR(23));",
        "gauge" => "gauge!(weak : SU(2), g = g2);",
        "weyl" => "weyl!(q : colour = 3, weak = 2, Y = 1/6, D = 6 / T);",
        "scalar" => "scalar!(H : weak = 2, Y = 1/2, D = 110 / T);",
        "chiral" => "chiral!(U : colour = -3, Y = -2/3, fermion = t_R*, scalar = st_R*);",
        "yukawa" => "yukawa!(y_t * (U q H));",
        "potential" => "potential!(lambda * (H* H)^2 + b * (Hu Hd) + hc);",
        "superpotential" => "superpotential!(y_t * (U Q Hu));",
        "vev" => "vev!(H = v);` or `vev!(S : s, ahead = 0);",
        "heavy" => "heavy!(sq, gluino);",
        "eigenstates" => "eigenstates!(H1, H2 = Hu, Hd*);",
        "scattering" => "scattering!(t_R, q, H : 4e-3 * T);",
        "family" => "family!(i in [1, 2] { … });` or `family!((a, b) in [(x, y)] { … });",
        "shadowable" => "shadowable! { param!(phi = 0); }",
        "replace" => "replace! { param!(T = 90); }",
        _ => "remove!(reaction Gamma_ss, species q);",
    }
}

fn with_example(fault: Fault, keyword: &str) -> Fault {
    match fault.0.help {
        Some(_) => fault,
        None => fault.help(format!("write it as in `{}`", example(keyword))),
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
            let opened = self.opening(session);
            let Some((opening, mut inside)) = session.take(opened) else {
                self.skip_statement(start);
                continue;
            };
            let body = inside.body(&opening, action, depth, session);
            let body = body.map_err(|fault| with_example(fault, &opening.keyword));
            items.extend(session.take(body).unwrap_or_default());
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

    /// Steps over `keyword!(…);`, and returns the position inside the brackets.
    fn opening(&mut self, session: &mut Session) -> Parsed<(Opening, Self)> {
        let (doc, place) = (self.doc(), self.place());
        let keyword = self.word().ok_or_else(|| self.expected("a statement"))?;
        let kinds =
            Kind::ALL.iter().filter(|row| !matches!(row.0, Kind::Group | Kind::UncertainScale));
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
        let braced = self.group(Delimiter::Brace);
        let inside = braced.or_else(|| self.group(Delimiter::Parenthesis));
        let inside = inside.ok_or_else(|| with_example(self.expected("`(`"), &keyword))?;
        if !self.eat(";") && braced.is_none() {
            let fault = Fault::new(inside.end, format!("expected `;` after `{keyword}!(…)`"));
            session.error(fault.help("end every statement with `;`"));
        }
        Ok((Opening { keyword, kind, place, doc }, inside))
    }

    fn body(
        &mut self,
        opening: &Opening,
        action: Action,
        depth: usize,
        session: &mut Session,
    ) -> Parsed<Vec<Item>> {
        let Opening { ref keyword, kind, place, ref doc } = *opening;
        let nested = || {
            let message = format!("`{keyword}!` cannot stand inside this block");
            Err(Fault::new(place, message).help("move it out"))
        };
        let blank = |kind, action, doc: &str| {
            let (subject, values, options) = (Subject::None, Vec::new(), Vec::new());
            Statement {
                kind,
                action,
                place,
                doc: doc.into(),
                subject,
                values,
                options,
                layer: 0,
                is_shadowable: false,
            }
        };
        let statements = match (kind, &**keyword) {
            (Some(Kind::Model | Kind::Extends), _) if depth > 0 => return nested(),
            (None, "replace" | "remove" | "shadowable") if action == Action::Replace => {
                return nested();
            }
            (Some(kind), _) if kind.is_lagrangian() => self.lagrangian(blank(kind, action, doc))?,
            (Some(kind), _) => self.statements(&blank(kind, action, doc), &mut session.bytes)?,
            (None, "remove") => self.list(|p| p.removal(blank(Kind::Group, Action::Remove, "")))?,
            _ if depth >= limits::BLOCK_DEPTH => {
                let fault = Fault::past_limit(place, "levels of families", limits::BLOCK_DEPTH);
                return Err(fault.help("give one family several variables, in rows"));
            }
            (None, "shadowable") => {
                let mut items = self.items(action, depth + 1, session);
                mark_shadowable(&mut items);
                return Ok(items);
            }
            (None, "replace") => return Ok(self.items(Action::Replace, depth + 1, session)),
            (None, _) => {
                return Ok(vec![Item::Family(self.family(place, action, depth + 1, session)?)]);
            }
        };
        Ok(statements.into_iter().map(Item::Statement).collect())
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
            (Some(mut inside), None) => {
                Rows::Listed(inside.list(|p| Ok(vec![p.field_or_expression()?]))?)
            }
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
        let row = inside
            .ok_or_else(|| self.expected("a row in `(…)`"))?
            .list(Self::field_or_expression)?;
        if row.len() != width {
            let message = format!("expected {width} values in this row, found {}", row.len());
            return Err(Fault::new(self.last, message).help("give one value for each variable"));
        }
        Ok(row)
    }
}

fn mark_shadowable(items: &mut [Item]) {
    for item in items {
        match item {
            Item::Statement(statement) => statement.is_shadowable = true,
            Item::Family(family) => mark_shadowable(&mut family.body),
        }
    }
}
