//! The equations of each shipped model.

#[test]
fn equations() {
    for model in baryo::models::all() {
        insta::assert_snapshot!(format!("equations_{}", model.name()), model.equations());
    }
}
