//! The textbook syntax.
//!
//! ```text
//! tokens, words, survey     reserved words, words that are also names, and facts about the file
//! sequence                  separators, bodies, brackets and choice
//! command, branch, loops    the commands
//! block                     local variables
//! procedure, annotation     headers, calls, and what Hoare logic adds
//! expression
//! recovery, outside         mistakes, and the forms of other dialects
//! ```
//!
//! No rule backtracks: where two forms start alike, it looks ahead, and no token is looked at more
//! than a fixed number of times. Only the whole file may be read again, with other [`Closers`].

mod annotation;
mod block;
mod branch;
mod command;
mod expression;
mod loops;
mod outside;
mod procedure;
mod recovery;
mod sequence;
mod survey;
mod tokens;
mod words;

pub(crate) use expression::is_arithmetic;
use impc_base::diagnostic::Diagnostic;
use impc_base::source::{Offset, Phrase, PhraseKind, Span};
pub(super) use outside::outside;
use survey::Survey;
pub(super) use survey::{guess, is_in_coq_brackets};
pub(super) use tokens::next;

use super::parser::Parser;
use super::syntax::{Command, Program, Stmt, StmtKind};
use super::token::Token;

/// What a file uses `end` for, beyond the constructs that always have one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Closers {
    Nothing,
    /// It closes `if` and the loops that have a `do`.
    Bodies,
    /// It also closes `repeat S until b`, as in Software Foundations.
    BodiesAndRepeat,
}

/// Parses commands up to the end of the text. If that succeeds, it gives their phrases.
///
/// Whether a word such as `is` takes up an `end` is known only by parsing. So a file that seems to
/// have `end`s to spare is read in each way, until one fits.
pub(super) fn file(parser: &mut Parser) -> Vec<Phrase> {
    let survey = match Survey::of(parser.program.text) {
        Ok(survey) => survey,
        Err(error) => {
            parser.diagnostics.push(error);
            return Vec::new();
        }
    };
    let readings: &[_] = match survey.spare_ends {
        ..=0 => &[Closers::Nothing],
        _ => &[Closers::Bodies, Closers::Nothing, Closers::BodiesAndRepeat],
    };
    let start = (parser.lexer.clone(), parser.token, parser.span, parser.previous);
    let mut best = Vec::new();
    for &closers in readings {
        let phrases = Grammar::new(parser, &survey, closers).file();
        if parser.errors == 0 {
            return phrases;
        }
        let found = std::mem::take(&mut parser.diagnostics);
        if first_error(&found) > first_error(&best) {
            best = found;
        }
        (parser.lexer, parser.token, parser.span, parser.previous) = start.clone();
        (parser.errors, parser.failures, parser.stopped, parser.askew) = Default::default();
        parser.program = Program { text: parser.program.text, ..Program::default() };
        parser.pending.clear();
    }
    parser.diagnostics = best;
    Vec::new()
}

/// How far a reading got.
pub(super) fn first_error(found: &[Diagnostic]) -> Option<Offset> {
    found.iter().find(|it| it.is_error()).and_then(Diagnostic::span).map(|it| it.start)
}

/// One reading of a file. Each module adds its rules.
struct Grammar<'p, 'a, 'n> {
    parser: &'p mut Parser<'a, 'n>,
    survey: &'p Survey<'a>,
    closers: Closers,
    /// Where the latest word or bracket that closed a command is.
    last_closer: Option<Offset>,
    /// Where an `else` was last looked for in vain. Every `if` that ends there would look again.
    no_else_at: Option<Offset>,
    /// How many of the constructs around here bind names.
    binders: usize,
    braces: annotation::Braces,
    phrases: Vec<Phrase>,
}

impl<'p, 'a, 'n> Grammar<'p, 'a, 'n> {
    fn new(parser: &'p mut Parser<'a, 'n>, survey: &'p Survey<'a>, closers: Closers) -> Self {
        Grammar {
            parser,
            survey,
            closers,
            last_closer: None,
            no_else_at: None,
            binders: 0,
            braces: Default::default(),
            phrases: Vec::new(),
        }
    }

    fn file(mut self) -> Vec<Phrase> {
        if is_in_coq_brackets(self.parser.program.text) {
            self.parser.advance();
            let opener = self.parser.advance();
            self.sequence();
            if self.parser.close(Token::CloseBrace, "`}>`", opener).is_ok() {
                _ = self.parser.close(Token::Greater, "`}>`", opener);
            }
        } else {
            self.sequence();
        }
        while !self.is_at_end() {
            self.stray_closer();
            self.sequence();
        }
        self.phrases
    }

    /// Whether nothing is left but the full stop of Coq or Pascal.
    fn is_at_end(&self) -> bool {
        let is_stop = self.parser.text(self.parser.span) == ".";
        self.parser.token == Token::End
            || (is_stop && tokens::peek(self.parser).token == Token::End)
    }

    fn closes_ifs(&self) -> bool {
        self.survey.closes_ifs || self.closers != Closers::Nothing
    }

    fn closes_loops(&self) -> bool {
        self.survey.closes_loops || self.closers != Closers::Nothing
    }

    /// Notes that what has been parsed since `start` is one step of a run.
    fn phrase(&mut self, start: Offset, kind: PhraseKind) {
        self.phrases.push(Phrase { span: Span { start, end: self.parser.previous.end }, kind });
    }

    fn statement(&self, at: Offset, command: Command<'a>) -> Stmt<'a> {
        Stmt { at, kind: StmtKind::Command(self.parser.arena.alloc(command)) }
    }
}
