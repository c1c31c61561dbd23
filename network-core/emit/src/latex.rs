//! A LaTeX document, which pdflatex compiles with standard packages.

use super::code::fill;
use super::greek;
use super::math::{self, Equation, Mark, Math, Typesetter};
use crate::plain::one_line;
use baryo_ir::network::Network;

/// The width of the text, in the em of [`Math::width`].
const TEXT_WIDTH: f64 = 49.0;
/// The most equations in one `align`, which TeX must hold in memory.
const BATCH: usize = 50;

const MOMENTS_LEGEND: &str = "\
each species obeys the first lines for every moment $l$. Its thermal averages $D_l$, $K_l$, $Q_l$,
$Q^8_l$ and $Q^9_l$ are summed over its $g$ states, and $h$ is its helicity.
";

/// The document.
pub fn write(network: &Network) -> String {
    let typesetter = Typesetter::new(network);
    let notes = typesetter.unread_symbols().map(|name| {
        format!("% The `latex` of {} is not a plain symbol, so its name is used.\n", text(name))
    });
    let sections = [
        ("Reactions", reactions(network, &typesetter)),
        ("Rates", align("align*", &typesetter.rates())),
        ("Sources", align("align*", &typesetter.sources())),
        ("Species", columns(typesetter.properties())),
        ("Parameters (in powers of GeV)", columns(typesetter.params())),
    ];
    let sections = sections.iter().filter(|(_, body)| !body.is_empty());
    let sections = sections.map(|(title, body)| format!("\n\\section*{{{title}}}\n{body}"));
    fill(
        include_str!("templates/model.tex.in"),
        &[
            ("notes", &notes.collect::<String>()),
            ("model", &text(&network.name)),
            ("doc", &network.doc.lines().map(|line| text(line) + "\n").collect::<String>()),
            ("legend", if network.transport.scheme.is_some() { MOMENTS_LEGEND } else { "" }),
            ("equations", &align("align", &typesetter.equations())),
            ("asymmetry", &align("align*", &typesetter.asymmetry())),
            ("sections", &sections.collect::<String>()),
        ],
    )
}

fn align(environment: &str, equations: &[Equation]) -> String {
    let is_numbered = !environment.ends_with('*');
    let widest = equations.iter().map(|(left, _)| left.width()).fold(0.0, f64::max);
    let room = (TEXT_WIDTH - widest - if is_numbered { 3.5 } else { 1.0 }).max(20.0);
    let separator = if is_numbered { " \\nonumber \\\\\n    & " } else { " \\\\\n    & " };
    let equation = |(left, right): &Equation| {
        let lines: Vec<_> = math::lines(right, room).iter().map(tex).collect();
        format!("  {} = {{}} & {}", tex(left), lines.join(separator))
    };
    let batches = equations.chunks(BATCH).map(|batch| {
        let body = batch.iter().map(equation).collect::<Vec<_>>().join(" \\\\\n");
        format!("\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}\n")
    });
    batches.collect()
}

/// Short definitions three to a line, and then the long ones.
fn columns(equations: Vec<Equation>) -> String {
    let (short, long): (Vec<_>, Vec<_>) =
        equations.into_iter().partition(|(left, right)| left.width() < 4.0 && right.width() < 8.5);
    let row = |row: &[Equation]| {
        let cells = row.iter().map(|(left, right)| format!("{} &= {}", tex(left), tex(right)));
        cells.collect::<Vec<_>>().join(" & ")
    };
    let batches = short.chunks(3 * BATCH).map(|batch| {
        let body = batch.chunks(3).map(row).collect::<Vec<_>>().join(" \\\\\n  ");
        format!("\\begin{{align*}}\n  {body}\n\\end{{align*}}\n")
    });
    batches.collect::<String>() + &align("align*", &long)
}

fn reactions(network: &Network, typesetter: &Typesetter) -> String {
    if network.reactions.is_empty() {
        return String::new();
    }
    let rows = network.reactions.iter().zip(&typesetter.symbols.rates).map(|(reaction, symbol)| {
        let is_named = !reaction.name.starts_with(&network.equation(&reaction.legs));
        let breaks: Vec<_> = reaction.breaks.iter().map(|&c| &*network.charges[c]).collect();
        format!(
            "  ${}$ & ${}$ & {} & {} & {} \\\\\n",
            tex(symbol),
            tex(&typesetter.reaction(&reaction.legs)),
            if is_named { text(&reaction.name) } else { String::new() },
            text(&reaction.groups.join(", ")),
            text(&breaks.join(", ")),
        )
    });
    // In hundredths of the text's width. A long symbol takes its room from the groups.
    let widest = typesetter.symbols.rates.iter().map(Math::width).fold(0.0, f64::max);
    let first = (100.0 * widest / TEXT_WIDTH).ceil().clamp(10.0, 16.0);
    let columns = [first, 27.0, 23.0, 32.0 - first, 7.0]
        .map(|share| share / 100.0)
        .map(|share| format!("\n    >{{\\raggedright\\arraybackslash}}p{{{share}\\textwidth}}"))
        .concat();
    format!(
        "\\begin{{longtable}}{{@{{}}{columns}@{{}}}}\n  \\toprule\n  \
         Rate & Reaction & Name & Groups & Breaks \\\\\n  \\midrule\n  \\endhead\n\
         {}  \\bottomrule\n\\end{{longtable}}\n",
        rows.collect::<String>()
    )
}

