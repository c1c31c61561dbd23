//! The tables of names and vectors in a compiled model.

use super::{index, number};
use crate::kernel::{Layout, Term};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn generate(layout: &Layout) -> TokenStream {
    let Layout { name, species, cautions, .. } = layout;
    let params = layout.params.iter().map(|param| {
        let (name, is_profile) = (&param.name, param.is_profile);
        quote!((#name, #is_profile))
    });
    let count = |count: &i32| {
        let count = Literal::i32_unsuffixed(*count);
        quote!(#count)
    };
    let reactions = layout.reactions.iter().map(|reaction| term(reaction, count));
    let sources = layout.sources.iter().map(|source| term(source, |weight| number(*weight)));
    let left = legs(&layout.left, |weight| number(*weight));
    let [shapes, switches, carried, memos] =
        [layout.shapes, layout.switches, layout.carried, layout.memos].map(index);
    quote! {
        fn layout() -> rt::kernel::Layout {
            use rt::kernel::{Layout, ParamSlot, Term};
            type Row<T> = (&'static str, &'static [&'static str], &'static [(usize, T)], Option<usize>);
            const PARAMS: &[(&str, bool)] = &[#(#params),*];
            const SPECIES: &[&str] = &[#(#species),*];
            const REACTIONS: &[Row<i32>] = &[#(#reactions),*];
            const SOURCES: &[Row<f64>] = &[#(#sources),*];
            const CAUTIONS: &[&str] = &[#(#cautions),*];
            Layout {
                name: #name.into(),
                params: PARAMS.iter().map(|&(name, is_profile)| ParamSlot { name: name.into(), is_profile }).collect(),
                species: SPECIES.iter().map(|&name| name.into()).collect(),
                reactions: REACTIONS.iter().map(|row| Term::new(row.0, row.1, row.2, row.3)).collect(),
                sources: SOURCES.iter().map(|row| Term::new(row.0, row.1, row.2, row.3)).collect(),
                left: #left.into(),
                cautions: CAUTIONS.iter().map(|&message| message.into()).collect(),
                shapes: #shapes,
                switches: #switches,
                carried: #carried,
                memos: #memos,
            }
        }
    }
}

fn term<T>(term: &Term<T>, coefficient: impl Fn(&T) -> TokenStream) -> TokenStream {
    let Term { name, groups, .. } = term;
    let legs = legs(&term.legs, coefficient);
    let shape = term.shape.map(index).map_or(quote!(None), |shape| quote!(Some(#shape)));
    quote!((#name, &[#(#groups),*], &#legs, #shape))
}

fn legs<T>(legs: &[(usize, T)], coefficient: impl Fn(&T) -> TokenStream) -> TokenStream {
    let species = legs.iter().map(|leg| index(leg.0));
    let coefficients = legs.iter().map(|leg| coefficient(&leg.1));
    quote!([#((#species, #coefficients)),*])
}
