//! Statements and blocks.

use impc_backend::split::Part;
use impc_base::recursion::deeper;
use impc_core::{Any, Block, Local, Loop, Node, Stmt, StmtKind};

use super::expression::LOOSEST;
use super::{Printer, View};

/// A thinning of a longer context does not mark each variable that it drops.
const LONGEST_CONTEXT: usize = 12;

impl Printer<'_, '_, '_> {
    pub(super) fn braced(&mut self, note: &str, inside: impl FnOnce(&mut Self)) {
        self.put("{");
        self.note(note);
        self.depth += 1;
        deeper(|| inside(self));
        self.depth -= 1;
        self.line(0);
        self.put("}");
    }

    pub(super) fn block(&mut self, block: &Block) {
        let (number, view) = (self.blocks, self.view);
        self.blocks += 1;
        let note = match view {
            View::Typed => self.variable_sets(block),
            View::Hoisted(_) => format!("block {number}"),
            View::Split(_) | View::Contextualised(_) => String::new(),
        };
        self.contexts.push([block.uses, block.declares].concat());
        self.braced(&note, |this| {
            if std::ptr::addr_eq(block, this.function.body) {
                this.preamble();
            }
            match view {
                View::Split(plan) if let Some(parts) = plan.block(block) => this.parts(parts),
                _ => block.statements.iter().for_each(|statement| this.statement(statement)),
            }
        });
        self.contexts.pop();
    }

    fn variable_sets(&self, block: &Block) -> String {
        let name = |local: &Local| self.names[local.0 as usize].as_str();
        let parent = self.contexts.last().map_or(&[][..], Vec::as_slice);
        let uses = if parent.len() <= LONGEST_CONTEXT {
            let kept = |local| if block.uses.contains(local) { name(local) } else { "_" };
            format!("⟨{}⟩", parent.iter().map(kept).collect::<Vec<_>>().join(", "))
        } else {
            let kept: Vec<_> = block.uses.iter().map(name).collect();
            format!("⟨{}⟩ of {}", kept.join(", "), parent.len())
        };
        let declared =
            |local: &Local| format!("{} {}", self.spelled(self.type_of(*local)), name(local));
        let declares: Vec<_> = block.declares.iter().map(declared).collect();
        format!("uses {uses}, declares ⟨{}⟩", declares.join(", "))
    }

    pub(super) fn parts(&mut self, parts: &[Part]) {
        for part in parts {
            match *part {
                Part::Statement(statement) => self.statement(statement),
                Part::Piece(method) => self.run_piece(method),
                Part::Unpack(parameter) => {
                    self.line(self.function.line);
                    self.keyword("unpack ");
                    self.local(parameter);
                    self.put(";");
                }
            }
        }
    }

    fn run_piece(&mut self, method: u32) {
        self.line(0);
        self.call_piece(method);
        self.put(";");
    }

    fn statement(&mut self, statement: &Stmt) {
        self.line(statement.line);
        self.rest_of_line(statement);
    }

    fn rest_of_line(&mut self, statement: &Stmt) {
        match statement.kind {
            StmtKind::Block(block) => return self.block(block),
            StmtKind::If(it) => {
                self.condition("if ", it.condition.any());
                let is_braced = self.branch(&it.yes);
                if !matches!(it.no.kind, StmtKind::Skip) {
                    self.after_branch(is_braced, "else", it.no.line);
                    // A chain stays flat.
                    if matches!(it.no.kind, StmtKind::If(_)) && self.cut(&it.no).is_none() {
                        self.put(" ");
                        deeper(|| self.rest_of_line(&it.no));
                    } else {
                        self.branch(&it.no);
                    }
                }
                return;
            }
            StmtKind::Loop(it) => return self.repeat(it),
            StmtKind::Try(it) => {
                self.keyword("try ");
                self.block(it.body);
                self.after_branch(true, "catch ", it.catch_line);
                self.put("(");
                self.local(it.caught);
                self.put(") ");
                return self.block(it.handler);
            }
            StmtKind::Skip => self.keyword("skip"),
            StmtKind::Break => self.keyword("break"),
            StmtKind::Continue => self.keyword("continue"),
            StmtKind::Return(None) => self.keyword("return"),
            StmtKind::Return(Some(value)) => {
                self.keyword("return ");
                self.expression(value, LOOSEST);
            }
            StmtKind::Evaluate(value) => self.expression(value, LOOSEST),
            StmtKind::Perform(call) | StmtKind::Abort(call) => self.node(Node::Call(call), LOOSEST),
        }
        self.put(";");
    }

    fn repeat<'t>(&mut self, it: &'t Loop<'t>) {
        if it.tests_first {
            self.condition("while ", it.condition.any());
        } else {
            self.keyword("do");
        }
        let mut is_braced = self.branch(&it.body);
        if !matches!(it.step.kind, StmtKind::Skip) {
            self.after_branch(is_braced, "step", it.step.line);
            is_braced = self.branch(&it.step);
        }
        if !it.tests_first {
            self.after_branch(is_braced, "", it.condition_line);
            self.condition("while ", it.condition.any());
            self.put(";");
        }
    }

    fn condition(&mut self, keyword: &str, condition: Any) {
        self.keyword(keyword);
        self.put("(");
        self.expression(condition, LOOSEST);
        self.put(")");
    }

    fn cut(&self, statement: &Stmt) -> Option<u32> {
        if let View::Split(plan) = self.view { plan.statement(statement) } else { None }
    }

    /// Braces are kept for real blocks, which have variable sets. Says whether it is one.
    fn branch(&mut self, statement: &Stmt) -> bool {
        if let (StmtKind::Block(block), None) = (statement.kind, self.cut(statement)) {
            self.put(" ");
            self.block(block);
            return true;
        }
        self.depth += 1;
        match self.cut(statement) {
            Some(method) => self.run_piece(method),
            None => deeper(|| self.statement(statement)),
        }
        self.depth -= 1;
        false
    }

    fn after_branch(&mut self, is_braced: bool, keyword: &str, line: u32) {
        if is_braced {
            self.put(" ");
        } else {
            self.line(line);
        }
        self.keyword(keyword);
    }
}
