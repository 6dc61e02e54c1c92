//! Each virtual call resolves as in the source.
//!
//! The source says which method each one overrides. The JVM goes by names and descriptors (JVMS 5.4.5).
//! The two agree on every call if they agree on every method, so this is checked once for a program.

use impc_base::recursion::deeper;
use impc_core::{ClassId, MethodId, MethodKind};
use rustc_hash::FxHashMap;

use super::naming::{Naming, RESERVED};
use crate::Checked;

/// A name and a descriptor.
type Key<'s> = (&'s str, Vec<u8>);

/// Methods of `Object` that the tree does not have: the final ones, and one that the JVM itself calls.
const NOT_TO_BE_OVERRIDDEN: [(&str, &str); 7] = [
    ("getClass", "()Ljava/lang/Class;"),
    ("notify", "()V"),
    ("notifyAll", "()V"),
    ("wait", "()V"),
    ("wait", "(J)V"),
    ("wait", "(JI)V"),
    ("finalize", "()V"),
];

/// Checks a table that the core has found to be well formed.
pub fn check(naming: &Naming) -> Checked {
    if naming.classes.is_empty() {
        return Ok(());
    }
    visit(naming, ClassId::OBJECT, &mut FxHashMap::default())
}

/// `inherited` has the virtual method that the JVM finds for each key, in the superclass of `class`.
fn visit<'s>(
    naming: &Naming<'s>,
    class: ClassId,
    inherited: &mut FxHashMap<Key<'s>, MethodId>,
) -> Checked {
    let (classes, mut replaced) = (naming.classes, Vec::new());
    for &id in classes.methods_of(class) {
        let method = classes.method(id);
        if method.kind == MethodKind::Constructor {
            continue;
        }
        let key = (method.name, naming.member_descriptor(method));
        let is_kept =
            |&(name, descriptor): &(_, &str)| key.0 == name && key.1 == descriptor.as_bytes();
        let place = || format!("`{}.{}`", classes.class(class).name, method.name.escape_debug());
        ensure!(
            !method.name.contains(RESERVED) && !NOT_TO_BE_OVERRIDDEN.iter().any(is_kept),
            "no method may be called {}",
            place()
        );
        let found = inherited.get(&key).copied();
        ensure!(found == method.overrides(), "{} overrides another method in the JVM", place());
        if method.is_virtual() {
            inherited.insert(key.clone(), id);
            replaced.push((key, found));
        }
    }
    let below = classes.subclasses_of(class);
    below.iter().try_for_each(|&it| deeper(|| visit(naming, it, inherited)))?;
    for (key, before) in replaced {
        match before {
            Some(before) => inherited.insert(key, before),
            None => inherited.remove(&key),
        };
    }
    Ok(())
}
