//! The tables of names and vectors in a compiled model.

use super::tokens::{index, number};
use baryo_ir::kernel::{Layout, Term};
use baryo_ir::network::{Scheme, Weighting};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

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
    let [left_factors, breaking] =
        [&layout.left_factors, &layout.breaking].map(|list| list.iter().copied().map(index));
    let weighting = match layout.weighting {
        Weighting::Densities => quote!(Densities),
        Weighting::Potentials => quote!(Potentials),
        Weighting::Reaction { index, baryons } => {
            quote!(Reaction { index: #index, baryons: #baryons })
        }
    };
    let scheme =
        layout.scheme.as_ref().map_or_else(|| quote!(::core::option::Option::None), scheme);
    let slots = layout.slots.iter().map(|shapes| {
        let (len, entries) = (index(shapes.len()), shapes.iter().enumerate());
        let shaped = entries.filter_map(|(entry, shape)| Some([entry, (*shape)?].map(index)));
        let shaped = shaped.map(|[entry, shape]| quote!((#entry, #shape)));
        quote!((#len, &[#(#shaped),*]))
    });
    let has_tables = layout.has_tables;
    let [shapes, switches, sharp_switches, carried, memos] =
        [layout.shapes, layout.switches, layout.sharp_switches, layout.carried, layout.memos]
            .map(index);
    quote! {
        fn layout() -> rt::Layout {
            use rt::{Layout, ParamSlot, Term};
            type Row<T> = (&'static str, &'static [&'static str], &'static [(usize, T)]);
            const PARAMS: &[(&str, bool)] = &[#(#params),*];
            const SPECIES: &[&str] = &[#(#species),*];
            const REACTIONS: &[Row<i32>] = &[#(#reactions),*];
            const SOURCES: &[Row<f64>] = &[#(#sources),*];
            const CAUTIONS: &[&str] = &[#(#cautions),*];
            const SLOTS: &[(usize, &[(usize, usize)])] = &[#(#slots),*];
            Layout {
                name: #name.into(),
                params: PARAMS.iter().map(|&(name, is_profile)| ParamSlot { name: name.into(), is_profile }).collect(),
                species: SPECIES.iter().map(|&name| name.into()).collect(),
                reactions: REACTIONS.iter().map(|row| Term::new(row.0, row.1, row.2)).collect(),
                sources: SOURCES.iter().map(|row| Term::new(row.0, row.1, row.2)).collect(),
                left: #left.into(),
                left_factors: [#(#left_factors),*].into(),
                weighting: rt::Weighting::#weighting,
                breaking: [#(#breaking),*].into(),
                scheme: #scheme,
                cautions: CAUTIONS.iter().map(|&message| message.into()).collect(),
                slots: SLOTS.iter().map(|&(len, shaped)| rt::shapes_of_slot(len, shaped)).collect(),
                shapes: #shapes,
                switches: #switches,
                sharp_switches: #sharp_switches,
                has_tables: #has_tables,
                carried: #carried,
                memos: #memos,
            }
        }
    }
}

fn scheme(scheme: &Scheme) -> TokenStream {
    let Scheme { moments, is_published, helicities, .. } = scheme;
    let basis = format_ident!("{}", format!("{:?}", scheme.basis));
    let [drives, truncated] = [&scheme.drives, &scheme.truncated].map(|pairs| {
        legs(pairs, |&second| {
            let second = index(second);
            quote!(#second)
        })
    });
    quote! {
        ::core::option::Option::Some(rt::Scheme {
            moments: #moments,
            basis: rt::Basis::#basis,
            is_published: #is_published,
            helicities: [#(#helicities),*].into(),
            drives: #drives.into(),
            truncated: #truncated.into(),
        })
    }
}

fn term<T>(term: &Term<T>, coefficient: impl Fn(&T) -> TokenStream) -> TokenStream {
    let Term { name, groups, .. } = term;
    let legs = legs(&term.legs, coefficient);
    quote!((#name, &[#(#groups),*], &#legs))
}

fn legs<T>(legs: &[(usize, T)], coefficient: impl Fn(&T) -> TokenStream) -> TokenStream {
    let species = legs.iter().map(|leg| index(leg.0));
    let coefficients = legs.iter().map(|leg| coefficient(&leg.1));
    quote!([#((#species, #coefficients)),*])
}
