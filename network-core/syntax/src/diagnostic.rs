//! Errors and warnings, rendered as rustc renders its own.

use super::session::{Details, Fault, Faults, Place, Session, Source};
use super::{inline, limits};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use proc_macro2::{Span, TokenStream};
use std::fmt;
use std::ops::{Deref, Range};

/// An error or a warning about a model's text.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    position: Option<Position>,
    rendered: String,
    /// For a place among the macro's tokens: that place, and the text for rustc to show there.
    inline: Option<(Place, String)>,
}

/// The errors of a model, at least one, in the order of their places.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostics(Vec<Diagnostic>);

#[derive(Clone, PartialEq, Eq)]
struct Position {
    file: String,
    line: usize,
    column: usize,
}

impl Diagnostic {
    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to put it right.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The name of the file, text or override, unless the problem has no one place.
    pub fn file(&self) -> Option<&str> {
        self.position.as_ref().map(|position| &*position.file)
    }

    /// The line, from 1.
    pub fn line(&self) -> Option<usize> {
        self.position.as_ref().map(|position| position.line)
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        self.position.as_ref().map(|position| position.column)
    }

    fn new(fault: &Details, is_error: bool, session: &Session) -> Self {
        let level = if is_error { Level::ERROR } else { Level::WARNING };
        let member = fault.place.and_then(|place| session.member(place));
        let member = member.map(|member| format!("in the family's member {member}"));
        let related = fault.related.iter().map(|(place, label)| match session.member(*place) {
            Some(member) => (*place, format!("{label}, for {member}")),
            None => (*place, label.clone()),
        });
        let related: Vec<_> = related.collect();

        let mut group = Group::with_title(level.primary_title(&fault.message));
        if let Some(place) = fault.place {
            group = show(group, session, place, AnnotationKind::Primary, None);
        }
        for (place, label) in &related {
            group = show(group, session, *place, AnnotationKind::Context, Some(label));
        }
        group = group.elements(member.iter().map(|note| Level::NOTE.message(note)));
        group = group.elements(fault.help.iter().map(|help| Level::HELP.message(help)));
        let rendered = Renderer::plain().term_width(2 * REACH).render(&[group]);

        let is_inline =
            |place: &Place| matches!(session.sources[place.source as usize], Source::Inline(_));
        let inline = fault.place.filter(is_inline).map(|primary| {
            let mut text = fault.message.clone();
            text.extend(member.iter().map(|note| format!("\nnote: {note}")));
            for (place, label) in &related {
                let Position { file, line, column } = position(session, *place);
                text += &format!("\nnote: {label}: {file}:{line}:{column}");
            }
            text.extend(fault.help.iter().map(|help| format!("\nhelp: {help}")));
            (primary, text)
        });
        let position = fault.place.map(|place| position(session, place));
        let (message, help) = (fault.message.clone(), fault.help.clone());
        Self { message, help, position, rendered, inline }
    }
}

impl Faults {
    fn render(&self, session: &Session, is_error: bool) -> Vec<Diagnostic> {
        let mut faults: Vec<_> = self.list.iter().take(limits::DIAGNOSTICS).cloned().collect();
        faults.sort_by_key(|fault| fault.0.place.map_or((u32::MAX, 0), |p| (p.source, p.start)));
        if self.list.len() > faults.len() {
            let kind = if is_error { "errors" } else { "warnings" };
            faults.push(Fault::new(None, format!("further {kind} are not shown")));
        }
        faults.iter().map(|fault| Diagnostic::new(&fault.0, is_error, session)).collect()
    }
}

impl Session {
    pub fn errors(&self) -> Diagnostics {
        Diagnostics(self.errors.render(self, true))
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.render(self, false)
    }
}

/// What the macro reports for its `input`: the offending token's span and the message, or, for a
/// place in a file, no span and the rendered text. Neither starts with "error: ".
pub fn for_rustc(diagnostic: &Diagnostic, input: &TokenStream) -> (Option<Span>, String) {
    let Some((place, text)) = &diagnostic.inline else {
        let rendered = &*diagnostic.rendered;
        return (None, rendered.split_once(": ").map_or(rendered, |(_, text)| text).to_owned());
    };
    // Spans are tied to their thread, so a diagnostic holds none, and they are collected again.
    let mut session = Session::default();
    inline::read(input.clone(), &mut session);
    (span(&session, *place), text.clone())
}

fn span(session: &Session, place: Place) -> Option<Span> {
    let Source::Inline(spans) = &session.sources[place.source as usize] else { return None };
    let span = |index: u32| spans.get(index as usize).copied();
    let first = span(place.start).unwrap_or_else(Span::call_site);
    Some(span(place.end.saturating_sub(1)).and_then(|last| first.join(last)).unwrap_or(first))
}

fn position(session: &Session, place: Place) -> Position {
    match &session.sources[place.source as usize] {
        Source::Text { name, text } => {
            let before = &text[..place.start as usize];
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            Position { file: name.clone(), line: before.matches('\n').count() + 1, column }
        }
        Source::Inline(_) => {
            let span = span(session, place).unwrap_or_else(Span::call_site);
            Position { file: span.file(), line: span.start().line, column: span.start().column + 1 }
        }
    }
}

/// The characters shown on either side of the start of a place.
const REACH: usize = 200;

fn show<'a>(
    group: Group<'a>,
    session: &'a Session,
    place: Place,
    kind: AnnotationKind,
    label: Option<&'a str>,
) -> Group<'a> {
    let Position { file, line, column } = position(session, place);
    if let Source::Text { text, .. } = &session.sources[place.source as usize]
        && column <= REACH
    {
        let (excerpt, range) = excerpt(text, place);
        let snippet = Snippet::source(excerpt).line_start(line).path(file);
        return group.element(snippet.annotation(kind.span(range).label(label)));
    }
    let group = group.element(Origin::path(file).line(line).char_column(column));
    group.elements(label.map(|label| Level::NOTE.message(label)))
}

/// The line on which a place starts, and the place within it.
fn excerpt(text: &str, place: Place) -> (&str, Range<usize>) {
    let start = place.start as usize;
    let first = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let rest = text[start..].chars().take(REACH).take_while(|&c| c != '\n');
    let last = start + rest.map(char::len_utf8).sum::<usize>();
    (&text[first..last], start - first..last.min(place.end as usize) - first)
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

/// `Debug` is the rendered text too, since that is what `unwrap` and `?` in `main` print.
macro_rules! error_with_text {
    ($($type:ty: |$this:ident| $text:expr;)*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                f.write_str(&$text)
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }

        impl std::error::Error for $type {}
    )*};
}

error_with_text! {
    Diagnostic: |one| one.rendered;
    Diagnostics: |all| all.iter().map(|one| &*one.rendered).collect::<Vec<_>>().join("\n\n");
}
