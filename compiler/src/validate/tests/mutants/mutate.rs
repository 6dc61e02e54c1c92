//! Small changes to the bytes of a class. They are located by a class reader that is not ours.

use std::collections::BTreeMap;

use cafebabe::attributes::AttributeData;
use separation::code::{Draft, Instruction, Jump, Link};

use super::Random;
use crate::validate::class::opcode::*;
use crate::validate::class::{Body, Class};
use crate::validate::tests::Built;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Opcode,
    Constant,
    /// Another field, method or class.
    Member,
    Slot,
    JumpTarget,
    HandlerRange,
    Swapped,
    Dropped,
}

impl Kind {
    pub const ALL: [Kind; 8] = {
        use Kind::*;
        [Opcode, Constant, Member, Slot, JumpTarget, HandlerRange, Swapped, Dropped]
    };
}

/// Opcodes that can stand for one another.
const SIBLINGS: [&[u8]; 4] = [
    &[IADD, ISUB, IMUL, IDIV, IREM, IAND, IOR, IXOR, ISHL, ISHR, IUSHR],
    &[LADD, LSUB, LMUL, LDIV, LREM, LAND, LOR, LXOR, LSHL, LSHR, LUSHR],
    &[IFEQ, IFEQ + 1, IFEQ + 2, IFEQ + 3, IFEQ + 4, IFLE],
    &[IF_ICMPEQ, IF_ICMPEQ + 1, IF_ICMPEQ + 2, IF_ICMPEQ + 3, IF_ICMPEQ + 4, IF_ICMPLE],
];

/// A method of a function or of a dispatcher.
pub struct Method {
    /// Its function in the certificate, its index there, and its index in the class.
    function: usize,
    nth: usize,
    index: usize,
    /// Where its code starts in the class.
    start: usize,
    /// The offset of each instruction, and then of the end.
    offsets: Vec<usize>,
    body: Body,
}

fn read_body(class: &[u8], index: usize) -> Option<Body> {
    let (class, mut body) = (Class::read(class).ok()?, Body::default());
    body.read(&class.methods[index], &class.pool).ok().map(|()| body)
}

impl Method {
    pub fn all(built: &Built) -> Vec<Method> {
        let (bytes, mut methods) = (&built.classes[0], Vec::new());
        let class = cafebabe::parse_class(bytes).unwrap();
        for (function, hints) in built.certificate.functions.iter().enumerate() {
            for (nth, hints) in hints.methods.iter().enumerate() {
                // A function comes before a support method of the same name.
                let index = class.methods.iter().position(|it| it.name == hints.name).unwrap();
                let AttributeData::Code(code) = &class.methods[index].attributes[0].data else {
                    panic!("no code")
                };
                let opcodes = &code.bytecode.as_ref().unwrap().opcodes;
                let offsets = opcodes.iter().map(|it| it.0).chain([code.code.len()]).collect();
                let start = code.code.as_ptr().addr() - bytes.as_ptr().addr();
                methods.push(Method {
                    function,
                    nth,
                    index,
                    start,
                    offsets,
                    body: read_body(bytes, index).unwrap(),
                });
            }
        }
        methods
    }

    pub fn loops(&self) -> bool {
        self.body.jumps.iter().any(|jump| jump.to <= jump.from)
    }

