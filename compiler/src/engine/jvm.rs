//! Running class files on a real JVM.

use std::env::{self, consts::EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use jvm_emit::{Access, Class, Condition, Invoke, MethodRef, Op, Type};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::OutputFile;

/// The name of the main class. `java` decodes its command line by the locale, so this is ASCII.
pub(crate) const MAIN_CLASS: &str = "Main";
/// The class that decodes arguments which are not ASCII.
const DECODER_CLASS: &str = "Decoder";

/// These spare the JVM a file of statistics, and keep a stack trace, which has a fault's line, also
/// in hot code. A JVM that does not know an option ignores it.
///
/// Choosing a simpler collector would slow the start, as only the default one maps the archived heap.
const OPTIONS: [&str; 3] =
    ["-XX:+IgnoreUnrecognizedVMOptions", "-XX:-UsePerfData", "-XX:-OmitStackTraceInFastThrow"];

/// The `java` of `JAVA_HOME`, or else the first on the `PATH`.
pub(crate) fn find_java() -> Option<PathBuf> {
    let home = env::var_os("JAVA_HOME").filter(|it| !it.is_empty());
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = home.map(|it| Path::new(&it).join("bin")).into_iter();
    let folders = folders.chain(env::split_paths(&path).filter(|it| !it.as_os_str().is_empty()));
    folders.map(|folder| folder.join(format!("java{EXE_SUFFIX}"))).find(|it| it.is_file())
}

/// Runs [`MAIN_CLASS`] from `classes`, and gives its exit status.
///
/// It writes to this process's output. An interrupt ends it first, and then this process.
pub(crate) fn run(
    java: &Path,
    classes: &[OutputFile],
    arguments: &[String],
    input: Stdio,
) -> io::Result<u8> {
    let signal = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
    }
    let folder = tempfile::Builder::new().prefix("impc-").tempdir()?;
    classes
        .iter()
        .try_for_each(|class| fs::write(folder.path().join(&class.name), &class.bytes))?;

    let mut command = Command::new(java);
    // In the C locale, `java` could not open such a folder.
    if !folder.path().as_os_str().is_ascii() {
        command.env("LC_ALL", "C.UTF-8");
    }
    command.stdin(input).args(OPTIONS).arg("-cp").arg(folder.path());
    if arguments.iter().all(|argument| argument.is_ascii()) {
        command.arg(MAIN_CLASS).args(arguments);
    } else {
        let bytes = decoder().expect("the decoder is well typed");
        fs::write(folder.path().join(format!("{DECODER_CLASS}.class")), bytes)?;
        command.arg(DECODER_CLASS).args(arguments.iter().map(|it| percent_encoded(it)));
    }
    let status = wait(command.spawn()?, &signal)?;

    drop(folder);
    match signal.load(Ordering::Relaxed) {
        0 => Ok(status_byte(status)),
        number => signal_hook::low_level::emulate_default_handler(number as i32).map(|()| 1),
    }
}

/// Waits for `child`, and kills it if a signal comes.
fn wait(mut child: Child, signal: &AtomicUsize) -> io::Result<ExitStatus> {
    let started = Instant::now();
    while signal.load(Ordering::Relaxed) == 0 {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        // This adds at most a hundredth to the time.
        thread::sleep((started.elapsed() / 100).min(Duration::from_millis(20)));
    }
    child.kill()?;
    child.wait()
}

/// The status as a shell would report it.
fn status_byte(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().and_then(|code| code.try_into().ok()).unwrap_or(u8::MAX)
}

fn percent_encoded(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}

/// A class whose `main` undoes [`percent_encoded`] on each argument, and calls the real one.
fn decoder() -> Result<Vec<u8>, jvm_emit::Error> {
    const MAIN: &str = "([Ljava/lang/String;)V";
    const DECODE: &str = "(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;";
    let main = MethodRef::new(MAIN_CLASS, "main", MAIN)?;
    let decode = MethodRef::new("java/net/URLDecoder", "decode", DECODE)?;

    let mut class = Class::new(DECODER_CLASS)?;
    let mut code = class.method(Access::PUBLIC | Access::STATIC, "main", MAIN)?;
    let (arguments, index, next) = (code.parameters()[0], code.local(&Type::Int), code.label());
    code.attach(next).load(arguments).load(index).op(Op::Dup2).array_load();
    code.string("UTF-8").invoke(Invoke::Static, &decode).array_store().increment(index, 1);
    code.load(index).load(arguments).op(Op::Arraylength).jump_if(Condition::Less, next);
    code.load(arguments).invoke(Invoke::Static, &main).leave();
    class.add_method(code.build()?)?;
    class.to_bytes()
}
