//! Runs the Rust examples of the manual as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    audit: "../docs/guides/audit.md",
    exports: "../docs/guides/exports.md",
    finding: "../docs/guides/finding.md",
    library: "../docs/reference/library.md",
    pictures: "../docs/guides/pictures.md",
    reductions: "../docs/guides/reductions.md",
    extending: "../docs/guides/extending.md",
    walls: "../docs/guides/walls.md",
}
