//! `impc equiv`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use bumpalo_herd::Herd;
use clap::Args;
use impc_imp::integers_of;

use super::flags::LanguageFlags;
use super::report::{Reporter, Status};
use crate::equiv::{Effort, Invocation, Pair, Side, compare};
use crate::pipeline::{Watch, front_end};
use crate::{Error, State};

#[derive(Args)]
pub(super) struct Arguments {
    /// One program, such as a model answer
    #[arg(value_name = "FILE")]
    first: PathBuf,
    /// The other
    #[arg(value_name = "FILE")]
    second: PathBuf,
    /// Compare only the final values of these variables, and not the output
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    observe: Vec<String>,
    /// Try this many inputs, however long that takes [default: 2000, within 2 seconds]
    #[arg(long, value_name = "N")]
    runs: Option<NonZeroUsize>,
    /// Give each run this many steps, however long that takes [default: as time allows]
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    #[command(flatten)]
    flags: LanguageFlags,
}

pub(super) fn equiv(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let (start, files) = (Instant::now(), [&arguments.first, &arguments.second]);
    if files.iter().any(|&it| it == Path::new("-")) {
        let why = "`equiv` needs two files, so that it can say how to run them again";
        return Err(reporter.fail(&Error::usage(why.into()), None));
    }
    let sources = [reporter.read(files[0])?, reporter.read(files[1])?];
    let (given, arena) = (arguments.flags.options(), Herd::new());
    let options = given.with(|it| it.state = State::Always);
    let [first, second] = sources.each_ref().map(|source| {
        let checked = front_end(source, &options, &arena, Watch::NONE);
        let (program, warnings) = checked.map_err(|error| reporter.fail(&error, Some(source)))?;
        reporter.show(&warnings, Some(source));
        Ok(program)
    });
    let programs = [first?, second?];
    let sides = [0, 1].map(|it| Side::new(&programs[it], integers_of(&sources[it], &options)));
    let pair = Pair::new(sides, &arguments.observe, given.state);
    let pair = pair.map_err(|error| reporter.fail(&error, None))?;

    let effort = Effort { runs: arguments.runs.map(NonZeroUsize::get), fuel: arguments.fuel };
    let verdict = compare(&pair, effort, start);
    let files = files.map(|it| it.display().to_string());
    let invocation = Invocation { files, flags: arguments.flags.but_for_state() };
    reporter.print(|out| verdict.write(&pair, &invocation, out))?;
    Ok(if verdict.differs() { Status::DIFFERENT } else { Status::SUCCESS })
}
