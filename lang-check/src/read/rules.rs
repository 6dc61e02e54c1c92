//! Typing rules and reductions. A variable gets its kind from the first position that it has.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::recursion::deeper;
use impc_base::source::Span;
use rustc_hash::FxHashMap;

use super::tokens::{Parsed, Token, Tokens};
use crate::definition::{
    Definition, Kind, OperatorId, Premise, Reduction, Sort, TypingRule, Variable,
};
use crate::term::{Head, Term};

/// Reads one rule, and gives it to its operator.
pub fn read(tokens: &mut Tokens, definition: &mut Definition) -> Parsed<()> {
    let is_typing = tokens.eat("Gamma");
    let (variables, known, binders) = Default::default();
    let part = if is_typing { Part::Subject } else { Part::Left };
    let reader =
        Reader { tokens, definition, part, variables, known, binders, repeats_a_variable: false };
    if is_typing {
        let (operator, rule) = reader.typing_rule()?;
        definition.operators[operator.0].typing_rules.push(rule);
    } else {
        let (operator, rule) = reader.reduction()?;
        definition.operators[operator.0].reductions.push(rule);
    }
    Ok(())
}

/// The part of a rule that is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// What a typing rule types.
    Subject,
    /// The rest of a typing rule.
    Types,
    Left,
    /// The rest of a reduction.
    Right,
}

struct Reader<'r, 's> {
    tokens: &'r mut Tokens<'s>,
    definition: &'r Definition,
    part: Part,
    variables: Vec<Variable>,
    /// Each variable's number and first place.
    known: FxHashMap<&'s str, (usize, Span)>,
    /// The binders around the place being read.
    binders: Vec<Sort>,
    repeats_a_variable: bool,
}

