//! Mutation tests: whatever the validator accepts loads, and behaves as the class that it was made from.
//!
//! A mutant is one small change to the build of a random program. Its certificate is adjusted to
//! match, so the witnesses are never what gives it away.

mod coq;
pub mod editor;
mod format;
mod hierarchy;
mod hints;
mod instructions;
mod java;
mod pieces;

use std::collections::{BTreeMap, HashSet};
use std::iter;
use std::sync::Mutex;

use editor::Editor;
pub use hints::scramble;
use impc::{Engine, Fault, Outcome, RunOptions};
use impc_core::Program;
use impc_testkit::generator::{Sample, for_all};
use impc_testkit::harness::{Answer, Harness};
use impc_testkit::typed;
use instructions::{Change, Method};
use quickcheck::{Arbitrary, Gen};

use super::{Built, FILE, build, every_way, link};
use crate::code::Op;
use crate::frames::Allowance;
use crate::splice::{Spliced, Subject};
use crate::{Checked, support};

/// The attempts at each kind of mutant, in each program.
const ATTEMPTS: usize = 10;

/// What a mutant changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Instruction(Change),
    UnusedConstant,
    UsedConstant,
    Attribute,
    CallOfPiece,
    SharedArray,
    /// The certificate is scrambled, in the hope of hiding a change to an instruction.
    Certificate,
}

impl Kind {
    fn all() -> impl Iterator<Item = Kind> {
        use Kind::*;
        let others =
            [UnusedConstant, UsedConstant, Attribute, CallOfPiece, SharedArray, Certificate];
        Change::ALL.into_iter().map(Instruction).chain(others)
    }
}

/// A build, in each form that a mutant is made from.
struct Original {
    built: Built,
    methods: Vec<Method>,
    editor: Editor,
}

impl Original {
    fn of(built: Built, program: &Program) -> Self {
        let editor = Editor::open(&built);
        let rewritten = editor.clone().close().validate(program);
        assert_eq!(rewritten.map(drop), Ok(()), "the editor changes nothing itself");
        Original { methods: Method::all(&built, program), editor, built }
    }

    /// The distinct mutants that come of so many attempts at each kind.
    fn mutants(&self, attempts: usize, random: &mut Random) -> Vec<(Kind, Built)> {
        let rewritten = self.editor.clone().close();
        let mut seen = HashSet::from([self.built.classes.clone(), rewritten.classes]);
        let kinds = Kind::all().flat_map(|kind| iter::repeat_n(kind, attempts));
        let mutants = kinds.filter_map(|kind| Some((kind, self.mutant(kind, random)?)));
        mutants.filter(|(_, mutant)| seen.insert(mutant.classes.clone())).collect()
    }

    fn mutant(&self, kind: Kind, random: &mut Random) -> Option<Built> {
        let edit = match kind {
            Kind::Instruction(change) => {
                return instructions::mutate(&self.built, &self.methods, change, random);
            }
            Kind::Certificate => {
                let mut mutant =
                    self.mutant(Kind::Instruction(random.pick(&Change::ALL)), random)?;
                (0..=random.below(3)).for_each(|_| scramble(&mut mutant.certificate, random));
                return Some(mutant);
            }
            Kind::UnusedConstant => format::add_constant,
            Kind::UsedConstant => format::change_constant,
            Kind::Attribute => format::change_attribute,
            Kind::CallOfPiece => pieces::change_call,
            Kind::SharedArray => pieces::change_shared,
        };
        let mut editor = self.editor.clone();
        edit(&mut editor, random).map(|()| editor.close())
    }
}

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
    ill_formed: usize,
    rejected: usize,
    accepted: usize,
    /// The rejected ones that were run, and those of them that were seen to behave differently.
    run: usize,
    differed: usize,
}

impl Tally {
    fn print(tallies: &BTreeMap<impl std::fmt::Debug, Tally>) {
        println!("| kind | ill-formed | accepted | rejected for its meaning | run | differed |");
        for (kind, Tally { ill_formed, rejected, accepted, run, differed }) in tallies {
            println!("| {kind:?} | {ill_formed} | {accepted} | {rejected} | {run} | {differed} |");
        }
    }
}

type Tallies = Mutex<BTreeMap<Kind, Tally>>;

