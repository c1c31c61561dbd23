use crate::support::*;
use baryo_ir::nearest::nearest;
use baryo_ir::network::{Binary, Unary};
use baryo_syntax::{Input, Options, compile, for_rustc, number};
use std::path::Path;

fn case(name: &str) -> baryo_syntax::Compiled {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../tests/cases/{name}.net"));
    let compiled = compile(Input::File(&path), &Options::default()).unwrap();
    assert_eq!(compiled.files, [path]);
    compiled
}

#[test]
fn the_reference_cases_compile_cleanly_and_read_back() {
    for (name, species, reactions) in
        [("step_wall", 1, 1), ("top_yukawa", 10, 5), ("mssm_frozen", 25, 36)]
    {
        let compiled = case(name);
        let network = &compiled.network;
        assert!(compiled.warnings.is_empty(), "{:?}", compiled.warnings);
        assert_eq!((network.species.len(), network.reactions.len()), (species, reactions));
        assert_eq!(&whole(&network.to_net()), network);
        let tokens = std::fs::read_to_string(&compiled.files[0]).unwrap().parse().unwrap();
        assert_eq!(&compile(Input::Tokens(tokens), &Options::default()).unwrap().network, network);
    }
}

#[test]
fn top_yukawa_as_a_flat_file() {
    insta::assert_snapshot!(case("top_yukawa").network.to_net());
}

#[test]
fn charges_fix_the_signs() {
    let equations = equations(&case("top_yukawa").network);
    assert_eq!(equations[..2], ["t_R <=> q + H1", "b_R + H1 <=> q"]);
    assert_eq!(equations[3..], ["t_R <=> q", "H1 <=> 0"]);
}

#[test]
fn spectators_drop_out_and_repeats_add_up() {
    for (written, net) in [
        ("a + b <=> a + c", "b <=> c"),
        ("a + a <=> b", "2 a <=> b"),
        ("2a <=> b", "2 a <=> b"),
        // How the arrow arrives through `macro_rules!`.
        ("a <= > b", "a <=> b"),
        ("2 * a <=> 2 (b + c)", "2 a <=> 2 b + 2 c"),
        ("a + b <=> 3 a", "b <=> 2 a"),
        ("0 <=> a + b", "0 <=> a + b"),
        ("a", "a <=> 0"),
    ] {
        let network = network(&format!("{} reaction!({written} : 1);", species("a b c")));
        assert_eq!(equations(&network), [net]);
    }
}

#[test]
fn inferred_legs_may_have_coefficients() {
    let network = network(
        "charges!(Q); species!(a : k = 1, D = 1, Q = 0.1); species!(b : k = 1, D = 1, Q = 3/10);
         reaction!(3 a, b : 1, name = one); reaction!(b, a, a, a : 1, name = two);",
    );
    assert_eq!(equations(&network), ["3 a <=> b", "b <=> 3 a"]);
}

#[test]
fn duplicates_warn_unless_named_and_get_distinct_names() {
    let body = species("a b c") + "reaction!(a + b <=> c : 1);\nreaction!(c <=> b + a : 2);";
    let compiled = attempt(&body).unwrap();
    let [warning] = &compiled.warnings[..] else { panic!("{:?}", compiled.warnings) };
    insta::assert_snapshot!(warning);
    let names: Vec<_> =
        network(&body).reactions.into_iter().map(|reaction| reaction.name).collect();
    assert_eq!(names[..2], ["a + b <=> c", "c <=> b + a #2"]);

    let named =
        body.replace(": 1)", ": 1, name = decay)").replace(": 2)", ": 2, name = \"2 to 2\")");
    assert!(attempt(&named).unwrap().warnings.is_empty());
}

#[test]
fn any_identifier_is_a_name_in_every_namespace() {
    for name in "t u k D e gamma inflow type self Self crate fn in true _ τ Γ_Y r#fn mass n species"
        .split(' ')
    {
        let network = network(&format!(
            "charges!({name} = {name} + other); param!({name} = 2);
             species!({name} : k = {name}, D = {name} * k({name})); species!(other : k = 1, D = 1);
             reaction!({name}, other : {name}, name = {name}, group = {name});
             source!(2 {name} : D({name}), name = {name});
             assert_conserved!({name}, without = {name});"
        ));
        assert_eq!(equations(&network), [format!("{} <=> other", name.replace("r#", ""))]);
    }
    assert_eq!(network(&species("z pi")).species[1].name, "pi");
}

#[test]
fn the_order_of_statements_does_not_change_the_species() {
    let network = network(
        "reaction!(b <=> a : G); param!(G = 2 * g, g = 1);
        species!(a : k = 1, D = 1); species!(b : k = 1, D = 1);",
    );
    assert_eq!(network.reactions[0].legs, [(1, 1), (0, -1)]);
}

