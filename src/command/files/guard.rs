//! What a command checks of its outputs before it does any work.

use super::place::{Identity, destination};
use crate::command::output::{Failure, Outcome};
use std::path::Path;

/// Refuses an output that is also an input or another output, or that has nowhere to go. Each
/// comes with what to call it, such as its flag.
pub fn protect(
    outputs: impl IntoIterator<Item = (&'static str, impl AsRef<Path>)>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Outcome {
    let mut claimed: Vec<(&str, Identity)> = Vec::new();
    for (flag, path) in outputs {
        let path = path.as_ref();
        destination(path).map_err(|error| Failure::unwritable(path, &error))?;
        let Some(file) = Identity::of(path) else { continue };
        if let Some((other, _)) = claimed.iter().find(|(_, known)| *known == file) {
            let path = path.display();
            return Err(Failure::Usage(format!("{other} and {flag} name the same file, {path}")));
        }
        claimed.push((flag, file));
    }
    if claimed.is_empty() {
        return Ok(());
    }
    for input in inputs {
        let file = Identity::of(input.as_ref());
        if let Some((flag, _)) = claimed.iter().find(|(_, known)| Some(known) == file.as_ref()) {
            return Err(Failure::Usage(format!(
                "{flag} names the input {}, which would be lost; choose another name",
                input.as_ref().display()
            )));
        }
    }
    Ok(())
}
