//! Random well-typed programs, as source text, for tests.
//!
//! [`for_all`] checks a property of many, and shrinks the first that fails. `IMPC_PROGRAMS` says
//! how many, and `IMPC_SEED` which comes first.

mod brace;
mod dice;
mod java;
pub mod lambda;
mod text;
mod textbook;

use std::fmt;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};

use dice::Dice;
use impc_base::{ForEnd, Integers, Options, Source, State};
use quickcheck::{Arbitrary, Gen};
use text::Text;
pub use textbook::NAMES;

/// About how many top-level statements a program has at most.
const SIZE: usize = 12;
const IMP_FILE: &str = "sample.imp";
const JAVA_FILE: &str = "Main.java";

/// A program, and all that a run of it needs. It debugs in the format of tests/programs.
#[derive(Clone)]
pub struct Sample {
    /// The program.
    pub source: Source,
    /// What the program means. The choices that must not change that are left at their defaults.
    pub options: Options,
    /// For IMP, each is `name=value`.
    pub arguments: Vec<String>,
    /// Its standard input.
    pub input: String,
    /// A value for [`Options::split_above`], low enough to cut this program.
    pub split_above: u32,
    text: Text,
}

impl Sample {
    /// The same program for the same seed.
    pub fn from_seed(seed: u64) -> Self {
        Sample::arbitrary(&mut Gen::from_size_and_seed(SIZE, seed))
    }

    /// A program in Java, the same for the same seed. It always ends, and `Main` has its `main`.
    pub fn in_java(seed: u64) -> Self {
        let random = &mut Gen::from_size_and_seed(SIZE, seed);
        let dice = &mut Dice::new(random);
        let text = java::program(dice, SIZE);
        Sample::with_a_run(JAVA_FILE, text, Options::default(), dice)
    }

    /// A small program in Java after random edits. It is seldom valid, and does not shrink.
    pub fn in_edited_java(seed: u64) -> Self {
        let random = &mut Gen::from_size_and_seed(SIZE, seed);
        let dice = &mut Dice::new(random);
        let (text, _) = java::program(dice, SIZE / 4).render();
        let text = java::edit::edited(dice, &text).into();
        Sample::with_a_run(JAVA_FILE, text, Options::default(), dice)
    }

    /// A program of the lambda calculus, which does not shrink. For an odd seed it is edited, and
    /// then it may not be valid.
    pub fn in_lambda(seed: u64) -> Self {
        let text =
            if seed.is_multiple_of(2) { lambda::well_typed(seed) } else { lambda::edited(seed) };
        let random = &mut Gen::from_size_and_seed(SIZE, seed);
        Sample::with_a_run("sample.f", text.into(), Options::default(), &mut Dice::new(random))
    }

    fn with_a_run(file: &str, text: Text, options: Options, dice: &mut Dice) -> Self {
        let most = dice.pick(&[4, 16, 40, 80, 200]);
        Sample::of(file, text, options, dice.input(), 1 + dice.below(most) as u32)
    }

    fn of(file: &str, text: Text, options: Options, input: String, split_above: u32) -> Self {
        let (source, arguments) = text.render();
        Sample { source: Source::new(file, source), options, arguments, input, split_above, text }
    }

    fn is_well_typed(&self) -> bool {
        let (Sample { source, options, .. }, arenas, errors) =
            (self, Default::default(), &mut Vec::new());
        if source.name() == JAVA_FILE {
            let unit = impc_java::parse(source, &arenas, errors);
            let program = unit.and_then(|it| impc_java::check(&it, options, &arenas, errors));
            return program.is_some_and(|it| it.classes.entry.is_some());
        }
        let syntax = impc_imp::parse(source, options, &arenas, errors);
        syntax.is_some_and(|it| impc_imp::check(&it, source, options, &arenas, errors).is_some())
    }
}

