//! The class file (JVMS 4.1).

use rustc_hash::FxHashSet;

use super::code::{Encoder, count};
use super::pool::Bytes;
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
        let place = self.place();
        let code: usize = self.methods.iter().map(|method| method.words.len() * 3 + 64).sum();
        let encoder = Encoder { out: Vec::with_capacity(code), ..Encoder::default() };
        let mut writer = ClassWriter {
            class: self,
            encoder,
            members: FxHashSet::default(),
            count_at: 0,
            failure: None,
        };

        let Encoder { out, pool, .. } = &mut writer.encoder;
        out.u16(self.access.0 | if self.lineage.is_interface { 0 } else { ACC_SUPER });
        out.u16(pool.class(self.name()));
        out.u16(pool.class(&self.lineage.superclass));
        out.u16(count(self.lineage.interfaces.len(), &place)?);
        self.lineage.interfaces.iter().for_each(|interface| out.u16(pool.class(interface)));
        out.u16(count(self.fields.len(), &place)?);
        for (access, field) in &self.fields {
            let [name, descriptor] = writer.declare(field.name(), field.descriptor())?;
            [access.0, name, descriptor, 0]
                .into_iter()
                .for_each(|word| writer.encoder.out.u16(word));
        }
        writer.count_at = writer.encoder.out.len();
        writer.encoder.out.u16(0);
        self.methods.iter().try_for_each(|method| writer.add_method(method))?;
        Ok(writer)
    }
}

/// A class file that is being written.
///
/// A [`Class`] keeps its methods, to be looked at or printed as Jasmin. This keeps only their bytes,
/// which takes a fraction of the memory and, for a large class, much less time.
pub struct ClassWriter<'c> {
    class: &'c Class,
    encoder: Encoder,
    /// The name and the descriptor of each member, as constants.
    members: FxHashSet<[u16; 2]>,
    /// Where the number of methods goes.
    count_at: usize,
    /// Why the bytes so far are of no use.
    failure: Option<Error>,
}

impl ClassWriter<'_> {
    /// Writes a method. If that fails, so does [`finish`](Self::finish).
    pub fn add_method(&mut self, method: &Method) -> Result<(), Error> {
        self.write(method).inspect_err(|error| {
            self.failure.get_or_insert_with(|| error.clone());
        })
    }

    fn write(&mut self, method: &Method) -> Result<(), Error> {
        self.class.admit(method)?;
        self.declare(method.reference().name(), method.reference().descriptor())?;
        self.encoder.method(method)?;
        if self.encoder.pool.overflows() {
            return Err(Limit::Constants.passed_by(format!(
                "{}, at {},",
                self.class.place(),
                method.context
            )));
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
        head.u16(pool.used as u16 + 1);
        head.extend(pool.bytes);
        out.splice(..0, head);
        Ok(out)
    }
}

impl Method {
    /// The most entries that this method can add to a class's constant pool.
    pub fn constant_count(&self) -> Result<usize, Error> {
        let mut encoder = Encoder::default();
        encoder.method(self)?;
        Ok(encoder.pool.used)
    }
}
