//! Symbolic execution of stack code, along one path.

use std::cmp::Ordering;
use std::ops::Range;

use impc_core::{Arithmetic, Comparison, SortKind};
use rustc_hash::FxHashSet;

use super::stack::{Stack, Stacks};
use super::term::{Shape, Term, Terms};
use crate::Checked;
use crate::code::{Binary, Carrier, Code, Effect, Location, Op, Position};
use crate::program::Ty;

/// Indexes whatever is kept for each side.
pub const BYTECODE: usize = 0;
pub const SOURCE: usize = 1;

/// What the two sides share while they run from one cut to the next.
#[derive(Default)]
pub struct Machine {
    pub terms: Terms,
    pub stacks: Stacks,
    /// The cells of each sort.
    cells: [Range<Location>; 4],
    /// What each side has in each location. Both start with one symbol, made when first needed.
    values: Vec<Option<[Term; 2]>>,
    /// The locations that have a value.
    touched: Vec<Location>,
    /// For each side, each effect so far and its position.
    pub effects: [Vec<(Term, Position)>; 2],
    /// The types that the bytecode relies on, and those that the source vouches for.
    required: Vec<(Term, Ty)>,
    pub known: FxHashSet<(Term, Ty)>,
    /// How many terms there were when the last run began.
    old_terms: usize,
    /// Where the source first stored a term that the bytecode had not made. Only messages use it.
    pub first_novelty: Option<Position>,
}

/// One side's way through its code.
pub struct Path {
    pub at: Position,
    pub stack: Stack,
    /// A term for all that has happened.
    pub history: Term,
    /// How many more instructions it may run.
    pub fuel: usize,
    /// Whether it has jumped backward within a method.
    pub went_back: bool,
}

impl Path {
    pub fn new(at: Position, stack: Stack, history: Term, fuel: usize) -> Self {
        Path { at, stack, history, fuel, went_back: false }
    }

    /// Notes a jump within a method, and gives its target.
    fn jump(&mut self, target: Position) -> Position {
        self.went_back |= target <= self.at;
        target
    }
}

/// Why a path ends. Unless it is `Arrived`, the path is at the instruction that ended it.
#[derive(Clone, Copy)]
pub enum Stop {
    Arrived,
    Branch(Branch),
    Throw(Throw),
    Return(Option<Term>),
}

/// Control goes on at `yes` if the test holds, and otherwise at `no`.
#[derive(Clone, Copy)]
pub struct Branch {
    pub test: Test,
    pub yes: Position,
    pub no: Position,
}

/// The last effect may throw, to `handler` if that is in this function.
#[derive(Clone, Copy)]
pub struct Throw {
    pub handler: Option<Position>,
    /// Where control goes if it does not throw, unless it always does.
    pub next: Option<Position>,
}

/// Every comparison is one of these, or its negation.
#[derive(Clone, Copy, PartialEq)]
pub enum Test {
    Equal(Term, Term),
    Less(Term, Term),
}

impl Machine {
    /// Makes ready for a function.
    pub fn prepare(&mut self, locations: Location, cells: &[Range<Location>; 4]) {
        self.forget_values();
        self.forget_terms();
        self.values.resize(locations as usize, None);
        self.cells = cells.clone();
    }

    /// Starts from a cut, where nothing is known but that the two sides agree.
    pub fn forget_values(&mut self) {
        self.touched.drain(..).for_each(|location| self.values[location as usize] = None);
        self.effects.iter_mut().for_each(Vec::clear);
        self.required.clear();
        self.first_novelty = None;
    }

    /// Frees memory. No term or stack may be in use.
    pub fn forget_terms(&mut self) {
        self.terms.clear();
        self.stacks.clear();
        self.known.clear();
    }

    /// How many terms and entries of stacks there are.
    pub fn size(&self) -> usize {
        self.terms.count() + self.stacks.count()
    }

    /// Terms and stacks are numbered in 31 bits. This is checked before anything is concluded from them.
    pub fn check_size(&self) -> Checked {
        ensure!(i32::try_from(self.size()).is_ok(), "there is too much code between two cuts");
        Ok(())
    }

    #[inline(always)]
    pub fn value(&mut self, location: Location) -> &mut [Term; 2] {
        self.values[location as usize].get_or_insert_with(|| {
            self.touched.push(location);
            [self.terms.symbol(); 2]
        })
    }

    /// The locations in which the two sides have different terms.
    pub fn differences(&self) -> impl Iterator<Item = Location> {
        let differs =
            |&location: &Location| self.values[location as usize].is_some_and(|[a, b]| a != b);
        self.touched.iter().copied().filter(differs)
    }

