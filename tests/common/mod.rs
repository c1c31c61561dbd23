//! What several test targets share.
#![allow(dead_code, reason = "each target uses a part")]

pub mod folder;
pub mod random;

use std::path::PathBuf;
use std::process::Command;

/// A file in the repository.
pub fn path(relative: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(relative)
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let difference = (found / expected - 1.0).abs();
    assert!(
        found == expected || difference <= tolerance,
        "{found:e} differs from {expected:e} by {difference:.1e}"
    );
}

/// What a run of the command gave.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        assert_eq!(self.status, 0, "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// Runs `baryo` in the repository's root.
pub fn baryo(arguments: &[&str]) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_baryo"))
        .args(arguments)
        .current_dir(path(""))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}
