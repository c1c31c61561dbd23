//! Calls from a compiled model to the user's own Rust functions.

use super::tokens::index;
use baryo_ir::lower::{Op, Program};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;
use syn::spanned::Spanned;

/// The name of the function that calls the user's one with a slice of arguments.
pub fn wrapper(function: usize) -> Ident {
    format_ident!("baryo_call_{function}")
}

/// A module of wrappers, and the table that lets a redefined model call them too.
pub fn generate(program: &Program, paths: &[syn::Path]) -> (TokenStream, TokenStream) {
    let mut arities = vec![BTreeSet::new(); paths.len()];
    for op in &program.ops {
        if let Op::External(function, arguments) = op {
            arities[*function].insert(arguments.len());
        }
    }
    let wrappers = paths.iter().zip(&arities).enumerate().map(|(function, (path, arities))| {
        let (name, callee) = (wrapper(function), from_two_modules_down(path));
        let calls = arities.iter().map(|&arity| {
            let (count, positions) = (index(arity), (0..arity).map(index));
            let types = vec![quote!(f64); arity];
            quote! {
                #count => {
                    let function: fn(#(#types),*) -> f64 = #callee;
                    function(#(arguments[#positions]),*)
                }
            }
        });
        quote! {
            pub fn #name(arguments: &[f64]) -> f64 {
                match arguments.len() {
                    #(#calls)*
                    _ => f64::NAN,
                }
            }
        }
    });
    let functions = (0..paths.len()).map(wrapper);
    let module =
        (!paths.is_empty()).then(|| quote!(mod rust { use super::super::*; #(#wrappers)* }));
    (quote!(#module), quote!(&[#(rust::#functions),*]))
}

/// The path as the wrappers must spell it, to mean what it means where the macro stands.
fn from_two_modules_down(path: &syn::Path) -> TokenStream {
    let is_relative =
        path.segments.first().is_some_and(|first| first.ident == "self" || first.ident == "super");
    if !is_relative {
        return quote!(#path);
    }
    let rest = path.segments.iter().filter(|segment| segment.ident != "self");
    quote_spanned!(path.span()=> super::super #(::#rest)*)
}
