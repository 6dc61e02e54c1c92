//! How the checker words its errors. Each method reports one, and gives `None` for the construct.

use std::fmt::Display;

use impc_base::diagnostic::wording::{closest, counted, did_you_mean, quoted};
use impc_base::diagnostic::{self, Diagnostic, MOST};
use impc_base::source::{Offset, Span};
use impc_core::{Arithmetic, Comparison, FunctionId, FunctionType, Shift, Type};

use super::checker::Checker;
use super::problem::Problem;
use super::scope::Binding;
use super::top_level::{Meaning, TopLevel};
use crate::Spelled;
use crate::dialects::unsupported;
use crate::parse::syntax::{self, Binary, Expr, Name, Unary, token_at};

/// Reserved words that are written where a name could be.
const NAME_LIKE: [&str; 9] =
    ["true", "false", "print", "println", "read", "sizeOf", "break", "continue", "return"];

/// Adds the errors to `out`.
pub(super) fn publish(mut problems: Vec<Problem>, top: &TopLevel, out: &mut Vec<Diagnostic>) {
    problems.sort_by_key(|problem| problem.error.span());
    // An invariant is checked in two places.
    problems.dedup_by(|a, b| a.error == b.error);
    let errors = problems.into_iter().take(MOST + 1).map(|Problem { error, misspelt }| {
        let Some((word, local)) = misspelt else { return error };
        let functions = top.program.functions.iter().map(|it| it.name);
        let names = functions.chain(top.variables.iter().map(|it| it.name));
        let candidates = names.map(|name| top.spelling(name)).chain(local).chain(NAME_LIKE);
        error.maybe_help(closest(word, candidates).or_else(|| foreign(word)).map(did_you_mean))
    });
    diagnostic::publish(errors.collect(), top.source, out);
}

/// Our word for one of another language.
fn foreign(word: &str) -> Option<&'static str> {
    match word {
        "len" | "length" | "size" => Some("sizeOf"),
        "write" | "puts" | "output" => Some("print"),
        "input" | "scanf" => Some("read"),
        "exit" => Some("halt"),
        _ => None,
    }
}

const NOT_A_CONDITION: &str = "an integer is not a condition: compare it with zero, `... != 0`";

fn is_integer(ty: Type) -> bool {
    matches!(ty, Type::Int | Type::Long | Type::Big)
}

fn quoted_type(ty: Type) -> String {
    quoted(Spelled(ty))
}

