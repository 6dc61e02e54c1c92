//! A bridge has the signature that Java callers see, and does nothing but call its function.
//!
//! ```text
//! load each parameter
//! invokestatic f$
//! invokestatic $toBigInteger     if the result is an unbounded integer
//! return
//! ```

use impc_core::FunctionId;

use crate::Checked;
use crate::class::opcode::*;
use crate::class::{Body, Constant, Instruction};
use crate::code::Effect;
use crate::program::{Callee, Linked, Owned, Symbol, Ty};

const TO_BIG_INTEGER: (&[u8], &[u8]) =
    (b"$toBigInteger", b"(Ljava/lang/Number;)Ljava/math/BigInteger;");

/// Checks the `body` of the bridge to `function`.
pub fn check(linked: &Linked, bridge: &Owned, function: FunctionId, body: &Body) -> Checked {
    let Some(signature) = linked.names.signature(bridge.member.descriptor) else {
        reject!("it has a type that impc has no use for")
    };
    let mut code = body.instructions.iter().copied();
    let mut next = |opcode| {
        code.next().filter(|it| it.opcode == opcode).map(|Instruction { operand, .. }| operand)
    };

    let mut slots = 0;
    for &parameter in &signature.parameters {
        let load = by_sort(parameter, [ILOAD, LLOAD, ALOAD]);
        ensure!(next(load) == Some(slots as i32), "it does not pass its parameters on");
        slots += parameter.size();
    }
    let callee = next(INVOKESTATIC).and_then(|it| linked.symbols[bridge.class].get(it as usize));
    let is_function = matches!(
        callee,
        Some(&Symbol::Method { callee: Callee::Effect(effect), .. }) if effect == Effect::Call(function)
    );
    ensure!(is_function, "it does not call its function");
    if signature.result == Some(Ty::BIG) {
        let index = next(INVOKESTATIC).unwrap_or(0) as u16;
        let converts = matches!(
            linked.classes[bridge.class].pool.constant(index)?,
            Some(Constant::Member(it))
                if it.owner == linked.classes[0].name && (it.name, it.descriptor) == TO_BIG_INTEGER
        );
        ensure!(converts, "it does not convert the result");
    }
    let leave = signature.result.map_or(RETURN, |ty| by_sort(ty, [IRETURN, LRETURN, ARETURN]));
    ensure!(next(leave).is_some() && code.next().is_none(), "it does not just return the result");

    let stack = slots.max(signature.result.map_or(0, Ty::size));
    let is_plain = (usize::from(body.max_locals), usize::from(body.max_stack)) == (slots, stack);
    ensure!(is_plain && body.has_no_tables(), "it has a table or a size that a bridge has not");
    Ok(())
}

fn by_sort(ty: Ty, [int, long, reference]: [u8; 3]) -> u8 {
    match ty.computational() {
        Ty::INT => int,
        Ty::LONG => long,
        _ => reference,
    }
}
