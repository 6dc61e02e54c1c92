//! Where paths of `P` edges end, inside one method.

use impc_base::names::Symbol;
use impc_base::source::Span;

use crate::syntax::Name;

/// The local variables in scope, each with what the checker knows of it.
pub(crate) struct Lexical<T> {
    /// For each symbol, one more than its place in `visible`, or zero.
    places: Vec<u32>,
    /// The outermost first, each with the entry of `places` that it took.
    visible: Vec<(Name, T, u32)>,
    /// The variables of this method whose scopes have ended.
    gone: Vec<Name>,
}

/// A point in a method, at which a scope starts.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl<T> Default for Lexical<T> {
    fn default() -> Self {
        Lexical { places: Vec::new(), visible: Vec::new(), gone: Vec::new() }
    }
}

impl<T> Lexical<T> {
    /// The variable that `symbol` means, and where it is declared.
    #[inline]
    pub fn find(&self, symbol: Symbol) -> Option<(Span, &T)> {
        let place = *self.places.get(symbol.index())? as usize;
        self.visible.get(place.wrapping_sub(1)).map(|(name, known, _)| (name.span, known))
    }

    /// Adds a variable, and says where the one that it hides is declared.
    pub fn declare(&mut self, name: Name, known: T) -> Option<Span> {
        let (index, hidden) = (name.symbol.index(), self.find(name.symbol).map(|it| it.0));
        if self.places.len() <= index {
            self.places.resize(index + 1, 0);
        }
        self.visible.push((name, known, self.places[index]));
        self.places[index] = self.visible.len() as u32;
        hidden
    }

    /// The variable that was declared last.
    pub fn last(&mut self) -> Option<&mut T> {
        self.visible.last_mut().map(|it| &mut it.1)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.visible.len())
    }

    /// Ends the scopes that have started since `mark`.
    #[inline]
    pub fn end_since(&mut self, mark: Mark) {
        for (name, _, hidden) in self.visible.drain(mark.0..).rev() {
            self.places[name.symbol.index()] = hidden;
            self.gone.push(name);
        }
    }

    /// Forgets the method.
    pub fn clear(&mut self) {
        self.end_since(Mark(0));
        self.gone.clear();
    }

    /// Where the variables in scope are declared.
    pub fn names(&self) -> impl Iterator<Item = Span> {
        self.visible.iter().map(|it| it.0.span)
    }

    /// The last declaration of `symbol` whose scope has ended.
    pub fn ended(&self, symbol: Symbol) -> Option<Span> {
        self.gone.iter().rfind(|it| it.symbol == symbol).map(|it| it.span)
    }
}
