//! Compares what the two sides did between one cut and the next.

use std::ops::Range;

use super::Pair;
use super::machine::{BYTECODE, Machine, Stop, Throw};
use super::term::{Shape, Term};
use crate::code::{Effect, Location, Op, Position};
use crate::{Checked, Mismatch};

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
        let objection = match stops {
            [Stop::Arrived, Stop::Arrived] => None,
            [Stop::Branch(in_bytecode), Stop::Branch(in_source)] => (in_bytecode.test
                != in_source.test)
                .then_some("the bytecode tests another condition"),
            [Stop::Return(in_bytecode), Stop::Return(in_source)] => {
                (in_bytecode != in_source).then_some("the bytecode returns another value")
            }
            // Their last effects are the same, so both or neither have a next instruction.
            [Stop::Throw(in_bytecode), Stop::Throw(in_source)]
                if in_bytecode.handler.is_some() == in_source.handler.is_some() =>
            {
                None
            }
            [Stop::Throw(_), _] | [_, Stop::Throw(_)] => {
                Some("only one of the bytecode and the source catches here")
            }
            _ => {
                return Err(self.at(
                    self.source.start,
                    format_args!("control goes elsewhere in the bytecode"),
                ));
            }
        };
        let mistyped = || {
            (!self.machine.types_hold())
                .then_some("the bytecode takes a value for one of another type")
        };
        if let Some(reason) = objection.or_else(mistyped) {
            return Err(self.at(self.source.end, format_args!("{reason}")));
        }
        if let Stop::Return(_) | Stop::Throw(Throw { handler: None, .. }) = stops[BYTECODE] {
            return Ok(());
        }
        let is_live =
            |&location: &Location| self.pair.source.variables.is_live(location, self.source.end);
        self.machine.differences().find(is_live).map_or(Ok(()), |it| Err(self.other_value(it)))
    }

    fn compare_effects(&self) -> Checked {
        let [in_bytecode, in_source] = &self.machine.effects;
        for (&(found, found_at), &(wanted, at)) in in_bytecode.iter().zip(in_source) {
            if found != wanted {
                let (found, wanted) = (self.describe(found), self.describe(wanted));
                return Err(if found == wanted {
                    self.at(at, format_args!("{found} differs in the bytecode"))
                } else {
                    self.at(
                        at,
                        format_args!("the bytecode has {found} where the source has {wanted}"),
                    )
                });
            }
            let line = self.pair.bytecode.code.lines.at(found_at);
            if ![0, line].contains(&self.pair.source.code.lines.at(at)) {
                let found = self.describe(found);
                return Err(
                    self.at(at, format_args!("the bytecode has {found} on line {line} instead"))
                );
            }
        }
        if let Some(&(extra, _)) = in_bytecode.get(in_source.len()) {
            let reason =
                format_args!("the bytecode has {} that the source has not", self.describe(extra));
            return Err(self.at(self.source.end, reason));
        }
        if let Some(&(missing, at)) = in_source.get(in_bytecode.len()) {
            return Err(self.at(at, format_args!("the bytecode lacks {}", self.describe(missing))));
        }
        Ok(())
    }

    /// A mismatch at `position`, unless a wrong value was stored before, which is then the cause.
    #[cold]
    fn at(&self, position: Position, reason: std::fmt::Arguments) -> Box<Mismatch> {
        let Pair { locals, source, .. } = self.pair;
        if let Some(store) = self.machine.first_novelty.filter(|&store| store < position)
            && let Op::Store(location) = source.code.ops[store as usize]
            && let Some(local) = source.variables.occupant(location, store + 1)
        {
            let name = described(locals[local.0 as usize].name);
            return Mismatch::new(format_args!("the bytecode gives {name} another value"))
                .near(source.line_near(store));
        }
        Mismatch::new(reason).near(source.line_near(position))
    }

    #[cold]
    fn other_value(&self, location: Location) -> Box<Mismatch> {
        let Pair { locals, source, .. } = self.pair;
        let stores = |&at: &Position| source.code.ops[at as usize] == Op::Store(location);
        let at = self.source.clone().rfind(stores).unwrap_or(self.source.start);
        let local = source.variables.occupant(location, self.source.end);
        let name =
            local.map_or("the result".into(), |local| described(locals[local.0 as usize].name));
        self.at(at, format_args!("the bytecode gives {name} another value"))
    }

    #[cold]
    fn describe(&self, effect: Term) -> &'static str {
        let Shape::Effect(effect, _) = self.machine.terms.shape(effect) else { return "an effect" };
        match effect {
            Effect::Call(_) | Effect::Dispatch(_) => "a call",
            Effect::Virtual(_) => "a virtual call",
            Effect::Direct(_) => "a direct call",
            Effect::Allocate(_) => "a new object",
            Effect::GetField(_) => "a read of a field",
            Effect::PutField(_) => "an assignment to a field",
            Effect::Cast(_) => "a cast",
            Effect::InstanceOf(_) => "a class test",
            Effect::Builtin(_) => "a built-in operation",
            Effect::Get(_) => "a read of a top-level variable",
            Effect::Put(_) => "an assignment to a top-level variable",
            Effect::NewArray(_) | Effect::Fill => "a new array",
            Effect::LoadElement => "a read of an element",
            Effect::StoreElement => "an assignment to an element",
            Effect::StoreUnconverted => "a store without `$store`",
            Effect::Length => "a read of a size",
            Effect::Divide(_) => "a division",
            Effect::Box(_) | Effect::Unbox(_) => "a boxed argument",
            Effect::Caught(_) => "a catch",
            Effect::FailUnset | Effect::Throw => "a throw",
        }
    }
}

fn described(variable: &str) -> String {
    if variable.is_empty() { "a temporary".into() } else { format!("`{variable}`") }
}
