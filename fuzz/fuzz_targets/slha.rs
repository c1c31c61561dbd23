//! Any bytes give a finite value for every rule of a model, or an error.

#![no_main]

use baryo::Model;
use baryo::slha::Spectrum;
use libfuzzer_sys::fuzz_target;
use std::sync::LazyLock;

static MODELS: LazyLock<[Model; 2]> =
    LazyLock::new(|| ["mssm", "nmssm"].map(|name| baryo::load(name).unwrap()));

fuzz_target!(init: assert!(MODELS.iter().all(|model| !model.network().slha.is_empty())), |bytes: &[u8]| {
    let Ok(spectrum) = Spectrum::parse(bytes) else { return };
    for model in &*MODELS {
        match spectrum.apply(&mut model.point(), &[]) {
            Ok(reading) => {
                assert_eq!(reading.values.len(), model.network().slha.len());
                assert!(reading.values.iter().all(|value| value.value.is_finite()));
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});
