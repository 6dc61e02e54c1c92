//! Compact witnesses.
//!
//! Code is a list that is composed from its end: each element with the rest that follows it. Most
//! elements neither bind nor mention a label, and their witness is the identity, which is not
//! stored. Each binder and each reference stores one [`Step`]: how it changes the interface of the
//! rest. A position in a step is an index into that interface, like a de Bruijn index.
//!
//! Interfaces matter only up to permutation, so a step adds at the end of a list, and removes by
//! moving the last element into the gap. Each step takes constant time, however many labels are open.

use std::mem::replace;

use serde::{Deserialize, Serialize};

use crate::algebra::{Interface, Invalid, counter};

/// The witness of one binder or one reference, composed with the code after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Step {
    /// A binder that nothing after it jumps to. It becomes the last export.
    Export,
    /// A binder that binds this import of the rest, and becomes the last export.
    BindAndExport(u32),
    /// A binder that binds this import of the rest, and is hidden.
    BindAndHide(u32),
    /// A reference to a label that the rest does not know. It becomes the last import.
    Import,
    /// A reference that merges with this import of the rest.
    Merge(u32),
    /// A reference that is bound by this export of the rest, which stays exported.
    BoundAndKept(u32),
    /// A reference that is bound by this export of the rest, which is hidden.
    BoundAndHidden(u32),
}

/// A step, and the index of the code point that it belongs to.
///
/// Links are listed in the order of the code: a point's binders, then its references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Link(pub u32, pub Step);

/// An interface while steps change it, in lists that are quicker to change than an [`Interface`]'s.
pub(super) struct Open<L> {
    pub exports: Vec<L>,
    pub imports: Vec<L>,
}

impl<L: Clone> Open<L> {
    pub fn new(interface: &Interface<L>) -> Self {
        Open { exports: interface.exports.to_vec(), imports: interface.imports.to_vec() }
    }

    pub fn close(self) -> Interface<L> {
        Interface::new(self.exports, self.imports)
    }
}

impl Step {
    /// Whether this is the step of a binder, and not of a reference.
    #[inline]
    pub fn is_binder(self) -> bool {
        matches!(self, Step::Export | Step::BindAndExport(_) | Step::BindAndHide(_))
    }

    /// Changes the interface of the rest into that of the whole. Gives the label that the step is
    /// about, which is `new` if the rest does not know it, or `None` if the position is not there.
    #[inline(always)]
    pub(super) fn apply<L: Clone>(self, open: &mut Open<L>, new: impl FnOnce() -> L) -> Option<L> {
        let put = |list: &mut Vec<L>, label: L| {
            list.push(label.clone());
            label
        };
        match self {
            Step::Export => Some(put(&mut open.exports, new())),
            Step::BindAndExport(at) => {
                take(&mut open.imports, at).map(|label| put(&mut open.exports, label))
            }
            Step::BindAndHide(at) => take(&mut open.imports, at),
            Step::Import => Some(put(&mut open.imports, new())),
            Step::Merge(at) => open.imports.get(at as usize).cloned(),
            Step::BoundAndKept(at) => open.exports.get(at as usize).cloned(),
            Step::BoundAndHidden(at) => take(&mut open.exports, at),
        }
    }
}

/// Follows the witnesses from the end of the code to its start, and shows `visit` each link with its
/// label. Labels are numbered in the order that they are met, so there are no more than links.
///
/// Gives the labels that are still open at the start.
#[inline]
pub(super) fn follow(
    links: &[Link],
    mut visit: impl FnMut(Link, u32),
) -> Result<Interface<u32>, Invalid> {
    let (mut new, mut open) = (counter(0), Open::new(&Interface::default()));
    for &link in links.iter().rev() {
        visit(link, link.1.apply(&mut open, &mut new).ok_or(Invalid::Shape)?);
    }
    Ok(open.close())
}

/// A reference, and the binder that the witnesses lead it to. Both are indexes of code points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Jump {
    /// The point that holds the reference.
    pub from: u32,
    /// The point that holds the binder.
    pub to: u32,
}

/// Where each reference goes, in the order of the code.
///
/// It is an error if a step names a position that is not there, or if the interface is not `ε`.
pub fn jumps(links: &[Link]) -> Result<Vec<Jump>, Invalid> {
    let references = links.iter().filter(|link| !link.1.is_binder()).count();
    let mut jumps = vec![Jump { from: 0, to: 0 }; references];
    // From the end, an export is known by its binder's point. An import is known by its first jump so
    // far, and until it is bound, each of its jumps has the next one's index for a target.
    let (mut exports, mut imports, mut next) = (Vec::new(), Vec::new(), references);
    for &Link(point, step) in links.iter().rev() {
        let to = match step {
            Step::Export => {
                exports.push(point);
                continue;
            }
            Step::BindAndExport(at) | Step::BindAndHide(at) => {
                let mut waiting = take(&mut imports, at).ok_or(Invalid::Shape)?;
                while let Some(jump) = jumps.get_mut(waiting as usize) {
                    waiting = replace(&mut jump.to, point);
                }
                exports.extend(matches!(step, Step::BindAndExport(_)).then_some(point));
                continue;
            }
            Step::Import => {
                imports.push(next as u32 - 1);
                Some(u32::MAX)
            }
            Step::Merge(at) => imports.get_mut(at as usize).map(|it| replace(it, next as u32 - 1)),
            Step::BoundAndKept(at) => exports.get(at as usize).copied(),
            Step::BoundAndHidden(at) => take(&mut exports, at),
        };
        next -= 1;
        jumps[next] = Jump { from: point, to: to.ok_or(Invalid::Shape)? };
    }
    if exports.is_empty() && imports.is_empty() { Ok(jumps) } else { Err(Invalid::Shape) }
}

/// Removes an element by moving the last into the gap.
#[inline(always)]
fn take<L>(list: &mut Vec<L>, at: u32) -> Option<L> {
    ((at as usize) < list.len()).then(|| list.swap_remove(at as usize))
}
