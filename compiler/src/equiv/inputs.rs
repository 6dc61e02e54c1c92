//! The inputs to try, in order.

use std::iter;

use impc_base::Integers;
use impc_core::Type;
use num_bigint::{BigInt, Sign};
use rustc_hash::FxHashSet;

/// How many numbers standard input has, if it is read.
const WORDS: usize = 40;
/// How many constants are combined with each other.
const COMBINED: usize = 8;
/// If this many random inputs in a row have been tried already, there are taken to be no more.
const MOST_REPEATS: usize = 1000;

/// A value for each variable of a [`Space`], and then the numbers on standard input.
pub(super) type Input = Vec<BigInt>;

/// The values that something can take. Each holds those before it, but for `Natural`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Domain {
    /// Zero for false, and one for true.
    Bool,
    Int,
    Long,
    Big,
    Natural,
}

impl Domain {
    pub fn of(ty: Type, integers: Integers) -> Self {
        match ty {
            Type::Bool => Domain::Bool,
            Type::Int => Domain::Int,
            Type::Long => Domain::Long,
            _ if integers == Integers::Natural => Domain::Natural,
            _ => Domain::Big,
        }
    }

    fn holds(self, value: &BigInt) -> bool {
        match self {
            Domain::Bool => matches!(value.try_into(), Ok(0_u8 | 1)),
            Domain::Int => i32::try_from(value).is_ok(),
            Domain::Long => i64::try_from(value).is_ok(),
            Domain::Big => true,
            Domain::Natural => value.sign() != Sign::Minus,
        }
    }
}

/// An input variable, or a number on standard input.
#[derive(Clone, Default)]
pub(super) struct Slot<'a> {
    pub name: &'a str,
    /// A value has to be in each.
    pub domains: Vec<Domain>,
    /// The constants that it is compared with.
    pub hints: Vec<BigInt>,
}

impl Slot<'_> {
    pub fn is_bool(&self) -> bool {
        self.domains.contains(&Domain::Bool)
    }

    pub fn holds(&self, value: &BigInt) -> bool {
        self.domains.iter().all(|it| it.holds(value))
    }

    /// `value`, or if that does not fit, 0 or 1.
    fn fit(&self, value: BigInt) -> BigInt {
        if self.holds(&value) { value } else { u8::from(value.bit(0)).into() }
    }
}

/// The inputs that two programs can be given.
pub(super) struct Space<'a> {
    pub variables: Vec<Slot<'a>>,
    /// What each number on standard input is.
    pub word: Slot<'a>,
    /// How many of those numbers are varied as the variables are. The rest are small and random.
    pub varied_words: usize,
    /// Without repeats. Those that only one program has come first.
    pub constants: Vec<BigInt>,
}

impl<'a> Space<'a> {
    pub fn slot(&self, index: usize) -> &Slot<'a> {
        self.variables.get(index).unwrap_or(&self.word)
    }

    /// `count` different inputs, or all that there are.
    pub fn inputs(&self, count: usize) -> impl Iterator<Item = Input> {
        let neighbours = self.constants.iter().flat_map(|it| [it + 1, it - 1, -it]);
        let few = &self.constants[..self.constants.len().min(COMBINED)];
        // Each kind has its share, in percent. What it leaves goes to the random ones.
        let kinds: [(usize, Box<dyn Iterator<Item = Input>>); 6] = [
            (15, Box::new(tuples(small().collect(), self.varied()))),
            (10, Box::new(self.each_in_turn(boundaries().collect()))),
            (25, Box::new(self.each_in_turn(self.constants.clone()))),
            (10, Box::new(self.each_in_turn(neighbours.collect()))),
            (10, Box::new(tuples(few.to_vec(), self.varied()))),
            (5, Box::new(self.each_in_turn(combinations(few).collect()))),
        ];
        let mut planned = kinds
            .into_iter()
            .flat_map(move |(share, kind)| kind.take(count.saturating_mul(share).div_ceil(100)));
        let (mut dice, mut filler, mut seen) = (Dice::new(1), Dice::new(2), FxHashSet::default());
        let next = move || {
            let random = iter::repeat_with(|| self.random(&mut dice)).take(MOST_REPEATS);
            let mut all = planned.by_ref().chain(random).map(|it| self.completed(it, &mut filler));
            all.find(|it| seen.insert(it.clone()))
        };
        iter::from_fn(next).take(count)
    }

    fn varied(&self) -> usize {
        self.variables.len() + self.varied_words
    }

    /// Fills up standard input, and makes each value fit.
    fn completed(&self, mut input: Input, dice: &mut Dice) -> Input {
        if self.varied_words > 0 {
            input.resize_with(self.variables.len() + WORDS, || dice.small());
        }
        input.into_iter().enumerate().map(|(nth, it)| self.slot(nth).fit(it)).collect()
    }

    /// Each value in all places at once, and then in each place among small values.
    fn each_in_turn(&self, values: Vec<BigInt>) -> impl Iterator<Item = Input> {
        let (places, mut dice) = (self.varied(), Dice::new(3));
        let everywhere = values.clone().into_iter().map(move |it| vec![it; places]);
        let turns = (0..4).flat_map(move |round| {
            let values = values.clone().into_iter();
            values.flat_map(move |it| (0..places).map(move |place| (round, it.clone(), place)))
        });
        everywhere.chain(turns.map(move |(round, value, place)| {
            let other = |_| if round < 2 { round.into() } else { dice.small() };
            let mut input: Input = (0..places).map(other).collect();
            input[place] = value;
            input
        }))
    }

    fn random(&self, dice: &mut Dice) -> Input {
        let words = if self.varied_words > 0 { WORDS } else { 0 };
        // Some inputs are all small, and some are mostly special.
        let boldness = dice.0.u8(..=4);
        let mut value = |slot: &Slot| match dice.0.u8(..4) < boldness {
            true => dice.special(&slot.hints, &self.constants),
            false => dice.small(),
        };
        (0..self.variables.len() + words).map(|nth| value(self.slot(nth))).collect()
    }
}

