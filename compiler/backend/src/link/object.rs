//! Functions that are encoded before the rest of their program is known.

use impc_core::ClassId;
use jvm_emit::{Class, Error, Part};

use super::Compiled;
use super::far_lines::far_lines;
use super::stack_size::largest_call;
use crate::symbols::Symbols;

/// An object file: a class file that holds some declared functions, and has its own constants.
/// Linking copies its methods, and changes only their indexes of constants.
pub struct Object {
    pub(super) part: Part,
    /// The declared class that its methods are for, if any.
    pub(super) holder: Option<ClassId>,
    /// How many functions it holds.
    pub(super) functions: usize,
    pub(super) far_lines: String,
    pub(super) largest_call: i64,
}

impl Object {
    /// Encodes the declared functions from `first` on, which have one [holder](Symbols::holder).
    pub fn new(
        symbols: &Symbols,
        first: usize,
        mut functions: Vec<Compiled>,
    ) -> Result<Self, Error> {
        let far_lines =
            far_lines(&symbols.class, functions.iter_mut().flat_map(|it| &mut it.methods));
        let largest_call = largest_call(&functions);
        let (holder, count) = (symbols.holder(first), functions.len());
        let mut class = match holder {
            Some(holder) => symbols.declared.skeleton(holder).clone(),
            None => Class::new(symbols.class.as_str())?,
        };
        for method in functions.into_iter().flat_map(|it| it.methods) {
            class.add_method(method)?;
        }
        Ok(Object { part: class.to_part()?, holder, functions: count, far_lines, largest_call })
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
