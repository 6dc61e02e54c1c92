//! Which of its inputs a program may read before it has written them.

use impc_base::recursion::deeper;
use impc_core::*;
use rustc_hash::FxHashSet;

use super::survey::{commands_and_epilogue, effect};

/// The names of those inputs. In doubt, an input is among them. Writing the final state is no read.
pub(super) fn read_before_written<'a>(program: &'a Program<'a>) -> FxHashSet<&'a str> {
    // Any call is taken to read each global that any function reads before it writes it.
    let mut functions = Flow::default();
    for function in program.functions {
        functions.perhaps(Subtree::Block(function.body));
    }
    let read_by_calls = functions.read.into_iter().filter(|it| it.local().is_none()).collect();
    let mut script = Flow { read_by_calls, ..Flow::default() };
    commands_and_epilogue(program).0.iter().for_each(|it| script.walk(Subtree::Statement(it)));
    script.read.iter().map(|&it| program.declared(&program.script, it).name).collect()
}

#[derive(Default)]
struct Flow {
    /// The variables that are written on every path to here.
    written: FxHashSet<Variable>,
    /// The same, in the order that they were added.
    trail: Vec<Variable>,
    /// Those that have been read while they were not.
    read: FxHashSet<Variable>,
    /// Those that a call would read, but for some that are in `read`.
    read_by_calls: Vec<Variable>,
}

impl Flow {
    fn walk(&mut self, tree: Subtree) {
        use Subtree::{Block, Expression, Statement};
        deeper(|| match tree {
            Expression(expr) => self.expression(expr),
            Statement(Stmt { kind: StmtKind::If(it), .. }) => {
                self.walk(Expression(it.condition.any()));
                self.either(Statement(&it.yes), Statement(&it.no));
            }
            Statement(Stmt { kind: StmtKind::Try(it), .. }) => {
                self.either(Block(it.body), Block(it.handler));
            }
            // A `break` or a `continue` can pass over any part.
            Statement(Stmt { kind: StmtKind::Loop(_), .. }) => {
                tree.for_each_child(|part| _ = self.perhaps(part));
            }
            Statement(Stmt { kind: StmtKind::Perform(call), .. }) => self.call(tree, call),
            Statement(_) | Block(_) => tree.for_each_child(|it| self.walk(it)),
        });
    }

    fn expression(&mut self, expr: Any) {
        use Subtree::Expression;
        match expr.node() {
            Node::Variable(it) if !self.written.contains(&it) => _ = self.read.insert(it),
            Node::Assign(variable, value) => {
                self.walk(Expression(value));
                match value.node() {
                    Node::Call(call) if effect(call) == Some(Effect::TakesArgument) => {
                        self.written.remove(&variable);
                    }
                    _ => self.write(variable),
                }
            }
            Node::If(_, condition, yes, no) => {
                self.walk(Expression(condition.any()));
                self.either(Expression(yes), Expression(no));
            }
            Node::And(_, left, right) | Node::Or(_, left, right) => {
                self.walk(Expression(left));
                self.perhaps(Expression(right));
            }
            Node::Call(call) => self.call(Expression(expr), call),
            other => other.for_each_operand(|it| self.walk(Expression(it))),
        }
    }

    fn call(&mut self, tree: Subtree, call: &Call) {
        tree.for_each_child(|it| self.walk(it));
        if !matches!(call.callee, Callee::Builtin(_)) {
            self.read.extend(self.read_by_calls.extract_if(.., |it| !self.written.contains(it)));
        }
    }

    fn write(&mut self, variable: Variable) {
        if self.written.insert(variable) {
            self.trail.push(variable);
        }
    }

    /// Walks code that may not run, and gives what it would have written.
    fn perhaps(&mut self, tree: Subtree) -> FxHashSet<Variable> {
        let before = self.trail.len();
        self.walk(tree);
        self.trail.drain(before..).filter(|it| self.written.remove(it)).collect()
    }

    fn either(&mut self, one: Subtree, other: Subtree) {
        let (one, other) = (self.perhaps(one), self.perhaps(other));
        one.intersection(&other).for_each(|&it| self.write(it));
    }
}
