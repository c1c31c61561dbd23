//! The solver against closed forms, against its second method, and on random networks.

#[path = "../common/mod.rs"]
mod common;

mod closed_forms;
mod invariances;
mod random_networks;
mod refusals;
mod sphaleron;
mod survey;

/// A model of the given statements, with a wall and a sphaleron for the species `H`.
fn around_h(statements: &str) -> baryo::Point {
    let frame = "model!(test); param!(v_w = 0.1, L_w = 0.5, washout = 15/4); wall!(velocity = v_w, width = L_w);
                 sphaleron!(H : 5e-4, washout = washout, entropy = 4.7e7);";
    baryo::parse(&format!("{frame}{statements}")).unwrap().point()
}
