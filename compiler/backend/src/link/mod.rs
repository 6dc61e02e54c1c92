//! Linking: assembled methods become classes, and what the passes decided becomes a certificate.

mod classes;
mod far_lines;
mod hints;
mod stack_size;

pub use classes::{Linked, MOST_CLASSES, link};
pub use far_lines::far_lines;
pub use hints::Compiled;
pub use stack_size::stack_size;
