//! Copying what each pass makes, before the next one consumes it.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use impc_backend::link::Linked;
use impc_core::{Program, SETUP};
use jvm_emit::MethodRef;

use super::listing::Listing;
use super::scopes::Scopes;
use super::select::Selection;
use super::tree::{self, Line, View};
use super::{Request, Stage};
use crate::pipeline::{Observer, Pass, Product, Subject};

/// The observer of the front end, or of the back end once there is a `program`.
pub(super) struct Capture<'c, 'a> {
    request: &'c Request<'c>,
    selection: &'c Selection,
    program: Option<&'c Program<'a>>,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    trees: BTreeMap<(Stage, Subject), Vec<Line>>,
    scopes: Option<Scopes>,
    /// By number within a function, and by name for run-time support.
    methods: BTreeMap<(Subject, u32, String), Stages>,
}

type Stages = BTreeMap<Stage, Listing>;

impl<'c, 'a> Capture<'c, 'a> {
    pub fn new(
        request: &'c Request,
        selection: &'c Selection,
        program: Option<&'c Program<'a>>,
    ) -> Self {
        Capture { request, selection, program, seen: Mutex::default() }
    }

    /// Adds constructors and launchers, which are assembled as the classes are put together.
    pub fn entry_points(&self, linked: &Linked) {
        for method in linked.classes.iter().flat_map(|class| class.methods()) {
            let name = method.reference().name();
            let is_entry = matches!(name, "main" | "run" | "<init>" | "<clinit>");
            if is_entry && self.selection.has_method(name, true) {
                let key = (Subject::Support, 0, method.reference().to_string());
                self.keep(key, Listing::assembled(method));
            }
        }
    }

    pub fn take_scopes(&self) -> Option<Scopes> {
        self.seen().scopes.take()
    }

    /// The lines of each tree and the stages of each method, in the order of the program.
    pub fn finish(self) -> (BTreeMap<Stage, Vec<Line>>, Vec<Stages>) {
        let seen = std::mem::take(&mut *self.seen());
        let mut trees = BTreeMap::<_, Vec<_>>::new();
        for ((stage, _), lines) in seen.trees {
            trees.entry(stage).or_default().extend(lines);
        }
        (trees, seen.methods.into_values().collect())
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().expect("no thread panics here")
    }

    fn wants(&self, stage: Stage) -> bool {
        let asked = self.request.stage;
        // It stands in for the optimised code at -O0.
        let stands_in = (stage, asked) == (Stage::NopsRemoved, Stage::Optimised);
        self.request.every_stage || stage == asked || stands_in
    }

    fn wants_unit(&self, program: &Program, unit: usize) -> bool {
        let function = program.unit(unit);
        let is_idle = function.name == SETUP && function.body.statements.is_empty();
        self.selection.has(function.name, !is_idle)
    }

    /// A function that is compiled again in pieces replaces what it was at first.
    fn keep(&self, key: (Subject, u32, String), listing: Listing) {
        self.seen().methods.entry(key).or_default().insert(listing.stage, listing);
    }

    fn method(
        &self,
        (subject, number, reference): (Subject, u32, &MethodRef),
        listing: impl FnOnce() -> Listing,
    ) {
        let by_name = || self.selection.has_method(reference.name(), false);
        match (subject, self.program) {
            (Subject::Unit(unit), Some(program)) if self.wants_unit(program, unit) || by_name() => {
                self.keep((subject, number, String::new()), listing());
            }
            (Subject::Support, _) if by_name() => {
                self.keep((subject, 0, reference.to_string()), listing());
            }
            _ => {}
        }
    }

    fn function(&self, stage: Stage, subject: Subject, view: View) {
        if let (Subject::Unit(unit), Some(program)) = (subject, self.program)
            && self.wants_unit(program, unit)
        {
            let lines = tree::function(program, unit, view);
            self.seen().trees.insert((stage, subject), lines);
        }
    }
}

impl Observer for Capture<'_, '_> {
    fn after(&self, pass: Pass, subject: Subject, _: Duration, product: Product) {
        if let Product::JavaSyntax(unit) = product
            && self.wants(Stage::Scopes)
        {
            self.seen().scopes =
                impc_java::scope_graph(unit).map(|it| Scopes::new(it, self.selection));
        }
        let Some(stage) = Stage::after(pass).filter(|&stage| self.wants(stage)) else { return };
        match product {
            Product::Syntax(program) => {
                let lines = tree::syntax(program, self.selection);
                self.seen().trees.insert((stage, subject), lines);
            }
            Product::JavaSyntax(unit) => {
                let lines = tree::outline(unit.outline(|name| self.selection.has(name, true)));
                self.seen().trees.insert((stage, subject), lines);
            }
            Product::Terms(program) => {
                self.seen().trees.insert((stage, subject), tree::outline(program.outline()));
            }
            Product::Typed(program) => {
                let selection = self.selection.among(program.functions.iter().map(|it| it.name));
                let typed = Capture::new(self.request, &selection, Some(program));
                let units = (0..program.units()).map(Subject::Unit);
                units.for_each(|unit| typed.function(stage, unit, View::Typed));
                let mut seen = self.seen();
                seen.trees.insert((stage, subject), tree::declarations(program));
                seen.trees.append(&mut typed.seen().trees);
            }
            Product::Hoisted(it) => self.function(stage, subject, View::Hoisted(&it.declarations)),
            Product::Plan(plan) => self.function(stage, subject, View::Split(plan)),
            Product::Frames(it) => self.function(stage, subject, View::Contextualised(it)),
            Product::Bytecode(methods) => methods.iter().for_each(|it| {
                let listing = || Listing::nameless(&it.code, stage);
                self.method((subject, it.number, it.code.method()), listing);
            }),
            Product::Methods(methods) => methods.iter().for_each(|it| {
                let listing = || Listing::assembled(&it.code);
                self.method((subject, it.number, it.code.reference()), listing);
            }),
            Product::Linked(_) | Product::Checks(_) | Product::Size(_) => {}
        }
    }
}
