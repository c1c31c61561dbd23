//! The parts of the JSON form that differ from the shape of the data.

use serde::ser::{Serialize, Serializer};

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
