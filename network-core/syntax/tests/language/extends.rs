use crate::support::*;
use baryo_ir::network::Network;
use baryo_syntax::{Compiled, Diagnostics, Input, Options, compile};
use std::path::Path;

const BASE: &str = r#"model!(base);
charges!(Q, X = a + b + c);
/// The coupling.
param!(g = 1);
param!(h = f(g), spare = 3);
function!(f(x) = 2 * x);
species!(a : k = 1, D = 1, Q = 1);
species!(b : k = 1, D = 1, Q = 1, partner = c, latex = "B");
species!(c : k = 1, D = 1, Q = 1);
reaction!(a, b : g, name = G, group = gauge);
reaction!(b, c : h, group = gauge + heavy);
reaction!(a <=> 0 : 1, breaks = Q + X);
reaction!(0 <=> a : 2, breaks = Q + X);
source!(a - b : z);
wall!(velocity = 0.1, width = 1);
sphaleron!(a : 1, washout = 1, entropy = 1);
warn!(spare < 1, "small");
slha!(g = GAUGE(1), spare = EXTPAR(1));
equation!(c : -rate("b <=> c") * n(c));
assert_equilibrium!(a <=> c);
assert_conserved!(species: c, without = heavy);
"#;

const LIBRARY: &[(&str, &str)] = &[
    ("base", BASE),
    ("left", "extends!(base); replace! { param!(g = 5); }"),
    ("right", "extends!(base); param!(extra = g);"),
    ("rival", "extends!(base); replace! { param!(g = 6); }"),
    ("ping", "extends!(pong);"),
    ("pong", "extends!(ping);"),
];

fn extension(body: &str) -> Result<Compiled, Diagnostics> {
    let options = Options { library: LIBRARY, ..Options::default() };
    text_with(&format!("{body}\nmodel!(extension); extends!(base);"), &options)
}

#[track_caller]
fn extended(body: &str) -> Network {
    let network = extension(body).unwrap().network;
    assert_eq!(whole(&network.to_net()), network);
    network
}

#[test]
fn an_empty_extension_only_renames() {
    let options = Options { library: LIBRARY, ..Options::default() };
    let base = compile(Input::Shipped("base"), &options).unwrap();
    assert!(base.files.is_empty());
    assert_eq!(extended(""), Network { name: "extension".into(), ..base.network });
}

#[test]
fn replacements_keep_their_place_and_labels() {
    let network = extended(
        "replace! {
            function!(f(x) = x^2);
            family!((p, x) in [(g, 7)] { param!(p = x); });
            species!(b : k = 2, D = 1, Q = 1);
            reaction!(c <=> b : 8);
            reaction!(b, a : 9);
            source!(b - a : 1);
            wall!(velocity = 0.2, width = 1);
            sphaleron!(b : 1, washout = 1, entropy = 1, prefactor = 3/2);
            slha!(g = GAUGE(2));
            warn!(spare < 2, \"small\");
        }",
    );
    insta::assert_snapshot!(network.to_net());
}

#[test]
fn unnamed_statements_are_removed_by_legs_or_automatic_name() {
    let rates = |body: &str| {
        let network = extended(&format!("remove!(assert_equilibrium c <=> a); remove!({body});"));
        network.reactions.iter().map(|reaction| network.show(&reaction.rate)).collect::<String>()
    };
    assert_eq!(rates("reaction G"), "h12");
    assert_eq!(rates("reaction a <=> b"), "h12");
    assert_eq!(rates("equation c, reaction (c, b)"), "g12");
    assert_eq!(rates("reaction \"a <=> 0\""), "gh2");
    assert_eq!(rates("reaction \"0 <=> a #2\""), "gh1");
    assert_eq!(rates("group gauge, reaction G"), "12");
    assert!(extended("remove!(source a - b);").sources.is_empty());
}

#[test]
fn what_mentions_a_removed_name_goes_with_it() {
    let network = extended("remove!(species c, group heavy, param spare, charge Q);");
    assert_eq!(network.charges, ["X"]);
    assert_eq!((network.species.len(), network.species[1].partner), (2, None));
    assert!(
        network.cautions.is_empty() && network.assertions.is_empty() && network.drafts.is_empty()
    );
    assert_eq!((network.slha.len(), &network.reactions[1].breaks[..]), (1, &[0][..]));
}

#[test]
fn checks_can_be_removed_and_names_defined_afresh() {
    let network = extended(
        "param!(g = 4); remove!(param g, warn \"small\", slha g, assert_conserved species: c, equation c);",
    );
    assert_eq!((&*network.params[2].name, &*network.params[2].doc), ("g", ""));
    assert!(network.cautions.is_empty() && network.drafts.is_empty());
    assert_eq!((network.slha.len(), network.assertions.len()), (1, 1));
}

#[test]
fn a_shared_base_is_read_once() {
    let network = extended("extends!(right); extends!(left);");
    assert_eq!([shown(&network, "g"), shown(&network, "extra")], ["5", "g"]);
}

#[test]
fn a_neutrino_and_its_partner_take_a_few_lines() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let text = r#"model!(neutrino);
        extends!("mssm_frozen.net");
        param!(T = 100, y_nu = 0.1);
        species!(nu_R : fermions = 1, mass = 10, D = 10, L = 1);
        species!(snu_R : scalars = 1, mass = 200, D = 10, L = 1, partner = nu_R);
        reaction!(nu_R, l, H1 : y_nu^2);
        reaction!(snu_R, l, Hino : y_nu^2 * I_F(mass(nu_R), mass(snu_R), 100));
        assert_conserved!(B - L);
        assert_equilibrium!(nu_R <=> snu_R);"#;
    let compiled =
        text_with(text, &Options { directory: Some(&cases), ..Options::default() }).unwrap();
    assert_eq!(equations(&compiled.network)[36..], ["nu_R <=> l + H1", "snu_R <=> l + Hino"]);
    assert!(compiled.warnings.is_empty());
}

#[test]
fn faulty_extensions() {
    insta::assert_snapshot!(one_error_each(
        &[
            "param!(g = 2);",
            "wall!(velocity = 0.2, width = 1);",
            "replace! { param!(spar = 2); }",
            "replace! { reaction!(a, c : 2); }",
            "replace! { reaction!(a <=> 0 : 2); }",
            "replace! { param!(g = 2); } remove!(param g);",
            "remove!(group gage);",
            "remove!(G);",
            "remove!(species b);",
            "remove!(function f);",
            "remove!(reaction G, reaction \"a <=> 0\", reaction \"a <=> 0 #2\");",
            "extends!(left); extends!(rival);",
            "extends!(bse);",
            "extends!(ping);",
        ],
        extension
    ));
}
