//! `impc verify`.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::report::{Reporter, Status};
use crate::{Checks, Diagnostic, Error, Integers, State, Syntax, Verified};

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
    /// Fail unless the build gave int and long this meaning
    #[arg(long = "int", value_name = "SIZE")]
    integers: Option<Integers>,
    /// Fail unless the build read the source in this syntax
    #[arg(long)]
    syntax: Option<Syntax>,
    /// Fail unless the build had this rule for writing the final state
    #[arg(long, value_name = "WHEN")]
    state: Option<State>,
}

impl Arguments {
    /// An error for each flag that the certificate disagrees with.
    fn disagreements(&self, verified: &Verified) -> Vec<Diagnostic> {
        fn compare<T: ValueEnum + PartialEq>(
            name: &str,
            asked: Option<T>,
            built: T,
        ) -> Option<Diagnostic> {
            let (asked, built) = (flag(asked.filter(|asked| *asked != built)?), flag(built));
            Some(Diagnostic::general(format!(
                "the classes were built with `--{name} {built}`, and not `--{name} {asked}`"
            )))
        }
        let found = [
            compare("int", self.integers, verified.options.integers),
            compare("syntax", self.syntax, verified.syntax),
            compare("state", self.state, verified.options.state),
        ];
        found.into_iter().flatten().collect()
    }
}

pub(super) fn verify(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let source = reporter.read(&arguments.file)?;
    let read = |name: &str| read_file(&arguments.folder, name);
    let verified = crate::verify(&source, arguments.class.as_deref(), read)
        .map_err(|error| reporter.fail(&error, Some(&source)))?;
    let disagreements = arguments.disagreements(&verified);
    if !disagreements.is_empty() {
        return Err(reporter.fail(&Error::rejected(disagreements), None));
    }

    let Verified { options, checks, .. } = verified;
    let Checks { classes, methods, instructions, cuts, support_methods, jumps, .. } = checks;
    let class = options.class.unwrap_or_default();
    let (level, integers, state) =
        (flag(options.level), flag(options.integers), flag(options.state));
    let syntax = options.syntax.map(|it| format!(" --syntax {}", flag(it))).unwrap_or_default();
    reporter.print(|out| {
        writeln!(out, "{class} does what {} says", source.name())?;
        writeln!(out, "  options  -O{level} --int {integers} --state {state}{syntax}")?;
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

fn read_file(folder: &Path, name: &str) -> io::Result<Vec<u8>> {
    let path = folder.join(name);
    // Reading a device or a pipe might never end.
    if !path.is_file() {
        let message = format!("there is no such file in {}", folder.display());
        return Err(io::Error::new(ErrorKind::NotFound, message));
    }
    std::fs::read(path)
}

/// The value as the command line spells it.
fn flag(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|it| it.get_name().to_owned()).unwrap_or_default()
}
