//! A file that is not written yet.

/// A file that a build makes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputFile {
    /// Its path from the output folder, with `/` after each package.
    pub name: String,
    /// What it holds.
    pub bytes: Vec<u8>,
}

#[doc(hidden)]
impl OutputFile {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        OutputFile { name: name.into(), bytes: bytes.into() }
    }
}
