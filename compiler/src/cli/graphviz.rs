//! Drawing graphs with Graphviz's `dot`.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::thread;

use crate::{Diagnostic, Error};

/// The extensions of pictures, which are also Graphviz's names for their formats.
const FORMATS: &[&str] =
    &["svg", "svgz", "png", "pdf", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "ps", "eps"];

/// A format of picture.
#[derive(Clone, Copy)]
pub(super) struct Picture(&'static str);

impl Picture {
    /// The format that the extension of `path` asks for.
    pub fn named_by(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        FORMATS.iter().copied().find(|format| extension.eq_ignore_ascii_case(format)).map(Picture)
    }

    /// Draws the graph that `write_graph` writes in the DOT language.
    pub fn draw(
        self,
        write_graph: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Vec<u8>, Error> {
        let why = match self.run_dot(write_graph) {
            Ok(ended) if ended.status.success() => return Ok(ended.stdout),
            Ok(ended) => {
                let complaint = String::from_utf8_lossy(&ended.stderr);
                format!("failed ({}): {}", ended.status, complaint.lines().next().unwrap_or(""))
            }
            Err(why) => format!("cannot be run: {why}"),
        };
        let message = format!("a .{} file is drawn by Graphviz, whose `dot` {why}", self.0);
        let help = "a .dot file holds the same graph, and a .html file needs no other tool";
        Err(Diagnostic::general(message).help(help).into())
    }

    fn run_dot(
        self,
        write_graph: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Output> {
        let mut dot = Command::new("dot")
            .arg(format!("-T{}", self.0))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let mut input = BufWriter::new(dot.stdin.take().expect("it is piped"));
        // It may write before it has read everything, so both ends are served at once.
        let ended = thread::spawn(|| dot.wait_with_output());
        let written = write_graph(&mut input).and_then(|()| input.flush());
        drop(input);
        let ended = ended.join().expect("waiting does not panic")?;
        // If it has failed, its own reason is better than the broken pipe.
        if ended.status.success() { written.map(|()| ended) } else { Ok(ended) }
    }
}
