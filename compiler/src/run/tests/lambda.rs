//! Converted terms do what the terms themselves do.

use std::sync::atomic::{AtomicUsize, Ordering};

use impc_engines::{Host, Outcome};
use impc_testkit::generator::{Sample, for_all_from, seeds};
use impc_testkit::harness::Harness;

use super::{Behaviour, FUEL, FUEL_RATIO, Subject, same, with_subject};
use crate::Level;
use crate::run::terms;

/// About a quarter of them are edited until they are not valid.
const PROGRAMS: u64 = 2800;

/// Checks `agrees` of each valid program that ends, and of what its terms do.
fn compare<P>(count: u64, start: impl Fn() -> P + Sync)
where
    P: FnMut(Subject, &Behaviour) -> Result<(), String>,
{
    let [programs, commands] = &[0, 0].map(AtomicUsize::new);
    for_all_from(Sample::in_lambda, count, || {
        let mut agrees = start();
        move |sample: &Sample| {
            let compared = with_subject(sample, |subject| {
                let run =
                    |host: &mut Host| terms::run(&sample.source, host).expect("it is not stuck");
                let (expected, _) = subject.observe(FUEL, run);
                Ok((expected.outcome != Outcome::OutOfFuel).then(|| {
                    // The first and the last only make the log and show it.
                    let lines = expected.output.lines().filter(|it| !it.ends_with(":: *")).count();
                    commands.fetch_add(lines.saturating_sub(2), Ordering::Relaxed);
                    programs.fetch_add(1, Ordering::Relaxed);
                    agrees(subject, &expected)
                }))
            });
            compared.ok().flatten().unwrap_or(Ok(()))
        }
    });
    let [programs, commands] = [programs, commands].map(|it| it.load(Ordering::Relaxed));
    let count = seeds(count).count();
    println!("{programs} of {count} programs were valid, and had {commands} random terms");
    assert!(count < 100 || programs > count * 2 / 3);
}

#[test]
fn the_converted_tree_and_the_vm_agree_with_the_terms() {
    compare(PROGRAMS / 20, || {
        |it: Subject, expected: &Behaviour| {
            same("the converted tree", expected, &it.interpret(FUEL * FUEL_RATIO))?;
            it.is_among_all_runs(expected)?;
            it.for_each_build(|linked| it.compare_with_vm(expected, linked))
        }
    });
}

/// A program has dozens of classes, so each is built in only one of the ways.
#[test]
#[ignore = "needs a JVM"]
fn a_jvm_and_the_vm_agree_with_the_terms() {
    compare(PROGRAMS, || {
        let mut java = Harness::start();
        move |it: Subject, expected: &Behaviour| {
            let way = it.sample.source.text().len();
            let split_above = (way % 3 == 0).then_some(it.sample.split_above);
            let linked = it.compile([Level::O0, Level::O1][way % 2], split_above)?;
            it.compare_with_vm(expected, &linked)?;
            it.compare_with_jvm(expected, &linked, &mut java)
        }
    });
}
