//! The token stream that the parser reads, with a place for each token.
//!
//! Spans cannot give the places: inside a macro, tokens made from a file have no line or column.
//! So text and the macro's input both pass through a [`Builder`], which keeps a table beside the
//! stream. It also bounds the nesting before anything recursive sees it.

use super::limits;
use super::session::{Fault, Place, Session};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use std::collections::HashMap;

pub struct Tokens {
    pub stream: TokenStream,
    pub table: Table,
}

/// Facts about the tokens, which are numbered in reading order with a group before its contents.
pub struct Table {
    pub entries: Vec<Entry>,
    /// The doc comment in front of a token.
    pub docs: HashMap<usize, String>,
    /// The names that [`Builder::name`] has kept out of the stream.
    pub spellings: HashMap<usize, String>,
    /// Where the input ends.
    pub end: Place,
    /// Whether the places are bytes of a text, so that it is known which tokens touch.
    pub is_text: bool,
}

pub struct Entry {
    /// For a group, from its opening to its closing bracket.
    pub place: Place,
    /// The number of the token after this one and its contents.
    pub next: usize,
}

struct Open {
    delimiter: Delimiter,
    entry: usize,
    before: Vec<TokenTree>,
}

#[derive(Default)]
pub struct Builder {
    trees: Vec<TokenTree>,
    open: Vec<Open>,
    entries: Vec<Entry>,
    docs: HashMap<usize, String>,
    spellings: HashMap<usize, String>,
    /// What counts against the limit besides `entries`, such as the sources read before.
    charged: usize,
}

impl Builder {
    pub fn new(session: &Session) -> Self {
        Self { charged: session.tokens, ..Self::default() }
    }

    pub fn push(&mut self, token: impl Into<TokenTree>, place: Place) -> Result<(), Fault> {
        self.trees.push(token.into());
        self.enter(place)
    }

    /// Adds a name from a text. One that is not ASCII is kept beside the stream, because rustc
    /// warns of `τ` in any token that a macro makes, even if the macro then drops it.
    pub fn name(&mut self, name: &str, is_raw: bool, place: Place) -> Result<(), Fault> {
        let ident = if !name.is_ascii() {
            self.spellings.insert(self.entries.len(), name.into());
            Ident::new("_", Span::call_site())
        } else if is_raw && !["_", "self", "Self", "super", "crate"].contains(&name) {
            Ident::new_raw(name, Span::call_site())
        } else {
            Ident::new(name, Span::call_site())
        };
        self.push(ident, place)
    }

    /// Adds a number, given as decimal digits with an optional point and exponent.
    pub fn number(&mut self, digits: &str, place: Place) -> Result<(), Fault> {
        let value: f64 = digits.replace('_', "").parse().unwrap_or(f64::INFINITY);
        let mut mantissa = digits.chars().take_while(|c| !matches!(c, 'e' | 'E'));
        if value.is_infinite() || value == 0.0 && mantissa.any(|c| matches!(c, '1'..='9')) {
            return Err(Fault::new(place, "this number is out of range")
                .help("numbers have double precision, which spans 1e-308 to 1e308"));
        }
        // A literal spells out all its zeros, so 1e300 takes the memory of several tokens.
        if value != 0.0 {
            self.charged += value.log10().abs() as usize / 100;
        }
        self.push(Literal::f64_unsuffixed(value), place)
    }

    pub fn doc(&mut self, line: &str) {
        let doc = self.docs.entry(self.entries.len()).or_default();
        doc.extend([line.strip_prefix(' ').unwrap_or(line), "\n"]);
    }

    pub fn open(&mut self, delimiter: Delimiter, place: Place) -> Result<(), Fault> {
        if self.open.len() > limits::NESTING + 2 * limits::BLOCK_DEPTH {
            return Err(too_nested(place));
        }
        let before = std::mem::take(&mut self.trees);
        self.open.push(Open { delimiter, entry: self.entries.len(), before });
        self.enter(place)
    }

    pub fn close(&mut self, delimiter: Delimiter, place: Place) -> Result<(), Fault> {
        let Some(open) = self.open.pop() else {
            return Err(Fault::new(place, "this bracket closes nothing").help("remove it"));
        };
        let next = self.entries.len();
        let entry = &mut self.entries[open.entry];
        if open.delimiter != delimiter {
            let message = format!("expected `{}`", closing(open.delimiter));
            return Err(Fault::new(place, message).related(entry.place, "to close this"));
        }
        *entry = Entry { place: entry.place.to(place), next };
        let inside = std::mem::replace(&mut self.trees, open.before);
        self.trees.push(Group::new(delimiter, inside.into_iter().collect()).into());
        // A doc comment in front of a closing bracket documents nothing.
        self.docs.remove(&next);
        Ok(())
    }

    pub fn finish(self, end: Place, is_text: bool, session: &mut Session) -> Option<Tokens> {
        if let Some(open) = self.open.last() {
            let fault = Fault::new(self.entries[open.entry].place, "this bracket is never closed");
            return session.fail(fault.help(format!("add a `{}`", closing(open.delimiter))));
        }
        session.tokens = self.charged + self.entries.len();
        let table = Table {
            entries: self.entries,
            docs: self.docs,
            spellings: self.spellings,
            end,
            is_text,
        };
        Some(Tokens { stream: self.trees.into_iter().collect(), table })
    }

    fn enter(&mut self, place: Place) -> Result<(), Fault> {
        self.entries.push(Entry { place, next: self.entries.len() + 1 });
        if self.is_full() {
            return Err(Fault::past_limit(place, "tokens in the model", limits::TOKENS));
        }
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.charged + self.entries.len() > limits::TOKENS
    }
}

fn closing(delimiter: Delimiter) -> char {
    match delimiter {
        Delimiter::Brace => '}',
        Delimiter::Bracket => ']',
        Delimiter::Parenthesis | Delimiter::None => ')',
    }
}

/// A doc comment with plain line ends, none after a space, and no blank line first or last.
pub fn tidy_doc(doc: &str) -> String {
    let lines: Vec<_> = doc.lines().flat_map(|line| line.split('\r')).map(str::trim_end).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}

pub fn too_nested(place: Place) -> Fault {
    Fault::past_limit(place, "levels of nesting", limits::NESTING)
        .help("give the inner parts names with `param!`")
}

pub fn check_name_length(name: &str, place: Place) -> Result<(), Fault> {
    if name.len() > limits::NAME_BYTES {
        return Err(Fault::past_limit(place, "bytes in a name", limits::NAME_BYTES));
    }
    Ok(())
}
