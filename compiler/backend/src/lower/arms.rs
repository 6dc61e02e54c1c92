//! Any number of labels, each at the head of its own code.

use impc_base::recursion::deeper;
use jvm_emit::typed::{Empty, Reference, Written};

use super::statement::Between;

/// `body` is given a reference to the label of each arm, in order.
///
/// ```text
///          body
/// first:   arm for the first
/// second:  arm for the second
///          ...
/// ```
pub(super) fn with_arms<'w, A>(
    w: Between<'w>,
    arms: &[A],
    body: impl FnOnce(Between<'w>, Vec<Reference<'w, Empty>>) -> Between<'w>,
    arm: &impl Fn(Between<'w>, &A) -> Between<'w>,
) -> Between<'w> {
    nest(w, arms, Vec::with_capacity(arms.len()), body, arm)
}

/// A label is placed inside its scope, so the scope of the last one is outermost.
fn nest<'w, A>(
    w: Between<'w>,
    arms: &[A],
    mut later: Vec<Reference<'w, Empty>>,
    body: impl FnOnce(Between<'w>, Vec<Reference<'w, Empty>>) -> Between<'w>,
    arm: &impl Fn(Between<'w>, &A) -> Between<'w>,
) -> Between<'w> {
    let Some((last, earlier)) = arms.split_last() else {
        later.reverse();
        return body(w, later);
    };
    w.label(|w, label, reference| {
        later.push(reference);
        let w = deeper(|| nest(w, earlier, later, body, arm));
        w.attach(label).bind(|w, bound| (arm(w, last), bound))
    })
}
