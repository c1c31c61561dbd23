use crate::support::*;
use baryo_syntax::{Input, Options, compile, limits};

const MANUAL: &str = include_str!("../../../../docs/reference/language.md");

#[test]
fn every_model_in_the_manual_compiles_without_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let models: Vec<_> =
        MANUAL.split("```net\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(models.len(), 3);
    for text in models {
        let options = Options { directory: Some(folder.path()), ..Options::default() };
        let compiled = compile(Input::Tokens(text.parse().unwrap()), &options).unwrap();
        assert!(compiled.warnings.is_empty(), "{:?}", compiled.warnings);
        assert_eq!(text_with(text, &options).unwrap().network, compiled.network);
        std::fs::write(folder.path().join(format!("{}.net", compiled.network.name)), text).unwrap();
    }
}

#[test]
fn the_manual_states_the_limits() {
    use limits::*;
    let table = MANUAL.split("## Limits").nth(1).unwrap().replace("10¹²", "1000000000000");
    let table = table.replace("10⁸", "100000000").replace(',', "");
    let stated: Vec<usize> =
        table.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()).collect();
    let actual = [
        &[
            TEXT_BYTES >> 20,
            TOKENS,
            FILES,
            EXTENDS_DEPTH,
            SPECIES,
            CHARGES,
            REACTIONS,
            INFERRED_LEGS,
        ][..],
        &[
            COEFFICIENT as usize,
            COMMON_DENOMINATOR as usize,
            NAME_BYTES,
            NESTING,
            DEPTH,
            EXPRESSION_SIZE,
        ],
        &[MODEL_SIZE, FAMILY_MEMBERS, BLOCK_DEPTH, ASSERTIONS, PROOF_STEPS, DIAGNOSTICS],
    ];
    assert_eq!((stated, PARAMS), (actual.concat(), REACTIONS));
}
