//! Objects: functions that are checked before their program is linked.
//!
//! A large build does not keep the trees of its functions. It encodes a few at a time as an *object*,
//! which is a class file with a pool of its own, and has that checked while the trees are there. Once
//! the classes are linked, each method of each object has to be in them, and to be the same method:
//!
//! - It has the same name, descriptor and flags, and is in the same declared class if in any.
//! - Its `Code` attribute has the same bytes, but where the reader found an index of the pool.
//! - There the two indexes lead to equal constants.
//! - `$lines` has the same stand-ins for it.
//!
//! Equal constants mean the same, because the role of a member follows from its class, its name and
//! its descriptor, and no member of the chain hides another.

use std::ops::Range;
use std::sync::Arc;

use impc_base::Options;
use impc_core::{Function, FunctionId, Outline};

use crate::Checked;
use crate::certificate::{FunctionHints, Unbounded};
use crate::class::{Class, Member, Pool, shown};
use crate::function::{Claim, Known, Scratch, Size};
use crate::lines::FarLines;
use crate::program::{Imports, Linked, Naming};

/// Checks the objects of one program.
pub struct ObjectValidator<'o> {
    outline: &'o Outline<'o>,
    known: Known<'o>,
    naming: Arc<Naming<'o>>,
    imports: Imports,
}

/// An object, and what the back end says about it.
#[derive(Clone, Copy)]
pub struct Object<'b> {
    /// The class file.
    pub bytes: &'b [u8],
    /// The first of the declared functions that it holds.
    pub first: FunctionId,
    /// The hints for each of those.
    pub hints: &'b [FunctionHints],
    /// Its stand-ins for lines, in the form of `$lines`.
    pub far_lines: &'b str,
}

/// An object that has been found to be right. Only [`ObjectValidator::check`] makes one.
pub struct Vouched {
    /// A copy, so that what was checked is what is compared.
    bytes: Vec<u8>,
    far_lines: FarLines,
    unbounded: Unbounded,
    /// The program's own class.
    own: String,
    methods: Vec<Method>,
    /// The places of the indexes of all the methods.
    indexes: Vec<Range<u32>>,
    pub(crate) first: usize,
    /// For each function, its size and the names of its pieces.
    pub(crate) functions: Vec<(Size, Vec<String>)>,
}

struct Method {
    /// Its index in the object.
    member: usize,
    /// Its share of [`Vouched::indexes`], which is in increasing order.
    indexes: Range<usize>,
}

impl<'o> ObjectValidator<'o> {
    /// `outline` may have globals that turn out not to be needed. `main` is the name that `java` is given.
    pub fn new(outline: &'o Outline<'o>, options: &Options, main: &str) -> Checked<Self> {
        let naming = Arc::new(Naming::new(outline.classes, Unbounded::of(options), main)?);
        let imports = Imports::of(outline, &naming);
        Ok(ObjectValidator { outline, known: Known::new(outline, options.level), naming, imports })
    }

    /// Checks that `object` does what `functions` say.
    pub fn check(
        &self,
        object: Object,
        functions: &[Function],
        scratch: &mut Scratch,
    ) -> Checked<Vouched> {
        let first = object.first.0 as usize;
        let headings = Vec::from_iter(functions.iter().map(Function::heading));
        let outlined = self.outline.functions.get(first..first + functions.len());
        let are_outlined = outlined.is_some_and(|it| it == headings);
        ensure!(are_outlined, "the functions are not those of the outline");
        ensure!(object.hints.len() == functions.len(), "the hints are for other functions");
        let numbered = (object.first.0..).map(FunctionId).zip(headings);
        let linked =
            &Linked::of_object(&self.imports, &self.naming, object.bytes, numbered, object.hints)?;

        let far_lines = FarLines::read(object.far_lines.as_bytes())?;
        let (mut methods, mut indexes, mut checked) = (Vec::new(), Vec::new(), Vec::new());
        for (function, (tree, hints)) in functions.iter().zip(object.hints).enumerate() {
            let claim = Claim { linked, far_lines: &far_lines, function, hints };
            let size = claim.is_function(first + function, tree, &self.known, scratch)?;
            checked.push((size, hints.pieces().map(String::from).collect()));
            for extent in &scratch.bytecode.methods {
                let start = indexes.len();
                indexes.extend_from_slice(&scratch.bytecode.indexes[extent.indexes.clone()]);
                indexes[start..].sort_unstable_by_key(|it| it.start);
                methods.push(Method { member: extent.member, indexes: start..indexes.len() });
            }
        }
        let bytes = object.bytes.into();
        Ok(Vouched {
            bytes,
            far_lines,
            unbounded: self.naming.unbounded,
            own: self.naming.own.clone(),
            methods,
            indexes,
            first,
            functions: checked,
        })
    }
}

impl Vouched {
    /// Checks that the classes hold the same methods.
    pub(crate) fn is_in(&self, linked: &Linked, far_lines: &FarLines) -> Checked {
        let object = Class::read(&self.bytes)?;
        let (naming, holder) = (linked.naming(), linked.naming().class(object.name));
        ensure!(self.own == naming.own, "an object is for another class");
        ensure!(self.unbounded == naming.unbounded, "an object is for other integers");
        for Method { member, indexes } in &self.methods {
            let old = &object.methods[*member];
            let is_same = match linked.methods.find(holder, old.name, old.descriptor) {
                Some(found) => {
                    let new = &linked.methods.all[found];
                    let sides =
                        [(old, &object.pool), (&new.member, &linked.classes[new.class].pool)];
                    is_relocated(sides, &self.indexes[indexes.clone()])?
                        && self.far_lines.agree_on(far_lines, &linked.line_key(new))
                }
                None => false,
            };
            ensure!(is_same, "linking has changed the method `{}`", shown(old.name));
        }
        Ok(())
    }
}

/// Whether two methods differ only in the `indexes` of equal constants.
fn is_relocated(sides: [(&Member, &Pool); 2], indexes: &[Range<u32>]) -> Checked<bool> {
    let [(old, old_pool), (new, new_pool)] = sides;
    if (old.flags, old.code.len()) != (new.flags, new.code.len()) {
        return Ok(false);
    }
    let mut compared = 0;
    for place in indexes.iter().map(|it| it.start as usize..it.end as usize) {
        let [old_index, new_index] = [old, new].map(|method| {
            method.code[place.clone()].iter().fold(0, |high, &low| high << 8 | u16::from(low))
        });
        let before = compared..place.start;
        if old.code[before.clone()] != new.code[before]
            || !old_pool.has_same(old_index, new_pool, new_index)?
        {
            return Ok(false);
        }
        compared = place.end;
    }
    Ok(old.code[compared..] == new.code[compared..])
}
