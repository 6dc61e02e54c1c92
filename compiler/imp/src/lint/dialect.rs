//! Forms that mean one thing in one course, and another in the next.

use impc_base::diagnostic::wording::quoted;
use impc_base::diagnostic::{Diagnostic, MOST};
use rustc_hash::FxHashSet;

use crate::parse::syntax::{
    Command, Expr, Name, Node, Procedure, Program, Rounds, Stmt, StmtKind, Style, token_at,
};

/// Warns of the first `for`, if the file seems to come from a course where that excludes its end.
pub(super) fn ambiguous_for(program: &Program) -> Option<Diagnostic> {
    let has_procedure = program.procedures.iter().any(|it| it.style == Style::Eth);
    let (mut has_choice, mut first) = (false, None);
    program.walk(|node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Command(Command::Either(..)), .. }) => has_choice = true,
        Node::Stmt(Stmt {
            at,
            kind: StmtKind::Command(Command::Loop { rounds: Rounds::For(_), .. }),
        }) => {
            first = Some(first.map_or(at, |earlier| at.min(earlier)));
        }
        _ => {}
    });
    let at = first.filter(|_| has_procedure || has_choice)?;
    let message = "this `for` includes its last value, but in ETH's IMP, which this file resembles, it does not";
    let help =
        "pass `--for-end exclusive` for ETH's meaning, or `--for-end inclusive` to keep this one";
    Some(Diagnostic::warning(token_at(program.text, at), message).help(help))
}

/// Warns of each procedure that is taken for one of ETH's only by its `begin`, if it has a local with
/// the name of a top-level variable. In Pascal, the two would be one.
pub(super) fn ambiguous_locals(program: &Program) -> Vec<Diagnostic> {
    let is_ambiguous = |it: &&Procedure| it.style == Style::Eth && !it.shows_style;
    let procedures = Vec::from_iter(program.procedures.iter().filter(is_ambiguous));
    if procedures.is_empty() {
        return Vec::new();
    }
    let top_level = program.statements.iter().flat_map(|&it| free_names(it, []));
    let top_level = FxHashSet::from_iter(top_level.map(|it| it.symbol.index()));
    let warning = |procedure: &Procedure| {
        let names = free_names(procedure.body, procedure.parameters.iter().map(|it| it.name));
        let name = names.into_iter().find(|it| top_level.contains(&it.symbol.index()))?;
        let message = format!(
            "this {} is local to the call, and is not the top-level variable",
            quoted(program.spelling(name))
        );
        let help = "to share it, write `is` for the procedure's `begin`; to keep it local, end the parameters with `;`";
        Some(Diagnostic::warning(program.span(name), message).help(help))
    };
    procedures.into_iter().filter_map(warning).take(MOST).collect()
}

/// Each mention of a name that is not among the `parameters`, and that `statement` does not declare.
fn free_names(statement: Stmt, parameters: impl IntoIterator<Item = Name>) -> Vec<Name> {
    let mut bound = FxHashSet::from_iter(parameters.into_iter().map(|it| it.symbol.index()));
    let mut names = Vec::new();
    Node::Stmt(statement).walk(&mut |node| match node {
        Node::Expr(Expr::Name(name)) if !bound.contains(&name.symbol.index()) => names.push(name),
        Node::Stmt(Stmt { kind: StmtKind::Declare(all), .. }) => {
            bound.extend(all.iter().map(|it| it.name.symbol.index()));
        }
        _ => {}
    });
    names
}
