//! Converted terms do what the terms themselves do.

use std::sync::atomic::{AtomicU64, Ordering};

use impc_engines::Outcome;
use impc_testkit::generator::{Sample, for_all_from, seeds};
use impc_testkit::harness::Harness;

use super::{FUEL, FUEL_RATIO, Subject, same, with_subject};
use crate::run::terms;

/// About a quarter of them are edited until they are not valid.
const PROGRAMS: u64 = 2800;

/// Gives whether the program came to an end, so that there was something to compare.
fn engines_agree(subject: Subject, mut java: Option<&mut Harness>) -> Result<bool, String> {
    let source = &subject.sample.source;
    let (expected, _) =
        subject.observe(FUEL, |host| terms::run(source, host).expect("it is not stuck"));
    if expected.outcome == Outcome::OutOfFuel {
        return Ok(false);
    }
    same("the converted tree", &expected, &subject.interpret(FUEL * FUEL_RATIO))?;
    match &mut java {
        Some(java) => subject.for_each_build(|linked| {
            subject.compare_with_vm(&expected, linked)?;
            subject.compare_with_jvm(&expected, linked, java)
        }),
        None => subject
            .is_among_all_runs(&expected)
            .and_then(|()| subject.for_each_build(|it| subject.compare_with_vm(&expected, it))),
    }
    .map(|()| true)
}

fn compare(count: u64, start_java: fn() -> Option<Harness>) {
    let compared = &AtomicU64::new(0);
    for_all_from(Sample::in_lambda, count, || {
        let mut java = start_java();
        move |sample: &Sample| {
            let verdict = with_subject(sample, |it| Ok(engines_agree(it, java.as_mut())));
            compared.fetch_add(u64::from(verdict.unwrap_or(Ok(false))?), Ordering::Relaxed);
            Ok(())
        }
    });
    let (compared, count) = (compared.load(Ordering::Relaxed), seeds(count).count() as u64);
    println!("{compared} of {count} programs were valid and were compared");
    assert!(count < 100 || compared > count * 2 / 3);
}

#[test]
fn the_vm_agrees_with_the_terms() {
    compare(PROGRAMS / 10, || None);
}

#[test]
#[ignore = "needs a JVM"]
fn a_jvm_and_the_vm_agree_with_the_terms() {
    compare(PROGRAMS, || Some(Harness::start()));
}
