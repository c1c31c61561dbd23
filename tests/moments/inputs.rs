//! Complex masses, mass matrices and tabulated walls, against the same physics in real formulas.

use crate::common::assert_close;
use baryo::{Format, Point, Wall};

fn top(params: &str, options: &str) -> Point {
    let text = format!(
        "model!(m); extends!(singlet_top); param!({params}); replace! {{
            family!((f, y, side) in [(t_L, 1/6, left), (t_R, 2/3, right)] {{
                species!(f : fermions = 3, D = D_q, Y = y, B = 1/3, helicity = side, {options});
            }});
        }}"
    );
    let model = baryo::parse(&text).unwrap();
    assert!(model.warnings().is_empty());
    assert_eq!(
        baryo::parse(&model.export(Format::Net).unwrap()).unwrap().network(),
        model.network()
    );
    model.point()
}

fn y_b(point: &mut Point) -> f64 {
    point.solve().unwrap().y_b
}

fn shipped() -> Point {
    baryo::models::singlet_top::model().point()
}

#[test]
fn a_complex_mass_gives_its_modulus_and_phase_even_where_that_passes_pi() {
    for turn in ["1", "cis(3.05)"] {
        let mass = format!("m = y_t * h * complex(1, s / Lambda) * {turn}");
        for options in
            ["mass = abs(m), phase = arg(m)", "mass2 = abs(m)^2, m2_dtheta = im(dz(m) * conj(m))"]
        {
            assert_close(y_b(&mut top(&mass, options)), y_b(&mut shipped()), 2e-6);
        }
    }
}

/// A constant rotation of the left- and the right-handed fields changes neither mass nor force.
#[test]
fn a_rotated_mass_matrix_gives_the_force_of_its_diagonal_form() {
    let params = "m = y_t * h * complex(1, s / Lambda), M = 400 * cis(1),
        m11 = 0.8 * m * 0.6 + 0.6 * M * 0.8 * cis(2), m12 = 0.8 * m * 0.8 - 0.6 * M * 0.6 * cis(2),
        m21 = 0.6 * m * 0.6 - 0.8 * M * 0.8 * cis(2), m22 = 0.6 * m * 0.8 + 0.8 * M * 0.6 * cis(2)";
    let options =
        "mass2 = mass2_light(m11, m12, m21, m22), m2_dtheta = m2_dtheta_light(m11, m12, m21, m22)";
    assert_close(y_b(&mut top(params, options)), y_b(&mut shipped()), 2e-6);
}

#[test]
fn a_table_of_both_fields_gives_the_formulas_y_b() {
    let r: Vec<_> = (0..601).map(|row| 0.002 * f64::from(row)).collect();
    let field = |size: f64, way: f64| {
        r.iter().map(|r| size / 2.0 * (1.0 + way * ((0.7 - r) / 0.04).tanh())).collect::<Vec<_>>()
    };
    let wall =
        Wall::from_columns([("r", r.clone()), ("h", field(100.0, 1.0)), ("s", field(200.0, -1.0))]);
    for v_w in [0.1, 0.7] {
        let mut point = shipped();
        let expected = y_b(point.set("v_w", v_w).unwrap().set("L_w", 0.04).unwrap());
        assert_close(y_b(point.set("L_w", 1.0).unwrap().set_wall(&wall).unwrap()), expected, 1e-5);
        assert!(point.warnings().is_empty() && point.table_error().unwrap().unwrap() < 1e-4);
    }
}
