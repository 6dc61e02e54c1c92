//! The code of one function, as it is written.
//!
//! Some terms need statements, and the core has none inside an expression. So an operand that waits
//! for a later one is [held](Code::hold), and is saved in a local if a statement comes first.

use bumpalo_herd::Herd;
use impc_core::build::{Builder, Built, OpenBlock};
use impc_core::*;

use super::operand::{Object, Operand, VALUE, int, object};
use crate::check::Shape;

/// Something that can be called.
pub(super) trait Target<'a> {
    fn callee(self) -> Callee<'a>;
}

impl<'a> Target<'a> for Builtin {
    fn callee(self) -> Callee<'a> {
        Callee::Builtin(self)
    }
}

impl<'a> Target<'a> for FunctionId {
    fn callee(self) -> Callee<'a> {
        Callee::Function(self)
    }
}

impl<'a> Target<'a> for MethodId {
    fn callee(self) -> Callee<'a> {
        Callee::Virtual(self)
    }
}

impl<'a> Target<'a> for Callee<'a> {
    fn callee(self) -> Callee<'a> {
        self
    }
}

/// A variable of the tree, and its type.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub variable: Variable,
    pub ty: Type<'a>,
}

/// Makes an expression of the sort that a [`Type`] has, from one expression for all sorts.
macro_rules! of_type {
    ($code:expr, $ty:expr, $make:expr) => {
        match $ty.sort() {
            SortKind::Int => {
                let made = $make;
                Any::Int($code.alloc(made))
            }
            SortKind::Long => {
                let made = $make;
                Any::Long($code.alloc(made))
            }
            SortKind::Bool => {
                let made = $make;
                Any::Bool($code.alloc(made))
            }
            SortKind::Ref => {
                let made = $make;
                Any::Ref($code.alloc(made))
            }
        }
    };
}

/// Makes an expression of the sort of `$value`, which `$it` names.
macro_rules! like {
    ($code:expr, $value:expr, |$it:ident| $make:expr) => {
        match $value {
            Any::Int(&$it) => {
                let made = $make;
                Any::Int($code.alloc(made))
            }
            Any::Long(&$it) => {
                let made = $make;
                Any::Long($code.alloc(made))
            }
            Any::Bool(&$it) => {
                let made = $make;
                Any::Bool($code.alloc(made))
            }
            Any::Ref(&$it) => {
                let made = $make;
                Any::Ref($code.alloc(made))
            }
        }
    };
}

pub(super) struct Code<'a> {
    pub builder: Builder<'a>,
    /// The line of what is written next.
    pub line: Line,
    pub parameters: Vec<Slot<'a>>,
    /// It opens after the parameters.
    body: Option<OpenBlock>,
    held: Vec<Operand<'a>>,
    /// So many of those are settled.
    saved: usize,
}

impl<'a> Code<'a> {
    /// The start of a function with no parameters.
    pub fn new(arenas: &'a Herd) -> Self {
        Code::taking([], arenas)
    }

    pub fn taking(parameters: impl IntoIterator<Item = Declared<'a>>, arenas: &'a Herd) -> Self {
        let builder = Builder::new(arenas.get());
        let mut code =
            Code { builder, line: 0, parameters: vec![], body: None, held: vec![], saved: 0 };
        code.parameters = parameters.into_iter().map(|it| code.declare(it.name, it.ty)).collect();
        code.body = Some(code.builder.open_block());
        code
    }

    pub fn finish(mut self, heading: Heading<'a>, line: Line) -> Built<'a> {
        let body = self.builder.close_block(self.body.expect("it was opened at the start"));
        self.builder.finish(heading, line, body)
    }

    pub fn alloc<T>(&self, node: T) -> &'a T {
        self.builder.alloc(node)
    }

    pub fn hold(&mut self, operand: Operand<'a>) {
        self.held.push(operand);
    }

