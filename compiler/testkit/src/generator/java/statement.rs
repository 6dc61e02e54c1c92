//! Statements. Each can complete normally, so none is unreachable, and each has lines of its own.

use super::table::Type;
use super::{HAS_FUEL, Local, VARIABLE_NAMES, Writer};
use crate::generator::text::{Text, text};

/// How deep the expressions of a statement are.
const DEPTH: usize = 2;

pub(super) fn braced(statements: Vec<Text>) -> Text {
    text!["{", Text::lines(statements), "}"]
}

impl Writer<'_, '_> {
    pub(super) fn statements(&mut self, count: usize, depth: usize) -> Vec<Text> {
        let mut all = Vec::new();
        for _ in 0..count {
            match self.dice.below(20) {
                0..3 => all.push(self.declaration()),
                3 => all.extend(self.late_assignment()),
                _ => all.push(self.statement(depth)),
            }
        }
        all
    }

    fn block(&mut self, depth: usize) -> Text {
        let count = 1 + self.dice.below(3);
        self.within(|_| {}, |this| braced(this.statements(count, depth)))
    }

    fn statement(&mut self, depth: usize) -> Text {
        match self.dice.below(if depth == 0 { 20 } else { 30 }) {
            0..7 => self.print(),
            7..12 => text![self.update(DEPTH), ";"],
            12..17 if self.context.may_call => text![self.any_call(DEPTH), ";"],
            12..17 => {
                let call = self.within(|it| it.may_call = true, |this| this.any_call(DEPTH));
                text!["if (", HAS_FUEL, ") ", call, ";"]
            }
            17..20 => self.jump(),
            20..22 => text!["if (", self.condition(), ") ", self.branch(depth - 1)],
            22..24 => {
                let (condition, yes) = (self.condition(), self.block(depth - 1));
                text!["if (", condition, ") ", yes, " else ", self.branch(depth - 1)]
            }
            24 => self.block(depth - 1),
            _ => self.within(|it| it.in_loop = true, |this| this.repetition(depth - 1)),
        }
        .into_statement()
    }

    fn branch(&mut self, depth: usize) -> Text {
        if self.dice.chance(50) { self.block(depth) } else { self.statement(depth) }
    }

    fn condition(&mut self) -> Text {
        self.expression(&Type::Boolean, DEPTH)
    }

    fn print(&mut self) -> Text {
        let ty = self.type_such_that(Self::can_show);
        match self.dice.below(30) {
            0 => "System.out.println();".into(),
            1 => "System.out.flush();".into(),
            2 => text!["System.out.write(", self.expression(&Type::Int, 1), ");"],
            3..8 => text!["System.out.print(", self.operand(&ty, true, DEPTH), ");"],
            _ => text!["System.out.println(", self.operand(&ty, true, DEPTH + 1), ");"],
        }
    }

    /// Prints the locals.
    pub(super) fn dump(&mut self) -> Vec<Text> {
        let shown = self.locals.iter().filter(|it| self.can_show(&it.ty));
        shown.map(|it| format!("System.out.println({});", it.name).into()).collect()
    }

    fn jump(&mut self) -> Text {
        let jump = match self.dice.below(4) {
            _ if self.dice.dares() => {
                text!["System.exit(", self.dice.pick(&["0", "1", "42", "300"]), ");"]
            }
            0..3 if self.context.in_loop => self.dice.pick(&["break;", "continue;"]).into(),
            0 | 1 if !self.context.in_main => self.return_statement(1),
            _ => ";".into(),
        };
        text!["if (", self.condition(), ") ", jump]
    }

    pub(super) fn return_statement(&mut self, depth: usize) -> Text {
        match self.context.result.clone() {
            Some(ty) => text!["return ", self.assignable(&ty, false, depth), ";"],
            None => "return;".into(),
        }
    }

