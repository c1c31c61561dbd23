//! Errors and warnings, rendered as rustc renders its own.

use super::session::{Details, Place, Session, Source};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use proc_macro2::Span;
use std::fmt;
use std::ops::{Deref, Range};

/// An error or a warning as plain data, which may cross threads.
#[derive(Clone, PartialEq, Eq)]
pub struct Problem {
    message: String,
    help: Option<String>,
    position: Option<Position>,
    rendered: String,
}

/// The errors of a model as plain data, which may cross threads.
#[derive(Clone, PartialEq, Eq)]
pub struct Problems(Vec<Problem>);

/// A [`Problem`] with the spans that the macro needs, which tie it to its thread.
#[derive(Clone)]
pub struct Diagnostic {
    problem: Problem,
    spanned: Vec<(Option<Span>, String)>,
}

/// The errors of a model, at least one, in the order of their places.
#[derive(Clone)]
pub struct Diagnostics(pub(super) Vec<Diagnostic>);

#[derive(Clone, PartialEq, Eq)]
struct Position {
    file: String,
    line: usize,
    column: usize,
}

impl Problem {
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
}

impl Diagnostic {
    pub(super) fn new(fault: &Details, is_error: bool, session: &Session) -> Self {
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

        let mut spanned = Vec::new();
        if let Some(primary) = fault.place.and_then(|place| span(session, place)) {
            let mut text = fault.message.clone();
            text.extend(member.iter().map(|note| format!("\nnote: {note}")));
            for (place, label) in &related {
                let Position { file, line, column } = position(session, *place);
                text += &format!("\nnote: {label}: {file}:{line}:{column}");
            }
            text.extend(fault.help.iter().map(|help| format!("\nhelp: {help}")));
            spanned.push((Some(primary), text));
        } else {
            // rustc puts its own "error: " in front.
            let text = rendered.split_once(": ").map_or(&*rendered, |(_, text)| text);
            spanned.push((None, text.to_owned()));
        }
        let position = fault.place.map(|place| position(session, place));
        let (message, help) = (fault.message.clone(), fault.help.clone());
        Self { problem: Problem { message, help, position, rendered }, spanned }
    }

    /// What the macro reports: the offending token's span and the message, or, for a place in a
    /// file, no span and the rendered text. Neither starts with "error: ".
    pub fn spanned(&self) -> Vec<(Option<Span>, String)> {
        self.spanned.clone()
    }

    /// The form that may cross threads.
    pub fn into_problem(self) -> Problem {
        self.problem
    }
}

impl Diagnostics {
    /// [`Diagnostic::spanned`] of every error.
    pub fn spanned(&self) -> Vec<(Option<Span>, String)> {
        self.iter().flat_map(Diagnostic::spanned).collect()
    }

    /// The form that may cross threads.
    pub fn into_problems(self) -> Problems {
        Problems(self.0.into_iter().map(Diagnostic::into_problem).collect())
    }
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

impl Deref for Diagnostic {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.problem
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl Deref for Problems {
    type Target = [Problem];

    fn deref(&self) -> &[Problem] {
        &self.0
    }
}

impl From<Diagnostics> for Problems {
    fn from(diagnostics: Diagnostics) -> Self {
        diagnostics.into_problems()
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
    Problem: |one| one.rendered;
    Diagnostic: |one| one.rendered;
    Problems: |all| all.iter().map(|one| &*one.rendered).collect::<Vec<_>>().join("\n\n");
    Diagnostics: |all| all.iter().map(|one| &*one.rendered).collect::<Vec<_>>().join("\n\n");
}
