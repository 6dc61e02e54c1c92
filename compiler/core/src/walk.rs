//! The one traversal of the tree. A pass that treats most nodes alike goes through here, so a new
//! node has to be given its children only once.

use impc_base::recursion::deeper;

use super::{Any, Block, Call, Callee, Expr, Node, Stmt, StmtKind};

/// Anything that the tree is made of.
#[derive(Clone, Copy, Debug)]
pub enum Subtree<'a> {
    /// An expression.
    Expression(Any<'a>),
    /// A statement.
    Statement(&'a Stmt<'a>),
    /// A block.
    Block(&'a Block<'a>),
}

impl<'a> Subtree<'a> {
    /// Visits what is directly inside, in the order in which it first runs.
    #[inline]
    pub fn for_each_child(self, mut visit: impl FnMut(Subtree<'a>)) {
        match self {
            Subtree::Expression(expr) => {
                expr.node().for_each_operand(|operand| visit(Subtree::Expression(operand)));
            }
            Subtree::Statement(statement) => statement.for_each_child(visit),
            Subtree::Block(block) => {
                block.statements.iter().map(Subtree::Statement).for_each(visit)
            }
        }
    }

    /// Visits the outermost blocks inside, in order.
    pub fn for_each_block(self, visit: &mut impl FnMut(&'a Block<'a>)) {
        self.for_each_child(|child| match child {
            Subtree::Block(block) => visit(block),
            Subtree::Statement(_) => deeper(|| child.for_each_block(visit)),
            Subtree::Expression(_) => {}
        });
    }
}

impl<'a> Stmt<'a> {
    #[inline]
    fn for_each_child(&self, mut visit: impl FnMut(Subtree<'a>)) {
        use Subtree::{Block, Expression, Statement};
        match self.kind {
            StmtKind::Skip | StmtKind::Break | StmtKind::Continue | StmtKind::Return(None) => {}
            StmtKind::Evaluate(value) | StmtKind::Return(Some(value)) => visit(Expression(value)),
            StmtKind::Perform(call) | StmtKind::Abort(call) => {
                call.for_each_operand(|operand| visit(Expression(operand)));
            }
            StmtKind::Block(block) => visit(Block(block)),
            StmtKind::Try(it) => [Block(it.body), Block(it.handler)].into_iter().for_each(visit),
            StmtKind::If(it) => {
                let parts = [Expression(it.condition.any()), Statement(&it.yes), Statement(&it.no)];
                parts.into_iter().for_each(visit);
            }
            StmtKind::Loop(it) => {
                let (test, body, step) =
                    (Expression(it.condition.any()), Statement(&it.body), Statement(&it.step));
                let parts = if it.tests_first { [test, body, step] } else { [body, step, test] };
                parts.into_iter().for_each(visit);
            }
        }
    }
}

impl<'a> Node<'a> {
    /// Visits the operands in the order of evaluation.
    pub fn for_each_operand(self, mut visit: impl FnMut(Any<'a>)) {
        match self {
            Node::Int(_) | Node::Long(_) | Node::Bool(_) | Node::String(_) => {}
            Node::Function(_) | Node::Variable(_) | Node::Null(_) => {}
            Node::Assign(_, a) | Node::Not(_, a) | Node::CheckedLength(_, a) => visit(a),
            Node::Negate(a) | Node::Narrow(a) | Node::Widen(a) | Node::Length(a) => visit(a),
            Node::Arithmetic(_, _, a, b)
            | Node::Shift(_, a, b)
            | Node::Logic(_, a, b)
            | Node::And(_, a, b)
            | Node::Or(_, a, b)
            | Node::Same(_, a, b)
            | Node::Compare(_, _, a, b) => [a, b].into_iter().for_each(visit),
            Node::Element(at) => [at.array.any(), at.index.any()].into_iter().for_each(visit),
            Node::Store(at, value) => {
                [at.array.any(), at.index.any(), value].into_iter().for_each(visit)
            }
            Node::Field(at) => visit(at.object.any()),
            Node::SetField(at, value) => [at.object.any(), value].into_iter().for_each(visit),
            Node::InstanceOf(it) | Node::Upcast(it) | Node::Cast(_, it) => visit(it.value.any()),
            Node::If(_, condition, yes, no) => {
                [condition.any(), yes, no].into_iter().for_each(visit)
            }
            Node::With(with) => [with.array.any(), with.value].into_iter().for_each(visit),
            Node::Call(call) => call.for_each_operand(visit),
            Node::NewArray(new) => {
                new.sizes.iter().map(Expr::any).chain(new.fill.map(Expr::any)).for_each(visit);
            }
        }
    }
}

impl<'a> Call<'a> {
    fn for_each_operand(&self, mut visit: impl FnMut(Any<'a>)) {
        match self.callee {
            Callee::Value(function, _) => visit(function.any()),
            Callee::Function(_) | Callee::Builtin(_) => {}
            Callee::Virtual(_) | Callee::Direct(_) | Callee::New(_) | Callee::Delegate(_) => {}
        }
        self.arguments.iter().copied().for_each(visit);
    }
}
