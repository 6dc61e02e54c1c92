//! How the checker words its errors.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_base::source::Span;

use super::Checker;
use super::subtyping::{Difference, Missing, No, Within};
use crate::syntax::{Binder, Label, Labels};
use crate::types::{GaveUp, Kind, Ty};

/// The first error ends the checking of a command.
pub(super) type Check<T> = Result<T, Failure>;

pub(super) enum Failure {
    Error(Diagnostic),
    GaveUp,
    /// The command uses a definition that has an error.
    AlreadyReported,
}

const UNDECIDABLE: &str = "subtyping is undecidable, so the checker has a limit on its steps: \
                           the program may or may not be well typed";

impl Failure {
    pub fn diagnostic(self, command: Span) -> Option<Diagnostic> {
        match self {
            Failure::Error(error) => Some(error),
            Failure::GaveUp => Some(
                Diagnostic::error(command, "the type checker gave up on this command")
                    .label("its types take too many steps to build or to compare")
                    .help(UNDECIDABLE),
            ),
            Failure::AlreadyReported => None,
        }
    }
}

impl From<GaveUp> for Failure {
    fn from(GaveUp: GaveUp) -> Self {
        Failure::GaveUp
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Failure::Error(error)
    }
}

impl<'a> Checker<'a> {
    /// Requires `sub <: sup` of what is at `span`. `wrong` gets the two, and says what is wrong.
    pub(super) fn require(
        &mut self,
        (sub, sup): (Ty<'a>, Ty<'a>),
        span: Span,
        wrong: impl FnOnce(&str, &str) -> String,
    ) -> Check<()> {
        let Err(no) = self.subtype(sub, sup) else { return Ok(()) };
        let (s, t) = (sub.quoted(), sup.quoted());
        Err(Failure::Error(match no {
            No::Differs(difference) => {
                Diagnostic::error(span, wrong(&s, &t)).label(difference.explained())
            }
            No::GaveUp => {
                let message =
                    format!("the type checker gave up on whether {s} is a subtype of {t}");
                Diagnostic::error(span, message).help(UNDECIDABLE)
            }
        }))
    }
}

impl Difference<'_> {
    fn explained(self) -> String {
        let (sub, sup) = (self.sub.quoted(), self.sup.quoted());
        let what = match self.missing {
            Some(Missing::Field(label)) => format!("{sub} has no field {}", quoted(label)),
            Some(Missing::Case(label)) => format!("{sup} has no case {}", quoted(label)),
            None if sub == sup => format!("these are two different types called {sub}"),
            None => format!("{sub} is not a subtype of {sup}"),
        };
        let place = match self.within {
            None => return what,
            Some(Within::Parameter) => "in a parameter, where the order is reversed".into(),
            Some(Within::Result) => "in a result".into(),
            Some(Within::Field(label)) => format!("in the field {}", quoted(label)),
            Some(Within::Case(label)) => format!("in the case {}", quoted(label)),
            Some(Within::Read) => "in what can be read".into(),
            Some(Within::Written) => "in what can be written, where the order is reversed".into(),
            Some(Within::LowerBound) => "in a lower bound".into(),
            Some(Within::UpperBound) => "in an upper bound".into(),
        };
        format!("{place}: {what}")
    }
}

/// The error for a term of type `found`, where only one of this `form` will do.
pub(super) fn not_a(form: &str, found: Ty, span: Span) -> Failure {
    Diagnostic::error(span, format!("expected a {form}, found {}", found.quoted())).into()
}

pub(super) fn no_label(noun: &str, label: Label, ty: Ty, labels: &Labels) -> Failure {
    let message = format!("{} has no {noun} {}", ty.quoted(), quoted(label.name));
    let guess = closest(label.name, labels.names.iter().copied()).map(did_you_mean);
    Diagnostic::error(label.span, message).maybe_help(guess).into()
}

pub(super) fn uncovered(label: &str, ty: Ty, subject: Span) -> Failure {
    Diagnostic::error(subject, format!("this `case` does not cover {}", quoted(label)))
        .label(format!("this has the type {}", ty.quoted()))
        .help(format!("add an arm {}", quoted(format!("<{label}=x> ==> ..."))))
        .into()
}

pub(super) fn never_taken(label: Label, ty: Ty) -> Diagnostic {
    Diagnostic::warning(label.span, "this arm is never taken").label(format!(
        "{} has no case {}",
        ty.quoted(),
        quoted(label.name)
    ))
}

pub(super) fn only_itself(x: &Binder, span: Span) -> Failure {
    Diagnostic::error(span, format!("{} is defined as nothing but itself", quoted(x.name)))
        .help("it has to be inside some other type, as in `Rec X. Nat -> X`")
        .into()
}

pub(super) fn no_fixed_point(ty: Ty, span: Span) -> Failure {
    let message = "recursion needs a function, `All` or record type";
    let help = match ty.kind {
        Kind::Free(_) => "a type variable will not do, because it may stand for `Bot`",
        _ => "the variable would have no value yet: make it a function of `Unit`",
    };
    Diagnostic::error(span, format!("{message}, and not {}", ty.quoted())).help(help).into()
}

pub(super) fn too_long_to_print(ty: Ty, command: Span) -> Failure {
    Diagnostic::error(command, "this command's type passes the limit on what a file may print")
        .label(format!("it is {}", ty.quoted()))
        .help("name large types with `X = T;`, and give terms those names with `t as X`")
        .into()
}

pub(super) fn escapes(hidden: &Binder, [ty, wider]: [Ty; 2], span: Span) -> Diagnostic {
    Diagnostic::warning(
        span,
        format!("the hidden type {} cannot leave its `let`", quoted(hidden.name)),
    )
    .label(format!("this has the type {}, which becomes {}", ty.quoted(), wider.quoted()))
    .help("if that is intended, write the wider type with `as`")
}
