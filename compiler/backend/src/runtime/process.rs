//! The process as a program with classes sees it: its arguments, its bytes and its exit status.

use jvm_emit::{Builder, Condition, Invoke, Op, Slot};

use super::entry::if_launched;
use super::faults::EXIT;
use super::{JavaCalls, Runtime};
use crate::symbols::{Support, java};

/// The body of the method that `java` calls in a declared class.
pub(crate) fn entry_stub(runtime: &Runtime, code: Builder) -> Builder {
    let mut code = crate::lower::with_witnesses(code, runtime.witnesses);
    let arguments = code.parameters()[0];
    runtime.call(code.load(arguments), Support::Start).leave();
    code
}

impl Runtime<'_, '_> {
    pub(super) fn start(&self, code: &mut Builder, arguments: Slot) {
        if_launched(code, 2, |code| self.call(code, Support::UseStandardOutput));
        code.load(arguments).invoke(Invoke::Static, &self.own_method("main(String[])")).leave();
    }

    pub(super) fn given_arguments(&self, code: &mut Builder) {
        code.get_static(&self.arguments).leave();
    }

    /// If Java code has only called a method, there is no run of the program to end but the JVM's.
    pub(super) fn exit(&self, code: &mut Builder, status: Slot) {
        let is_running = code.label();
        code.get_static(&self.arguments).jump_if(Condition::NotNull, is_running);
        code.load(status).apply("System.exit(int)").attach(is_running);
        code.exception(EXIT, |code| code.load(status).apply("String.valueOf(int) String")).leave();
    }

    /// The buffer holds text, so a byte that is no character by itself goes past it.
    pub(super) fn print_byte(&self, code: &mut Builder, byte: Slot) {
        let is_no_character = code.label();
        code.load(byte).op(Op::I2b).jump_if(Condition::Negative, is_no_character);
        code.get_static(&self.output).load(byte).op(Op::I2b);
        code.send("StringBuilder.append(char) StringBuilder").op(Op::Pop);
        self.call(code, Support::Printed).leave();

        self.call(code.attach(is_no_character), Support::Flush);
        code.int(1)
            .new_array(&java::class("byte[]"), 1)
            .op(Op::Dup)
            .int(0)
            .load(byte)
            .array_store();
        self.stop_if_failed(self.call(code, Support::Send));
    }

    /// What has been printed is written before a read that may wait.
    pub(super) fn read_byte(&self, code: &mut Builder) {
        let is_ready = code.label();
        code.get_static(&self.readable).jump_if(Condition::Positive, is_ready);
        code.stream("in", "InputStream").send("InputStream.available() int").op(Op::Dup);
        code.put_static(&self.readable).jump_if(Condition::Positive, is_ready);
        self.call(code, Support::Flush).attach(is_ready);
        code.get_static(&self.readable).int(1).op(Op::Isub).put_static(&self.readable);
        code.stream("in", "InputStream").send("InputStream.read() int").leave();
    }
}
