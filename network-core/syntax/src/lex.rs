//! From text to tokens. It accepts what rustc's lexer accepts in the macro, and shows the right
//! spelling for what a physicist might type instead.

use super::limits;
use super::session::{Fault, Place, Session, Source};
use super::tokens::{Builder, Tokens};
use baryo_tabular::normalize;
use proc_macro2::{Delimiter, Literal, Punct, Spacing};
use unicode_ident::{is_xid_continue, is_xid_start};

const PUNCTUATION: &str = "+-*/^<=>!,;:|.";
const DASHES: [char; 5] = ['−', '–', '—', '‐', '‑'];

/// Reads a text from the byte `from` on.
pub fn lex(name: &str, text: &str, from: usize, session: &mut Session) -> Option<Tokens> {
    session.bytes += text.len();
    if session.bytes > limits::TEXT_BYTES {
        return session.fail(too_long(name, None));
    }
    let text = normalize(text);
    let (source, failures) = (session.sources.len(), session.failures);
    let mut lexer = Lexer { text: &text, at: from, source, builder: Builder::new(session) };
    while let Some(first) = lexer.rest().chars().next() {
        if let Err(fault) = lexer.token(first) {
            session.error(fault);
            // After a fault in the brackets or a string, every later one would look wrong too.
            if "()[]{}\"".contains(first) || lexer.builder.is_full() || session.is_full() {
                break;
            }
        }
    }
    let builder = lexer.builder;
    let end = text.trim_end().len();
    session.sources.push(Source::Text { name: name.into(), text });
    if session.failures > failures {
        return None;
    }
    builder.finish(Place::new(source, end, end), true, session)
}

