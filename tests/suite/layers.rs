//! The source keeps to its layers, and the manual lists all that a proof relies on.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each imports only from those before it.
const LAYERS: [&str; 10] = [
    "arithmetic",
    "support",
    "exact",
    "enclosure",
    "proof",
    "answer",
    "search",
    "plan",
    "driver",
    "store",
];
const TRUSTED: [&str; 7] =
    ["arithmetic", "support", "exact", "enclosure", "proof", "answer", "store/format"];

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Each file under a folder of `src`, with its text up to its tests.
fn sources(folder: &str) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(in_project("src").join(folder)).unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{folder}/{}", path.file_name().unwrap().to_str().unwrap());
        if path.file_stem().unwrap().to_str().unwrap().ends_with("tests") {
            continue;
        } else if path.is_dir() {
            files.extend(sources(&name));
        } else {
            let text = fs::read_to_string(path).unwrap();
            let end = ["#[cfg(test)]\nmod tests {", "#[cfg(test)]\n#[test]"]
                .iter()
                .find_map(|start| text.find(start));
            files.push((name, text[..end.unwrap_or(text.len())].to_owned()));
        }
    }
    files.sort();
    files
}

fn code(text: &str) -> String {
    Vec::from_iter(text.lines().filter(|line| !line.trim_start().starts_with("//"))).join("\n")
}

/// The paths that the code of a file names outside its own top folder, from the root of the crate.
fn imports(name: &str, text: &str, folder: &str) -> Vec<String> {
    let code = code(text);
    let levels =
        name[folder.len()..].matches('/').count() + usize::from(!name.ends_with("/mod.rs"));
    assert!(!code.contains(&"super::".repeat(levels)), "{name} leaves its layer by `super`");
    let path = |rest: &str| {
        rest.chars().take_while(|&c| c.is_alphanumeric() || "_:".contains(c)).collect::<String>()
    };
    code.split("crate::").skip(1).map(|rest| path(rest).replace("::", "/")).collect()
}

fn is_in(path: &str, folders: &[&str]) -> bool {
    folders.iter().any(|folder| path == *folder || path.starts_with(&format!("{folder}/")))
}

#[test]
fn each_layer_imports_only_from_earlier_ones() {
    for (place, layer) in LAYERS.iter().enumerate() {
        for (name, text) in sources(layer) {
            for path in imports(&name, &text, layer) {
                assert!(is_in(&path, &LAYERS[..=place]), "{name} imports {path}");
            }
        }
    }
}

#[test]
fn trusted_code_imports_nothing_untrusted() {
    let mut count = 0;
    for folder in TRUSTED {
        for (name, text) in sources(folder) {
            for path in imports(&name, &text, folder) {
                assert!(is_in(&path, &TRUSTED), "{name} imports {path}");
                count += 1;
            }
        }
    }
    assert!(count > 100, "the imports were not recognised");
}

#[test]
fn the_manual_gives_the_size_of_each_trusted_folder() {
    let manual = fs::read_to_string(in_project("docs/proof.md")).unwrap();
    for folder in TRUSTED {
        let row = manual.lines().find_map(|line| line.strip_prefix(&format!("| `{folder}` | ")));
        let figure = row.expect(folder).split(' ').next().unwrap().replace(',', "");
        let lines: usize = sources(folder).iter().map(|(_, text)| text.lines().count()).sum();
        let ratio = figure.parse::<f64>().unwrap() / lines as f64;
        assert!((0.85..1.15).contains(&ratio), "`{folder}` has {lines} lines, not {figure}");
    }
}

/// Adds the paths of a tree such as `a::{b, c::d}` at the start of a text, and returns the rest of it.
fn read_tree<'a>(text: &'a str, before: &[&'a str], paths: &mut Vec<Vec<&'a str>>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = read_tree(rest, before, paths);
            let (skipped, after) = rest.split_at(rest.find([',', '}']).unwrap() + 1);
            rest = after;
            if skipped.ends_with('}') {
                return rest;
            }
        }
    }
    let end = text.find(|c: char| !(c.is_alphanumeric() || "_*".contains(c)));
    let (name, rest) = text.split_at(end.unwrap_or(text.len()));
    let path = [before, &[name]].concat();
    if let Some(rest) = rest.strip_prefix("::") {
        return read_tree(rest, &path, paths);
    }
    paths.extend((!name.is_empty()).then_some(path));
    rest
}

/// The paths that follow a `start` such as `use ` or `crate::`.
fn paths_after<'a>(start: &str, mut code: &'a str) -> Vec<Vec<&'a str>> {
    let mut paths = Vec::new();
    while let Some((_, rest)) = code.split_once(start) {
        code = read_tree(rest, &[], &mut paths);
    }
    paths
}

/// The file or subfolder that a name of a folder comes from, unless its `mod.rs` defines that name.
fn origin(folder: &str, name: &str) -> Option<String> {
    let path = in_project("src").join(folder);
    let is_child =
        |name: &str| path.join(name).is_dir() || path.join(format!("{name}.rs")).is_file();
    // Some file systems ignore case.
    if is_child(name) && !name.starts_with(char::is_uppercase) {
        return Some(name.into());
    }
    let text = code(&fs::read_to_string(path.join("mod.rs")).ok()?);
    let has_it = |path: &Vec<&str>| match path[path.len() - 1] {
        "*" => origin(&format!("{folder}/{}", path[0]), name).is_some(),
        last => last == name,
    };
    let mut paths = paths_after("use ", &text).into_iter().filter(|path| is_child(path[0]));
    paths.find(has_it).map(|path| path[0].into())
}

/// The files and subfolders of a folder that import each other in a circle, or lie between two circles. Its
/// `mod.rs` is their parent, and does not count.
fn circles(folder: &str) -> BTreeSet<String> {
    let (own, mut imports) = (Vec::from_iter(folder.split('/')), BTreeMap::<_, BTreeSet<_>>::new());
    for (name, text) in sources(folder) {
        let module =
            Vec::from_iter(name.trim_end_matches(".rs").split('/').filter(|it| *it != "mod"));
        let (Some(&child), code) = (module.get(own.len()), code(&text)) else { continue };
        let root = if own[0] == "bin" { &own[..2] } else { &[] };
        let absolute = paths_after("crate::", &code).into_iter().map(|path| [root, &path].concat());
        let relative = paths_after("super::", &code).into_iter().map(|path| {
            let levels = path.iter().take_while(|name| **name == "super").count();
            [&module[..module.len() - 1 - levels], &path[levels..]].concat()
        });
        for path in absolute.chain(relative) {
            let target = path.strip_prefix(&own[..]).and_then(|rest| origin(folder, rest.first()?));
            imports.entry(child.to_owned()).or_default().extend(target.filter(|it| it != child));
        }
    }
    // Each round takes away those that import nothing that is left, or that nothing left imports.
    let mut left: BTreeSet<_> = imports.keys().cloned().collect();
    for _ in 0..imports.len() {
        let before = left.clone();
        left.retain(|name| {
            !imports[name].is_disjoint(&before)
                && before.iter().any(|it| imports[it].contains(name))
        });
    }
    left
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    let files = sources(".");
    let folders: BTreeSet<_> =
        files.iter().filter_map(|(name, _)| name[2..].rsplit_once('/')).map(|it| it.0).collect();
    let found: BTreeMap<_, _> = folders
        .iter()
        .map(|&folder| (folder, circles(folder)))
        .filter(|it| !it.1.is_empty())
        .collect();
    assert!(folders.contains("proof/geometry") && origin("proof", "Sorted").unwrap() == "geometry");
    assert!(found.is_empty(), "{found:?}");
}
