//! One method's code after one pass, with its labels numbered for display.

use std::ops::Range;

use impc_core::{Line, SCRIPT, SETUP};
use jvm_emit::{Bytecode, ClassName, Instruction, Method, MethodRef, Stack, Value};
use rustc_hash::FxHashMap;
use separation::code::{Link, jumps};

use super::Stage;
use super::styled::clipped;

/// How many values of a stack are kept, from its top.
const DEEPEST_STACK: usize = 12;
const LONGEST_CLASS: usize = 13;
/// How many arrows fit side by side in a margin.
const LANES: u32 = 12;

/// A method.
pub(super) struct Listing {
    pub method: MethodRef,
    pub stage: Stage,
    pub points: Vec<Point>,
    /// The compact witnesses as the compiler left them, and the index of each one's label.
    pub links: Vec<(Link, usize)>,
    pub labels: Vec<Label>,
}

/// A code point.
pub(super) struct Point {
    pub instruction: Instruction,
    pub line: Line,
    /// Before and after, if control can be there.
    pub stacks: [Option<String>; 2],
}

/// A label. The code has no such thing: it is what following the witnesses finds.
pub(super) struct Label {
    /// Its stack, or `None` for the end of a protected range.
    pub stack: Option<Stack>,
    pub binder: u32,
    /// The points that mention it, in order.
    pub references: Vec<u32>,
    /// The column of its arrow, counted from the code, if there is room for one.
    pub lane: Option<u32>,
}

impl Listing {
    pub fn nameless(bytecode: &Bytecode, stage: Stage) -> Self {
        let code = bytecode.code();
        let points = code.instructions().iter().zip(bytecode.stacks());
        let points = points.map(|(it, stacks)| Point::new(&it.instruction, it.line, stacks));
        let mut listing = Listing::new(bytecode.method(), stage, points.collect(), code.links());
        let binders = listing.links.iter().filter(|(link, _)| link.1.is_binder());
        for (&(_, label), (_, stack)) in binders.zip(code.binders()) {
            listing.labels[label].stack = Some(stack.clone());
        }
        let is_try = |(_, it): &(u32, &Point)| matches!(it.instruction, Instruction::Try(_));
        for (point, _) in (0..).zip(&listing.points).filter(is_try) {
            let mut references = listing.links_at(point).iter().filter(|it| !it.0.1.is_binder());
            let &(_, end) = references.next().expect("a range has an end");
            listing.labels[end].stack = None;
        }
        listing
    }

    pub fn assembled(method: &Method) -> Self {
        let (mut lines, mut line) = (method.lines().iter().peekable(), 0);
        let point = |((position, instruction), stacks)| {
            line = lines.next_if(|(start, _)| *start == position).map_or(line, |it| it.1);
            Point::new(instruction, line, stacks)
        };
        let points = (0..).zip(method.instructions()).zip(method.stacks()).map(point).collect();
        let mut listing =
            Listing::new(method.reference(), Stage::Assembled, points, method.links());
        let frames = method.frames();
        for label in &mut listing.labels {
            let frame = frames.binary_search_by_key(&label.binder, |frame| frame.0);
            label.stack = frame.ok().map(|at| frames[at].1.clone());
        }
        listing.find_range_ends(method);
        listing
    }

    fn new(method: &MethodRef, stage: Stage, points: Vec<Point>, links: &[Link]) -> Self {
        // With a point to itself for each link, a jump leads to one binder and not to several.
        let apart: Vec<Link> = (0..).zip(links).map(|(nth, link)| Link(nth, link.1)).collect();
        let mut jumps = jumps(&apart).expect("a whole method is closed").into_iter();
        let (mut numbers, mut labels) = (FxHashMap::default(), Vec::new());
        let mut label_of = |(nth, &link): (u32, &Link)| {
            let jump = if link.1.is_binder() { None } else { jumps.next() };
            let binder = jump.map_or(nth, |jump| jump.to);
            let number = *numbers.entry(binder).or_insert_with(|| {
                let binder = links[binder as usize].0;
                labels.push(Label { stack: None, binder, references: Vec::new(), lane: None });
                labels.len() - 1
            });
            labels[number].references.extend(jump.map(|_| link.0));
            (link, number)
        };
        let links = (0..).zip(links).map(&mut label_of).collect();
        assign_lanes(&mut labels, points.len());
        Listing { method: method.clone(), stage, points, links, labels }
    }

    /// Assembly leaves the references of a `.try` on the range's first instruction, before that
    /// instruction's own: the range's end, and then its handlers.
    fn find_range_ends(&mut self, method: &Method) {
        let mut handlers = FxHashMap::<Range<u32>, usize>::default();
        method.handlers().iter().for_each(|it| *handlers.entry(it.range.clone()).or_default() += 1);
        let mut references = self.links.iter().filter(|(link, _)| !link.1.is_binder());
        while let Some(&(Link(point, _), label)) = references.next() {
            let label = &mut self.labels[label];
            if let Some(count) = handlers.remove(&(point..label.binder)) {
                label.stack = None;
                references.nth(count - 1);
            }
        }
    }

