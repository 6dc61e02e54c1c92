//! Running from one choice to the next.

use std::cell::Cell;
use std::ptr;

use impc_core::{Block, Builtin, Effect, Line, Stmt};

use super::allowance::{Clock, MEMORY_BYTES};
use super::journal::{Begun, Journal};
use super::snapshot::{Snapshot, View};
use super::{Ending, Exploration};
use crate::interp::builtin::{printed, text_of};
use crate::interp::monitor::Monitor;
use crate::interp::value::Value;
use crate::interp::{Abrupt, Completion, Interpreter, on};
use crate::outcome::{Outcome, Stop};

/// How a stretch of a run ends.
pub(super) enum Reached {
    /// This builtin has several answers. The interpreter is still in the state that it asked in.
    Choice(Builtin),
    End(Ending),
    OutOfFuel,
    /// It has printed more than there is room for.
    OutOfRoom,
}

/// The monitor of a stretch.
pub(super) struct Stretch<'e, 'a> {
    exploration: &'e Exploration<'e, 'a>,
    position: &'e Cell<usize>,
    clock: Clock,
    journal: Journal,
    /// The variables to put in place when the journal has been followed, and the answer to give.
    resumption: Option<(Vec<Value>, Value)>,
    cycle: CycleFinder,
    output: Vec<u8>,
    /// Why the monitor has stopped the run.
    reached: Option<Reached>,
}

/// Brent's method: a state is kept, and replaced after twice as many looks each time.
#[derive(Default)]
struct CycleFinder {
    /// A fingerprint, and the length of the output when it was taken.
    kept: Option<(u128, usize)>,
    looks: u64,
    /// The next look is when less fuel than this is left.
    due: u64,
}

/// The fewest steps between two looks at the state.
const STEPS_BETWEEN_LOOKS: u64 = 32;

pub(super) type Runner<'r, 'a, 'h, 'e> = Interpreter<'r, 'a, 'h, Stretch<'e, 'a>>;

impl<'e, 'a> Stretch<'e, 'a> {
    pub fn new(exploration: &'e Exploration<'e, 'a>, position: &'e Cell<usize>) -> Self {
        Stretch {
            exploration,
            position,
            clock: Clock::new(exploration.deadline),
            journal: Journal::default(),
            resumption: None,
            cycle: CycleFinder::default(),
            output: Vec::new(),
            reached: None,
        }
    }
}

impl Runner<'_, '_, '_, '_> {
    /// Runs from the start, or from a choice with its answer. Gives what was printed too.
    pub fn run_stretch(&mut self, from: Option<(&Snapshot, &Value)>) -> (Reached, String) {
        let start = from.map(|(state, _)| state.copy()).unwrap_or_default();
        self.host.identities = start.identities;
        let monitor = &mut self.monitor;
        monitor.position.set(start.position);
        monitor.journal = Journal::following(start.journal);
        monitor.resumption = from.map(|(_, answer)| (start.variables, answer.clone()));
        let due = self.host.budget.fuel.saturating_sub(STEPS_BETWEEN_LOOKS);
        monitor.cycle = CycleFinder { due, ..CycleFinder::default() };

        let outcome = self.outcome();
        let reached = self.monitor.reached.take().unwrap_or(match outcome {
            Outcome::Finished => Reached::End(Ending::Finishes(None)),
            Outcome::Exited { status } => Reached::End(Ending::Exits(status)),
            Outcome::Faulted { line, fault } => Reached::End(Ending::Faults(line, fault)),
            Outcome::AssumptionFailed { line } => Reached::End(Ending::FailsAssumption(line)),
            Outcome::OutOfFuel => Reached::OutOfFuel,
            Outcome::OutputFailed(_) => unreachable!("the monitor keeps the output"),
        });
        (reached, as_text(std::mem::take(&mut self.monitor.output)))
    }

