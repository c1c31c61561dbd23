//! Spectrum files in the SUSY Les Houches Accord.
