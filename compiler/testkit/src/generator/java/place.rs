//! Locals, fields and elements: reading them and assigning them.

use super::Writer;
use super::table::{ClassId, Field, MAIN, Type};
use crate::generator::text::{Text, text};

pub(super) struct Place {
    pub text: Text,
    pub may_be_null: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Read,
    Write,
}

impl Writer<'_, '_> {
    /// One of exactly this type.
    pub(super) fn place(&mut self, ty: &Type, how: Use, depth: usize) -> Option<Place> {
        let text = match self.dice.below(10) {
            0..4 => self.field_access(ty, how, depth),
            4 if depth > 0 && ty.dimensions() < 2 => Some(text![
                self.primary(&ty.clone().array(), depth - 1),
                "[",
                self.index(depth - 1),
                "]"
            ]),
            _ => None,
        };
        let of_heap = |text| Place { text, may_be_null: ty.is_reference() };
        text.map(of_heap)
            .or_else(|| self.local(ty, how))
            .or_else(|| self.field_access(ty, how, depth).map(of_heap))
    }

    fn local(&mut self, ty: &Type, how: Use) -> Option<Place> {
        let locals = self.locals.iter().filter(|it| it.is_set && it.ty == *ty);
        let local = self.dice.pick_from(locals.filter(|it| how == Use::Read || !it.is_fixed))?;
        Some(Place {
            text: local.name.as_str().into(),
            may_be_null: local.may_be_null && ty.is_reference(),
        })
    }

    fn index(&mut self, depth: usize) -> Text {
        match self.dice.below(3) {
            _ if self.dice.dares() => self.expression(&Type::Int, depth),
            0 => text![self.expression(&Type::Int, depth), " & 1"],
            index => (index - 1).to_string().into(),
        }
    }

    fn field_access(&mut self, ty: &Type, how: Use, depth: usize) -> Option<Text> {
        let context = self.context.clone();
        let has_objects = context.may_call && depth > 0;
        let is_usable = |(class, it): &(ClassId, Field)| {
            let is_unset = context.initialises.is_some() && it.is_blank_final();
            let is_in_reach =
                it.modifiers.is_static || has_objects || context.has_this && self.is_near(*class);
            it.ty == *ty && is_in_reach && !is_unset && (how == Use::Read || !it.modifiers.is_final)
        };
        let of_class =
            |class| self.table.fields(class, context.class).into_iter().map(move |it| (class, it));
        let fields =
            Vec::from_iter((MAIN..self.table.classes.len()).flat_map(of_class).filter(is_usable));
        let (class, field) = self.dice.pick_from(fields)?;

        let is_hidden = self.locals.iter().any(|it| it.name == field.name);
        let is_forward =
            field.class == class && context.initialises.is_some_and(|it| it <= field.index);
        let qualifier =
            self.qualifier(class, field.modifiers.is_static, !is_hidden && !is_forward, depth);
        Some(text![qualifier, field.name])
    }

    /// Whether `this` or `super` has this type.
    pub(super) fn is_near(&self, class: ClassId) -> bool {
        class == self.context.class
            || Some(class) == self.table.classes[self.context.class].superclass
    }

    /// What goes before the name of a member of `class`, with its dot.
    pub(super) fn qualifier(
        &mut self,
        class: ClassId,
        is_static: bool,
        may_be_bare: bool,
        depth: usize,
    ) -> Text {
        let (is_own, has_this) = (class == self.context.class, self.context.has_this);
        let has_objects = self.context.may_call && depth > 0;
        if has_objects && (self.dice.chance(30) || !(is_static || has_this && self.is_near(class)))
        {
            // A static member can be had through null.
            let object = self.operand(&Type::Class(class), is_static, depth - 1);
            return text![object, "."];
        }
        match (is_own, has_this && self.is_near(class)) {
            (true, _) if may_be_bare && self.dice.chance(70) => text![],
            (true, true) if !is_static || self.dice.chance(20) => "this.".into(),
            (false, true) if !is_static || self.dice.chance(20) => "super.".into(),
            _ => text![self.table.classes[class].name, "."],
        }
    }

    /// An expression that can be a statement, and that changes something if it can.
    pub(super) fn update(&mut self, depth: usize) -> Text {
        if self.dice.dares() {
            return self.covariant_store(depth);
        }
        for _ in 0..8 {
            let ty = self.usable_type();
            if let Some(assignment) = self.assignment(&ty, true, depth) {
                return assignment;
            }
        }
        "Main.fuel--".into()
    }

    fn covariant_store(&mut self, depth: usize) -> Text {
        let ty = self.type_such_that(|_, it| matches!(it, Type::Class(_)));
        let (narrower, wider) = (self.narrower(&ty).array(), ty.clone().array());
        let array = self.expression(&narrower, depth);
        text![self.cast(&wider, array), "[1] = ", self.assignable(&ty, true, depth)]
    }

    /// An assignment of this type, without parentheses.
    pub(super) fn assignment(
        &mut self,
        ty: &Type,
        may_be_null: bool,
        depth: usize,
    ) -> Option<Text> {
        let Place { text: place, may_be_null: takes_null } = self.place(ty, Use::Write, depth)?;
        let inner = depth.saturating_sub(1);
        Some(match (ty, self.dice.below(10)) {
            (Type::Int | Type::Long, 0) => text![place, self.dice.pick(&["++", "--"])],
            (Type::Int | Type::Long, 1) => text![self.dice.pick(&["++", "--"]), place],
            (Type::Int | Type::Long, 2..7) => {
                let right = self.dice.pick(&[ty.clone(), ty.clone(), Type::Int, Type::Long]);
                let (operator, operand) = self.arithmetic_step(&right, inner);
                text![place, " ", operator, "= ", operand]
            }
            (Type::Boolean, 0..4) => {
                text![place, self.dice.pick(&[" &= ", " |= ", " ^= "]), self.expression(ty, inner)]
            }
            (Type::String, 0..4) => text![place, " += ", self.short_text(inner)],
            _ => text![place, " = ", self.assignable(ty, may_be_null && takes_null, inner)],
        })
    }
}
