//! Expressions, indexed by sort: an ill-sorted one cannot be built.
//!
//! Operands are evaluated from left to right, in the order of their fields.

use std::fmt::Debug;

use super::{
    Any, Arithmetic, Builtin, Comparison, FunctionId, FunctionType, Line, Logic, Node, Shift, Site,
    Type, Variable,
};

/// How a value is held. Many types share the sort [`Ref`].
pub(crate) trait Sort: Copy + Debug + Sync + 'static {
    /// The operations that give a value of this sort and no other.
    type Op<'a>: Copy + Debug + Sync + Into<Node<'a>>;

    /// Forgets the sort.
    fn any<'a>(expr: &'a Expr<'a, Self>) -> Any<'a>;
}

macro_rules! sorts {
    ($($(#[$doc:meta])* $sort:ident: $op:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum $sort {}

        impl Sort for $sort {
            type Op<'a> = $op<'a>;

            fn any<'a>(expr: &'a Expr<'a, Self>) -> Any<'a> {
                Any::$sort(expr)
            }
        }
    )*};
}

sorts! {
    /// 32-bit integers and function values.
    Int: IntOp,
    /// 64-bit integers.
    Long: LongOp,
    /// Truth values.
    Bool: BoolOp,
    /// Strings, arrays and unbounded integers.
    Ref: RefOp,
}

/// An expression of sort `T`. Only leaves may be shared, because later stages know a node by its
/// address.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Expr<'a, T: Sort> {
    Variable(Variable),
    /// Stores the value, and gives it.
    Assign(&'a (Variable, Self)),
    Element(&'a Element<'a>),
    /// Evaluates the array, the index and the value, checks the bound, stores, and gives the value.
    Store(&'a (Element<'a>, Self)),
    Call(&'a Call<'a>),
    If(&'a Choice<'a, T>),
    Op(T::Op<'a>),
}

// A large program has a million of these.
const _: () = assert!(size_of::<Expr<Int>>() <= 16 && size_of::<Expr<Bool>>() <= 16);

/// `array[index]`, which faults on `line` if the index is out of bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element<'a> {
    pub array: Expr<'a, Ref>,
    pub index: Expr<'a, Int>,
    /// The type of the element.
    pub ty: Type<'a>,
    pub line: Line,
}

/// `condition ? yes : no`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<'a, T: Sort> {
    pub site: Site,
    pub condition: Expr<'a, Bool>,
    pub yes: Expr<'a, T>,
    pub no: Expr<'a, T>,
}

/// A call, whose arguments have exactly the types of the parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call<'a> {
    pub callee: Callee<'a>,
    pub arguments: &'a [Any<'a>],
    pub line: Line,
}

/// What a [`Call`] calls.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee<'a> {
    Function(FunctionId),
    /// Evaluated before the arguments. If it is unset, the call faults after them.
    Value(&'a Expr<'a, Int>, &'a FunctionType<'a>),
    Builtin(Builtin),
}

/// The operations that give an [`Int`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum IntOp<'a> {
    Literal(i32),
    /// A function as a value. The unset function is the literal zero.
    Function(FunctionId),
    Arithmetic(Arithmetic, Line, &'a [Expr<'a, Int>; 2]),
    Shift(Shift, &'a (Expr<'a, Int>, Expr<'a, Int>)),
    Negate(&'a Expr<'a, Int>),
    /// The low 32 bits.
    Narrow(&'a Expr<'a, Long>),
    /// The length of an array.
    Length(&'a Expr<'a, Ref>),
}

/// The operations that give a [`Long`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum LongOp<'a> {
    Literal(i64),
    Arithmetic(Arithmetic, Line, &'a [Expr<'a, Long>; 2]),
    Shift(Shift, &'a (Expr<'a, Long>, Expr<'a, Int>)),
    Negate(&'a Expr<'a, Long>),
    Widen(&'a Expr<'a, Int>),
}

/// The operations that give a [`Bool`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum BoolOp<'a> {
    Literal(bool),
    /// `&`, `|` and `^`. On truth values `!=` is `^`, and `==` is its negation.
    Logic(Logic, &'a [Expr<'a, Bool>; 2]),
    Not(Site, &'a Expr<'a, Bool>),
    And(Site, &'a [Expr<'a, Bool>; 2]),
    Or(Site, &'a [Expr<'a, Bool>; 2]),
    CompareInts(Comparison, Site, &'a [Expr<'a, Int>; 2]),
    CompareLongs(Comparison, Site, &'a [Expr<'a, Long>; 2]),
}

/// The operations that give a [`Ref`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum RefOp<'a> {
    String(&'a &'a str),
    NewArray(&'a NewArray<'a>),
    With(&'a With<'a>),
}

/// A new array of one or more dimensions. It faults on `line` if any size is negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NewArray<'a> {
    /// The type of the whole array, with at least as many dimensions as there are sizes.
    pub ty: Type<'a>,
    pub sizes: &'a [Expr<'a, Int>],
    /// What the innermost elements hold, evaluated once, after the allocation. Without it they are
    /// zero or false, or they are of sort [`Ref`] and each gets its value from a [`With`].
    pub fill: Option<&'a Expr<'a, Ref>>,
    pub line: Line,
}

/// Sets an element of a new array, and gives the array. `[a, b]` is two of these around a
/// [`NewArray`], so a long literal splits as a long sum does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct With<'a> {
    pub array: Expr<'a, Ref>,
    /// Always in bounds.
    pub index: i32,
    pub value: Any<'a>,
}
