//! A position among the tokens, over syn's cursor.

use crate::session::{Fault, Place};
use crate::tokens::{Table, Tokens, tidy_doc};
use proc_macro2::{Delimiter, Spacing, TokenTree};
use syn::buffer::{Cursor, TokenBuffer};
use syn::ext::IdentExt;

pub type Parsed<T> = Result<T, Fault>;

pub fn parse<T>(tokens: Tokens, read: impl FnOnce(&mut Parser) -> T) -> T {
    let buffer = TokenBuffer::new2(tokens.stream);
    let (table, end) = (&tokens.table, tokens.table.end);
    read(&mut Parser {
        cursor: buffer.begin(),
        index: 0,
        table,
        last: end,
        end,
        nesting: 0,
        has_fields: false,
    })
}

/// A position within one pair of brackets. A copy looks ahead.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    /// The number of the next token in `table`.
    pub index: usize,
    pub table: &'a Table,
    /// The token just read.
    pub last: Place,
    /// The closing bracket.
    pub end: Place,
    pub nesting: usize,
    /// Whether names in brackets may be a product of fields.
    pub has_fields: bool,
}

impl Parser<'_> {
    pub fn is_done(&self) -> bool {
        self.cursor.eof()
    }

    pub fn place(&self) -> Place {
        if self.is_done() { self.end } else { self.table.entries[self.index].place }
    }

    /// The doc comment in front of the next token.
    pub fn doc(&self) -> String {
        tidy_doc(self.table.docs.get(&self.index).map_or("", String::as_str))
    }

    pub fn advance(&mut self) -> Option<TokenTree> {
        let (token, rest) = self.cursor.token_tree()?;
        let entry = &self.table.entries[self.index];
        (self.cursor, self.index, self.last) = (rest, entry.next, entry.place);
        Some(token)
    }

    /// Reads the characters of `symbol`, if they come next with no space between them.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let mut ahead = *self;
        for (position, wanted) in symbol.char_indices() {
            let Some((punct, _)) = ahead.cursor.punct() else { return false };
            // To rustc `<=>` is two tokens, and `macro_rules!` forgets that they touch.
            let may_end = position + 1 == symbol.len() || (symbol, position) == ("<=>", 1);
            if punct.as_char() != wanted || !may_end && punct.spacing() == Spacing::Alone {
                return false;
            }
            ahead.advance();
        }
        *self = ahead;
        true
    }

    pub fn peek(&self, symbol: &str) -> bool {
        { *self }.eat(symbol)
    }

    pub fn expect(&mut self, symbol: &str, purpose: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`{purpose}"))) }
    }

    /// Reads an identifier, which may be a Rust keyword.
    pub fn word(&mut self) -> Option<String> {
        let (ident, _) = self.cursor.ident()?;
        let name = self.table.spellings.get(&self.index).cloned();
        self.advance();
        Some(name.unwrap_or_else(|| ident.unraw().to_string()))
    }

    pub fn at(&self, delimiter: Delimiter) -> bool {
        self.cursor.group(delimiter).is_some()
    }

    /// Steps over a pair of brackets, and returns the position inside them.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let (cursor, ..) = self.cursor.group(delimiter)?;
        let place = self.place();
        let (open, close) = (Place { end: place.start + 1, ..place }, place.end - 1);
        let end = Place { start: close, ..place };
        let inside = Self { cursor, index: self.index + 1, last: open, end, ..*self };
        self.advance();
        Some(inside)
    }

    /// Reads all that is left.
    pub fn whole<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let value = read(self)?;
        if self.is_done() { Ok(value) } else { Err(self.expected("an operator or the end")) }
    }

    /// Reads all that is left as a list with commas, of which the last is optional.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut values = Vec::new();
        while !self.is_done() {
            values.push(read(self)?);
            self.separator()?;
        }
        Ok(values)
    }

    pub fn separator(&mut self) -> Parsed<()> {
        if self.is_done() { Ok(()) } else { self.expect(",", "") }
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found = match self.cursor.token_tree().map(|next| next.0) {
            None => String::new(),
            Some(TokenTree::Group(_)) => ", found a bracket".into(),
            Some(TokenTree::Literal(text)) if text.to_string().ends_with(['"', '#']) => {
                ", found a string".into()
            }
            Some(TokenTree::Literal(_)) => ", found a number".into(),
            Some(token) => format!(", found `{}`", { *self }.word().unwrap_or(token.to_string())),
        };
        Fault::new(self.place(), format!("expected {what}{found}"))
    }
}
