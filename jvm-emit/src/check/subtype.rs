//! How reference types compare: by the hierarchy if there is one, and else as far as that is known
//! whatever the class path holds.

use super::jdk::{FINAL_ROOTS, OF_ARRAYS, is_root};
use super::{Context, Knowledge, Value};
use crate::{ClassName, Error, Hierarchy, Type};

/// The rules for arrays and for merged classes, around `judge`, which compares two plain classes.
pub(crate) fn is_subtype_by(
    class: &ClassName,
    wanted: &ClassName,
    judge: &mut dyn FnMut(&ClassName, &ClassName) -> Result<bool, Error>,
) -> Result<bool, Error> {
    let mut is_a = |wanted: &ClassName| match (class.element(), wanted.element()) {
        _ if wanted.is_object() => Ok(true),
        (Some(Type::Reference(class)), Some(Type::Reference(wanted))) => {
            is_subtype_by(class, wanted, judge)
        }
        (Some(_), None) => Ok(OF_ARRAYS.contains(&wanted.as_str())),
        (_, Some(_)) => Ok(class == wanted),
        _ if class == wanted || class.also().contains(wanted) => Ok(true),
        _ => judge(class, wanted),
    };
    wanted.also().iter().chain([wanted]).try_fold(true, |all, each| Ok(all && is_a(each)?))
}

/// The classes that are left of two types when the dimensions that both have are taken off.
pub(crate) fn innermost(mut pair: [&ClassName; 2]) -> [&ClassName; 2] {
    while let [Some(Type::Reference(a)), Some(Type::Reference(b))] = pair.map(ClassName::element) {
        pair = [a, b];
    }
    pair
}

/// Whether the type says nothing of a value's class. It may stand for classes that have merged, or
/// for an array that the verifier still sees, since that follows each store to a local.
pub(crate) fn is_vague(class: &ClassName) -> bool {
    class.is_object() || OF_ARRAYS.contains(&class.as_str())
}

impl Context {
    /// Whether `value` may stand where `wanted` is needed.
    #[inline]
    pub fn accepts(&self, wanted: &Value, value: &Value) -> bool {
        match (wanted, value) {
            (Value::Reference(_), Value::Null) => true,
            (Value::Reference(wanted), Value::Reference(class)) => self.is_subtype(class, wanted),
            _ => wanted == value,
        }
    }

    #[inline(never)]
    pub fn accepts_all(&self, wanted: &[Value], values: &[Value]) -> bool {
        wanted.iter().zip(values).all(|(wanted, value)| self.accepts(wanted, value))
    }

    /// Whether `class` is certainly a `wanted`.
    pub fn is_subtype(&self, class: &ClassName, wanted: &ClassName) -> bool {
        let mut is_declared = |class: &ClassName, wanted: &ClassName| {
            let own = self.owner.as_ref().filter(|owner| owner.name == *class);
            Ok(own.is_some_and(|owner| owner.supertypes().any(|it| it == wanted)))
        };
        class.is(wanted)
            || match &self.knowledge {
                Knowledge::Own => is_subtype_by(class, wanted, &mut is_declared) == Ok(true),
                Knowledge::Hierarchy(hierarchy) => hierarchy.is_subtype(class, wanted) == Ok(true),
                Knowledge::Trust => true,
            }
    }

    /// Whether it is, or else might be with some class path.
    pub fn may_be_subtype(&self, class: &ClassName, wanted: &ClassName) -> bool {
        let [inner, inner_wanted] = innermost([class, wanted]);
        self.is_subtype(class, wanted)
            || self.knowledge == Knowledge::Own
                && inner.element().or(inner_wanted.element()).is_none()
                && (!self.is_known_class(inner_wanted) || self.may_extend(inner, inner_wanted))
    }

    /// Whether `class` might have a superclass that it is not known to have.
    pub fn may_extend(&self, class: &ClassName, superclass: &ClassName) -> bool {
        let owner = self.owner.as_deref();
        let is_own = |class: &ClassName| owner.is_some_and(|owner| owner.name == *class);
        let start = owner.filter(|_| is_own(class)).map_or(class, |owner| &owner.superclass);
        let is_above_own = owner.is_some_and(|owner| owner.supertypes().any(|it| it == class));
        !(is_root(start)
            || OF_ARRAYS.contains(&class.as_str())
            || FINAL_ROOTS.contains(&superclass.as_str())
            || is_above_own && is_own(superclass)
            || owner.is_some_and(|owner| owner.interfaces.contains(class)))
    }

