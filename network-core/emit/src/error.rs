//! Why a network has no form in some language.

/// A model uses something that a language which computes cannot be given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum Unexportable {
    #[error(
        "`{model}` calls the Rust function `{path}`, which cannot be exported to {language}; \
         write it with `function!`, or export to text, LaTeX, DOT or JSON"
    )]
    RustFunction { model: String, path: String, language: &'static str },
}
