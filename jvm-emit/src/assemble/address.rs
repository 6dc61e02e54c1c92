//! Giving each code point its position, and filling a method's tables.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use separation::code::{Instruction as _, Link, jumps};

use super::prologue::prologue;
use crate::instruction::{Point, Word};
use crate::{Bytecode, ClassName, Handler, Instruction, Method, Slot, Stack};

/// The code must be closed, and all of it reachable. It may still hold nops.
pub(super) fn address(mut whole: Bytecode) -> Method {
    let prologue = prologue(&mut whole);
    let (points, mut links, binder_types) = whole.code.into_parts();
    let mut method = Method { spills: whole.spills, ..Method::declared(whole.context) };
    let positions = lay_out(&prologue, &points, &mut method);
    let noted = list_lines(&points, &positions, &mut method.lines);

    let mut labels = Labels {
        pending: &mut links,
        frames: Vec::with_capacity(binder_types.len()),
        binder_types: binder_types.into_iter(),
        references: 0,
        deepest: 0,
    };
    let mut tables = Tables { method, ranges: Vec::new(), named: FxHashMap::default() };
    // A nop hands its mark on to the next point that is none.
    let mut carrier = 0;
    for index in noted {
        carrier = carrier.max(index);
        carrier += points[carrier..].iter().take_while(|point| point.is_nop()).count();
        labels.place_up_to(carrier, &positions);
        tables.note(&points[index], positions[index], &labels);
    }
    labels.place_up_to(points.len(), &positions);

    tables.method.max_stack = tables.method.max_stack.max(labels.deepest);
    tables.method.frames = labels.frames;
    tables.finish(links)
}

/// Gives the method its words, and the deepest stack that one leaves. Gives the position of each point.
#[inline(never)]
fn lay_out(prologue: &[Point], points: &[Point], method: &mut Method) -> Vec<u32> {
    let mut words = vec![Point::nop().word; prologue.len() + points.len()];
    words.iter_mut().zip(prologue).for_each(|(word, point)| *word = point.word);
    let mut next = prologue.len();
    let mut deepest = prologue.iter().fold(0, |most, point| point.depth.max(most));
    let place = |point: &Point| {
        let position = next;
        words[position] = point.word;
        next += usize::from(point.acts());
        deepest = deepest.max(point.depth);
        position as u32
    };
    let positions = points.iter().map(place).collect();
    words.truncate(next);
    (method.words, method.max_stack) = (words, deepest);
    positions
}

/// Lists where the line changes. Gives the points that have a mark or take no bytes.
#[inline(never)]
fn list_lines(points: &[Point], positions: &[u32], lines: &mut Vec<(u32, u32)>) -> Vec<usize> {
    let (mut noted, mut line) = (Vec::new(), 0);
    for (index, point) in points.iter().enumerate() {
        if point.line != line && point.line != 0 && point.acts() {
            line = point.line;
            lines.push((positions[index], line));
        }
        if point.mark != 0 || !(point.acts() || point.is_nop()) {
            noted.push(index);
        }
    }
    noted
}

/// The links that still need their positions, and what those before them have shown.
struct Labels<'l> {
    pending: &'l mut [Link],
    binder_types: std::vec::IntoIter<Stack>,
    frames: Vec<(u32, Stack)>,
    references: usize,
    /// The deepest stack of a frame. No instruction leaves that of a handler.
    deepest: u16,
}

impl Labels<'_> {
    /// Gives their positions to the links of the points up to and with `last`.
    fn place_up_to(&mut self, last: usize, positions: &[u32]) {
        let pending = std::mem::take(&mut self.pending);
        let mut placed = 0;
        for Link(point, step) in pending.iter_mut().take_while(|link| link.0 as usize <= last) {
            (*point, placed) = (positions[*point as usize], placed + 1);
            if !step.is_binder() {
                self.references += 1;
            } else if let Some(stack) = self.binder_types.next().filter(Stack::is_jump_target) {
                self.deepest = self.deepest.max(stack.slots() as u16);
                set_last(&mut self.frames, *point, stack);
            }
        }
        self.pending = &mut pending[placed..];
    }
}

/// A protected range.
struct Range {
    start: u32,
    classes: Arc<Vec<Option<ClassName>>>,
    /// Its end and its handlers, among all the references of the code.
    references: std::ops::Range<usize>,
}

/// A method's marks, ranges and names so far.
struct Tables {
    method: Method,
    ranges: Vec<Range>,
    /// For each slot that has a name now, its entry in the method's table.
    named: FxHashMap<Slot, usize>,
}

impl Tables {
    fn note(&mut self, point: &Point, position: u32, labels: &Labels) {
        if point.mark != 0 && labels.frames.last().is_some_and(|(framed, _)| *framed == position) {
            set_last(&mut self.method.marks, position, point.mark);
        }
        self.directive(point.word, position, labels.references);
    }

    /// Notes an instruction that takes no bytes, with this many references up to its last.
    fn directive(&mut self, word: Word, position: u32, references: usize) {
        let Method { spills, names, .. } = &mut self.method;
        match spills.get(word) {
            Some(Instruction::Try(classes)) => {
                let references = references - 1 - classes.len()..references;
                self.ranges.push(Range { start: position, classes: classes.clone(), references });
            }
            Some(Instruction::Name(slot, name)) => {
                if let Some(entry) = self.named.remove(slot) {
                    names[entry].0.end = position;
                }
                if let Some(name) = name {
                    self.named.insert(*slot, names.len());
                    names.push((position..position, *slot, name.clone()));
                }
            }
            _ => {}
        }
    }

    /// Follows the witnesses, and sorts what they lead to into jumps and exception handlers.
    fn finish(self, links: Vec<Link>) -> Method {
        let Tables { mut method, ranges, named, .. } = self;
        for entry in named.into_values() {
            method.names[entry].0.end = method.words.len() as u32;
        }
        method.names.retain(|(range, ..)| !range.is_empty());

        let mut jumps = jumps(&links).expect("the code is closed");
        // A range that starts later is inside, so it is searched first.
        for Range { start, classes, references } in ranges.iter().rev() {
            let (end, handlers) = (jumps[references.start].to, &jumps[references.clone()][1..]);
            for (class, jump) in classes.iter().cloned().zip(handlers) {
                method.handlers.push(Handler { range: *start..end, target: jump.to, class });
            }
        }
        if !ranges.is_empty() {
            let mut of_ranges = ranges.into_iter().flat_map(|range| range.references).peekable();
            let mut reference = 0..;
            jumps.retain(|_| reference.next().and_then(|at| of_ranges.next_if_eq(&at)).is_none());
        }
        (method.jumps, method.links) = (jumps, links);
        method
    }
}

/// Of several things at one position, the last counts. For labels it has the most general type,
/// because control falls from each to the next.
#[inline(always)]
fn set_last<T>(table: &mut Vec<(u32, T)>, position: u32, value: T) {
    match table.last_mut() {
        Some(last) if last.0 == position => last.1 = value,
        _ => table.push((position, value)),
    }
}
