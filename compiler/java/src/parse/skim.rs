//! Stepping over the body of a method, and coming back to it.
//!
//! The search for its end looks only at braces, quotes and comments. It need not be right: the body
//! counts only if it later parses, and ends just there.

use impc_base::source::{Offset, Span};
use memchr::{memchr2, memchr3};

use super::lexer;
use super::parser::{Parse, Parser};
use crate::syntax::{Body, Method, Parameter};

/// What the search remembers from one body to the next.
#[derive(Default)]
pub(super) struct Skimmer {
    /// There is no quote between the last search and this.
    next_quote: usize,
}

impl Skimmer {
    /// The end of the block whose brace is just before `at`.
    fn end_of_block(&mut self, text: &str, mut at: usize) -> Option<usize> {
        let (bytes, mut depth) = (text.as_bytes(), 1_usize);
        while depth > 0 {
            if self.next_quote < at {
                let quote = memchr2(b'"', b'\'', &bytes[at..]);
                self.next_quote = quote.map_or(bytes.len(), |gap| at + gap);
            }
            let mark = memchr3(b'{', b'}', b'/', &bytes[at..self.next_quote]);
            at = mark.map_or(self.next_quote, |gap| at + gap);
            match bytes.get(at)? {
                b'{' => (at, depth) = (at + 1, depth + 1),
                b'}' => (at, depth) = (at + 1, depth - 1),
                _ => at += lexer::read(&text[at..]).1,
            }
        }
        Some(at)
    }
}

impl<'a> Parser<'a> {
    /// The statements of the body that starts here, or none if it is only skimmed.
    pub fn body(&mut self, parameters: &'a [Parameter<'a>]) -> Parse<Body<'a>> {
        let Some(skimmer) = &mut self.skimmer else {
            return Ok(Body { parameters, statements: self.block()? });
        };
        match skimmer.end_of_block(self.text.all, self.span.end as usize) {
            Some(end) => self.seek(end as Offset),
            None => {
                self.unclosed(self.span.start);
                return Err(self.stop());
            }
        }
        Ok(Body::default())
    }

    /// Parses the body of a method that was skimmed, unless it has an error.
    pub fn skimmed_body(&mut self, method: &Method<'a>, braces: Span) -> Option<Body<'a>> {
        let parameters = self.arena.alloc_slice_copy(method.parameters);
        for Parameter { name, .. } in &mut *parameters {
            name.symbol = self.intern(name.span);
        }
        self.seek(braces.start);
        let body = self.body(parameters).ok()?;
        (self.previous_end == braces.end && self.errors.is_empty()).then_some(body)
    }
}
