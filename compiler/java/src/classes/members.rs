//! The headings of fields, methods and constructors.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{declared_twice, quoted};
use impc_core::{ClassId, Field, FunctionType, Global, MethodId, MethodKind, Storage, Type};
use rustc_hash::FxHashMap;

use super::{Maker, Members, Method, Origin};
use crate::library::Thrown;
use crate::syntax::{self, TypeName};

impl<'t, 's> Maker<'t, 's> {
    pub fn members(&mut self) {
        let of_root =
            Method { origin: Origin::Root, throws: Thrown::NOTHING, earlier_overload: None };
        self.table.methods.resize(self.table.core.methods.len(), of_root);
        let (methods, constructors) =
            (0..self.table.methods.len() as u32, vec![MethodId::NEW_OBJECT]);
        self.table.members.push(Members { methods, constructors, ..Members::default() });

        let mut globals = 0;
        for (class, written) in (1..).map(ClassId).zip(&self.table.unit.classes) {
            let first = (self.table.fields.len() as u32, self.table.methods.len() as u32);
            written.fields.iter().for_each(|it| self.field(class, it, &mut globals));
            if !written.methods.iter().any(|it| it.is_constructor) {
                self.default_constructor(class, written);
            }
            written.methods.iter().for_each(|it| self.method(class, it));

            let fields = first.0..self.table.fields.len() as u32;
            let methods = first.1..self.table.methods.len() as u32;
            let constructs = |&it: &MethodId| self.table.method(it).kind == MethodKind::Constructor;
            let constructors = methods.clone().map(MethodId).filter(constructs).collect();
            self.table.members.push(Members { fields, methods, constructors, bridges: Vec::new() });
        }
    }

    /// A type that has an error is replaced, so that the rest of its heading can be read.
    fn type_of(&mut self, written: &TypeName) -> Type<'t> {
        self.or_report(self.table.resolve(written, &self.arena)).unwrap_or(Type::OBJECT)
    }

    fn field(&mut self, class: ClassId, written: &'s syntax::Field<'s>, globals: &mut u32) {
        let syntax::Field { modifiers, declarator } = written;
        let storage = match modifiers.is_static {
            true => Storage::Static(Global(std::mem::replace(globals, *globals + 1)), None),
            false => Storage::Object,
        };
        let (name, ty) = (self.kept_name(declarator.name.span), self.type_of(&declarator.ty));
        let (access, is_final) = (modifiers.access, modifiers.is_final);
        self.table.core.add_field(Field { class, name, ty, access, is_final, storage });
        self.table.fields.push(written);
    }

    fn default_constructor(&mut self, class: ClassId, written: &syntax::Class) {
        let parameters = self.arena.alloc_slice_copy(&[Type::Class(class)]);
        let method = impc_core::Method {
            class,
            name: self.table.hierarchy.class(class).name,
            ty: self.arena.alloc(FunctionType { parameters, result: None }),
            access: written.modifiers.access,
            ..*self.table.method(MethodId::NEW_OBJECT)
        };
        self.add_method(method, Origin::DefaultConstructor, Thrown::NOTHING);
    }

    fn method(&mut self, class: ClassId, written: &'s syntax::Method<'s>) {
        let syntax::Modifiers { access, is_static, is_final, .. } = written.modifiers;
        let (name, kind) = match is_static {
            _ if written.is_constructor => {
                (self.table.hierarchy.class(class).name, MethodKind::Constructor)
            }
            true => (self.kept_name(written.name.span), MethodKind::Static),
            false => (self.kept_name(written.name.span), MethodKind::Instance { overrides: None }),
        };
        let mut parameters = Vec::from_iter((!is_static).then_some(Type::Class(class)));
        parameters.extend(written.parameters.iter().map(|it| self.type_of(&it.ty)));
        self.limit_parameters(written, &parameters);
        let parameters = self.arena.alloc_slice_copy(&parameters);
        let result = written.result.map(|it| self.type_of(&it));
        let ty = self.arena.alloc(FunctionType { parameters, result });

        let thrown = written.throws.iter().filter_map(|it| self.or_report(self.table.thrown(it)));
        let throws = thrown.fold(Thrown::NOTHING, Thrown::with);
        let (is_bridge, code) = (false, None);
        let method = impc_core::Method { class, name, ty, kind, access, is_final, is_bridge, code };
        self.add_method(method, Origin::Written(written), throws);
        if written.braces.is_none() {
            self.distinguish_parameters(written);
        }
    }

    pub fn add_method(
        &mut self,
        method: impc_core::Method<'t>,
        origin: Origin<'s>,
        throws: Thrown,
    ) -> MethodId {
        self.table.methods.push(Method { origin, throws, earlier_overload: None });
        self.table.core.add_method(method)
    }

    fn limit_parameters(&mut self, written: &syntax::Method, parameters: &[Type]) {
        let most = impc_core::Method::MOST_SLOTS;
        if parameters.len() + parameters.iter().filter(|&&it| it == Type::Long).count() > most {
            let message = format!("too many parameters: Java's limit is {most}");
            let help = "a `long` counts twice, and `this` counts too";
            self.report(|_| Diagnostic::error(written.name.span, message).help(help));
        }
    }

    /// A method that has a body finds this out as it declares them.
    fn distinguish_parameters(&mut self, written: &syntax::Method) {
        let mut seen = FxHashMap::default();
        for syntax::Name { symbol, span } in written.parameters.iter().map(|it| it.name) {
            if let Some(first) = seen.insert(symbol, span) {
                self.report(|table| declared_twice(quoted(table.text.at(span)), first, span));
            }
        }
    }
}
