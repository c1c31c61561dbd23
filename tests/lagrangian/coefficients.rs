//! Exact coefficients, against those of an independent program: `tests/reference/lagrangian.py`.

use crate::common::{baryo, path};
use baryo::lagrangian::{Expansion, Polynomial};
use serde_json::Value;
use std::collections::BTreeMap;

type Terms = BTreeMap<Vec<String>, String>;

/// The two programs write the factors of a product in different orders.
fn terms<'a>(all: impl Iterator<Item = (&'a String, &'a str)>) -> Terms {
    let term = |(product, fraction): (&String, &str)| {
        let mut factors: Vec<_> = product.split('*').map(String::from).collect();
        factors.sort();
        (factors, fraction.to_owned())
    };
    all.map(term).collect()
}

fn of_json(polynomial: &Value) -> Terms {
    terms(polynomial.as_object().unwrap().iter().map(|(key, x)| (key, x.as_str().unwrap())))
}

fn of_library(polynomial: &Polynomial) -> Terms {
    terms(polynomial.iter().map(|(product, fraction)| (product, &**fraction)))
}

fn entries(object: &Value) -> BTreeMap<&str, &Value> {
    object.as_object().unwrap().iter().map(|(key, value)| (&**key, value)).collect()
}

#[test]
fn nine_theories_have_every_expected_coefficient() {
    let all: Value = serde_json::from_str(include_str!("expected.json")).unwrap();
    let mut theories = entries(&all);
    theories.remove("conventions");
    assert_eq!(theories.len(), 9);
    for (name, expected) in theories {
        let file = path(&format!("tests/lagrangian/theories/{name}.net"));
        let found = baryo(&["expand", file.to_str().unwrap(), "--json"]).json();
        for (field, mass2) in entries(&expected["thermal_mass2"]) {
            assert_eq!(of_json(&found["thermal_mass2"][field]), of_json(mass2), "{name} {field}");
        }
        for (n, group) in [("1", "Y"), ("2", "weak"), ("3", "colour")] {
            assert_eq!(of_json(&found["debye_mass2"][group]), of_json(&expected["debye_mass2"][n]));
        }
        if expected.get("species").is_none() {
            continue;
        }
        assert_eq!(found["species"], expected["species"], "{name}");
        assert_eq!(found["sphaleron"]["weak"], expected["sphaleron"]["SU(2)"], "{name}");
        assert_eq!(found["sphaleron"]["colour"], expected["sphaleron"]["SU(3)"], "{name}");
        let vertices = |all: &Value| {
            let vertex = |(legs, x): (&str, &Value)| {
                (legs.to_owned(), x["function"].clone(), of_json(&x["weight"]), x["nu"].clone())
            };
            Vec::from_iter(entries(&all["three_body"]).into_iter().map(vertex))
        };
        assert_eq!(vertices(&found), vertices(expected), "{name}");
    }
}

/// `tests/reference/random_lagrangians.py` wrote the cases.
#[test]
fn random_theories_have_the_reference_s_masses_and_weights() {
    let mut compared = 0;
    for line in include_str!("random.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let text = case["text"].as_str().unwrap();
        let expansion = match Expansion::parse(text) {
            Err(error) if error.to_string().contains("more than two scalars mix") => continue,
            other => other.unwrap(),
        };
        let found = expansion.coefficients().unwrap();
        // The reference leaves out the terms φφ that a scalar has with itself.
        let is_square = |key: &str| key.split_once(' ').is_some_and(|(a, b)| a == b);
        let masses = found.thermal_mass2.iter().filter(|entry| !is_square(&entry.0));
        let masses = masses.map(|(field, mass2)| (field.clone(), of_library(mass2)));
        let weights = found.three_body.iter().map(|x| (x.legs.join(" "), of_library(&x.weight)));
        let debye = (1..).zip(&found.debye_mass2).map(|(n, x)| (format!("{n}"), of_library(&x.1)));
        let all: [(_, BTreeMap<_, _>); 3] = [
            ("thermal_mass2", masses.collect()),
            ("weights", weights.collect()),
            ("debye_mass2", debye.collect()),
        ];
        for (kind, found) in all {
            let expected = entries(&case[kind]).into_iter();
            let expected = expected.map(|(key, value)| (key.to_owned(), of_json(value)));
            assert_eq!(found, expected.collect(), "{kind} of {text}");
        }
        compared += 1;
    }
    assert_eq!(compared, 27);
}
