//! A program that the checker accepts never gets stuck.

use impc_testkit::generator::lambda::{edited, well_typed};
use impc_testkit::generator::seeds;

use super::{rendered, run_with};
use crate::Ending;
use crate::check::Flaw;

const PROGRAMS: u64 = 2000;
const FUEL: u64 = 20_000;

fn is_stuck(text: &str, flaw: Option<Flaw>) -> bool {
    matches!(run_with(text, flaw, FUEL), Ok((_, Ending::Stuck(_))))
}

#[test]
fn random_programs_are_accepted_and_never_stuck() {
    let (mut count, mut finished) = (0, 0);
    for seed in seeds(PROGRAMS) {
        let text = well_typed(seed);
        match run_with(&text, None, FUEL) {
            Err(errors) => panic!("with IMPC_SEED={seed}: {}\n{text}", rendered(&text, &errors)),
            Ok((_, Ending::Stuck(line))) => panic!("IMPC_SEED={seed} is stuck on {line}:\n{text}"),
            Ok((_, ending)) => finished += usize::from(ending == Ending::Finished),
        }
        count += 1;
    }
    println!("{count} programs, of which {finished} ran to their end");
    assert!(count < 100 || finished > count * 8 / 10);
}

#[test]
fn edited_programs_are_refused_or_never_stuck() {
    let (mut count, mut accepted) = (0, 0);
    for seed in seeds(2 * PROGRAMS) {
        let text = edited(seed);
        let ran = run_with(&text, None, FUEL);
        assert!(!matches!(ran, Ok((_, Ending::Stuck(_)))), "IMPC_SEED={seed} is stuck:\n{text}");
        (count, accepted) = (count + 1, accepted + usize::from(ran.is_ok()));
    }
    println!("{count} edited programs, of which {accepted} were accepted");
    assert!(count < 100 || (count / 5..count * 4 / 5).contains(&accepted));
}

#[test]
fn the_same_programs_expose_an_unsound_checker() {
    for flaw in [Flaw::CovariantRef, Flaw::UncheckedBounds] {
        let seed = (0..2 * PROGRAMS).find(|&seed| is_stuck(&edited(seed), Some(flaw)));
        let seed = seed.unwrap_or_else(|| panic!("no program is stuck with {flaw:?}"));
        println!("with {flaw:?}, program {seed} is the first to get stuck");
        assert!(run_with(&edited(seed), None, FUEL).is_err());
    }
}
