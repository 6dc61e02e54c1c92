//! From the syntax tree to typed IMP+: names, types, reachability, and spelling out the sugar.

mod array;
mod assign;
mod call;
mod checker;
mod constant;
mod declaration;
mod errors;
mod expr;
mod number;
mod operator;
mod scope;
mod script;
mod stmt;
mod text;
mod top_level;
mod value;

#[cfg(test)]
mod tests;

use bumpalo_herd::Herd;
use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::parallel::Workers;
use crate::parse::syntax;
use crate::source::Source;
use crate::tree::{self, Function};
use checker::{Checker, Findings};
use top_level::TopLevel;

/// Checks `program`. There is a tree unless `diagnostics` has new errors.
///
/// The tree borrows from `source` and `arenas`, so the syntax tree can be dropped afterwards.
pub(crate) fn check<'t>(
    program: &syntax::Program<'_>,
    source: &'t Source,
    options: &Options,
    arenas: &'t Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<tree::Program<'t>> {
    let (mut top, duplicates) = TopLevel::new(program, source, options, arenas);
    top.infer_types();
    let (functions, mut findings) = check_functions(&mut top);

    let mut checker = Checker::new(&top);
    let setup = checker.setup();
    let (script, inputs) = checker.script(options.state);
    findings.push(checker.take_findings());

    let problems = findings.iter_mut().flat_map(|it| it.problems.drain(..));
    let problems: Vec<_> = duplicates.into_iter().map(Into::into).chain(problems).collect();
    if !problems.is_empty() {
        errors::publish(problems, &top, diagnostics);
        return None;
    }

    let mut values: Vec<_> = findings.iter().flat_map(|it| &it.function_values).copied().collect();
    values.sort_unstable();
    values.dedup();
    let mut seen = FxHashSet::default();
    let called = findings.iter().flat_map(|it| &it.called_types).copied();
    let called: Vec<_> = called.filter(|&ty| seen.insert(ty)).collect();
    Some(tree::Program {
        globals: checker.arena.alloc_slice_copy(&top.declared(|it| it.global.is_some())),
        functions: checker.arena.alloc_slice_copy(&functions),
        setup,
        script,
        inputs,
        function_values: checker.arena.alloc_slice_copy(&values),
        called_types: checker.arena.alloc_slice_copy(&called),
    })
}

/// Checks the functions in parallel, and settles which top-level variables are globals.
///
/// That is known only once every function is checked. So the first round numbers the globals as if
/// every top-level variable were one, and a second redoes the functions that this got wrong.
fn check_functions<'t>(top: &mut TopLevel<'t, '_>) -> (Vec<Function<'t>>, Vec<Findings<'t>>) {
    let workers = Workers::for_source(top.source.text().len());
    let check = |top: &TopLevel<'t, '_>, which: &[usize]| {
        workers.map(which.len(), || Checker::new(top), |it, index| it.function(which[index]))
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

/// The typed tree of `text`, which must be a valid program. Its memory is never freed.
#[cfg(test)]
pub(crate) fn typed(text: &str, options: &Options) -> tree::Program<'static> {
    let source = Box::leak(Box::new(Source::new("test.imp", text)));
    let (arenas, mut diagnostics) = (Box::leak(Box::default()), Vec::new());
    let program = crate::parse::parse(source, options, arenas, &mut diagnostics)
        .and_then(|program| check(&program, source, options, arenas, &mut diagnostics));
    program.unwrap_or_else(|| panic!("{}", diagnostics[0].render(Some(source), false)))
}
