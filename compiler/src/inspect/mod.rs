//! The inspector: the program after any pass, and the witnesses that bind its labels.
//!
//! [`capture`] looks on while the real pipeline runs, and copies what the passes make into trees of
//! text and [`Listing`]s. Each format is drawn from those.

mod capture;
mod dot;
mod html;
mod listing;
mod ron;
mod scopes;
mod select;
mod stage;
mod styled;
mod text;
mod tree;
mod witness;

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use bumpalo_herd::Herd;
use capture::Capture;
use impc_base::diagnostic::printable;
use listing::Listing;
use scopes::Scopes;
use select::Selection;
pub(crate) use stage::Stage;

use crate::pipeline::{Watch, back_end, front_end};
use crate::{Diagnostic, Error, Level, Options, Source};

/// No format shows more characters of a line of the source.
const LONGEST_LINE: usize = 2000;

/// What to look at.
pub(crate) struct Request<'r> {
    pub stage: Stage,
    /// Whether to keep the other stages too.
    pub every_stage: bool,
    /// With none, every function but run-time support.
    pub functions: &'r [String],
}

/// What the passes made of a program.
pub(crate) struct Inspection<'s> {
    source: &'s Source,
    level: Level,
    stage: Stage,
    /// The lines of each stage that is a tree.
    trees: BTreeMap<Stage, Vec<tree::Line>>,
    /// Only a Java program has them.
    scopes: Option<Scopes>,
    /// Each method's code, by stage.
    methods: Vec<BTreeMap<Stage, Listing>>,
    pub warnings: Vec<Diagnostic>,
}

impl<'s> Inspection<'s> {
    /// Compiles `source`, and keeps what `request` asks for.
    pub fn of(source: &'s Source, options: &Options, request: &Request) -> Result<Self, Error> {
        let (arena, mut selection) = (Herd::new(), Selection::new(request.functions));
        let front = Capture::new(request, &selection, None);
        let (program, warnings) = front_end(source, options, &arena, Watch::by(&front))?;
        let scopes = front.take_scopes();
        let (mut trees, _) = front.finish();
        match &scopes {
            Some(scopes) => _ = trees.insert(Stage::Scopes, scopes.lines()),
            None if request.stage == Stage::Scopes => {
                let error = Error::usage("only a Java program has a scope graph".into());
                return Err(error.help("`--pass typed` shows the variables of each block"));
            }
            None => {}
        }

        selection.meet(&program);
        let back = Capture::new(request, &selection, Some(&program));
        let linked = back_end(&program, source, options, Watch::by(&back))?;
        back.entry_points(&linked);
        let (later_trees, methods) = back.finish();
        trees.extend(later_trees);
        selection.check(&program, &linked, request.stage)?;
        let (level, stage) = (options.level, request.stage);
        Ok(Inspection { source, level, stage, trees, scopes, methods, warnings })
    }

    /// Each method at `stage`. One that skips that pass is as the nearest pass left it.
    fn listings(&self, stage: Stage) -> impl Iterator<Item = &Listing> {
        self.methods.iter().filter_map(move |stages| {
            stages.range(..=stage).next_back().or(stages.first_key_value()).map(|(_, it)| it)
        })
    }

    fn level_flag(&self) -> &'static str {
        if self.level == Level::O0 { "-O0" } else { "-O1" }
    }

    fn title(&self) -> String {
        let file = printable(self.source.name());
        format!("{file} at {}: {}", self.level_flag(), self.stage.name())
    }

    /// A line of the source, fit to show.
    fn source_line(&self, line: u32) -> String {
        let start: String = self.source.line(line).chars().take(LONGEST_LINE + 1).collect();
        printable(&start.replace('\t', "    "))
    }
}
