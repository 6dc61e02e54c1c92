//! Running `coqc`.

use std::io::{self, ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{fs, thread};

use impc_base::signals::Signals;

use crate::Failure;
use crate::sources::{BUILD_FILE, ROOT};

/// The longest complaint that is passed on. Coq may quote a term as large as the program.
const MOST_CHARACTERS: usize = 400;
/// How `coqc -time` starts the line that it writes when it has finished a sentence.
const TIMING: &str = "Chars ";
/// How often to look at what `coqc` has written.
const GLANCE: Duration = Duration::from_millis(100);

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
        let ran = run(Command::new("coqc").arg("--print-version"), signals, &|_| ())?;
        if !ran.status.success() {
            return Err(Failure::Process(io::Error::other(ran.complaint())));
        }
        Ok(Coq { versions: ran.output, signals })
    }

    /// Such as `8.16.1`.
    pub fn version(&self) -> &str {
        self.versions.split_whitespace().next().unwrap_or_default()
    }

    /// Compiles `file` of `folder`, against the library in the absolute path `library`. `report` is
    /// told now and then how many sentences are finished.
    pub(crate) fn compile(
        &self,
        library: &Path,
        folder: &Path,
        file: &str,
        report: &dyn Fn(usize),
    ) -> Result<Ran, Failure> {
        let mut command = Command::new("coqc");
        command.current_dir(folder).args(["-noglob", "-Q"]).arg(library).args([ROOT, file]);
        let is_timing = |line: &&str| line.starts_with(TIMING);
        let count = |output: &str| report(output.lines().filter(is_timing).count());
        let ran = run(command.arg("-time"), self.signals, &count)?;
        let output = Vec::from_iter(ran.output.lines().filter(|it| !is_timing(it))).join("\n");
        Ok(Ran { output, ..ran })
    }

    /// Compiles `text` against `library`, and keeps nothing but what Coq says.
    pub(crate) fn compile_text(
        &self,
        library: &Path,
        text: &str,
        report: &dyn Fn(usize),
    ) -> Result<Ran, Failure> {
        let scratch =
            tempfile::Builder::new().prefix("impc").tempdir().map_err(Failure::Scratch)?;
        fs::write(scratch.path().join(BUILD_FILE), text).map_err(Failure::Scratch)?;
        self.compile(library, scratch.path(), BUILD_FILE, report)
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

/// Runs `command`, and shows `watch` its output so far.
fn run(command: &mut Command, signals: &Signals, watch: &dyn Fn(&str)) -> Result<Ran, Failure> {
    // Unlike a pipe, a file is never full, and ends even if a child of `coqc` keeps it open. It is
    // appended to, so reading it does not move the place of the next write.
    let log = || {
        let file = tempfile::Builder::new().append(true).tempfile()?.into_file();
        Ok((file.try_clone()?, file))
    };
    let read = |mut file: &fs::File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map_err(Failure::Process)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    };
    let (stdout, output) = log().map_err(Failure::Scratch)?;
    let (stderr, errors) = log().map_err(Failure::Scratch)?;
    command.stdin(Stdio::null()).stdout(stdout).stderr(stderr);
    let glance = || read(&output).iter().for_each(|so_far| watch(so_far));
    let status = command.spawn().and_then(|child| wait_for(child, signals, glance));
    let status = status.map_err(|why| match why.kind() {
        ErrorKind::NotFound => Failure::NoCoq,
        _ => Failure::Process(why),
    })?;
    if signals.has_come() {
        return Err(Failure::Interrupted);
    }
    Ok(Ran { status, output: read(&output)?, errors: read(&errors)? })
}

/// Waits for `child`, with a `glance` now and then, and one when it has ended.
fn wait_for(child: Child, signals: &Signals, glance: impl Fn()) -> io::Result<ExitStatus> {
    let (sender, ended) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(move || sender.send(signals.wait_for(child)));
        loop {
            let status = ended.recv_timeout(GLANCE);
            glance();
            match status {
                Err(RecvTimeoutError::Timeout) => {}
                status => return status.map_err(io::Error::other)?,
            }
        }
    })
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
