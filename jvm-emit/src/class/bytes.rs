//! The class file (JVMS 4.1).

use rustc_hash::FxHashSet;

use super::Field;
use super::code::{Encoder, MOST_ATTRIBUTE_BYTES, count};
use super::pool::{BOOTSTRAP_METHODS, Bytes, Pool};
use super::version::Feature;
use crate::check::Context;
use crate::{Access, Class, Error, Limit, Method};

impl Class {
    /// The class file.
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

        class.check_supertypes()?;
        let (Encoder { out, pool, .. }, place) = (&mut writer.encoder, class.place());
        let is_plain = !(class.lineage.is_interface || class.is_module());
        out.u16(if is_plain { class.access | Access::SUPER } else { class.access }.bits());
        out.u16(pool.class(class.name()));
        if class.is_module() {
            pool.needs(Feature::MODULES);
            out.u16(0);
        } else {
            out.u16(pool.class(&class.lineage.superclass));
        }
        out.u16(count(class.lineage.interfaces.len(), &place)?);
        class.lineage.interfaces.iter().for_each(|interface| out.u16(pool.class(interface)));
        out.u16(count(class.fields.len(), &place)?);
        for Field { access, reference, attributes } in &class.fields {
            let [name, descriptor] = writer.declare(reference.name(), reference.descriptor())?;
            let head = [access.bits(), name, descriptor, count(attributes.len(), &place)?];
            head.into_iter().for_each(|word| writer.encoder.out.u16(word));
            writer.encoder.attributes(attributes, &place)?;
        }
        class.version.allow(writer.encoder.pool.newest).map_err(|rule| class.broken(rule))?;
        writer.count_at = writer.encoder.out.len();
        writer.encoder.out.u16(0);
        Ok(writer)
    }

    /// Makes room for this many more bytes, so that a large class is not moved as it grows.
    pub fn reserve(&mut self, bytes: usize) {
        // It is only a hint.
        let _ = self.encoder.out.try_reserve(bytes);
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
        let Context { access, method, .. } = context;
        self.class.publish(*access, method.name(), method.descriptor());

        let (class, pool) = (self.class, &mut self.encoder.pool);
        if pool.overflows() {
            return Err(Limit::Constants.passed_by(format!("{}, at {context},", class.place())));
        }
        let is_interface_code =
            class.lineage.is_interface && context.has_code() && method.name() != "<clinit>";
        if is_interface_code || context.calls_interface_code {
            pool.needs(Feature::INTERFACE_CODE);
        }
        class.version.allow(pool.newest).map_err(|rule| Error::rule(context, rule))
    }

    fn declare(&mut self, name: &str, descriptor: &str) -> Result<[u16; 2], Error> {
        let pool = &mut self.encoder.pool;
        let constants = [pool.text(name), pool.text(descriptor)];
        // Once the pool has overflowed, equal indexes mean nothing, and the class fails anyway.
        if !self.members.insert(constants) && !pool.overflows() {
            return Err(self.class.declared_twice(name, descriptor));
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
        encoder.class_attributes(class)?;
        let Encoder { mut out, pool, .. } = encoder;
        if pool.overflows() {
            return Err(Limit::Constants.passed_by(class.place()));
        } else if class.is_module() && !members.is_empty() {
            return Err(class.broken("a module has no members"));
        } else if pool.names_modules && !class.is_module() {
            return Err(class.broken("only a module may name modules and packages"));
        }
        class.version.allow(pool.newest).map_err(|rule| class.broken(rule))?;
        let methods = count(members.len() - class.fields.len(), class.place())?;
        out[count_at..count_at + 2].copy_from_slice(&methods.to_be_bytes());

        let mut head = vec![0xCA, 0xFE, 0xBA, 0xBE, 0, 0];
        head.u16(class.version.major());
        head.u16(pool.used() as u16 + 1);
        head.extend_from_slice(&pool.bytes);
        out.splice(..0, head);
        Ok((out, pool))
    }
}

impl Encoder {
    fn class_attributes(&mut self, class: &Class) -> Result<(), Error> {
        let count_at = self.out.len();
        self.out.u16(0);
        if let Some(name) = &class.source_file {
            self.attribute("SourceFile", |it| {
                it.text(name);
                Ok(())
            })?;
        }
        self.attributes(&class.attributes, class.place())?;
        // This is last, because any other may add to it.
        let bootstraps = self.pool.bootstrap_count();
        if self.pool.bootstrap_bytes.len() > MOST_ATTRIBUTE_BYTES {
            return Err(Limit::Attribute.passed_by(class.place()));
        } else if bootstraps > 0 {
            self.attribute(BOOTSTRAP_METHODS, |it| {
                it.out.u16(count(bootstraps, class.place())?);
                it.out.extend_from_slice(&it.pool.bootstrap_bytes);
                Ok(())
            })?;
        }
        let own = usize::from(class.source_file.is_some()) + usize::from(bootstraps > 0);
        let all = count(own + class.attributes.len(), class.place())?;
        self.out[count_at..][..2].copy_from_slice(&all.to_be_bytes());
        Ok(())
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
