//! A run as a table, with a row for each command or test that the source has.
//!
//! The interpreter sees a tree in which those are spelled out. So the tree is made from a source
//! that is [cut at](Source::cut_at) its phrases, and all that happens in one phrase makes one row.

use std::fmt::Write as _;
use std::io::{self, Write};

use bumpalo_herd::Herd;
use impc_base::diagnostic::printable;
use impc_base::source::{Line, Phrase, PhraseKind};
use impc_core::Program;
use impc_engines::interp::{self, Event};
use impc_engines::{Host, Outcome};
use unicode_width::UnicodeWidthStr;

use crate::pipeline::{Language, Watch, front_end, language};
use crate::{Error, Options, Source};

/// A longer step pushes its effects to the right.
const WIDEST_COLUMN: usize = 44;
/// More characters of a step, or of what it prints, are left out.
const LONGEST_TEXT: usize = 100;
/// Calls that are deeper are indented no further.
const DEEPEST_INDENT: usize = 10;

/// A source with its phrases.
pub(crate) struct Phrased<'s> {
    source: &'s Source,
    /// In order, and apart.
    phrases: Vec<Phrase>,
    /// What the program to trace is made from.
    cut: Source,
}

impl<'s> Phrased<'s> {
    pub fn new(source: &'s Source, options: &Options) -> Self {
        let phrases = match language(source, options) {
            Language::Imp => impc_imp::phrases(source, options),
            Language::Java => impc_java::phrases(source),
            Language::Lambda => Vec::new(),
        };
        Phrased { source, cut: source.cut_at(&phrases), phrases }
    }

    /// The true line for a line of [`cut`](Self::cut).
    pub fn true_line(&self, line: Line) -> Line {
        self.cut.start_of(line).map_or(0, |at| self.source.line_at(at).0)
    }

    /// The phrase that a line of [`cut`](Self::cut) is in.
    fn phrase(&self, line: Line) -> Option<Phrase> {
        let at = self.cut.start_of(line)?;
        let phrase = self.phrases.get(self.phrases.partition_point(|it| it.span.end <= at))?;
        (phrase.span.start <= at).then_some(*phrase)
    }

    /// A phrase on one line.
    fn text(&self, phrase: Phrase) -> String {
        let lines =
            self.source.text()[phrase.span.range()].split(['\n', '\r', '\t']).map(str::trim);
        let lines = lines.filter(|it| !it.is_empty());
        let (text, rest) = shortened(lines.flat_map(|it| " ".chars().chain(it.chars())).skip(1));
        printable(&text) + rest
    }

    /// Runs the program in the interpreter, and writes its steps to `out`.
    pub fn trace(
        &self,
        options: &Options,
        host: &mut Host,
        out: &mut dyn Write,
    ) -> Result<Outcome, Error> {
        let arena = Herd::new();
        let program = &front_end(&self.cut, options, &arena, Watch::NONE)?.0;
        let mut table = Table::new(self, program, out);
        // A table that cannot be written fails again at its first row.
        let _ = table.write("line", "step", "effect");
        let mut listener = |event, line, depth| table.note(event, line, depth);
        let outcome = interp::trace(program, host, &mut listener);
        if let Err(why) = table.finish(&outcome) {
            return Ok(Outcome::OutputFailed(why.kind()));
        }
        Ok(match outcome {
            Outcome::Faulted { line, fault } => {
                Outcome::Faulted { line: self.true_line(line), fault }
            }
            Outcome::AssumptionFailed { line } => {
                Outcome::AssumptionFailed { line: self.true_line(line) }
            }
            other => other,
        })
    }
}

struct Table<'t, 'a> {
    text: &'t Phrased<'t>,
    out: &'t mut dyn Write,
    /// Of the line and of the step.
    widths: [usize; 2],
    /// The step in progress.
    row: Row<'a>,
}

#[derive(Default)]
struct Row<'a> {
    /// `None` for the state that the program starts in.
    phrase: Option<Phrase>,
    depth: usize,
    events: Vec<Event<'a>>,
    /// The value of the latest condition. Those before it only spell the phrase out.
    holds: Option<bool>,
    /// Whether a loop has gone round since that condition.
    is_over: bool,
}

impl<'t, 'a> Table<'t, 'a> {
    fn new(text: &'t Phrased<'t>, program: &Program, out: &'t mut dyn Write) -> Self {
        let indent = if program.functions.iter().any(|it| it.is_written()) { 6 } else { 0 };
        let longest = text.phrases.iter().map(|&it| text.text(it).width() + indent).max();
        let widths = [
            text.source.line_count().to_string().len().max("line".len()),
            longest.unwrap_or(0).clamp("(start)".len(), WIDEST_COLUMN),
        ];
        Table { text, out, widths, row: Row::default() }
    }

