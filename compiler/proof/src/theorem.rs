//! The file that states and proves the theorem of one build.

use std::fmt;

use impc_core::{FunctionType, Program, SCRIPT, SETUP, SortKind};
use impc_validate::certificate::{Certificate, Home};

use crate::term::Term;
use crate::{hints, tree};

/// The most slots of parameters that a function takes one by one.
const PARAMETER_SLOTS: usize = 254;

/// One build, as the three terms that its theorem is about.
#[derive(Debug)]
pub struct Build {
    /// The core tree: a `program`.
    pub source: Term,
    /// The bytes of the classes: a `classes`.
    pub classes: Term,
    /// What the checker is told: a `hints`.
    pub hints: Term,
    /// What messages call each function and dispatcher, in the order of the certificate.
    units: Vec<String>,
}

/// Why the proof does not cover a build. It displays as a clause, such as "function `f` is split
/// into pieces".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Uncovered {
    /// The function or dispatcher of this description has more than one method.
    Pieces(String),
    /// The function or dispatcher of this description takes its parameters in an array.
    PackedParameters(String),
    /// The program has this many classes.
    SeveralClasses(usize),
}

impl fmt::Display for Uncovered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Uncovered::Pieces(unit) => write!(f, "{unit} is split into pieces"),
            Uncovered::PackedParameters(unit) => write!(f, "{unit} has packed parameters"),
            Uncovered::SeveralClasses(count) => write!(f, "the program has {count} classes"),
        }
    }
}

impl std::error::Error for Uncovered {}

impl Build {
    /// The terms for `program` and `classes`, which are the main class and then its superclasses.
    /// Nothing is checked here: the classes and the certificate may be of another program.
    ///
    /// # Errors
    /// If the build uses something that the checker has no rule for.
    pub fn new(
        program: &Program,
        classes: &[&[u8]],
        certificate: &Certificate,
    ) -> Result<Self, Uncovered> {
        if classes.len() > 1 {
            return Err(Uncovered::SeveralClasses(classes.len()));
        }
        let (units, types): (Vec<_>, Vec<_>) = units(program).unzip();
        if let Some((unit, _)) = units.iter().zip(types).find(|(_, ty)| is_packed(ty)) {
            return Err(Uncovered::PackedParameters(unit.clone()));
        }
        for (unit, hints) in units.iter().zip(&certificate.functions) {
            // There are cells and no pieces if all the pieces were dead code.
            let has_cells = hints.homes.iter().any(|home| matches!(home, Home::Cell(_)));
            if hints.methods.len() > 1 || has_cells || hints.result.is_some() {
                return Err(Uncovered::Pieces(unit.clone()));
            }
        }
        Ok(Build {
            source: tree::program(program),
            classes: Term::column(classes, |class| Term::Bytes(class.to_vec())),
            hints: hints::hints(program, certificate),
            units,
        })
    }

    /// The text of the Coq file. `coqc` accepts it only if the classes are equivalent to the source,
    /// and then prints "Closed under the global context".
    pub fn theorem(&self) -> String {
        let Build { source, classes, hints, .. } = self;
        format!(
            "\
(** The theorem of one build, written by impc. *)

From Impc Require Import Spec.Equivalence Spec.Literals Checker.Check Proof.Soundness.
Local Open Scope N_scope.

Definition source : program := {source}.

Definition class_files : classes := {classes}.

Definition certificate : hints := {hints}.

Theorem correct : equivalent source class_files.
Proof.
  apply (check_sound source class_files certificate), no_objection.
  vm_compute. reflexivity.
Qed.

Print Assumptions correct.
"
        )
    }

