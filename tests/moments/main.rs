//! The moment equations against their Python reference, against the diffusion solver, and in use.

#[path = "../common/mod.rs"]
mod common;

mod commands;
mod conservation;
mod inputs;
mod language;
mod limits;
mod random_networks;
mod reference;

use baryo::Point;

/// The text of one of the networks that the reference has solved.
fn text(name: &str) -> String {
    std::fs::read_to_string(common::path(&format!("tests/moments/networks/{name}.net"))).unwrap()
}

/// `top_fiducial`, with some pieces of its text replaced.
#[track_caller]
fn top_text(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(text("top_fiducial"), |text, (from, to)| {
        assert!(text.contains(from), "there is no `{from}`");
        text.replace(from, to)
    })
}

#[track_caller]
fn top(changes: &[(&str, &str)]) -> Point {
    baryo::parse(&top_text(changes)).unwrap().point()
}

#[track_caller]
fn y_b(point: &mut Point) -> f64 {
    point.solve().unwrap().y_b
}

fn json(name: &str) -> serde_json::Value {
    let path = common::path(&format!("tests/moments/{name}.json"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}
