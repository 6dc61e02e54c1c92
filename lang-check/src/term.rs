//! One tree for programs, types, and the patterns in rules.

use std::rc::Rc;

use impc_base::recursion::deeper;
use impc_base::source::Span;

use crate::definition::{OperatorId, Sort};
use crate::fuel::{Exhausted, Fuel};

/// What stands at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Operator(OperatorId),
    /// Binds a variable of this sort in its one argument.
    Binder(Sort),
    /// The variable of a binder, as a de Bruijn index.
    Bound(usize),
    /// The variable of a binder that has been opened.
    Free(usize),
    /// A rule's variable, or an unknown of unification. Its arguments are the variables that it may
    /// mention, or what replaces them. So `R[t/x]` is `R` applied to `t`, and `R` is `(x)R[x/x]`.
    Unknown(usize),
    /// An unknown that may not be instantiated, and so stands for anything at all.
    Arbitrary(usize),
}

/// A tree that is cheap to clone.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    head: Head,
    arguments: Vec<Term>,
    span: Span,
    size: usize,
    /// How many binders around it the term needs.
    loose: usize,
}

impl Drop for Node {
    fn drop(&mut self) {
        deeper(|| self.arguments.clear());
    }
}

/// A term, unless making it was too much work.
pub type Made = Result<Term, Exhausted>;

impl Term {
    pub fn new(head: Head, arguments: Vec<Term>) -> Term {
        Term::written(head, arguments, Span::default())
    }

    pub fn leaf(head: Head) -> Term {
        Term::new(head, Vec::new())
    }

    /// A term that stands at `span` in a text.
    pub fn written(head: Head, arguments: Vec<Term>, span: Span) -> Term {
        let size = arguments.iter().fold(1, |sum: usize, it| sum.saturating_add(it.size()));
        let inside = arguments.iter().map(|it| it.0.loose).max().unwrap_or(0);
        let loose = match head {
            Head::Bound(index) => index + 1,
            Head::Binder(_) => inside.saturating_sub(1),
            _ => inside,
        };
        Term(Rc::new(Node { head, arguments, span, size, loose }))
    }

    /// The same term, as if it stood at `span`.
    pub fn at(&self, span: Span) -> Term {
        Term::written(self.head(), self.arguments().to_vec(), span)
    }

    /// This as the body of a binder, if there is to be one.
    pub fn under(self, binder: Option<Sort>) -> Term {
        let span = self.span();
        binder.into_iter().fold(self, |body, it| Term::written(Head::Binder(it), vec![body], span))
    }

    /// The variables of the `count` nearest binders, outermost first.
    pub fn parameters(count: usize) -> Vec<Term> {
        (0..count).rev().map(|index| Term::leaf(Head::Bound(index))).collect()
    }

    pub fn head(&self) -> Head {
        self.0.head
    }

    pub fn arguments(&self) -> &[Term] {
        &self.0.arguments
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn operator(&self) -> Option<OperatorId> {
        if let Head::Operator(id) = self.head() { Some(id) } else { None }
    }

    /// The body of a binder. Any other term is its own.
    pub fn body(&self) -> &Term {
        if let Head::Binder(_) = self.head() { &self.arguments()[0] } else { self }
    }

    /// The variable of a rule that this pattern is, binder included.
    pub fn variable(&self) -> Option<usize> {
        if let Head::Unknown(id) = self.body().head() { Some(id) } else { None }
    }

    pub fn with_argument(&self, position: usize, argument: Term) -> Term {
        let mut arguments = self.arguments().to_vec();
        arguments[position] = argument;
        Term::new(self.head(), arguments)
    }

    /// Whether the two differ at most in the names of bound variables.
    pub fn equals(&self, other: &Term, fuel: &Fuel) -> Result<bool, Exhausted> {
        let mut pairs = vec![(self, other)];
        while let Some((left, right)) = pairs.pop() {
            fuel.burn(1)?;
            if left.head() != right.head() || left.size() != right.size() {
                return Ok(false);
            }
            pairs.extend(left.arguments().iter().zip(right.arguments()));
        }
        Ok(true)
    }

    /// Replaces the outermost parts for which `replace` has something. That is told how many
    /// binders a part is under, counting from `depth`.
    pub fn rewrite<E: From<Exhausted>>(
        &self,
        depth: usize,
        fuel: &Fuel,
        replace: &mut impl FnMut(&Term, usize) -> Result<Option<Term>, E>,
    ) -> Result<Term, E> {
        fuel.burn(1)?;
        if let Some(replacement) = deeper(|| replace(self, depth))? {
            return Ok(replacement);
        }
        if self.arguments().is_empty() {
            return Ok(self.clone());
        }
        let depth = depth + usize::from(matches!(self.head(), Head::Binder(_)));
        let arguments = self.arguments().iter().map(|it| it.rewrite(depth, fuel, replace));
        Ok(Term::written(self.head(), deeper(|| arguments.collect::<Result<_, E>>())?, self.span()))
    }

    /// Replaces each leaf that has this head with a term that needs no binder.
    pub fn replace(&self, leaf: Head, with: &Term, fuel: &Fuel) -> Made {
        self.rewrite(0, fuel, &mut |it, _| Ok((it.head() == leaf).then(|| with.clone())))
    }

    /// Moves the term under `by` more binders, which go outside its `kept` nearest.
    fn shift(&self, by: usize, kept: usize, fuel: &Fuel) -> Made {
        self.rewrite(kept, fuel, &mut |it, depth| {
            Ok(match it.head() {
                _ if by == 0 || it.0.loose <= depth => Some(it.clone()),
                Head::Bound(index) => Some(Term::leaf(Head::Bound(index + by))),
                _ => None,
            })
        })
    }

    /// Takes away the nearest binders, and puts `values` for their variables, outermost first.
    pub fn instantiate(&self, values: &[Term], fuel: &Fuel) -> Made {
        self.rewrite(0, fuel, &mut |it, depth| match it.head() {
            _ if values.is_empty() || it.0.loose <= depth => Ok(Some(it.clone())),
            Head::Bound(index) => match values.iter().rev().nth(index - depth) {
                Some(value) if let Head::Free(_) = value.head() => Ok(Some(value.at(it.span()))),
                Some(value) => value.shift(depth, 0, fuel).map(Some),
                None => Ok(Some(Term::leaf(Head::Bound(index - values.len())))),
            },
            _ => Ok(None),
        })
    }

    /// This pattern with `values` for the variables of its rule. Where a variable includes a
    /// binder, its value is the body.
    pub fn fill(&self, values: &[Term], fuel: &Fuel) -> Made {
        self.fill_under(0, values, fuel)
    }

    fn fill_under(&self, depth: usize, values: &[Term], fuel: &Fuel) -> Made {
        self.rewrite(depth, fuel, &mut |it, depth| {
            let Head::Unknown(id) = it.head() else { return Ok(None) };
            let arguments = it.arguments().iter().map(|it| it.fill_under(depth, values, fuel));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            let body = values[id].shift(depth, arguments.len(), fuel)?;
            Ok(Some(body.instantiate(&arguments, fuel)?.at(it.span())))
        })
    }
}
