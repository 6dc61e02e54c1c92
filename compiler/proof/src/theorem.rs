//! The file that states and proves the theorem of one build.

use std::fmt;
use std::sync::Arc;

use impc_core::Program;
use impc_validate::certificate::Certificate;

use crate::classes::Numbering;
use crate::term::{Definition, Term};
use crate::{Progress, hints, tree};

/// The most bytes of classes that Coq is given. It needs some 1,500 times as much memory.
const MOST_BYTES: usize = 2 << 20;
/// The sentences of [`Build::theorem`] before the one that runs the checker, but for
/// [`Build::definitions`].
const OPENING: usize = 9;
/// That sentence, and those after it.
const CLOSING: usize = 8;

/// One build, as the three terms that its theorem is about.
#[derive(Debug)]
pub struct Build {
    /// The core tree: a `program`.
    pub source: Term,
    /// The bytes of the classes: a `classes`.
    pub classes: Term,
    /// What the checker is told: a `hints`.
    pub hints: Term,
    /// The types of the classes, each with the name that those terms call it by.
    class_types: Vec<(String, Arc<Term>)>,
    /// What messages call each function and dispatcher, in the order of the checker.
    units: Vec<String>,
}

/// Why the proof does not cover a build. It displays as a clause, such as "its classes take more
/// than 2 MiB".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uncovered {
    /// The source has objects, and a string that the class has to join from parts. So `==` could
    /// tell the two apart.
    LongString,
    /// Coq would need too much time and memory for its classes.
    TooLarge,
}

impl fmt::Display for Uncovered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Uncovered::LongString => {
                f.write_str("it has objects, and a string of more than 65,535 bytes")
            }
            Uncovered::TooLarge => write!(f, "its classes take more than {} MiB", MOST_BYTES >> 20),
        }
    }
}

impl std::error::Error for Uncovered {}

impl Build {
    /// The terms for `program` and `classes`, which are its own class, the superclasses of that, and
    /// then the classes that it declares. Nothing is checked here: the classes and the certificate
    /// may be of another program.
    ///
    /// # Errors
    /// If the proof does not cover the build.
    pub fn new(
        program: &Program,
        classes: &[&[u8]],
        certificate: &Certificate,
    ) -> Result<Self, Uncovered> {
        if classes.iter().map(|class| class.len()).sum::<usize>() > MOST_BYTES {
            return Err(Uncovered::TooLarge);
        }
        let main = certificate.options.class.as_deref().unwrap_or_default();
        let numbers = &Numbering::new(program, main);
        let items = classes.iter().map(|&it| Term::Bytes(it.into())).collect();
        Ok(Build {
            source: tree::program(program, numbers).ok_or(Uncovered::LongString)?,
            classes: Term::Named { word: "bytes", ty: "list byte", items },
            hints: hints::hints(program, numbers, certificate),
            class_types: numbers.definitions(),
            units: units(program, numbers),
        })
    }

    /// Each term that the three refer to, after those that it needs.
    fn definitions(&self) -> Vec<Definition<'_>> {
        let class_types = self.class_types.iter().map(|(name, it)| (name.clone(), "type", &**it));
        let parts = [&self.source, &self.classes, &self.hints].map(Term::named_parts);
        class_types.chain(parts.into_iter().flatten()).collect()
    }

    /// Gives how far Coq has come, from how many sentences of the [`theorem`](Self::theorem) it has
    /// finished. The one that runs the checker counts as much as all that come before it.
    pub(crate) fn gauge(&self) -> impl Fn(usize) -> Progress {
        let before = OPENING + self.definitions().len();
        move |finished| Progress::Checking {
            done: if finished > before { finished + before } else { finished },
            total: 2 * before + CLOSING,
        }
    }

    /// The text of the Coq file. `coqc` accepts it only if the classes are equivalent to the source
    /// and never stuck, and then prints "Closed under the global context".
    pub fn theorem(&self) -> String {
        let Build { source, classes, hints, .. } = self;
        let define = |(name, ty, value)| format!("\nDefinition {name} : {ty} := {value}.\n");
        let definitions = String::from_iter(self.definitions().into_iter().map(define));
        format!(
            "\
(** The theorem of one build, written by impc. *)

From Impc Require Import Spec.Equivalence Spec.Literals Checker.Check Proof.Soundness.
Local Open Scope N_scope.
{definitions}
Definition source : program := {source}.

Definition class_files : classes := {classes}.

Definition certificate : hints := {hints}.

(** Coq keeps the value of a definition, so [Qed] need not run the checker a second time. *)
Definition verdict := objection_to source class_files certificate.
Strategy expand [verdict].

Lemma accepted : verdict = None.
Proof. vm_compute. reflexivity. Qed.

Theorem correct : equivalent source class_files /\\ never_stuck (run_classes class_files).
Proof.
  apply (check_sound_and_safe source class_files certificate), no_objection, accepted.
Qed.

Print Assumptions correct.
"
        )
    }

    /// Says what the checker objected to, given what `coqc` wrote when it refused the
    /// [`theorem`](Self::theorem). It is `None` if `coqc` failed for another reason.
    pub fn explain(&self, output: &str) -> Option<String> {
        let mut words = output.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty());
        let objections = ["IllTyped", "Unloadable", "OtherPresets", "Mismatch"];
        let objection = words.find(|word| objections.contains(word))?;
        if objection == "OtherPresets" {
            return Some("the static fields do not start as the source says".into());
        }
        if objection == "Unloadable" {
            return Some("the class file is not one that the model of the JVM can load".into());
        }
        let unit = self.units.get(words.next()?.parse::<usize>().ok()?)?;
        if objection == "IllTyped" {
            return Some(format!("the core tree of {unit} is not well typed"));
        }
        let line: u32 = words.next()?.parse().ok()?;
        let place = if line == 0 { String::new() } else { format!(" near line {line}") };
        Some(format!("the bytecode of {unit} does not match its source{place}"))
    }
}

