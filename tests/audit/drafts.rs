//! Equations typed by hand.

use crate::support::network;
use baryo::audit::DifferenceKind::{self, Extra, Missing, Wrong};

/// The differences of an equation of `a`, in which `A` stands for n(a)/k(a), and so on.
fn differences(terms: &str) -> Vec<(DifferenceKind, String)> {
    let potentials = [('A', "a"), ('B', "b"), ('C', "c")];
    let terms = potentials.iter().fold(terms.to_owned(), |terms, (letter, species)| {
        terms.replace(*letter, &format!("n({species})/k({species})"))
    });
    let statements = format!(
        "param!(g = 0.3, v = 1 + tanh(z), k_c = 4, nil = 0); species!(c : k = k_c, D = 1);
         reaction!(a <=> b + c : g^2, name = y); reaction!(b <=> 2 a : g^2, name = w);
         reaction!(a <=> c : 5 * v^2, name = m); reaction!(b <=> c : 1, name = other);
         equation!(a : {terms});"
    );
    let found = network("a b", &statements).structure().unwrap().differences;
    found.into_iter().map(|d| (d.kind, d.name.unwrap_or_default())).collect()
}

#[test]
fn a_right_equation_passes_however_it_is_arranged() {
    for terms in [
        "-rate(y) * (A - B - C) - 2 * rate(w) * (2 * A - B) - rate(m) * (A - C) + source(S)",
        "source(S) + (B + C - A) * rate(y) + rate(w) * (B - 2 * A) / 0.5 - rate(m) * A + rate(m) * C",
        "-(rate(y) + rate(m)) * (A - C) + rate(y) * B - rate(w) * (4 * A - 2 * B) + source(S)",
        "-g^2 * (A - B - C) - 2 * g * g * (2 * A - B) - 5 * v^2 * (A - C) + exp(-z^2)",
        "-0.09 * (5 * A - 3 * B - n(c) / k_c) - v * v * 5 * (A - C) + source(S)",
    ] {
        assert_eq!(differences(terms), [], "{terms}");
    }
}

#[test]
fn each_fault_is_laid_at_its_own_term() {
    let named =
        "-rate(y) * (A - B - C) - 2 * rate(w) * (2 * A - B) - rate(m) * (A - C) + source(S)";
    let spelt = "-g^2 * (A - B - C) - 2 * g^2 * (2 * A - B) - 5 * v^2 * (A - C) + exp(-z^2)";
    let cases = [
        (named, "B - C", "B + C", Wrong, "y"),
        (named, "2 * rate(w)", "rate(w)", Wrong, "w"),
        (named, "(2 * A - B)", "(2 * A - n(b)/k(a))", Wrong, "w"),
        (named, "(A - C)", "(A - n(c))", Wrong, "m"),
        (named, "+ source(S)", "- source(S)", Wrong, "S"),
        (named, "+ source(S)", "", Missing, "S"),
        (named, "- rate(m) * (A - C)", "", Missing, "m"),
        (named, "+ source", "- rate(other) * (B - C) + source", Extra, "other"),
        (named, "+ source", "- A * B + source", Extra, ""),
        (named, "+ source", "- sin(A) + source", Extra, ""),
        (named, "+ source", "- 7 * (A - B) + source", Extra, ""),
        (spelt, "B - C", "B + C", Wrong, "y"),
        (spelt, "2 * g^2", "g^2", Wrong, "w"),
        (spelt, "5 * v^2", "6 * v^2", Wrong, "m"),
        (spelt, "+ exp", "- exp", Wrong, "S"),
        (spelt, "-g^2 * (A - B - C)", "", Missing, "y"),
    ];
    for (right, old, new, kind, name) in cases {
        let terms = right.replace(old, new);
        assert_eq!(differences(&terms), [(kind, name.to_owned())], "{terms}");
    }
    let wrong_profile = differences(&spelt.replace("v^2", "v"));
    assert_eq!(wrong_profile, [(Missing, "m".to_owned()), (Extra, String::new())]);
}

#[test]
fn the_exported_equations_of_the_mssm_agree_with_it() {
    let model = baryo::load("mssm_paper").unwrap();
    let text = crate::common::baryo(&["export", "mssm_paper", "--to", "text"]).stdout;
    let blocks =
        text.split("\n\n").filter_map(|block| block.strip_prefix("  div(")?.split_once(") ="));
    let mut equations: String =
        blocks.map(|(x, terms)| format!("equation!({x} : 0 {terms});\n")).collect();
    for x in model.species() {
        equations = equations.replace(&format!("u({x})"), &format!("n({x})/k({x})"));
    }
    let extended =
        baryo::parse(&format!("model!(typed); extends!(mssm_paper); {equations}")).unwrap();
    let structure = extended.point().structure().unwrap();
    assert_eq!((structure.drafts.len(), structure.differences), (25, vec![]));
}
