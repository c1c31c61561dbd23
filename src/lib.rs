//! A compiler and solver for the transport networks of electroweak baryogenesis.
