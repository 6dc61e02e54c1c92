//! What each class inherits, hides and overrides.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{declared_twice, quoted};
use impc_base::source::Span;
use impc_core::{Access, ClassId, FunctionType, MethodId, MethodKind, SortKind, Type};

use super::{CONSTRUCTOR, Maker, Origin, Table};
use crate::library::{Owner, Thrown};
use crate::problem::{Misspelt, Problem};
use crate::syntax;
use crate::wording::unsupported;

/// What an inherited method promises its callers.
struct Promise<'t> {
    class: ClassId,
    name: Option<Span>,
    access: Access,
    is_static: bool,
    is_final: bool,
    result: Option<Type<'t>>,
    throws: Thrown,
}

impl<'t, 's> Maker<'t, 's> {
    /// Files the members of each class over those of its superclass.
    pub fn inheritance(&mut self) {
        // For each class, how many abstract methods it has.
        let mut unwritten = vec![0_isize; self.table.members.len()];
        for class in self.table.by_rank() {
            let ranks = self.table.hierarchy.descendants(class);
            self.table.fields_by_name.enter(ranks.clone());
            self.table.methods_by_signature.enter(ranks.clone());
            self.table.overloads.enter(ranks);
            self.file_fields(class);
            let inherited = self.table.superclass(class).map_or(0, |it| unwritten[it.0 as usize]);
            let left = inherited
                + self.table.methods_of(class).map(|it| self.file_method(it)).sum::<isize>();
            if self.table.hierarchy.class(class).is_abstract {
                unwritten[class.0 as usize] = left;
            } else if left > 0 {
                self.report(|table| table.not_abstract(class));
            }
        }
    }

    fn file_fields(&mut self, class: ClassId) {
        for id in self.table.fields_of(class) {
            let name = self.table.field(id).name;
            let hidden = self.table.fields_by_name.declare(name, id);
            if let Some(first) = hidden.filter(|&it| self.table.field(it).class == class) {
                let what = format!("the field {}", quoted(name));
                self.report(|table| {
                    declared_twice(what, table.field_name(first), table.field_name(id))
                });
            }
        }
    }

    /// Gives what the method adds to the number of its class's abstract methods.
    fn file_method(&mut self, id: MethodId) -> isize {
        let method = *self.table.method(id);
        let is_constructor = method.kind == MethodKind::Constructor;
        let name = if is_constructor { CONSTRUCTOR } else { method.name };
        let hidden = self.table.methods_by_signature.declare((name, method.parameters()), id);
        if hidden.is_none() && !is_constructor {
            self.table.methods[id.0 as usize].earlier_overload =
                self.table.overloads.declare(name, id);
        }
        let Some(written) = self.table.written_method(id) else { return 0 };
        let fills = |hidden: Option<MethodId>, table: &Table| {
            isize::from(hidden.is_some_and(|it| table.is_abstract(it)))
        };
        let twin = hidden.filter(|&it| self.table.method(it).class == method.class);
        if let Some(first) = twin.and_then(|it| self.table.method_name(it)) {
            let what = |table: &Table| quoted(table.signature(id));
            self.report(|table| declared_twice(what(table), first, written.name.span));
            return -fills(twin, &self.table);
        }
        if is_constructor {
            return 0;
        }
        let inherited = hidden.filter(|&it| self.table.method(it).access != Access::Private);
        match self.table.check_override(id, written, inherited) {
            Ok(()) if method.kind == MethodKind::Static => {}
            Ok(()) => inherited.into_iter().for_each(|it| self.link(id, it)),
            Err(problem) => self.report(|_| problem),
        }
        isize::from(written.modifiers.is_abstract) - fills(inherited, &self.table)
    }

    /// Makes calls of `inherited` come to `id`. If that has a narrower result, a bridge passes them on.
    fn link(&mut self, id: MethodId, inherited: MethodId) {
        let (method, result) = (*self.table.method(id), self.table.method(inherited).ty.result);
        let kind = MethodKind::Instance { overrides: Some(inherited) };
        if method.ty.result == result {
            self.table.core.methods[id.0 as usize].kind = kind;
        } else {
            let ty = self.arena.alloc(FunctionType { result, ..*method.ty });
            let bridge = impc_core::Method { ty, kind, is_final: false, is_bridge: true, ..method };
            let bridge = self.add_method(bridge, Origin::Bridge(id), self.table.throws(id));
            self.table.members[method.class.0 as usize].bridges.push(bridge);
        }
    }
}

