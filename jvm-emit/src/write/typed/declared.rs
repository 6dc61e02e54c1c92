//! Locals and results whose sorts come from their declarations.
//!
//! A front end learns its types as it runs, so it gets each of these in an enum with a case for each
//! sort. Matching on that is how a sort becomes a Rust type, and no wrong sort can be claimed.

use std::any::TypeId;
use std::marker::PhantomData;

use super::{Bool, Double, Float, Gives, Int, Local, Long, On, Outcome, Ref, Sort, Void, Writer};
use crate::{Builder, Slot, Type};

/// The right to return from the method of the writer branded `'w`, whose result is `R`.
pub struct Return<'w, R>(PhantomData<fn(&'w R) -> &'w R>);

impl<R> Copy for Return<'_, R> {}

impl<R> Clone for Return<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

macro_rules! by_sort {
    ($($(#[$doc:meta])* $sort:ident: $types:pat,)*) => {
        /// A local, under the sort of its type.
        #[derive(Clone, Copy)]
        pub enum AnyLocal {
            $($(#[$doc])* $sort(Local<$sort>),)*
        }

        /// The right to return, under the sort of the method's result.
        #[derive(Clone, Copy)]
        pub enum AnyReturn<'w> {
            /// No result.
            Void(Return<'w, Void>),
            $($(#[$doc])* $sort(Return<'w, Gives<$sort>>),)*
        }

        impl AnyLocal {
            fn new(slot: Slot, ty: &Type) -> Self {
                match ty {
                    $($types => AnyLocal::$sort(Local(slot, PhantomData)),)*
                }
            }

            /// The local, with its sort forgotten.
            #[inline]
            pub fn slot(self) -> Slot {
                match self {
                    $(AnyLocal::$sort(local) => local.0,)*
                }
            }

            /// The local, if its sort is `T`. This is matching, for code that is generic in the sort.
            #[inline]
            pub fn of<T: Sort>(self) -> Option<Local<T>> {
                match self {
                    $(AnyLocal::$sort(local) => same::<$sort, T>().then_some(Local(local.0, PhantomData)),)*
                }
            }
        }

        impl<'w> AnyReturn<'w> {
            fn new(result: Option<&Type>) -> Self {
                match result {
                    None => AnyReturn::Void(Return(PhantomData)),
                    $(Some($types) => AnyReturn::$sort(Return(PhantomData)),)*
                }
            }

            /// The right to return, if the result is `R`. This is matching, for code that is generic
            /// in the result.
            #[inline]
            pub fn of<R: Outcome>(self) -> Option<Return<'w, R>> {
                let is_same = match self {
                    AnyReturn::Void(_) => same::<Void, R>(),
                    $(AnyReturn::$sort(_) => same::<Gives<$sort>, R>(),)*
                };
                is_same.then_some(Return(PhantomData))
            }
        }
    };
}

by_sort! {
    /// An `int`, a `short`, a `char` or a `byte`.
    Int: Type::Int | Type::Short | Type::Char | Type::Byte,
    /// A `boolean`.
    Bool: Type::Boolean,
    /// A `long`.
    Long: Type::Long,
    /// A `float`.
    Float: Type::Float,
    /// A `double`.
    Double: Type::Double,
    /// An object or an array.
    Ref: Type::Reference(_),
}

#[inline]
fn same<A: 'static, B: 'static>() -> bool {
    TypeId::of::<A>() == TypeId::of::<B>()
}

impl Builder {
    /// As [`parameters`](Self::parameters), each under its sort.
    pub fn sorted_parameters(&self) -> Vec<AnyLocal> {
        let (slots, types) = (self.parameters(), self.tape.context.method.parameters());
        let (this, declared) = slots.split_at(slots.len() - types.len());
        let this = this.iter().map(|&slot| AnyLocal::Ref(Local(slot, PhantomData)));
        this.chain(declared.iter().zip(types).map(|(&slot, ty)| AnyLocal::new(slot, ty))).collect()
    }

    /// As [`local`](Self::local), under its sort.
    pub fn sorted_local(&mut self, ty: &Type) -> AnyLocal {
        AnyLocal::new(self.local(ty), ty)
    }
}

impl<'w, S> Writer<'w, S> {
    /// As [`Builder::sorted_local`].
    pub fn local(&mut self, ty: &Type) -> AnyLocal {
        AnyLocal::new(self.0.output().local(ty), ty)
    }

    /// The right to return from this method.
    ///
    /// ```
    /// use jvm_emit::typed::{AnyLocal, AnyReturn, Empty};
    /// use jvm_emit::{Access, Builder, MethodRef};
    ///
    /// let mut code = Builder::static_method(Access::PUBLIC, &MethodRef::new("A", "f", "(J)I")?)?;
    /// let [AnyLocal::Long(x)] = code.sorted_parameters()[..] else { panic!("it takes a long") };
    /// code.write::<Empty, _>(|mut w| {
    ///     let AnyReturn::Int(result) = w.result() else { panic!("it gives an int") };
    ///     // Without `convert`, this does not compile.
    ///     w.load(x).convert().leave_with(result).pure(())
    /// });
    /// code.build()?;
    /// # Ok::<(), jvm_emit::Error>(())
    /// ```
    pub fn result(&mut self) -> AnyReturn<'w> {
        AnyReturn::new(self.0.output().context.method.result())
    }

    /// Returns from a method that has no result.
    pub fn leave<Z>(self, _: Return<'w, Void>) -> Writer<'w, Z> {
        self.return_void()
    }
}

impl<'w, T: Sort, S> Writer<'w, On<T, S>> {
    /// See [`Builder::store_new`]. It is an error if `ty` is not of the top's kind.
    pub fn store_new(mut self, ty: &Type) -> (Writer<'w, S>, Local<T>) {
        let slot = self.0.output().store_new(ty);
        (Writer(self.0.reindex()), slot.typed())
    }

    /// Returns the top from a method whose result has its sort.
    pub fn leave_with<Z>(self, _: Return<'w, Gives<T>>) -> Writer<'w, Z> {
        self.return_value()
    }
}
