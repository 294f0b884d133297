//! Each folder of src/ uses only those before it, and no files use each other in a cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const LAYERS: &str = "error numeric::quick_path numeric::sort numeric::memory numeric::parallel numeric::simd numeric::linalg \
    algebra::poly algebra::roots algebra::fit algebra::multiple algebra::gcd algebra::batch geometry \
    curves::bezier curves::spline curves::contact curves::query curves::region \
    surfaces::patch surfaces::surface surfaces::least surfaces::contact surfaces::section surfaces::query ffi";

/// The code of each module under `folder`, without its tests. A mod.rs only lists the others.
fn read_modules(folder: &Path, prefix: &str, modules: &mut BTreeMap<String, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name == "side_by_side" {
            continue;
        }
        if path.is_dir() {
            read_modules(&path, &format!("{prefix}{name}::"), modules);
        } else if !["mod", "lib"].contains(&name) {
            let text = fs::read_to_string(&path).unwrap();
            modules.insert(
                format!("{prefix}{name}"),
                text.lines().take_while(|line| *line != "#[cfg(test)]").collect::<Vec<_>>().join("\n"),
            );
        }
    }
}

/// The paths that a module's `use` lines name, from the crate's root.
fn imports(module: &str, code: &str) -> Vec<String> {
    let parent = module.rsplit_once("::").map_or("", |parts| parts.0);
    let paths = code.split("\nuse ").skip(1).filter_map(|rest| {
        let path = rest.split(';').next()?;
        path.strip_prefix("crate::")
            .map(String::from)
            .or_else(|| Some(format!("{parent}::{}", path.strip_prefix("super::")?)))
    });
    let expand = |path: String| {
        let (stem, list) = path.split_once('{').unwrap_or(("", &path));
        list.split([',', '}']).map(|item| format!("{stem}{}::", item.trim())).collect::<Vec<_>>()
    };
    paths.flat_map(expand).collect()
}

#[test]
fn layers_are_in_order_and_files_form_no_cycle() {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut modules);
    let layer = |path: &str| {
        LAYERS.split(' ').position(|layer| format!("{path}::").starts_with(&format!("{layer}::")))
    };

    let mut uses: BTreeMap<&String, BTreeSet<&String>> = BTreeMap::new();
    for (module, code) in &modules {
        let paths = imports(module, code);
        assert!(layer(module).is_some(), "{module} is in no layer");
        assert!(
            paths.iter().all(|path| layer(path) <= layer(module)),
            "{module} uses a later layer: {paths:?}"
        );
        let is_used = |other: &&String| paths.iter().any(|path| path.starts_with(&format!("{other}::")));
        uses.insert(module, modules.keys().filter(is_used).collect());
    }
    assert!(uses.values().map(BTreeSet::len).sum::<usize>() > uses.len(), "the imports were not read");

    // Take away the modules that use nothing, until none is left.
    while let Some((&leaf, _)) = uses.iter().find(|(_, used)| used.is_empty()) {
        uses.remove(leaf);
        uses.values_mut().for_each(|used| _ = used.remove(leaf));
    }
    assert!(uses.is_empty(), "there is a cycle among {uses:#?}");
}
