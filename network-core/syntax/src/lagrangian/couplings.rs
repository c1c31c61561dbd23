//! An expression as an exact polynomial. What the algebra cannot open stays one symbol.

use super::reader::{Reader, factor_text};
use crate::ast::{Form, Kind, Op, Tree};
use crate::session::Fault;
use baryo_lagrangian::{Coefficient, Symbol, Symbols};

/// The most terms that a product of sums is multiplied out to.
const MOST_TERMS: usize = 16;
/// The highest power, and the most bits in a number, that are multiplied out.
const MOST_HEIGHT: u64 = 32;
/// A larger number, such as 174, reads better as it is.
const LARGEST_EXACT: f64 = 100.0;

/// What the name of a profile gets for its value far ahead of the wall.
pub const AHEAD: &str = "_ahead";

impl Reader<'_> {
    pub fn coupling(&mut self, tree: &Tree) -> Result<Coefficient, Fault> {
        if let Some(part) =
            tree.parts().find(|part| matches!(part.form, Form::Fields(_) | Form::Text(_)))
        {
            return Err(Fault::new(part.place, "expected a number here").help(
                "fields are multiplied, added and raised to whole powers; write a product with `*`",
            ));
        }
        Ok(self.polynomial(tree))
    }

    /// The same with two terms at most, for what is raised to powers later.
    pub fn short_coupling(&mut self, tree: &Tree) -> Result<Coefficient, Fault> {
        let coupling = self.coupling(tree)?;
        Ok(if coupling.size() > 2 { self.symbol(tree) } else { coupling })
    }

    fn polynomial(&mut self, tree: &Tree) -> Coefficient {
        let opened = self.opened(tree);
        let is_small =
            |opened: &Coefficient| opened.size() <= MOST_TERMS && opened.height() <= MOST_HEIGHT;
        opened.filter(is_small).unwrap_or_else(|| self.symbol(tree))
    }

    fn opened(&mut self, tree: &Tree) -> Option<Coefficient> {
        match &tree.form {
            Form::Number(x) => {
                (x.fract() == 0.0 && *x <= LARGEST_EXACT).then(|| Coefficient::ratio(*x as i64, 1))
            }
            Form::Neg(a) => Some(self.polynomial(a).scaled(-1, 1)),
            Form::Power(pair) => {
                let base = Some(self.polynomial(&pair[0])).filter(|base| base.size() == 1)?;
                let power = crate::linear::constant(&pair[1]).ok()?.value;
                let base = if power < 0.0 { base.inverse()? } else { base };
                let times =
                    (power.fract() == 0.0 && power.abs() <= 8.0).then(|| power.abs() as u32)?;
                Some((0..times).fold(Coefficient::one(), |product, _| product.times(&base)))
            }
            // Multiplied out, 1 + tanh would lose its digits far ahead of the wall.
            Form::Chain(links)
                if links[0].0 == Op::Add
                    && self.scope.varies(tree)
                    && !self.scope.is_complex(tree) =>
            {
                None
            }
            Form::Chain(links) => {
                let first = self.polynomial(&links[0].1);
                links[1..].iter().try_fold(first, |total, (op, link)| {
                    let next = self.polynomial(link);
                    let total = match op {
                        Op::Add => total.plus(&next),
                        Op::Sub => total.plus(&next.scaled(-1, 1)),
                        Op::Mul => total.times(&next),
                        Op::Div => total.times(&self.inverse(link)?),
                        Op::Beside => return None,
                    };
                    (total.size() <= MOST_TERMS && total.height() <= MOST_HEIGHT).then_some(total)
                })
            }
            Form::Call(name, arguments) => self.builtin(&name.text, arguments),
            _ => None,
        }
    }

    /// One over a tree, unless that is exactly 0.
    pub fn inverse(&mut self, tree: &Tree) -> Option<Coefficient> {
        let value = Some(self.polynomial(tree)).filter(|value| !value.is_zero())?;
        value.inverse().or_else(|| self.symbol(tree).inverse())
    }

    fn builtin(&mut self, name: &str, arguments: &[Tree]) -> Option<Coefficient> {
        match (name, arguments) {
            ("phase", [_]) if self.scope.definition(Kind::Function, name).is_none() => {
                self.builtin("cis", arguments)
            }
            ("cis", [angle]) if !self.scope.is_complex(angle) => {
                Symbols::cis(&self.polynomial(angle)).or_else(|| match &angle.form {
                    Form::Neg(positive) => Some(Symbols::cis(&self.symbol(positive))?.conj()),
                    _ => Symbols::cis(&self.symbol(angle)),
                })
            }
            ("conj", [a]) => Some(self.polynomial(a).conj()),
            ("complex", [a, b]) => {
                Some(self.polynomial(a).plus(&self.polynomial(b).times(&Coefficient::i())))
            }
            ("sqrt", [Tree { form: Form::Number(x @ (2.0 | 3.0 | 6.0)), .. }]) => {
                Some(Coefficient::root(*x as u32))
            }
            _ => None,
        }
    }

    fn symbol(&mut self, tree: &Tree) -> Coefficient {
        let names = tree.parts().filter(|part| !self.scope.varies(part)).filter_map(Tree::label);
        let params = names.filter(|name| self.scope.definition(Kind::Param, name).is_some());
        self.constants.extend(params.cloned());
        self.theory.symbols.add(Symbol {
            text: factor_text(tree),
            is_complex: self.scope.is_complex(tree),
            ahead: self.scope.varies(tree).then(|| factor_text(&self.ahead(tree))),
        })
    }

    /// The tree with each profile, and z, replaced by the name of its value far ahead of the wall.
    pub fn ahead(&self, tree: &Tree) -> Tree {
        let mut ahead = tree.clone();
        ahead.walk_mut(&mut |part| match &part.form {
            Form::Call(name, _) if &*name.text == "dz" => part.form = Form::Number(0.0),
            Form::Name(name) if self.scope.varies(part) => {
                part.form = Form::Name(format!("{name}{AHEAD}").into())
            }
            _ => {}
        });
        ahead
    }
}