/// The description of each function and dispatcher.
fn units(program: &Program, numbers: &Numbering) -> Vec<String> {
    let of_the_root = numbers.root_functions().iter().map(|&(_, name)| name);
    let names = program.functions.iter().map(|it| it.name).chain(of_the_root);
    let setup = if numbers.has_objects() {
        "the classes and the code that sets them up"
    } else {
        "the code that sets the defaults"
    };
    let top_level = [setup, "the top-level code"].map(String::from);
    let functions = names.map(|name| format!("function `{name}`")).chain(top_level);
    let dispatchers =
        (0..program.called_types.len()).map(|index| format!("the dispatcher `$call{index}`"));
    functions.chain(dispatchers).collect()
}

#[cfg(test)]
mod tests {
    use impc_base::Options;
    use impc_testkit::typed;
    use impc_validate::certificate::{Cut, FunctionHints, Home, MethodHints, Point, VERSION};

    use super::*;

    const PROGRAM: &str = "int f(int x) { while (x > 0) x--; return x; } var g = f; g(1);";

    fn build(text: &str, bytes: usize, functions: Vec<FunctionHints>) -> Result<Build, Uncovered> {
        let options = Options::default();
        let program = typed(text, &options);
        let certificate = Certificate {
            version: VERSION,
            options,
            unbounded: Default::default(),
            functions,
            support: Vec::new(),
        };
        Build::new(&program, &[&vec![0xCA; bytes]], &certificate)
    }

    fn in_methods(count: usize, homes: Vec<Home>) -> FunctionHints {
        let cuts = vec![Cut(u32::MAX, Point::Exit, 0), Cut(7, Point::Else, u32::MAX)];
        let method =
            MethodHints { name: "f".into(), shared: Vec::new(), cuts, witnesses: Vec::new() };
        FunctionHints { homes, result: None, methods: vec![method; count] }
    }

    #[test]
    fn what_the_proof_does_not_cover_is_refused_by_name() {
        let refusal = build(PROGRAM, MOST_BYTES + 1, Vec::new()).unwrap_err();
        assert_eq!(refusal.to_string(), "its classes take more than 2 MiB");
    }

    #[test]
    fn the_certificate_of_another_program_is_left_to_coq() {
        for count in [0, 1, 9] {
            for hints in [in_methods(0, Vec::new()), in_methods(2, vec![Home::Cell(u32::MAX); 3])] {
                let theorem = build(PROGRAM, 1, vec![hints; count]).unwrap().theorem();
                assert!(theorem.contains("Theorem correct : equivalent source class_files"));
            }
        }
    }

    #[test]
    fn an_objection_names_its_function() {
        let build = build(PROGRAM, 1, Vec::new()).unwrap();
        let explain = |objection: &str| {
            build.explain(&format!("Error: Unable to unify \"None\" with\n \"Some {objection}\"."))
        };
        let says = |objection, part| explain(objection).is_some_and(|it| it.contains(part));
        assert!(says("(Mismatch 0\n  12)", "function `f` does not match its source near line 12"));
        assert!(says("(Mismatch 2 0)", "the top-level code"));
        assert!(says("(Mismatch 3 0)", "the dispatcher `$call0`"));
        assert!(says("(IllTyped 0)", "the core tree of function `f` is not well typed"));
        assert!(says("Unloadable", "class file"));
        assert_eq!(explain("(Mismatch 4 0)"), None);
        assert_eq!(build.explain("Error: Stack overflow."), None);
    }
}
