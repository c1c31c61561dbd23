//! The Rust module that the macro generates for a network.

mod enums;
mod externals;
mod kernel;
mod layout;
mod tokens;

pub use tokens::identifier;

use baryo_ir::lower::Program;
use baryo_ir::network::Network;
use proc_macro2::TokenStream;
use quote::quote;

/// The module. `runtime` is the path of baryo-core, and `paths` are those of the user's functions.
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
    let (wrappers, table) = externals::generate(&program, paths);
    let text = network.to_net();
    quote! {
        #[doc = #doc]
        #[allow(non_camel_case_types, non_snake_case, unused, unreachable_pub, clippy::all, clippy::pedantic)]
        #[allow(rustdoc::broken_intra_doc_links, rustdoc::invalid_html_tags, rustdoc::bare_urls)]
        pub mod #name {
            use #runtime::generated as rt;

            #enums

            /// The compiled model.
            pub fn model() -> rt::Model {
                static MODEL: ::std::sync::LazyLock<rt::Model> =
                    ::std::sync::LazyLock::new(|| rt::Model::generated(layout(), Kernel, TEXT, #table));
                MODEL.clone()
            }

            #kernel
            #layout
            #wrappers
            const TEXT: &str = #text;
        }
    }
}

#[cfg(test)]
mod tests {
    use baryo_syntax::{Input, Options, compile};

    /// Small enough to read, with one of everything that generates code.
    const MODEL: &str = r#"
        /// Two species.
        model!(small);
        param!(T = 100, v = 1 + tanh(z));
        species!(f : fermions = 2, mass = T / 2, D = 0.1);
        species!(H : k = 4, D = 1);
        reaction!(2 f <=> H : self::rate(T), name = decay, group = yukawa);
        reaction!(H <=> 0 : T * v^2 * step(z - 1));
        source!(H - 0.5 f : -dz(v));
        wall!(velocity = 0.05, width = 1);
        sphaleron!(f : 1e-3, washout = 15/4, entropy = T^3);
        warn!(T < 50, "cold");
    "#;

    #[test]
    fn expanded_code() {
        let options = Options { allow_rust: true, ..Options::default() };
        let compiled = compile(Input::Text { name: "small.net", text: MODEL }, &options).unwrap();
        let path = syn::parse2(compiled.external_paths[0].clone()).unwrap();
        let tokens = super::module(&compiled.network, &[path], &quote::quote!(baryo_core));
        insta::assert_snapshot!(prettyplease::unparse(&syn::parse2(tokens).unwrap()));
    }
}
