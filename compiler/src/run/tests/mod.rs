//! The engines agree on random programs, however those are compiled.

mod every_run;
mod java;
mod lambda;
mod watching;

use std::collections::HashMap;
use std::fmt::Debug;
use std::mem::discriminant;

use bumpalo_herd::Herd;
use impc_backend::link::Linked;
use impc_core::Program;
use impc_engines::{Arguments, Budget, Chooser, Fault, Host, Outcome, Seeded, interp, vm};
use impc_testkit::generator::{Sample, for_all};
use impc_testkit::harness::{Answer, Harness, STOPPED};

use super::Runnable;
use crate::Level;
use crate::Witnesses;
use crate::pipeline::{Watch, back_end, front_end};

const PROGRAMS: u64 = 2000;
/// The interpreter's fuel. Nearly every program that ends needs less.
const FUEL: u64 = 30_000;
/// No engine needs this many times the fuel of the other.
const FUEL_RATIO: u64 = 100;

/// How a run ended, and what it printed.
#[derive(Debug, PartialEq)]
struct Behaviour {
    outcome: Outcome,
    output: String,
}

/// A sample that has been checked.
struct Subject<'a> {
    sample: &'a Sample,
    program: &'a Program<'a>,
}

fn with_subject<T>(
    sample: &Sample,
    test: impl FnOnce(Subject) -> Result<T, String>,
) -> Result<T, String> {
    let arena = Herd::new();
    let checked = front_end(&sample.source, &sample.options, &arena, Watch::NONE);
    test(Subject { sample, program: &checked.map_err(|error| error.to_string())?.0 })
}

/// Only endless recursion gets this deep, and it gets here with fuel to spare.
fn budget(fuel: u64) -> Budget {
    Budget { fuel, stack_bytes: 0, calls: 500 }
}

impl Subject<'_> {
    fn arguments(&self) -> Arguments {
        let Sample { source, options, arguments, .. } = self.sample;
        let runnable = Runnable { program: self.program, source, options };
        runnable.arguments(arguments).expect("they fit")
    }

    /// Gives the fuel that was burnt too.
    fn observe(&self, fuel: u64, run: impl FnOnce(&mut Host) -> Outcome) -> (Behaviour, u64) {
        self.observe_with(fuel, Seeded::default(), run)
    }

    fn observe_with(
        &self,
        fuel: u64,
        chooser: impl Chooser,
        run: impl FnOnce(&mut Host) -> Outcome,
    ) -> (Behaviour, u64) {
        let (input, mut output) = (&mut self.sample.input.as_bytes(), Vec::new());
        let mut host = Host::new(self.arguments(), budget(fuel), input, &mut output);
        host.chooser = Box::new(chooser);
        let outcome = run(&mut host);
        let burnt = fuel - host.budget.fuel;
        let outcome = host.finish(outcome);
        (Behaviour { outcome, output: String::from_utf8_lossy(&output).into() }, burnt)
    }

    fn interpret(&self, fuel: u64) -> Behaviour {
        self.observe(fuel, |host| interp::run(self.program, host)).0
    }

    fn step(&self, linked: &Linked, fuel: u64) -> Behaviour {
        self.observe(fuel, |host| vm::run(&linked.classes, None, host)).0
    }

    fn compile(&self, level: Level, split_above: Option<u32>) -> Result<Linked, String> {
        let options =
            self.sample.options.with(|it| (it.level, it.split_above) = (level, split_above));
        back_end(self.program, &self.sample.source, &options, Watch::NONE)
            .map_err(|it| it.to_string())
    }

    /// Tests the program at each level: whole at one, and in pieces at the other.
    fn for_each_build(
        &self,
        mut test: impl FnMut(&Linked) -> Result<(), String>,
    ) -> Result<(), String> {
        let mut splits = [None, Some(self.sample.split_above)];
        splits.rotate_left(self.sample.split_above as usize % 2);
        [Level::O0, Level::O1].into_iter().zip(splits).try_for_each(|(level, split_above)| {
            let verdict = self.compile(level, split_above).and_then(|linked| test(&linked));
            verdict.map_err(|why| format!("at {level:?}, split above {split_above:?}: {why}"))
        })
    }

    fn compare_with_vm(&self, expected: &Behaviour, linked: &Linked) -> Result<(), String> {
        if expected.outcome != Outcome::OutOfFuel {
            return same("the VM", expected, &self.step(linked, FUEL * FUEL_RATIO));
        }
        let found = self.step(linked, 4 * FUEL);
        if found.outcome != Outcome::OutOfFuel {
            return same("the VM", &self.interpret(4 * FUEL * FUEL_RATIO), &found);
        }
        let common = expected.output.len().min(found.output.len());
        let so_far =
            |it: &Behaviour| String::from_utf8_lossy(&it.output.as_bytes()[..common]).into_owned();
        same("the VM, so far,", &so_far(expected), &so_far(&found))
    }

    /// What a JVM leaves behind after such a run.
    fn answer(&self, expected: &Behaviour) -> Answer {
        let source = &self.sample.source;
        let (status, errors) = match &expected.outcome {
            Outcome::Faulted { line, fault } => {
                (3, format!("{}:{line}: fault: {fault}\n", source.file_name()))
            }
            Outcome::AssumptionFailed { line } => {
                let why = "`assume` ends the run: the assumption is false";
                (0, format!("{}:{line}: {why}\n", source.file_name()))
            }
            Outcome::Exited { status } => (*status, String::new()),
            Outcome::OutOfFuel => (STOPPED, String::new()),
            _ => (0, String::new()),
        };
        Answer { status, errors, output: expected.output.clone() }
    }

    /// A program that is out of fuel is stopped on the JVM once it has printed as much.
    fn compare_with_jvm(
        &self,
        expected: &Behaviour,
        linked: &Linked,
        java: &mut Harness,
    ) -> Result<(), String> {
        let Sample { arguments, input, .. } = self.sample;
        let limit = (expected.outcome == Outcome::OutOfFuel).then_some(expected.output.len());
        let mut found = java.run(&linked.files, arguments, input, limit);
        // HotSpot has a stack trace for only the first few times that it runs out of memory.
        if let Outcome::Faulted { line, fault: Fault::OutOfMemory } = expected.outcome {
            found.errors = found.errors.replace(":0:", &format!(":{line}:"));
        }
        same("the JVM", &self.answer(expected), &found)
    }
}

