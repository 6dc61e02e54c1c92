//! Writing code whose types and labels are known only at run time.

use std::sync::atomic::{AtomicU32, Ordering};

use separation::code::Handle;
use separation::writer::Output;

use super::tape::Tape;
use crate::check::{Context, Phase};
use crate::{
    Access, Bytecode, CallSite, ClassName, Condition, Constant, Error, FieldRef, Hierarchy,
    Instruction, Invoke, Method, MethodRef, Op, Slot, Stack, Type, Value,
};

/// The code of one method, or of a fragment of one, checked as it is written.
///
/// Instructions chain. The first error is kept, whatever follows it is ignored, and
/// [`check`](Self::check), [`finish`](Self::finish) and [`build`](Self::build) return it.
/// Instructions that control cannot reach, such as those straight after a `goto`, are dropped.
pub struct Builder {
    pub(super) tape: Tape,
    identity: u32,
}

/// A label of one [`Builder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    handle: Handle,
    builder: u32,
}

/// A protected range that has begun.
#[derive(Debug)]
#[must_use = "pass it to `end_try`"]
pub struct Protected(Label);

/// A scope for locals that has begun.
#[derive(Debug)]
#[must_use = "pass it to `end_scope`"]
pub struct Scope {
    number: u32,
    builder: u32,
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident($($parameter:ident: $ty:ty),*) => $instruction:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(&mut self, $($parameter: $ty),*) -> &mut Self {
            self.tape.emit($instruction);
            self
        }
    )*};
}

impl Builder {
    /// Starts a whole method.
    pub(crate) fn of_method(context: Context) -> Result<Self, Error> {
        if !context.has_code() {
            return Err(Error::rule(context, "an abstract or native method cannot have code"));
        }
        let entry = context.entry();
        Ok(Self::start(context, entry))
    }

    fn start(context: Context, entry: Stack) -> Self {
        static BUILDERS: AtomicU32 = AtomicU32::new(0);
        Builder {
            tape: Tape::new(context, entry),
            identity: BUILDERS.fetch_add(1, Ordering::Relaxed),
        }
    }

    /// Starts a static method that can be added to any class. It has the name and the descriptor
    /// of `method`. For other methods, see [`Class::method`](crate::Class::method).
    pub fn static_method(access: Access, method: &MethodRef) -> Result<Self, Error> {
        Self::of_method(Context::new(access | Access::STATIC, method, None)?)
    }

    /// Composes full witnesses at each instruction, by the laws of the algebra, and does not derive
    /// compact ones at the end. The code is the same, and it takes longer to write: see
    /// [`Composer`](separation::code::Composer) and [`Limit::FullWitnesses`](crate::Limit).
    ///
    /// This has to come before any instruction or label, and a [`fragment`](Self::fragment) does not
    /// inherit it. A reference of the typed writer may then not be used after its label's scope.
    pub fn use_full_witnesses(&mut self) -> &mut Self {
        self.tape.use_full_witnesses();
        self
    }

    /// Checks a [`static_method`](Self::static_method) against a hierarchy, as a class that has one
    /// requires. This has to come before any instruction.
    pub fn use_hierarchy(&mut self, hierarchy: &Hierarchy) -> &mut Self {
        self.tape.use_hierarchy(hierarchy);
        self
    }

    /// Starts another fragment of the same method, with `stack` on entry and with the locals that
    /// have been declared outside any scope. See [`Bytecode::append`].
    pub fn fragment(&self, stack: &[Type]) -> Self {
        Self::start(self.tape.context.clone(), Stack::of(stack, Phase::Ordinary))
    }

    /// `this`, if the method has one, and then its parameters.
    pub fn parameters(&self) -> Vec<Slot> {
        let context = &self.tape.context;
        context
            .slots()
            .map(|(slot, _)| slot)
            .take_while(|slot| usize::from(slot.index) < context.argument_slots)
            .collect()
    }

    /// A new local. It holds zero or `null` until something is stored in it.
    ///
    /// Outside any [scope](Self::begin_scope), it lives for the whole method. In one, it is set to
    /// zero here, and lives from here to the end of the scope.
    pub fn local(&mut self, ty: &Type) -> Slot {
        self.tape.local(ty)
    }

    /// Pops into a new local, which lives from here to the end of the scope, or else of the method.
    pub fn store_new(&mut self, ty: &Type) -> Slot {
        self.tape.store_new(ty)
    }

