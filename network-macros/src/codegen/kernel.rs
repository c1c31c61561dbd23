//! The straight-line code of a compiled model.

use super::tokens::{index, number};
use baryo_ir::lower::{Op, Program, Register};
use baryo_ir::network::{Binary, Unary};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn generate(program: &Program) -> TokenStream {
    let (constants, shapes, matrix) = (constants(program), shapes(program), matrix(program));
    quote! {
        struct Kernel;

        impl rt::Kernel for Kernel {
            fn constants(&self, overrides: &[Option<f64>], memos: &mut [rt::Memo], out: &mut [f64]) {
                #constants
            }

            fn shapes(&self, carried: &[f64], zs: &[f64], out: &mut [f64]) {
                rt::vectorized(#[inline(always)] || { #shapes });
            }

            fn matrix(&self, rates: &[f64], out: &mut [f64]) {
                #matrix
            }
        }

        use rt::{Binary, Integral, Unary};
    }
}

fn constants(program: &Program) -> TokenStream {
    let steps = program.setup.iter().map(|&register| step(program, register, true));
    let value =
        |register: &Option<Register>| register.map_or(quote!(f64::NAN), |r| operand(program, r));
    let values = program.constants.iter().map(value);
    quote! {
        #(#steps)*
        out.copy_from_slice(&[#(#values),*]);
    }
}

fn shapes(program: &Program) -> TokenStream {
    let carried = program.carried.iter().map(|&register| operand(program, register));
    let slots = (0..program.carried.len()).map(index);
    let steps = program.per_z.iter().map(|&register| step(program, register, false));
    let profiles = program.profiles.iter().map(|&register| operand(program, register));
    let rows: Vec<_> = (0..program.profiles.len()).map(|row| format_ident!("row{row}")).collect();
    // Rows of the length of `zs` need no checks of their bounds, so the loop can be vectorised.
    quote! {
        #(let #carried: f64 = carried[#slots];)*
        #(let (#rows, out) = out.split_at_mut(zs.len());)*
        for (i, &z) in zs.iter().enumerate() {
            #(#steps)*
            #(#rows[i] = #profiles;)*
        }
    }
}

fn matrix(program: &Program) -> TokenStream {
    let size = program.layout.species.len();
    let entries = program.matrix_entries().into_iter().map(|((row, column), reactions)| {
        let terms = reactions.iter().enumerate().map(|(position, &(reaction, weight))| {
            let sign = if weight < 0.0 {
                quote!(-)
            } else if position > 0 {
                quote!(+)
            } else {
                quote!()
            };
            let (reaction, factor) =
                (index(reaction), (weight.abs() != 1.0).then(|| number(weight.abs())).into_iter());
            quote!(#sign #(#factor *)* rates[#reaction])
        });
        let (upper, lower) = (index(row * size + column), index(column * size + row));
        let mirror = (row != column).then(|| quote!(out[#lower] = out[#upper];));
        quote!(out[#upper] = #(#terms)*; #mirror)
    });
    quote! {
        out.fill(0.0);
        #(#entries)*
    }
}

fn operand(program: &Program, register: Register) -> TokenStream {
    match program.ops[register] {
        Op::Number(bits) => number(f64::from_bits(bits)),
        _ => {
            let name = format_ident!("x{register}");
            quote!(#name)
        }
    }
}

fn step(program: &Program, register: Register, is_constant: bool) -> TokenStream {
    let op = &program.ops[register];
    let inputs: Vec<_> = op.inputs().into_iter().map(|input| operand(program, input)).collect();
    let variant = |name: &dyn std::fmt::Debug| format_ident!("{}", format!("{name:?}"));
    let value = match op {
        Op::Number(_) => return TokenStream::new(),
        Op::Z => quote!(z),
        Op::Table(table, _) => {
            let text = program.tables[*table].to_string();
            quote!({
            static TABLE: std::sync::LazyLock<rt::Table> = std::sync::LazyLock::new(|| rt::table(#text));
            TABLE.at(z)
            })
        }
        Op::Param(param, _) => {
            let param = index(*param);
            quote!(overrides[#param].unwrap_or(#(#inputs)*))
        }
        Op::Unary(Unary::Neg, _) => quote!(-#(#inputs)*),
        Op::Binary(operator @ (Binary::Add | Binary::Sub | Binary::Mul | Binary::Div), ..) => {
            let (a, b) = (&inputs[0], &inputs[1]);
            let operator: TokenStream = operator.name().parse().unwrap_or_default();
            quote!(#a #operator #b)
        }
        Op::Unary(function, _) => {
            let function = variant(function);
            quote!(Unary::#function.apply(#(#inputs),*))
        }
        Op::Binary(function, ..) => {
            let function = variant(function);
            let apply = if is_constant { quote!(apply) } else { quote!(apply_in_profile) };
            quote!(Binary::#function.#apply(#(#inputs),*))
        }
        Op::Thermal { integral, output, memo, .. } => {
            let (integral, output, memo) = (variant(integral), index(*output), index(*memo));
            if is_constant {
                quote!(memos[#memo].evaluate(Integral::#integral, &[#(#inputs),*])[#output])
            } else {
                quote!(Integral::#integral.evaluate(&[#(#inputs),*])[#output])
            }
        }
        Op::External(function, _) => {
            let function = super::externals::wrapper(*function);
            quote!(rust::#function(&[#(#inputs),*]))
        }
    };
    let name = operand(program, register);
    quote!(let #name: f64 = #value;)
}
