//! Identifiers that are legal and distinct in another language.

use crate::greek;
use std::collections::HashSet;

/// Hands out each identifier once.
pub struct Identifiers(HashSet<String>);

impl Identifiers {
    /// `reserved` holds the words that are not to be used, with spaces between them.
    pub fn new(reserved: &str) -> Self {
        Self(reserved.split_whitespace().map(String::from).collect())
    }

    /// `wish` if it is free, and otherwise `wish` with the separator and a number.
    pub fn claim(&mut self, wish: &str, separator: &str) -> String {
        let (mut name, mut number) = (wish.to_owned(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wish}{separator}{number}");
        }
        name
    }
}

/// A name in ASCII letters, digits and underscores, which starts with a letter.
pub fn ascii(name: &str) -> String {
    let spell = |c: char| match greek::name(c) {
        Some(name) => name.to_owned(),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None if c.is_ascii() => "_".to_owned(),
        None => format!("u{:04x}", u32::from(c)),
    };
    let text: String = name.trim_end_matches(')').chars().map(spell).collect();
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) { text } else { format!("x{text}") }
}
