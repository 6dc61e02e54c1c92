//! The functions that do not depend on the program. Each is made when it is first needed.

use impc_core::{Arithmetic, Comparison, Expr, FunctionId, IntOp, Long, LongOp, Type};

use super::blocks::Blocks;
use super::code::Code;
use super::operand::{Operand, VALUE, int, long, object};
use super::runtime::{Fixed, Runtime};

/// So many numbers have one box each, as in Java. Most data then shares a few lines of the cache.
const SMALL: usize = 128;

/// A function, with its parameters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    /// `(n)`
    Pred,
    /// `(n)`: a box with that number.
    Box,
    /// `(b)`: one of the two atoms.
    Truth,
    /// `(closure, hops, index)`: a distant variable.
    Far,
    /// `(function, argument)`: leaves a call for the trampoline, and gives null.
    Bounce,
    /// `(result)`: the trampoline, which makes the calls that are left until there is a value.
    Settle,
}

impl<'a> Runtime<'a> {
    pub fn helper(&mut self, helper: Helper) -> FunctionId {
        if let Some(&id) = self.helpers.get(&helper) {
            return id;
        }
        let (name, code, result) = match helper {
            Helper::Pred => ("pred", self.pred(), Type::Long),
            Helper::Box => ("box", self.box_number(), VALUE),
            Helper::Truth => ("truth", self.truth(), VALUE),
            Helper::Far => ("far", self.far(), VALUE),
            Helper::Bounce => ("bounce", self.leave_call(), VALUE),
            Helper::Settle => ("settle", self.settle(), VALUE),
        };
        let id = self.assembly.function(name, code, Some(result));
        self.helpers.insert(helper, id);
        id
    }

    /// `n == 0 ? 0 : n - 1`
    fn pred(&self) -> Code<'a> {
        let mut code = self.assembly.code(&[("n", Type::Long)]);
        let (begun, n) = (code.builder.begin(), long(code.parameter(0)));
        let (is_zero, less) = (code.is_zero(n), code.arithmetic(Arithmetic::Subtract, n, 1));
        code.give(code.alloc(code.builder.choice(begun, *is_zero, *code.long(0), *less)).any());
        code
    }

    /// `n < 128 ? small[n] : new Nat(n)`
    fn box_number(&mut self) -> Code<'a> {
        let small = *self.small.insert(self.assembly.global("small", Type::Array(&VALUE)));
        let mut code = self.assembly.code(&[("n", Type::Long)]);
        let (begun, n, limit) = (code.builder.begin(), code.parameter(0), code.long(SMALL as u64));
        let is_small = code.builder.compare_longs(Comparison::Less, *long(n), *limit);
        let (small, new) = (code.get(small), self.make(&code, Fixed::Nat, &[n]));
        let shared = code.element(small, &Expr::Op(IntOp::Narrow(long(n))));
        code.give(code.alloc(code.builder.choice(begun, is_small, *shared, *new)).any());
        code
    }

    /// `small = new Value[128]; for (n = 0; n < 128; n++) small[n] = new Nat(n);`
    pub fn fill_small(&mut self, code: &mut Code<'a>) {
        let Some(small) = self.small else { return };
        code.set(small, code.empty_array(SMALL).any());
        let counter = code.local("n", Type::Int, code.int(0).any());
        let n = code.get(counter);
        let is_left = code.compare(Comparison::Less, n, SMALL);
        let body = code.block(|code| {
            let (small, n) = (code.get(small), int(code.get(counter)));
            let number = code.alloc(Expr::<Long>::Op(LongOp::Widen(n)));
            code.set_element(small, n, self.make(code, Fixed::Nat, &[number.any()]));
            code.set(counter, code.step(Arithmetic::Add, n).any());
        });
        code.repeat(is_left, body);
    }

    /// `b ? true : false`
    fn truth(&mut self) -> Code<'a> {
        let mut code = self.assembly.code(&[("b", Type::Bool)]);
        let (begun, b) = (code.builder.begin(), Operand::of(code.parameter(0)));
        let b = self.bool(&mut code, b);
        let (yes, no) = (code.object(self.atoms[1]), code.object(self.atoms[2]));
        code.give(code.alloc(code.builder.choice(begun, *b, *yes, *no)).any());
        code
    }

    /// `while (hops > 0) { closure = closure.outer; hops--; } return closure.far[index];`
    fn far(&mut self) -> Code<'a> {
        let linked = self.class(Fixed::Linked);
        let parameters = [("closure", linked.ty()), ("hops", Type::Int), ("index", Type::Int)];
        let mut code = self.assembly.code(&parameters);
        let hops = code.parameter(1);
        let is_further = code.compare(Comparison::Greater, hops, 0);
        let body = code.block(|code| {
            let outer = linked.own(code, 0);
            code.set(code.parameters[0], outer);
            let hops = int(code.parameter(1));
            code.set(code.parameters[1], code.step(Arithmetic::Subtract, hops).any());
        });
        code.repeat(is_further, body);
        let (far, index) = (linked.own(&mut code, 1), code.parameter(2));
        code.give(code.element(far, int(index)).any());
        code
    }

    /// `callee = function; argument = value; return null;`
    fn leave_call(&self) -> Code<'a> {
        let mut code = self.assembly.code(&[("function", VALUE), ("value", VALUE)]);
        for (at, global) in self.bounce.into_iter().flatten().enumerate() {
            let value = code.parameter(at);
            code.set(global, value);
        }
        code.give(code.null(VALUE).any());
        code
    }

    /// `while (result == null) result = callee.apply(argument); return result;`
    fn settle(&self) -> Code<'a> {
        let mut code = self.assembly.code(&[("result", VALUE)]);
        let result = code.parameter(0);
        let is_left = code.same(object(result), code.null(VALUE));
        let body = code.block(|code| {
            let call = Vec::from_iter(self.bounce.into_iter().flatten().map(|it| code.get(it)));
            code.set(code.parameters[0], code.call_giving(VALUE, self.apply, &call));
        });
        code.repeat(is_left, body);
        code.give(result);
        code
    }
}
