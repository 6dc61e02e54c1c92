//! Puts types of the language for the arbitrary ones in a counterexample.

use rustc_hash::FxHashMap;

use super::{Counterexample, FUEL_FOR_ONE, follow};
use crate::choices::Choices;
use crate::definition::{Definition, Operator, Sort};
use crate::fuel::{Exhausted, Fuel};
use crate::term::{Head, Term};
use crate::typing::Typed;

const TYPES_TRIED: usize = 3;

/// `found` with closed types, if it still goes wrong with some. A language may have none at all.
pub fn with_closed_types(definition: &Definition, found: Counterexample) -> Counterexample {
    let (types, fuel) = (closed_types(definition), Fuel::new(20 * FUEL_FOR_ONE));
    let mut choices = Choices::default();
    while !types.is_empty() {
        let mut chosen = FxHashMap::default();
        // Typing is closed under substitution, so the instance is well typed.
        let mut close = |term: &Term| {
            term.rewrite(0, &fuel, &mut |it, _| {
                let Head::Arbitrary(id) = it.head() else { return Ok::<_, Exhausted>(None) };
                Ok(chosen.entry(id).or_insert_with(|| choices.pick(&types)).cloned())
            })
        };
        let (Ok(term), Ok(ty)) = (close(&found.program.term), close(&found.program.ty)) else {
            break;
        };
        if let Ok(Some(closed)) = follow(definition, Typed { term, ty }, &fuel) {
            return closed;
        }
        if !choices.advance() {
            break;
        }
    }
    found
}

/// A few small closed types.
fn closed_types(definition: &Definition) -> Vec<Term> {
    let build = |operator: &Operator, inner: Option<&Term>| {
        let arguments = operator.kinds.iter().map(|kind| match (inner, kind.binder) {
            (None, Some(_)) => Some(Term::leaf(Head::Bound(0)).under(kind.binder)),
            _ => inner.map(|it| it.clone().under(kind.binder)),
        });
        Some(Term::new(Head::Operator(operator.id), arguments.collect::<Option<_>>()?))
    };
    let mut types: Vec<_> =
        definition.of_sort(Sort::Type).filter_map(|it| build(it, None)).collect();
    types.sort_by_key(Term::size);
    if let Some(smallest) = types.first().cloned() {
        let compound = definition.of_sort(Sort::Type).filter(|it| !it.kinds.is_empty());
        types.extend(compound.filter_map(|it| build(it, Some(&smallest))));
    }
    types.truncate(TYPES_TRIED);
    types
}
