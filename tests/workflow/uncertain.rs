//! The statement `uncertain!`, and what the shipped models declare.

use crate::common::folder::{Folder, MODEL};
use baryo::uncertainty::{Sampling, Spread, Uncertainty};
use baryo::{Format, Model};

fn toy(statements: &str) -> Result<Model, baryo::Error> {
    baryo::parse(&format!("{MODEL} param!(m = complex(1, 2)); {statements}"))
}

fn declared(model: &Model) -> Vec<Uncertainty> {
    model.point().uncertainties().unwrap()
}

#[test]
fn a_bad_statement_is_refused_with_its_cause() {
    for (statement, message) in [
        ("S0", "expected `:`"),
        ("S0 : 2", "expected an option"),
        ("S0 : reason = \"none\"", "does not say how uncertain"),
        ("S0 : factor = 0.5", "at least 1"),
        ("S0 : below = -1", "at least 0"),
        ("S0 : factor = 2, sigma = 1", "more than one distribution"),
        ("S0 : sigma = z", "must not depend on z"),
        ("S0 : factor = 2, reason = 3", "in quotes"),
        ("S0 : factor = 2); uncertain!(S0 : factor = 3", "already defined"),
        ("Gama : factor = 2", "did you mean `Gamma`?"),
        ("pi : factor = 2", "built in"),
        ("k(H) : factor = 2", "expected a parameter"),
        ("m : factor = 2", "name `re(m)` or `im(m)`"),
        ("all : factor = 2", "write `scale(all)`"),
        ("scale(S0) : factor = 2", "without `scale`"),
        ("scale(al) : factor = 2", "did you mean `all`?"),
    ] {
        let error = toy(&format!("uncertain!({statement});")).unwrap_err().to_string();
        assert!(error.contains(message), "{statement}: {error}");
    }
}

#[test]
fn an_exported_model_keeps_its_uncertainties() {
    let own = toy(r#"uncertain!(re(m) : below = 1, reason = "a \"quote\", a \\ and
                                a second line");
                     /// From the comment.
                     uncertain!(scale("damping") : sigma = 0.1 * Gamma);"#)
    .unwrap();
    let [first, second] = &declared(&own)[..] else { panic!("there are two") };
    assert_eq!(first.reason, r#"a "quote", a \ and a second line"#);
    assert_eq!(first.spread, Spread::Uniform { below: 1.0, above: 0.0 });
    assert_eq!((&*second.reason, second.spread), ("From the comment.", Spread::Sigma(0.1 * 3.0)));

    for model in [own, baryo::load("nmssm").unwrap(), baryo::load("singlet_top").unwrap()] {
        let copy = baryo::parse(&model.export(Format::Net).unwrap()).unwrap();
        assert_eq!(declared(&copy), declared(&model));
    }
}

#[test]
fn an_extension_changes_removes_and_outlives_them() {
    let extended = |statements: &str| {
        declared(&baryo::parse(&format!("model!(own); extends!(sm_yukawa); {statements}")).unwrap())
    };
    let spread = |all: &[Uncertainty], name: &str| {
        all.iter().find(|each| each.name == name).map(|each| each.spread)
    };
    let all = extended(
        "uncertain!(D_Q : sigma = 0.01); replace! { uncertain!(D_L : factor = 5); }
         remove!(uncertain D_R, uncertain scale(yukawa), source S_b);",
    );
    assert_eq!(spread(&all, "D_Q"), Some(Spread::Sigma(0.01)));
    assert_eq!(spread(&all, "D_L"), Some(Spread::Factor(5.0)));
    assert_eq!(["D_R", "scale(yukawa)", "scale(S_b)"].map(|name| spread(&all, name)), [None; 3]);
    assert_eq!(all.len(), extended("").len() - 3);
}

#[test]
fn the_new_words_stay_free_as_names() {
    let folder = Folder::new();
    folder.write(
        "old.net",
        "model!(uncertain); extends!(\"toy.net\");
         param!(uncertain = 2, shorthand = 3, sigma = 5, reason = 7);
         function!(uncertain(x) = x^2, scale(x) = x + 1, u(x) = 2 * x, mu(x) = -x);
         replace! {
             param!(S0 = uncertain(uncertain) * scale(shorthand) * u(sigma) * mu(reason));
             reaction!(H <=> 0 : Gamma * edge, name = damping, group = uncertain + shorthand);
         }",
    );
    let y_b = |line: &str| folder.run(&format!("solve {line} --json")).json()["Y_B"].clone();
    assert_eq!(y_b("old.net"), y_b("toy.net --set S0=-1120"));
    assert_eq!(y_b("old.net --off uncertain"), y_b("toy.net --set S0=-1120 --off all"));
}

#[test]
fn a_statement_changes_neither_y_b_nor_the_fingerprint() {
    let [plain, with] = ["", "uncertain!(S0 : above = 1);"].map(|text| toy(text).unwrap());
    assert_eq!(with.point().solve().unwrap(), plain.point().solve().unwrap());
    assert_eq!(with.fingerprint(), plain.fingerprint());
}

#[test]
fn every_shipped_model_gives_its_reasons_and_has_a_band() {
    let models = Folder::new().run("models --json").json();
    for name in models["models"].as_array().unwrap().iter().map(|m| m["name"].as_str().unwrap()) {
        let model = baryo::load(name).unwrap();
        assert!(declared(&model).iter().all(|each| !each.reason.is_empty()), "{name}");
        let band = model.point().band(&Sampling::new().draws(16).shares(false)).unwrap();
        assert_eq!(band.failed(), 0, "{name}");
        // The physics is uncertain at order one, and a band must show that.
        assert!(band.values[15] - band.values[0] > 0.5 * band.central.y_b.abs(), "{name}");
    }
}