#[test]
fn arithmetic_is_as_on_paper() {
    for (text, expected) in [
        ("2/3", 2.0 / 3.0),
        ("-2^2", -4.0),
        ("2^-1", 0.5),
        ("2^3^2", 512.0),
        ("2^-1 * 4", 2.0),
        ("8 / 4 / 2", 1.0),
        ("1 - 2 - 3", -4.0),
        ("1.", 1.0),
        ("1_000 + 1e3 + 1.5E-1 + +2", 2002.15),
        ("3*-2", -6.0),
        ("pi/2", std::f64::consts::FRAC_PI_2),
        ("max(1, min(3, 2)) + step(0)", 2.5),
    ] {
        let network = network(&format!("param!(p = {text});"));
        assert_eq!(value(&network, param(&network, "p"), 0.0), expected, "{text}");
        assert_eq!(number(text), Some(expected), "{text}");
    }
    for text in ["", "T", "z", "1/0", "1e999", "2 3", "2 pi", "(1", "1,", "I_F(1, 2, 3)"] {
        assert_eq!(number(text), None, "{text}");
    }
}

#[test]
fn expressions_show_with_the_fewest_parentheses() {
    for text in [
        "a - (b - c)",
        "a - b - c",
        "(-a)^b",
        "-a^b",
        "(a^b)^c",
        "a^b^c",
        "a^-b",
        "a / (b * c)",
        "-(a * b)",
        "a * -b",
        "1e-30",
    ] {
        let network = network(&format!("param!(a = 1, b = 2, c = 3, p = (({text})));"));
        assert_eq!(shown(&network, "p"), text);
    }
}

#[test]
fn nan_passes_through_step_min_and_max() {
    assert!(Unary::Step.apply(f64::NAN).is_nan());
    assert_eq!([-1e-300, -0.0, 0.0, 1e-300].map(|x| Unary::Step.apply(x)), [0.0, 0.5, 0.5, 1.0]);
    for op in [Binary::Min, Binary::Max] {
        assert!(op.apply(f64::NAN, 1.0).is_nan() && op.apply(1.0, f64::NAN).is_nan());
    }
}

#[test]
fn unused_parameters_are_those_that_cannot_reach_the_result() {
    let compiled = attempt(
        "param!(T = 1, m = 2, inner = 3, rate = inner, idle = idler, idler = 1, told = 1, heavy = 9, v = z^2);
         species!(a : fermions = 1, mass = m, D = 1); species!(b : k = 1, mass = heavy, D = 1);
         reaction!(a <=> b : rate); source!(a : dz(v)); warn!(told < 1, \"small\");",
    )
    .unwrap();
    let names = compiled
        .network
        .unused_params()
        .into_iter()
        .map(|index| &*compiled.network.params[index].name);
    assert_eq!(names.collect::<Vec<_>>(), ["idle", "idler", "told", "heavy"]);
}

#[test]
fn the_nearest_name_is_near() {
    let names = ["Gamma_Y", "Gamma_ss", "T", "v_w", "tan_beta"];
    for (typed, meant) in [
        ("gamma_y", Some("Gamma_Y")),
        ("tanbeta", Some("tan_beta")),
        ("vw", Some("v_w")),
        ("t", Some("T")),
        ("x", None),
        ("mass", None),
    ] {
        assert_eq!(nearest(typed, names), meant, "{typed}");
    }
}

#[test]
fn errors_know_their_place_and_cross_threads() {
    let problems = errors(attempt("\nparam!(τ = oops);"));
    let problems = std::thread::spawn(move || problems).join().unwrap();
    let error = &problems[0];
    assert_eq!((error.file(), error.line(), error.column()), (Some("test.net"), Some(2), Some(12)));
    assert_eq!(error.message(), "unknown parameter `oops`");
}

#[test]
fn the_macro_gets_the_offending_token_or_the_place_in_a_file() {
    let body = format!("param!(a = 1 + oops); {FRAME}");
    let reported = |text: &str, options: &Options| {
        let tokens: proc_macro2::TokenStream = text.parse().unwrap();
        for_rustc(&errors(compile(Input::Tokens(tokens.clone()), options))[0], &tokens)
    };
    let spanned = reported(&body, &Options::default());
    assert_eq!(spanned.0.unwrap().source_text().unwrap(), "oops");

    let options = Options { library: &[("base", &body)], ..Options::default() };
    let spanned = reported("extends!(base);", &options);
    assert!(spanned.0.is_none());
    assert!(spanned.1.starts_with("unknown parameter `oops`\n --> base.net:1:16"), "{}", spanned.1);
}
