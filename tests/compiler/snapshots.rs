//! The equations and the expanded code of each shipped model.

#[test]
fn equations() {
    for model in baryo::models::all() {
        insta::assert_snapshot!(format!("equations_{}", model.name()), model.equations());
    }
}

#[test]
fn expanded_code() {
    for model in baryo::models::all().into_iter().chain([crate::top_yukawa::model()]) {
        let tokens = baryo_core::codegen::module(model.network(), &[], &quote::quote!(baryo_core));
        let code = prettyplease::unparse(&syn::parse2(tokens).unwrap());
        // The embedded text is one very long line, and the equations' snapshot holds its content.
        let lines: Vec<_> = code.lines().filter(|line| !line.contains("const TEXT")).collect();
        insta::assert_snapshot!(format!("code_{}", model.name()), lines.join("\n"));
    }
}
