use baryo_ir::network::{Expr, Network, Node};
use baryo_syntax::{Compiled, Diagnostics, Input, Options, compile};

/// What every model needs, with a species `x_` of its own.
pub const FRAME: &str = "model!(test); species!(x_ : k = 1, D = 1); reaction!(x_ <=> 0 : 1); \
    source!(x_ : 1); wall!(velocity = 0.1, width = 1); sphaleron!(x_ : 1, washout = 1, entropy = 1);";

pub fn text_with(text: &str, options: &Options) -> Result<Compiled, Diagnostics> {
    compile(Input::Text { name: "test.net", text }, options)
}

pub fn whole(text: &str) -> Network {
    text_with(text, &Options::default()).unwrap().network
}

/// Compiles statements with [`FRAME`] after them.
pub fn attempt(body: &str) -> Result<Compiled, Diagnostics> {
    text_with(&format!("{body}\n{FRAME}"), &Options::default())
}

/// The network, which must be the same from text, from tokens and from its own flat form.
#[track_caller]
pub fn network(body: &str) -> Network {
    let network = attempt(body).unwrap().network;
    let tokens = format!("{body}\n{FRAME}").parse().unwrap();
    assert_eq!(compile(Input::Tokens(tokens), &Options::default()).unwrap().network, network);
    assert_eq!(whole(&network.to_net()), network);
    network
}

#[track_caller]
pub fn errors(result: Result<Compiled, Diagnostics>) -> Diagnostics {
    result.err().expect("the model should be refused")
}

/// Declares neutral species.
pub fn species(names: &str) -> String {
    names.split(' ').map(|name| format!("species!({name} : k = 1, D = 1);\n")).collect()
}

/// The reactions' equations, without that of the frame.
pub fn equations(network: &Network) -> Vec<String> {
    let all = network.reactions.iter().map(|reaction| network.equation(&reaction.legs));
    all.filter(|equation| equation != "x_ <=> 0").collect()
}

pub fn param<'a>(network: &'a Network, name: &str) -> &'a Expr {
    &network.params.iter().find(|param| param.name == name).unwrap().value
}

pub fn shown(network: &Network, name: &str) -> String {
    let expr = param(network, name);
    network.show(if let Node::Slope { expanded, .. } = expr.node() { expanded } else { expr })
}

pub fn value(network: &Network, expr: &Expr, z: f64) -> f64 {
    let of = |expr| value(network, expr, z);
    match expr.node() {
        Node::Number(number) => *number,
        Node::Pi => std::f64::consts::PI,
        Node::Z => z,
        Node::Slope { expanded, .. } => of(expanded),
        Node::Param(index) => of(&network.params[*index].value),
        Node::Unary(op, a) => op.apply(of(a)),
        Node::Binary(op, a, b) => op.apply(of(a), of(b)),
        other => panic!("no value for {other:?}"),
    }
}

/// The rendered errors, for a snapshot. Each case must have exactly one.
pub fn one_error_each(
    cases: &[&str],
    run: impl Fn(&str) -> Result<Compiled, Diagnostics>,
) -> String {
    let report = |case: &&str| {
        let Err(errors) = run(case) else { panic!("`{case}` should be refused") };
        assert_eq!(errors.len(), 1, "{errors}");
        errors.to_string()
    };
    cases.iter().map(report).collect::<Vec<_>>().join("\n\n")
}
