//! The class file of a declared class.

use impc_core::{ClassId, Constant, Storage};
use jvm_emit::{Attribute, Class, Error, Method};

use super::Object;
use crate::runtime::{self, Runtime};
use crate::symbols::classes::{field_access, method_access};

/// The code that goes into one declared class.
#[derive(Default)]
pub(super) struct Code<'o> {
    /// Its first methods, if those are encoded already.
    pub objects: Vec<&'o Object>,
    /// The others.
    pub methods: Vec<Method>,
}

/// The bytes of a class, and the class without the methods of `code`. Those come last.
pub(super) fn write(
    runtime: &Runtime,
    file_name: &str,
    id: ClassId,
    code: &Code,
) -> Result<(Class, Vec<u8>), Error> {
    let (table, declared) = (runtime.symbols.outline.classes, &runtime.symbols.declared);
    let mut class = declared.skeleton(id).clone();
    class.set_source_file(file_name)?;
    for &id in table.fields_of(id) {
        let (field, ty) = (table.field(id), declared.fields[id.0 as usize].ty());
        let added = class.add_field(field_access(field), field.name, ty)?;
        if let Storage::Static(_, Some(value)) = field.storage {
            class.add_field_attribute(&added, Attribute::ConstantValue(constant(value)))?;
        }
    }
    for &id in table.methods_of(id) {
        let (method, descriptor) = (table.method(id), declared.method(id).descriptor());
        if method.is_abstract() {
            class.declare_method(method_access(method), method.name, descriptor)?;
        } else if table.entry == Some(id) {
            let code = class.method(method_access(method), method.name, descriptor)?;
            class.add_method(runtime::entry_stub(runtime, code).build()?)?;
        }
    }

    let mut writer = class.writer()?;
    writer.reserve(code.objects.iter().map(|it| it.bytes().len()).sum());
    for Object { part, .. } in &code.objects {
        writer.add_part(part, 0..part.method_count())?;
    }
    code.methods.iter().try_for_each(|method| writer.add_method(method))?;
    let bytes = writer.finish()?;
    Ok((class, bytes))
}

fn constant(value: Constant) -> jvm_emit::Constant {
    match value {
        Constant::Int(value) => value.into(),
        Constant::Long(value) => value.into(),
        Constant::Bool(value) => i32::from(value).into(),
        Constant::String(text) => text.into(),
    }
}
