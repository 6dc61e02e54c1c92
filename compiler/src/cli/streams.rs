//! Where results go, opened so that every failed write is seen.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::{self, Path};
use std::{fs, iter};

use super::replace::cannot_write;
use crate::{Diagnostic, Error};

/// What messages call standard output.
pub(super) const THE_OUTPUT: &str = "the output";

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Standard output. [`io::Stdout`] would report success if it is not open for writing.
#[cfg(unix)]
pub(super) fn standard_output() -> io::Result<fs::File> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(fs::File::from)
}

/// Standard output.
#[cfg(not(unix))]
pub(super) fn standard_output() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

/// Makes a write past `ulimit -f` fail like any other, where it would have killed the process.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        use std::sync::atomic::AtomicBool;

        static UNREAD: AtomicBool = AtomicBool::new(false);
        // Any handler will do. If there can be none, the limit is still enforced.
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, &UNREAD);
    }
}

/// A reader that has gone away is no error, as it has all that it wants. Any other failure is one.
pub(super) fn unless_closed_pipe(
    written: io::Result<()>,
    what: impl Display,
) -> Result<(), Diagnostic> {
    match written {
        Err(why) if why.kind() != ErrorKind::BrokenPipe => Err(cannot_write(what, &why)),
        _ => Ok(()),
    }
}

/// Refuses an output file that is the program itself.
pub(super) fn spare_the_source(source: &Path, output: &Path) -> Result<(), Error> {
    let real = |path| fs::canonicalize(path).ok().filter(|it| it.is_file());
    if real(source).is_some_and(|source| Some(source) == real(output)) {
        let message = format!("the output would replace the program {}", output.display());
        return Err(Error::usage(message));
    }
    Ok(())
}

/// What a path to write to stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    /// A plain file, which is made or replaced whole.
    File,
    /// `/dev/stdout`, by any of its names.
    StandardOutput,
    /// A device, a pipe, or a file that this process was given open. It is written into.
    Stream,
}

impl Destination {
    pub fn of(path: &Path) -> Self {
        let is_special = || fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir());
        match descriptor(path) {
            Some(1) => Destination::StandardOutput,
            Some(_) => Destination::Stream,
            None if is_special() => Destination::Stream,
            None => Destination::File,
        }
    }
}

/// The number of the open file that `path` names, if it leads into `/dev/fd`.
fn descriptor(path: &Path) -> Option<u32> {
    let descriptors = fs::canonicalize("/dev/fd").ok()?;
    let follow = |link: &path::PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    iter::successors(path::absolute(path).ok(), follow).take(MOST_LINKS).find_map(|step| {
        let number = step.file_name()?.to_str()?.parse().ok()?;
        (fs::canonicalize(step.parent()?).ok()? == descriptors).then_some(number)
    })
}

/// A writer that keeps the whole of its error, for a user that passes on only the kind.
pub(super) struct Watched<W> {
    inner: W,
    pub result: io::Result<()>,
}

impl<W> Watched<W> {
    pub fn new(inner: W) -> Self {
        Watched { inner, result: Ok(()) }
    }

    fn watch<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|why| {
            let kind = why.kind();
            self.result = Err(why);
            kind.into()
        })
    }
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.inner.write_all(bytes);
        self.watch(written).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.inner.flush();
        self.watch(flushed)
    }
}
