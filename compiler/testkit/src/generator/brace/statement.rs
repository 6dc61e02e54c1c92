//! Statements.

use super::super::text::{Text, text};
use super::types::Type;
use super::{Variable, Writer};

impl Writer<'_, '_> {
    /// Up to `most` statements, and then one that shows the variables of the scope.
    pub fn statements(&mut self, most: usize, depth: usize) -> Vec<Text> {
        let mut all = Vec::from_iter((0..self.dice.below(most + 1)).map(|_| self.statement(depth)));
        all.extend(self.dice.chance(60).then(|| self.print_scope()).flatten());
        all
    }

    pub fn statement(&mut self, depth: usize) -> Text {
        match self.dice.chance(15) {
            true => self.declaration().into_statement(),
            false => self.command(depth),
        }
    }

    /// A statement that declares nothing.
    fn command(&mut self, depth: usize) -> Text {
        let command = match depth.checked_sub(1).filter(|_| self.dice.chance(50)) {
            Some(depth) => match self.dice.below(12) {
                0..4 => self.choice(depth),
                4..9 => self.scoped(|this| this.repetition(depth)),
                9 => self.block(depth),
                _ => self.attempt(|this| this.statements(3, depth)),
            },
            None => self.simple(),
        };
        command.into_statement()
    }

    fn simple(&mut self) -> Text {
        let depth = self.dice.pick(&[0, 1, 1, 2, 2, 3]);
        let ty = self.variable(|_| true).filter(|_| self.dice.chance(50));
        let ty = ty.map_or_else(|| self.scalar_type(), |it| it.ty);
        let effect = match self.dice.below(40) {
            0..13 => self.assignment(&ty, depth),
            13..20 => self.call(|_| true, depth),
            20 => Some(self.expression(&ty, depth)),
            21 => Some(self.dice.pick(&["", "skip"]).into()),
            22 if self.dice.dares() => Some(text!["assert ", self.condition()]),
            22 => Some(text!["assert ", self.condition(), " || calls >= 0"]),
            23..30 => self.jump(),
            _ => None,
        };
        text![effect.unwrap_or_else(|| self.print(depth)), ";"]
    }

    fn print(&mut self, depth: usize) -> Text {
        if !self.prints {
            return self.assignment(&Type::Int, depth).unwrap_or(text![]);
        }
        let arguments = (0..self.dice.pick(&[0, 1, 1, 1, 2, 3])).map(|_| {
            let ty = self.printable_type();
            if self.dice.chance(20) { self.constant(&ty) } else { self.expression(&ty, depth) }
        });
        let arguments = Text::separated(arguments.collect(), ", ");
        text![self.dice.pick(&["print(", "println("]), arguments, ")"]
    }

    pub fn print_scope(&mut self) -> Option<Text> {
        let printable = self.innermost().iter().filter(|it| it.ty.is_printable());
        let names = Vec::from_iter(printable.map(|it| it.name.clone()));
        let print = |name| text!["print(", name, ", \" \");"];
        (self.prints && !names.is_empty())
            .then(|| text!["{", Text::lines(names.into_iter().map(print).collect()), "}"])
    }

    fn condition(&mut self) -> Text {
        let depth = self.dice.pick(&[0, 1, 1, 2, 2, 3]);
        self.expression(&Type::Bool, depth)
    }

    /// A way out, without its `;`. Most are under an `if`, and the others leave dead code behind.
    fn jump(&mut self) -> Option<Text> {
        let jump = match self.dice.below(10) {
            0..6 if self.place.in_loop => self.dice.pick(&["break", "continue"]).into(),
            0..8 if self.place.function.is_some() => text!["return", self.result(2)],
            _ if self.place.may_throw || self.dice.dares() => {
                text!["throw ", self.expression(&Type::Int, 1)]
            }
            _ if self.dice.chance(2) => "halt".into(),
            _ => return None,
        };
        Some(if self.dice.chance(85) { text!["if (", self.condition(), ") ", jump] } else { jump })
    }

    pub fn throw(&mut self) -> Text {
        text!["if (", self.condition(), ") throw ", self.expression(&Type::Int, 1), ";"]
    }

    /// What follows `return`.
    pub fn result(&mut self, depth: usize) -> Text {
        let ty = self.place.function.as_ref().and_then(|it| it.result.clone());
        ty.map_or(text![], |ty| text![" ", self.convertible(&ty, depth)])
    }

    /// The last statement of a function, which control cannot get past if there is a result.
    pub fn ending(&mut self) -> Text {
        let is_void = self.place.function.as_ref().is_some_and(|it| it.result.is_none());
        let ending = match self.dice.below(20) {
            0..12 if is_void => text![],
            12 | 13 => text![
                "if (",
                self.condition(),
                ") { ",
                self.ending(),
                " } else { ",
                self.ending(),
                " }"
            ],
            14 => self.attempt(|this| vec![this.statement(1), this.ending()]),
            15 => {
                let forever = self.dice.pick(&["while (true)", "for (;;)", "while (1 < 2)"]);
                text![forever, " { return", self.result(2), "; }"]
            }
            16 if self.place.may_throw => text!["throw ", self.expression(&Type::Int, 1), ";"],
            _ => text!["return", self.result(2), ";"],
        };
        ending.into_statement()
    }

