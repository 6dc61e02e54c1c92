//! The rules for objects.

use super::{Checked, Flaw, Walk, require};
use crate::*;

impl<'w, 'a: 'w> Walk<'w, 'a> {
    fn classes(&self) -> &'w Classes<'w> {
        self.around.outline.classes
    }

    /// The class of the method whose code this is.
    fn own_class(&self) -> Option<ClassId> {
        self.method.map(|it| it.class)
    }

    /// The call that has to come first, if this is a constructor.
    pub(super) fn delegation(&self) -> Checked<Option<&'a Call<'a>>> {
        if self.method.is_none_or(|it| it.kind != MethodKind::Constructor) {
            return Ok(None);
        }
        let call = self.function.delegation().ok_or(Flaw::WrongConstruction)?;
        Ok(Some(call))
    }

    /// A type that null has, and that casts and class tests may name.
    pub(super) fn object_type(&self, ty: Type<'w>) -> Checked<Type<'w>> {
        let mut innermost = ty;
        while let Some(element) = innermost.element() {
            innermost = element;
        }
        let exists = match innermost {
            Type::Class(class) => (class.0 as usize) < self.classes().classes.len(),
            Type::Int | Type::Long | Type::Bool | Type::String => !self.classes().is_empty(),
            Type::Big | Type::Function(_) | Type::Array(_) => false,
        };
        require(exists && ty.sort() == SortKind::Ref, Flaw::WrongType).map(|()| ty)
    }

    pub(super) fn object(&mut self, value: Any<'a>) -> Checked<Type<'w>> {
        let ty = self.infer(value)?;
        self.object_type(ty)
    }

    pub(super) fn upcast(&mut self, it: &'a Conversion<'a>) -> Checked<Type<'w>> {
        let (from, to) = (self.object(it.value.any())?, self.object_type(it.ty)?);
        require(self.classes().is_subtype(from, to), Flaw::WrongType).map(|()| to)
    }

    /// The type of a field that is read, or else set.
    pub(super) fn field(&mut self, at: &'a FieldOf<'a>, is_set: bool) -> Checked<Type<'w>> {
        let field = self.classes().fields.get(at.field.0 as usize).ok_or(Flaw::Missing)?;
        require(matches!(field.storage, Storage::Object), Flaw::WrongMember)?;
        self.may_use(field, is_set)?;
        self.expect(at.object.any(), Type::Class(field.class)).map(|()| field.ty)
    }

    pub(super) fn may_use_global(&self, global: Global, is_set: bool) -> Checked {
        let field = self.classes().field_in(global).map(|it| self.classes().field(it));
        field.map_or(Ok(()), |field| self.may_use(field, is_set))
    }

    fn may_use(&self, field: &Field, is_set: bool) -> Checked {
        let is_guarded = field.access == Access::Private || (is_set && field.is_final);
        require(!is_guarded || self.own_class() == Some(field.class), Flaw::Forbidden)
    }

    /// A function may be called by its id if it is no method's code, or a static one's.
    pub(super) fn may_call(&self, function: FunctionId) -> Checked {
        let Some(id) = self.classes().method_with(function) else { return Ok(()) };
        require(self.callable(id)?.kind == MethodKind::Static, Flaw::WrongMember)
    }

    fn callable(&self, id: MethodId) -> Checked<&'w Method<'w>> {
        let method = self.classes().methods.get(id.0 as usize).ok_or(Flaw::Missing)?;
        let may_call = method.access != Access::Private || self.own_class() == Some(method.class);
        require(may_call, Flaw::Forbidden).map(|()| method)
    }

    pub(super) fn virtual_call(&mut self, id: MethodId, call: &'a Call<'a>) -> Checked<Gives<'w>> {
        let method = self.callable(id)?;
        require(method.is_virtual(), Flaw::WrongMember)?;
        self.arguments(call.arguments, method.ty.parameters)?;
        Ok(method.ty.result.into())
    }

    pub(super) fn direct_call(&mut self, id: MethodId, call: &'a Call<'a>) -> Checked<Gives<'w>> {
        let (method, own) = (self.callable(id)?, self.own_class().ok_or(Flaw::Forbidden)?);
        let is_instance = matches!(method.kind, MethodKind::Instance { .. });
        require(is_instance && !method.is_abstract(), Flaw::WrongMember)?;
        require(method.class == own || self.is_inherited(id, own), Flaw::Forbidden)?;
        let (&receiver, arguments) = call.arguments.split_first().ok_or(Flaw::WrongCount)?;
        self.expect(receiver, Type::Class(own))?;
        self.arguments(arguments, method.parameters())?;
        Ok(method.ty.result.into())
    }

    /// Whether the superclass of `class` has the method `id`, and has not overridden it.
    fn is_inherited(&self, id: MethodId, class: ClassId) -> bool {
        let classes = self.classes();
        let overriders = self.around.overriders.get(&id).map_or(&[][..], Vec::as_slice);
        classes.class(class).superclass.is_some_and(|above| {
            // None of them is below another, so only the last that comes before it can be above it.
            let before = overriders.partition_point(|&it| classes.rank(it) <= classes.rank(above));
            classes.is_subclass(above, classes.method(id).class)
                && overriders[..before].last().is_none_or(|&it| !classes.is_subclass(above, it))
        })
    }

    pub(super) fn new_object(&mut self, id: MethodId, call: &'a Call<'a>) -> Checked<Gives<'w>> {
        let class = self.constructor(id, call)?;
        require(!self.classes().class(class).is_abstract, Flaw::WrongConstruction)?;
        Ok(Gives::Value(Type::Class(class)))
    }

    pub(super) fn delegate(&mut self, id: MethodId, call: &'a Call<'a>) -> Checked<Gives<'w>> {
        let is_first = self.delegation()?.is_some_and(|first| std::ptr::eq(first, call));
        let own = self.own_class().filter(|_| is_first).ok_or(Flaw::WrongConstruction)?;
        let class = self.constructor(id, call)?;
        let is_next = class == own || self.classes().class(own).superclass == Some(class);
        require(is_next, Flaw::WrongConstruction).map(|()| Gives::Value(Type::Class(own)))
    }

    fn constructor(&mut self, id: MethodId, call: &'a Call<'a>) -> Checked<ClassId> {
        let method = self.callable(id)?;
        require(method.kind == MethodKind::Constructor, Flaw::WrongMember)?;
        self.arguments(call.arguments, method.parameters()).map(|()| method.class)
    }
}
