//! Runs the Rust examples of the manual as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    audit: "../docs/audit.md",
    exports: "../docs/exports.md",
    finding: "../docs/finding.md",
    library: "../docs/library.md",
    pictures: "../docs/pictures.md",
    reductions: "../docs/reductions.md",
    tutorial: "../docs/tutorial.md",
    walls: "../docs/walls.md",
}
