//! Telling a reader that has gone away, which is no error, from output that is lost.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::{JavaCalls, Runtime};
use crate::symbols::{Support, java};

impl Runtime<'_, '_> {
    /// Takes the result of a write. Gives whether output was lost, and then has said so.
    pub(super) fn report_loss(&self, code: &mut Builder, failure: Slot) {
        let harmless = code.label();
        code.load(failure).jump_if(Condition::Null, harmless);
        self.call(code.load(failure), Support::IsClosedPipe).jump_if(Condition::NotZero, harmless);
        code.string("error: cannot write the output: ").load(failure).message().concat();
        self.call(code, Support::Complain).int(1).leave();
        code.attach(harmless).int(0).leave();
    }

    /// Whether a write failed because nobody reads the output any more.
    pub(super) fn is_closed_pipe(&self, code: &mut Builder, failure: Slot) {
        let reason_unknown = code.label();
        code.get_static(&self.stdout).jump_if(Condition::Null, reason_unknown);

        // Java gives only the system's message, which is in the user's language. A write to a closed
        // pipe of our own shows what that message is.
        if_it_fails(code, |code| {
            code.apply("Pipe.open() Pipe").op(Op::Dup);
            code.send("Pipe.source() Pipe$SourceChannel").send("Pipe$SourceChannel.close()");
            code.send("Pipe.sink() Pipe$SinkChannel");
            code.int(1).apply("ByteBuffer.allocate(int) ByteBuffer");
            code.send("Pipe$SinkChannel.write(ByteBuffer) int").op(Op::Pop);
        });
        code.message().load(failure).message().send("String.equals(Object) boolean").leave();

        // `System.out` keeps its reason to itself. Unlike a file or a disk, a pipe has no position.
        if_it_fails(code.attach(reason_unknown), |code| {
            code.open_standard_output().send("FileOutputStream.getChannel() FileChannel");
            code.send("FileChannel.position() long").op(Op::Pop2);
        });
        code.op(Op::Pop).int(1).leave();
    }
}

/// Returns false if `attempt` succeeds. The code that follows has its `IOException` on the stack.
fn if_it_fails(code: &mut Builder, attempt: impl FnOnce(&mut Builder)) {
    let failed = code.label();
    let range = code.begin_try(&[(Some(java::class("IOException")), failed)]);
    attempt(code);
    code.end_try(range).int(0).leave().attach(failed);
}
