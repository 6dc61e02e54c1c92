//! `impc verify`.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{Meaning, spelled};
use super::report::{Reporter, Status};
use crate::{Checks, Verified};

#[derive(Args)]
#[command(after_help = "Example:
  impc build primes.imp -o out --emit class,cert
  impc verify primes.imp out --int 32")]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// The folder that holds the classes and the certificate
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The class's name, if the build was given one
    #[arg(long, value_name = "NAME")]
    class: Option<String>,
    #[command(flatten)]
    meaning: Meaning,
}

pub(super) fn verify(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let source = reporter.read(&arguments.file)?;
    let read = |name: &str| read_file(&arguments.folder, name);
    let fail = |error| reporter.fail(&error, Some(&source));
    let Verified { options, checks, .. } =
        crate::verify(&source, arguments.class.as_deref(), read).map_err(fail)?;
    arguments.meaning.insist_on(&source, &options).map_err(fail)?;

    let Checks { classes, methods, instructions, cuts, support_methods, jumps, .. } = checks;
    let class = options.class.as_deref().unwrap_or_default();
    reporter.print(|out| {
        writeln!(out, "{class} does what {} says", source.name())?;
        writeln!(out, "  options  {}", spelled(&options))?;
        writeln!(out, "  classes  {classes}, with no code but what is counted here")?;
        writeln!(out, "  binding  {jumps} jumps go where their witnesses lead")?;
        writeln!(
            out,
            "  typing   {instructions} instructions in {methods} methods are well typed"
        )?;
        writeln!(
            out,
            "  meaning  they agree with the source on every path, through {cuts} cut points"
        )?;
        writeln!(out, "  support  {support_methods} methods are exactly the trusted ones")
    })
}

/// A file of the build in `folder`.
pub(super) fn read_file(folder: &Path, name: &str) -> io::Result<Vec<u8>> {
    let path = folder.join(name);
    // Reading a device or a pipe might never end.
    if !path.is_file() {
        let message = format!("there is no such file in {}", folder.display());
        return Err(io::Error::new(ErrorKind::NotFound, message));
    }
    std::fs::read(path)
}
