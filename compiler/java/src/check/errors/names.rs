//! Names that mean nothing, or nothing that can be used here.

use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::names::Symbol;
use impc_base::source::Span;
use impc_core::{ClassId, Type};

use crate::check::checker::{Checker, Context};
use crate::check::name::Qualifier;
use crate::check::value::Value;
use crate::library::{self, Owner};
use crate::problem::{Misspelt, Problem};
use crate::syntax::Expr;
use crate::wording::unsupported;

impl<'t, 'c> Checker<'t, 'c> {
    /// Reports an unknown `word` only the first time that a function has it.
    fn report_unknown<T>(
        &mut self,
        word: &'c str,
        problem: impl FnOnce(&Self) -> Problem,
    ) -> Option<T> {
        if self.unknown.len() <= MOST && !self.unknown.contains(&word) {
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
