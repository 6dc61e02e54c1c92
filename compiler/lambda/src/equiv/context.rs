//! Random contexts: a series of steps, each of which uses the term or an earlier result.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::types::{Bounds, Kind::*, Quantifier, Ty, Variable};

const FEW_STEPS: usize = 3;
const MOST_STEPS: usize = 12;
/// The checker's steps for making one context.
const WORK: usize = 20_000;
/// A context mentions no type whose text is longer.
const LONGEST_TYPE: usize = 2000;

#[derive(Clone)]
pub(super) struct Context {
    /// What the hole is ascribed, if anything.
    ascription: String,
    /// Each is the text before all that follows, and after it.
    steps: Vec<(String, String)>,
    /// Each is a term that shows some value at its type, and a term for the value itself.
    shown: Vec<(String, String)>,
}

impl Context {
    /// The context, with the variable `it` for the term.
    pub fn body(&self) -> String {
        let result = match &self.shown[..] {
            [] => "unit".into(),
            [(only, _)] => only.clone(),
            all => format!("{{{}}}", Vec::from_iter(all.iter().map(|it| &*it.0)).join(", ")),
        };
        let before = self.steps.iter().flat_map(|it| [&*it.0, "\n"]);
        let after = self.steps.iter().rev().map(|it| &*it.1);
        before.chain([&*result]).chain(after).collect()
    }

    pub fn around(&self, term: &str) -> String {
        format!("let it = {term}{} in\n{}", self.ascription, self.body())
    }

    /// Each context that shows one thing fewer, or takes one step fewer.
    pub fn smaller(&self) -> Vec<Context> {
        let without = |all: &[_], at| [&all[..at], &all[at + 1..]].concat();
        let shown = (0..self.shown.len()).map(|at| (self.steps.clone(), without(&self.shown, at)));
        let steps = (0..self.steps.len()).map(|at| (without(&self.steps, at), self.shown.clone()));
        let context =
            |(steps, shown)| Context { ascription: self.ascription.clone(), steps, shown };
        shown.chain(steps.rev()).map(context).collect()
    }

    /// The same, but it shows whole values.
    pub fn plain(&self) -> Context {
        let shown = self.shown.iter().map(|(_, whole)| (whole.clone(), whole.clone()));
        Context { shown: shown.collect(), ..self.clone() }
    }
}

/// What all the contexts for a pair are made from.
pub(super) struct Maker<'a> {
    ty: Ty<'a>,
    is_widened: bool,
    /// The abbreviations that mean the same in both files.
    shared: FxHashSet<Ty<'a>>,
    /// The numbers in either file.
    pub numbers: Vec<u64>,
    pub random: Rng,
    most_steps: usize,
}

/// A context that is being made. Whatever cannot be made, for lack of values or of work, is `None`.
pub(super) struct Draft<'d, 'a> {
    pub maker: &'d mut Maker<'a>,
    pub checker: &'d mut Checker<'a>,
    pub steps: Vec<(String, String)>,
    /// The variables in scope.
    pub scope: Vec<(String, Ty<'a>)>,
    /// How many functions the current term is inside.
    pub functions: usize,
    /// Whether arguments may raise, and log how they are called.
    pub has_effects: bool,
    /// How large arguments may be.
    pub size: usize,
    names: usize,
}

impl<'a> Maker<'a> {
    pub fn new(ty: Ty<'a>, is_widened: bool, shared: FxHashSet<Ty<'a>>, numbers: Vec<u64>) -> Self {
        Maker { ty, is_widened, shared, numbers, random: Rng::with_seed(0), most_steps: MOST_STEPS }
    }

    /// Makes later contexts shorter than this one, unless it is short already.
    pub fn shorten(&mut self, context: &Context) -> bool {
        let is_long = context.steps.len() > FEW_STEPS;
        if is_long {
            self.most_steps = (self.most_steps.min(context.steps.len()) - 1).max(FEW_STEPS);
        }
        is_long
    }

