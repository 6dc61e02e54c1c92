//! Where to cut: from the leaves up, a node that is too large gives up its largest parts.

use impc_base::recursion::deeper;
use impc_core::{Any, Block, Call, Callee, Function, Local, Node, Stmt, StmtKind, Subtree};
use smallvec::SmallVec;

use super::{Exits, Part, Piece, Plan, address, cost};
use crate::symbols::Packing;

/// A part that is still in its parent's method.
#[derive(Clone, Copy)]
struct Measured<T> {
    it: T,
    bytes: usize,
    exits: Exits,
}

type Children<'a> = SmallVec<[Measured<Subtree<'a>>; 3]>;

struct Chooser<'a> {
    budget: usize,
    packing: Packing,
    plan: Plan<'a>,
}

pub(super) fn cuts<'a>(function: &'a Function<'a>, packing: Packing, budget: usize) -> Plan<'a> {
    let (budget, plan) = (budget.saturating_sub(cost::METHOD), Plan::whole(function, packing));
    let mut chooser = Chooser { budget, packing, plan };
    let parameters = function.ty.parameters.len();
    let (mut root, mut entry) = (Vec::new(), cost::COPY * parameters);
    if chooser.plan.unpacks {
        let unpack = |local| Measured {
            it: Part::Unpack(Local(local)),
            bytes: cost::UNPACK,
            exits: Exits::default(),
        };
        let parts = (0..parameters as u32).map(unpack).collect();
        let packed =
            chooser.sequence(parts, chooser.budget / 2, |parts, _| Piece::Parameters(parts));
        (root, entry) = (packed.it, packed.bytes);
    }
    let mut body = function.body.statements;
    // An object cannot leave its constructor before the delegation, so only the arguments are cut.
    if let (Some(call), [first, rest @ ..]) = (function.delegation(), body) {
        let arguments = call.arguments.iter().map(|&it| chooser.expression(it)).collect();
        entry += chooser.fit(cost::DELEGATION, arguments, budget.saturating_sub(entry) / 2);
        root.push(Part::Statement(first));
        body = rest;
    }
    let body = chooser.statements(body);
    root.extend(chooser.sequence(body, chooser.budget.saturating_sub(entry), Piece::Statements).it);
    chooser.plan.root = Some(root);
    chooser.plan
}

fn call_cost(exits: Exits) -> usize {
    cost::STATEMENT_CALL + if exits.any() { cost::STATUS_SWITCH } else { 0 }
}

fn total<T>(parts: &[Measured<T>]) -> (usize, Exits) {
    parts.iter().fold((0, Exits::default()), |(bytes, exits), part| {
        (bytes + part.bytes, exits | part.exits)
    })
}

impl<'a> Chooser<'a> {
    fn add(&mut self, piece: Piece<'a>) -> u32 {
        if let Piece::Statements(_, exits) = piece {
            self.plan.exits = self.plan.exits | exits;
        }
        self.plan.pieces.push(piece);
        self.plan.pieces.len() as u32
    }

    fn expression(&mut self, expr: Any<'a>) -> Measured<Subtree<'a>> {
        let mut children = Children::new();
        let mut own = cost::expression(expr);
        deeper(|| match expr.node() {
            Node::Call(call) => own += self.call(call, &mut children),
            node => node.for_each_operand(|operand| children.push(self.expression(operand))),
        });
        Measured {
            it: Subtree::Expression(expr),
            bytes: self.fit(own, children, self.budget),
            exits: Exits::default(),
        }
    }

    /// Measures the operands. Those of a wide call are cut here, and their size is the result.
    fn call(&mut self, call: &'a Call<'a>, children: &mut Children<'a>) -> usize {
        if let Callee::Value(function, _) = call.callee {
            children.push(self.expression(function.any()));
        }
        if !self.packing.packs_call(call) {
            call.arguments.iter().for_each(|&argument| children.push(self.expression(argument)));
            return 0;
        }
        // Half of the budget, so that the rest of the statement has room too.
        let (half, mut bytes) = (self.budget / 2, cost::PACK);
        for (count, &argument) in call.arguments.iter().enumerate() {
            let argument = self.expression(argument);
            let argument = self.fit(0, SmallVec::from_iter([argument]), half);
            if count > 0 && bytes + argument > half {
                let piece = self.add(Piece::Arguments(call, count));
                self.plan.arguments.insert((address(call), count), piece);
                bytes = cost::EXPRESSION_CALL;
            }
            bytes += cost::PACK + argument;
        }
        bytes
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) -> Measured<&'a Stmt<'a>> {
        let (mut own, mut exits, mut children) =
            (cost::statement(statement.kind), Exits::default(), Children::new());
        deeper(|| match statement.kind {
            StmtKind::Skip => {}
            StmtKind::Break => exits.breaks = true,
            StmtKind::Continue => exits.continues = true,
            StmtKind::Evaluate(value) => children.push(self.expression(value)),
            StmtKind::Return(value) => {
                exits.returns = true;
                children.extend(value.map(|value| self.expression(value)));
            }
            StmtKind::Perform(call) | StmtKind::Abort(call) => {
                own += self.call(call, &mut children)
            }
            StmtKind::Block(block) => children.push(self.block(block)),
            StmtKind::Try(it) => {
                children.extend([it.body, it.handler].map(|block| self.block(block)))
            }
            StmtKind::If(it) => children.extend([
                self.expression(it.condition.any()),
                self.branch(&it.yes),
                self.branch(&it.no),
            ]),
            StmtKind::Loop(it) => children.extend([
                self.expression(it.condition.any()),
                self.branch(&it.body),
                self.branch(&it.step),
            ]),
        });
        exits = exits | total(&children).1;
        if let StmtKind::Loop(_) = statement.kind {
            exits = Exits { returns: exits.returns, ..Exits::default() };
        }
        Measured { it: statement, bytes: self.fit(own, children, self.budget), exits }
    }

    fn branch(&mut self, statement: &'a Stmt<'a>) -> Measured<Subtree<'a>> {
        let Measured { it, bytes, exits } = self.statement(statement);
        Measured { it: Subtree::Statement(it), bytes, exits }
    }

