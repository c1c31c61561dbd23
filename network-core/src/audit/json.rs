//! The parts of the JSON form that differ from the shape of the data.

use super::{Charge, Conserved};
use serde::ser::{Serialize, SerializeMap, Serializer};

pub fn text(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("every key is a string")
}

/// Names with their values, as an object.
pub fn object<S: Serializer>(
    entries: &[(String, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)))
}

#[derive(serde::Serialize)]
struct Sides<T> {
    symmetric: T,
    broken: T,
}

#[derive(serde::Serialize)]
struct Densities<'a>(#[serde(serialize_with = "object")] &'a [(String, f64)]);

/// Two keys: `conserved` has the bare vectors, and `charges` the same with names and formulas.
impl Serialize for Conserved {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fn bare(charges: &[Charge]) -> Vec<Densities<'_>> {
            charges.iter().map(|charge| Densities(&charge.densities)).collect()
        }
        let (symmetric, broken) = (&self.symmetric, &self.broken);
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry(
            "conserved",
            &Sides { symmetric: bare(symmetric), broken: bare(broken) },
        )?;
        map.serialize_entry("charges", &Sides { symmetric, broken })?;
        map.end()
    }
}
