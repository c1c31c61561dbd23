//! Names and numbers as Rust tokens.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// A name of the language as a Rust identifier. Those that cannot even be raw gain an underscore.
pub fn identifier(name: &str) -> Ident {
    if matches!(name, "self" | "Self" | "super" | "crate" | "_") {
        Ident::new(&format!("{name}_"), Span::call_site())
    } else if name == "gen" || syn::parse_str::<Ident>(name).is_err() {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

/// An integer without a type suffix.
pub fn index(value: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(value)
}

/// A finite number, in parentheses if it is negative.
pub fn number(value: f64) -> TokenStream {
    let size: TokenStream = format!("{:?}", value.abs()).parse().unwrap_or_default();
    if value.is_sign_negative() { quote!((-#size)) } else { size }
}
