//! What a tree says about itself, beside its meaning: the variable sets of blocks, the lists in the
//! program, and that nodes and sites are unique.

use std::collections::BTreeSet;

use impc_base::recursion::deeper;
use rustc_hash::FxHashSet;

use super::{Flaw, Malformed};
use crate::*;

/// Checks a program whose typing has been checked.
pub(super) fn check(program: &Program) -> Result<(), Malformed> {
    let mut survey = Survey::default();
    (0..program.units()).for_each(|unit| survey.function(program.unit(unit)));
    let are_listed = survey.function_values.iter().eq(program.function_values)
        && survey.called_types.len() == program.called_types.len();
    survey.require(are_listed, Flaw::Unlisted);
    survey.first_flaw.map_or(Ok(()), Err)
}

#[derive(Default)]
struct Survey<'a> {
    function_values: BTreeSet<FunctionId>,
    called_types: FxHashSet<&'a FunctionType<'a>>,
    /// The rest is about the current function.
    declared: FxHashSet<Local>,
    sites: FxHashSet<Site>,
    /// The addresses of the expressions that have operands.
    inner_nodes: FxHashSet<usize>,
    /// The locals that the innermost block mentions.
    mentioned: BTreeSet<Local>,
    line: Line,
    first_flaw: Option<Malformed>,
}

impl<'a> Survey<'a> {
    fn require(&mut self, condition: bool, flaw: Flaw) {
        self.first_flaw =
            self.first_flaw.or((!condition).then_some(Malformed { flaw, line: self.line }));
    }

    fn function(&mut self, function: &Function<'a>) {
        let parameters = function.ty.parameters.len() as u32;
        self.declared = (0..parameters).map(Local).collect();
        (self.sites, self.inner_nodes, self.mentioned) = Default::default();
        self.visit(Subtree::Block(function.body));
        let is_closed = function.body.uses.iter().all(|local| local.0 < parameters);
        let counts = [self.declared.len(), function.mentions.len()];
        self.require(is_closed && counts == [function.locals.len(); 2], Flaw::WrongSets);
    }

    fn visit(&mut self, subtree: Subtree<'a>) {
        match subtree {
            Subtree::Block(block) => return self.block(block),
            Subtree::Statement(statement) => self.statement(statement),
            Subtree::Expression(expr) => self.expression(expr),
        }
        self.children(subtree);
    }

    fn children(&mut self, subtree: Subtree<'a>) {
        deeper(|| subtree.for_each_child(|child| self.visit(child)));
    }

    fn block(&mut self, block: &'a Block<'a>) {
        let are_new = block.declares.iter().all(|&local| self.declared.insert(local));
        let outer = std::mem::take(&mut self.mentioned);
        self.children(Subtree::Block(block));
        let inner = std::mem::replace(&mut self.mentioned, outer);
        let free = inner.iter().filter(|local| block.declares.binary_search(local).is_err());
        self.require(are_new && block.declares.is_sorted() && free.eq(block.uses), Flaw::WrongSets);
        self.mentioned.extend(block.uses);
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        self.line = statement.line;
        match statement.kind {
            StmtKind::If(If { site, .. }) | StmtKind::Loop(Loop { site, .. }) => self.site(*site),
            StmtKind::Try(it) => {
                self.site(it.site);
                self.require(it.handler.declares.contains(&it.caught), Flaw::WrongSets);
            }
            StmtKind::Perform(call) | StmtKind::Abort(call) => self.call(call),
            StmtKind::Skip | StmtKind::Evaluate(_) | StmtKind::Block(_) => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Return(_) => {}
        }
    }

    fn expression(&mut self, expr: Any<'a>) {
        let mut is_leaf = true;
        expr.node().for_each_operand(|_| is_leaf = false);
        let is_unique = is_leaf || self.inner_nodes.insert(expr.address());
        self.require(is_unique, Flaw::Shared);
        match expr.node() {
            Node::Variable(variable) | Node::Assign(variable, _) => {
                self.mentioned.extend(variable.local())
            }
            Node::Function(function) => _ = self.function_values.insert(function),
            Node::Call(call) => self.call(call),
            Node::If(site, ..) | Node::Not(site, _) | Node::Compare(_, site, ..) => self.site(site),
            Node::And(site, ..) | Node::Or(site, ..) | Node::Same(site, ..) => self.site(site),
            Node::Int(_) | Node::Long(_) | Node::Bool(_) | Node::String(_) => {}
            Node::Element(_)
            | Node::Store(..)
            | Node::Length(_)
            | Node::NewArray(_)
            | Node::With(_) => {}
            Node::Arithmetic(..) | Node::Shift(..) | Node::Logic(..) => {}
            Node::Negate(_) | Node::Narrow(_) | Node::Widen(_) => {}
            Node::Field(_) | Node::SetField(..) | Node::CheckedLength(..) | Node::Null(_) => {}
            Node::InstanceOf(_) | Node::Upcast(_) | Node::Cast(..) => {}
        }
    }

    fn call(&mut self, call: &'a Call<'a>) {
        if let Callee::Value(_, ty) = call.callee {
            self.called_types.insert(ty);
        }
    }

    fn site(&mut self, site: Site) {
        let is_unique = self.sites.insert(site);
        self.require(is_unique, Flaw::Shared);
    }
}