impl<'t, 's> Table<'t, 's> {
    fn promise(&self, id: MethodId) -> Promise<'t> {
        let impc_core::Method { class, access, is_final, kind, ty, .. } = *self.method(id);
        let (name, is_static) = (self.method_name(id), kind == MethodKind::Static);
        Promise {
            class,
            name,
            access,
            is_static,
            is_final,
            result: ty.result,
            throws: self.throws(id),
        }
    }

    /// That of a method of `Object` that the core tree does not have, if `id` has its signature.
    fn promise_of_object(&self, id: MethodId) -> Option<Promise<'t>> {
        let (name, parameters) = (self.method(id).name, self.method(id).parameters());
        Owner::Object.methods().find(|it| it.name == name && it.parameters == parameters)?;
        Some(Promise {
            access: Access::Protected,
            is_final: name != "clone",
            result: Some(Type::OBJECT),
            throws: Thrown::CLONE_NOT_SUPPORTED,
            ..self.promise(MethodId::TO_STRING)
        })
    }

    fn check_override(
        &self,
        id: MethodId,
        written: &syntax::Method,
        inherited: Option<MethodId>,
    ) -> Result<(), Problem> {
        let (method, name) = (self.method(id), written.name.span);
        if method.name == "finalize" && method.parameters().is_empty() {
            return Err(unsupported(name, "overriding `finalize`").into());
        }
        let promise = inherited.map(|it| self.promise(it)).or_else(|| self.promise_of_object(id));
        if let Some(promise) = &promise
            && let Some(reason) = self.breach(&self.promise(id), promise)
        {
            let (signature, class) = (quoted(self.signature(id)), self.quoted_class(promise.class));
            let message = format!("{signature} cannot override the method of {class}: {reason}");
            let error = Diagnostic::error(name, message);
            return Err(promise
                .name
                .into_iter()
                .fold(error, |it, at| it.also(at, "this one"))
                .into());
        }
        let Some(annotation) = written.modifiers.overrides else { return Ok(()) };
        let error = |message: &str| Diagnostic::error(annotation, message);
        if self.class_named("Override").is_some() {
            Err(error("`Override` is a class of this file, and not an annotation").into())
        } else if method.kind == MethodKind::Static {
            Err(error("a static method overrides nothing").into())
        } else if promise.is_none() {
            Err(self.overrides_nothing(id, name, annotation))
        } else {
            Ok(())
        }
    }

    /// Why a method with the promise `own` cannot stand in for one with the promise `old`.
    fn breach(&self, own: &Promise<'t>, old: &Promise<'t>) -> Option<String> {
        let result = |it: Option<Type<'t>>| it.map_or("`void`".into(), |ty| self.quoted(ty));
        let is_narrower = |(own, old): (Type, Type)| {
            own.sort() == SortKind::Ref && self.hierarchy.is_subtype(own, old)
        };
        Some(if own.is_static != old.is_static {
            format!("only {} is static", if own.is_static { "this one" } else { "that" })
        } else if old.is_final {
            "that is final".into()
        } else if own.access < old.access {
            let wanted = match old.access {
                Access::Public => "it has to be `public`",
                Access::Protected => "it has to be `protected` or `public`",
                Access::Package | Access::Private => "it cannot be `private`",
            };
            wanted.into()
        } else if own.result != old.result && !own.result.zip(old.result).is_some_and(is_narrower) {
            format!("its result is {}, and not {}", result(own.result), result(old.result))
        } else {
            format!("that does not throw `{}`", own.throws.beyond(old.throws)?)
        })
    }

    fn overrides_nothing(&self, id: MethodId, name: Span, annotation: Span) -> Problem {
        let (word, above) = (self.text.at(name), self.superclass(self.method(id).class));
        let error = Diagnostic::error(
            annotation,
            format!("{} overrides nothing", quoted(self.signature(id))),
        );
        match above.and_then(|it| self.overloads(it, word).pop()) {
            Some(other) if self.method(other).access != Access::Private => {
                error.help(format!("the inherited method is `{}`", self.signature(other))).into()
            }
            _ => Problem {
                error,
                misspelt: Some(Misspelt { word: name, methods_of: above, ..Misspelt::default() }),
            },
        }
    }

    fn not_abstract(&self, class: ClassId) -> Diagnostic {
        let is_left = |&id: &MethodId| {
            let signature = (self.method(id).name, self.method(id).parameters());
            self.is_abstract(id) && self.find_method(class, signature) == Some(id)
        };
        let left = self.lineage(class).flat_map(|it| self.methods_of(it)).find(is_left);
        let found = left.and_then(|it| Some((it, self.method_name(it)?, self.written(class)?)));
        let (id, at, written) = found.expect("an abstract method was counted");
        let (name, signature) = (self.quoted_class(class), quoted(self.signature(id)));
        Diagnostic::error(
            written.name.span,
            format!("{name} is not abstract, but has no body for {signature}"),
        )
        .also(at, "this is abstract")
        .help("write the method, or make the class `abstract`")
    }
}
