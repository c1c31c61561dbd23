//! What the headings of a table mean: which of the wanted quantities each names, in what unit.

use super::units::{Conversion, Stated, is_evident};
use baryo_ir::units::Unit;
use std::collections::{HashMap, HashSet};

const OPENING: [char; 5] = ['(', '[', '{', '（', '［'];
const CLOSING: [char; 5] = [')', ']', '}', '）', '］'];

/// The quantities that a table may give.
pub struct Wanted<'a> {
    by_lowercase: HashMap<String, Vec<&'a str>>,
    unit: &'a dyn Fn(&str) -> Option<Unit>,
    is_other: &'a dyn Fn(&str) -> bool,
}

#[derive(Clone, Debug)]
pub struct Column {
    /// The name of its quantity, or else its heading, or `column_3` if it has none.
    pub name: String,
    /// Whether it holds a wanted quantity. If not, it is text.
    pub is_wanted: bool,
    pub(super) position: usize,
    pub(super) conversion: Conversion,
    /// What had to be assumed to read it so.
    pub(super) assumptions: Vec<String>,
}

impl Column {
    pub(super) fn text(position: usize, heading: &str) -> Self {
        let name =
            if heading.is_empty() { format!("column_{}", position + 1) } else { heading.into() };
        let (conversion, assumptions) = (Conversion::NONE, Vec::new());
        Self { name, is_wanted: false, position, conversion, assumptions }
    }
}

impl<'a> Wanted<'a> {
    /// `unit` gives that of each of `names`, if it is known. `is_other` tells the names of other
    /// things, such as `Y_B`, which must not be taken for another spelling of `y_b`.
    pub fn new(
        names: impl IntoIterator<Item = &'a str>,
        unit: &'a dyn Fn(&str) -> Option<Unit>,
        is_other: &'a dyn Fn(&str) -> bool,
    ) -> Self {
        let mut by_lowercase = HashMap::<_, Vec<_>>::new();
        for name in names {
            by_lowercase.entry(name.to_lowercase()).or_default().push(name);
        }
        Self { by_lowercase, unit, is_other }
    }

    fn alike(&self, name: &str) -> &[&'a str] {
        self.by_lowercase.get(&name.to_lowercase()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.alike(name).contains(&name)
    }

    /// The quantities that a heading may name, and its unit.
    pub(super) fn read<'h>(&self, heading: &'h str) -> Option<(Vec<&'a str>, Option<&'h str>)> {
        let fitting = |name: &str| match self.alike(name) {
            [] => None,
            alike if alike.contains(&name) => {
                Some(alike.iter().copied().filter(|&known| known == name).collect())
            }
            alike => (!(self.is_other)(name)).then(|| alike.to_vec()),
        };
        if let Some(names) = fitting(heading) {
            return Some((names, None));
        }
        let (names, unit) =
            splits(heading).find_map(|(name, unit)| Some((fitting(name)?, unit)))?;
        (!(self.is_other)(heading)).then_some((names, Some(unit)))
    }

    /// A column for each heading. `units` holds the row of units below them, if there is one.
    pub(super) fn columns(
        &self,
        headings: &[String],
        units: &[String],
    ) -> Result<Vec<Column>, String> {
        let exact: HashSet<_> = headings.iter().map(String::as_str).collect();
        let mut seen = HashSet::new();
        let column = |(position, heading): (usize, &String)| {
            let mut column = Column::text(position, heading);
            let Some((mut names, unit)) = self.read(heading) else { return Ok(column) };
            // Beside a column `mu`, `MU` and `mu (old)` are something else.
            names.retain(|name| name == heading || !exact.contains(name));
            let name = match names[..] {
                [] => return Ok(column),
                [name] => name,
                [first, second, ..] => {
                    return Err(format!("has `{heading}`, which may be `{first}` or `{second}`"));
                }
            };
            if !seen.insert(name) {
                return Err(format!("has two columns `{name}`"));
            }
            (column.name, column.is_wanted) = (name.into(), true);
            if !heading.starts_with(name) {
                column.assumptions.push(format!("the column `{heading}` is read as `{name}`"));
            }
            let below = units.get(position).filter(|unit| !unit.is_empty());
            match (unit, below) {
                (Some(_), Some(_)) => return Err(format!("gives `{name}` two units")),
                (Some(unit), None) => self.convert(&mut column, unit)?,
                (None, Some(unit)) => self.convert(&mut column, unit)?,
                (None, None) => {}
            }
            Ok(column)
        };
        headings.iter().enumerate().map(column).collect()
    }

