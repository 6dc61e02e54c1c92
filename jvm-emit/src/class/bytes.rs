//! The class file (JVMS 4.1).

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
        self.check()?;
        let place = self.place();
        let code: usize = self.methods.iter().map(|method| method.words.len() * 3 + 64).sum();
        let mut encoder = Encoder { out: Vec::with_capacity(code), ..Encoder::default() };

        let Encoder { out, pool, .. } = &mut encoder;
        out.u16(self.access.0 | if self.lineage.is_interface { 0 } else { ACC_SUPER });
        out.u16(pool.class(self.name()));
        out.u16(pool.class(&self.lineage.superclass));
        out.u16(count(self.lineage.interfaces.len(), &place)?);
        self.lineage.interfaces.iter().for_each(|interface| out.u16(pool.class(interface)));
        out.u16(count(self.fields.len(), &place)?);
        for (access, field) in &self.fields {
            for word in [access.0, pool.text(field.name()), pool.text(field.descriptor()), 0] {
                out.u16(word);
            }
        }
        out.u16(count(self.methods.len(), &place)?);
        for method in self.methods.iter() {
            encoder.method(method)?;
            if encoder.pool.overflows() {
                return Err(Limit::Constants.passed_by(format!("{place}, at {},", method.context)));
            }
        }
        encoder.out.u16(self.source_file.is_some().into());
        if let Some(name) = &self.source_file {
            encoder.attribute("SourceFile", |it| {
                it.out.u16(it.pool.text(name));
                Ok(())
            })?;
        }

        let Encoder { mut out, pool, .. } = encoder;
        if pool.overflows() {
            return Err(Limit::Constants.passed_by(place));
        }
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
