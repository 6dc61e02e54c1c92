//! Run-time support is trusted, so it is recognised by all of its code and not by its names.
//!
//! `listing.txt` holds each member that this release writes, and `released/` those of each earlier
//! release, which never change. A class takes all of its support from one of them, because members
//! are right only together. Three methods differ from program to program, and must do nothing but
//! return a constant.

mod bridge;
mod disassemble;
mod stub;

use std::sync::LazyLock;

pub use disassemble::Disassembler;
use impc_core::Builtin;
use rustc_hash::FxHashSet;

use super::class::opcode::{ARETURN, INVOKEVIRTUAL, LDC, LDC2_W, LRETURN};
use super::class::{Body, Constant, PUBLIC, STATIC, modified_utf8, shown};
use super::code::Effect;
use super::lines::FarLines;
use super::program::{Callee, Linked, Owned, Role, Symbol};
use super::{Checked, binding};
use crate::certificate::MethodHints;

/// The text of each member of one release's support.
type Listing = FxHashSet<&'static [u8]>;

/// A file has a blank line between its entries.
static LISTINGS: LazyLock<[Listing; 2]> = LazyLock::new(|| {
    [include_str!("listing.txt"), include_str!("released/0826b9a.txt")]
        .map(|file| file.trim_end().split("\n\n").map(str::as_bytes).collect())
});

/// How the entry of such a method starts.
const PUBLIC_STATIC: &[u8] = b"method 0x0009 ";
const SOURCE: &[u8] = b"$source";
const LINES: &[u8] = b"$lines";
const STACK_SIZE: &[u8] = b"$stackSize";
const GIVES_TEXT: &[u8] = b"()Ljava/lang/String;";

/// Whether a method is one of the three that are not in the listing.
pub fn is_constant(method: &Owned) -> bool {
    let key = (method.member.name, method.member.descriptor);
    matches!(key, (SOURCE | LINES, GIVES_TEXT) | (STACK_SIZE, b"()J"))
}

/// What [`recognise`] finds.
pub struct Support {
    pub far_lines: FarLines,
    /// The bytes of stack that the class asks for.
    pub stack_size: i64,
    /// Whether its release counts the frames of dispatchers in that, as the first did not.
    pub has_room_for_dispatchers: bool,
    pub methods: usize,
    pub jumps: usize,
}

/// Checks every member that no function has claimed.
pub fn recognise(linked: &Linked, hints: &[MethodHints], file_name: &str) -> Checked<Support> {
    let (mut text, mut body) = (Disassembler::default(), Body::default());
    let mut possible = Vec::from_iter(&*LISTINGS);
    let mut is_trusted = |member: &[u8]| {
        possible.retain(|listing| listing.contains(member));
        !possible.is_empty()
    };
    for field in linked.fields.all.iter().filter(|it| it.role == Role::Support) {
        ensure!(
            is_trusted(text.field(field)),
            "the field `{}` is unknown",
            shown(field.member.name)
        );
    }
    let (mut unused, mut jumps): (Vec<_>, _) = (hints.iter().collect(), 0);
    for method in linked.methods.all.iter().filter(|it| it.role == Role::Support) {
        let mut check = || {
            body.read(&method.member, &linked.classes[method.class].pool)?;
            let is_known = is_constant(method) || is_trusted(text.method(linked, method, &body)?);
            ensure!(is_known, "it is neither a function of the source nor run-time support");
            let Some(index) = unused.iter().position(|it| it.name.as_bytes() == method.member.name)
            else {
                reject!("the certificate has no witnesses for it")
            };
            jumps += body.jumps.len();
            binding::check(&unused.remove(index).witnesses, &body)
        };
        check().map_err(|it| it.within(format_args!("method `{}`", shown(method.member.name))))?;
    }
    ensure!(unused.is_empty(), "the certificate is for other support methods");

    for method in &linked.methods.all {
        let mut read = || body.read(&method.member, &linked.classes[method.class].pool);
        let (kind, checked) = match method.role {
            Role::Bridge(to) => {
                ("bridge", read().and_then(|()| bridge::check(linked, method, to, &body)))
            }
            Role::Stub => ("method", read().and_then(|()| stub::check(linked, method, &body))),
            _ => continue,
        };
        checked
            .map_err(|it| it.within(format_args!("the {kind} `{}`", shown(method.member.name))))?;
    }

    // Nothing in the class need call these, so nothing else would miss them.
    let is_public = |it: &&Owned| it.role == Role::Support && it.member.flags == PUBLIC | STATIC;
    let public = linked.methods.all.iter().filter(is_public).count();
    let promised =
        |listing: &Listing| listing.iter().filter(|it| it.starts_with(PUBLIC_STATIC)).count();
    ensure!(
        possible.iter().any(|it| promised(it) == public),
        "a method for Java callers is missing"
    );

    let last = linked.chain_length() - 1;
    let entry_points =
        [("main", "([Ljava/lang/String;)V", 0), ("run", "()V", 0), ("<clinit>", "()V", last)];
    for (name, descriptor, class) in entry_points {
        let method = find(linked, name.as_bytes(), descriptor.as_bytes())?;
        ensure!(method.class == class, "`{name}` is in the wrong class");
    }
    let is_constructor = |it: &&Owned| it.holder.is_none() && it.member.name == b"<init>";
    let constructors = linked.methods.all.iter().filter(is_constructor).count();
    ensure!(constructors == linked.chain_length(), "a class has no constructor");

    let [_, first_release] = &*LISTINGS;
    let has_room_for_dispatchers = !possible.iter().any(|&it| std::ptr::eq(it, first_release));
    let stack_size = constant_stack_size(linked, &mut body)?;
    let built_from = constant_text(linked, SOURCE, &mut body)?;
    ensure!(
        built_from == *modified_utf8(file_name),
        "faults would name the file `{}`",
        shown(&built_from)
    );
    let far_lines = FarLines::read(&constant_text(linked, LINES, &mut body)?)?;
    Ok(Support { far_lines, stack_size, has_room_for_dispatchers, methods: hints.len(), jumps })
}

