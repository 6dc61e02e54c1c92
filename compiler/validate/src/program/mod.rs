//! The classes as one program: how they inherit, what each member is for, and what each constant
//! means to the code that names it.

mod expected;
mod library;
mod members;
mod packages;
mod types;

pub use expected::Imports;
use impc_core::{FunctionId, Global, Heading, Outline};
use library::Called;
pub use members::{Members, Owned, Role};
pub use packages::is_in_reserved_package;
use rustc_hash::FxHashMap;
use types::LONGEST_TYPE;
pub use types::{Signature, Ty, Types, is_wide, is_wide_list, slots};

use super::Checked;
use super::class::opcode::{INVOKESTATIC, INVOKEVIRTUAL};
use super::class::{Class, Constant, MemberKind, Reference, modified_utf8, shown};
use super::code::{Effect, Long, Op};
use crate::certificate::{FunctionHints, Unbounded};

/// What a constant means in the code of a function.
#[derive(Clone, Copy)]
pub enum Symbol {
    /// Only support methods may name it, if anything.
    Unusable,
    /// A number or a string, and what pushes it.
    Value(Ty, Op),
    /// A type, and the type of an array of it.
    Class(Ty, Ty),
    Field(Global, Ty),
    Method {
        opcode: u8,
        owner: Ty,
        signature: usize,
        callee: Callee,
    },
}

/// What a call does.
#[derive(Clone, Copy)]
pub enum Callee {
    Effect(Effect),
    /// An index into the methods.
    Piece(u32),
}

/// The classes of one build, or one object.
pub struct Linked<'b> {
    /// The main class, and then its superclasses.
    pub classes: Vec<Class<'b>>,
    pub fields: Members<'b>,
    pub methods: Members<'b>,
    /// For each function of the certificate, the index of its first method.
    pub entries: Vec<usize>,
    /// For each class, the meaning of each constant.
    pub symbols: Vec<Vec<Symbol>>,
    pub names: Names<'b>,
}

/// Numbers for the types, signatures and strings that the classes mention.
pub struct Names<'b> {
    pub types: Types,
    pub signatures: Vec<Signature>,
    descriptors: FxHashMap<&'b [u8], Option<usize>>,
    texts: FxHashMap<&'b [u8], u32>,
}

impl<'b> Linked<'b> {
    /// Reads the classes of a build. `pieces` has the names of those of each function.
    pub fn new<'n>(
        source: &Outline,
        unbounded: Unbounded,
        main: &str,
        files: &[&'b [u8]],
        pieces: impl Iterator<Item = impl Iterator<Item = &'n str>>,
    ) -> Checked<Self> {
        let classes = read_chain(main, files)?;
        let mut fields = Members::of(&classes, |class| &class.fields)?;
        let mut methods = Members::of(&classes, |class| &class.methods)?;
        expected::fields(source, unbounded)
            .try_for_each(|it| fields.claim_expected(&it).map(drop))?;
        let entries = expected::entries(source, unbounded).map(|it| methods.claim_expected(&it));
        let entries = entries.collect::<Checked<_>>()?;
        let functions = (0..).map(FunctionId).zip(&source.functions);
        let mut bridges = functions.filter_map(|(id, &it)| expected::bridge(id, it, unbounded));
        bridges.try_for_each(|it| methods.claim_expected(&it).map(drop))?;
        methods.claim_pieces(pieces)?;

        let (names, symbols) = Names::of(&classes, &methods, unbounded, |reference| {
            let members = if reference.kind == MemberKind::Field { &fields } else { &methods };
            let index = members.find(reference.name, reference.descriptor)?;
            Some((members.all[index].role, index))
        })?;
        Ok(Linked { classes, fields, methods, entries, symbols, names })
    }

    /// Reads an object, which holds `functions`. What it refers to is taken to be there.
    pub fn of_object<'f>(
        imports: &Imports,
        file: &'b [u8],
        functions: impl Iterator<Item = (FunctionId, Heading<'f>)>,
        hints: &[FunctionHints],
    ) -> Checked<Self> {
        let classes = vec![Class::read(file)?];
        let mut methods = Members::of(&classes, |class| &class.methods)?;
        let entries = functions
            .map(|(id, it)| methods.claim_expected(&expected::function(id, it, imports.unbounded)));
        let entries = entries.collect::<Checked<_>>()?;
        methods.claim_pieces(hints.iter().map(FunctionHints::pieces))?;

        let (names, symbols) = Names::of(&classes, &methods, imports.unbounded, |reference| {
            match methods.find(reference.name, reference.descriptor) {
                Some(own) if methods.all[own].role != Role::Support => {
                    Some((methods.all[own].role, own))
                }
                _ => Some((imports.role(reference), 0)),
            }
        })?;
        Ok(Linked { classes, fields: Members::default(), methods, entries, symbols, names })
    }

    /// The slots that the parameters take in the first method of a function.
    pub fn parameter_slots(&self, function: usize) -> u32 {
        let signature =
            self.names.signature(self.methods.all[self.entries[function]].member.descriptor);
        signature.iter().flat_map(|it| &it.parameters).map(|ty| ty.size() as u32).sum()
    }
}

/// A JVM loads superclasses by recursion, and may run out of stack at about 150 of them.
pub const MOST_CLASSES: usize = 128;

