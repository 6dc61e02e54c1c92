//! The syntax tree. It holds only what is in the subset.

mod outline;

use impc_base::names::Symbol;
use impc_base::source::{Offset, Span};
use impc_core::Access;

use crate::operator::Operator;
use crate::text::Text;

/// A parsed file.
pub struct Unit<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) classes: Vec<Class<'a>>,
    pub(crate) nodes: usize,
}

impl Unit<'_> {
    /// How many classes, members and statements it has.
    pub fn nodes(&self) -> usize {
        self.nodes
    }
}

/// One mention of a name. Its symbol means something only within the body that holds it.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// The words before a declaration, which fit it and one another.
#[derive(Clone, Copy)]
pub(crate) struct Modifiers {
    pub access: Access,
    pub is_static: bool,
    pub is_abstract: bool,
    pub is_final: bool,
    /// Where `@Override` stands.
    pub overrides: Option<Span>,
}

pub(crate) struct Class<'a> {
    pub modifiers: Modifiers,
    pub name: Name,
    pub superclass: Option<TypeName<'a>>,
    pub fields: Vec<Field<'a>>,
    /// Constructors too.
    pub methods: Vec<Method<'a>>,
}

pub(crate) struct Field<'a> {
    pub modifiers: Modifiers,
    pub declarator: Declarator<'a>,
}

pub(crate) struct Method<'a> {
    pub modifiers: Modifiers,
    pub is_constructor: bool,
    pub result: Option<TypeName<'a>>,
    pub name: Name,
    pub parameters: &'a [Parameter<'a>],
    pub throws: &'a [TypeName<'a>],
    /// Where its body is, unless it is abstract.
    pub braces: Option<Span>,
    /// It is empty if the file was only skimmed.
    pub body: Body<'a>,
}

/// What has to come from one parser, so that its symbols agree.
#[derive(Clone, Copy, Default)]
pub(crate) struct Body<'a> {
    pub parameters: &'a [Parameter<'a>],
    pub statements: &'a [Stmt<'a>],
}

/// A parameter, or the variable of a for-each loop.
#[derive(Clone, Copy)]
pub(crate) struct Parameter<'a> {
    pub is_final: bool,
    pub ty: TypeName<'a>,
    pub name: Name,
}

/// One variable of a declaration. Its type has the brackets after its name too.
#[derive(Clone, Copy)]
pub(crate) struct Declarator<'a> {
    pub ty: TypeName<'a>,
    pub name: Name,
    pub value: Option<Expr<'a>>,
}

/// A type as it is written.
#[derive(Clone, Copy)]
pub(crate) struct TypeName<'a> {
    pub base: Base<'a>,
    pub dimensions: u8,
    /// That of the base alone.
    pub span: Span,
}

/// A type without its brackets.
#[derive(Clone, Copy)]
pub(crate) enum Base<'a> {
    Int,
    Long,
    Boolean,
    /// A class, after the names of its package if they are given.
    Class(&'a [Span]),
}

#[derive(Clone, Copy)]
pub(crate) struct Stmt<'a> {
    /// Its first token.
    pub first: Span,
    pub kind: StmtKind<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum StmtKind<'a> {
    Empty,
    Expr(Expr<'a>),
    Declare { is_final: bool, variables: &'a [Declarator<'a>] },
    Block(&'a [Stmt<'a>]),
    If(&'a If<'a>),
    Loop(&'a Loop<'a>),
    ForEach(&'a ForEach<'a>),
    Break,
    Continue,
    Return(Option<&'a Expr<'a>>),
}

pub(crate) struct If<'a> {
    pub condition: Expr<'a>,
    pub yes: Stmt<'a>,
    pub no: Option<Stmt<'a>>,
}

/// `while`, `do` and `for`.
pub(crate) struct Loop<'a> {
    pub start: &'a [Stmt<'a>],
    pub tests_first: bool,
    pub condition: Expr<'a>,
    pub step: &'a [Stmt<'a>],
    pub body: Stmt<'a>,
}

