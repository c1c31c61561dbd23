//! Compiles the shipped models, and hands their text to every later `network!`.
//!
//! This crate cannot hold that text itself: the models' package depends on it.

use crate::expand::{Request, package_root};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let mut library = Vec::new();
    for name in Punctuated::<Ident, syn::Token![,]>::parse_terminated.parse2(input)? {
        let path = package_root().join(format!("{name}.net"));
        let unreadable = |error| {
            syn::Error::new(name.span(), format!("cannot read {}: {error}", path.display()))
        };
        library.push((name.to_string(), std::fs::read_to_string(&path).map_err(unreadable)?));
    }
    let (names, texts): (Vec<_>, Vec<_>) = library.iter().cloned().unzip();
    let modules = names.iter().map(|name| {
        let file = format!("{name}.net");
        Request { runtime: quote!(::baryo_core), library: library.clone(), input: quote!(#file) }
            .expand()
    });
    let identifiers = names.iter().map(|name| crate::codegen::identifier(name));
    Ok(quote! {
        #(#modules)*

        #[doc(hidden)]
        pub const SOURCES: &[(&str, &str)] = &[#((#names, #texts)),*];

        #[doc(hidden)]
        pub const MODELS: &[fn() -> ::baryo_core::model::Model] = &[#(#identifiers::model),*];

        #[doc(hidden)]
        #[macro_export]
        macro_rules! network {
            ($($input:tt)*) => {
                $crate::expand! { { $crate::baryo_core } [#(#names #texts)*] $($input)* }
            };
        }
    })
}
