//! The imports follow the layers of docs/architecture.md.

use crate::common::root;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// A module's path from the crate's root.
type Module = Vec<String>;

fn read_modules(folder: &Path, parent: &Module, modules: &mut BTreeMap<Module, PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [parent.clone(), vec![name.into()]].concat();
        match name {
            _ if path.is_dir() => read_modules(&path, &module, modules),
            "tests" => {}
            "mod" | "lib" | "main" => _ = modules.insert(parent.clone(), path),
            _ => _ = modules.insert(module, path),
        }
    }
}

/// The source without its comments and unit tests.
fn code(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    let product = text.split("\nmod tests {").next().unwrap();
    product.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" ")
}

/// Every path that the code names, with the braces of `use` expanded.
fn paths(code: &str) -> Vec<Vec<String>> {
    let spaced = code.replace("::{", "::\u{1}").replace("::", "\u{2}");
    let (mut found, mut prefixes, mut word) = (Vec::new(), Vec::<String>::new(), String::new());
    for character in spaced.chars() {
        if character.is_alphanumeric() || matches!(character, '_' | '\u{2}') {
            word.push(character);
            continue;
        }
        let path = prefixes.concat() + &word;
        match character {
            '\u{1}' => prefixes.push(word.clone()),
            _ if !word.is_empty() && path.contains('\u{2}') => {
                found.push(path.split('\u{2}').map(Into::into).collect())
            }
            _ => {}
        }
        if character == '}' {
            prefixes.pop();
        }
        word.clear();
    }
    found
}

struct Source {
    files: BTreeMap<Module, PathBuf>,
    /// Where each name that the root re-exports comes from.
    exported: BTreeMap<String, Vec<String>>,
}

impl Source {
    fn read() -> Self {
        let mut files = BTreeMap::new();
        read_modules(&root().join("src"), &Vec::new(), &mut files);
        let exports = paths(&code(&files.remove(&Vec::new()).unwrap()));
        Self {
            files,
            exported: exports.into_iter().map(|path| (path.last().unwrap().clone(), path)).collect(),
        }
    }

    /// The module that a path in `from` leads into, unless it leaves the crate.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let supers = path.iter().take_while(|name| *name == "super").count();
        let absolute = match path[0].as_str() {
            "crate" if from[0] == "bin" => [&from[..2], &path[1..]].concat(),
            "crate" => self.exported.get(&path[1]).cloned().unwrap_or(path[1..].to_vec()),
            _ => [&from[..from.len() - supers], &path[supers..]].concat(),
        };
        let mut prefixes = (1..=absolute.len()).rev().map(|length| absolute[..length].to_vec());
        prefixes.find(|module| self.files.contains_key(module)).filter(|module| module != from)
    }

    fn imports(&self) -> BTreeMap<Module, BTreeSet<Module>> {
        let of =
            |module, file| paths(&code(file)).iter().filter_map(|path| self.resolve(module, path)).collect();
        self.files.iter().map(|(module, file)| (module.clone(), of(module, file))).collect()
    }
}

#[test]
fn no_import_runs_against_the_layers() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("## ").find(|section| section.starts_with("Layers")).unwrap();
    let cells =
        table.lines().filter(|line| line.starts_with("| `")).map(|row| row.split('|').nth(1).unwrap());
    let layers: Vec<&str> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    let rank = |module: &Module| {
        layers
            .iter()
            .position(|layer| *layer == module[0])
            .unwrap_or_else(|| panic!("{module:?} is in no layer"))
    };
    let imports = Source::read().imports();
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 500, "the imports were not found");
    let pairs = imports.iter().flat_map(|(from, used)| used.iter().map(move |to| (from, to)));
    let upward: Vec<_> = pairs.filter(|(from, to)| rank(to) > rank(from)).collect();
    assert!(upward.is_empty(), "{upward:?}");
    assert!(
        layers.iter().all(|layer| imports.keys().any(|module| module[0] == *layer)),
        "a layer has no source"
    );
}

#[test]
fn circles_are_small_and_stay_in_their_folder() {
    let source = Source::read();
    let imports = source.imports();
    let reach = |start: &Module| {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start.clone()]);
        while let Some(module) = pending.pop() {
            pending.extend(imports[&module].iter().filter(|&next| reached.insert(next.clone())).cloned());
        }
        reached
    };
    let reached: BTreeMap<_, _> = imports.keys().map(|module| (module, reach(module))).collect();
    let circle = |module| reached[module].iter().filter(|other| reached[other].contains(module)).collect();
    let circles: BTreeSet<Vec<&Module>> = imports.keys().map(circle).collect();
    // A file beside the folder of its own name counts as part of it.
    let folder = |module: &&Module| {
        let file = &source.files[*module];
        Some(file.with_extension("")).filter(|own| own.is_dir()).unwrap_or(file.parent().unwrap().into())
    };
    let is_bad = |circle: &&Vec<&Module>| {
        circle.len() > 4 || circle.iter().map(folder).collect::<BTreeSet<_>>().len() > 1
    };
    assert_eq!(Vec::from_iter(circles.iter().filter(is_bad)), [] as [&Vec<&Module>; 0]);
}

#[test]
fn shared_runtime_code_names_no_family() {
    let source = Source::read();
    for (module, used) in
        source.imports().iter().filter(|(module, _)| ["label", "model", "generate"].contains(&&*module[0]))
    {
        let serves_one_family =
            ["targets", "events", "commands", "emphasis"].contains(&&**module.last().unwrap());
        let code = code(&source.files[module]);
        let names_one = used.iter().any(|other| other.len() > 1 && other[0] == "family")
            || code.contains("Family::")
            || code.contains("pitch.as_");
        assert!(serves_one_family || !names_one, "{module:?}");
    }
}
