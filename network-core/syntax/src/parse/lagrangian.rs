//! The inside of the statements of a Lagrangian.

use super::cursor::{Parsed, Parser};
use super::statement::leaf;
use crate::ast::{Form, Kind, Statement, Subject, Tree};
use crate::limits;
use crate::session::Fault;
use proc_macro2::Delimiter;

impl Parser<'_> {
    /// Those that are lists give one statement an entry.
    pub(super) fn lagrangian(&mut self, mut statement: Statement) -> Parsed<Vec<Statement>> {
        match statement.kind {
            Kind::Heavy => return self.list(|parser| parser.named(statement.clone())),
            Kind::Vev if self.at_option() => {
                return self.list(|parser| {
                    let mut vev = parser.named(statement.clone())?;
                    parser.expect("=", "")?;
                    vev.values.push(parser.expression()?);
                    Ok(vev)
                });
            }
            Kind::Eigenstates => {
                statement = self.named(statement)?;
                self.expect(",", " and the name of the heavier state")?;
                statement.values.push(leaf(self.name("the name of the heavier state")?));
                self.expect("=", " and the two fields that mix")?;
            }
            Kind::Scattering => {
                let start = self.place();
                statement.subject = self.legs()?;
                statement.place = start.to(self.last);
                self.expect(":", " and the rate")?;
            }
            kind if kind.has_terms() => {
                self.has_fields = true;
                statement.values.push(self.expression()?);
                self.has_fields = false;
                self.separator()?;
            }
            _ => {
                statement = self.named(statement)?;
                if !self.is_done() {
                    self.expect(":", " and its properties")?;
                }
            }
        }
        self.list(|parser| {
            if statement.values.len() + statement.options.len() > 2 * limits::CHARGES {
                return Err(Fault::past_limit(parser.place(), "options", 2 * limits::CHARGES));
            } else if parser.at_option() {
                let key = parser.name("an option")?;
                parser.eat("=");
                statement.options.push((key, parser.field_or_expression()?));
            } else {
                statement.values.push(parser.field_or_expression()?);
            }
            Ok(())
        })?;
        Ok(vec![statement])
    }

    fn named(&mut self, statement: Statement) -> Parsed<Statement> {
        let name = self.name("a name")?;
        Ok(Statement { place: name.place, subject: Subject::One(leaf(name)), ..statement })
    }

    /// A conjugated field such as `Hd*`, or else an expression.
    pub(super) fn field_or_expression(&mut self) -> Parsed<Tree> {
        let mut ahead = *self;
        match ahead.field() {
            Some(field @ Tree { form: Form::Neg(_), place })
                if ahead.is_done() || ahead.peek(",") =>
            {
                *self = ahead;
                Ok(Tree { form: Form::Fields(vec![field]), place })
            }
            _ => self.expression(),
        }
    }

    /// A bracket that holds only names and stars, if the statement may have one.
    pub(super) fn bracket_of_fields(&mut self) -> Option<Tree> {
        let (mut ahead, place) = (*self, self.place());
        let mut inside = ahead.group(Delimiter::Parenthesis).filter(|_| self.has_fields)?;
        let mut fields = vec![inside.field()?];
        while !inside.is_done() {
            fields.push(inside.field()?);
        }
        *self = ahead;
        Some(Tree { form: Form::Fields(fields), place: place.to(self.last) })
    }

    fn field(&mut self) -> Option<Tree> {
        let field = leaf(self.name("").ok()?);
        let place = field.place;
        Some(match self.eat("*") {
            true => Tree { form: Form::Neg(Box::new(field)), place: place.to(self.last) },
            false => field,
        })
    }
}
