//! The classes, functions and globals of the program, as they are collected.

use bumpalo_herd::{Herd, Member};
use impc_core::build::{Built, ClassTable};
use impc_core::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, Slot};
use super::operand::{Object, object};

/// Longer names are cut short.
const LONGEST_NAME: usize = 40;

pub(super) struct Assembly<'a> {
    pub arenas: &'a Herd,
    pub arena: Member<'a>,
    table: ClassTable<'a>,
    /// One that is still being written has only its place.
    functions: Vec<Option<Built<'a>>>,
    globals: Vec<Declared<'a>>,
    /// The names of functions and classes. A class becomes a file, so its name is here in capitals.
    names: FxHashSet<String>,
    /// How often each name has been asked for.
    requests: FxHashMap<String, usize>,
}

/// A class, and the one constructor that sets its fields.
#[derive(Clone, Copy)]
pub(super) struct Made<'a> {
    pub id: ClassId,
    constructor: MethodId,
    /// Those that it declares. The constructor takes the inherited ones first.
    pub fields: &'a [(FieldId, Type<'a>)],
}

impl<'a> Made<'a> {
    pub const OBJECT: Self =
        Made { id: ClassId::OBJECT, constructor: MethodId::NEW_OBJECT, fields: &[] };

    pub fn ty(self) -> Type<'static> {
        Type::Class(self.id)
    }

    /// A new object, of the type of its own class.
    pub fn new_object(self, code: &Code<'a>, fields: &[Any<'a>]) -> Object<'a> {
        code.call(Callee::New(self.constructor), fields)
    }

    /// A field of the receiver, in one of the class's methods.
    pub fn own(self, code: &mut Code<'a>, field: usize) -> Any<'a> {
        let this = object(code.parameter(0));
        code.field(this, self.fields[field])
    }
}

impl<'a> Assembly<'a> {
    pub fn new(arenas: &'a Herd) -> Self {
        let (table, functions, globals, requests) = Default::default();
        let names = ["main", "run"].map(String::from).into_iter().collect();
        Assembly { arenas, arena: arenas.get(), table, functions, globals, names, requests }
    }

    pub fn finish(self, top_level: [Built<'a>; 2]) -> Program<'a> {
        let functions = self.functions.into_iter().map(|it| it.expect("each has been written"));
        let builder = build::Builder::new(self.arena);
        let program = builder.program(&self.globals, &[], &Vec::from_iter(functions), top_level);
        Program { classes: self.table.finish(None, &builder.arena), ..program }
    }

    /// As much of `name` as any tool can take for an identifier.
    pub fn identifier(&self, name: &str) -> &'a str {
        let plain = |it: char| if it.is_ascii_alphanumeric() { it } else { '_' };
        self.arena.alloc_str(&name.chars().take(LONGEST_NAME).map(plain).collect::<String>())
    }

    /// `name`, or `name_2` and so on if that is taken.
    pub fn unique(&mut self, name: &str) -> &'a str {
        let stem = self.identifier(name);
        let is_class = stem.starts_with(char::is_uppercase);
        let key = |name: &str| if is_class { name.to_uppercase() } else { name.into() };
        let requests = self.requests.entry(key(stem)).or_default();
        loop {
            *requests += 1;
            let name = if *requests == 1 { stem.into() } else { format!("{stem}_{requests}") };
            if self.names.insert(key(&name)) {
                return self.arena.alloc_str(&name);
            }
        }
    }

    pub fn global(&mut self, name: &str, ty: Type<'a>) -> Slot<'a> {
        let index = self.globals.len();
        let name = self.arena.alloc_str(&format!("{}${index}", self.identifier(name)));
        self.globals.push(Declared { name, ty });
        Slot { variable: Variable::Global(Global(index as u32)), ty }
    }

    /// The start of a function whose parameters have these names and types.
    pub fn code(&self, parameters: &[(&'a str, Type<'a>)]) -> Code<'a> {
        Code::taking(parameters.iter().map(|&(name, ty)| Declared { name, ty }), self.arenas)
    }

