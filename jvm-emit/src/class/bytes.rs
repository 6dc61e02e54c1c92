//! The class file (JVMS 4.1).

use rustc_hash::FxHashSet;

use super::code::{Encoder, count};
use super::pool::{Bytes, Pool};
use crate::check::Context;
use crate::{Class, Error, Limit, Method};

/// Java 8.
const MAJOR_VERSION: u16 = 52;
/// Every class has this flag, and no interface does.
const ACC_SUPER: u16 = 0x0020;

impl Class {
    /// The class file, of version 52.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.writer()?.finish()
    }

    /// Starts the class file with the members so far, so that further methods can go straight into it.
    pub fn writer(&self) -> Result<ClassWriter<'_>, Error> {
        let mut writer = ClassWriter::new(self)?;
        self.methods.iter().try_for_each(|method| writer.add_method(method))?;
        Ok(writer)
    }
}

/// A class file that is being written.
///
/// A [`Class`] keeps its methods, to be looked at or printed as Jasmin. This keeps only their bytes,
/// which takes a fraction of the memory and, for a large class, much less time.
pub struct ClassWriter<'c> {
    pub(super) class: &'c Class,
    pub(super) encoder: Encoder,
    /// The name and the descriptor of each member, as constants.
    members: FxHashSet<[u16; 2]>,
    /// Where the number of methods goes.
    count_at: usize,
    /// Why the bytes so far are of no use.
    failure: Option<Error>,
}

impl<'c> ClassWriter<'c> {
    /// Writes what comes before the methods.
    pub(super) fn new(class: &'c Class) -> Result<Self, Error> {
        let code: usize = class.methods.iter().map(|method| method.words.len() * 3 + 64).sum();
        let encoder = Encoder { out: Vec::with_capacity(code), ..Encoder::default() };
        let members = FxHashSet::default();
        let mut writer = ClassWriter { class, encoder, members, count_at: 0, failure: None };

        let (Encoder { out, pool, .. }, place) = (&mut writer.encoder, class.place());
        out.u16(class.access.0 | if class.lineage.is_interface { 0 } else { ACC_SUPER });
        out.u16(pool.class(class.name()));
        out.u16(pool.class(&class.lineage.superclass));
        out.u16(count(class.lineage.interfaces.len(), &place)?);
        class.lineage.interfaces.iter().for_each(|interface| out.u16(pool.class(interface)));
        out.u16(count(class.fields.len(), &place)?);
        for (access, field) in &class.fields {
            let [name, descriptor] = writer.declare(field.name(), field.descriptor())?;
            [access.0, name, descriptor, 0]
                .into_iter()
                .for_each(|word| writer.encoder.out.u16(word));
        }
        writer.count_at = writer.encoder.out.len();
        writer.encoder.out.u16(0);
        Ok(writer)
    }

    /// Writes a method. If that fails, so does [`finish`](Self::finish).
    pub fn add_method(&mut self, method: &Method) -> Result<(), Error> {
        self.attempt(|writer| {
            writer.member(&method.context, |encoder, signature| encoder.method(method, signature))
        })
    }

    /// Takes a step, and remembers if it fails.
    pub(super) fn attempt(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        step(self).inspect_err(|error| {
            self.failure.get_or_insert_with(|| error.clone());
        })
    }

    /// Admits a method, whose bytes `write` gives.
    pub(super) fn member(
        &mut self,
        context: &Context,
        write: impl FnOnce(&mut Encoder, [u16; 2]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.class.admit(context)?;
        let signature = self.declare(context.method.name(), context.method.descriptor())?;
        write(&mut self.encoder, signature)?;
        if self.encoder.pool.overflows() {
            let place = format!("{}, at {context},", self.class.place());
            return Err(Limit::Constants.passed_by(place));
        }
        Ok(())
    }

    fn declare(&mut self, name: &str, descriptor: &str) -> Result<[u16; 2], Error> {
        let pool = &mut self.encoder.pool;
        let constants = [pool.text(name), pool.text(descriptor)];
        // Once the pool has overflowed, equal indexes mean nothing, and the class fails anyway.
        if !self.members.insert(constants) && !pool.overflows() {
            return Err(Error::rule(
                self.class.place(),
                format!("{name} {descriptor} is declared twice"),
            ));
        }
        Ok(constants)
    }

    /// The class file.
    pub fn finish(self) -> Result<Vec<u8>, Error> {
        Ok(self.finish_with_pool()?.0)
    }

    pub(super) fn finish_with_pool(self) -> Result<(Vec<u8>, Pool), Error> {
        let ClassWriter { class, mut encoder, members, count_at, failure } = self;
        failure.map_or(Ok(()), Err)?;
        encoder.out.u16(class.source_file.is_some().into());
        if let Some(name) = &class.source_file {
            encoder.attribute("SourceFile", |it| {
                it.out.u16(it.pool.text(name));
                Ok(())
            })?;
        }
        let Encoder { mut out, pool, .. } = encoder;
        if pool.overflows() {
            return Err(Limit::Constants.passed_by(class.place()));
        }
        let methods = count(members.len() - class.fields.len(), class.place())?;
        out[count_at..count_at + 2].copy_from_slice(&methods.to_be_bytes());

        let mut head = vec![0xCA, 0xFE, 0xBA, 0xBE, 0, 0];
        head.u16(MAJOR_VERSION);
        head.u16(pool.used() as u16 + 1);
        head.extend_from_slice(&pool.bytes);
        out.splice(..0, head);
        Ok((out, pool))
    }
}

impl Method {
    /// The most entries that this method can add to a class's constant pool.
    pub fn constant_count(&self) -> Result<usize, Error> {
        let mut encoder = Encoder::default();
        let texts = [self.reference().name(), self.reference().descriptor()];
        let signature = texts.map(|text| encoder.pool.text(text));
        encoder.method(self, signature)?;
        Ok(encoder.pool.used())
    }
}
