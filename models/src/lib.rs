//! The models that ship with baryo. Use them through the `baryo` crate.
