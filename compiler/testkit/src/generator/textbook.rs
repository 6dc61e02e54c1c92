//! Programs in textbook syntax, where every variable is an `int`.

use super::dice::Dice;
use super::text::{Text, text};

const NAMES: [&str; 5] = ["x", "y", "z", "n", "größe"];

struct Writer<'d, 'g> {
    dice: &'d mut Dice<'g>,
    /// What closes an `if` and a `while` in this file, if anything does.
    closers: Option<(&'static str, &'static str)>,
    prints: bool,
}

/// A program with about `size` top-level commands.
pub(super) fn program(dice: &mut Dice, size: usize) -> Text {
    let closers = [None, None, Some(("end", "end")), Some(("fi", "od")), Some(("ENDIF", "done"))];
    let mut writer = Writer { closers: dice.pick(&closers), prints: dice.chance(60), dice };
    let mut start = |name| match writer.dice.chance(50) {
        true => text![name, " := ", name, ";", Text::argument(name, &writer.dice.number(32))],
        false => text![name, " := ", writer.number(1), ";"],
    };
    text![Text::lines(NAMES.map(&mut start).into()), writer.commands(size, 3), "\n"]
}

impl Writer<'_, '_> {
    fn commands(&mut self, most: usize, depth: usize) -> Text {
        let commands = (0..self.dice.below(most + 1)).map(|_| text![self.command(depth), ";"]);
        text![Text::lines(commands.collect()), "skip"]
    }

    fn command(&mut self, depth: usize) -> Text {
        let (name, inner) = (self.dice.pick(&NAMES), depth.saturating_sub(1));
        let command = match self.dice.below(if depth == 0 { 12 } else { 20 }) {
            0 if self.dice.dares() => text!["assert ", self.test(2)],
            1 if self.dice.chance(30) => text!["read ", name],
            2..6 if self.prints => text!["print ", self.number(2)],
            ..12 => text![name, self.dice.pick(&[" := ", " ::= "]), self.number(3)],
            12..15 => {
                let otherwise =
                    self.dice.chance(60).then(|| text![" else", self.body(text![], inner)]);
                let closer = self.closers.map_or("", |(closer, _)| closer);
                let then = text!["if ", self.test(2), " then", self.body(text![], inner)];
                text![then, otherwise.unwrap_or(text![]), " ", closer]
            }
            15 => {
                let binder = self.dice.pick(&["var ", "let "]);
                text![binder, name, " := ", self.number(2), " in", self.commands(3, inner), " end"]
            }
            _ => self.repetition(inner),
        };
        command.into_statement()
    }

    /// A loop. Nearly all count their rounds.
    fn repetition(&mut self, depth: usize) -> Text {
        let counter = format!("i{depth}");
        let test = match self.dice.chance(4) {
            true => self.test(2),
            false => format!("{counter} < {}", self.dice.below(6)).into(),
        };
        let body = self.body(format!(" {counter} := {counter} + 1;").into(), depth);
        let closer = self.closers.map_or("", |(_, closer)| closer);
        text![format!("({counter} := 0; while "), test, " do", body, " ", closer, ")"]
    }

    fn body(&mut self, first: Text, depth: usize) -> Text {
        let commands = text![first, self.commands(3, depth)];
        let (open, close) = self.dice.pick(&[(" (", ")"), (" {", "}"), (" begin", " end")]);
        if self.closers.is_some() { commands } else { text![open, commands, close] }
    }

    fn number(&mut self, depth: usize) -> Text {
        let inner = depth.saturating_sub(1);
        let number = match self.dice.below(if depth == 0 { 6 } else { 20 }) {
            0..4 => self.dice.pick(&NAMES).into(),
            4 | 5 => text!["(", self.dice.number(32), ")"],
            6 if self.dice.chance(20) => "read".into(),
            7 => text!["(- ", self.number(inner), ")"],
            8 => text![
                "(if ",
                self.test(inner),
                " then ",
                self.number(inner),
                " else ",
                self.number(inner),
                ")"
            ],
            9..12 => {
                let operator = self.dice.pick(&[" / ", " div ", " % ", " mod "]);
                let odd = if self.dice.dares() { " % 2))" } else { " * 2 + 1))" };
                text!["(", self.number(inner), operator, "(", self.number(inner), odd]
            }
            _ => self.binary(&[" + ", " - ", " * ", " − ", " × "], Self::number, inner),
        };
        number.into_expression("1")
    }

    fn test(&mut self, depth: usize) -> Text {
        let inner = depth.saturating_sub(1);
        let comparisons =
            [" = ", " == ", " <> ", " != ", " < ", " <= ", " > ", " >= ", " ≤ ", " ≠ "];
        let test = match self.dice.below(if depth == 0 { 6 } else { 10 }) {
            0 => self.dice.pick(&["true", "FALSE"]).into(),
            1..6 => self.binary(&comparisons, Self::number, inner),
            6 => text!["(", self.dice.pick(&["not ", "!", "~", "¬"]), self.test(inner), ")"],
            _ => self.binary(&[" and ", " or ", " && ", " || ", " ∧ ", " ∨ "], Self::test, inner),
        };
        test.into_expression("true")
    }

    fn binary(
        &mut self,
        operators: &[&str],
        operand: fn(&mut Self, usize) -> Text,
        depth: usize,
    ) -> Text {
        text!["(", operand(self, depth), self.dice.pick(operators), operand(self, depth), ")"]
    }
}
