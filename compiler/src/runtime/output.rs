//! Buffered output, in UTF-8 whatever the locale.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::{JavaCalls, Runtime};
use crate::symbols::Support;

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

/// Writes the string on top to the stream below it, and gives whether that failed.
fn write_text(code: &mut Builder) -> &mut Builder {
    code.string("UTF-8")
        .send("String.getBytes(String) byte[]")
        .op(Op::Swap)
        .op(Op::DupX1)
        .op(Op::Swap);
    code.send("PrintStream.write(byte[])").send("PrintStream.checkError() boolean")
}

pub(super) fn complain(code: &mut Builder, text: Slot) {
    write_text(code.stream("err", "PrintStream").load(text).string("\n").concat())
        .op(Op::Pop)
        .leave();
}

impl Runtime<'_, '_> {
    pub(super) fn print(&self, code: &mut Builder, value: Slot, ty: &str) {
        code.get_static(&self.output)
            .load(value)
            .send(&format!("StringBuilder.append({ty}) StringBuilder"))
            .op(Op::Pop);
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

    /// Writes the buffer, and halts if nobody reads it any more.
    pub(super) fn flush(&self, code: &mut Builder) {
        let written = code.label();
        self.call(code, Support::Write).jump_if(Condition::Zero, written);
        self.call(code, Support::Halt).op(Op::Athrow).attach(written).leave();
    }

    /// Writes the buffer, and gives whether that failed.
    pub(super) fn write(&self, code: &mut Builder) {
        code.stream("out", "PrintStream")
            .get_static(&self.output)
            .send("StringBuilder.toString() String");
        write_text(code.get_static(&self.output).int(0).send("StringBuilder.setLength(int)"))
            .leave();
    }
}
