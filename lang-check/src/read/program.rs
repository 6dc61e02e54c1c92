//! Programs in a defined language, such as `(call (fn (bool) (y)y) (true))`.

use impc_base::diagnostic::wording::quoted;
use impc_base::recursion::deeper;
use impc_base::{Diagnostic, Source};
use rustc_hash::FxHashMap;

use super::tokens::{Parsed, Tokens};
use crate::definition::{Definition, Kind, Sort};
use crate::term::{Head, Term};

/// Reads a closed expression, and gives the names of the arbitrary types in it, by number.
pub fn read_program<'s>(
    definition: &Definition,
    source: &'s Source,
) -> Parsed<(Term, Vec<&'s str>)> {
    let (bound, depth, arbitrary) = Default::default();
    let mut reader = Reader { tokens: Tokens::of(source)?, definition, bound, depth, arbitrary };
    let term = reader.term(Kind::EXPRESSION)?;
    if !reader.tokens.are_over() {
        return Err(reader.tokens.unexpected("the end of the term"));
    }
    let mut names = vec![""; reader.arbitrary.len()];
    reader.arbitrary.into_iter().for_each(|(name, id)| names[id] = name);
    Ok((term, names))
}

struct Reader<'r, 's> {
    tokens: Tokens<'s>,
    definition: &'r Definition,
    /// For each sort and name, the depths at which it is bound.
    bound: [FxHashMap<&'s str, Vec<usize>>; 2],
    depth: usize,
    arbitrary: FxHashMap<&'s str, usize>,
}

impl<'s> Reader<'_, 's> {
    fn term(&mut self, kind: Kind) -> Parsed<Term> {
        let Some(binder) = kind.binder else { return deeper(|| self.body(kind.sort)) };
        let unwritten = if binder == Sort::Type { "X" } else { "x" };
        let name = self.binder_name(kind.sort).unwrap_or(unwritten);
        self.bound[binder as usize].entry(name).or_default().push(self.depth);
        self.depth += 1;
        let body = deeper(|| self.body(kind.sort))?;
        self.depth -= 1;
        self.bound[binder as usize].entry(name).or_default().pop();
        Ok(body.under(kind.binder))
    }

    /// Reads `(name)`, unless that is the body itself.
    fn binder_name(&mut self, body: Sort) -> Option<&'s str> {
        let [open, name, close, next] = [0, 1, 2, 3].map(|it| self.tokens.ahead(it));
        let is_binder = (open.text, close.text) == ("(", ")")
            && name.is_name()
            && next.text != ")"
            && self.definition.named(body, name.text).is_none();
        is_binder.then(|| [(); 3].map(|()| self.tokens.take())[1].text)
    }

    fn body(&mut self, sort: Sort) -> Parsed<Term> {
        let start = self.tokens.peek();
        if start.is_name() {
            return self.variable(sort);
        }
        if start.text != "(" {
            return Err(self.tokens.unexpected(sort.noun()));
        }
        let (operator, mut arguments) = (self.tokens.open_operator(self.definition, sort)?, vec![]);
        for &kind in &operator.kinds {
            self.tokens.expect_argument(operator, arguments.len(), start.span)?;
            arguments.push(self.term(kind)?);
        }
        let span = self.tokens.close_operator(operator, start.span)?;
        Ok(Term::written(Head::Operator(operator.id), arguments, span))
    }

    fn variable(&mut self, sort: Sort) -> Parsed<Term> {
        let token = self.tokens.take();
        let head = match self.bound[sort as usize].get(token.text).and_then(|it| it.last()) {
            Some(depth) => Head::Bound(self.depth - 1 - depth),
            None if sort == Sort::Type && token.is_variable() => {
                let count = self.arbitrary.len();
                Head::Arbitrary(*self.arbitrary.entry(token.text).or_insert(count))
            }
            None => {
                let operator = self.definition.named(sort, token.text);
                let help = operator.map(|_| "an operator is written in parentheses");
                let message = format!("{} is not bound", quoted(token.text));
                return Err(Diagnostic::error(token.span, message).maybe_help(help));
            }
        };
        Ok(Term::written(head, Vec::new(), token.span))
    }
}
