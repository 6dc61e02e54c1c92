//! Making the table of classes.

use bumpalo_herd::Member;

use crate::class::Family;
use crate::*;

/// Collects classes and members, in any order. Each gets the next id of its kind.
pub struct ClassTable<'a> {
    /// The classes so far.
    pub classes: Vec<Class<'a>>,
    /// The fields so far.
    pub fields: Vec<Field<'a>>,
    /// The methods so far.
    pub methods: Vec<Method<'a>>,
}

const ROOT: Class = Class {
    name: "Object",
    line: 0,
    superclass: None,
    is_public: true,
    is_abstract: false,
    is_final: false,
};

const fn of_root(
    name: &'static str,
    kind: MethodKind,
    ty: &'static FunctionType<'static>,
) -> Method<'static> {
    let (class, access) = (ClassId::OBJECT, Access::Public);
    Method { class, name, ty, kind, access, is_final: false, is_bridge: false, code: None }
}

const ROOT_METHODS: [Method; 4] = {
    const ONE: &[Type] = &[Type::OBJECT];
    const TWO: &[Type] = &[Type::OBJECT, Type::OBJECT];
    let instance = MethodKind::Instance { overrides: None };
    [
        of_root("Object", MethodKind::Constructor, &FunctionType { parameters: ONE, result: None }),
        of_root(
            "toString",
            instance,
            &FunctionType { parameters: ONE, result: Some(Type::String) },
        ),
        of_root("equals", instance, &FunctionType { parameters: TWO, result: Some(Type::Bool) }),
        of_root("hashCode", instance, &FunctionType { parameters: ONE, result: Some(Type::Int) }),
    ]
};

/// A table with the root and its methods.
impl Default for ClassTable<'_> {
    fn default() -> Self {
        ClassTable { classes: vec![ROOT], fields: Vec::new(), methods: ROOT_METHODS.into() }
    }
}

impl<'a> ClassTable<'a> {
    /// Adds a class, whose superclass may come later.
    pub fn add_class(&mut self, class: Class<'a>) -> ClassId {
        self.classes.push(class);
        ClassId(self.classes.len() as u32 - 1)
    }

    /// Adds a field.
    pub fn add_field(&mut self, field: Field<'a>) -> FieldId {
        self.fields.push(field);
        FieldId(self.fields.len() as u32 - 1)
    }

    /// Adds a method.
    pub fn add_method(&mut self, method: Method<'a>) -> MethodId {
        self.methods.push(method);
        MethodId(self.methods.len() as u32 - 1)
    }

    /// The table, for [`Program::classes`]. `entry` is [`Classes::entry`].
    pub fn finish(&self, entry: Option<MethodId>, arena: &Member<'a>) -> &'a Classes<'a> {
        let count = self.classes.len();
        let fields = grouped(count, self.fields.iter().map(|it| Some(it.class)), FieldId, arena);
        let methods = grouped(count, self.methods.iter().map(|it| Some(it.class)), MethodId, arena);
        let below = grouped(count, self.classes.iter().map(|it| it.superclass), ClassId, arena);
        let families = arena.alloc_slice_fill_with(count, |class| Family {
            fields: fields[class],
            methods: methods[class],
            subclasses: below[class],
            descendants: [0; 2],
        });
        number_descendants(families);
        let global = |field: &Field| match field.storage {
            Storage::Static(global, _) => Some(global.0),
            Storage::Object => None,
        };
        arena.alloc(Classes {
            classes: arena.alloc_slice_copy(&self.classes),
            fields: arena.alloc_slice_copy(&self.fields),
            methods: arena.alloc_slice_copy(&self.methods),
            entry,
            families,
            by_function: inverse(self.methods.iter().map(|it| Some(it.code?.0)), MethodId, arena),
            by_global: inverse(self.fields.iter().map(global), FieldId, arena),
        })
    }
}

/// For each class, the ids of the items that name it.
fn grouped<'a, Id: Copy>(
    classes: usize,
    named: impl Iterator<Item = Option<ClassId>>,
    id: fn(u32) -> Id,
    arena: &Member<'a>,
) -> Vec<&'a [Id]> {
    let mut groups = vec![Vec::new(); classes];
    for (index, class) in (0..).zip(named) {
        class.into_iter().for_each(|class| groups[class.0 as usize].push(id(index)));
    }
    groups.iter().map(|group| &*arena.alloc_slice_copy(group)).collect()
}

/// For each number, the id of the item that has it.
fn inverse<'a, Id: Copy>(
    numbers: impl Iterator<Item = Option<u32>> + Clone,
    id: fn(u32) -> Id,
    arena: &Member<'a>,
) -> &'a [Option<Id>] {
    let count = numbers.clone().flatten().max().map_or(0, |last| last as usize + 1);
    let ids = arena.alloc_slice_fill_copy(count, None);
    for (index, number) in (0..).zip(numbers) {
        number.into_iter().for_each(|number| ids[number as usize] = Some(id(index)));
    }
    ids
}

fn number_descendants(families: &mut [Family]) {
    let (mut next, mut pending) = (0, vec![(ClassId::OBJECT, true)]);
    while let Some((class, is_entered)) = pending.pop() {
        let family = &mut families[class.0 as usize];
        if is_entered {
            (family.descendants[0], next) = (next, next + 1);
            pending.push((class, false));
            pending.extend(family.subclasses.iter().map(|&it| (it, true)));
        } else {
            family.descendants[1] = next;
        }
    }
}
