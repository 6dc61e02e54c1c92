//! Expressions, indexed by sort: an ill-sorted one cannot be built.
//!
//! Operands are evaluated from left to right, in the order of their fields.

use std::fmt::Debug;

use super::{
    Any, Arithmetic, Builtin, Comparison, FunctionId, FunctionType, Line, Logic, Node, Shift, Site,
    Type, Variable,
};

/// How a value is held. Many types share the sort [`Ref`].
pub trait Sort: Copy + Debug + Sync + 'static {
    /// The operations that give a value of this sort and no other.
    type Op<'a>: Copy + Debug + Sync + Into<Node<'a>>;

    /// Forgets the sort.
    fn any<'a>(expr: &'a Expr<'a, Self>) -> Any<'a>;
}

macro_rules! sorts {
    ($($(#[$doc:meta])* $sort:ident: $op:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $sort {}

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
pub enum Expr<'a, T: Sort> {
    /// What the variable holds.
    Variable(Variable),
    /// Stores the value, and gives it.
    Assign(&'a (Variable, Self)),
    /// What the element holds.
    Element(&'a Element<'a>),
    /// Evaluates the array, the index and the value, checks the bound, stores, and gives the value.
    Store(&'a (Element<'a>, Self)),
    /// What the call returns.
    Call(&'a Call<'a>),
    /// One of two values.
    If(&'a Choice<'a, T>),
    /// An operation that only this sort has.
    Op(T::Op<'a>),
}

// A large program has a million of these.
const _: () = assert!(size_of::<Expr<Int>>() <= 16 && size_of::<Expr<Bool>>() <= 16);

/// `array[index]`, which faults on `line` if the index is out of bounds.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    /// The array.
    pub array: Expr<'a, Ref>,
    /// Counts from zero.
    pub index: Expr<'a, Int>,
    /// The type of the element.
    pub ty: Type<'a>,
    /// Where it faults.
    pub line: Line,
}

/// `condition ? yes : no`.
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a, T: Sort> {
    /// Its number.
    pub site: Site,
    /// Evaluated first.
    pub condition: Expr<'a, Bool>,
    /// Evaluated only if the condition holds.
    pub yes: Expr<'a, T>,
    /// Evaluated only if it does not.
    pub no: Expr<'a, T>,
}

/// A call, whose arguments have exactly the types of the parameters.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// What is called.
    pub callee: Callee<'a>,
    /// Evaluated from left to right.
    pub arguments: &'a [Any<'a>],
    /// Where it faults.
    pub line: Line,
}

/// What a [`Call`] calls.
#[derive(Clone, Copy, Debug)]
pub enum Callee<'a> {
    /// A declared function.
    Function(FunctionId),
    /// Evaluated before the arguments. If it is unset, the call faults after them.
    Value(&'a Expr<'a, Int>, &'a FunctionType<'a>),
    /// A function of the engine.
    Builtin(Builtin),
}

/// The operations that give an [`Int`].
#[derive(Clone, Copy, Debug)]
pub enum IntOp<'a> {
    /// A constant.
    Literal(i32),
    /// A function as a value. The unset function is the literal zero.
    Function(FunctionId),
    /// `a + b` and its kind, and the line on which a division faults.
    Arithmetic(Arithmetic, Line, &'a [Expr<'a, Int>; 2]),
    /// A value and a count.
    Shift(Shift, &'a (Expr<'a, Int>, Expr<'a, Int>)),
    /// `-a`
    Negate(&'a Expr<'a, Int>),
    /// The low 32 bits.
    Narrow(&'a Expr<'a, Long>),
    /// The length of an array.
    Length(&'a Expr<'a, Ref>),
}

/// The operations that give a [`Long`].
#[derive(Clone, Copy, Debug)]
pub enum LongOp<'a> {
    /// A constant.
    Literal(i64),
    /// `a + b` and its kind, and the line on which a division faults.
    Arithmetic(Arithmetic, Line, &'a [Expr<'a, Long>; 2]),
    /// A value and a count.
    Shift(Shift, &'a (Expr<'a, Long>, Expr<'a, Int>)),
    /// `-a`
    Negate(&'a Expr<'a, Long>),
    /// The same number.
    Widen(&'a Expr<'a, Int>),
}

/// The operations that give a [`Bool`].
#[derive(Clone, Copy, Debug)]
pub enum BoolOp<'a> {
    /// A constant.
    Literal(bool),
    /// `&`, `|` and `^`. On truth values `!=` is `^`, and `==` is its negation.
    Logic(Logic, &'a [Expr<'a, Bool>; 2]),
    /// `!a`
    Not(Site, &'a Expr<'a, Bool>),
    /// `a && b`
    And(Site, &'a [Expr<'a, Bool>; 2]),
    /// `a || b`
    Or(Site, &'a [Expr<'a, Bool>; 2]),
    /// `a < b` and its kind.
    CompareInts(Comparison, Site, &'a [Expr<'a, Int>; 2]),
    /// `a < b` and its kind.
    CompareLongs(Comparison, Site, &'a [Expr<'a, Long>; 2]),
}

/// The operations that give a [`Ref`].
#[derive(Clone, Copy, Debug)]
pub enum RefOp<'a> {
    /// A constant.
    String(&'a &'a str),
    /// An array whose elements are all alike.
    NewArray(&'a NewArray<'a>),
    /// A new array, with one more element set.
    With(&'a With<'a>),
}

/// A new array of one or more dimensions. It faults on `line` if any size is negative.
#[derive(Clone, Copy, Debug)]
pub struct NewArray<'a> {
    /// The type of the whole array, with at least as many dimensions as there are sizes.
    pub ty: Type<'a>,
    /// The length of each dimension that it makes, from the outermost.
    pub sizes: &'a [Expr<'a, Int>],
    /// What the innermost elements hold, evaluated once, after the allocation. Without it they are
    /// zero or false, or they are of sort [`Ref`] and each gets its value from a [`With`].
    pub fill: Option<&'a Expr<'a, Ref>>,
    /// Where it faults.
    pub line: Line,
}

/// Sets an element of a new array, and gives the array. `[a, b]` is two of these around a
/// [`NewArray`], so a long literal splits as a long sum does.
#[derive(Clone, Copy, Debug)]
pub struct With<'a> {
    /// A [`NewArray`], or the `With` for the index before.
    pub array: Expr<'a, Ref>,
    /// Always in bounds.
    pub index: i32,
    /// What the element gets.
    pub value: Any<'a>,
}
