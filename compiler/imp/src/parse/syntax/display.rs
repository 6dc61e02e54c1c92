//! The syntax tree as text: a statement on each line, and expressions in prefix form.

use std::fmt::{self, Formatter};

use impc_base::recursion::deeper;

use super::{
    Command, Declarator, Expr, Form, Function, Mode, Procedure, Program, Rounds, Stmt, StmtKind,
    Style,
};
use crate::Spelled;

/// Deeper lines are indented no further, which keeps the text linear in the program.
const DEEPEST_INDENT: usize = 40;

impl fmt::Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer { program: self, f };
        self.functions.iter().try_for_each(|function| printer.function(function))?;
        self.procedures.iter().try_for_each(|procedure| printer.procedure(procedure))?;
        printer.statements(&self.statements, 0)
    }
}

struct Printer<'p, 'f> {
    program: &'p Program<'p>,
    f: &'p mut Formatter<'f>,
}

impl Printer<'_, '_> {
    fn function(&mut self, function: &Function) -> fmt::Result {
        let name = |name| self.program.spelling(name);
        let parameters =
            function.parameters.iter().map(|(ty, it)| format!("{}: {}", name(*it), Spelled(*ty)));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        let result = function.result.map_or("void".into(), |ty| Spelled(ty).to_string());
        writeln!(self.f, "function {}({parameters}): {result}", name(function.name))?;
        self.statements(function.body, 1)
    }

    fn procedure(&mut self, procedure: &Procedure) -> fmt::Result {
        let parameters = procedure.parameters.iter().map(|it| {
            let mode = if it.mode == Mode::Value { "val" } else { "res" };
            format!("{mode} {}", self.program.spelling(it.name))
        });
        let (name, parameters) =
            (self.program.spelling(procedure.name), Vec::from_iter(parameters).join(", "));
        let others = if procedure.style == Style::Eth { "local" } else { "top-level" };
        writeln!(self.f, "procedure {name}({parameters}), other names are {others}")?;
        self.statements(&[procedure.body], 1)
    }

    fn statements(&mut self, statements: &[Stmt], depth: usize) -> fmt::Result {
        deeper(|| statements.iter().try_for_each(|statement| self.statement(statement, depth)))
    }

    fn statement(&mut self, statement: &Stmt, depth: usize) -> fmt::Result {
        match statement.kind {
            StmtKind::Skip => self.line(depth, "skip", &[]),
            StmtKind::Break => self.line(depth, "break", &[]),
            StmtKind::Continue => self.line(depth, "continue", &[]),
            StmtKind::Halt => self.line(depth, "halt", &[]),
            StmtKind::Expr(it) => self.line(depth, "evaluate", &[it]),
            StmtKind::Assert(it) => self.line(depth, "assert", &[it]),
            StmtKind::Throw(it) => self.line(depth, "throw", &[it]),
            StmtKind::Return(it) => self.line(depth, "return", it.as_slice()),
            StmtKind::Print { arguments, ends_line } => {
                self.line(depth, if ends_line { "println" } else { "print" }, arguments)
            }
            StmtKind::Declare(all) => all.iter().try_for_each(|it| self.declarator(it, depth)),
            StmtKind::Block(body) => self.section(depth, "block", &[], body),
            StmtKind::If(it) => {
                self.section(depth, "if", &[it.condition], &[it.yes])?;
                it.no.map_or(Ok(()), |no| self.section(depth, "else", &[], &[no]))
            }
            StmtKind::Loop(it) => {
                it.start.map_or(Ok(()), |start| self.section(depth, "for", &[], &[start]))?;
                let head = if it.tests_first { "while" } else { "do while" };
                self.section(depth, head, &[it.condition], &[it.body])?;
                it.step.map_or(Ok(()), |step| self.section(depth, "step", &[], &[step]))
            }
            StmtKind::Try(it) => {
                self.section(depth, "try", &[], it.body)?;
                self.section(depth, "catch", &[Expr::Name(it.caught)], it.handler)
            }
            StmtKind::Command(command) => self.command(command, depth),
        }
    }

