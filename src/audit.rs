//! What a network conserves, what brings it to equilibrium, and what controls Y_B.
