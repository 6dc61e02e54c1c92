//! Functions that are encoded before the rest of their program is known.

use jvm_emit::{Class, Error, Part};

use super::Compiled;
use super::far_lines::far_lines;
use super::stack_size::largest_call;
use crate::symbols::Symbols;

/// An object file: a class file that holds some declared functions, and has its own constants.
/// Linking copies its methods, and changes only their indexes of constants.
pub struct Object {
    pub(super) part: Part,
    pub(super) far_lines: String,
    pub(super) largest_call: i64,
}

impl Object {
    /// Encodes declared functions that follow one another.
    pub fn new(symbols: &Symbols, mut functions: Vec<Compiled>) -> Result<Self, Error> {
        let far_lines = far_lines(functions.iter_mut().flat_map(|it| &mut it.methods));
        let largest_call = largest_call(&functions);
        let mut class = Class::new(symbols.class.as_str())?;
        for method in functions.into_iter().flat_map(|it| it.methods) {
            class.add_method(method)?;
        }
        Ok(Object { part: class.to_part()?, far_lines, largest_call })
    }

    /// The class file.
    pub fn bytes(&self) -> &[u8] {
        self.part.bytes()
    }

    /// What `$lines` would be if these were all the functions.
    pub fn far_lines(&self) -> String {
        format!("{};", self.far_lines)
    }
}
