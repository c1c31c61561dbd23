//! The Rust export against the library, inside the wall too. It needs only `rustc`.

use crate::common::{assert_close, path};
use crate::every_model;
use baryo::Format;
use std::process::Command;

/// As in the driver.
const Z: [f64; 5] = [-1e3, -0.11, 0.0, 0.23, 1e3];

#[test]
fn the_rust_export_builds_without_warnings_and_gives_the_same_numbers() {
    for model in every_model() {
        let folder = tempfile::tempdir().unwrap();
        let file = |name: &str| folder.path().join(name);
        std::fs::write(file("model.rs"), model.export(Format::Rust).unwrap()).unwrap();
        std::fs::copy(path("tests/consumers/driver.rs"), file("driver.rs")).unwrap();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        let built = rustc
            .args(["--edition=2024", "-Dwarnings", "driver.rs"])
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));

        let (mut point, mut driver) = (model.point(), Command::new(file("driver")));
        if point.set("T", 93.0).is_ok() {
            driver.args(["T", "93"]);
        }
        let printed = String::from_utf8(driver.output().unwrap().stdout).unwrap();
        let species = point.rates().unwrap().species;
        let expected: [(&str, Vec<f64>); 4] = [
            ("k", species.iter().map(|species| species.k).collect()),
            ("D", species.iter().map(|species| species.diffusion).collect()),
            ("L", Z.iter().flat_map(|&z| point.matrix(z).unwrap().concat()).collect()),
            ("S", Z.iter().flat_map(|&z| point.source(z).unwrap()).collect()),
        ];
        for (key, expected) in expected {
            let lines =
                printed.lines().filter_map(|line| line.strip_prefix(key)?.strip_prefix(' '));
            let found: Vec<f64> = lines.map(|number| number.parse().unwrap()).collect();
            assert_eq!(found.len(), expected.len(), "{key} of {}", model.name());
            found
                .into_iter()
                .zip(expected)
                .for_each(|(found, expected)| assert_close(found, expected, 1e-8));
        }
    }
}
