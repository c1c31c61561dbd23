//! The MSSM with a scalar leptoquark, compiled in a crate of its own.

baryo::network! {
    /// The MSSM with a scalar leptoquark that couples to t_R and tau_R. Its superpartners are heavy.
    model!(leptoquark);
    extends!(mssm);

    param!(
        /// The leptoquark's mass.
        m_S1 = 400,
        /// Its coupling to t_R and tau_R.
        y_S1 = 0.2,
    );

    species!(S1 : scalars = 3, mass = m_S1, D = D_Q, Y = -1/3, B = 1/3, L = 1);
    reaction!(S1, t_R, tau_R : 6 * N_c * y_S1^2 / T^2 * I_F(mass(t_R), mass(S1), mass(tau_R))
                             + y_S1^2 * crate::scattering(mass(S1), T),
              name = Gamma_S1);
}

/// A rough rate of leptoquark–gluon scattering for a coupling of 1: 0.02 T exp(−m/T), in GeV.
fn scattering(mass: f64, temperature: f64) -> f64 {
    0.02 * temperature * (-mass / temperature).exp()
}
