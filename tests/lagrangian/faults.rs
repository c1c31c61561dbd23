//! What is refused, and what gets a warning.

fn report(statements: &[&str], base: &str) -> String {
    let outcome = |case: &&str| {
        let text = format!("{case}\nmodel!(m); extends!({base});");
        match baryo::parse(&text) {
            Ok(model) => model.warnings().iter().map(|warning| format!("{warning}\n")).collect(),
            Err(error) => format!("{error}\n"),
        }
    };
    let outcomes: Vec<String> = statements.iter().map(outcome).collect();
    assert!(!outcomes.contains(&String::new()), "{outcomes:#?}");
    outcomes.join("\n")
}

#[test]
fn errors_point_at_their_token() {
    insta::assert_snapshot!(report(
        &[
            "yukawa!(y_t * (U Q H) + y_b * (D Q H));",
            "yukawa!((U L H*) * (H* H));",
            "weyl!(X : Y = 1/2); yukawa!((X L));",
            "potential!((H* H H* H));",
            "scalar!(K : Y = -1); potential!((K H H) + hc);",
            "gauge!(big : SU(5), g = 1);",
            "gauge!(spin : SO(10), g = 1);",
            "scalar!(X : colour = 6);",
            "weyl!(X : weak = 4);",
            "weyl!(X : color = 3);",
            "yukawa!(y_t * (U Q Hu));",
            "yukawa!((t_R q H));",
            "potential!(cis(1) * (H* H));",
            "superpotential!((U Q H));",
            "weyl!(N); yukawa!((N L H));",
            "weyl!(N : L = -1, D = 1); yukawa!((N L H));",
            "weyl!(A); weyl!(B); yukawa!(100 * (A A) + 50 * (A B));",
            "family!(X in [A, B, C] { scalar!(X : real); }); potential!((A B) + (B C));",
            "scalar!(X : weak = 2, Y = 1/2); vev!(X = 10);",
            "scalar!(X : Y = 1); vev!(X = v);",
            "scattering!(t_R, l, H : 1);",
            "scattering!(t_R, q : k(top));",
            "param!(x = 2 * ahead(v));",
            "assert_constant!(T, v);",
            "extends!(mssm, only = species);",
        ],
        "sm_lagrangian"
    ));
}

#[test]
fn anomalies_and_what_is_left_out_get_a_warning() {
    insta::assert_snapshot!(
        report(
            &[
                "weyl!(X : Y = 1);",
                "weyl!(X : weak = 2);",
                "weyl!(X : colour = 3, D = 1);",
                "gauge!(X : U(1), g = 0.1); weyl!(a : X = 2); weyl!(b : X = -1); weyl!(c : X = -1);",
                "weyl!(X); weyl!(Xc); yukawa!((100 + complex(0, 1) * (H* H) / 500) * (X Xc));",
                "weyl!(X : Y = 1, L = -1, D = 1, width = 1); weyl!(Xc : Y = -1, L = 1); yukawa!(200 * (X Xc) + (X L H*));",
            ],
            "sm_lagrangian"
        ) + &report(
            &["gauge!(X : U(1), g = 0.1); chiral!(A : X = 1); chiral!(B : X = -1);"],
            "mssm_lagrangian"
        )
    );
}
