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
/// `halt`, or a failed write, which is then its cause.
pub(super) const HALT: &str = "RejectedExecutionException";
/// A bad argument.
pub(super) const USAGE: &str = "IllegalArgumentException";
/// An exit. The message is the status.
pub(super) const EXIT: &str = "SecurityException";

/// What an exception means when the program does not catch it.
#[derive(Clone, Copy)]
enum Ending {
    FailedWrite,
    BadArgument,
    Exit,
    Fault(Wording),
}

/// Where the message of a fault comes from.
#[derive(Clone, Copy)]
enum Wording {
    Fixed(&'static str),
    /// The exception's own message.
    Own,
    /// The exception's own message, after this text.
    Prefixed(&'static str),
    /// Division by zero, or else a `BigInteger` that outgrew its class.
    Arithmetic,
}

const OUT_OF_MEMORY: &str = "out of memory";

/// Each class of exception that can end a program.
const ENDINGS: [(&str, Ending); 13] = [
    (HALT, Ending::FailedWrite),
    (USAGE, Ending::BadArgument),
    (EXIT, Ending::Exit),
    (FAULT, Ending::Fault(Wording::Own)),
    (java::THROWN, Ending::Fault(Wording::Prefixed("uncaught exception "))),
    ("ArithmeticException", Ending::Fault(Wording::Arithmetic)),
    ("ArrayIndexOutOfBoundsException", Ending::Fault(Wording::Fixed("index out of bounds"))),
    ("NegativeArraySizeException", Ending::Fault(Wording::Fixed("negative array size"))),
    ("NullPointerException", Ending::Fault(Wording::Fixed("null pointer"))),
    ("ClassCastException", Ending::Fault(Wording::Fixed("bad cast"))),
    ("ArrayStoreException", Ending::Fault(Wording::Fixed("bad array store"))),
    ("StackOverflowError", Ending::Fault(Wording::Fixed("stack overflow"))),
    ("OutOfMemoryError", Ending::Fault(Wording::Fixed(OUT_OF_MEMORY))),
];

const LOST_OUTPUT_STATUS: i32 = 1;
const USAGE_STATUS: i32 = 2;
const FAULT_STATUS: i32 = 3;

impl Wording {
    /// Pushes the message for the exception on top, which stays below it.
    fn push(self, code: &mut Builder) -> &mut Builder {
        match self {
            Wording::Fixed(text) => code.string(text),
            Wording::Own => code.op(Op::Dup).message(),
            Wording::Prefixed(text) => {
                code.op(Op::Dup).message().string(text).op(Op::Swap).concat()
            }
            Wording::Arithmetic => {
                let (overflow, worded) = (code.label(), code.label());
                code.op(Op::Dup).apply("String.valueOf(Object) String");
                code.string("overflow").send("String.indexOf(String) int");
                code.jump_if(Condition::NotNegative, overflow);
                code.string("division by zero").goto(worded);
                code.attach(overflow).string(OUT_OF_MEMORY).attach(worded)
            }
        }
    }
}

pub(super) fn signal(code: &mut Builder, class: &str, text: &str) {
    code.exception(class, |code| code.string(text)).leave();
}

pub(super) fn stated(code: &mut Builder, message: Slot) {
    code.exception(FAULT, |code| code.load(message)).leave();
}

pub(super) fn thrown(code: &mut Builder, value: Slot, ty: &str) {
    let as_text = format!("String.valueOf({ty}) String");
    code.exception(java::THROWN, |code| code.load(value).apply(&as_text)).leave();
}

impl Runtime<'_, '_> {
    pub(super) fn caught(&self, code: &mut Builder, exception: Slot, number: Number) {
        self.parse(code.load(exception).message(), number).leave();
    }

    /// Runs the program, and gives its exit status.
    pub(super) fn execute(&self, code: &mut Builder, arguments: Slot) {
        let catches = ENDINGS.map(|(class, _)| (Some(java::class(class)), code.label()));
        let range = code.begin_try(&catches);
        self.call(code.load(arguments), Support::TopLevel).end_try(range);
        self.exit_if_lost(self.call(code, Support::Write)).int(0).leave();

        for ((_, ending), (_, handler)) in ENDINGS.into_iter().zip(catches) {
            code.attach(handler).upcast(&ClassName::throwable());
            match ending {
                Ending::FailedWrite => {
                    self.exit_if_lost(code.send("Throwable.getCause() Throwable")).int(0)
                }
                Ending::BadArgument => {
                    self.call(code.message(), Support::Complain).int(USAGE_STATUS)
                }
                Ending::Exit => {
                    self.exit_if_lost(self.call(code, Support::Write));
                    code.message().apply("Integer.parseInt(String) int")
                }
                Ending::Fault(wording) => self.call(wording.push(code), Support::Fault),
            }
            .leave();
        }
    }

    /// Pops the result of a write. If output was lost, says so and returns the status for that.
    fn exit_if_lost<'c>(&self, code: &'c mut Builder) -> &'c mut Builder {
        let nothing_lost = code.label();
        self.call(code, Support::ReportLoss).jump_if(Condition::Zero, nothing_lost);
        code.int(LOST_OUTPUT_STATUS).leave().attach(nothing_lost)
    }

