//! What the documentation of the typed tree promises, checked by a walk of its own.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::recursion::deeper;
use crate::tree::*;

pub(super) fn verify<'a>(program: &Program<'a>) {
    let (mut globals, mut values, mut called) =
        (BTreeSet::new(), BTreeSet::new(), FxHashSet::<&FunctionType>::default());
    let declared = program.functions.iter().map(|it| (it, true));
    for (function, is_declared) in
        declared.chain([(&program.setup, false), (&program.script, false)])
    {
        let parameters = function.ty.parameters.len();
        let mut walk = Walk { program, function, seen: Seen::default() };
        walk.seen.declared.extend((0..parameters as u32).map(Local));
        walk.seen.assigned.clone_from(&walk.seen.declared);
        let uses = walk.block(function.body, None);
        assert!(uses.iter().all(|local| (local.0 as usize) < parameters));
        assert_eq!(walk.seen.declared.len(), function.locals.len());
        globals.extend(walk.seen.globals.into_iter().filter(|_| is_declared));
        values.extend(walk.seen.values);
        called.extend(walk.seen.called);
    }
    assert!(globals.into_iter().eq((0..program.globals.len() as u32).map(Global)));
    assert!(values.iter().eq(program.function_values));
    assert_eq!(called.len(), program.called_types.len());
    assert!(program.called_types.iter().all(|ty| called.contains(ty)));
}

#[derive(Default)]
struct Seen<'a> {
    declared: FxHashSet<Local>,
    assigned: FxHashSet<Local>,
    sites: FxHashSet<Site>,
    /// The addresses of the expressions that have operands.
    inner_nodes: FxHashSet<*const ()>,
    globals: Vec<Global>,
    values: Vec<FunctionId>,
    called: Vec<&'a FunctionType<'a>>,
    /// The locals that the innermost block mentions.
    mentioned: BTreeSet<Local>,
}

struct Walk<'p, 'a> {
    program: &'p Program<'a>,
    function: &'p Function<'a>,
    seen: Seen<'a>,
}

impl<'a> Walk<'_, 'a> {
    fn block(&mut self, block: &'a Block<'a>, caught: Option<Local>) -> &'a [Local] {
        assert!(block.declares.is_sorted());
        assert!(block.declares.iter().all(|&local| self.seen.declared.insert(local)));
        assert!(caught.is_none_or(|local| block.declares.contains(&local)));
        self.seen.assigned.extend(caught);
        let outer = std::mem::take(&mut self.seen.mentioned);
        block.statements.iter().for_each(|statement| self.statement(statement));
        let inner = std::mem::replace(&mut self.seen.mentioned, outer);
        let free = inner.iter().filter(|local| block.declares.binary_search(local).is_err());
        assert!(free.eq(block.uses));
        self.seen.mentioned.extend(block.uses);
        block.uses
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        deeper(|| match statement.kind {
            StmtKind::Skip | StmtKind::Break | StmtKind::Continue => {}
            StmtKind::Evaluate(expr) => self.expr(expr),
            StmtKind::Return(value) => {
                assert_eq!(value.map(Any::sort), self.function.ty.result.map(Type::sort));
                value.into_iter().for_each(|value| self.expr(value));
            }
            StmtKind::Perform(call) | StmtKind::Abort(call) => self.node(Node::Call(call)),
            StmtKind::Block(block) => _ = self.block(block, None),
            StmtKind::If(it) => {
                self.site(it.site);
                self.expr(it.condition.any());
                [&it.yes, &it.no].into_iter().for_each(|branch| self.statement(branch));
            }
            StmtKind::Loop(it) => {
                self.site(it.site);
                self.expr(it.condition.any());
                [&it.body, &it.step].into_iter().for_each(|part| self.statement(part));
            }
            StmtKind::Try(it) => {
                self.site(it.site);
                self.block(it.body, None);
                self.block(it.handler, Some(it.caught));
            }
        });
    }

    fn site(&mut self, site: Site) {
        assert!(site.0 < self.function.sites && self.seen.sites.insert(site));
    }

    fn expr(&mut self, expr: Any<'a>) {
        let address = match expr {
            Any::Int(it) => std::ptr::from_ref(it).cast(),
            Any::Long(it) => std::ptr::from_ref(it).cast(),
            Any::Bool(it) => std::ptr::from_ref(it).cast(),
            Any::Ref(it) => std::ptr::from_ref(it).cast(),
        };
        let mut is_leaf = true;
        expr.node().for_each_operand(|_| is_leaf = false);
        assert!(is_leaf || self.seen.inner_nodes.insert(address));
        if let Node::Variable(variable) | Node::Assign(variable, _) = expr.node() {
            assert_eq!(self.program.type_of(self.function, variable).sort(), expr.sort());
        }
        deeper(|| self.node(expr.node()));
    }

    fn node(&mut self, node: Node<'a>) {
        node.for_each_operand(|operand| self.expr(operand));
        match node {
            Node::Variable(Variable::Global(it)) | Node::Assign(Variable::Global(it), _) => {
                self.seen.globals.push(it);
            }
            Node::Variable(Variable::Local(local)) => {
                assert!(self.seen.assigned.contains(&local));
                self.seen.mentioned.insert(local);
            }
            Node::Assign(Variable::Local(local), _) => {
                self.seen.assigned.insert(local);
                self.seen.mentioned.insert(local);
            }
            Node::Function(id) => self.seen.values.push(id),
            Node::If(site, ..) | Node::Not(site, _) | Node::Compare(_, site, ..) => self.site(site),
            Node::And(site, ..) | Node::Or(site, ..) => self.site(site),
            Node::Call(call) => {
                let ty = match call.callee {
                    Callee::Builtin(_) => return,
                    Callee::Function(id) => self.program.function(id).ty,
                    Callee::Value(_, ty) => {
                        self.seen.called.push(ty);
                        ty
                    }
                };
                let sorts = call.arguments.iter().map(|argument| argument.sort());
                assert!(sorts.eq(ty.parameters.iter().map(|ty| ty.sort())));
            }
            _ => {}
        }
    }
}
