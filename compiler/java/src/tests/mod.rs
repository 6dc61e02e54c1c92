//! Tests of the whole front end, from text to a core tree or diagnostics.

mod damage;
mod diagnostics;
mod large;
mod scopes;
mod verdicts;

use bumpalo_herd::Herd;
use impc_base::{Diagnostic, Options, Source};
use impc_core::Function;

use crate::{InBatches, Skimmed, check, parse};

/// Runs the front end. If it makes a tree, that has to keep the core tree's contract.
fn diagnose(source: &Source) -> Vec<Diagnostic> {
    let (arenas, mut found) = (Herd::new(), Vec::new());
    let tree = parse(source, &arenas, &mut found)
        .and_then(|unit| check(&unit, &Options::default(), &arenas, &mut found));
    assert_eq!(tree.is_none(), found.iter().any(Diagnostic::is_error));
    tree.iter().for_each(|tree| impc_core::check::check_program(tree).unwrap());
    found
}

/// The diagnostics of `text`, each as `LINE:COLUMN: MESSAGE`.
fn messages(text: &str) -> Vec<String> {
    let found = diagnose(&Source::new("Test.java", text));
    let position = |it: &Diagnostic| (it.line().unwrap_or(0), it.column().unwrap_or(0));
    found
        .iter()
        .map(|it| format!("{}:{}: {}", position(it).0, position(it).1, it.message()))
        .collect()
}

/// The one diagnostic of `text`.
#[track_caller]
fn error(text: &str) -> String {
    let mut found = messages(text);
    assert_eq!(found.len(), 1, "{found:?} in {}", text.get(..300).unwrap_or(text));
    found.remove(0)
}

/// Asserts that batches give up on `text` exactly if it has an error, and else give the same trees.
fn batches_agree(text: &str) {
    let (source, options, arenas) = (Source::new("", text), Options::default(), Herd::new());
    let shown = |function: &Function| format!("{function:?}");
    let whole = parse(&source, &arenas, &mut Vec::new())
        .and_then(|unit| check(&unit, &options, &arenas, &mut Vec::new()))
        .map(|program| Vec::from_iter((0..program.units()).map(|it| shown(program.unit(it)))));
    let in_batches = Skimmed::new(&source, &arenas).and_then(|skimmed| {
        let (checker, mut all) = (InBatches::new(&skimmed, &options, &arenas)?, Vec::new());
        for batch in checker.batches(1) {
            all.extend(checker.check(checker.parse(batch, &arenas)?, &arenas)?.iter().map(shown));
        }
        all.extend(checker.top_level().iter().map(shown));
        Some(all)
    });
    assert_eq!(whole, in_batches, "{text}");
}
