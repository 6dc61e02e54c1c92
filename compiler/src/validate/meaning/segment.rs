//! Compares what the two sides did between one cut and the next.

use std::ops::Range;

use super::Pair;
use super::machine::{Machine, Stop};
use super::term::{Shape, Term};
use crate::validate::code::{Effect, Location, Op, Position};
use crate::validate::{Checked, Mismatch};

/// One run of each side.
pub struct Segment<'s> {
    pub pair: Pair<'s>,
    pub machine: &'s Machine,
    /// Where the source started and where it stopped.
    pub source: Range<Position>,
}

impl Segment<'_> {
    #[inline]
    pub fn compare(&self, stops: [Stop; 2]) -> Checked {
        self.compare_effects()?;
        // Nothing is live once the function is left.
        if !matches!(stops[0], Stop::Return(_) | Stop::Throw { handler: None, .. }) {
            let is_live = |&location: &Location| {
                self.pair.source.variables.is_live(location, self.source.end)
            };
            if let Some(location) = self.machine.differences().find(is_live) {
                return Err(self.other_value(location));
            }
        }
        let reason = match stops {
            _ if !self.machine.types_hold() => "the bytecode takes a value for one of another type",
            [Stop::Arrived, Stop::Arrived] => return Ok(()),
            [Stop::Branch { test: ours, .. }, Stop::Branch { test: theirs, .. }] => {
                if ours == theirs { return Ok(()) } else { "the bytecode tests another condition" }
            }
            [Stop::Return(ours), Stop::Return(theirs)] => {
                if ours == theirs {
                    return Ok(());
                } else {
                    "the bytecode returns another value"
                }
            }
            // Their last effects are the same, so both or neither have a next instruction.
            [Stop::Throw { handler: ours, .. }, Stop::Throw { handler: theirs, .. }]
                if ours.is_some() == theirs.is_some() =>
            {
                return Ok(());
            }
            [Stop::Throw { .. }, _] | [_, Stop::Throw { .. }] => {
                "only one of the bytecode and the source catches here"
            }
            _ => "control goes elsewhere in the bytecode",
        };
        Err(self.at(self.source.end, format_args!("{reason}")))
    }

    fn compare_effects(&self) -> Checked {
        let [ours, theirs] = &self.machine.effects;
        for index in 0..ours.len().max(theirs.len()) {
            let (&(our_effect, our_at), &(their_effect, their_at)) =
                match (ours.get(index), theirs.get(index)) {
                    (Some(ours), Some(theirs)) => (ours, theirs),
                    (Some(&(extra, _)), _) => {
                        let extra = self.describe(extra);
                        return Err(self.at(
                            self.source.end,
                            format_args!("the bytecode has {extra} that the source has not"),
                        ));
                    }
                    (_, missing) => {
                        let &(missing, at) = missing.expect("one side has this many");
                        return Err(self.at(
                            at,
                            format_args!("the bytecode lacks {}", self.describe(missing)),
                        ));
                    }
                };
            if our_effect != their_effect {
                let (ours, theirs) = (self.describe(our_effect), self.describe(their_effect));
                return Err(if ours == theirs {
                    self.at(their_at, format_args!("{ours} differs in the bytecode"))
                } else {
                    self.at(
                        their_at,
                        format_args!("the bytecode has {ours} where the source has {theirs}"),
                    )
                });
            }
            let (our_line, their_line) = (
                self.pair.bytecode.code.lines.at(our_at),
                self.pair.source.code.lines.at(their_at),
            );
            if their_line != 0 && our_line != their_line {
                let effect = self.describe(our_effect);
                return Err(self.at(
                    their_at,
                    format_args!("the bytecode has {effect} on line {our_line} instead"),
                ));
            }
        }
        Ok(())
    }

    #[cold]
    fn at(&self, position: Position, reason: std::fmt::Arguments) -> Box<Mismatch> {
        Mismatch::new(reason).near(self.pair.source.line_near(position))
    }

    #[cold]
    fn other_value(&self, location: Location) -> Box<Mismatch> {
        let Pair { locals, source, .. } = self.pair;
        let stores = |&at: &Position| source.code.ops[at as usize] == Op::Store(location);
        let at = self.source.clone().rfind(stores).unwrap_or(self.source.start);
        let local = source.variables.occupant(location, self.source.end);
        match local.map(|local| locals[local.0 as usize].name) {
            None | Some("") => self.at(at, format_args!("the bytecode keeps another value")),
            Some(name) => self.at(at, format_args!("the bytecode gives `{name}` another value")),
        }
    }

    #[cold]
    fn describe(&self, effect: Term) -> &'static str {
        let Shape::Effect(effect, _) = self.machine.terms.shape(effect) else { return "an effect" };
        match effect {
            Effect::Call(_) | Effect::Dispatch(_) => "a call",
            Effect::Builtin(_) => "a built-in operation",
            Effect::Get(_) => "a read of a top-level variable",
            Effect::Put(_) => "an assignment to a top-level variable",
            Effect::NewArray(_) | Effect::Fill => "a new array",
            Effect::LoadElement => "a read of an element",
            Effect::StoreElement => "an assignment to an element",
            Effect::Length => "a read of a size",
            Effect::Divide(_) => "a division",
            Effect::Box(_) | Effect::Unbox(_) => "a boxed argument",
            Effect::Caught(_) => "a catch",
            Effect::FailUnset | Effect::Throw => "a throw",
        }
    }
}
