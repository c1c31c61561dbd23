//! A formula as a tree of letters, signs and scripts.

/// A formula, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    /// A Latin or Greek letter.
    Letter(char),
    /// Any text, upright.
    Word(String),
    /// Digits, perhaps with a point.
    Number(String),
    /// One of `+ − ± ∓ × = ⇌ , / * ′ † ( ) ∫ ∞`.
    Sign(char),
    /// The gap between two factors.
    Times,
    /// Parts side by side.
    Row(Vec<Math>),
    /// A base, its subscript and its superscript.
    Scripts(Box<Math>, Option<Box<Math>>, Option<Box<Math>>),
    /// Something with an accent, or in a typeface.
    Marked(Mark, Box<Math>),
    /// A numerator and a denominator.
    Fraction(Box<Math>, Box<Math>),
    /// A square root.
    Root(Box<Math>),
    /// Something between these delimiters, which grow with it.
    Fenced([char; 2], Box<Math>),
    /// One delimiter of a pair that a line break separates, and whether it is tall.
    Fence(char, bool),
}

/// An accent or a typeface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is named for its look")]
pub enum Mark {
    Tilde,
    Bar,
    Hat,
    Dot,
    Arrow,
    Upright,
    Bold,
    Script,
}

impl Math {
    /// Upright text.
    pub fn word(text: &str) -> Self {
        Self::Word(text.to_owned())
    }

    /// A row, unless there is only one item.
    pub fn row(items: impl IntoIterator<Item = Self>) -> Self {
        let mut items: Vec<_> = items.into_iter().collect();
        if items.len() == 1 { items.remove(0) } else { Self::Row(items) }
    }

    pub(crate) fn joined(items: impl IntoIterator<Item = Self>, separator: &Self) -> Self {
        Self::row(items.into_iter().flat_map(|item| [separator.clone(), item]).skip(1))
    }

    /// Adds a subscript.
    #[allow(clippy::should_implement_trait, reason = "it is the pair of `sup`")]
    pub fn sub(self, script: Self) -> Self {
        match self {
            Self::Scripts(base, None, sup) => Self::Scripts(base, Some(script.into()), sup),
            base => Self::Scripts(base.into(), Some(script.into()), None),
        }
    }

    /// What has a superscript already, or is not one symbol, goes into parentheses.
    pub fn sup(self, script: Self) -> Self {
        let (base, sub) = match self {
            Self::Scripts(base, sub, None) => (base, sub),
            Self::Scripts(..) | Self::Row(_) | Self::Fraction(..) | Self::Root(_) => {
                (self.parenthesised().into(), None)
            }
            base => (base.into(), None),
        };
        Self::Scripts(base, sub, Some(script.into()))
    }

    pub(crate) fn parenthesised(self) -> Self {
        Self::Fenced(['(', ')'], self.into())
    }

    pub(crate) fn over(self, denominator: Self) -> Self {
        Self::Fraction(self.into(), denominator.into())
    }

    /// Roughly, in em.
    pub fn width(&self) -> f64 {
        match self {
            Self::Letter(c) => {
                if c.is_uppercase() {
                    0.78
                } else {
                    0.55
                }
            }
            // LaTeX shows a character of another script by its code.
            Self::Word(text) => text.chars().map(|c| if c < '\u{400}' { 0.56 } else { 4.6 }).sum(),
            Self::Number(text) => 0.5 * text.len() as f64,
            Self::Sign('+' | '−' | '×' | '=' | '⇌') => 1.25,
            Self::Sign(_) => 0.5,
            Self::Times => 0.17,
            Self::Row(items) => items.iter().map(Self::width).sum(),
            Self::Scripts(base, sub, sup) => {
                let scripts = [sub, sup].into_iter().flatten().map(|script| script.width());
                base.width() + 0.05 + 0.75 * scripts.fold(0.0, f64::max)
            }
            Self::Marked(_, inner) => inner.width(),
            Self::Fraction(a, b) => a.width().max(b.width()) + 0.25,
            Self::Root(inner) => inner.width() + 1.0,
            Self::Fenced(_, inner) => inner.width() + if inner.is_tall() { 1.8 } else { 1.0 },
            Self::Fence(..) => 0.75,
        }
    }

    pub(crate) fn is_tall(&self) -> bool {
        match self {
            Self::Fraction(..) => true,
            Self::Row(items) => items.iter().any(Self::is_tall),
            Self::Scripts(inner, ..) | Self::Root(inner) | Self::Fenced(_, inner) => {
                inner.is_tall()
            }
            _ => false,
        }
    }
}
