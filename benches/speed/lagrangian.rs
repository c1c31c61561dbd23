//! Models that are derived from a Lagrangian, beside their written-out twins.

use crate::point::{SOLVE, per_point};
use crate::{Outcome, fastest, path};

const TWINS: [[&str; 2]; 2] = [["mssm_lagrangian", "mssm"], ["nmssm_lagrangian", "nmssm"]];

pub fn derived() -> Outcome {
    println!(
        "| Model | A point, over its twin's | Reading and expanding the file |\n|---|---|---|"
    );
    for [derived, written] in TWINS {
        let points = [baryo::load(derived)?.point(), baryo::load(written)?.point()];
        let times = per_point(&mut points.map(|point| (point, SOLVE)))?;
        let file = path(&format!("models/{derived}.net"));
        let expansion = fastest(5, || Ok(baryo::load(&file).map(drop)?))?;
        println!("| `{derived}` | {:.2} | {:.0} ms |", times[0] / times[1], expansion * 1e3);
    }
    Ok(())
}
