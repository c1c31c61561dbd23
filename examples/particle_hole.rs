//! The rate of quark ⇌ squark through a gluino, with a free quark and with its particle and hole
//! modes (the paper's Section 2.10).

use baryo::thermal::i_f_quasiparticle;

const T: f64 = 100.0;
const QUARK_MASS: f64 = 66.2;
const GLUINO_MASS: f64 = 200.0;
const G3: f64 = 1.243;

fn main() {
    // 12 (N_c² − 1) g₃²/T², from Eq. 62.
    let coupling = 96.0 * G3 * G3 / (T * T);
    println!("squark [GeV]  free [GeV]  particle [GeV]  hole [GeV]  (particle + hole)/free");
    for squark in [0.0, 50.0, 100.0, 150.0, 250.0, 300.0, 400.0, 600.0, 800.0, 1000.0] {
        let rate = i_f_quasiparticle(QUARK_MASS, squark, GLUINO_MASS, T);
        let [free, particle, hole] =
            [rate.free, rate.particle, rate.hole].map(|i_f| coupling * i_f);
        let ratio =
            if free > 0.0 { format!("{:.2}", (particle + hole) / free) } else { "closed".into() };
        println!("{squark:12}{free:12.2e}{particle:16.2e}{hole:12.2e}{ratio:>24}");
    }
}
