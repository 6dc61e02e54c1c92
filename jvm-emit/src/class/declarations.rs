//! What a class, a field or a method may be declared as (JVMS 4.1, 4.5 and 4.6).
//!
//! Each check gives the broken rule as a predicate, such as `cannot be final`.

use super::access::Access;
use crate::MethodRef;

type Verdict = Result<(), String>;

const VISIBILITY: Access = Access(Access::PUBLIC.0 | Access::PRIVATE.0 | Access::PROTECTED.0);

/// No flag beyond `allowed`, and at most one visibility.
fn within(access: Access, allowed: Access) -> Verdict {
    let shown = |flags: Access| flags.keywords().collect::<Vec<_>>().join(" ");
    match access.without(allowed) {
        Access::PACKAGE if (access.0 & VISIBILITY.0).count_ones() <= 1 => Ok(()),
        Access::PACKAGE => Err(format!("cannot be {}", shown(access))),
        extra => Err(format!("cannot be {}", shown(extra))),
    }
}

fn require(holds: bool, rule: &str) -> Verdict {
    if holds { Ok(()) } else { Err(rule.into()) }
}

pub(super) fn check_class(access: Access) -> Verdict {
    within(access, Access::PUBLIC | Access::FINAL | Access::ABSTRACT | Access::INTERFACE)?;
    require(!access.contains(Access::FINAL | Access::ABSTRACT), "cannot be final and abstract")
}

pub(super) fn check_field(access: Access, in_interface: bool) -> Verdict {
    let constant = Access::PUBLIC | Access::STATIC | Access::FINAL;
    require(!in_interface || access == constant, "must be public static final")?;
    within(access, VISIBILITY | constant | Access::VOLATILE | Access::TRANSIENT)?;
    require(!access.contains(Access::FINAL | Access::VOLATILE), "cannot be final and volatile")
}

/// The rules that hold in classes and in interfaces.
pub(crate) fn check_method(access: Access, method: &MethodRef) -> Verdict {
    match (method.name(), method.descriptor()) {
        ("<init>", _) => return within(access, VISIBILITY),
        ("<clinit>", _) => {
            require(access.contains(Access::STATIC), "must be static")?;
            return within(access, VISIBILITY | Access::STATIC);
        }
        ("getClass", "()Ljava/lang/Class;")
        | ("notify" | "notifyAll" | "wait", "()V")
        | ("wait", "(J)V" | "(JI)V") => require(
            access.intersects(Access::STATIC | Access::PRIVATE),
            "cannot override a final method of java/lang/Object",
        )?,
        _ => {}
    }
    if access.contains(Access::ABSTRACT) {
        within(access, Access::PUBLIC | Access::PROTECTED | Access::ABSTRACT)
            .map_err(|rule| format!("is abstract, so it {rule}"))
    } else {
        let modifiers = Access::STATIC | Access::FINAL | Access::SYNCHRONIZED | Access::NATIVE;
        within(access, VISIBILITY | modifiers)
    }
}

/// The further rules for a method of an interface.
pub(super) fn check_interface_method(access: Access, method: &MethodRef) -> Verdict {
    let visible = Access::PUBLIC | Access::PRIVATE;
    let is_initialiser = method.name() == "<clinit>";
    require(is_initialiser || access.intersects(visible), "must be public or private")?;
    within(access, visible | Access::STATIC | Access::ABSTRACT)
}
