//! The classes of a program, in the terms of `Spec/Tree.v`. This is trusted, as [`crate::tree`] is.
//!
//! The specification numbers fields and virtual methods by themselves, so this gives those numbers.
//! Any would do for the source. These are the ones that the fields get when the classes are loaded.

use std::sync::Arc;

use impc_core::{
    ClassId, Classes, Constant, Declared, Field, FieldId, FunctionType, Global, MethodId, Program,
    Storage, Type,
};

use crate::term::Term::{self, Integer, Natural};
use crate::term::class_name;

/// The functions of `Spec/Root.v`, which follow the program's own, and what the JDK calls each. The
/// first four are in the order of the root's methods.
const ROOT_FUNCTIONS: [(&str, &str); 5] = [
    ("root_constructor", "java.lang.Object.<init>"),
    ("root_to_string", "java.lang.Object.toString"),
    ("root_equals", "java.lang.Object.equals"),
    ("root_hash_code", "java.lang.Object.hashCode"),
    ("show_object", "java.lang.String.valueOf"),
];
const SHOW_OBJECT: u32 = 4;

/// How the specification refers to the classes and the members of a program.
pub(crate) struct Numbering<'a> {
    declared_globals: &'a [Declared<'a>],
    /// How many functions the program has of its own.
    functions: u32,
    pub classes: &'a Classes<'a>,
    /// By [`ClassId`], as `Class.getName` gives them.
    names: Vec<String>,
    /// By [`ClassId`]. Each holds that of its superclass.
    types: Vec<Arc<Term>>,
    /// The classes, each after its superclass.
    in_order: Vec<ClassId>,
    /// The fields that are not static.
    members: Vec<FieldId>,
    globals: Vec<Global>,
    /// Each virtual method that overrides no other, and then those that override it.
    virtuals: Vec<Vec<MethodId>>,
    /// The index in those three of each field, of each global and of each method.
    member_indexes: Vec<u32>,
    global_indexes: Vec<u32>,
    virtual_indexes: Vec<u32>,
}

impl<'a> Numbering<'a> {
    /// `main` is the name that `java` is given.
    pub fn new(program: &Program<'a>, main: &str) -> Self {
        let classes = program.classes;
        let declared = impc_validate::declared_classes(classes, main);
        let names = declared.iter().map(|it| it.replace('/', "."));
        let names = Vec::from_iter(["java.lang.Object".into()].into_iter().chain(names));

        let mut in_order = Vec::from_iter(classes.declared());
        in_order.sort_by_key(|&it| classes.rank(it));
        let root = Arc::new(Term::constant("TObject"));
        let mut types = vec![root; names.len()];
        for &class in &in_order {
            let above = classes.class(class).superclass.unwrap_or(ClassId::OBJECT);
            let operands = [Natural(class.0 - 1), named(above, &types)];
            types[class.0 as usize] = Arc::new(Term::apply("TClass", operands));
        }

        let all_globals = (0..program.globals.len() as u32).map(Global);
        let mut globals = Vec::from_iter(all_globals.filter(|&it| classes.field_in(it).is_none()));
        let mut members = Vec::new();
        for &id in classes.declared().flat_map(|it| classes.fields_of(it)) {
            match classes.field(id).storage {
                Storage::Object => members.push(id),
                Storage::Static(global, _) => globals.push(global),
            }
        }

        let (virtuals, virtual_indexes) = virtual_methods(classes, &in_order);
        Numbering {
            member_indexes: indexes(classes.fields.len(), members.iter().map(|it| it.0)),
            global_indexes: indexes(program.globals.len(), globals.iter().map(|it| it.0)),
            declared_globals: program.globals,
            functions: program.functions.len() as u32,
            classes,
            names,
            types,
            in_order,
            members,
            globals,
            virtuals,
            virtual_indexes,
        }
    }

    /// Whether the program declares any class. Otherwise it has no code that needs the root.
    pub fn has_objects(&self) -> bool {
        !self.in_order.is_empty()
    }

    /// The name and the value of each term that [`Self::ty`] refers to, after those that it needs.
    pub fn definitions(&self) -> Vec<(String, Arc<Term>)> {
        let define = |it: &ClassId| (class_name(it.0 - 1), self.types[it.0 as usize].clone());
        self.in_order.iter().map(define).collect()
    }

    pub fn ty(&self, it: Type) -> Term {
        match it {
            Type::Int => Term::constant("TInt"),
            Type::Long => Term::constant("TLong"),
            Type::Bool => Term::constant("TBool"),
            Type::Big => Term::constant("TBig"),
            Type::String => Term::constant("TString"),
            Type::Array(&element) => Term::apply("TArray", [self.ty(element)]),
            Type::Function(function) => self.function_type(function),
            Type::Class(class) => named(class, &self.types),
        }
    }

    pub fn types(&self, all: &[Type]) -> Term {
        Term::list(all, |&it| self.ty(it))
    }

    pub fn function_type(&self, it: &FunctionType) -> Term {
        Term::apply("TFunction", [self.types(it.parameters), self.result_type(it)])
    }

    pub fn result_type(&self, it: &FunctionType) -> Term {
        it.result.map_or(Term::constant("TVoid"), |it| self.ty(it))
    }

    /// What the model of the JVM calls the method `name` of a class.
    pub fn full_name(&self, class: ClassId, name: &str) -> String {
        format!("{}.{name}", self.names[class.0 as usize])
    }

    pub fn member(&self, field: FieldId) -> Term {
        Natural(self.member_indexes[field.0 as usize])
    }

