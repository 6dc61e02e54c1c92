//! What the tree of a program says about how to test it.

use impc_base::recursion::deeper;
use impc_core::*;
use num_bigint::BigInt;

/// What a program has in it.
#[derive(Default)]
pub(super) struct Survey<'a> {
    /// Whether it has a command that prints.
    pub prints: bool,
    /// How many places read the input.
    pub reads: usize,
    /// Its integer literals, in order, with repeats.
    pub constants: Vec<BigInt>,
    /// Each variable that is compared with a literal, and the literal.
    pub comparisons: Vec<(&'a str, BigInt)>,
    /// The first of the statements that write its final state.
    pub epilogue: Option<&'a Stmt<'a>>,
    /// The variables that those write.
    pub final_state: Vec<Variable>,
}

impl<'a> Survey<'a> {
    pub fn of(program: &'a Program<'a>) -> Self {
        let (commands, epilogue) = commands_and_epilogue(program);
        let mut it = Survey { epilogue: epilogue.first(), ..Survey::default() };
        for statement in epilogue {
            for_each_node(Subtree::Statement(statement), &mut |node| {
                if let Node::Variable(variable) = node {
                    it.final_state.push(variable);
                }
            });
        }
        let script = commands.iter().map(|it| (&program.script, Subtree::Statement(it)));
        let functions = program.functions.iter().map(|it| (it, Subtree::Block(it.body)));
        for (function, code) in script.chain(functions) {
            for_each_node(code, &mut |node| {
                it.note(node, |it| program.declared(function, it).name)
            });
        }
        it
    }

    fn note(&mut self, node: Node<'a>, name_of: impl Fn(Variable) -> &'a str) {
        self.constants.extend(literal(node));
        let (a, b) = match node {
            Node::Compare(_, _, a, b) => (a, b),
            Node::Call(&Call {
                callee: Callee::Builtin(Builtin::BigCompare), arguments, ..
            }) => (arguments[0], arguments[1]),
            Node::Call(call) => {
                self.prints |= effect(call) == Some(Effect::Prints);
                self.reads += usize::from(effect(call) == Some(Effect::Reads));
                return;
            }
            _ => return,
        };
        for (one, other) in [(a, b), (b, a)] {
            if let (Node::Variable(it), Some(number)) = (one.node(), literal(other.node())) {
                self.comparisons.push((name_of(it), number));
            }
        }
    }
}

/// The script, cut where it starts to write the final state. That is printing on no line.
pub(super) fn commands_and_epilogue<'a>(program: &Program<'a>) -> (&'a [Stmt<'a>], &'a [Stmt<'a>]) {
    let all = program.script.body.statements;
    let writes_state = |it: &&Stmt| {
        it.line == 0
            && matches!(it.kind, StmtKind::Perform(call) if effect(call) == Some(Effect::Prints))
    };
    all.split_at(all.len() - all.iter().rev().take_while(writes_state).count())
}

pub(super) fn effect(call: &Call) -> Option<Effect> {
    if let Callee::Builtin(it) = call.callee { it.effect() } else { None }
}

/// Visits every expression, and every call that is a statement.
fn for_each_node<'a>(tree: Subtree<'a>, visit: &mut impl FnMut(Node<'a>)) {
    match tree {
        Subtree::Expression(expr) => visit(expr.node()),
        Subtree::Statement(Stmt { kind: StmtKind::Perform(call), .. }) => visit(Node::Call(call)),
        Subtree::Statement(_) | Subtree::Block(_) => {}
    }
    tree.for_each_child(|child| deeper(|| for_each_node(child, visit)));
}

fn literal(node: Node) -> Option<BigInt> {
    match node {
        Node::Int(it) => Some(it.into()),
        Node::Long(it) => Some(it.into()),
        Node::Call(&Call { callee: Callee::Builtin(builtin), arguments: [only], .. }) => {
            match (builtin, only.node()) {
                (Builtin::BigFromLong, Node::Long(it)) => Some(it.into()),
                (Builtin::BigFromText, Node::String(digits)) => digits.parse().ok(),
                _ => None,
            }
        }
        _ => None,
    }
}