const OBJECT: &str = "java/lang/Object";

/// Whether these bytes are a class that needs another class of the program.
pub fn extends_further(class: &[u8]) -> bool {
    Class::read(class).is_ok_and(|class| class.superclass != OBJECT.as_bytes())
}

/// Reads the class `main`, as Java spells it, which extends `main$1`, and so on.
fn read_chain<'b>(main: &str, files: &[&'b [u8]]) -> Checked<Vec<Class<'b>>> {
    ensure!(!files.is_empty(), "there is no class");
    ensure!(
        files.len() <= MOST_CLASSES,
        "a JVM may not load a chain of over {MOST_CLASSES} classes"
    );
    ensure!(!is_in_reserved_package(main), "the JVM keeps the package of `{main}` for itself");
    let main = &main.replace('.', "/");
    let name_of = |index: usize| match index {
        0 => main.to_owned(),
        _ if index == files.len() => OBJECT.to_owned(),
        _ => format!("{main}${index}"),
    };
    let read = |index: usize, name: &str| {
        let class = Class::read(files[index])?;
        ensure!(class.name == &*modified_utf8(name), "the file holds `{}`", shown(class.name));
        let superclass = name_of(index + 1);
        ensure!(
            class.superclass == &*modified_utf8(&superclass),
            "it does not extend `{superclass}`"
        );
        let interfaces: &[&[u8]] = if index == 0 { &[b"java/lang/Runnable"] } else { &[] };
        ensure!(class.interfaces == interfaces, "it has the wrong interfaces");
        Ok(class)
    };
    let names = (0..files.len()).map(name_of).enumerate();
    names
        .map(|(index, name)| read(index, &name).map_err(|it| it.within(format!("class `{name}`"))))
        .collect()
}

impl<'b> Names<'b> {
    /// Gives the meaning of each constant of each class. `resolve` gives the role of a member of the
    /// first class, and its index if it is a piece.
    fn of(
        classes: &[Class<'b>],
        methods: &Members<'b>,
        unbounded: Unbounded,
        resolve: impl Fn(Reference) -> Option<(Role, usize)>,
    ) -> Checked<(Self, Vec<Vec<Symbol>>)> {
        let mut names = Names {
            types: Types::new(unbounded),
            signatures: Vec::new(),
            descriptors: FxHashMap::default(),
            texts: FxHashMap::default(),
        };
        for method in &methods.all {
            names.add_signature(method.member.descriptor);
        }
        let mut symbol = |constant: Checked<Option<Constant<'b>>>| match constant? {
            None => Ok(Symbol::Unusable),
            Some(Constant::Member(reference)) if reference.owner == classes[0].name => {
                match resolve(reference).filter(|_| reference.kind != MemberKind::InterfaceMethod) {
                    Some((role, index)) => Ok(names.own_member(reference, role, index)),
                    None => reject!("it refers to `{}`, which is missing", shown(reference.name)),
                }
            }
            Some(constant) => Ok(names.symbol(constant)),
        };
        let mut symbols = Vec::new();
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

    /// The type that a class constant names, and the type of an array of it.
    fn add_class(&mut self, name: &[u8]) -> (Ty, Ty) {
        if name.len() > LONGEST_TYPE {
            return (Ty::UNUSABLE, Ty::UNUSABLE);
        }
        let array = match name {
            [b'[', ..] => [b"[", name].concat(),
            _ => [b"[L", name, b";"].concat(),
        };
        (self.types.add(&array[1..]), self.types.add(&array))
    }

    fn symbol(&mut self, constant: Constant<'b>) -> Symbol {
        match constant {
            Constant::Int(value) => Symbol::Value(Ty::INT, Op::Int(value)),
            Constant::Long(value) => Symbol::Value(Ty::LONG, Op::Long(Long(value))),
            Constant::String(text) => {
                let next = self.texts.len() as u32;
                Symbol::Value(Ty::STRING, Op::Text(*self.texts.entry(text).or_insert(next)))
            }
            Constant::Class(name) => {
                let (ty, array) = self.add_class(name);
                Symbol::Class(ty, array)
            }
            Constant::Member(reference) => self.jdk_method(reference).unwrap_or(Symbol::Unusable),
        }
    }

    fn jdk_method(&mut self, reference: Reference<'b>) -> Option<Symbol> {
        let Reference { kind: MemberKind::Method, name, .. } = reference else { return None };
        let owner = self.add_class(reference.owner).0;
        let signature = self.add_signature(reference.descriptor)?;
        let types = &self.signatures[signature];
        let (opcode, effect) = match library::meaning(Called::Static(owner), name, types) {
            Some(effect) => (INVOKESTATIC, effect),
            None => (INVOKEVIRTUAL, library::meaning(Called::Virtual(owner), name, types)?),
        };
        Some(Symbol::Method { opcode, owner, signature, callee: Callee::Effect(effect) })
    }

    fn own_member(&mut self, reference: Reference<'b>, role: Role, index: usize) -> Symbol {
        let Reference { name, descriptor, .. } = reference;
        let signature = self.add_signature(descriptor);
        let callee = match role {
            Role::Global(global) => return Symbol::Field(global, self.types.add(descriptor)),
            Role::Entry(effect) => effect.map(Callee::Effect),
            Role::Bridge(_) => None,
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
