//! Tests of the front end alone. Those that run its trees are in the crate `impc`.

mod diagnostics;
mod equivalence;
mod large;
mod meaning;
mod soundness;
mod types;

use bumpalo_herd::Herd;
use impc_base::{Diagnostic, Source};
use impc_core::check::check_program;

use crate::check::{Checker, Flaw};
use crate::{Ending, convert, interpret, parse};

const FUEL: u64 = 10_000_000;

/// What a program prints and how it ends, or else its diagnostics. Its tree has to be well formed.
fn run_with(
    text: &str,
    flaw: Option<Flaw>,
    fuel: u64,
) -> Result<(String, Ending), Vec<Diagnostic>> {
    let (source, arenas, mut diagnostics) = (Source::new("test.f", text), Herd::new(), Vec::new());
    let mut checker = Checker::new(&arenas);
    checker.flaw = flaw;
    let program = parse(&source, &arenas, &mut diagnostics);
    let Some((checked, _)) = program.and_then(|it| checker.file(&it, &mut diagnostics)) else {
        assert!(diagnostics.iter().any(Diagnostic::is_error), "{text}");
        return Err(diagnostics);
    };
    assert_eq!(check_program(&convert(&checked, &arenas)), Ok(()), "{text}");
    let (mut output, mut coin) = (Vec::new(), fastrand::Rng::with_seed(0));
    let ending = interpret(&checked, fuel, &mut || coin.bool(), &mut output);
    Ok((String::from_utf8(output).expect("it is UTF-8"), ending))
}

fn rendered(text: &str, diagnostics: &[Diagnostic]) -> String {
    let source = Source::new("test.f", text);
    diagnostics.iter().map(|it| it.render(Some(&source), false) + "\n").collect()
}

/// The last line that a valid program prints.
#[track_caller]
fn last_line(text: &str) -> String {
    let (output, ending) = run_with(text, None, FUEL).unwrap_or_else(|errors| {
        panic!("{}", rendered(text, &errors));
    });
    assert_eq!(ending, Ending::Finished, "{text}");
    output.lines().next_back().unwrap_or_default().into()
}

/// The message of a program's only error.
#[track_caller]
fn only_error(text: &str) -> String {
    match run_with(text, None, FUEL).as_ref().map_err(Vec::as_slice) {
        Err([error]) => error.message().into(),
        Err(errors) => panic!("{}", rendered(text, errors)),
        Ok(_) => panic!("{text} is accepted"),
    }
}

/// Each line of `table` is a program, `⟹`, and the last line that it prints.
#[track_caller]
fn assert_prints(table: &str) {
    for row in table.lines().filter(|it| !it.trim().is_empty()) {
        let (text, expected) = row.split_once('⟹').expect("it has an arrow");
        assert_eq!(last_line(text), expected.trim(), "{text}");
    }
}
