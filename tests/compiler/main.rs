//! The macro: what it generates, that it agrees with the run-time form, and its errors.
#![deny(warnings)]

#[path = "../common/mod.rs"]
mod common;

mod complex;
mod errors;
mod generated_api;
mod snapshots;

use baryo::Model;
use common::assert_close;

baryo::network!("tests/cases/step_wall.net");
baryo::network!("tests/cases/top_yukawa.net");
baryo::network!("../cases/mssm_frozen.net");

#[test]
fn compiled_and_run_time_forms_agree() {
    let shipped = baryo::models::all().into_iter().map(|model| ("models", model));
    let cases = [step_wall::model(), top_yukawa::model(), mssm_frozen::model()]
        .map(|model| ("tests/cases", model));
    for (folder, compiled) in shipped.chain(cases) {
        let read = baryo::load(common::path(&format!("{folder}/{}.net", compiled.name()))).unwrap();
        assert_eq!(compiled.network(), read.network());
        assert_same_numbers(&compiled, &read);
    }
}

fn assert_same_numbers(compiled: &Model, read: &Model) {
    let [mut compiled, mut read] = [compiled.point(), read.point()];
    for v_w in [0.05, 0.3] {
        let y_b = [&mut compiled, &mut read]
            .map(|point| point.set("v_w", v_w).unwrap().solve().unwrap().y_b);
        assert_close(y_b[0], y_b[1], 1e-11);
        for z in [-1.0, -0.05, 0.0, 0.1, 3.0] {
            let entries = [&mut compiled, &mut read]
                .map(|p| [p.matrix(z).unwrap().concat(), p.source(z).unwrap()].concat());
            entries[0].iter().zip(&entries[1]).for_each(|(a, b)| assert_close(*a, *b, 1e-14));
        }
    }
}
