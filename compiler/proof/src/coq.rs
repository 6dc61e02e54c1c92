//! Running `coqc`.

use std::fs;
use std::io::{self, ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

use impc_base::signals::Signals;

use crate::Failure;
use crate::sources::{BUILD_FILE, ROOT};

/// The longest complaint that is passed on. Coq may quote a term as large as the program.
const MOST_CHARACTERS: usize = 400;

/// The `coqc` on the path.
pub struct Coq<'s> {
    /// Its version, and then that of its OCaml. Compiled files depend on both.
    pub(crate) versions: String,
    pub(crate) signals: &'s Signals,
}

/// What a run of `coqc` left.
pub(crate) struct Ran {
    pub status: ExitStatus,
    pub output: String,
    pub errors: String,
}

impl<'s> Coq<'s> {
    /// Finds Coq. Whatever it is doing, it stops when one of `signals` comes.
    ///
    /// # Errors
    /// If there is none that works.
    pub fn find(signals: &'s Signals) -> Result<Self, Failure> {
        raise_stack_limit();
        let ran = run(Command::new("coqc").arg("--print-version"), signals)?;
        if !ran.status.success() {
            return Err(Failure::Process(io::Error::other(ran.complaint())));
        }
        Ok(Coq { versions: ran.output, signals })
    }

    /// Such as `8.16.1`.
    pub fn version(&self) -> &str {
        self.versions.split_whitespace().next().unwrap_or_default()
    }

    /// Compiles `file` of `folder`, against the library in the absolute path `library`.
    pub(crate) fn compile(
        &self,
        library: &Path,
        folder: &Path,
        file: &str,
    ) -> Result<Ran, Failure> {
        let mut command = Command::new("coqc");
        command.current_dir(folder).args(["-noglob", "-Q"]).arg(library).args([ROOT, file]);
        run(&mut command, self.signals)
    }

    /// Compiles `text` against `library`, and keeps nothing but what Coq says.
    pub(crate) fn compile_text(&self, library: &Path, text: &str) -> Result<Ran, Failure> {
        let scratch =
            tempfile::Builder::new().prefix("impc").tempdir().map_err(Failure::Scratch)?;
        fs::write(scratch.path().join(BUILD_FILE), text).map_err(Failure::Scratch)?;
        self.compile(library, scratch.path(), BUILD_FILE)
    }
}

impl Ran {
    /// Why it failed, on one short line.
    pub fn complaint(&self) -> String {
        let error = self.errors.rsplit_once("Error:").map_or(&self.errors[..], |(_, error)| error);
        match one_line(error) {
            line if line.is_empty() => format!("it ended with {}", self.status),
            line => line,
        }
    }
}

/// The start of what Coq wrote, without its layout.
pub(crate) fn one_line(text: &str) -> String {
    let words = Vec::from_iter(text.split_whitespace()).join(" ");
    words.chars().take(MOST_CHARACTERS).collect()
}

fn run(command: &mut Command, signals: &Signals) -> Result<Ran, Failure> {
    // Unlike pipes, files need no reader while this thread watches for signals.
    let log = || tempfile::tempfile().and_then(|file| Ok((file.try_clone()?, file)));
    let read = |mut file: fs::File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map_err(Failure::Process)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    };
    let (stdout, output) = log().map_err(Failure::Scratch)?;
    let (stderr, errors) = log().map_err(Failure::Scratch)?;
    command.stdin(Stdio::null()).stdout(stdout).stderr(stderr);
    let status = command.spawn().and_then(|child| signals.wait_for(child));
    let status = status.map_err(|why| match why.kind() {
        ErrorKind::NotFound => Failure::NoCoq,
        _ => Failure::Process(why),
    })?;
    if signals.has_come() {
        return Err(Failure::Interrupted);
    }
    Ok(Ran { status, output: read(output)?, errors: read(errors)? })
}

/// Coq recurses as deep as a list is long, on the stack that it inherits from this process.
fn raise_stack_limit() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit, setrlimit};

        let mut limit = getrlimit(Resource::Stack);
        limit.current = limit.maximum;
        // The usual limit is enough for all but large programs, of which Coq then complains.
        _ = setrlimit(Resource::Stack, limit);
    }
}
