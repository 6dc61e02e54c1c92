//! Addressed code.

use std::ops::Range;
use std::sync::Arc;

use separation::code::{Jump, Link};

use crate::check::{Context, State};
use crate::class::Holder;
use crate::instruction::{Spills, Unpacked, Word};
use crate::{Access, Attribute, ClassName, Error, Instruction, LocalName, MethodRef, Slot, Stack};

/// A whole method, ready for a [`Class`](crate::Class).
///
/// A *position* is an index into [`instructions`](Self::instructions). Byte offsets are left to the
/// class, because they depend on its constant pool.
#[derive(Clone, Debug)]
pub struct Method {
    pub(crate) context: Context,
    pub(crate) words: Vec<Word>,
    pub(crate) spills: Spills,
    pub(crate) unpacked: Unpacked<[Instruction]>,
    pub(crate) jumps: Vec<Jump>,
    pub(crate) handlers: Vec<Handler>,
    pub(crate) frames: Vec<(u32, Stack)>,
    pub(crate) lines: Vec<(u32, u32)>,
    pub(crate) marks: Vec<(u32, u32)>,
    pub(crate) names: Vec<(Range<u32>, Slot, Arc<LocalName>)>,
    pub(crate) links: Vec<Link>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) max_stack: u16,
    pub(crate) wide_constants: bool,
}

/// An entry of a method's exception table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Handler {
    /// The positions that it protects.
    pub range: Range<u32>,
    /// The position of its code.
    pub target: u32,
    /// What it catches, or `None` for everything.
    pub class: Option<ClassName>,
}

impl Method {
    /// Its name and descriptor, in the class that it was written for.
    pub fn reference(&self) -> &MethodRef {
        &self.context.method
    }

    /// Its access flags.
    pub fn access(&self) -> Access {
        self.context.access
    }

    /// Adds an attribute, such as its exceptions or its annotations.
    pub fn add_attribute(&mut self, attribute: Attribute) -> Result<(), Error> {
        attribute.check(Holder::Method(self.reference()), &self.attributes, &self.context)?;
        self.attributes.push(attribute);
        Ok(())
    }

    /// One for each instruction of the class file. There are none in an abstract or native method.
    ///
    /// A method keeps its code packed, and unpacks it on the first call of this.
    pub fn instructions(&self) -> &[Instruction] {
        let unpack = |word: &Word| self.spills.instruction(*word).into_owned();
        self.unpacked.get_or_init(|| self.words.iter().map(unpack).collect())
    }

    /// The length of [`instructions`](Self::instructions), with nothing unpacked.
    pub fn instruction_count(&self) -> usize {
        self.words.len()
    }

    /// Each instruction that names a field or a method, and its position, with nothing unpacked.
    pub fn member_uses(&self) -> impl Iterator<Item = (u32, &Instruction)> {
        use Instruction::{GetField, GetStatic, Invoke, PutField, PutStatic};
        self.spilled().filter(|(_, it)| {
            matches!(it, Invoke(..) | GetStatic(_) | PutStatic(_) | GetField(_) | PutField(_))
        })
    }

    pub(crate) fn spilled(&self) -> impl Iterator<Item = (u32, &Instruction)> {
        (0..)
            .zip(&self.words)
            .filter_map(|(position, word)| Some((position, self.spills.get(*word)?)))
    }

    /// Where each jump goes, in the order of the code. A switch has its default and then its cases.
    pub fn jumps(&self) -> &[Jump] {
        &self.jumps
    }

    /// The exception table, in the order that it is searched.
    pub fn handlers(&self) -> &[Handler] {
        &self.handlers
    }

    /// Each position that has a label, and the stack there.
    pub fn frames(&self) -> &[(u32, Stack)] {
        &self.frames
    }

    /// The stack before and after each instruction, as for [`Bytecode::stacks`](crate::Bytecode::stacks).
    pub fn stacks(&self) -> impl Iterator<Item = [Option<Stack>; 2]> {
        let mut state = State::new(&self.context.entry());
        let (mut frames, context) = (self.frames.iter().peekable(), self.context.trusting());
        let around = move |(position, instruction): (u32, &Instruction)| {
            if let Some((_, frame)) = frames.next_if(|(framed, _)| *framed == position) {
                state.restore(frame);
            }
            let before = state.to_stack();
            state.replay(instruction, &context);
            [Some(before), instruction.falls_through().then(|| state.to_stack())]
        };
        (0..).zip(self.instructions()).map(around)
    }

    /// Each position at which the source line changes, and the new line.
    pub fn lines(&self) -> &[(u32, u32)] {
        &self.lines
    }

    /// The locals that have a name for debuggers at `position`, and those names.
    pub fn names_at(&self, position: u32) -> impl Iterator<Item = (Slot, &str)> {
        let in_scope = self.names.iter().filter(move |(scope, ..)| scope.contains(&position));
        in_scope.map(|(_, slot, local)| (*slot, &*local.name))
    }

    /// Changes each line number. The class file leaves out those past 65,535.
    pub fn renumber_lines(&mut self, mut renumber: impl FnMut(u32) -> u32) {
        self.lines.iter_mut().for_each(|(_, line)| *line = renumber(*line));
    }

    /// Writes `ldc_w` even where `ldc` would do, so that no offset depends on the constant pool.
    pub fn use_wide_constants(&mut self) {
        self.wide_constants = true;
    }

    /// Each position that has both a label and a [mark](crate::Builder::mark), and the mark.
    pub fn marks(&self) -> &[(u32, u32)] {
        &self.marks
    }

    /// The witnesses that assembly followed, with positions for code points.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The most slots that its operand stack ever holds.
    pub fn max_stack(&self) -> u16 {
        self.max_stack
    }

    /// The slots that its parameters and locals take.
    pub fn max_locals(&self) -> u16 {
        self.context.locals.len() as u16
    }

    /// The most bytes that its code can take. It is exact but for `ldc` and the padding of switches.
    pub fn size_bound(&self) -> usize {
        self.words.iter().map(|word| self.spills.size_bound(*word)).sum()
    }

    /// The lines that a class file has room for.
    pub(crate) fn line_table(&self) -> impl Iterator<Item = (u32, u16)> {
        self.lines.iter().filter_map(|&(position, line)| Some((position, line.try_into().ok()?)))
    }

    /// A method with no code yet.
    pub(crate) fn declared(context: Context) -> Self {
        Method {
            context,
            words: Vec::new(),
            spills: Spills::default(),
            unpacked: Unpacked::new(),
            jumps: Vec::new(),
            handlers: Vec::new(),
            frames: Vec::new(),
            lines: Vec::new(),
            marks: Vec::new(),
            names: Vec::new(),
            links: Vec::new(),
            attributes: Vec::new(),
            max_stack: 0,
            wide_constants: false,
        }
    }
}
