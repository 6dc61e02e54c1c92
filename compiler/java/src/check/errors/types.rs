//! Values of the wrong type.

use impc_base::Diagnostic;
use impc_base::source::{Offset, Span};
use impc_core::{Arithmetic, Comparison, MethodKind, SortKind, Type};

use crate::check::checker::Checker;
use crate::check::value::Value;
use crate::operator::Meaning;
use crate::parse::token_at;
use crate::syntax::{Expr, ExprKind};

const NOT_A_CONDITION: &str = "an integer is not a condition: compare it with zero, `... != 0`";

fn boxing(span: Span) -> Diagnostic {
    Diagnostic::error(span, "boxing is not supported")
        .label("Java would convert between a primitive and an object here")
        .help("keep the value in a field of a class of your own")
}

impl<'t> Checker<'t, '_> {
    #[cold]
    pub fn boxing<T>(&mut self, span: Span) -> Option<T> {
        self.error(|_| boxing(span))
    }

    #[cold]
    pub fn mismatch<T>(
        &mut self,
        expr: &Expr,
        found: Option<Type<'t>>,
        wanted: Type<'t>,
    ) -> Option<T> {
        self.error(|this| this.mismatched(expr, found, wanted))
    }

    pub fn mismatched(&self, expr: &Expr, found: Option<Type<'t>>, wanted: Type<'t>) -> Diagnostic {
        let cast = |what| format!("{what}: `({}) ...`", self.table.spelled(wanted));
        let help = match (expr.bare().kind, found, wanted) {
            (_, _, Type::OBJECT) => return boxing(expr.span),
            (ExprKind::Assign(None, ..), _, Type::Bool) => {
                Some("`=` assigns; to compare, write `==`".into())
            }
            (_, Some(Type::Int | Type::Long), Type::Bool) => Some(NOT_A_CONDITION.into()),
            (_, Some(Type::Long), Type::Int) => Some(cast("a cast keeps the low 32 bits")),
            (_, Some(Type::Bool), Type::Int | Type::Long) => {
                Some("choose a number: `... ? 1 : 0`".into())
            }
            (_, Some(found), _) if self.table.hierarchy.is_subtype(wanted, found) => {
                Some(cast("if it surely is one, cast it"))
            }
            (_, Some(found), Type::String) if found.sort() != SortKind::Ref => {
                Some("`\"\" + ...` is its text".into())
            }
            _ => None,
        };
        let (found, wanted) = (self.table.quoted(found), self.table.quoted(wanted));
        Diagnostic::error(expr.span, format!("mismatched types: expected {wanted}, found {found}"))
            .label(format!("this is {found}"))
            .maybe_help(help)
    }

    #[cold]
    pub fn bad_operands<T>(
        &mut self,
        meaning: Meaning,
        at: Offset,
        operands: &[Expr; 2],
        values: [Value<'t>; 2],
    ) -> Option<T> {
        let compares = |expr: &Expr| match expr.kind {
            ExprKind::Binary(operator, ..) => matches!(operator.meaning(), Meaning::Compare(_)),
            _ => false,
        };
        let help = match meaning {
            Meaning::Compare(Comparison::Equal | Comparison::NotEqual) => {
                values.iter().all(|it| !it.is_primitive()).then_some("no object has both types")
            }
            Meaning::Compare(_) if compares(&operands[0]) => {
                Some("comparisons do not chain: write `a < b && b < c`")
            }
            Meaning::Arithmetic(Arithmetic::And | Arithmetic::Or | Arithmetic::Xor)
                if operands.iter().any(compares) =>
            {
                Some("a comparison binds more tightly than this operator: add parentheses")
            }
            Meaning::ShortCircuit { .. } if values.iter().any(Value::is_number) => {
                Some(NOT_A_CONDITION)
            }
            _ => None,
        };
        self.error(|this| {
            let (operator, [a, b]) =
                (token_at(this.table.text.all, at), values.map(|it| this.table.quoted(it.ty())));
            let error = Diagnostic::error(
                operator,
                format!("{} cannot be applied to {a} and {b}", this.word(operator)),
            );
            error.also(operands[0].span, a).also(operands[1].span, b).maybe_help(help)
        })
    }

    #[cold]
    pub fn bad_operand<T>(&mut self, at: Offset, operand: &Expr, value: Value<'t>) -> Option<T> {
        self.error(|this| {
            let (operator, ty) = (token_at(this.table.text.all, at), this.table.quoted(value.ty()));
            let error = Diagnostic::error(
                operator,
                format!("{} cannot be applied to {ty}", this.word(operator)),
            );
            error.also(operand.span, ty).maybe_help(value.is_number().then_some(NOT_A_CONDITION))
        })
    }

    #[cold]
    pub fn wrong_kind<T>(&mut self, expr: &Expr, value: Value<'t>, message: &str) -> Option<T> {
        self.error(|this| {
            let local = if let ExprKind::Name(symbol) = expr.kind {
                this.locals.find(symbol)
            } else {
                None
            };
            let error = Diagnostic::error(expr.span, message)
                .label(format!("this is {}", this.table.quoted(value.ty())));
            this.declared_at(error, local.map(|it| it.0))
        })
    }

    #[cold]
    pub fn no_value<T>(&mut self, call: Span, declared: Option<Span>) -> Option<T> {
        let error = Diagnostic::error(call, "a value is needed, but this call gives none");
        self.error(|_| {
            declared.into_iter().fold(error, |it, span| it.also(span, "its result is `void`"))
        })
    }

    #[cold]
    pub fn wrong_return<T>(&mut self, keyword: Span, result: Option<Type<'t>>) -> Option<T> {
        self.error(|this| {
            let (problem, reason) = match (result, this.table.method(this.method).kind) {
                (Some(ty), _) => {
                    ("needs a value", format!("its result is {}", this.table.quoted(ty)))
                }
                (None, MethodKind::Constructor) => {
                    ("cannot have a value", "this is a constructor".into())
                }
                (None, _) => ("cannot have a value", "its result is `void`".into()),
            };
            let name = this.table.method_name(this.method).unwrap_or(keyword);
            Diagnostic::error(keyword, format!("this `return` {problem}")).also(name, reason)
        })
    }
}
