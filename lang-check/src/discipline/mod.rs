//! The discipline that makes a language sound. Each of its rules is one function, in [`RULES`].

mod preservation;
mod progress;
mod roles;

use impc_base::Diagnostic;
use impc_base::diagnostic::MOST;
use impc_base::source::Span;
pub use roles::Role;

use crate::definition::{Definition, Operator, Sort};
use crate::fuel::Fuel;

/// For the preservation of all reductions together. An ordinary one needs a few hundred.
const FUEL: usize = 10_000_000;

/// An operator under examination.
pub struct Subject<'d> {
    definition: &'d Definition,
    operator: &'d Operator,
    role: Option<Role<'d>>,
    fuel: &'d Fuel,
}

/// A rule gives the first way in which an operator breaks it.
pub type Rule = fn(&Subject) -> Result<(), Diagnostic>;

pub const RULES: [Rule; 14] = [
    roles::has_one_typing_rule,
    roles::types_every_argument,
    roles::has_one_role,
    roles::value_has_a_constructed_type,
    roles::error_has_every_type,
    progress::needed_values_have_contexts,
    progress::principal_argument_has_a_context,
    progress::no_context_is_under_a_binder,
    progress::contexts_have_no_cycle,
    progress::eliminates_every_value,
    progress::eliminates_no_other_value,
    progress::handles_errors_and_values,
    progress::derived_form_reduces,
    preservation::reductions_preserve_types,
];

/// A broken rule, and the operator that breaks it.
pub struct Breach<'d> {
    pub operator: &'d Operator,
    pub diagnostic: Diagnostic,
}

/// The ways in which `definition` breaks `rules`.
pub fn breaches<'d>(definition: &'d Definition, rules: &[Rule]) -> Vec<Breach<'d>> {
    let (fuel, mut breaches) = (Fuel::new(FUEL), Vec::new());
    for operator in definition.of_sort(Sort::Expression) {
        let role = Role::of(operator, definition).ok();
        let subject = Subject { definition, operator, role, fuel: &fuel };
        let broken = rules.iter().filter_map(|rule| rule(&subject).err());
        breaches.extend(broken.map(|diagnostic| Breach { operator, diagnostic }));
        if breaches.len() > MOST || fuel.is_empty() && !breaches.is_empty() {
            break;
        }
    }
    breaches
}

fn may_get_stuck(span: Span, problem: String) -> Diagnostic {
    Diagnostic::error(span, format!("{problem}, so programs may get stuck"))
}

/// Names an argument in a message.
fn argument(operator: &Operator, position: usize) -> String {
    format!("argument {} of {}", position + 1, operator.quoted())
}
