//! Writing files so that a failure leaves the earlier ones whole.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Diagnostic;

/// The error for a failed write to `what`.
pub(crate) fn cannot_write(what: impl Display, why: &io::Error) -> Diagnostic {
    Diagnostic::general(format!("cannot write {what}: {why}"))
}

/// Writes every file under a temporary name, and only then renames them all into place.
pub(crate) fn replace_files<'b>(
    files: impl IntoIterator<Item = (PathBuf, &'b [u8])>,
) -> Result<(), Diagnostic> {
    let failed = |path: &Path, why: io::Error| cannot_write(path.display(), &why);
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.push((stage(&path, bytes).map_err(|why| failed(&path, why))?, path));
    }
    // Backwards, so that a main class appears after the classes that it needs.
    staged.into_iter().rev().try_for_each(|(temporary, path)| {
        temporary.persist(&path).map_err(|it| failed(&path, it.error))
    })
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
        _ => fs::create_dir_all(folder)?,
    }
    // `create_new` gives the permissions of any other new file, which a temporary one would lack.
    let mut file =
        tempfile::Builder::new().prefix(".impc").make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    Ok(file.into_temp_path())
}
