//! The same mutants before the extracted Coq library: its checker against the validator, and its
//! model of the JVM against a real one, on code that impc never writes.

use std::collections::BTreeMap;
use std::sync::Mutex;

use impc_base::Syntax;
use impc_core::Program;
use impc_testkit::generator::{Sample, for_all_from};
use impc_testkit::harness::{Answer, Harness};
use impc_testkit::model::{Ending, Model, Run, terms};
use impc_testkit::typed;

use super::{Kind, Original, Random, check_form, ends_soon, java, run};
use crate::support;
use crate::tests::{Built, FILE, build, every_way, link};

/// The attempts at each kind of mutant, in each program.
const ATTEMPTS: usize = 3;

/// What a JVM throws only once it comes to the instruction. The model must be stuck there.
const LINKAGE_ERRORS: [&str; 6] = [
    "AbstractMethodError",
    "ClassCircularityError",
    "IllegalAccessError",
    "IncompatibleClassChangeError",
    "InstantiationError",
    "NoSuch",
];

/// What can be said of a mutant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    BothAccept,
    BothReject,
    /// The checker is stricter than it need be: the JVM runs it as the original. It changes a value
    /// that is never used, or jumps past a cut to where tests of constants would have led.
    OnlyTheValidatorAccepts,
    /// Its members or its run-time support are wrong, which the theorem takes on trust.
    OnlyCoqAcceptsItsShape,
    /// The JVM's verifier, which is outside the model, refuses it.
    OnlyCoqAcceptsItsTyping,
    /// The validator is stricter than it need be: the JVM runs it as the original.
    OnlyCoqAccepts,
    /// It is well typed, and the model runs it as a JVM does: as the original, or differently.
    ModelRunsAsOriginal,
    ModelRunsDifferently,
    /// It is well typed, and too long to run, so that a JVM might hang in it.
    ModelDoesNotEnd,
    /// It is well typed, but does what the model gives no meaning: it uses a null, fails a cast,
    /// stores in an array of another type, or shows what is no array. Up to there, the model runs it
    /// as a JVM does.
    ModelIsStuck,
    /// A JVM refuses to load or to link it, which is outside the model.
    JvmRefuses,
}

/// One build of a sample, and who judges its mutants.
struct Trial<'t> {
    sample: &'t Sample,
    program: &'t Program<'static>,
    /// What the original does on the JVM.
    expected: Answer,
    model: &'t mut Model,
    java: &'t mut Harness,
}

impl Trial<'_> {
    fn compare_checkers(
        &mut self,
        mutant: &Built,
        coq: Result<(), String>,
    ) -> Result<Finding, String> {
        let is_valid = mutant.validate(self.program).is_ok();
        match &coq {
            Err(_) if !is_valid => return Ok(Finding::BothReject),
            // No mutant of a hierarchy changes the support, so the theorem speaks of them all.
            Ok(()) if self.program.classes.is_empty() && !self.has_its_shape(mutant) => {
                return Ok(Finding::OnlyCoqAcceptsItsShape);
            }
            _ => {}
        }
        let found = run(self.java, mutant, self.sample, None);
        match (found == self.expected, is_valid) {
            (true, true) if coq.is_err() => Ok(Finding::OnlyTheValidatorAccepts),
            (true, true) => Ok(Finding::BothAccept),
            (true, false) => Ok(Finding::OnlyCoqAccepts),
            (false, false) if found.is_refusal() => Ok(Finding::OnlyCoqAcceptsItsTyping),
            _ => Err(format!("it is accepted, and gives {found:?}, not {:?}", self.expected)),
        }
    }

    fn has_its_shape(&self, mutant: &Built) -> bool {
        let (classes, certificate) = (mutant.class_bytes(), &mutant.certificate);
        link(self.program, &classes, certificate)
            .and_then(|linked| support::recognise(&linked, &certificate.support, FILE))
            .is_ok()
    }

    fn compare_machines(
        &mut self,
        mutant: &Built,
        terms: &impc_proof::Build,
    ) -> Result<Finding, String> {
        let Sample { arguments, input, .. } = self.sample;
        let given = Run { arguments, input, fuel: Some(20_000), most_words: 1 << 25 };
        let mut model = self.model.run_classes(terms, given);
        if matches!(model.ending, Ending::OutOfFuel | Ending::Exhausted) {
            return Ok(Finding::ModelDoesNotEnd);
        }
        let mut jvm = run(self.java, mutant, self.sample, None);
        let is_as_original = jvm == self.expected;
        (model.output, jvm.output) = (without_hashes(&model.output), without_hashes(&jvm.output));
        let is_unlinked = LINKAGE_ERRORS.iter().any(|it| jvm.errors.contains(it));
        if jvm.is_refusal() || (is_unlinked && model.ending == Ending::Stuck) {
            return Ok(Finding::JvmRefuses);
        } else if model.ending == Ending::Stuck && jvm.output.starts_with(&model.output) {
            return Ok(Finding::ModelIsStuck);
        }
        match (model.is_as(&jvm, FILE), is_as_original) {
            (true, true) => Ok(Finding::ModelRunsAsOriginal),
            (true, false) => Ok(Finding::ModelRunsDifferently),
            (false, _) => Err(format!("the model gives {model:?}, and a JVM {jvm:?}")),
        }
    }
}

