//! Running class files on a real JVM.

mod class_path;
mod launcher;
mod search;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use class_path::ClassPath;
use impc_base::OutputFile;
use impc_base::signals::Signals;
pub use search::Search;

/// These spare the JVM a file of statistics, and keep a stack trace, which has a fault's line, also
/// in hot code. A JVM that does not know an option ignores it.
///
/// Choosing a simpler collector would slow the start, as only the default one maps the archived heap.
const OPTIONS: [&str; 3] =
    ["-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UsePerfData", "-XX:-OmitStackTraceInFastThrow"];

/// Why a program did not run.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each has its text")]
pub enum Failure {
    #[error("cannot put the classes in the temporary folder {}: {why}", folder.display())]
    Folder { folder: PathBuf, why: io::Error },
    #[error("cannot run the program with {}: {why}", java.display())]
    Process { java: PathBuf, why: io::Error },
    #[error("{} ended with status {status} before it started the program", java.display())]
    NotStarted { java: PathBuf, status: u8 },
}

/// Runs the `program` class, and gives its exit status. The `files` are classes, or jars of them.
///
/// It writes to this process's output. A signal to end ends it first, and then this process.
pub fn run(
    java: &Path,
    program: &str,
    files: &[OutputFile],
    arguments: &[String],
    seed: u64,
    input: Stdio,
) -> Result<u8, Failure> {
    let failed = |why| Failure::Process { java: java.into(), why };
    let signals = Signals::catch().map_err(failed)?;
    let class_path = ClassPath::holding(files.iter().chain([&launcher::class_file(program)]))?;
    let launcher_file = class_path.folder().join(launcher::FILE);

    let mut command = Command::new(java);
    class_path.give_to(command.stdin(input).args(OPTIONS).arg(format!("-Dimp.seed={seed}")));
    let mut property = OsString::from(format!("-D{}=", launcher::PATH));
    property.push(&launcher_file);
    command
        .arg(property)
        .arg(launcher::CLASS)
        .args(arguments.iter().map(|it| launcher::encode(it)));
    let status = command.spawn().and_then(|child| signals.wait_for(child)).map_err(failed)?;

    let has_started = !launcher_file.exists();
    drop(class_path);
    signals.obey().map_err(failed)?;
    match status_byte(status) {
        status if status == 0 || has_started => Ok(status),
        status => Err(Failure::NotStarted { java: java.into(), status }),
    }
}

/// The status as a shell would report it.
fn status_byte(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().and_then(|code| code.try_into().ok()).unwrap_or(u8::MAX)
}
