//! Instructions as Jasmin reads them.

use separation::code::Jump;

use super::words::{self, Fields, Inexpressible, Spelled};
use crate::instruction::{Form, Pooled, cases, is_dense};
use crate::{Instruction, Method};

/// The most bytes that a stand-in takes beyond the instruction that it stands for.
const STAND_IN_GROWTH: usize = 7;

/// Jasmin widens no jump, and the order of its constant pool decides which `ldc` takes three bytes.
pub(super) fn check_size(method: &Method) -> Result<(), Inexpressible> {
    let stand_ins = method.instructions().iter().filter(|it| stand_in(it).is_some()).count();
    let room = if stand_ins > 0 && !method.jumps.is_empty() { i16::MAX as u16 } else { u16::MAX };
    if method.size_bound() + stand_ins * STAND_IN_GROWTH > usize::from(room) {
        return Err(Inexpressible(format!("this code, which may pass {room} bytes in its hands")));
    }
    Ok(())
}

/// Code that pushes a constant that Jasmin has no literal for, within the same stack.
fn stand_in(instruction: &Instruction) -> Option<Spelled> {
    Some(match *instruction {
        // Unlike `Class.forName`, this does not initialise the class.
        Instruction::Class(ref class) => words::class(class).and_then(|name| {
            if class.dimensions() == 255 {
                return Err(Inexpressible("the class of an array of 255 dimensions".into()));
            }
            Ok(format!(
                "iconst_0\n  anewarray {name}\n  \
                 invokevirtual java/lang/Object/getClass()Ljava/lang/Class;\n  \
                 invokevirtual java/lang/Class/getComponentType()Ljava/lang/Class;"
            ))
        }),
        Instruction::Float(nan) if nan.is_nan() && nan.to_bits() != 0x7FC0 << 16 => {
            let bits = nan.to_bits().cast_signed();
            Ok(format!("ldc {bits}\n  invokestatic java/lang/Float/intBitsToFloat(I)F"))
        }
        Instruction::Double(nan) if nan.is_nan() && nan.to_bits() != 0x7FF8 << 48 => {
            let bits = nan.to_bits().cast_signed();
            Ok(format!("ldc2_w {bits}\n  invokestatic java/lang/Double/longBitsToDouble(J)D"))
        }
        _ => return None,
    })
}

/// An instruction whose references are `jumps`.
pub(super) fn spell(instruction: &Instruction, jumps: &[Jump], fields: Fields) -> Spelled {
    if let Some(code) = stand_in(instruction) {
        return code;
    }
    if let Instruction::Constant(_) | Instruction::InvokeDynamic(_) = instruction {
        return Err(Inexpressible(format!("`{instruction}`, which is newer than it")));
    }
    let operands = match instruction.form() {
        Form::Jump(_) | Form::FarGoto => format!("L{}", jumps[0].to),
        Form::Switch(keys) => return Ok(switch(keys, jumps)),
        Form::Ldc(Pooled::Float(value)) => words::floating(value.into(), "Float"),
        Form::Pool(_, Pooled::Double(value)) => words::floating(value, "Double"),
        Form::Pool(_, Pooled::Class(class)) => words::class(class)?,
        Form::Pool(_, Pooled::Field(field)) => words::field(field, fields)?,
        Form::Pool(_, Pooled::Method(method)) if method.is_in_interface() => {
            return Err(Inexpressible(format!("a direct call of the interface's method {method}")));
        }
        Form::Pool(_, Pooled::Method(method)) => words::method(method)?,
        Form::InvokeInterface(method, slots) => format!("{} {slots}", words::method(method)?),
        Form::MultiNewArray(array, sizes) => format!("{} {sizes}", words::class(array)?),
        _ => return Ok(instruction.to_string()),
    };
    let shown = instruction.to_string();
    let mnemonic = shown.split(' ').next().unwrap_or_default();
    Ok(format!("{mnemonic} {operands}"))
}

fn switch(keys: &[i32], jumps: &[Jump]) -> String {
    let dense = is_dense(keys);
    let head = match keys {
        [low, .., high] | [low @ high] if dense => format!("tableswitch {low} {high}"),
        _ => "lookupswitch".into(),
    };
    let case = |(key, reference): (i32, usize)| match jumps[reference].to {
        target if dense => format!("\n    L{target}"),
        target => format!("\n    {key} : L{target}"),
    };
    format!("{head}{}\n    default : L{}", cases(keys).map(case).collect::<String>(), jumps[0].to)
}