    fn note(&mut self, event: Event<'a>, line: Line, depth: usize) -> io::Result<()> {
        if event == Event::GoesRound {
            self.row.is_over = self.row.holds.is_some();
            return Ok(());
        }
        match self.text.phrase(line) {
            Some(phrase) => self.go_to(phrase, depth)?,
            // What no command asks for, such as taking the arguments, may still set variables.
            None if matches!(event, Event::Sets { .. }) => {}
            // The final state comes after the last row.
            None if matches!(event, Event::Prints(_)) => {
                return self.write_row(None).map(|()| self.row = Row::default());
            }
            None => return Ok(()),
        }
        match (event, self.row.events.last_mut()) {
            (Event::Starts, _) => {}
            (Event::Tests(holds), _) => self.row.holds = Some(holds),
            (Event::Prints(more), Some(Event::Prints(text))) => text.push_str(&more),
            (event, _) => self.row.events.push(event),
        }
        Ok(())
    }

    /// Makes the row that of `phrase`, after writing the one in progress if that is another.
    fn go_to(&mut self, phrase: Phrase, depth: usize) -> io::Result<()> {
        if self.row.is_over || (self.row.phrase, self.row.depth) != (Some(phrase), depth) {
            self.write_row(None)?;
            self.row = Row { phrase: Some(phrase), depth, ..Row::default() };
        }
        Ok(())
    }

    fn finish(&mut self, outcome: &Outcome) -> io::Result<()> {
        // A command that has made a call may fault before it has done anything more.
        if let Outcome::Faulted { line, .. } = *outcome
            && let Some(phrase) = self.text.phrase(line).filter(|&it| Some(it) != self.row.phrase)
        {
            self.go_to(phrase, self.row.depth.saturating_sub(1))?;
        }
        self.write_row(match outcome {
            Outcome::Faulted { fault, .. } => Some(format!("fault: {fault}")),
            Outcome::AssumptionFailed { .. } => Some("the run ends".into()),
            Outcome::Exited { status } => Some(format!("exits with status {status}")),
            Outcome::OutOfFuel => Some("out of fuel".into()),
            _ => None,
        })
    }

    fn write_row(&mut self, ending: Option<String>) -> io::Result<()> {
        let effects = self.row.effects(ending);
        let Some(phrase) = self.row.phrase else {
            return if self.row.events.is_empty() {
                Ok(())
            } else {
                self.write("", "(start)", &effects)
            };
        };
        let (line, _) = self.text.source.line_at(phrase.span.start);
        let step = "  ".repeat(self.row.depth.min(DEEPEST_INDENT)) + &self.text.text(phrase);
        self.write(&line.to_string(), &step, &effects)
    }

    fn write(&mut self, line: &str, step: &str, effects: &str) -> io::Result<()> {
        let (width, gap) = (self.widths[0], self.widths[1].saturating_sub(step.width()));
        let row = format!("{line:>width$}  {step}{:gap$}  {effects}", "");
        self.out.write_all(format!("{}\n", row.trim_end()).as_bytes())
    }
}

impl Row<'_> {
    fn effects(&self, ending: Option<String>) -> String {
        let (mut all, mut separator) = (String::new(), "");
        let mut add = |effect: &dyn std::fmt::Display, next| {
            write!(all, "{separator}{effect}").expect("a string takes any text");
            separator = next;
        };
        for (nth, event) in self.events.iter().enumerate() {
            match event {
                Event::Sets { place, value } => add(&format_args!("{place} = {value}"), ", "),
                Event::Calls(function) => {
                    let has_parameters =
                        matches!(self.events.get(nth + 1), Some(Event::Sets { .. }));
                    add(
                        &format_args!("calls {function}"),
                        if has_parameters { " with " } else { ", " },
                    );
                }
                Event::Returns(value) => add(&format_args!("returns {value}"), ", "),
                Event::Prints(text) => {
                    let (text, rest) = shortened(text.chars());
                    add(&format_args!("prints {text:?}{rest}"), ", ");
                }
                Event::TakesFirst(true) => add(&"takes the left", ", "),
                Event::TakesFirst(false) => add(&"takes the right", ", "),
                Event::Throws => add(&"throws", ", "),
                Event::Starts | Event::GoesRound | Event::Tests(_) => {}
            }
        }
        match (self.phrase.map(|it| it.kind), self.holds) {
            (Some(PhraseKind::Test), Some(holds)) => add(&holds, ", "),
            (Some(PhraseKind::OppositeTest), Some(holds)) => add(&!holds, ", "),
            _ => {}
        }
        ending.iter().for_each(|it| add(it, ""));
        all
    }
}

/// The start of a text, and a mark if that is not all of it.
fn shortened(mut text: impl Iterator<Item = char>) -> (String, &'static str) {
    (text.by_ref().take(LONGEST_TEXT).collect(), text.next().map_or("", |_| "..."))
}
