//! The subject of `uncertain!`.

use super::cursor::{Parsed, Parser};
use crate::ast::{Form, Kind, Tree};
use crate::session::Fault;

impl Parser<'_> {
    /// A parameter's name, or the group in `scale(GROUP)`, which makes the statement another kind.
    pub(super) fn uncertain(&mut self, kind: &mut Kind) -> Parsed<Tree> {
        let tree = self.expression()?;
        let (function, inner) = match &tree.form {
            Form::Name(_) => return Ok(tree),
            Form::Call(name, arguments) if arguments.len() == 1 => (&*name.text, arguments.first()),
            _ => ("", None),
        };
        match (function, inner.filter(|inner| inner.label().is_some())) {
            ("scale", Some(group)) => {
                *kind = Kind::UncertainScale;
                Ok(group.clone())
            }
            ("re" | "im", Some(_)) => {
                Ok(Tree { form: Form::Name(tree.to_string().into()), ..tree })
            }
            _ => Err(Fault::new(
                tree.place,
                "expected a parameter, or `scale(GROUP)` for rates or sources",
            )),
        }
    }
}
