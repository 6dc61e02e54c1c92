//! Checking a skimmed file, a few methods at a time, so that their trees can be dropped.
//!
//! It gives up on any error. Only [`check`](super::check) reports those.

use std::ops::Range;

use bumpalo_herd::Herd;
use impc_base::Options;
use impc_core::{Function, MethodKind, Outline};

use super::checker::Checker;
use super::constants::Constants;
use super::{constructor, program};
use crate::classes::Table;
use crate::parse::{self, Skimmed};
use crate::syntax::Body;

/// The checker of a skimmed file.
pub struct InBatches<'t> {
    table: Table<'t, 't>,
    constants: Constants<'t>,
    outline: Outline<'t>,
    arenas: &'t Herd,
}

/// The syntax trees of some functions that follow one another.
pub struct Bodies<'b> {
    /// The index of the first.
    first: usize,
    bodies: Vec<Body<'b>>,
    nodes: usize,
}

impl Bodies<'_> {
    /// How many statements there are.
    pub fn nodes(&self) -> usize {
        self.nodes
    }
}

impl<'t> InBatches<'t> {
    /// Reads the headings of classes and members.
    pub fn new(skimmed: &'t Skimmed<'t>, options: &Options, arenas: &'t Herd) -> Option<Self> {
        let table = Table::new(&skimmed.unit, arenas, &mut Vec::new())?;
        let (entry, mut problems) = (program::entry(&table, options).ok()?, Vec::new());
        let constants = Constants::new(&table, arenas, &mut problems);
        let outline =
            problems.is_empty().then(|| program::outline(&table, &constants, entry, arenas))?;
        Some(InBatches { table, constants, outline, arenas })
    }

    /// The program without its code.
    pub fn outline(&self) -> Outline<'t> {
        self.outline.clone()
    }

    /// Divides the functions into runs that each have `bytes` of text or more, but for the last. The
    /// constructors of a class are in one run, so that a cycle among them is seen.
    pub fn batches(&self, bytes: usize) -> Vec<Range<usize>> {
        /// What a function costs besides its body, in bytes of text.
        const OVERHEAD: usize = 32;
        let (table, mut batches) = (&self.table, Vec::new());
        let (mut first, mut size, mut constructors_left) = (0, 0, 0);
        for (next, &id) in (1..).zip(&table.functions) {
            let method = table.method(id);
            if method.kind == MethodKind::Constructor {
                if constructors_left == 0 {
                    constructors_left = table.constructors(method.class).len();
                }
                constructors_left -= 1;
            }
            size += OVERHEAD
                + table
                    .written_method(id)
                    .and_then(|it| it.braces)
                    .map_or(0, |it| it.range().len());
            if (size >= bytes && constructors_left == 0) || next == table.functions.len() {
                batches.push(first..next);
                (first, size) = (next, 0);
            }
        }
        batches
    }

    /// Parses the functions of one of the [batches](Self::batches).
    pub fn parse<'b>(&'b self, functions: Range<usize>, arena: &'b Herd) -> Option<Bodies<'b>> {
        let methods =
            self.table.functions[functions.clone()].iter().map(|&it| self.table.written_method(it));
        let (bodies, nodes) = parse::bodies(self.table.text, methods, arena)?;
        Some(Bodies { first: functions.start, bodies, nodes })
    }

    /// Checks some functions. Their trees go to `arena`.
    pub fn check<'b>(&'b self, bodies: Bodies<'b>, arena: &'b Herd) -> Option<Vec<Function<'b>>> {
        let mut checker = Checker::new(&self.table, &self.constants.known, arena);
        let (mut functions, mut delegations) =
            (Vec::with_capacity(bodies.bodies.len()), Vec::new());
        for (index, body) in (bodies.first..).zip(&bodies.bodies) {
            let id = self.table.functions[index];
            let checked = checker.function(id, self.outline.functions[index], body);
            delegations.extend(checked.delegates_to.map(|it| (id, it)));
            functions.push(checked.built.function);
        }
        let has_cycle = !constructor::cycles(&self.table, &delegations).is_empty();
        (checker.take_problems().is_empty() && !has_cycle).then_some(functions)
    }

    /// [`Program::setup`](impc_core::Program::setup) and the script.
    pub fn top_level(&self) -> [Function<'t>; 2] {
        let mut checker = Checker::new(&self.table, &self.constants.known, self.arenas);
        checker.top_level(self.outline.classes.entry).map(|it| it.function)
    }
}
