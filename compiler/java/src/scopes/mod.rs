//! The scope graph, after Bach Poulsen, Rouvoet, Tolmach, Krebbers and Visser (POPL 2018).
//!
//! A scope holds declarations. A `P` edge leads to its lexical parent, and an `I` edge from a class to
//! its superclass. A reference resolves along the shortest path of the form `P* I*`.
//!
//! To walk that path for each reference would take as long as classes and blocks are deep. So the
//! checker keeps an index for each kind of edge, which says where a path ends without walking it. The
//! [`ScopeGraph`] itself is drawn only for those who ask to see it, from what the checker resolves.

mod graph;
mod inherited;
mod lexical;
mod recorder;

pub use graph::*;
pub(crate) use inherited::Inherited;
pub(crate) use lexical::Lexical;
pub(crate) use recorder::{Recorder, Target};
