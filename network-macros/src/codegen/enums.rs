//! The enums that name a model's parameters and species.

use super::tokens::identifier;
use baryo_ir::network::Network;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

pub fn generate(network: &Network) -> TokenStream {
    let params = network.params.iter().map(|param| {
        let kind = if param.is_profile { "Profile" } else { "Default" };
        (&*param.name, &*param.doc, format!("{kind}: `{}`.", network.show(&param.value)))
    });
    let species = network.species.iter().map(|species| {
        let (k, diffusion) = (network.show(&species.k), network.show(&species.diffusion));
        (&*species.name, &*species.doc, format!("k = `{k}`, D = `{diffusion}`."))
    });
    let params = named_enum(quote!(Param), quote!(ParamName), params.collect());
    let species = named_enum(quote!(Species), quote!(SpeciesName), species.collect());
    quote! {
        /// The parameters. Each can be set, and those that depend on it follow.
        #params
        /// The species.
        #species
    }
}

/// `members` holds each one's name, its doc comment and its definition.
fn named_enum(
    name: TokenStream,
    implements: TokenStream,
    members: Vec<(&str, &str, String)>,
) -> TokenStream {
    let names: Vec<_> = members.iter().map(|member| member.0).collect();
    let taken: HashSet<_> = names.iter().copied().collect();
    let variants = members.iter().map(|(name, doc, definition)| {
        let mut variant = identifier(&name.replace('(', "_").replace(')', ""));
        // `self` became `self_`, and `re(m)` became `re_m`, which the model may use too.
        while variant != name && taken.contains(&*variant.to_string()) {
            variant = identifier(&format!("{variant}_"));
        }
        let doc =
            if doc.is_empty() { definition.clone() } else { format!("{doc}\n\n{definition}") };
        quote!(#[doc = #doc] #variant)
    });
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum #name { #(#variants,)* }

        impl rt::#implements for #name {
            fn name(&self) -> &str {
                const NAMES: &[&str] = &[#(#names),*];
                NAMES[*self as usize]
            }

            fn position(&self) -> usize {
                *self as usize
            }
        }
    }
}
