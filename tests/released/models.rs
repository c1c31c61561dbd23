//! Stored models, and the names and JSON keys that programs rely on.

use crate::common::assert_close;
use crate::stored;
use baryo::Format;
use serde_json::Value;
use std::collections::BTreeSet;

baryo::network!("tests/released/stored/names.net");
baryo::network!("tests/released/stored/paper_extension.net");
baryo::network!("tests/released/stored/mssm_extension.net");

fn expected() -> Value {
    serde_json::from_str(include_str!("stored/expected.json")).unwrap()
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap())
}

#[test]
fn stored_models_give_their_numbers_from_a_file_and_from_the_macro() {
    let folder = stored();
    for model in [names::model(), paper_extension::model(), mssm_extension::model()] {
        let file = format!("{}.net", model.name());
        let y_b = folder.run(&format!("solve {file} --json")).json()["Y_B"].as_f64().unwrap();
        assert_close(model.point().solve().unwrap().y_b, y_b, 1e-9);
        // The number of an extension of `mssm` moves when that is corrected.
        match expected()["Y_B"][&file].as_f64() {
            Some(released) => assert_close(y_b, released, 1e-6),
            None => assert!(y_b != 0.0),
        }
    }
}

#[test]
fn shipped_models_keep_every_name() {
    for (name, lists) in expected()["names"].as_object().unwrap() {
        let model = baryo::load(name).unwrap();
        let present: [(_, Vec<_>); 3] = [
            ("params", model.params().collect()),
            ("species", model.species().collect()),
            ("reactions", model.reactions().collect()),
        ];
        for (kind, present) in present {
            let lost: Vec<_> = texts(&lists[kind]).filter(|n| !present.contains(n)).collect();
            assert!(lost.is_empty(), "{name} has lost the {kind} {lost:?}");
        }
    }
}

#[test]
fn commands_keep_every_json_key() {
    let folder = stored();
    for (command, keys) in expected()["json_keys"].as_object().unwrap() {
        let json = folder.run(&format!("{command} mssm_paper --json")).json();
        let lost: Vec<_> = texts(keys).filter(|key| json.get(key).is_none()).collect();
        assert!(lost.is_empty(), "`{command}` has lost the keys {lost:?}");
    }
}

/// `stored/reserved.json` lists what each shipped model defined when it was first released.
#[test]
fn every_newer_name_in_a_shipped_model_gives_way_to_a_user_s() {
    let reserved: Value = serde_json::from_str(include_str!("stored/reserved.json")).unwrap();
    for model in baryo::models::all() {
        let (json, net) = (model.export(Format::Json).unwrap(), model.export(Format::Net).unwrap());
        let json: Value = serde_json::from_str(&json).unwrap();
        let items = |kind: &str| json[kind].as_array().unwrap().iter();
        let names = |kind| items(kind).map(|item| item["name"].as_str().unwrap()).collect();
        let groups =
            items("reactions").chain(items("sources")).flat_map(|item| texts(&item["groups"]));
        let functions =
            net.lines().filter_map(|line| line.strip_prefix("function!(")?.split('(').next());
        let kinds: [(_, BTreeSet<_>, _); 7] = [
            ("params", names("params"), "param!(NAME = 1);"),
            ("functions", functions.collect(), "function!(NAME(x) = x);"),
            ("species", names("species"), "species!(NAME : k = 1, D = 1);"),
            ("reactions", names("reactions"), "reaction!(own <=> 0 : 1, name = NAME);"),
            ("sources", names("sources"), "source!(own : 0, name = NAME);"),
            ("groups", groups.collect(), "source!(own : 0, group = NAME);"),
            // A new charge would be checked on the reactions of every extension.
            ("charges", texts(&json["charges"]).collect(), "no charge may be added"),
        ];
        for (kind, present, statement) in kinds {
            let released: BTreeSet<_> = texts(&reserved[model.name()][kind]).collect();
            assert!(released.is_subset(&present), "{} has lost {kind}", model.name());
            for name in present.difference(&released) {
                let (base, statement) = (model.name(), statement.replace("NAME", name));
                let text = format!(
                    "model!(own); extends!({base}); species!(own : k = 1, D = 1); {statement}"
                );
                let warnings = baryo::parse(&text).unwrap().warnings().to_vec();
                assert!(warnings.iter().any(|w| w.message().contains("stay apart")), "{name}");
            }
        }
    }
}

/// Neither knows of the phases, which use what they remove.
#[test]
fn extensions_that_remove_released_names_keep_solving() {
    let y_b = |text: &str| baryo::parse(text).unwrap().point().solve().unwrap().y_b;
    let copy = include_str!("stored/paper_copy.net");
    let sphaleron = "replace! { sphaleron!(q + q1 + q2 + l : Gamma_ws, washout = 15/4,
        entropy = 2 * pi^2 / 45 * g_star * T^3); }";
    let paper = y_b("model!(same); extends!(mssm_paper);");
    assert_close(y_b(&format!("{copy}{sphaleron}")), paper, 1e-9);

    let own_phase = "model!(own); extends!(mssm);
        remove!(param phi_mu, source S_st, source S_sb, source S_stau);
        replace! {
            param!(flip_bino = 0, flip_wino = 0, c_H = 0.01, c_S_Hino = -4);
            function!(triscalar(a, b, A) = (a * mu)^2 + (b * A)^2);
            source!(Hino : c_S_Hino * v_w * beta_prime * v^2, name = S_Hino);
        }";
    let same = "model!(same); extends!(mssm); remove!(source S_st, source S_sb, source S_stau);
        replace! { param!(c_H = 0.01, c_S_Hino = -4); }";
    assert_close(y_b(own_phase), y_b(same), 1e-9);
}
