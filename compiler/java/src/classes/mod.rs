//! The table of classes: all that the body of one method has to know of the rest of the program.

mod hierarchy;
mod members;
mod overriding;
mod types;

use bumpalo_herd::{Herd, Member};
use impc_base::Diagnostic;
use impc_base::diagnostic::MOST;
use impc_base::source::Span;
use impc_core::build::ClassTable;
use impc_core::{ClassId, Classes, FieldId, FunctionId, MethodId, Type};
use rustc_hash::FxHashMap;
pub(crate) use types::Named;

use crate::library::Thrown;
use crate::problem::Problem;
use crate::scopes::Inherited;
use crate::syntax::{self, Unit};
use crate::text::Text;

/// What constructors are filed under. No method has this name.
pub(crate) const CONSTRUCTOR: &str = "this";

/// The name of a method and the types of its parameters.
type Signature<'t> = (&'t str, &'t [Type<'t>]);

/// The classes of a program. What is in the core tree lives for `'t`, and the syntax tree for `'s`.
pub(crate) struct Table<'t, 's> {
    pub unit: &'s Unit<'s>,
    pub text: Text<'s>,
    /// The classes and their members, as the core tree will have them.
    pub core: ClassTable<'t>,
    /// The classes alone, ranked.
    pub hierarchy: &'t Classes<'t>,
    /// The method whose code each function is. Those of one class come together.
    pub functions: Vec<MethodId>,
    /// For each class, where its members are.
    members: Vec<Members>,
    fields: Vec<&'s syntax::Field<'s>>,
    methods: Vec<Method<'s>>,
    classes_by_name: FxHashMap<&'s str, ClassId>,
    fields_by_name: Inherited<&'t str, FieldId>,
    methods_by_signature: Inherited<Signature<'t>, MethodId>,
    /// The last method that has brought a new signature to a name.
    overloads: Inherited<&'t str, MethodId>,
}

#[derive(Default)]
struct Members {
    fields: std::ops::Range<u32>,
    /// Constructors too, but no bridges.
    methods: std::ops::Range<u32>,
    constructors: Vec<MethodId>,
    bridges: Vec<MethodId>,
}

/// What the core tree does not say of a method.
#[derive(Clone, Copy)]
struct Method<'s> {
    origin: Origin<'s>,
    throws: Thrown,
    /// If it brings a new signature to its name, the last method to do so before it.
    earlier_overload: Option<MethodId>,
}

/// Why there is a method.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'s> {
    /// `Object` has it.
    Root,
    Written(&'s syntax::Method<'s>),
    DefaultConstructor,
    /// It overrides what this method could not, which has a narrower result.
    Bridge(MethodId),
}

/// A table that is being made.
struct Maker<'t, 's> {
    table: Table<'t, 's>,
    arena: Member<'t>,
    problems: Vec<Problem>,
}

impl<'t, 's> Table<'t, 's> {
    /// Reads the headings of classes and members. There is a table unless `diagnostics` has new errors.
    pub fn new(
        unit: &'s Unit<'s>,
        arenas: &'t Herd,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (core, functions, members, fields, methods) = Default::default();
        let (classes_by_name, fields_by_name, methods_by_signature, overloads) = Default::default();
        let table = Table {
            unit,
            text: unit.text,
            core,
            hierarchy: Classes::NONE,
            functions,
            members,
            fields,
            methods,
            classes_by_name,
            fields_by_name,
            methods_by_signature,
            overloads,
        };
        let mut maker = Maker { table, arena: arenas.get(), problems: Vec::new() };
        // Each step builds on the one before, so an error would only be repeated.
        for step in [Maker::classes, Maker::members, Maker::inheritance] {
            step(&mut maker);
            if !maker.problems.is_empty() {
                maker.table.publish(maker.problems, diagnostics);
                return None;
            }
        }
        maker.table.number_functions();
        Some(maker.table)
    }

    fn number_functions(&mut self) {
        for members in &self.members[1..] {
            for id in members.methods.clone().map(MethodId).chain(members.bridges.iter().copied()) {
                if !self.is_abstract(id) {
                    self.core.methods[id.0 as usize].code =
                        Some(FunctionId(self.functions.len() as u32));
                    self.functions.push(id);
                }
            }
        }
    }

