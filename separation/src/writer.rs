//! The indexed linear writer: code generation in which Rust's types check the labels.
//!
//! A [`Writer`] is the output so far. It is indexed by the state `S` that the output ends in, such as
//! the types on a stack, and every operation consumes it, so a stale index cannot be used. A
//! computation from `S` to `Z` with the value `A` is a function from `Writer<S>` to the pair
//! `(Writer<Z>, A)`, which is `output ✴ value`.
//!
//! A target wraps the writer, and gives each instruction a method whose type says what it does
//! to the index. [`tell`](Writer::tell) itself believes whatever it is told.

use std::marker::PhantomData;

use crate::code::{Draft, Handle, Instruction};

/// Invariant in `'b`, so that two brands never unify.
type Brand<'b> = PhantomData<fn(&'b ()) -> &'b ()>;
type Index<S> = PhantomData<fn(S) -> S>;

/// Where a writer's output goes. A [`Draft`] is one, and a [`Composer`](crate::code::Composer) is
/// another. A target with checks of its own wraps one.
pub trait Output {
    /// What is written.
    type Instruction;
    /// What the draft keeps of an instruction, which is often the instruction itself.
    type Point;
    /// The types of labels.
    type Label;

    /// The code so far.
    fn draft(&mut self) -> &mut Draft<Self::Point, Self::Label>;

    /// Makes a label. Its type may be left for later.
    #[inline]
    fn fresh_label(&mut self, ty: Option<Self::Label>) -> Handle {
        self.draft().fresh(ty)
    }

    /// Appends an instruction that mentions `references`.
    fn tell(&mut self, instruction: Self::Instruction, references: &[Handle]);

    /// Appends a nop that carries the binder of `label`.
    fn attach(&mut self, label: Handle);
}

impl<I: Instruction, L> Output for Draft<I, L> {
    type Instruction = I;
    type Point = I;
    type Label = L;

    fn draft(&mut self) -> &mut Self {
        self
    }

    fn tell(&mut self, instruction: I, references: &[Handle]) {
        Draft::tell(self, instruction, references);
    }

    fn attach(&mut self, label: Handle) {
        self.tell_bound(I::nop(), label);
    }
}

/// Output that ends in the state `S`. The lifetime `'w` is a brand that no other writer has.
#[must_use = "the next instruction needs this writer"]
pub struct Writer<'w, O, S>(&'w mut O, Index<S>, Brand<'w>);

/// The right to place a label whose state is `S`. It cannot be copied, so it is placed at most once.
pub struct Binder<'w, 'l, S>(Reference<'w, S>, Brand<'l>);

/// The proof that the binder branded `'l` was placed. A label's scope cannot end without it.
#[must_use = "the label's scope has to return this"]
pub struct Bound<'l>(Brand<'l>);

/// The right to jump, from the state `S`, to a label of the writer branded `'w`.
pub struct Reference<'w, S>(Handle, Index<S>, Brand<'w>);

/// A state that its holder may not look into. See [`Writer::frame`].
pub struct Hidden<'h>(Brand<'h>);

impl<S> Copy for Reference<'_, S> {}

impl<S> Clone for Reference<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Reference<'_, S> {
    /// The label in the writer's draft, to pass to [`Writer::tell`].
    pub fn handle(self) -> Handle {
        self.0
    }
}

/// Runs a computation from the state `S`, which the caller vouches for, and gives its value.
pub fn write<O, S, Z, A>(
    output: &mut O,
    body: impl for<'w> FnOnce(Writer<'w, O, S>) -> (Writer<'w, O, Z>, A),
) -> A {
    body(Writer(output, PhantomData, PhantomData)).1
}

impl<'w, O: Output, S> Writer<'w, O, S> {
    /// Writes nothing, and has a value.
    pub fn pure<A>(self, value: A) -> (Self, A) {
        (self, value)
    }

    /// Appends an instruction that leads to the state `Z`.
    #[inline(always)]
    pub fn tell<Z>(self, instruction: O::Instruction, references: &[Handle]) -> Writer<'w, O, Z> {
        self.0.tell(instruction, references);
        self.reindex()
    }

    /// Runs `body`, and lets `change` rewrite the instructions that it wrote.
    pub fn censor<Z, A>(
        self,
        change: impl FnOnce(&mut [O::Point]),
        body: impl FnOnce(Self) -> (Writer<'w, O, Z>, A),
    ) -> (Writer<'w, O, Z>, A) {
        let start = self.0.draft().instructions().len();
        let (writer, value) = body(self);
        change(&mut writer.0.draft().instructions_mut()[start..]);
        (writer, value)
    }

    /// Places a label here, on a nop.
    #[inline]
    pub fn attach<'l>(self, binder: Binder<'w, 'l, S>) -> (Self, Bound<'l>) {
        self.0.attach(binder.0.0);
        (self, Bound(PhantomData))
    }

    /// Gives `scope` the binder of a new label, and a reference to it: the two halves of
    /// [`fresh_labels`](crate::logic::fresh_labels). The type may be left for the output to infer.
    #[inline]
    pub fn label<L, Z, A>(
        self,
        ty: Option<O::Label>,
        scope: impl for<'l> FnOnce(Self, Binder<'w, 'l, L>, Reference<'w, L>) -> (Z, (Bound<'l>, A)),
    ) -> (Z, A) {
        let reference = Reference(self.0.fresh_label(ty), PhantomData, PhantomData);
        let (writer, (_, value)) = scope(self, Binder(reference, PhantomData), reference);
        (writer, value)
    }

    /// The frame rule: code that works on top of any state works on top of this one.
    ///
    /// `Extend` says what `body` adds. Lifetimes are erased, so a code generator that recurses
    /// through here is compiled once, however deep the states get.
    #[inline]
    pub fn frame<E: Extend>(
        self,
        body: impl for<'h> FnOnce(Writer<'w, O, Hidden<'h>>) -> Writer<'w, O, E::Over<Hidden<'h>>>,
    ) -> Writer<'w, O, E::Over<S>> {
        body(self.reindex()).reindex()
    }

    /// The output, for whatever a target keeps beside the code.
    #[inline]
    pub fn output(&mut self) -> &mut O {
        self.0
    }

    /// The same output under another index, which the caller vouches for.
    #[inline]
    pub fn reindex<Z>(self) -> Writer<'w, O, Z> {
        Writer(self.0, PhantomData, PhantomData)
    }
}

/// A way to extend any state, such as pushing an integer on any stack.
pub trait Extend {
    /// The state `S`, extended.
    type Over<S>;
}

/// The monad's operations on `output ✴ value`, which is the pair `(W, A)`.
pub trait Written<W, A>: Into<(W, A)> {
    /// Goes on with a computation that may depend on the value.
    #[inline]
    fn bind<R>(self, next: impl FnOnce(W, A) -> R) -> R {
        let (writer, value) = self.into();
        next(writer, value)
    }

    /// Carries something that is owned, such as a [`Bound`], alongside the value.
    #[inline]
    fn strength<B>(self, carried: B) -> (W, (A, B)) {
        self.bind(|writer, value| (writer, (value, carried)))
    }
}

impl<W, A> Written<W, A> for (W, A) {}