/// Seeded, so that two programs are always given the same inputs.
struct Dice(fastrand::Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Dice(fastrand::Rng::with_seed(seed))
    }

    fn small(&mut self) -> BigInt {
        self.0.i32(-3..=12).into()
    }

    fn special(&mut self, hints: &[BigInt], constants: &[BigInt]) -> BigInt {
        let near = if self.0.u8(..4) == 0 { self.0.i32(-2..=2) } else { 0 };
        let chosen = match self.0.u8(..10) {
            0..4 => self.0.choice(hints).cloned(),
            4..6 => self.0.choice(constants).cloned(),
            6 => self.0.choice(Vec::from_iter(boundaries())),
            _ => None,
        };
        chosen.map_or_else(|| self.of_any_size(), |it| it + near)
    }

    fn of_any_size(&mut self) -> BigInt {
        let widest = [8, 12, 32, 64][self.0.usize(..4)];
        (self.0.i64(..) >> (64 - self.0.u32(4..=widest))).into()
    }
}

/// 0, 1, 2, -1, 3, -2 and so on.
fn small() -> impl Iterator<Item = BigInt> {
    [0, 1].into_iter().chain((1..=128).flat_map(|it| [it + 1, -it])).map(BigInt::from)
}

/// The ends of the ranges of the machine's integers, and what is just beyond.
fn boundaries() -> impl Iterator<Item = BigInt> {
    [31, 63, 16, 15, 32, 8, 30, 64].into_iter().flat_map(|bits| {
        let power = BigInt::from(1) << bits;
        [&power - 1, -&power, 1 - &power, &power - 2, power]
    })
}

/// What a test such as `x + 3 = 1000` or `x = 60 * 60` would single out.
fn combinations(constants: &[BigInt]) -> impl Iterator<Item = BigInt> {
    let pairs = constants.iter().flat_map(move |a| constants.iter().map(move |b| (a, b)));
    let mut seen = FxHashSet::default();
    let all = pairs.flat_map(|(a, b)| [a + b, a - b, a * b].into_iter().chain(a.checked_div(b)));
    all.filter(move |it| seen.insert(it.clone()))
}

/// Every tuple of `values`. Those of the first few come before any with a later one.
fn tuples(values: Vec<BigInt>, length: usize) -> impl Iterator<Item = Input> {
    let indexes = (0..values.len()).flat_map(move |newest| {
        let next = move |tuple: &Vec<usize>| {
            let carried = tuple.iter().position(|&it| it < newest)?;
            Some([&vec![0; carried][..], &[tuple[carried] + 1], &tuple[carried + 1..]].concat())
        };
        iter::successors(Some(vec![0; length]), next).filter(move |it| it.contains(&newest))
    });
    indexes.map(move |tuple| tuple.into_iter().map(|it| values[it].clone()).collect())
}
