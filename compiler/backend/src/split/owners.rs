//! Which methods mention each local. One that only one method mentions can stay a JVM local.

use impc_base::recursion::deeper;
use impc_core::{
    Any, Block, Call, Callee, Function, Local, Node, Stmt, StmtKind, Subtree, Variable,
};

use super::{Owner, Part, Piece, Plan, address};

struct Survey<'p, 'a> {
    plan: &'p Plan<'a>,
    method: u32,
    owners: Vec<Option<Owner>>,
}

pub(super) fn owners<'a>(function: &Function<'a>, plan: &Plan<'a>) -> Vec<Option<Owner>> {
    let mut survey = Survey { plan, method: 0, owners: vec![None; function.locals.len()] };
    if !plan.unpacks {
        (0..function.ty.parameters.len() as u32)
            .for_each(|parameter| survey.mention(Local(parameter)));
    }
    survey.parts(plan.root.as_deref().unwrap_or_default());
    for piece in &plan.pieces {
        survey.method += 1;
        match piece {
            Piece::Expression(expr) => survey.node(expr.node()),
            Piece::Statements(parts, _) | Piece::Parameters(parts) => survey.parts(parts),
            Piece::Arguments(call, count) => survey.arguments(call, *count),
        }
    }
    survey.owners
}

impl<'a> Survey<'_, 'a> {
    fn mention(&mut self, local: Local) {
        let here = Owner::Method(self.method);
        let owner = &mut self.owners[local.0 as usize];
        *owner = Some(if owner.is_none_or(|owner| owner == here) { here } else { Owner::Shared });
    }

    fn parts(&mut self, parts: &[Part<'a>]) {
        for part in parts {
            match *part {
                Part::Statement(statement) => self.statement(statement),
                Part::Unpack(parameter) => self.mention(parameter),
                Part::Piece(_) => {}
            }
        }
    }

    fn block(&mut self, block: &'a Block<'a>) {
        if self.plan.divided.contains(&address(block)) {
            return self.parts(self.plan.block(block).unwrap_or_default());
        }
        // With no cut inside, its variable sets say all there is, and no expression need be read.
        block.uses.iter().for_each(|&local| self.mention(local));
        self.declarations(block);
    }

    fn declarations(&mut self, block: &'a Block<'a>) {
        block.declares.iter().for_each(|&local| self.mention(local));
        deeper(|| Subtree::Block(block).for_each_block(&mut |child| self.declarations(child)));
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        // The arguments of a call can be cut out together.
        if let StmtKind::Perform(call) | StmtKind::Abort(call) = statement.kind {
            return self.node(Node::Call(call));
        }
        if let StmtKind::Try(it) = statement.kind {
            self.mention(it.caught);
        }
        deeper(|| {
            Subtree::Statement(statement).for_each_child(|child| match child {
                Subtree::Expression(expr) => self.expression(expr),
                Subtree::Block(block) => self.block(block),
                Subtree::Statement(branch) if self.plan.statement(branch).is_some() => {}
                Subtree::Statement(branch) => self.statement(branch),
            })
        });
    }

    fn expression(&mut self, expr: Any<'a>) {
        if self.plan.expression(expr).is_none() {
            deeper(|| self.node(expr.node()));
        }
    }

    fn node(&mut self, node: Node<'a>) {
        if let Node::Variable(Variable::Local(local)) | Node::Assign(Variable::Local(local), _) =
            node
        {
            self.mention(local);
        }
        let Node::Call(call) = node else {
            return node.for_each_operand(|operand| self.expression(operand));
        };
        if let Callee::Value(function, _) = call.callee {
            self.expression(function.any());
        }
        self.arguments(call, call.arguments.len());
    }

    fn arguments(&mut self, call: &Call<'a>, count: usize) {
        let start = self.plan.packed_before(call, count).map_or(0, |(packed, _)| packed);
        call.arguments[start..count].iter().for_each(|&argument| self.expression(argument));
    }
}
