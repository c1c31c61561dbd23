//! Runs the Rust examples of the manual as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    audit: "../docs/reference/audit.md",
    exports: "../docs/reference/exports.md",
    extending: "../docs/guides/extending.md",
    library: "../docs/reference/library.md",
    reductions: "../docs/reference/reductions.md",
}
