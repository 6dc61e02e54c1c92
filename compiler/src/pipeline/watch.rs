//! Looking on while the passes run. Timing, benchmarks and the inspector all do it through here.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use impc_backend::contextualise::Frames;
use impc_backend::hoist::Hoisted;
use impc_backend::link::Linked;
use impc_backend::lower::Emitted;
use impc_backend::split::Plan;
use impc_core::Program;
use impc_imp::syntax;
use impc_validate::Checks;
use jvm_emit::{Bytecode, Method};

/// A pass of the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// From text to a syntax tree.
    Parse,
    /// To the core tree.
    Check,
    /// Declarations move to their functions.
    Hoist,
    /// Large functions are cut into pieces.
    Split,
    /// Locals get their slots.
    Contextualise,
    /// To nameless bytecode.
    Lower,
    /// Binders move from nops to instructions.
    RemoveNops,
    /// Jumps are shortened, at -O1.
    Optimise,
    /// Positions travel along the witnesses.
    Assemble,
    /// To the bytes of class files.
    Write,
    /// The bytes are checked against the core tree.
    Validate,
}

impl Pass {
    /// Every pass, in order.
    pub const ALL: &[Pass] = &[
        Pass::Parse,
        Pass::Check,
        Pass::Hoist,
        Pass::Split,
        Pass::Contextualise,
        Pass::Lower,
        Pass::RemoveNops,
        Pass::Optimise,
        Pass::Assemble,
        Pass::Write,
        Pass::Validate,
    ];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Pass::Parse => "parse",
            Pass::Check => "check",
            Pass::Hoist => "hoist",
            Pass::Split => "split",
            Pass::Contextualise => "contextualise",
            Pass::Lower => "lower",
            Pass::RemoveNops => "remove-nops",
            Pass::Optimise => "optimise",
            Pass::Assemble => "assemble",
            Pass::Write => "write",
            Pass::Validate => "validate",
        }
    }
}

/// What a pass worked on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    Program,
    /// A [`Program::unit`]. If it turns out too large, the passes from splitting on run again for it.
    Unit(usize),
    /// The functions from this one to the end of its batch. Its passes may run again.
    Batch(usize),
    /// A dispatcher, or the support methods.
    Support,
}

macro_rules! products {
    ($($variant:ident($ty:ty),)*) => {
        /// What a pass made.
        #[derive(Clone, Copy)]
        pub(crate) enum Product<'p, 'a> {
            $($variant(&'p $ty),)*
            /// Something of which only the size is told.
            Size(usize),
        }

        $(impl<'p, 'a> From<&'p $ty> for Product<'p, 'a> {
            fn from(made: &'p $ty) -> Self {
                Product::$variant(made)
            }
        })*
    };
}

products! {
    Syntax(syntax::Program<'a>),
    JavaSyntax(impc_java::Unit<'a>),
    Terms(impc_lambda::Program<'a>),
    Typed(Program<'a>),
    Hoisted(Hoisted<'a>),
    Plan(Plan<'a>),
    Frames(Frames<'a>),
    Bytecode(Vec<Emitted<Bytecode>>),
    Methods(Vec<Emitted<Method>>),
    Linked(Linked),
    Checks(Checks),
}

/// Something that wants to know what the passes do. Several threads may call it at once.
pub(crate) trait Observer: Sync {
    fn after(&self, pass: Pass, subject: Subject, took: Duration, product: Product);
}

/// An observer, if there is one, and what the passes are working on.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'o> {
    observer: Option<&'o dyn Observer>,
    subject: Subject,
}

impl<'o> Watch<'o> {
    pub const NONE: Self = Watch { observer: None, subject: Subject::Program };

    pub fn by(observer: &'o dyn Observer) -> Self {
        Watch { observer: Some(observer), ..Self::NONE }
    }

    pub(super) fn on(self, subject: Subject) -> Self {
        Watch { subject, ..self }
    }

    pub(super) fn pass<'a, R, E>(
        self,
        pass: Pass,
        run: impl FnOnce() -> Result<R, E>,
    ) -> Result<R, E>
    where
        for<'p> &'p R: Into<Product<'p, 'a>>,
    {
        let Some(observer) = self.observer else { return run() };
        let start = Instant::now();
        run().inspect(|made| observer.after(pass, self.subject, start.elapsed(), made.into()))
    }

    /// A pass that says elsewhere why it has failed.
    pub(super) fn optional<'a, R>(self, pass: Pass, run: impl FnOnce() -> Option<R>) -> Option<R>
    where
        for<'p> &'p R: Into<Product<'p, 'a>>,
    {
        self.pass(pass, || run().ok_or(())).ok()
    }

    /// A pass that may give up, and of whose product only the size is told.
    pub(super) fn sized<R>(
        self,
        pass: Pass,
        run: impl FnOnce() -> Option<R>,
        size: impl FnOnce(&R) -> usize,
    ) -> Option<R> {
        let Some(observer) = self.observer else { return run() };
        let start = Instant::now();
        run().inspect(|it| {
            observer.after(pass, self.subject, start.elapsed(), Product::Size(size(it)))
        })
    }

    /// A pass that cannot fail.
    pub(super) fn plain<'a, R>(self, pass: Pass, run: impl FnOnce() -> R) -> R
    where
        for<'p> &'p R: Into<Product<'p, 'a>>,
    {
        let Ok(made) = self.pass(pass, || Ok::<_, Infallible>(run()));
        made
    }
}
