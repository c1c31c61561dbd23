//! From the macro's input to tokens: the same ones that its text would give in a file.

use super::session::{Fault, Place, Session, Source};
use super::tokens::{Builder, Tokens};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::Lit;

pub fn read(stream: TokenStream, session: &mut Session) -> Option<Tokens> {
    let source = session.sources.len();
    let mut reader = Reader { builder: Builder::new(session), spans: Vec::new(), source };
    let result = reader.stream(stream);
    let end = reader.place(Span::call_site());
    session.sources.push(Source::Inline(reader.spans));
    session.take(result)?;
    reader.builder.finish(end, false, session)
}

struct Reader {
    builder: Builder,
    spans: Vec<Span>,
    source: usize,
}

impl Reader {
    fn place(&mut self, span: Span) -> Place {
        self.spans.push(span);
        Place::new(self.source, self.spans.len() - 1, self.spans.len())
    }

    fn stream(&mut self, stream: TokenStream) -> Result<(), Fault> {
        let mut trees = stream.into_iter().peekable();
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Group(group) => self.group(&group)?,
                TokenTree::Literal(literal) => self.literal(literal)?,
                TokenTree::Punct(hash) if hash.as_char() == '#' => {
                    let is_bang =
                        |tree: &_| matches!(tree, TokenTree::Punct(p) if p.as_char() == '!');
                    let inner = trees.next_if(is_bang).is_some();
                    let Some(doc) = trees.next().and_then(doc_text) else {
                        return Err(Fault::new(self.place(hash.span()), "unexpected `#`")
                            .help("a comment starts with `//`"));
                    };
                    if !inner {
                        doc.split(['\n', '\r']).for_each(|line| self.builder.doc(line));
                    }
                }
                other => {
                    let place = self.place(other.span());
                    self.builder.push(other, place)?;
                }
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &Group) -> Result<(), Fault> {
        let mut delimiter = group.delimiter();
        // `macro_rules!` wraps what it substitutes. An expression must stay one unit.
        if delimiter == Delimiter::None {
            let trees: Vec<_> = group.stream().into_iter().take(2).collect();
            match &trees[..] {
                [TokenTree::Group(_)] => delimiter = Delimiter::Parenthesis,
                [] | [_] => return self.stream(group.stream()),
                [_, TokenTree::Punct(p)] if matches!(p.as_char(), '!' | ':') => {
                    if !group.stream().into_iter().any(|tree| is_operator(&tree)) {
                        return self.stream(group.stream());
                    }
                    delimiter = Delimiter::Parenthesis;
                }
                _ => delimiter = Delimiter::Parenthesis,
            }
        }
        let open = self.place(group.span_open());
        self.builder.open(delimiter, open)?;
        self.stream(group.stream())?;
        let close = self.place(group.span_close());
        self.builder.close(delimiter, close)
    }

    fn literal(&mut self, literal: Literal) -> Result<(), Fault> {
        let span = literal.span();
        let place = self.place(span);
        let prefixed = ["0x", "0o", "0b"].iter().any(|base| literal.to_string().starts_with(base));
        let lit = Lit::new(literal.clone());
        let (digits, suffix) = match &lit {
            Lit::Str(text) if text.suffix().is_empty() => return self.builder.push(literal, place),
            Lit::Int(number) if !prefixed => (number.base10_digits(), number.suffix()),
            Lit::Float(number) => (number.base10_digits(), number.suffix()),
            _ => return Err(Fault::new(place, "expected a decimal number or a \"string\"")),
        };
        if digits.starts_with('-') {
            self.builder.push(Punct::new('-', Spacing::Alone), place)?;
        }
        self.builder.number(digits.trim_start_matches('-'), place)?;
        // To rustc, `2q` is one literal.
        if !suffix.is_empty() {
            self.builder.push(Ident::new(suffix, span), place)?;
        }
        Ok(())
    }
}

fn is_operator(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Punct(punct) => "+-*/^".contains(punct.as_char()),
        TokenTree::Group(group) => group.delimiter() == Delimiter::None,
        _ => false,
    }
}

/// The text in `[doc = "…"]`, which is how a macro sees a doc comment.
fn doc_text(attribute: TokenTree) -> Option<String> {
    let TokenTree::Group(group) = attribute else { return None };
    match &group.stream().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(key), _, TokenTree::Literal(text)] if key == "doc" => {
            let Lit::Str(text) = Lit::new(text.clone()) else { return None };
            Some(text.value())
        }
        _ => None,
    }
}
