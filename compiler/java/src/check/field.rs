//! Uses of fields, and their initialisers.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;
use impc_core::{FieldId, Storage, Variable};

use super::checker::Checker;
use super::constants::Known;
use super::place::{Holder, Place, Usage, Writes};
use super::value::Value;

impl<'t> Checker<'t, '_> {
    pub fn is_static(&self, id: FieldId) -> bool {
        matches!(self.table.field(id).storage, Storage::Static(..))
    }

    /// The field of `object`, which is given unless the field is static. If it `is_own`, it is written
    /// `name` or `this.name`, which is how a constructor may assign a final one.
    pub fn field_place(
        &mut self,
        id: FieldId,
        object: Option<Value<'t>>,
        span: Span,
        is_own: bool,
    ) -> Option<Place<'t>> {
        let (field, line) = (self.table.field(id), self.lines.line(span.start));
        let holder = match (field.storage, object) {
            (Storage::Static(global, _), None) => Holder::Variable(Variable::Global(global)),
            (Storage::Static(global, _), Some(object)) => {
                Holder::Static(self.alloc(object), global)
            }
            (Storage::Object, _) => Holder::Field(self.alloc(object?), id, line),
        };
        let constant = match self.constants[id.0 as usize] {
            Known::Constant(value) => Some(self.alloc(self.literal(value))),
            Known::Variable | Known::Begun => None,
            Known::Waiting => {
                self.awaited.push(id);
                None
            }
            Known::Broken => return None,
        };
        let slot = self.blank_fields.get(&id).copied().filter(|_| is_own);
        let writes = match slot {
            _ if !field.is_final => Writes::Any,
            Some(_) => Writes::Once,
            None => Writes::Never,
        };
        let declared = Some(self.table.field_name(id));
        Some(Place { holder, ty: field.ty, span, declared, writes, slot, constant })
    }

    /// As [`Self::field_place`], after a `.`. There an object is evaluated even if the field is constant.
    pub fn selected_field(
        &mut self,
        id: FieldId,
        object: Option<Value<'t>>,
        span: Span,
        is_own: bool,
    ) -> Option<Place<'t>> {
        let mut place = self.field_place(id, object, span, is_own)?;
        if let (Some(&constant), Some(_)) = (place.constant, object) {
            // The field itself may not be set yet, so it is read only to fault on null.
            let field = self.load(place.holder, place.ty);
            let value = self.after(field, constant);
            place.constant = Some(self.alloc(value));
        }
        Some(place)
    }

    /// An initialiser may not read a field by its name alone before that is declared.
    pub fn require_declared(&mut self, id: FieldId, span: Span, usage: Usage) {
        let Some(initialised) = self.initialised_field else { return };
        let is_later = id >= initialised && self.table.field(id).class == self.class;
        if is_later && usage == Usage::Read && self.is_static(id) == self.is_static(initialised) {
            self.report(|this| {
                let place = if id == initialised {
                    "in its own initialiser"
                } else {
                    "before its declaration"
                };
                let message = format!("{} is used {place}", quoted(this.table.text.at(span)));
                Diagnostic::error(span, message).also(this.table.field_name(id), "declared here")
            });
        }
    }

    /// The value that a field is declared with, if it has one and that has no error.
    pub fn field_initialiser(&mut self, id: FieldId) -> Option<Value<'t>> {
        let written = self.table.written_field(id).declarator.value.as_ref()?;
        self.initialised_field = Some(id);
        let value = self.initialiser(written, Some(self.table.field(id).ty));
        self.initialised_field = None;
        value
    }
}
