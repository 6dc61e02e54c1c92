//! Linking: assembled methods become classes, and what the passes decided becomes a certificate.

mod classes;
mod far_lines;
mod hints;
mod stack_size;

pub(crate) use classes::{Linked, link};
pub(crate) use far_lines::far_lines;
pub(crate) use hints::Compiled;
pub(crate) use stack_size::stack_size;
