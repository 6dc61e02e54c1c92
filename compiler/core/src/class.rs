//! Classes, their fields and their methods.
//!
//! The table only declares. The code of a method is one of the program's functions, and a static
//! field is one of its globals. In a program that has classes, any reference may be null, and there
//! are no function values.

use crate::{FunctionId, FunctionType, Global, Line, SortKind, Type};

/// The classes of a program, from a [`ClassTable`](crate::build::ClassTable).
#[derive(Clone, Copy, Debug)]
pub struct Classes<'a> {
    /// The first is [`ClassId::OBJECT`], unless there are none at all.
    pub classes: &'a [Class<'a>],
    /// The fields of all classes.
    pub fields: &'a [Field<'a>],
    /// The methods of all classes. The first are those of [`ClassId::OBJECT`].
    pub methods: &'a [Method<'a>],
    /// The static method that the script calls with [`Builtin::Arguments`](crate::Builtin), if any.
    /// Whoever starts it from outside runs the whole program.
    pub entry: Option<MethodId>,
    pub(crate) families: &'a [Family<'a>],
    pub(crate) by_function: &'a [Option<MethodId>],
    pub(crate) by_global: &'a [Option<FieldId>],
}

/// What the table works out about a class.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Family<'a> {
    pub fields: &'a [FieldId],
    pub methods: &'a [MethodId],
    pub subclasses: &'a [ClassId],
    /// It and its descendants have these numbers in a walk from the root, and it has the first.
    /// The range is empty if the walk never comes to it.
    pub descendants: [u32; 2],
}

/// A class.
#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    /// What the source calls it, without a `$$`.
    pub name: &'a str,
    /// The line of its name. Zero if a front end made it up: its name then starts with a letter, and
    /// is put after that of the program.
    pub line: Line,
    /// Only [`ClassId::OBJECT`] has none.
    pub superclass: Option<ClassId>,
    /// Whether code from anywhere may name it.
    pub is_public: bool,
    /// Whether it has no objects of its own. Otherwise each of its methods has code.
    pub is_abstract: bool,
    /// Whether it has no subclasses.
    pub is_final: bool,
}

/// Who may use a member. Within the program, only `Private` forbids anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    /// The methods of its class.
    Private,
    /// The program, and what is put beside it.
    Package,
    /// Those, and subclasses.
    Protected,
    /// Anyone.
    Public,
}

/// A field. Its name is its own within its class, and may hide one that is inherited.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    /// The class that declares it.
    pub class: ClassId,
    /// What the source calls it.
    pub name: &'a str,
    /// What it holds.
    pub ty: Type<'a>,
    /// Who may use it.
    pub access: Access,
    /// Whether only the methods of its class may set it.
    pub is_final: bool,
    /// Where its value is.
    pub storage: Storage<'a>,
}

/// Where a field's value is. It starts as zero, false or null, unless a constant is given.
#[derive(Clone, Copy, Debug)]
pub enum Storage<'a> {
    /// In each object.
    Object,
    /// In this global, which holds the constant before any code runs.
    Static(Global, Option<Constant<'a>>),
}

/// The first value of a static field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant<'a> {
    /// Of type [`Type::Int`].
    Int(i32),
    /// Of type [`Type::Long`].
    Long(i64),
    /// Of type [`Type::Bool`].
    Bool(bool),
    /// Of type [`Type::String`].
    String(&'a str),
}

/// A method or a constructor. No other in its class has both its name and its type.
#[derive(Clone, Copy, Debug)]
pub struct Method<'a> {
    /// The class that declares it.
    pub class: ClassId,
    /// What the source calls it, without a `$$`. A constructor's is not used.
    pub name: &'a str,
    /// Unless it is static, the first parameter is the receiver, of the type of its class. The
    /// parameters take at most [`Method::MOST_SLOTS`].
    pub ty: &'a FunctionType<'a>,
    /// How it is called.
    pub kind: MethodKind,
    /// Who may call it.
    pub access: Access,
    /// Whether nothing may override or hide it.
    pub is_final: bool,
    /// Whether it only passes its call on to a method of the same name with a narrower result.
    pub is_bridge: bool,
    /// A function of the type `ty`. An abstract method has none, and nor have those of the root.
    pub code: Option<FunctionId>,
}

/// How a method is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    /// As its function.
    Static,
    /// By [`Callee::Direct`](crate::Callee), or if it is not private by [`Callee::Virtual`](crate::Callee).
    Instance {
        /// The nearest inherited method with its name and, but for the receiver, its type.
        overrides: Option<MethodId>,
    },
    /// By [`Callee::New`](crate::Callee) or [`Callee::Delegate`](crate::Callee). It has no result.
    ///
    /// Its code never mentions the receiver. Its first statement is a `Delegate`, which gives the
    /// object, or the assignment of one to a local.
    Constructor,
}

/// An index into [`Classes::classes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub u32);

/// An index into [`Classes::fields`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldId(pub u32);

/// An index into [`Classes::methods`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MethodId(pub u32);

impl ClassId {
    /// The root, which every engine provides. Strings and arrays are objects too.
    pub const OBJECT: ClassId = ClassId(0);
}

