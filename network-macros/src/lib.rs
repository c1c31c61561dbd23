//! The `network!` macro of baryo. Use it through the `baryo` crate.
