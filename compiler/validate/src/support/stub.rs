//! The method that `java` calls in a declared class does nothing but start the program.
//!
//! ```text
//! aload_0
//! invokestatic $start
//! return
//! ```

use crate::Checked;
use crate::class::opcode::{ALOAD, INVOKESTATIC, RETURN};
use crate::class::{Body, Constant, MemberKind, Reference};
use crate::program::{Linked, Owned};

/// Checks the `body` of the `stub`.
pub fn check(linked: &Linked, stub: &Owned, body: &Body) -> Checked {
    let start = Reference {
        kind: MemberKind::Method,
        owner: linked.classes[0].name,
        name: b"$start",
        descriptor: b"([Ljava/lang/String;)V",
    };
    let starts = match body.instructions[..] {
        [load, call, leave] => {
            let callee = linked.classes[stub.class].pool.constant(call.operand as u16)?;
            (load.opcode, load.operand, call.opcode, leave.opcode)
                == (ALOAD, 0, INVOKESTATIC, RETURN)
                && callee == Some(Constant::Member(start))
        }
        _ => false,
    };
    let is_plain = (body.max_locals, body.max_stack) == (1, 1) && body.has_no_tables();
    ensure!(starts && is_plain, "it does not just start the program");
    Ok(())
}
