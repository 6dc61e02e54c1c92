//! Mutation tests: whatever the validator accepts behaves as the class that it was made from.
//!
//! A mutant is one small change to the code of a random program. Its certificate is adjusted to
//! match, and the ill-typed ones are counted apart, so only the check of meaning can object.

mod mutate;

use std::collections::BTreeMap;
use std::sync::Mutex;

use mutate::{Kind, Method};
use quickcheck::{Arbitrary, Gen};

use super::{Built, FILE, build, every_way};
use crate::engine::tests::harness::{Answer, Harness};
use crate::generator::{Sample, for_all};
use crate::pipeline::{Watch, front_end};
use crate::tree::Program;
use crate::validate::program::Linked;
use crate::validate::splice::{Spliced, Subject};
use crate::validate::{Checked, support};
use crate::{Engine, Fault, Outcome, OutputFile, RunOptions, Source};

/// The attempts at each kind of mutant, in each program.
const ATTEMPTS: usize = 12;

/// Seeded choices.
pub struct Random(Gen);

impl Random {
    pub fn new(seed: u64) -> Self {
        Random(Gen::from_size_and_seed(1, seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        // Numbers from `arbitrary` favour the extremes.
        (0..16).fold(0, |number, _| 2 * number + usize::from(bool::arbitrary(&mut self.0))) % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn pick_mut<'c, T>(&mut self, choices: &'c mut [T]) -> Option<&'c mut T> {
        choices.get_mut(self.below(choices.len().max(1)))
    }
}

/// What became of the mutants of one kind.
#[derive(Clone, Copy, Default)]
struct Tally {
    ill_typed: usize,
    rejected: usize,
    accepted: usize,
    /// The rejected ones that were run, and those of them that were seen to behave differently.
    run: usize,
    differed: usize,
}

type Tallies = Mutex<BTreeMap<Kind, Tally>>;

/// Whether the classes pass every check but that of meaning.
fn is_well_formed(built: &Built, program: &Program, function: usize) -> Checked {
    let Built { certificate, .. } = built;
    let linked = Linked::new(program, "Test", &built.class_bytes(), &certificate.functions)?;
    let far_lines = &support::recognise(&linked, &certificate.support, FILE)?.far_lines;
    let hints = &certificate.functions[function];
    Spliced::default().read(&Subject {
        linked: &linked,
        far_lines,
        function,
        hints,
        unpacks: false,
        most_cells: usize::MAX,
    })
}

/// Whether the program ends soon, and in a way that does not depend on the size of its frames.
fn ends_soon(sample: &Sample) -> bool {
    let (arguments, engine) = (sample.arguments.clone(), Engine::Interpreter);
    let how = RunOptions { engine, arguments, fuel: Some(30_000), ..RunOptions::default() };
    let outcome =
        crate::run(&sample.source, &sample.options, &how, sample.input.as_bytes(), std::io::sink());
    match outcome.unwrap() {
        Outcome::Faulted { fault, .. } => {
            !matches!(fault, Fault::StackOverflow | Fault::OutOfMemory)
        }
        outcome => outcome != Outcome::OutOfFuel,
    }
}

fn run(java: &mut Harness, built: &Built, sample: &Sample, limit: Option<usize>) -> Answer {
    let class = OutputFile { name: "Test.class".into(), bytes: built.classes[0].clone() };
    java.run(&[class], &sample.arguments, &sample.input, limit)
}

/// Mutates one build of a sample. The JVM runs each mutant that is accepted. It loads each one that
/// is rejected, which holds the check of typing against its own, and runs it too if it has no loop,
/// which shows how often a run can tell.
fn try_mutants(sample: &Sample, java: &mut Harness, tallies: &Tallies) -> Result<(), String> {
    if !ends_soon(sample) {
        return Ok(());
    }
    let (text, arena) = (sample.source.text(), bumpalo_herd::Herd::new());
    let mut random = Random::new(text.len() as u64);
    let options = &every_way(&sample.options, sample.split_above.max(24))[random.below(4)];
    let (original, source) = (build(text, options), Source::new(FILE, text));
    let (program, _) = front_end(&source, options, &arena, Watch::NONE).unwrap();
    let (methods, expected) = (Method::all(&original), run(java, &original, sample, None));

    let mut seen = std::collections::HashSet::from([original.classes.clone()]);
    for kind in Kind::ALL.into_iter().cycle().take(ATTEMPTS * Kind::ALL.len()) {
        let Some((function, mutant)) = mutate::mutate(&original, &methods, kind, &mut random)
        else {
            continue;
        };
        if !seen.insert(mutant.classes.clone()) {
            continue;
        }
        let count = |field: fn(&mut Tally) -> &mut usize| {
            *field(tallies.lock().unwrap().entry(kind).or_default()) += 1
        };
        if let Err(mismatch) = is_well_formed(&mutant, &program, function) {
            assert!(
                !mismatch.reason.contains("witnesses"),
                "the certificate was not adjusted: {mismatch:?}"
            );
            count(|it| &mut it.ill_typed);
        } else if mutant.validate(&program).is_err() {
            let loops = Method::all(&mutant).iter().any(Method::loops);
            let found = run(java, &mutant, sample, loops.then_some(0));
            if found.errors.contains("VerifyError") {
                return Err(format!(
                    "the JVM refuses a well-typed mutant of kind {kind:?}: {found:?}"
                ));
            }
            count(|it| &mut it.rejected);
            if !loops {
                count(|it| &mut it.run);
                if found != expected {
                    count(|it| &mut it.differed);
                }
            }
        } else {
            let found = run(java, &mutant, sample, None);
            if found != expected {
                return Err(format!(
                    "an accepted mutant of kind {kind:?} gives {found:?}, not {expected:?}"
                ));
            }
            count(|it| &mut it.accepted);
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs a JVM"]
fn every_mutant_that_behaves_differently_is_rejected() {
    let tallies = Tallies::default();
    for_all(80, || {
        let (mut java, tallies) = (Harness::start(), &tallies);
        move |sample: &Sample| try_mutants(sample, &mut java, tallies)
    });
    let tallies = tallies.into_inner().unwrap();
    println!("| kind | ill-typed | well typed | accepted | rejected | run | differed |");
    for (kind, Tally { ill_typed, rejected, accepted, run, differed }) in &tallies {
        let well_typed = rejected + accepted;
        println!(
            "| {kind:?} | {ill_typed} | {well_typed} | {accepted} | {rejected} | {run} | {differed} |"
        );
    }
    assert!(tallies.values().map(|it| it.differed).sum::<usize>() > 5, "runs must be able to tell");
    assert!(Kind::ALL.iter().all(|kind| tallies[kind].rejected > 10));
    assert!(tallies.values().map(|it| it.rejected + it.accepted).sum::<usize>() >= 1000);
}
