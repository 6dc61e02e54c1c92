//! `impc run`.

use std::io::{self, BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use bumpalo_herd::Herd;
use clap::{Args, ValueEnum};
use impc_backend::link::Linked;
use impc_core::Line;
use impc_engines::interp::{Exploration, explore};
use impc_engines::{Budget, jvm};
use impc_imp::overwritten_arguments;

use super::flags::CompileFlags;
use super::replace::cannot_write;
use super::report::{Reporter, Status};
use super::streams::{THE_OUTPUT, Watched, standard_output, unless_closed_pipe};
use crate::build::jar::jar;
use crate::pipeline::{Language, Watch, back_end, front_end, language, syntax_of};
use crate::run::Runnable;
use crate::run::all::{self, Havoc};
use crate::run::trace::Phrased;
use crate::{Diagnostic, Engine, Error, Outcome, OutputFile, RunOptions, Source, Syntax};

/// The class of a program that names none.
const MAIN_CLASS: &str = "Main";
const USE_THE_VM: &str = "`--engine vm` runs the program without Java";
const SET_TMPDIR: &str = "set TMPDIR to a folder that can be written, or use `--engine vm`";
const FALSE_ASSUMPTION: &str = "`assume` ends the run: the assumption is false";
const OVERFLOW: &str =
    "warning: overflow: the result wraps at 32 bits; pass `--int big` for unbounded integers";

#[derive(Args)]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// NAME=VALUE for top-level variables, or for Java the arguments of main
    #[arg(value_name = "ARGUMENT", allow_negative_numbers = true)]
    inputs: Vec<String>,
    /// For Java, the class whose main to run [default: the first that has one]
    #[arg(long, value_name = "NAME")]
    class: Option<String>,
    /// What runs the program [default: jvm, or vm with --fuel or without Java]
    #[arg(long)]
    engine: Option<EngineName>,
    /// Stop after about this many steps of vm or interp, with status 4 and the state
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// Decides the choices of `[]` and `havoc`, in the same way in every engine
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// Show each command and test, and the variables that it sets, on standard error
    #[arg(long)]
    trace: bool,
    /// Make every choice in every way, and list the distinct outcomes
    #[arg(long, conflicts_with_all = ["trace", "seed"])]
    all: bool,
    /// The values that --all gives `havoc`, as in 0..20,100 [default: -8..8]
    #[arg(long, value_name = "VALUES", requires = "all", allow_hyphen_values = true)]
    havoc: Option<Havoc>,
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
    let language = language(&source, &arguments.flags.options());
    arguments.suit(language).map_err(fail)?;
    let options = arguments.flags.options().with(|it| {
        let is_java = language == Language::Java;
        it.class = if is_java { arguments.class.clone() } else { Some(MAIN_CLASS.into()) };
        // In a textbook integers are unbounded, so only those who ask for 32 bits expect them.
        it.warns_of_overflow = !it.always_wraps && syntax_of(&source, it) == Syntax::Textbook;
    });
    let arena = Herd::new();
    let (program, warnings) = front_end(&source, &options, &arena, Watch::NONE).map_err(fail)?;
    reporter.show(&warnings, Some(&source));
    if language == Language::Imp {
        reporter.show(&overwritten_arguments(&program, &source, &arguments.inputs), Some(&source));
    }
    let runnable = Runnable { program: &program, source: &source, options: &options };
    match java {
        Some(java) => arguments.run_on(&java, runnable, reporter),
        None if arguments.all => arguments.run_all(runnable, reporter),
        None => arguments.run_built_in(runnable),
    }
    .map_err(fail)
}