impl Arbitrary for Sample {
    fn arbitrary(random: &mut Gen) -> Self {
        let (size, mut options) = (random.size(), Options::default());
        let dice = &mut Dice::new(random);
        let is_textbook = dice.chance(20);
        if is_textbook && dice.chance(12) {
            (dice.big, dice.natural) = (true, true);
        }
        let unbounded = if dice.natural { Integers::Natural } else { Integers::Big };
        options.integers = if dice.big { unbounded } else { Integers::Wrapping };
        options.for_end = (is_textbook && dice.chance(25)).then_some(ForEnd::Exclusive);
        options.state = if dice.chance(10) { State::Always } else { State::Auto };
        let text = if is_textbook { textbook::program } else { brace::program }(dice, size);
        Sample::with_a_run(IMP_FILE, text, options, dice)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let Sample { source, options, input, split_above, .. } = self.clone();
        let length = self.source.text().len();
        let no_input = (!input.is_empty()).then(|| Sample { input: String::new(), ..self.clone() });
        let simpler = self.text.simpler();
        let simpler = simpler.map(move |it| {
            Sample::of(source.name(), it, options.clone(), input.clone(), split_above)
        });
        let simpler =
            simpler.filter(move |it| it.source.text().len() < length && it.is_well_typed());
        Box::new(no_input.into_iter().chain(simpler))
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let integers = match self.options.integers {
            Integers::Big => "--int big ",
            Integers::Natural => "--int nat ",
            _ => "",
        };
        let for_end = if self.options.for_end.is_some() { "--for-end exclusive " } else { "" };
        let state = if self.options.state == State::Always { "--state always" } else { "" };
        let (flags, arguments) = ([integers, for_end, state].concat(), self.arguments.join(" "));
        let notes = [("flags", &flags), ("args", &arguments), ("stdin", &self.input)];
        f.write_str(&self.source.text().replace(&"\n".repeat(1000), "/* 1000 lines */"))?;
        let mut notes = notes.iter().filter(|(_, note)| !note.is_empty());
        notes.try_for_each(|(name, note)| writeln!(f, "// {name}: {}", note.trim()))
    }
}

/// A program in the textbook syntax of the first release. Its variables are the [`NAMES`], and
/// counters of rounds.
pub fn first_release_textbook(seed: u64) -> String {
    let random = &mut Gen::from_size_and_seed(SIZE, seed);
    let mut dice = Dice::new(random);
    dice.big = false;
    textbook::first_release(&mut dice, SIZE).render().0
}

/// Panics, with a shrunk program, unless `property` holds of `count` programs.
///
/// The programs are shared among threads, each of which makes its own property by `start`.
pub fn for_all<P>(count: u64, start: impl Fn() -> P + Sync)
where
    P: FnMut(&Sample) -> Result<(), String>,
{
    for_all_from(Sample::from_seed, count, start);
}

/// As [`for_all`], with the programs that `from_seed` gives.
pub fn for_all_from<P>(from_seed: fn(u64) -> Sample, count: u64, start: impl Fn() -> P + Sync)
where
    P: FnMut(&Sample) -> Result<(), String>,
{
    let Range { start: first, end } = seeds(count);
    let next = AtomicU64::new(first);
    let search = || {
        let mut property = start();
        let mut objection = |sample: &Sample| {
            let verdict = catch_unwind(AssertUnwindSafe(|| property(sample)));
            verdict.unwrap_or_else(|_| Err("it caused a panic".into())).err()
        };
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        seeds.take_while(|&seed| seed < end).find_map(|seed| {
            let sample = from_seed(seed);
            let why = objection(&sample)?;
            next.store(end, Ordering::Relaxed);
            let (why, sample) = shrunk((why, sample), &mut objection);
            Some((seed, format!("{why}\n{sample:?}")))
        })
    };
    let failure = std::thread::scope(|scope| {
        let threads = std::thread::available_parallelism().map_or(1, |it| it.get().min(8));
        let threads = Vec::from_iter((0..threads).map(|_| scope.spawn(search)));
        threads.into_iter().filter_map(|it| it.join().expect("a search should not panic")).min()
    });
    if let Some((seed, report)) = failure {
        panic!("with IMPC_SEED={seed}, after shrinking: {report}");
    }
}

/// The seeds of `count` programs, unless `IMPC_SEED` and `IMPC_PROGRAMS` ask for others.
pub fn seeds(count: u64) -> Range<u64> {
    let first = setting("IMPC_SEED").unwrap_or(0);
    first..first + setting("IMPC_PROGRAMS").unwrap_or(count)
}

/// Shrinks a sample for as long as there is an objection to it.
fn shrunk<T>(
    mut failure: (T, Sample),
    mut objection: impl FnMut(&Sample) -> Option<T>,
) -> (T, Sample) {
    while let Some(smaller) = failure.1.shrink().find_map(|it| Some((objection(&it)?, it))) {
        failure = smaller;
    }
    failure
}

fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} should be a number")))
}

#[test]
fn a_failing_program_shrinks_to_its_cause() {
    let objection = |sample: &Sample| sample.source.text().contains(">>>=").then_some(());
    let failures = (0..).map(Sample::from_seed).filter_map(|it| Some((objection(&it)?, it)));
    for failure in failures.take(3) {
        let ((), small) = shrunk(failure, objection);
        assert!(objection(&small).is_some() && small.is_well_typed(), "{small:?}");
        assert!(small.source.text().len() < 200, "{small:?}");
    }
}
