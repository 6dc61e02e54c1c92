//! Converted terms do what the terms themselves do.

use std::sync::atomic::{AtomicUsize, Ordering};

use bumpalo_herd::Herd;
use impc_engines::{Arguments, Host, Outcome, interp, vm};
use impc_testkit::generator::{Sample, for_all_from, seeds};
use impc_testkit::harness::Harness;

use super::{Behaviour, FUEL, FUEL_RATIO, Subject, budget, same, with_subject};
use crate::pipeline::{Watch, back_end, front_end};
use crate::run::terms;
use crate::{Level, Options, Source};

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
            let split_above = way.is_multiple_of(3).then_some(it.sample.split_above);
            let linked = it.compile([Level::O0, Level::O1][way % 2], split_above)?;
            it.compare_with_vm(expected, &linked)?;
            it.compare_with_jvm(expected, &linked, &mut java)
        }
    });
}

#[test]
fn tail_calls_to_itself_need_no_more_than_a_small_stack() {
    let own = "Nat -> Nat -> Nat";
    let step = "lambda m:Nat. lambda n:Nat. if iszero m then n else";
    let in_each_tail = "(let k = pred m in (unit; try error with \
                        case <a=k> as <a:Nat> of <a=j> ==> (f j (succ n) [] f j (succ n))))";
    let functions = [
        format!("letrec f:{own} = {step} {in_each_tail} in f"),
        format!("letrec f:All X. {own} = lambda X. {step} f [X] (pred m) (succ n) in f [Nat]"),
        format!("letrec f:{own} = {step} let g = f in g (pred m) (succ n) in f"),
        format!("let g = lambda f:{own}. {step} {in_each_tail} in fix g"),
        format!("(fix (lambda r:{{f:{own}}}. {{f={step} r.f (pred m) (succ n)}})).f"),
        format!("let f = ref (({step} 0) as {own}) in (f := ({step} !f (pred m) (succ n)); !f)"),
        format!(
            "letrec f:{own} = lambda m:Nat. \
             if iszero m then lambda n:Nat. n else lambda n:Nat. f (pred m) (succ n) in f"
        ),
    ];
    for function in functions {
        let (source, arena) = (Source::new("t.f", format!("({function}) 2000 1;")), Herd::new());
        let (program, _) = front_end(&source, &Options::default(), &arena, Watch::NONE).unwrap();
        let linked = back_end(&program, &source, &Options::default(), Watch::NONE).unwrap();
        let engines: [&dyn Fn(&mut Host) -> Outcome; 2] =
            [&|host| interp::run(&program, host), &|host| vm::run(&linked.classes, None, host)];
        for run in engines {
            let (mut input, mut output) = (std::io::empty(), Vec::new());
            let mut host =
                Host::new(Arguments::plain(&[]), budget(u64::MAX), &mut input, &mut output);
            let outcome = run(&mut host);
            assert_eq!(host.finish(outcome), Outcome::Finished, "{function}");
            assert_eq!(output, b"2001 : Nat\n");
        }
    }
}
