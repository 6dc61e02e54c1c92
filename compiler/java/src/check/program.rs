//! A program without its code: all that is settled before any body is checked.

use bumpalo_herd::Herd;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_base::{Diagnostic, Options};
use impc_core::build::ClassTable;
use impc_core::{
    Access, ClassId, Declared, Field, FunctionValues, Heading, MethodId, MethodKind, Outline,
    Storage, Type,
};

use super::constants::Constants;
use crate::classes::Table;

/// The static method that the program starts in: that of `--class`, or else the first.
pub(super) fn entry(table: &Table, options: &Options) -> Result<Option<MethodId>, Diagnostic> {
    let main_of = |class: ClassId| {
        let id = table.find_method(class, ("main", &[Type::Array(&Type::String)]))?;
        let main = table.method(id);
        let starts = main.kind == MethodKind::Static && main.access == Access::Public;
        (starts && main.ty.result.is_none()).then_some(id)
    };
    let Some(name) = &options.class else {
        let own_main = |class| main_of(class).filter(|&it| table.method(it).class == class);
        return Ok(table.hierarchy.declared().find_map(own_main));
    };
    table.class_named(name).map(main_of).ok_or_else(|| {
        let names = table.core.classes[1..].iter().map(|it| it.name);
        Diagnostic::general(format!(
            "`--class` names {}, but the file has no such class",
            quoted(name)
        ))
        .maybe_help(closest(name, names).map(did_you_mean))
        .in_file(table.text.source.name())
    })
}

pub(super) fn outline<'t>(
    table: &Table<'t, '_>,
    constants: &Constants<'t>,
    entry: Option<MethodId>,
    arenas: &'t Herd,
) -> Outline<'t> {
    let (arena, ClassTable { classes, fields, methods }) = (arenas.get(), &table.core);
    let mut fields = fields.clone();
    for &(id, constant) in &constants.first_values {
        if let Storage::Static(_, first) = &mut fields[id.0 as usize].storage {
            *first = Some(constant);
        }
    }
    let global = |it: &Field<'t>| {
        let name = arena.alloc_str(&[table.hierarchy.class(it.class).name, it.name].join("."));
        Declared { name, ty: it.ty }
    };
    let heading =
        |&id| Heading { name: arena.alloc_str(&table.function_name(id)), ty: table.method(id).ty };
    Outline {
        globals: fields
            .iter()
            .filter(|it| matches!(it.storage, Storage::Static(..)))
            .map(global)
            .collect(),
        functions: table.functions.iter().map(heading).collect(),
        classes: ClassTable { classes: classes.clone(), fields, methods: methods.clone() }
            .finish(entry, &arena),
        values: FunctionValues::default(),
    }
}
