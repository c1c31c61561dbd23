//! What `sphaleron!` counts, and the sphaleron as a reaction.

use crate::common::assert_close;
use baryo::{Format, Point};

/// One generation of doublets. Only the lepton has a source.
const NETWORK: &str =
    "model!(m); charges!(Y, B, L); param!(T = 100, G = 1e-3, v_w = 0.1, c = 0.3, l = 2);
    species!(q : fermions = 6, mass = 150, D = 0.5, Y = 1/6, B = 1/3);
    species!(l : fermions = 2, mass = 80, D = 1, Y = -1/2, L = 1);
    species!(s : scalars = 2, fermions = 1, mass = 90, D = 2); species!(bare : k = 5, D = 2);
    reaction!(l <=> s + bare : 0.01, breaks = Y + L); reaction!(q <=> s : 0.02, breaks = Y + B);
    source!(l : exp(-z^2)); wall!(velocity = v_w, width = 1);";

fn with(network: &str, sphaleron: &str) -> Result<Point, baryo::Error> {
    let model = baryo::parse(&format!("{network} sphaleron!({sphaleron}, entropy = 4.7e7);"))?;
    assert_eq!(baryo::parse(&model.export(Format::Net)?)?.network(), model.network());
    Ok(model.point())
}

fn y_b(left: &str, options: &str) -> f64 {
    with(NETWORK, &format!("{left} : G, washout = 2 {options}")).unwrap().solve().unwrap().y_b
}

#[test]
fn coefficients_may_use_parameters() {
    let [q, l] = ["q", "l"].map(|left| y_b(left, ""));
    for (left, expected) in [
        ("c q", 0.3 * q),
        ("q * c - l / c", 0.3 * q - l / 0.3),
        ("(1 - c) (q - 2 l) + 3 l", 0.7 * q + 1.6 * l),
        // The last name that can be a species is one.
        ("l * l - q", 2.0 * l - q),
        ("D(q) * q + l", 0.5 * q + l),
    ] {
        assert_close(y_b(left, ""), expected, 3e-6);
    }
    let mut point = with(NETWORK, "c q : G, washout = 2").unwrap();
    assert_close(point.set("c", -1.0).unwrap().solve().unwrap().y_b, -q, 2e-6);
}

#[test]
fn potentials_count_as_if_their_species_were_massless() {
    let k = with(NETWORK, "q : G, washout = 2").unwrap().rates().unwrap().species;
    for (index, massless) in [6.0, 2.0, 5.0, 5.0].into_iter().enumerate() {
        let name = &k[index].name;
        assert_close(y_b(name, ", of = potentials"), massless / k[index].k * y_b(name, ""), 2e-6);
    }
}

#[test]
fn twins_with_different_weights_are_not_lumped() {
    let twins = "model!(m); param!(c = 1); family!(i in [1, 2] { species!(a[i] : k = 1, D = 1); });
        reaction!(a1 <=> a2 : 1); source!(a1 + a2 : exp(-z^2)); wall!(velocity = 0.1, width = 1);";
    let mut point = with(twins, "a1 + c a2 : 1e-3, washout = 1").unwrap();
    let [equal, unequal] = [1.0, 5.0].map(|c| point.set("c", c).unwrap().solve().unwrap().y_b);
    assert_close(unequal, 3.0 * equal, 2e-6);
}

/// With a single massless species and a source behind the wall, u = u₀ exp(λz) ahead of it.
#[test]
fn as_a_reaction_it_has_the_closed_form_with_washout_and_diffusion() {
    let network =
        "model!(m); charges!(N); species!(q : k = 6, D = 0.5, N = 1/3); assert_conserved!(N);
        source!(q : step(z) * exp(-z)); wall!(velocity = 0.1, width = 1);";
    let mut point = with(network, "3 q : 0.02, as = reaction, baryons = N, breaks = N").unwrap();
    for factor in [1e-3, 1.0, 50.0] {
        let (v, d, k, rate): (f64, f64, f64, f64) = (0.1, 0.5, 6.0, 0.02 * factor);
        let lambda = (v + (v * v + 4.0 * d * 9.0 * rate / k).sqrt()) / (2.0 * d);
        let u_0 = 1.0 / (d * k * lambda * (1.0 + v / d));
        let expected = -rate * 3.0 * u_0 / lambda / (v * 4.7e7);
        point.scale("weak_sphaleron", factor).unwrap();
        assert_close(point.solve().unwrap().y_b, expected, 1e-6);
        let flat = point.to_model().unwrap().export(Format::Net).unwrap();
        assert_close(baryo::parse(&flat).unwrap().point().solve().unwrap().y_b, expected, 1e-6);
    }
    assert!(point.fast("weak_sphaleron").is_err());
}

#[test]
fn each_mistake_is_named() {
    let errors = [
        "q : G, washout = 1, of = potential",
        "z q : G, washout = 1",
        "cc * q : G, washout = 1",
        "c * qq : G, washout = 1",
        "3 q + l : G, as = reaction",
        "2 q + l : G, as = reaction, breaks = B + L",
        "3 q + l : G, as = reaction, breaks = B + L, washout = 1",
        "3 q + l : G, as = reaction, breaks = B + L, baryons = Y",
    ];
    let errors = errors.map(|sphaleron| {
        let error = with(NETWORK, sphaleron).unwrap_err();
        let [diagnostic] = error.diagnostics() else { panic!("{error}") };
        format!("{sphaleron}\n    {}\n    {}", diagnostic.message(), diagnostic.help().unwrap())
    });
    insta::assert_snapshot!(errors.join("\n"));
}
