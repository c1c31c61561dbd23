//! A name that a later release adds never takes the place of a user's.

use crate::support::*;
use baryo_syntax::{Compiled, Diagnostics, Options};

const BASE: &str = "
    param!(old = 2 * phi + f(3) + sech(0));
    function!(g(phi) = phi);
    species!(a : k = 1, D = mass(b), partner = b);
    reaction!(a <=> 0 : g(1), name = decay, group = fixed);
    assert_conserved!(species: b, without = mixing + Gamma);
    shadowable! {
        param!(phi = 1);
        function!(f(x) = x + phi);
        species!(b : k = 1, mass = phi, D = 1);
        family!(i in [1] { reaction!(a <=> b : f(i), name = Gamma, group = mixing + fixed); });
    }";

fn extension(text: &str, in_macro: bool) -> Result<Compiled, Diagnostics> {
    let base = format!("{FRAME} {BASE}");
    let options = Options { library: &[("base", &base)], in_macro, ..Options::default() };
    text_with(&format!("model!(mine); extends!(base); {text}"), &options)
}

#[test]
fn each_file_keeps_its_own_meaning() {
    let text = "param!(phi = 10, test_phi = 0, own = phi + f(1) + sech(1) + k(b));
        function!(f(x) = -x, sech(x) = 100 * x);
        species!(b : k = 5, D = 1);
        reaction!(a <=> 2 b : phi, name = Gamma, group = mixing + fixed);
        replace! { reaction!(a <=> 0 : phi, name = decay); }
        remove!(assert_conserved species: b);";
    assert!(extension(text, false).is_err(), "the assertion is about the base's `b`");
    let network = extension(&text[..text.find("remove!").unwrap()], false).unwrap().network;
    assert_eq!(shown(&network, "old"), "2 * test_phi_ + (3 + test_phi_) + 1 / cosh(0)");
    assert_eq!(shown(&network, "own"), "phi + -1 + 100 * 1 + k(b)");
    assert_eq!(network.show(&network.species[1].diffusion), "mass(test_b)");
    assert_eq!(network.species[1].partner, Some(2));
    let reactions = network.reactions[1..].iter().map(|r| {
        format!(
            "{}: {} at {} in {}",
            r.name,
            network.equation(&r.legs),
            network.show(&r.rate),
            r.groups.join(", ")
        )
    });
    assert_eq!(
        reactions.collect::<Vec<_>>(),
        [
            "decay: a <=> 0 at phi in fixed",
            "test_Gamma: a <=> test_b at 1 + test_phi_ in test_mixing, fixed",
            "Gamma: a <=> 2 b at phi in mixing, fixed",
        ]
    );
    assert_eq!(network.assertions[0].without, [2]);
    assert_eq!(whole(&network.to_net()), network);
}

#[test]
fn a_shadowable_name_can_still_be_used_replaced_and_removed() {
    for text in ["replace! { param!(phi = 4); }", "remove!(param phi); param!(phi = 4);"] {
        let compiled = extension(&format!("{text} param!(own = phi);"), false).unwrap();
        let network = &compiled.network;
        assert_eq!(
            ["own", "old"].map(|name| value(network, param(network, name), 0.0)),
            [4.0, 16.0]
        );
        assert!(compiled.warnings.is_empty());
    }
    assert!(extension("param!(old = 1);", false).is_err());
    assert!(extension("function!(cosh(x) = x);", false).is_err());
}

#[test]
fn the_macro_warns_only_of_a_parameter_that_does_nothing() {
    let warnings = |text, in_macro| extension(text, in_macro).unwrap().warnings;
    insta::assert_snapshot!(warnings("param!(phi = 3);", true)[0]);
    assert_eq!(
        [false, true].map(|in_macro| warnings("param!(phi = 3, x = phi);", in_macro).len()),
        [1, 0]
    );
}

#[test]
fn of_two_extensions_of_one_base_each_sees_the_name_that_it_knew() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("base.net", format!("{FRAME} {BASE}")),
        ("early.net", "extends!(\"base.net\"); param!(phi = 10, early = phi);".into()),
        ("late.net", "extends!(\"base.net\"); param!(late = phi);".into()),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let options = Options { directory: Some(folder.path()), ..Options::default() };
    let text = "extends!(\"early.net\"); extends!(\"late.net\"); param!(both = phi);";
    let network = text_with(text, &options).unwrap().network;
    let values = ["early", "late", "both"].map(|name| value(&network, param(&network, name), 0.0));
    assert_eq!(values, [10.0, 1.0, 10.0]);
}

#[test]
fn a_newer_definition_keeps_what_an_extension_removes() {
    let base = format!(
        "{FRAME} param!(root = 3, old = 2 * root, idle = 1); function!(h(x) = x * old);
         shadowable! {{ param!(new = h(10)); }}"
    );
    let options = Options { library: &[("base", &base)], ..Options::default() };
    let network = |text: &str| {
        text_with(&format!("model!(mine); extends!(base); {text}"), &options).unwrap().network
    };
    let removed = network("remove!(param root, param old, param idle, function h);");
    let names: Vec<_> = removed.params.iter().map(|param| &*param.name).collect();
    assert_eq!(names, ["new", "test_old", "test_root"]);
    assert_eq!(value(&removed, param(&removed, "new"), 0.0), 60.0);
    // A name that is defined afresh is followed, and one that nothing needs any more is gone.
    let afresh = network("remove!(param old); param!(old = 1);");
    assert_eq!(value(&afresh, param(&afresh, "new"), 0.0), 10.0);
    assert_eq!(network("remove!(param new, param old, function h);").params.len(), 2);
}
