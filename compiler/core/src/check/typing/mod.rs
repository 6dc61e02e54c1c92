//! Types, and the order in which locals are set and read.

mod objects;

use impc_base::recursion::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Flaw, Malformed, require};
use crate::*;

/// The most dimensions that one [`NewArray`] makes.
const MOST_SIZES: usize = u8::MAX as usize;

/// Checks one function after another:
///
/// - Every name exists, and every expression has the type that its place needs.
/// - A local's first mention assigns it, and every path to its other mentions goes through that.
/// - `break` and `continue` are in the body of a loop.
/// - A new array of references gets every element, unless the program has null.
/// - Members are used as their kind and access allow, and a constructor starts by delegating.
/// - Each function value and each called type is listed in the outline.
#[derive(Default)]
pub struct Typing {
    states: Vec<State>,
    /// The locals that are [`State::Set`], in the order that they became so.
    set: Vec<Local>,
}

/// What is known of a local at a point of its function.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Unmentioned,
    Set,
    /// It was first set in code that control need not have come through.
    Ended,
}

/// What [`Typing`] looks up in an outline.
pub struct Surroundings<'o> {
    outline: &'o Outline<'o>,
    called_types: FxHashSet<&'o FunctionType<'o>>,
    /// The classes that override each method, by their rank.
    overriders: FxHashMap<MethodId, Vec<ClassId>>,
}

impl<'o> Surroundings<'o> {
    /// Makes ready for the functions of `outline`.
    pub fn new(outline: &'o Outline<'o>) -> Self {
        let mut overriders: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for method in outline.classes.methods {
            method.overrides().inspect(|&it| overriders.entry(it).or_default().push(method.class));
        }
        overriders.values_mut().for_each(|all| all.sort_by_key(|&it| outline.classes.rank(it)));
        let called_types = outline.values.called.iter().copied().collect();
        Surroundings { outline, called_types, overriders }
    }
}

impl Typing {
    /// Checks one function, whose index for [`Program::unit`] is `unit`.
    ///
    /// # Errors
    /// With the first rule that it breaks.
    pub fn check(
        &mut self,
        unit: usize,
        function: &Function,
        around: &Surroundings,
    ) -> Result<(), Malformed> {
        self.set.clear();
        self.states.clear();
        self.states.resize(function.locals.len(), State::Unmentioned);
        let (line, classes) = (function.line, around.outline.classes);
        let method = classes.method_with(FunctionId(unit as u32)).map(|it| classes.method(it));
        let mut walk = Walk { typing: self, around, function, method, line, is_in_loop: false };
        walk.function().map_err(|flaw| Malformed { flaw, line: walk.line })
    }
}

struct Walk<'w, 'a> {
    typing: &'w mut Typing,
    around: &'w Surroundings<'w>,
    function: &'w Function<'a>,
    /// The method whose code it is.
    method: Option<&'w Method<'w>>,
    line: Line,
    is_in_loop: bool,
}

