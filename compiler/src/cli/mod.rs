//! The command line.

mod bench;
mod build;
mod commands;
mod equiv;
mod flags;
mod graphviz;
mod help;
mod inspect;
mod lang;
mod prove;
mod replace;
mod report;
mod run;
mod streams;
mod suggest;
mod verify;

use std::panic::{self, AssertUnwindSafe};

use clap::{ColorChoice, FromArgMatches};
use commands::{Cli, Command};
use report::{MessageFormat, Reporter, Status};

use crate::Error;

/// Runs `impc` with the arguments of this process, flushes its output, and gives its exit status.
pub fn main() -> u8 {
    streams::survive_file_size_limit();
    let matches = help::command().try_get_matches();
    let cli = match matches.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli,
        Err(answer) => return answer_without_command(answer).0,
    };
    let reporter = Reporter::new(cli.color, cli.message_format);
    panic::set_hook(Box::new(move |panic| {
        reporter.fail(&Error::internal(panic), None);
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| dispatch(cli.command, reporter)));
    let (Ok(status) | Err(status)) = outcome.unwrap_or(Err(Status::INTERNAL));
    status.0
}

/// Shows the help, the version, or what is wrong with the command line.
fn answer_without_command(answer: clap::Error) -> Status {
    if answer.use_stderr() {
        // There is nowhere to say that standard error is closed.
        let _ = suggest::with_suggestion(answer).print();
        return Status::USAGE;
    }
    let reporter = Reporter::new(ColorChoice::Auto, MessageFormat::Human);
    let (Ok(status) | Err(status)) =
        reporter.print(|out| write!(out, "{}", answer.render().ansi()));
    status
}

/// An `Err` has been reported already.
fn dispatch(command: Command, reporter: Reporter) -> Result<Status, Status> {
    match command {
        Command::Build(arguments) => build::build(&arguments, reporter),
        Command::Run(arguments) => run::run(&arguments, reporter),
        Command::Equiv(arguments) => equiv::equiv(&arguments, reporter),
        Command::Check(arguments) => build::check(&arguments, reporter),
        Command::Verify(arguments) => verify::verify(&arguments, reporter),
        Command::Prove(arguments) => prove::prove(&arguments, reporter),
        Command::Inspect(arguments) => inspect::inspect(&arguments, reporter),
        Command::Bench(arguments) => bench::bench(&arguments, reporter),
        Command::Lang(command) => lang::lang(&command, reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut help::command(), "impc", &mut script);
            reporter.print(|out| out.write_all(&script))
        }
    }
}