pub(crate) struct ForEach<'a> {
    pub variable: Parameter<'a>,
    pub array: Expr<'a>,
    pub body: Stmt<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    pub span: Span,
    pub kind: ExprKind<'a>,
}

/// Where a variant has an offset, it is that of its operator.
#[derive(Clone, Copy)]
pub(crate) enum ExprKind<'a> {
    Int(i32),
    Long(i64),
    Boolean(bool),
    String(&'a &'a str),
    Null,
    Name(Symbol),
    This,
    /// It stands only before a `.`.
    Super,
    /// Around a `Binary` or a `Choice` they mean nothing more, and only widen its span.
    Parenthesised(&'a Expr<'a>),
    Select(&'a Select<'a>),
    Index(Offset, &'a [Expr<'a>; 2]),
    Call(&'a Call<'a>),
    /// `this(...)` or `super(...)`.
    Delegate(&'a Delegate<'a>),
    New(&'a New<'a>),
    /// Its type is that of the whole array, and its arguments are the sizes.
    NewArray(&'a New<'a>),
    /// `new int[] {1, 2}`
    NewElements(&'a New<'a>),
    /// `{1, 2}`, which stands only where a declaration gives it a type.
    Elements(&'a &'a [Expr<'a>]),
    Unary(Unary, &'a Expr<'a>),
    Binary(Operator, Offset, &'a [Expr<'a>; 2]),
    /// `=`, or with an operator `+=` and its kind.
    Assign(Option<Operator>, Offset, &'a [Expr<'a>; 2]),
    /// `++` or `--`.
    Step {
        by: Operator,
        is_postfix: bool,
        at: Offset,
        target: &'a Expr<'a>,
    },
    Choice(&'a [Expr<'a>; 3]),
    Cast(&'a Conversion<'a>),
    InstanceOf(&'a Conversion<'a>),
    /// `A[]`, before the parser has seen that it starts a declaration or a cast.
    ArrayType(&'a TypeName<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unary {
    Plus,
    Negate,
    Complement,
    Not,
}

/// `target.name`
pub(crate) struct Select<'a> {
    pub target: Expr<'a>,
    pub name: Span,
}

pub(crate) struct Call<'a> {
    pub target: Option<&'a Expr<'a>>,
    pub name: Span,
    pub arguments: &'a [Expr<'a>],
}

pub(crate) struct Delegate<'a> {
    pub is_super: bool,
    pub keyword: Span,
    pub arguments: &'a [Expr<'a>],
}

pub(crate) struct New<'a> {
    pub ty: TypeName<'a>,
    pub arguments: &'a [Expr<'a>],
}

pub(crate) struct Conversion<'a> {
    pub ty: TypeName<'a>,
    pub value: Expr<'a>,
}

impl<'a> Expr<'a> {
    /// What is inside its parentheses.
    #[inline]
    pub fn bare(&self) -> &Self {
        let mut expr = self;
        while let ExprKind::Parenthesised(inner) = expr.kind {
            expr = inner;
        }
        expr
    }
}

impl<'a> Body<'a> {
    /// The `this(...)` or `super(...)` that it starts with.
    pub fn delegation(&self) -> Option<&'a Delegate<'a>> {
        match self.statements.first()?.kind {
            StmtKind::Expr(Expr { kind: ExprKind::Delegate(call), .. }) => Some(call),
            _ => None,
        }
    }
}

impl<'a> Class<'a> {
    /// The types in its heading and in those of its members, but for exceptions.
    pub fn types(&self) -> impl Iterator<Item = &TypeName<'a>> {
        let fields = self.fields.iter().map(|it| &it.declarator.ty);
        let results = self.methods.iter().flat_map(|it| &it.result);
        let parameters = self.methods.iter().flat_map(|it| it.parameters).map(|it| &it.ty);
        self.superclass.iter().chain(fields).chain(results).chain(parameters)
    }
}
