//! `impc equiv`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bumpalo_herd::Herd;
use clap::Args;
use impc_imp::integers_of;
use impc_lambda::equiv as terms;

use super::flags::LanguageFlags;
use super::report::{Reporter, Status};
use crate::equiv::{Effort, Invocation, Pair, Side, compare};
use crate::pipeline::{Language, Watch, front_end, language};
use crate::run::Runnable;
use crate::{Error, Source, State};

/// For the lambda calculus, unless the flags say otherwise.
const EFFORT_FOR_TERMS: terms::Effort =
    terms::Effort { contexts: 2000, fuel_for_file: 20_000_000, fuel: 100_000, deadline: None };
const TIME_FOR_TERMS: Duration = Duration::from_millis(1500);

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
    /// Try this many inputs or contexts, however long that takes [default: 2000, within 2 seconds]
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
    match sources.each_ref().map(|it| language(it, &given) == Language::Lambda) {
        [true, true] => return compare_terms(arguments, &sources, start, reporter),
        [false, false] => {}
        _ => {
            let why = "a term of the lambda calculus can only be compared with another";
            return Err(reporter.fail(&Error::usage(why.into()), None));
        }
    }
    let options = given.with(|it| it.state = State::Always);
    let [first, second] = sources.each_ref().map(|source| {
        let checked = front_end(source, &options, &arena, Watch::NONE);
        let (program, warnings) = checked.map_err(|error| reporter.fail(&error, Some(source)))?;
        reporter.show(&warnings, Some(source));
        Ok(program)
    });
    let programs = [first?, second?];
    for (program, source) in programs.iter().zip(&sources) {
        let start = Runnable { program, source, options: &options }.arguments(&[]);
        start.map_err(|error| reporter.fail(&error, Some(source)))?;
    }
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

/// Compares the last terms of two files of the lambda calculus.
fn compare_terms(
    arguments: &Arguments,
    sources: &[Source; 2],
    start: Instant,
    reporter: Reporter,
) -> Result<Status, Status> {
    if !arguments.observe.is_empty() {
        let why = "terms have no variables to observe: leave out `--observe`";
        return Err(reporter.fail(&Error::usage(why.into()), None));
    }
    let (arena, mut diagnostics) = (Herd::new(), [Vec::new(), Vec::new()]);
    let pair = terms::Pair::new(sources.each_ref(), &arena, &mut diagnostics);
    diagnostics.iter().zip(sources).for_each(|(found, source)| reporter.show(found, Some(source)));

    let (runs, fuel) = (arguments.runs.map(NonZeroUsize::get), arguments.fuel);
    let verdict = pair.ok_or(Status::REJECTED)?.compare(terms::Effort {
        contexts: runs.unwrap_or(EFFORT_FOR_TERMS.contexts),
        fuel_for_file: fuel.unwrap_or(EFFORT_FOR_TERMS.fuel_for_file),
        fuel: fuel.unwrap_or(EFFORT_FOR_TERMS.fuel),
        deadline: (runs.is_none() && fuel.is_none()).then_some(start + TIME_FOR_TERMS),
    });
    reporter.print(|out| write!(out, "{verdict}"))?;
    Ok(if verdict.differs() { Status::DIFFERENT } else { Status::SUCCESS })
}
