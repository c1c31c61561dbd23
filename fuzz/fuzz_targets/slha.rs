//! Any bytes give a finite value for every rule of a model, or an error.

#![no_main]

use baryo_core::model::Model;
use baryo_core::slha::Spectrum;
use baryo_core::syntax::Input;
use libfuzzer_sys::fuzz_target;
use std::sync::LazyLock;

const LIBRARY: &[(&str, &str)] = &[
    ("mssm", include_str!("../../models/mssm.net")),
    ("nmssm", include_str!("../../models/nmssm.net")),
];

static MODELS: LazyLock<[Model; 2]> = LazyLock::new(|| {
    ["mssm", "nmssm"].map(|name| Model::read(Input::Shipped(name), LIBRARY).unwrap())
});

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
