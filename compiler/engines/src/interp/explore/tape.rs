//! Input that every run can read.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

/// Keeps all that it has taken from its source, which it asks only when a run gets that far.
pub(super) struct Tape<'t> {
    source: &'t mut dyn BufRead,
    bytes: Vec<u8>,
    has_ended: bool,
    /// Where the next read starts. Whoever shares it may move it back.
    position: &'t Cell<usize>,
}

impl<'t> Tape<'t> {
    pub fn new(source: &'t mut dyn BufRead, position: &'t Cell<usize>) -> Self {
        Tape { source, bytes: Vec::new(), has_ended: false, position }
    }
}

impl BufRead for Tape<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position.get() == self.bytes.len() && !self.has_ended {
            let more = self.source.fill_buf()?;
            let length = more.len();
            self.bytes.extend_from_slice(more);
            self.source.consume(length);
            self.has_ended = length == 0;
        }
        Ok(&self.bytes[self.position.get()..])
    }

    fn consume(&mut self, amount: usize) {
        self.position.update(|it| it + amount);
    }
}

impl Read for Tape<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&amount| self.consume(amount))
    }
}
