//! Comparing raises no false alarm.

use bumpalo_herd::Herd;
use impc_imp::integers_of;
use impc_testkit::generator::{Sample, for_all};

use super::*;
use crate::State;
use crate::pipeline::{Watch, front_end};

#[test]
fn no_random_program_differs_from_itself() {
    let property = |Sample { source, options, .. }: &Sample| {
        let (arena, options) = (Herd::new(), options.with(|it| it.state = State::Always));
        let (program, _) = front_end(source, &options, &arena, Watch::NONE).expect("it is valid");
        let sides = [(); 2].map(|()| Side::new(&program, integers_of(source, &options)));
        let pair = Pair::new(sides, &[], State::Always).expect("no variable is named");
        let verdict = compare(&pair, Effort { runs: Some(6), fuel: Some(3000) }, Instant::now());
        match verdict.agreed + verdict.undecided.len() {
            _ if verdict.differs() => Err("it differs from itself".into()),
            0 => Err("no input was tried".into()),
            _ => Ok(()),
        }
    };
    for_all(200, || property);
}
