//! A `Long` stands for an unbounded integer only where nothing can tell.

use impc_base::{Integers, Options};
use impc_testkit::harness::Harness;
use impc_testkit::model::{Model, terms};
use impc_testkit::typed;

use super::mutants::editor::{Editor, instruction};
use super::{Built, build};
use crate::certificate::Unbounded;
use crate::class::Instruction;
use crate::class::opcode::*;

const STORES: &str = "int all[1]; all[0] = 5 - 3; println(all);";
const FUNCTIONS: &str =
    "int minus(int a, int b) { return a - b; } int plus(int a, int b) { return a + b; }";

fn options() -> Options {
    Options::default().with(|it| it.integers = Integers::Big)
}

#[track_caller]
fn rejection(text: &str, built: &Built) -> String {
    built.validate(&typed(text, &options())).unwrap_err().reason
}

fn method(editor: &Editor, name: &str) -> usize {
    editor.methods.iter().position(|it| editor.text(it.name) == name.as_bytes()).unwrap()
}

fn call(editor: &mut Editor, name: &str) -> Instruction {
    instruction(INVOKESTATIC, editor.reference(method(editor, name)))
}

/// Gives an instruction, and another to take its place.
type Change = fn(&mut Editor) -> [Instruction; 2];

/// The build of `text`, with a change in the method `name`.
fn changing(text: &str, name: &str, change: Change) -> Built {
    let mut editor = Editor::open(&build(text, &options()));
    let ([old, new], index) = (change(&mut editor), method(&editor, name));
    let key = |it: Instruction| (it.opcode, it.operand);
    let changed = &mut editor.methods[index];
    let position = changed.code.iter().position(|it| key(it.instruction) == key(old)).unwrap();
    changed.replace(position, &[new]);
    editor.close()
}

fn storing_plainly() -> Built {
    changing(STORES, "$script", |editor| [call(editor, "$store"), instruction(AASTORE, 0)])
}

#[test]
fn a_plain_store_is_rejected_whatever_the_certificate_says() {
    let mut built = storing_plainly();
    let reason = rejection(STORES, &built);
    assert!(reason.contains("a store without `$store`"), "{reason}");
    built.certificate.unbounded = Unbounded::BigInteger;
    let reason = rejection(STORES, &built);
    assert!(reason.contains("the method has no meaning in the source"), "{reason}");
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn a_plain_store_fails_on_a_jvm_and_is_not_proved() {
    let (mut model, mut java) = (Model::start(), Harness::start());
    let mut judge = |built: Built| {
        let certificate = built.certificate.to_ron();
        let terms = terms(STORES, &options(), &built.files(), certificate.as_bytes()).unwrap();
        let errors = java.run(&built.files(), &[], "", None).errors;
        (model.check(&terms).is_ok(), errors.contains("fault: bad array store"))
    };
    assert_eq!(judge(build(STORES, &options())), (true, false));
    assert_eq!(judge(storing_plainly()), (false, true));
}

#[test]
fn a_bridge_does_nothing_but_call_its_function() {
    let after = |change: Change| rejection(FUNCTIONS, &changing(FUNCTIONS, "minus", change));
    let other_operand = after(|_| [instruction(ALOAD, 1), instruction(ALOAD, 0)]);
    assert_eq!(other_operand, "it does not pass its parameters on");
    let other_function = after(|it| [call(it, "minus$"), call(it, "plus$")]);
    assert_eq!(other_function, "it does not call its function");
    let other_conversion = after(|it| [call(it, "$toBigInteger"), call(it, "$compact")]);
    assert_eq!(other_conversion, "it does not convert the result");
    let thrown = after(|_| [instruction(ARETURN, 0), instruction(ATHROW, 0)]);
    assert_eq!(thrown, "it does not just return the result");
}
