//! Warnings about programs that are valid, and probably not what their author meant.
//!
//! Those about indentation are the parser's, in `parse/layout.rs`.

mod comment;
mod misspelt;
mod overwritten;

use impc_base::diagnostic::Diagnostic;
use impc_base::{Options, Syntax};
pub use overwritten::overwritten_arguments;

use crate::parse::syntax::{Command, Node, Program, Rounds, Stmt, StmtKind, Style, token_at};

/// The warnings that a syntax tree calls for. A file with declarations gets none, at no cost.
pub(crate) fn lint(program: &Program, syntax: Syntax, options: &Options) -> Vec<Diagnostic> {
    if program.declares {
        return Vec::new();
    }
    let names = misspelt::Names::of(program);
    let mut found = names.misspellings();
    if syntax == Syntax::Textbook {
        found.extend(comment::lookalikes(program, &names));
        found.extend(options.for_end.is_none().then(|| ambiguous_for(program)).flatten());
    }
    found
}

/// Warns of the first `for`, if the file seems to come from a course where that excludes its end.
fn ambiguous_for(program: &Program) -> Option<Diagnostic> {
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