fn find<'l>(linked: &'l Linked, name: &[u8], descriptor: &[u8]) -> Checked<&'l Owned<'l>> {
    let method =
        linked.methods.find(None, name, descriptor).map(|index| &linked.methods.all[index]);
    match method {
        Some(method) if method.role == Role::Support => Ok(method),
        _ => reject!("no class has the support method `{}`", shown(name)),
    }
}

/// Reads a static method that has no tables, and gives its class.
fn read_plain(linked: &Linked, name: &[u8], descriptor: &[u8], body: &mut Body) -> Checked<usize> {
    let method = find(linked, name, descriptor)?;
    body.read(&method.member, &linked.classes[method.class].pool)?;
    ensure!(
        method.member.flags == STATIC && body.has_no_tables() && body.max_locals == 0,
        "`{}` is not a plain constant",
        shown(name)
    );
    Ok(method.class)
}

fn constant_stack_size(linked: &Linked, body: &mut Body) -> Checked<i64> {
    let class = read_plain(linked, STACK_SIZE, b"()J", body)?;
    if let [size, end] = body.instructions[..]
        && (size.opcode, end.opcode, body.max_stack) == (LDC2_W, LRETURN, 2)
        && let Some(Constant::Long(bytes)) =
            linked.classes[class].pool.constant(size.operand as u16)?
    {
        return Ok(bytes);
    }
    reject!("`$stackSize` is not a plain constant")
}

/// What a method returns that only joins strings. However they are grouped, they stay in order.
fn constant_text(linked: &Linked, name: &[u8], body: &mut Body) -> Checked<Vec<u8>> {
    const CONCATENATE: Effect = Effect::Builtin(Builtin::Concatenate);
    let class = read_plain(linked, name, GIVES_TEXT, body)?;
    let (mut text, mut depth) = (Vec::new(), 0);
    for (after, instruction) in (0..body.instructions.len()).rev().zip(&body.instructions) {
        let constant = linked.classes[class].pool.constant(instruction.operand as u16)?;
        let symbol = linked.symbols[class].get(instruction.operand as usize);
        match (instruction.opcode, constant, symbol) {
            (LDC, Some(Constant::String(part)), _) if depth < body.max_stack => {
                text.extend_from_slice(part);
                // Only using constants again and again could make it so long.
                ensure!(
                    text.len() <= 2 * linked.classes[class].size,
                    "`{}` is too long",
                    shown(name)
                );
                depth += 1;
            }
            (
                INVOKEVIRTUAL,
                _,
                Some(Symbol::Method { callee: Callee::Effect(CONCATENATE), .. }),
            ) if depth >= 2 => depth -= 1,
            (ARETURN, ..) if (depth, after) == (1, 0) => return Ok(text),
            _ => break,
        }
    }
    reject!("`{}` is not a plain constant", shown(name))
}
