//! The source keeps to its layers, and the manual lists all that a proof relies on.

use std::fs;
use std::path::Path;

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

/// Each file under a folder of `src`, with its text up to its tests.
fn sources(folder: &str) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder)).unwrap()
    {
        let path = entry.unwrap().path();
        let name = format!("{folder}/{}", path.file_name().unwrap().to_str().unwrap());
        if path.file_stem().unwrap() == "tests" {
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

/// The paths that the code of a file names outside its own top folder, from the root of the crate.
fn imports(name: &str, text: &str, folder: &str) -> Vec<String> {
    let code: Vec<_> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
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
