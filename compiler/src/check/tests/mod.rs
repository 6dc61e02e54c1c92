//! Tests of the whole front end, from text to typed tree or diagnostics.

use std::fs;
use std::path::Path;

use super::typed;
use crate::options::{Integers, Options};

/// The text and options of each program in a folder of tests/programs.
fn programs(folder: &str) -> Vec<(String, Options)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join("programs").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "imp"));
    paths.sort();
    assert!(!paths.is_empty());
    let load = |path| {
        let text = fs::read_to_string(path).unwrap();
        let integers = if text.contains("--int big") { Integers::Big } else { Integers::Wrapping };
        (text, Options { integers, ..Options::default() })
    };
    paths.into_iter().map(load).collect()
}

#[test]
fn valid_programs_have_a_tree() {
    for (text, options) in programs("core").into_iter().chain(programs("full")) {
        assert!(typed(&text, &options).script.body.statements.len() > 1);
    }
}
