//! These run on the test harness's 2 MB stacks.

use crate::support::*;
use baryo_syntax::{Input, Options, compile, limits};
use std::fmt::Write;

fn repeat(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

#[track_caller]
fn refused(body: &str, limit: &str) {
    let errors = errors(attempt(body));
    assert!(errors[0].message().contains(limit), "{errors}");
    assert!(errors.len() == 1 && errors.to_string().len() < 2000, "{errors}");
}

#[test]
fn deep_nesting_is_refused() {
    for depth in [limits::NESTING + 1, 100_000] {
        for (open, close) in [("(", ")"), ("-", ""), ("2^", ""), ("exp(", ")"), ("1 + 2 * (", ")")]
        {
            let body = format!("param!(a = {}1{});", open.repeat(depth), close.repeat(depth));
            refused(&body, "levels of nesting");
        }
    }
    let tokens = format!("param!(a = {}1{});", "(".repeat(500), ")".repeat(500)).parse().unwrap();
    assert!(
        errors(compile(Input::Tokens(tokens), &Options::default()))[0]
            .message()
            .contains("nesting")
    );
    refused(&("family!(i in [1] {".repeat(9) + &"});".repeat(9)), "levels of families");
}

#[test]
fn expressions_at_the_limits_compile_and_read_back() {
    let (nesting, depth) = (limits::NESTING, limits::DEPTH);
    network(&format!("param!(a = {}z{});", "exp(".repeat(nesting), ")".repeat(nesting)));
    let sum = " + z".repeat(depth - 1);
    let (open, close) = ("exp(".repeat(nesting - 2), ")".repeat(nesting - 2));
    let inner = " + z".repeat(depth - nesting + 1);
    network(&format!("param!(a = z{sum}, b = dz(z{sum}), c = {open}dz(z{inner}){close});"));
    // `dz` keeps its argument, so that counts too.
    refused(&format!("param!(a = {open}dz(z{sum}){close});"), "operations in a row");
    refused(&format!("param!(a = z{});", " + z".repeat(depth + 1)), "operations in a row");
    refused(&format!("param!(a = z{});", " + z".repeat(150_000)), "operations in a row");
}

#[test]
fn functions_cannot_blow_up() {
    let tower = |body: &str, height| {
        let each = |i: usize| {
            format!("function!(f{}(x) = {});", i + 1, body.replace('f', &format!("f{i}")))
        };
        format!("function!(f0(x) = x); {} param!(a = f{height}(z));", repeat(height, each))
    };
    refused(&tower("f(x) * f(x)", 60), "terms in an expression");
    refused(&tower("f(x * x)", 60), "terms in an expression");
    refused(&tower("f(f(x + 1))", 60), "operations in a row");
    refused(&tower("sin(f(x))", 5000), "levels of nesting");
}

#[test]
fn long_chains_of_parameters_need_no_stack() {
    let chain = |step: &str| format!("family!(i in 0..19000 {{ param!(p[i] = {step}); }});");
    let network =
        attempt(&(chain("p[i + 1]") + "param!(p19000 = z, slope = dz(p0));")).unwrap().network;
    assert_eq!((shown(&network, "slope"), network.unused_params().len()), ("1".into(), 19002));
    refused(&(chain("p[i + 1]") + "param!(p19000 = p0);"), "depends on itself");
    refused(&(chain("sin(p[i + 1])") + "param!(p19000 = z, slope = dz(p0));"), "too many");
}

#[test]
fn families_cannot_blow_up() {
    refused("family!(i in 0..1e14 { });", "members of families");
    refused(
        "family!(i in 0..999 { family!(j in 0..999 { family!(l in 0..999 { }); }); });",
        "members",
    );
    refused(
        &format!("family!(i in 0..9999 {{ param!(p[i] = 1{}); }});", " + 1".repeat(400)),
        "written out",
    );
    refused(
        &format!("family!(i in 0..9999 {{ /// {}\n param!(p[i] = 1); }});", "x".repeat(1 << 20)),
        "written out",
    );
    let each = |i: usize| format!("family!(x{} in [0{}] {{", i + 1, format!(" + x{i}").repeat(50));
    refused(&(repeat(8, each) + &"});".repeat(8)), "written out");
}

#[test]
fn counts_are_bounded() {
    refused("family!(i in 0..5000 { species!(a[i] : k = 1, D = 1); });", "too many species");
    refused("family!(i in 0..20000 { reaction!(x_ : 1); });", "too many reactions");
    refused("family!(i in 0..=64 { charges!(Q[i]); });", "too many charges");
    refused(&format!("param!({} = 1);", "a".repeat(201)), "bytes in a name");
    refused("reaction!(1000001 x_ <=> 0 : 1);", "too large");
    refused("reaction!(1e300 * 1e300 x_ <=> 0 : 1);", "not a finite number");
    refused("charges!(Q = 1/1000003 x_);", "exact fraction");
    refused(
        &format!("{} charges!(Q = a/999983 + b/999979 + x_/999961);", species("a b")),
        "common denominator",
    );
    refused(&" ".repeat(limits::TEXT_BYTES), "too large");
    refused(&format!("species!(a : {});", "k = 1, ".repeat(100)), "too many options");
    refused(&format!("/// {}\ncharges!({});", "x".repeat(1 << 20), "Q, ".repeat(999)), "too long");
}

#[test]
fn tokens_are_bounded() {
    refused(&"param!(a = 1);".repeat(100_000), "too many tokens");
    refused(&format!("param!(b = f(1{}));", ",a".repeat(199_000)), "unknown function");
}

#[test]
fn inferred_legs_are_bounded() {
    let legs = |count| repeat(count, |i| format!("a{i}, ")) + "x_";
    let powers = "family!(i in 0..20 { species!(a[i] : k = 1, D = 1); }); charges!(Q = 32767 x_"
        .to_owned()
        + &repeat(15, |i| format!(" + {} a{i}", 1 << i))
        + ");";
    let text = |count| {
        format!(
            "{powers} reaction!({} : 1); {}",
            legs(count),
            FRAME.replace("0 : 1", "0 : 1, breaks = Q")
        )
    };
    assert!(equations(&whole(&text(15)))[0].ends_with("a13 + a14 <=> x_"));
    let errors = errors(text_with(&text(16), &Options::default()));
    assert!(errors[0].message().contains("signs are inferred: the limit is 16"));
}

#[test]
fn extends_is_bounded() {
    let each = |i: usize| (format!("m{i}"), format!("extends!(m{}); extends!(m{});", i + 1, i + 1));
    let models: Vec<_> = (0..100).map(each).collect();
    let library: Vec<_> = models.iter().map(|(name, text)| (&**name, &**text)).collect();
    let errors =
        errors(compile(Input::Shipped("m0"), &Options { library: &library, ..Options::default() }));
    assert!(errors[0].message().contains("levels of `extends!`"), "{errors}");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let errors = errors(attempt(&repeat(5000, |i| format!("param!(p{i} = missing{i});\n"))));
    assert_eq!(errors.len(), limits::DIAGNOSTICS + 1);
    assert_eq!(errors[limits::DIAGNOSTICS].message(), "further errors are not shown");
}

/// 1,000 species in five classes of charge, and 5,000 three-body reactions among them.
fn large_model() -> String {
    let mut text = String::from("charges!(Q); param!(T = 100);");
    for i in 0..1000 {
        writeln!(
            text,
            "species!(s{i} : fermions = 2, mass = {i}, D = 6 / T, Q = {});",
            [1, 2, 3, 5, 8][i % 5]
        )
        .unwrap();
    }
    for i in 0..5000 {
        let pick = |class: usize, stride: usize| 5 * ((i * stride + i / 200 * class) % 200) + class;
        let class = i % 3;
        let (a, b, c) = (pick(class, 1), pick(class + 1, 7), pick(class + 2, 13));
        writeln!(text, "reaction!(s{a}, s{b}, s{c} : T * I_F(mass(s{a}), mass(s{b}), mass(s{c})), name = G{i});").unwrap();
    }
    text + "assert_conserved!(Q);"
}

#[test]
fn a_thousand_species_and_five_thousand_reactions_compile() {
    let network = attempt(&large_model()).unwrap().network;
    assert_eq!((network.species.len(), network.reactions.len()), (1001, 5001));
    assert_eq!(equations(&network)[0], "s0 + s1 <=> s2");
}

#[test]
fn an_equilibrium_in_a_large_model_is_decided_or_refused() {
    let errors = errors(attempt(&(large_model() + "assert_equilibrium!(s0 <=> s1);")));
    let message = errors[0].message();
    assert!(
        message.contains("they conserve `Q`") || message.contains("too many steps"),
        "{errors}"
    );
}
