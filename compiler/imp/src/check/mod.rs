//! From the syntax tree to the core tree: names, types, reachability, and spelling out the sugar.

mod array;
mod assign;
mod batches;
mod call;
mod checker;
mod constant;
mod declaration;
mod errors;
mod expr;
mod number;
mod operator;
mod problem;
mod scope;
mod script;
mod stmt;
mod text;
mod textbook;
mod top_level;
mod value;

#[cfg(test)]
mod tests;

pub use batches::{Batch, Found, InBatches, Settled};
use bumpalo_herd::Herd;
use checker::{Checker, Findings};
use impc_base::Options;
use impc_base::diagnostic::Diagnostic;
use impc_base::source::Source;
use impc_base::workers::Workers;
use impc_core::Program;
use impc_core::build::Built;
pub use scope::Visible;
use top_level::TopLevel;

use crate::parse::syntax;

/// Checks `program`. There is a tree unless `diagnostics` has new errors.
///
/// The tree borrows from `source` and `arenas`, so the syntax tree can be dropped afterwards.
pub fn check<'t>(
    program: &syntax::Program<'_>,
    source: &'t Source,
    options: &Options,
    arenas: &'t Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program<'t>> {
    let (mut top, duplicates) = TopLevel::new(program, source, options, arenas);
    infer_types(&mut top);
    let (mut functions, mut findings) = check_functions(&mut top);

    let mut checker = Checker::new(&top, arenas);
    functions.extend(checker.procedures());
    let (script, inputs) = checker.script(options.state, program.prints);
    functions.extend(checker.divisor_function());
    let setup = checker.setup();
    findings.push(checker.take_findings());

    let problems = findings.iter_mut().flat_map(|it| it.problems.drain(..));
    let problems: Vec<_> = duplicates.into_iter().map(Into::into).chain(problems).collect();
    if !problems.is_empty() {
        errors::publish(problems, &top, diagnostics);
        return None;
    }

    let mut globals = top.declared(|it| it.global.is_some());
    globals.append(&mut checker.shared.globals);
    Some(checker.tree.program(&globals, &inputs, &functions, [setup, script]))
}

/// Finds the type of each top-level `var`, which functions need before the script is checked.
fn infer_types(top: &mut TopLevel) {
    if top.functions.is_empty() || top.variables.iter().all(|it| it.ty.is_some()) {
        return;
    }
    let types = Checker::new(top, top.arenas).types_of(top.declarators());
    top.variables.iter_mut().zip(types).for_each(|(variable, ty)| variable.ty = ty);
}

/// Checks the functions in parallel, and settles which top-level variables are globals.
///
/// That is known only once every function is checked. So the first round numbers the globals as if
/// every top-level variable were one, and a second redoes the functions that this got wrong.
fn check_functions<'t>(top: &mut TopLevel<'t, '_>) -> (Vec<Built<'t>>, Vec<Findings<'t>>) {
    let workers = Workers::for_source(top.source.text().len());
    let check = |top: &TopLevel<'t, '_>, which: &[usize]| {
        let function = |checker: &mut Checker<'t, '_>, nth: usize| {
            let built = checker.function(which[nth], &top.program.functions[which[nth]]);
            (built, checker.take_findings())
        };
        workers.map(which.len(), || Checker::new(top, top.arenas), function)
    };
    let mut checked = check(top, &Vec::from_iter(0..top.functions.len()));
    top.keep_globals(checked.iter().flat_map(|(_, it)| &it.globals).copied());
    let is_stale = |&index: &usize| checked[index].1.globals.iter().any(|&it| top.renumbers(it));
    let stale: Vec<_> = (0..checked.len()).filter(is_stale).collect();
    for (&index, again) in stale.iter().zip(check(top, &stale)) {
        checked[index] = again;
    }
    checked.into_iter().unzip()
}
