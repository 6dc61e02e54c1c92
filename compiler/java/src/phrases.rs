//! The steps of a program as its reader sees them, for tracing a run.

use bumpalo_herd::Herd;
use impc_base::Source;
use impc_base::recursion::deeper;
use impc_base::source::{Offset, Phrase, PhraseKind, Span};

use crate::syntax::{Declarator, Stmt, StmtKind};
use crate::text::Text;

/// The simple statements, the tests and the initialisers of fields in `source`, in order. A source
/// with a syntax error has none.
pub fn phrases(source: &Source) -> Vec<Phrase> {
    let arenas = Herd::new();
    let Some(unit) = crate::parse(source, &arenas, &mut Vec::new()) else { return Vec::new() };
    let mut found = Found { text: unit.text, phrases: Vec::new() };
    for class in &unit.classes {
        for field in class.fields.iter().filter(|it| it.declarator.value.is_some()) {
            found.add(PhraseKind::Command, field.declarator.name.span, last(&field.declarator));
        }
        class.methods.iter().for_each(|it| found.statements(it.body.statements));
    }
    found.phrases.sort_by_key(|it| it.span.start);
    found.phrases
}

struct Found<'a> {
    text: Text<'a>,
    phrases: Vec<Phrase>,
}

impl Found<'_> {
    fn add(&mut self, kind: PhraseKind, first: Span, last: Span) {
        let [start, end] = [first.start, last.end].map(|it| self.text.original(it));
        self.phrases.push(Phrase { span: Span { start, end }, kind });
    }

    /// From a keyword to the parenthesis after `last`.
    fn heading(&mut self, keyword: Span, last: Span) {
        let rest = &self.text.all[last.end as usize..];
        let beyond = rest.trim_start().strip_prefix(')').map_or(0, |it| rest.len() - it.len());
        self.add(PhraseKind::Test, keyword, Span { end: last.end + beyond as Offset, ..last });
    }

    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|it| deeper(|| self.statement(it)));
    }

    fn statement(&mut self, &Stmt { first, kind }: &Stmt) {
        let mut command = |last| self.add(PhraseKind::Command, first, last);
        match kind {
            StmtKind::Empty => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Return(None) => command(first),
            StmtKind::Expr(ref value) | StmtKind::Return(Some(&ref value)) => command(value.span),
            StmtKind::Declare { variables, .. } => command(variables.last().map_or(first, last)),
            StmtKind::Block(all) => self.statements(all),
            StmtKind::If(it) => {
                self.heading(first, it.condition.span);
                self.statements(&[it.yes]);
                self.statements(it.no.as_slice());
            }
            StmtKind::Loop(it) => {
                match (self.text.at(first), it.condition.span) {
                    ("while", test) => self.heading(first, test),
                    (_, missing) if self.text.at(missing) == ";" => {}
                    (_, test) => self.add(PhraseKind::Test, test, test),
                }
                [it.start, it.step, &[it.body]].into_iter().for_each(|it| self.statements(it));
            }
            StmtKind::ForEach(it) => {
                self.heading(first, it.array.span);
                self.statements(&[it.body]);
            }
        }
    }
}

fn last(declarator: &Declarator) -> Span {
    declarator.value.map_or(declarator.name.span, |it| it.span)
}
