//! The time and memory of the command itself.

use crate::Outcome;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Runs `baryo`, and returns the seconds that it took and its peak memory in MB (NaN off Linux).
pub fn measure(arguments: &[&str]) -> Outcome<(f64, f64)> {
    let start = Instant::now();
    let mut child =
        Command::new(env!("CARGO_BIN_EXE_baryo")).args(arguments).stdout(Stdio::null()).spawn()?;
    let (status_file, mut peak) = (format!("/proc/{}/status", child.id()), f64::NAN);
    loop {
        std::thread::sleep(Duration::from_millis(5));
        let status = std::fs::read_to_string(&status_file).unwrap_or_default();
        let kilobytes = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
        });
        peak = kilobytes.map_or(peak, |kilobytes| kilobytes / 1e3);
        match child.try_wait()? {
            Some(status) if status.success() => return Ok((start.elapsed().as_secs_f64(), peak)),
            Some(_) => return Err(format!("`baryo {}` failed", arguments.join(" ")).into()),
            None => {}
        }
    }
}

pub fn scans() -> Outcome {
    println!("| Points | Threads | Time | Speed-up | Peak memory |\n|---|---|---|---|---|");
    let mut one_thread = None;
    for (rows, threads) in [(50, "1"), (50, "2"), (1000, "2")] {
        let temperatures = format!("T=90:110:{rows}");
        let (time, memory) = measure(&[
            "scan",
            "mssm_paper",
            "--vary",
            &temperatures,
            "--vary",
            "tan_beta=2:20:1000",
            "--threads",
            threads,
        ])?;
        let per_row = time / f64::from(rows);
        let speed_up = *one_thread.get_or_insert(per_row) / per_row;
        println!("| {} | {threads} | {time:.1} s | {speed_up:.2} | {memory:.1} MB |", rows * 1000);
    }
    Ok(())
}
