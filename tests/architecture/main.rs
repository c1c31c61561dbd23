//! The rules of `docs/reference/architecture.md` that the compiler does not enforce.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The root file of each crate.
const ROOTS: [&str; 11] = [
    "network-core/lagrangian/src/lib.rs",
    "network-core/tabular/src/lib.rs",
    "network-core/math/src/lib.rs",
    "network-core/ir/src/lib.rs",
    "network-core/syntax/src/lib.rs",
    "network-core/solve/src/lib.rs",
    "network-core/emit/src/lib.rs",
    "network-core/src/lib.rs",
    "network-macros/src/lib.rs",
    "src/lib.rs",
    "python/src/lib.rs",
];

/// The text of each file of a crate, by the path of its module.
type Modules = BTreeMap<Vec<String>, String>;

fn modules(root: &str) -> Modules {
    let mut found = Modules::new();
    let mut pending = vec![(Vec::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join(root))];
    while let Some((module, file)) = pending.pop() {
        let text = std::fs::read_to_string(&file).unwrap();
        let owns_folder = module.is_empty() || file.ends_with("mod.rs");
        let folder: PathBuf =
            if owns_folder { file.with_file_name("") } else { file.with_extension("") };
        for line in text.lines() {
            let name = line
                .trim_start_matches("pub ")
                .strip_prefix("mod ")
                .and_then(|l| l.strip_suffix(';'));
            let Some(name) = name else { continue };
            let files =
                [format!("{name}.rs"), format!("{name}/mod.rs")].map(|file| folder.join(file));
            let file = files.into_iter().find(|file| file.exists()).unwrap();
            pending.push(([&module[..], &[name.to_owned()]].concat(), file));
        }
        found.insert(module, text);
    }
    found
}

/// Every path in a file's code, with the braces of a `use` multiplied out.
fn paths(text: &str) -> Vec<Vec<String>> {
    let code = text.split("#[cfg(test)]").next().unwrap();
    let code: Vec<_> = code.lines().map(|line| line.split("//").next().unwrap()).collect();
    let code = code.join("\n").replace("::{", "«").replace("::", ".");
    let (mut paths, mut prefixes, mut current) = (Vec::new(), Vec::<String>::new(), String::new());
    for c in code.chars() {
        match c {
            '«' => prefixes.push(std::mem::take(&mut current) + "."),
            _ if c.is_alphanumeric() || c == '_' || c == '.' => current.push(c),
            _ => {
                let path = prefixes.concat() + &std::mem::take(&mut current);
                if path.contains('.') && !path.ends_with('.') && !path.ends_with("super") {
                    paths.push(path.split('.').map(String::from).collect());
                }
                if c == '}' {
                    prefixes.pop();
                }
            }
        }
    }
    paths
}

/// The modules from which one takes something. A re-export counts as its own module's, except at
/// the crate's root, whose re-exports of other crates tie no files together.
fn imports(module: &[String], all: &Modules) -> BTreeSet<Vec<String>> {
    let target = |path: Vec<String>| {
        let mut at = module.to_vec();
        for segment in path {
            match &*segment {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                _ if all.contains_key(&[&at[..], std::slice::from_ref(&segment)].concat()) => {
                    at.push(segment)
                }
                _ if at.is_empty() && !all[&at].contains(&format!("fn {segment}(")) => return None,
                _ => break,
            }
        }
        (at != module).then_some(at)
    };
    paths(&all[module]).into_iter().filter_map(target).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for root in ROOTS {
        let all = modules(root);
        let mut left: BTreeMap<_, _> =
            all.keys().map(|module| (module.clone(), imports(module, &all))).collect();
        assert!(left.values().any(|imports| !imports.is_empty()), "no import is found in {root}");
        let is_inside = |module: &Vec<String>, left: &BTreeMap<_, BTreeSet<_>>| {
            left[module].iter().any(|other| left.contains_key(other))
                && left.values().any(|i| i.contains(module))
        };
        while let Some(outside) = left.keys().find(|module| !is_inside(module, &left)).cloned() {
            left.remove(&outside);
        }
        let circle: Vec<_> = left.keys().map(|module| module.join("::")).collect();
        assert!(circle.is_empty(), "in {root}: {circle:?}");
    }
}

#[test]
fn no_crate_is_much_above_ten_thousand_lines() {
    for root in ROOTS {
        let lines: usize = modules(root).values().map(|text| text.lines().count()).sum();
        assert!(lines < 11_000, "{root} has {lines} lines");
    }
}

#[test]
fn the_command_and_python_use_only_the_public_crate() {
    for root in ["src/command/mod.rs", "src/bin/baryo/main.rs", "python/src/lib.rs"] {
        for (module, text) in modules(root) {
            assert!(
                !text.replace("baryo_tabular", "").contains("baryo_")
                    && !text.contains(".network()"),
                "{module:?} in {root}"
            );
        }
    }
}

/// The command is a module of the crate `baryo`, so the compiler would let it see more than users do.
#[test]
fn the_command_sees_nothing_private() {
    for (module, text) in modules("src/lib.rs") {
        if module.first().is_some_and(|name| name == "command") {
            assert!(!text.replace("crate::command::", "").contains("crate::"), "{module:?}");
            assert!(!text.contains(&"super::".repeat(module.len())), "{module:?}");
        } else {
            assert!(!text.contains("command::"), "{module:?} uses the command");
        }
    }
    let shared = modules("src/lib.rs").into_values().flat_map(|text| {
        let lines = text.lines().filter(|line| line.contains("pub(crate)"));
        let names = lines.filter_map(|line| line.trim_end_matches(';').rsplit([':', ' ']).next());
        names.map(String::from).collect::<Vec<_>>()
    });
    let used: BTreeSet<_> = (modules("src/command/mod.rs").values().flat_map(|text| paths(text)))
        .filter(|path| path[0] == "baryo")
        .flatten()
        .collect();
    for name in shared {
        assert!(!used.contains(&name), "the command uses the private {name}");
    }
}
