//! The share n_c/n of the Higgs density in the soft modes that the wall makes unstable.

use baryo::thermal::soft_mode_fraction;

const T: f64 = 100.0;

fn main() {
    let masses = [0.0, 0.7, 2.0];
    println!("k_c/T{}", masses.map(|mass| format!("  m = {mass:.1} T")).concat());
    for cutoff in [0.5, 1.0, 1.5, 2.0, 3.0] {
        let shares = masses.map(|mass| soft_mode_fraction(cutoff * T, mass * T, T));
        println!("{cutoff:5.1}{}", shares.map(|share| format!("{share:11.3}")).concat());
    }
    println!("\nAt m = 0.7 T the paper has 0.09 for k_c = T, and 0.35 for k_c = 2 T.");
}
