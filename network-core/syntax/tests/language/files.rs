use crate::support::*;
use baryo_syntax::{Input, Options, compile, decode};
use std::fs;

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "/// Größe\nparam!(τ = 1);\n// end\n";
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let saved = format!("{mark}{}", text.replace('\n', ending));
            let little: Vec<_> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<_> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes), text);
            }
            assert_eq!(attempt(&saved).unwrap().network, attempt(text).unwrap().network);
        }
    }
    assert_eq!(decode(b"// Gr\xf6\xdfe \x96 \xcf\x84"), "// Größe – τ");
    assert_eq!(decode(b""), "");
}

#[test]
fn a_base_is_found_beside_the_file_that_names_it() {
    let root = tempfile::tempdir().unwrap();
    let paths = ["top.net", "sub/middle.net", "sub/base.net"].map(|name| root.path().join(name));
    fs::create_dir(root.path().join("sub")).unwrap();
    let top = "extends!(\"sub/middle.net\"); extends!(\"sub/../sub/base.net\");";
    for (path, text) in paths.iter().zip([top, "extends!(\"base.net\");", FRAME]) {
        fs::write(path, text).unwrap();
    }
    assert_eq!(compile(Input::File(&paths[0]), &Options::default()).unwrap().files, paths);

    fs::write(&paths[2], "extends!(\"../top.net\");").unwrap();
    let errors = errors(compile(Input::File(&paths[0]), &Options::default()));
    assert!(errors[0].message().starts_with("a model extends itself"), "{errors}");
    assert_eq!(errors[0].file(), paths[2].to_str());
}

#[test]
fn what_is_not_a_model_file_is_refused() {
    let root = tempfile::tempdir().unwrap();
    let message = |path: &std::path::Path| {
        errors(compile(Input::File(path), &Options::default())).to_string()
    };
    assert!(message(root.path()).ends_with("it is a directory"));
    assert!(message(&root.path().join("missing.net")).contains("cannot read"));
    #[cfg(unix)]
    assert!(message("/dev/null".as_ref()).ends_with("it is not a regular file"));

    let large = root.path().join("large.net");
    fs::File::create(&large).unwrap().set_len(9 << 20).unwrap();
    assert!(message(&large).contains("is too large"));
}
