//! Finding `java`.

use std::env::consts::EXE_SUFFIX;
use std::env::{self};
use std::path::{Path, PathBuf};

/// What the environment says about Java.
pub struct Search {
    /// The `java` of `JAVA_HOME`, or else the first on the `PATH`, of those that may be executed.
    pub java: Option<PathBuf>,
    /// `JAVA_HOME`, if it is set and has no such `java`.
    pub wrong_home: Option<PathBuf>,
}

impl Search {
    /// Looks in this process's `JAVA_HOME` and `PATH`.
    pub fn of_environment() -> Self {
        let home = env::var_os("JAVA_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
        match home.as_ref().and_then(|home| java_in(&home.join("bin"))) {
            Some(java) => Search { java: Some(java), wrong_home: None },
            None => Search { java: java_on_path(), wrong_home: home },
        }
    }
}

fn java_on_path() -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    env::split_paths(&path).filter(|it| !it.as_os_str().is_empty()).find_map(|it| java_in(&it))
}

fn java_in(folder: &Path) -> Option<PathBuf> {
    let java = folder.join(format!("java{EXE_SUFFIX}"));
    #[cfg(unix)]
    rustix::fs::access(&java, rustix::fs::Access::EXEC_OK).ok()?;
    java.is_file().then_some(java)
}
