//! How solving and compiling grow with the number of species.

use crate::random::Random;
use crate::{Outcome, command, fastest, path};
use std::process::Command;

/// Distinct species in a random web of three-body reactions; one in six relaxes behind the wall.
fn network(size: usize) -> String {
    let mut random = Random(1);
    let mut lines = vec![
        "model!(web); param!(T = 100, v_w = 0.05, L_w = 0.25, v = 62.5 * (1 + tanh(3 * z / L_w)));"
            .to_owned(),
        "source!(x0 : 1e-3 * v_w * v * dz(v)); wall!(velocity = v_w, width = L_w);".to_owned(),
        "sphaleron!(x1 + x2 : 4.4e-4, washout = 15/4, entropy = 4.7e7);".to_owned(),
    ];
    for i in 0..size {
        let (mass, diffusion) = (random.uniform(40.0, 100.0), random.logarithmic(0.06, 4.0));
        let (next, other) = ((i + 1) % size, (i + 2 + random.below(size - 2)) % size);
        lines.push(format!("species!(x{i} : fermions = 3, mass = {mass}, D = {diffusion});"));
        lines.push(format!(
            "reaction!(x{i} <=> x{next} : {}, name = a{i});",
            random.logarithmic(1e-3, 1.0)
        ));
        lines.push(format!("reaction!(x{i} <=> x{next} + x{other} : 1e-3 * I_F(mass(x{i}), 300, mass(x{next})), name = b{i});"));
        if i % 6 == 0 {
            lines.push(format!("reaction!(x{i} <=> 0 : 5e-3 * v^2);"));
        }
    }
    lines.join("\n")
}

pub fn solves() -> Outcome {
    let folder = tempfile::tempdir()?;
    let memory = |size: usize| -> Outcome<f64> {
        let file = folder.path().join("web.net");
        std::fs::write(&file, network(size))?;
        let vary = format!("T=99:101:{}", 2 + 1_000_000 / size.pow(3) * 20);
        Ok(command::measure(&["scan", &file.to_string_lossy(), "--vary", &vary, "--threads", "1"])?
            .1)
    };
    println!("| Species | Time | Power | Peak memory | Power |\n|---|---|---|---|---|");
    let mut previous: Option<[f64; 3]> = None;
    let sizes = [25, 100, 250];
    let models: Result<Vec<_>, _> =
        sizes.iter().map(|&size| baryo::parse(&network(size))).collect();
    let mut points: Vec<_> = models?.iter().map(|model| (model.point(), f64::INFINITY)).collect();
    for _ in 0..20 {
        for (point, time) in &mut points {
            let mut temperatures = [99.0, 100.0].into_iter();
            *time = time.min(fastest(2, || {
                Ok(point.set("T", temperatures.next().unwrap_or(100.0))?.solve().map(drop)?)
            })?);
        }
    }
    for (size, (_, time)) in sizes.into_iter().zip(points) {
        let row = [size as f64, time, memory(size)?];
        let power = |i: usize| {
            previous.map_or_else(String::new, |last| {
                format!("{:.1}", (row[i] / last[i]).ln() / (row[0] / last[0]).ln())
            })
        };
        println!(
            "| {size} | {:.2} ms | {} | {:.1} MB | {} |",
            row[1] * 1e3,
            power(1),
            row[2],
            power(2)
        );
        previous = Some(row);
    }
    Ok(())
}

/// Times a user's crate, with its dependencies already built.
pub fn builds() -> Outcome {
    let package = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("user");
    std::fs::create_dir_all(package.join("src"))?;
    let dependency = format!("baryo = {{ path = {:?}, default-features = false }}", path(""));
    std::fs::write(
        package.join("Cargo.toml"),
        format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n[workspace]\n"
        ),
    )?;
    std::fs::copy(path("Cargo.lock"), package.join("Cargo.lock"))?;
    let time = |statements: &str, action: &str| {
        fastest(3, || {
            std::fs::write(
                package.join("src/lib.rs"),
                format!("baryo::network! {{ {statements} }}"),
            )?;
            let status = Command::new(env!("CARGO"))
                .args([action, "--quiet", "--release"])
                .current_dir(&package)
                .status()?;
            if status.success() { Ok(()) } else { Err("the user's crate does not build".into()) }
        })
    };
    // Only the first run builds the dependencies, and the fastest run counts.
    let mssm = "model!(mine); extends!(mssm);";
    println!("`cargo check` of a crate that expands the MSSM takes {:.2} s.", time(mssm, "check")?);
    println!("A release build of it takes {:.1} s.", time(mssm, "build")?);
    println!(
        "A release build of a model of 250 species takes {:.1} s.",
        time(&network(250), "build")?
    );
    Ok(())
}