    fn command(&mut self, command: &Command, depth: usize) -> fmt::Result {
        match *command {
            Command::Throw => self.line(depth, "throw", &[]),
            Command::Abort => self.line(depth, "abort", &[]),
            Command::Havoc(name) => self.line(depth, "havoc", &[Expr::Name(name)]),
            Command::Assume(it) => self.line(depth, "assume", &[it]),
            Command::Check(claim, it) => self.line(depth, &claim.to_string(), &[it]),
            Command::Call { procedure, arguments, .. } => {
                self.line(depth, &format!("call {}", self.program.spelling(procedure)), arguments)
            }
            Command::Either(_, [left, right]) => {
                self.section(depth, "either", &[], &[left])?;
                self.section(depth, "or", &[], &[right])
            }
            Command::Try { body, handler, .. } => {
                self.section(depth, "try", &[], &[body])?;
                self.section(depth, "catch", &[], &[handler])
            }
            Command::Loop { rounds, invariants, body } => {
                let (head, parts) = match rounds {
                    Rounds::While(it, _) => ("while", vec![it]),
                    Rounds::Until(it, _) => ("repeat until", vec![it]),
                    Rounds::Times(it) => ("repeat times", vec![it]),
                    Rounds::For(it) => {
                        let head = if it.is_downward { "for downto" } else { "for to" };
                        (head, vec![Expr::Name(it.counter), it.first, it.last])
                    }
                };
                self.section(depth, head, &parts, &[invariants, &[body]].concat())
            }
        }
    }

    fn declarator(&mut self, declarator: &Declarator, depth: usize) -> fmt::Result {
        let name = self.program.spelling(declarator.name);
        match declarator.form {
            Form::Default(ty) => self.line(depth, &format!("declare {name}: {}", Spelled(ty)), &[]),
            Form::Initialised(ty, it) => {
                self.line(depth, &format!("declare {name}: {} =", Spelled(ty)), &[it])
            }
            Form::Inferred(it) => self.line(depth, &format!("declare {name} ="), &[it]),
            Form::Sized(ty, _, sizes) => {
                self.line(depth, &format!("declare {name}: {} sized", Spelled(ty)), sizes)
            }
        }
    }

    fn section(&mut self, depth: usize, head: &str, parts: &[Expr], body: &[Stmt]) -> fmt::Result {
        self.line(depth, head, parts)?;
        self.statements(body, depth + 1)
    }

    fn line(&mut self, depth: usize, head: &str, parts: &[Expr]) -> fmt::Result {
        write!(self.f, "{:1$}{head}", "", 2 * depth.min(DEEPEST_INDENT))?;
        parts.iter().try_for_each(|part| self.operand(part))?;
        self.f.write_str("\n")
    }

    /// Writes a space, and then `expr`.
    fn operand(&mut self, expr: &Expr) -> fmt::Result {
        let f = &mut *self.f;
        match *expr {
            Expr::Name(name) => return write!(f, " {}", self.program.spelling(name)),
            Expr::Bool(value, _) => return write!(f, " {value}"),
            Expr::String(_, text) => return write!(f, " {text:?}"),
            Expr::Number { negative, digits, .. } => {
                let sign = if negative { "-" } else { "" };
                return write!(f, " {sign}{}", &self.program.text[digits.range()]);
            }
            Expr::Read(_) => f.write_str(" (read"),
            Expr::Unary(operator, ..) => write!(f, " ({operator}"),
            Expr::Binary(operator, ..) => write!(f, " ({operator}"),
            Expr::Assign(None, ..) => f.write_str(" (="),
            Expr::Assign(Some(operator), ..) => write!(f, " ({operator}="),
            Expr::Step { by, postfix: true, .. } => write!(f, " (post{by}{by}"),
            Expr::Step { by, postfix: false, .. } => write!(f, " ({by}{by}"),
            Expr::Choice(..) => f.write_str(" (?:"),
            Expr::Index(..) => f.write_str(" (index"),
            Expr::Call(..) => f.write_str(" (call"),
            Expr::Array(..) => f.write_str(" (array"),
        }?;
        deeper(|| expr.operands().try_for_each(|operand| self.operand(operand)))?;
        self.f.write_str(")")
    }
}