    fn repetition(&mut self, depth: usize) -> Text {
        if self.dice.chance(30) {
            let ty = self.type_such_that(|_, it| it.dimensions() < 2);
            let element = self.narrower(&ty);
            let array = self.expression(&element.array(), 1);
            let name = self.declare(&ty, true);
            self.define(false);
            return text![
                "for (",
                self.declarator(&ty, &name),
                " : ",
                array,
                ") ",
                self.branch(depth)
            ];
        }
        let (i, rounds) = (self.declare(&Type::Int, false), self.dice.below(4));
        self.define(true);
        let (start, goes_on) = (format!("int {i} = 0;"), format!("{i}++ < {rounds}"));
        let repetition = match self.dice.below(7) {
            0 | 1 => {
                let step =
                    self.dice.pick(&[format!("{i}++"), format!("++{i}"), format!("{i} += 1")]);
                let more = if self.dice.chance(25) { text![", ", self.update(1)] } else { text![] };
                return text![
                    format!("for ({start} {i} < {rounds}; {step}"),
                    more,
                    ") ",
                    self.branch(depth)
                ];
            }
            2 => text!["while (", goes_on, ") ", self.branch(depth)],
            3 => text!["while (", goes_on, " && ", self.condition(), ") ", self.branch(depth)],
            4 => text!["do ", self.block(depth), " while (", goes_on, ");"],
            _ => {
                let body = vec![format!("if (!({goes_on})) break;").into(), self.statement(depth)];
                text![self.dice.pick(&["while (true) ", "for (;;) "]), braced(body)]
            }
        };
        braced(vec![start.into(), repetition])
    }

    /// One that no local in scope has.
    pub(super) fn new_name(&mut self) -> String {
        let name = self.dice.pick(&VARIABLE_NAMES);
        if self.locals.iter().all(|it| it.name != name) {
            return name.into();
        }
        self.fresh_names += 1;
        format!("v{}", self.fresh_names)
    }

    /// Brings a local into scope, without a value.
    fn declare(&mut self, ty: &Type, may_be_null: bool) -> String {
        let (name, ty) = (self.new_name(), ty.clone());
        self.locals.push(Local {
            name: name.clone(),
            ty,
            may_be_null,
            is_set: false,
            is_fixed: true,
        });
        name
    }

    /// Says that the latest local has its value.
    fn define(&mut self, is_fixed: bool) {
        let local = self.locals.last_mut().expect("it has been declared");
        (local.is_set, local.is_fixed) = (true, is_fixed);
    }

    /// `int[] a`, or now and then `int a[]`.
    pub(super) fn declarator(&mut self, ty: &Type, name: &str) -> String {
        match ty.element() {
            Some(element) if self.dice.chance(15) => {
                format!("{} {name}[]", self.table.spelled(element))
            }
            _ => format!("{} {name}", self.table.spelled(ty)),
        }
    }

    pub(super) fn declaration(&mut self) -> Text {
        let (ty, may_be_null, is_final) =
            (self.usable_type(), self.dice.chance(20), self.dice.chance(15));
        let mut declarators = Vec::new();
        for _ in 0..self.dice.pick(&[1, 1, 1, 1, 2]) {
            declarators.push(text![
                self.declare(&ty, may_be_null),
                " = ",
                self.initialiser(&ty, may_be_null)
            ]);
            self.define(is_final);
        }
        let modifier = if is_final { "final " } else { "" };
        text![modifier, self.table.spelled(&ty), " ", Text::separated(declarators, ", "), ";"]
    }

    pub(super) fn initialiser(&mut self, ty: &Type, may_be_null: bool) -> Text {
        match ty.element() {
            Some(element) if self.dice.chance(40) => self.elements(element, 1),
            _ => {
                let depth = self.dice.below(DEPTH + 1);
                self.assignable(ty, may_be_null, depth)
            }
        }
    }

    /// A local without an initialiser, and a statement after which it is definitely assigned (JLS 16).
    fn late_assignment(&mut self) -> [Text; 2] {
        let (ty, form) = (self.usable_type(), self.dice.below(5));
        let (name, is_final) = (self.declare(&ty, false), form < 2 && self.dice.chance(40));
        let (condition, [a, b]) = (
            self.condition(),
            [(); 2].map(|()| text![name.as_str(), " = ", self.assignable(&ty, false, 1)]),
        );
        let assignment = match form {
            0 => text![a, ";"],
            1 => text!["if (", condition, ") ", a, "; else ", b, ";"],
            2 => text!["while (true) { ", a, "; break; }"],
            3 => text!["do ", a, "; while (false);"],
            _ => text!["if (!(", condition, " && (", a, ") == ", name.as_str(), ")) ", b, ";"],
        };
        self.define(is_final);
        [text![if is_final { "final " } else { "" }, self.declarator(&ty, &name), ";"], assignment]
    }
}
