//! Methods that are encoded apart from their class, and then copied into it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::pool::Entries;
use crate::check::Context;
use crate::{Class, ClassWriter, Error};

/// Encoded methods, as in an object file. Any thread can make one with [`Class::to_part`], and
/// [`ClassWriter::add_part`] has only to copy the bytes and renumber their constants.
#[derive(Clone, Debug)]
pub struct Part {
    bytes: Vec<u8>,
    /// Where each constant starts in the pool, by its index.
    starts: Vec<u32>,
    /// The offset that those of `methods` and `indexes` count from.
    body: usize,
    methods: Vec<Encoded>,
    /// Where the methods hold an index into the pool.
    indexes: Vec<u32>,
}

#[derive(Clone, Debug)]
struct Encoded {
    context: Context,
    bytes: Range<usize>,
    /// Its share of [`Part::indexes`].
    indexes: Range<usize>,
}

/// The magic number, the version and the number of constants.
const BEFORE_POOL: usize = 10;

impl Class {
    /// Encodes the methods for [`ClassWriter::add_part`], each as if after
    /// [`use_wide_constants`](crate::Method::use_wide_constants). They may not use
    /// `invokedynamic` or dynamic constants, whose bootstrap methods belong to the whole class.
    pub fn to_part(&self) -> Result<Part, Error> {
        let mut writer = ClassWriter::new(self)?;
        writer.encoder.wide_constants = true;
        let (mut methods, mut indexes) = (Vec::with_capacity(self.methods.len()), Vec::new());
        for method in &self.methods {
            let (start, first) = (writer.encoder.out.len(), indexes.len());
            writer.add_method(method)?;
            indexes.extend_from_slice(&writer.encoder.indexes);
            methods.push(Encoded {
                context: method.context.without_locals(),
                bytes: start..writer.encoder.out.len(),
                indexes: first..indexes.len(),
            });
        }
        let (bytes, pool) = writer.finish_with_pool()?;
        if pool.bootstrap_count() > 0 {
            return Err(self.broken("a part cannot have bootstrap methods"));
        }
        let body = BEFORE_POOL + pool.bytes.len();
        Ok(Part { bytes, starts: pool.starts, body, methods, indexes })
    }
}

impl Part {
    /// The class that it was made of, as an ordinary class file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The number of its methods.
    pub fn method_count(&self) -> usize {
        self.methods.len()
    }

    /// What [`Method::constant_count`](crate::Method::constant_count) gives for one of its methods.
    ///
    /// # Panics
    ///
    /// If there is no such method.
    pub fn constant_count(&self, nth: usize) -> usize {
        let mut pending: Vec<u16> = self.uses(&self.methods[nth]).map(|it| it.1).collect();
        let (mut seen, mut count) = (FxHashSet::default(), 0);
        while let Some(index) = pending.pop() {
            if seen.insert(index) {
                let entry = self.entries().get(index);
                count += entry.slots();
                pending.extend(entry.references());
            }
        }
        count
    }

    fn entries(&self) -> Entries<'_> {
        Entries { bytes: &self.bytes[BEFORE_POOL..self.body], starts: &self.starts }
    }

    /// Each index that a method holds, after its offset within the method.
    fn uses(&self, method: &Encoded) -> impl Iterator<Item = (usize, u16)> {
        self.indexes[method.indexes.clone()].iter().map(|&at| {
            let held = &self.bytes[self.body + at as usize..];
            (at as usize - method.bytes.start, u16::from_be_bytes([held[0], held[1]]))
        })
    }
}

impl ClassWriter<'_> {
    /// Writes some of a part's methods. The bytes and the errors are those that
    /// [`add_method`](Self::add_method) would give, however methods are grouped into parts.
    pub fn add_part(&mut self, part: &Part, methods: Range<usize>) -> Result<(), Error> {
        self.attempt(|writer| {
            let Some(methods) = part.methods.get(methods.clone()) else {
                let problem = format!("a part has no methods {methods:?}");
                return Err(writer.class.broken(problem));
            };
            let mut copies = vec![0; part.starts.len()];
            methods.iter().try_for_each(|method| writer.copy(part, method, &mut copies))
        })
    }

    /// `copies` has our index for each constant of the part that has been copied.
    fn copy(&mut self, part: &Part, method: &Encoded, copies: &mut [u16]) -> Result<(), Error> {
        self.member(&method.context, |encoder, _| {
            let start = encoder.out.len();
            encoder.out.extend_from_slice(&part.bytes[part.body..][method.bytes.clone()]);
            for (at, index) in part.uses(method) {
                let index = encoder.pool.copy(part.entries(), index, copies);
                encoder.out[start + at..][..2].copy_from_slice(&index.to_be_bytes());
            }
            Ok(())
        })
    }
}
