//! Which front end reads a source, and its two passes.

use std::path::Path;

use bumpalo_herd::Herd;
use impc_core::Program;
use impc_core::check::check_program;

use super::{Pass, Watch};
use crate::{Diagnostic, Error, Integers, Options, Source, Syntax};

/// A language that has a front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Imp,
    Java,
    Lambda,
}

/// A core tree, and the warnings about its source.
type Checked<'a> = (Program<'a>, Vec<Diagnostic>);

impl Language {
    /// The one that `options` or else the file's name ask for.
    pub fn named(source: &Source, options: &Options) -> Self {
        let extension = Path::new(source.file_name()).extension().and_then(|it| it.to_str());
        match (options.syntax, extension.map(str::to_ascii_lowercase).as_deref()) {
            (Some(Syntax::Java), _) | (None, Some("java")) => Language::Java,
            (Some(Syntax::Lambda), _) | (None, Some("f" | "lam")) => Language::Lambda,
            _ => Language::Imp,
        }
    }

    fn read<'a>(
        self,
        source: &'a Source,
        options: &Options,
        arena: &'a Herd,
        watch: Watch,
    ) -> Result<Checked<'a>, Error> {
        let mut found = Vec::new();
        let front_end = match self {
            Language::Imp => imp,
            Language::Java => java,
            Language::Lambda => lambda,
        };
        let Some(program) = front_end(Job { source, options, arena, watch }, &mut found) else {
            return Err(Error::rejected(found));
        };
        debug_assert_eq!(check_program(&program), Ok(()));
        if self != Language::Imp && options.integers != Integers::Wrapping {
            return Err(Error::usage(
                "only IMP has a choice of integers: leave out `--int`".into(),
            ));
        }
        Ok((program, found))
    }
}

/// What a front end is given.
#[derive(Clone, Copy)]
struct Job<'j, 'a> {
    source: &'a Source,
    options: &'j Options,
    arena: &'a Herd,
    watch: Watch<'j>,
}

fn imp<'a>(job: Job<'_, 'a>, found: &mut Vec<Diagnostic>) -> Option<Program<'a>> {
    let (Job { source, options, arena, watch }, syntax_arena) = (job, Herd::new());
    let syntax =
        watch.optional(Pass::Parse, || impc_imp::parse(source, options, &syntax_arena, found))?;
    watch.optional(Pass::Check, || impc_imp::check(&syntax, source, options, arena, found))
}

fn java<'a>(job: Job<'_, 'a>, found: &mut Vec<Diagnostic>) -> Option<Program<'a>> {
    let (Job { source, options, arena, watch }, syntax_arena) = (job, Herd::new());
    let parse = || impc_java::parse(source, &syntax_arena, found);
    let syntax = watch.optional(Pass::Parse, parse)?;
    watch.optional(Pass::Check, || impc_java::check(&syntax, options, arena, found))
}

fn lambda<'a>(job: Job<'_, 'a>, found: &mut Vec<Diagnostic>) -> Option<Program<'a>> {
    let (Job { source, arena, watch, .. }, syntax_arena) = (job, Herd::new());
    let parse = || impc_lambda::parse(source, &syntax_arena, found);
    let syntax = watch.optional(Pass::Parse, parse)?;
    watch.optional(Pass::Check, || {
        let checked = impc_lambda::check(&syntax, &syntax_arena, found)?;
        Some(impc_lambda::convert(&checked, arena))
    })
}

/// From text to the core tree, which lives in `arena`, and the warnings.
///
/// IMP may be in a file of any name, so one that is not valid in the language of its name is tried as that.
pub(crate) fn front_end<'a>(
    source: &'a Source,
    options: &Options,
    arena: &'a Herd,
    watch: Watch,
) -> Result<Checked<'a>, Error> {
    let named = Language::named(source, options);
    named.read(source, options, arena, watch).or_else(|error| {
        if named == Language::Imp || options.syntax.is_some() {
            return Err(error);
        }
        Language::Imp.read(source, options, arena, watch).map_err(|_| error)
    })
}

/// The language that [`front_end`] reads `source` in.
pub(crate) fn language(source: &Source, options: &Options) -> Language {
    let named = Language::named(source, options);
    let is_valid = |it: Language| it.read(source, options, &Herd::new(), Watch::NONE).is_ok();
    let is_sure = named == Language::Imp || options.syntax.is_some();
    if !is_sure && is_valid(Language::Imp) && !is_valid(named) { Language::Imp } else { named }
}

/// The syntax that [`front_end`] reads `source` in.
pub(crate) fn syntax_of(source: &Source, options: &Options) -> Syntax {
    match language(source, options) {
        Language::Imp => impc_imp::syntax_of(source, options),
        Language::Java => Syntax::Java,
        Language::Lambda => Syntax::Lambda,
    }
}
