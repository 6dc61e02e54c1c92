//! Reproducible jars.

use std::io::{Cursor, Write};

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use super::OutputFile;

/// The bytes in a line of a manifest, without its ending.
const LINE_BYTES: usize = 70;

pub(crate) fn jar(main_class: &str, classes: &[OutputFile]) -> ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Stored)
        .last_modified_time(DateTime::default())
        .system(System::Unix);
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    jar.start_file("META-INF/MANIFEST.MF", options)?;
    write!(
        jar,
        "Manifest-Version: 1.0\r\n{}\r\n\r\n",
        folded(&format!("Main-Class: {main_class}"))
    )?;
    for class in classes {
        jar.start_file(class.name.as_str(), options)?;
        jar.write_all(&class.bytes)?;
    }
    Ok(jar.finish()?.into_inner())
}

/// A long line goes on after a space.
fn folded(mut line: &str) -> String {
    let mut parts = Vec::new();
    while !line.is_empty() {
        let part;
        (part, line) = line.split_at(line.floor_char_boundary(LINE_BYTES - 1));
        parts.push(part);
    }
    parts.join("\r\n ")
}
