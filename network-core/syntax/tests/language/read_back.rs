//! Unusual models whose flat form must still compile to the same network.

use crate::support::*;
use baryo_syntax::Options;

#[test]
fn a_family_pastes_only_names_that_can_be_typed() {
    let errors = errors(attempt(r#"family!(i in ["·"] { param!(y[i]_T = 1); });"#));
    assert_eq!(errors[0].message(), "this pastes to `y·_T`, which is not a name");
}

#[test]
fn text_pasted_into_a_doc_comment_stays_a_comment() {
    for (value, doc) in [("", "a"), (r"b\rc \r\n", "b\nc\n\na b\nc")] {
        let body =
            format!("family!(i in [\"{value}\"] {{\n/// [i]\n/// a [i]\nparam!(p = 1); }});");
        assert_eq!(network(&body).params[0].doc, doc);
    }
}

#[test]
fn only_the_rust_functions_that_are_called_are_listed() {
    let options = Options { allow_rust: true, ..Options::default() };
    let text = format!(
        "function!(idle(x) = self::a(x)); function!(first(x, y) = x);
         param!(T = first(self::c(1), self::b(2)));
         species!(q : scalars = 1, D = self::d()); reaction!(q <=> 0 : 1); {FRAME}"
    );
    let compiled = text_with(&text, &options).unwrap();
    let network = compiled.network;
    assert_eq!(network.externals, ["self::c", "self::d"]);
    assert_eq!(compiled.external_paths.len(), 2);
    assert_eq!(shown(&network, "T"), "self::c(1)");
    assert_eq!(compiled.warnings.len(), 1, "that q is massless");
    assert_eq!(text_with(&network.to_net(), &options).unwrap().network, network);
}

#[test]
fn names_of_channels_survive() {
    let text = format!(
        r#"species!(a : k = 1, D = 1); species!(b : k = 1, D = 1); species!(q : k = 1, D = 1);
           reaction!(b <=> a : 1, name = "b <=> a"); reaction!(a <=> b : 1); reaction!(q <=> a : 1, name = "y·T");
           {FRAME}"#
    );
    let network = text_with(&text, &Options::default()).unwrap().network;
    assert_eq!(text_with(&network.to_net(), &Options::default()).unwrap().network, network);
}
