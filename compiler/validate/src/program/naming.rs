//! What the types and the classes of a source are called in the JVM.

use impc_core::{ClassId, Classes, FunctionType, Method, MethodId, MethodKind, SortKind, Type};
use rustc_hash::FxHashMap;

use super::{OBJECT, Ty, is_in_reserved_package, slots};
use crate::Checked;
use crate::certificate::Unbounded;
use crate::class::{modified_utf8, shown};

/// Is in each name that a build adds to a declared class, and in no name of its source.
pub const RESERVED: &str = "$$";

/// The internal name of the class that holds all that is in no declared class. `main` is the name
/// that `java` is given.
pub fn own_class(classes: &Classes, main: &str) -> String {
    main.replace('.', "/") + if classes.are_written() { RESERVED } else { "" }
}

/// The internal name of each class that a program declares.
pub fn declared_classes(classes: &Classes, main: &str) -> Vec<String> {
    let name = |id| match classes.class(id) {
        made_up if made_up.line == 0 => format!("{}${}", main.replace('.', "/"), made_up.name),
        written => written.name.into(),
    };
    classes.declared().map(name).collect()
}

/// The names for one build.
pub struct Naming<'s> {
    pub classes: &'s Classes<'s>,
    pub unbounded: Unbounded,
    /// As [`own_class`].
    pub own: String,
    /// No type of any use has a longer descriptor.
    pub longest_type: usize,
    /// By [`ClassId`].
    names: Vec<Vec<u8>>,
    ids: FxHashMap<Vec<u8>, ClassId>,
}

/// 255 dimensions, and a well-known class.
const LONGEST_BUILTIN_TYPE: usize = 300;

impl<'s> Naming<'s> {
    /// Checks that all the classes are in one package, and that no two have one name.
    pub fn new(classes: &'s Classes<'s>, unbounded: Unbounded, main: &str) -> Checked<Self> {
        ensure!(!is_in_reserved_package(main), "the JVM keeps the package of `{main}` for itself");
        ensure!(!(classes.are_written() && main.contains(['.', '/'])), "`{main}` is in a package");
        for class in classes.declared().map(|it| classes.class(it)) {
            let is_plain = !class.name.contains(RESERVED) && !class.name.contains('/');
            // A digit would make it one of the chain.
            let starts_well = class.line != 0 || class.name.starts_with(char::is_alphabetic);
            ensure!(
                is_plain && starts_well,
                "no class may be called `{}`",
                class.name.escape_debug()
            );
        }
        let root = (!classes.is_empty()).then(|| OBJECT.to_owned());
        let names = root.into_iter().chain(declared_classes(classes, main));
        let names = Vec::from_iter(names.map(|it| modified_utf8(&it).into_owned()));
        let mut ids = FxHashMap::default();
        for (id, name) in (0..).map(ClassId).zip(&names) {
            ensure!(
                ids.insert(name.clone(), id).is_none(),
                "two classes are called `{}`",
                shown(name)
            );
        }
        let longest_type = LONGEST_BUILTIN_TYPE + names.iter().map(Vec::len).max().unwrap_or(0);
        Ok(Naming { classes, unbounded, own: own_class(classes, main), longest_type, names, ids })
    }

    pub fn name(&self, class: ClassId) -> &[u8] {
        &self.names[class.0 as usize]
    }

    /// The class of the source with this internal name.
    pub fn class(&self, name: &[u8]) -> Option<ClassId> {
        self.ids.get(name).copied()
    }

    /// The method of the root with this name and this descriptor.
    pub fn root_method(&self, name: &[u8], descriptor: &[u8]) -> Option<MethodId> {
        self.classes.methods_of(ClassId::OBJECT).iter().copied().find(|&id| {
            let method = self.classes.method(id);
            method_name(method).as_bytes() == name && self.member_descriptor(method) == descriptor
        })
    }

    /// Appends the descriptor of what a type of the source becomes.
    pub fn describe(&self, mut ty: Type, descriptor: &mut Vec<u8>) {
        let is_number = ty == Type::Big && self.unbounded == Unbounded::Number;
        let innermost = loop {
            match ty {
                Type::Int | Type::Function(_) => break Ty::INT,
                Type::Long => break Ty::LONG,
                Type::Bool => break Ty::BOOL,
                Type::Big if is_number => break Ty::NUMBER,
                Type::Big => break Ty::BIG,
                Type::String => break Ty::STRING,
                Type::Class(class) => {
                    return descriptor.extend([b"L", self.name(class), b";"].concat());
                }
                Type::Array(element) => ty = *element,
            }
            descriptor.push(b'[');
        };
        descriptor.extend(innermost.descriptor());
    }

    pub fn descriptor(&self, ty: Type) -> Vec<u8> {
        let mut descriptor = Vec::new();
        self.describe(ty, &mut descriptor);
        descriptor
    }

    /// Whether a function of this type takes its arguments in one `Object[]`.
    pub fn is_wide(&self, ty: &FunctionType) -> bool {
        self.is_wide_list(ty.parameters.iter().map(|ty| ty.sort()))
    }

    /// Whether arguments of these sorts are passed in one `Object[]`. A program without classes keeps
    /// a slot for dispatchers.
    pub fn is_wide_list(&self, sorts: impl Iterator<Item = SortKind>) -> bool {
        sorts.map(slots).sum::<u32>() > if self.classes.is_empty() { 254 } else { 255 }
    }

    /// The descriptor of a function of this type, with `prefix` before its parameters.
    pub fn function_descriptor(&self, prefix: &str, ty: &FunctionType) -> Vec<u8> {
        let mut descriptor = [b"(", prefix.as_bytes()].concat();
        if self.is_wide(ty) {
            descriptor.extend(Ty::OBJECTS.descriptor());
        } else {
            ty.parameters.iter().for_each(|&parameter| self.describe(parameter, &mut descriptor));
        }
        descriptor.push(b')');
        match ty.result {
            Some(result) => self.describe(result, &mut descriptor),
            None => descriptor.push(b'V'),
        }
        descriptor
    }

    pub fn member_descriptor(&self, method: &Method) -> Vec<u8> {
        self.function_descriptor(
            "",
            &FunctionType { parameters: method.parameters(), ..*method.ty },
        )
    }
}

pub fn method_name<'s>(method: &Method<'s>) -> &'s str {
    if method.kind == MethodKind::Constructor { "<init>" } else { method.name }
}