    pub fn global(&self, global: Global) -> Term {
        Natural(self.global_indexes[global.0 as usize])
    }

    /// The global that holds the program's arguments. It comes after all the others.
    pub fn arguments(&self) -> Term {
        Natural(self.globals.len() as u32)
    }

    /// The virtual method that `method` is, or overrides.
    pub fn selector(&self, method: MethodId) -> Term {
        Natural(self.virtual_indexes[method.0 as usize])
    }

    /// The method that [`Self::selector`] numbers.
    pub fn first_declaration(&self, method: MethodId) -> MethodId {
        self.virtuals[self.virtual_indexes[method.0 as usize] as usize][0]
    }

    /// The virtual methods that override no other.
    pub fn selectors(&self) -> impl Iterator<Item = MethodId> {
        self.virtuals.iter().map(|it| it[0])
    }

    /// The function of a method that is not abstract.
    pub fn code(&self, method: MethodId) -> Term {
        let of_the_root = self.functions + method.0;
        Natural(self.classes.method(method).code.map_or(of_the_root, |it| it.0))
    }

    /// The function that stands for [`Builtin::ShowObject`](impc_core::Builtin).
    pub fn show_object(&self) -> Term {
        Natural(self.functions + SHOW_OBJECT)
    }

    /// Those of [`ROOT_FUNCTIONS`] that the program has.
    pub fn root_functions(&self) -> &'static [(&'static str, &'static str)] {
        if self.has_objects() { &ROOT_FUNCTIONS } else { &[] }
    }

    /// The term for one of them.
    pub fn root_function(&self, name: &'static str) -> Term {
        let class_names = || Term::list(&self.names[1..], |it| Term::Text(it.clone()));
        match name {
            "root_to_string" => Term::apply(name, [class_names()]),
            _ => Term::constant(name),
        }
    }

    /// The fields of a `program` that are about its classes and its globals.
    pub fn tables(&self) -> Vec<(&'static str, Term)> {
        let member = |&id: &FieldId| {
            let Field { class, ty, .. } = *self.classes.field(id);
            Term::pair(self.ty(Type::Class(class)), self.ty(ty))
        };
        let globals = self.globals.iter().map(|it| self.declared_globals[it.0 as usize].ty);
        let arguments = self.classes.entry.map(|_| Type::Array(&Type::String));
        let constants = self.globals.iter().filter_map(|&it| self.preset(it));
        let presets = Term::Record(vec![
            ("constant_fields", Term::List(constants.collect())),
            ("arguments_field", Term::option(arguments.map(|_| self.arguments()))),
        ]);
        vec![
            ("has_objects", Term::bool(self.has_objects())),
            ("member_types", Term::list(&self.members, member)),
            ("virtual_methods", Term::column(&self.virtuals, |it| self.virtual_method(it))),
            ("global_types", Term::list(globals.chain(arguments), |it| self.ty(it))),
            ("first_values", presets),
        ]
    }

    fn preset(&self, global: Global) -> Option<Term> {
        let field = self.classes.field(self.classes.field_in(global)?);
        let Storage::Static(_, Some(constant)) = field.storage else { return None };
        let number = |width, value| Term::apply("Number", [Term::constant(width), Integer(value)]);
        let value = match constant {
            Constant::Int(value) => number("W32", value.into()),
            Constant::Long(value) => number("W64", value),
            Constant::Bool(value) => number("W32", value.into()),
            Constant::String(text) => Term::apply("Text", [Term::Text(text.into())]),
        };
        Some(Term::pair(self.global(global), value))
    }

    fn virtual_method(&self, overriders: &[MethodId]) -> Term {
        let first = self.classes.method(overriders[0]);
        let mut bodies = overriders.to_vec();
        bodies.sort_by_key(|&it| self.classes.method(it).class);
        let body = |id| {
            let method = self.classes.method(id);
            let code = (!method.is_abstract()).then(|| self.code(id));
            Term::pair(self.ty(Type::Class(method.class)), Term::option(code))
        };
        Term::Record(vec![
            ("receiver_type", self.ty(Type::Class(first.class))),
            ("argument_types", self.types(first.parameters())),
            ("answer_type", self.result_type(first.ty)),
            ("bodies", Term::list(bodies, body)),
        ])
    }
}

fn named(class: ClassId, types: &[Arc<Term>]) -> Term {
    match class {
        ClassId::OBJECT => Term::constant("TObject"),
        _ => Term::Class(class.0 - 1, types[class.0 as usize].clone()),
    }
}

/// For each number below `count`, where it is in `listed`.
fn indexes(count: usize, listed: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut indexes = vec![0; count];
    (0..).zip(listed).for_each(|(index, it)| indexes[it as usize] = index);
    indexes
}

/// The families of virtual methods, and the family of each. `in_order` is as in [`Numbering`].
fn virtual_methods(classes: &Classes, in_order: &[ClassId]) -> (Vec<Vec<MethodId>>, Vec<u32>) {
    let (mut families, mut indexes) = (Vec::<Vec<_>>::new(), vec![0; classes.methods.len()]);
    let root = (!in_order.is_empty()).then_some(&ClassId::OBJECT);
    let methods = root.into_iter().chain(in_order).flat_map(|&it| classes.methods_of(it));
    for &id in methods.filter(|&&it| classes.method(it).is_virtual()) {
        let index = match classes.method(id).overrides() {
            Some(inherited) => indexes[inherited.0 as usize],
            None => {
                families.push(Vec::new());
                families.len() as u32 - 1
            }
        };
        indexes[id.0 as usize] = index;
        families[index as usize].push(id);
    }
    (families, indexes)
}
