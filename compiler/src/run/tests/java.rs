//! impc agrees with javac: on what random programs do, and on which of them are errors.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};

use impc_engines::{Outcome, interp};
use impc_testkit::generator::{Sample, for_all_from, seeds};
use impc_testkit::harness::Harness;

use super::{Behaviour, FUEL, Subject, same, with_subject};

const PROGRAMS: u64 = 500;
/// Hardly any program needs this much, and the VM is given enough more.
const JAVA_FUEL: u64 = 5 * FUEL;

impl Subject<'_> {
    /// The program's run, unless that is too long or shows what differs from one JVM to the next.
    fn definite_run(&self) -> Option<Behaviour> {
        self.program.classes.entry?;
        let mut identities = 0;
        let (run, _) = self.observe(JAVA_FUEL, |host| {
            let outcome = interp::run(self.program, host);
            identities = host.identities;
            outcome
        });
        let is_cut_short = match &run.outcome {
            Outcome::Faulted { fault, .. } => {
                matches!(fault, crate::Fault::StackOverflow | crate::Fault::OutOfMemory)
            }
            outcome => *outcome == Outcome::OutOfFuel,
        };
        (identities == 0 && !is_cut_short).then_some(run)
    }

    fn compare_with_javac(&self, expected: &Behaviour, java: &mut Harness) -> Result<(), String> {
        let (Sample { source, arguments, input, .. }, table) = (self.sample, self.program.classes);
        let main = table.entry.map_or("", |it| table.class(table.method(it).class).name);
        let classes =
            java.javac(source.text(), main).map_err(|why| format!("javac says\n{why}"))?;
        same("javac's class", &self.answer(expected), &java.run(&classes, arguments, input, None))
    }

    fn compare_engines(&self, expected: &Behaviour, java: &mut Harness) -> Result<(), String> {
        self.for_each_build(|linked| {
            self.compare_with_vm(expected, linked)?;
            self.compare_with_jvm(expected, linked, java)
        })
    }
}

#[test]
fn the_vm_agrees_with_the_interpreter_on_java() {
    let property = |sample: &Sample| {
        with_subject(sample, |it| {
            let Some(expected) = it.definite_run() else { return Ok(()) };
            it.is_among_all_runs(&expected)?;
            it.for_each_build(|linked| it.compare_with_vm(&expected, linked))
        })
    };
    for_all_from(Sample::in_java, PROGRAMS / 5, || property);
}

#[test]
#[ignore = "needs a JDK"]
fn every_engine_agrees_with_javac() {
    for_all_from(Sample::in_java, PROGRAMS, || {
        let mut java = Harness::start();
        move |sample: &Sample| {
            with_subject(sample, |it| {
                let Some(expected) = it.definite_run() else { return Ok(()) };
                it.compare_with_javac(&expected, &mut java)?;
                it.compare_engines(&expected, &mut java)
            })
        }
    });
}

#[test]
#[ignore = "needs a JDK"]
fn impc_and_javac_reject_the_same_edited_programs() {
    let [accepted, rejected, unsupported] = &[0; 3].map(AtomicU64::new);
    let count = |counter: &AtomicU64| _ = counter.fetch_add(1, Ordering::Relaxed);
    for_all_from(Sample::in_edited_java, PROGRAMS, || {
        let mut java = Harness::start();
        move |sample: &Sample| {
            let Sample { source, options, .. } = sample;
            let Err(error) = crate::check(source, options) else {
                count(accepted);
                return with_subject(sample, |it| match it.definite_run() {
                    Some(expected) => it.compare_with_javac(&expected, &mut java),
                    None => java.javac(source.text(), "").map(drop),
                });
            };
            let mut errors = error.diagnostics().iter().filter(|it| it.is_error());
            match java.javac(source.text(), "") {
                Err(_) => count(rejected),
                Ok(_) if errors.all(|it| it.message().contains("not supported")) => {
                    count(unsupported)
                }
                Ok(_) => return Err(format!("javac accepts it, but impc says\n{error}")),
            }
            Ok(())
        }
    });
    let [accepted, rejected, unsupported] =
        [accepted, rejected, unsupported].map(|it| it.load(Ordering::Relaxed));
    println!("{accepted} accepted, {rejected} rejected, {unsupported} outside the subset");
    let all = seeds(PROGRAMS).count() as u64;
    assert!(accepted >= all / 10 && rejected >= all / 3, "the edits should often go either way");
}

/// Agreement would say little of programs that did next to nothing.
#[test]
fn random_java_runs_far_and_ends_in_every_way() {
    let (mut endings, mut steps) = (HashMap::new(), Vec::new());
    for seed in 0..600 {
        let run = |it: Subject| {
            let (_, burnt) = it.observe(JAVA_FUEL, |host| interp::run(it.program, host));
            Ok((it.definite_run().map(|it| it.outcome), burnt))
        };
        let (outcome, burnt) = with_subject(&Sample::in_java(seed), run).unwrap();
        let ending = match outcome {
            Some(Outcome::Faulted { fault, .. }) => fault.to_string(),
            Some(Outcome::Exited { .. }) => "exit".into(),
            Some(_) => "end".into(),
            None => "not compared".into(),
        };
        *endings.entry(ending).or_insert(0) += 1;
        steps.push(burnt);
    }
    assert!(endings.remove("not compared").unwrap_or(0) < 3);
    assert_eq!(endings.len(), 9, "the end, an exit and seven faults: {endings:?}");
    assert!(endings["end"] > 400, "{endings:?}");
    steps.sort_unstable();
    assert!(steps[300] > 1000, "the median program takes {} steps", steps[300]);
}
