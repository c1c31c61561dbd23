//! The thermal masses, against exact coefficients that were derived from each Lagrangian.

use crate::common::assert_close;
use crate::support::{get, mass, point};
use serde_json::Value;

/// Each field's name in the derivation, and in the models.
const STANDARD: [(&str, &str); 8] = [
    ("Q", "q"),
    ("U", "t_R"),
    ("D", "b_R"),
    ("L", "l"),
    ("E", "tau_R"),
    ("Q1", "q1"),
    ("U1", "u1"),
    ("D2", "d2"),
];

#[test]
fn thermal_masses_are_those_of_the_lagrangian() {
    let all: Value = serde_json::from_str(include_str!("../cases/thermal_masses.json")).unwrap();
    for (model, fields) in all.as_object().unwrap() {
        let values =
            [("g1", 0.4), ("g2", 0.7), ("g3", 1.1), ("y_t", 0.9), ("y_b", 0.6), ("y_tau", 0.3)];
        let point = &mut point(model, &values);
        let mut derived = |field: &str| -> f64 {
            let terms = fields[field].as_object().unwrap().iter().map(|(coupling, share)| {
                let share = share.as_str().unwrap();
                let (above, below) = share.split_once('/').unwrap_or((share, "1"));
                let square = get(point, coupling.trim_end_matches("^2")).powi(2);
                1e4 * square * above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
            });
            terms.sum()
        };
        let mut squares = STANDARD.map(|(field, species)| (species, derived(field))).to_vec();
        let mut params = Vec::new();
        if model != "sm_yukawa" {
            squares.extend([
                ("st_R", derived("sU") - 4900.0),
                ("sb_R", derived("sD") + 25e4),
                ("stau_R", derived("sE") + 1e4),
            ]);
            squares.push(("Hino", 4e4 + derived("Hino_u") + derived("Hino_d")));
            params.extend([
                ("m_bino", 4e4 + 2.0 * derived("bino")),
                ("m_wino", 550f64.powi(2) + 2.0 * derived("wino")),
            ]);
        }
        if model == "nmssm" {
            params.push(("m_singlino", 4e4 + 2.0 * derived("singlino")));
        }
        let doublets = (model == "mssm").then(|| 4e4 + derived("Hu") + derived("Hd"));
        squares.iter().for_each(|&(species, square)| {
            assert_close(mass(point, species).powi(2), square, 1e-12)
        });
        params
            .iter()
            .for_each(|&(param, square)| assert_close(get(point, param).powi(2), square, 1e-12));
        doublets.inspect(|&trace| assert_close(get(point, "higgs_trace"), trace, 1e-12));
    }
}
