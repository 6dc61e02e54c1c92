//! Progress: a well-typed program is a value, is an error, or takes a step.
//!
//! By the first four rules, an operator's contexts step until each argument that it needs is a
//! value, or an error comes out of one. By the others, it is then a result or has a reduction.

use impc_base::Diagnostic;
use impc_base::source::Span;

use super::roles::{Role, has_only_variables, type_of_value};
use super::{Subject, argument, may_get_stuck};
use crate::definition::{Form, Operator, Positions, Reduction, Sort};

/// An argument that must be a value, for a value, an error, a context or a reduction, has an
/// evaluation context.
pub fn needed_values_have_contexts(&Subject { operator, .. }: &Subject) -> Result<(), Diagnostic> {
    let contexts = operator.contexts.iter().map(|it| &it.form);
    let forms = operator.values.iter().chain(&operator.errors).chain(contexts);
    let reductions = operator.reductions.iter().map(|it| (it.left.span(), it.values_in(&it.left)));
    let holes = holes(operator);
    for (span, values) in forms.map(|it| (it.span, it.values)).chain(reductions) {
        if let Some(position) = values.without(holes).iter().next() {
            return Err(no_context(operator, position, span).label("this needs it to be a value"));
        }
    }
    Ok(())
}

/// So has the principal argument of an elimination form or a handler.
pub fn principal_argument_has_a_context(subject: &Subject) -> Result<(), Diagnostic> {
    let &Subject { operator, role, .. } = subject;
    let (Some(Role::Elimination(_) | Role::Handler), Some(principal)) =
        (role, operator.principal())
    else {
        return Ok(());
    };
    if holes(operator).contains(principal) {
        return Ok(());
    }
    Err(no_context(operator, principal, operator.span).label("this looks into that argument"))
}

/// No context goes under a binder.
pub fn no_context_is_under_a_binder(&Subject { operator, .. }: &Subject) -> Result<(), Diagnostic> {
    let Some(context) =
        operator.contexts.iter().find(|it| operator.kinds[it.hole].binder.is_some())
    else {
        return Ok(());
    };
    let problem = format!("{} is evaluated under its binder", argument(operator, context.hole));
    Err(may_get_stuck(context.form.span, problem)
        .label("evaluation can meet a variable here, which is no value and takes no step"))
}

/// An operator's contexts do not wait for each other in a cycle.
pub fn contexts_have_no_cycle(&Subject { operator, .. }: &Subject) -> Result<(), Diagnostic> {
    // Waiting for an argument that has no context breaks another rule.
    let without_context = operator.expressions().collect::<Positions>().without(holes(operator));
    let reached = evaluated(operator, without_context, None);
    let mut waiting = operator.contexts.iter().filter(|it| !reached.contains(it.hole)).map(|it| {
        let awaited = it.form.values.without(reached).iter().next().unwrap_or(it.hole);
        (it.form.span, format!("argument {} waits for argument {}", it.hole + 1, awaited + 1))
    });
    let Some((span, label)) = waiting.next() else { return Ok(()) };
    let problem = format!("the contexts of {} wait for each other", operator.quoted());
    let error = may_get_stuck(span, problem).label(label);
    Err(waiting.take(Positions::MOST).fold(error, |error, (span, label)| error.also(span, label)))
}

/// An elimination form of `c` has a reduction for every value of `c`.
pub fn eliminates_every_value(subject: &Subject) -> Result<(), Diagnostic> {
    let Some(Role::Elimination(constructor)) = subject.role else { return Ok(()) };
    let is_of_c = |it: &&Operator| {
        type_of_value(it, subject.definition).is_some_and(|it| it.id == constructor.id)
    };
    let mut values = subject.definition.of_sort(Sort::Expression).filter(is_of_c);
    values.try_for_each(|value| has_reductions_for(subject, "value", value, &value.values))
}

/// An elimination form of `c` matches no value of another type.
pub fn eliminates_no_other_value(subject: &Subject) -> Result<(), Diagnostic> {
    let &Subject { definition, operator, role, .. } = subject;
    let Some(Role::Elimination(constructor)) = role else { return Ok(()) };
    for pattern in operator.reductions.iter().filter_map(|it| operator.principal_pattern(it)) {
        let Some(matched) = definition.operator_of(pattern) else { continue };
        let label = match type_of_value(matched, definition) {
            Some(other) if other.id != constructor.id => format!("a value of {}", other.quoted()),
            None if matched.values.is_empty() => "not a value".into(),
            _ => continue,
        };
        let [name, wanted, matched] = [operator, constructor, matched].map(Operator::quoted);
        let message = format!("{name} takes apart values of {wanted}, but matches {matched}");
        return Err(Diagnostic::error(pattern.span(), message).label(format!("this is {label}")));
    }
    Ok(())
}

