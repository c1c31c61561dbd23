use crate::support::*;
use baryo_ir::network::Network;
use baryo_syntax::{Definition, Diagnostics, redefine};

const BODY: &str = "param!(T = 1, a = 1, b = 2 * a, c = b, slope = dz(c * z), edge = step(z));
    function!(twice(x) = 2 * x, heat(x) = x * T, wrapped(T, z) = heat(T) + dz(z));
    species!(s : k = b, D = 1); species!(m : fermions = 1, mass = 1, D = 1); reaction!(s <=> m : dz(T * z));";

fn with(definitions: &[&str]) -> Result<Network, Diagnostics> {
    let network = network(BODY);
    let definition = |&text| {
        let (name, expr) = str::split_once(text, '=').unwrap();
        (
            network.params.iter().position(|param| param.name == name).unwrap(),
            Definition::Text(expr),
        )
    };
    redefine(&network, &definitions.iter().map(definition).collect::<Vec<_>>())
}

#[test]
fn the_result_is_what_the_changed_text_gives() {
    for (definitions, old, new) in [
        (&["a=7", "a=2^3"][..], "a = 1", "a = 2^3"),
        (&["c=a * tanh(z)"], "c = b", "c = a * tanh(z)"),
        (&["c=wrapped(twice(k(m)), z^2)"], "c = b", "c = wrapped(twice(k(m)), z^2)"),
        (&["a=b", "b=3"], "a = 1, b = 2 * a", "a = b, b = 3"),
        (
            &["c=dz(edge)", "edge=z^3"],
            "c = b, slope = dz(c * z), edge = step(z)",
            "c = dz(edge), slope = dz(c * z), edge = z^3",
        ),
    ] {
        assert_eq!(with(definitions).unwrap(), network(&BODY.replace(old, new)), "{definitions:?}");
    }
}

#[test]
fn a_function_s_argument_captures_nothing() {
    let network = with(&["T=5", "c=wrapped(2, z^2)"]).unwrap();
    assert_eq!(value(&network, param(&network, "c"), 3.0), 2.0 * 5.0 + 2.0 * 3.0);
}

#[test]
fn each_error_points_at_the_definition() {
    let cases = [
        "a=2**3",
        "a=",
        "a=oops",
        "a=c",
        "a=z",
        "T=z",
        "c=edge",
        "a=twice(1, 2)",
        "a=mass(s)",
        "a=self::f(1)",
    ];
    let errors = cases.map(|case| with(&[case]).unwrap_err());
    for (case, errors) in cases.iter().zip(&errors) {
        assert_eq!(errors[0].file(), Some(&*format!("--set {case}")));
    }
    insta::assert_snapshot!(errors.map(|errors| errors.to_string()).join("\n\n"));
}
