//! Each operator has one typing rule, which types every expression argument, and one role.

use impc_base::Diagnostic;

use super::{Subject, argument, may_get_stuck};
use crate::definition::{Definition, Operator};
use crate::term::{Head, Term};

/// The part that an operator plays in its language.
#[derive(Clone, Copy)]
pub enum Role<'d> {
    Value,
    Error,
    /// It takes apart the values of this type constructor.
    Elimination(&'d Operator),
    Handler,
    Derived,
}

impl<'d> Role<'d> {
    /// Recognises the role of `operator`, or says why it has not exactly one.
    pub fn of(operator: &Operator, definition: &'d Definition) -> Result<Self, Diagnostic> {
        let name = operator.quoted();
        match (operator.values.first(), operator.errors.first(), operator.reductions.first()) {
            (Some(_), None, None) => Ok(Role::Value),
            (None, Some(_), None) => Ok(Role::Error),
            (Some(value), Some(error), _) => {
                Err(Diagnostic::error(error.span, format!("{name} is both an error and a value"))
                    .also(value.span, "declared a value here"))
            }
            (Some(form), None, Some(reduction)) | (None, Some(form), Some(reduction)) => {
                let message = format!("{name} is a result, and yet it has a reduction");
                Err(Diagnostic::error(reduction.left.span(), message)
                    .also(form.span, "declared a result here"))
            }
            (None, None, _) if operator.handles_errors(definition) => Ok(Role::Handler),
            (None, None, _) if is_derived(operator) => Ok(Role::Derived),
            (None, None, _) => match eliminated_type(operator, definition) {
                Some(constructor) => Ok(Role::Elimination(constructor)),
                None => Err(no_role(operator)),
            },
        }
    }

    /// The role of `operator` in words.
    pub fn describe(self, operator: &Operator, definition: &Definition) -> String {
        match self {
            Role::Value => {
                let constructor = type_of_value(operator, definition);
                format!("value of {}", constructor.map_or("no type", |it| &it.name))
            }
            Role::Error => "error".into(),
            Role::Elimination(constructor) => format!("elimination form of {}", constructor.name),
            Role::Handler => "error handler".into(),
            Role::Derived => "derived".into(),
        }
    }
}

/// Its reductions match only variables. It has at least one.
fn is_derived(operator: &Operator) -> bool {
    let reductions = &operator.reductions;
    !reductions.is_empty() && reductions.iter().all(|it| has_only_variables(&it.left))
}

/// The constructor with which its rule types its principal argument.
fn eliminated_type<'d>(operator: &Operator, definition: &'d Definition) -> Option<&'d Operator> {
    let premise = operator.typing_rules.first()?.premise_for(operator.principal()?)?;
    definition.operator_of(&premise.result)
}

/// The constructor of the type that its rule gives `operator`, if that is a value.
pub fn type_of_value<'d>(operator: &Operator, definition: &'d Definition) -> Option<&'d Operator> {
    let rule = operator.typing_rules.first().filter(|_| !operator.values.is_empty())?;
    definition.operator_of(&rule.result)
}

pub fn has_only_variables(pattern: &Term) -> bool {
    pattern.arguments().iter().all(|it| it.variable().is_some())
}

fn no_role(operator: &Operator) -> Diagnostic {
    let name = operator.quoted();
    let mut patterns = operator.reductions.iter().flat_map(|it| it.left.arguments());
    let Some(pattern) = patterns.find(|it| it.variable().is_none()) else {
        return may_get_stuck(operator.span, format!("{name} is not a value and has no reduction"));
    };
    may_get_stuck(pattern.span(), format!("{name} has no role"))
        .label("this is not a variable")
        .help(
            "only an elimination form looks into an argument: its first expression, \
         to which its typing rule gives a constructed type",
        )
}

/// Each operator has one typing rule.
pub fn has_one_typing_rule(&Subject { operator, .. }: &Subject) -> Result<(), Diagnostic> {
    let name = operator.quoted();
    match &operator.typing_rules[..] {
        [_] => Ok(()),
        [] => Err(Diagnostic::error(operator.span, format!("{name} has no typing rule"))),
        [first, second, ..] => Err(Diagnostic::error(
            second.subject.span(),
            format!("{name} has a second typing rule"),
        )
        .also(first.subject.span(), "the first is here")),
    }
}

/// The typing rule types every expression argument.
pub fn types_every_argument(&Subject { operator, .. }: &Subject) -> Result<(), Diagnostic> {
    let Some(rule) = operator.typing_rules.first() else { return Ok(()) };
    let Some(untyped) = operator.expressions().find(|&it| rule.premise_for(it).is_none()) else {
        return Ok(());
    };
    let span = rule.subject.arguments()[untyped].span();
    Err(may_get_stuck(span, format!("{} is not typed", argument(operator, untyped)))
        .label("no premise gives this a type"))
}

/// Each operator has one role.
pub fn has_one_role(&Subject { operator, definition, .. }: &Subject) -> Result<(), Diagnostic> {
    // A missing typing rule or premise can hide the role, and has been reported.
    let types =
        |position| operator.typing_rules.iter().any(|it| it.premise_for(position).is_some());
    if operator.principal().is_none_or(types) {
        Role::of(operator, definition).map(drop)
    } else {
        Ok(())
    }
}

/// The rule of a value gives it a type that is built with a constructor.
pub fn value_has_a_constructed_type(subject: &Subject) -> Result<(), Diagnostic> {
    let Subject { operator, role, .. } = subject;
    let (Some(Role::Value), Some(rule)) = (role, operator.typing_rules.first()) else {
        return Ok(());
    };
    if rule.result.operator().is_some() {
        return Ok(());
    }
    let problem = format!("the value {} is of no one type", operator.quoted());
    Err(may_get_stuck(rule.result.span(), problem)
        .label("this is not built with an operator of the `Type` line"))
}

/// The rule of an error gives it a type variable that occurs nowhere else.
pub fn error_has_every_type(&Subject { operator, role, .. }: &Subject) -> Result<(), Diagnostic> {
    let (Some(Role::Error), Some(rule)) = (role, operator.typing_rules.first()) else {
        return Ok(());
    };
    let premises = rule.premises.iter().flat_map(|it| it.parameter.iter().chain([&it.result]));
    let is_variable = matches!(rule.result.head(), Head::Unknown(_)) && rule.result.size() == 1;
    if is_variable && !occurs(rule.result.head(), premises.chain([&rule.subject]).collect()) {
        return Ok(());
    }
    let name = operator.quoted();
    let message = format!("the error {name} does not have every type, so programs may change type");
    Err(Diagnostic::error(rule.result.span(), message)
        .label("this should be a variable that occurs nowhere else in the rule")
        .help("an error takes the place of the program around it, whatever type that has"))
}

fn occurs(head: Head, mut terms: Vec<&Term>) -> bool {
    while let Some(term) = terms.pop() {
        if term.head() == head {
            return true;
        }
        terms.extend(term.arguments());
    }
    false
}
