//! Comments that look like operators, and operators that look like comments.

use std::cell::LazyCell;

use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::recursion::deeper;
use impc_base::source::{Offset, Span};
use impc_core::Arithmetic;
use rustc_hash::FxHashSet;

use super::misspelt::Names;
use crate::parse::layout::Position;
use crate::parse::syntax::{Binary, Command, Expr, Node, Program, Stmt, StmtKind};
use crate::parse::textbook::is_arithmetic;

/// The warnings for a program in textbook syntax.
pub(super) fn lookalikes(program: &Program, names: &Names) -> Vec<Diagnostic> {
    let variables = LazyCell::new(|| names.variables());
    let mut search = Search {
        program,
        // One letter is no remark, whether or not the program has it as a name.
        is_variable: &|name| name.len() == 1 || variables.contains(name),
        statement_at: 0,
        remainders: FxHashSet::default(),
        found: Vec::new(),
    };
    program.roots().for_each(|root| search.visit(root));
    search.found
}

struct Search<'s> {
    program: &'s Program<'s>,
    is_variable: &'s dyn Fn(&str) -> bool,
    /// Where the latest statement starts. Its expressions are met before any statement inside it.
    statement_at: Offset,
    /// The `%`s so far that are operators. Each is met before its operands.
    remainders: FxHashSet<Offset>,
    found: Vec<Diagnostic>,
}

impl Search<'_> {
    fn visit(&mut self, node: Node) {
        if let Node::Stmt(statement) = node {
            self.statement_at = statement.at;
        }
        let warning = match node {
            _ if self.found.len() >= MOST => return,
            // No operator can follow a call or a step, so their last operands are beyond suspicion.
            Node::Expr(Expr::Step { .. }) => return,
            Node::Stmt(Stmt {
                kind: StmtKind::Command(Command::Call { arguments, .. }), ..
            }) => {
                let compound = arguments.iter().filter(|it| it.operands().next().is_some());
                return compound.for_each(|&it| self.visit(Node::Expr(it)));
            }
            Node::Expr(Expr::Assign(_, _, &[_, value])) => return self.visit(Node::Expr(value)),
            Node::Expr(Expr::Binary(Binary::Arithmetic(Arithmetic::Subtract), at, _)) => {
                self.two_dashes(at)
            }
            Node::Expr(Expr::Binary(Binary::Arithmetic(Arithmetic::Remainder), at, _)) => {
                self.remainders.insert(at);
                None
            }
            Node::Expr(Expr::Name(name)) => self.lost_operand(self.program.span(name)),
            Node::Expr(Expr::Number { digits, .. }) => self.lost_operand(digits),
            _ => None,
        };
        self.found.extend(warning);
        deeper(|| node.for_each_child(&mut |child| self.visit(child)));
    }

    /// `a -- b`. With no space on either side, it does not look like a comment.
    fn two_dashes(&self, at: Offset) -> Option<Diagnostic> {
        let (before, rest) = self.program.text.split_at(at as usize);
        let after = rest.strip_prefix("--")?;
        let is_spaced =
            before.ends_with(char::is_whitespace) || after.starts_with(char::is_whitespace);
        let message = "`--` subtracts a negation, and does not start a comment";
        let help = "a comment starts with `//`; to subtract a negation, write `a - (-b)`";
        is_spaced.then(|| Diagnostic::warning(Span::at(at, 2), message).help(help))
    }

    /// A comment after `operand` that reads as the rest of its expression.
    fn lost_operand(&self, operand: Span) -> Option<Diagnostic> {
        let text = self.program.text;
        let line_end = text[operand.end as usize..].trim_start_matches([' ', '\t', ')']);
        let comment = line_end.trim_start();
        let sign = ["//", "%"].into_iter().find(|sign| comment.starts_with(sign))?;
        let at = (text.len() - comment.len()) as Offset;
        let starts_line = comment.len() < line_end.len();
        if starts_line
            && Position::of(text, at)?.indent <= Position::of(text, self.statement_at)?.indent
        {
            return None;
        }
        let help = match (sign, starts_line) {
            ("%", true) => {
                "a line that starts with `%` is a comment: put the `%` on the line before, or write `mod`"
            }
            ("%", false) if !self.remainders.contains(&at) => {
                "this file numbers its lines after `%`: for a remainder, write `mod`"
            }
            ("//", false) => "`//` starts a comment: to divide, write `/` or `div`",
            _ => return None,
        };
        let inside = comment[sign.len()..].split(['\n', '\r']).next()?;
        let span = Span::at(at, sign.len() + inside.trim_end().len());
        is_arithmetic(inside, self.is_variable).then(|| {
            Diagnostic::warning(span, "this is a comment, and not part of the expression")
                .help(help)
        })
    }
}