    /// Reports a fault, and gives the exit status. Lost output was printed first, so it comes first.
    pub(super) fn fault(&self, code: &mut Builder, exception: Slot, text: Slot) {
        self.exit_if_lost(self.call(code, Support::Write));
        self.position(code, exception).string(": fault: ").concat().load(text).concat();
        self.call(code, Support::Complain).int(FAULT_STATUS).leave();
    }

    /// Pushes `FILE:LINE`, for where the exception was made.
    pub(super) fn position<'c>(&self, code: &'c mut Builder, exception: Slot) -> &'c mut Builder {
        code.invoke(Invoke::Static, &self.own_method(SOURCE)).string(":").concat();
        self.call(code.load(exception), Support::FaultLine);
        code.apply("String.valueOf(int) String").concat()
    }

    /// The line of the innermost frame of the program that has one. When the stack overflows, the
    /// top frame has hardly begun, so the line is that of the call.
    ///
    /// A frame is the program's if its class starts as the program's own does, or is in no package.
    /// What has called `$execute` is not.
    pub(super) fn fault_line(&self, code: &mut Builder, exception: Slot) {
        let no_line = code.label();
        self.instance(code).send("Object.getClass() Class");
        let own = code.send("Class.getName() String").keep("String");
        let trace = code
            .load(exception)
            .send("Throwable.getStackTrace() StackTraceElement[]")
            .keep("StackTraceElement[]");
        let index =
            code.load(exception).instance_of(&java::class("StackOverflowError")).keep("int");
        for_each_index(code, trace, index, |code, next| {
            let [is_declared, is_named] = [(); 2].map(|()| code.label());
            let frame = code.load(trace).load(index).array_load().keep("StackTraceElement");
            let class = code.load(frame).send("StackTraceElement.getClassName() String");
            let class = class.keep("String");
            let method = code.load(frame).send("StackTraceElement.getMethodName() String");
            let method = method.keep("String");

            code.load(class).string("\\$[0-9]+$").string("");
            code.send("String.replaceFirst(String, String) String").load(own);
            code.send("String.equals(Object) boolean").jump_if(Condition::Zero, is_declared);
            code.load(method).string("$execute").send("String.equals(Object) boolean");
            code.jump_if(Condition::NotZero, no_line).goto(is_named);

            code.attach(is_declared).load(class).string(".").concat().load(method).concat();
            code.store(method).load(class).string(".").send("String.indexOf(String) int");
            code.jump_if(Condition::Negative, is_named).load(class).load(own).string("$").concat();
            code.send("String.startsWith(String) boolean").jump_if(Condition::Zero, next);

            code.attach(is_named).load(frame).send("StackTraceElement.getLineNumber() int");
            let line = code.keep("int");
            code.load(line).jump_if(Condition::NotPositive, next);
            self.call(code.load(method).load(line), Support::FarLine).leave();
        });
        code.attach(no_line).int(0).leave();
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
