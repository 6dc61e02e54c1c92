//! The instructions that have no operands in the code, and what each does to the stack.

use super::Kind;

macro_rules! ops {
    (
        primitive { $($op:ident = $code:literal, $name:literal, [$($input:ident),*] -> $output:ident;)* }
        other { $($other:ident = $other_code:literal, $other_name:literal, $growth:literal;)* }
    ) => {
        /// An instruction that is only an opcode. Each is named after its mnemonic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Op {
            $(#[doc = concat!("`", $name, "`")] $op = $code,)*
            $(#[doc = concat!("`", $other_name, "`")] $other = $other_code,)*
        }

        impl Op {
            /// Every one of them.
            pub const ALL: &[Op] = &[$(Op::$op,)* $(Op::$other,)*];

            /// Its name in the JVM specification.
            pub fn mnemonic(self) -> &'static str {
                match self {
                    $(Op::$op => $name,)*
                    $(Op::$other => $other_name,)*
                }
            }

            pub(super) fn from_opcode(opcode: u8) -> Option<Self> {
                match opcode {
                    $($code => Some(Op::$op),)*
                    $($other_code => Some(Op::$other),)*
                    _ => None,
                }
            }

            /// What it pops and pushes, if those are all primitive.
            #[inline(always)]
            pub(crate) fn primitive_effect(self) -> Option<(&'static [Kind], Kind)> {
                match self {
                    $(Op::$op => Some((&[$(Kind::$input),*], Kind::$output)),)*
                    _ => None,
                }
            }

            /// How many slots the stack grows by.
            #[inline(always)]
            pub(crate) fn growth(self) -> i32 {
                match self {
                    $(Op::$op => const { Kind::$output.slots() as i32 $(- Kind::$input.slots() as i32)* },)*
                    $(Op::$other => $growth,)*
                }
            }
        }
    };
}

ops! {
    primitive {
        Iadd = 96, "iadd", [Int, Int] -> Int;
        Ladd = 97, "ladd", [Long, Long] -> Long;
        Fadd = 98, "fadd", [Float, Float] -> Float;
        Dadd = 99, "dadd", [Double, Double] -> Double;
        Isub = 100, "isub", [Int, Int] -> Int;
        Lsub = 101, "lsub", [Long, Long] -> Long;
        Fsub = 102, "fsub", [Float, Float] -> Float;
        Dsub = 103, "dsub", [Double, Double] -> Double;
        Imul = 104, "imul", [Int, Int] -> Int;
        Lmul = 105, "lmul", [Long, Long] -> Long;
        Fmul = 106, "fmul", [Float, Float] -> Float;
        Dmul = 107, "dmul", [Double, Double] -> Double;
        Idiv = 108, "idiv", [Int, Int] -> Int;
        Ldiv = 109, "ldiv", [Long, Long] -> Long;
        Fdiv = 110, "fdiv", [Float, Float] -> Float;
        Ddiv = 111, "ddiv", [Double, Double] -> Double;
        Irem = 112, "irem", [Int, Int] -> Int;
        Lrem = 113, "lrem", [Long, Long] -> Long;
        Frem = 114, "frem", [Float, Float] -> Float;
        Drem = 115, "drem", [Double, Double] -> Double;
        Ineg = 116, "ineg", [Int] -> Int;
        Lneg = 117, "lneg", [Long] -> Long;
        Fneg = 118, "fneg", [Float] -> Float;
        Dneg = 119, "dneg", [Double] -> Double;
        Ishl = 120, "ishl", [Int, Int] -> Int;
        Lshl = 121, "lshl", [Long, Int] -> Long;
        Ishr = 122, "ishr", [Int, Int] -> Int;
        Lshr = 123, "lshr", [Long, Int] -> Long;
        Iushr = 124, "iushr", [Int, Int] -> Int;
        Lushr = 125, "lushr", [Long, Int] -> Long;
        Iand = 126, "iand", [Int, Int] -> Int;
        Land = 127, "land", [Long, Long] -> Long;
        Ior = 128, "ior", [Int, Int] -> Int;
        Lor = 129, "lor", [Long, Long] -> Long;
        Ixor = 130, "ixor", [Int, Int] -> Int;
        Lxor = 131, "lxor", [Long, Long] -> Long;
        I2l = 133, "i2l", [Int] -> Long;
        I2f = 134, "i2f", [Int] -> Float;
        I2d = 135, "i2d", [Int] -> Double;
        L2i = 136, "l2i", [Long] -> Int;
        L2f = 137, "l2f", [Long] -> Float;
        L2d = 138, "l2d", [Long] -> Double;
        F2i = 139, "f2i", [Float] -> Int;
        F2l = 140, "f2l", [Float] -> Long;
        F2d = 141, "f2d", [Float] -> Double;
        D2i = 142, "d2i", [Double] -> Int;
        D2l = 143, "d2l", [Double] -> Long;
        D2f = 144, "d2f", [Double] -> Float;
        I2b = 145, "i2b", [Int] -> Int;
        I2c = 146, "i2c", [Int] -> Int;
        I2s = 147, "i2s", [Int] -> Int;
        Lcmp = 148, "lcmp", [Long, Long] -> Int;
        Fcmpl = 149, "fcmpl", [Float, Float] -> Int;
        Fcmpg = 150, "fcmpg", [Float, Float] -> Int;
        Dcmpl = 151, "dcmpl", [Double, Double] -> Int;
        Dcmpg = 152, "dcmpg", [Double, Double] -> Int;
    }
    other {
        Nop = 0, "nop", 0;
        AconstNull = 1, "aconst_null", 1;
        Iaload = 46, "iaload", -1;
        Laload = 47, "laload", 0;
        Faload = 48, "faload", -1;
        Daload = 49, "daload", 0;
        Aaload = 50, "aaload", -1;
        Baload = 51, "baload", -1;
        Caload = 52, "caload", -1;
        Saload = 53, "saload", -1;
        Iastore = 79, "iastore", -3;
        Lastore = 80, "lastore", -4;
        Fastore = 81, "fastore", -3;
        Dastore = 82, "dastore", -4;
        Aastore = 83, "aastore", -3;
        Bastore = 84, "bastore", -3;
        Castore = 85, "castore", -3;
        Sastore = 86, "sastore", -3;
        Pop = 87, "pop", -1;
        Pop2 = 88, "pop2", -2;
        Dup = 89, "dup", 1;
        DupX1 = 90, "dup_x1", 1;
        DupX2 = 91, "dup_x2", 1;
        Dup2 = 92, "dup2", 2;
        Dup2X1 = 93, "dup2_x1", 2;
        Dup2X2 = 94, "dup2_x2", 2;
        Swap = 95, "swap", 0;
        Ireturn = 172, "ireturn", -1;
        Lreturn = 173, "lreturn", -2;
        Freturn = 174, "freturn", -1;
        Dreturn = 175, "dreturn", -2;
        Areturn = 176, "areturn", -1;
        Return = 177, "return", 0;
        Arraylength = 190, "arraylength", 0;
        Athrow = 191, "athrow", -1;
        Monitorenter = 194, "monitorenter", -1;
        Monitorexit = 195, "monitorexit", -1;
    }
}
