//! The rest of a run, as data.
//!
//! What the interpreter has yet to do is on its own stack, which can be neither copied nor
//! compared. But it follows from which statements and expressions are in progress, and from what
//! their finished parts gave. A journal lists those. To go on from it, the interpreter starts
//! afresh and is told each of those results in place of working it out, and so comes to the same
//! point. That needs no rule for any kind of node.

use crate::interp::value::Value;
use crate::interp::{Abrupt, Completion};

#[derive(Clone)]
pub(super) enum Entry {
    /// A statement or an expression is in progress. The entries for its parts follow.
    Open,
    /// This many statements in a row have reached their end.
    Executed(usize),
    /// An expression has given this value.
    Gave(Value),
    /// The body of a loop has met `continue`.
    Continued,
    /// The body of a `try` has thrown this value.
    Threw(Value),
}

#[derive(Default)]
pub(super) struct Journal {
    pub entries: Vec<Entry>,
    /// Where the parts of the innermost statement or expression in progress start.
    parts: usize,
    /// While the journal is being followed, how many entries are left.
    ahead: usize,
    /// How many statements of the next entry have been passed.
    passed: usize,
}

/// What to do with a statement or an expression.
pub(super) enum Begun {
    /// It has been run before, with this result.
    Skip(Completion<Value>),
    /// Run it, and give this to [`Journal::end`].
    Run { outer_parts: usize },
}

impl Journal {
    /// Starts to follow `entries`.
    pub fn following(entries: Vec<Entry>) -> Self {
        Journal { ahead: entries.len(), entries, ..Journal::default() }
    }

    /// Whether the run has yet to come to the point that the journal describes.
    pub fn is_ahead(&self) -> bool {
        self.ahead > 0
    }

    #[inline]
    pub fn begin(&mut self) -> Begun {
        if !self.is_ahead() {
            self.entries.push(Entry::Open);
        } else if let Some(completion) = self.follow() {
            return Begun::Skip(completion);
        }
        let parts = self.entries.len() - self.ahead;
        Begun::Run { outer_parts: std::mem::replace(&mut self.parts, parts) }
    }

    fn follow(&mut self) -> Option<Completion<Value>> {
        let completion = match &self.entries[self.entries.len() - self.ahead] {
            Entry::Open => None,
            Entry::Executed(_) => {
                self.pass_over(1);
                return Some(Ok(Value::Nothing));
            }
            Entry::Gave(value) => Some(Ok(value.clone())),
            Entry::Continued => Some(Err(Abrupt::Continue)),
            Entry::Threw(value) => Some(Err(Abrupt::Throw(value.clone(), 0))),
        };
        self.ahead -= 1;
        completion
    }

    /// Follows the journal past those of the next `most` statements that it has as executed, and
    /// says how many that is.
    #[inline]
    pub fn pass_over(&mut self, most: usize) -> usize {
        let Some(&Entry::Executed(count)) = self.entries.get(self.entries.len() - self.ahead)
        else {
            return 0;
        };
        let statements = most.min(count - self.passed);
        self.passed += statements;
        if self.passed == count {
            (self.ahead, self.passed) = (self.ahead - 1, 0);
        }
        statements
    }

    /// Replaces the innermost [`Entry::Open`] and its parts by their `result`. A run that has
    /// stopped keeps its journal.
    #[inline]
    pub fn end(&mut self, outer_parts: usize, result: Result<Option<&Value>, &Abrupt>) {
        if let Err(Abrupt::Stop(..)) = result {
            return;
        }
        self.entries.truncate(std::mem::replace(&mut self.parts, outer_parts) - 1);
        match (result, self.entries.last_mut()) {
            (Ok(None), Some(Entry::Executed(count))) => *count += 1,
            (Ok(None), _) => self.entries.push(Entry::Executed(1)),
            (Ok(Some(value)), _) => self.entries.push(Entry::Gave(value.clone())),
            (Err(Abrupt::Continue), _) => self.entries.push(Entry::Continued),
            (Err(Abrupt::Throw(value, _)), _) => self.entries.push(Entry::Threw(value.clone())),
            // Nothing more runs in the loop or the function that these leave.
            (Err(Abrupt::Break | Abrupt::Return(_) | Abrupt::Stop(..)), _) => {}
        }
    }

    /// Forgets the earlier rounds of the innermost loop, which have no bearing on the rest.
    pub fn start_round(&mut self) {
        self.entries.truncate(self.parts);
    }
}
