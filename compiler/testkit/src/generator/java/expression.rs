//! Expressions. Each has exactly the type that is asked for, and needs no further parentheses to
//! be an operand.

use super::place::{Place, Use};
use super::table::{OBJECT, Type};
use super::{HAS_FUEL, Writer};
use crate::generator::text::{Text, text};

const ARITHMETIC: [&str; 14] =
    ["+", "+", "-", "-", "*", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"];
const RELATIONS: [&str; 6] = [" < ", " <= ", " > ", " >= ", " == ", " != "];
const LOGIC: [&str; 9] = [" && ", " && ", " || ", " || ", " & ", " | ", " ^ ", " == ", " != "];

impl Writer<'_, '_> {
    /// One that is not null.
    pub(super) fn expression(&mut self, ty: &Type, depth: usize) -> Text {
        self.operand(ty, false, depth)
    }

    /// One that an index may follow.
    pub(super) fn primary(&mut self, ty: &Type, depth: usize) -> Text {
        text!["(", self.expression(ty, depth), ")"]
    }

    /// One that can be assigned to `ty`.
    pub(super) fn assignable(&mut self, ty: &Type, may_be_null: bool, depth: usize) -> Text {
        let narrower = self.type_for(ty, may_be_null);
        self.operand(&narrower, may_be_null, depth)
    }

    pub(super) fn type_for(&mut self, ty: &Type, may_be_null: bool) -> Type {
        match self.narrower(ty) {
            _ if may_be_null && ty.is_reference() && self.dice.chance(12) => Type::Null,
            narrower if may_be_null || self.can_make(&narrower) => narrower,
            _ => ty.clone(),
        }
    }

    /// With a `depth` of zero, it calls nothing but constructors.
    pub(super) fn operand(&mut self, ty: &Type, may_be_null: bool, depth: usize) -> Text {
        let simplest = match ty {
            Type::Null => return "null".into(),
            Type::Int => "1".into(),
            Type::Long => "1L".into(),
            Type::Boolean => "true".into(),
            Type::String => "\"a\"".into(),
            _ => format!("(({}) null)", self.table.spelled(ty)),
        };
        let may_be_null =
            ty.is_reference() && (may_be_null || self.dice.dares() && self.dice.chance(20));
        let compound = (depth > 0).then(|| self.compound(ty, may_be_null, depth)).flatten();
        compound.unwrap_or_else(|| self.leaf(ty, may_be_null, depth)).into_expression(&simplest)
    }

    fn leaf(&mut self, ty: &Type, may_be_null: bool, depth: usize) -> Text {
        if self.context.has_this && *ty == Type::Class(self.context.class) && self.dice.chance(50) {
            return "this".into();
        }
        // A constructor may take an object of its own class.
        let must_end = depth == 0 && matches!(ty, Type::Class(_));
        match self.place(ty, Use::Read, depth).filter(|_| self.dice.chance(80)) {
            Some(Place { text, may_be_null: true }) if !may_be_null => {
                let (place, other) = (text.clone(), self.fresh(ty, 0));
                text!["(", text, " != null ? ", place, " : ", other, ")"]
            }
            Some(place) => place.text,
            None if may_be_null && (must_end || !self.can_make(ty) || self.dice.chance(15)) => {
                self.cast(ty, "null".into())
            }
            None => self.fresh(ty, depth),
        }
    }

    /// A literal, or something new.
    fn fresh(&mut self, ty: &Type, depth: usize) -> Text {
        match *ty {
            Type::Class(OBJECT) if self.has_bare_objects && self.dice.chance(50) => {
                "new Object()".into()
            }
            Type::Class(OBJECT) => {
                let string = self.literal(&Type::String);
                self.cast(ty, string.into())
            }
            Type::Class(class) => match self.construction(class, depth) {
                (object, made) if made == class => object,
                (object, _) => self.cast(ty, object),
            },
            Type::Array(ref element) if self.dice.chance(50) => {
                text!["new ", self.table.spelled(ty), " ", self.elements(element, depth)]
            }
            Type::Array(_) => self.blank_array(ty, depth),
            _ => self.literal(ty).into(),
        }
    }

    /// An array initialiser.
    pub(super) fn elements(&mut self, ty: &Type, depth: usize) -> Text {
        let (count, inner) = (2 + self.dice.below(2), depth.saturating_sub(1));
        let element = |_| match ty.element() {
            Some(element) if self.dice.chance(60) => self.elements(element, inner),
            // Or an array could hold another, and that another, without end.
            _ if depth == 0 && *ty == Type::Class(OBJECT) => self.operand(ty, true, 0),
            _ => self.assignable(ty, true, inner),
        };
        let elements = Text::separated((0..count).map(element).collect(), ", ");
        text!["{", elements, self.dice.pick(&["}", "}", "}", ",}"])]
    }

    fn blank_array(&mut self, ty: &Type, depth: usize) -> Text {
        let (base, sized) =
            (self.table.spelled(ty).replace("[]", ""), 1 + self.dice.below(ty.dimensions()));
        let size = |_| match self.dice.below(3) {
            _ if self.dice.dares() => text!["[", self.expression(&Type::Int, 0), " % 3]"],
            0 if depth > 0 => text!["[", self.expression(&Type::Int, depth - 1), " & 1 | 2]"],
            _ => "[2]".into(),
        };
        let sizes = Text::row((0..sized).map(size).collect());
        text!["new ", base, sizes, "[]".repeat(ty.dimensions() - sized)]
    }

    pub(super) fn cast(&self, ty: &Type, operand: Text) -> Text {
        text!["((", self.table.spelled(ty), ") ", operand, ")"]
    }

    fn compound(&mut self, ty: &Type, may_be_null: bool, depth: usize) -> Option<Text> {
        let inner = depth - 1;
        let text = match (self.dice.below(20), ty) {
            (0..4, _) if self.context.may_call => {
                return self.call(|it| it.result.as_ref() == Some(ty), depth);
            }
            (0, _) => {
                let paid = self
                    .within(|it| it.may_call = true, |this| this.operand(ty, may_be_null, depth));
                text![HAS_FUEL, " ? ", paid, " : ", self.operand(ty, may_be_null, 0)]
            }
            (4, _) => {
                let condition = self.expression(&Type::Boolean, inner);
                let mut arms =
                    [self.operand(ty, may_be_null, inner), self.assignable(ty, may_be_null, inner)];
                arms.rotate_left(self.dice.below(2));
                let [yes, no] = arms;
                text![condition, " ? ", yes, " : ", no]
            }
            (5, _) if self.can_make(ty) => self.assignment(ty, may_be_null, inner)?,
            (6..16, Type::Int | Type::Long) => self.number(ty, inner),
            (6..18, Type::Boolean) => self.truth(inner),
            (6..14, Type::String) => self.concatenation(inner),
            (6..9 | 14, _) if ty.is_reference() => {
                return Some(self.conversion(ty, may_be_null, inner));
            }
            _ => return None,
        };
        Some(text!["(", text, ")"])
    }

    /// A cast, up or down.
    fn conversion(&mut self, ty: &Type, may_be_null: bool, depth: usize) -> Text {
        let mut wider = self.reference_type();
        if !self.table.is_subtype(ty, &wider) {
            wider = Type::Class(OBJECT);
        }
        let value = self.assignable(ty, may_be_null, depth);
        match self.place(&wider, Use::Read, 0) {
            _ if self.dice.dares() => {
                let anything = self.operand(&wider, true, depth);
                self.cast(ty, anything)
            }
            Some(Place { text: place, .. }) if self.dice.chance(60) => {
                let test = text![place.clone(), " instanceof ", self.table.spelled(ty)];
                text!["(", test, " ? ", self.cast(ty, place), " : ", value, ")"]
            }
            _ if self.dice.chance(60) => self.cast(ty, self.cast(&wider, value)),
            _ => self.cast(ty, value),
        }
    }

    fn number(&mut self, ty: &Type, depth: usize) -> Text {
        let is_int = *ty == Type::Int;
        match self.dice.below(24) {
            0 | 1 => text![self.dice.pick(&["- ", "~", "+ "]), self.expression(ty, depth)],
            2 | 3 => {
                let from = self.dice.pick(&[Type::Int, Type::Long]);
                text!["(", self.table.spelled(ty), ") ", self.expression(&from, depth)]
            }
            4 => text!["Math.abs(", self.expression(ty, depth), ")"],
            5 | 6 => {
                let (a, b) = (self.expression(ty, depth), self.assignable(ty, false, depth));
                text![self.dice.pick(&["Math.min(", "Math.max("]), a, ", ", b, ")"]
            }
            7 if is_int => text![self.expression(&Type::String, depth), ".length()"],
            8 if is_int => {
                let array = self.type_such_that(|_, it| it.dimensions() > 0);
                text![self.primary(&array, depth), ".length"]
            }
            9 if is_int => {
                let digits = match self.context.in_main {
                    _ if self.dice.dares() => self.operand(&Type::String, true, depth),
                    true if self.dice.chance(50) => return "System.in.read()".into(),
                    _ => text!["\"\" + ", self.expression(ty, depth)],
                };
                text!["Integer.parseInt(", digits, ")"]
            }
            // Whatever the precedence, the leftmost operand makes the whole a `long`.
            _ => {
                let mut chain = vec![self.expression(ty, depth)];
                for _ in 0..self.dice.pick(&[1, 1, 1, 2, 3]) {
                    let right = self.narrower(ty);
                    let (operator, operand) = self.arithmetic_step(&right, depth);
                    chain.push(text![" ", operator, " ", operand]);
                }
                Text::row(chain)
            }
        }
    }

    /// An operator and its right operand.
    pub(super) fn arithmetic_step(&mut self, ty: &Type, depth: usize) -> (&'static str, Text) {
        let (operator, operand) = (self.dice.pick(&ARITHMETIC), self.expression(ty, depth));
        let must_be_odd = matches!(operator, "/" | "%") && !self.dice.dares();
        (operator, if must_be_odd { text!["(", operand, " | 1)"] } else { operand })
    }

    fn truth(&mut self, depth: usize) -> Text {
        match self.dice.below(16) {
            0 => text!["!", self.expression(&Type::Boolean, depth)],
            1..4 => {
                let mut chain = vec![self.expression(&Type::Boolean, depth)];
                for _ in 0..self.dice.pick(&[1, 1, 2, 3]) {
                    chain.push(text![
                        self.dice.pick(&LOGIC),
                        self.expression(&Type::Boolean, depth)
                    ]);
                }
                Text::row(chain)
            }
            4..7 => {
                let ty = if self.dice.chance(30) { Type::String } else { self.reference_type() };
                let (a, b) = (self.operand(&ty, true, depth), self.assignable(&ty, true, depth));
                text![a, self.dice.pick(&[" == ", " != "]), b]
            }
            7..10 => {
                let (ty, other) = (self.reference_type(), self.reference_type());
                let is_related =
                    self.table.is_subtype(&ty, &other) || self.table.is_subtype(&other, &ty);
                let tested = if is_related { other } else { self.narrower(&ty) };
                text![self.operand(&ty, true, depth), " instanceof ", self.table.spelled(&tested)]
            }
            10 => {
                let ty = self.dice.pick(&[Type::String, Type::String, Type::Class(OBJECT)]);
                text![
                    self.expression(&Type::String, depth),
                    ".equals(",
                    self.assignable(&ty, true, depth),
                    ")"
                ]
            }
            _ => {
                let types = [(); 2].map(|()| self.dice.pick(&[Type::Int, Type::Int, Type::Long]));
                let [a, b] = types.map(|it| self.expression(&it, depth));
                text![a, self.dice.pick(&RELATIONS), b]
            }
        }
    }

    /// Only one part may be long, or a loop could double a string again and again.
    fn concatenation(&mut self, depth: usize) -> Text {
        let mut parts = vec![self.operand(&Type::String, true, depth)];
        // Numbers may be added before they meet the string.
        if self.dice.chance(15) {
            parts.splice(..0, [Type::Int, Type::Long].map(|it| self.expression(&it, depth)));
        } else if self.dice.chance(40) {
            parts.insert(0, self.short_text(depth));
        }
        let count = self.dice.below(3).max(usize::from(parts.len() == 1));
        parts.extend((0..count).map(|_| self.short_text(depth)));
        Text::separated(parts, " + ")
    }

    /// Something to add to a string.
    pub(super) fn short_text(&mut self, depth: usize) -> Text {
        match self.type_such_that(Self::can_show) {
            _ if self.dice.chance(3) => "null".into(),
            Type::String => self.literal(&Type::String).into(),
            ty => self.operand(&ty, true, depth),
        }
    }
}
