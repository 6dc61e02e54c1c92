//! Programs in textbook syntax, where every variable is an `int`.

mod command;
mod expression;
mod loops;
mod procedure;

use procedure::Signature;

use super::dice::Dice;
use super::text::{Text, text};

/// The variables that every program has.
pub const NAMES: [&str; 5] = ["x", "y", "z", "n", "größe"];

struct Writer<'d, 'g> {
    dice: &'d mut Dice<'g>,
    /// Whether it may use the forms that the first release did not have.
    is_extended: bool,
    /// What closes an `if` and a `while` in this file, if anything does.
    closers: Option<(&'static str, &'static str)>,
    has_endc: bool,
    prints: bool,
    procedures: Vec<Signature>,
    is_in_procedure: bool,
    /// How many bodies of `try`s are around here.
    tries: usize,
}

/// A program with about `size` top-level commands.
pub(super) fn program(dice: &mut Dice, size: usize) -> Text {
    let mut writer = Writer::new(dice, true);
    let (procedures, commands) = (writer.procedures(), writer.script(size));
    let all = text![procedures, commands];
    match writer.dice.below(8) {
        0..4 if writer.dice.natural => text!["<{", all, " }>\n"],
        4 => text!["begin var n := 2;", all, " end\n"],
        5 => text!["program sample", writer.contract(), " is", all, " end\n"],
        _ => text![all, "\n"],
    }
}

/// The same, with only the forms that the first release had.
pub(super) fn first_release(dice: &mut Dice, size: usize) -> Text {
    Writer::new(dice, false).script(size)
}

impl<'d, 'g> Writer<'d, 'g> {
    fn new(dice: &'d mut Dice<'g>, is_extended: bool) -> Self {
        let closers =
            [None, None, Some(("end", "end")), Some(("fi", "od")), Some(("ENDIF", "done"))];
        Writer {
            closers: dice.pick(&closers),
            has_endc: dice.chance(50),
            prints: dice.chance(60),
            dice,
            is_extended,
            procedures: Vec::new(),
            is_in_procedure: false,
            tries: 0,
        }
    }

    fn script(&mut self, size: usize) -> Text {
        let mut start = |name| match name != "n" && self.dice.chance(50) {
            true => text![name, " := ", name, ";", Text::argument(name, &self.dice.number(32))],
            false => text![name, " := ", self.number(1), ";"],
        };
        text![Text::lines(NAMES.map(&mut start).into()), self.commands(size, 3)]
    }

    fn commands(&mut self, most: usize, depth: usize) -> Text {
        let separators: &[_] = match self.is_extended {
            true => &[";", ";", ";", "", "", ";;", "; # end, od", "; % (* fi"],
            false => &[";"],
        };
        let count = self.dice.below(most + 1);
        let command = |_| text![self.command(depth), self.dice.pick(separators)];
        text![Text::lines((0..count).map(command).collect()), "skip"]
    }

    /// The body of an `if` or a loop, which starts with `first`.
    fn body(&mut self, first: Text, depth: usize) -> Text {
        let commands = text![first, self.commands(3, depth)];
        let (open, close) = self.dice.pick(&[(" (", ")"), (" {", "}"), (" begin", " end")]);
        if self.closers.is_some() { commands } else { text![open, commands, close] }
    }

    /// Whether to allow here what a handler catches.
    fn dares_throw(&mut self) -> bool {
        let percent = if self.tries > 0 { 40 } else { 5 * usize::from(self.is_in_procedure) };
        self.dice.chance(percent) || self.dice.dares()
    }
}
