//! Random choices, and the literals that both syntaxes draw.

use std::sync::LazyLock;

use quickcheck::{Arbitrary, Gen};

/// The values at which an instruction or its encoding changes.
const EDGES: [i64; 12] = [5, 31, 32, 63, 64, 127, 128, 255, 32_767, 32_768, 65_536, 2_147_483_646];

pub(super) struct Dice<'g> {
    random: &'g mut Gen,
    /// Whether integers are unbounded.
    pub big: bool,
    /// Whether they are also never negative.
    pub natural: bool,
    /// How often, in a hundred, an operation is left free to fault.
    danger: usize,
}

impl<'g> Dice<'g> {
    pub fn new(random: &'g mut Gen) -> Self {
        let mut dice = Dice { random, big: false, natural: false, danger: 0 };
        (dice.big, dice.danger) = (dice.chance(20), dice.pick(&[0, 0, 0, 2, 4, 12]));
        dice
    }

    pub fn below(&mut self, bound: usize) -> usize {
        // Arbitrary integers favour zero and the extremes. `choose` is uniform.
        static NUMBERS: LazyLock<Vec<u16>> = LazyLock::new(|| (0..=u16::MAX).collect());
        self.random.choose(&NUMBERS).map_or(0, |&number| usize::from(number) % bound)
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// Whether to allow a fault here.
    pub fn dares(&mut self) -> bool {
        self.chance(self.danger)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn pick_from<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices = Vec::from_iter(choices);
        (!choices.is_empty()).then(|| choices.swap_remove(self.below(choices.len())))
    }

    /// A number in decimal, which fits in `bits` unless integers are unbounded.
    pub fn number(&mut self, bits: u32) -> String {
        let shift = 64 - bits;
        let number = match self.below(20) {
            0..12 => (self.below(13) as i64 - 3).to_string(),
            12..15 => {
                (self.pick(&EDGES) * self.pick(&[1, -1]) + self.pick(&[-1, 0, 1])).to_string()
            }
            15 => (self.pick(&[i64::MIN, i64::MAX]) >> shift).to_string(),
            16 | 17 if self.big => i128::arbitrary(self.random).to_string(),
            _ => (i64::arbitrary(self.random) >> (shift + self.pick(&[0, 0, 12, 24]))).to_string(),
        };
        if self.natural { number.replace('-', "") } else { number }
    }

    /// Standard input: enough numbers for most programs, or too few, or something else among them.
    pub fn input(&mut self) -> String {
        let count = self.pick(&[0, 2, 60, 60, 60, 60, 60, 60]);
        let word = |_| match self.dares() {
            true => self.pick(&["x", "-", "1.5", "+7", "007", "2147483648", "1_0", "٣"]).to_string(),
            false => self.number(32),
        } + self.pick(&[" ", " ", "\t", "  "]);
        (0..count).map(word).collect()
    }
}
