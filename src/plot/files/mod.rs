//! A scene as a file, one module a format.

pub mod pdf;
pub mod png;
pub mod svg;
