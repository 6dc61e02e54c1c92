//! Loops. Nearly all count their rounds.

use super::Writer;
use crate::generator::text::{Text, text};

impl Writer<'_, '_> {
    pub(super) fn repetition(&mut self, depth: usize) -> Text {
        let (counter, rounds) = (&*format!("i{depth}"), &*self.dice.below(6).to_string());
        let test = if self.dice.chance(4) { self.test(2) } else { text![counter, " < ", rounds] };
        let step = text![" ", counter, " := ", counter, " + 1;"];
        let it = match if self.is_extended { self.dice.below(10) } else { 0 } {
            0..3 => text!["while ", test, self.loop_body(step, depth)],
            3..6 => {
                text!["for ", counter, " := ", self.range(rounds), self.loop_body(text![], depth)]
            }
            6 => text![
                "for (",
                counter,
                " := 0; ",
                test,
                "; ",
                counter,
                "++) {",
                self.commands(3, depth),
                "}"
            ],
            7 => text!["repeat", step, self.commands(3, depth), " until not (", test, ")"],
            8 => text![
                "do",
                self.invariant(" { ", " }"),
                step,
                self.commands(3, depth),
                " until not (",
                test,
                ") end"
            ],
            _ => text![
                "repeat (0 + ",
                self.number(1),
                ") % 5 times",
                self.commands(3, depth),
                " end"
            ],
        };
        // A recursive call must not reset the counter.
        match self.is_in_procedure {
            true => text!["var ", counter, " := 0 in ", it, " end"],
            false => text!["(", counter, " := 0; ", it, ")"],
        }
    }

    /// `a to b` or `a downto b`. Some end at the last integer that there is.
    fn range(&mut self, rounds: &str) -> Text {
        match self.dice.below(8) {
            0 => "2147483645 to 2147483647".into(),
            1 if !self.dice.natural => "-2147483646 downto -2147483648".into(),
            2 | 3 => text![rounds, " downto 0"],
            4 | 5 => text!["(", self.number(1), ") % 3 to (", self.number(1), ") % 5"],
            _ => text!["1 to ", rounds],
        }
    }

    /// All that follows the head of a `while` or a `for`.
    fn loop_body(&mut self, first: Text, depth: usize) -> Text {
        let word = self.dice.pick(&[" inv ", " invariant "]);
        let before = self.invariant(word, "");
        if self.is_extended && self.dice.chance(20) {
            return text![before, " {", first, self.commands(3, depth), "}"];
        }
        let closer = self.closers.map_or("", |(_, closer)| closer);
        text![before, " do", self.invariant(" { ", " }"), self.body(first, depth), " ", closer]
    }

    fn invariant(&mut self, open: &str, close: &str) -> Text {
        if self.is_extended && self.dice.chance(15) {
            text![open, self.claim(), close]
        } else {
            text![]
        }
    }
}
