//! `impc lang`.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use lang_check::{Definition, Ending, Program};

use super::report::{Reporter, Status};
use crate::Source;

pub(super) const EXAMPLES: &str = "\
Examples:
  impc lang check lists.lan
  impc lang run lists.lan '(head (cons (zero) (nil)))'";

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check that no well-typed program gets stuck or changes type, or show one that does
    Check {
        /// Definitions: a grammar, typing rules and reductions
        #[arg(value_name = "FILE.lan", required = true)]
        files: Vec<PathBuf>,
    },
    /// Type a term of a defined language, and show its steps
    Run {
        /// The definition
        #[arg(value_name = "FILE.lan")]
        file: PathBuf,
        /// A closed term, such as '(call (fn (nat) (n)(succ n)) (zero))'
        term: String,
        /// Stop after this many steps, with status 4
        #[arg(long, value_name = "N", default_value_t = 1000)]
        fuel: u64,
    },
}

pub(super) fn lang(command: &Command, reporter: Reporter) -> Result<Status, Status> {
    match command {
        Command::Check { files } => {
            let statuses = files.iter().map(|it| check(it, reporter).unwrap_or_else(|it| it));
            Ok(statuses.fold(Status::SUCCESS, Status::max))
        }
        Command::Run { file, term, fuel } => run(file, term, *fuel, reporter),
    }
}

fn read(file: &Path, reporter: Reporter) -> Result<(Definition, Source), Status> {
    let (source, mut diagnostics) = (reporter.read(file)?, Vec::new());
    let definition = Definition::read(&source, &mut diagnostics);
    reporter.show(&diagnostics, Some(&source));
    Ok((definition.ok_or(Status::REJECTED)?, source))
}

fn check(file: &Path, reporter: Reporter) -> Result<Status, Status> {
    let ((definition, source), mut diagnostics) = (read(file, reporter)?, Vec::new());
    let verdict = definition.check(&mut diagnostics);
    reporter.show(&diagnostics, Some(&source));
    reporter.print(|out| write!(out, "{verdict}"))?;
    Ok(if verdict.is_accepted() { Status::SUCCESS } else { Status::REJECTED })
}

fn run(file: &Path, term: &str, fuel: u64, reporter: Reporter) -> Result<Status, Status> {
    let (definition, _) = read(file, reporter)?;
    let (term, mut diagnostics) = (Source::new("<term>", term), Vec::new());
    let program = Program::read(&definition, &term, &mut diagnostics);
    reporter.show(&diagnostics, Some(&term));
    let (program, mut ending) = (program.ok_or(Status::REJECTED)?, None);
    reporter.print(|out| program.run(fuel, out).map(|it| ending = Some(it)))?;
    Ok(match ending {
        // A run has no ending if its reader closed the pipe.
        Some(Ending::Value) | None => Status::SUCCESS,
        Some(Ending::Error | Ending::WentWrong) => Status::FAULTED,
        Some(Ending::OutOfFuel) => Status::OUT_OF_FUEL,
    })
}
