//! How results, warnings and failures leave the program.

use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

pub use baryo::text::short as number;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// A bad model or input.
    Input(String),
    /// Flags that make no sense together.
    Usage(String),
    /// Whoever read the output has stopped, as `head` does.
    ClosedPipe,
}

impl Failure {
    /// `action` completes "cannot …".
    pub fn io(action: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot {action}: {error}")),
        }
    }

    pub fn unwritable(path: &Path, error: &io::Error) -> Self {
        Self::io(format_args!("write {}", path.display()), error)
    }

    /// Prints the message, and returns the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Input(message) => (message, 1),
            Self::Usage(message) => (message, 2),
            Self::ClosedPipe => return 0,
        };
        note(format_args!("error: {message}"));
        status
    }
}

impl From<baryo::Error> for Failure {
    fn from(error: baryo::Error) -> Self {
        Self::Input(error.to_string())
    }
}

/// A line on standard error. If that is closed, there is nobody left to tell.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// It draws only if standard error is a terminal.
pub fn progress_bar(len: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len}, {eta} left");
    ProgressBar::new(len).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| Failure::io("write to standard output", &error))
}

pub fn print_json(value: &serde_json::Value) -> Outcome {
    print(&format!("{value:#}\n"))
}

/// Left-aligned columns under a header.
pub fn table<const N: usize>(
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let rows: Vec<_> = std::iter::once(header.map(String::from)).chain(rows).collect();
    let widths: [usize; N] =
        std::array::from_fn(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: String =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

pub fn unreadable(path: &Path, reason: impl Display) -> Failure {
    Failure::Input(format!("cannot read {}: {reason}", path.display()))
}
