//! Any bytes are a model or a list of errors, and a model prints, reads back and generates code.

#![no_main]

#[path = "../../network-macros/src/codegen/mod.rs"]
mod codegen;

use baryo_syntax::{self as syntax, Input, Options};
use libfuzzer_sys::{Corpus, fuzz_target};
use std::path::Path;

/// Where `extends!("file")` looks.
const EMPTY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/empty");
/// Small models, so that an extension is quick to check.
const LIBRARY: &[(&str, &str)] = &[
    ("top_yukawa", include_str!("../../tests/cases/top_yukawa.net")),
    ("base", include_str!("../seeds/base.net")),
    ("extension", include_str!("../seeds/extension.net")),
];

/// A path is a string, and it needs a separator or an escape to name a file in another directory.
/// A family can paste that in from anywhere in the text.
fn might_read_elsewhere(text: &str) -> bool {
    text.contains("extends") && text.contains('"') && text.contains(['/', '\\'])
}

fn check(text: &str) {
    let options = Options {
        library: LIBRARY,
        directory: Some(Path::new(EMPTY)),
        allow_rust: true,
        ..Options::default()
    };
    let compile = |text| syntax::compile(Input::Text { name: "fuzz.net", text }, &options);
    let compiled = match compile(text) {
        Ok(compiled) => compiled,
        Err(errors) => return assert!(!errors.is_empty() && !errors.to_string().is_empty()),
    };
    assert!(compiled.files.is_empty(), "read {:?}", compiled.files);
    assert!(compiled.warnings.iter().all(|warning| !warning.to_string().is_empty()));

    let printed = compiled.network.to_net();
    let again = compile(&printed).unwrap_or_else(|errors| panic!("does not read back:\n{errors}"));
    assert!(again.network == compiled.network, "reads back as another network:\n{printed}");

    // The macro reports a path that Rust does not accept.
    if let Ok(paths) =
        compiled.external_paths.into_iter().map(syn::parse2).collect::<Result<Vec<_>, _>>()
    {
        codegen::module(&compiled.network, &paths, &quote::quote!(::baryo));
    }
}

fuzz_target!(init: std::fs::create_dir_all(EMPTY).unwrap(), |bytes: &[u8]| -> Corpus {
    let text = syntax::decode(bytes);
    if might_read_elsewhere(&text) {
        return Corpus::Reject;
    }
    check(&text);
    Corpus::Keep
});