pub fn too_long(name: &str, place: Option<Place>) -> Fault {
    let limit = limits::TEXT_BYTES >> 20;
    Fault::new(place, format!("`{name}` is too large: the limit is {limit} MiB of text in a model"))
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    source: usize,
    builder: Builder,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn since(&self, start: usize) -> Place {
        Place::new(self.source, start, self.at)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Reads one token or comment, and moves on even if it fails.
    fn token(&mut self, first: char) -> Result<(), Fault> {
        let (start, rest) = (self.at, self.rest());
        let digit_follows = rest[first.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
        match first {
            // A no-break space comes along with text copied from a paper.
            _ if first.is_whitespace() => {
                self.eat_while(char::is_whitespace);
                Ok(())
            }
            '/' if rest.starts_with("//") => {
                let line = self.eat_while(|c| c != '\n');
                if let Some(doc) = line.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
                    self.builder.doc(doc);
                }
                Ok(())
            }
            '/' if rest.starts_with("/*") => self.block_comment(),
            '#' | '%' => {
                self.eat_while(|c| c != '\n');
                let place = Place::new(self.source, start, start + 1);
                Err(Fault::new(place, format!("unexpected `{first}`"))
                    .help("a comment starts with `//`"))
            }
            '"' => self.string(),
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => self.raw_string(),
            '0'..='9' => self.number(),
            '.' if digit_follows && !self.text[..start].ends_with('.') => {
                let digits = self.eat_while(|c| c == '.' || c.is_ascii_digit());
                Err(Fault::new(self.since(start), "a number cannot start with a point")
                    .help(format!("write `0{digits}`")))
            }
            _ if first == '_' || is_xid_start(first) => self.name(),
            _ => self.symbol(first),
        }
    }

    fn symbol(&mut self, symbol: char) -> Result<(), Fault> {
        let start = self.at;
        self.at += symbol.len_utf8();
        let place = self.since(start);
        match symbol {
            '(' => self.builder.open(Delimiter::Parenthesis, place),
            '[' => self.builder.open(Delimiter::Bracket, place),
            '{' => self.builder.open(Delimiter::Brace, place),
            ')' => self.builder.close(Delimiter::Parenthesis, place),
            ']' => self.builder.close(Delimiter::Bracket, place),
            '}' => self.builder.close(Delimiter::Brace, place),
            _ if PUNCTUATION.contains(symbol) => {
                let joint = self.rest().starts_with(|c| PUNCTUATION.contains(c));
                let spacing = if joint { Spacing::Joint } else { Spacing::Alone };
                self.builder.push(Punct::new(symbol, spacing), place)
            }
            _ => {
                let run = self.eat_while(|c| c == symbol || superscript(c).is_some());
                let fault = Fault::new(self.since(start), unexpected(symbol));
                let exponent = [symbol].into_iter().chain(run.chars()).map(superscript);
                Err(match (exponent.collect::<Option<String>>(), advice(symbol)) {
                    (Some(exponent), _) => fault.help(format!("write `^{exponent}`")),
                    (None, Some(advice)) => fault.help(advice),
                    (None, None) => fault,
                })
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), Fault> {
        let opening = Place::new(self.source, self.at, self.at + 2);
        let mut depth = 0;
        while let Some(next) = self.rest().chars().next() {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else {
                self.at += next.len_utf8();
            }
        }
        Err(Fault::new(opening, "this comment is never closed").help("end it with `*/`"))
    }

    fn name(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let after_hash = self.rest().strip_prefix("r#").and_then(|rest| rest.chars().next());
        let raw = after_hash.is_some_and(|c| c == '_' || is_xid_start(c)) && self.eat("r#");
        let name = self.eat_while(|c| continues_name(c) || subscript(c).is_some());
        let place = self.since(start);
        if name.chars().any(|c| subscript(c).is_some()) {
            let plain: String = name.chars().map(|c| subscript(c).unwrap_or(c)).collect();
            let fault = Fault::new(place, "a name cannot contain subscript digits");
            return Err(fault.help(format!("write `{plain}`")));
        }
        self.builder.name(name, raw, place)
    }

    fn number(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let is_digit = |c: char| c.is_ascii_digit() || c == '_';
        self.eat_while(is_digit);
        if !self.rest().starts_with("..") && self.eat(".") {
            if self.rest().starts_with(|c| c == '_' || is_xid_start(c)) {
                let whole = &self.text[start..self.at];
                let tail = self.eat_while(is_xid_continue);
                return Err(Fault::new(self.since(start), "expected a digit after the point")
                    .help(format!("write `{whole}0{tail}`")));
            }
            self.eat_while(is_digit);
        }
        let mantissa = &self.text[start..self.at];
        if self.eat("e") || self.eat("E") {
            if self.rest().starts_with(DASHES) {
                return Err(self.dash_in_exponent(start));
            }
            let _sign = self.eat("+") || self.eat("-");
            if !self.eat_while(is_digit).contains(|c| c != '_') {
                self.at = start + mantissa.len();
                let name = self.eat_while(is_xid_continue);
                let message =
                    format!("`{mantissa}{name}` reads as a number with a broken exponent");
                return Err(Fault::new(self.since(start), message)
                    .help(format!("write `{mantissa} {name}`, with a space")));
            }
        }
        self.builder.number(&self.text[start..self.at], self.since(start))
    }

    /// Text that is copied from a PDF has a typographic minus.
    fn dash_in_exponent(&mut self, start: usize) -> Fault {
        let (before, sign) = (&self.text[start..self.at], self.at);
        let dash = self.eat_while(|c| DASHES.contains(&c));
        let place = self.since(sign);
        let digits = self.eat_while(|c| c.is_ascii_digit());
        Fault::new(place, format!("`{dash}` is not the minus sign of the keyboard"))
            .help(format!("write `-`, as in `{before}-{digits}`"))
    }

    fn string(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.at += 1;
        let mut value = String::new();
        loop {
            value += self.eat_while(|c| c != '"' && c != '\\');
            if self.eat("\"") {
                return self.builder.push(Literal::string(&value), self.since(start));
            }
            let backslash = self.at;
            if !self.eat("\\") {
                return Err(self.unclosed_string(start));
            }
            if self.eat("\n") {
                self.eat_while(char::is_whitespace);
                continue;
            }
            value.push(self.escape().ok_or_else(|| {
                Fault::new(self.since(backslash), "unknown escape in a string")
                    .help(r#"double the backslash, or write a raw string: `r"\bar q"`"#)
            })?);
        }
    }

    fn escape(&mut self) -> Option<char> {
        let letter = self.rest().chars().next()?;
        self.at += letter.len_utf8();
        let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        match letter {
            '\\' | '"' | '\'' => Some(letter),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            '0' => Some('\0'),
            'x' => code(self.rest().get(..2)?).filter(char::is_ascii).inspect(|_| self.at += 2),
            'u' if self.eat("{") => {
                let digits = self.eat_while(|c| c.is_ascii_hexdigit());
                code(digits).filter(|_| self.eat("}"))
            }
            _ => None,
        }
    }

    fn raw_string(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.at += 1;
        let closing = format!("\"{}", self.eat_while(|c| c == '#'));
        self.at += 1;
        let Some((value, _)) = self.rest().split_once(&closing) else {
            self.at = self.text.len();
            return Err(self.unclosed_string(start));
        };
        self.at += value.len() + closing.len();
        self.builder.push(Literal::string(value), self.since(start))
    }

    fn unclosed_string(&self, start: usize) -> Fault {
        Fault::new(self.since(start), "this string is never closed").help("end it with `\"`")
    }
}

/// Unicode lets the middle dot continue a name, but here it is a mistyped product.
pub fn continues_name(c: char) -> bool {
    is_xid_continue(c) && c != '·'
}

fn subscript(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}

fn superscript(c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

fn unexpected(c: char) -> String {
    if c.is_ascii_graphic() || c.escape_debug().len() == 1 {
        format!("unexpected `{c}`")
    } else {
        format!("unexpected character U+{:04X}", u32::from(c))
    }
}

fn advice(c: char) -> Option<&'static str> {
    Some(match c {
        '↔' | '⇌' | '⇋' | '⇄' | '⇆' | '⇔' | '⟷' | '⟺' | '→' | '⟶' | '←' => {
            "write `<=>`"
        }
        _ if DASHES.contains(&c) => "write `-`",
        '×' | '·' | '⋅' | '∗' => "write `*`",
        '÷' | '∕' => "write `/`",
        '≤' | '≪' => "write `<`",
        '≥' | '≫' => "write `>`",
        '√' => "write `sqrt(x)`",
        '∅' => "write `0`",
        '“' | '”' | '‘' | '’' => "write a string in straight double quotes",
        '\'' | '′' => "write a string in double quotes, and a derivative as `dz(x)`",
        '\\' | '$' | '~' => "a name is letters, digits and `_`; give a symbol with `latex = \"…\"`",
        '\0' => "this does not look like a text file",
        _ => return None,
    })
}
