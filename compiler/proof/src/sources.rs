//! The files of the Coq library, embedded.

/// A file of the library.
#[derive(Hash)]
pub(crate) struct File {
    /// Its path from the library's folder.
    pub path: &'static str,
    pub text: &'static str,
}

/// Each source comes after those that it requires.
pub(crate) const SOURCES: &[File] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// The logical name of the library's folder.
pub(crate) const ROOT: &str = "Impc";

/// The name of a build's own file.
pub(crate) const BUILD_FILE: &str = "Build.v";
