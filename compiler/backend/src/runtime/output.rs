//! Buffered output, in UTF-8 whatever the locale.

use jvm_emit::{Builder, ClassName, Condition, Op, Slot};

use super::faults::HALT;
use super::{JavaCalls, Runtime};
use crate::symbols::{Support, java};

const BUFFER_CHARS: i32 = 8192;

/// `System.console()` needs the input to be a terminal too, so the output's device is asked first.
pub(super) fn is_terminal(code: &mut Builder) {
    let yes = code.label();
    code.allocate("File").string("/dev/stdout").construct("File", "String");
    let device = code.send("File.getCanonicalPath() String").keep("String");
    for prefix in ["/dev/pts/", "/dev/tty"] {
        code.load(device)
            .string(prefix)
            .send("String.startsWith(String) boolean")
            .jump_if(Condition::NotZero, yes);
    }
    code.apply("System.console() Console").jump_if(Condition::NotNull, yes).int(0).leave();
    code.attach(yes).int(1).leave();
}

/// Replaces the string on top by its bytes.
fn encode(code: &mut Builder) -> &mut Builder {
    code.string("UTF-8").send("String.getBytes(String) byte[]")
}

pub(super) fn complain(code: &mut Builder, text: Slot) {
    encode(code.stream("err", "PrintStream").op(Op::Dup).load(text).string("\n").concat());
    code.send("PrintStream.write(byte[])").send("PrintStream.flush()").leave();
}

impl Runtime<'_, '_> {
    pub(super) fn print(&self, code: &mut Builder, value: Slot, ty: &str) {
        code.get_static(&self.output).load(value);
        if ty == "String" {
            // This faults on null, which `append` would take.
            code.send("String.toString() String");
        }
        code.send(&format!("StringBuilder.append({ty}) StringBuilder")).op(Op::Pop);
        self.call(code, Support::Printed).leave();
    }

    pub(super) fn printed(&self, code: &mut Builder) {
        let (now, later) = (code.label(), code.label());
        code.get_static(&self.buffered).jump_if(Condition::Zero, now);
        code.get_static(&self.output)
            .send("StringBuilder.length() int")
            .int(BUFFER_CHARS)
            .jump_if(Condition::Less, later);
        self.call(code.attach(now), Support::Flush).attach(later).leave();
    }

    /// Writes the buffer, and stops the program if that fails.
    pub(super) fn flush(&self, code: &mut Builder) {
        self.stop_if_failed(self.call(code, Support::Write));
    }

    /// Pops the result of a write, and returns if that is no failure.
    pub(super) fn stop_if_failed(&self, code: &mut Builder) {
        let (written, failure) = (code.label(), code.keep("Throwable"));
        code.load(failure).jump_if(Condition::Null, written);
        code.allocate(HALT).load(failure).construct(HALT, "Throwable");
        code.upcast(&ClassName::throwable()).op(Op::Athrow).attach(written).leave();
    }

    /// Writes the buffer. Gives the exception that says why that failed, or else null.
    pub(super) fn write(&self, code: &mut Builder) {
        encode(code.get_static(&self.output).send("StringBuilder.toString() String"));
        code.get_static(&self.output).int(0).send("StringBuilder.setLength(int)");
        self.call(code, Support::Send).leave();
    }

    /// As [`write`](Self::write), for any bytes.
    pub(super) fn send(&self, code: &mut Builder, bytes: Slot) {
        let [to_system_out, written, failed] = [(); 3].map(|()| code.label());
        code.get_static(&self.stdout).jump_if(Condition::Null, to_system_out);
        let range = code.begin_try(&[(Some(java::class("IOException")), failed)]);
        code.get_static(&self.stdout).load(bytes).send("FileOutputStream.write(byte[])");
        code.end_try(range).attach(written).op(Op::AconstNull).leave();
        code.attach(failed).upcast(&ClassName::throwable()).leave();

        code.attach(to_system_out).stream("out", "PrintStream").op(Op::Dup).load(bytes);
        code.send("PrintStream.write(byte[])").send("PrintStream.checkError() boolean");
        code.jump_if(Condition::Zero, written);
        code.exception("IOException", |code| code.string("System.out has failed")).leave();
    }

    /// Bypasses `System.out`, which does not say why a write failed. This is only for a program that
    /// has the JVM to itself, as a Java caller may have set `System.out` to collect the output.
    pub(super) fn use_standard_output(&self, code: &mut Builder) {
        code.open_standard_output().put_static(&self.stdout).leave();
    }
}
