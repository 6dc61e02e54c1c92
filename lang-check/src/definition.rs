//! A language definition, as it was read: operators, each with all that the file says of it.

use std::ops::Index;

use impc_base::Source;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;
use rustc_hash::FxHashMap;

use crate::term::Term;

/// The grammar, typing rules and reductions of a language.
pub struct Definition {
    pub(crate) source: Source,
    /// Those of expressions, and then those of types.
    pub(crate) operators: Vec<Operator>,
    /// By sort, as a type and an expression may share a name.
    pub(crate) names: [FxHashMap<String, OperatorId>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Expression,
    Type,
}

/// What an argument holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Kind {
    pub binder: Option<Sort>,
    pub sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OperatorId(pub usize);

/// A set of an operator's arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Positions(u64);

pub struct Operator {
    pub id: OperatorId,
    pub name: String,
    pub sort: Sort,
    /// Its form in the `Expression` or `Type` line.
    pub span: Span,
    pub kinds: Vec<Kind>,
    pub values: Vec<Form>,
    pub errors: Vec<Form>,
    pub contexts: Vec<Context>,
    pub typing_rules: Vec<TypingRule>,
    pub reductions: Vec<Reduction>,
}

/// An operator in the `Value`, `Error` or `Context` line.
pub struct Form {
    pub span: Span,
    /// The arguments that must be values.
    pub values: Positions,
}

pub struct Context {
    pub form: Form,
    pub hole: usize,
}

/// A variable of one rule.
pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub matches_only_values: bool,
}

pub struct TypingRule {
    pub variables: Vec<Variable>,
    /// The operator, with a variable of its own for each expression argument.
    pub subject: Term,
    pub result: Term,
    pub premises: Vec<Premise>,
}

pub struct Premise {
    /// The argument that it types.
    pub position: usize,
    /// The type of `x`, if the argument binds that.
    pub parameter: Option<Term>,
    /// The argument's type. If the argument binds `X`, this is under that binder.
    pub result: Term,
}

pub struct Reduction {
    pub variables: Vec<Variable>,
    pub left: Term,
    pub right: Term,
    /// What has to be a value, apart from single variables.
    pub conditions: Vec<Term>,
    /// Whether a variable occurs twice on the left.
    pub repeats_a_variable: bool,
}

impl Definition {
    pub(crate) fn of_sort(&self, sort: Sort) -> impl Iterator<Item = &Operator> {
        self.operators.iter().filter(move |it| it.sort == sort)
    }

    pub(crate) fn named(&self, sort: Sort, name: &str) -> Option<&Operator> {
        self.names[sort as usize].get(name).map(|&id| &self[id])
    }

    /// The operator at the top of `term`.
    pub(crate) fn operator_of(&self, term: &Term) -> Option<&Operator> {
        term.operator().map(|id| &self[id])
    }

    /// The text at `span`, on one line and in quotes.
    pub(crate) fn quote(&self, span: Span) -> String {
        quoted(self.source.text()[span.range()].split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

impl Index<OperatorId> for Definition {
    type Output = Operator;

    fn index(&self, id: OperatorId) -> &Operator {
        &self.operators[id.0]
    }
}

impl Sort {
    pub fn noun(self) -> &'static str {
        match self {
            Sort::Expression => "an expression",
            Sort::Type => "a type",
        }
    }
}

impl Kind {
    pub const EXPRESSION: Kind = Kind { binder: None, sort: Sort::Expression };
    pub const TYPE: Kind = Kind { binder: None, sort: Sort::Type };

    pub fn noun(self) -> String {
        let binds = match self.binder {
            None => "",
            Some(Sort::Expression) => " that binds `x`",
            Some(Sort::Type) => " that binds `X`",
        };
        format!("{}{binds}", self.sort.noun())
    }
}

impl Positions {
    /// The most arguments that an operator can have.
    pub const MOST: usize = u64::BITS as usize;

    pub fn contains(self, position: usize) -> bool {
        self.0 >> position & 1 == 1
    }

    pub fn with(self, position: usize) -> Self {
        Positions(self.0 | 1 << position)
    }

    pub fn without(self, others: Self) -> Self {
        Positions(self.0 & !others.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..Self::MOST - self.0.leading_zeros() as usize).filter(move |&it| self.contains(it))
    }
}

impl FromIterator<usize> for Positions {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        positions.into_iter().fold(Positions::default(), Positions::with)
    }
}

impl Operator {
    pub fn quoted(&self) -> String {
        quoted(&self.name)
    }

    /// Its expression arguments, with or without a binder.
    pub fn expressions(&self) -> impl Iterator<Item = usize> {
        (0..self.kinds.len()).filter(|&it| self.kinds[it].sort == Sort::Expression)
    }

    /// Its first expression argument.
    pub fn principal(&self) -> Option<usize> {
        self.expressions().next()
    }

    /// What `reduction` has at the principal argument.
    pub fn principal_pattern<'r>(&self, reduction: &'r Reduction) -> Option<&'r Term> {
        self.principal().map(|it| &reduction.left.arguments()[it])
    }

    /// Whether one of its reductions matches an error at the principal argument.
    pub fn handles_errors(&self, definition: &Definition) -> bool {
        let patterns = self.reductions.iter().filter_map(|it| self.principal_pattern(it));
        patterns.filter_map(|it| definition.operator_of(it)).any(|it| !it.errors.is_empty())
    }
}

impl TypingRule {
    pub fn premise_for(&self, position: usize) -> Option<&Premise> {
        self.premises.iter().find(|it| it.position == position)
    }
}

impl Reduction {
    /// The arguments of `pattern`, a part of the left side, that are variables for values.
    pub fn values_in(&self, pattern: &Term) -> Positions {
        let is_value = |it: &Term| {
            it.variable().is_some_and(|variable| self.variables[variable].matches_only_values)
        };
        (0..pattern.arguments().len()).filter(|&it| is_value(&pattern.arguments()[it])).collect()
    }
}
