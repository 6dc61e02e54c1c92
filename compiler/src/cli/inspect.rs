//! `impc inspect`.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::flags::CompileFlags;
use super::graphviz::Picture;
use super::report::{Reporter, Status};
use super::streams::{Destination, spare_the_source};
use crate::Error;
use crate::inspect::{Inspection, Request, Stage};

/// The width of the text if there is no terminal to ask.
const USUAL_WIDTH: u16 = 100;
const NARROWEST: u16 = 60;

#[derive(Args)]
#[command(after_help = "Examples:
  impc inspect primes.imp -O0 --pass lowered
  impc inspect primes.imp --pass typed --function top-level
  impc inspect primes.imp -o primes.html
  impc inspect primes.imp -o primes.svg
  impc inspect BinaryTree.java --pass scopes")]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// The pass after which to show it [default: the last before assembly]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pass: Option<Stage>,
    /// Show only this: a function, top-level, or a method of run-time support
    #[arg(long, value_name = "NAME")]
    function: Vec<String>,
    /// How to show it [default: by the extension of -o, or text]
    #[arg(long)]
    format: Option<Format>,
    /// The file to write, in place of standard output. Graphviz draws a picture such as FILE.svg
    #[arg(short = 'o', value_name = "FILE")]
    output: Option<PathBuf>,
    /// The width of the text [default: the terminal's, or 100]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(i64::from(NARROWEST)..))]
    width: Option<u16>,
    #[command(flatten)]
    flags: CompileFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For a terminal
    Text,
    /// The full witnesses, which the separation crate can read and check
    Ron,
    /// The compositions and the paths of the labels, or the scope graph, for Graphviz
    #[value(alias = "gv")]
    Dot,
    /// An interactive page that needs no network
    #[value(alias = "htm")]
    Html,
}

pub(super) fn inspect(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let options = arguments.flags.options();
    let output = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let by_extension = || Format::from_str(output?.extension()?.to_str()?, true).ok();
    let is_drawable = matches!(arguments.format, None | Some(Format::Dot));
    let picture = output.and_then(Picture::named_by).filter(|_| is_drawable);
    let for_picture = picture.map(|_| Format::Dot);
    let format = arguments.format.or(for_picture).or_else(by_extension).unwrap_or(Format::Text);
    let stage = arguments.pass.unwrap_or(Stage::last_nameless(options.level));
    let shows_witnesses =
        format == Format::Ron || (format == Format::Dot && stage != Stage::Scopes);
    if shows_witnesses && !stage.is_code() {
        let pass = stage.name();
        let message = format!(
            "this format shows witnesses, and `--pass {pass}` has none: they start at `lowered`"
        );
        return Err(reporter.fail(&Error::usage(message), None));
    }
    if let Some(path) = output {
        spare_the_source(&arguments.file, path).map_err(|error| reporter.fail(&error, None))?;
    }

    let source = reporter.read(&arguments.file)?;
    let fail = |error| reporter.fail(&error, Some(&source));
    let request =
        Request { stage, every_stage: format == Format::Html, functions: &arguments.function };
    let inspection = Inspection::of(&source, &options, &request).map_err(fail)?;
    reporter.show(&inspection.warnings, Some(&source));
    let dump = if format == Format::Ron { inspection.ron().map_err(fail)? } else { String::new() };
    let is_printed = output.is_none_or(|it| Destination::of(it) == Destination::StandardOutput);
    let write = |out: &mut dyn Write| -> io::Result<()> {
        match format {
            Format::Text => inspection.text(width(arguments.width, is_printed), out),
            Format::Ron => out.write_all(dump.as_bytes()),
            Format::Dot => inspection.dot(out),
            Format::Html => inspection.html(out),
        }
    };
    match (output, picture) {
        (Some(path), Some(picture)) => {
            reporter.save_bytes(path, &picture.draw(write).map_err(fail)?)
        }
        (Some(path), None) => reporter.save(path, write),
        (None, _) => reporter.print(write),
    }
}

fn width(asked: Option<u16>, is_printed: bool) -> usize {
    let terminal = || console::Term::stdout().size_checked().map(|(_, columns)| columns);
    let exported = || env::var("COLUMNS").ok()?.parse().ok();
    let found = || terminal().or_else(exported).filter(|_| is_printed);
    asked.or_else(found).unwrap_or(USUAL_WIDTH).max(NARROWEST).into()
}
