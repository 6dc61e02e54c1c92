//! Diagnostics, results and exit statuses.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::AutoStream;
use clap::{ColorChoice, ValueEnum};

use super::replace::replace_files;
use super::streams::{Destination, THE_OUTPUT, standard_output, unless_closed_pipe};
use crate::{Diagnostic, Error, ErrorKind, Source};

/// An exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Status(pub u8);

impl Status {
    pub const SUCCESS: Status = Status(0);
    pub const REJECTED: Status = Status(1);
    pub const DIFFERENT: Status = Status(1);
    pub const USAGE: Status = Status(2);
    pub const FAULTED: Status = Status(3);
    pub const OUT_OF_FUEL: Status = Status(4);
    pub const INTERNAL: Status = Status(70);
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum MessageFormat {
    /// With the source line and a caret
    Human,
    /// One object on each line
    Json,
}

/// Writes to the user in the way that the flags ask for.
#[derive(Clone, Copy)]
pub(super) struct Reporter {
    color: anstream::ColorChoice,
    format: MessageFormat,
}

impl Reporter {
    pub fn new(color: ColorChoice, format: MessageFormat) -> Self {
        let color = match color {
            ColorChoice::Auto => anstream::ColorChoice::Auto,
            ColorChoice::Always => anstream::ColorChoice::Always,
            ColorChoice::Never => anstream::ColorChoice::Never,
        };
        Reporter { color, format }
    }

    /// Writes diagnostics to standard error.
    pub fn show(self, diagnostics: &[Diagnostic], source: Option<&Source>) {
        let mut stream = AutoStream::new(io::stderr(), self.color);
        let color = stream.current_choice() != anstream::ColorChoice::Never;
        for (nth, diagnostic) in diagnostics.iter().enumerate() {
            let text = match self.format {
                MessageFormat::Human if nth > 0 => {
                    format!("\n{}\n", diagnostic.render(source, color))
                }
                MessageFormat::Human => diagnostic.render(source, color) + "\n",
                MessageFormat::Json => diagnostic.to_json(source) + "\n",
            };
            // There is nowhere to say that standard error is closed.
            let _ = stream.write_all(text.as_bytes());
        }
    }

    /// Shows an error, and gives its status.
    pub fn fail(self, error: &Error, source: Option<&Source>) -> Status {
        self.show(error.diagnostics(), source);
        match error.kind() {
            ErrorKind::Rejected => Status::REJECTED,
            ErrorKind::Usage => Status::USAGE,
            _ => Status::INTERNAL,
        }
    }

    pub fn read(self, path: &Path) -> Result<Source, Status> {
        Source::read(path).map_err(|why| self.fail(&why.into(), None))
    }

    /// Writes a result to a file. Styles in it are dropped unless colour is insisted on.
    pub fn save(
        self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Status, Status> {
        if Destination::of(path) == Destination::StandardOutput {
            return self.print(write);
        }
        let mut out = AutoStream::new(Vec::new(), self.color);
        write(&mut out).map_err(|why| self.fail(&Error::internal(why), None))?;
        self.save_bytes(path, &out.into_inner())
    }

    /// Writes bytes as they are: in place of a plain file, or into a device or a pipe.
    pub fn save_bytes(self, path: &Path, bytes: &[u8]) -> Result<Status, Status> {
        let saved = match Destination::of(path) {
            Destination::File => replace_files([(path.into(), bytes)]),
            Destination::StandardOutput => {
                let written = standard_output().and_then(|mut out| write_whole(&mut out, bytes));
                unless_closed_pipe(written, THE_OUTPUT)
            }
            Destination::Stream => {
                let stream = File::options().append(true).open(path);
                let written = stream.and_then(|mut out| write_whole(&mut out, bytes));
                unless_closed_pipe(written, path.display())
            }
        };
        self.conclude(saved)
    }

    /// Writes a result to standard output. Styles in it are dropped unless colour is wanted.
    pub fn print(
        self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Status, Status> {
        let written = standard_output().and_then(|out| {
            let mut out = BufWriter::new(AutoStream::new(out, self.color));
            write(&mut out).and_then(|()| out.flush())
        });
        self.conclude(unless_closed_pipe(written, THE_OUTPUT))
    }

    fn conclude(self, written: Result<(), Diagnostic>) -> Result<Status, Status> {
        written.map(|()| Status::SUCCESS).map_err(|why| self.fail(&why.into(), None))
    }
}

fn write_whole(out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    out.write_all(bytes).and_then(|()| out.flush())
}
