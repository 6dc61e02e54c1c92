//! What the declared classes and their members are called, and what they are declared as.

use impc_core::{ClassId, Classes, Field, Method, MethodId, MethodKind, Type};
use jvm_emit::{Access, Class, ClassName, Error, FieldRef, MethodRef};

use super::java;

/// Is in each name that the back end adds to a declared class, and in no name of a source.
pub(crate) const RESERVED: &str = "$$";

/// The program's classes in the JVM's terms.
pub(crate) struct Declared {
    /// By [`ClassId`].
    names: Vec<ClassName>,
    /// Each class but the root, without its members.
    skeletons: Vec<Class>,
    /// By [`FieldId`](impc_core::FieldId).
    pub fields: Vec<FieldRef>,
    /// By [`MethodId`].
    pub methods: Vec<MethodRef>,
}

impl Declared {
    /// `main` is the name that goes before those of made-up classes.
    pub fn new(table: &Classes, main: &str) -> Result<Self, Error> {
        let name = |class: &impc_core::Class| match class.line {
            _ if class.superclass.is_none() => Ok(ClassName::object()),
            0 => ClassName::new(&format!("{main}${}", class.name)),
            _ => ClassName::new(class.name),
        };
        let names = table.classes.iter().map(name).collect::<Result<_, _>>()?;
        let mut all =
            Declared { names, skeletons: Vec::new(), fields: Vec::new(), methods: Vec::new() };
        all.skeletons =
            table.declared().map(|it| all.declare(table, it)).collect::<Result<_, _>>()?;
        let field = |it: &Field| FieldRef::of(all.name(it.class), it.name, all.jvm_type(it.ty));
        all.fields = table.fields.iter().map(field).collect::<Result<_, _>>()?;
        let method = |it: &Method| {
            let name = if it.kind == MethodKind::Constructor { "<init>" } else { it.name };
            let parameters = it.parameters().iter().map(|&ty| all.jvm_type(ty)).collect();
            let result = it.ty.result.map(|ty| all.jvm_type(ty));
            MethodRef::of(all.name(it.class), name, parameters, result)
        };
        all.methods = table.methods.iter().map(method).collect::<Result<_, _>>()?;
        Ok(all)
    }

    fn declare(&self, table: &Classes, id: ClassId) -> Result<Class, Error> {
        let class = table.class(id);
        let access = flag(class.is_public, Access::PUBLIC)
            | flag(class.is_abstract, Access::ABSTRACT)
            | flag(class.is_final, Access::FINAL);
        let superclass = self.name(class.superclass.unwrap_or(ClassId::OBJECT));
        Class::declare(access, self.name(id).as_str(), superclass.as_str(), &[])
    }

    pub fn name(&self, class: ClassId) -> &ClassName {
        &self.names[class.0 as usize]
    }

    pub fn skeleton(&self, class: ClassId) -> &Class {
        &self.skeletons[class.0 as usize - 1]
    }

    pub fn method(&self, method: MethodId) -> &MethodRef {
        &self.methods[method.0 as usize]
    }

    /// The JVM's type for one of the tree.
    pub fn jvm_type(&self, ty: Type) -> jvm_emit::Type {
        match ty {
            Type::Int | Type::Function(_) => jvm_emit::Type::Int,
            Type::Long => jvm_emit::Type::Long,
            Type::Bool => jvm_emit::Type::Boolean,
            Type::Big | Type::String | Type::Array(_) | Type::Class(_) => self.jvm_class(ty).into(),
        }
    }

    /// The class of a value of this type, or of its box if it is primitive.
    pub fn jvm_class(&self, ty: Type) -> ClassName {
        match ty {
            Type::Int | Type::Function(_) => java::class("Integer"),
            Type::Long => java::class("Long"),
            Type::Bool => java::class("Boolean"),
            Type::Big => java::class("Number"),
            Type::String => ClassName::string(),
            Type::Class(class) => self.name(class).clone(),
            Type::Array(Type::Big) => java::class("BigInteger[]"),
            Type::Array(&element) => ClassName::array_of(self.jvm_type(element))
                .expect("a front end limits the dimensions and the names"),
        }
    }
}

/// `method` with another class or another name.
pub(crate) fn variant(
    method: &MethodRef,
    class: &ClassName,
    name: &str,
) -> Result<MethodRef, Error> {
    MethodRef::of(class, name, method.parameters().into(), method.result().cloned())
}

pub(crate) fn field_access(field: &Field) -> Access {
    let is_static = matches!(field.storage, impc_core::Storage::Static(..));
    visibility(field.access) | flag(is_static, Access::STATIC) | flag(field.is_final, Access::FINAL)
}

pub(crate) fn method_access(method: &Method) -> Access {
    visibility(method.access)
        | flag(method.kind == MethodKind::Static, Access::STATIC)
        | flag(method.is_final, Access::FINAL)
        | flag(method.is_abstract(), Access::ABSTRACT)
        | flag(method.is_bridge, Access::BRIDGE | Access::SYNTHETIC)
}

fn visibility(access: impc_core::Access) -> Access {
    match access {
        impc_core::Access::Private => Access::PRIVATE,
        impc_core::Access::Package => Access::PACKAGE,
        impc_core::Access::Protected => Access::PROTECTED,
        impc_core::Access::Public => Access::PUBLIC,
    }
}

fn flag(is_set: bool, flag: Access) -> Access {
    if is_set { flag } else { Access::PACKAGE }
}
