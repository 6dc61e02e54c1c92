//! Mutants of programs with classes.

use std::collections::{BTreeMap, HashSet};
use std::iter::repeat_n;
use std::sync::Mutex;

use impc_base::Syntax;
use impc_core::Program;
use impc_testkit::generator::{Sample, for_all_from};
use impc_testkit::harness::Harness;
use impc_testkit::typed;

use super::hierarchy::Swap;
use super::instructions::{self, Change, Method};
use super::{Random, Tally, check_form, ends_soon, run};
use crate::tests::{Built, build, every_way, link};

/// The attempts at each kind of mutant, in each program.
const ATTEMPTS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Swap(Swap),
    /// As for IMP. These reach the rules for objects that are not initialised yet.
    Instruction,
}

/// The distinct mutants that come of so many attempts at each kind.
pub fn mutants(
    built: &Built,
    program: &Program,
    attempts: usize,
    random: &mut Random,
) -> Vec<(Kind, Built)> {
    let linked = link(program, &built.class_bytes(), &built.certificate).unwrap();
    let methods = Method::all(built, program);
    let swaps = Swap::ALL.into_iter().flat_map(|it| repeat_n(Kind::Swap(it), attempts));
    let kinds = swaps.chain(repeat_n(Kind::Instruction, 4 * attempts));
    let mut seen = HashSet::from([built.classes.clone()]);
    let mutants = kinds.filter_map(|kind| {
        let mutant: Built = match kind {
            Kind::Swap(swap) => swap.apply(built, &linked, &methods, random),
            Kind::Instruction => {
                instructions::mutate(built, &methods, random.pick(&Change::ALL), random)
            }
        }?;
        seen.insert(mutant.classes.clone()).then_some((kind, mutant))
    });
    mutants.collect()
}

/// Every JVM runs each mutant that is accepted. The first loads each well-formed one that is
/// rejected. It also runs each swap that is rejected, well formed or not, to see whether it mattered.
fn try_mutants(
    sample: &Sample,
    jvms: &mut [Harness],
    tallies: &Mutex<BTreeMap<Kind, Tally>>,
) -> Result<(), String> {
    if !ends_soon(sample) {
        return Ok(());
    }
    let (text, java) =
        (sample.source.text(), sample.options.with(|it| it.syntax = Some(Syntax::Java)));
    let random = &mut Random::new(text.len() as u64);
    let options = &every_way(&java, sample.split_above.max(24))[random.below(4)];
    let (built, program) = (build(text, options), typed(text, options));
    let expected = run(&mut jvms[0], &built, sample, None);
    for (kind, mutant) in mutants(&built, &program, ATTEMPTS, random) {
        let count = |field: fn(&mut Tally) -> &mut usize| {
            *field(tallies.lock().unwrap().entry(kind).or_default()) += 1
        };
        if mutant.validate(&program).is_ok() {
            let mut answers = jvms.iter_mut().map(|java| run(java, &mutant, sample, None));
            if let Some(found) = answers.find(|found| *found != expected) {
                return Err(format!("an accepted {kind:?} gives {found:?}, not {expected:?}"));
            }
            count(|it| &mut it.accepted);
            continue;
        }
        let is_well_formed = check_form(&mutant, &program).is_ok();
        count(if is_well_formed { |it| &mut it.rejected } else { |it| &mut it.ill_formed });
        if kind == Kind::Instruction && !is_well_formed {
            continue;
        }
        let found = run(&mut jvms[0], &mutant, sample, (kind == Kind::Instruction).then_some(0));
        if is_well_formed && found.is_refusal() {
            return Err(format!("the JVM refuses a well-formed {kind:?}: {found:?}"));
        } else if kind != Kind::Instruction {
            count(|it| &mut it.run);
            (found != expected).then(|| count(|it| &mut it.differed));
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs a JVM"]
fn every_mutant_of_a_hierarchy_that_behaves_differently_is_rejected() {
    let tallies = Mutex::default();
    for_all_from(Sample::in_java, 40, || {
        let (mut jvms, tallies) = (Harness::on_every_jdk(), &tallies);
        move |sample: &Sample| try_mutants(sample, &mut jvms, tallies)
    });
    let tallies = tallies.into_inner().unwrap();
    Tally::print(&tallies);
    for swap in Swap::ALL {
        assert!(tallies[&Kind::Swap(swap)].differed > 0, "a run must be able to tell a {swap:?}");
    }
    assert!(
        tallies.values().map(|it| it.accepted).sum::<usize>() > 10,
        "some mutants should have been run"
    );
}
