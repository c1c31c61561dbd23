//! A scratch folder in which to run the command.

use super::Run;
use std::path::PathBuf;
use std::process::Command;

/// One species, so that a point is cheap. Y_B is proportional to `S0`.
pub const MODEL: &str = r#"
model!(toy);
param!(v_w = 0.1, L_w = 0.5, D_H = 0.5, Gamma = 3, S0 = 2, Γ_2 = 2 * Gamma, edge = step(z));
species!(H : k = 4, D = D_H);
reaction!(H <=> 0 : Γ_2 / 2 * edge, name = damping, group = all);
source!(H : S0 * step(z) * exp(-abs(z) / L_w));
wall!(velocity = v_w, width = L_w);
sphaleron!(H : 5e-4, washout = 15/4, entropy = 4.7e7);
warn!(L_w < 0.2, "the wall is thin");
"#;

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// It holds [`MODEL`] as toy.net.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("toy.net", MODEL);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_baryo"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        finish(&mut self.command(line))
    }

    /// Standard output of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}: {}", run.stderr);
        run.stdout
    }

    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, message: &str) {
        let run = self.run(line);
        assert_eq!((run.status, &*run.stdout), (status, ""), "{line}: {}", run.stderr);
        assert!(run.stderr.contains(message), "{line}: {}", run.stderr);
    }
}

/// The status is -1 after a signal.
pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
    Run { status: output.status.code().unwrap_or(-1), stdout, stderr }
}

/// A column, as an independent CSV reader sees it.
#[track_caller]
pub fn column(table: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let index = reader.headers().unwrap().iter().position(|known| known == name).expect(name);
    reader.records().map(|record| record.unwrap()[index].to_owned()).collect()
}

#[track_caller]
pub fn numbers(table: &str, name: &str) -> Vec<f64> {
    column(table, name).iter().map(|cell| cell.parse().unwrap()).collect()
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
