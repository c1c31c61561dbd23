use crate::support::*;
use baryo_syntax::{Input, Options, compile};

const QUARKS: &str = "charges!(Y, B); species!(q : k = 6, D = 1, Y = 1/6, B = 1/3); \
    species!(t_R : k = 3, D = 1, Y = 2/3, B = 1/3); species!(H : k = 4, D = 1, Y = 1/2); \
    species!(N : k = 1, D = 1);";

fn among_quarks(cases: &[&str]) -> String {
    one_error_each(cases, |case| attempt(&format!("{case}\n{QUARKS}")))
}

#[test]
fn spellings_that_the_lexer_refuses() {
    insta::assert_snapshot!(among_quarks(&[
        "reaction!(2e_R <=> q : 1);",
        "reaction!(t_R, q, H₁ : 1);",
        "reaction!(t_R ↔ q + H : 1);",
        "reaction!(t_R ⇌ q + H : 1);",
        "param!(a = −1);",
        "param!(a = 2 × 3);",
        "param!(a = pi·pi);",
        "param!(a = 10⁻³);",
        "param!(a = .5);",
        "param!(a = 1.e3);",
        "param!(a = 1e999);",
        "param!(a = 1\0);",
        "# the top's rate (in GeV",
        "species!(a : k = 1, D = 1, latex = \"\\bar q\");",
        "warn!(1 < 2, \"open);",
        "param!(a = (1 + 2);",
        "param!(a = (1 + 2]);",
        "/* open",
    ]));
}

#[test]
fn malformed_statements() {
    insta::assert_snapshot!(among_quarks(&[
        "param!(a = 2**3);",
        "param!(a = 1)",
        "param(a = 1);",
        "params!(a = 1);",
        "T = 100;",
        "param!(a = 1 b = 2);",
        "param!(a = );",
        "param!(a = 2 pi);",
        "param!(a = 1d3);",
        "param!(a = exp[2]);",
        "reaction!(t_R -> q + H : 1);",
        "reaction!(t_R <=> q + H);",
        "reaction!(t_R <=> q + H : rate = 1);",
        "reaction!(t_R, q <=> H : 1);",
        "reaction!(t_R, q : 1, breaks = Y, B);",
        "species!(a, k = 1);",
        "warn!(1 <= 2, \"x\");",
    ]));
}

#[test]
fn faulty_reactions() {
    insta::assert_snapshot!(among_quarks(&[
        "reaction!(t_R, q : 1);",
        "reaction!(t_R, q, H, N : 1);",
        "reaction!(t_R + H <=> q : 1);",
        "reaction!(q <=> q : 1);",
        "reaction!(H <=> 0.5 q : 1);",
        "reaction!(t_R - q <=> H : 1);",
        "reaction!(t_R + q, H : 1);",
        "reaction!(t_R q, H : 1);",
        "reaction!(tR, q, H : 1);",
        "reaction!(t_R, q : 1, brakes = Y);",
        "reaction!(t_R, q : 1, breaks = y);",
        "reaction!(N : 1, name = G); reaction!(N : 2, name = G);",
        "source!(q - q : 1);",
        "param!(c = 2); source!(c * q : 1);",
    ]));
}

#[test]
fn faulty_definitions() {
    insta::assert_snapshot!(among_quarks(&[
        "param!(z = 1);",
        "param!(pi = 3);",
        "function!(exp(x) = x);",
        "param!(a = 1, a = 2);",
        "param!(a = b + 1, b = 2 * c, c = a, after = dz(a));",
        "param!(T = 1, m = k(a)); species!(a : fermions = 1, mass = m, D = 1);",
        "function!(f(x) = f(x - 1)); param!(a = f(2));",
        "param!(Gamma_Y = 1, a = gamma_Y, b = gamma_Y);",
        "param!(a = log(2));",
        "param!(a = q);",
        "param!(a = mass(q));",
        "param!(a = I_F(1, 2, 3));",
        "param!(T = 1, a = I_F(1, 2));",
        "param!(a = crate::rate(1));",
        "param!(v = step(z), a = dz(2 * v));",
        "function!(f(x) = x + oops); param!(a = f(1), b = f(2));",
    ]));
}

#[test]
fn faulty_species() {
    insta::assert_snapshot!(among_quarks(&[
        "species!(a : k = 1);",
        "species!(a : D = 1);",
        "species!(a : k = 1, d = 1);",
        "species!(a : k = 1, D = 1, L = 1); reaction!(a, q : 1);",
        "species!(a : k = 1, fermions = 2, D = 1);",
        "species!(a : k = 1, D = 1, B = 1/0); reaction!(a, q : 1);",
        "species!(a : k = 1, D = 1, B = sqrt(2));",
        "param!(v = tanh(z)); species!(a : k = 1, D = 1 + v);",
        "species!(a : k = 1, D = 1, latex = \"\\tau\");",
        "species!(a : k = 1, D = 1, partner = a);",
        "charges!(D); species!(a : k = 1, D = 1, D = 2);",
        "charges!(B = q);",
    ]));
}

#[test]
fn several_errors_come_at_once_in_order() {
    let errors = errors(text_with(
        "reaction!(a, b : G);\nspecies!(a : k = z, D = 1);\nwall!(velocity = 1);",
        &Options::default(),
    ));
    insta::assert_snapshot!(errors);
    let malformed = "param!(a = *);\nspecies(b : k = 1)\nfamily!(i in [1] { source!(a); });";
    let lines: Vec<_> =
        attempt(malformed).err().unwrap().iter().map(|error| error.line()).collect();
    assert_eq!(lines, [Some(1), Some(2), Some(3)]);
}

#[test]
fn warnings() {
    let text = "model!(idle); charges!(k); param!(T = 1);\nspecies!(a : fermions = 2, D = 1);
wall!(velocity = 0.1, width = 1); sphaleron!(a : 1, washout = 1, entropy = 1);";
    let warnings = text_with(text, &Options::default()).unwrap().warnings;
    let rendered: Vec<_> = warnings.iter().map(ToString::to_string).collect();
    insta::assert_snapshot!(rendered.join("\n\n"));
}

#[test]
fn literals_that_only_rust_has_are_refused_in_the_macro() {
    for value in ["0x10", "0b1", "1f64", "'a'", "b\"a\"", "1e999", "'a", "#[a] 1", "$x", "1 % 2"] {
        let tokens = format!("param!(a = {value}); {FRAME}").parse().unwrap();
        assert_eq!(errors(compile(Input::Tokens(tokens), &Options::default())).len(), 1, "{value}");
    }
}
