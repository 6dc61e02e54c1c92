//! The values of the variables in scope.

use super::value::{Shared, Value};

/// A list that shares its tail. Its nodes also have the skew-binary shortcuts of Myers's
/// "applicative random-access stack", so a variable 10,000 binders away is about 25 steps away.
#[derive(Clone, Default)]
pub(crate) struct Environment<'a>(Option<Shared<Node<'a>>>);

struct Node<'a> {
    value: Value<'a>,
    length: usize,
    rest: Environment<'a>,
    shortcut: Environment<'a>,
}

impl<'a> Environment<'a> {
    pub fn with(&self, value: Value<'a>) -> Self {
        let (near, far) = (self.shortcut(), self.shortcut().shortcut());
        let is_even = self.length() - near.length() == near.length() - far.length();
        let (rest, shortcut) = (self.clone(), if is_even { far } else { self }.clone());
        Environment(Some(Shared::new(Node { value, length: self.length() + 1, rest, shortcut }, 0)))
    }

    /// The value that was added when there were `level` others.
    pub fn get(&self, level: usize) -> Option<&Value<'a>> {
        let mut node = self.0.as_ref()?;
        while node.length > level + 1 {
            let next = if node.shortcut.length() > level { &node.shortcut } else { &node.rest };
            node = next.0.as_ref()?;
        }
        (node.length == level + 1).then_some(&node.value)
    }

    fn length(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.length)
    }

    fn shortcut(&self) -> &Self {
        self.0.as_ref().map_or(self, |node| &node.shortcut)
    }
}