    /// Says what the checker objected to, given what `coqc` wrote when it refused the
    /// [`theorem`](Self::theorem). It is `None` if `coqc` failed for another reason.
    pub fn explain(&self, output: &str) -> Option<String> {
        let mut words = output.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty());
        if words.find(|&word| word == "Mismatch" || word == "Unloadable")? == "Unloadable" {
            return Some("the class file is not one that the model of the JVM can load".into());
        }
        let (unit, line) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        self.mismatch(unit, line)
    }

    /// The message for the checker's objection `Mismatch unit line`.
    pub fn mismatch(&self, unit: usize, line: u32) -> Option<String> {
        let place = if line == 0 { String::new() } else { format!(" near line {line}") };
        Some(format!("the bytecode of {} does not match its source{place}", self.units.get(unit)?))
    }
}

/// The description and the type of each function and dispatcher.
fn units<'p>(program: &'p Program) -> impl Iterator<Item = (String, &'p FunctionType<'p>)> {
    let functions = (0..program.units()).map(|index| {
        let function = program.unit(index);
        let description = match function.name {
            SCRIPT => "the top-level code".into(),
            SETUP => "the code that sets the defaults".into(),
            name => format!("function `{name}`"),
        };
        (description, function.ty)
    });
    let dispatcher = |(index, &ty)| (format!("the dispatcher `$call{index}`"), ty);
    functions.chain(program.called_types.iter().enumerate().map(dispatcher))
}

fn is_packed(ty: &FunctionType) -> bool {
    let longs = ty.parameters.iter().filter(|it| it.sort() == SortKind::Long).count();
    ty.parameters.len() + longs > PARAMETER_SLOTS
}

#[cfg(test)]
mod tests {
    use impc_base::Options;
    use impc_testkit::typed;
    use impc_validate::certificate::{Cut, FunctionHints, MethodHints, Point, VERSION};

    use super::*;

    const PROGRAM: &str = "int f(int x) { while (x > 0) x--; return x; } var g = f; g(1);";

    fn build(
        text: &str,
        classes: usize,
        functions: Vec<FunctionHints>,
    ) -> Result<Build, Uncovered> {
        let options = Options::default();
        let program = typed(text, &options);
        let certificate = Certificate {
            version: VERSION,
            options,
            unbounded: Default::default(),
            functions,
            support: Vec::new(),
        };
        Build::new(&program, &vec![&[0xCA, 0xFE][..]; classes], &certificate)
    }

    fn in_methods(count: usize, homes: Vec<Home>) -> FunctionHints {
        let cuts = vec![Cut(u32::MAX, Point::Exit, 0), Cut(7, Point::Else, u32::MAX)];
        let method =
            MethodHints { name: "f".into(), shared: Vec::new(), cuts, witnesses: Vec::new() };
        FunctionHints { homes, result: None, methods: vec![method; count] }
    }

    #[test]
    fn what_the_proof_does_not_cover_is_refused_by_name() {
        let refusal = |built: Result<Build, Uncovered>| built.unwrap_err().to_string();
        assert_eq!(refusal(build(PROGRAM, 3, Vec::new())), "the program has 3 classes");
        for hints in [in_methods(2, Vec::new()), in_methods(1, vec![Home::Cell(0)])] {
            assert_eq!(
                refusal(build(PROGRAM, 1, vec![hints])),
                "function `f` is split into pieces"
            );
        }
        let taking = |last: &str| {
            let longs = String::from_iter((0..126).map(|nth| format!("long p{nth}, ")));
            build(&format!("void w({longs} int q, {last} r) {{}}"), 1, Vec::new())
        };
        assert!(taking("int").is_ok());
        assert_eq!(refusal(taking("long")), "function `w` has packed parameters");
    }

    #[test]
    fn the_certificate_of_another_program_is_left_to_coq() {
        for count in [0, 1, 9] {
            for hints in [in_methods(0, Vec::new()), in_methods(1, Vec::new())] {
                let theorem = build(PROGRAM, 1, vec![hints; count]).unwrap().theorem();
                assert!(theorem.contains("Theorem correct : equivalent source class_files."));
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
        assert!(says("Unloadable", "class file"));
        assert_eq!(explain("(Mismatch 4 0)"), None);
        assert_eq!(build.explain("Error: Stack overflow."), None);
    }
}