impl Arguments {
    /// Refuses the flags that `language` has no use for.
    fn suit(&self, language: Language) -> Result<(), Error> {
        let objection = match language {
            Language::Imp | Language::Lambda if self.class.is_some() => {
                "only a Java program has classes to choose from: leave out `--class`"
            }
            Language::Lambda if self.trace => {
                "`--trace` shows statements, and the lambda calculus has none"
            }
            _ => return Ok(()),
        };
        Err(Error::usage(objection.into()))
    }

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
        let in_interpreter = self.trace.then_some("--trace").or(self.all.then_some("--all"));
        match (self.engine, self.fuel) {
            (Some(EngineName::Jvm | EngineName::Vm), _) if let Some(flag) = in_interpreter => {
                Err(Error::usage(format!("`{flag}` runs the interpreter: leave out `--engine`")))
            }
            (Some(EngineName::Jvm), Some(_)) => Err(Error::usage(
                "a JVM cannot count fuel: use `--engine vm` or `--engine interp`".into(),
            )),
            (Some(EngineName::Jvm), None) => find().map(Some).ok_or_else(|| {
                failure("there is no `java` in JAVA_HOME or on the PATH: try `--engine vm`".into())
            }),
            (None, None) if in_interpreter.is_none() => Ok(find()),
            _ => Ok(None),
        }
    }

    /// Whether standard input is the program's, and was not its source.
    fn has_input(&self) -> bool {
        self.file != Path::new("-")
    }

    fn input(&self) -> Box<dyn BufRead> {
        if self.has_input() { Box::new(io::stdin().lock()) } else { Box::new(io::empty()) }
    }

    fn run_on(&self, java: &Path, it: Runnable, reporter: Reporter) -> Result<Status, Error> {
        it.arguments(&self.inputs)?;
        let Linked { classes, mut files, .. } =
            back_end(it.program, it.source, it.options, Watch::NONE)?;
        let program = classes[0].name().as_str();
        // Not every name of a class suits every file system, or every locale.
        if it.program.classes.are_written() {
            files = vec![OutputFile::new(
                "classes.jar",
                jar(program, &files).map_err(Error::internal)?,
            )];
        }
        let input = if self.has_input() { Stdio::inherit() } else { Stdio::null() };
        let ran = jvm::run(java, program, &files, &self.inputs, self.seed, input);
        Ok(ran.map(Status).unwrap_or_else(|why| {
            let (status, help) = match why {
                jvm::Failure::Folder { .. } => (Status::REJECTED, SET_TMPDIR),
                jvm::Failure::Process { .. } => (Status::REJECTED, USE_THE_VM),
                jvm::Failure::NotStarted { status, .. } => (Status(status), USE_THE_VM),
            };
            reporter.show(&[Diagnostic::general(why.to_string()).help(help)], None);
            status
        }))
    }

    fn run_built_in(&self, it: Runnable) -> Result<Status, Error> {
        let is_interpreter = self.engine == Some(EngineName::Interp);
        let how = RunOptions {
            engine: if is_interpreter { Engine::Interpreter } else { Engine::Vm },
            arguments: self.inputs.clone(),
            fuel: self.fuel,
            // The output keeps its place among the steps.
            line_by_line: self.trace || io::stdout().is_terminal(),
            seed: self.seed,
        };
        let phrased = self.trace.then(|| Phrased::new(it.source, it.options));
        let (mut input, mut steps) = (self.input(), Watched::new(io::stderr()));
        let mut output =
            Watched::new(standard_output().map_err(|why| cannot_write(THE_OUTPUT, &why))?);
        let mut host = it.host(&how, &mut input, &mut output)?;
        host.on_overflow = Some(Box::new(|line| {
            warn_of_overflow(it.source, phrased.as_ref().map_or(line, |it| it.true_line(line)));
        }));
        let outcome = match &phrased {
            Some(phrased) => phrased.trace(it.options, &mut host, &mut steps)?,
            None => it.run(&how, &mut host)?,
        };
        let (file, state) = (it.source.file_name(), host.last_state.take().unwrap_or_default());
        let (status, message) = match host.finish(outcome) {
            Outcome::Faulted { line, fault } => {
                (Status::FAULTED, format!("{file}:{line}: fault: {fault}\n"))
            }
            Outcome::AssumptionFailed { line } => {
                (Status::SUCCESS, format!("{file}:{line}: {FALSE_ASSUMPTION}\n"))
            }
            Outcome::Exited { status } => return Ok(Status(status as u8)),
            Outcome::OutOfFuel => (Status::OUT_OF_FUEL, format!("{file}: out of fuel\n{state}")),
            _ => {
                unless_closed_pipe(output.result, THE_OUTPUT)?;
                unless_closed_pipe(steps.result, "the trace")?;
                return Ok(Status::SUCCESS);
            }
        };
        complain(&message);
        Ok(status)
    }

    fn run_all(&self, it: Runnable, reporter: Reporter) -> Result<Status, Error> {
        let havoc = self.havoc.clone().unwrap_or_default();
        let budget = Budget { fuel: self.fuel.unwrap_or(all::DEFAULT_FUEL), ..Budget::default() };
        let how = Exploration { budget, deadline: None, havoc: havoc.values(), observed: None };
        let runs = explore(it.program, it.arguments(&self.inputs)?, &mut self.input(), &how);
        runs.overflow.into_iter().for_each(|line| warn_of_overflow(it.source, line));
        Ok(match reporter.print(|out| all::list(&runs, &havoc, out)) {
            Ok(_) if runs.unfinished.is_some() => Status::OUT_OF_FUEL,
            Ok(status) | Err(status) => status,
        })
    }
}

fn warn_of_overflow(source: &Source, line: Line) {
    complain(&format!("{}:{line}: {OVERFLOW}\n", source.file_name()));
}

fn complain(message: &str) {
    // There is nowhere to say that standard error is closed.
    let _ = io::stderr().write_all(message.as_bytes());
}

fn failure(message: String) -> Error {
    Diagnostic::general(message).into()
}
