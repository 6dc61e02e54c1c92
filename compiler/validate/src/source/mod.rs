//! The source of one function as stack code. This translation is the validator's definition of the tree.

mod expression;
mod statement;
mod variables;

use impc_base::Level;
use impc_core::{Function, FunctionType, Line, Site};
pub use variables::Variables;

use super::Checked;
use super::code::{Code, Effect, Op, Position};
use super::program::{Names, Naming};
use super::splice::Spliced;
use crate::certificate::{FunctionHints, Point};

/// Until the end of the translation, jumps hold labels in place of positions.
type Label = u32;

/// Stands for a point that a site does not have.
const ABSENT: Label = Label::MAX;
/// The number of points that a site can have: all but [`Point::Exit`].
const POINTS: usize = Point::Exit as usize;

/// What the functions of a class or an object are translated against.
pub struct Context<'c> {
    pub names: &'c Names<'c>,
    /// The index of each type at which a function value is called.
    pub dispatchers: &'c rustc_hash::FxHashMap<&'c FunctionType<'c>, u32>,
    /// Chooses between two translations of conditions, which mean the same.
    pub level: Level,
}

/// One function's source. One value serves for one function after another.
#[derive(Default)]
pub struct Translated {
    pub code: Code,
    pub variables: Variables,
    /// The position of each label. The first is the function's exit.
    labels: Vec<Position>,
    /// The positions of the instructions that hold labels.
    jumps: Vec<usize>,
    /// For each site, the label of each of its points.
    points: Vec<[Label; POINTS]>,
}

const EXIT: Label = 0;

impl Translated {
    /// Translates `function`, with each local at the home that the hints give it in `bytecode`.
    pub fn read(
        &mut self,
        context: &Context,
        function: &Function,
        hints: &FunctionHints,
        bytecode: &Spliced,
    ) -> Checked {
        self.code.clear();
        self.jumps.clear();
        self.labels.clear();
        self.labels.push(0);
        self.points.clear();
        self.points.resize(function.sites as usize, [ABSENT; POINTS]);
        self.variables.place(hints, function, bytecode)?;

        // There can be cells without pieces, if all of those were dead code.
        let has_cells = bytecode.cells.iter().any(|cells| !cells.is_empty());
        let tells_types = has_cells || bytecode.methods.len() > 1;
        let (line, innermost_loop, handler) = (function.line, None, None);
        Translator { out: self, context, function, tells_types, line, innermost_loop, handler }
            .function();

        ensure!(i32::try_from(self.code.ops.len()).is_ok(), "its source is too large");
        for jump in self.jumps.drain(..) {
            if let Op::If(_, label) | Op::IfZero(_, label) | Op::Goto(label) =
                &mut self.code.ops[jump]
            {
                *label = self.labels[*label as usize];
            }
        }
        for label in self.code.handlers.0.iter_mut().filter_map(|run| run.1.as_mut()) {
            *label = self.labels[*label as usize];
        }
        self.variables.finish(function, self.labels[EXIT as usize])
    }

    /// Where a point is, if the site has such a point.
    pub fn position(&self, point: Point, site: u32) -> Option<Position> {
        let label = match point {
            Point::Exit => EXIT,
            _ => self.points.get(site as usize)?[point as usize],
        };
        self.labels.get(label as usize).copied()
    }

    /// The line of the statement or the operation at `position`.
    pub fn line_near(&self, position: Position) -> Line {
        let runs = self.code.lines.0.iter().take_while(|run| run.0 <= position);
        runs.map(|run| run.1).filter(|&line| line != 0).last().unwrap_or(0)
    }
}

struct Translator<'t, 'a> {
    out: &'t mut Translated,
    context: &'t Context<'t>,
    function: &'t Function<'a>,
    /// Whether to say what the tree's types are, which only pieces and cells need.
    tells_types: bool,
    /// The line of the current statement.
    line: Line,
    /// Where `break` and `continue` go.
    innermost_loop: Option<(Label, Label)>,
    handler: Option<Label>,
}

impl Translator<'_, '_> {
    #[inline(always)]
    fn emit(&mut self, op: Op) {
        if let Op::If(..) | Op::IfZero(..) | Op::Goto(_) = op {
            self.out.jumps.push(self.out.code.ops.len());
        }
        self.out.code.ops.push(op);
    }

    fn here(&self) -> Position {
        self.out.code.end()
    }

    fn label(&mut self) -> Label {
        self.out.labels.push(0);
        self.out.labels.len() as Label - 1
    }

    fn name(&mut self, site: Site, point: Point, label: Label) -> Label {
        self.out.points[site.0 as usize][point as usize] = label;
        label
    }

    fn point(&mut self, site: Site, point: Point) -> Label {
        let label = self.label();
        self.name(site, point, label)
    }

    fn attach(&mut self, label: Label) {
        self.out.labels[label as usize] = self.here();
    }

    fn on_line(&mut self, line: Line) {
        self.line = line;
        self.out.code.lines.set(self.here(), line);
    }

    /// An effect, which the bytecode must have on the same `line` unless that is zero.
    fn effect(&mut self, effect: Effect, operands: usize, has_result: bool, line: Line) {
        self.emit_on(line, Op::Effect { effect, operands: operands as u8, has_result });
    }

    fn emit_on(&mut self, line: Line, op: Op) {
        self.out.code.lines.set(self.here(), line);
        self.emit(op);
        self.on_line(self.line);
    }

    fn naming(&self) -> &Naming<'_> {
        &self.context.names.types.naming
    }
}