    /// Whether it is certainly no interface. The verifier takes any class for any interface.
    pub fn is_known_class(&self, class: &ClassName) -> bool {
        self.is_interface(class) == Some(false)
    }

    /// `None` if that is not known.
    pub fn is_interface(&self, class: &ClassName) -> Option<bool> {
        match (&self.knowledge, &self.owner) {
            (Knowledge::Trust, _) => None,
            _ if is_root(class) || class.element().is_some() => Some(false),
            (Knowledge::Hierarchy(all), _) => all.ask([class], |[it]| it.is_interface()).ok(),
            (_, Some(owner)) if *class == owner.name => Some(owner.is_interface),
            (_, Some(owner)) => (*class == owner.superclass).then_some(false),
            (_, None) => None,
        }
    }

    /// The most that is known of a value that may be either, if they can be merged.
    pub fn common(&self, a: &Value, b: &Value) -> Option<Value> {
        match (a, b) {
            (Value::Reference(a), Value::Reference(b)) => {
                Some(Value::Reference(self.common_class(a, b)))
            }
            _ => [a, b].into_iter().find(|it| self.accepts(it, a) && self.accepts(it, b)).cloned(),
        }
    }

    fn common_class(&self, a: &ClassName, b: &ClassName) -> ClassName {
        let merged = match (a.element(), b.element(), &self.knowledge) {
            _ if self.is_subtype(b, a) => Some(a.clone()),
            _ if self.is_subtype(a, b) => Some(b.clone()),
            (Some(Type::Reference(a)), Some(Type::Reference(b)), _) => {
                ClassName::array_of(self.common_class(a, b).into()).ok()
            }
            (.., Knowledge::Hierarchy(hierarchy)) => self.intersection(hierarchy, a, b),
            _ => None,
        };
        merged.unwrap_or_else(ClassName::object)
    }

    /// The nearest common superclass, which is what a frame says, with the interfaces that both have.
    fn intersection(&self, all: &Hierarchy, a: &ClassName, b: &ClassName) -> Option<ClassName> {
        let interfaces: Vec<ClassName> = match a.element() {
            Some(_) => OF_ARRAYS.iter().filter_map(|name| ClassName::new(name).ok()).collect(),
            None => all.ask([a], |[a]| a.interface_names().collect()).ok()?,
        };
        let superclass = match a.element().or(b.element()) {
            Some(_) => ClassName::object(),
            None => all.ask([a, b], |[a, b]| a.common_superclass(b).name.clone()).ok()?,
        };
        let shared = a.also().iter().chain(&interfaces).filter(|it| self.is_subtype(b, it));
        Some(superclass.and(shared.filter(|it| !self.is_subtype(&superclass, it)).cloned()))
    }

    /// What would make the values on top of a stack fit, if casts would.
    #[cold]
    pub fn advice(&self, wanted: &[Value], values: &[Value]) -> Option<String> {
        let mut pairs = wanted.iter().rev().zip(values.iter().rev());
        let (Value::Reference(wanted), Value::Reference(class)) =
            pairs.find(|(wanted, value)| !self.accepts(wanted, value))?
        else {
            return None;
        };
        if let Some(Err(error)) = self.hierarchy().map(|it| it.is_subtype(class, wanted)) {
            return Some(error.to_string());
        }
        let [inner, inner_wanted] = innermost([class, wanted]);
        let is_interface = |class| self.is_interface(class) == Some(true);
        if self.may_be_subtype(class, wanted) && !is_vague(inner) {
            Some(format!("use `upcast` if every {class} is a {wanted}, and else `check_cast`"))
        } else {
            (self.may_be_subtype(wanted, class)
                || is_interface(inner)
                || is_interface(inner_wanted))
            .then(|| format!("use `check_cast` if this {class} is a {wanted}"))
        }
    }
}
