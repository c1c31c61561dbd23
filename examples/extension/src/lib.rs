//! A user's crate that extends the MSSM.
