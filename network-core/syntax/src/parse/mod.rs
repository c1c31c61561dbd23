//! From tokens to statements, by recursive descent.

mod block;
mod cursor;
mod expression;
mod lagrangian;
mod statement;
mod uncertain;

use crate::ast::{Action, Item, Subject, Tree};
use crate::session::Session;
use crate::tokens::Tokens;
use cursor::parse;

/// The statements of a model. One that is malformed is reported and left out.
pub fn items(tokens: Tokens, session: &mut Session) -> Vec<Item> {
    parse(tokens, |parser| parser.items(Action::Add, 0, session))
}

/// A whole input that is one expression.
pub fn expression(tokens: Tokens, session: &mut Session) -> Option<Tree> {
    session.take(parse(tokens, |parser| parser.whole(|parser| parser.expression())))
}

/// A whole input that is the legs of a reaction or a source.
pub fn legs(tokens: Tokens, session: &mut Session) -> Option<Subject> {
    session.take(parse(tokens, |parser| parser.whole(|parser| parser.legs())))
}

/// A whole input that is two sums, with `<=>` between them.
pub fn relation(tokens: Tokens, session: &mut Session) -> Option<[Tree; 2]> {
    let sides = |parser: &mut cursor::Parser| {
        let left = parser.expression()?;
        parser.expect("<=>", ", or `=`, and the other side")?;
        Ok([left, parser.expression()?])
    };
    session.take(parse(tokens, |parser| parser.whole(sides)))
}