impl<'t> Checker<'t, '_> {
    /// Records an error. Past what can be shown, it is not even worded.
    #[cold]
    pub fn report<P: Into<Problem<'t>>>(&mut self, problem: impl FnOnce(&Self) -> P) {
        if self.findings.problems.len() <= MOST {
            let problem = problem(self).into();
            self.findings.problems.push(problem);
        }
    }

    #[cold]
    pub fn error<T>(&mut self, error: impl FnOnce(&Self) -> Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    fn span(&self, expr: &Expr) -> Span {
        expr.span(self.top.source.text())
    }

    fn token(&self, at: Offset) -> Span {
        token_at(self.top.source.text(), at)
    }

    fn text(&self, span: Span) -> String {
        quoted(&self.top.source.text()[span.range()])
    }

    /// `kind` is what the name was expected to be.
    #[cold]
    pub fn unknown_name<T>(&mut self, name: Name, kind: &str) -> Option<T> {
        self.report(|this| {
            let (program, word) = (this.top.program, this.top.spelling(name));
            let error = |message: &str| {
                Diagnostic::error(program.span(name), format!("{} {message}", quoted(word)))
            };
            if let Some(Meaning::Variable(index)) = this.top.meaning(name) {
                let declared = program.span(this.top.variables[index as usize].name);
                let error = error("is used before its declaration");
                return error.also(declared, "it can be used after this").into();
            }
            if let Some(gone) = this.scopes.latest(name) {
                let error = error("is not in scope here");
                return error.also(program.span(gone), "this lasts to the end of its block").into();
            }
            let local = closest(word, this.scopes.names().map(|it| this.top.spelling(it)));
            let error =
                Diagnostic::error(program.span(name), format!("unknown {kind} {}", quoted(word)));
            Problem { error: error.label("not declared"), misspelt: Some((word, local)) }
        });
        None
    }

    #[cold]
    pub fn unknown_function<T>(&mut self, name: Name) -> Option<T> {
        let unknown = match unsupported(self.top.spelling(name), self.top.program.span(name)) {
            Some(error) => self.error(|_| error),
            None => self.unknown_name(name, "function"),
        };
        self.scopes.bind_to_end(Binding { name, variable: None });
        unknown
    }

    #[cold]
    pub fn mismatch<T>(&mut self, expr: &Expr, found: Type, wanted: Type) -> Option<T> {
        let is_integer = is_integer(found);
        let help = match (expr, found, wanted) {
            (Expr::Assign(None, ..), _, Type::Bool) => Some("`=` assigns; to compare, write `==`"),
            (_, _, Type::Bool) if is_integer => Some("compare it with zero: `... != 0`"),
            (_, Type::Long, Type::Int) => Some("`int(...)` keeps the low 32 bits of a `long`"),
            (_, Type::Bool, Type::Int | Type::Long | Type::Big) => {
                Some("choose a number: `if ... then 1 else 0`")
            }
            (_, Type::Function(it), _) if it.result == Some(wanted) => Some("call it: add `(...)`"),
            (_, _, Type::String) if is_integer => Some("`\"\" + ...` is a number as text"),
            _ => None,
        };
        let is_condition = wanted == Type::Bool && is_integer && !matches!(expr, Expr::Assign(..));
        let problem =
            if is_condition { "an integer is not a condition" } else { "mismatched types" };
        self.error(|this| {
            let (found, wanted) = (quoted_type(found), quoted_type(wanted));
            Diagnostic::error(
                this.span(expr),
                format!("{problem}: expected {wanted}, found {found}"),
            )
            .label(format!("this is {found}"))
            .maybe_help(help)
        })
    }

    /// Two `parts` that need one type have two.
    #[cold]
    pub fn disagreement<T>(
        &mut self,
        parts: &str,
        [first, second]: [(&Expr, Type); 2],
    ) -> Option<T> {
        self.error(|this| {
            let (a, b) = (quoted_type(first.1), quoted_type(second.1));
            Diagnostic::error(
                this.span(second.0),
                format!("{parts} have different types: {a} and {b}"),
            )
            .label(format!("this is {b}"))
            .also(this.span(first.0), format!("this is {a}"))
        })
    }

    #[cold]
    pub fn bad_operands<T>(
        &mut self,
        operator: Binary,
        at: Offset,
        operands: &[Expr; 2],
        types: [Type; 2],
    ) -> Option<T> {
        let is_comparison = |expr| matches!(expr, &Expr::Binary(Binary::Compare(_), ..));
        let help = match (operator, types) {
            (Binary::Shift(Shift::UnsignedRight), [Type::Big, Type::Big]) => {
                Some("with `--int big` there is no top bit to clear: use `>>`")
            }
            (
                Binary::Compare(Comparison::Equal | Comparison::NotEqual),
                [Type::Array(_), Type::Array(_)],
            ) => Some("compare the elements one by one"),
            (Binary::Compare(_), _) if is_comparison(&operands[0]) => {
                Some("comparisons do not chain: write `a < b && b < c`")
            }
            (Binary::Arithmetic(Arithmetic::And | Arithmetic::Or | Arithmetic::Xor), _)
                if operands.iter().any(is_comparison) =>
            {
                Some("a comparison binds more tightly than this operator: add parentheses")
            }
            (Binary::And | Binary::Or, _) if types.into_iter().any(is_integer) => {
                Some(NOT_A_CONDITION)
            }
            (_, [Type::Function(_), _] | [_, Type::Function(_)]) => {
                Some("to call a function, add `(...)`")
            }
            _ => None,
        };
        self.error(|this| {
            let (token, [left, right]) = (this.token(at), types.map(quoted_type));
            Diagnostic::error(
                token,
                format!("{} cannot be applied to {left} and {right}", this.text(token)),
            )
            .also(this.span(&operands[0]), left)
            .also(this.span(&operands[1]), right)
            .maybe_help(help)
        })
    }

    #[cold]
    pub fn bad_operand<T>(
        &mut self,
        operator: impl Display,
        at: Offset,
        operand: &Expr,
        ty: Type,
    ) -> Option<T> {
        self.error(|this| {
            Diagnostic::error(
                this.token(at),
                format!("`{operator}` cannot be applied to {}", quoted_type(ty)),
            )
            .also(this.span(operand), quoted_type(ty))
            .maybe_help((operator.to_string() == "!" && is_integer(ty)).then_some(NOT_A_CONDITION))
        })
    }

    /// The operator at `at` would make a negative number.
    #[cold]
    pub fn not_natural<T>(&mut self, at: Offset) -> Option<T> {
        self.error(|this| {
            Diagnostic::error(this.token(at), "a natural number cannot be negative")
                .label("this would make it negative")
                .help("`--int nat` is in force: pass `--int big` for all the integers")
        })
    }

    #[cold]
    pub fn not_a_place<T>(&mut self, target: &Expr) -> Option<T> {
        let is_test = matches!(
            target,
            Expr::Binary(..) | Expr::Number { .. } | Expr::Call(..) | Expr::Unary(Unary::Not, ..)
        );
        self.error(|this| {
            Diagnostic::error(
                this.span(target),
                "only a variable or an array element can be assigned",
            )
            .maybe_help(is_test.then_some("to compare, write `==`"))
        })
    }

    #[cold]
    pub fn assigned_function<T>(&mut self, name: Name, id: FunctionId) -> Option<T> {
        let program = self.top.program;
        self.error(|_| {
            let message =
                format!("the function {} cannot be assigned", quoted(program.spelling(name)));
            Diagnostic::error(program.span(name), message)
                .also(program.span(program.functions[id.0 as usize].name), "declared here")
        })
    }

    #[cold]
    pub fn not_an_array<T>(&mut self, expr: &Expr, ty: Type) -> Option<T> {
        self.wrong_kind(expr, ty, "only an array can be indexed")
    }

    #[cold]
    pub fn not_a_function<T>(&mut self, expr: &Expr, ty: Type) -> Option<T> {
        self.wrong_kind(expr, ty, "only a function can be called")
    }

    #[cold]
    pub fn unprintable(&mut self, expr: &Expr, ty: Type) {
        self.wrong_kind::<()>(expr, ty, "functions cannot be printed");
    }

    fn wrong_kind<T>(&mut self, expr: &Expr, ty: Type, message: &str) -> Option<T> {
        self.error(|this| {
            let error = Diagnostic::error(this.span(expr), message)
                .label(format!("this is {}", quoted_type(ty)));
            this.with_declaration(error, expr, "declared here")
        })
    }

    /// Points at the declaration of `expr` too, if it is a declared name.
    fn with_declaration(
        &self,
        error: Diagnostic,
        expr: &Expr,
        label: impl Into<String>,
    ) -> Diagnostic {
        let &Expr::Name(name) = expr else { return error };
        let declared = match (self.scopes.find(name), self.top.meaning(name)) {
            (Some(binding), _) => binding.name,
            (None, Some(Meaning::Function(id))) => self.top.program.functions[id.0 as usize].name,
            (None, _) => return error,
        };
        match self.top.program.declares {
            true => error.also(self.top.program.span(declared), label),
            false => error.help("in a file with no declarations, every name is an `int`"),
        }
    }

    #[cold]
    pub fn wrong_count<T>(&mut self, call: &syntax::Call, ty: &FunctionType) -> Option<T> {
        self.error(|this| {
            let (wanted, given) = (counted(ty.parameters.len(), "argument"), call.arguments.len());
            let message = format!("this function takes {wanted}, but it is given {given}");
            let error = Diagnostic::error(this.span(&call.callee), message);
            this.with_declaration(
                error,
                &call.callee,
                format!("its type is {}", quoted_type(Type::Function(ty))),
            )
        })
    }

    #[cold]
    pub fn no_value<T>(&mut self, call: &Expr, callee: &Expr) -> Option<T> {
        self.error(|this| {
            let error =
                Diagnostic::error(this.span(call), "a value is needed, but this call gives none");
            this.with_declaration(error, callee, "its result is `void`")
        })
    }

    /// The keyword at `at` is outside the `construct` that it leaves.
    #[cold]
    pub fn outside<T>(&mut self, at: Offset, construct: &str) -> Option<T> {
        self.error(|this| {
            let keyword = this.text(this.token(at));
            let help = (keyword == "`return`").then_some("`halt;` ends the program");
            Diagnostic::error(this.token(at), format!("{keyword} is outside {construct}"))
                .maybe_help(help)
        })
    }

    #[cold]
    pub fn wrong_return<T>(
        &mut self,
        at: Offset,
        function: Name,
        result: Option<Type>,
    ) -> Option<T> {
        self.error(|this| {
            let (message, result) = match result {
                Some(ty) => ("this `return` needs a value", quoted_type(ty)),
                None => ("this `return` cannot have a value", quoted("void")),
            };
            let label = format!("its result is {result}");
            Diagnostic::error(this.token(at), message).also(this.top.program.span(function), label)
        })
    }

    #[cold]
    pub fn missing_return(&mut self, function: &syntax::Function, result: Type) {
        self.report(|this| {
            let name = this.top.program.span(function.name);
            Diagnostic::error(
                name,
                format!("{} can reach its end without returning a value", this.text(name)),
            )
            .label(format!("its result is {}", quoted_type(result)))
            .also(Span::at(function.end, 1), "control can get here")
            .help("end every path with `return`, `throw` or `halt`")
        });
    }

    #[cold]
    pub fn main_with_parameters(&mut self, main: &syntax::Function) {
        self.report(|this| {
            Diagnostic::error(this.top.program.span(main.name), "`main` cannot have parameters")
                .help("an argument `name=value` sets a top-level variable that has no initialiser")
        });
    }
}