    /// Begins a scope. When it ends, so do the locals that were declared in it: their slots are used
    /// again, and no later frame lists them.
    ///
    /// Control may leave the life of a local anywhere, but may not jump past its declaration.
    ///
    /// ```
    /// use jvm_emit::{Access, Builder, MethodRef, Type};
    ///
    /// let mut code = Builder::static_method(Access::PUBLIC, &MethodRef::new("A", "f", "()V")?)?;
    /// for _ in 0..1000 {
    ///     let block = code.begin_scope();
    ///     let x = code.int(1).store_new(&Type::Int);
    ///     code.increment(x, 2).end_scope(block);
    /// }
    /// code.leave();
    /// assert_eq!(code.build()?.max_locals(), 1);
    /// # Ok::<(), jvm_emit::Error>(())
    /// ```
    pub fn begin_scope(&mut self) -> Scope {
        Scope { number: self.tape.begin_scope(), builder: self.identity }
    }

    /// Ends the innermost scope, after any protected range that began while its locals were alive.
    /// A [`Slot`] of the scope must not be used again: it may come to mean another local.
    pub fn end_scope(&mut self, scope: Scope) -> &mut Self {
        if scope.builder == self.identity {
            self.tape.end_scope(scope.number);
        } else {
            self.tape.break_rule("a scope of another builder is ended");
        }
        self
    }

    /// The operand stack here, top last, or `None` if control cannot be here.
    pub fn stack(&self) -> Option<&[Value]> {
        self.tape.live.then_some(&self.tape.state.values)
    }

    /// A new label, whose type is that of the stacks that reach it by the time it is attached.
    #[inline]
    pub fn label(&mut self) -> Label {
        Label { handle: self.tape.fresh_label(None), builder: self.identity }
    }

    /// A new label of a given type, top last. A label needs this if only later code jumps to it
    /// and nothing falls into it.
    pub fn label_with(&mut self, stack: &[Type]) -> Label {
        let stack = Stack::of(stack, self.tape.state.phase);
        Label { handle: self.tape.declared_label(stack), builder: self.identity }
    }

    /// A new label that another fragment will bind. It becomes the next import of the interface.
    pub fn import(&mut self, stack: &[Type]) -> Label {
        let label = self.label_with(stack);
        self.tape.import(label.handle);
        label
    }

    /// A new label that other fragments may jump to. It becomes the next export of the interface.
    pub fn export(&mut self, stack: &[Type]) -> Label {
        let label = self.label_with(stack);
        self.tape.draft().export(label.handle);
        label
    }

    #[inline]
    fn own(&mut self, label: Label) -> Handle {
        if label.builder == self.identity { label.handle } else { self.refuse_label() }
    }

    #[cold]
    fn refuse_label(&mut self) -> Handle {
        self.tape.break_rule("a label of another builder is used");
        self.tape.fresh_label(None)
    }

    /// Places a label here.
    #[inline]
    pub fn attach(&mut self, label: Label) -> &mut Self {
        let handle = self.own(label);
        self.tape.attach(handle);
        self
    }

    /// Jumps to a label.
    #[inline]
    pub fn goto(&mut self, label: Label) -> &mut Self {
        let handle = self.own(label);
        self.tape.goto(handle);
        self
    }

    /// Pops the operands of `condition`, and jumps to a label if it holds.
    #[inline]
    pub fn jump_if(&mut self, condition: Condition, label: Label) -> &mut Self {
        let handle = self.own(label);
        self.tape.jump_if(condition, handle);
        self
    }

    /// Pops an `int`, and jumps to its case. The keys may be in any order.
    pub fn switch(&mut self, cases: &[(i32, Label)], default: Label) -> &mut Self {
        let cases = cases.iter().map(|&(key, label)| (key, self.own(label))).collect();
        let default = self.own(default);
        self.tape.switch(cases, default);
        self
    }

    /// Starts a range in which an exception goes to the first handler whose class it has, where
    /// `None` is any class. Of two ranges, the one begun later is asked first.
    pub fn begin_try(&mut self, catches: &[(Option<ClassName>, Label)]) -> Protected {
        let catches: Vec<_> =
            catches.iter().map(|(class, label)| (class.clone(), self.own(*label))).collect();
        Protected(Label { handle: self.tape.begin_range(&catches), builder: self.identity })
    }

    /// Ends a protected range.
    pub fn end_try(&mut self, range: Protected) -> &mut Self {
        let end = self.own(range.0);
        if self.tape.error.is_none() {
            self.tape.end_range(end);
        }
        self
    }

    /// An instruction that is only an opcode.
    #[inline]
    pub fn op(&mut self, op: Op) -> &mut Self {
        self.tape.op(op);
        self
    }

    /// Pushes an `int`.
    #[inline]
    pub fn int(&mut self, value: i32) -> &mut Self {
        self.tape.int(value);
        self
    }

    /// Pushes a local.
    #[inline]
    pub fn load(&mut self, slot: Slot) -> &mut Self {
        self.tape.load(slot);
        self
    }