/// A handler has a reduction for the error and one for a value.
pub fn handles_errors_and_values(subject: &Subject) -> Result<(), Diagnostic> {
    let &Subject { definition, operator, role, .. } = subject;
    let Some(Role::Handler) = role else { return Ok(()) };
    let mut errors = definition.of_sort(Sort::Expression).filter(|it| !it.errors.is_empty());
    errors.try_for_each(|error| has_reductions_for(subject, "error", error, &error.errors))?;
    if operator.reductions.iter().any(|it| has_only_variables(&it.left) && is_unconditional(it)) {
        return Ok(());
    }
    let problem = format!("the error handler {} has no reduction for a value", operator.quoted());
    Err(may_get_stuck(operator.span, problem)
        .help("add one that has a variable, such as `V`, for the first expression"))
}

/// A derived operator has a reduction that asks for nothing but values.
pub fn derived_form_reduces(&Subject { operator, role, .. }: &Subject) -> Result<(), Diagnostic> {
    if !matches!(role, Some(Role::Derived)) || operator.reductions.iter().any(is_unconditional) {
        return Ok(());
    }
    let problem = format!("no reduction of {} always applies", operator.quoted());
    Err(may_get_stuck(operator.reductions[0].left.span(), problem)
        .label("this repeats a variable, or has a premise about more than a variable"))
}

fn is_unconditional(reduction: &Reduction) -> bool {
    reduction.conditions.is_empty() && !reduction.repeats_a_variable
}

/// Requires a reduction for each of the `forms` of `result` at the principal argument.
fn has_reductions_for(
    &Subject { definition, operator, .. }: &Subject,
    noun: &str,
    result: &Operator,
    forms: &[Form],
) -> Result<(), Diagnostic> {
    let is_about = |it: &&Reduction| {
        let matched = operator.principal_pattern(it).and_then(|it| it.operator());
        matched.is_none_or(|it| it == result.id)
    };
    let reductions: Vec<_> = operator.reductions.iter().filter(is_about).collect();
    let demands = demands(operator, &reductions, result);
    let is_covered = |form: &&Form| demands.iter().any(|it| it.without(form.values).is_empty());
    let Some(form) = forms.iter().find(|it| !is_covered(it)) else { return Ok(()) };
    let (name, missing) = (operator.quoted(), definition.quote(form.span));
    let error =
        may_get_stuck(operator.span, format!("{name} has no reduction for the {noun} {missing}"))
            .also(form.span, format!("the {noun} is declared here"));
    let narrow = reductions.first().map(|it| it.left.span());
    Err(narrow
        .into_iter()
        .fold(error, |error, it| error.also(it, "this does not always apply to it")))
}

/// For each of the `reductions` that applies whenever `result` is the principal argument and has
/// values at some positions, gives those that evaluation does not see to.
fn demands(operator: &Operator, reductions: &[&Reduction], result: &Operator) -> Vec<Positions> {
    let none = Positions::default();
    // An error never becomes a value, so what waits for it is never evaluated.
    let blocked = operator.principal().filter(|_| !result.errors.is_empty());
    let never = evaluated(operator, none, None).without(evaluated(operator, none, blocked));
    let evaluated_inside = evaluated(result, none, None);
    let demand = |reduction: &&Reduction| {
        let (left, pattern) = (&reduction.left, operator.principal_pattern(reduction)?);
        let forms = left.arguments().iter().filter(|it| it.variable().is_none()).count();
        let waits = reduction.values_in(left).iter().any(|it| never.contains(it));
        match forms {
            _ if waits || !is_unconditional(reduction) => None,
            0 => Some(none),
            1 if pattern.operator().is_some() && has_only_variables(pattern) => {
                Some(reduction.values_in(pattern).without(evaluated_inside))
            }
            _ => None,
        }
    };
    reductions.iter().filter_map(demand).collect()
}

fn holes(operator: &Operator) -> Positions {
    operator.contexts.iter().map(|it| it.hole).collect()
}

/// The arguments that contexts make values of, if those in `reached` are, and `blocked` never is.
fn evaluated(operator: &Operator, mut reached: Positions, blocked: Option<usize>) -> Positions {
    loop {
        let open = operator.contexts.iter().filter(|it| it.form.values.without(reached).is_empty());
        let holes = open.map(|it| it.hole).filter(|&it| Some(it) != blocked);
        let further = holes.fold(reached, Positions::with);
        if further == reached {
            return reached;
        }
        reached = further;
    }
}

fn no_context(operator: &Operator, position: usize, span: Span) -> Diagnostic {
    let error = may_get_stuck(span, format!("{} is never evaluated", argument(operator, position)));
    if operator.kinds[position].binder.is_some() {
        return error.help("it is under a binder, where no context may go");
    }
    let holes = holes(operator);
    let marks = (0..operator.kinds.len()).map(|it| match it {
        _ if it == position => " C",
        _ if it < position && holes.contains(it) => " v",
        _ => " e",
    });
    error.help(format!("add `({}{})` to the contexts", operator.name, marks.collect::<String>()))
}
