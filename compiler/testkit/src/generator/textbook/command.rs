//! The commands, but for loops and calls.

use super::{NAMES, Writer};
use crate::generator::text::{Text, text};

impl Writer<'_, '_> {
    pub(super) fn command(&mut self, depth: usize) -> Text {
        let (name, inner) = (self.dice.pick(&NAMES), depth.saturating_sub(1));
        let command = match self.dice.below(if depth == 0 { 12 } else { 20 }) {
            0 if self.dice.dares() => text!["assert ", self.test(2)],
            1 if self.dice.chance(30) => text!["read ", name],
            2..6 if self.prints => text!["print ", self.number(2)],
            6..10 if self.is_extended => self.extended_simple_command(name),
            ..12 => text![name, self.dice.pick(&[" := ", " ::= "]), self.number(3)],
            12..15 => self.conditional(inner),
            15 | 16 if self.is_extended && self.dice.chance(80) => {
                self.extended_compound_command(name, inner)
            }
            15 => {
                let binder = self.dice.pick(&["var ", "let "]);
                text![binder, name, " := ", self.number(2), " in", self.commands(3, inner), " end"]
            }
            _ => self.repetition(inner),
        };
        command.into_statement()
    }

    fn extended_simple_command(&mut self, name: &str) -> Text {
        let other = self.dice.pick(&NAMES);
        match self.dice.below(16) {
            0 | 1 if self.dares_throw() => "throw".into(),
            2 if self.dice.chance(10) => "abort".into(),
            3 if self.dice.chance(25) => text!["assume ", self.test(1)],
            3 => text!["assume ", self.claim()],
            4 if self.dice.chance(40) => text!["input ", name, ", ", other],
            5 => text!["havoc ", name, ", ", other],
            6 => text!["{ ", self.claim(), " } skip"],
            7 => text!["{{ ", self.claim(), " }} ->> {{ ", self.claim(), " }} skip"],
            8 => text![name, self.dice.pick(&["++", "--"])],
            9 => {
                let divisor = if self.dares_throw() { self.number(1) } else { "3".into() };
                text![name, self.dice.pick(&[" /= ", " %= "]), divisor]
            }
            10..14 if !self.procedures.is_empty() => self.call(),
            _ => text![name, self.dice.pick(&[" += ", " -= ", " *= "]), self.number(2)],
        }
    }

    fn extended_compound_command(&mut self, name: &str, depth: usize) -> Text {
        match self.dice.below(8) {
            0 | 1 => text!["(", self.commands(2, depth), ") [] ", self.command(0), " [] skip"],
            2 => text!["[", self.command(depth), self.dice.pick(&["]^1", "]7"])],
            3 => text![
                "begin var ",
                name,
                " := ",
                self.number(2),
                ";",
                self.commands(3, depth),
                " end"
            ],
            _ => {
                self.tries += 1;
                let body = self.commands(4, depth);
                self.tries -= 1;
                match (self.has_endc, self.closers) {
                    (true, _) => text!["try", body, " catch", self.commands(2, depth), " endc"],
                    (false, None) => text!["(try", body, " catch", self.body(text![], depth), ")"],
                    (false, Some(_)) => {
                        text!["try", body, " catch", self.commands(2, depth), " end"]
                    }
                }
            }
        }
    }

    fn conditional(&mut self, depth: usize) -> Text {
        let has_braces = self.is_extended && self.dice.chance(20);
        let mut parts = Vec::new();
        let mut word =
            if self.is_extended { self.dice.pick(&["if ", "if ", "TEST ", "IFB "]) } else { "if " };
        loop {
            let then = if has_braces { "" } else { " then" };
            parts.extend([word.into(), self.test(2), then.into(), self.branch(has_braces, depth)]);
            if !(self.is_extended && self.dice.chance(25)) {
                break;
            }
            word = self.dice.pick(&[" elif ", " elsif ", " elseif "]);
        }
        if self.dice.chance(60) {
            parts.extend([" else".into(), self.branch(has_braces, depth)]);
        }
        let closer = self.closers.filter(|_| !has_braces).map_or("", |(closer, _)| closer);
        text![Text::row(parts), " ", closer]
    }

    fn branch(&mut self, has_braces: bool, depth: usize) -> Text {
        if has_braces {
            text![" {", self.commands(3, depth), "}"]
        } else {
            self.body(text![], depth)
        }
    }
}
