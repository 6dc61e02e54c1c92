//! The whole state of a run, to go on from or to recognise.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use siphasher::sip128::{Hasher128, SipHasher13};

use super::journal::Entry;
use crate::host::Held;
use crate::interp::value::Value;

/// All that the rest of a run depends on. What it has printed is no part of that.
#[derive(Clone, Copy)]
pub(super) struct View<'v> {
    pub journal: &'v [Entry],
    /// The globals, and then the locals of every call.
    pub variables: &'v [Value],
    /// How much of the input has been read.
    pub position: usize,
}

/// A [`View`] that shares no array with any run.
#[derive(Default)]
pub(super) struct Snapshot {
    pub journal: Vec<Entry>,
    pub variables: Vec<Value>,
    pub position: usize,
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
    pub fn view(&self) -> View<'_> {
        View { journal: &self.journal, variables: &self.variables, position: self.position }
    }
}

impl View<'_> {
    pub fn snapshot(self) -> Snapshot {
        let mut copier = Copier::default();
        let variables = self.variables.iter().map(|it| copier.copy(it)).collect();
        let entry = |entry: &Entry| match entry {
            Entry::Gave(value) => Entry::Gave(copier.copy(value)),
            other => other.clone(),
        };
        Snapshot {
            journal: self.journal.iter().map(entry).collect(),
            variables,
            position: self.position,
        }
    }

    pub fn fingerprint(self) -> Fingerprint {
        let mut digest = Digest::default();
        (self.position, self.journal.len()).hash(&mut digest.hasher);
        for entry in self.journal {
            digest.tag(entry);
            match entry {
                Entry::Open | Entry::Continued => {}
                Entry::Executed(count) => digest.hasher.write_usize(*count),
                Entry::Gave(value) | Entry::Threw(value) => digest.value(value),
            }
        }
        self.variables.iter().for_each(|it| digest.value(it));
        Fingerprint { hash: digest.hasher.finish128().as_u128(), weight: digest.weight }
    }
}

/// Copies each array once, so that two names for one array stay so.
#[derive(Default)]
struct Copier(FxHashMap<usize, Value>);

impl Copier {
    fn copy(&mut self, value: &Value) -> Value {
        let Value::Array(array) = value else { return value.clone() };
        let address = Rc::as_ptr(array).addr();
        if let Some(copy) = self.0.get(&address) {
            return copy.clone();
        }
        let elements: Vec<_> = array.borrow().iter().map(|it| self.copy(it)).collect();
        let bytes = size_of_val(elements.as_slice());
        let copy = Value::Array(Held::new(RefCell::new(elements), bytes));
        self.0.insert(address, copy.clone());
        copy
    }
}

#[derive(Default)]
struct Digest {
    hasher: SipHasher13,
    weight: u64,
    /// The arrays so far, by address, each with its number in the order that they were met.
    arrays: FxHashMap<usize, usize>,
}

impl Digest {
    fn tag<T>(&mut self, case: &T) {
        self.weight += 1;
        std::mem::discriminant(case).hash(&mut self.hasher);
    }

    fn value(&mut self, value: &Value) {
        self.tag(value);
        match value {
            Value::Nothing => {}
            Value::Int(it) => it.hash(&mut self.hasher),
            Value::Long(it) => it.hash(&mut self.hasher),
            Value::Bool(it) => it.hash(&mut self.hasher),
            Value::Big(it) => {
                self.weight += it.bits() / 64;
                it.hash(&mut self.hasher);
            }
            Value::String(it) => {
                self.weight += it.len() as u64 / 4;
                it.hash(&mut self.hasher);
            }
            Value::Array(array) => {
                let next = self.arrays.len();
                let number = *self.arrays.entry(Rc::as_ptr(array).addr()).or_insert(next);
                (number, array.borrow().len()).hash(&mut self.hasher);
                if number == next {
                    array.borrow().iter().for_each(|it| self.value(it));
                }
            }
        }
    }
}
