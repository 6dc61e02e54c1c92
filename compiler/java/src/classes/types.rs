//! What the names of types mean, and how messages write types.

use bumpalo_herd::Member;
use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;
use impc_core::{ClassId, MethodId, SortKind, Type};

use super::Table;
use crate::library::{self, Thrown};
use crate::problem::{Misspelt, Problem};
use crate::scopes::Target;
use crate::syntax::{Base, TypeName};
use crate::wording::unsupported;

/// What the name of a class means.
#[derive(Clone, Copy)]
pub(crate) enum Named<'s> {
    /// One of the program's, or `Object`.
    Class(ClassId),
    /// Another of Java's, by its name within `java.lang` or else by its whole name.
    Library(&'s str),
}

const IO_EXCEPTION: &str = "java.io.IOException";

impl<'s> Named<'s> {
    /// The class of `java.lang` with this name, if there is one.
    pub fn in_java_lang(name: &'s str) -> Option<Self> {
        match name {
            "Object" => Some(Named::Class(ClassId::OBJECT)),
            "String" | "System" | "Math" => Some(Named::Library(name)),
            _ => library::is_class(name).then_some(Named::Library(name)),
        }
    }
}

impl<'s> From<Named<'s>> for Target<'s> {
    fn from(named: Named<'s>) -> Self {
        match named {
            Named::Class(class) => Target::Class(class),
            Named::Library(name) => Target::Library(name),
        }
    }
}

impl<'t, 's> Table<'t, 's> {
    /// The class that a name means by itself. The file's classes hide those of the library.
    pub fn simply_named(&self, name: &'s str) -> Option<Named<'s>> {
        self.class_named(name).map(Named::Class).or_else(|| Named::in_java_lang(name))
    }

    /// The class that a type names, whatever its brackets.
    pub fn named(&self, written: &TypeName) -> Result<Named<'s>, Problem> {
        let path = if let Base::Class(path) = written.base { path } else { &[] };
        let word = |nth: usize| path.get(nth).map_or("", |&it| self.text.at(it));
        let is_in_java = matches!(word(0), "java" | "javax") && self.class_named(word(0)).is_none();
        let named = match (path.len(), word(0), word(1)) {
            (1, name, _) => self.simply_named(name),
            (3, "java", "lang") if is_in_java => Named::in_java_lang(word(2)),
            (3, "java", "io") if is_in_java && word(2) == "IOException" => {
                Some(Named::Library(IO_EXCEPTION))
            }
            _ if is_in_java => return Err(self.outside(written.span).into()),
            _ => None,
        };
        named.ok_or_else(|| self.unknown_class(written.span))
    }

    fn outside(&self, span: Span) -> Diagnostic {
        unsupported(span, format_args!("the class {}", quoted(self.text.at(span))))
    }

    fn unknown_class(&self, span: Span) -> Problem {
        let word = self.text.at(span);
        let error = Diagnostic::error(span, format!("unknown class {}", quoted(word)));
        match word {
            "var" => unsupported(span, "`var`").help("write the type").into(),
            "IOException" => error.help(format!("write `{IO_EXCEPTION}`")).into(),
            _ => {
                let misspelt = Misspelt { word: span, may_be_type: true, ..Misspelt::default() };
                Problem { error: error.label("not declared"), misspelt: Some(misspelt) }
            }
        }
    }

