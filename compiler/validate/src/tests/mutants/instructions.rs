//! Small changes to the instructions of a method. They are located by a class reader that is not ours.

use cafebabe::attributes::AttributeData;
use impc_core::Program;

use super::Random;
use super::editor::witnesses;
use crate::class::opcode::*;
use crate::class::{Body, Class, Instruction};
use crate::program::Role;
use crate::tests::{Built, link};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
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

impl Change {
    pub const ALL: [Change; 8] = {
        use Change::*;
        [Opcode, Constant, Member, Slot, JumpTarget, HandlerRange, Swapped, Dropped]
    };
}

/// Opcodes that can stand for one another.
const SIBLINGS: [&[u8]; 6] = [
    &[IF_ACMPEQ, IF_ACMPNE],
    &[IFNULL, IFNONNULL],
    &[IADD, ISUB, IMUL, IDIV, IREM, IAND, IOR, IXOR, ISHL, ISHR, IUSHR],
    &[LADD, LSUB, LMUL, LDIV, LREM, LAND, LOR, LXOR, LSHL, LSHR, LUSHR],
    &[IFEQ, IFEQ + 1, IFEQ + 2, IFEQ + 3, IFEQ + 4, IFLE],
    &[IF_ICMPEQ, IF_ICMPEQ + 1, IF_ICMPEQ + 2, IF_ICMPEQ + 3, IF_ICMPEQ + 4, IF_ICMPLE],
];

/// A method of a function or of a dispatcher.
pub struct Method {
    /// Its function in the certificate, its index there, its class, and its index in that.
    function: usize,
    nth: usize,
    class: usize,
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
    pub fn all(built: &Built, program: &Program) -> Vec<Method> {
        let linked = link(program, &built.class_bytes(), &built.certificate).unwrap();
        let classes =
            Vec::from_iter(built.classes.iter().map(|it| cafebabe::parse_class(it).unwrap()));
        let firsts = linked.entries.iter().enumerate().map(|(function, &it)| (function, 0, it));
        let pieces = linked.methods.all.iter().enumerate().filter_map(|(at, it)| match it.role {
            Role::Piece { function, index } => Some((function, index, at)),
            _ => None,
        });
        let mut all = Vec::from_iter(firsts.chain(pieces));
        all.sort_unstable();
        let method = |(function, nth, member): (usize, usize, usize)| {
            let class = linked.methods.all[member].class;
            let index = member - linked.methods.all.partition_point(|it| it.class < class);
            let AttributeData::Code(code) = &classes[class].methods[index].attributes[0].data
            else {
                panic!("no code")
            };
            let opcodes = &code.bytecode.as_ref().unwrap().opcodes;
            let offsets = opcodes.iter().map(|it| it.0).chain([code.code.len()]).collect();
            let start = code.code.as_ptr().addr() - built.classes[class].as_ptr().addr();
            let body = read_body(&built.classes[class], index).unwrap();
            Method { function, nth, class, index, start, offsets, body }
        };
        all.into_iter().map(method).collect()
    }

    /// Each instruction, after its class and its offset in that.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize, Instruction)> {
        let placed = self.offsets.iter().zip(&self.body.instructions);
        placed.map(|(offset, &instruction)| (self.class, self.start + offset, instruction))
    }

    /// Changes the instruction at `position`, or a run from there. Gives `None` if `change` does not apply.
    fn apply(
        &self,
        class: &mut [u8],
        change: Change,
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
        match (change, &mut code[span(1)?]) {
            (Change::Opcode, [opcode, ..]) => {
                *opcode = random.pick(SIBLINGS.iter().find(|it| it.contains(opcode))?)
            }
            (Change::Constant, [opcode @ ICONST_M1..=ICONST_5]) => {
                *opcode = ICONST_M1 + random.below(7) as u8
            }
            (Change::Constant, [opcode @ (LCONST_0 | LCONST_1)]) => {
                *opcode = LCONST_0 + LCONST_1 - *opcode
            }
            (Change::Constant, [BIPUSH..=LDC2_W | IINC, .., last]) => nudge(last, random),
            (Change::Member, [GETSTATIC..=INVOKESTATIC | ANEWARRAY | CHECKCAST, index @ ..]) => {
                let (used, others) =
                    (self.body.instructions[position], self.body.instructions.iter());
                let others: Vec<_> = others.filter(|it| it.opcode == used.opcode).collect();
                index.copy_from_slice(&(random.pick(&others).operand as u16).to_be_bytes());
            }
            (Change::Slot, [ILOAD..=ALOAD | ISTORE..=ASTORE | IINC, slot, ..]) => {
                nudge(slot, random)
            }
            (Change::Slot, [opcode @ ILOAD_0..=ALOAD_3]) => {
                *opcode = ILOAD_0 + ((*opcode - ILOAD_0) ^ random.pick(&[1, 2, 3]))
            }
            (Change::Slot, [opcode @ ISTORE_0..=ASTORE_3]) => {
                *opcode = ISTORE_0 + ((*opcode - ISTORE_0) ^ random.pick(&[1, 2, 3]))
            }
            (Change::JumpTarget, [IFEQ..=GOTO | IFNULL | IFNONNULL, distance @ ..]) => {
                distance.copy_from_slice(
                    &(any_target(random)?.wrapping_sub(offsets[position]) as u16).to_be_bytes(),
                );
            }
            (Change::HandlerRange, _) => {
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
            (Change::Swapped, _) => {
                let (first, count) = random.pick(&[(1, 2), (1, 2), (1, 3), (2, 4)]);
                is_plain(count).filter(|run| !run.iter().any(|it| it.jumps()))?;
                code[span(count)?].rotate_left(span(first)?.len());
            }
            (Change::Dropped, _) => {
                let count = random.pick(&[1, 1, 2, 2, 3, 4]);
                is_plain(count)?;
                code[span(count)?].fill(NOP);
            }
            _ => return None,
        }
        Some(())
    }
}

/// A mutant with a certificate to match.
pub fn mutate(
    original: &Built,
    methods: &[Method],
    change: Change,
    random: &mut Random,
) -> Option<Built> {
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
        mutant.classes.clone_from(&original.classes);
        method.apply(&mut mutant.classes[method.class], change, position, random)?;
        Some((method, position, read_body(&mutant.classes[method.class], method.index)?))
    })?;

    let hints = &mut mutant.certificate.functions[method.function].methods[method.nth];
    let added = (body.instructions.len() - method.body.instructions.len()) as u32;
    hints.cuts.iter_mut().filter(|cut| cut.0 as usize > position).for_each(|cut| cut.0 += added);
    hints.witnesses = witnesses(&body);
    Some(mutant)
}
