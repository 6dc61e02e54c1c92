//! The classes as one program: how they inherit, what each member is for, and what each constant
//! means to the code that names it.

mod expected;
mod files;
mod library;
mod members;
mod naming;
mod overriding;
mod packages;
mod symbols;
mod types;

use std::borrow::Cow;
use std::sync::Arc;

pub use expected::Imports;
pub use files::extends_further;
use impc_base::workers::Workers;
use impc_core::check::check_classes;
use impc_core::{ClassId, FunctionId, Heading, Outline, Type};
pub use members::{Members, Owned, Role};
pub use naming::{Naming, declared_classes, own_class};
pub use packages::is_in_reserved_package;
pub use symbols::{Callee, Names, Symbol};
pub use types::{Signature, Ty, Types, slots};

use super::Checked;
use super::class::{Class, MemberKind, STATIC, modified_utf8, shown};
use crate::Mismatch;
use crate::certificate::FunctionHints;

/// A JVM loads superclasses by recursion, and may run out of stack at about 150 of them.
pub const MOST_CLASSES: usize = 128;

const OBJECT: &str = "java/lang/Object";

/// The classes of one build, or one object.
pub struct Linked<'b> {
    /// The program's own class, its chain of superclasses, and then the declared classes.
    pub classes: Vec<Class<'b>>,
    /// For each of those that is declared, which it is, and its type.
    pub holders: Vec<Option<(ClassId, Ty)>>,
    pub fields: Members<'b>,
    pub methods: Members<'b>,
    /// For each function of the certificate, the index of its first method.
    pub entries: Vec<usize>,
    /// For each class, the meaning of each constant.
    pub symbols: Vec<Vec<Symbol>>,
    pub names: Names<'b>,
}

impl<'b> Linked<'b> {
    /// Reads the classes of a build. `pieces` has the names of those of each function.
    pub fn new<'n>(
        source: &Outline<'b>,
        naming: &Arc<Naming<'b>>,
        files: &[&'b [u8]],
        pieces: impl Iterator<Item = impl Iterator<Item = &'n str>>,
        workers: Workers,
    ) -> Checked<Self> {
        check_classes(source).map_err(Mismatch::malformed)?;
        overriding::check(naming)?;
        let classes = files::read(naming, files, workers)?;
        let mut fields = Members::of(&classes, naming, |class| &class.fields)?;
        let mut methods = Members::of(&classes, naming, |class| &class.methods)?;
        expected::fields(source, naming).try_for_each(|it| fields.claim_expected(&it).map(drop))?;
        let entries = expected::entries(source, naming).map(|it| methods.claim_expected(&it));
        let entries: Vec<_> = entries.collect::<Checked<_>>()?;
        expected::codeless(source, naming)
            .try_for_each(|it| methods.claim_expected(&it).map(drop))?;
        methods.claim_pieces(entries.iter().copied().zip(pieces))?;
        for Owned { member, holder, role, .. } in fields.all.iter().chain(&methods.all) {
            let is_support = holder.is_none() && member.constant.is_none();
            ensure!(
                *role != Role::Support || is_support,
                "`{}` is not in the source",
                shown(member.name)
            );
        }

        let (names, symbols) = Names::of(&classes, &methods, naming, |holder, reference| {
            let members = if reference.kind == MemberKind::Field { &fields } else { &methods };
            let index = members.find(holder, reference.name, reference.descriptor)?;
            Some((members.all[index].role, index))
        })?;
        Ok(Linked {
            holders: holders(&classes, &names),
            classes,
            fields,
            methods,
            entries,
            symbols,
            names,
        })
    }

    /// Reads an object, which holds `functions`. What it refers to is taken to be there.
    pub fn of_object(
        imports: &Imports,
        naming: &Arc<Naming<'b>>,
        file: &'b [u8],
        functions: impl Iterator<Item = (FunctionId, Heading<'b>)>,
        hints: &[FunctionHints],
    ) -> Checked<Self> {
        let classes = vec![Class::read(file)?];
        let name = classes[0].name;
        let is_known = naming.class(name).is_some() || name == &*modified_utf8(&naming.own);
        ensure!(is_known, "an object is for another class");
        let mut methods = Members::of(&classes, naming, |class| &class.methods)?;
        let entries =
            functions.map(|(id, it)| methods.claim_expected(&expected::function(id, it, naming)));
        let entries: Vec<_> = entries.collect::<Checked<_>>()?;
        methods
            .claim_pieces(entries.iter().copied().zip(hints.iter().map(FunctionHints::pieces)))?;

        let (names, symbols) = Names::of(&classes, &methods, naming, |holder, reference| {
            match methods.find(holder, reference.name, reference.descriptor) {
                Some(own) if methods.all[own].role != Role::Support => {
                    Some((methods.all[own].role, own))
                }
                _ => Some((imports.role(holder, reference)?, 0)),
            }
        })?;
        let (holders, fields) = (holders(&classes, &names), Members::default());
        Ok(Linked { classes, holders, fields, methods, entries, symbols, names })
    }

    pub fn naming(&self) -> &Naming<'b> {
        &self.names.types.naming
    }

    /// How many classes the chain has, with the program's own.
    pub fn chain_length(&self) -> usize {
        self.classes.len() - self.naming().classes.declared().len()
    }

    /// The slots that the receiver and the parameters take in the first method of a function.
    pub fn parameter_slots(&self, function: usize) -> u32 {
        let member = &self.methods.all[self.entries[function]].member;
        let signature = self.names.signature(member.descriptor);
        let parameters = signature.iter().flat_map(|it| &it.parameters).map(|ty| ty.size() as u32);
        u32::from(member.flags & STATIC == 0) + parameters.sum::<u32>()
    }

    /// What `$lines` calls a method.
    pub fn line_key(&self, method: &Owned<'b>) -> Cow<'b, [u8]> {
        if method.holder.is_none() {
            return method.member.name.into();
        }
        let class =
            self.classes[method.class].name.iter().map(|&it| if it == b'/' { b'.' } else { it });
        class.chain(*b".").chain(method.member.name.iter().copied()).collect()
    }
}

fn holders(classes: &[Class], names: &Names) -> Vec<Option<(ClassId, Ty)>> {
    let holder = |class: &Class| names.types.naming.class(class.name);
    classes.iter().map(|it| holder(it).map(|id| (id, names.types.of(Type::Class(id))))).collect()
}
