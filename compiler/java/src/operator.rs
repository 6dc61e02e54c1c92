//! The binary operators.

use impc_core::{Arithmetic, Comparison, Shift};

/// What a binary operator does.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Arithmetic(Arithmetic),
    Shift(Shift),
    Compare(Comparison),
    /// `&&` if the operand that decides is false, and otherwise `||`.
    ShortCircuit {
        decider: bool,
    },
}

macro_rules! operators {
    ($($name:ident $power:literal $meaning:expr;)*) => {
        /// A binary operator, in one byte so that a token can hold it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operator {
            $($name,)*
        }

        impl Operator {
            /// How tightly it binds.
            #[inline]
            pub fn power(self) -> u8 {
                [$($power),*][self as usize]
            }

            #[inline]
            pub fn meaning(self) -> Meaning {
                const MEANINGS: &[Meaning] = &[$($meaning),*];
                MEANINGS[self as usize]
            }
        }
    };
}

operators! {
    OrElse 3 Meaning::ShortCircuit { decider: true };
    AndThen 4 Meaning::ShortCircuit { decider: false };
    Or 5 Meaning::Arithmetic(Arithmetic::Or);
    Xor 6 Meaning::Arithmetic(Arithmetic::Xor);
    And 7 Meaning::Arithmetic(Arithmetic::And);
    Equal 8 Meaning::Compare(Comparison::Equal);
    NotEqual 8 Meaning::Compare(Comparison::NotEqual);
    Less 9 Meaning::Compare(Comparison::Less);
    LessOrEqual 9 Meaning::Compare(Comparison::LessOrEqual);
    Greater 9 Meaning::Compare(Comparison::Greater);
    GreaterOrEqual 9 Meaning::Compare(Comparison::GreaterOrEqual);
    ShiftLeft 10 Meaning::Shift(Shift::Left);
    ShiftRight 10 Meaning::Shift(Shift::Right);
    ShiftUnsigned 10 Meaning::Shift(Shift::UnsignedRight);
    Plus 11 Meaning::Arithmetic(Arithmetic::Add);
    Minus 11 Meaning::Arithmetic(Arithmetic::Subtract);
    Times 12 Meaning::Arithmetic(Arithmetic::Multiply);
    Divide 12 Meaning::Arithmetic(Arithmetic::Divide);
    Remainder 12 Meaning::Arithmetic(Arithmetic::Remainder);
}
