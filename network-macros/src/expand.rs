//! One call of `network!`: the front end, then the generated module or the errors.

use crate::codegen;
use baryo_ir::network::Network;
use baryo_syntax::{self as syntax, Compiled, Diagnostic, Input, Options};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::path::{Path, PathBuf};
use syn::LitStr;
use syn::parse::{Parse, ParseStream};

pub struct Request {
    /// The path of baryo-core in the user's crate.
    pub runtime: TokenStream,
    /// The shipped models, as name and text.
    pub library: Vec<(String, String)>,
    /// Statements, or the path of a file.
    pub input: TokenStream,
}

impl Parse for Request {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (runtime, texts);
        syn::braced!(runtime in input);
        syn::bracketed!(texts in input);
        let mut library = Vec::new();
        while !texts.is_empty() {
            library.push((texts.parse::<LitStr>()?.value(), texts.parse::<LitStr>()?.value()));
        }
        Ok(Self { runtime: runtime.parse()?, library, input: input.parse()? })
    }
}

impl Request {
    pub fn expand(&self) -> TokenStream {
        let library: Vec<_> = self.library.iter().map(|(name, text)| (&**name, &**text)).collect();
        let root = package_root();
        let options =
            Options { library: &library, directory: Some(&root), allow_rust: true, in_macro: true };
        let literal = syn::parse2::<LitStr>(self.input.clone()).ok();
        let file = literal.as_ref().map(|literal| locate(literal, &root));
        let input = file.as_deref().map_or_else(|| Input::Tokens(self.input.clone()), Input::File);
        let fallback = literal.map_or_else(Span::call_site, |literal| literal.span());
        match syntax::compile(input, &options) {
            Ok(compiled) if !reads_back(&compiled.network) => {
                let message = "written out in full, this model is too large for the macro; name its repeated parts with `param!`";
                quote_spanned!(fallback=> ::core::compile_error! { #message })
            }
            Ok(compiled) => self.success(&compiled, fallback),
            Err(errors) => {
                let text = file
                    .and_then(|file| std::fs::read(file).ok())
                    .map(|bytes| syntax::decode(&bytes));
                self.failure(&errors, &text.unwrap_or_else(|| self.input.to_string()), fallback)
            }
        }
    }

    fn success(&self, compiled: &Compiled, fallback: Span) -> TokenStream {
        let paths = compiled.external_paths.iter().map(|path| syn::parse2(path.clone()));
        let module = match paths.collect::<syn::Result<Vec<_>>>() {
            Ok(paths) => codegen::module(&compiled.network, &paths, &self.runtime),
            Err(error) => return error.into_compile_error(),
        };
        // Including the files makes cargo rebuild when one changes.
        let files = compiled
            .files
            .iter()
            .filter_map(|file| Some(std::path::absolute(file).ok()?.to_str()?.to_owned()));
        // A deprecation is the only warning that a macro can raise on stable Rust.
        let warnings = compiled.warnings.iter().map(|warning| {
            let (span, note) = syntax::for_rustc(warning, &self.input);
            let usage = quote_spanned!(span.unwrap_or(fallback)=> NETWORK_WARNING);
            quote!(const _: () = { #[deprecated(note = #note)] const NETWORK_WARNING: () = (); #usage };)
        });
        let greek = self.vouch_for_greek(&compiled.network);
        quote! {
            #module
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #(#warnings)*
            #greek
        }
    }

    /// The errors, inside a module whose items have the error type: rustc is silent about their uses.
    fn failure(&self, errors: &[Diagnostic], text: &str, fallback: Span) -> TokenStream {
        let mut errors = errors.iter().map(|error| {
            let (span, message) = syntax::for_rustc(error, &self.input);
            quote_spanned!(span.unwrap_or(fallback)=> ::core::compile_error! { #message })
        });
        let Some(name) = model_name(text).map(codegen::identifier) else { return errors.collect() };
        let first = errors.next();
        quote! {
            #[allow(unused, missing_docs, non_snake_case)]
            pub mod #name {
                pub type Param = [(); #first];
                pub type Species = Param;
                pub fn model() -> Param {
                    loop {}
                }
                #(#errors)*
            }
        }
    }

    /// rustc warns of `τ`, unless the crate also uses a Greek letter that resembles no other.
    fn vouch_for_greek(&self, network: &Network) -> Option<TokenStream> {
        let typed: Vec<_> = identifiers(self.input.clone());
        let generated =
            network.params.iter().map(|p| &p.name).chain(network.species.iter().map(|s| &s.name));
        let mut letters =
            generated.chain(&typed).chain([&network.name]).flat_map(|name| name.chars());
        letters.any(|letter| ('Α'..='ω').contains(&letter)).then(|| {
            let letter = Ident::new("_ξ", Span::mixed_site());
            quote!(const _: fn(#letter: ()) = drop;)
        })
    }
}

/// The module embeds the model's flat text, which must itself be within the limits.
fn reads_back(network: &Network) -> bool {
    let (text, options) = (network.to_net(), Options { allow_rust: true, ..Options::default() });
    text.len() <= syntax::limits::TOKENS
        || syntax::compile(Input::Text { name: "", text: &text }, &options).is_ok()
}

fn identifiers(tokens: TokenStream) -> Vec<String> {
    let within = |token| match token {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Group(group) => identifiers(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(within).collect()
}

pub fn package_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// A path counts from the package's root, or else from the Rust file that names it.
fn locate(literal: &LitStr, root: &Path) -> PathBuf {
    let from_root = root.join(literal.value());
    let beside =
        literal.span().local_file().and_then(|caller| Some(caller.parent()?.join(literal.value())));
    beside.filter(|beside| !from_root.exists() && beside.exists()).unwrap_or(from_root)
}

/// The name in `model!(name)`, found without parsing, since parsing has failed.
fn model_name(text: &str) -> Option<&str> {
    text.split("model").skip(1).find_map(|rest| {
        let rest = rest.trim_start().strip_prefix('!')?.trim_start().strip_prefix('(')?;
        let name = rest.split_once(')')?.0.trim();
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        (is_plain && name.starts_with(|c: char| !c.is_ascii_digit())).then_some(name)
    })
}