/// A mutant may print an object that has no `toString`, whose hash code is up to the oracle.
fn without_hashes(output: &str) -> String {
    let parts = output.split('@').map(|it| it.trim_start_matches(|c: char| c.is_ascii_hexdigit()));
    output.split('@').take(1).chain(parts.skip(1)).collect()
}

/// A mutant, what kind it is of, and whether the model of the JVM is to run it.
type Mutant = (Built, String, bool);

/// The programs of one language, and their mutants.
struct Subject {
    from_seed: fn(u64) -> Sample,
    syntax: Option<Syntax>,
    mutate: fn(Built, &Program, &mut Random) -> Vec<Mutant>,
}

fn mutants_of_imp(built: Built, program: &Program, random: &mut Random) -> Vec<Mutant> {
    let is_in_code =
        |kind| matches!(kind, Kind::Instruction(_) | Kind::CallOfPiece | Kind::SharedArray);
    let all = Original::of(built, program).mutants(ATTEMPTS, random).into_iter();
    let all = all.map(|(kind, it)| {
        let is_run = is_in_code(kind) && check_form(&it, program).is_ok();
        (it, format!("{kind:?}"), is_run)
    });
    all.collect()
}

/// A swap is run even if it is ill-formed, since that shows how the model resolves and selects.
fn mutants_of_java(built: Built, program: &Program, random: &mut Random) -> Vec<Mutant> {
    let all = java::mutants(&built, program, ATTEMPTS, random).into_iter().map(|(kind, it)| {
        let is_run = kind != java::Kind::Instruction || check_form(&it, program).is_ok();
        (it, format!("{kind:?}"), is_run)
    });
    all.collect()
}

fn try_mutants(
    subject: &Subject,
    sample: &Sample,
    model: &mut Model,
    java: &mut Harness,
) -> Result<Vec<Finding>, String> {
    let (text, mut findings) = (sample.source.text(), Vec::new());
    let mut random = Random::new(text.len() as u64);
    let options = sample.options.with(|it| it.syntax = subject.syntax);
    let options = &every_way(&options, sample.split_above.max(24))[random.below(4)];
    let terms = |it: &Built| terms(text, options, &it.files(), it.certificate.to_ron().as_bytes());
    let (built, program) = (build(text, options), &typed(text, options));
    if !ends_soon(sample) {
        return Ok(findings);
    }
    let expected = run(java, &built, sample, None);
    let mut trial = Trial { sample, program, expected, model, java };
    for (mutant, kind, is_run) in (subject.mutate)(built, program, &mut random) {
        let terms = terms(&mutant).expect("the proof covers the random programs");
        let blame = |why| format!("a mutant of kind {kind}: {why}");
        let verdict = trial.model.check(&terms);
        findings.push(trial.compare_checkers(&mutant, verdict).map_err(blame)?);
        if is_run {
            findings.push(trial.compare_machines(&mutant, &terms).map_err(blame)?);
        }
    }
    Ok(findings)
}

fn judge(subject: &Subject, programs: u64) {
    let tally = &Mutex::new(BTreeMap::<Finding, usize>::new());
    for_all_from(subject.from_seed, programs, || {
        let (mut model, mut java) = (Model::start(), Harness::start());
        move |sample: &Sample| {
            for finding in try_mutants(subject, sample, &mut model, &mut java)? {
                *tally.lock().unwrap().entry(finding).or_default() += 1;
            }
            Ok(())
        }
    });
    let tally = tally.lock().unwrap();
    tally.iter().for_each(|(finding, count)| println!("| {finding:?} | {count} |"));
    let count = |finding| tally.get(&finding).copied().unwrap_or(0);
    assert!(count(Finding::BothReject) > 100 && count(Finding::ModelRunsDifferently) > 10);
    // Either would be a way to agree with anything.
    assert!(10 * count(Finding::OnlyTheValidatorAccepts) < count(Finding::BothAccept));
    assert!(10 * count(Finding::ModelIsStuck) < count(Finding::ModelRunsAsOriginal));
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn coq_judges_mutants_as_the_validator_does_and_runs_them_as_a_jvm_does() {
    judge(&Subject { from_seed: Sample::from_seed, syntax: None, mutate: mutants_of_imp }, 30);
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn coq_judges_mutants_of_hierarchies_likewise() {
    let syntax = Some(Syntax::Java);
    judge(&Subject { from_seed: Sample::in_java, syntax, mutate: mutants_of_java }, 25);
}
