//! From a checked network to straight-line code.
