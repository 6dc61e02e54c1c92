//! A file whose top level is parsed, and whose functions are parsed when they are asked for.

use std::ops::Range;

use bumpalo_herd::Herd;
use impc_base::names::{self, Names, Numbering, Table};
use impc_base::source::{Source, Span};
use impc_base::{Diagnostic, Options, Syntax};

use super::parser::Parser;
use super::{chunks, syntax, syntax_of};
use crate::lint::lint;

/// The syntax tree of a file, with nothing in the bodies of its functions.
pub struct Skimmed<'a> {
    pub(crate) source: &'a Source,
    pub(crate) program: syntax::Program<'a>,
    pub(crate) warnings: Vec<Diagnostic>,
    names: Table<'a>,
    /// Where the body of each function is.
    bodies: Vec<Span>,
}

/// The whole syntax trees of some functions that follow one another.
pub struct Bodies<'b> {
    /// The index of the first.
    pub(crate) first: usize,
    /// It has only those functions.
    pub(crate) program: syntax::Program<'b>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Skimmed<'a> {
    /// Skims a file in brace syntax. It gives up on any other, and on any error, which only
    /// [`parse`](super::parse) reports.
    pub fn new(source: &'a Source, options: &Options, arenas: &'a Herd) -> Option<Self> {
        let complaint = source.complaint();
        if complaint.iter().any(Diagnostic::is_error) || syntax_of(source, options) != Syntax::Brace
        {
            return None;
        }
        let names = Names::default();
        let skim = |span| {
            let names = Numbering::Shared(&names);
            let mut parser = Parser::new(source, span, Syntax::Brace, arenas, names);
            parser.skimmed = Some(Vec::new());
            parser.file()
        };
        let parsed =
            chunks::parse(source, skim).unwrap_or_else(|| skim(Span::at(0, source.text().len())));
        // After a comment that does not nest, no later one does, which a body could not know.
        if parsed.is_rejected() || parsed.depends_on_what_follows {
            return None;
        }
        let names = names.into_table();
        let program = syntax::Program { names: names::spellings(&names), ..parsed.program };
        let warnings = complaint.into_iter().chain(parsed.diagnostics);
        let warnings = warnings.chain(lint(&program, Syntax::Brace, options)).collect();
        Some(Skimmed { source, program, warnings, names, bodies: parsed.skimmed })
    }

    /// How many functions, statements and expressions are parsed.
    pub fn nodes(&self) -> usize {
        self.program.nodes()
    }

    /// Divides the functions into runs that each have `bytes` of text or more, but for the last.
    pub fn batches(&self, bytes: usize) -> Vec<Range<usize>> {
        let (mut batches, mut first, mut size) = (Vec::new(), 0, 0);
        for (next, body) in (1..).zip(&self.bodies) {
            size += body.range().len();
            if size >= bytes || next == self.bodies.len() {
                batches.push(first..next);
                (first, size) = (next, 0);
            }
        }
        batches
    }

    /// The bytes of text in the longest body.
    pub fn longest_body(&self) -> usize {
        self.bodies.iter().map(|it| it.range().len()).max().unwrap_or(0)
    }

    /// Parses these functions, unless they have an error.
    pub fn parse<'b>(&'b self, functions: Range<usize>, arena: &'b Herd) -> Option<Bodies<'b>> {
        let names = Numbering::After(&self.names);
        let mut parser = Parser::new(self.source, Span::default(), Syntax::Brace, arena, names);
        for index in functions.clone() {
            let body = parser.skimmed_body(self.bodies[index])?;
            let function = syntax::Function { body, ..self.program.functions[index] };
            parser.program.functions.push(function);
        }
        Some(Bodies {
            first: functions.start,
            program: parser.program,
            warnings: parser.diagnostics,
        })
    }
}

impl Bodies<'_> {
    /// How many statements and expressions there are.
    pub fn nodes(&self) -> usize {
        self.program.nodes() - self.program.functions.len()
    }
}
