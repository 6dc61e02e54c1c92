//! Tests of the whole front end, from text to typed tree or diagnostics.

mod diagnostics;
mod forms;
mod grammar;
mod large;
mod meaning;
mod mutation;
mod warnings;

use std::fs;
use std::path::Path;

use bumpalo_herd::Herd;
use impc_base::diagnostic::Diagnostic;
use impc_base::source::Source;
use impc_base::{Integers, Options};

use super::check;
use crate::parse::parse;

/// A text that says `--int big`, in a comment, is compiled so.
fn options_for(text: &str) -> Options {
    let integers = if text.contains("--int big") { Integers::Big } else { Integers::Wrapping };
    Options::default().with(|it| it.integers = integers)
}

/// Runs the front end. If it makes a tree, that has to keep the typed tree's contract.
fn diagnose(source: &Source) -> Vec<Diagnostic> {
    let (options, arenas, mut found) = (options_for(source.text()), Herd::new(), Vec::new());
    let tree = parse(source, &options, &arenas, &mut found)
        .and_then(|program| check(&program, source, &options, &arenas, &mut found));
    assert_eq!(tree.is_none(), found.iter().any(Diagnostic::is_error));
    tree.iter().for_each(|tree| impc_core::check::check_program(tree).unwrap());
    found
}

/// The diagnostics of `text`, each as `LINE:COLUMN: MESSAGE`.
fn messages(text: &str) -> Vec<String> {
    let brief = |it: &Diagnostic| match it.line().zip(it.column()) {
        Some((line, column)) => format!("{line}:{column}: {}", it.message()),
        None => it.message().to_owned(),
    };
    diagnose(&Source::new("test.imp", text)).iter().map(brief).collect()
}

#[track_caller]
fn accepts(text: &str) {
    assert_eq!(messages(text), [""; 0], "{}", text.get(..200).unwrap_or(text));
}

/// Asserts that `text` has one diagnostic, with `part` in its position or message.
#[track_caller]
fn rejects(text: &str, part: &str) {
    let found = messages(text);
    assert!(
        matches!(&found[..], [only] if only.contains(part)),
        "wanted {part:?}, found {found:?}"
    );
}

/// The text of each program in a folder of tests/programs.
fn programs(folder: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/programs").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "imp"));
    paths.sort();
    assert!(!paths.is_empty());
    paths.iter().map(|path| Source::read(path).unwrap().text().to_owned()).collect()
}

#[test]
fn valid_programs_are_accepted() {
    programs("core").iter().chain(&programs("full")).for_each(|text| accepts(text));
}

#[test]
fn invalid_programs_are_rejected_at_their_line() {
    for text in programs("errors") {
        let line = text.lines().find_map(|line| line.strip_prefix("// error: ")).unwrap();
        let found = messages(&text);
        assert!(found[0].starts_with(&format!("{line}:")), "{text}{found:?}");
    }
}
