//! Giving each code point its position, and filling a method's tables.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use separation::code::{Instruction as _, Link, jumps};

use super::prologue::prologue;
use crate::instruction::{Point, Word};
use crate::{Bytecode, ClassName, Handler, Instruction, Method, Slot, Stack};

/// The code must be closed, and all of it reachable. It may still hold nops.
pub(super) fn address(mut whole: Bytecode) -> Method {
    let (prologue, zeroing_depth) = prologue(&mut whole);
    let max_stack = whole.deepest.unwrap_or_else(|| deepest(&whole)).max(zeroing_depth);
    let (points, mut links, binder_types) = whole.code.into_parts();
    let mut method = Method { spills: whole.spills, max_stack, ..Method::declared(whole.context) };
    let start = prologue.len() as u32;
    let positions;
    (method.words, positions) = lay_out(prologue, &points);
    // Directives are all spilled.
    let is_bare = !whole.is_annotated && method.spills.is_empty();
    let noted =
        if is_bare { Vec::new() } else { list_lines(&points, &positions, &mut method.lines) };

    let mut labels =
        Labels { links: &links, binder_types: &binder_types, references: 0, last: None };
    let mut tables = Tables { method, ranges: Vec::new(), named: FxHashMap::default() };
    // A nop hands its mark on to the next point that is none.
    let mut carrier = 0;
    for index in noted {
        carrier = carrier.max(index);
        carrier += points[carrier..].iter().take_while(|point| point.is_nop()).count();
        labels.pass(carrier);
        let (Point { word, mark, .. }, position) = (points[index], positions[index]);
        if mark != 0 && labels.last.is_some_and(|label| positions[label] == position) {
            set_last(&mut tables.method.marks, position, mark);
        }
        if word.is_directive() {
            tables.directive(word, position, labels.references);
        }
    }
    tables.method.frames = place_links(&mut links, binder_types, &positions);
    let mut method = tables.finish(links);
    cover_prologue(&mut method, start);
    method
}

/// The line and the names of parameters that hold at `start` hold in the prologue before it too.
fn cover_prologue(method: &mut Method, start: u32) {
    if let Some((position, _)) = method.lines.first_mut().filter(|first| first.0 == start) {
        *position = 0;
    }
    for (range, slot, _) in method.names.iter_mut().take_while(|name| name.0.start == start) {
        if usize::from(slot.index) < method.context.argument_slots {
            range.start = 0;
        }
    }
}

/// The most slots that the stack holds.
fn deepest(whole: &Bytecode) -> u16 {
    let mut labels = whole.code.binders().filter(|it| it.1.is_jump_target()).peekable();
    let (mut depth, mut deepest) = (0, 0);
    for (index, point) in (0..).zip(whole.code.instructions()) {
        while let Some((_, stack)) = labels.next_if(|(bound, _)| *bound == index) {
            depth = stack.slots();
        }
        let before = depth;
        depth += whole.spills.instruction(point.word).growth();
        deepest = deepest.max(before).max(depth);
    }
    deepest as u16
}

/// The words of the points that act, after those of the prologue, and the position of each point.
#[inline(never)]
fn lay_out(prologue: Vec<Word>, points: &[Point]) -> (Vec<Word>, Vec<u32>) {
    let (start, mut words) = (prologue.len(), prologue);
    words.reserve_exact(points.len());
    words.resize(start + points.len(), Word::NOP);
    let (room, mut next) = (&mut words[..], start);
    // No branch asks whether a point acts: if it does not, the next overwrites it.
    let mut place = |word: Word, position: &mut u32| {
        (room[next], *position) = (word, next as u32);
        next += usize::from(word.acts());
    };
    // Groups of a fixed size make straight code, which is quicker than a loop this short.
    let mut positions = vec![0; points.len()];
    let ((groups, rest), (placed, unplaced)) =
        (points.as_chunks::<8>(), positions.as_chunks_mut::<8>());
    for (group, positions) in groups.iter().zip(placed) {
        let group = group.each_ref().map(|point| point.word);
        group.into_iter().zip(positions).for_each(|(word, position)| place(word, position));
    }
    rest.iter().zip(unplaced).for_each(|(point, position)| place(point.word, position));
    words.truncate(next);
    (words, positions)
}

/// Lists where the line changes. Gives the points that have a mark or are directives.
#[inline(never)]
fn list_lines(points: &[Point], positions: &[u32], lines: &mut Vec<(u32, u32)>) -> Vec<usize> {
    let (mut noted, mut line) = (Vec::new(), 0);
    for (index, point) in points.iter().enumerate() {
        if point.line == line && point.mark == 0 && point.word.acts() {
            continue;
        }
        if point.line != line && point.line != 0 && point.word.acts() {
            line = point.line;
            lines.push((positions[index], line));
        }
        if point.mark != 0 || point.word.is_directive() {
            noted.push(index);
        }
    }
    noted
}

/// Gives the links positions for their points. Gives the frames.
#[inline(never)]
fn place_links(
    links: &mut [Link],
    binder_types: Vec<Stack>,
    positions: &[u32],
) -> Vec<(u32, Stack)> {
    let mut frames: Vec<(u32, Stack)> = binder_types.into_iter().map(|stack| (0, stack)).collect();
    let (mut unplaced, mut last, mut are_distinct) = (frames.iter_mut(), u32::MAX, true);
    for Link(point, step) in links {
        *point = positions[*point as usize];
        if step.is_binder()
            && let Some((position, stack)) = unplaced.next()
        {
            are_distinct &= last != *point && stack.is_jump_target();
            (*position, last) = (*point, *point);
        }
    }
    if are_distinct {
        return frames;
    }
    let all = frames.split_off(0);
    for (position, stack) in all.into_iter().filter(|it| it.1.is_jump_target()) {
        set_last(&mut frames, position, stack);
    }
    frames
}

/// The links that are still to come, and what those before them have shown.
struct Labels<'l> {
    links: &'l [Link],
    binder_types: &'l [Stack],
    references: usize,
    /// The point of the last label to jump to.
    last: Option<usize>,
}

impl Labels<'_> {
    /// Passes the links of the points up to and with `last`.
    fn pass(&mut self, last: usize) {
        while let [Link(point, step), rest @ ..] = self.links
            && *point as usize <= last
        {
            self.links = rest;
            if !step.is_binder() {
                self.references += 1;
            } else if self.binder_types.split_off_first().is_some_and(Stack::is_jump_target) {
                self.last = Some(*point as usize);
            }
        }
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
