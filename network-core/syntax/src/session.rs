//! What the passes share: the sources, and the faults found in them.

use super::limits;
use baryo_ir::nearest::nearest;
use proc_macro2::Span;
use std::collections::HashSet;
use std::path::PathBuf;

/// Part of a source: bytes of a text, or positions among the macro's tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub source: u32,
    pub start: u32,
    pub end: u32,
    /// The member of a family for which this part was written out.
    pub member: Option<u32>,
}

impl Place {
    pub fn new(source: usize, start: usize, end: usize) -> Self {
        Self { source: source as u32, start: start as u32, end: end as u32, member: None }
    }

    /// From the start of this place to the end of a later one in the same source.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }
}

pub enum Source {
    Text { name: String, text: String },
    Inline(Vec<Span>),
}

/// One member of a family, as in `i = 1`.
pub struct Member {
    pub description: String,
    pub parent: Option<u32>,
}

/// An error or a warning that is not rendered yet.
#[derive(Clone)]
pub struct Fault(pub Box<Details>);

#[derive(Clone)]
pub struct Details {
    pub place: Option<Place>,
    pub message: String,
    pub related: Vec<(Place, String)>,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(place: impl Into<Option<Place>>, message: impl Into<String>) -> Self {
        let (place, message) = (place.into(), message.into());
        Self(Box::new(Details { place, message, related: Vec::new(), help: None }))
    }

    pub fn past_limit(place: impl Into<Option<Place>>, what: &str, limit: usize) -> Self {
        Self::new(place, format!("too many {what}: the limit is {limit}"))
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub fn related(mut self, place: impl Into<Option<Place>>, label: impl Into<String>) -> Self {
        self.0.related.extend(place.into().map(|place| (place, label.into())));
        self
    }

    /// Replaces the help with the candidate nearest to a misspelt name, if one is near.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }
}

#[derive(Default)]
pub struct Faults {
    pub list: Vec<Fault>,
    /// A family or a function meets the same fault many times, and it is reported once.
    seen: HashSet<(Option<Place>, Option<String>)>,
}

impl Faults {
    fn push(&mut self, fault: Fault, by_message: bool) {
        let place = fault.0.place.map(|place| Place { member: None, ..place });
        let message = (by_message || place.is_none()).then(|| fault.0.message.clone());
        if self.list.len() <= limits::DIAGNOSTICS && self.seen.insert((place, message)) {
            self.list.push(fault);
        }
    }
}

#[derive(Default)]
pub struct Session {
    pub sources: Vec<Source>,
    pub members: Vec<Member>,
    pub files: Vec<PathBuf>,
    /// How much has been read and written out so far, for the limits.
    pub bytes: usize,
    pub tokens: usize,
    pub family_nodes: usize,
    pub errors: Faults,
    pub warnings: Faults,
    /// Errors met, repeats included.
    pub failures: usize,
}

impl Session {
    pub fn error(&mut self, fault: Fault) {
        self.failures += 1;
        self.errors.push(fault, false);
    }

    pub fn warn(&mut self, fault: Fault) {
        let in_family = fault.0.place.is_some_and(|place| place.member.is_some());
        self.warnings.push(fault, !in_family);
    }

    /// Records an error, if it is one.
    pub fn take<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.error(fault)).ok()
    }

    /// Records an error, for a function that returns an option.
    pub fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        self.take(Err(fault))
    }

    pub fn succeeded(&self) -> Option<()> {
        (self.failures == 0).then_some(())
    }

    /// Whether further errors would go unreported, so that no time need be spent on them.
    pub fn is_full(&self) -> bool {
        self.errors.list.len() > limits::DIAGNOSTICS || self.failures > 10 * limits::DIAGNOSTICS
    }

    /// The values of the family variables at a place, outermost first.
    pub fn member(&self, place: Place) -> Option<String> {
        let member = |index: Option<u32>| Some(&self.members[index? as usize]);
        let chain = std::iter::successors(member(place.member), |inner| member(inner.parent));
        let descriptions = chain.map(|member| member.description.clone());
        descriptions.reduce(|inner, outer| format!("{outer}, {inner}"))
    }
}

/// `a`, `b` and `c`, cut short if the list is long.
pub fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut names = names.into_iter();
    let mut shown: Vec<_> =
        names.by_ref().take(SHOWN).map(|n| format!("`{}`", n.as_ref())).collect();
    let last = match names.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// A text that may run over several lines of a file, with single spaces between its words.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
