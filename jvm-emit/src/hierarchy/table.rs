//! The classes that have been read, and how they are related (JVMS 5.3.5 and 5.4.3).

use std::iter::successors;
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Outline, Source};
use crate::{Access, ClassName, Error};

#[derive(Default)]
pub(crate) struct Table {
    sources: Vec<Source>,
    numbers: FxHashMap<ClassName, usize>,
    entries: Vec<Entry>,
}

struct Entry {
    outline: Outline,
    /// The numbers of its supertypes, once they and theirs are all read and make no cycle.
    parents: Option<Box<[usize]>>,
}

impl Table {
    pub(super) fn add_source(&mut self, source: Source) {
        self.sources.push(source);
    }

    /// Adds a class that is being written. It hides any of its name in the sources.
    pub fn enrol(&mut self, outline: Outline) -> Result<(), Error> {
        if self.numbers.contains_key(&outline.name) {
            return Err(Error::in_class(&outline.name, "the hierarchy already has such a class"));
        }
        self.insert(outline);
        Ok(())
    }

    /// A class that has been enrolled.
    pub fn outline(&mut self, name: &ClassName) -> &mut Outline {
        &mut self.entries[self.numbers[name]].outline
    }

    fn insert(&mut self, outline: Outline) -> usize {
        self.numbers.insert(outline.name.clone(), self.entries.len());
        self.entries.push(Entry { outline, parents: None });
        self.entries.len() - 1
    }

    /// A class, if it is resolved.
    pub(super) fn get(&self, name: &ClassName) -> Option<Known<'_>> {
        let number = *self.numbers.get(name)?;
        self.entries[number].parents.is_some().then_some(Known { table: self, number })
    }

    fn load(&mut self, name: &ClassName) -> Result<Option<usize>, Error> {
        if let Some(&number) = self.numbers.get(name) {
            return Ok(Some(number));
        }
        let found = self.sources.iter_mut().find_map(|source| source.read(name).transpose());
        let outline = found.transpose()?.or_else(|| name.is_object().then(Outline::object));
        Ok(outline.map(|outline| self.insert(outline)))
    }

    /// Reads a class and all its supertypes. There is no recursion, because chains may be long.
    pub(super) fn resolve(&mut self, name: &ClassName) -> Result<(), Error> {
        let missing = |problem: &str| Error::in_class(name, format!("{problem} in the hierarchy"));
        let first = self.load(name)?.ok_or_else(|| missing("no such class is"))?;
        let (mut path, mut on_path) = (vec![(first, Vec::new())], FxHashSet::from_iter([first]));
        while let Some((number, parents)) = path.last_mut() {
            let entry = &mut self.entries[*number];
            let Some(next) = entry.outline.supertypes.get(parents.len()).cloned() else {
                entry.parents = Some(parents.as_slice().into());
                on_path.remove(number);
                path.pop();
                continue;
            };
            let parent = self.load(&next)?;
            let parent = parent.ok_or_else(|| missing(&format!("the supertype {next} is not")))?;
            parents.push(parent);
            if self.entries[parent].parents.is_none() {
                if !on_path.insert(parent) {
                    return Err(Error::in_class(name, format!("{next} inherits from itself")));
                }
                path.push((parent, Vec::new()));
            }
        }
        Ok(())
    }
}

/// A class whose supertypes are all known.
#[derive(Clone, Copy)]
pub(crate) struct Known<'t> {
    table: &'t Table,
    number: usize,
}

impl Deref for Known<'_> {
    type Target = Outline;

    fn deref(&self) -> &Outline {
        &self.table.entries[self.number].outline
    }
}

impl<'t> Known<'t> {
    /// Its superclass, unless it is `Object`, and then its interfaces.
    pub fn parents(self) -> impl Iterator<Item = Known<'t>> {
        let numbers = self.table.entries[self.number].parents.iter().flatten();
        numbers.map(move |&number| Known { number, ..self })
    }

    /// Itself, and then each superclass.
    pub fn chain(self) -> impl Iterator<Item = Known<'t>> {
        successors(Some(self), |class| class.parents().next())
    }

    /// Every interface that it is or implements, once each.
    fn interfaces(self) -> impl Iterator<Item = Known<'t>> {
        let mut pending: Vec<Known> = self.chain().flat_map(|it| it.parents().skip(1)).collect();
        pending.extend(self.is_interface().then_some(self));
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let next = std::iter::from_fn(|| pending.pop()).find(|it| seen.insert(it.number))?;
            pending.extend(next.parents().skip(1));
            Some(next)
        })
    }

    pub fn is_subtype_of(self, other: Known) -> bool {
        let is_other = |it: Known| it.number == other.number;
        if other.is_interface() {
            self.interfaces().any(is_other)
        } else {
            self.chain().any(is_other)
        }
    }

    /// The nearest superclass that both have.
    pub fn common_superclass(self, other: Known<'t>) -> Known<'t> {
        let [ours, theirs] = [self, other].map(|class| class.chain().count());
        let level = self.chain().skip(ours.saturating_sub(theirs));
        let mut pairs = level.zip(other.chain().skip(theirs.saturating_sub(ours)));
        pairs.find(|(a, b)| a.number == b.number).expect("each chain ends with Object").0
    }

    /// The names of all its interfaces.
    pub fn interface_names(self) -> impl Iterator<Item = ClassName> + use<'t> {
        self.interfaces().map(|interface| interface.name.clone())
    }

    /// The first class of its chain that declares a member, and the member's flags.
    pub fn find(self, key: &str) -> Option<(Known<'t>, Access)> {
        self.chain().find_map(|class| Some((class, *class.members.get(key)?)))
    }
}
