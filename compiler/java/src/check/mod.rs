//! From the syntax tree to the core tree: names, types, the flow of control, and spelling out the sugar.

mod array;
mod batches;
mod call;
mod checker;
mod condition;
mod constants;
mod constructor;
mod convert;
mod errors;
mod expr;
mod facts;
mod field;
mod flow;
mod function;
mod loops;
mod name;
mod operator;
mod overload;
mod place;
mod program;
mod statement;
mod strings;
mod value;

pub use batches::{Bodies, InBatches};
use bumpalo_herd::Herd;
use checker::Checker;
use constants::Constants;
use impc_base::workers::Workers;
use impc_base::{Diagnostic, Options};
use impc_core::Program;

use crate::classes::Table;
use crate::problem::Problem;
use crate::scopes::{Recorder, ScopeGraph};
use crate::syntax::{Body, Unit};

/// Checks `unit`. There is a tree unless `diagnostics` has new errors.
///
/// The tree borrows only from `arenas`, so the syntax tree can be dropped afterwards.
pub fn check<'t>(
    unit: &Unit<'_>,
    options: &Options,
    arenas: &'t Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program<'t>> {
    let table = &Table::new(unit, arenas, diagnostics)?;
    let entry = program::entry(table, options).map_err(|error| diagnostics.push(error)).ok()?;
    let mut problems = Vec::new();
    let constants = Constants::new(table, arenas, &mut problems);
    let outline = program::outline(table, &constants, entry, arenas);

    let new_checker = || Checker::new(table, &constants.known, arenas);
    let workers = Workers::for_source(unit.text.all.len());
    let checked = workers.map(table.functions.len(), new_checker, |checker, index| {
        let id = table.functions[index];
        let body = table.written_method(id).map_or(Body::default(), |it| it.body);
        (checker.function(id, outline.functions[index], &body), checker.take_problems())
    });
    let (mut functions, mut delegations) = (Vec::with_capacity(checked.len()), Vec::new());
    for (&id, (function, found)) in table.functions.iter().zip(checked) {
        delegations.extend(function.delegates_to.map(|it| (id, it)));
        functions.push(function.built);
        problems.extend(found);
    }
    problems.extend(constructor::cycles(table, &delegations).into_iter().map(Problem::from));
    if !problems.is_empty() {
        table.publish(problems, diagnostics);
        return None;
    }
    let mut checker = new_checker();
    let top_level = checker.top_level(entry);
    Some(Program {
        classes: outline.classes,
        ..checker.tree.program(&outline.globals, &[], &functions, top_level)
    })
}

/// The scopes of `unit`, and the path of each reference. It has what [`check`] could resolve, and
/// there is none if a heading has an error.
pub fn scope_graph(unit: &Unit<'_>) -> Option<ScopeGraph> {
    let arenas = &Herd::new();
    let table = &Table::new(unit, arenas, &mut Vec::new())?;
    let constants = Constants::new(table, arenas, &mut Vec::new());
    let outline = program::outline(table, &constants, None, arenas);
    let mut checker = Checker::new(table, &constants.known, arenas);
    checker.recorder = Some(Box::new(Recorder::new(table)));
    for (&id, &heading) in table.functions.iter().zip(&outline.functions) {
        checker.function(
            id,
            heading,
            &table.written_method(id).map_or(Body::default(), |it| it.body),
        );
    }
    for (class, written) in table.hierarchy.declared().zip(&unit.classes) {
        for id in table.fields_of(class).filter(|&it| table.written_field(it).modifiers.is_static) {
            checker.static_field(id);
        }
        checker.enter_class(class);
        written.types().for_each(|it| _ = checker.type_of(it));
    }
    checker.recorder.map(|it| it.finish())
}
