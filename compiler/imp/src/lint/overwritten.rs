//! An argument that the program overwrites before it reads it has no effect.

use impc_base::diagnostic::wording::quoted;
use impc_base::diagnostic::{self, Diagnostic, MOST};
use impc_base::recursion::deeper;
use impc_base::source::{Line, Offset, Source, Span};
use impc_core::*;
use rustc_hash::FxHashMap;

/// A warning for each of the `arguments`, written `name=value`, whose value is sure to be lost.
pub fn overwritten_arguments(
    program: &Program,
    source: &Source,
    arguments: &[String],
) -> Vec<Diagnostic> {
    let mut names = Vec::from_iter(arguments.iter().filter_map(|it| Some(it.split_once('=')?.0)));
    names.sort_unstable();
    names.dedup();
    let warning = |name| {
        let Use::Overwrites(line) =
            Input::of(program, name)?.first_use(Subtree::Block(program.script.body), 0)
        else {
            return None;
        };
        let message = format!("the argument {} is overwritten before it is read", quoted(name));
        let help = "remove this assignment to let the argument set it";
        Some(Diagnostic::warning(mention(source, line, name)?, message).help(help))
    };
    let (found, mut published) = (names.into_iter().take(MOST).filter_map(warning), Vec::new());
    diagnostic::publish(found.collect(), source, &mut published);
    published
}

/// Where `name` first stands on `line`.
fn mention(source: &Source, line: Line, name: &str) -> Option<Span> {
    let (start, text) = (source.start_of(line)?, source.line(line));
    let is_part = |it: char| it.is_alphanumeric() || it == '_';
    let is_whole = |&at: &usize| {
        !text[..at].ends_with(is_part) && !text[at + name.len()..].starts_with(is_part)
    };
    let at = text.match_indices(name).map(|(at, _)| at).find(is_whole);
    // A command of several lines may not have the name on its first.
    let (at, length) = at.map_or((0, text.len()), |at| (at, name.len()));
    Some(Span::at(start + at as Offset, length))
}

/// What some code does first with an input.
#[derive(Clone, Copy)]
enum Use {
    /// It does not read it, and some way through leaves it as it was.
    Nothing,
    /// It may read it first.
    MayRead,
    /// Every way through assigns it first: one of them on this line.
    Overwrites(Line),
}

/// The variable that an argument sets.
struct Input<'a, 't> {
    program: &'a Program<'t>,
    name: &'a str,
    variable: Variable,
    /// What each function that has been followed does.
    functions: FxHashMap<FunctionId, Use>,
}

impl<'a, 't> Input<'a, 't> {
    fn of(program: &'a Program<'t>, name: &'a str) -> Option<Self> {
        let variable = program.script.body.statements.iter().find_map(|it| match it.kind {
            StmtKind::Evaluate(expr) => match expr.node() {
                Node::Assign(variable, value) if is_argument(value, name) => Some(variable),
                _ => None,
            },
            _ => None,
        })?;
        Some(Input { program, name, variable, functions: FxHashMap::default() })
    }

    /// What happens in a call, once its arguments are evaluated.
    fn use_by(&mut self, callee: Callee) -> Use {
        match callee {
            _ if self.variable.local().is_some() => Use::Nothing,
            Callee::Builtin(_) => Use::Nothing,
            Callee::Value(..) | Callee::Virtual(_) | Callee::Direct(_) => Use::MayRead,
            Callee::New(_) | Callee::Delegate(_) => Use::MayRead,
            Callee::Function(id) if self.functions.contains_key(&id) => self.functions[&id],
            Callee::Function(id) => {
                self.functions.insert(id, Use::MayRead);
                let found = self.first_use(Subtree::Block(self.program.function(id).body), 0);
                self.functions.insert(id, found);
                found
            }
        }
    }

    /// `line` is that of the statement around `tree`.
    fn first_use(&mut self, tree: Subtree, line: Line) -> Use {
        let line = if let Subtree::Statement(it) = tree { it.line } else { line };
        let mut uses = Vec::new();
        deeper(|| tree.for_each_child(|child| uses.push(self.first_use(child, line))));
        let in_turn = |uses: &[Use]| uses.iter().copied().find(|it| !matches!(it, Use::Nothing));
        // All but the first `sure` parts may be skipped.
        let after = |sure: usize| {
            let may_read = uses[sure..].iter().any(|it| matches!(it, Use::MayRead));
            in_turn(&uses[..sure]).or(may_read.then_some(Use::MayRead))
        };
        let branches = || match uses[..] {
            [Use::Nothing, yes @ Use::Overwrites(_), Use::Overwrites(_)] => Some(yes),
            _ => after(1),
        };
        let found = match tree {
            Subtree::Block(_) => in_turn(&uses),
            Subtree::Statement(it) => match it.kind {
                StmtKind::If(_) => branches(),
                StmtKind::Loop(it) if it.tests_first => after(1),
                StmtKind::Loop(_) | StmtKind::Try(_) => after(0),
                StmtKind::Perform(call) => {
                    in_turn(&uses).or_else(|| Some(self.use_by(call.callee)))
                }
                // It skips the assignments after it, and the caller may go on to read.
                StmtKind::Return(_) => in_turn(&uses).or(Some(Use::MayRead)),
                _ => in_turn(&uses),
            },
            Subtree::Expression(it) => match it.node() {
                Node::Variable(variable) => (variable == self.variable).then_some(Use::MayRead),
                Node::Assign(variable, value)
                    if variable == self.variable && !is_argument(value, self.name) =>
                {
                    in_turn(&uses).or(Some(Use::Overwrites(line)))
                }
                Node::If(..) => branches(),
                Node::And(..) | Node::Or(..) => after(1),
                Node::Call(call) => in_turn(&uses).or_else(|| Some(self.use_by(call.callee))),
                _ => in_turn(&uses),
            },
        };
        found.unwrap_or(Use::Nothing)
    }
}

/// Whether `value` is that of the argument `name`.
fn is_argument(value: Any, name: &str) -> bool {
    let Node::Call(&Call { callee: Callee::Builtin(builtin), arguments: &[only], .. }) =
        value.node()
    else {
        return false;
    };
    builtin.effect() == Some(Effect::TakesArgument)
        && matches!(only.node(), Node::String(it) if it == name)
}
