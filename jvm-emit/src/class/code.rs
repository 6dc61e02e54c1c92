//! Methods and their `Code` attributes (JVMS 4.6 and 4.7.3).

use super::pool::{Bytes, Pool};
use crate::error::Place;
use crate::{ClassName, Error, Limit, Method};

/// HotSpot keeps an attribute in one block of its metaspace, and aborts if that passes 16 MiB.
pub(super) const MOST_ATTRIBUTE_BYTES: usize = 16_000_000;

/// The part of a class file after the constant pool, and the pool that it fills as it goes.
#[derive(Default)]
pub(super) struct Encoder {
    pub out: Vec<u8>,
    pub pool: Pool,
    /// The offset of each instruction of the current method, and then of its end.
    pub offsets: Vec<u16>,
    /// Room to write the current method's code in.
    pub scratch: Vec<u8>,
    /// Where in `out` the current method holds an index into the pool.
    pub indexes: Vec<u32>,
    /// Whether every method is to have `ldc_w` for `ldc`.
    pub wide_constants: bool,
}

/// The length of a table.
pub(super) fn count(length: usize, place: impl Place) -> Result<u16, Error> {
    u16::try_from(length).map_err(|_| Limit::Entries.passed_by(place))
}

impl Encoder {
    /// Writes the index of a constant.
    pub fn index(&mut self, constant: impl FnOnce(&mut Pool) -> u16) {
        self.indexes.push(self.out.len() as u32);
        self.out.u16(constant(&mut self.pool));
    }

    pub fn text(&mut self, text: &str) {
        self.index(|pool| pool.text(text));
    }

    pub fn class(&mut self, class: &ClassName) {
        self.index(|pool| pool.class(class));
    }

    pub fn attribute(
        &mut self,
        name: &'static str,
        content: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.index(|pool| pool.attribute_name(name));
        self.sized(content)
    }

    /// Writes `content` after its length.
    pub fn sized<E>(&mut self, content: impl FnOnce(&mut Self) -> Result<(), E>) -> Result<(), E> {
        self.out.u32(0);
        let start = self.out.len();
        content(self)?;
        let length = (self.out.len() - start) as u32;
        self.out[start - 4..start].copy_from_slice(&length.to_be_bytes());
        Ok(())
    }

    pub fn offset(&self, position: u32) -> u16 {
        self.offsets[position as usize]
    }

    /// `signature` is the constants of its name and its descriptor.
    pub fn method(&mut self, method: &Method, signature: [u16; 2]) -> Result<(), Error> {
        self.indexes.clear();
        self.out.u16(method.access().bits());
        signature.into_iter().for_each(|constant| self.index(|_| constant));
        let has_code = !method.words.is_empty();
        self.out.u16(count(usize::from(has_code) + method.attributes.len(), &method.context)?);
        if has_code {
            self.attribute("Code", |it| it.code(method))?;
        }
        self.attributes(&method.attributes, &method.context)
    }

    fn code(&mut self, method: &Method) -> Result<(), Error> {
        self.out.u16(method.max_stack());
        self.out.u16(method.max_locals());
        self.sized(|it| it.instructions(method))?;
        self.out.u16(count(method.handlers.len(), &method.context)?);
        for handler in &method.handlers {
            for position in [handler.range.start, handler.range.end, handler.target] {
                self.out.u16(self.offset(position));
            }
            match &handler.class {
                Some(class) => self.class(class),
                None => self.out.u16(0),
            }
        }

        let tables = [method.frames.len(), method.line_table().count(), method.names.len()];
        self.out.u16(tables.iter().filter(|&&length| length > 0).count() as u16);
        self.table("StackMapTable", tables[0], method, |it| it.frames(method))?;
        self.table("LineNumberTable", tables[1], method, |it| {
            for (position, line) in method.line_table() {
                it.out.u32(u32::from(it.offset(position)) << 16 | u32::from(line));
            }
            Ok(())
        })?;
        self.table("LocalVariableTable", tables[2], method, |it| {
            for (range, slot, local) in &method.names {
                let (start, end) = (it.offset(range.start), it.offset(range.end));
                it.out.u16(start);
                it.out.u16(end - start);
                it.text(&local.name);
                it.text(&local.descriptor);
                it.out.u16(slot.index);
            }
            Ok(())
        })
    }

    /// An attribute that is a table, unless it is empty.
    fn table(
        &mut self,
        name: &'static str,
        length: usize,
        method: &Method,
        entries: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if length == 0 {
            return Ok(());
        }
        self.attribute(name, |it| {
            it.out.u16(count(length, &method.context)?);
            entries(it)
        })
    }
}
