//! Expressions, indexed by sort: an ill-sorted one cannot be built.
//!
//! Operands are evaluated from left to right, in the order of their fields.

use std::fmt::Debug;

use super::{
    Any, Arithmetic, Builtin, Comparison, FieldId, FunctionId, FunctionType, Line, Logic, MethodId,
    Node, Shift, Site, Type, Variable,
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
    /// Strings, arrays, objects and unbounded integers.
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
    /// It also faults if the array was made for narrower objects than the value.
    Store(&'a (Element<'a>, Self)),
    /// What the field holds.
    Field(&'a FieldOf<'a>),
    /// Evaluates the object and the value, checks for null, stores, and gives the value.
    SetField(&'a (FieldOf<'a>, Self)),
    /// What the call returns.
    Call(&'a Call<'a>),
    /// One of two values.
    If(&'a Choice<'a, T>),
    /// An operation that only this sort has.
    Op(T::Op<'a>),
}

// A large program has a million of these.
const _: () = assert!(size_of::<Expr<Int>>() <= 16 && size_of::<Expr<Bool>>() <= 16);

/// `array[index]`, which faults on `line` if the array is null or the index is out of bounds.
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

/// `object.field`, which faults on `line` if the object is null.
#[derive(Clone, Copy, Debug)]
pub struct FieldOf<'a> {
    /// Of the type of the class that declares the field.
    pub object: Expr<'a, Ref>,
    /// One that is not static.
    pub field: FieldId,
    /// Where it faults.
    pub line: Line,
}

/// A reference, and a type to take it as or to test it for.
#[derive(Clone, Copy, Debug)]
pub struct Conversion<'a> {
    /// An object, a string or an array.
    pub value: Expr<'a, Ref>,
    /// The type of such a reference.
    pub ty: Type<'a>,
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
    /// A declared function, which may be the code of a static method.
    Function(FunctionId),
    /// Evaluated before the arguments. If it is unset, the call faults after them.
    Value(&'a Expr<'a, Int>, &'a FunctionType<'a>),
    /// A function of the engine.
    Builtin(Builtin),
    /// This method, or what overrides it in the class of the first argument. If that is null, the
    /// call faults after the arguments, as a direct one does.
    Virtual(MethodId),
    /// This very method, from a method of a class `C`. It is one of `C`'s own, or the one that `C`'s
    /// superclass has. The first argument has the type of `C`.
    Direct(MethodId),
    /// Makes an object, evaluates the arguments, runs this constructor, and gives the object.
    New(MethodId),
    /// From a constructor of a class `C`, runs this one of `C` or of its superclass on the same
    /// object. It gives that object, with the type of `C`.
    Delegate(MethodId),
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
    /// The length of an array, in a program that has no null.
    Length(&'a Expr<'a, Ref>),
    /// The length of an array, and the line on which it faults if that is null.
    CheckedLength(Line, &'a Expr<'a, Ref>),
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
    /// Whether two references of any types are one, or both null. Equal string constants are one.
    Same(Site, &'a [Expr<'a, Ref>; 2]),
    /// Whether the reference is not null, and has the type.
    InstanceOf(&'a Conversion<'a>),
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
    /// Null, of this type.
    Null(&'a Type<'a>),
    /// The same reference, with a type that is [no narrower](crate::Classes::is_subtype). Nothing else
    /// widens a type.
    Upcast(&'a Conversion<'a>),
    /// The same reference, which faults on the line unless it is null or has the type.
    Cast(Line, &'a Conversion<'a>),
}

/// A new array of one or more dimensions. It faults on `line` if any size is negative.
#[derive(Clone, Copy, Debug)]
pub struct NewArray<'a> {
    /// The type of the whole array, with at least as many dimensions as there are sizes.
    pub ty: Type<'a>,
    /// The length of each dimension that it makes, from the outermost.
    pub sizes: &'a [Expr<'a, Int>],
    /// What the innermost elements hold, evaluated once, after the allocation. Without it they are
    /// zero, false or null. If the program has no null, each gets its reference from a [`With`].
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
