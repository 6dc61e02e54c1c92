//! Linking: assembled methods become classes, and what the passes decided becomes a certificate.

mod classes;
mod contents;
mod declared;
mod far_lines;
mod hints;
mod object;
mod stack_size;

pub use classes::{Linked, MOST_CLASSES, link};
pub use contents::Contents;
pub use hints::Compiled;
pub use object::Object;
