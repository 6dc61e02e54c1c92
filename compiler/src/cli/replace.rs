//! Writing files so that a failure leaves the earlier ones whole.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempPath;

use crate::Diagnostic;

/// The error for a failed write to `what`.
pub(crate) fn cannot_write(what: impl Display, why: &io::Error) -> Diagnostic {
    Diagnostic::general(format!("cannot write {what}: {why}"))
}

/// Writes every file under a temporary name, and only then renames them all into place.
///
/// Replacing a file takes longer than compiling a small class does. So one that already has its bytes
/// only gets a new time, for the sake of `make`.
pub(crate) fn replace_files<'b>(
    files: impl IntoIterator<Item = (PathBuf, &'b [u8])>,
) -> Result<(), Diagnostic> {
    let failed = |path: &Path, why: io::Error| cannot_write(path.display(), &why);
    let (mut staged, mut unchanged) = (Vec::new(), Vec::new());
    for (path, bytes) in files {
        if holds(&path, bytes) {
            unchanged.push((path, bytes));
        } else {
            staged.push((stage(&path, bytes).map_err(|why| failed(&path, why))?, path));
        }
    }
    // Backwards, so that a main class appears after the classes that it needs.
    for (temporary, path) in staged.into_iter().rev() {
        temporary.persist(&path).map_err(|it| failed(&path, it.error))?;
    }
    unchanged.into_iter().try_for_each(|(path, bytes)| {
        // Only a file's owner may set its time.
        let touched = File::open(&path).and_then(|it| it.set_modified(SystemTime::now()));
        touched
            .or_else(|_| Ok(stage(&path, bytes)?.persist(&path)?))
            .map_err(|why| failed(&path, why))
    })
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::symlink_metadata(path).is_ok_and(|it| it.is_file() && it.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|it| it == bytes)
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<TempPath> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Whatever would stop the rename has to be found now, before any file is replaced.
    match fs::metadata(path) {
        Ok(existing) if !existing.is_file() => {
            return Err(io::Error::other("it is there already, and is not a plain file"));
        }
        Err(why) if why.kind() != io::ErrorKind::NotFound => return Err(why),
        _ => {}
    }
    // `create_new` gives the permissions of any other new file, which a temporary one would lack.
    let create =
        || tempfile::Builder::new().prefix(".impc").make_in(folder, |path| File::create_new(path));
    let mut file = create().or_else(|_| fs::create_dir_all(folder).and_then(|()| create()))?;
    file.as_file_mut().write_all(bytes)?;
    Ok(file.into_temp_path())
}
