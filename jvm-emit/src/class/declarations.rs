//! What a class, a field or a method may be declared as (JVMS 4.1, 4.5, 4.6, 4.7.6 and 4.7.24).
//!
//! Each check gives the broken rule as a predicate, such as `cannot be final`.

use super::access::Access;
use crate::MethodRef;

pub(super) type Verdict = Result<(), String>;

const VISIBILITY: Access = Access::all(&[Access::PUBLIC, Access::PRIVATE, Access::PROTECTED]);
const PUBLIC_FINAL: Access = Access::all(&[Access::PUBLIC, Access::FINAL]);

/// The methods of `Object` that are final or protected.
pub(crate) const OBJECT_METHODS: [(Access, &str, &str); 8] = [
    (Access::PROTECTED, "clone", "()Ljava/lang/Object;"),
    (Access::PROTECTED, "finalize", "()V"),
    (PUBLIC_FINAL, "getClass", "()Ljava/lang/Class;"),
    (PUBLIC_FINAL, "notify", "()V"),
    (PUBLIC_FINAL, "notifyAll", "()V"),
    (PUBLIC_FINAL, "wait", "()V"),
    (PUBLIC_FINAL, "wait", "(J)V"),
    (PUBLIC_FINAL, "wait", "(JI)V"),
];

/// No flag beyond `allowed` and `SYNTHETIC`, and at most one visibility.
fn within(access: Access, allowed: Access) -> Verdict {
    let shown = |flags: Access| flags.keywords().collect::<Vec<_>>().join(" ");
    match access.without(allowed | Access::SYNTHETIC) {
        Access::PACKAGE if (access.bits() & VISIBILITY.bits()).count_ones() <= 1 => Ok(()),
        Access::PACKAGE => Err(format!("cannot be {}", shown(access))),
        extra => Err(format!("cannot be {}", shown(extra))),
    }
}

pub(super) fn require(holds: bool, rule: &str) -> Verdict {
    if holds { Ok(()) } else { Err(rule.into()) }
}

pub(super) fn check_class(access: Access) -> Verdict {
    match access {
        Access::MODULE => Ok(()),
        _ if access.contains(Access::INTERFACE) => check_kind_of_class(access, Access::PUBLIC),
        _ => check_kind_of_class(access, Access::PUBLIC | Access::SUPER),
    }
}

pub(super) fn check_inner_class(access: Access) -> Verdict {
    check_kind_of_class(access.completed(), VISIBILITY | Access::STATIC)
}

fn check_kind_of_class(access: Access, others: Access) -> Verdict {
    let of_interface = Access::INTERFACE | Access::ANNOTATION;
    let own = if access.contains(Access::INTERFACE) { of_interface } else { Access::ENUM };
    within(access, others | own | Access::FINAL | Access::ABSTRACT)?;
    require(!access.contains(Access::FINAL | Access::ABSTRACT), "cannot be final and abstract")
}

pub(super) fn check_field(access: Access, in_interface: bool) -> Verdict {
    let constant = PUBLIC_FINAL | Access::STATIC;
    let is_constant = access.without(Access::SYNTHETIC) == constant;
    require(!in_interface || is_constant, "must be public static final")?;
    within(access, VISIBILITY | constant | Access::VOLATILE | Access::TRANSIENT | Access::ENUM)?;
    require(!access.contains(Access::FINAL | Access::VOLATILE), "cannot be final and volatile")
}

/// The rules that hold in classes and in interfaces.
pub(crate) fn check_method(access: Access, method: &MethodRef) -> Verdict {
    match method.name() {
        "<init>" => return within(access, VISIBILITY | Access::VARARGS | Access::STRICT),
        "<clinit>" => {
            require(access.contains(Access::STATIC), "must be static")?;
            return within(access, VISIBILITY | Access::STATIC | Access::STRICT);
        }
        name => require(
            access.intersects(Access::STATIC | Access::PRIVATE)
                || !OBJECT_METHODS.contains(&(PUBLIC_FINAL, name, method.descriptor())),
            "cannot override a final method of java/lang/Object",
        )?,
    }
    let always = Access::PUBLIC | Access::PROTECTED | Access::BRIDGE | Access::VARARGS;
    if access.contains(Access::ABSTRACT) {
        within(access, always | Access::ABSTRACT).map_err(|it| format!("is abstract, so it {it}"))
    } else {
        let modifiers = Access::STATIC | Access::FINAL | Access::SYNCHRONIZED | Access::NATIVE;
        within(access, always | modifiers | Access::PRIVATE | Access::STRICT)
    }
}

/// The further rules for a method of an interface.
pub(super) fn check_interface_method(access: Access, method: &MethodRef) -> Verdict {
    let visible = Access::PUBLIC | Access::PRIVATE;
    let is_initialiser = method.name() == "<clinit>";
    require(is_initialiser || access.intersects(visible), "must be public or private")?;
    let others = Access::BRIDGE | Access::VARARGS | Access::STRICT;
    within(access, visible | others | Access::STATIC | Access::ABSTRACT)
}

pub(super) fn check_parameter(access: Access) -> Verdict {
    within(access, Access::FINAL | Access::MANDATED).map_err(|it| format!("has one that {it}"))
}