    #[inline]
    pub fn resolve<'a>(&self, written: &TypeName, arena: &Member<'a>) -> Result<Type<'a>, Problem> {
        let base = match written.base {
            Base::Int => Type::Int,
            Base::Long => Type::Long,
            Base::Boolean => Type::Bool,
            Base::Class(_) => match self.named(written)? {
                Named::Class(class) => Type::Class(class),
                Named::Library("String") => Type::String,
                Named::Library(_) => return Err(self.outside(written.span).into()),
            },
        };
        Ok((0..written.dimensions).fold(base, |element, _| Type::Array(arena.alloc(element))))
    }

    /// What `throws` allows with this name.
    pub(super) fn thrown(&self, written: &TypeName) -> Result<Thrown, Problem> {
        let thrown = match self.named(written)? {
            Named::Library(IO_EXCEPTION) => Some(Thrown::IO),
            Named::Library(name) => Thrown::in_java_lang(name),
            Named::Class(_) => None,
        };
        let message = || format!("{} is not an exception", quoted(self.text.at(written.span)));
        thrown.ok_or_else(|| Diagnostic::error(written.span, message()).into())
    }

    /// Whether a value of type `ty` may stand where a `wanted` is needed, without boxing.
    #[inline]
    pub fn widens(&self, ty: Type, wanted: Type) -> bool {
        matches!((ty, wanted), (Type::Int, Type::Long)) || self.hierarchy.is_subtype(ty, wanted)
    }

    /// Whether one reference could have both types.
    pub fn are_related(&self, a: Type, b: Type) -> bool {
        self.hierarchy.is_subtype(a, b) || self.hierarchy.is_subtype(b, a)
    }

    /// The narrowest type above two types of references, and whether Java's is no narrower. For
    /// strings and arrays, that has interfaces too.
    pub fn common_type(&self, a: Type<'t>, b: Type<'t>, arena: &Member<'t>) -> (Type<'t>, bool) {
        match (a, b) {
            _ if self.hierarchy.is_subtype(a, b) => (b, true),
            _ if self.hierarchy.is_subtype(b, a) => (a, true),
            (Type::Class(a), Type::Class(b)) => {
                let above = self.lineage(a).find(|&it| self.hierarchy.is_subclass(b, it));
                (above.map_or(Type::OBJECT, Type::Class), true)
            }
            (Type::Array(&a), Type::Array(&b)) if [a.sort(), b.sort()] == [SortKind::Ref; 2] => {
                let (element, is_exact) = self.common_type(a, b, arena);
                (Type::Array(arena.alloc(element)), is_exact)
            }
            (Type::Class(_), _) | (_, Type::Class(_)) => (Type::OBJECT, true),
            _ => (Type::OBJECT, false),
        }
    }

    /// A type as Java writes it.
    pub fn spelled(&self, ty: Type) -> String {
        let of_library = |name: &str| match self.class_named(name) {
            Some(_) => format!("java.lang.{name}"),
            None => name.into(),
        };
        match ty {
            Type::Int => "int".into(),
            Type::Long => "long".into(),
            Type::Bool => "boolean".into(),
            Type::String => of_library("String"),
            Type::OBJECT => of_library("Object"),
            Type::Class(class) => self.core.classes[class.0 as usize].name.into(),
            Type::Array(&element) => self.spelled(element) + "[]",
            Type::Big | Type::Function(_) => unreachable!("Java has no such type"),
        }
    }

    /// A type in backquotes. That of `null` has no other name.
    pub fn quoted(&self, ty: impl Into<Option<Type<'t>>>) -> String {
        quoted(ty.into().map_or("null".into(), |ty| self.spelled(ty)))
    }

    pub fn quoted_class(&self, class: ClassId) -> String {
        self.quoted(Type::Class(class))
    }

    /// What the core tree calls the code of a method, as in `A.f`.
    pub fn function_name(&self, id: MethodId) -> String {
        [self.hierarchy.class(self.method(id).class).name, self.method(id).name].join(".")
    }

    /// As in `f(int, A)`.
    pub fn signature(&self, id: MethodId) -> String {
        self.spelled_call(self.method(id).name, self.method(id).parameters())
    }

    pub fn spelled_call(&self, name: &str, parameters: &[Type]) -> String {
        let parameters = Vec::from_iter(parameters.iter().map(|&it| self.spelled(it)));
        format!("{name}({})", parameters.join(", "))
    }
}
