//! Seeded property tests.

use crate::support::*;
use baryo_syntax::{Compiled, Input, Options, compile, decode};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2009);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        select(&["z", "pi", "T", "k(a)", "mass(a)", "D(b)", "0", "1", "dz(z^2 / T)"][..])
            .prop_map(String::from),
        (prop::num::f64::POSITIVE | prop::num::f64::NORMAL).prop_map(|x| format!("{x:e}")),
        (0.0..100.0).prop_map(|x: f64| x.to_string()),
    ];
    leaf.prop_recursive(5, 24, 2, |inner| {
        let shapes = [
            "(@ + #)",
            "(@ - #)",
            "(@ * #)",
            "(@ / #)",
            "(@^#)",
            "(-@)",
            "tanh(@)",
            "min(@, #)",
            "I_B(@, #, 1)",
            "f(@, #)",
        ];
        (select(shapes.to_vec()), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('@', &a).replace('#', &b))
    })
}

fn reaction() -> impl Strategy<Value = String> {
    let side = || vec((1..4, select(&["a", "b", "type", "τ"][..])), 0..3);
    let labels = select(&["", ", group = g", ", group = h + g"][..]);
    (side(), side(), expression(), labels, "[ -~τ]{0,12}").prop_map(
        |(left, right, rate, labels, doc)| {
            let join = |side: Vec<(i32, &str)>| {
                side.iter().map(|(n, name)| format!(" + {n} {name}")).collect::<String>()
            };
            format!(
                "///{doc}\nreaction!(0{} <=> c{} : {rate}, breaks = D + Y{labels});\n",
                join(left),
                join(right)
            )
        },
    )
}

/// A model that uses every statement, for damaging.
const RICH: &str = r#"extends!(base); model!(m); charges!(Y, L = a + 2 b);
/// Doc [i].
param!(T = 100, v = 1 + tanh(z / 2), w = dz(v^2) * f(T, 2)); function!(f(a, b) = a^-b);
family!((s, y) in [(a, 1/2), (b, -1)] { family!(i in 1..=1 { param!(m_[s][i + 1] = y);
species!(s : fermions = 2, mass2 = m_[s][i + 1], D = 6 / T, Y = y, latex = r"\t", partner = x_); }); });
reaction!(2 a, b : I_F(mass(a), k(b), 1), name = "G", group = g, breaks = L);
replace! { source!(x_ : 2); wall!(velocity = 0.2, width = 1); } remove!(reaction "x_ <=> 0");
warn!(T < 5, "cold\n"); assert_conserved!(Y); assert_equilibrium!(2 a + b <=> 0);
assert_conserved!(species: a, without = g); equation!(a : rate(G) * n(a) + source(x_));
slha!(T = A(1, 2) | abs(B()));"#;

fn pieces(text: &str) -> Vec<&str> {
    let edges = text.match_indices(|c: char| !c.is_alphanumeric() && c != '_');
    let mut cuts: Vec<_> = edges.flat_map(|(at, symbol)| [at, at + symbol.len()]).collect();
    cuts.insert(0, 0);
    cuts.dedup();
    cuts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect()
}

#[test]
fn the_model_for_damaging_is_sound() {
    text_with(RICH, &Options { library: &[("base", FRAME)], ..Options::default() }).unwrap();
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_network_reads_back_from_its_flat_form(
        value in expression(),
        reactions in vec(reaction(), 1..6),
        coefficients in (-1e9..1e9, -1e-5..1e-5),
        charge in (-50..50, 1..50),
        message in any::<String>(),
    ) {
        network(&format!(
            "charges!(Y, D = {0}/{1} a - b); param!(T = 1, p = {value}); function!(f(x, y) = x - y / x);
             species!(a : scalars = 1 + 1, mass2 = T, D = 1, Y = {0}/{1}); {species} {reactions}
             source!({2} * a + {3} * b : p); warn!(T > 1, {message:?});
             assert_conserved!(species: c, without = \"x_ <=> 0\" + all);",
            charge.0, charge.1, coefficients.0, coefficients.1,
            species = species("b c type τ"),
            reactions = reactions.concat().replace("group = ", "group = all + ").replace("+ Y)", "+ Y, group = all)"),
        ));
    }

    #[test]
    fn inferred_signs_agree_with_trying_them_all(charges in vec((-3..4, -2..3), 1..7)) {
        let count = charges.len();
        let sign = |mask: usize, i: usize| if mask >> i & 1 == 1 { -1 } else { 1 };
        let conserves = |mask: &usize| {
            let signed = charges.iter().enumerate().map(|(i, (y, b))| (sign(*mask, i) * y, sign(*mask, i) * b));
            signed.fold((0, 0), |sum, leg| (sum.0 + leg.0, sum.1 + leg.1)) == (0, 0)
        };
        let solutions: Vec<_> = (0..1 << count).step_by(2).filter(conserves).collect();
        let declare = |(i, (y, b)): (usize, &(i32, i32))| format!("species!(s{i} : k = 1, D = 1, Y = {y}/6, B = {b}/3);");
        let declared: String = charges.iter().enumerate().map(declare).collect();
        let legs: Vec<_> = (0..count).map(|i| format!("s{i}")).collect();
        match (attempt(&format!("charges!(Y, B); {declared} reaction!({} : 1);", legs.join(", "))), &solutions[..]) {
            (Ok(compiled), &[mask]) => {
                let mut found = compiled.network.reactions[0].legs.clone();
                found.sort_unstable();
                prop_assert_eq!(found, (0..count).map(|i| (i, sign(mask, i))).collect::<Vec<_>>());
            }
            (Err(errors), []) => prop_assert!(errors[0].message().starts_with("no choice")),
            (Err(errors), [_, _, ..]) => prop_assert!(errors[0].message().contains("do not fix")),
            _ => prop_assert!(false, "expected {solutions:?}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_model_is_refused_or_reads_back(edits in vec((any::<Index>(), any::<Index>(), 0..4), 1..3)) {
        let mut parts = pieces(RICH);
        let odd = ["0", "1e308", "-", "\"\"", "é", "₁", "\0", "\t", "r#", "_", "[s]", "::", "'", "\u{202e}", "()"];
        for (at, other, edit) in edits {
            let at = at.index(parts.len());
            parts[at] = match edit {
                0 => "",
                1 => odd[other.index(odd.len())],
                _ => parts[other.index(parts.len())],
            };
        }
        let text = parts.concat();
        let options = Options { library: &[("base", FRAME)], allow_rust: true, ..Options::default() };
        let tokens = text.parse().ok().map(Input::Tokens);
        for input in tokens.into_iter().chain([Input::Text { name: "damaged.net", text: &text }]) {
            match compile(input, &options) {
                Ok(Compiled { network, .. }) => {
                    prop_assert_eq!(text_with(&network.to_net(), &options).unwrap().network, network);
                }
                Err(errors) => prop_assert!(!errors.is_empty(), "{text}"),
            }
        }
    }

    #[test]
    fn random_bytes_are_refused(bytes in vec(any::<u8>(), 0..24)) {
        prop_assert!(!errors(text_with(&decode(&bytes), &Options::default())).is_empty());
    }
}
