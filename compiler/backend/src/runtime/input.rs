//! `read`.

use jvm_emit::{Builder, Condition, Op};

use super::faults::FAULT;
use super::values::Number;
use super::{JavaCalls, Runtime};
use crate::symbols::Support;

impl Runtime<'_, '_> {
    pub(super) fn read(&self, code: &mut Builder, number: Number) {
        let word = self.call(code, Support::Word).keep("String");
        self.parse_or_else(code, number, word)
            .exception(FAULT, |code| code.string("read: not an int"))
            .op(Op::Athrow);
    }

    pub(super) fn read_nat(&self, code: &mut Builder) {
        self.leave_if_natural(self.call(code, Support::ReadBig));
        code.exception(FAULT, |code| code.string("read: not a natural number")).op(Op::Athrow);
    }

    /// The next run of bytes above a space, each as one character.
    pub(super) fn word(&self, code: &mut Builder) {
        let [skip, more, end] = [(); 3].map(|()| code.label());
        let next = |code: &mut Builder| {
            code.stream("in", "InputStream").send("InputStream.read() int");
        };
        code.get_static(&self.output)
            .send("StringBuilder.length() int")
            .jump_if(Condition::Zero, skip);
        self.call(code, Support::Flush);

        next(code.attach(skip));
        let byte = code.keep("int");
        code.load(byte)
            .jump_if(Condition::Negative, end)
            .load(byte)
            .int(' ' as i32)
            .jump_if(Condition::LessOrEqual, skip);
        code.allocate("StringBuilder").construct("StringBuilder", "");
        next(code.attach(more).load(byte).send("StringBuilder.append(char) StringBuilder"));
        code.op(Op::Dup).store(byte).int(' ' as i32).jump_if(Condition::Greater, more);
        code.send("StringBuilder.toString() String").leave();
        code.attach(end).exception(FAULT, |code| code.string("read: end of input")).op(Op::Athrow);
    }
}
