//! The limit of fast reactions, and the analytic approximation.