/// Checks shape, binding and typing. Gives whether any method has a loop.
fn check_form(built: &Built, program: &Program) -> Checked<bool> {
    let Built { certificate, .. } = built;
    let linked = &link(program, &built.class_bytes(), certificate)?;
    let far_lines = &support::recognise(linked, &certificate.support, FILE)?.far_lines;
    let (mut spliced, mut loops) = (Spliced::default(), false);
    for (function, hints) in certificate.functions.iter().enumerate() {
        let allowance = match function.checked_sub(program.units()) {
            Some(_) => {
                Allowance::of_dispatcher(linked.parameter_slots(function), program.functions.len())
            }
            None => Allowance::of_function(program.unit(function), false),
        };
        spliced.read(&Subject {
            allowance,
            linked,
            far_lines,
            function,
            hints,
            unpacks: false,
            most_cells: 1000,
        })?;
        let switched =
            spliced.code.switches.iter_mut().flat_map(|it| it.targets_mut()).map(|it| *it).min();
        loops |= (0..).zip(&spliced.code.ops).any(|(at, op)| match *op {
            Op::Goto(to) | Op::If(_, to) | Op::IfZero(_, to) | Op::IfNull(_, to) => to <= at,
            Op::Switch(_) => switched <= Some(at),
            _ => spliced.code.handlers.at(at).is_some_and(|handler| handler <= at),
        });
    }
    Ok(loops)
}

/// Whether the program ends soon, and in a way that does not depend on the size of its frames.
fn ends_soon(sample: &Sample) -> bool {
    let mut how = RunOptions::default();
    (how.engine, how.fuel) = (Engine::Interpreter, Some(30_000));
    how.arguments.clone_from(&sample.arguments);
    let outcome =
        impc::run(&sample.source, &sample.options, &how, sample.input.as_bytes(), std::io::sink());
    match outcome.unwrap() {
        Outcome::Faulted { fault, .. } => {
            !matches!(fault, Fault::StackOverflow | Fault::OutOfMemory)
        }
        outcome => outcome != Outcome::OutOfFuel,
    }
}

fn run(java: &mut Harness, built: &Built, sample: &Sample, limit: Option<usize>) -> Answer {
    java.run(&built.files(), &sample.arguments, &sample.input, limit)
}

/// Mutates one build of a sample. Every JVM runs each mutant that is accepted. The first also loads
/// each well-formed one that is rejected, which holds the checks of form against its own, and runs
/// it too if it has no loop, which shows how often a run can tell.
fn try_mutants(sample: &Sample, jvms: &mut [Harness], tallies: &Tallies) -> Result<(), String> {
    if !ends_soon(sample) {
        return Ok(());
    }
    let text = sample.source.text();
    let mut random = Random::new(text.len() as u64);
    let options = &every_way(&sample.options, sample.split_above.max(24))[random.below(4)];
    let (built, program) = (build(text, options), typed(text, options));
    let expected = run(&mut jvms[0], &built, sample, None);
    for (kind, mutant) in Original::of(built, &program).mutants(ATTEMPTS, &mut random) {
        let count = |field: fn(&mut Tally) -> &mut usize| {
            *field(tallies.lock().unwrap().entry(kind).or_default()) += 1
        };
        if mutant.validate(&program).is_ok() {
            let mut answers = jvms.iter_mut().map(|java| run(java, &mutant, sample, None));
            if let Some(found) = answers.find(|found| *found != expected) {
                return Err(format!(
                    "an accepted mutant of kind {kind:?} gives {found:?}, not {expected:?}"
                ));
            }
            count(|it| &mut it.accepted);
            continue;
        }
        match check_form(&mutant, &program) {
            Err(mismatch) => {
                let is_adjusted =
                    !matches!(kind, Kind::Instruction(_)) || !mismatch.reason.contains("witnesses");
                assert!(is_adjusted, "the certificate was not adjusted: {mismatch:?}");
                count(|it| &mut it.ill_formed);
            }
            Ok(loops) => {
                let found = run(&mut jvms[0], &mutant, sample, loops.then_some(0));
                if found.is_refusal() {
                    return Err(format!(
                        "the JVM refuses a well-formed mutant of kind {kind:?}: {found:?}"
                    ));
                }
                count(|it| &mut it.rejected);
                if !loops {
                    count(|it| &mut it.run);
                    if found != expected {
                        count(|it| &mut it.differed);
                    }
                }
            }
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs a JVM"]
fn every_mutant_that_behaves_differently_is_rejected() {
    let tallies = Tallies::default();
    for_all(80, || {
        let (mut jvms, tallies) = (Harness::on_every_jdk(), &tallies);
        move |sample: &Sample| try_mutants(sample, &mut jvms, tallies)
    });
    let tallies = tallies.into_inner().unwrap();
    Tally::print(&tallies);
    assert!(tallies.values().map(|it| it.differed).sum::<usize>() > 5, "runs must be able to tell");
    let is_varied = |it: Tally| it.accepted > 0 && it.ill_formed + it.rejected > 10;
    assert!(Kind::all().all(|kind| is_varied(tallies[&kind])));
    assert!(tallies.values().map(|it| it.rejected + it.accepted).sum::<usize>() >= 1000);
}
