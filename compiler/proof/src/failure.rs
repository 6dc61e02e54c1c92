//! Why there is no theorem.

use std::io;
use std::path::{Path, PathBuf};

/// Why Coq did not accept a build's theorem.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each has its text")]
pub enum Failure {
    #[error(
        "there is no `coqc` on the PATH: install Coq 8.16, which on Debian is `apt install coq`"
    )]
    NoCoq,
    #[error("cannot run `coqc`: {0}")]
    Process(io::Error),
    #[error("cannot write in {}: {why}", folder.display())]
    Cache { folder: PathBuf, why: io::Error },
    #[error("cannot write in the temporary folder {folder}: {0}", folder = std::env::temp_dir().display())]
    Scratch(io::Error),
    #[error("Coq {version} cannot compile {file} of the library, which is written for 8.16: {why}")]
    Library { version: String, file: &'static str, why: String },
    /// The checker has run, and this is its objection.
    #[error("{0}")]
    Objection(String),
    #[error("Coq could not check the theorem: {0}")]
    Unchecked(String),
    #[error("the theorem rests on assumptions: {0}")]
    Assumptions(String),
    #[error("a signal came")]
    Interrupted,
}

impl Failure {
    /// For a failed write to the cache `folder`.
    pub(crate) fn in_cache(folder: &Path) -> impl Fn(io::Error) -> Failure {
        move |why| Failure::Cache { folder: folder.into(), why }
    }
}
