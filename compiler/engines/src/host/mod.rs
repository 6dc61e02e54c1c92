//! What a running program has outside itself: streams, arguments, choices, fuel and memory.
//!
//! The interpreter and the VM share this, so nothing here evaluates anything.

mod arguments;
mod budget;
mod chooser;
pub(crate) mod heap;
pub(crate) mod numerals;

use std::io::{BufRead, ErrorKind, Write};

pub use arguments::Arguments;
pub use budget::Budget;
pub(crate) use budget::buffer;
pub use chooser::{Chooser, Seeded};
pub(crate) use heap::Held;
use impc_core::Line;
use numerals::{is_negative, is_numeral};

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
    /// How many objects have been asked for their hash codes.
    pub identities: u32,
    input: &'a mut dyn BufRead,
    /// How many more bytes the input has without waiting.
    at_hand: usize,
    output: &'a mut dyn Write,
    unwritten: Vec<u8>,
    _sweeper: heap::Sweeper,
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
            identities: 0,
            input,
            at_hand: 0,
            output,
            unwritten: Vec::new(),
            _sweeper: heap::Sweeper,
        }
    }

    /// The chooser and the unbuffered output, for an interpreter that is not in this crate.
    pub fn lend(&mut self) -> (&mut dyn Chooser, &mut dyn Write) {
        (&mut *self.chooser, self.output)
    }

    /// Reports an overflow, if it is the first, after what the program has printed.
    pub(crate) fn overflow(&mut self, line: impl FnOnce() -> Line) -> Result<(), Stop> {
        let Some(report) = self.on_overflow.take() else { return Ok(()) };
        self.flush().map(|()| report(line()))
    }

    /// What `Object.hashCode` gives: 31 bits, which look as arbitrary as a JVM's.
    pub(crate) fn identify<T>(&mut self, object: &Held<T>) -> i32 {
        while object.identity.get() == 0 {
            self.identities = self.identities.wrapping_add(1);
            object.identity.set(self.identities.wrapping_mul(0x9E37_79B9) >> 1);
        }
        object.identity.get().cast_signed()
    }

    pub(crate) fn print(&mut self, text: &[u8]) -> Result<(), Stop> {
        self.budget.burn_for_bytes(text.len())?;
        for part in text.chunks(BUFFER_BYTES) {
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
        while let Some(byte) = self.next_byte() {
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

    /// The next byte of the input, or -1. A prompt is written before the program has to wait.
    pub(crate) fn read_byte(&mut self) -> Result<i32, Stop> {
        if self.at_hand == 0 {
            self.flush()?;
        }
        Ok(self.next_byte().map_or(-1, i32::from))
    }

    /// Writes the last of the output. If that fails, it failed before the program ended.
    pub fn finish(mut self, outcome: Outcome) -> Outcome {
        self.flush().map_or_else(|stop| stop.on(0), |()| outcome)
    }

    /// Input that cannot be read has ended.
    fn next_byte(&mut self) -> Option<u8> {
        loop {
            match self.input.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                bytes => {
                    let (&byte, rest) = bytes.ok()?.split_first()?;
                    self.at_hand = rest.len();
                    self.input.consume(1);
                    return Some(byte);
                }
            }
        }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        if self.unwritten.is_empty() {
            return Ok(());
        }
        let written = self.output.write_all(&self.unwritten).and_then(|()| self.output.flush());
        self.unwritten.clear();
        written.map_err(|error| Stop::OutputFailed(error.kind()))
    }
}
