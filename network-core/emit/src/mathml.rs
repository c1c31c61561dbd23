//! The equations as MathML, which browsers typeset without scripts.

use super::math::{self, Equation, Mark, Math, Typesetter};
use crate::plain::one_line;
use baryo_ir::network::Network;

/// The width of a right side, in em.
const ROOM: f64 = 46.0;

const MOMENTS_LEGEND: &str = " each species obeys the first lines for every moment <i>l</i>. Its thermal \
    averages <i>D<sub>l</sub></i>, <i>K<sub>l</sub></i> and <i>Q<sub>l</sub></i> are summed over its \
    <i>g</i> states, and <i>h</i> is its helicity.";

/// A left side, and the lines of the right. Each is a whole `<math>` element.
pub type Lines = (String, Vec<String>);

/// A network's mathematics, for an HTML page.
pub struct Typeset {
    /// The Boltzmann equation of each species.
    pub equations: Vec<Lines>,
    /// What their symbols mean, as HTML that follows a colon; empty for the diffusion equations.
    pub legend: &'static str,
    /// Y_B and its constants.
    pub asymmetry: Vec<Lines>,
    /// The formulas of the rates and of the sources.
    pub formulas: Vec<Lines>,
    /// The symbol of each species.
    pub species: Vec<String>,
    /// The symbol of each reaction's rate.
    pub rates: Vec<String>,
    /// The two sides of each reaction.
    pub reactions: Vec<String>,
}

impl Typeset {
    /// Typesets a network.
    pub fn new(network: &Network) -> Self {
        let typesetter = Typesetter::new(network);
        let set = |equations: Vec<Equation>| {
            let each = equations.into_iter().map(|(left, right)| {
                (
                    element(&Math::row([left, Math::Sign('=')])),
                    math::lines(&right, ROOM).iter().map(element).collect(),
                )
            });
            each.collect()
        };
        // There the masses and phases are the source.
        let masses =
            if network.transport.scheme.is_some() { typesetter.properties() } else { Vec::new() };
        Self {
            equations: set(typesetter.equations()),
            legend: if network.transport.scheme.is_some() { MOMENTS_LEGEND } else { "" },
            asymmetry: set(typesetter.asymmetry()),
            formulas: set([typesetter.rates(), typesetter.sources(), masses].concat()),
            species: typesetter.symbols.species.iter().map(element).collect(),
            rates: typesetter.symbols.rates.iter().map(element).collect(),
            reactions: network
                .reactions
                .iter()
                .map(|r| element(&typesetter.reaction(&r.legs)))
                .collect(),
        }
    }
}

/// Any text, as the content or an attribute's value of an HTML or XML element.
pub fn escape(text: &str) -> String {
    let text = one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&#39;")
}

fn element(math: &Math) -> String {
    format!("<math displaystyle=\"true\">{}</math>", markup(math, false))
}

/// The number of primes, if there is nothing else.
fn primes(math: &Math) -> usize {
    match math {
        Math::Row(items) if items.iter().all(|item| *item == Math::Sign('′')) => items.len(),
        _ => usize::from(*math == Math::Sign('′')),
    }
}

fn markup(math: &Math, is_upright: bool) -> String {
    let inner = |math| markup(math, is_upright);
    match math {
        Math::Letter(c) if is_upright || ('Α'..='Ω').contains(c) => {
            format!("<mi mathvariant=\"normal\">{c}</mi>")
        }
        Math::Letter(c) => format!("<mi>{c}</mi>"),
        Math::Word(word) => format!("<mtext>{}</mtext>", escape(word)),
        Math::Number(digits) => format!("<mn>{digits}</mn>"),
        Math::Sign(sign @ ('(' | ')' | '⇌' | '/')) => {
            format!("<mo stretchy=\"false\">{sign}</mo>")
        }
        Math::Sign(sign) => format!("<mo>{sign}</mo>"),
        Math::Times => "<mspace width=\"0.17em\"></mspace>".to_owned(),
        Math::Row(items) => format!("<mrow>{}</mrow>", items.iter().map(inner).collect::<String>()),
        // The glyph of a prime is raised already, and would be tiny as a script.
        Math::Scripts(base, sub, Some(sup)) if primes(sup) > 0 => {
            let base = sub.iter().fold((**base).clone(), |base, sub| base.sub((**sub).clone()));
            let primes = "′".repeat(primes(sup));
            format!(
                "<mrow>{}<mo lspace=\"0\" rspace=\"0\">{primes}</mo></mrow>",
                markup(&base, is_upright)
            )
        }
        Math::Scripts(base, sub, sup) => {
            let tag = match (sub, sup) {
                (Some(_), Some(_)) => "msubsup",
                (Some(_), None) => "msub",
                _ => "msup",
            };
            let parts = [Some(base), sub.as_ref(), sup.as_ref()].into_iter().flatten();
            format!("<{tag}>{}</{tag}>", parts.map(|part| inner(part)).collect::<String>())
        }
        Math::Marked(mark, base) => {
            let accent = match mark {
                Mark::Tilde => '~',
                Mark::Bar => '¯',
                Mark::Hat => 'ˆ',
                Mark::Dot => '˙',
                Mark::Arrow => '→',
                Mark::Upright => return markup(base, true),
                Mark::Bold => {
                    return format!("<mrow style=\"font-weight:bold\">{}</mrow>", inner(base));
                }
                Mark::Script => {
                    return format!(
                        "<mrow style=\"font-family:cursive\">{}</mrow>",
                        markup(base, true)
                    );
                }
            };
            format!(
                "<mover accent=\"false\">{}<mo stretchy=\"false\">{accent}</mo></mover>",
                inner(base)
            )
        }
        Math::Fraction(a, b) => format!("<mfrac>{}{}</mfrac>", inner(a), inner(b)),
        Math::Root(radicand) => format!("<msqrt>{}</msqrt>", inner(radicand)),
        Math::Fenced([open, close], content) => {
            let tag = if content.is_tall() { "<mo>" } else { "<mo stretchy=\"false\">" };
            format!("<mrow>{tag}{open}</mo>{}{tag}{close}</mo></mrow>", inner(content))
        }
        Math::Fence(fence, is_tall) => {
            let size = if *is_tall { "2.2em" } else { "1.2em" };
            format!("<mo minsize=\"{size}\" maxsize=\"{size}\">{fence}</mo>")
        }
    }
}