    /// The binders and references of a point.
    pub fn links_at(&self, point: u32) -> &[(Link, usize)] {
        let end = |last| self.links.partition_point(|(link, _)| link.0 < last);
        &self.links[end(point)..end(point + 1)]
    }

    /// Its name and descriptor.
    pub fn name(&self) -> String {
        format!("{}{}", self.method.name(), self.method.descriptor())
    }

    /// What it is, if its name does not say.
    pub fn role(&self) -> Option<&'static str> {
        role(self.method.name())
    }

    /// An instruction, without the packages, descriptors and own class that make it long.
    pub fn instruction(&self, point: u32) -> String {
        let instruction = &self.points[point as usize].instruction;
        let member = |class: &ClassName, name: &str| {
            let full = instruction.to_string();
            let mnemonic = full.split(' ').next().unwrap_or_default();
            if class == self.method.class() {
                format!("{mnemonic} {name}")
            } else {
                format!("{mnemonic} {}.{name}", simple_name(class))
            }
        };
        match instruction {
            Instruction::String(text) => format!("ldc {text:?}"),
            Instruction::Invoke(_, it) => member(it.class(), it.name()),
            Instruction::GetStatic(it) | Instruction::PutStatic(it) => {
                member(it.class(), it.name())
            }
            Instruction::Upcast(class) => format!(".upcast {}", simple_name(class)),
            _ => instruction.to_string(),
        }
    }

    /// The same, with the positions that assembly gave its jumps.
    pub fn addressed(&self, point: u32) -> String {
        let is_addressed = self.stage == Stage::Assembled;
        let own = if is_addressed { self.points[point as usize].jumps() } else { 0 };
        let links = self.links_at(point);
        let targets = links[links.len() - own..].iter().map(|it| self.labels[it.1].binder);
        targets.fold(self.instruction(point), |text, target| text + " " + &target.to_string())
    }
}

/// What a function is, if its name does not say.
pub(super) fn role(name: &str) -> Option<&'static str> {
    match name {
        SCRIPT => Some("the top-level code"),
        SETUP => Some("the defaults of the globals"),
        _ => None,
    }
}

impl Point {
    fn new(instruction: &Instruction, line: Line, stacks: [Option<Stack>; 2]) -> Self {
        let stacks = stacks.map(|stack| stack.as_ref().map(brief));
        Point { instruction: instruction.clone(), line, stacks }
    }

    /// How many places it can jump to.
    pub fn jumps(&self) -> usize {
        match &self.instruction {
            Instruction::Goto | Instruction::FarGoto | Instruction::If(_) => 1,
            Instruction::Switch(keys) => 1 + keys.len(),
            _ => 0,
        }
    }

    /// Before and after, with a dash where control cannot be.
    pub fn shown_stacks(&self) -> [&str; 2] {
        self.stacks.each_ref().map(|stack| stack.as_deref().unwrap_or("-"))
    }
}

impl Label {
    /// The first and the last point that bind or mention it. It is open between them.
    pub fn scope(&self) -> [u32; 2] {
        let [first, last] = [self.references.first(), self.references.last()];
        [
            first.map_or(self.binder, |it| self.binder.min(*it)),
            last.map_or(self.binder, |it| self.binder.max(*it)),
        ]
    }

    /// Its type, in short.
    pub fn ty(&self) -> String {
        self.stack.as_ref().map_or("end".into(), brief)
    }
}

/// Short arrows go nearest to the code, so that few cross.
fn assign_lanes(labels: &mut [Label], points: usize) {
    let mut order: Vec<&mut Label> = labels.iter_mut().collect();
    order.sort_by_key(|label| label.scope()[1] - label.scope()[0]);
    let mut taken = vec![0_u16; points];
    for label in order {
        let [first, last] = label.scope();
        let rows = &mut taken[first as usize..=last as usize];
        let lane = rows.iter().fold(0, |all, row| all | row).trailing_ones();
        if lane < LANES {
            rows.iter_mut().for_each(|row| *row |= 1 << lane);
            label.lane = Some(lane);
        }
    }
}

fn brief(stack: &Stack) -> String {
    let values = stack.values();
    let hidden = values.len().saturating_sub(DEEPEST_STACK);
    let value = |value: &Value| match value {
        Value::Reference(class) => clipped(&simple_name(class), LONGEST_CLASS),
        Value::Uninitialized(class, _) => format!("new {}", simple_name(class)),
        _ => value.to_string(),
    };
    let shown =
        (hidden > 0).then(|| "…".into()).into_iter().chain(values[hidden..].iter().map(value));
    format!("[{}]", shown.collect::<Vec<_>>().join(", "))
}

fn simple_name(class: &ClassName) -> String {
    match class.element() {
        Some(jvm_emit::Type::Reference(element)) => simple_name(element) + "[]",
        Some(primitive) => format!("{primitive:?}[]").to_lowercase(),
        None => class.as_str().rsplit('/').next().unwrap_or_default().into(),
    }
}
