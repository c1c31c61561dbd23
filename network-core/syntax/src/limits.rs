//! Bounds on a model, far above real use, that keep time, memory and stack in check.

/// Bytes of text, over all the files of a model.
pub const TEXT_BYTES: usize = 8 << 20;
/// Names, numbers and signs, over all the files of a model.
pub const TOKENS: usize = 400_000;
/// Bytes in a name.
pub const NAME_BYTES: usize = 200;
/// Levels of brackets, signs, powers and calls in an expression, with functions and `dz` expanded.
pub const NESTING: usize = 100;
/// Operations applied one to the result of another, such as the terms of one sum.
pub const DEPTH: usize = 500;
/// Nodes in one expression, with functions and `dz` expanded.
pub const EXPRESSION_SIZE: usize = 20_000;
/// Nodes in all expressions together. Families may write out as many.
pub const MODEL_SIZE: usize = 500_000;
/// Parameters.
pub const PARAMS: usize = 20_000;
/// Species.
pub const SPECIES: usize = 5_000;
/// Reactions, and likewise sources.
pub const REACTIONS: usize = 20_000;
/// Declared charges.
pub const CHARGES: usize = 64;
/// Assertions.
pub const ASSERTIONS: usize = 200;
/// Steps of elimination spent on all `assert_equilibrium!` statements together.
pub const PROOF_STEPS: usize = 100_000_000;
/// Species in a reaction whose signs are inferred.
pub const INFERRED_LEGS: usize = 16;
/// The size of a reaction's coefficient, and of the numerator and denominator of a charge.
pub const COEFFICIENT: i64 = 1_000_000;
/// The common denominator of all the values of one charge.
pub const COMMON_DENOMINATOR: i64 = 1_000_000_000_000;
/// Members of all families together, nested ones multiplied out.
pub const FAMILY_MEMBERS: usize = 50_000;
/// Levels of `family!` and `replace!` within one another.
pub const BLOCK_DEPTH: usize = 8;
/// Levels of `extends!`.
pub const EXTENDS_DEPTH: usize = 16;
/// Files and shipped models that make up one model.
pub const FILES: usize = 64;
/// Factors of the gauge group.
pub const GAUGE_GROUPS: usize = 16;
/// Fields, with a superfield counted as two.
pub const FIELDS: usize = 500;
/// Components of one field.
pub const COMPONENTS: usize = 128;
/// Fields in one term of a Lagrangian.
pub const TERM_FIELDS: usize = 8;
/// Terms of a Lagrangian, written out in components.
pub const COMPONENT_TERMS: usize = 20_000;
/// Bytes in a wall's file.
pub const WALL_BYTES: u64 = 32 << 20;
/// Rows in a wall's table.
pub const WALL_ROWS: usize = 200_000;
/// Errors that are reported at once, and likewise warnings.
pub const DIAGNOSTICS: usize = 20;