    /// Whether no cast of the bytecode can have failed, and no `boolean` has lost a bit.
    pub fn types_hold(&self) -> bool {
        self.required.iter().all(|&(term, ty)| {
            self.known.contains(&(term, ty))
                || (ty == Ty::BOOL && matches!(self.terms.shape(term), Shape::Int(0 | 1)))
        })
    }

    /// Runs at least one instruction, and goes on until the path ends or `is_goal` holds.
    #[inline]
    pub fn run<const SIDE: usize>(
        &mut self,
        code: &Code,
        path: &mut Path,
        is_goal: impl Fn(Position) -> bool,
    ) -> Checked<Stop> {
        self.stacks.keep();
        self.old_terms = self.terms.count();
        loop {
            ensure!(path.fuel > 0, "the cuts of the certificate leave a loop or a join uncut");
            path.fuel -= 1;
            let at = path.at;
            let next = at + 1;
            path.at = match code.ops[at as usize] {
                Op::Goto(target) => path.jump(target),
                op @ (Op::If(comparison, target)
                | Op::IfZero(comparison, target)
                | Op::IfNull(comparison, target)) => {
                    let b = match op {
                        Op::If(..) => self.pop(path)?,
                        Op::IfNull(..) => self.terms.make(Shape::Null),
                        _ => self.terms.make(Shape::Int(0)),
                    };
                    let a = self.pop(path)?;
                    match self.terms.number(a).zip(self.terms.number(b)) {
                        Some((a, b)) if holds(comparison, a.cmp(&b)) => path.jump(target),
                        Some(_) => next,
                        None => return Ok(branch(comparison, a, b, target, next)),
                    }
                }
                Op::Switch(index) => {
                    let Shape::Int(key) = self.terms.shape(self.pop(path)?) else {
                        reject!("the bytecode switches on a value that is not constant")
                    };
                    path.jump(code.switches[index as usize].target(key))
                }
                Op::Leave { to, is_bool } => {
                    if is_bool {
                        self.required.push((self.top(path)?, Ty::BOOL));
                    }
                    to
                }
                Op::Return { has_result } => {
                    return Ok(Stop::Return(has_result.then(|| self.pop(path)).transpose()?));
                }
                Op::Throw => {
                    self.effect::<SIDE>(Effect::Throw, 1, false, path)?;
                    return Ok(Stop::Throw(Throw { handler: code.handlers.at(at), next: None }));
                }
                Op::Effect {
                    effect:
                        effect @ (Effect::LoadElement | Effect::StoreElement | Effect::StoreUnconverted),
                    ..
                } if SIDE == BYTECODE && self.access_cell(effect, path)? => {
                    match code.ops[next as usize] {
                        // The source has no cells, so it has no such cast. It must not be able to fail.
                        Op::Effect { effect: Effect::Cast(ty), .. }
                            if effect == Effect::LoadElement && !is_goal(next) =>
                        {
                            self.required.push((self.top(path)?, ty));
                            next + 1
                        }
                        _ => next,
                    }
                }
                Op::Effect { effect, operands, has_result } => {
                    self.effect::<SIDE>(effect, operands, has_result, path)?;
                    if effect.may_throw()
                        && let handler @ Some(_) = code.handlers.at(at)
                    {
                        return Ok(Stop::Throw(Throw { handler, next: Some(next) }));
                    }
                    next
                }
                ref op => self.step::<SIDE>(op, path).map(|()| next)?,
            };
            if is_goal(path.at) {
                return Ok(Stop::Arrived);
            }
        }
    }