impl<'s> Reader<'_, 's> {
    fn typing_rule(mut self) -> Parsed<(OperatorId, TypingRule)> {
        self.tokens.expect("|-")?;
        let (operator, subject) = self.application(Sort::Expression)?;
        let arguments = self.definition[operator].expressions().map(|it| &subject.arguments()[it]);
        let mut seen = Vec::new();
        for argument in arguments {
            if argument.variable().is_none() || seen.contains(&argument.variable()) {
                let message =
                    "a typing rule has a variable of its own for each expression argument";
                return Err(Diagnostic::error(argument.span(), message));
            }
            seen.push(argument.variable());
        }
        self.part = Part::Types;
        self.tokens.expect(":")?;
        let result = self.term(Kind::TYPE)?;
        let premises = self.premises(|reader| reader.typing_premise(&subject))?;
        Ok((operator, TypingRule { variables: self.variables, subject, result, premises }))
    }

    fn typing_premise(&mut self, subject: &Term) -> Parsed<Premise> {
        if !self.tokens.eat("Gamma") {
            return Err(self
                .tokens
                .unexpected("`Gamma`")
                .help("a typing rule has typing premises"));
        }
        let (binder, parameter) = if !self.tokens.eat(",") {
            (None, None)
        } else if self.tokens.eat("X") {
            (Some(Sort::Type), None)
        } else if self.tokens.eat("x") {
            self.tokens.expect(":")?;
            (Some(Sort::Expression), Some(self.term(Kind::TYPE)?))
        } else {
            return Err(self.tokens.unexpected("`x` or `X`"));
        };
        self.tokens.expect("|-")?;
        let name = self.tokens.peek();
        let variable = self.known.get(name.text).map(|&(id, _)| id);
        let position = subject.arguments().iter().position(|it| it.variable() == variable);
        let Some(position) = position.filter(|_| variable.is_some()) else {
            return Err(self.tokens.unexpected("an argument of the operator that the rule types"));
        };
        self.variable(name, Kind { binder, sort: Sort::Expression })?;
        self.tokens.take();
        self.tokens.expect(":")?;
        self.binders.extend(binder.filter(|&it| it == Sort::Type));
        let result = self.term(Kind::TYPE)?;
        self.binders.clear();
        Ok(Premise { position, parameter, result })
    }

    fn reduction(mut self) -> Parsed<(OperatorId, Reduction)> {
        if self.tokens.peek().text != "(" {
            return Err(self.tokens.unexpected("a typing rule or a reduction"));
        }
        let (operator, left) = self.application(Sort::Expression)?;
        self.part = Part::Right;
        self.tokens.expect("-->")?;
        let right = self.term(Kind::EXPRESSION)?;
        let conditions = self.premises(Self::value_premise)?.into_iter().flatten().collect();
        let Reader { variables, repeats_a_variable, .. } = self;
        Ok((operator, Reduction { variables, left, right, conditions, repeats_a_variable }))
    }

    /// Marks the variable that a premise is about, or else gives its term.
    fn value_premise(&mut self) -> Parsed<Option<Term>> {
        if !self.tokens.eat("value") {
            return Err(self.tokens.unexpected("`value`").help("a reduction cannot ask for types"));
        }
        let term = self.term(Kind::EXPRESSION)?;
        let Some(id) = term.variable().filter(|_| term.size() == 1) else { return Ok(Some(term)) };
        self.variables[id].matches_only_values = true;
        Ok(None)
    }

    /// Reads the premises, if there are any, and the full stop.
    fn premises<T>(&mut self, premise: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (mut premises, mut separator) = (Vec::new(), "<==");
        while self.tokens.eat(separator) {
            premises.push(premise(self)?);
            separator = "/\\";
        }
        if !self.tokens.eat(".") {
            return Err(self.tokens.unexpected(&format!("`.` or `{separator}`")));
        }
        Ok(premises)
    }

    fn term(&mut self, kind: Kind) -> Parsed<Term> {
        let token = self.tokens.peek();
        let is_lone_variable = token.is_variable() && self.tokens.ahead(1).text != "[";
        if is_lone_variable && kind.binder.is_some() {
            let head = Head::Unknown(self.variable(token, kind)?);
            return Ok(Term::written(head, Term::parameters(1), self.tokens.take().span)
                .under(kind.binder));
        }
        self.binders.extend(kind.binder);
        let body = deeper(|| match token.text {
            "(" => self.application(kind.sort).map(|(_, term)| term),
            _ if is_lone_variable => self.lone_variable(kind.sort),
            _ if token.is_variable() => self.substitution(kind.sort),
            _ if token.is_name() => Err(self.tokens.unexpected(kind.sort.noun()).help(
                "a variable starts with a capital, and an operator is written in parentheses",
            )),
            _ => Err(self.tokens.unexpected(kind.sort.noun())),
        })?;
        self.binders.truncate(self.binders.len() - usize::from(kind.binder.is_some()));
        Ok(body.under(kind.binder))
    }

    fn application(&mut self, sort: Sort) -> Parsed<(OperatorId, Term)> {
        let start = self.tokens.peek().span;
        let (operator, mut arguments) = (self.tokens.open_operator(self.definition, sort)?, vec![]);
        for &kind in &operator.kinds {
            self.tokens.expect_argument(operator, arguments.len(), start)?;
            arguments.push(self.term(kind)?);
        }
        let span = self.tokens.close_operator(operator, start)?;
        Ok((operator.id, Term::written(Head::Operator(operator.id), arguments, span)))
    }

    /// Reads a variable at a position without a binder. In a typing rule, a type under a binder
    /// of `X` may mention that: as `X`, or through a variable that includes the binder.
    fn lone_variable(&mut self, sort: Sort) -> Parsed<Term> {
        let token = self.tokens.take();
        let known = self.known.get(token.text).map(|&(id, _)| self.variables[id].kind);
        let is_under_x = sort == Sort::Type && self.part == Part::Types && !self.binders.is_empty();
        if is_under_x && token.text == "X" && known.is_none() {
            return Ok(Term::written(Head::Bound(0), Vec::new(), token.span));
        }
        // Alone after `Gamma, X`, a new variable is any type, and so may mention `X`.
        let is_whole = matches!(self.tokens.peek().text, "." | "/\\");
        let includes_x = is_under_x && known.map_or(is_whole, |it| it.binder.is_some());
        let id = self.variable(token, Kind { binder: includes_x.then_some(Sort::Type), sort })?;
        Ok(Term::written(Head::Unknown(id), Term::parameters(includes_x.into()), token.span))
    }

    /// Reads `R[t/x]`.
    fn substitution(&mut self, sort: Sort) -> Parsed<Term> {
        let token = self.tokens.take();
        if matches!(self.part, Part::Subject | Part::Left) {
            let message = "a rule cannot match a substitution";
            return Err(Diagnostic::error(self.tokens.peek().span, message));
        }
        let known = self.known.get(token.text).and_then(|&(id, _)| self.variables[id].kind.binder);
        let binder = known.filter(|_| sort == Sort::Expression).unwrap_or(sort);
        let id = self.variable(token, Kind { binder: Some(binder), sort })?;
        self.tokens.open("[")?;
        let value = self.term(Kind { binder: None, sort: binder })?;
        self.tokens.expect("/")?;
        if !self.tokens.eat("x") && !self.tokens.eat("X") {
            return Err(self.tokens.unexpected("`x` or `X`"));
        }
        self.tokens.close("]")?;
        Ok(Term::written(Head::Unknown(id), vec![value], self.tokens.since(token.span)))
    }

    /// The number of the variable `token`, which stands where `kind` is needed.
    fn variable(&mut self, token: Token<'s>, kind: Kind) -> Parsed<usize> {
        let error = |problem: &str| {
            Diagnostic::error(token.span, format!("{} {problem}", quoted(token.text)))
        };
        if let Some(&(id, first)) = self.known.get(token.text) {
            self.repeats_a_variable |= self.part == Part::Left;
            let held = self.variables[id].kind;
            if held == kind {
                return Ok(id);
            }
            let problem = format!("is {}, but {} is needed here", held.noun(), kind.noun());
            return Err(error(&problem).also(first, "it gets its meaning here"));
        }
        if self.part == Part::Right {
            return Err(error("does not occur on the left side of this reduction"));
        }
        let matches_only_values = self.part == Part::Left && token.text.starts_with('V');
        if matches_only_values && kind.sort == Sort::Type {
            return Err(error("matches only values, but a type stands here"));
        }
        self.known.insert(token.text, (self.variables.len(), token.span));
        self.variables.push(Variable { name: token.text.into(), kind, matches_only_values });
        Ok(self.variables.len() - 1)
    }
}
