//! What the page's script is given. The witnesses stay compact: it expands those that are in view.

use impc_base::diagnostic::printable;
use rustc_hash::FxHashMap;
use separation::code::Link;
use serde::Serialize;

use super::changes::kept_runs;
use crate::Level;
use crate::inspect::listing::Listing;
use crate::inspect::scopes::{Rows, Scopes};
use crate::inspect::styled::Ink;
use crate::inspect::tree::Line;
use crate::inspect::{Inspection, Stage};

/// A text, as its index in [`Page::texts`].
type Text = usize;

#[derive(Serialize)]
pub(super) struct Page {
    file: String,
    level: &'static str,
    source: Vec<String>,
    /// The index of the pass to show first.
    first: usize,
    passes: Vec<Pass>,
    texts: Vec<String>,
}

#[derive(Serialize)]
struct Pass {
    name: String,
    summary: String,
    #[serde(flatten)]
    content: Content,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Content {
    /// Each line is its source line, its depth, and then inks and texts by turns.
    Tree {
        key: &'static str,
        lines: Vec<Vec<usize>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        graph: Option<Rows>,
    },
    Code {
        methods: Vec<Method>,
    },
}

#[derive(Serialize)]
struct Method {
    name: String,
    role: Option<&'static str>,
    /// Four numbers for each: its instruction, its line, and the stacks before and after.
    points: Vec<usize>,
    links: Vec<(Link, usize)>,
    /// The type and the lane of each.
    labels: Vec<(Text, Option<u32>)>,
    /// What is left of the method at the pass before, if that was code.
    kept: Option<Vec<[usize; 3]>>,
}

#[derive(Default)]
struct Texts(FxHashMap<String, Text>);

impl Page {
    pub fn of(inspection: &Inspection) -> Self {
        let is_run = |stage: &Stage| match stage {
            Stage::Scopes => inspection.scopes.is_some(),
            Stage::Optimised => inspection.level != Level::O0,
            _ => true,
        };
        let stages: Vec<Stage> = Stage::all().filter(is_run).collect();
        let mut texts = Texts::default();
        let mut pass = |(nth, &stage): (usize, &Stage)| {
            let content = if stage.is_code() {
                let earlier = Some(stages[nth - 1]).filter(|stage| stage.is_code());
                let mut earlier = earlier.into_iter().flat_map(|stage| inspection.listings(stage));
                let methods = inspection.listings(stage).map(|it| texts.method(it, earlier.next()));
                Content::Code { methods: methods.collect() }
            } else {
                let lines = inspection.trees.get(&stage).into_iter().flatten();
                let graph =
                    inspection.scopes.as_ref().filter(|_| stage == Stage::Scopes).map(Scopes::rows);
                Content::Tree {
                    key: stage.key(),
                    lines: lines.map(|it| texts.line(it)).collect(),
                    graph,
                }
            };
            Pass { name: stage.name(), summary: stage.summary(), content }
        };
        let lines = 1..=inspection.source.line_count();
        Page {
            file: printable(inspection.source.name()),
            level: inspection.level_flag(),
            source: lines.map(|line| inspection.source_line(line)).collect(),
            first: stages.partition_point(|stage| *stage <= inspection.stage) - 1,
            passes: stages.iter().enumerate().map(&mut pass).collect(),
            texts: texts.in_order(),
        }
    }
}

impl Texts {
    fn index(&mut self, text: &str) -> Text {
        self.0.get(text).copied().unwrap_or_else(|| {
            self.0.insert(text.into(), self.0.len());
            self.0.len() - 1
        })
    }

    fn in_order(self) -> Vec<String> {
        let mut texts = vec![String::new(); self.0.len()];
        self.0.into_iter().for_each(|(text, index)| texts[index] = text);
        texts
    }

    fn line(&mut self, line: &Line) -> Vec<usize> {
        let span = |(ink, text): &(Ink, String)| {
            let class = match ink {
                Ink::Plain | Ink::Label(_) => "",
                Ink::Quiet => "quiet",
                Ink::Strong => "strong",
                Ink::Keyword => "keyword",
                Ink::Literal => "literal",
                Ink::Note => "note",
            };
            [self.index(class), self.index(text)]
        };
        let spans = line.text.spans().iter().flat_map(span);
        [line.source as usize, line.depth].into_iter().chain(spans).collect()
    }

    fn method(&mut self, listing: &Listing, earlier: Option<&Listing>) -> Method {
        let mut points = Vec::with_capacity(4 * listing.points.len());
        for (index, point) in (0..).zip(&listing.points) {
            points.extend([self.index(&listing.addressed(index)), point.line as usize]);
            points.extend(point.shown_stacks().map(|stack| self.index(stack)));
        }
        Method {
            name: listing.name(),
            role: listing.role(),
            points,
            links: listing.links.clone(),
            labels: listing.labels.iter().map(|it| (self.index(&it.ty()), it.lane)).collect(),
            kept: earlier.map(|earlier| kept_runs(earlier, listing)),
        }
    }
}
