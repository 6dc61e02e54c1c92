//! Where a program's choices come from.

/// Decides what a program leaves open.
pub trait Chooser {
    /// Whether `S [] S` runs its first command.
    fn takes_first(&mut self) -> bool;
    /// A value for `havoc`.
    fn integer(&mut self) -> i32;
    /// A value for `havoc` among the natural numbers.
    fn natural(&mut self) -> u32;
}

/// The choices that a class makes from the same seed, as docs/class-layout.md defines them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seeded {
    state: u64,
}

impl Seeded {
    /// The default seed is zero.
    pub fn new(seed: u64) -> Self {
        Seeded { state: seed }
    }

    /// SplitMix64.
    fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }
}

impl Chooser for Seeded {
    fn takes_first(&mut self) -> bool {
        self.integer() & 1 == 1
    }

    /// Half have 3 bits, a quarter have 5, and so on: most are small enough to count up to.
    fn integer(&mut self) -> i32 {
        let bits = self.bits();
        let width = (3 + 2 * bits.trailing_zeros()).min(32);
        (bits.cast_signed() >> (64 - width)) as i32
    }

    fn natural(&mut self) -> u32 {
        self.integer().unsigned_abs()
    }
}