    /// How `class` is written, unless it is `Object`.
    pub fn written(&self, class: ClassId) -> Option<&'s syntax::Class<'s>> {
        self.unit.classes.get((class.0 as usize).checked_sub(1)?)
    }

    pub fn class_named(&self, name: &str) -> Option<ClassId> {
        self.classes_by_name.get(name).copied()
    }

    pub fn superclass(&self, class: ClassId) -> Option<ClassId> {
        self.core.classes[class.0 as usize].superclass
    }

    /// `class` and its ancestors, the nearest first.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&it| self.superclass(it))
    }

    /// All classes, each just before its descendants.
    pub fn by_rank(&self) -> Vec<ClassId> {
        let mut all = Vec::from_iter((0..self.core.classes.len() as u32).map(ClassId));
        all.sort_unstable_by_key(|&it| self.hierarchy.rank(it));
        all
    }

    /// The fields that `class` itself declares.
    pub fn fields_of(&self, class: ClassId) -> impl Iterator<Item = FieldId> + use<> {
        self.members[class.0 as usize].fields.clone().map(FieldId)
    }

    /// The methods and constructors that `class` itself declares.
    pub fn methods_of(&self, class: ClassId) -> impl Iterator<Item = MethodId> + use<> {
        self.members[class.0 as usize].methods.clone().map(MethodId)
    }

    pub fn constructors(&self, class: ClassId) -> &[MethodId] {
        &self.members[class.0 as usize].constructors
    }

    pub fn field(&self, id: FieldId) -> &impc_core::Field<'t> {
        &self.core.fields[id.0 as usize]
    }

    pub fn written_field(&self, id: FieldId) -> &'s syntax::Field<'s> {
        self.fields[id.0 as usize]
    }

    pub fn field_name(&self, id: FieldId) -> Span {
        self.written_field(id).declarator.name.span
    }

    pub fn method(&self, id: MethodId) -> &impc_core::Method<'t> {
        &self.core.methods[id.0 as usize]
    }

    pub fn origin(&self, id: MethodId) -> Origin<'s> {
        self.methods[id.0 as usize].origin
    }

    pub fn written_method(&self, id: MethodId) -> Option<&'s syntax::Method<'s>> {
        if let Origin::Written(method) = self.origin(id) { Some(method) } else { None }
    }

    pub fn method_name(&self, id: MethodId) -> Option<Span> {
        self.written_method(id).map(|it| it.name.span)
    }

    pub fn is_abstract(&self, id: MethodId) -> bool {
        self.written_method(id).is_some_and(|it| it.modifiers.is_abstract)
    }

    pub fn throws(&self, id: MethodId) -> Thrown {
        self.methods[id.0 as usize].throws
    }

    /// The nearest field with this name, from `class` up.
    #[inline]
    pub fn find_field(&self, class: ClassId, name: &str) -> Option<FieldId> {
        let fields: &Inherited<&str, _> = &self.fields_by_name;
        fields.find(&name, self.hierarchy.rank(class))
    }

    /// The nearest method with just this signature, from `class` up. Constructors are not inherited.
    #[inline]
    pub fn find_method(&self, class: ClassId, signature: Signature) -> Option<MethodId> {
        let methods: &Inherited<Signature, _> = &self.methods_by_signature;
        let found = methods.find(&signature, self.hierarchy.rank(class))?;
        (signature.0 != CONSTRUCTOR || self.method(found).class == class).then_some(found)
    }

    /// The nearest method for each signature that `name` has in `class`.
    pub fn overloads(&self, class: ClassId, name: &str) -> Vec<MethodId> {
        if name == CONSTRUCTOR {
            return self.constructors(class).into();
        }
        let overloads: &Inherited<&str, _> = &self.overloads;
        let last = overloads.find(&name, self.hierarchy.rank(class));
        let firsts = std::iter::successors(last, |it| self.methods[it.0 as usize].earlier_overload);
        firsts
            .filter_map(|it| self.find_method(class, (name, self.method(it).parameters())))
            .collect()
    }
}

impl<'s> Maker<'_, 's> {
    /// Records an error. Past what can be shown, it is not even worded.
    #[cold]
    fn report<P: Into<Problem>>(&mut self, problem: impl FnOnce(&Table<'_, 's>) -> P) {
        if self.problems.len() <= MOST {
            self.problems.push(problem(&self.table).into());
        }
    }

    fn or_report<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.report(|_| problem)).ok()
    }
}
