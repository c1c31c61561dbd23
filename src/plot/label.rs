//! Labels: plain text with symbols in it.

use crate::{Error, Model, ParamName, SpeciesName};
use baryo_emit::label::{self, Math};
use baryo_emit::plain::one_line;

/// The text of an axis or of a curve, which may hold symbols.
///
/// ```
/// use baryo::plot::Label;
///
/// let model = baryo::load("mssm")?;
/// let label = Label::parameter(&model, "tan_beta")?.then(" = 5, for ");
/// let label = label.then(Label::species(&model, "st_R")?);
/// assert_eq!(label.to_string(), "tan β = 5, for t̃_R");
/// # Ok::<(), baryo::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label(pub(super) Vec<Math>);

impl Label {
    /// A symbol in the LaTeX that a species' `latex` may use, such as `\Gamma_Y` or `\tilde t_R`.
    pub fn symbol(latex: &str) -> Result<Self, Error> {
        label::parse(latex).map(|math| Self(vec![math])).ok_or_else(|| {
            Error::input(format!(
                "`{}` is not a plain symbol: it may have letters, digits, scripts and accents",
                one_line(latex)
            ))
        })
    }

    /// The symbol of a parameter: tan β for `tan_beta`, and M₁ for `M1`.
    pub fn parameter(model: &Model, param: impl ParamName) -> Result<Self, Error> {
        let param = model.param(param)?;
        let symbol = |name| label::parameter(model.network(), name);
        // A source or a rate has a symbol, such as S_τ. A group is a word.
        let has_symbol = |name: &str| {
            let is_identifier = name.chars().all(|c| c.is_alphanumeric() || c == '_');
            is_identifier && (name.starts_with("S_") || name.starts_with("Gamma_"))
        };
        Ok(Self(match param.scaled_group() {
            Some(group) if has_symbol(group) => vec![Math::word("factor on "), symbol(group)],
            Some(group) => vec![Math::word(&format!("factor on {group}"))],
            None => vec![symbol(param.name())],
        }))
    }

    /// The symbol of a species: its `latex`, or else one from its name.
    pub fn species(model: &Model, species: impl SpeciesName) -> Result<Self, Error> {
        let index = model.species_index(species)?;
        Ok(Self::all_species(model).swap_remove(index))
    }

    /// Appends a label, or text.
    #[must_use]
    pub fn then(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    /// The label for matplotlib, with its symbols between dollars.
    pub fn to_mathtext(&self) -> String {
        let runs = self.0.chunk_by(|a, b| is_text(a) == is_text(b));
        let run = |run: &[Math]| {
            let row = Math::row(run.to_vec());
            match is_text(&run[0]) {
                true => plain(&row).replace('$', "\\$"),
                false => format!("${}$", label::mathtext(&row)),
            }
        };
        runs.map(run).collect()
    }

    pub(super) fn all_species(model: &Model) -> Vec<Self> {
        label::species(model.network()).into_iter().map(|math| Self(vec![math])).collect()
    }

    /// A letter as a symbol, with a word as its subscript unless that is empty.
    pub(super) fn letter(letter: char, subscript: &str) -> Self {
        let script = (!subscript.is_empty()).then(|| Math::word(subscript));
        Self(vec![script.into_iter().fold(Math::Letter(letter), Math::sub)])
    }

    /// Y_B, or its ratio to the observed value.
    pub(super) fn asymmetry(is_ratio: bool) -> Self {
        let y_b = Math::Letter('Y').sub(Math::Letter('B'));
        let observed = y_b.clone().sup(Math::word("obs"));
        Self(if is_ratio { vec![y_b, Math::Sign('/'), observed] } else { vec![y_b] })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// `_{…}` is a subscript, and all else is plain text.
impl From<&str> for Label {
    fn from(text: &str) -> Self {
        let text = one_line(text);
        let (mut items, mut rest) = (Vec::new(), &*text);
        while let Some((before, (script, after))) =
            rest.split_once("_{").and_then(|(before, after)| Some((before, after.split_once('}')?)))
        {
            let (words, base) = before.split_at(before.rfind(' ').map_or(0, |space| space + 1));
            // One letter with a subscript is a symbol, as in Y_{B}.
            let last = base.char_indices().last().filter(|&(at, c)| {
                c.is_alphabetic() && !base[..at].ends_with(char::is_alphanumeric)
            });
            let (signs, base) = last.map_or(("", base), |(at, _)| base.split_at(at));
            items.push(Math::word(&format!("{words}{signs}")));
            items.push(letter_or_word(base).sub(letter_or_word(script)));
            rest = after;
        }
        items.push(Math::word(rest));
        items.retain(|item| *item != Math::word(""));
        Self(items)
    }
}

/// The label as plain text, such as `t̃_R`.
impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.0.iter().map(plain).collect::<String>())
    }
}

fn letter_or_word(text: &str) -> Math {
    let mut letters = text.chars();
    match (letters.next(), letters.next()) {
        (Some(c), None) if c.is_alphabetic() => Math::Letter(c),
        _ => Math::word(text),
    }
}

fn is_text(math: &Math) -> bool {
    matches!(math, Math::Word(_))
}

pub(super) fn plain(math: &Math) -> String {
    use label::Mark::{Arrow, Bar, Dot, Hat, Tilde};
    match math {
        Math::Letter(c) | Math::Sign(c) | Math::Fence(c, _) => c.to_string(),
        Math::Word(text) | Math::Number(text) => one_line(text),
        Math::Times => " ".into(),
        Math::Row(items) => items.iter().map(plain).collect(),
        Math::Scripts(base, sub, sup) => {
            let scripts = [('_', sub), ('^', sup)].into_iter().filter_map(|(mark, script)| {
                script.as_ref().map(|script| format!("{mark}{}", plain(script)))
            });
            plain(base) + &scripts.collect::<String>()
        }
        Math::Marked(mark, inner) => {
            let accents =
                [(Tilde, "\u{303}"), (Bar, "\u{304}"), (Hat, "\u{302}"), (Dot, "\u{307}")];
            let mut accents = accents.into_iter().chain([(Arrow, "\u{20d7}")]);
            plain(inner) + accents.find(|accent| accent.0 == *mark).map_or("", |accent| accent.1)
        }
        Math::Fenced([open, close], inner) => format!("{open}{}{close}", plain(inner)),
        Math::Fraction(a, b) => format!("({})/({})", plain(a), plain(b)),
        Math::Root(inner) => format!("√({})", plain(inner)),
    }
}
