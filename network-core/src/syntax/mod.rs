//! The front end: from tokens or text to a checked network.
