//! Procedures in both styles. The first argument of each says how much deeper calls may go.

use super::{NAMES, Writer};
use crate::generator::text::{Text, text};

/// How a procedure is called.
#[derive(Clone)]
pub(super) struct Signature {
    name: &'static str,
    is_eth: bool,
    /// Those after the first.
    arguments: Vec<&'static str>,
    results: Vec<&'static str>,
}

impl Writer<'_, '_> {
    pub(super) fn procedures(&mut self) -> Text {
        // A procedure may share its name with a variable, or with a method of the class.

        for name in ["p", "x", "main", "run", "nonzero"] {
            if self.dice.chance(25) {
                let mut some =
                    || Vec::from_iter(NAMES.into_iter().filter(|_| self.dice.chance(35)));
                let (arguments, results) = (some(), some());
                self.procedures.push(Signature {
                    name,
                    is_eth: self.dice.chance(50),
                    arguments,
                    results,
                });
            }
        }
        self.is_in_procedure = true;
        let declarations = self.procedures.clone().iter().map(|it| self.procedure(it)).collect();
        self.is_in_procedure = false;
        Text::lines(declarations)
    }

    fn procedure(&mut self, it: &Signature) -> Text {
        let (arguments, results) =
            ([&["d"], &it.arguments[..]].concat().join(", "), it.results.join(", "));
        let (contract, body) = (self.contract(), self.commands(5, 2));
        if it.is_eth {
            return text![
                format!("procedure {}({arguments}; {results})", it.name),
                contract,
                " begin",
                body,
                " end;"
            ];
        }
        let res = if results.is_empty() { "" } else { self.dice.pick(&[", res ", " res "]) };
        let (open, close) = self.dice.pick(&[(" is skip;", " end;"), (" is {", "};")]);
        text![
            format!("proc {}(val {arguments}{res}{results})", it.name),
            contract,
            open,
            body,
            close
        ]
    }

    /// The conditions of a header.
    pub(super) fn contract(&mut self) -> Text {
        let mut words = vec![" pre ", " requires ", " post ", " ensures "];
        words.retain(|_| self.dice.chance(10));
        Text::row(words.into_iter().map(|word| text![word, self.claim()]).collect())
    }

    pub(super) fn call(&mut self) -> Text {
        let it = self.dice.pick(&self.procedures);
        let deeper = if self.is_in_procedure { "d - 1" } else { self.dice.pick(&["0", "1", "2"]) };
        let mut arguments = vec![deeper.into()];
        arguments.extend(it.arguments.iter().map(|_| self.number(1)));
        let mut target = |_| if self.dice.chance(20) { "_" } else { self.dice.pick(&NAMES) };
        let results = Vec::from_iter(it.results.iter().map(&mut target)).join(", ");
        let (word, between) = match it.is_eth {
            true => ("", "; "),
            false => (self.dice.pick(&["", "call "]), if results.is_empty() { "" } else { ", " }),
        };
        let call =
            text![word, it.name, "(", Text::separated(arguments, ", "), between, results, ")"];
        if self.is_in_procedure { text!["if d > 0 { ", call, " }"] } else { call }
    }
}
