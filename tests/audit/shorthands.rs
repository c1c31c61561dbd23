//! `shorthand!`, `u(…)` and `mu(…)` in written equations, and the order of a difference's terms.

use crate::support::network;
use baryo::Format;
use baryo::audit::Difference;

const REACTION: &str = "param!(g = 0.3); species!(c : k = 4, D = 1);
                        reaction!(b + c <=> a : g, name = y);";

fn differences(statements: &str) -> Vec<Difference> {
    network("a b", &format!("{REACTION} {statements}")).structure().unwrap().differences
}

#[test]
fn a_shorthand_stands_for_its_whole_definition() {
    for statements in [
        "shorthand!(mu_Y = u(a) - u(b) - u(c)); equation!(a : -rate(y) * mu_Y + source(S));",
        "shorthand!(mu_Y = u(a) - u(b) - u(c)); equation!(b : g * mu_Y);",
        "shorthand!(μ_Y = mu(a) - mu(b) - mu(c)); equation!(c : rate(y) * 100^2 / 6 * μ_Y);",
        "shorthand!(flow = rate(y) * gap, gap = u(b) + n(c) / 4 - u(a)); equation!(b : -flow);",
        "family!(x in [a, b, c] { shorthand!(xi_[x] = u(x)); });
         equation!(b : rate(y) * (xi_a - xi_b - xi_c));",
        // A model's own `u` came first.
        "function!(u(x) = 2 * x); equation!(b : u(1/2) * g * (n(a) - n(b) - n(c) / k(c)));",
    ] {
        assert_eq!(differences(statements), [], "{statements}");
    }
    // μ is 6u/T², so it cannot stand for u.
    assert_eq!(differences("equation!(b : rate(y) * (mu(a) - mu(b) - mu(c)));").len(), 1);
}

#[test]
fn both_sides_of_a_difference_have_one_order() {
    let sides = |terms: &str| {
        let found = differences(&format!("shorthand!(gap = {terms}); equation!(c : -g * gap);"));
        let [Difference { written, expected, .. }] = &found[..] else { panic!("{found:?}") };
        assert_eq!(expected.as_ref().unwrap(), "-rate(y) * (n(c)/k(c) + n(b)/k(b) - n(a)/k(a))");
        written.clone().unwrap()
    };
    assert_eq!(sides("-u(a) - u(b) + u(c)"), "-rate(y) * (n(c)/k(c) - n(b)/k(b) - n(a)/k(a))");
    // The wrong species stands in the place of the right one.
    assert_eq!(sides("-u(a) + u(c) + u(c)"), "-rate(y) * (n(c)/k(c) + n(c)/k(c) - n(a)/k(a))");
}

#[test]
fn an_export_writes_the_shorthands_out() {
    let statements = "shorthand!(gap = u(a) - u(b) + u(c)); equation!(b : rate(y) * gap);";
    let model = network("a b", &format!("{REACTION} {statements}")).model().clone();
    let copy = baryo::parse(&model.export(Format::Net).unwrap()).unwrap();
    let found = copy.point().structure().unwrap().differences;
    assert_eq!((found.len(), &found), (1, &differences(statements)));
}

#[test]
fn a_bad_shorthand_is_refused_even_if_nothing_uses_it() {
    let doubling: String =
        (1..40).map(|i| format!("shorthand!(x{i} = x{0} + x{0});", i - 1)).collect();
    for (statements, message) in [
        ("shorthand!(x = y, y = x);", "x → y → x"),
        ("shorthand!(x = u(nobody));", "unknown species `nobody`"),
        ("shorthand!(x = u(H), x = n(H));", "already defined"),
        ("shorthand!(Gamma = u(H));", "`Gamma` is also a parameter"),
        ("shorthand!(x = u(H)); param!(p = x);", "only `equation!` can use"),
        ("param!(p = u(H));", "only for `equation!`"),
        ("shorthand!(mu_Y = u(H)); equation!(H : mu_y);", "did you mean `mu_Y`?"),
        (&format!("shorthand!(x0 = u(H)); {doubling}"), "too many terms"),
    ] {
        let text = format!("{} {statements}", crate::common::folder::MODEL);
        let error = baryo::parse(&text).unwrap_err().to_string();
        assert!(error.contains(message), "{statements}: {error}");
    }
}
