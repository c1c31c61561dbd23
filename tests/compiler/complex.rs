//! Complex numbers, against `nalgebra`'s and against models that are written in real ones.

use crate::common::{assert_close, path};
use baryo::{Format, Point};
use nalgebra::{Complex, Matrix2};

const FRAME: &str =
    "model!(m); species!(a : k = 1, D = 1); reaction!(a <=> 0 : step(z), name = decay);
    wall!(velocity = 0.1, width = 1); sphaleron!(a : 1e-3, washout = 1, entropy = 4.7e7);";

fn point(statements: &str) -> Point {
    let model = baryo::parse(&format!("{FRAME}{statements}")).unwrap();
    assert_eq!(
        baryo::parse(&model.export(Format::Net).unwrap()).unwrap().network(),
        model.network()
    );
    model.point()
}

fn get(point: &mut Point, name: &str) -> Complex<f64> {
    let [re, im] = ["re", "im"].map(|part| point.get(format!("{part}({name})")).unwrap().unwrap());
    Complex::new(re, im)
}

#[test]
fn each_operation_has_its_principal_value() {
    type Operation = fn(Complex<f64>, Complex<f64>) -> Complex<f64>;
    let operations: [(&str, Operation); 17] = [
        ("x * y - 2 * x / y + conj(y)", |x, y| x * y - 2.0 * x / y + y.conj()),
        ("-x^3", |x, _| -x.powi(3)),
        ("x^-2", |x, _| x.powi(-2)),
        ("x^y", |x, y| x.powc(y)),
        ("2^y", |_, y| Complex::from(2.0).powc(y)),
        ("sqrt(x)", |x, _| x.sqrt()),
        ("exp(x)", |x, _| x.exp()),
        ("ln(x)", |x, _| x.ln()),
        ("sin(x)", |x, _| x.sin()),
        ("cos(x)", |x, _| x.cos()),
        ("tan(x)", |x, _| x.tan()),
        ("sinh(x)", |x, _| x.sinh()),
        ("cosh(x) + sech(y)", |x, y| x.cosh() + y.cosh().inv()),
        ("tanh(x)", |x, _| x.tanh()),
        ("abs(x) * cis(arg(y))", |x, y| Complex::from_polar(x.norm(), y.arg())),
        ("complex(abs(x)^3, im(y)) + cis(y)", |x, y| {
            Complex::new(x.norm().powi(3), y.im) + (Complex::<f64>::i() * y).exp()
        }),
        ("twice(x, y)", |x, y| 2.0 * x * y.re),
    ];
    for (text, expected) in operations {
        let mut point = point(&format!(
            "param!(x = complex(1, 0), y = cis(0), w = {text}); function!(twice(p, q) = 2 * p * re(q));"
        ));
        for (x, y) in
            [((0.7, -1.3), (-0.4, 0.9)), ((-2.0, 0.0), (0.3, -0.2)), ((-0.5, -0.1), (2.0, 1.0))]
        {
            point.define([("x", format!("complex{x:?}")), ("y", format!("complex{y:?}"))]).unwrap();
            let expected = expected(Complex::new(x.0, x.1), Complex::new(y.0, y.1));
            assert!(
                (get(&mut point, "w") - expected).norm() < 1e-13 * expected.norm(),
                "{text} at {x:?}, {y:?}"
            );
        }
    }
}

#[test]
fn a_complex_parameter_is_set_whole_or_by_its_parts() {
    let mut point = point("param!(phi = 0.5, c = 2 * cis(phi), size = c * conj(c));");
    assert_close(point.get("size").unwrap().unwrap(), 4.0, 1e-15);
    assert_eq!(
        get(point.set("im(c)", 3.0).unwrap().set("phi", 0.0).unwrap(), "c"),
        Complex::new(2.0, 3.0)
    );
    assert_eq!(get(point.set("c", 5.0).unwrap(), "c"), 5.0.into());
    assert_eq!(get(point.unset("c").unwrap(), "c"), 2.0.into());
    assert!(point.get("c").unwrap_err().to_string().contains("name `re(c)` or `im(c)`"));
}

