//! How the checker words its commonest errors. Each method reports one, and gives `None`.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_base::names::Symbol;
use impc_base::source::{Offset, Span};
use impc_core::{Arithmetic, ClassId, Comparison, MethodKind, SortKind, Type};

use super::checker::{Checker, Context};
use super::name::Qualifier;
use super::place::{Holder, Place};
use super::value::Value;
use crate::library::{self, Owner};
use crate::operator::Meaning;
use crate::parse::token_at;
use crate::problem::{Misspelt, Problem};
use crate::syntax::{Expr, ExprKind};
use crate::wording::unsupported;

const NOT_A_CONDITION: &str = "an integer is not a condition: compare it with zero, `... != 0`";

fn boxing(span: Span) -> Diagnostic {
    Diagnostic::error(span, "boxing is not supported")
        .label("Java would convert between a primitive and an object here")
        .help("keep the value in a field of a class of your own")
}

/// Names.
impl<'t, 'c> Checker<'t, 'c> {
    fn word(&self, span: Span) -> String {
        quoted(self.table.text.at(span))
    }

    pub fn declared_at(&self, error: Diagnostic, declared: Option<Span>) -> Diagnostic {
        declared.into_iter().fold(error, |error, span| error.also(span, "declared here"))
    }

    /// Reports an unknown `word` only the first time that a function has it.
    fn report_unknown<T>(
        &mut self,
        word: &'c str,
        problem: impl FnOnce(&Self) -> Problem,
    ) -> Option<T> {
        if self.unknown.len() <= impc_base::diagnostic::MOST && !self.unknown.contains(&word) {
            self.unknown.push(word);
            self.report(problem);
        }
        None
    }

    #[cold]
    pub fn unknown_name<T>(&mut self, symbol: Symbol, span: Span) -> Option<T> {
        let (text, class) = (self.table.text, self.class);
        let word = text.at(span);
        self.report_unknown(word, |this| {
            let error =
                |message: &str| Diagnostic::error(span, format!("{} {message}", quoted(word)));
            if let Some(gone) = this.locals.ended(symbol) {
                return error("is not in scope here")
                    .also(gone, "this lasts to the end of its block")
                    .into();
            } else if this.table.simply_named(word).is_some() {
                return error("is a class, and not a value").into();
            } else if !this.table.overloads(class, word).is_empty() {
                return error("is a method, and not a variable")
                    .help("to call it, add `(...)`")
                    .into();
            }
            let local = closest(word, this.locals.names().map(|it| text.at(it)));
            let error = Diagnostic::error(span, format!("unknown name {}", quoted(word)))
                .label("not declared");
            let misspelt = Misspelt {
                word: span,
                local: local.map(String::from),
                fields_of: Some(class),
                methods_of: None,
                may_be_type: true,
            };
            Problem { error, misspelt: Some(misspelt) }
        })
    }

    /// `class` has no `kind` of member with the name at `span`.
    #[cold]
    pub fn unknown_member<T>(&mut self, class: ClassId, span: Span, kind: &str) -> Option<T> {
        let (word, is_field) = (self.table.text.at(span), kind == "field");
        self.report_unknown(word, |this| {
            let message =
                format!("{} has no {kind} {}", this.table.quoted_class(class), quoted(word));
            let error = Diagnostic::error(span, message).label(format!("unknown {kind}"));
            if is_field && !this.table.overloads(class, word).is_empty() {
                return error
                    .help("it has a method with that name: to call it, add `(...)`")
                    .into();
            } else if !is_field && this.table.find_field(class, word).is_some() {
                return error.help("it has a field with that name: remove the `(...)`").into();
            } else if !is_field && this.table.class_named(word).is_some() {
                return error.help(format!("to make an object, write `new {word}(...)`")).into();
            }
            let (fields_of, methods_of) = (is_field.then_some(class), (!is_field).then_some(class));
            Problem {
                error,
                misspelt: Some(Misspelt {
                    word: span,
                    fields_of,
                    methods_of,
                    ..Misspelt::default()
                }),
            }
        })
    }

    /// `target` is no class or object of the program, and has no `kind` of member with this `name`.
    #[cold]
    pub fn no_such_member<T>(
        &mut self,
        qualifier: Qualifier<'t>,
        target: &Expr,
        name: Span,
        kind: &str,
    ) -> Option<T> {
        let (owner, what) = match qualifier {
            Qualifier::Library(owner) => (owner, quoted(owner.name())),
            Qualifier::Value(value) if value.ty() == Some(Type::String) => {
                (Owner::Text, "`String`".into())
            }
            Qualifier::Value(Value::Ref(..)) => (Owner::Object, "an array".into()),
            Qualifier::Value(value) => {
                return self.wrong_kind(target, value, "only an object has fields and methods");
            }
            _ => return self.outside_library(Span { start: target.span.start, end: name.end }),
        };
        let word = self.table.text.at(name);
        if library::has_member(owner, word) {
            return self.error(|_| unsupported(name, format_args!("`{}.{word}`", owner.name())));
        }
        let members = owner.methods().map(|it| it.name).filter(|_| kind == "method");
        let fields = ["out", "in"].into_iter().filter(|_| owner == Owner::System);
        let help = match (owner, word) {
            (Owner::Object, _)
                if word == "size" || closest(word, ["length"].into_iter()).is_some() =>
            {
                Some(did_you_mean("length"))
            }
            (Owner::Object, "length") => {
                Some("the length of an array is `.length`, without `()`".into())
            }
            (Owner::Text, "length") => Some("the length of a string is `.length()`".into()),
            (Owner::Text, _) => closest(word, ["length", "equals"].into_iter()).map(did_you_mean),
            _ => closest(word, members.chain(fields)).map(did_you_mean),
        };
        let message = format!(
            "{what} has no {}{kind} {}",
            if owner == Owner::String { "static " } else { "" },
            quoted(word)
        );
        self.error(|_| {
            Diagnostic::error(name, message).label(format!("unknown {kind}")).maybe_help(help)
        })
    }

