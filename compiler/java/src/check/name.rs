//! What a name means: a variable, a field, a class or a part of the library.

use impc_base::names::Symbol;
use impc_base::recursion::deeper;
use impc_base::source::Span;
use impc_core::{Access, ClassId, Expr, FieldId, Int, Local, Type, Variable};

use super::checker::{Checker, Context};
use super::constants::Known;
use super::flow::Slot;
use super::place::{Holder, Place, Usage, Writes};
use super::value::{Value, null};
use crate::classes::Named;
use crate::library::Owner;
use crate::scopes::Target;
use crate::syntax::{self, Base, ExprKind, Select, TypeName};

/// What is known of a local variable.
#[derive(Clone, Copy)]
pub(super) struct Binding<'t> {
    pub local: Local,
    /// `None` if its type has an error.
    pub ty: Option<Type<'t>>,
    pub writes: Writes,
    /// It has one if it may be unset.
    pub slot: Option<Slot>,
    pub constant: Option<&'t Value<'t>>,
    /// Whether it is an `int`, and a read of it needs nothing checked or noted.
    pub is_plain_int: bool,
}

/// What stands before a `.`.
#[derive(Clone, Copy)]
pub(super) enum Qualifier<'t> {
    Value(Value<'t>),
    /// With `this`.
    Super(Value<'t>),
    Class(ClassId),
    Library(Owner),
    /// The package `java`.
    Java,
    /// The package `java.lang`.
    JavaLang,
}

/// What a name can mean before a `.`.
enum Meant<'t> {
    Place(Place<'t>),
    Other(Qualifier<'t>),
}

impl<'t, 'c> Checker<'t, 'c> {
    /// Most names are of `int` variables.
    #[inline(always)]
    pub fn plain_int(&mut self, symbol: Symbol) -> Option<Expr<'t, Int>> {
        let (_, binding) = self.locals.find(symbol).filter(|it| it.1.is_plain_int)?;
        let variable = Variable::Local(binding.local);
        self.tree.count_mention(variable);
        Some(self.tree.read(variable))
    }

    /// Notes a reference, if the scope graph is being drawn.
    #[inline]
    pub fn refer(&mut self, span: Span, class: Option<ClassId>, target: Target<'c>) {
        if let Some(recorder) = &mut self.recorder {
            recorder.refer(span, class, target);
        }
    }

    #[inline]
    pub fn type_of(&mut self, written: &TypeName) -> Option<Type<'t>> {
        if self.recorder.is_some()
            && let (Base::Class([_]), Ok(named)) = (written.base, self.table.named(written))
        {
            self.refer(written.span, None, named.into());
        }
        self.table.resolve(written, &self.tree.arena).map_err(|it| self.report(|_| it)).ok()
    }

    /// `this`, for the word at `span`, which needs it.
    pub fn this(&mut self, span: Span) -> Option<Value<'t>> {
        let Context::Instance(local) = self.context else { return self.no_object(span) };
        self.tree.count_mention(Variable::Local(local));
        Some(Value::Ref(self.tree.read(Variable::Local(local)), self.own_type))
    }

    /// The variable that a name means by itself.
    #[inline]
    pub fn named_place(&mut self, symbol: Symbol, span: Span, usage: Usage) -> Option<Place<'t>> {
        if let Some((declared, &binding)) = self.locals.find(symbol) {
            let (Binding { writes, slot, constant, .. }, variable) =
                (binding, Variable::Local(binding.local));
            self.refer(span, None, Target::Local(declared.start));
            self.tree.count_mention(variable);
            self.mentions_itself |= self.initialised_local == Some(binding.local);
            let holder = Holder::Variable(variable);
            return Some(Place {
                holder,
                ty: binding.ty?,
                span,
                declared: Some(declared),
                writes,
                slot,
                constant,
            });
        }
        let Some(id) = self.table.find_field(self.class, self.table.text.at(span)) else {
            return self.unknown_name(symbol, span);
        };
        self.require_access(id, self.class, span)?;
        self.refer(span, None, Target::Field(id));
        self.require_declared(id, span, usage);
        if self.is_static(id) {
            return self.field_place(id, None, span, true);
        }
        // A constant is not read from its object, but there has to be one.
        let object = match self.constants[id.0 as usize] {
            Known::Constant(_) if matches!(self.context, Context::Instance(_)) => null(),
            _ => self.this(span)?,
        };
        self.field_place(id, Some(object), span, true)
    }

    /// The field that `target.name` means.
    pub fn selected_place(&mut self, select: &Select, span: Span) -> Option<Place<'t>> {
        match self.select(select, span)? {
            Meant::Place(place) => Some(place),
            Meant::Other(other) => self.not_a_value(span, other),
        }
    }

    /// Checks what stands before a `.`. There, a name that is no variable may be a class.
    pub fn qualifier(&mut self, expr: &syntax::Expr) -> Option<Qualifier<'t>> {
        match expr.kind {
            ExprKind::Super => self.this(expr.span).map(Qualifier::Super),
            ExprKind::Name(symbol) if !self.is_variable(symbol, expr.span) => {
                self.class_or_package(symbol, expr.span)
            }
            ExprKind::Select(select) => match deeper(|| self.select(select, expr.span))? {
                Meant::Place(place) => Some(Qualifier::Value(self.read(place))),
                Meant::Other(other) => Some(other),
            },
            ExprKind::Parenthesised(inner) => match deeper(|| self.qualifier(inner))? {
                it @ (Qualifier::Value(_) | Qualifier::Library(Owner::Out | Owner::In)) => Some(it),
                other => self.not_a_value(inner.span, other),
            },
            _ => self.value(expr).map(Qualifier::Value),
        }
    }

    /// A private field of an ancestor hides no class.
    fn is_variable(&self, symbol: Symbol, span: Span) -> bool {
        let name = self.table.text.at(span);
        let counts = |id| self.may_use(id, self.class) || self.table.simply_named(name).is_none();
        self.locals.find(symbol).is_some()
            || self.table.find_field(self.class, name).is_some_and(counts)
    }

    fn class_or_package(&mut self, symbol: Symbol, span: Span) -> Option<Qualifier<'t>> {
        match (self.table.simply_named(self.table.text.at(span)), self.table.text.at(span)) {
            (Some(named), _) => {
                self.refer(span, None, named.into());
                self.class_qualifier(named, span)
            }
            (None, "java") => Some(Qualifier::Java),
            (None, _) => self.unknown_name(symbol, span),
        }
    }

    fn class_qualifier(&mut self, named: Named, span: Span) -> Option<Qualifier<'t>> {
        match named {
            Named::Class(class) => Some(Qualifier::Class(class)),
            Named::Library(name) => {
                Owner::of_class(name).map(Qualifier::Library).or_else(|| self.outside_library(span))
            }
        }
    }

    fn select(&mut self, Select { target, name }: &Select, span: Span) -> Option<Meant<'t>> {
        let (qualifier, word) = (self.qualifier(target)?, self.table.text.at(*name));
        let (class, object) = match (qualifier, word) {
            (Qualifier::Value(object @ Value::Ref(_, &Type::Class(class))), _) => {
                (class, Some(object))
            }
            (Qualifier::Super(object), _) => (self.superclass(), Some(object)),
            (Qualifier::Class(class), _) => (class, None),
            (Qualifier::Value(Value::Ref(array, Type::Array(_))), "length") => {
                return Some(Meant::Place(self.length(array, *name)));
            }
            (Qualifier::Library(Owner::System), "out") => {
                return Some(Meant::Other(Qualifier::Library(Owner::Out)));
            }
            (Qualifier::Library(Owner::System), "in") => {
                return Some(Meant::Other(Qualifier::Library(Owner::In)));
            }
            (Qualifier::Java, "lang") => return Some(Meant::Other(Qualifier::JavaLang)),
            (Qualifier::JavaLang, _) if let Some(named) = Named::in_java_lang(word) => {
                return self.class_qualifier(named, span).map(Meant::Other);
            }
            _ => return self.no_such_member(qualifier, target, *name, "field"),
        };
        let Some(id) = self.table.find_field(class, word) else {
            return self.unknown_member(class, *name, "field");
        };
        self.require_access(id, class, *name)?;
        self.refer(*name, Some(class), Target::Field(id));
        if object.is_none() && !self.is_static(id) {
            return self.not_static(*name, Some(self.table.field_name(id)));
        }
        let is_own = matches!(target.bare().kind, ExprKind::This);
        self.selected_field(id, object, *name, is_own).map(Meant::Place)
    }

    /// A private member is not inherited, so not even its own class finds it in a subclass.
    pub fn is_accessible(&self, access: Access, owner: ClassId, looked_up_in: ClassId) -> bool {
        access != Access::Private || (owner == self.class && owner == looked_up_in)
    }

    fn may_use(&self, id: FieldId, looked_up_in: ClassId) -> bool {
        self.is_accessible(self.table.field(id).access, self.table.field(id).class, looked_up_in)
    }

    fn require_access(&mut self, id: FieldId, looked_up_in: ClassId, span: Span) -> Option<()> {
        match self.may_use(id, looked_up_in) {
            true => Some(()),
            false => {
                self.private(span, self.table.field(id).class, Some(self.table.field_name(id)))
            }
        }
    }

    pub fn superclass(&self) -> ClassId {
        self.table.superclass(self.class).unwrap_or(ClassId::OBJECT)
    }
}
