//! `impc run`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use bumpalo_herd::Herd;
use clap::{Args, ValueEnum};
use impc_core::Program;
use impc_engines::jvm;
use impc_imp::{integers_of, overwritten_arguments, syntax_of};

use super::flags::CompileFlags;
use super::replace::cannot_write;
use super::report::{Reporter, Status};
use super::streams::{THE_OUTPUT, Watched, standard_output, unless_closed_pipe};
use crate::pipeline::{Watch, back_end, front_end};
use crate::run::run_typed;
use crate::{Diagnostic, Engine, Error, Options, Outcome, RunOptions, Source, Syntax};

const USE_THE_VM: &str = "`--engine vm` runs the program without Java";
const SET_TMPDIR: &str = "set TMPDIR to a folder that can be written, or use `--engine vm`";
const FALSE_ASSUMPTION: &str = "`assume` ends the run: the assumption is false";
const OVERFLOW: &str =
    "warning: overflow: the result wraps at 32 bits; pass `--int big` for unbounded integers";

#[derive(Args)]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// Values for top-level variables
    #[arg(value_name = "NAME=VALUE")]
    inputs: Vec<String>,
    /// What runs the program [default: jvm, or vm with --fuel or without Java]
    #[arg(long)]
    engine: Option<EngineName>,
    /// Stop after about this many steps of vm or interp, with status 4
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// Decides the choices of `[]` and `havoc`, in the same way in every engine
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    #[command(flatten)]
    flags: CompileFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    /// The java of JAVA_HOME, or else of the PATH
    Jvm,
    /// The built-in bytecode machine
    Vm,
    /// The interpreter that defines the language
    Interp,
}

pub(super) fn run(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let java = arguments.java(reporter).map_err(|error| reporter.fail(&error, None))?;
    let source = reporter.read(&arguments.file)?;
    let fail = |error| reporter.fail(&error, Some(&source));
    let options = arguments.flags.options().with(|it| {
        it.class = Some(jvm::MAIN_CLASS.into());
        // In a textbook integers are unbounded, so only those who ask for 32 bits expect them.
        it.warns_of_overflow = !it.always_wraps && syntax_of(&source, it) == Syntax::Textbook;
    });
    let arena = Herd::new();
    let (program, warnings) = front_end(&source, &options, &arena, Watch::NONE).map_err(fail)?;
    reporter.show(&warnings, Some(&source));
    reporter.show(&overwritten_arguments(&program, &source, &arguments.inputs), Some(&source));
    match java {
        Some(java) => arguments.run_on(&java, &program, &source, &options, reporter),
        None => arguments.run_built_in(&program, &source, &options),
    }
    .map_err(fail)
}

impl Arguments {
    /// The JVM to use, if the program is to run on one.
    fn java(&self, reporter: Reporter) -> Result<Option<PathBuf>, Error> {
        let find = || {
            let jvm::Search { java, wrong_home } = jvm::Search::of_environment();
            if let Some(home) = wrong_home {
                let message = format!(
                    "JAVA_HOME is ignored, because {} has no `bin/java` that can be run",
                    home.display()
                );
                reporter.show(&[Diagnostic::general_warning(message)], None);
            }
            java
        };
        match (self.engine, self.fuel) {
            (Some(EngineName::Jvm), Some(_)) => Err(Error::usage(
                "a JVM cannot count fuel: use `--engine vm` or `--engine interp`".into(),
            )),
            (Some(EngineName::Jvm), None) => find().map(Some).ok_or_else(|| {
                failure("there is no `java` in JAVA_HOME or on the PATH: try `--engine vm`".into())
            }),
            (None, None) => Ok(find()),
            _ => Ok(None),
        }
    }

    /// Whether standard input is the program's, and was not its source.
    fn has_input(&self) -> bool {
        self.file != Path::new("-")
    }

    fn run_on<'a>(
        &self,
        java: &Path,
        program: &'a Program<'a>,
        source: &Source,
        options: &Options,
        reporter: Reporter,
    ) -> Result<Status, Error> {
        impc_engines::Arguments::check(&self.inputs, program.inputs, integers_of(source, options))?;
        let classes = back_end(program, source, options, Watch::NONE)?.files;
        let input = if self.has_input() { Stdio::inherit() } else { Stdio::null() };
        Ok(jvm::run(java, &classes, &self.inputs, self.seed, input).map(Status).unwrap_or_else(
            |why| {
                let (status, help) = match why {
                    jvm::Failure::Folder { .. } => (Status::REJECTED, SET_TMPDIR),
                    jvm::Failure::Process { .. } => (Status::REJECTED, USE_THE_VM),
                    jvm::Failure::NotStarted { status, .. } => (Status(status), USE_THE_VM),
                };
                reporter.show(&[Diagnostic::general(why.to_string()).help(help)], None);
                status
            },
        ))
    }

    fn run_built_in<'a>(
        &self,
        program: &'a Program<'a>,
        source: &Source,
        options: &Options,
    ) -> Result<Status, Error> {
        let is_interpreter = self.engine == Some(EngineName::Interp);
        let how = RunOptions {
            engine: if is_interpreter { Engine::Interpreter } else { Engine::Vm },
            arguments: self.inputs.clone(),
            fuel: self.fuel,
            line_by_line: io::stdout().is_terminal(),
            seed: self.seed,
        };
        let (mut stdin, mut nothing) = (io::stdin().lock(), io::empty());
        let input: &mut dyn io::BufRead = if self.has_input() { &mut stdin } else { &mut nothing };
        let mut output =
            Watched::new(standard_output().map_err(|why| cannot_write(THE_OUTPUT, &why))?);
        let file = source.file_name();
        let warn = |line| complain(&format!("{file}:{line}: {OVERFLOW}\n"));
        let outcome = run_typed(program, source, options, &how, input, &mut output, warn)?;
        let (status, message) = match outcome {
            Outcome::Faulted { line, fault } => {
                (Status::FAULTED, format!("{file}:{line}: fault: {fault}\n"))
            }
            Outcome::AssumptionFailed { line } => {
                (Status::SUCCESS, format!("{file}:{line}: {FALSE_ASSUMPTION}\n"))
            }
            Outcome::OutOfFuel => (Status::OUT_OF_FUEL, format!("{file}: out of fuel\n")),
            _ => {
                unless_closed_pipe(output.result, THE_OUTPUT)?;
                return Ok(Status::SUCCESS);
            }
        };
        complain(&message);
        Ok(status)
    }
}

fn complain(message: &str) {
    // There is nowhere to say that standard error is closed.
    let _ = io::stderr().write_all(message.as_bytes());
}

fn failure(message: String) -> Error {
    Diagnostic::general(message).into()
}
