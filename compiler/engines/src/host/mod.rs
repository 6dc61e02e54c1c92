//! What a running program has outside itself: streams, arguments, choices, fuel and memory.
//!
//! The interpreter and the VM share this, so nothing here evaluates anything.

mod arguments;
mod budget;
mod chooser;

use std::io::{BufRead, ErrorKind, Write};

pub use arguments::Arguments;
pub use budget::Budget;
pub(crate) use budget::{Held, buffer};
pub use chooser::{Chooser, Seeded};
use impc_core::Line;

use super::outcome::{Fault, Outcome, Stop};
use super::state::State;

/// How much output is gathered before it is written.
const BUFFER_BYTES: usize = 16 << 10;

/// The surroundings of one run.
pub struct Host<'a> {
    pub(crate) arguments: Arguments,
    /// What the run may still spend.
    pub budget: Budget,
    /// Whether each line is written as it ends.
    pub line_by_line: bool,
    /// Makes the program's choices.
    pub chooser: Box<dyn Chooser + 'a>,
    /// Is told the line of the first overflow, if the program watches for one.
    pub on_overflow: Option<Box<dyn FnOnce(Line) + 'a>>,
    /// The variables at the point where the fuel ran out, once it has.
    pub last_state: Option<State>,
    input: &'a mut dyn BufRead,
    output: &'a mut dyn Write,
    unwritten: Vec<u8>,
}

impl<'a> Host<'a> {
    /// A host that gathers output before it writes it.
    pub fn new(
        arguments: Arguments,
        budget: Budget,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
    ) -> Self {
        Host {
            arguments,
            budget,
            line_by_line: false,
            chooser: Box::new(Seeded::default()),
            on_overflow: None,
            last_state: None,
            input,
            output,
            unwritten: Vec::new(),
        }
    }

    /// Reports an overflow, if it is the first, after what the program has printed.
    pub(crate) fn overflow(&mut self, line: impl FnOnce() -> Line) -> Result<(), Stop> {
        let Some(report) = self.on_overflow.take() else { return Ok(()) };
        self.flush().map(|()| report(line()))
    }

    pub(crate) fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.budget.burn_for_bytes(text.len())?;
        for part in text.as_bytes().chunks(BUFFER_BYTES) {
            self.unwritten.extend_from_slice(part);
            if self.unwritten.len() >= BUFFER_BYTES || self.line_by_line && part.contains(&b'\n') {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// The next word of the input, which is a [numeral](is_numeral).
    pub(crate) fn read_numeral(&mut self) -> Result<String, Stop> {
        self.flush()?;
        let mut word = String::new();
        while let Some(byte) = self.read_byte() {
            // Input may have no end.
            self.budget.burn(1)?;
            self.budget.afford(2 * word.len())?;
            match byte {
                ..=b' ' if word.is_empty() => {}
                ..=b' ' => break,
                b'0'..=b'9' | b'+' | b'-' => word.push(byte.into()),
                _ => return Err(Fault::NotAnInt.into()),
            }
        }
        match word {
            _ if word.is_empty() => Err(Fault::EndOfInput.into()),
            _ if is_numeral(&word) => Ok(word),
            _ => Err(Fault::NotAnInt.into()),
        }
    }

    /// The next word of the input, which is a numeral that is not below zero.
    pub(crate) fn read_natural(&mut self) -> Result<String, Stop> {
        let numeral = self.read_numeral()?;
        if is_negative(&numeral) { Err(Fault::NotANatural.into()) } else { Ok(numeral) }
    }

    /// Writes the last of the output. If that fails, it failed before the program ended.
    pub fn finish(mut self, outcome: Outcome) -> Outcome {
        self.flush().map_or_else(|stop| stop.on(0), |()| outcome)
    }

    /// Input that cannot be read has ended.
    fn read_byte(&mut self) -> Option<u8> {
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                bytes => {
                    let byte = *bytes.ok()?.first()?;
                    self.input.consume(1);
                    return Some(byte);
                }
            }
        }
    }

    fn flush(&mut self) -> Result<(), Stop> {
        if self.unwritten.is_empty() {
            return Ok(());
        }
        let written = self.output.write_all(&self.unwritten).and_then(|()| self.output.flush());
        self.unwritten.clear();
        written.map_err(|error| Stop::OutputFailed(error.kind()))
    }
}

/// Whether `text` is an optional sign and ASCII digits.
fn is_numeral(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_negative(numeral: &str) -> bool {
    numeral.strip_prefix('-').is_some_and(|digits| digits.bytes().any(|digit| digit != b'0'))
}
