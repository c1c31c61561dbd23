//! The `baryo` command. Its code is in the library, where the Python package finds it too.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(baryo::command::run(&std::env::args_os().skip(1).collect::<Vec<_>>()))
}