    pub fn declaration(&mut self) -> Text {
        let (ty, name, depth) = (self.any_type(), self.unused_name(), self.dice.below(3));
        let declaration = match self.dice.below(10) {
            0..2 if ty.has_safe_default() || self.dice.dares() => {
                text![format!("{ty} {name}"), self.argument(&name, &ty)]
            }
            0..5 if matches!(ty, Type::Array(_)) => self.sized_array(&name, &ty, depth),
            5 => text![format!("var {name} = "), self.expression(&ty, depth)],
            6 => {
                let (first, value) = (self.fresh_name(), self.convertible(&ty, depth));
                self.declare(&first, ty.clone());
                text![
                    format!("{ty} {first} = "),
                    value,
                    format!(", {name} = "),
                    self.convertible(&ty, depth)
                ]
            }
            _ => text![format!("{ty} {name} = "), self.convertible(&ty, depth)],
        };
        self.declare(&name, ty);
        text![declaration, ";"]
    }

    fn argument(&mut self, name: &str, ty: &Type) -> Text {
        let value = match ty {
            _ if self.scopes.len() > 1 || self.dice.chance(30) => return text![],
            Type::Int => self.dice.number(32),
            Type::Long => self.dice.number(64),
            Type::Bool => self.dice.chance(70).to_string(),
            _ => return text![],
        };
        Text::argument(name, &value)
    }

    /// `int m[r, c]`, where the sizes may stop short of the last dimension.
    fn sized_array(&mut self, name: &str, ty: &Type, depth: usize) -> Text {
        let (mut element, mut sizes) = (ty, vec![]);
        while let Type::Array(inner) = element
            && (sizes.is_empty() || !self.dice.dares())
        {
            sizes.push(match self.dice.below(2) {
                _ if self.dice.dares() => text![self.expression(&Type::Int, depth), " % 3"],
                0 => self.dice.pick(&["2", "3"]).into(),
                _ => text!["2 + (", self.expression(&Type::Int, depth), " & 1)"],
            });
            element = inner;
        }
        if matches!(element, Type::Function(_)) && !self.dice.dares() {
            return text![format!("{ty} {name} = "), self.expression(ty, depth)];
        }
        text![
            format!("{element} {name}["),
            Text::separated(sizes, self.dice.pick(&[", ", "]["])),
            "]"
        ]
    }

    fn block(&mut self, depth: usize) -> Text {
        text!["{", Text::lines(self.scoped(|this| this.statements(4, depth))), "}"]
    }

    fn body(&mut self, depth: usize) -> Text {
        if self.dice.chance(80) { self.block(depth).into_statement() } else { self.command(depth) }
    }

    fn choice(&mut self, depth: usize) -> Text {
        let condition = text!["if (", self.condition(), ") "];
        match self.dice.below(5) {
            0 | 1 => text![condition, self.body(depth)],
            2 => text![condition, self.block(depth), " else ", self.choice(depth).into_statement()],
            _ => text![condition, self.block(depth), " else ", self.body(depth)],
        }
    }

    /// `try`, with a body and a handler that `write` gives.
    fn attempt(&mut self, write: impl Fn(&mut Self) -> Vec<Text>) -> Text {
        let body = self.scoped(|this| {
            this.place.may_throw = true;
            let before = this.dice.chance(60).then(|| [this.command(1), this.throw()]);
            before.into_iter().flatten().chain(write(this)).collect()
        });
        let (name, handler) = self.scoped(|this| {
            let name = this.unused_name();
            this.declare(&name, Type::Int);
            (name, write(this))
        });
        text!["try {", Text::lines(body), "} catch (int ", name, ") {", Text::lines(handler), "}"]
    }

    /// A loop. Nearly all count their rounds.
    fn repetition(&mut self, depth: usize) -> Text {
        let (i, rounds) = (self.fresh_name(), self.dice.pick(&[0, 1, 2, 2, 3, 3, 4, 6]));
        let ty = self.dice.pick(&[Type::Int, Type::Int, Type::Long]);
        let start = format!("{ty} {i} = 0;");
        self.innermost().push(Variable { name: i.clone(), ty, is_counter: true });
        let also = if self.dice.chance(25) { text![" && ", self.condition()] } else { text![] };
        let (free, step) = (self.condition(), self.assignment(&Type::Int, 1).unwrap_or(text![]));
        self.place.in_loop = true;
        let body = self.body(depth);
        let counted = match self.dice.below(50) {
            0 => text!["while (", free, ") ", body],
            1..20 => {
                return text![
                    format!("for ({start} {i} < {rounds}"),
                    also,
                    format!("; {i}++) "),
                    body
                ];
            }
            20..25 => text![format!("for (; {i}++ < {rounds}"), also, "; ", step, ") ", body],
            25..33 => text![format!("while ({i}++ < {rounds}"), also, ") ", body],
            33..42 => text!["do ", body, format!(" while (++{i} < {rounds}"), also, ");"],
            42 | 43 => text!["do ", body, " while (false);"],
            44 => text!["while (false) ", body],
            _ => {
                let forever = self.dice.pick(&["while (true)", "for (;;)"]);
                text![forever, format!(" {{ if (({i} += 1) > {rounds}) break; "), body, " }"]
            }
        };
        text!["{ ", start, " ", counted, " }"]
    }
}