    /// The id of a function that can be called before it is [written](Self::write).
    pub fn reserve(&mut self) -> FunctionId {
        self.functions.push(None);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn write(
        &mut self,
        id: FunctionId,
        (name, line): (&'a str, Line),
        code: Code<'a>,
        result: Option<Type<'a>>,
    ) -> &'a FunctionType<'a> {
        let parameters = self.arena.alloc_slice_fill_iter(code.parameters.iter().map(|it| it.ty));
        let ty = &*self.arena.alloc(FunctionType { parameters, result });
        self.functions[id.0 as usize] = Some(code.finish(Heading { name, ty }, line));
        ty
    }

    /// Adds a function that is in no source.
    pub fn function(&mut self, name: &str, code: Code<'a>, result: Option<Type<'a>>) -> FunctionId {
        let (id, name) = (self.reserve(), self.unique(name));
        self.write(id, (name, 0), code, result);
        id
    }

    /// Adds a class, which gets its fields one by one and is then [completed](Self::complete).
    pub fn begin_class(&mut self, name: &str, is_abstract: bool) -> ClassId {
        let (name, is_final) = (self.unique(name), !is_abstract);
        let class =
            Class { name, line: 0, superclass: None, is_public: false, is_abstract, is_final };
        self.table.add_class(class)
    }

    pub fn field(&mut self, class: ClassId, name: &'a str, ty: Type<'a>) -> (FieldId, Type<'a>) {
        let (access, storage) = (Access::Package, Storage::Object);
        (self.table.add_field(Field { class, name, ty, access, is_final: false, storage }), ty)
    }

    pub fn complete(
        &mut self,
        id: ClassId,
        superclass: Made<'a>,
        fields: &[(FieldId, Type<'a>)],
    ) -> Made<'a> {
        self.table.classes[id.0 as usize].superclass = Some(superclass.id);
        let all = superclass.fields.iter().chain(fields);
        let named = all.map(|&(field, ty)| (self.table.fields[field.0 as usize].name, ty));
        let receiver = [("", Type::Class(id))];
        let mut code = self.code(&Vec::from_iter(receiver.into_iter().chain(named)));

        let count = superclass.fields.len();
        let inherited = Vec::from_iter((1..=count).map(|at| code.parameter(at)));
        let this = code.call::<Ref>(Callee::Delegate(superclass.constructor), &inherited);
        let this = code.local("this", Type::Class(id), this.any());
        for (at, &(field, _)) in (count + 1..).zip(fields) {
            let (this, value) = (code.object(this), code.parameter(at));
            code.set_field(this, field, value);
        }
        let constructor = self.method(id, ("new", MethodKind::Constructor), code, None);
        Made { id, constructor, fields: self.arena.alloc_slice_copy(fields) }
    }

    pub fn class(
        &mut self,
        (name, is_abstract): (&str, bool),
        superclass: Made<'a>,
        fields: &[(&'a str, Type<'a>)],
    ) -> Made<'a> {
        let id = self.begin_class(name, is_abstract);
        let fields = Vec::from_iter(fields.iter().map(|&(name, ty)| self.field(id, name, ty)));
        self.complete(id, superclass, &fields)
    }

    pub fn method(
        &mut self,
        class: ClassId,
        (name, kind): (&'a str, MethodKind),
        code: Code<'a>,
        result: Option<Type<'a>>,
    ) -> MethodId {
        let function = self.reserve();
        let full_name = format!("{}.{name}", self.table.classes[class.0 as usize].name);
        let ty = self.write(function, (self.arena.alloc_str(&full_name), 0), code, result);
        let (access, code) = (Access::Package, Some(function));
        let method =
            Method { class, name, ty, kind, access, is_final: false, is_bridge: false, code };
        self.table.add_method(method)
    }

    /// The start of the code with which `class` will [override](Self::overriding) a method.
    pub fn code_for(&self, class: ClassId, inherited: MethodId) -> Code<'a> {
        let rest = self.table.methods[inherited.0 as usize].parameters();
        let rest = rest.iter().map(|&ty| ("argument", ty));
        self.code(&Vec::from_iter([("this", Type::Class(class))].into_iter().chain(rest)))
    }

    pub fn overriding(&mut self, class: ClassId, inherited: MethodId, code: Code<'a>) -> MethodId {
        let Method { name, ty, .. } = self.table.methods[inherited.0 as usize];
        let kind = MethodKind::Instance { overrides: Some(inherited) };
        self.method(class, (name, kind), code, ty.result)
    }

    pub fn result_of(&self, method: MethodId) -> Option<Type<'a>> {
        self.table.methods[method.0 as usize].ty.result
    }
}
