//! The whole state of a run, to go on from or to recognise.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use siphasher::sip128::{Hasher128, SipHasher13};

use super::journal::Entry;
use crate::host::Held;
use crate::host::heap::track;
use crate::interp::object::Cells;
use crate::interp::value::Value;

/// All that the rest of a run depends on. What it has printed is no part of that.
#[derive(Clone, Copy)]
pub(super) struct View<'v> {
    pub journal: &'v [Entry],
    /// The globals, and then the locals of every call.
    pub variables: &'v [Value],
    /// How much of the input has been read.
    pub position: usize,
    /// How many objects have a hash code.
    pub identities: u32,
    /// Whether the program can tell two strings with the same text apart.
    pub compares_strings: bool,
}

/// A [`View`] that shares no array and no object with any run.
#[derive(Default)]
pub(super) struct Snapshot {
    pub journal: Vec<Entry>,
    pub variables: Vec<Value>,
    pub position: usize,
    pub identities: u32,
}

/// What stands for a state once it has been explored.
#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    /// Among a billion states, the chance that two share this is below 1 in 10^20.
    pub hash: u128,
    /// About how many words the state has.
    pub weight: u64,
}

impl Snapshot {
    pub fn copy(&self) -> Self {
        let (journal, variables) = Copier::default().copy_all(&self.journal, &self.variables);
        Snapshot { journal, variables, ..*self }
    }
}

impl View<'_> {
    pub fn snapshot(self) -> Snapshot {
        let (journal, variables) = Copier::default().copy_all(self.journal, self.variables);
        Snapshot { journal, variables, position: self.position, identities: self.identities }
    }

    pub fn fingerprint(self) -> Fingerprint {
        let mut digest = Digest { compares_strings: self.compares_strings, ..Digest::default() };
        (self.position, self.identities, self.journal.len()).hash(&mut digest.hasher);
        for entry in self.journal {
            digest.tag(entry);
            match entry {
                Entry::Open | Entry::Continued => {}
                Entry::Executed(count) => digest.hasher.write_usize(*count),
                Entry::Gave(value) | Entry::Threw(value) => digest.value(value),
            }
        }
        self.variables.iter().for_each(|it| digest.value(it));
        while let Some(cells) = digest.unread.pop() {
            (cells.tag, cells.identity.get(), cells.values.borrow().len()).hash(&mut digest.hasher);
            cells.values.borrow().iter().for_each(|it| digest.value(it));
        }
        Fingerprint { hash: digest.hasher.finish128().as_u128(), weight: digest.weight }
    }
}

/// Copies each array and object once, so that two names for one stay so.
#[derive(Default)]
struct Copier {
    /// By the address of the original.
    copies: FxHashMap<usize, Rc<Held<Cells>>>,
    /// The copies that still hold the values of their originals.
    shallow: Vec<Rc<Held<Cells>>>,
}

impl Copier {
    fn copy_all(mut self, journal: &[Entry], variables: &[Value]) -> (Vec<Entry>, Vec<Value>) {
        let (mut journal, mut variables) = (journal.to_vec(), variables.to_vec());
        variables.iter_mut().for_each(|it| self.replace(it));
        for entry in &mut journal {
            if let Entry::Gave(value) = entry {
                self.replace(value);
            }
        }
        while let Some(copy) = self.shallow.pop() {
            copy.values.borrow_mut().iter_mut().for_each(|it| self.replace(it));
        }
        (journal, variables)
    }

    fn replace(&mut self, value: &mut Value) {
        let (Value::Array(cells) | Value::Object(cells)) = value else { return };
        let copy = self.copies.entry(Rc::as_ptr(cells).addr()).or_insert_with(|| {
            let bytes = size_of_val(cells.values.borrow().as_slice());
            let copy = Held::new(Cells { tag: cells.tag, values: cells.values.clone() }, bytes);
            copy.identity.set(cells.identity.get());
            self.shallow.push(Rc::clone(&copy));
            track(copy)
        });
        *cells = Rc::clone(copy);
    }
}

#[derive(Default)]
struct Digest {
    hasher: SipHasher13,
    weight: u64,
    compares_strings: bool,
    /// The references so far, by address, each with its number in the order that they were met.
    numbers: FxHashMap<usize, usize>,
    /// The arrays and objects of which only the number has been added.
    unread: Vec<Rc<Held<Cells>>>,
}

impl Digest {
    fn tag<T>(&mut self, case: &T) {
        self.weight += 1;
        std::mem::discriminant(case).hash(&mut self.hasher);
    }

    fn value(&mut self, value: &Value) {
        self.tag(value);
        match value {
            Value::Nothing | Value::Null => {}
            Value::Int(it) => it.hash(&mut self.hasher),
            Value::Long(it) => it.hash(&mut self.hasher),
            Value::Bool(it) => it.hash(&mut self.hasher),
            Value::Big(it) => {
                self.weight += it.bits() / 64;
                it.hash(&mut self.hasher);
            }
            Value::String(it) => {
                self.weight += it.units.len() as u64 / 4;
                if !self.compares_strings {
                    it.units.hash(&mut self.hasher);
                } else if self.is_new(it) {
                    it.hash(&mut self.hasher);
                }
            }
            Value::Array(cells) | Value::Object(cells) => {
                if self.is_new(cells) {
                    self.unread.push(Rc::clone(cells));
                }
            }
        }
    }

    /// Adds the number of a reference, and says whether that is its first mention.
    fn is_new<T>(&mut self, reference: &Rc<T>) -> bool {
        let next = self.numbers.len();
        let number = *self.numbers.entry(Rc::as_ptr(reference).addr()).or_insert(next);
        self.hasher.write_usize(number);
        number == next
    }
}
