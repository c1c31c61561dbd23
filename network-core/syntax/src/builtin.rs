//! The functions that every model has.

use baryo_ir::network::complex::Complex;
use baryo_ir::network::order::Named;
use baryo_ir::network::{Binary, Expr, Unary};
use baryo_math::integrals;

/// No name that a user can type has this in front.
const RESERVED: &str = "builtin::";

#[derive(Clone, Copy)]
pub enum Builtin {
    Unary(Unary),
    Binary(Binary),
    Thermal(&'static integrals::Function),
    Property(fn(usize) -> Named),
    Derivative,
    Complex(Complex),
    /// One of z, from its numbers in a string.
    Table,
    /// The value of a profile far ahead of the wall.
    Ahead,
    /// One that is written out in terms of the others.
    Shorthand(fn(Expr) -> Expr),
}

/// The functions that came after the first release. A model may define its own of these names.
fn newer_functions() -> impl Iterator<Item = (&'static str, Builtin)> {
    let sech = |x| Expr::binary(Binary::Div, Expr::number(1.0), Expr::unary(Unary::Cosh, x));
    let complex = Complex::ALL.map(|(name, function)| (name, Builtin::Complex(function)));
    let others = [
        ("sech", Builtin::Shorthand(sech)),
        ("piecewise", Builtin::Table),
        ("ahead", Builtin::Ahead),
    ];
    others.into_iter().chain(complex)
}

impl Builtin {
    /// The first release's functions, whose names no model may take. This list never grows.
    fn reserved_functions() -> impl Iterator<Item = (&'static str, Self)> {
        let unary = Unary::FUNCTIONS.map(|op| (op.name(), Self::Unary(op)));
        let binary = Binary::FUNCTIONS.map(|op| (op.name(), Self::Binary(op)));
        let thermal = integrals::FUNCTIONS.iter().map(|f| (f.name, Self::Thermal(f)));
        unary.into_iter().chain(binary).chain(thermal).chain([
            ("k", Self::Property(Named::K)),
            ("mass", Self::Property(Named::Mass)),
            ("D", Self::Property(Named::Diffusion)),
            ("dz", Self::Derivative),
        ])
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::reserved_functions().chain(newer_functions()).map(|row| row.0)
    }

    /// The function that a name means whatever the model defines.
    pub fn reserved(name: &str) -> Option<Self> {
        match name.strip_prefix(RESERVED) {
            Some(name) => Self::newer(name),
            None => Self::reserved_functions().find(|row| row.0 == name).map(|row| row.1),
        }
    }

    /// The function that a name means unless the model defines its own.
    pub fn newer(name: &str) -> Option<Self> {
        newer_functions().find(|row| row.0 == name).map(|row| row.1)
    }
}

/// How to call a newer function where the model has its own of that name.
pub fn reserved_spelling(name: &str) -> String {
    format!("{RESERVED}{name}")
}
