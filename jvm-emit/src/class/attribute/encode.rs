//! The bytes of attributes.

use super::raw::Piece;
use super::{Annotation, Attribute, Element, InnerClass};
use crate::class::code::{Encoder, MOST_ATTRIBUTE_BYTES};
use crate::class::pool::{Bytes, tag};
use crate::class::version::Feature;
use crate::error::Place;
use crate::instruction::Pooled;
use crate::symbol::{MOST_NESTING, fits};
use crate::{ClassName, Constant, Error, Limit, Type};

type Written = Result<(), Limit>;

impl Encoder {
    /// Writes attributes, but not their number.
    pub fn attributes(&mut self, all: &[Attribute], place: impl Place) -> Result<(), Error> {
        all.iter().try_for_each(|attribute| {
            let start = self.out.len();
            let written = self.any_text(attribute.name());
            written
                .and_then(|()| self.sized(|it| it.content(attribute)))
                .map_err(|limit| limit.passed_by(&place))?;
            if self.out.len() - start > MOST_ATTRIBUTE_BYTES {
                return Err(Limit::Attribute.passed_by(&place));
            }
            Ok(())
        })
    }

    fn content(&mut self, attribute: &Attribute) -> Written {
        match attribute {
            Attribute::ConstantValue(constant) => self.any_constant(constant),
            Attribute::Signature(text) => self.any_text(text),
            Attribute::Exceptions(classes) => self.classes(classes),
            Attribute::InnerClasses(classes) => self.list(classes, Self::inner_class),
            Attribute::EnclosingMethod(class, method) => {
                self.class(class);
                self.optional(method.as_ref(), |it, method| {
                    it.index(|pool| pool.name_and_type(method.name(), method.descriptor()));
                    Ok(())
                })
            }
            Attribute::NestHost(host) => {
                self.pool.needs(Feature::NESTS);
                self.any_class(host)
            }
            Attribute::NestMembers(classes) => {
                self.pool.needs(Feature::NESTS);
                self.classes(classes)
            }
            Attribute::PermittedSubclasses(classes) => {
                self.pool.needs(Feature::SEALED);
                self.classes(classes)
            }
            Attribute::VisibleAnnotations(all) | Attribute::InvisibleAnnotations(all) => {
                self.annotations(all)
            }
            Attribute::VisibleParameterAnnotations(lists)
            | Attribute::InvisibleParameterAnnotations(lists) => {
                self.out.push(lists.len() as u8);
                lists.iter().try_for_each(|all| self.annotations(all))
            }
            Attribute::AnnotationDefault(value) => self.element(value, 0),
            Attribute::MethodParameters(all) => {
                self.out.push(all.len() as u8);
                all.iter().try_for_each(|(access, name)| {
                    self.optional(name.as_deref(), Self::any_text)?;
                    self.out.u16(access.bits());
                    Ok(())
                })
            }
            Attribute::Deprecated => Ok(()),
            Attribute::Raw(raw) => raw.pieces.iter().try_for_each(|piece| self.piece(piece)),
        }
    }

    /// Text that nothing has checked.
    fn any_text(&mut self, text: &str) -> Written {
        fits(text).then(|| self.text(text)).ok_or(Limit::Text)
    }

    fn any_constant(&mut self, constant: &Constant) -> Written {
        constant.check().map_err(|_| Limit::Text)?;
        self.index(|pool| pool.constant(Pooled::of(constant)));
        Ok(())
    }

    fn any_class(&mut self, class: &ClassName) -> Written {
        self.class(class);
        Ok(())
    }

    fn descriptor(&mut self, class: &ClassName) -> Written {
        self.any_text(&Type::from(class.clone()).to_string())
    }

    /// An index that may be zero.
    fn optional<T>(&mut self, item: Option<T>, write: fn(&mut Self, T) -> Written) -> Written {
        match item {
            Some(item) => write(self, item)?,
            None => self.out.u16(0),
        }
        Ok(())
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T) -> Written) -> Written {
        self.out.u16(items.len().try_into().map_err(|_| Limit::Entries)?);
        items.iter().try_for_each(|item| write(self, item))
    }

    fn classes(&mut self, classes: &[ClassName]) -> Written {
        self.list(classes, Self::any_class)
    }

    fn inner_class(&mut self, inner: &InnerClass) -> Written {
        self.class(&inner.class);
        self.optional(inner.outer.as_ref(), Self::any_class)?;
        self.optional(inner.simple_name.as_deref(), Self::any_text)?;
        self.out.u16(inner.access.completed().bits());
        Ok(())
    }

    fn annotations(&mut self, all: &[Annotation]) -> Written {
        self.list(all, |it, annotation| it.annotation(annotation, 0))
    }

    fn annotation(&mut self, annotation: &Annotation, depth: usize) -> Written {
        self.descriptor(&annotation.interface)?;
        self.list(&annotation.elements, |it, (name, value)| {
            it.any_text(name)?;
            it.element(value, depth + 1)
        })
    }

    fn element(&mut self, value: &Element, depth: usize) -> Written {
        if depth > MOST_NESTING {
            return Err(Limit::Nesting);
        }
        match value {
            &Element::Boolean(value) => self.tag(b'Z').any_constant(&i32::from(value).into()),
            &Element::Byte(value) => self.tag(b'B').any_constant(&i32::from(value).into()),
            &Element::Short(value) => self.tag(b'S').any_constant(&i32::from(value).into()),
            &Element::Char(value) => self.tag(b'C').any_constant(&i32::from(value).into()),
            &Element::Int(value) => self.tag(b'I').any_constant(&value.into()),
            &Element::Long(value) => self.tag(b'J').any_constant(&value.into()),
            &Element::Float(value) => self.tag(b'F').any_constant(&value.into()),
            &Element::Double(value) => self.tag(b'D').any_constant(&value.into()),
            Element::String(text) => self.tag(b's').any_text(text),
            Element::Enum(class, name) => self.tag(b'e').descriptor(class).and(self.any_text(name)),
            Element::Class(Some(ty)) => self.tag(b'c').any_text(&ty.to_string()),
            Element::Class(None) => self.tag(b'c').any_text("V"),
            Element::Annotation(annotation) => self.tag(b'@').annotation(annotation, depth),
            Element::Array(all) => self.tag(b'[').list(all, |it, one| it.element(one, depth + 1)),
        }
    }

    fn tag(&mut self, tag: u8) -> &mut Self {
        self.out.push(tag);
        self
    }

    fn piece(&mut self, piece: &Piece) -> Written {
        let (tag, name) = match piece {
            Piece::Bytes(bytes) => {
                self.out.extend_from_slice(bytes);
                return Ok(());
            }
            Piece::Text(text) => return self.any_text(text),
            Piece::Constant(constant) => return self.any_constant(constant),
            Piece::Module(name) => (tag::MODULE, name),
            Piece::Package(name) => (tag::PACKAGE, name),
        };
        fits(name).then(|| self.index(|pool| pool.tagged_text(tag, name))).ok_or(Limit::Text)
    }
}
