//! Checking a skimmed file, a few functions at a time, so that their trees can be dropped.
//!
//! It gives up on any error. Only [`check`](super::check) reports those.

use bumpalo_herd::Herd;
use impc_base::{Diagnostic, Options, diagnostic};
use impc_core::{Classes, Function, FunctionType, FunctionValues, Heading, Outline};

use super::checker::Checker;
use super::infer_types;
use super::scope::Visible;
use super::top_level::TopLevel;
use crate::parse::{Bodies, Skimmed};

/// The checker of a skimmed file.
///
/// At first it takes every top-level variable for a global, and knows of no function value. Once each
/// function has been checked, [`settle`](Self::settle) puts that right.
pub struct InBatches<'t> {
    skimmed: &'t Skimmed<'t>,
    top: TopLevel<'t, 't>,
}

/// The core trees of some functions, which live for `'b`.
pub struct Batch<'b, 't> {
    /// The functions, in order.
    pub functions: Vec<Function<'b>>,
    /// What has to be kept of them.
    pub found: Found<'t>,
}

/// What some functions add to what is known of the whole program.
pub struct Found<'t> {
    values: FunctionValues<'t>,
    globals: Vec<u32>,
    prints: bool,
    warnings: Vec<Diagnostic>,
}

/// All of a program but the code of its declared functions.
pub struct Settled<'t> {
    /// The true outline.
    pub outline: Outline<'t>,
    /// [`Program::setup`](impc_core::Program::setup) and the script.
    pub top_level: [Function<'t>; 2],
    /// The warnings about the whole file.
    pub warnings: Vec<Diagnostic>,
}

impl Found<'_> {
    /// Whether the functions have to do with function values. If so, only the settled outline fits them.
    pub fn needs_settling(&self) -> bool {
        !self.values.is_empty()
    }
}

impl<'t> InBatches<'t> {
    /// Reads the declarations of the top level.
    pub fn new(skimmed: &'t Skimmed<'t>, options: &Options, arenas: &'t Herd) -> Option<Self> {
        let (mut top, duplicates) =
            TopLevel::new(&skimmed.program, skimmed.source, options, arenas);
        infer_types(&mut top);
        let are_typed = top.functions.is_empty() || top.variables.iter().all(|it| it.ty.is_some());
        (duplicates.is_empty() && are_typed).then_some(InBatches { skimmed, top })
    }

    /// The outline that functions are checked against for now.
    pub fn outline(&self) -> Outline<'t> {
        let functions = self.top.program.functions.iter().zip(&self.top.functions);
        Outline {
            globals: self.top.declared(|it| it.global.is_some()),
            functions: (functions.map(|(it, ty)| Heading { name: self.top.spelling(it.name), ty }))
                .collect(),
            classes: Classes::NONE,
            values: FunctionValues::default(),
        }
    }

    /// Checks some functions. Their trees go to `arena`.
    pub fn check<'b>(
        &'b self,
        bodies: Bodies,
        visible: &mut Visible,
        arena: &'b Herd,
    ) -> Option<Batch<'b, 't>> {
        let mut checker = Checker::new(&self.top, arena);
        std::mem::swap(&mut checker.scopes.visible, visible);
        let written = (bodies.first..).zip(&bodies.program.functions);
        let built = Vec::from_iter(written.map(|(index, it)| checker.function(index, it)));
        std::mem::swap(&mut checker.scopes.visible, visible);

        let FunctionValues { made, called } =
            FunctionValues::of_all(built.iter().map(|it| &it.values));
        let lasting = |ty: &FunctionType| {
            self.top.function_type(ty.parameters.iter().copied(), ty.result, &self.top.arenas.get())
        };
        let values = FunctionValues { made, called: called.into_iter().map(lasting).collect() };
        let findings = checker.take_findings();
        let (prints, warnings) = (bodies.program.prints, bodies.warnings);
        findings.problems.is_empty().then(|| Batch {
            functions: built.iter().map(|it| it.function).collect(),
            found: Found { values, globals: findings.globals, prints, warnings },
        })
    }

    /// Checks the top-level code, given what was found in all the functions, in their order.
    pub fn settle(&mut self, found: Vec<Found<'t>>, options: &Options) -> Option<Settled<'t>> {
        self.top.keep_globals(found.iter().flat_map(|it| &it.globals).copied());
        let prints = self.top.program.prints || found.iter().any(|it| it.prints);
        let mut checker = Checker::new(&self.top, self.top.arenas);
        let (setup, (script, _)) = (checker.setup(), checker.script(options.state, prints));
        let values = found.iter().map(|it| &it.values).chain([&setup.values, &script.values]);
        let outline = Outline { values: FunctionValues::of_all(values), ..self.outline() };

        let mut all = self.skimmed.warnings.clone();
        all.extend(found.into_iter().flat_map(|it| it.warnings));
        all.sort_by_key(Diagnostic::span);
        let mut warnings = Vec::new();
        diagnostic::publish(all, self.skimmed.source, &mut warnings);
        let top_level = [setup.function, script.function];
        checker.findings.problems.is_empty().then_some(Settled { outline, top_level, warnings })
    }
}
