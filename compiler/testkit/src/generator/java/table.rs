//! The declarations of a program, and Java's rules of subtyping, membership and overloading.

use std::iter::successors;

/// An index into [`Table::classes`]. A class comes after its superclass.
pub(super) type ClassId = usize;

pub(super) const OBJECT: ClassId = 0;
pub(super) const MAIN: ClassId = 1;
/// What constructors are called here.
pub(super) const CONSTRUCTOR: &str = "<init>";

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Long,
    Boolean,
    String,
    Class(ClassId),
    Array(Box<Type>),
    /// That of `null` alone.
    Null,
}

impl Type {
    pub fn array(self) -> Type {
        Type::Array(self.into())
    }

    pub fn element(&self) -> Option<&Type> {
        if let Type::Array(element) = self { Some(element) } else { None }
    }

    pub fn dimensions(&self) -> usize {
        successors(self.element(), |it| it.element()).count()
    }

    pub fn is_reference(&self) -> bool {
        !matches!(self, Type::Int | Type::Long | Type::Boolean)
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Access {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Modifiers {
    pub access: Access,
    pub is_static: bool,
    pub is_final: bool,
    pub is_abstract: bool,
}

impl Modifiers {
    pub fn of(access: Access) -> Self {
        Modifiers { access, is_static: false, is_final: false, is_abstract: false }
    }
}

pub(super) struct Class {
    pub name: &'static str,
    pub superclass: Option<ClassId>,
    pub modifiers: Modifiers,
    pub fields: Vec<Field>,
    /// And the constructors.
    pub methods: Vec<Method>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub class: ClassId,
    /// Its place in its class.
    pub index: usize,
    pub name: &'static str,
    pub ty: Type,
    pub modifiers: Modifiers,
    pub has_initialiser: bool,
}

impl Field {
    /// Whether the constructors have to assign it.
    pub fn is_blank_final(&self) -> bool {
        self.modifiers.is_final && !self.has_initialiser
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Method {
    pub class: ClassId,
    pub name: &'static str,
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
    pub modifiers: Modifiers,
}

impl Method {
    pub fn has_signature_of(&self, other: &Method) -> bool {
        (self.name, &self.parameters) == (other.name, &other.parameters)
    }

    /// It goes by the name, so that overloads and overrides agree.
    pub fn takes_null(&self) -> bool {
        matches!(self.name, CONSTRUCTOR | "equals" | "g")
    }
}

#[derive(Default)]
pub(super) struct Table {
    pub classes: Vec<Class>,
}

impl Table {
    pub fn spelled(&self, ty: &Type) -> String {
        match ty {
            Type::Int => "int".into(),
            Type::Long => "long".into(),
            Type::Boolean => "boolean".into(),
            Type::String => "String".into(),
            Type::Class(class) => self.classes[*class].name.into(),
            Type::Array(element) => self.spelled(element) + "[]",
            Type::Null => unreachable!("it has no name"),
        }
    }

    /// A class and then its superclasses.
    fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        successors(Some(class), |&it| self.classes[it].superclass)
    }

    /// With the class itself.
    pub fn descendants(&self, class: ClassId) -> Vec<ClassId> {
        (0..self.classes.len()).filter(|&it| self.lineage(it).any(|it| it == class)).collect()
    }

    /// JLS 4.10.
    pub fn is_subtype(&self, ty: &Type, wider: &Type) -> bool {
        match (ty, wider) {
            (Type::Int, Type::Long) => true,
            (Type::Null, _) => wider.is_reference(),
            (_, Type::Class(OBJECT)) => ty.is_reference(),
            (Type::Class(class), Type::Class(wider)) => self.lineage(*class).any(|it| it == *wider),
            (Type::Array(element), Type::Array(wider)) if element.is_reference() => {
                self.is_subtype(element, wider)
            }
            _ => ty == wider,
        }
    }

    /// The fields of `class` that code in `from` may use. One that is private still hides (JLS 8.3).
    pub fn fields(&self, class: ClassId, from: ClassId) -> Vec<Field> {
        let mut found = Vec::<Field>::new();
        for field in self.lineage(class).flat_map(|it| &self.classes[it].fields) {
            if found.iter().all(|it| it.name != field.name) {
                found.push(field.clone());
            }
        }
        found.retain(|it| it.modifiers.access != Access::Private || [class, from] == [it.class; 2]);
        found
    }

    /// The methods and constructors of `class` that code in `from` may use (JLS 8.4.8).
    pub fn methods(&self, class: ClassId, from: ClassId) -> Vec<Method> {
        let mut found = Vec::<Method>::new();
        for it in self.lineage(class).flat_map(|it| &self.classes[it].methods) {
            let is_member = it.class == class || it.name != CONSTRUCTOR;
            let is_open = it.modifiers.access != Access::Private || [class, from] == [it.class; 2];
            if is_member && is_open && !found.iter().any(|own| own.has_signature_of(it)) {
                found.push(it.clone());
            }
        }
        found
    }

    /// Whether `target` is the most specific of the `methods` that take these types (JLS 15.12.2).
    pub fn resolves_to(&self, target: &Method, methods: &[Method], arguments: &[Type]) -> bool {
        let takes = |method: &Method, types: &[Type]| {
            method.parameters.len() == types.len()
                && types.iter().zip(&method.parameters).all(|(a, b)| self.is_subtype(a, b))
        };
        let mut applicable =
            methods.iter().filter(|it| it.name == target.name && takes(it, arguments));
        applicable.all(|it| takes(it, &target.parameters))
    }
}
