//! All the code of a program, and what its support has to know about it.

use super::far_lines::far_lines;
use super::stack_size::{largest_call, stack_size};
use super::{Compiled, Object};
use crate::symbols::Symbols;

/// What goes into a program's classes, but for its support.
pub struct Contents<'o> {
    /// The first declared functions, if those are encoded already.
    pub objects: &'o [Object],
    /// The other declared functions, then `$setup` and `$script`.
    pub functions: Vec<Compiled>,
    /// One for each called type.
    pub dispatchers: Vec<Compiled>,
}

impl Contents<'_> {
    /// Gives each far line a stand-in, and returns the text of `$lines`, which maps them back.
    pub fn far_lines(&mut self, symbols: &Symbols) -> String {
        let rest =
            far_lines(&symbols.class, self.functions.iter_mut().flat_map(|it| &mut it.methods));
        self.objects.iter().map(|it| it.far_lines.as_str()).chain([&*rest, ";"]).collect()
    }

    /// The bytes of stack to ask for.
    pub fn stack_size(&self) -> i64 {
        let [declared @ .., _setup, script] = &self.functions[..] else {
            unreachable!("every program has both")
        };
        let call =
            self.objects.iter().map(|it| it.largest_call).fold(largest_call(declared), i64::max);
        stack_size(call, script, &self.dispatchers)
    }
}