    /// The last `count` operands that were held. They have to be evaluated in order.
    pub fn release(&mut self, count: usize) -> Vec<Operand<'a>> {
        let rest = self.held.len() - count;
        self.saved = self.saved.min(rest);
        self.held.split_off(rest)
    }

    pub fn save_held(&mut self) {
        for at in std::mem::replace(&mut self.saved, self.held.len())..self.held.len() {
            let operand = self.held[at];
            if !operand.is_settled() {
                let slot = self.local("", operand.shape().ty(), operand.any());
                self.held[at] = Operand::of(self.get(slot));
            }
        }
    }
}

/// Expressions.
impl<'a> Code<'a> {
    pub fn get(&mut self, slot: Slot<'a>) -> Any<'a> {
        self.builder.count_mention(slot.variable);
        of_type!(self, slot.ty, self.builder.read(slot.variable))
    }

    /// The value of a slot that holds an object.
    pub fn object(&mut self, slot: Slot<'a>) -> Object<'a> {
        object(self.get(slot))
    }

    pub fn parameter(&mut self, position: usize) -> Any<'a> {
        self.get(self.parameters[position])
    }

    pub fn int(&self, number: usize) -> &'a Expr<'a, Int> {
        self.alloc(Expr::Op(IntOp::Literal(number as i32)))
    }

    pub fn long(&self, number: u64) -> &'a Expr<'a, Long> {
        self.alloc(Expr::Op(LongOp::Literal(number.cast_signed())))
    }

    pub fn bool(&self, holds: bool) -> &'a Expr<'a, Bool> {
        self.alloc(Expr::Op(BoolOp::Literal(holds)))
    }

    pub fn string(&self, text: &str) -> Object<'a> {
        self.alloc(Expr::Op(RefOp::String(self.alloc(&*self.builder.arena.alloc_str(text)))))
    }

    pub fn null(&self, ty: Type<'a>) -> Object<'a> {
        self.alloc(Expr::Op(RefOp::Null(self.alloc(ty))))
    }

    /// What stands where a value is needed that nothing will read.
    pub fn placeholder(&self, shape: Shape) -> Operand<'a> {
        match shape {
            Shape::Nat => Operand::Nat(self.long(0)),
            Shape::Bool => Operand::Bool(self.bool(false)),
            Shape::Any => Operand::Value(self.null(VALUE)),
        }
    }

    pub fn arithmetic(&self, how: Arithmetic, a: &Expr<'a, Long>, b: u64) -> &'a Expr<'a, Long> {
        self.alloc(Expr::Op(LongOp::Arithmetic(how, self.line, self.alloc([*a, *self.long(b)]))))
    }

    /// `a + 1` or `a - 1`
    pub fn step(&self, how: Arithmetic, a: &Expr<'a, Int>) -> &'a Expr<'a, Int> {
        self.alloc(Expr::Op(IntOp::Arithmetic(how, self.line, self.alloc([*a, *self.int(1)]))))
    }

    pub fn is_zero(&mut self, number: &Expr<'a, Long>) -> &'a Expr<'a, Bool> {
        let zero = *self.long(0);
        let test = self.builder.compare_longs(Comparison::Equal, *number, zero);
        self.alloc(test)
    }

    pub fn compare(&mut self, how: Comparison, a: Any<'a>, b: usize) -> &'a Expr<'a, Bool> {
        let (a, b) = (*int(a), *self.int(b));
        let test = self.builder.compare_ints(how, a, b);
        self.alloc(test)
    }

    pub fn same(&mut self, a: Object<'a>, b: Object<'a>) -> &'a Expr<'a, Bool> {
        let test = self.builder.same(*a, *b);
        self.alloc(test)
    }