    /// Changes the instruction at `position`, or a run from there. Gives `None` if `kind` does not apply.
    fn change(
        &self,
        class: &mut [u8],
        kind: Kind,
        position: usize,
        random: &mut Random,
    ) -> Option<()> {
        let (offsets, code) = (&self.offsets, &mut class[self.start..]);
        let span = |count: usize| Some(offsets[position]..*offsets.get(position + count)?);
        let is_plain = |count: usize| {
            let run = self.body.instructions.get(position..position + count)?;
            let is_split = self
                .body
                .jumps
                .iter()
                .flat_map(|it| [it.from, it.to])
                .any(|at| (position + 1..position + count).contains(&(at as usize)));
            (!is_split && !run.iter().any(|it| it.opcode == LOOKUPSWITCH)).then_some(run)
        };
        let nudge = |byte: &mut u8, random: &mut Random| {
            *byte = byte.wrapping_add_signed(random.pick(&[-4, -3, -2, -1, 1, 2, 3, 4]))
        };
        let any_target = |random: &mut Random| {
            let frames = &self.body.frames;
            Some(offsets[frames.get(random.below(frames.len().max(1)))?.position as usize])
        };
        match (kind, &mut code[span(1)?]) {
            (Kind::Opcode, [opcode, ..]) => {
                *opcode = random.pick(SIBLINGS.iter().find(|it| it.contains(opcode))?)
            }
            (Kind::Constant, [opcode @ ICONST_M1..=ICONST_5]) => {
                *opcode = ICONST_M1 + random.below(7) as u8
            }
            (Kind::Constant, [opcode @ (LCONST_0 | LCONST_1)]) => {
                *opcode = LCONST_0 + LCONST_1 - *opcode
            }
            (Kind::Constant, [BIPUSH..=LDC2_W | IINC, .., last]) => nudge(last, random),
            (Kind::Member, [GETSTATIC..=INVOKESTATIC | ANEWARRAY | CHECKCAST, index @ ..]) => {
                let (used, others) =
                    (self.body.instructions[position], self.body.instructions.iter());
                let others: Vec<_> = others.filter(|it| it.opcode == used.opcode).collect();
                index.copy_from_slice(&(random.pick(&others).operand as u16).to_be_bytes());
            }
            (Kind::Slot, [ILOAD..=ALOAD | ISTORE..=ASTORE | IINC, slot, ..]) => nudge(slot, random),
            (Kind::Slot, [opcode @ ILOAD_0..=ALOAD_3]) => {
                *opcode = ILOAD_0 + ((*opcode - ILOAD_0) ^ random.pick(&[1, 2, 3]))
            }
            (Kind::Slot, [opcode @ ISTORE_0..=ASTORE_3]) => {
                *opcode = ISTORE_0 + ((*opcode - ISTORE_0) ^ random.pick(&[1, 2, 3]))
            }
            (Kind::JumpTarget, [IFEQ..=GOTO, distance @ ..]) => {
                distance.copy_from_slice(
                    &(any_target(random)?.wrapping_sub(offsets[position]) as u16).to_be_bytes(),
                );
            }
            (Kind::HandlerRange, _) => {
                let nth = random.below(self.body.handlers.len().max(1));
                let handler = self.body.handlers.get(nth)?;
                let field = random.below(3);
                let offset = match [handler.range.start, handler.range.end].get(field) {
                    Some(&old) => {
                        *offsets.get((old as usize + random.below(25)).checked_sub(12)?)?
                    }
                    None => {
                        offsets[self.body.handlers[random.below(self.body.handlers.len())].target
                            as usize]
                    }
                };
                code[offsets.last()? + 2 + 8 * nth + 2 * field..][..2]
                    .copy_from_slice(&(offset as u16).to_be_bytes());
            }
            (Kind::Swapped, _) => {
                let (first, count) = random.pick(&[(1, 2), (1, 2), (1, 3), (2, 4)]);
                is_plain(count).filter(|run| !run.iter().any(|it| it.jumps()))?;
                code[span(count)?].rotate_left(span(first)?.len());
            }
            (Kind::Dropped, _) => {
                let count = random.pick(&[1, 1, 2, 2, 3, 4]);
                is_plain(count)?;
                code[span(count)?].fill(NOP);
            }
            _ => return None,
        }
        Some(())
    }
}

/// A mutant with a certificate to match, and the index of the function that was changed.
pub fn mutate(
    original: &Built,
    methods: &[Method],
    kind: Kind,
    random: &mut Random,
) -> Option<(usize, Built)> {
    let mut mutant = original.clone();
    let total = methods.iter().map(|method| method.body.instructions.len()).sum();
    let (method, position, body) = (0..100).find_map(|_| {
        let mut position = random.below(total);
        let mut is_here = |method: &&Method| {
            position
                .checked_sub(method.body.instructions.len())
                .map(|rest| position = rest)
                .is_none()
        };
        let method = methods.iter().find(&mut is_here)?;
        mutant.classes[0].copy_from_slice(&original.classes[0]);
        method.change(&mut mutant.classes[0], kind, position, random)?;
        Some((method, position, read_body(&mutant.classes[0], method.index)?))
    })?;

    let hints = &mut mutant.certificate.functions[method.function].methods[method.nth];
    let added = (body.instructions.len() - method.body.instructions.len()) as u32;
    hints.cuts.iter_mut().filter(|cut| cut.0 as usize > position).for_each(|cut| cut.0 += added);
    hints.witnesses = witnesses(&body);
    Some((method.function, mutant))
}

/// Stands for any instruction.
#[derive(PartialEq)]
enum Point {
    Nop,
    Other,
}

impl Instruction for Point {
    fn nop() -> Self {
        Point::Nop
    }

    fn is_nop(&self) -> bool {
        *self == Point::Nop
    }
}

/// Witnesses that lead where the code jumps.
fn witnesses(body: &Body) -> Vec<Link> {
    let mut draft = Draft::with_capacity(body.instructions.len());
    let mut labels = BTreeMap::new();
    for &Jump { to, .. } in &body.jumps {
        labels.entry(to).or_insert_with(|| draft.fresh(Some(())));
    }
    for position in 0..=body.instructions.len() as u32 {
        labels.get(&position).into_iter().for_each(|&label| draft.tell_bound(Point::Nop, label));
        let references = body.jumps.iter().filter(|jump| jump.from == position);
        draft.tell(Point::Other, &references.map(|jump| labels[&jump.to]).collect::<Vec<_>>());
    }
    draft.finish().unwrap().remove_nops().links().to_vec()
}
