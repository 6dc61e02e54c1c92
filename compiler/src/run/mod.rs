//! Running a program in one of the built-in engines.

pub(crate) mod all;
mod layout;
mod terms;
pub(crate) mod trace;

#[cfg(test)]
mod tests;

use std::io::{BufRead, Write};

use bumpalo_herd::Herd;
use impc_base::diagnostic::wording::quoted;
use impc_core::Program;
use impc_engines::{Arguments, Budget, Host, Outcome, Seeded, interp, vm};
use impc_imp::integers_of;
use layout::layout;

use crate::pipeline::{Language, Watch, back_end, front_end, language};
use crate::{Diagnostic, Error, Options, Source};

/// A way to run a program that needs no Java.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Compiles the program, and steps through its bytecode.
    #[default]
    Vm,
    /// Walks the typed tree, or the terms of the lambda calculus. It is slower, and it is the definition of the language.
    Interpreter,
}

/// How to run a program. Start from [`RunOptions::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunOptions {
    /// What runs it.
    pub engine: Engine,
    /// Values for top-level variables, each as `name=value`. For Java, the arguments of `main`.
    pub arguments: Vec<String>,
    /// About how many of the engine's steps it may take, or `None` for no limit.
    pub fuel: Option<u64>,
    /// Whether each line of output is written as it ends, as a terminal needs.
    pub line_by_line: bool,
    /// Decides the program's choices, in the same way in every engine.
    pub seed: u64,
}

/// Runs a program on this thread, with `input` for `read` and `output` for `print`.
///
/// ```
/// use impc::{Fault, Options, Outcome, RunOptions, Source};
///
/// let source = Source::new("share.imp", "int people;\nwhile (true) println(60 / people--);");
/// let mut how = RunOptions::default();
/// how.arguments.push("people=3".into());
/// how.fuel = Some(10_000);
///
/// let mut output = Vec::new();
/// let outcome = impc::run(&source, &Options::default(), &how, std::io::empty(), &mut output)?;
/// assert_eq!(output, b"20\n30\n60\n");
/// assert_eq!(outcome, Outcome::Faulted { line: 2, fault: Fault::DivisionByZero });
/// # Ok::<(), impc::Error>(())
/// ```
///
/// # Errors
/// If the program does not compile, has no `main` in Java, or an argument does not fit it. Then
/// nothing has run.
pub fn run(
    source: &Source,
    options: &Options,
    how: &RunOptions,
    mut input: impl BufRead,
    mut output: impl Write,
) -> Result<Outcome, Error> {
    let arena = Herd::new();
    let (program, _) = front_end(source, options, &arena, Watch::NONE)?;
    let runnable = Runnable { program: &program, source, options };
    let mut host = runnable.host(how, &mut input, &mut output)?;
    let outcome = runnable.run(how, &mut host)?;
    Ok(host.finish(outcome))
}

/// A program that has been through the front end.
#[derive(Clone, Copy)]
pub(crate) struct Runnable<'a> {
    pub program: &'a Program<'a>,
    pub source: &'a Source,
    pub options: &'a Options,
}

impl Runnable<'_> {
    /// What the program starts with, if it can be started so.
    pub fn arguments(self, given: &[String]) -> Result<Arguments, Error> {
        if self.program.classes.entry.is_some() {
            return Ok(Arguments::plain(given));
        }
        if language(self.source, self.options) == Language::Java {
            let place = self.options.class.as_ref().map(|it| format!("class {}", quoted(it)));
            let place = place.unwrap_or_else(|| self.source.name().into());
            let error = Diagnostic::general(format!("there is no `main` method in {place}"));
            return Err(error
                .help("a program starts at `public static void main(String[] args)`")
                .into());
        }
        Arguments::check(given, self.program.inputs, integers_of(self.source, self.options))
    }

    pub fn host<'h>(
        self,
        how: &RunOptions,
        input: &'h mut dyn BufRead,
        output: &'h mut dyn Write,
    ) -> Result<Host<'h>, Error> {
        let budget = Budget { fuel: how.fuel.unwrap_or(u64::MAX), ..Budget::default() };
        let mut host = Host::new(self.arguments(&how.arguments)?, budget, input, output);
        host.line_by_line = how.line_by_line;
        host.chooser = Box::new(Seeded::new(how.seed));
        Ok(host)
    }

    /// Leaves the `host` to be finished.
    pub fn run(self, how: &RunOptions, host: &mut Host) -> Result<Outcome, Error> {
        if how.engine == Engine::Interpreter {
            return match language(self.source, self.options) {
                Language::Imp | Language::Java => Ok(interp::run(self.program, host)),
                Language::Lambda => terms::run(self.source, host),
            };
        }
        let may_need_state = how.fuel.is_some();
        let options = self.options.with(|it| it.local_names |= may_need_state);
        let linked = back_end(self.program, self.source, &options, Watch::NONE)?;
        let layout = may_need_state.then(|| layout(self.program, &linked.certificate));
        Ok(vm::run(&linked.classes, layout.as_ref(), host))
    }
}