    pub fn upcast(&self, value: Object<'a>, ty: Type<'a>) -> Object<'a> {
        self.alloc(Expr::Op(RefOp::Upcast(self.alloc(Conversion { value: *value, ty }))))
    }

    pub fn cast(&self, value: Object<'a>, ty: Type<'a>) -> Object<'a> {
        self.alloc(Expr::Op(RefOp::Cast(self.line, self.alloc(Conversion { value: *value, ty }))))
    }

    pub fn field(&self, object: Object<'a>, (field, ty): (FieldId, Type)) -> Any<'a> {
        let at = self.alloc(FieldOf { object: *object, field, line: self.line });
        of_type!(self, ty, Expr::Field(at))
    }

    /// A new `Value[]`.
    pub fn empty_array(&self, length: usize) -> Object<'a> {
        let sizes = std::slice::from_ref(self.int(length));
        let new = NewArray { ty: Type::Array(&VALUE), sizes, fill: None, line: self.line };
        self.alloc(Expr::Op(RefOp::NewArray(self.alloc(new))))
    }

    pub fn array(&self, elements: &[Any<'a>]) -> Object<'a> {
        let empty = *self.empty_array(elements.len());
        self.alloc((0..).zip(elements).fold(empty, |array, (index, &value)| {
            Expr::Op(RefOp::With(self.alloc(With { array, index, value })))
        }))
    }

    pub fn element(&self, array: Any<'a>, index: &Expr<'a, Int>) -> Object<'a> {
        let element = Element { array: *object(array), index: *index, ty: VALUE, line: self.line };
        self.alloc(Expr::Element(self.alloc(element)))
    }

    pub fn call<T: Sort>(&self, target: impl Target<'a>, arguments: &[Any<'a>]) -> &'a Expr<'a, T> {
        self.alloc(Expr::Call(self.call_of(target, arguments)))
    }

    pub fn call_giving(&self, ty: Type, target: impl Target<'a>, arguments: &[Any<'a>]) -> Any<'a> {
        let call = self.call_of(target, arguments);
        of_type!(self, ty, Expr::Call(call))
    }

    fn call_of(&self, target: impl Target<'a>, arguments: &[Any<'a>]) -> &'a Call<'a> {
        let arguments = self.builder.arena.alloc_slice_copy(arguments);
        self.alloc(Call { callee: target.callee(), arguments, line: self.line })
    }
}

/// Statements.
impl<'a> Code<'a> {
    pub fn push(&mut self, statement: StmtKind<'a>) {
        self.save_held();
        self.builder.push(self.line, statement);
    }

    fn declare(&mut self, name: &'a str, ty: Type<'a>) -> Slot<'a> {
        Slot { variable: Variable::Local(self.builder.declare(Declared { name, ty })), ty }
    }

    /// A new local of the innermost block, with its first value.
    pub fn local(&mut self, name: &'a str, ty: Type<'a>, value: Any<'a>) -> Slot<'a> {
        let slot = self.declare(name, ty);
        self.set(slot, value);
        slot
    }

    pub fn set(&mut self, slot: Slot<'a>, value: Any<'a>) {
        self.builder.count_mention(slot.variable);
        let assignment = like!(self, value, |it| self.builder.assign(slot.variable, it));
        self.push(StmtKind::Evaluate(assignment));
    }

    pub fn set_field(&mut self, object: Object<'a>, field: FieldId, value: Any<'a>) {
        let at = FieldOf { object: *object, field, line: self.line };
        let assignment = like!(self, value, |it| Expr::SetField(self.alloc((at, it))));
        self.push(StmtKind::Evaluate(assignment));
    }

    pub fn set_element(&mut self, array: Any<'a>, index: &Expr<'a, Int>, value: Object<'a>) {
        let element = Element { array: *object(array), index: *index, ty: VALUE, line: self.line };
        self.push(StmtKind::Evaluate(self.alloc(Expr::Store(self.alloc((element, *value)))).any()));
    }

    pub fn perform(&mut self, target: impl Target<'a>, arguments: &[Any<'a>]) {
        self.push(StmtKind::Perform(self.call_of(target, arguments)));
    }

    pub fn print(&mut self, text: &str) {
        self.perform(Builtin::PrintString, &[self.string(text).any()]);
    }

    pub fn throw(&mut self) {
        self.push(StmtKind::Abort(self.call_of(Builtin::ThrowInt, &[self.int(0).any()])));
    }

    pub fn fail(&mut self, message: &str) {
        self.push(StmtKind::Abort(self.call_of(Builtin::Fail, &[self.string(message).any()])));
    }

    pub fn give(&mut self, result: Any<'a>) {
        self.push(StmtKind::Return(Some(result)));
    }
}

impl<'a> AsMut<Code<'a>> for Code<'a> {
    fn as_mut(&mut self) -> &mut Code<'a> {
        self
    }
}
