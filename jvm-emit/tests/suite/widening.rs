//! Jumps past 32 KB.

use jvm_emit::{Builder, Class, Condition, Instruction, Invoke, Op, Type};

use crate::support::{build, class, holding, load, load_through_jasmin, method};

/// Code that does nothing in so many bytes.
fn pad(code: &mut Builder, bytes: usize) -> &mut Builder {
    code.int(0);
    (2..bytes).for_each(|_| _ = code.op(Op::Ineg));
    code.op(Op::Pop)
}

fn forward(code: &mut Builder, distance: usize) {
    let end = code.label();
    code.long(7).int(0).jump_if(Condition::Zero, end).op(Op::Lneg);
    pad(code, distance - 4).attach(end).op(Op::L2i).leave();
}

fn backward(code: &mut Builder) {
    let (n, top) = (code.local(&Type::Int), code.label());
    code.double(1.0).attach(top).op(Op::Dup2).op(Op::Dadd).increment(n, 1);
    pad(code, 40_000).load(n).int(3).jump_if(Condition::Less, top).op(Op::D2i).leave();
}

/// `new StringBuilder(true ? "four" : "").length()`
fn around_a_new_object(code: &mut Builder) {
    let (otherwise, end) = (code.label(), code.label());
    code.new_object(&class("java/lang/StringBuilder")).op(Op::Dup);
    code.int(1).jump_if(Condition::Zero, otherwise).string("four").goto(end);
    pad(code.attach(otherwise), 40_000).string("").attach(end);
    code.invoke(Invoke::Special, &method("java/lang/StringBuilder.<init>(Ljava/lang/String;)V"));
    code.invoke(Invoke::Virtual, &method("java/lang/StringBuilder.length()I")).leave();
}

fn inside_a_range(code: &mut Builder) {
    let (divide, handler) = (code.label(), code.label());
    let range = code.begin_try(&[(Some(class("java/lang/ArithmeticException")), handler)]);
    code.op(Op::AconstNull).jump_if(Condition::Null, divide);
    pad(code, 40_000).int(-1).leave().attach(divide).int(1).int(0).op(Op::Idiv);
    code.end_try(range).leave().attach(handler).int(5).leave();
}

/// The first jump fits until the second, which it passes over, is widened.
fn one_pushes_another(code: &mut Builder) {
    let (near, far) = (code.label(), code.label());
    code.int(0).jump_if(Condition::Zero, near).int(0).jump_if(Condition::Zero, far);
    pad(code, 32_760).attach(near);
    pad(code, 100).int(6).leave();
    code.attach(far).int(-1).leave();
}

/// The label that says what the `null` is has no jump, and so leaves no frame.
fn after_a_dropped_label(code: &mut Builder) {
    let (typed, end) = (code.label_with(&[class("[[I").into()]), code.label());
    code.int(0).jump_if(Condition::Zero, end).op(Op::AconstNull).attach(typed);
    code.int(0).array_load().op(Op::Arraylength).jump_if(Condition::Zero, end);
    pad(code, 40_000).attach(end).int(9).leave();
}

/// After the label that is dropped, the verifier sees `null` where the builder saw an array.
fn after_a_declared_label(code: &mut Builder) {
    let (array, end) = (code.label_with(&[class("[I").into()]), code.label());
    code.int(0).jump_if(Condition::Zero, end).op(Op::AconstNull).attach(array);
    code.invoke(Invoke::Virtual, &method("java/lang/Object.clone()Ljava/lang/Object;"));
    pad(code.jump_if(Condition::Null, end), 40_000).attach(end).int(3).leave();
}

/// The frame after the far jump has the scoped local, and the one at its target does not.
fn out_of_a_scope(code: &mut Builder) {
    let (scope, end) = (code.begin_scope(), code.label());
    let local = code.int(2).store_new(&Type::Int);
    code.load(local).jump_if(Condition::Zero, end);
    pad(code, 40_000).load(local).leave().end_scope(scope).attach(end).int(-1).leave();
}

/// A way to write `result()`, how many `goto_w` it needs, and what it returns.
type Case = (fn(&mut Builder), usize, &'static str);

const CASES: [Case; 9] = [
    (|code| forward(code, 32_767), 0, "7"),
    (|code| forward(code, 32_768), 1, "7"),
    (backward, 1, "8"),
    (around_a_new_object, 1, "4"),
    (inside_a_range, 1, "5"),
    (one_pushes_another, 2, "6"),
    (after_a_dropped_label, 2, "9"),
    (after_a_declared_label, 2, "3"),
    (out_of_a_scope, 1, "2"),
];

fn classes() -> Vec<Class> {
    let class =
        |nth: usize| holding(&format!("Far{nth}"), [build("result()I", CASES[nth].0).unwrap()]);
    (0..CASES.len()).map(class).collect()
}

#[test]
fn only_the_jumps_that_need_it_are_widened() {
    let far = |class: &Class| {
        class.methods()[0].instructions().iter().filter(|it| **it == Instruction::FarGoto).count()
    };
    assert_eq!(classes().iter().map(far).collect::<Vec<_>>(), CASES.map(|case| case.1));
}

#[test]
#[ignore = "needs a JVM and Jasmin"]
fn widened_code_verifies_and_runs() {
    assert_eq!(load(&classes()), CASES.map(|case| case.2));
    assert_eq!(load_through_jasmin(&classes()), CASES.map(|case| case.2));
}