fn same<T: PartialEq + Debug>(engine: &str, expected: &T, found: &T) -> Result<(), String> {
    match expected == found {
        true => Ok(()),
        false => Err(format!("the interpreter gives\n{expected:?}\nbut {engine} gives\n{found:?}")),
    }
}

/// Compares the VM with the interpreter, and a JVM too if there is one. Their common run has to be
/// one of those that the program has.
fn engines_agree(sample: &Sample, mut java: Option<&mut Harness>) -> Result<(), String> {
    with_subject(sample, |subject| {
        let expected = subject.interpret(FUEL);
        subject.is_among_all_runs(&expected)?;
        subject.for_each_build(|linked| {
            subject.compare_with_vm(&expected, linked)?;
            java.as_mut().map_or(Ok(()), |java| subject.compare_with_jvm(&expected, linked, java))
        })
    })
}

#[test]
fn the_vm_agrees_with_the_interpreter() {
    for_all(PROGRAMS / 4, || |sample: &Sample| engines_agree(sample, None));
}

#[test]
#[ignore = "needs a JVM"]
fn the_jvm_and_the_vm_agree_with_the_interpreter() {
    for_all(PROGRAMS, || {
        let mut java = Harness::start();
        move |sample: &Sample| engines_agree(sample, Some(&mut java))
    });
}

#[test]
fn full_witnesses_give_the_same_bytes_and_certificate() {
    let property = |sample: &Sample| {
        with_subject(sample, |it| {
            it.for_each_build(|compact| {
                let options = compact.certificate.options.with(|it| {
                    (it.witnesses, it.skip_validation) = (Witnesses::Full, true);
                });
                let full = back_end(it.program, &sample.source, &options, Watch::NONE)
                    .map_err(|error| error.to_string())?;
                let is_same = full.files == compact.files
                    && full.certificate.to_ron() == compact.certificate.to_ron();
                is_same.then_some(()).ok_or("full witnesses give another build".into())
            })
        })
    };
    for_all(PROGRAMS / 20, || property);
}

#[test]
fn more_fuel_never_changes_a_result() {
    let check = |run: &dyn Fn(u64) -> (Behaviour, u64)| {
        let (whole, needed) = run(FUEL);
        if whole.outcome != Outcome::OutOfFuel {
            same("just enough fuel", &whole, &run(needed).0)?;
            same("more fuel", &whole, &run(u64::MAX).0)?;
        }
        for (part, _) in [0, needed / 2, needed - 1].map(run) {
            if part.outcome != Outcome::OutOfFuel || !whole.output.starts_with(&part.output) {
                return Err(format!("too little fuel gives {part:?}, and enough {whole:?}"));
            }
        }
        Ok(())
    };
    let property = |sample: &Sample| {
        with_subject(sample, |it| {
            let classes = it.compile(Level::O1, None)?.classes;
            check(&|fuel| it.observe(fuel, |host| interp::run(it.program, host)))?;
            check(&|fuel| it.observe(fuel, |host| vm::run(&classes, None, host)))
        })
    };
    for_all(200, || property);
}

/// Agreement would say little of programs that did next to nothing.
#[test]
fn random_programs_run_far_and_end_in_every_way() {
    let (mut endings, mut steps) = (HashMap::new(), Vec::new());
    for seed in 0..1000 {
        let run = |it: Subject| Ok(it.observe(FUEL, |host| interp::run(it.program, host)));
        let (Behaviour { outcome, .. }, burnt) =
            with_subject(&Sample::from_seed(seed), run).unwrap();
        let fault = match &outcome {
            Outcome::Faulted { fault, .. } => Some(discriminant(fault)),
            _ => None,
        };
        *endings.entry((discriminant(&outcome), fault)).or_insert(0) += 1;
        steps.push(burnt);
    }
    assert_eq!(endings.len(), 14, "the end, out of fuel, a false assumption, and eleven faults");
    assert!(endings[&(discriminant(&Outcome::Finished), None)] > 650, "{endings:?}");
    steps.sort_unstable();
    assert!(steps[500] > 300, "the median program takes {} steps", steps[500]);
}
