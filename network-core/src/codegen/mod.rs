//! The Rust module that the macro generates for a network.

mod enums;
mod externals;
mod kernel;
mod layout;

use crate::lower::Program;
use crate::network::Network;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The module. `runtime` is the path of this crate, and `paths` are those of the user's functions.
pub fn module(network: &Network, paths: &[syn::Path], runtime: &TokenStream) -> TokenStream {
    let program = Program::new(network);
    let name = identifier(&network.name);
    let doc = if network.doc.is_empty() {
        format!("The network `{}`.", network.name)
    } else {
        network.doc.clone()
    };
    let enums = enums::generate(network);
    let kernel = kernel::generate(&program);
    let layout = layout::generate(&program.layout);
    let (wrappers, table) = externals::generate(network, &program, paths);
    let text = network.to_net();
    quote! {
        #[doc = #doc]
        #[allow(non_camel_case_types, non_snake_case, unused, unreachable_pub, clippy::all, clippy::pedantic)]
        #[allow(rustdoc::broken_intra_doc_links, rustdoc::invalid_html_tags, rustdoc::bare_urls)]
        pub mod #name {
            use #runtime as rt;

            #enums

            /// The compiled model.
            pub fn model() -> rt::model::Model {
                static MODEL: ::std::sync::LazyLock<rt::model::Model> =
                    ::std::sync::LazyLock::new(|| rt::model::Model::generated(layout(), Kernel, TEXT, #table));
                MODEL.clone()
            }

            #kernel
            #layout
            #wrappers
            const TEXT: &str = #text;
        }
    }
}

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
fn index(value: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(value)
}

/// A finite number, in parentheses if it is negative.
fn number(value: f64) -> TokenStream {
    let size: TokenStream = format!("{:?}", value.abs()).parse().unwrap_or_default();
    if value.is_sign_negative() { quote!((-#size)) } else { size }
}
