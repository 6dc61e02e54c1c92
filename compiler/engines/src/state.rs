//! The variables of a run in progress, as people are shown them.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use impc_core::Program;
use num_bigint::{BigInt, Sign};

/// About how long the text of one value may be.
const ROOM: usize = 100;
/// A number with more bits than this has more digits than there is room for.
const MOST_BITS: u64 = 10 * ROOM as u64 / 3;

/// The variables that the code could see where a run stopped, by name. Their values are in brief.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The globals, and the locals of the top-level code.
    pub top_level: BTreeMap<String, String>,
    /// The innermost function in progress, and its locals.
    pub call: Option<(String, BTreeMap<String, String>)>,
}

/// A line `name = value` for each variable.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, value) in &self.top_level {
            writeln!(f, "  {name} = {value}")?;
        }
        if let Some((function, locals)) = &self.call {
            writeln!(f, "  in {function}{}", if locals.is_empty() { "" } else { ":" })?;
            locals.iter().try_for_each(|(name, value)| writeln!(f, "    {name} = {value}"))?;
        }
        Ok(())
    }
}

/// The text of a value, which takes little time and room however large the value is.
#[derive(Default)]
pub(crate) struct Brief(pub String);

impl Brief {
    pub fn plain(&mut self, value: impl fmt::Display) {
        write!(self.0, "{value}").expect("a string takes any text");
    }

    pub fn integer(&mut self, number: &BigInt) {
        if number.bits() <= MOST_BITS {
            return self.plain(number);
        }
        let sign = if number.sign() == Sign::Minus { "-" } else { "" };
        let digits = (number.bits() as f64 * std::f64::consts::LOG10_2).ceil();
        self.plain(format_args!("{sign}(about {digits} digits)"));
    }

    pub fn string(&mut self, mut characters: impl Iterator<Item = char>) {
        let start = String::from_iter(characters.by_ref().take(ROOM));
        self.plain(format_args!("{start:?}{}", characters.next().map_or("", |_| "...")));
    }

    /// `value` is as [`Type::sort`](impc_core::Type::sort) says.
    pub fn function(&mut self, program: &Program, value: i32) {
        self.plain(if value == 0 { "unset" } else { program.functions[value as usize - 1].name });
    }

    pub fn array(&mut self, length: usize, element: impl FnMut(&mut Self, usize)) {
        self.list(['[', ']'], length, element);
    }

    /// `field` writes `name = value`. A cycle of objects is followed until the room is used up.
    pub fn object(&mut self, class: &str, fields: usize, field: impl FnMut(&mut Self, usize)) {
        self.plain(class);
        self.list(['{', '}'], fields, field);
    }

    fn list(&mut self, ends: [char; 2], length: usize, mut item: impl FnMut(&mut Self, usize)) {
        self.0.push(ends[0]);
        for index in 0..length {
            self.0.push_str(if index == 0 { "" } else { ", " });
            if self.0.len() > ROOM {
                self.plain(format_args!("... {} more", length - index));
                break;
            }
            item(self, index);
        }
        self.0.push(ends[1]);
    }
}
