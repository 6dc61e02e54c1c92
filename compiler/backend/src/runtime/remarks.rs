//! What a program says on standard error that is no fault.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::faults::{HALT, signal};
use super::{JavaCalls, Runtime};
use crate::symbols::Support;

const FALSE_ASSUMPTION: &str = ": `assume` ends the run: the assumption is false";
const OVERFLOW: &str =
    ": warning: overflow: the result wraps at 32 bits; pass `--int big` for unbounded integers";

impl Runtime<'_, '_> {
    /// Says `text` about the program's present line, after what the program has printed.
    pub(super) fn remark(&self, code: &mut Builder, text: Slot) {
        self.call(code, Support::Flush);
        let here = code.allocate("Throwable").construct("Throwable", "").keep("Throwable");
        self.position(code, here).load(text).concat();
        self.call(code, Support::Complain).leave();
    }

    pub(super) fn fail_assumption(&self, code: &mut Builder) {
        signal(self.call(code.string(FALSE_ASSUMPTION), Support::Remark), HALT, "assume");
    }

    pub(super) fn narrow(&self, code: &mut Builder, exact: Slot) {
        let quiet = code.label();
        code.get_static(&self.has_wrapped).jump_if(Condition::NotZero, quiet);
        code.load(exact).op(Op::L2i).op(Op::I2l).load(exact).op(Op::Lcmp);
        code.jump_if(Condition::Zero, quiet).int(1).put_static(&self.has_wrapped);
        self.call(code.string(OVERFLOW), Support::Remark);
        code.attach(quiet).load(exact).op(Op::L2i).leave();
    }
}
