//! The tests of conditional jumps.

macro_rules! conditions {
    ($($yes:ident = $yes_code:literal, $yes_name:literal, $no:ident = $no_code:literal, $no_name:literal;)*) => {
        /// When a conditional jump is taken.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Condition {
            $(
                #[doc = concat!("`", $yes_name, "`")] $yes = $yes_code,
                #[doc = concat!("`", $no_name, "`")] $no = $no_code,
            )*
        }

        impl Condition {
            /// Every one of them.
            pub const ALL: &[Condition] = &[$(Condition::$yes, Condition::$no,)*];

            /// The name of the jump in the JVM specification.
            pub fn mnemonic(self) -> &'static str {
                match self {
                    $(Condition::$yes => $yes_name, Condition::$no => $no_name,)*
                }
            }

            pub(super) fn from_opcode(opcode: u8) -> Option<Self> {
                match opcode {
                    $($yes_code => Some(Condition::$yes), $no_code => Some(Condition::$no),)*
                    _ => None,
                }
            }

            /// The condition that holds exactly when this one does not.
            pub fn negated(self) -> Self {
                match self {
                    $(Condition::$yes => Condition::$no, Condition::$no => Condition::$yes,)*
                }
            }
        }
    };
}

conditions! {
    Zero = 153, "ifeq", NotZero = 154, "ifne";
    Negative = 155, "iflt", NotNegative = 156, "ifge";
    Positive = 157, "ifgt", NotPositive = 158, "ifle";
    Equal = 159, "if_icmpeq", NotEqual = 160, "if_icmpne";
    Less = 161, "if_icmplt", GreaterOrEqual = 162, "if_icmpge";
    Greater = 163, "if_icmpgt", LessOrEqual = 164, "if_icmple";
    Same = 165, "if_acmpeq", NotSame = 166, "if_acmpne";
    Null = 198, "ifnull", NotNull = 199, "ifnonnull";
}

impl Condition {
    /// What it pops.
    #[inline(always)]
    pub(crate) fn operands(self) -> &'static [super::Kind] {
        use super::Kind::{Int, Reference};
        use Condition::*;
        match self {
            Zero | NotZero | Negative | NotNegative | Positive | NotPositive => &[Int],
            Equal | NotEqual | Less | GreaterOrEqual | Greater | LessOrEqual => &[Int, Int],
            Same | NotSame => &[Reference, Reference],
            Null | NotNull => &[Reference],
        }
    }
}
