//! The validator shares no code with what it checks.

use std::fs;
use std::path::Path;

/// The modules of this crate that it may use. None of them may use any other either.
const MODULES: [&str; 6] = ["validate", "certificate", "options", "parallel", "recursion", "tree"];
/// What it may use of the workspace's other crates.
const ITEMS: [&str; 3] =
    ["separation::code::Jump;", "separation::code::Link;", "separation::code::{Link, jumps};"];

/// The lines of a module that could reach forbidden code. `depth` counts the modules around it.
fn trespasses(text: &str, depth: usize) -> Vec<&str> {
    let is_allowed = |line: &str| {
        let is_module = |path: &str| {
            MODULES
                .iter()
                .any(|it| path.strip_prefix(it).is_some_and(|rest| rest.starts_with("::")))
        };
        let reaches_root =
            line.contains(&"super::".repeat(depth)) || line.contains("super::{super");
        line.split("crate::").skip(1).all(is_module)
            && (!line.contains("separation")
                || ITEMS.iter().any(|item| line == format!("use {item}")))
            && !["jvm_emit", "#[path", "include!", "crate as"]
                .iter()
                .any(|word| line.contains(word))
            && !reaches_root
    };
    text.lines().filter(|line| !line.trim_start().starts_with("//") && !is_allowed(line)).collect()
}

/// Checks a file or a folder, and gives the number of files.
fn check(path: &Path, depth: usize) -> usize {
    if path.is_dir() && !path.ends_with("tests") {
        let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return entries.map(|it| check(&it, depth + usize::from(!it.ends_with("mod.rs")))).sum();
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return 0;
    }
    let text = fs::read_to_string(path).unwrap();
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    assert_eq!(trespasses(product, depth), [""; 0], "in {}", path.display());
    1
}

#[test]
fn the_validator_uses_nothing_of_the_code_generator() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("compiler/src");
    for module in MODULES {
        let files = check(&root.join(module), 1)
            + if root.join(module).is_dir() {
                0
            } else {
                check(&root.join(format!("{module}.rs")), 1)
            };
        assert!(files > 0, "there is no module {module}");
    }
}

#[test]
fn each_way_of_reaching_the_code_generator_is_noticed() {
    for line in [
        "use crate::lower::string;",
        "use crate::{tree::Any, symbols::Symbols};",
        "let x = crate::tree::a(crate::split::b);",
        "use crate::treeish::X;",
        "use super::super::hoist;",
        "use jvm_emit::Op;",
        "use separation::code::Draft;",
    ] {
        assert_eq!(trespasses(line, 2), [line]);
    }
    assert_eq!(trespasses("use super::Checked;\nuse crate::tree::Any;", 2), [""; 0]);
}
