//! The `network!` macro of baryo. Use it through the `baryo` crate.

mod codegen;
mod expand;
mod library;

use proc_macro::TokenStream;

/// `expand!({path of baryo-core} ["name" "text" …] statements or "file.net")`.
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    syn::parse_macro_input!(input as expand::Request).expand().into()
}

/// `library!(a, b)` compiles `a.net` and `b.net`, and defines `SOURCES` and a `network!` macro
/// that can extend them.
#[proc_macro]
pub fn library(input: TokenStream) -> TokenStream {
    library::expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}
