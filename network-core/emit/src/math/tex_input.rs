//! Reads the LaTeX that a species states as its symbol.

use super::tree::{Mark, Math};
use crate::greek;

/// The longest text that is read, which also bounds the recursion.
const LONGEST: usize = 120;

/// `None` unless the text keeps to letters, scripts, accents and typefaces.
pub fn parse(text: &str) -> Option<Math> {
    let mut reader = Reader(text.trim());
    let math = (text.len() <= LONGEST).then(|| reader.row())??;
    (reader.0.is_empty() && math != Math::Row(Vec::new())).then_some(math)
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    /// Up to a closing brace or the end.
    fn row(&mut self) -> Option<Math> {
        let mut items = Vec::new();
        loop {
            if self.eat("\\rm ") {
                items.push(Math::Marked(Mark::Upright, self.row()?.into()));
            }
            if self.0.is_empty() || self.0.starts_with('}') {
                return Some(Math::row(items));
            }
            let (base, mut sub, mut sup) = (self.atom()?, None, None);
            loop {
                if sub.is_none() && self.eat("_") {
                    sub = Some(self.atom()?.into());
                } else if sup.is_none() && self.eat("^") {
                    sup = Some(self.atom()?.into());
                } else if sup.is_none() && self.eat("'") {
                    sup = Some(Math::Sign('′').into());
                } else {
                    break;
                }
            }
            let is_bare = sub.is_none() && sup.is_none();
            items.push(if is_bare { base } else { Math::Scripts(base.into(), sub, sup) });
        }
    }

    fn atom(&mut self) -> Option<Math> {
        if self.eat("{") {
            return self.row().filter(|_| self.eat("}"));
        }
        let first = self.0.chars().next()?;
        self.0 = &self.0[first.len_utf8()..];
        match first {
            '\\' => self.command(),
            '0'..='9' => Some(Math::Number(first.into())),
            '-' => Some(Math::Sign('−')),
            '+' | ',' | '/' | '*' | '(' | ')' => Some(Math::Sign(first)),
            _ if first.is_ascii_alphabetic() || greek::name(first).is_some() => {
                Some(Math::Letter(first))
            }
            _ => None,
        }
    }

    fn command(&mut self) -> Option<Math> {
        if self.0.starts_with([',', ';', '!']) {
            self.0 = &self.0[1..];
            return Some(Math::Row(Vec::new()));
        }
        let (name, rest) = self
            .0
            .split_at(self.0.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.0.len()));
        self.0 = rest;
        let mark = match name {
            "tilde" | "widetilde" => Mark::Tilde,
            "bar" | "overline" => Mark::Bar,
            "hat" | "widehat" => Mark::Hat,
            "dot" => Mark::Dot,
            "vec" => Mark::Arrow,
            "mathrm" | "text" | "textrm" => Mark::Upright,
            "mathbf" | "boldsymbol" => Mark::Bold,
            "mathcal" => Mark::Script,
            "mathit" => return self.atom(),
            "pm" => return Some(Math::Sign('±')),
            "mp" => return Some(Math::Sign('∓')),
            "prime" => return Some(Math::Sign('′')),
            "dagger" => return Some(Math::Sign('†')),
            "ast" | "star" => return Some(Math::Sign('*')),
            _ => return greek::letter(name).map(Math::Letter),
        };
        Some(Math::Marked(mark, self.atom()?.into()))
    }
}
