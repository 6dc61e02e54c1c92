//! From a file or its bytes to a [`Source`], or to what is wrong with it.

mod decode;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::limits::FILE_BYTES;
use crate::source::{Offset, Source, Span};

impl Source {
    /// Decodes UTF-8, or UTF-16 with a byte-order mark. Bytes that are not valid UTF-8 are read as
    /// Windows-1252, and compiling them gives a warning.
    ///
    /// # Errors
    /// If there are too many bytes, or they are not text.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let name = name.into();
        if bytes.len() > FILE_BYTES {
            return Err(too_large(&name));
        }
        let decoded = decode::decode(bytes).map_err(|reason| unreadable(&name, reason))?;
        let mut source = Source::new(name, decoded.text);
        source.first_legacy_byte = decoded.first_legacy_byte;
        Ok(source)
    }

    /// Reads and decodes a file. The path `-` means standard input, which is named `<stdin>`.
    ///
    /// # Errors
    /// If the file cannot be read, or as for [`Source::from_bytes`].
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
        let bytes = if is_stdin { read_bounded(io::stdin().lock(), 0) } else { read_file(path) };
        match bytes {
            Ok(bytes) => Source::from_bytes(name, bytes),
            Err(error) => Err(match error.kind() {
                ErrorKind::FileTooLarge => too_large(&name),
                ErrorKind::NotFound => unreadable(&name, "there is no such file"),
                ErrorKind::PermissionDenied => unreadable(&name, "permission denied"),
                ErrorKind::IsADirectory => unreadable(&name, "it is a folder"),
                _ => unreadable(&name, &error.to_string()),
            }),
        }
    }

    /// What there is to say about the text before parsing it.
    #[doc(hidden)]
    pub fn complaint(&self) -> Option<Diagnostic> {
        if self.text().len() > FILE_BYTES {
            return Some(too_large(self.name()));
        }
        let at = self.first_legacy_byte?;
        let length = self.text()[at as usize..].chars().next().map_or(0, char::len_utf8);
        let message = "bytes that are not valid UTF-8 were read as Windows-1252";
        Some(
            Diagnostic::warning(Span::at(at, length), message)
                .label("this is the first")
                .help("save the file as UTF-8"),
        )
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    if metadata.len() > FILE_BYTES as u64 {
        return Err(ErrorKind::FileTooLarge.into());
    }
    read_bounded(File::open(path)?, metadata.len() as usize)
}

/// Stops just past the limit, because a pipe or a device may never end.
fn read_bounded(reader: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unreadable(name: &str, reason: &str) -> Diagnostic {
    Diagnostic::general(format!("cannot read {name}: {reason}")).in_file(name)
}

fn too_large(name: &str) -> Diagnostic {
    unreadable(name, &format!("it is larger than the limit of {} MiB", FILE_BYTES >> 20))
}
