//! The results of `tests/reference/moments.py`, which shares no code and no method with the solver.

use crate::common::assert_close;
use crate::{json, text, y_b};
use baryo::Point;

/// The reference is good to 10⁻⁷, and the solve far better than its tolerance.
const AGREEMENT: f64 = 2e-7;

fn case(name: &str) -> serde_json::Value {
    json("cases")["cases"]
        .as_array()
        .unwrap()
        .iter()
        .find(|case| case["name"] == name)
        .unwrap()
        .clone()
}

/// Gives the point the case's parameters, and compares.
#[track_caller]
fn assert_case(name: &str, point: &mut Point) {
    let case = case(name);
    let params = case["params"].as_object().unwrap().iter().filter(|entry| entry.0 != "z_kink");
    point
        .define(params.map(|(name, value)| (&**name, value.to_string().replace('"', ""))))
        .unwrap();
    assert_close(y_b(point), case["eta_B"].as_f64().unwrap(), AGREEMENT);
}

fn extension(base: &str, changes: &str) -> Point {
    baryo::parse(&format!("model!(test); extends!({base}); replace! {{ {changes} }}"))
        .unwrap()
        .point()
}

#[test]
fn the_networks_give_the_reference_values() {
    for (file, expected) in json("networks/expected").as_object().unwrap() {
        let model = baryo::parse(&text(file.trim_end_matches(".net"))).unwrap();
        assert!(model.warnings().is_empty(), "{file}: {:?}", model.warnings());
        assert_close(y_b(&mut model.point()), expected.as_f64().unwrap(), AGREEMENT);
    }
}

#[test]
fn singlet_top_bsmpt_gives_the_cases_of_bsmpt() {
    let model = baryo::models::singlet_top_bsmpt::model();
    assert_close(y_b(&mut model.point()), -1.49728e-10, 1e-6);
    for name in ["bsmpt_fiducial", "bsmpt_thin", "bsmpt_fast"] {
        assert_case(name, &mut model.point());
    }
    let six = "transport!(moments = 6, basis = helicity_plasma, collisions = published);";
    assert_case("bsmpt_6_moments", &mut extension("singlet_top_bsmpt", six));
}

#[test]
fn the_published_form_gives_the_case_of_cline_and_kainulainen() {
    let changes = "
        transport!(moments = 2, collisions = published);
        param!(y_t = 0.7, D_q = 6 / T, D_t_R = 6 / T, D_H = 20 / T, kappa_f = 1);
        param!(Gamma_y = 4.2e-3 * T, Gamma_m = m2_t / (63 * T), Gamma_h = m2_W / (50 * T), Gamma_ss = 4.9e-4 * T);
        param!(Gamma_ws = 3 * min(1e-6 * T, 2.4 * T * exp(-40 * h / T)));
        species!(H : scalars = 3, D = D_H, Y = 1/2, mass = 0);
        reaction!(H <=> 0 : 3 * Gamma_h, name = Higgs_violation, breaks = Y);";
    assert_case("ck2020_fiducial", &mut extension("singlet_top_bsmpt", changes));
}

#[test]
fn singlet_top_holds_the_networks_of_the_top_and_of_the_tau() {
    let start = baryo::models::singlet_top::model().point();
    for name in ["top_slow", "top_fiducial", "top_fast"] {
        assert_case(name, start.clone().off("leptons").unwrap());
    }
    assert_case("tau", start.clone().set("c_t", 0.0).unwrap().set("c_tau", 1.0).unwrap());
    let mut helicity = extension("singlet_top", "transport!(moments = 2, basis = helicity);");
    assert_case("top_massless_limit", helicity.off("leptons").unwrap());
}

#[test]
fn the_averages_are_those_of_the_table() {
    use baryo_math::integrals::Basis;
    use baryo_math::thermal::{Averager, Averages, Statistics};
    let (mut averager, mut own, mut compared) = (Averager::default(), Averages::default(), 0);
    for row in json("cases")["thermal_averages"].as_array().unwrap() {
        let [x, v] = ["m/T", "v_w"].map(|key| row[key].as_f64().unwrap());
        let statistics = if row["boson"] == true { Statistics::Bose } else { Statistics::Fermi };
        for basis in Basis::ALL {
            averager.reset(v, 2, basis, x);
            averager.evaluate(statistics, x, &mut own);
            assert_close(own.r_bar, row["Rbar"].as_f64().unwrap(), 1e-7);
            let [q8, q9] = ["Q8", "Q9"].map(|name| format!("{name}_1..2 {}", basis.name()));
            let lists = [
                ("D_0..2", &own.d[..]),
                ("K_0..2", &own.k),
                ("Q_1..2", &own.q[1..]),
                (&q8, &own.q8[1..]),
                (&q9, &own.q9[1..]),
            ];
            for (key, list) in lists {
                for (found, expected) in list.iter().zip(row[key].as_array().into_iter().flatten())
                {
                    assert_close(found * own.boltzmann, expected.as_f64().unwrap(), 1e-7);
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 250);
}
