//! Changes to how a function is cut into pieces, and to the arrays that they share.

use super::Random;
use super::editor::*;
use crate::certificate::MethodHints;
use crate::class::opcode::*;
use crate::class::{Instruction, STATIC};

/// The call of a piece that takes only the shared arrays.
#[derive(Clone, Copy)]
struct Call {
    /// An index into the certificate's functions.
    function: usize,
    /// Indexes into the methods.
    caller: usize,
    piece: usize,
    /// The positions of the first argument and of the call.
    start: usize,
    at: usize,
}

fn method_named(editor: &Editor, name: &str) -> Option<usize> {
    editor.methods.iter().position(|it| editor.text(it.name) == name.as_bytes())
}

fn calls(editor: &mut Editor) -> Vec<Call> {
    let mut calls = Vec::new();
    for (function, hints) in editor.certificate.functions.clone().iter().enumerate() {
        let methods =
            Vec::from_iter(hints.methods.iter().filter_map(|it| method_named(editor, &it.name)));
        for &piece in &methods[1..] {
            let reference = i32::from(editor.reference(piece));
            let is_call = |it: &Labelled| {
                (it.instruction.opcode, it.instruction.operand) == (INVOKESTATIC, reference)
            };
            calls.extend(methods.iter().find_map(|&caller| {
                let at = editor.methods[caller].code.iter().position(is_call)?;
                Some(Call {
                    function,
                    caller,
                    piece,
                    start: at.checked_sub(hints.methods[0].shared.len())?,
                    at,
                })
            }));
        }
    }
    calls
}

/// Changes a call of a piece, or the piece that it calls.
pub fn change_call(editor: &mut Editor, random: &mut Random) -> Option<()> {
    let mut all = calls(editor);
    let call @ Call { caller, piece, start, at, .. } = *random.pick_mut(&mut all)?;
    let other = random.pick(&all);
    let descriptor = editor.text(editor.methods[piece].descriptor).to_vec();
    let code =
        Vec::from_iter(editor.methods[caller].code[start..=at].iter().map(|it| it.instruction));
    let (invoke, is_void) = (code[at - start], descriptor.ends_with(b"V"));
    let plain = |opcode| instruction(opcode, 0);
    match random.below(6) {
        // A value waits on the caller's stack.
        0 => {
            let swap = plain(if is_void { NOP } else { SWAP });
            editor.methods[caller].replace(at, &[invoke, swap, plain(POP)]);
            let first = editor.methods[caller].code[start].instruction;
            editor.methods[caller].replace(start, &[plain(SIPUSH), first]);
            editor.methods[caller].max_stack += 1;
        }
        // It is called twice.
        1 if is_void => editor.methods[caller].replace(at, &[&[invoke], &code[..]].concat()),
        // Two pieces change places.
        2 => {
            let theirs = editor.methods[other.caller].code[other.at].instruction;
            editor.methods[caller].replace(at, &[theirs]);
            editor.methods[other.caller].replace(other.at, &[invoke]);
        }
        // Two arrays change places.
        3 if at > start + 1 => {
            editor.methods[caller].replace(start, &[code[1]]);
            editor.methods[caller].replace(start + 1, &[code[0]]);
        }
        // Its result is cut down to one bit.
        4 => {
            let narrowed = editor.constant(UTF8, &[descriptor.strip_suffix(b"I")?, b"Z"].concat());
            let reference = editor.reference(piece);
            let pair = u16::from_be_bytes(editor.text(reference)[2..].try_into().ok()?);
            editor.methods[piece].descriptor = narrowed;
            editor.pool[usize::from(pair)].1 = words(&[editor.methods[piece].name, narrowed]);
        }
        _ => add_go_between(
            editor,
            call,
            random.pick(&["via$1", "a b$1", "a.b$1", "<a>$1", "a;$1", "via"]),
        ),
    }
    Some(())
}

/// Makes a call go through a new piece, which only passes the arrays on.
fn add_go_between(
    editor: &mut Editor,
    Call { function, caller, piece, start, at }: Call,
    name: &str,
) {
    let (descriptor, arrays) = (editor.methods[piece].descriptor, (at - start) as u16);
    let leave = match editor.text(descriptor) {
        [.., b')', b'V'] => RETURN,
        [.., b')', b'I' | b'Z'] => IRETURN,
        [.., b')', b'J'] => LRETURN,
        _ => ARETURN,
    };
    let mut code = Vec::from_iter((0..arrays).map(|slot| instruction(ALOAD, slot)));
    code.extend([editor.methods[caller].code[at].instruction, instruction(leave, 0)]);
    let mut method = Method::default();
    (method.flags, method.name, method.descriptor) =
        (STATIC, editor.constant(UTF8, name.as_bytes()), descriptor);
    (method.max_stack, method.max_locals) = (arrays + 2, arrays);
    method.code = code.into_iter().map(Labelled::from).collect();
    editor.methods.push(method);
    let reference = editor.reference(editor.methods.len() - 1);
    editor.methods[caller].replace(at, &[instruction(INVOKESTATIC, reference)]);
    let methods = &mut editor.certificate.functions[function].methods;
    methods.push(MethodHints { name: name.into(), ..methods[0].clone() });
}

/// Changes how a shared array is made.
pub fn change_shared(editor: &mut Editor, random: &mut Random) -> Option<()> {
    let function = random.below(editor.certificate.functions.len());
    let MethodHints { name, shared, .. } =
        editor.certificate.functions[function].methods[0].clone();
    let (slot, entry) = (*random.pick_mut(&mut shared.clone())?, method_named(editor, &name)?);
    let method = &mut editor.methods[entry];
    let is_store =
        |it: &Labelled| (it.instruction.opcode, it.instruction.operand) == (ASTORE, slot as i32);
    let at = method.code.iter().position(is_store)?;
    let [size, make, store] = [2, 1, 0].map(|back| method.code[at - back].instruction);
    let other_type = instruction(NEWARRAY, random.pick(&[4, 10, 11]));
    match random.below(5) {
        0 => method.replace(
            at - 2,
            &[Instruction { operand: size.operand + random.pick(&[-1, 1]), ..size }],
        ),
        1 => method.replace(at - 1, &[other_type]),
        // It is made again, later.
        2 => {
            let later = at + random.below(method.code.len() - at);
            method.replace(later, &[size, make, store, method.code[later].instruction]);
            method.max_stack += 1;
        }
        // Its slot has had, or will have, another array.
        3 => {
            method.replace(at, &[store, size, other_type, store]);
            editor.certificate.functions[function].methods[0].shared.push(slot);
        }
        _ => {
            method.replace(at - 2, &[size, other_type, store, size]);
            editor.certificate.functions[function].methods[0].shared.push(slot);
        }
    }
    Some(())
}
