//! Testing whether the last terms of two files are applicatively bisimilar.
//!
//! A random context applies the term to arguments, takes the results apart, and shows what can be
//! seen of them at their types. It is source text, so a difference is reported as a program that
//! anyone can run.

mod argument;
mod context;
mod observer;
mod report;
mod side;

use std::time::Instant;

use bumpalo_herd::Herd;
use context::{Context, Maker};
use impc_base::{Diagnostic, Source};
pub use report::Verdict;
use report::{Difference, Undecided};
use rustc_hash::FxHashSet;
use side::{Outcomes, Side};

use crate::check::Checker;
use crate::limits;
use crate::parse::numbers_in;
use crate::types::{GaveUp, Ty};

/// How many contexts are made for each that is wanted, before it seems that there are no more.
const ATTEMPTS: usize = 5;

/// So many are made however late it is.
const FIRST_ATTEMPTS: usize = 20;
/// So many pass only pure arguments, because a difference that those show is the more telling.
const PURE_ATTEMPTS: usize = 200;

/// How hard to look for a difference.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many different contexts to try.
    pub contexts: usize,
    /// The fuel for a file's own commands.
    pub fuel_for_file: u64,
    /// The fuel for a term in one context.
    pub fuel: u64,
    /// When to stop early.
    pub deadline: Option<Instant>,
}

/// Two files whose last terms have a common type.
pub struct Pair<'a> {
    checker: Checker<'a>,
    sides: [Side<'a>; 2],
    common: Ty<'a>,
    /// Whether a context has to ascribe that type to its hole.
    is_widened: bool,
}

impl<'a> Pair<'a> {
    /// There is a pair unless one of the new `diagnostics` of either source is an error.
    pub fn new(
        sources: [&'a Source; 2],
        arenas: &'a Herd,
        diagnostics: &mut [Vec<Diagnostic>; 2],
    ) -> Option<Self> {
        let mut checker = Checker::new(arenas);
        let [first, second] =
            [0, 1].map(|it| Side::new(sources[it], &mut checker, arenas, &mut diagnostics[it]));
        let (sides, [_, errors]) = ([first?, second?], diagnostics);
        let (s, t) = (sides[0].ty, sides[1].ty);
        checker.types.steps = limits::steps(0);
        let why = match (checker.agreement(s, t), checker.is_equivalent(s, t)) {
            (Ok(Some(common)), Ok(is_same)) => {
                let common = if is_same { s } else { common };
                return Some(Pair { checker, sides, common, is_widened: !is_same });
            }
            (Ok(None), _) => "the last terms have no common type",
            (Err(GaveUp), _) | (_, Err(GaveUp)) => "the type checker gave up on a common type",
        };
        let error = Diagnostic::error(sides[1].span(), why)
            .label(format!("this has the type {}", t.quoted()))
            .help(format!("the last term of {} has the type {}", sources[0].name(), s.quoted()));
        impc_base::diagnostic::publish(vec![error], sources[1], errors);
        None
    }

    /// Looks for a context that tells the terms apart. The same effort finds the same one.
    pub fn compare(mut self, effort: Effort) -> Verdict {
        self.sides.iter_mut().for_each(|side| side.start(effort.fuel_for_file));
        let mut verdict = Verdict {
            files: self.sides.each_ref().map(|it| it.source.name().into()),
            ty: self.common.quoted(),
            agreed: 0,
            undecided: Undecided::default(),
            difference: None,
        };
        let (mut maker, mut tried) = (self.maker(), FxHashSet::default());
        for attempt in 0..effort.contexts.saturating_mul(ATTEMPTS) {
            let is_late = effort.deadline.is_some_and(|it| Instant::now() > it);
            if verdict.agreed + verdict.undecided.count == effort.contexts
                || (is_late && attempt > FIRST_ATTEMPTS)
            {
                break;
            }
            let has_effects = attempt >= PURE_ATTEMPTS && attempt % 2 == 0;
            let context = maker.context(&mut self.checker, attempt, has_effects);
            let Some(context) = context.filter(|it| tried.insert(it.body())) else { continue };
            match self.outcomes(&context, effort.fuel) {
                Some(both) if Outcomes::differ(&both) && self.is_well_typed(&context) => {
                    verdict.difference = Some(self.shrunk(context, both, effort.fuel));
                    break;
                }
                Some(both) if both.iter().all(|it| it.is_complete) => {
                    verdict.agreed += usize::from(!Outcomes::differ(&both));
                }
                // Some runs ended, so each call may multiply their number.
                Some(both)
                    if both.iter().all(|it| !it.seen.is_empty()) && maker.shorten(&context) => {}
                Some(both) => {
                    verdict.undecided.add(context.around(HOLE), both.map(|it| it.is_complete));
                }
                None => {}
            }
        }
        verdict
    }

    fn maker(&self) -> Maker<'a> {
        let [first, second] = &self.sides;
        let shared = first.abbreviations.intersection(&second.abbreviations).copied().collect();
        let numbers = self.sides.iter().flat_map(|it| numbers_in(it.source.text())).collect();
        Maker::new(self.common, self.is_widened, shared, numbers)
    }

    /// Those of each term, unless the context does not parse, as it may not once it is shrunk.
    fn outcomes(&self, context: &Context, fuel: u64) -> Option<[Outcomes; 2]> {
        let source = Source::new("context", format!("lambda it:Top. {};", context.body()));
        let arenas = Herd::new();
        let function = crate::parse(&source, &arenas, &mut Vec::new())?.last_term()?.1;
        Some(self.sides.each_ref().map(|side| side.outcomes(function, fuel)))
    }

    /// Whether each file is still valid with its term in the context.
    fn is_well_typed(&self, context: &Context) -> bool {
        self.sides.iter().all(|side| {
            let (source, arenas) = (side.with(context), Herd::new());
            let program = crate::parse(&source, &arenas, &mut Vec::new());
            program.is_some_and(|it| crate::check(&it, &arenas, &mut Vec::new()).is_some())
        })
    }

    fn shrunk(&self, mut context: Context, mut outcomes: [Outcomes; 2], fuel: u64) -> Difference {
        let differs = |smaller: Context| {
            let both = self.outcomes(&smaller, fuel).filter(Outcomes::differ)?;
            self.is_well_typed(&smaller).then_some((smaller, both))
        };
        while let Some(smaller) = context.smaller().into_iter().find_map(differs) {
            (context, outcomes) = smaller;
        }
        // What differs at its type differs as a whole too, and the whole is easier to read.
        let (context, outcomes) = differs(context.plain()).unwrap_or((context, outcomes));
        Difference { context: context.around(HOLE), outcomes }
    }
}

/// Where the term goes in a context that is shown.
const HOLE: &str = "□";

#[cfg(test)]
impl Pair<'_> {
    /// The first of `count` contexts that is not well typed.
    pub(crate) fn ill_typed_context(mut self, count: usize) -> Option<String> {
        let mut maker = self.maker();
        let contexts =
            (0..count).filter_map(|n| maker.context(&mut self.checker, 9 * n, n % 2 == 0));
        let found = Vec::from_iter(contexts).into_iter().find(|it| !self.is_well_typed(it));
        found.map(|it| it.around(HOLE))
    }
}