impl<'w, 'a: 'w> Walk<'w, 'a> {
    fn function(&mut self) -> Checked {
        for (parameter, &ty) in (0..).map(Local).zip(self.function.ty.parameters) {
            require(self.write(Variable::Local(parameter))? == ty, Flaw::WrongType)?;
        }
        if self.delegation()?.is_some() {
            self.typing.states[0] = State::Ended;
        }
        self.block(self.function.body)
    }

    fn block(&mut self, block: &'a Block<'a>) -> Checked {
        block.statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) -> Checked {
        self.line = statement.line;
        match statement.kind {
            StmtKind::Skip => Ok(()),
            StmtKind::Evaluate(expr) => self.infer(expr).map(drop),
            StmtKind::Perform(call) => {
                require(self.call(call)? == Gives::Nothing, Flaw::WrongResult)
            }
            StmtKind::Abort(call) => require(self.call(call)? == Gives::Never, Flaw::WrongResult),
            StmtKind::Break | StmtKind::Continue => require(self.is_in_loop, Flaw::StrayJump),
            StmtKind::Return(value) => match (value, self.function.ty.result) {
                (Some(value), Some(ty)) => self.expect(value, ty),
                (value, ty) => require(value.is_none() && ty.is_none(), Flaw::WrongType),
            },
            StmtKind::Block(block) => deeper(|| self.block(block)),
            StmtKind::If(it) => deeper(|| {
                self.site(it.site)?;
                self.expect(it.condition.any(), Type::Bool)?;
                self.perhaps(|this| this.statement(&it.yes))?;
                self.perhaps(|this| this.statement(&it.no))
            }),
            StmtKind::Loop(it) => deeper(|| self.repeat(it)),
            StmtKind::Try(it) => deeper(|| self.protect(it)),
        }
    }

    fn repeat(&mut self, it: &'a Loop<'a>) -> Checked {
        self.site(it.site)?;
        let outer = std::mem::replace(&mut self.is_in_loop, true);
        self.perhaps(|this| this.statement(&it.body))?;
        self.is_in_loop = false;
        self.perhaps(|this| this.statement(&it.step))?;
        self.is_in_loop = outer;
        self.line = it.condition_line;
        self.perhaps(|this| this.expect(it.condition.any(), Type::Bool))
    }

    fn protect(&mut self, it: &'a Try<'a>) -> Checked {
        self.site(it.site)?;
        self.perhaps(|this| this.block(it.body))?;
        self.line = it.catch_line;
        self.perhaps(|this| {
            let caught = this.write(Variable::Local(it.caught))?;
            require(matches!(caught, Type::Int | Type::Big), Flaw::WrongType)?;
            this.block(it.handler)
        })
    }

    /// Checks code that control may skip or leave early. What it sets first is of no use after it.
    #[inline]
    fn perhaps<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let before = self.typing.set.len();
        let checked = check(self);
        let Typing { states, set, .. } = &mut *self.typing;
        set.drain(before..).for_each(|local| states[local.0 as usize] = State::Ended);
        checked
    }

    #[inline]
    fn expect(&mut self, expr: Any<'a>, ty: Type<'w>) -> Checked {
        match (expr, ty) {
            (Any::Int(expr), Type::Int) => self.int(expr),
            // Zero is also the unset function.
            (Any::Int(Expr::Op(IntOp::Literal(0))), Type::Function(_)) => Ok(()),
            _ => require(self.infer(expr)? == ty, Flaw::WrongType),
        }
    }

    /// Expects an `int`. Most nodes are those that this deals with itself.
    #[inline(always)]
    fn int(&mut self, expr: &'a Expr<'a, Int>) -> Checked {
        match *expr {
            Expr::Variable(variable) => {
                require(matches!(self.read(variable)?, Type::Int), Flaw::WrongType)
            }
            Expr::Op(IntOp::Literal(_)) => Ok(()),
            Expr::Op(IntOp::Arithmetic(_, _, operands)) => self.ints(operands),
            _ => require(matches!(self.infer(expr.any())?, Type::Int), Flaw::WrongType),
        }
    }

    fn ints(&mut self, [a, b]: &'a [Expr<'a, Int>; 2]) -> Checked {
        deeper(|| self.int(a).and_then(|()| self.int(b)))
    }

    fn infer(&mut self, expr: Any<'a>) -> Checked<Type<'w>> {
        let ty = deeper(|| self.rule(expr))?;
        require(ty.sort() == expr.sort(), Flaw::WrongType).map(|()| ty)
    }

    fn rule(&mut self, expr: Any<'a>) -> Checked<Type<'w>> {
        Ok(match expr.node() {
            Node::Int(_) => Type::Int,
            Node::Long(_) => Type::Long,
            Node::Bool(_) => Type::Bool,
            Node::String(_) => Type::String,
            Node::Function(function) => {
                let is_listed = self.around.outline.values.made.binary_search(&function).is_ok();
                require(is_listed, Flaw::Unlisted)?;
                let is_free = self.around.outline.classes.method_with(function).is_none();
                require(is_free, Flaw::WrongMember)?;
                Type::Function(self.type_of(function)?)
            }
            Node::Variable(variable) => self.read(variable)?,
            Node::Assign(variable, value) => {
                self.expect(value, self.declared(variable)?)?;
                self.write(variable)?
            }
            Node::Element(at) => self.element(at)?,
            Node::Store(at, value) => {
                let ty = self.element(at)?;
                self.expect(value, ty).map(|()| ty)?
            }
            Node::Length(_) if self.has_null() => return Err(Flaw::WrongType),
            Node::Length(array) | Node::CheckedLength(_, array) => {
                self.element_type(array).map(|_| Type::Int)?
            }
            Node::Field(at) => self.field(at, false)?,
            Node::SetField(at, value) => {
                let ty = self.field(at, true)?;
                self.expect(value, ty).map(|()| ty)?
            }
            Node::Null(&ty) => self.object_type(ty)?,
            Node::Upcast(it) => self.upcast(it)?,
            Node::Cast(_, it) => self.object(it.value.any()).and(self.object_type(it.ty))?,
            Node::InstanceOf(it) => {
                self.object(it.value.any()).and(self.object_type(it.ty)).map(|_| Type::Bool)?
            }
            Node::Same(site, a, b) => {
                self.site(site)?;
                self.object(a)?;
                self.object(b).map(|_| Type::Bool)?
            }
            Node::NewArray(_) | Node::With(_) => self.new_array(expr, None)?,
            Node::Call(call) => match self.call(call)? {
                Gives::Value(ty) => ty,
                Gives::Nothing | Gives::Never => return Err(Flaw::WrongResult),
            },
            Node::If(site, condition, yes, no) => {
                self.site(site)?;
                self.expect(condition.any(), Type::Bool)?;
                let ty = self.perhaps(|this| this.infer(yes))?;
                self.perhaps(|this| this.expect(no, ty)).map(|()| ty)?
            }
            Node::And(site, a, b) | Node::Or(site, a, b) => {
                self.site(site)?;
                self.primitive(a)?;
                self.perhaps(|this| this.primitive(b))?
            }
            Node::Not(site, a) => self.site(site).and_then(|()| self.primitive(a))?,
            Node::Compare(_, site, a, b) => {
                self.site(site)?;
                self.primitive(a)?;
                self.primitive(b).map(|_| Type::Bool)?
            }
            Node::Arithmetic(_, _, a, b) | Node::Shift(_, a, b) | Node::Logic(_, a, b) => {
                let ty = self.primitive(a)?;
                self.primitive(b).map(|_| ty)?
            }
            Node::Negate(a) => self.primitive(a)?,
            Node::Narrow(a) => self.primitive(a).map(|_| Type::Int)?,
            Node::Widen(a) => self.primitive(a).map(|_| Type::Long)?,
        })
    }

    /// An operand of a primitive operator. rustc has checked its sort, so only a function can pose as one.
    #[inline]
    fn primitive(&mut self, operand: Any<'a>) -> Checked<Type<'w>> {
        match operand {
            Any::Int(operand) => self.int(operand).map(|()| Type::Int),
            Any::Long(_) | Any::Bool(_) => self.infer(operand),
            Any::Ref(_) => Err(Flaw::WrongType),
        }
    }

    fn element_type(&mut self, array: Any<'a>) -> Checked<Type<'w>> {
        self.infer(array)?.element().ok_or(Flaw::WrongType)
    }

    fn element(&mut self, at: &'a Element<'a>) -> Checked<Type<'w>> {
        require(self.element_type(at.array.any())? == at.ty, Flaw::WrongType)?;
        self.expect(at.index.any(), Type::Int).map(|()| at.ty)
    }

    /// A [`NewArray`] under any number of [`With`]s. `around` is the index of the `With` directly
    /// around `expr`, and the length that the outermost one implies.
    fn new_array(&mut self, expr: Any<'a>, around: Option<(i32, i32)>) -> Checked<Type<'w>> {
        match expr.node() {
            Node::With(with) => {
                let (next, length) = around.unwrap_or([with.index.saturating_add(1); 2].into());
                require(next > 0 && with.index == next - 1, Flaw::Unfilled)?;
                let ty = deeper(|| self.new_array(with.array.any(), Some((with.index, length))))?;
                self.expect(with.value, ty.element().ok_or(Flaw::WrongType)?).map(|()| ty)
            }
            Node::NewArray(new) => {
                require((1..=MOST_SIZES).contains(&new.sizes.len()), Flaw::WrongCount)?;
                let mut element = new.ty;
                for size in new.sizes {
                    self.expect(size.any(), Type::Int)?;
                    element = element.element().ok_or(Flaw::WrongType)?;
                }
                let has_length =
                    |n| matches!(new.sizes, [Expr::Op(IntOp::Literal(it))] if *it == n);
                let is_filled = match (around, new.fill) {
                    (Some((first, length)), None) => first == 0 && has_length(length),
                    (None, None) => {
                        element.sort() != SortKind::Ref || has_length(0) || self.has_null()
                    }
                    (_, Some(fill)) => {
                        self.expect(fill.any(), element).map(|()| around.is_none())?
                    }
                };
                require(is_filled, Flaw::Unfilled).map(|()| new.ty)
            }
            _ => Err(Flaw::Unfilled),
        }
    }

    fn call(&mut self, call: &'a Call<'a>) -> Checked<Gives<'w>> {
        let ty = match call.callee {
            Callee::Builtin(builtin) => return self.builtin(builtin.signature(), call.arguments),
            Callee::Virtual(method) => return self.virtual_call(method, call),
            Callee::Direct(method) => return self.direct_call(method, call),
            Callee::New(constructor) => return self.new_object(constructor, call),
            Callee::Delegate(constructor) => return self.delegate(constructor, call),
            Callee::Function(function) => self.may_call(function).and(self.type_of(function))?,
            Callee::Value(function, ty) => {
                require(self.around.called_types.contains(ty), Flaw::Unlisted)?;
                self.expect(function.any(), Type::Function(ty)).map(|()| ty)?
            }
        };
        self.arguments(call.arguments, ty.parameters).map(|()| ty.result.into())
    }

    fn arguments(&mut self, arguments: &[Any<'a>], parameters: &[Type<'w>]) -> Checked {
        require(arguments.len() == parameters.len(), Flaw::WrongCount)?;
        arguments.iter().zip(parameters).try_for_each(|(&it, &ty)| self.expect(it, ty))
    }

    fn has_null(&self) -> bool {
        !self.around.outline.classes.is_empty()
    }

    fn builtin(&mut self, signature: &Signature, arguments: &[Any<'a>]) -> Checked<Gives<'w>> {
        require(arguments.len() == signature.parameters.len(), Flaw::WrongCount)?;
        for (&argument, &parameter) in arguments.iter().zip(signature.parameters) {
            match parameter {
                Parameter::Of(ty) => self.expect(argument, ty),
                Parameter::Array => {
                    require(self.element_type(argument)?.has_text(), Flaw::WrongType)
                }
            }?;
        }
        Ok(signature.gives)
    }

    fn site(&self, site: Site) -> Checked {
        require(site.0 < self.function.sites, Flaw::Missing)
    }

    fn type_of(&self, function: FunctionId) -> Checked<&'w FunctionType<'w>> {
        let found = self.around.outline.functions.get(function.0 as usize);
        found.map(|it| it.ty).ok_or(Flaw::Missing)
    }

    #[inline]
    fn declared(&self, variable: Variable) -> Checked<Type<'w>> {
        let found = match variable {
            Variable::Local(local) => self.function.locals.get(local.0 as usize),
            Variable::Global(global) => self.around.outline.globals.get(global.0 as usize),
        };
        found.map(|it| it.ty).ok_or(Flaw::Missing)
    }

    #[inline]
    fn read(&self, variable: Variable) -> Checked<Type<'w>> {
        let ty = self.declared(variable)?;
        match variable {
            Variable::Local(local) => {
                require(self.typing.states[local.0 as usize] == State::Set, Flaw::Unassigned)?
            }
            Variable::Global(global) => self.may_use_global(global, false)?,
        }
        Ok(ty)
    }

    #[inline]
    fn write(&mut self, variable: Variable) -> Checked<Type<'w>> {
        if let Variable::Local(local) = variable
            && let Some(state @ State::Unmentioned) = self.typing.states.get_mut(local.0 as usize)
        {
            *state = State::Set;
            self.typing.set.push(local);
        }
        if let Variable::Global(global) = variable {
            self.may_use_global(global, true)?;
        }
        self.read(variable)
    }
}
