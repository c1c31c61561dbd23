//! The equations of each shipped model that is written out. `tests/lagrangian` compares the others.

#[test]
fn equations() {
    let is_written = |model: &baryo::Model| {
        baryo::lagrangian::Expansion::load(model.name()).unwrap().coefficients().is_none()
    };
    for model in baryo::models::all().into_iter().filter(is_written) {
        insta::assert_snapshot!(format!("equations_{}", model.name()), model.equations());
    }
}
