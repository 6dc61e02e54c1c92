//! The temporary folder that `java` loads the classes from.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use impc_base::OutputFile;
use tempfile::TempDir;

use super::Failure;

/// Where the classes go if a class path cannot name the user's own temporary folder.
const FALLBACK: &str = "/tmp";

/// A folder of classes and jars, which is removed when this is dropped.
pub(super) struct ClassPath {
    folder: TempDir,
    jars: Vec<PathBuf>,
}

impl ClassPath {
    pub fn holding<'c>(files: impl Iterator<Item = &'c OutputFile>) -> Result<Self, Failure> {
        let parent = temporary_folder();
        let fill = || {
            // This error, unlike that of making the folder, does not end in a made-up name.
            fs::metadata(&parent)?;
            let folder = tempfile::Builder::new().prefix("impc-").tempdir_in(&parent)?;
            let mut jars = Vec::new();
            for file in files {
                let path = folder.path().join(&file.name);
                fs::write(&path, &file.bytes)?;
                jars.extend(file.name.ends_with(".jar").then_some(path));
            }
            Ok(ClassPath { folder, jars })
        };
        fill().map_err(|why| Failure::Folder { folder: parent, why })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Makes it the class path of a `java` command.
    pub fn give_to(&self, java: &mut Command) {
        // In the C locale, `java` could not open such a folder.
        if !self.folder().as_os_str().is_ascii() {
            java.env("LC_ALL", "C.UTF-8");
        }
        let entries = [self.folder()].into_iter().chain(self.jars.iter().map(PathBuf::as_path));
        java.arg("-cp").arg(env::join_paths(entries).expect("the folder can be named"));
    }
}

fn temporary_folder() -> PathBuf {
    path::absolute(env::temp_dir()).ok().filter(|it| can_be_named(it)).unwrap_or(FALLBACK.into())
}

/// A class path has no way to quote its separator. Java also decodes it as text, and then fails on
/// a character that needs two UTF-16 units.
fn can_be_named(folder: &Path) -> bool {
    let is_plain = |text: &str| text.chars().all(|it| it.len_utf16() == 1);
    env::split_paths(folder).count() == 1 && folder.to_str().is_some_and(is_plain)
}