#[test]
fn a_source_in_complex_numbers_is_the_one_in_real_ones() {
    let wall = "param!(h = 1 + tanh(z), theta = 2 + 2 * tanh(z / 0.7), m = h * cis(theta));";
    let y_b = |source: &str| point(&format!("{wall} source!(a : {source});")).solve().unwrap().y_b;
    let expected = y_b("h^2 * dz(theta)");
    // The phase passes π on its way.
    for source in [
        "im(dz(m) * conj(m))",
        "abs(m)^2 * dz(arg(m))",
        "m * conj(m) * im(dz(ln(m)))",
        "m2_dtheta_heavy(m, 0, 0, h / 2)",
    ] {
        assert_close(y_b(source), expected, 2e-6);
    }
    assert_close(y_b("dz(abs(m)^2 * dz(arg(m)))"), y_b("dz(h^2 * dz(theta))"), 2e-6);
}

/// The phase of a state is that which its left and right singular vectors turn against each other.
#[test]
fn a_mass_matrix_has_the_singular_values_and_phases_of_a_numerical_decomposition() {
    let entries = "2, (1 + tanh(z)) * cis(0.4 * z), complex(0.3, 0.5) * (2 + tanh(z)), 3 * cis(1)";
    let matrix = |z: f64| {
        let upper = Complex::from_polar(1.0 + z.tanh(), 0.4 * z);
        Matrix2::new(
            2.0.into(),
            upper,
            Complex::new(0.3, 0.5) * (2.0 + z.tanh()),
            Complex::from_polar(3.0, 1.0),
        )
    };
    for (index, state) in ["heavy", "light"].into_iter().enumerate() {
        let at = |function: &str, z: f64| {
            point(&format!("source!(a : {function}_{state}({entries}) * exp(-z^2));"))
                .source(z)
                .unwrap()[0]
                * (z * z).exp()
        };
        for z in [-1.2, 0.1, 0.8] {
            let [before, after] = [z - 1e-5, z + 1e-5].map(|z| matrix(z).svd(true, true));
            let left = before.u.unwrap().column(index).dotc(&after.u.unwrap().column(index));
            let right = after.v_t.unwrap().row(index).dotc(&before.v_t.unwrap().row(index));
            let square = matrix(z).singular_values()[index].powi(2);
            assert_close(at("mass2", z), square, 1e-12);
            assert_close(at("m2_dtheta", z), square * (left * right.conj()).arg() / 2e-5, 1e-6);
        }
    }
}

#[test]
fn what_must_be_real_and_is_not_is_an_error() {
    for (statement, message) in [
        ("source!(a : cis(z) * exp(-z^2));", "this is complex, but must be real"),
        ("reaction!(a <=> 0 : complex(1, max(z - 5, 0)));", "this is complex, but must be real"),
        ("species!(b : k = 1, D = complex(1, 1e-30));", "this is complex, but must be real"),
        ("param!(p = max(cis(1), 0));", "`max` takes real numbers"),
        ("param!(T = 100, p = k_fermion(cis(1)));", "`k_fermion` takes real numbers"),
        ("param!(p = cis(1)); slha!(p = HMIX(1));", "cannot set the complex `p`"),
        ("param!(p = complex(1));", "`complex` takes 2 arguments"),
    ] {
        let error = baryo::parse(&format!("{FRAME}{statement}")).unwrap_err().to_string();
        assert!(error.contains(message), "{statement}: {error}");
    }
}

#[test]
fn a_model_s_own_function_of_such_a_name_wins() {
    let mut point = point(
        "function!(arg(x) = 2 * x, conj(x, y) = x - y); param!(c = cis(1), p = arg(3) + conj(1, 2));",
    );
    assert_eq!(point.get("p").unwrap(), Some(5.0));
}

baryo::network!("examples/xie.net");

#[test]
fn the_macro_gives_each_part_a_variant() {
    let read = baryo::load(path("examples/xie.net")).unwrap();
    assert_close(
        xie::model().point().solve().unwrap().y_b,
        read.point().solve().unwrap().y_b,
        1e-9,
    );
    assert!(xie::model().param(xie::Param::im_m).unwrap().is_profile());
}