    pub fn view(&self) -> View<'_> {
        let (journal, position) = (&self.monitor.journal.entries, self.monitor.position.get());
        let (variables, identities) = (self.frames.values(), self.host.identities);
        let compares_strings = !self.program.classes.is_empty();
        View { journal, variables, position, identities, compares_strings }
    }

    fn stop(&mut self, reached: Reached) -> Abrupt {
        self.monitor.reached = Some(reached);
        Abrupt::Stop(Stop::Halt, 0)
    }

    /// Ends the run, if `statement` is where its final state is to be taken.
    fn observe(&mut self, statement: &Stmt) -> Completion<()> {
        let observed = self.monitor.exploration.observed;
        let Some(observed) = observed.filter(|it| ptr::addr_eq(it.before, statement)) else {
            return Ok(());
        };
        let text = |&variable| text_of(&mut self.host.budget, self.frames.cell(variable));
        let state = observed.variables.iter().map(text).collect::<Result<_, _>>().map_err(on(0))?;
        Err(self.stop(Reached::End(Ending::Finishes(Some(state)))))
    }

    /// Ends the run if it has been in this state before.
    ///
    /// How long it is to the next look depends on the state alone, so the looks of a run that goes
    /// round in a circle do so too. A large state is looked at seldom, which keeps that cheap.
    fn look_for_cycle(&mut self) -> Completion<()> {
        let state = self.view().fingerprint();
        let Stretch { cycle, output, .. } = &mut self.monitor;
        if let Some((_, printed)) = cycle.kept.filter(|&(hash, _)| hash == state.hash) {
            let ending = match output.split_off(printed) {
                again if again.is_empty() => Ending::Loops,
                again => Ending::Repeats(as_text(again)),
            };
            return Err(self.stop(Reached::End(ending)));
        }
        cycle.looks += 1;
        if cycle.looks.is_power_of_two() {
            cycle.kept = Some((state.hash, output.len()));
        }
        cycle.due = self.host.budget.fuel.saturating_sub(STEPS_BETWEEN_LOOKS + 4 * state.weight);
        Ok(())
    }

    fn print(&mut self, text: &[u8]) -> Completion<Value> {
        self.host.budget.burn_for_bytes(text.len()).map_err(on(0))?;
        if self.monitor.output.len() + text.len() > MEMORY_BYTES / 4 {
            return Err(self.stop(Reached::OutOfRoom));
        }
        self.monitor.output.extend_from_slice(text);
        Ok(Value::Nothing)
    }
}

fn as_text(output: Vec<u8>) -> String {
    String::from_utf8(output).unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into())
}

impl<'a> Monitor<'a> for Stretch<'_, 'a> {
    #[inline]
    fn statement<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        statement: &'a Stmt<'a>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<()>,
    ) -> Completion<()> {
        let outer_parts = match it.monitor.journal.begin() {
            Begun::Skip(completion) => return completion.map(drop),
            Begun::Run { outer_parts } => outer_parts,
        };
        if it.monitor.clock.has_run_out(it.host.budget.fuel) {
            return Err(Abrupt::Stop(Stop::OutOfFuel, 0));
        }
        let completion = it.observe(statement).and_then(|()| go(it));
        it.monitor.journal.end(outer_parts, completion.as_ref().map(|()| None));
        completion
    }

    #[inline]
    fn expression<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<Value>,
    ) -> Completion<Value> {
        let outer_parts = match it.monitor.journal.begin() {
            Begun::Skip(completion) => return completion,
            Begun::Run { outer_parts } => outer_parts,
        };
        let completion = go(it);
        it.monitor.journal.end(outer_parts, completion.as_ref().map(Some));
        completion
    }

    fn builtin(
        it: &mut Interpreter<'_, 'a, '_, Self>,
        builtin: Builtin,
        arguments: &[Value],
        line: Line,
    ) -> Completion<Value> {
        match builtin.effect() {
            Some(Effect::Prints) => {
                it.print(&printed(builtin, arguments[0].not_null().map_err(on(line))?))
            }
            Some(Effect::Chooses | Effect::Havocs) => match it.monitor.resumption.take() {
                Some((variables, answer)) => {
                    it.frames.restore(variables);
                    Ok(answer)
                }
                None => Err(it.stop(Reached::Choice(builtin))),
            },
            Some(Effect::Reads | Effect::TakesArgument) | None => {
                it.apply(builtin, arguments, line)
            }
        }
    }

    #[inline]
    fn passes_over(it: &mut Interpreter<'_, 'a, '_, Self>, block: &Block) -> usize {
        it.monitor.journal.pass_over(block.statements.len())
    }

    fn round(it: &mut Interpreter<'_, 'a, '_, Self>) -> Completion<()> {
        if it.monitor.journal.is_ahead() {
            return Ok(());
        }
        it.monitor.journal.start_round();
        if it.host.budget.fuel < it.monitor.cycle.due { it.look_for_cycle() } else { Ok(()) }
    }
}
