//! Stack map frames (JVMS 4.7.4). Each is a label's type: nothing is inferred here.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::code::{Encoder, MOST_ATTRIBUTE_BYTES};
use super::pool::Bytes;
use crate::check::{Context, Phase, ScopedLocal};
use crate::{Error, Instruction, Limit, Method, Stack, Value};

const SAME_LOCALS_ONE_VALUE: u8 = 64;
const SAME_LOCALS_ONE_VALUE_EXTENDED: u8 = 247;
/// One to three more than this appends that many locals, and one to three less chops them.
const SAME_EXTENDED: u8 = 251;
const FULL: u8 = 255;

/// The locals of a frame, with one entry for a `long` or a `double`, and `None` for an unused slot.
type Locals<'m> = Vec<Option<&'m Value>>;

/// What decides a frame's locals, beside its method.
type Shape<'m> = (Phase, Option<&'m ScopedLocal>);

/// `slots` has the locals that live for the whole method.
fn locals<'m>(slots: &'m [Option<Value>], (phase, scope): Shape<'m>) -> Locals<'m> {
    static RAW_THIS: Value = Value::UninitializedThis;
    let mut locals: Locals = slots.iter().map(Option::as_ref).collect();
    for local in scope.into_iter().flat_map(ScopedLocal::chain) {
        locals[usize::from(local.slot().index)] = Some(local.value());
    }
    if phase == Phase::Constructing {
        locals[0] = Some(&RAW_THIS);
    }
    locals.truncate(locals.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
    let mut is_second_half = false;
    locals.retain(|local| {
        let is_wide = local.is_some_and(|value| value.kind().slots() == 2);
        !std::mem::replace(&mut is_second_half, is_wide)
    });
    locals
}

/// The method whose frames are being written.
struct Framed<'m> {
    method: &'m Method,
    /// The positions of the `new` instructions of each number. Joined fragments have their own numbers.
    news: OnceCell<FxHashMap<u32, Vec<u32>>>,
}

impl Framed<'_> {
    /// A label gets an uninitialised type only after its `new` is written, and in the same fragment.
    fn new_before(&self, position: u32, number: u32) -> u32 {
        let news = self.news.get_or_init(|| {
            let mut news: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
            for (position, instruction) in self.method.spilled() {
                if let Instruction::New(_, number) = instruction {
                    news.entry(*number).or_default().push(position);
                }
            }
            news
        });
        let positions = &news[&number];
        positions[positions.partition_point(|&made| made < position) - 1]
    }
}

impl Encoder {
    pub(super) fn frames(&mut self, method: &Method) -> Result<(), Error> {
        let Context { locals: slots, argument_slots, .. } = &method.context;
        let (framed, start) = (Framed { method, news: OnceCell::new() }, self.out.len());
        // Before the first frame comes the method's entry, which has only the arguments.
        let entry = (method.context.entry().phase(), None);
        let mut shape = (*argument_slots == slots.len()).then_some(entry);
        let mut known = None;
        let (mut frames, mut next_offset) = (&method.frames[..], 0);
        loop {
            if shape == Some((Phase::Ordinary, None)) {
                frames = &frames[self.plain_frames(frames, &mut next_offset)..];
            }
            let Some((position, stack)) = frames.split_off_first() else { return Ok(()) };
            let offset = self.offset(*position);
            let delta = offset - std::mem::replace(&mut next_offset, offset + 1);

            let known = known.get_or_insert_with(|| locals(&slots[..*argument_slots], entry));
            let new_shape = (stack.phase(), stack.scope());
            let before = (shape.replace(new_shape) != Some(new_shape))
                .then(|| std::mem::replace(known, locals(slots, new_shape)));
            let growth = match &before {
                None => Some(0),
                Some(before) => (before.iter().zip(&*known).all(|(old, new)| old == new))
                    .then(|| known.len() as isize - before.len() as isize),
            };
            let write = |it: &mut Self, value| it.value(value, *position, &framed);
            match (growth, stack.values().len()) {
                (Some(0), 0) if delta < 64 => self.out.push(delta as u8),
                (Some(0), 1) if delta < 64 => self.out.push(SAME_LOCALS_ONE_VALUE + delta as u8),
                (Some(0), 1) => self.frame_head(SAME_LOCALS_ONE_VALUE_EXTENDED, delta),
                (Some(growth @ -3..=3), 0) => {
                    self.frame_head(SAME_EXTENDED.wrapping_add_signed(growth as i8), delta);
                    let added = &known[known.len() - growth.max(0) as usize..];
                    added.iter().for_each(|&local| write(self, local));
                }
                (_, values) => {
                    self.frame_head(FULL, delta);
                    self.out.u16(known.len() as u16);
                    known.iter().for_each(|&local| write(self, local));
                    self.out.u16(values as u16);
                }
            }
            stack.values().iter().for_each(|value| write(self, Some(value)));
            if self.out.len() - start > MOST_ATTRIBUTE_BYTES {
                return Err(Limit::Frames.passed_by(&method.context));
            }
        }
    }

    /// Writes the first frames as long as each is one byte that says "nothing new". Gives their number.
    #[inline(never)]
    fn plain_frames(&mut self, frames: &[(u32, Stack)], next_offset: &mut u16) -> usize {
        let (offsets, mut next, mut count) = (&self.offsets[..], *next_offset, 0);
        for ((position, stack), byte) in frames.iter().zip(&mut self.scratch) {
            let offset = offsets[*position as usize];
            if !stack.is_plain() || offset - next >= 64 {
                break;
            }
            (*byte, next, count) = ((offset - next) as u8, offset + 1, count + 1);
        }
        self.out.extend_from_slice(&self.scratch[..count]);
        *next_offset = next;
        count
    }

    fn frame_head(&mut self, kind: u8, delta: u16) {
        self.out.push(kind);
        self.out.u16(delta);
    }

    fn value(&mut self, value: Option<&Value>, position: u32, framed: &Framed) {
        match value {
            None => self.out.push(0),
            Some(Value::Int) => self.out.push(1),
            Some(Value::Float) => self.out.push(2),
            Some(Value::Double) => self.out.push(3),
            Some(Value::Long) => self.out.push(4),
            Some(Value::Null) => self.out.push(5),
            Some(Value::UninitializedThis) => self.out.push(6),
            Some(Value::Reference(class)) => {
                self.out.push(7);
                self.class(class);
            }
            Some(Value::Uninitialized(_, number)) => {
                self.out.push(8);
                self.out.u16(self.offset(framed.new_before(position, *number)));
            }
        }
    }
}

impl Method {
    /// Refuses frames that no JVM could hold. Only a method that may have such frames is encoded.
    pub(crate) fn check_frames(&self) -> Result<(), Error> {
        let largest = 7 + 3 * (usize::from(self.max_locals()) + usize::from(self.max_stack()));
        if self.frames.len() * largest > MOST_ATTRIBUTE_BYTES {
            self.constant_count()?;
        }
        Ok(())
    }
}