    /// The higher `attempt` is, the larger the context may be.
    pub fn context(
        &mut self,
        checker: &mut Checker<'a>,
        attempt: usize,
        has_effects: bool,
    ) -> Option<Context> {
        checker.types.steps = WORK;
        let most = attempt.isqrt().min(MOST_STEPS);
        let (ty, length) = (self.ty, self.random.usize(most.min(1)..=most.min(self.most_steps)));
        let (scope, size) = (vec![("it".into(), ty)], 2 + most);
        let mut draft = Draft {
            maker: self,
            checker,
            steps: vec![],
            scope,
            functions: 0,
            has_effects,
            size,
            names: 0,
        };
        let ascription =
            if draft.maker.is_widened { format!(" as {}", draft.text(ty)?) } else { String::new() };
        let mut shown = Vec::new();
        if has_effects {
            draft.steps.push(("let log = ref (unit as Top) in".into(), String::new()));
            shown.push(("!log".into(), "!log".into()));
        }
        for _ in 0..length {
            draft.step();
        }
        for (x, ty) in draft.scope.clone() {
            let is_cell = matches!(draft.exposed(ty)?.kind, Cell(..));
            let whole = if is_cell { format!("!{x}") } else { x.clone() };
            shown.extend(draft.observer(&x, ty).map(|it| (it, whole)));
        }
        Some(Context { ascription, steps: draft.steps, shown })
    }
}

impl<'a> Draft<'_, 'a> {
    /// Mostly it goes on with the latest result. Going back to an earlier one finds hidden state.
    fn step(&mut self) -> Option<()> {
        let mut usable = self.scope.clone();
        usable.retain(|&(_, ty)| self.exposed(ty).is_some_and(|it| has_uses(it)));
        let latest = usable.len().checked_sub(1)?;
        let chosen = if self.chance(50) { latest } else { self.maker.random.usize(..=latest) };
        let (subject, ty) = usable.swap_remove(chosen);
        let (step, x, ty) = match self.exposed(ty)?.kind {
            Variant(cases) => {
                let (label, payload) = self.maker.random.choice(Vec::from_iter(cases.iter()))?;
                let others = cases.iter().filter(|it| it.0 != label);
                let others =
                    String::from_iter(others.map(|(it, _)| format!(" | <{it}=_> ==> \"{it}\"")));
                let x = self.name("x");
                (
                    (format!("case {subject} of <{label}={x}> ==> ("), format!("){others}")),
                    x,
                    payload,
                )
            }
            Quantified(Quantifier::Some, _, bounds, body) => {
                let (hidden, x) = (self.variable("X", bounds), self.name("x"));
                let step = format!("let {{{}, {x}}} = {subject} in", hidden.name);
                ((step, String::new()), x, self.checker.types.open_at(body, hidden).ok()?)
            }
            _ => {
                let (mut term, mut ty) = self.elimination(&subject, ty, self.size)?;
                while self.chance(85)
                    && matches!(
                        self.exposed(ty)?.kind,
                        Function(..) | Quantified(Quantifier::All, ..)
                    )
                    && let Some(further) = self.elimination(&term, ty, self.size)
                {
                    (term, ty) = further;
                }
                if self.chance(5) {
                    self.steps.push((format!("let _ = try {term} with unit in"), String::new()));
                    return Some(());
                }
                let x = self.name("x");
                ((format!("let {x} = {term} in"), String::new()), x, ty)
            }
        };
        self.steps.push(step);
        self.scope.push((x, ty));
        Some(())
    }

    /// A term that does one thing to `term`, and its type. Both terms are applications or simpler.
    pub fn elimination(&mut self, term: &str, ty: Ty<'a>, size: usize) -> Option<(String, Ty<'a>)> {
        let atom = if term.contains([' ', '!']) { format!("({term})") } else { term.into() };
        Some(match self.exposed(ty)?.kind {
            Function(None, domain, result) => {
                (format!("{term} {}", self.argument(domain, size)?), result)
            }
            Function(Some(_), domain, result) => {
                let Value(bounds) = self.exposed(domain)?.kind else { return None };
                let supplied = self.within(bounds)?;
                let result = self.checker.types.open(result, supplied).ok()?;
                (format!("{term} {{Type = {}}}", self.text(supplied)?), result)
            }
            Quantified(Quantifier::All, _, bounds, body) => {
                let supplied = self.within(bounds)?;
                let result = self.checker.types.open(body, supplied).ok()?;
                (format!("{term} [{}]", self.text(supplied)?), result)
            }
            Record(fields) => {
                let (label, field) = self.maker.random.choice(Vec::from_iter(fields.iter()))?;
                (format!("{atom}.{label}"), field)
            }
            Cell(access, contents) if access.writes() && (!access.reads() || self.chance(50)) => {
                let value = self.argument(contents, size)?;
                (format!("({term} := {value})"), self.base("Unit"))
            }
            Cell(_, contents) => (format!("!{atom}"), contents),
            _ => return None,
        })
    }

    /// Some type that is within `bounds`. `Nat` has the most values to tell apart.
    pub fn within(&mut self, bounds: Bounds<'a>) -> Option<Ty<'a>> {
        let mut candidates = [self.base("Nat"), bounds.upper, bounds.lower, self.base("Bool")];
        if self.chance(15) {
            self.maker.random.shuffle(&mut candidates);
        }
        candidates
            .into_iter()
            .find(|&it| self.fits(bounds.lower, it) && self.fits(it, bounds.upper))
    }

    pub fn fits(&mut self, sub: Ty<'a>, sup: Ty<'a>) -> bool {
        self.checker.is_subtype(sub, sup).unwrap_or(false)
    }

    pub fn exposed(&mut self, ty: Ty<'a>) -> Option<Ty<'a>> {
        self.checker.types.spend(1).and_then(|()| self.checker.expose(ty)).ok()
    }

    pub fn base(&mut self, name: &'a str) -> Ty<'a> {
        self.checker.types.make(Base(name))
    }

    pub fn text(&self, ty: Ty<'a>) -> Option<String> {
        ty.show(&|it| self.maker.shared.contains(&it), LONGEST_TYPE).ok()
    }

    pub fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn variable(&mut self, stem: &str, bounds: Bounds<'a>) -> Variable<'a> {
        let name = self.name(stem);
        let types = &mut self.checker.types;
        types.fresh(types.arena.alloc_str(&name), bounds)
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.maker.random.u8(..100) < percent
    }
}

fn has_uses(exposed: Ty) -> bool {
    matches!(exposed.kind, Function(..) | Quantified(..) | Cell(..) | Record(_) | Variant(_))
}
