use crate::support::*;

#[test]
fn a_family_equals_its_statements_written_out() {
    let family = network(
        r#"family!((f, sf, y) in [(t, st, 1 + 2), (b, sb, -3)] {
               /// The mass of [sf], in [GeV].
               param!(m2_[sf]_x = y^2);
               species!(f : k = 1, D = 1);
               species!(sf : k = m2_[sf]_x, D = 1, partner = f, latex = "\\tilde [f]");
               reaction!(f <=> sf : k(sf), name = Gamma_[f], group = [f]_sector + all);
           });"#,
    );
    let written = network(
        r#"/// The mass of st, in [GeV].
           param!(m2_st_x = (1 + 2)^2);
           /// The mass of sb, in [GeV].
           param!(m2_sb_x = (-3)^2);
           species!(t : k = 1, D = 1);
           species!(st : k = m2_st_x, D = 1, partner = t, latex = "\\tilde t");
           species!(b : k = 1, D = 1);
           species!(sb : k = m2_sb_x, D = 1, partner = b, latex = "\\tilde b");
           reaction!(t <=> st : k(st), name = Gamma_t, group = t_sector + all);
           reaction!(b <=> sb : k(sb), name = Gamma_b, group = b_sector + all);"#,
    );
    assert_eq!(family, written);
}

#[test]
fn ranges_nest_and_may_use_outer_variables() {
    let network = network(
        "family!(k in 1..4 { species!(q[k] : k = k, D = k(q[k])); });
         family!(i in 1..=3 { family!(j in i + 1..=3 { reaction!(i q[i] <=> q[j] : 1); }); });
         family!(i in [2] { reaction!(q[i - 1] + q[i + 1] <=> 0 : 1); });",
    );
    assert_eq!(equations(&network), ["q1 <=> q2", "q1 <=> q3", "2 q2 <=> q3", "q1 + q3 <=> 0"]);
}

#[test]
fn a_value_may_be_a_side_a_string_or_the_name_of_an_option() {
    let network = network(
        &(species("a b")
            + r#"family!((side, label, count, f) in [(a + b, "two body", scalars, exp)] {
                   species!(c : [count] = 2, mass = [f](1), D = 1);
                   reaction!(c <=> 2 side : 1, name = label);
               });
               param!(T = 1);"#),
    );
    assert_eq!(equations(&network), ["c <=> 2 a + 2 b"]);
    assert_eq!(network.reactions[0].name, "two body");
    assert_eq!(network.show(&network.species[2].k), "2 * k_scalar(mass(c))");
}

#[test]
fn values_are_not_substituted_twice() {
    let network =
        network("param!(a = 1, b = 2); family!((a, b) in [(b, a)] { param!(p = a - b); });");
    assert_eq!(shown(&network, "p"), "b - a");
}

#[test]
fn an_error_in_a_family_is_reported_once_with_its_member() {
    insta::assert_snapshot!(one_error_each(
        &[
            "family!(i in 1..=3 { family!(f in [u, d] { param!(m_[f][i] = y_[f][i]); }); });",
            "family!(i in 1..=900 { param!(m[i] = y[i]); });",
            "family!(i in [1, 2] { param!(m = i); });",
            "family!(i in [1, 2] { param!(m[j] = i); });",
            "family!(i in [0.5] { param!(m[i] = i); });",
            "family!(i in [1] { species!(i : k = 1, D = 1); });",
            "family!((a, b) in [(1, 2), (3)] { });",
            "family!(i in 3..=1 { });",
            "family!(i in 1..=n { });",
            "family!(i in [1] { family!(i in [2] { }); });",
            "family!(i in [1] { extends!(mssm); });",
            "param!(m[i] = 1);",
            "family!(f in [a] { param!(m[f]2 = 1); });",
        ],
        attempt
    ));
}
