//! Assembly: positions travel along the witnesses, from binders to jumps.

mod method;
mod prologue;

use std::sync::Arc;

pub use method::{Handler, Method};
use rustc_hash::FxHashMap;
use separation::code::{Code, Jump, Link};

use crate::check::Context;
use crate::passes::widen::widen;
use crate::{Bytecode, ClassName, CodePoint, Error, Instruction, Limit, Slot, Stack};

impl Bytecode {
    /// Makes a method of closed code that control cannot fall out of.
    ///
    /// On the way it removes nops and unreachable code, which no frame could describe, and widens
    /// the jumps that need it.
    pub fn assemble(self) -> Result<Method, Error> {
        if !self.interface().is_empty() {
            return Err(Error::rule(
                &self.context,
                format!("the interface is {} and not ε", self.interface()),
            ));
        }
        if self.entry != self.context.entry() {
            return Err(Error::rule(
                &self.context,
                format!("the code starts with the stack {}", self.entry),
            ));
        }
        let mut whole = if self.all_reachable { self } else { self.remove_unreachable() };
        if whole.exit.is_some() {
            return Err(Error::rule(&whole.context, "control can run past the last instruction"));
        }
        let points = whole.code.instructions();
        if points.len() > usize::from(u16::MAX)
            && points.iter().filter(|it| it.instruction.takes_bytes()).count()
                > usize::from(u16::MAX)
        {
            return Err(Limit::Code.passed_by(&whole.context));
        }
        let mut size: usize = size_bound(&whole.code);
        if size > i16::MAX as usize {
            let stacks = whole.stacks();
            whole.code = widen(whole.code, &stacks);
            size = size_bound(&whole.code);
        }
        address(whole.code, whole.context, size)
    }
}

fn size_bound(code: &Code<CodePoint, Stack>) -> usize {
    code.instructions().iter().map(|point| point.instruction.size_bound()).sum()
}

/// A protected range, by the index of its first point.
type Range = (u32, Arc<Vec<Option<ClassName>>>);

fn address(code: Code<CodePoint, Stack>, context: Context, size: usize) -> Result<Method, Error> {
    let mut method = Method::declared(context);
    let prologue = prologue::prologue(&code, &method.context);
    method.size_bound = size + prologue.iter().map(Instruction::size_bound).sum::<usize>();
    let mut deepest = prologue.iter().map(Instruction::growth).max().unwrap_or(0);
    method.instructions = Vec::with_capacity(prologue.len() + code.instructions().len());
    method.instructions.extend(prologue);

    let jumps = code.jumps().expect("the code is closed");
    let (points, links, binder_types) = code.into_parts();
    let binders = links.iter().filter(|link| link.1.is_binder()).map(|link| link.0);
    let mut labels =
        binders.zip(binder_types).filter(|(_, stack)| stack.is_jump_target()).peekable();
    method.frames.reserve_exact(links.len() - jumps.len());

    let mut positions = Vec::with_capacity(points.len());
    let (mut ranges, mut names) = (Vec::<Range>::new(), Names::default());
    let (mut depth, mut line) = (0, 0);
    for (index, point) in (0..).zip(points) {
        let position = method.instructions.len() as u32;
        positions.push(position);
        while let Some((_, stack)) = labels.next_if(|(bound, _)| *bound == index) {
            depth = stack.slots();
            deepest = deepest.max(depth);
            set_last(&mut method.frames, position, stack);
        }
        if point.mark != 0 && method.frames.last().is_some_and(|(framed, _)| *framed == position) {
            set_last(&mut method.marks, position, point.mark);
        }
        if point.instruction.takes_bytes() {
            if point.line != line && point.line != 0 {
                line = point.line;
                method.lines.push((position, line));
            }
            depth += point.instruction.growth();
            deepest = deepest.max(depth);
            method.instructions.push(point.instruction);
        } else {
            match point.instruction {
                Instruction::Try(classes) => ranges.push((index, classes)),
                Instruction::Name(slot, name) => names.change(slot, name, position, &mut method),
                _ => {}
            }
        }
    }
    names.finish(&mut method);
    method.max_stack =
        u16::try_from(deepest).map_err(|_| Limit::Stack.passed_by(&method.context))?;
    connect(&mut method, jumps, &ranges, &positions);
    method.links = links;
    method.links.iter_mut().for_each(|Link(point, _)| *point = positions[*point as usize]);
    Ok(method)
}

/// Of several things at one position, the last counts. For labels it has the most general type,
/// because control falls from each to the next.
#[inline]
fn set_last<T>(table: &mut Vec<(u32, T)>, position: u32, value: T) {
    match table.last_mut() {
        Some(last) if last.0 == position => last.1 = value,
        _ => table.push((position, value)),
    }
}

/// Sorts the references into jumps and exception handlers, and gives them their positions.
fn connect(method: &mut Method, mut jumps: Vec<Jump>, ranges: &[Range], positions: &[u32]) {
    let position = |point: u32| positions[point as usize];
    // A range that starts later is inside, so it is searched first.
    for (start, classes) in ranges.iter().rev() {
        let references = &jumps[jumps.partition_point(|jump| jump.from < *start)..];
        let range = position(*start)..position(references[0].to);
        let handler = |(class, jump): (&Option<ClassName>, &Jump)| Handler {
            range: range.clone(),
            target: position(jump.to),
            class: class.clone(),
        };
        method.handlers.extend(classes.iter().zip(&references[1..]).map(handler));
    }
    if !ranges.is_empty() {
        jumps.retain(|jump| ranges.binary_search_by_key(&jump.from, |range| range.0).is_err());
    }
    jumps
        .iter_mut()
        .for_each(|jump| *jump = Jump { from: position(jump.from), to: position(jump.to) });
    method.jumps = jumps;
}

/// For each slot that has a name now, its entry in the method's table.
#[derive(Default)]
struct Names(FxHashMap<Slot, usize>);

impl Names {
    fn change(
        &mut self,
        slot: Slot,
        name: Option<Arc<crate::LocalName>>,
        position: u32,
        method: &mut Method,
    ) {
        if let Some(entry) = self.0.remove(&slot) {
            method.names[entry].0.end = position;
        }
        if let Some(name) = name {
            self.0.insert(slot, method.names.len());
            method.names.push((position..position, slot, name));
        }
    }

    fn finish(self, method: &mut Method) {
        for entry in self.0.into_values() {
            method.names[entry].0.end = method.instructions.len() as u32;
        }
        method.names.retain(|(range, ..)| !range.is_empty());
    }
}
