//! The `key = value` options of a statement.

use super::resolver::Resolver;
use crate::ast::{Kind, Statement, Tree};
use crate::session::{Fault, listed};
use baryo_ir::network::Expr;
use std::collections::HashMap;

impl<'a> Resolver<'a> {
    /// Reports unknown and repeated options, and tells whether there were none.
    pub(super) fn check_options(&mut self, statement: &Statement, allowed: &[&str]) -> bool {
        let mut seen = HashMap::new();
        let mut sound = true;
        for (key, _) in &statement.options {
            let is_charge =
                statement.kind == Kind::Species && self.names.has(Kind::Charge, &key.text);
            if let Some(first) = seen.insert(&key.text, key.place) {
                let fault = Fault::new(key.place, format!("`{}` is given twice", key.text));
                let help = match is_charge && allowed.contains(&&*key.text) {
                    true => format!(
                        "give the charge its values with `charges!({} = a + 2 b);`",
                        key.text
                    ),
                    false => "keep one of the two".into(),
                };
                self.session.error(fault.related(first, "first given here").help(help));
            } else if allowed.contains(&&*key.text) || is_charge {
                continue;
            } else if statement.kind == Kind::Species {
                if self.outlives(Kind::Charge, &key.text, statement.layer) {
                    continue;
                }
                self.unknown_property(key);
            } else {
                let keyword = statement.kind.keyword();
                let fault =
                    Fault::new(key.place, format!("`{keyword}!` has no option `{}`", key.text));
                let fault = fault.help(format!("it takes {}", listed(allowed)));
                self.session.error(fault.suggest(&key.text, allowed.iter().copied()));
            }
            sound = false;
        }
        sound
    }

    /// An option that must be given. If another is unknown, that is probably this one misspelt.
    pub(super) fn required(
        &mut self,
        statement: &'a Statement,
        key: &str,
        all_known: bool,
    ) -> Option<Expr> {
        if statement.option(key).is_none() && all_known {
            let message = format!("this `{}!` needs `{key}`", statement.kind.keyword());
            self.session
                .error(Fault::new(statement.place, message).help(format!("add `{key} = …`")));
        }
        self.optional(statement, key)?
    }

    pub(super) fn optional(&mut self, statement: &'a Statement, key: &str) -> Option<Option<Expr>> {
        let Some(tree) = statement.option(key) else { return Some(None) };
        self.uniform(tree, &format!("`{key}`")).map(Some)
    }

    /// An expression that must not depend on z.
    pub(super) fn uniform(&mut self, tree: &'a Tree, what: &str) -> Option<Expr> {
        let expr = self.expression(tree)?;
        if self.is_profile(&expr) {
            return self.session.fail(self.varies(tree, what));
        }
        Some(expr)
    }
}
