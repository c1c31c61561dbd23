//! The options and values of a Lagrangian's statements.

use super::reader::factor_text;
use crate::ast::{Statement, Tree};
use crate::session::{Fault, listed};

/// Fails on an option that is unknown or repeated.
pub fn check(statement: &Statement, allowed: &[&str]) -> Result<(), Fault> {
    for (position, (key, _)) in statement.options.iter().enumerate() {
        if let Some((first, _)) =
            statement.options[..position].iter().find(|old| old.0.text == key.text)
        {
            let fault = Fault::new(key.place, format!("`{}` is given twice", key.text));
            return Err(fault.related(first.place, "first given here").help("keep one of the two"));
        } else if !allowed.contains(&&*key.text) {
            let keyword = statement.kind.keyword();
            let fault =
                Fault::new(key.place, format!("this `{keyword}!` has no option `{}`", key.text));
            let help = if allowed.is_empty() {
                "remove it".into()
            } else {
                format!("it takes {}", listed(allowed))
            };
            return Err(fault.help(help).suggest(&key.text, allowed.iter().copied()));
        }
    }
    Ok(())
}

/// The values that stand without a key, of which there must be `N`.
pub fn values<'a, const N: usize>(
    statement: &'a Statement,
    what: &str,
) -> Result<&'a [Tree; N], Fault> {
    statement.values[..].try_into().map_err(|_| match statement.values.get(N) {
        Some(extra) => Fault::new(extra.place, "expected an option, as in `name = value`"),
        None => Fault::new(
            statement.place,
            format!("this `{}!` needs {what}", statement.kind.keyword()),
        ),
    })
}

/// The expression of an option, as a factor.
pub fn text(statement: &Statement, key: &str) -> Option<String> {
    statement.option(key).map(factor_text)
}