fn tex(math: &Math) -> String {
    tex_with(math, |word| format!("\\text{{{}}}", text(word)))
}

/// `phrase` sets a word that has more in it than ASCII letters and digits.
pub(crate) fn tex_with(math: &Math, phrase: fn(&str) -> String) -> String {
    let tex = |math: &Math| tex_with(math, phrase);
    match math {
        Math::Letter(c) => {
            greek::name(*c).map_or_else(|| c.to_string(), |name| format!("\\{name}"))
        }
        Math::Word(word) if word.chars().all(|c| c.is_ascii_alphanumeric()) => {
            format!("\\mathrm{{{word}}}")
        }
        Math::Word(word) => phrase(word),
        Math::Number(digits) => digits.clone(),
        Math::Sign(sign) => sign_command(*sign).map_or_else(|| sign.to_string(), String::from),
        Math::Times => "\\,".to_owned(),
        Math::Row(items) => items.iter().map(tex).collect::<Vec<_>>().join(" "),
        Math::Scripts(base, sub, sup) => {
            let needs_braces = matches!(**base, Math::Scripts(..) | Math::Row(_));
            let base = if needs_braces { format!("{{{}}}", tex(base)) } else { tex(base) };
            let scripts = [('_', sub), ('^', sup)].map(|(mark, script)| {
                script
                    .as_ref()
                    .map_or_else(String::new, |script| format!("{mark}{{{}}}", tex(script)))
            });
            base + &scripts.concat()
        }
        Math::Marked(mark, inner) => {
            let command = match mark {
                Mark::Tilde => "tilde",
                Mark::Bar => "bar",
                Mark::Hat => "hat",
                Mark::Dot => "dot",
                Mark::Arrow => "vec",
                Mark::Upright => "mathrm",
                Mark::Bold => "boldsymbol",
                Mark::Script => "mathcal",
            };
            format!("\\{command}{{{}}}", tex(inner))
        }
        Math::Fraction(a, b) => format!("\\frac{{{}}}{{{}}}", tex(a), tex(b)),
        Math::Root(inner) => format!("\\sqrt{{{}}}", tex(inner)),
        Math::Fenced([open, close], inner) if inner.is_tall() => {
            format!("\\left{open} {} \\right{close}", tex(inner))
        }
        Math::Fenced(['|', _], inner) => format!("\\lvert {} \\rvert", tex(inner)),
        Math::Fenced([open, close], inner) => format!("{open}{}{close}", tex(inner)),
        Math::Fence(fence, true) => format!("\\bigg{fence}"),
        Math::Fence(fence, false) => format!("\\big{fence}"),
    }
}

fn sign_command(sign: char) -> Option<&'static str> {
    Some(match sign {
        '−' => "-",
        '±' => "\\pm",
        '∓' => "\\mp",
        '×' => "\\times",
        '⇌' => "\\rightleftharpoons",
        '′' => "\\prime",
        '†' => "\\dagger",
        '∫' => "\\int",
        '∞' => "\\infty",
        '→' => "\\to",
        '↔' => "\\leftrightarrow",
        '≈' => "\\approx",
        '≤' => "\\le",
        '≥' => "\\ge",
        '²' => "{}^2",
        '³' => "{}^3",
        _ => return None,
    })
}

/// Any text, as text. A character that pdflatex has no glyph for is shown by its code.
fn text(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        '`' | '[' | ']' | '*' => format!("{{{c}}}"),
        'Ð' | 'Þ' | 'ð' | 'þ' | '÷' => code_point(c),
        ' '..='}' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' => c.to_string(),
        _ => match (greek::name(c), sign_command(c)) {
            (Some(name), _) => format!("$\\{name}$"),
            (_, Some(command)) => format!("${command}$"),
            _ if ('À'..='ÿ').contains(&c) => c.to_string(),
            _ => code_point(c),
        },
    };
    one_line(text).chars().map(escape).collect()
}

fn code_point(c: char) -> String {
    format!("{{[U+{:04X}]}}", u32::from(c))
}
