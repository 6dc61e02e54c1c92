//! A folder in which `make` checks a build's theorem, with no impc.

use std::fs;
use std::path::Path;

use impc_base::OutputFile;

use crate::Build;
use crate::sources::{BUILD_FILE, SOURCES};

/// The list of a project's sources.
const LIST: &str = "_CoqProject";
const MAKEFILE: &str = "Makefile";
/// The first line of both. It tells an earlier project from a user's own files.
const HEADER: &str = "# Written by `impc prove`, which replaces it.\n";

/// The files of a stand-alone project.
pub struct Project {
    files: Vec<OutputFile>,
}

impl Project {
    /// The library, the theorem of `build`, and a Makefile.
    pub fn of(build: &Build) -> Self {
        let list = format!("{HEADER}{}{BUILD_FILE}\n", include_str!("../coq/_CoqProject"));
        let rules = include_str!("../coq/Makefile");
        let makefile = format!("{HEADER}THEOREM = Impc.Build.correct\n\n{rules}");
        let mut files = Vec::from_iter(SOURCES.iter().map(|it| OutputFile::new(it.path, it.text)));
        let own = [(BUILD_FILE, build.theorem()), (MAKEFILE, makefile), (LIST, list)];
        files.extend(own.map(|(name, text)| OutputFile::new(name, text)));
        Project { files }
    }

    /// The files that `folder` lacks or has in another version, so that `make` need not compile
    /// the rest again. The list, which says that the others are a project's, is last.
    ///
    /// # Errors
    /// The name of a file that is in the way: it is there, and not from an earlier project.
    pub fn changes_to(&self, folder: &Path) -> Result<Vec<&OutputFile>, &str> {
        // Reading a device or a pipe might never end.
        let read = |name: &str| {
            Some(folder.join(name)).filter(|it| it.is_file()).and_then(|it| fs::read(it).ok())
        };
        let generated = |name: &str| read(name).filter(|it| it.starts_with(HEADER.as_bytes()));
        let earlier = String::from_utf8_lossy(&generated(LIST).unwrap_or_default()).into_owned();
        let is_replaceable = |name: &str| {
            fs::symlink_metadata(folder.join(name)).is_err()
                || earlier.lines().any(|listed| listed == name)
                || generated(name).is_some()
        };
        let changed = self.files.iter().filter(|it| read(&it.name).as_ref() != Some(&it.bytes));
        changed
            .map(|it| if is_replaceable(&it.name) { Ok(it) } else { Err(&it.name[..]) })
            .collect()
    }
}