    fn statements(&mut self, statements: &'a [Stmt<'a>]) -> Vec<Measured<Part<'a>>> {
        let measured = statements.iter().map(|statement| self.statement(statement));
        measured
            .map(|Measured { it, bytes, exits }| Measured { it: Part::Statement(it), bytes, exits })
            .collect()
    }

    fn block(&mut self, block: &'a Block<'a>) -> Measured<Subtree<'a>> {
        let before = self.plan.pieces.len();
        let parts = self.statements(block.statements);
        let Measured { it: parts, bytes, exits } =
            self.sequence(parts, self.budget, Piece::Statements);
        if self.plan.pieces.len() > before {
            self.plan.divided.insert(address(block));
            self.plan.blocks.insert(address(block), parts);
        }
        Measured { it: Subtree::Block(block), bytes, exits }
    }

    /// Cuts out children, the largest first, until the node fits in `room`. Gives its size then.
    fn fit(&mut self, own: usize, mut children: Children<'a>, room: usize) -> usize {
        let mut bytes = own + total(&children).0;
        if bytes > room {
            children.sort_by_key(|child| std::cmp::Reverse(child.bytes));
        }
        for child in children {
            let call = if let Subtree::Expression(_) = child.it {
                cost::EXPRESSION_CALL
            } else {
                call_cost(child.exits)
            };
            if bytes > room && child.bytes > call {
                self.cut(child);
                bytes -= child.bytes - call;
            }
        }
        bytes
    }

    fn cut(&mut self, child: Measured<Subtree<'a>>) {
        match child.it {
            Subtree::Expression(expr) => {
                let piece = self.add(Piece::Expression(expr));
                self.plan.expressions.insert(expr.address(), piece);
            }
            Subtree::Statement(statement) => {
                let piece =
                    self.add(Piece::Statements(vec![Part::Statement(statement)], child.exits));
                self.plan.statements.insert(address(statement), piece);
            }
            Subtree::Block(block) => {
                let whole = || block.statements.iter().map(Part::Statement).collect();
                let parts = self.plan.blocks.remove(&address(block)).unwrap_or_else(whole);
                let piece = self.add(Piece::Statements(parts, child.exits));
                self.plan.divided.insert(address(block));
                self.plan.blocks.insert(address(block), vec![Part::Piece(piece)]);
            }
        }
    }

    /// Replaces runs of parts by calls, and then runs of those calls, until they fit in `room`.
    fn sequence(
        &mut self,
        mut parts: Vec<Measured<Part<'a>>>,
        room: usize,
        piece: fn(Vec<Part<'a>>, Exits) -> Piece<'a>,
    ) -> Measured<Vec<Part<'a>>> {
        let (mut bytes, exits) = total(&parts);
        let mut longest = self.budget;
        while bytes > room {
            let (mut fewer, mut rest) = (Vec::new(), &parts[..]);
            while !rest.is_empty() {
                let mut sum = 0;
                let fitting = rest.iter().take_while(|part| {
                    sum += part.bytes;
                    sum <= longest
                });
                let run;
                (run, rest) = rest.split_at(fitting.count().max(1));
                let (bytes, exits) = total(run);
                if bytes > call_cost(exits) {
                    let method = self.add(piece(run.iter().map(|part| part.it).collect(), exits));
                    fewer.push(Measured {
                        it: Part::Piece(method),
                        bytes: call_cost(exits),
                        exits,
                    });
                } else {
                    fewer.extend_from_slice(run);
                }
            }
            parts = fewer;
            if std::mem::replace(&mut bytes, total(&parts).0) == bytes {
                // A budget too small for two calls gives way, or no long block would ever fit.
                if longest >= cost::SEVERAL_CALLS {
                    break;
                }
                longest = cost::SEVERAL_CALLS;
            }
        }
        Measured { it: parts.iter().map(|part| part.it).collect(), bytes, exits }
    }
}
