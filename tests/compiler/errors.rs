//! What rustc prints for each program in `tests/ui`.
//!
//! It is called on the library that these tests were built with. A second Cargo project, as
//! trybuild makes, would compile every dependency again.

use crate::common::path;
use std::path::{Path, PathBuf};
use std::process::Command;

fn newest_library(folder: &Path) -> PathBuf {
    let is_ours = |file: &PathBuf| {
        let name = file.file_name().unwrap().to_string_lossy();
        name.starts_with("libbaryo-") && name.ends_with(".rlib")
    };
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(is_ours);
    files.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap()
}

#[test]
fn errors_point_at_the_token_and_cause_no_others() {
    let (built, scratch) =
        (std::env::current_exe().unwrap().with_file_name(""), tempfile::tempdir().unwrap());
    let files = path("tests/ui").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let files: Vec<_> = files.map(|name| name.into_string().unwrap()).collect();
    let programs: Vec<_> = files.iter().filter_map(|name| name.strip_suffix(".rs")).collect();
    assert!(programs.len() >= 10);
    for name in programs {
        let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args([&format!("tests/ui/{name}.rs"), "--edition=2024", "--emit=metadata"])
            .arg(format!("--extern=baryo={}", newest_library(&built).display()))
            .arg(format!("-Ldependency={}", built.display()))
            .arg(format!("--out-dir={}", scratch.path().display()))
            .current_dir(path(""))
            .env("CARGO_MANIFEST_DIR", scratch.path())
            .output()
            .unwrap();
        assert!(!output.status.success(), "{name} compiles");
        insta::assert_snapshot!(name, String::from_utf8(output.stderr).unwrap());
    }
}
