//! impc agrees with javac: on what random programs do, and on which of them are errors.

use std::collections::BTreeMap;
use std::sync::Mutex;

use impc_engines::{Fault, Outcome, interp};
use impc_testkit::generator::{Sample, for_all_from, seeds};
use impc_testkit::harness::{Compiled, Harness, Joining};

use super::{Behaviour, FUEL, Subject, same, with_subject};

const PROGRAMS: u64 = 500;
/// Hardly any program needs this much, and the VM is given enough more.
const JAVA_FUEL: u64 = 5 * FUEL;

const RUN_ALIKE: &str = "accepted, and run alike";
const REJECTED: &str = "rejected";
const JAVAC_CRASHES: &str = "javac crashes";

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
                matches!(fault, Fault::StackOverflow | Fault::OutOfMemory)
            }
            outcome => *outcome == Outcome::OutOfFuel,
        };
        (identities == 0 && !is_cut_short).then_some(run)
    }

    /// Says how far the comparison got.
    fn compare_with_javac(&self, java: &mut Harness) -> Result<&'static str, String> {
        let (Sample { source, arguments, input, .. }, table) = (self.sample, self.program.classes);
        let main = table.entry.map_or("", |it| table.class(table.method(it).class).name);
        let compiled = java.javac(source.text(), main, Joining::Inline);
        let (classes, expected) = match (compiled, self.definite_run()) {
            (Compiled::Rejected(why), _) => {
                return Err(format!("impc accepts it, but javac says\n{why}"));
            }
            (Compiled::Crashed, _) => return Ok(JAVAC_CRASHES),
            (Compiled::Classes(_), None) => return Ok("accepted, and not run"),
            (Compiled::Classes(classes), Some(expected)) => (classes, expected),
        };
        let (answer, mut found) =
            (self.answer(&expected), java.run(&classes, arguments, input, None));
        if found != answer
            && let Compiled::Classes(classes) = java.javac(source.text(), main, Joining::Default)
        {
            found = java.run(&classes, arguments, input, None);
        }
        same("javac's class", &answer, &found)?;
        self.for_each_build(|linked| {
            self.compare_with_vm(&expected, linked)?;
            self.compare_with_jvm(&expected, linked, java)
        })?;
        Ok(RUN_ALIKE)
    }
}

/// Tries `judge` on many programs, and gives the percentage that got each verdict.
fn verdicts(
    from_seed: fn(u64) -> Sample,
    judge: impl Fn(&Sample, &mut Harness) -> Result<&'static str, String> + Sync,
) -> BTreeMap<&'static str, usize> {
    let (counts, judge) = (&Mutex::new(BTreeMap::new()), &judge);
    for_all_from(from_seed, PROGRAMS, || {
        let mut java = Harness::start();
        move |sample: &Sample| {
            let verdict = judge(sample, &mut java)?;
            *counts.lock().unwrap().entry(verdict).or_insert(0) += 1;
            Ok(())
        }
    });
    let (counts, all) = (counts.lock().unwrap(), seeds(PROGRAMS).count());
    println!("{counts:?}");
    counts.iter().map(|(&verdict, count)| (verdict, 100 * count / all)).collect()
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
    let judge = |sample: &Sample, java: &mut Harness| {
        with_subject(sample, |it| it.compare_with_javac(java))
    };
    assert!(verdicts(Sample::in_java, judge)[RUN_ALIKE] >= 98);
}

#[test]
#[ignore = "needs a JDK"]
fn impc_and_javac_reject_the_same_edited_programs() {
    let judge = |sample: &Sample, java: &mut Harness| {
        let Err(error) = crate::check(&sample.source, &sample.options) else {
            return with_subject(sample, |it| it.compare_with_javac(java));
        };
        let mut errors = error.diagnostics().iter().filter(|it| it.is_error());
        match java.javac(sample.source.text(), "", Joining::Inline) {
            Compiled::Rejected(_) => Ok(REJECTED),
            Compiled::Crashed => Ok(JAVAC_CRASHES),
            _ if errors.all(|it| it.message().contains("not supported")) => {
                Ok("outside the subset")
            }
            _ => Err(format!("javac accepts it, but impc says\n{error}")),
        }
    };
    let shares = verdicts(Sample::in_edited_java, judge);
    assert!(shares[RUN_ALIKE] >= 10 && shares[REJECTED] >= 50, "the edits should go either way");
}

/// Agreement would say little of programs that did next to nothing.
#[test]
fn random_java_runs_far_and_ends_in_every_way() {
    let (mut endings, mut steps) = (BTreeMap::new(), Vec::new());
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
