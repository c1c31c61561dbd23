//! What users stored with a release must keep working. Nothing under `stored/` is ever edited.

#[path = "../common/mod.rs"]
mod common;

mod models;
mod scans;

use common::folder::Folder;

/// A scratch copy of the stored files.
fn stored() -> Folder {
    let folder = Folder::new();
    for entry in common::path("tests/released/stored").read_dir().unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    folder
}