    /// Pops into a local.
    #[inline]
    pub fn store(&mut self, slot: Slot) -> &mut Self {
        self.tape.store(slot);
        self
    }

    instructions! {
        /// Pushes a `long`.
        long(value: i64) => Instruction::Long(value);
        /// Pushes a `float`.
        float(value: f32) => Instruction::Float(value);
        /// Pushes a `double`.
        double(value: f64) => Instruction::Double(value);
        /// Pushes a `java.lang.Class`.
        class(class: &ClassName) => Instruction::Class(class.clone());
        /// Adds to an `int` local.
        increment(slot: Slot, by: i16) => Instruction::Increment(slot, by);
        /// Pushes a static field.
        get_static(field: &FieldRef) => Instruction::GetStatic(field.clone());
        /// Pops into a static field.
        put_static(field: &FieldRef) => Instruction::PutStatic(field.clone());
        /// Replaces an object by one of its fields.
        get_field(field: &FieldRef) => Instruction::GetField(field.clone());
        /// Pops an object and a value, and stores the value in the object's field.
        put_field(field: &FieldRef) => Instruction::PutField(field.clone());
        /// Calls whatever a bootstrap method links the call site to.
        invoke_dynamic(site: &CallSite) => Instruction::InvokeDynamic(site.clone());
        /// Replaces `sizes` sizes by a new array of the type `array`.
        new_array(array: &ClassName, sizes: u8) => Instruction::NewArray(array.clone(), sizes);
        /// Casts the object on top, with a check when the code runs.
        check_cast(class: &ClassName) => Instruction::CheckCast(class.clone());
        /// Replaces an object by whether it has a class.
        instance_of(class: &ClassName) => Instruction::InstanceOf(class.clone());
    }

    /// Calls a method.
    ///
    /// Without a hierarchy, a direct call of what may be an indirect superclass's method names the
    /// direct superclass instead. The JVM finds the same method either way.
    pub fn invoke(&mut self, how: Invoke, method: &MethodRef) -> &mut Self {
        self.tape.invoke(how, method);
        self
    }

    /// Takes the object on top to be of a supertype. With a [`Hierarchy`] that is checked, and is
    /// seldom needed.
    ///
    /// Without one, it is an error if it cannot be true along with the method's other upcasts,
    /// whatever the class path holds. It costs nothing, unless all that is known of the object is
    /// that it is one, as after two classes have merged: then the verifier needs a `checkcast`.
    pub fn upcast(&mut self, class: &ClassName) -> &mut Self {
        self.tape.upcast(class);
        self
    }

    /// Pushes any constant, such as a method handle.
    pub fn constant(&mut self, constant: impl Into<Constant>) -> &mut Self {
        self.tape.constant(&constant.into());
        self
    }

    /// Pushes a string.
    pub fn string(&mut self, text: &str) -> &mut Self {
        self.tape.string(text);
        self
    }

    /// Pushes an object that still needs its constructor.
    pub fn new_object(&mut self, class: &ClassName) -> &mut Self {
        self.tape.new_object(class);
        self
    }

    /// Replaces an array and an index by the element, whatever its type.
    pub fn array_load(&mut self) -> &mut Self {
        self.tape.array_access(false);
        self
    }

    /// Pops an array, an index and a value, and stores the value, whatever its type.
    pub fn array_store(&mut self) -> &mut Self {
        self.tape.array_access(true);
        self
    }

    /// Returns from the method, with the value on top if it has a result.
    pub fn leave(&mut self) -> &mut Self {
        self.tape.leave();
        self
    }

    /// Sets the source line of the instructions that follow. Zero is none. The class file has no
    /// room for lines past 65,535: see [`Method::renumber_lines`].
    pub fn line(&mut self, line: u32) -> &mut Self {
        self.tape.set_line(line);
        self
    }

    /// Leaves a note, which must not be zero, at this point. [`Method::marks`] says where it ended
    /// up. Of several notes at one position, the last stays.
    pub fn mark(&mut self, mark: u32) -> &mut Self {
        self.tape.mark(mark);
        self
    }

    /// From here on, debuggers know a local by this name and type, or by none.
    pub fn name(&mut self, slot: Slot, name: Option<(&str, &Type)>) -> &mut Self {
        self.tape.name(slot, name);
        self
    }

    /// The first error so far.
    pub fn check(&self) -> Result<(), Error> {
        self.tape.error.clone().map_or(Ok(()), Err)
    }

    /// The code as written, with witnesses in place of its labels.
    pub fn finish(self) -> Result<Bytecode, Error> {
        self.tape.finish()
    }

    /// Finishes and assembles a whole method.
    pub fn build(self) -> Result<Method, Error> {
        self.finish()?.assemble()
    }
}
