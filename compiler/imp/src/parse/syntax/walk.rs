//! The one traversal of the syntax tree.

use impc_base::recursion::deeper;

use super::{Command, Expr, Form, Program, Rounds, Stmt, StmtKind};

/// A statement or an expression.
#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Stmt(Stmt<'a>),
    Expr(Expr<'a>),
}

impl<'a> Program<'a> {
    /// The outermost statements: those of functions, of procedures, and of the top level.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Node<'a>> {
        let functions = self.functions.iter().flat_map(|it| it.body);
        let procedures = self.procedures.iter().map(|it| &it.body);
        functions.chain(procedures).chain(&self.statements).copied().map(Node::Stmt)
    }

    /// Visits every statement and expression.
    pub(crate) fn walk(&self, mut visit: impl FnMut(Node<'a>)) {
        self.roots().for_each(|root| root.walk(&mut visit));
    }

    /// How many functions, statements and expressions there are.
    pub fn nodes(&self) -> usize {
        let mut count = self.functions.len() + self.procedures.len();
        self.walk(|_| count += 1);
        count
    }
}

impl<'a> Node<'a> {
    /// Visits this node, and then all that is inside it.
    pub fn walk(self, visit: &mut impl FnMut(Node<'a>)) {
        visit(self);
        deeper(|| self.for_each_child(&mut |child| child.walk(visit)));
    }

    /// Visits what is directly inside.
    pub fn for_each_child(self, visit: &mut dyn FnMut(Node<'a>)) {
        let mut children = |exprs: &[Expr<'a>], statements: &[&[Stmt<'a>]]| {
            exprs.iter().for_each(|&it| visit(Node::Expr(it)));
            statements.iter().copied().flatten().for_each(|&it| visit(Node::Stmt(it)));
        };
        let kind = match self {
            Node::Expr(expr) => return expr.operands().for_each(|&it| children(&[it], &[])),
            Node::Stmt(statement) => statement.kind,
        };
        match kind {
            StmtKind::Skip | StmtKind::Break | StmtKind::Continue | StmtKind::Halt => {}
            StmtKind::Expr(it) | StmtKind::Assert(it) | StmtKind::Throw(it) => children(&[it], &[]),
            StmtKind::Return(value) => children(value.as_slice(), &[]),
            StmtKind::Print { arguments, .. } => children(arguments, &[]),
            StmtKind::Declare(declarators) => declarators.iter().for_each(|it| match it.form {
                Form::Default(_) => {}
                Form::Initialised(_, value) | Form::Inferred(value) => children(&[value], &[]),
                Form::Sized(_, _, sizes) => children(sizes, &[]),
            }),
            StmtKind::Block(statements) => children(&[], &[statements]),
            StmtKind::If(it) => children(&[it.condition], &[&[it.yes], it.no.as_slice()]),
            StmtKind::Loop(it) => {
                children(&[it.condition], &[it.start.as_slice(), &[it.body], it.step.as_slice()])
            }
            StmtKind::Try(it) => children(&[], &[it.body, it.handler]),
            StmtKind::Command(&command) => match command {
                Command::Havoc(_) | Command::Throw | Command::Abort => {}
                Command::Assume(it) | Command::Check(_, it) => children(&[it], &[]),
                Command::Call { arguments, .. } => children(arguments, &[]),
                Command::Either(_, both) => children(&[], &[&both]),
                Command::Try { body, handler, .. } => children(&[], &[&[body, handler]]),
                Command::Loop { rounds, invariants, body } => match rounds {
                    Rounds::While(it, _) | Rounds::Until(it, _) | Rounds::Times(it) => {
                        children(&[it], &[invariants, &[body]])
                    }
                    Rounds::For(it) => children(&[it.first, it.last], &[invariants, &[body]]),
                },
            },
        }
    }
}
