//! The statements that have been written.

use crate::problem::Origin;
use std::collections::HashSet;
use std::fmt::Display;

/// One statement of the network language.
#[derive(Debug)]
pub struct Line {
    /// Its text, without the comment.
    pub text: String,
    /// Its doc comment.
    pub doc: String,
    /// What it follows from.
    pub origin: Origin,
}

#[derive(Default)]
pub struct Lines {
    all: Vec<Line>,
    names: HashSet<String>,
}

impl Lines {
    pub fn push(&mut self, origin: Origin, keyword: &str, body: impl Display, doc: &str) {
        self.all.push(Line { text: format!("{keyword}!({body});"), doc: doc.into(), origin });
    }

    pub fn param(&mut self, origin: Origin, name: &str, value: impl Display, doc: &str) {
        self.push(origin, "param", format!("{name} = {value}"), doc);
    }

    /// `wish`, or that with `_2`, `_3`, … if a reaction or source has it already.
    pub fn unused_name(&mut self, wish: &str) -> String {
        let numbered = (2..).map(|number| format!("{wish}_{number}"));
        let mut names = [wish.to_owned()].into_iter().chain(numbered);
        names.find(|name| self.names.insert(name.clone())).unwrap_or_default()
    }

    pub fn finish(self) -> Vec<Line> {
        self.all
    }
}
