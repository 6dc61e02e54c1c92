//! One of the two files, and all that its last term can do in a context.

use std::collections::BTreeSet;

use bumpalo_herd::Herd;
use impc_base::diagnostic::Diagnostic;
use impc_base::source::{Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use crate::check::Checker;
use crate::interp::{Evaluated, Machine, State, Stop, Value};
use crate::syntax::{Command, CommandKind, Term};
use crate::types::Ty;

/// How many runs of a file's own commands are kept.
const MOST_STARTS: usize = 256;

pub(super) struct Side<'a> {
    pub source: &'a Source,
    /// The commands before the last term.
    earlier: &'a [Command<'a>],
    last: (Span, &'a Term<'a>),
    pub ty: Ty<'a>,
    /// Those that are in scope there.
    pub abbreviations: FxHashSet<Ty<'a>>,
    /// How each run of the file ends. It has no value for the term if a definition raised.
    starts: Vec<(State<'a>, Option<Evaluated<'a>>)>,
    has_every_start: bool,
}

/// The ways in which a term in a context can end.
pub(super) struct Outcomes {
    /// Each in words.
    pub seen: BTreeSet<String>,
    /// Whether every run came to an end.
    pub is_complete: bool,
}

impl Outcomes {
    /// Whether one has an outcome that the other is sure to lack.
    pub fn differ([a, b]: &[Outcomes; 2]) -> bool {
        [(a, b), (b, a)]
            .iter()
            .any(|(all, other)| all.is_complete && !other.seen.is_subset(&all.seen))
    }
}

impl<'a> Side<'a> {
    pub fn new(
        source: &'a Source,
        checker: &mut Checker<'a>,
        arenas: &'a Herd,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let program = crate::parse(source, arenas, diagnostics)?;
        let (_, ty) = checker.file(&program, diagnostics)?;
        let Some(((position, term), ty)) = program.last_term().zip(ty) else {
            let error = Diagnostic::general(format!("{} has no term to compare", source.name()));
            diagnostics.push(error.help("end it with one, as in `f;`").in_file(source.name()));
            return None;
        };
        let earlier = &program.commands[..position];
        let named = earlier.iter().filter_map(|command| match command.kind {
            CommandKind::Abbreviate(x, _) | CommandKind::Declare(x, ..) => {
                Some((x.name, checker.type_named(x)?))
            }
            CommandKind::Evaluate(_) | CommandKind::Define(..) => None,
        });
        let abbreviations = FxHashMap::from_iter(named).into_values().collect();
        let last = (program.commands[position].span, term);
        Some(Side {
            source,
            earlier,
            last,
            ty,
            abbreviations,
            starts: vec![],
            has_every_start: true,
        })
    }

    pub fn span(&self) -> Span {
        self.last.1.span
    }

    /// The file as far as its last term, which is in `context`.
    pub fn with(&self, context: &Context) -> Source {
        let (Span { start, end }, text) = (self.last.0, self.source.text());
        let term = format!("({})", &text[start as usize..end as usize - 1]);
        Source::new("context", format!("{}{};", &text[..start as usize], context.around(&term)))
    }

    /// Runs the file in every way.
    pub fn start(&mut self, mut fuel: u64) {
        let mut starts = Vec::new();
        self.has_every_start = every_run(&State::default(), &mut fuel, |machine| {
            let value = self.run(machine).transpose();
            starts.push((std::mem::take(&mut machine.state), value));
            starts.len() < MOST_STARTS
        });
        self.starts = starts;
    }

    fn run(&self, machine: &mut Machine<'_, 'a>) -> Result<Option<Value<'a>>, Stop> {
        for command in self.earlier {
            match command.kind {
                CommandKind::Evaluate(term) => match machine.closed(term) {
                    Ok(_) | Err(Stop::Raised) => {}
                    Err(stop) => return Err(stop),
                },
                CommandKind::Define(_, term) => match machine.define(term) {
                    Err(Stop::Raised) => return Ok(None),
                    other => other?,
                },
                CommandKind::Abbreviate(..) | CommandKind::Declare(..) => {}
            }
        }
        machine.closed(self.last.1).map(Some)
    }

    /// What comes of applying `context` to the term. All the runs share the fuel.
    pub fn outcomes(&self, context: &Term, mut fuel: u64) -> Outcomes {
        let (mut seen, mut is_complete) = (BTreeSet::new(), self.has_every_start);
        for (state, value) in &self.starts {
            let Some(value) = value else {
                seen.insert("faults: uncaught exception".into());
                continue;
            };
            is_complete &= every_run(state, &mut fuel, |machine| {
                let mut text = b"gives ".to_vec();
                let shown = value.clone().and_then(|value| {
                    let context = machine.closed(context)?;
                    machine.apply(context, value)?.write(&mut machine.fuel, &mut text)
                });
                match shown {
                    Ok(()) => seen.insert(String::from_utf8_lossy(&text).into()),
                    Err(Stop::Raised) => seen.insert("raises `error`".into()),
                    Err(_) => return false,
                };
                true
            });
        }
        Outcomes { seen, is_complete }
    }
}

/// Calls `run` for each sequence of choices, for as long as it says to go on. Gives whether it did.
fn every_run<'a>(
    state: &State<'a>,
    fuel: &mut u64,
    mut run: impl FnMut(&mut Machine<'_, 'a>) -> bool,
) -> bool {
    let mut choices = Vec::new();
    loop {
        let mut made = 0;
        let mut takes_first = || {
            made += 1;
            choices.resize(choices.len().max(made), true);
            choices[made - 1]
        };
        let mut machine = Machine::new(state.clone(), *fuel, &mut takes_first);
        let goes_on = run(&mut machine);
        *fuel = machine.fuel;
        drop(machine);
        let Some(last) = choices.iter().rposition(|&first| first).filter(|_| goes_on) else {
            return goes_on;
        };
        choices.truncate(last);
        choices.push(false);
    }
}
