//! Expressions: as values, and as jumps.

use impc_base::Level;
use impc_base::recursion::deeper;
use impc_core::{
    Any, Arithmetic, Builtin, Call, Callee, Comparison, Conversion, Element, Expr, FieldOf, Int,
    IntOp, Line, Local, Logic, MethodId, NewArray, Node, Site, SortKind, Type, Variable,
};

use super::{Label, Translator};
use crate::certificate::Point;
use crate::class::modified_utf8;
use crate::code::{Binary, Effect, Long, Op, Unary};
use crate::program::Ty;

/// A string with more bytes of UTF-8 than this is joined from parts.
const LONGEST_STRING: usize = 32_767;

impl<'a> Translator<'_, 'a> {
    /// Pushes the value of `expr`.
    #[inline]
    pub(super) fn value(&mut self, expr: Any<'a>) {
        match expr {
            Any::Int(expr) => self.int(expr),
            _ => self.other(expr),
        }
    }

    /// Most nodes are those that this deals with itself.
    #[inline(always)]
    fn int(&mut self, expr: &'a Expr<'a, Int>) {
        match *expr {
            Expr::Variable(Variable::Local(local)) => self.load(local),
            Expr::Op(IntOp::Literal(value)) => self.emit(Op::Int(value)),
            Expr::Op(IntOp::Arithmetic(operator, line, operands)) => {
                self.ints(operator, line, operands)
            }
            _ => self.other(expr.any()),
        }
    }

    fn ints(&mut self, operator: Arithmetic, line: Line, [a, b]: &'a [Expr<'a, Int>; 2]) {
        deeper(|| {
            self.int(a);
            self.int(b);
        });
        self.arithmetic(operator, line);
    }

    #[inline(always)]
    fn arithmetic(&mut self, operator: Arithmetic, line: Line) {
        let op = Op::Binary(Binary::Arithmetic(operator));
        match operator {
            Arithmetic::Divide | Arithmetic::Remainder => self.emit_on(line, op),
            _ => self.emit(op),
        }
    }

    fn other(&mut self, expr: Any<'a>) {
        deeper(|| self.compound(expr));
    }

    fn compound(&mut self, expr: Any<'a>) {
        let node = expr.node();
        match node {
            Node::Int(value) => self.emit(Op::Int(value)),
            Node::Long(value) => self.emit(Op::Long(Long(value))),
            Node::Bool(value) => self.emit(Op::Int(value.into())),
            Node::String(text) => self.string(text),
            Node::Function(function) => self.emit(Op::Int(function.0.cast_signed() + 1)),
            Node::Variable(Variable::Local(local)) => {
                self.load(local);
                if expr.sort() == SortKind::Ref {
                    self.tell_type(self.function.locals[local.0 as usize].ty);
                }
            }
            Node::Variable(Variable::Global(global)) => {
                self.effect(Effect::Get(global), 0, true, 0)
            }
            Node::Assign(variable, value) => {
                self.apply([value], Op::Dup { under: 0 });
                self.assign(variable);
            }
            Node::Element(Element { array, index, line, .. }) => {
                self.values([array.any(), index.any()]);
                self.effect(Effect::LoadElement, 2, true, *line);
            }
            Node::Store(Element { array, index, line, .. }, value) => {
                self.apply([array.any(), index.any(), value], Op::Dup { under: 2 });
                self.effect(Effect::StoreElement, 3, false, *line);
            }
            Node::Length(array) => {
                self.value(array);
                self.effect(Effect::Length, 1, true, 0);
            }
            Node::CheckedLength(line, array) => {
                self.value(array);
                self.effect(Effect::Length, 1, true, line);
            }
            Node::Field(FieldOf { object, field, line }) => {
                self.value(object.any());
                self.effect(Effect::GetField(*field), 1, true, *line);
            }
            Node::SetField(FieldOf { object, field, line }, value) => {
                self.apply([object.any(), value], Op::Dup { under: 1 });
                self.effect(Effect::PutField(*field), 2, false, *line);
            }
            Node::Null(_) => self.emit(Op::Null),
            Node::Upcast(it) => self.value(it.value.any()),
            Node::Cast(line, it) => self.against_type(it, Effect::Cast, line),
            Node::InstanceOf(it) => self.against_type(it, Effect::InstanceOf, 0),
            Node::NewArray(new) => self.new_array(new),
            Node::With(with) => {
                self.value(with.array.any());
                self.set_element(with.index, |this| this.value(with.value));
            }
            Node::Call(call) => self.call(call, true),
            Node::Arithmetic(operator, line, a, b) => {
                self.values([a, b]);
                self.arithmetic(operator, line);
            }
            Node::Logic(operator, a, b) => {
                let operator = match operator {
                    Logic::And => Arithmetic::And,
                    Logic::Or => Arithmetic::Or,
                    Logic::Xor => Arithmetic::Xor,
                };
                self.apply([a, b], Op::Binary(Binary::Arithmetic(operator)));
            }
            Node::Shift(operator, a, b) => self.apply([a, b], Op::Binary(Binary::Shift(operator))),
            Node::Negate(a) => self.apply([a], Op::Unary(Unary::Negate)),
            Node::Narrow(a) => self.apply([a], Op::Unary(Unary::Narrow)),
            Node::Widen(a) => self.apply([a], Op::Unary(Unary::Widen)),
            Node::If(site, condition, yes, no) => {
                self.choose(site, condition.any(), [yes, no], Self::value);
            }
            Node::Not(site, ..)
            | Node::And(site, ..)
            | Node::Or(site, ..)
            | Node::Same(site, ..)
            | Node::Compare(_, site, ..) => {
                let labels = [self.label(), self.label()];
                self.branch(node, labels[0], labels[1]);
                self.join(site, labels, [1, 0], |this, truth| this.emit(Op::Int(truth)));
            }
        }
        if expr.sort() == SortKind::Bool {
            self.tell_type(Type::Bool);
        }
    }

    #[inline]
    fn values<const N: usize>(&mut self, operands: [Any<'a>; N]) {
        for &operand in &operands {
            self.value(operand);
        }
    }

    #[inline]
    fn apply<const N: usize>(&mut self, operands: [Any<'a>; N], op: Op) {
        self.values(operands);
        self.emit(op);
    }

    fn against_type(&mut self, it: &'a Conversion<'a>, effect: fn(Ty) -> Effect, line: Line) {
        self.value(it.value.any());
        self.effect(effect(self.context.names.types.of(it.ty)), 1, true, line);
    }

    /// An `if` or a `?:`.
    pub(super) fn choose<T>(
        &mut self,
        site: Site,
        condition: Any<'a>,
        branches: [T; 2],
        translate: impl Fn(&mut Self, T),
    ) {
        let labels = [self.label(), self.point(site, Point::Else)];
        self.test(condition, labels[0], labels[1]);
        self.join(site, labels, branches, translate);
    }

    /// ```text
    /// first:  yes
    ///         goto end
    /// second: no
    /// end:
    /// ```
    fn join<T>(
        &mut self,
        site: Site,
        [first, second]: [Label; 2],
        [yes, no]: [T; 2],
        translate: impl Fn(&mut Self, T),
    ) {
        let end = self.point(site, Point::End);
        self.attach(first);
        translate(self, yes);
        self.emit(Op::Goto(end));
        self.attach(second);
        translate(self, no);
        self.attach(end);
    }

    /// Goes to `yes` or to `no`. The plain way is to compute the condition and test it.
    pub(super) fn test(&mut self, condition: Any<'a>, yes: Label, no: Label) {
        let node = condition.node();
        let branches = matches!(
            node,
            Node::Not(..) | Node::And(..) | Node::Or(..) | Node::Compare(..) | Node::Same(..)
        );
        if branches && self.context.level != Level::O0 {
            return deeper(|| self.branch(node, yes, no));
        }
        self.apply([condition], Op::IfZero(Comparison::NotEqual, yes));
        self.emit(Op::Goto(no));
    }

    /// Goes to `yes` or to `no`, for `!`, `&&`, `||` or a comparison.
    fn branch(&mut self, node: Node<'a>, yes: Label, no: Label) {
        let site = match node {
            Node::Not(site, operand) => {
                self.test(operand, no, yes);
                site
            }
            Node::And(site, a, b) | Node::Or(site, a, b) => {
                let undecided = self.label();
                match node {
                    Node::And(..) => self.test(a, undecided, no),
                    _ => self.test(a, yes, undecided),
                }
                self.attach(undecided);
                self.test(b, yes, no);
                site
            }
            Node::Compare(comparison, site, a, b) => {
                if a.sort() == SortKind::Long {
                    self.apply([a, b], Op::Binary(Binary::Compare));
                    self.emit(Op::IfZero(comparison, yes));
                } else {
                    self.apply([a, b], Op::If(comparison, yes));
                }
                self.emit(Op::Goto(no));
                site
            }
            Node::Same(site, a, b) => {
                self.apply([a, b], Op::If(Comparison::Equal, yes));
                self.emit(Op::Goto(no));
                site
            }
            _ => unreachable!("only these branch"),
        };
        self.name(site, Point::True, yes);
        self.name(site, Point::False, no);
    }

    #[inline(always)]
    fn load(&mut self, local: Local) {
        let location = self.out.variables.mention(local, self.here());
        self.emit(Op::Load(location));
    }

    pub(super) fn store(&mut self, local: Local) {
        let location = self.out.variables.mention(local, self.here());
        self.emit(Op::Store(location));
    }

    pub(super) fn assign(&mut self, variable: Variable) {
        match variable {
            Variable::Local(local) => self.store(local),
            Variable::Global(global) => self.effect(Effect::Put(global), 1, false, 0),
        }
    }

    /// Says that the top value has this type, if a cast or a `boolean` cell could depend on it.
    #[inline]
    pub(super) fn tell_type(&mut self, ty: Type) {
        if self.tells_types && matches!(ty.sort(), SortKind::Bool | SortKind::Ref) {
            self.emit(Op::Known(self.context.names.types.of(ty)));
        }
    }

    pub(super) fn call(&mut self, call: &'a Call<'a>, has_result: bool) {
        let effect = match call.callee {
            Callee::Function(function) => Effect::Call(function),
            Callee::Builtin(builtin) => Effect::Builtin(builtin),
            Callee::Value(function, ty) => {
                self.value(function.any());
                Effect::Dispatch(self.context.dispatchers[ty])
            }
            Callee::Virtual(method) => Effect::Virtual(method),
            Callee::Direct(method) => Effect::Direct(method),
            Callee::New(constructor) => {
                let class = self.naming().classes.method(constructor).class;
                self.effect(Effect::Allocate(class), 0, true, call.line);
                return self.construct(constructor, call);
            }
            Callee::Delegate(constructor) => {
                self.load(Local(0));
                return self.construct(constructor, call);
            }
        };
        let mut operands = usize::from(matches!(effect, Effect::Dispatch(_)));
        if self.naming().is_wide_list(call.arguments.iter().map(|argument| argument.sort())) {
            self.pack(call.arguments);
            operands += 1;
        } else {
            call.arguments.iter().for_each(|&argument| self.value(argument));
            operands += call.arguments.len();
        }
        self.effect(effect, operands, has_result, call.line);
    }

    /// Runs a constructor on the object on top, which stays there.
    fn construct(&mut self, constructor: MethodId, call: &'a Call<'a>) {
        self.emit(Op::Dup { under: 0 });
        call.arguments.iter().for_each(|&argument| self.value(argument));
        self.effect(Effect::Direct(constructor), 1 + call.arguments.len(), false, call.line);
    }

    fn pack(&mut self, arguments: &[Any<'a>]) {
        self.emit(Op::Int(arguments.len() as i32));
        self.effect(Effect::NewArray(Ty::OBJECTS), 1, true, 0);
        for (index, &argument) in (0..).zip(arguments) {
            self.set_element(index, |this| {
                this.value(argument);
                if argument.sort() != SortKind::Ref {
                    this.effect(Effect::Box(argument.sort()), 1, true, 0);
                }
            });
        }
    }

    /// Sets an element of the new array on top, which stays there.
    fn set_element(&mut self, index: i32, value: impl FnOnce(&mut Self)) {
        self.emit(Op::Dup { under: 0 });
        self.emit(Op::Int(index));
        value(self);
        self.effect(Effect::StoreElement, 3, false, 0);
    }

    fn new_array(&mut self, new: &'a NewArray<'a>) {
        new.sizes.iter().for_each(|size| self.value(size.any()));
        let ty = self.context.names.types.of(new.ty);
        self.effect(Effect::NewArray(ty), new.sizes.len(), true, new.line);
        if let Some(default) = new.fill {
            self.emit(Op::Dup { under: 0 });
            self.apply([default.any()], Op::Int(new.sizes.len() as i32));
            self.effect(Effect::Fill, 3, false, new.line);
        }
    }

    /// Where a long string is cut does not change its text, so this cuts where the class does. A
    /// program with classes can tell strings of one text apart, so there one that fits stays whole.
    fn string(&mut self, text: &str) {
        let fits = || modified_utf8(text).len() <= u16::MAX.into();
        if text.len() <= LONGEST_STRING || (!self.naming().classes.is_empty() && fits()) {
            return self.emit(Op::Text(self.context.names.text(&modified_utf8(text))));
        }
        let parts = text.len().div_ceil(LONGEST_STRING - 3);
        let (front, back) =
            text.split_at(text.floor_char_boundary(text.len() / parts * (parts / 2)));
        self.string(front);
        self.string(back);
        self.effect(Effect::Builtin(Builtin::Concatenate), 2, true, 0);
    }
}
