//! How a program ends.
//!
//! Every way of stopping is an exception, of a JDK class so that a program is one class file. The
//! JVM's own exceptions are the faults that they look like, and cost nothing until they happen.

use jvm_emit::{Builder, ClassName, Condition, Invoke, Op, Slot};

use super::entry::{LINES, SOURCE};
use super::values::Number;
use super::{JavaCalls, Runtime, for_each_index};
use crate::symbols::{Support, java};

/// A fault that the support code finds. The message is the fault's.
pub(super) const FAULT: &str = "AssertionError";
/// `halt`, or a closed pipe.
pub(super) const HALT: &str = "RejectedExecutionException";
/// A bad argument.
pub(super) const USAGE: &str = "IllegalArgumentException";
/// What `throw` throws. The message is the value.
const THROWN: &str = "CancellationException";

const NATIVE_FAULTS: [(&str, &str); 4] = [
    ("ArrayIndexOutOfBoundsException", "index out of bounds"),
    ("NegativeArraySizeException", "negative array size"),
    ("StackOverflowError", "stack overflow"),
    ("OutOfMemoryError", "out of memory"),
];

const USAGE_STATUS: i32 = 2;
const FAULT_STATUS: i32 = 3;

fn message(code: &mut Builder) -> &mut Builder {
    code.upcast(&ClassName::throwable()).send("Throwable.getMessage() String")
}

pub(super) fn signal(code: &mut Builder, class: &str, text: &str) {
    code.exception(class, |code| code.string(text)).leave();
}

pub(super) fn thrown(code: &mut Builder, value: Slot, ty: &str) {
    code.exception(THROWN, |code| code.load(value).apply(&format!("String.valueOf({ty}) String")))
        .leave();
}

pub(super) fn caught(code: &mut Builder, exception: Slot, number: Number) {
    number.parse(code, |code| message(code.load(exception))).leave();
}

impl Runtime<'_, '_> {
    /// Runs the program, and gives its exit status.
    pub(super) fn execute(&self, code: &mut Builder, arguments: Slot) {
        code.load(arguments).put_static(&self.arguments);
        code.load(arguments)
            .op(Op::Arraylength)
            .new_array(&java::class("boolean[]"), 1)
            .put_static(&self.taken);

        let classes = [HALT, USAGE, FAULT, THROWN, "ArithmeticException"]
            .into_iter()
            .chain(NATIVE_FAULTS.map(|it| it.0));
        let catches: Vec<_> =
            classes.map(|class| (Some(java::class(class)), code.label())).collect();
        let [halt, usage, fault, thrown, arithmetic] = std::array::from_fn(|nth| catches[nth].1);
        let (done, overflow) = (code.label(), code.label());
        let report = code.label_with(&[ClassName::throwable().into(), ClassName::string().into()]);
        let faulted = |code: &mut Builder, handler| {
            code.attach(handler).upcast(&ClassName::throwable());
        };

        let range = code.begin_try(&catches);
        code.invoke(Invoke::Static, self.symbols.script()).end_try(range).goto(done);
        code.attach(halt).op(Op::Pop);
        self.call(code.attach(done), Support::Write).op(Op::Pop).int(0).leave();
        self.call(message(code.attach(usage)), Support::Complain).int(USAGE_STATUS).leave();

        faulted(code, fault);
        message(code.op(Op::Dup)).goto(report);
        faulted(code, thrown);
        message(code.op(Op::Dup)).string("uncaught exception ").op(Op::Swap).concat().goto(report);
        // A BigInteger that outgrows its class is an ArithmeticException too.
        faulted(code, arithmetic);
        code.op(Op::Dup)
            .apply("String.valueOf(Object) String")
            .string("overflow")
            .send("String.indexOf(String) int");
        code.jump_if(Condition::NotNegative, overflow).string("division by zero").goto(report);
        code.attach(overflow).string("out of memory").goto(report);
        for ((_, text), (_, handler)) in NATIVE_FAULTS.iter().zip(&catches[5..]) {
            faulted(code, *handler);
            code.string(text).goto(report);
        }
        self.call(code.attach(report), Support::Fault).leave();
    }

    pub(super) fn fault(&self, code: &mut Builder, exception: Slot, text: Slot) {
        self.call(code, Support::Write).op(Op::Pop);
        code.invoke(Invoke::Static, &self.own_method(SOURCE)).string(":").concat();
        self.call(code.load(exception), Support::FaultLine)
            .apply("String.valueOf(int) String")
            .concat();
        code.string(": fault: ").concat().load(text).concat();
        self.call(code, Support::Complain).int(FAULT_STATUS).leave();
    }

    /// The line of the innermost frame of the program that has one. When the stack overflows, the
    /// top frame has hardly begun, so the line is that of the call.
    pub(super) fn fault_line(&self, code: &mut Builder, exception: Slot) {
        let family =
            self.instance(code).send("Object.getClass() Class").send("Class.getName() String");
        let family = family.string("$").concat().keep("String");
        let trace = code
            .load(exception)
            .send("Throwable.getStackTrace() StackTraceElement[]")
            .keep("StackTraceElement[]");
        let index =
            code.load(exception).instance_of(&java::class("StackOverflowError")).keep("int");
        for_each_index(code, trace, index, |code, next| {
            let ask = |code: &mut Builder, question: &str| {
                code.load(trace)
                    .load(index)
                    .array_load()
                    .send(&format!("StackTraceElement.{question}"));
            };
            ask(code, "getClassName() String");
            code.string("$")
                .concat()
                .load(family)
                .send("String.startsWith(String) boolean")
                .jump_if(Condition::Zero, next);
            ask(code, "getLineNumber() int");
            code.jump_if(Condition::NotPositive, next);
            ask(code, "getMethodName() String");
            ask(code, "getLineNumber() int");
            self.call(code, Support::FarLine).leave();
        });
        code.int(0).leave();
    }

    /// Looks a stand-in up in `$lines`.
    pub(super) fn far_line(&self, code: &mut Builder, method: Slot, line: Slot) {
        let near = code.label();
        let table = code.invoke(Invoke::Static, &self.own_method(LINES)).keep("String");
        let at = code.local(&java::ty("int"));
        // Finds the string on top, and keeps the table from the next `start` to the next `end`.
        let narrow = |code: &mut Builder, start: char, end: char| {
            code.load(table).op(Op::Swap).send("String.indexOf(String) int").op(Op::Dup).store(at);
            code.jump_if(Condition::Negative, near);
            code.load(table)
                .load(table)
                .int(start as i32)
                .load(at)
                .send("String.indexOf(int, int) int");
            code.load(table)
                .int(end as i32)
                .load(at)
                .int(1)
                .op(Op::Iadd)
                .send("String.indexOf(int, int) int");
            code.send("String.substring(int, int) String").string(" ").concat().store(table);
        };
        narrow(code.string(";").load(method).concat().string(" ").concat(), ' ', ';');
        narrow(
            code.string(" ")
                .load(line)
                .apply("String.valueOf(int) String")
                .concat()
                .string("=")
                .concat(),
            '=',
            ' ',
        );
        code.load(table).int(1).send("String.substring(int) String").send("String.trim() String");
        code.apply("Integer.parseInt(String) int").leave();
        code.attach(near).load(line).leave();
    }
}
