//! Calls of methods, and new objects.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;
use impc_core::{
    Access, Builtin, Call, Callee, ClassId, Expr, Gives, Line, MethodId, MethodKind, StmtKind, Type,
};

use super::checker::Checker;
use super::name::Qualifier;
use super::overload::{Candidate, Invocation};
use super::value::{Value, of_type};
use crate::classes::CONSTRUCTOR;
use crate::library::{self, Operation, Owner, Thrown};
use crate::scopes::Target;
use crate::syntax;
use crate::wording::unsupported;

/// What a call gives.
pub(super) enum Called<'t> {
    Value(Value<'t>),
    /// Nothing, so it can only be a statement, and has been added as one. With the method's name.
    Void(Option<Span>),
}

impl<'t> Checker<'t, '_> {
    pub fn call_of(&self, callee: Callee<'t>, arguments: &[Value<'t>], line: Line) -> &'t Call<'t> {
        let arguments =
            smallvec::SmallVec::<[_; 4]>::from_iter(arguments.iter().map(|&it| self.any(it)));
        self.alloc(Call { callee, arguments: self.tree.arena.alloc_slice_copy(&arguments), line })
    }

    #[inline(never)]
    pub fn call(&mut self, written: &syntax::Call) -> Option<Called<'t>> {
        let qualifier = written.target.map(|it| self.qualifier(it));
        let (name, line) = (self.table.text.at(written.name), self.lines.line(written.name.start));
        let call = self.invocation(written.name, name, written.arguments);
        let Some((target, qualifier)) = written.target.zip(qualifier) else {
            if name == "yield" {
                let error =
                    Diagnostic::error(written.name, "`yield` cannot be called by its name alone");
                return self
                    .error(|_| error.help("put `this.` or the name of its class before it"));
            }
            return self.method_call(self.class, None, &call?, line);
        };
        let (qualifier, call) = (qualifier?, call?);
        let of_string = |name| name == "length" || library::has_member(Owner::Text, name);
        let class = match qualifier {
            Qualifier::Class(class) | Qualifier::Value(Value::Ref(_, &Type::Class(class))) => class,
            Qualifier::Super(_) => self.superclass(),
            Qualifier::Library(owner) => {
                return self.library_call(owner, qualifier, target, &call, line);
            }
            Qualifier::Value(value) if value.ty() == Some(Type::String) && of_string(name) => {
                return self.library_call(Owner::Text, qualifier, target, &call, line);
            }
            Qualifier::Value(Value::Ref(..) | Value::Text(_)) if self.is_of_object(name) => {
                ClassId::OBJECT
            }
            _ => return self.no_such_member(qualifier, target, call.span, "method"),
        };
        self.method_call(class, Some(qualifier), &call, line)
    }

    fn is_of_object(&self, name: &str) -> bool {
        !self.table.overloads(ClassId::OBJECT, name).is_empty()
            || Owner::Object.methods().any(|it| it.name == name)
    }

    /// A call of a method of `class`.
    fn method_call(
        &mut self,
        class: ClassId,
        qualifier: Option<Qualifier<'t>>,
        call: &Invocation<'t, '_>,
        line: Line,
    ) -> Option<Called<'t>> {
        let id = self.method_in(class, call, qualifier.map(|_| class))?;
        let (method, declared) = (*self.table.method(id), self.table.method_name(id));
        let object = match qualifier {
            Some(Qualifier::Value(object) | Qualifier::Super(object)) => Some(object),
            _ if method.kind == MethodKind::Static => None,
            None => Some(self.this(call.span)?),
            Some(_) => return self.not_static(call.span, declared),
        };
        let is_super = matches!(qualifier, Some(Qualifier::Super(_)));
        let (callee, receiver, dropped) = match method.code {
            Some(code) if method.kind == MethodKind::Static => {
                (Callee::Function(code), None, object)
            }
            _ if is_super && self.table.is_abstract(id) => {
                return self.abstract_super(call.span, id);
            }
            _ if is_super || method.access == Access::Private => (Callee::Direct(id), object, None),
            _ => (
                Callee::Virtual(id),
                object.map(|it| self.widened(it, Type::Class(method.class))),
                None,
            ),
        };
        let made = self.call_of(callee, &self.passed(receiver, call, Candidate::Method(id)), line);
        let Some(result) = method.ty.result else {
            dropped.into_iter().for_each(|it| self.evaluate(it));
            self.push(StmtKind::Perform(made));
            return Some(Called::Void(declared));
        };
        let value = of_type!(self, result, Expr::Call(made));
        Some(Called::Value(dropped.map_or(value, |it| self.after(it, value))))
    }

    /// The method or the constructor that `call` means. For the scope graph, the search is `from` a
    /// class, or else from here.
    pub fn method_in(
        &mut self,
        class: ClassId,
        call: &Invocation<'t, '_>,
        from: Option<ClassId>,
    ) -> Option<MethodId> {
        match self.choose_in(class, call)? {
            chosen @ Candidate::Method(id) if !chosen.is_unsupported() => {
                self.refer(call.span, from, Target::Method(id));
                self.require_throws(self.table.throws(id), call.span);
                Some(id)
            }
            chosen => self.unsupported_method(Owner::Object, chosen, call.span),
        }
    }

    fn library_call(
        &mut self,
        owner: Owner,
        qualifier: Qualifier<'t>,
        target: &syntax::Expr,
        call: &Invocation<'t, '_>,
        line: Line,
    ) -> Option<Called<'t>> {
        let named = owner.methods().filter(|it| it.name == call.name).map(Candidate::Library);
        let named = smallvec::SmallVec::<[_; 6]>::from_iter(named);
        if named.is_empty() {
            return self.no_such_member(qualifier, target, call.span, "method");
        }
        let chosen @ Candidate::Library(method) = self.choose(&named, call)? else { return None };
        let builtin = match (method.operation, call.arguments.first()) {
            (Operation::Builtin(builtin), _) => builtin,
            (Operation::Unsupported, _) => {
                return self.unsupported_method(owner, chosen, call.span);
            }
            (Operation::Print { .. }, Some(Value::Null(_))) => {
                let message = "this call is ambiguous: `null` could be a `String` or a `char[]`";
                return self.error(|_| {
                    Diagnostic::error(call.span, message).help("write `(String) null`")
                });
            }
            (Operation::Print { ends_line }, value) => {
                self.print(value.copied(), ends_line, line);
                return Some(Called::Void(None));
            }
        };
        if builtin == Builtin::ReadByte {
            self.require_throws(Thrown::IO, call.span);
        }
        let receiver = if let Qualifier::Value(value) = qualifier { Some(value) } else { None };
        let made =
            self.call_of(Callee::Builtin(builtin), &self.passed(receiver, call, chosen), line);
        match builtin.signature().gives {
            Gives::Value(ty) => return Some(Called::Value(of_type!(self, ty, Expr::Call(made)))),
            Gives::Nothing => self.push(StmtKind::Perform(made)),
            Gives::Never => self.push(StmtKind::Abort(made)),
        }
        Some(Called::Void(None))
    }

    #[inline(never)]
    pub fn new_object(&mut self, new: &syntax::New, span: Span) -> Option<Value<'t>> {
        let (ty, line) = (self.type_of(&new.ty), self.lines.line(span.start));
        let heading = Span { start: span.start, end: new.ty.span.end };
        let (call, ty) = self.invocation(heading, CONSTRUCTOR, new.arguments).zip(ty)?;
        let Type::Class(class) = ty else {
            return self.error(|_| unsupported(heading, "`new String`"));
        };
        if let Some(written) = self.table.written(class).filter(|it| it.modifiers.is_abstract) {
            return self.error(|this| {
                let message = format!(
                    "{} is abstract, so it has no objects of its own",
                    this.table.quoted(ty)
                );
                Diagnostic::error(heading, message).also(written.name.span, "declared here")
            });
        }
        let id = self.method_in(class, &call, Some(class))?;
        let made =
            self.call_of(Callee::New(id), &self.passed(None, &call, Candidate::Method(id)), line);
        Some(Value::Ref(Expr::Call(made), self.alloc(ty)))
    }

    /// Nothing in the subset catches an exception, so the caller has to pass on what is `thrown`.
    #[inline]
    fn require_throws(&mut self, thrown: Thrown, span: Span) {
        let Some(name) = thrown.beyond(self.may_throw) else { return };
        self.report_flow(|_| {
            Diagnostic::error(span, format!("unreported exception `{name}`"))
                .label("this may throw it")
                .help(format!("write `throws {name}` after the caller's parameters"))
        });
    }

    #[cold]
    fn unsupported_method<T>(&mut self, owner: Owner, method: Candidate, span: Span) -> Option<T> {
        self.error(|this| {
            let signature = this.quoted_candidate(method);
            unsupported(span, format_args!("`{}.{}", owner.name(), &signature[1..]))
        })
    }

    #[cold]
    fn abstract_super<T>(&mut self, span: Span, id: MethodId) -> Option<T> {
        self.error(|this| {
            let message = format!(
                "{} is abstract, so `super` cannot call it",
                quoted(this.table.signature(id))
            );
            this.declared_at(Diagnostic::error(span, message), this.table.method_name(id))
        })
    }
}
