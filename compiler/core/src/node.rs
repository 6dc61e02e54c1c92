//! Expressions with their sorts forgotten, for the stages that treat every sort alike.

use super::*;

/// An expression of any sort.
#[derive(Clone, Copy, Debug)]
pub enum Any<'a> {
    /// Of sort [`Int`].
    Int(&'a Expr<'a, Int>),
    /// Of sort [`Long`].
    Long(&'a Expr<'a, Long>),
    /// Of sort [`Bool`].
    Bool(&'a Expr<'a, Bool>),
    /// Of sort [`Ref`].
    Ref(&'a Expr<'a, Ref>),
}

/// The top of an expression.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    /// [`IntOp::Literal`]
    Int(i32),
    /// [`LongOp::Literal`]
    Long(i64),
    /// [`BoolOp::Literal`]
    Bool(bool),
    /// [`RefOp::String`]
    String(&'a str),
    /// [`IntOp::Function`]
    Function(FunctionId),
    /// [`Expr::Variable`]
    Variable(Variable),
    /// [`Expr::Assign`]
    Assign(Variable, Any<'a>),
    /// [`Expr::Element`]
    Element(&'a Element<'a>),
    /// [`Expr::Store`]
    Store(&'a Element<'a>, Any<'a>),
    /// [`Expr::Field`]
    Field(&'a FieldOf<'a>),
    /// [`Expr::SetField`]
    SetField(&'a FieldOf<'a>, Any<'a>),
    /// [`Expr::Call`]
    Call(&'a Call<'a>),
    /// [`Expr::If`]
    If(Site, &'a Expr<'a, Bool>, Any<'a>, Any<'a>),
    /// [`IntOp::Arithmetic`] or [`LongOp::Arithmetic`]
    Arithmetic(Arithmetic, Line, Any<'a>, Any<'a>),
    /// [`IntOp::Shift`] or [`LongOp::Shift`]
    Shift(Shift, Any<'a>, Any<'a>),
    /// [`IntOp::Negate`] or [`LongOp::Negate`]
    Negate(Any<'a>),
    /// [`IntOp::Narrow`]
    Narrow(Any<'a>),
    /// [`LongOp::Widen`]
    Widen(Any<'a>),
    /// [`IntOp::Length`]
    Length(Any<'a>),
    /// [`IntOp::CheckedLength`]
    CheckedLength(Line, Any<'a>),
    /// [`BoolOp::Logic`]
    Logic(Logic, Any<'a>, Any<'a>),
    /// [`BoolOp::Not`]
    Not(Site, Any<'a>),
    /// [`BoolOp::And`]
    And(Site, Any<'a>, Any<'a>),
    /// [`BoolOp::Or`]
    Or(Site, Any<'a>, Any<'a>),
    /// [`BoolOp::CompareInts`] or [`BoolOp::CompareLongs`]
    Compare(Comparison, Site, Any<'a>, Any<'a>),
    /// [`BoolOp::Same`]
    Same(Site, Any<'a>, Any<'a>),
    /// [`BoolOp::InstanceOf`]
    InstanceOf(&'a Conversion<'a>),
    /// [`RefOp::NewArray`]
    NewArray(&'a NewArray<'a>),
    /// [`RefOp::With`]
    With(&'a With<'a>),
    /// [`RefOp::Null`]
    Null(&'a Type<'a>),
    /// [`RefOp::Upcast`]
    Upcast(&'a Conversion<'a>),
    /// [`RefOp::Cast`]
    Cast(Line, &'a Conversion<'a>),
}

impl<'a, T: Sort> Expr<'a, T> {
    /// This expression, with its sort forgotten.
    pub fn any(&'a self) -> Any<'a> {
        T::any(self)
    }

    #[inline(always)]
    fn node(self) -> Node<'a> {
        match self {
            Expr::Variable(variable) => Node::Variable(variable),
            Expr::Assign((variable, value)) => Node::Assign(*variable, value.any()),
            Expr::Element(element) => Node::Element(element),
            Expr::Store((element, value)) => Node::Store(element, value.any()),
            Expr::Field(field) => Node::Field(field),
            Expr::SetField((field, value)) => Node::SetField(field, value.any()),
            Expr::Call(call) => Node::Call(call),
            Expr::If(it) => Node::If(it.site, &it.condition, it.yes.any(), it.no.any()),
            Expr::Op(op) => op.into(),
        }
    }
}

impl<'a> Any<'a> {
    /// The sort that was forgotten.
    pub fn sort(self) -> SortKind {
        match self {
            Any::Int(_) => SortKind::Int,
            Any::Long(_) => SortKind::Long,
            Any::Bool(_) => SortKind::Bool,
            Any::Ref(_) => SortKind::Ref,
        }
    }

    /// What tells this node from every other, unless it is a leaf.
    pub fn address(self) -> usize {
        match self {
            Any::Int(expr) => std::ptr::from_ref(expr).addr(),
            Any::Long(expr) => std::ptr::from_ref(expr).addr(),
            Any::Bool(expr) => std::ptr::from_ref(expr).addr(),
            Any::Ref(expr) => std::ptr::from_ref(expr).addr(),
        }
    }

    /// What kind of expression this is, and its operands.
    ///
    /// Inlined, the caller's match fuses with this one, and no `Node` is built.
    #[inline(always)]
    pub fn node(self) -> Node<'a> {
        match self {
            Any::Int(expr) => expr.node(),
            Any::Long(expr) => expr.node(),
            Any::Bool(expr) => expr.node(),
            Any::Ref(expr) => expr.node(),
        }
    }
}

impl<'a> From<IntOp<'a>> for Node<'a> {
    #[inline(always)]
    fn from(op: IntOp<'a>) -> Self {
        match op {
            IntOp::Literal(value) => Node::Int(value),
            IntOp::Function(function) => Node::Function(function),
            IntOp::Arithmetic(op, line, [a, b]) => Node::Arithmetic(op, line, a.any(), b.any()),
            IntOp::Shift(op, (value, count)) => Node::Shift(op, value.any(), count.any()),
            IntOp::Negate(value) => Node::Negate(value.any()),
            IntOp::Narrow(value) => Node::Narrow(value.any()),
            IntOp::Length(array) => Node::Length(array.any()),
            IntOp::CheckedLength(line, array) => Node::CheckedLength(line, array.any()),
        }
    }
}

impl<'a> From<LongOp<'a>> for Node<'a> {
    #[inline(always)]
    fn from(op: LongOp<'a>) -> Self {
        match op {
            LongOp::Literal(value) => Node::Long(value),
            LongOp::Arithmetic(op, line, [a, b]) => Node::Arithmetic(op, line, a.any(), b.any()),
            LongOp::Shift(op, (value, count)) => Node::Shift(op, value.any(), count.any()),
            LongOp::Negate(value) => Node::Negate(value.any()),
            LongOp::Widen(value) => Node::Widen(value.any()),
        }
    }
}

impl<'a> From<BoolOp<'a>> for Node<'a> {
    #[inline(always)]
    fn from(op: BoolOp<'a>) -> Self {
        match op {
            BoolOp::Literal(value) => Node::Bool(value),
            BoolOp::Logic(op, [a, b]) => Node::Logic(op, a.any(), b.any()),
            BoolOp::Not(site, value) => Node::Not(site, value.any()),
            BoolOp::And(site, [a, b]) => Node::And(site, a.any(), b.any()),
            BoolOp::Or(site, [a, b]) => Node::Or(site, a.any(), b.any()),
            BoolOp::CompareInts(op, site, [a, b]) => Node::Compare(op, site, a.any(), b.any()),
            BoolOp::CompareLongs(op, site, [a, b]) => Node::Compare(op, site, a.any(), b.any()),
            BoolOp::Same(site, [a, b]) => Node::Same(site, a.any(), b.any()),
            BoolOp::InstanceOf(test) => Node::InstanceOf(test),
        }
    }
}

impl<'a> From<RefOp<'a>> for Node<'a> {
    #[inline(always)]
    fn from(op: RefOp<'a>) -> Self {
        match op {
            RefOp::String(text) => Node::String(text),
            RefOp::NewArray(new) => Node::NewArray(new),
            RefOp::With(with) => Node::With(with),
            RefOp::Null(ty) => Node::Null(ty),
            RefOp::Upcast(conversion) => Node::Upcast(conversion),
            RefOp::Cast(line, conversion) => Node::Cast(line, conversion),
        }
    }
}
