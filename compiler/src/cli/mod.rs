//! The command line.

mod arguments;
mod bench;
mod build;
mod inspect;
mod report;
mod run;
mod verify;

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use report::{Reporter, Status};

use crate::Error;

/// Runs `impc` with the arguments of this process, flushes its output, and gives its exit status.
pub fn main() -> u8 {
    let cli = Cli::parse();
    let reporter = Reporter::new(cli.color, cli.message_format);
    panic::set_hook(Box::new(move |panic| {
        reporter.fail(&Error::internal(panic), None);
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| dispatch(cli.command, reporter)));
    let (Ok(status) | Err(status)) = outcome.unwrap_or(Err(Status::INTERNAL));
    // Each command has reported its own failures to write.
    let _ = io::stdout().flush();
    status.0
}

/// An `Err` has been reported already.
fn dispatch(command: Command, reporter: Reporter) -> Result<Status, Status> {
    match command {
        Command::Build(arguments) => build::build(&arguments, reporter),
        Command::Run(arguments) => run::run(&arguments, reporter),
        Command::Check(arguments) => build::check(&arguments, reporter),
        Command::Verify(arguments) => verify::verify(&arguments, reporter),
        Command::Inspect(arguments) => inspect::inspect(&arguments, reporter),
        Command::Bench(arguments) => bench::bench(&arguments, reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "impc", &mut script);
            reporter.print(|out| out.write_all(&script))
        }
    }
}
