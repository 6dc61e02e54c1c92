//! What each constant means to the code that names it.

use std::sync::Arc;

use impc_core::{ClassId, FieldId, Global, MethodId, MethodKind};
use rustc_hash::FxHashMap;

use super::library::{self, Called};
use super::{Members, Naming, Role, Signature, Ty, Types};
use crate::Checked;
use crate::class::opcode::{INVOKESTATIC, INVOKEVIRTUAL};
use crate::class::{Class, Constant, MemberKind, Reference, modified_utf8, shown};
use crate::code::{Effect, Long, Op};

/// What a constant means in the code of a function.
#[derive(Clone, Copy)]
pub enum Symbol {
    /// Only support methods may name it, if anything.
    Unusable,
    /// A number or a string, and what pushes it.
    Value(Ty, Op),
    /// A type, and the type of an array of it.
    Class(Ty, Ty),
    Global(Global, Ty),
    Field {
        owner: Ty,
        field: FieldId,
        ty: Ty,
    },
    /// A method that one opcode calls.
    Method {
        opcode: u8,
        owner: Ty,
        signature: usize,
        callee: Callee,
    },
    /// A constructor or an instance method of the source, which `owner` declares or inherits.
    OfObject {
        owner: Ty,
        signature: usize,
        method: MethodId,
    },
}

/// What a call does.
#[derive(Clone, Copy)]
pub enum Callee {
    Effect(Effect),
    /// An index into the methods.
    Piece(u32),
}

/// Numbers for the types, signatures and strings that the classes mention.
pub struct Names<'b> {
    pub types: Types<'b>,
    pub signatures: Vec<Signature>,
    descriptors: FxHashMap<&'b [u8], Option<usize>>,
    texts: FxHashMap<&'b [u8], u32>,
}

impl<'b> Names<'b> {
    /// Gives the meaning of each constant of each class. `resolve` gives the role of a member that a
    /// declared class or else the chain has, and its index if it is a piece.
    pub(super) fn of(
        classes: &[Class<'b>],
        methods: &Members<'b>,
        naming: &Arc<Naming<'b>>,
        resolve: impl Fn(Option<ClassId>, Reference) -> Option<(Role, usize)>,
    ) -> Checked<(Self, Vec<Vec<Symbol>>)> {
        let mut names = Names {
            types: Types::new(naming.clone()),
            signatures: Vec::new(),
            descriptors: FxHashMap::default(),
            texts: FxHashMap::default(),
        };
        for method in &methods.all {
            names.add_signature(method.member.descriptor);
        }
        let own = &*modified_utf8(&naming.own);
        let mut symbol = |constant: Checked<Option<Constant<'b>>>| {
            let reference = match constant? {
                Some(Constant::Member(reference)) => reference,
                Some(Constant::Int(value)) => return Ok(Symbol::Value(Ty::INT, Op::Int(value))),
                Some(Constant::Long(it)) => return Ok(Symbol::Value(Ty::LONG, Op::Long(Long(it)))),
                Some(Constant::String(text)) => return Ok(names.string(text)),
                Some(Constant::Class(name)) => return Ok(names.class(name)),
                None => return Ok(Symbol::Unusable),
            };
            let found = match naming.class(reference.owner) {
                Some(ClassId::OBJECT) => return Ok(names.root_method(reference)),
                Some(class) => resolve(Some(class), reference)
                    .or_else(|| inherited(naming, class, reference, &resolve)),
                None if reference.owner == own => resolve(None, reference),
                None => return Ok(names.jdk_method(reference).unwrap_or(Symbol::Unusable)),
            };
            match found.filter(|_| reference.kind != MemberKind::InterfaceMethod) {
                Some((role, index)) => Ok(names.member(reference, role, index)),
                None => reject!("it refers to `{}`, which is missing", shown(reference.name)),
            }
        };
        let mut symbols = Vec::with_capacity(classes.len());
        for class in classes {
            let of_class = class.pool.constants().map(&mut symbol).collect::<Checked<_>>();
            symbols
                .push(of_class.map_err(|it| it.within(format!("class `{}`", shown(class.name))))?);
        }
        Ok((names, symbols))
    }

