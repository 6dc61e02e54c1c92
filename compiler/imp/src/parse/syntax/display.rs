//! The syntax tree as text: a statement on each line, and expressions in prefix form.

use std::fmt::{self, Formatter};

use impc_base::recursion::deeper;

use super::{Declarator, Expr, Form, Function, Program, Stmt, StmtKind};
use crate::Spelled;

/// Deeper lines are indented no further, which keeps the text linear in the program.
const DEEPEST_INDENT: usize = 40;

impl fmt::Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer { program: self, f };
        self.functions.iter().try_for_each(|function| printer.function(function))?;
        printer.statements(&self.statements, 0)
    }
}

impl Program<'_> {
    /// How many functions, statements and expressions there are.
    pub fn nodes(&self) -> usize {
        let bodies = self.functions.iter().flat_map(|function| function.body);
        self.functions.len() + bodies.chain(&self.statements).map(Stmt::nodes).sum::<usize>()
    }
}

impl Stmt<'_> {
    fn nodes(&self) -> usize {
        fn all<'a>(statements: impl IntoIterator<Item = &'a Stmt<'a>>) -> usize {
            deeper(|| statements.into_iter().map(Stmt::nodes).sum())
        }
        let declarator = |it: &Declarator| match it.form {
            Form::Default(_) => 0,
            Form::Initialised(_, value) | Form::Inferred(value) => value.nodes(),
            Form::Sized(_, _, sizes) => sizes.iter().map(Expr::nodes).sum(),
        };
        1 + match self.kind {
            StmtKind::Skip | StmtKind::Break | StmtKind::Continue | StmtKind::Halt => 0,
            StmtKind::Expr(it) | StmtKind::Assert(it) | StmtKind::Throw(it) => it.nodes(),
            StmtKind::Return(value) => value.map_or(0, |it| it.nodes()),
            StmtKind::Print { arguments, .. } => arguments.iter().map(Expr::nodes).sum(),
            StmtKind::Declare(declarators) => declarators.iter().map(declarator).sum(),
            StmtKind::Block(statements) => all(statements),
            StmtKind::If(it) => it.condition.nodes() + all([&it.yes]) + all(&it.no),
            StmtKind::Loop(it) => {
                it.condition.nodes() + all(&it.start) + all(&it.step) + all([&it.body])
            }
            StmtKind::Try(it) => all(it.body) + all(it.handler),
        }
    }
}

impl Expr<'_> {
    fn nodes(&self) -> usize {
        1 + deeper(|| self.operands().map(Expr::nodes).sum::<usize>())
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
