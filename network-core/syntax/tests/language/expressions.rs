use crate::support::*;
use baryo_ir::network::Node;
use baryo_syntax::{Input, Options, compile};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

#[test]
fn derivatives_agree_with_finite_differences() {
    let unary = "sqrt exp ln sin cos tan atan sinh cosh tanh abs -".split(' ');
    let others =
        ["u * w", "u / w", "u - w", "2 / u", "u^3", "u^0.5", "u^-2", "2^u", "u^w", "abs(-u)"];
    let calls = ["min(u, w)", "max(u, w)", "atan2(u, w)", "f(u, z)", "dz(u^2 * w)", "step(c) * u"];
    let cases =
        unary.map(|op| format!("{op}(u)")).chain(others.into_iter().chain(calls).map(Into::into));
    for case in cases {
        let network = network(&format!(
            "param!(slope = dz(p), p = {case}, u = c + w^2 / 4, w = sin(z) + z / c, c = 0.7);
             function!(f(a, b) = a * exp(b));"
        ));
        for z in [0.2, 0.9] {
            let p = |z| value(&network, param(&network, "p"), z);
            let numerical = (p(z + 1e-6) - p(z - 1e-6)) / 2e-6;
            let symbolic = value(&network, param(&network, "slope"), z);
            assert!(
                (symbolic - numerical).abs() < 1e-7 * numerical.abs().max(1.0),
                "{case} at {z}"
            );
        }
    }
}

#[test]
fn derivatives_are_simplified() {
    let network = network(
        "param!(T = 1, L = 2, v = 5 * (1 + tanh(z / L)), a = dz(v), b = dz(v^2 + L), c = dz(I_B(L, L, L)));",
    );
    assert_eq!(shown(&network, "a"), "5 * (1 / L * (1 - tanh(z / L)^2))");
    assert_eq!(shown(&network, "b"), "2 * v * (5 * (1 / L * (1 - tanh(z / L)^2)))");
    assert_eq!(shown(&network, "c"), "0");
}

#[test]
fn functions_are_inlined_without_capturing_names() {
    let network = network(
        "param!(x = 1, y = 2, p = g(y + 1, 3), q = slope(z^2));
         function!(g(y, z) = f(y) * z, f(a) = a * y - x, slope(a) = dz(a));",
    );
    assert_eq!(shown(&network, "p"), "((y + 1) * y - x) * 3");
    assert_eq!(shown(&network, "q"), "2 * z");
    assert!(!network.params[2].is_profile);
}

#[test]
fn counts_and_masses_give_k() {
    let network = network(
        r#"param!(T = 100, m = I_F(z, mass(a), k(b)) * D(a));
           species!(a : fermions = 6, mass = 2, D = 1);
           species!(b : scalars = 2, fermions = 1, mass2 = -4, D = 1, partner = a, latex = r"\tilde a");"#,
    );
    let [a, b, _] = &network.species[..] else { panic!() };
    assert_eq!(network.show(&a.k), "6 * k_fermion(mass(a))");
    assert_eq!(network.show(&b.k), "1 * k_fermion(mass(b)) + 2 * k_scalar(mass(b))");
    assert_eq!(network.show(b.mass.as_ref().unwrap()), "sqrt(-4)");
    assert_eq!((b.partner, b.latex.as_deref()), (Some(0), Some("\\tilde a")));
    let thermal = param(&network, "m").children().next().unwrap();
    assert_eq!(thermal.children().last().unwrap().node(), &Node::Param(0));
    assert!(network.params[1].is_profile);
}

#[test]
fn sources_take_any_coefficients() {
    let network = network(&(species("a b c") + "source!(-1/4 a + sqrt(4) b - (c - a) / 2 : 1);"));
    assert_eq!(network.sources[0].legs, [(0, 0.25), (1, 2.0), (2, -0.5)]);
    assert_eq!(network.sources[0].name, "0.25 a + 2 b - 0.5 c");
}

#[test]
fn doc_comments_are_kept() {
    let network = network(
        "//! About the file.
         /// Masses.
         ///
         ///   Indented.
         param!(a = 1, /// Its own.
                b = 2 /// Stray.
         );
         //// A rule.
         /* A /* nested */ comment. */
         param!(c = 3);",
    );
    let docs: Vec<_> = network.params.iter().map(|param| &*param.doc).collect();
    assert_eq!(docs, ["Masses.\n\n  Indented.", "Its own.", ""]);
    assert_eq!(whole(&format!("{FRAME}\n/// At the end.\n//! Too.")).name, "test");
}

#[test]
fn the_macro_may_call_rust_functions() {
    let options = Options { allow_rust: true, ..Options::default() };
    let text = format!(
        "param!(a = self::f(1, z) + crate::r#mod::g() * self::f(2, 3) + ::x::h(1)); {FRAME}"
    );
    let compiled = compile(Input::Tokens(text.parse().unwrap()), &options).unwrap();
    let network = compiled.network;
    assert_eq!(network.externals, ["::x::h", "crate::r#mod::g", "self::f"]);
    assert_eq!(compiled.external_paths[2].to_string(), "self :: f");
    assert_eq!(
        compiled.external_paths[2].clone().into_iter().last().unwrap().span().start().column,
        text.rfind("f(").unwrap()
    );
    assert_eq!(text_with(&network.to_net(), &options).unwrap().network, network);
}

#[test]
fn what_macro_rules_substitutes_stays_one_unit() {
    let wrap = |tokens| Group::new(Delimiter::None, tokens);
    let (sum, name, path) = (wrap(quote!(1 + 2)), wrap(quote!(a)), wrap(quote!(self::f)));
    let frame: TokenStream = FRAME.parse().unwrap();
    let tokens = quote!(param!(#name = #sum * #path(3)); #frame);
    let options = Options { allow_rust: true, ..Options::default() };
    let network = compile(Input::Tokens(tokens), &options).unwrap().network;
    assert_eq!(shown(&network, "a"), "(1 + 2) * self::f(3)");
}