    fn convert(&self, column: &mut Column, text: &str) -> Result<(), String> {
        let name = &column.name;
        let own = (self.unit)(name);
        let refuse = |reason: &str| {
            let advice = match own {
                Some(Unit::NUMBER) => "give it as a pure number".into(),
                Some(own) => format!("give it in {own}"),
                None => "give the numbers that the model takes, without a unit".into(),
            };
            Err(format!("has `{name}` in `{text}`, {reason}; {advice}"))
        };
        let Some(Stated { unit, conversion }) = Stated::parse(text) else {
            return refuse("which is not a unit that baryo converts");
        };
        // A pure number may be an angle, though the model does not show it.
        let is_open = own.is_none() || (own, unit) == (Some(Unit::NUMBER), Unit::Radian);
        let is_plain = conversion == Conversion::NONE;
        match own {
            Some(own) if own == unit => column.conversion = conversion,
            Some(Unit::Radian) if unit == Unit::NUMBER && is_plain => {}
            _ if is_open && is_plain => column.assumptions.push(format!(
                "the model does not show that `{name}` is in `{text}`, so its numbers are taken as \
                 they stand"
            )),
            _ if is_open => return refuse("but the model does not show what to convert that to"),
            _ => return refuse("which does not convert to its own unit"),
        }
        Ok(())
    }
}

/// Each way to read a heading as a name and a unit: `M1 [GeV]`, `M1(GeV)`, `M1/GeV`, `M1_GeV`,
/// `M1 in GeV`, or the `M1..GeV.` that R makes of the first.
fn splits(heading: &str) -> impl Iterator<Item = (&str, &str)> {
    /// No unit is longer, and this bounds the work on a line that is one long cell.
    const MAX_UNIT: usize = 32;
    let marks = heading.rmatch_indices(['/', '_', ' ', '.']).map(|(at, _)| at);
    let marks = marks.take_while(|at| heading.len() - at <= MAX_UNIT);
    let bare = marks.map(|at| (&heading[..at], heading[at + 1..].trim_matches([' ', '.'])));
    let all = bracketed(heading).into_iter().chain(bare.filter(|(_, unit)| is_evident(unit)));
    all.map(|(name, unit)| {
        let name = name.trim_end_matches([' ', '\u{a0}', '/', '_', '.', ',']);
        (name.strip_suffix(" in").unwrap_or(name), unit)
    })
}

/// What stands before the brackets that end a heading, and what stands in them.
fn bracketed(heading: &str) -> Option<(&str, &str)> {
    let inner = heading.strip_suffix(CLOSING)?;
    let mut depth = 1;
    let (start, bracket) = inner.char_indices().rfind(|&(_, c)| {
        depth -= nesting(c);
        depth == 0
    })?;
    Some((&inner[..start], inner[start + bracket.len_utf8()..].trim()))
}

fn nesting(c: char) -> i32 {
    i32::from(OPENING.contains(&c)) - i32::from(CLOSING.contains(&c))
}

/// The headings in a line that was split at spaces: a unit belongs to the name before it.
pub fn join_units<'a>(words: impl Iterator<Item = &'a str>) -> Vec<String> {
    let (mut headings, mut depth) = (Vec::<String>::new(), 0);
    for word in words {
        let follows_slash = headings.last().is_some_and(|last| last.ends_with(" /"));
        let continues = depth > 0
            || follows_slash
            || word.starts_with(OPENING) || word.starts_with('/')
            // A column may well be called `pi` or `rad`.
            || (word.contains("eV") && is_evident(word));
        match headings.last_mut().filter(|_| continues) {
            Some(last) => last.extend([" ", word]),
            None => headings.push(word.into()),
        }
        depth = (depth + word.chars().map(nesting).sum::<i32>()).max(0);
    }
    headings
}
