//! Expressions and names.

use super::cursor::{Parsed, Parser};
use crate::ast::{Form, Name, Op, RustPath, Tree};
use crate::limits;
use crate::session::{Fault, Place};
use crate::tokens::{check_name_length, too_nested};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::rc::Rc;
use syn::Lit;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Tree> {
        let start = self.place();
        let mut links = vec![(Op::Add, self.product()?)];
        // `->` is left for the caller, which knows that an arrow was meant.
        while !self.peek("->") && !self.peek("-->") {
            let Some(op) = self.operator([("+", Op::Add), ("-", Op::Sub)]) else { break };
            links.push((op, self.product()?));
        }
        Ok(self.chain(links, start))
    }

    fn product(&mut self) -> Parsed<Tree> {
        let start = self.place();
        let mut links = Vec::new();
        let mut next = Some(Op::Mul);
        while let Some(op) = next {
            let factor = self.signed()?;
            next = self.product_operator(&factor)?;
            links.push((op, factor));
        }
        Ok(self.chain(links, start))
    }

    fn product_operator(&mut self, before: &Tree) -> Parsed<Option<Op>> {
        let start = self.place();
        if self.eat("**") {
            return Err(Fault::new(start.to(self.last), "unexpected `**`")
                .help("a power is written with `^`, as in `T^2`"));
        }
        if let Some(op) = self.operator([("*", Op::Mul), ("/", Op::Div)]) {
            return Ok(Some(op));
        }
        // A name that is followed by `=` starts the next option, after a forgotten comma.
        let operand = self.at(Delimiter::Parenthesis) || self.at_name() && !self.at_option();
        Ok((operand && !matches!(before.form, Form::Text(_))).then_some(Op::Beside))
    }

    fn operator(&mut self, table: [(&str, Op); 2]) -> Option<Op> {
        table.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|(_, op)| op)
    }

    fn chain(&self, mut links: Vec<(Op, Tree)>, start: Place) -> Tree {
        if links.len() == 1 {
            return links.remove(0).1;
        }
        links.shrink_to_fit();
        Tree { form: Form::Chain(links), place: start.to(self.last) }
    }

    /// Every recursion passes through here, so this is where it is bounded.
    fn signed(&mut self) -> Parsed<Tree> {
        let start = self.place();
        if self.nesting > limits::NESTING {
            return Err(too_nested(start));
        }
        self.nesting += 1;
        self.eat("+");
        let form = if self.eat("-") {
            Form::Neg(Box::new(self.signed()?))
        } else {
            let base = self.atom()?;
            if !self.eat("^") {
                self.nesting -= 1;
                return Ok(base);
            }
            Form::Power(Box::new([base, self.signed()?]))
        };
        self.nesting -= 1;
        Ok(Tree { form, place: start.to(self.last) })
    }

    fn atom(&mut self) -> Parsed<Tree> {
        if let Some(fields) = self.bracket_of_fields() {
            return Ok(fields);
        }
        if let Some(mut inside) = self.group(Delimiter::Parenthesis) {
            return inside.whole(Self::expression);
        }
        let start = self.place();
        let form = if self.at_path() {
            Form::Rust(self.path()?, self.arguments()?)
        } else if self.at_name() {
            let name = self.name("a name")?;
            let follows = { *self }.bracket_of_fields();
            if follows.is_some_and(|fields| fields.product().is_none()) {
                Form::Name(name.text)
            } else if self.at(Delimiter::Parenthesis) {
                Form::Call(Box::new(name), self.arguments()?)
            } else {
                Form::Name(name.text)
            }
        } else {
            self.literal()?
        };
        Ok(Tree { form, place: start.to(self.last) })
    }

    fn arguments(&mut self) -> Parsed<Vec<Tree>> {
        match self.group(Delimiter::Parenthesis) {
            Some(mut inside) => inside.list(Self::expression),
            None => Err(self.not_a_call()),
        }
    }

    fn not_a_call(&self) -> Fault {
        self.expected("`(`").help("a Rust function is called, as in `crate::my_rate(T)`")
    }

    fn literal(&mut self) -> Parsed<Form> {
        let Some((literal, _)) = self.cursor.literal() else {
            let fault = self.expected("a number, a name or `(`");
            return Err(match () {
                () if self.peek(".") => fault.help("write `0.5`, with a digit before the point"),
                () if self.peek("|") => fault.help("write `abs(x)`"),
                () if self.at(Delimiter::Brace) => fault.help("group with round brackets"),
                () => fault,
            });
        };
        self.advance();
        if let Ok(value) = literal.to_string().parse() {
            return Ok(Form::Number(value));
        }
        match Lit::new(literal) {
            Lit::Str(text) => Ok(Form::Text(text.value().into())),
            _ => Err(Fault::new(self.last, "expected a number or a string")),
        }
    }

    fn at_path(&self) -> bool {
        let mut ahead = *self;
        if ahead.cursor.ident().is_some() {
            ahead.advance();
        }
        ahead.peek("::")
    }

    fn path(&mut self) -> Parsed<Rc<RustPath>> {
        let start = self.place();
        let mut tokens: Vec<TokenTree> = Vec::new();
        while self.cursor.ident().is_some() || self.peek(":") {
            let spelling = self.table.spellings.get(&self.index);
            let spelled = spelling.map(|name| Ident::new(name, Span::call_site()).into());
            tokens.extend(self.advance().map(|token| spelled.unwrap_or(token)));
        }
        let place = start.to(self.last);
        // `$crate` must read back from text.
        let text = tokens.iter().map(TokenTree::to_string).collect::<String>().replace('$', "");
        check_name_length(&text, place)?;
        let mut segments = text.strip_prefix("::").unwrap_or(&text).split("::");
        if segments.any(|segment| segment.is_empty() || segment.contains(':')) {
            return Err(Fault::new(place, "this is not a Rust path")
                .help("write it as in `crate::my_rate`"));
        }
        Ok(Rc::new(RustPath { text, tokens: TokenStream::from_iter(tokens) }))
    }

    fn at_name(&self) -> bool {
        self.cursor.ident().is_some() || self.at(Delimiter::Bracket)
    }

    /// Whether `name =` comes next.
    pub(super) fn at_option(&self) -> bool {
        let mut ahead = *self;
        ahead.at_name() && ahead.name("").is_ok() && ahead.peek("=") && !ahead.peek("=>")
    }

    /// An identifier, or pieces to paste into one, as in `m2_[sf]_x`.
    pub(super) fn name(&mut self, what: &str) -> Parsed<Name> {
        if !self.at_name() {
            return Err(self.expected(what));
        }
        let start = self.place();
        let mut text = self.word().unwrap_or_default();
        let touches =
            |parser: &Self| !parser.table.is_text || parser.last.end == parser.place().start;
        while (text.is_empty() || touches(self))
            && let Some(mut inside) = self.group(Delimiter::Bracket)
        {
            text += &inside.placeholder()?;
            if touches(self) {
                if self.cursor.literal().is_some() {
                    return Err(Fault::new(
                        self.place(),
                        "a digit cannot follow a pasted variable",
                    )
                    .help("put `_` between them, as in `m[f]_2`"));
                }
                text.extend(self.word());
            }
            check_name_length(&text, start.to(self.last))?;
        }
        let place = start.to(self.last);
        check_name_length(&text, place)?;
        Ok(Name { text: text.into(), place })
    }

    /// The inside of `[i]`, `[i + 1]` or `[i - 1]`.
    fn placeholder(&mut self) -> Parsed<String> {
        let place = self.last.to(self.end);
        let variable = self.word();
        let offset = match self.operator([("+", Op::Add), ("-", Op::Sub)]) {
            None => Some(String::new()),
            Some(op) => match self.literal() {
                Ok(Form::Number(offset)) => Some(format!("{}{offset}", op.binary().name())),
                _ => None,
            },
        };
        match variable.zip(offset) {
            Some((variable, offset)) if self.is_done() => Ok(format!("[{variable}{offset}]")),
            _ => Err(Fault::new(place, "expected a family's variable in square brackets")
                .help("`q[i]` and `q[i + 1]` paste a name; to group or call, use round brackets")),
        }
    }
}
