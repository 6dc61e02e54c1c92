//! `name=value` arguments.

use jvm_emit::{Builder, Condition, Op, Slot};

use super::faults::USAGE;
use super::values::Number;
use super::{JavaCalls, Runtime, for_each_index};
use crate::symbols::Support;

fn refuse(code: &mut Builder, name: Slot, wanted: &str) {
    let rest = format!(" must be {wanted}");
    code.exception(USAGE, |code| {
        code.string("error: the value of ").load(name).concat().string(&rest).concat()
    });
    code.op(Op::Athrow);
}

impl Runtime<'_, '_> {
    pub(super) fn number_argument(&self, code: &mut Builder, name: Slot, number: Number) {
        let text = self.call(code.load(name).string("0"), Support::Argument).keep("String");
        refuse(self.parse_or_else(code, number, text), name, number.description);
    }

    pub(super) fn nat_argument(&self, code: &mut Builder, name: Slot) {
        self.leave_if_natural(self.call(code.load(name), Support::BigArgument));
        refuse(code, name, "a natural number");
    }

    pub(super) fn bool_argument(&self, code: &mut Builder, name: Slot) {
        let text = self.call(code.load(name).string("false"), Support::Argument).keep("String");
        for value in [false, true] {
            let other = code.label();
            code.load(text)
                .string(&value.to_string())
                .send("String.equals(Object) boolean")
                .jump_if(Condition::Zero, other);
            code.int(value.into()).leave().attach(other);
        }
        refuse(code, name, "true or false");
    }

    /// The value of the last argument for `name`, or else `value`. It is made ASCII, because Java
    /// would take the digits of any script.
    pub(super) fn argument(&self, code: &mut Builder, name: Slot, value: Slot) {
        let arguments = code.get_static(&self.arguments).keep("String[]");
        let index = code.int(0).keep("int");
        for_each_index(code, arguments, index, |code, next| {
            code.load(arguments).load(index).array_load().load(name).string("=").concat();
            code.send("String.startsWith(String) boolean").jump_if(Condition::Zero, next);
            code.get_static(&self.taken).load(index).int(1).array_store();
            code.allocate("String").load(arguments).load(index).array_load();
            code.load(name)
                .send("String.length() int")
                .int(1)
                .op(Op::Iadd)
                .send("String.substring(int) String");
            code.string("US-ASCII")
                .send("String.getBytes(String) byte[]")
                .construct("String", "byte[]")
                .store(value);
        });
        code.load(value).leave();
    }

    pub(super) fn reject_other_arguments(&self, code: &mut Builder) {
        let arguments = code.get_static(&self.arguments).keep("String[]");
        let index = code.int(0).keep("int");
        for_each_index(code, arguments, index, |code, next| {
            code.get_static(&self.taken).load(index).array_load().jump_if(Condition::NotZero, next);
            code.exception(USAGE, |code| {
                code.string("error: not name=value for a top-level variable with no initialiser: ");
                code.load(arguments).load(index).array_load().concat()
            });
            code.op(Op::Athrow);
        });
        code.leave();
    }
}