    /// The signature of one of the methods, if a function could have it.
    pub fn signature(&self, descriptor: &[u8]) -> Option<&Signature> {
        Some(&self.signatures[(*self.descriptors.get(descriptor)?)?])
    }

    /// The number of a string. One that no class holds gets a number that no class uses.
    pub fn text(&self, text: &[u8]) -> u32 {
        self.texts.get(text).copied().unwrap_or(u32::MAX)
    }

    fn add_signature(&mut self, descriptor: &'b [u8]) -> Option<usize> {
        *self.descriptors.entry(descriptor).or_insert_with(|| {
            self.signatures.push(self.types.add_signature(descriptor)?);
            Some(self.signatures.len() - 1)
        })
    }

    fn string(&mut self, text: &'b [u8]) -> Symbol {
        let next = self.texts.len() as u32;
        Symbol::Value(Ty::STRING, Op::Text(*self.texts.entry(text).or_insert(next)))
    }

    fn class(&mut self, name: &[u8]) -> Symbol {
        let (ty, array) = self.types.add_class(name);
        Symbol::Class(ty, array)
    }

    fn jdk_method(&mut self, reference: Reference<'b>) -> Option<Symbol> {
        let Reference { kind: MemberKind::Method, name, .. } = reference else { return None };
        let owner = self.types.add_class(reference.owner).0;
        let signature = self.add_signature(reference.descriptor)?;
        let types = &self.signatures[signature];
        let (opcode, effect) = match library::meaning(Called::Static(owner), name, types) {
            Some(effect) => (INVOKESTATIC, effect),
            None => (INVOKEVIRTUAL, library::meaning(Called::Virtual(owner), name, types)?),
        };
        Some(Symbol::Method { opcode, owner, signature, callee: Callee::Effect(effect) })
    }

    /// The support names other methods of `Object` too.
    fn root_method(&mut self, reference: Reference<'b>) -> Symbol {
        let method = self.types.naming.root_method(reference.name, reference.descriptor);
        match method.filter(|_| reference.kind == MemberKind::Method) {
            Some(method) => self.member(reference, Role::Method(method), 0),
            None => Symbol::Unusable,
        }
    }

    fn member(&mut self, reference: Reference<'b>, role: Role, index: usize) -> Symbol {
        let Reference { owner, name, descriptor, .. } = reference;
        let signature = self.add_signature(descriptor);
        let callee = match role {
            Role::Global(global) => return Symbol::Global(global, self.types.add(descriptor)),
            Role::Field(field) => {
                let (owner, ty) = (self.types.add_class(owner).0, self.types.add(descriptor));
                return Symbol::Field { owner, field, ty };
            }
            Role::Method(method) => {
                let owner = self.types.add_class(owner).0;
                let symbol = |signature| Symbol::OfObject { owner, signature, method };
                return signature.map_or(Symbol::Unusable, symbol);
            }
            Role::Entry(effect) => effect.map(Callee::Effect),
            Role::Bridge(_) | Role::Stub => None,
            Role::Piece { .. } => Some(Callee::Piece(index as u32)),
            Role::Support => signature
                .and_then(|signature| {
                    library::meaning(Called::Support, name, &self.signatures[signature])
                })
                .map(Callee::Effect),
        };
        signature.zip(callee).map_or(Symbol::Unusable, |(signature, callee)| Symbol::Method {
            opcode: INVOKESTATIC,
            owner: Ty::UNUSABLE,
            signature,
            callee,
        })
    }
}

/// What the JVM finds in the superclasses of `class` (JVMS 5.4.3.3), if that is an instance method.
fn inherited(
    naming: &Naming,
    class: ClassId,
    reference: Reference,
    resolve: impl Fn(Option<ClassId>, Reference) -> Option<(Role, usize)>,
) -> Option<(Role, usize)> {
    let classes = naming.classes;
    let mut above = std::iter::successors(Some(class), |&it| classes.class(it).superclass).skip(1);
    let role = above.find_map(|class| match class {
        ClassId::OBJECT => {
            naming.root_method(reference.name, reference.descriptor).map(Role::Method)
        }
        _ => resolve(Some(class), reference).map(|it| it.0),
    })?;
    let is_inherited =
        matches!(role, Role::Method(it) if classes.method(it).kind != MethodKind::Constructor);
    is_inherited.then_some((role, 0))
}
