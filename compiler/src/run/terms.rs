//! Running the terms of the lambda calculus themselves, and not the tree that they are converted to.

use std::io::{BufWriter, LineWriter, Write};

use bumpalo_herd::Herd;
use impc_engines::{Fault, Host, Outcome};
use impc_lambda::{Ending, UNCAUGHT, check, interpret, parse};

use crate::{Error, Source};

/// Runs `source` in the definitional interpreter.
pub(super) fn run(source: &Source, host: &mut Host) -> Result<Outcome, Error> {
    let (arena, mut diagnostics) = (Herd::new(), Vec::new());
    let program = parse(source, &arena, &mut diagnostics);
    let checked = program.and_then(|it| check(&it, &arena, &mut diagnostics));
    let checked = checked.ok_or(Error::rejected(diagnostics))?;

    let (fuel, line_by_line) = (host.budget.fuel, host.line_by_line);
    let (chooser, output) = host.lend();
    let mut output: Box<dyn Write> = match line_by_line {
        true => Box::new(LineWriter::new(output)),
        false => Box::new(BufWriter::new(output)),
    };
    let ending = interpret(&checked, fuel, &mut || chooser.takes_first(), &mut output);
    let faulted = |line, fault| Outcome::Faulted { line, fault };
    Ok(match output.flush().map_or_else(|why| Ending::OutputFailed(why.kind()), |()| ending) {
        Ending::Finished => Outcome::Finished,
        Ending::Uncaught(line) => faulted(line, Fault::Stated(UNCAUGHT.into())),
        Ending::StackOverflow(line) => faulted(line, Fault::StackOverflow),
        Ending::OutOfMemory(line) => faulted(line, Fault::OutOfMemory),
        Ending::OutOfFuel => Outcome::OutOfFuel,
        Ending::OutputFailed(kind) => Outcome::OutputFailed(kind),
        Ending::Stuck(line) => {
            let place = format!("{}:{line}", source.name());
            return Err(Error::internal(format!("{place}: a well-typed term is stuck")));
        }
    })
}
