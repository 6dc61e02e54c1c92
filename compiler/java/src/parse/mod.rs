//! From text to the syntax tree.

mod class;
mod errors;
mod expression;
mod lexer;
mod literal;
mod modifiers;
mod outside;
mod parser;
mod primary;
mod recovery;
mod skim;
mod statement;
mod token;
mod types;

use bumpalo_herd::Herd;
use impc_base::diagnostic::{self, Diagnostic};
use impc_base::source::{Offset, Source, Span};
use parser::Parser;
use skim::Skimmer;

use crate::syntax::{Body, Method, Unit};
use crate::text::Text;

/// Parses `source`. There is a tree unless one of the new `diagnostics` is an error.
pub fn parse<'a>(
    source: &'a Source,
    arenas: &'a Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit<'a>> {
    read(source, None, arenas, diagnostics)
}

fn read<'a>(
    source: &'a Source,
    skimmer: Option<Skimmer>,
    arenas: &'a Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit<'a>> {
    match source.complaint() {
        Some(error) if error.is_error() => {
            diagnostics.push(error);
            return None;
        }
        warning => diagnostic::publish(Vec::from_iter(warning), source, diagnostics),
    }
    let text = Text::new(source, arenas);
    let text = text.map_err(|error| diagnostic::publish(vec![error], source, diagnostics)).ok()?;
    let mut parser = Parser::new(text, arenas);
    parser.skimmer = skimmer;
    let classes = parser.classes();
    let unit = parser.errors.is_empty().then_some(Unit { text, classes, nodes: parser.nodes });
    text.publish(parser.errors, diagnostics);
    unit
}

/// Where the token that starts at `start` is.
pub(crate) fn token_at(text: &str, start: Offset) -> Span {
    Span::at(start, lexer::read(&text[start as usize..]).1)
}

/// The syntax tree of a file, with nothing in the bodies of its methods.
pub struct Skimmed<'a> {
    pub(crate) unit: Unit<'a>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Skimmed<'a> {
    /// Skims a file. It gives up on any error, which only [`parse`] reports.
    pub fn new(source: &'a Source, arenas: &'a Herd) -> Option<Self> {
        let mut warnings = Vec::new();
        let unit = read(source, Some(Skimmer::default()), arenas, &mut warnings)?;
        Some(Skimmed { unit, warnings })
    }

    /// How many classes and members there are.
    pub fn nodes(&self) -> usize {
        self.unit.nodes
    }

    /// The bytes of text in the longest body.
    pub fn longest_body(&self) -> usize {
        let methods = self.unit.classes.iter().flat_map(|it| &it.methods);
        methods.filter_map(|it| it.braces).map(|it| it.range().len()).max().unwrap_or(0)
    }

    /// The warnings about the whole file.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// Parses the bodies of skimmed methods, unless one has an error, and counts their statements.
/// What is not written gets an empty body.
pub(crate) fn bodies<'a>(
    text: Text<'a>,
    methods: impl Iterator<Item = Option<&'a Method<'a>>>,
    arenas: &'a Herd,
) -> Option<(Vec<Body<'a>>, usize)> {
    let mut parser = Parser::new(text, arenas);
    let bodies = methods.map(|method| match method {
        Some(method) => parser.skimmed_body(method, method.braces?),
        None => Some(Body::default()),
    });
    Some((bodies.collect::<Option<_>>()?, parser.nodes))
}
