use crate::support::*;
use baryo_ir::network::{Claim, Node};

/// The six top Yukawa reactions, and the supergauge ones that they make redundant.
const TOP: &str = "charges!(Y, B);
family!(f in [q, sq] { species!(f : k = 1, D = 1, Y = 1/6, B = 1/3); });
family!(f in [t, st] { species!(f : k = 1, D = 1, Y = 2/3, B = 1/3); });
family!(f in [H1, H2, Hino] { species!(f : k = 1, D = 1, Y = 1/2); });
family!((a, b, c) in [(st, sq, H1), (st, sq, H2), (st, q, Hino), (t, sq, Hino), (t, q, H1), (t, q, H2)] {
    reaction!(a, b, c : 1, name = Y_[a]_[b]_[c]);
});
family!((a, b) in [(q, sq), (t, st), (H1, Hino)] { reaction!(a, b : 1, group = supergauge); });
reaction!(t, q : z, breaks = Y, name = mass);
reaction!(q <=> 0 : 0, breaks = Y + B);";

#[test]
fn true_assertions_compile() {
    let network = network(&format!(
        "{TOP}
         assert_conserved!(B);
         assert_conserved!(2 Y - B, without = mass);
         assert_conserved!(species: q + sq + t + st);
         assert_equilibrium!(t <=> st, without = supergauge + mass);
         assert_equilibrium!(t <=> st, without = supergauge + mass + Y_t_q_H2);
         assert_equilibrium!(H2 <=> 0);"
    ));
    let Claim::Conserved(sum) = &network.assertions[1].claim else { panic!() };
    assert_eq!(sum[..], [2, 3, 4, 5, 6].map(|species| (species, 1.into())));
    assert_eq!(network.assertions[4].without, [5, 6, 7, 8, 9]);
}

#[test]
fn false_assertions_give_the_reason() {
    insta::assert_snapshot!(one_error_each(
        &[
            "assert_conserved!(Y);",
            "assert_conserved!(species: q + sq);",
            "assert_conserved!(q + sq);",
            "assert_equilibrium!(q <=> 0);",
            "assert_equilibrium!(t <=> st, without = supergauge + mass + Y_t_sq_Hino);",
            "assert_equilibrium!(t <=> st, without = supergage);",
            "assert_equilibrium!(t, st);",
            "warn!(z < 1, \"x\");",
            "equation!(q : rate(Y_t_q_H3) * n(q));",
            "param!(p = n(q));",
            "param!(p = 1); slha!(p = HMIX(1.5));",
            "param!(p = 1); slha!(p = ALPHA);",
        ],
        |case| attempt(&format!("{case}\n{TOP}"))
    ));
}

#[test]
fn a_long_chain_of_doublings_stays_exact() {
    let chain = "family!(i in 0..=300 { species!(a[i] : k = 1, D = 1); });
        family!(i in 0..300 { reaction!(a[i] <=> 2 a[i + 1] : 1); });";
    assert!(attempt(&format!("{chain} assert_equilibrium!(a0 <=> 1024 a10);")).is_ok());
    let errors = errors(attempt(&format!("{chain} assert_equilibrium!(a0 <=> a300);")));
    let two_to_the_300 = (num_bigint::BigInt::from(1) << 300u32).to_string();
    assert!(errors[0].message().contains(&format!("`{two_to_the_300} a0 + ")), "{errors}");
}

#[test]
fn reactions_that_are_dependent_only_modulo_a_prime_are_independent() {
    // The determinant, 65536² − 5, is the prime of the quick elimination.
    let reactions = "reaction!(65536 a <=> b : 1); reaction!(5 a <=> 65536 b : 1);";
    assert!(
        attempt(&format!("{} {reactions} assert_equilibrium!(a <=> 0);", species("a b"))).is_ok()
    );
}

#[test]
fn cautions_drafts_and_slha_rules_resolve() {
    let network = network(&format!(
        r#"{TOP}
           param!(T = 100, mu = 1, m2 = 1);
           function!(signed_square(x) = x * abs(x));
           warn!(T > 2 * mu, "too \"hot\"");
           source!(q - t : 1, name = S);
           equation!(q : -mu * rate(mass) * (n(q)/k(q) - n(t)/k(t)) + rate("q <=> sq") + source(S));
           slha!(mu = hmix(1) | ALPHA() | mass(25), m2 = MSQ2(3, -3) | signed_square(MSOFT(43)));"#
    ));
    let caution = &network.cautions[0];
    assert_eq!([&network.show(&caution.smaller), &caution.message], ["2 * mu", "too \"hot\""]);
    assert_eq!(
        network.show(&network.drafts[0].terms),
        r#"-mu * rate(mass) * (n(q) / k(q) - n(t) / k(t)) + rate("q <=> sq") + source(S)"#
    );
    let rules = network.slha.iter().flat_map(|rule| &rule.alternatives);
    assert_eq!(
        rules.map(|expr| network.show(expr)).collect::<Vec<_>>(),
        ["HMIX(1)", "ALPHA()", "MASS(25)", "MSQ2(3, -3)", "MSOFT(43) * abs(MSOFT(43))"]
    );
    assert_eq!(
        network.slha[1].alternatives[0].node(),
        &Node::SlhaEntry("MSQ2".into(), vec![3, -3])
    );
}
