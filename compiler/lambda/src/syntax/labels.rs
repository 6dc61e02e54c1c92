//! The labels of a record, a variant or a `case`.

use bumpalo_herd::Member;

/// Distinct labels, in the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Labels<'a> {
    pub names: &'a [&'a str],
    /// Their positions in alphabetical order, so that finding one among thousands is quick.
    sorted: &'a [u32],
}

impl<'a> Labels<'a> {
    pub fn new(names: &[&'a str], arena: &Member<'a>) -> Self {
        let sorted = arena.alloc_slice_fill_iter(0..names.len() as u32);
        sorted.sort_by_key(|&position| names[position as usize]);
        Labels { names: arena.alloc_slice_copy(names), sorted }
    }

    /// The positions of two labels that are the same, if they are not distinct after all.
    pub fn repeated(self) -> Option<[usize; 2]> {
        let pairs = self.sorted.windows(2).map(|pair| [pair[0] as usize, pair[1] as usize]);
        pairs.filter(|&[a, b]| self.names[a] == self.names[b]).min_by_key(|&[_, second]| second)
    }

    pub fn position(self, name: &str) -> Option<usize> {
        let found = self.sorted.binary_search_by_key(&name, |&it| self.names[it as usize]);
        found.ok().map(|at| self.sorted[at] as usize)
    }

    /// The label at `position`, unless it is the number that the field would have without one.
    pub fn written(self, position: usize) -> Option<&'a str> {
        Some(self.names[position]).filter(|name| name.parse() != Ok(position + 1))
    }
}

/// An item for each of some labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row<'a, T> {
    pub labels: &'a Labels<'a>,
    pub items: &'a [T],
}

impl<'a, T: Copy> Row<'a, T> {
    pub fn new(fields: &[(&'a str, T)], arena: &Member<'a>) -> Self {
        let names = Vec::from_iter(fields.iter().map(|field| field.0));
        let items = arena.alloc_slice_fill_iter(fields.iter().map(|field| field.1));
        Row { labels: arena.alloc(Labels::new(&names, arena)), items }
    }

    pub fn get(self, name: &str) -> Option<T> {
        self.labels.position(name).map(|position| self.items[position])
    }

    pub fn iter(self) -> impl Iterator<Item = (&'a str, T)> {
        self.labels.names.iter().copied().zip(self.items.iter().copied())
    }

    /// The same labels, with other items.
    pub fn try_map<U: Copy, E, A>(
        self,
        context: &mut A,
        mut change: impl FnMut(&mut A, T) -> Result<U, E>,
    ) -> Result<Row<'a, U>, E>
    where
        A: AsRef<Member<'a>>,
    {
        let items: Vec<U> =
            self.items.iter().map(|&it| change(context, it)).collect::<Result<_, E>>()?;
        Ok(Row { labels: self.labels, items: context.as_ref().alloc_slice_copy(&items) })
    }
}