    #[cold]
    pub fn outside_library<T>(&mut self, span: Span) -> Option<T> {
        self.error(|this| unsupported(span, this.word(span)))
    }

    #[cold]
    pub fn not_a_value<T>(&mut self, span: Span, qualifier: Qualifier) -> Option<T> {
        self.error(|this| match qualifier {
            Qualifier::Library(Owner::Out | Owner::In) => {
                unsupported(span, format_args!("making a value of {}", this.word(span)))
            }
            _ => Diagnostic::error(span, format!("{} is not a value", this.word(span))),
        })
    }

    /// The word at `span` needs a `this`, and there is none.
    #[cold]
    pub fn no_object<T>(&mut self, span: Span) -> Option<T> {
        self.error(|this| {
            let is_member = !matches!(this.table.text.at(span), "this" | "super");
            let (place, help) = match this.context {
                Context::Delegation => ("before the object is constructed", None),
                _ => (
                    "in static code",
                    is_member.then_some("make it `static` too, or select it from an object"),
                ),
            };
            Diagnostic::error(span, format!("{} cannot be used {place}", this.word(span)))
                .label(if is_member {
                    "this belongs to an object"
                } else {
                    "there is no object here"
                })
                .maybe_help(help)
        })
    }

    #[cold]
    pub fn not_static<T>(&mut self, span: Span, declared: Option<Span>) -> Option<T> {
        self.error(|this| {
            let message = format!("{} is not static, so it needs an object", this.word(span));
            this.declared_at(Diagnostic::error(span, message), declared)
        })
    }

    #[cold]
    pub fn private<T>(&mut self, span: Span, owner: ClassId, declared: Option<Span>) -> Option<T> {
        self.error(|this| {
            let class = this.table.quoted_class(owner);
            let is_constructor =
                declared.is_some_and(|it| this.table.text.at(it) != this.table.text.at(span));
            let what = if is_constructor { "this constructor".into() } else { this.word(span) };
            let help = (owner == this.class)
                .then(|| format!("a subclass does not inherit it: cast to {class} first"));
            this.declared_at(
                Diagnostic::error(span, format!("{what} is private to {class}")),
                declared,
            )
            .maybe_help(help)
        })
    }
}

/// Types.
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
        let compares = |expr: &Expr| matches!(expr.kind, ExprKind::Binary(it, ..) if matches!(it.meaning(), Meaning::Compare(_)));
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

/// Assignment and reachability.
impl<'t> Checker<'t, '_> {
    #[cold]
    pub fn unset(&mut self, place: &Place) {
        self.report_flow(|this| {
            let error = Diagnostic::error(
                place.span,
                format!("{} may not have been assigned", this.word(place.span)),
            );
            let error = error
                .label("it is read here")
                .also(place.declared.unwrap_or(place.span), "it has no value at first");
            error.help("assign it on every path that comes here")
        });
    }

    #[cold]
    pub fn assigned_final<T>(&mut self, place: &Place) -> Option<T> {
        self.error(|this| {
            let message = match place.holder {
                Holder::Length(..) => "the length of an array cannot be assigned".into(),
                _ => format!("{} is final, so it cannot be assigned here", this.word(place.span)),
            };
            this.declared_at(Diagnostic::error(place.span, message), place.declared)
        })
    }

    #[cold]
    pub fn assigned_again(&mut self, name: Span, how: &str) {
        self.report_flow(|this| {
            Diagnostic::error(name, format!("{} is final, and {how}", this.word(name)))
        });
    }

    /// What follows is checked as if control came to it.
    #[cold]
    pub fn unreachable(&mut self, first: Span) {
        self.flow.has_left = false;
        let help = "it follows a `return`, a `break`, a `continue` or an endless loop, or is in a loop that never runs";
        self.report_flow(|_| Diagnostic::error(first, "this statement is unreachable").help(help));
    }

    #[cold]
    pub fn missing_return(&mut self, result: Type<'t>) {
        // After an unreachable statement, control was only taken to go on.
        if self.has_flow_problems() {
            return;
        }
        self.report_flow(|this| {
            let (end, name) =
                (this.end_of_method(), this.table.method_name(this.method).unwrap_or_default());
            Diagnostic::error(
                end,
                format!("{} can reach its end without returning a value", this.word(name)),
            )
            .label("control can get here")
            .also(name, format!("its result is {}", this.table.quoted(result)))
            .help("end every path with `return`")
        });
    }
}
