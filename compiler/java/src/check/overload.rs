//! Which of the methods with one name a call means.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{counted, quoted};
use impc_base::source::Span;
use impc_core::{ClassId, MethodId, Type};
use smallvec::SmallVec;

use super::checker::Checker;
use super::value::Value;
use crate::classes::CONSTRUCTOR;
use crate::library::{self, Operation, Owner};
use crate::syntax;

/// How many overloads an error points at.
const MOST_LISTED: usize = 4;

pub(super) type Values<'t> = SmallVec<[Value<'t>; 4]>;

/// A call whose arguments are checked.
pub(super) struct Invocation<'t, 'i> {
    /// What errors point at.
    pub span: Span,
    pub name: &'i str,
    pub written: &'i [syntax::Expr<'i>],
    pub arguments: Values<'t>,
}

/// What a call may mean.
#[derive(Clone, Copy)]
pub(super) enum Candidate {
    Method(MethodId),
    Library(&'static library::Method),
}

impl<'t> Checker<'t, '_> {
    /// Checks the arguments of a call of `name`.
    pub fn invocation<'i>(
        &mut self,
        span: Span,
        name: &'i str,
        written: &'i [syntax::Expr<'i>],
    ) -> Option<Invocation<'t, 'i>> {
        let mut arguments = Values::new();
        written.iter().for_each(|it| arguments.extend(self.value(it)));
        (arguments.len() == written.len()).then_some(Invocation { span, name, written, arguments })
    }

    pub fn parameters(&self, candidate: Candidate) -> &'t [Type<'t>] {
        match candidate {
            Candidate::Method(id) => self.table.method(id).parameters(),
            Candidate::Library(method) => method.parameters,
        }
    }

    /// The method or the constructor of `class` that `call` means.
    pub fn choose_in(&mut self, class: ClassId, call: &Invocation<'t, '_>) -> Option<Candidate> {
        let may_call = |this: &Self, id| {
            this.is_accessible(this.table.method(id).access, this.table.method(id).class, class)
        };
        // No overload is more specific than one that has just the types of the arguments.
        let types = Option::<SmallVec<[Type; 4]>>::from_iter(call.arguments.iter().map(Value::ty));
        let exact = types.and_then(|types| self.table.find_method(class, (call.name, &types)));
        if let Some(id) = exact.filter(|&it| may_call(self, it)) {
            return Some(Candidate::Method(id));
        }
        let all = self.table.overloads(class, call.name);
        let (open, hidden): (Vec<_>, Vec<_>) = all.into_iter().partition(|&it| may_call(self, it));
        let is_overridden = |it: &library::Method| {
            self.table.find_method(class, (it.name, it.parameters)).is_some()
        };
        let of_object =
            Owner::Object.methods().filter(|it| it.name == call.name && !is_overridden(it));
        let candidates =
            open.into_iter().map(Candidate::Method).chain(of_object.map(Candidate::Library));
        let candidates = Vec::from_iter(candidates);

        let applies = |it| self.applies(it, call, false);
        let private =
            hidden.iter().find(|&&it| candidates.is_empty() || applies(Candidate::Method(it)));
        match private.filter(|_| !candidates.iter().any(|&it| applies(it))) {
            Some(&id) => {
                self.private(call.span, self.table.method(id).class, self.table.method_name(id))
            }
            None if candidates.is_empty() => self.unknown_member(class, call.span, "method"),
            None => self.choose(&candidates, call),
        }
    }

    /// The most specific of the `candidates` that apply.
    pub fn choose(
        &mut self,
        candidates: &[Candidate],
        call: &Invocation<'t, '_>,
    ) -> Option<Candidate> {
        let mut applicable = candidates.iter().copied().filter(|&it| self.applies(it, call, false));
        let is_within = |a, b| {
            self.parameters(a)
                .iter()
                .zip(self.parameters(b))
                .all(|(&a, &b)| self.table.widens(a, b))
        };
        let best =
            applicable.clone().reduce(|best, it| if is_within(it, best) { it } else { best });
        let Some(best) = best else { return self.none_applies(candidates, call) };
        match applicable.find(|&it| !is_within(best, it)) {
            Some(rival) => self.error(|this| {
                let [a, b] = [rival, best].map(|it| this.quoted_candidate(it));
                let error = Diagnostic::error(
                    call.span,
                    format!("this call is ambiguous: it fits both {a} and {b}"),
                );
                this.listing(error, &[rival, best]).help("cast an argument, to choose one")
            }),
            None => Some(best),
        }
    }

    fn applies(&self, candidate: Candidate, call: &Invocation<'t, '_>, may_box: bool) -> bool {
        let fits = |(&value, &ty)| self.fits(value, ty) || (may_box && ty == Type::OBJECT);
        let parameters = self.parameters(candidate);
        parameters.len() == call.arguments.len() && call.arguments.iter().zip(parameters).all(fits)
    }

    /// The arguments at the types of the parameters of `chosen`, after the `receiver` if there is one.
    pub fn passed(
        &self,
        receiver: Option<Value<'t>>,
        call: &Invocation<'t, '_>,
        chosen: Candidate,
    ) -> Values<'t> {
        let arguments = call.arguments.iter().zip(self.parameters(chosen));
        receiver.into_iter().chain(arguments.map(|(&value, &ty)| self.widened(value, ty))).collect()
    }

    #[cold]
    fn none_applies<T>(
        &mut self,
        candidates: &[Candidate],
        call: &Invocation<'t, '_>,
    ) -> Option<T> {
        let boxing = candidates.iter().find(|&&it| self.applies(it, call, true));
        let mut counted_right =
            candidates.iter().filter(|&&it| self.parameters(it).len() == call.arguments.len());
        let only = counted_right.next().filter(|_| counted_right.next().is_none());
        if let Some(&meant) = boxing.or(only) {
            let given = call.written.iter().zip(&call.arguments).zip(self.parameters(meant));
            let misfits = given.filter(|&((_, &value), &ty)| !self.fits(value, ty));
            // An argument that boxing would not help is the greater mistake.
            let ((expr, value), &ty) = misfits.min_by_key(|it| *it.1 == Type::OBJECT)?;
            return self
                .error(|this| this.listing(this.mismatched(expr, value.ty(), ty), &[meant]));
        }
        self.error(|this| {
            let message = match *candidates {
                [only] => {
                    let wanted = counted(this.parameters(only).len(), "argument");
                    format!(
                        "{} takes {wanted}, but it is given {}",
                        this.quoted_candidate(only),
                        call.arguments.len()
                    )
                }
                _ => {
                    let spelled =
                        |it: &Value<'t>| it.ty().map_or("null".into(), |ty| this.table.spelled(ty));
                    let given = Vec::from_iter(call.arguments.iter().map(spelled)).join(", ");
                    let what = match call.name {
                        CONSTRUCTOR => "constructor".into(),
                        name => format!("method {}", quoted(name)),
                    };
                    format!("no {what} takes {}", quoted(format_args!("({given})")))
                }
            };
            this.listing(Diagnostic::error(call.span, message), candidates)
        })
    }

    /// Points at the declarations of some candidates.
    fn listing(&self, error: Diagnostic, candidates: &[Candidate]) -> Diagnostic {
        let declared = candidates.iter().filter_map(|&it| match it {
            Candidate::Method(id) => Some((self.table.method_name(id)?, it)),
            Candidate::Library(_) => None,
        });
        let point = |error: Diagnostic, (span, it)| {
            error.also(span, format!("this is {}", self.quoted_candidate(it)))
        };
        declared.take(MOST_LISTED).fold(error, point)
    }

    pub fn quoted_candidate(&self, candidate: Candidate) -> String {
        quoted(match candidate {
            Candidate::Method(id) => self.table.signature(id),
            Candidate::Library(it) => self.table.spelled_call(it.name, it.parameters),
        })
    }
}

impl Candidate {
    /// Whether it is Java's, but outside the subset.
    pub fn is_unsupported(self) -> bool {
        match self {
            Candidate::Method(id) => id == MethodId::HASH_CODE,
            Candidate::Library(method) => matches!(method.operation, Operation::Unsupported),
        }
    }
}
