//! Numbers and tests.

use super::{NAMES, Writer};
use crate::generator::text::{Text, text};

impl Writer<'_, '_> {
    pub(super) fn number(&mut self, depth: usize) -> Text {
        let inner = depth.saturating_sub(1);
        let number = match self.dice.below(if depth == 0 { 6 } else { 20 }) {
            0..4 => self.dice.pick(&NAMES).into(),
            4 | 5 => text!["(", self.dice.number(32), ")"],
            6 if self.dice.chance(20) => "read".into(),
            7 if !self.dice.natural => text!["(- ", self.number(inner), ")"],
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
                let odd = if self.dares_throw() { " % 2))" } else { " * 2 + 1))" };
                text!["(", self.number(inner), operator, "((", self.number(inner), ")", odd]
            }
            12 | 13 => {
                let operator = self.dice.pick(&[" + ", " - ", " * ", " div ", " % ", " mod "]);
                text![self.dice.pick(&NAMES), operator, (1 + self.dice.below(9)).to_string()]
            }
            14 if self.is_extended => self.binary(&[" ⋆ "], Self::number, inner),
            _ => self.binary(&[" + ", " - ", " * ", " − ", " × "], Self::number, inner),
        };
        number.into_expression("1")
    }

    pub(super) fn test(&mut self, depth: usize) -> Text {
        let inner = depth.saturating_sub(1);
        let comparisons =
            [" = ", " == ", " <> ", " != ", " < ", " <= ", " > ", " >= ", " ≤ ", " ≠ "];
        let test = match self.dice.below(if depth == 0 { 6 } else { 10 }) {
            0 => self.dice.pick(&["true", "FALSE"]).into(),
            1 => text![self.number(inner), self.dice.pick(&comparisons), self.number(inner)],
            2..6 => self.binary(&comparisons, Self::number, inner),
            6 => text!["(", self.dice.pick(&["not ", "!", "~", "¬"]), self.test(inner), ")"],
            7 if self.is_extended && self.dice.chance(30) => text!["[", self.test(inner), "]^2"],
            8 if self.is_extended => {
                self.binary(&[" ==> ", " -> ", " /\\ ", " \\/ "], Self::test, inner)
            }
            _ => self.binary(&[" and ", " or ", " && ", " || ", " ∧ ", " ∨ "], Self::test, inner),
        };
        test.into_expression("true")
    }

    /// A test that holds, unless a fault is allowed here.
    pub(super) fn claim(&mut self) -> Text {
        if self.dice.dares() {
            text!["0 = 0 and ", self.test(2)]
        } else {
            text!["0 = 1 ==> ", self.test(1)]
        }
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
