//! Compact witnesses.
//!
//! Code is a list that is composed from its end: each element with the rest that follows it. Most
//! elements neither bind nor mention a label, and their witness is the identity, which is not
//! stored. Each binder and each reference stores one [`Step`]: how it changes the interface of the
//! rest. A position in a step is an index into that interface, like a de Bruijn index.
//!
//! Interfaces matter only up to permutation, so a step adds at the end of a list, and removes by
//! moving the last element into the gap. Each step takes constant time, however many labels are open.

use serde::{Deserialize, Serialize};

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