/// The methods of [`ClassId::OBJECT`].
impl MethodId {
    /// Its constructor, which does nothing.
    pub const NEW_OBJECT: MethodId = MethodId(0);
    /// `toString`: a string itself, or else the name of the class, `@` and `hashCode` in hexadecimal.
    pub const TO_STRING: MethodId = MethodId(1);
    /// `equals`: whether two strings have the same text, or else whether two objects are one.
    pub const EQUALS: MethodId = MethodId(2);
    /// `hashCode`: some number that stays the same for the object.
    pub const HASH_CODE: MethodId = MethodId(3);
}

impl Method<'_> {
    /// The slots of a method's parameters, where a `long` takes two.
    pub const MOST_SLOTS: usize = 255;

    /// The method that this one overrides.
    pub fn overrides(&self) -> Option<MethodId> {
        match self.kind {
            MethodKind::Instance { overrides } => overrides,
            MethodKind::Static | MethodKind::Constructor => None,
        }
    }

    /// Whether a call of it is decided by the class of the receiver.
    pub fn is_virtual(&self) -> bool {
        matches!(self.kind, MethodKind::Instance { .. }) && self.access != Access::Private
    }

    /// Whether it is left to subclasses.
    pub fn is_abstract(&self) -> bool {
        self.code.is_none() && self.class != ClassId::OBJECT
    }
}

impl<'a> Method<'a> {
    /// Its parameters without the receiver.
    pub fn parameters(&self) -> &'a [Type<'a>] {
        &self.ty.parameters[usize::from(self.kind != MethodKind::Static)..]
    }
}

impl Constant<'_> {
    /// Its type.
    pub fn ty(self) -> Type<'static> {
        match self {
            Constant::Int(_) => Type::Int,
            Constant::Long(_) => Type::Long,
            Constant::Bool(_) => Type::Bool,
            Constant::String(_) => Type::String,
        }
    }
}

impl Classes<'static> {
    /// Those of a program that has no objects, and so no null.
    pub const NONE: &'static Self = &Classes {
        classes: &[],
        fields: &[],
        methods: &[],
        entry: None,
        families: &[],
        by_function: &[],
        by_global: &[],
    };
}

impl<'a> Classes<'a> {
    /// Whether the program has no objects, and so no null.
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    /// Whether the source names any of them.
    pub fn are_written(&self) -> bool {
        self.classes.iter().any(|it| it.line != 0)
    }

    /// The classes that the program declares, which are all but the root.
    pub fn declared(&self) -> impl ExactSizeIterator<Item = ClassId> + use<> {
        (1..self.classes.len() as u32).map(ClassId)
    }

    /// The class `id`.
    pub fn class(&self, id: ClassId) -> &'a Class<'a> {
        &self.classes[id.0 as usize]
    }

    /// The field `id`.
    pub fn field(&self, id: FieldId) -> &'a Field<'a> {
        &self.fields[id.0 as usize]
    }

    /// The method `id`.
    pub fn method(&self, id: MethodId) -> &'a Method<'a> {
        &self.methods[id.0 as usize]
    }

    /// The fields that `class` itself declares, in order.
    pub fn fields_of(&self, class: ClassId) -> &'a [FieldId] {
        self.families[class.0 as usize].fields
    }

    /// The methods that `class` itself declares, in order.
    pub fn methods_of(&self, class: ClassId) -> &'a [MethodId] {
        self.families[class.0 as usize].methods
    }

    /// The classes that extend `class` directly, in order.
    pub fn subclasses_of(&self, class: ClassId) -> &'a [ClassId] {
        self.families[class.0 as usize].subclasses
    }

    /// The method whose code `function` is, if any.
    pub fn method_with(&self, function: FunctionId) -> Option<MethodId> {
        self.by_function.get(function.0 as usize).copied().flatten()
    }

    /// The static field that `global` is, if any.
    pub fn field_in(&self, global: Global) -> Option<FieldId> {
        self.by_global.get(global.0 as usize).copied().flatten()
    }

    /// Its place in an order that has each class just before its descendants.
    pub fn rank(&self, class: ClassId) -> u32 {
        self.families[class.0 as usize].descendants[0]
    }

    /// The ranks of `class` and its descendants. There are none if it inherits from a cycle.
    pub fn descendants(&self, class: ClassId) -> std::ops::Range<u32> {
        let [first, end] = self.families[class.0 as usize].descendants;
        first..end
    }

    /// Whether `class` is `ancestor`, or inherits from it. This takes constant time.
    pub fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.descendants(ancestor).contains(&self.rank(class))
    }

    /// Whether every reference of type `ty` is also one of type `wider`. Arrays are covariant.
    pub fn is_subtype(&self, ty: Type, wider: Type) -> bool {
        match (ty, wider) {
            (Type::Class(class), Type::Class(ancestor)) => self.is_subclass(class, ancestor),
            (Type::String | Type::Array(_), Type::OBJECT) => true,
            (Type::Array(&element), Type::Array(&wider)) if element.sort() == SortKind::Ref => {
                self.is_subtype(element, wider)
            }
            _ => ty == wider,
        }
    }
}