    /// An instruction that always goes on to the next.
    #[inline(always)]
    fn step<const SIDE: usize>(&mut self, op: &Op, path: &mut Path) -> Checked {
        match *op {
            Op::Nop => {}
            Op::Int(value) => self.push_constant(path, Shape::Int(value)),
            Op::Long(value) => self.push_constant(path, Shape::Long(value)),
            Op::Text(text) => self.push_constant(path, Shape::Text(text)),
            Op::Null => self.push_constant(path, Shape::Null),
            Op::Carrier(carrier) => self.push_constant(path, Shape::Carrier(carrier)),
            Op::Load(location) => {
                let value = self.value(location)[SIDE];
                self.push(path, value);
            }
            Op::Store(location) => {
                let value = self.pop(path)?;
                if SIDE == SOURCE && self.terms.is_newer(value, self.old_terms) {
                    self.first_novelty.get_or_insert(path.at);
                }
                self.value(location)[SIDE] = value;
            }
            Op::Increment(location, by) => {
                let (old, by) = (self.value(location)[SIDE], self.terms.make(Shape::Int(by)));
                self.value(location)[SIDE] =
                    self.terms.binary(Binary::Arithmetic(Arithmetic::Add), old, by);
            }
            Op::Pop => _ = self.pop(path)?,
            Op::Dup { under: 0 } => self.push(path, self.top(path)?),
            Op::Dup { under: 1 } => self.shuffle::<2>(path, &[1, 0, 1])?,
            Op::Dup { .. } => self.shuffle::<3>(path, &[2, 0, 1, 2])?,
            Op::DupPair => self.shuffle::<2>(path, &[0, 1, 0, 1])?,
            Op::Swap => self.shuffle::<2>(path, &[1, 0])?,
            Op::Unary(operator) => {
                let operand = self.pop(path)?;
                let result = self.terms.unary(operator, operand);
                self.push(path, result);
            }
            Op::Binary(Binary::Arithmetic(
                operator @ (Arithmetic::Divide | Arithmetic::Remainder),
            )) if self.terms.number(self.top(path)?).is_none_or(|divisor| divisor == 0) => {
                self.effect::<SIDE>(Effect::Divide(operator), 2, true, path)?;
            }
            Op::Binary(operator) => {
                let (b, a) = (self.pop(path)?, self.pop(path)?);
                let result = self.terms.binary(operator, a, b);
                self.push(path, result);
            }
            Op::Known(ty) => _ = self.known.insert((self.top(path)?, ty)),
            Op::Require(ty) => self.required.push((self.top(path)?, ty)),
            Op::Expect(carrier) => {
                let array = self.pop(path)?;
                ensure!(
                    self.terms.shape(array) == Shape::Carrier(carrier),
                    "a shared array is replaced"
                );
            }
            _ => reject!("the bytecode calls a piece that the certificate does not give it"),
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, path: &mut Path, term: Term) {
        self.stacks.push_over(&mut path.stack, term);
    }

    #[inline(always)]
    fn push_constant(&mut self, path: &mut Path, shape: Shape) {
        let term = self.terms.make(shape);
        self.push(path, term);
    }

    #[inline(always)]
    fn pop(&self, path: &mut Path) -> Checked<Term> {
        self.stacks.pop(&mut path.stack)
    }

    #[inline(always)]
    fn top(&self, path: &Path) -> Checked<Term> {
        self.stacks.pop(&mut { path.stack })
    }

    /// Replaces the top `N` values by those that `order` picks, counted from the lowest.
    #[inline]
    fn shuffle<const N: usize>(&mut self, path: &mut Path, order: &[usize]) -> Checked {
        let mut values = [self.top(path)?; N];
        for value in values.iter_mut().rev() {
            *value = self.pop(path)?;
        }
        order.iter().for_each(|&index| self.push(path, values[index]));
        Ok(())
    }

    #[inline]
    fn effect<const SIDE: usize>(
        &mut self,
        effect: Effect,
        operands: u8,
        has_result: bool,
        path: &mut Path,
    ) -> Checked {
        for _ in 0..operands {
            let operand = self.pop(path)?;
            path.history = self.terms.make(Shape::Operand(path.history, operand));
        }
        path.history = self.terms.make(Shape::Effect(effect, path.history));
        self.effects[SIDE].push((path.history, path.at));
        if has_result {
            self.push(path, path.history);
        }
        Ok(())
    }

    /// If the array of this load or store is a shared one, does it to the cell and gives true.
    #[inline]
    fn access_cell(&mut self, effect: Effect, path: &mut Path) -> Checked<bool> {
        let mut stack = path.stack;
        let stored =
            (effect != Effect::LoadElement).then(|| self.stacks.pop(&mut stack)).transpose()?;
        let (index, array) = (self.stacks.pop(&mut stack)?, self.stacks.pop(&mut stack)?);
        let Shape::Carrier(Carrier::Shared(sort)) = self.terms.shape(array) else {
            return Ok(false);
        };
        let index = self.terms.number(index).and_then(|index| usize::try_from(index).ok());
        let Some(cell) = index.and_then(|index| self.cells[sort as usize].clone().nth(index))
        else {
            reject!("the bytecode uses a cell that may not exist")
        };
        path.stack = stack;
        match stored {
            Some(value) => {
                self.required.extend((sort == SortKind::Bool).then_some((value, Ty::BOOL)));
                self.value(cell)[BYTECODE] = value;
            }
            None => self.step::<BYTECODE>(&Op::Load(cell), path)?,
        }
        Ok(true)
    }
}

fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}

fn branch(comparison: Comparison, a: Term, b: Term, taken: Position, next: Position) -> Stop {
    let (test, yes, no) = match comparison {
        Comparison::Equal => (Test::Equal(a, b), taken, next),
        Comparison::NotEqual => (Test::Equal(a, b), next, taken),
        Comparison::Less => (Test::Less(a, b), taken, next),
        Comparison::GreaterOrEqual => (Test::Less(a, b), next, taken),
        Comparison::Greater => (Test::Less(b, a), taken, next),
        Comparison::LessOrEqual => (Test::Less(b, a), next, taken),
    };
    Stop::Branch(Branch { test, yes, no })
}
