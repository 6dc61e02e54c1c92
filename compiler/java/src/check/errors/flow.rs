//! Variables that may be unset or set again, and places that control can or cannot reach.

use impc_base::Diagnostic;
use impc_base::source::Span;
use impc_core::Type;

use crate::check::checker::Checker;
use crate::check::place::{Holder, Place};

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
        let help = "it follows a `return`, a `break`, a `continue` or an endless loop, or is \
                    in a loop that never runs";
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
