//! The check of a whole build.

use std::sync::Arc;

use impc_base::workers::Workers;
use impc_core::check::Flaw;
use impc_core::{Function, Outline, Program};
use rustc_hash::FxHashMap;

use crate::certificate::Certificate;
use crate::function::{Claim, Known, Scratch, Size};
use crate::program::{Linked, Naming};
use crate::{Checked, Vouched, frames, support};

/// How much a validation checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checks {
    /// The class files.
    pub classes: usize,
    /// The methods that were checked against the source.
    pub methods: usize,
    /// The instructions in those.
    pub instructions: usize,
    /// The cut points in those.
    pub cuts: usize,
    /// The methods that were recognised as run-time support.
    pub support_methods: usize,
    /// The references, in all methods, whose witnesses were followed.
    pub jumps: usize,
}

/// A program whose first functions may be known only by their objects.
pub struct Remainder<'r, 'a> {
    /// The whole program's.
    pub outline: &'r Outline<'a>,
    /// The first declared functions, in order.
    pub objects: &'r [Vouched],
    /// The other declared functions, then `$setup` and `$script`.
    pub functions: Vec<&'r Function<'a>>,
    /// The file that it was read from.
    pub file_name: &'r str,
}

/// Checks `classes`, which are the program's own class, its superclasses and then the declared
/// classes, against `program`, which
/// was read from the file `file_name`.
pub fn validate(
    program: &Program,
    file_name: &str,
    classes: &[&[u8]],
    certificate: &Certificate,
    workers: Workers,
) -> Checked<Checks> {
    let functions = (0..program.units()).map(|unit| program.unit(unit)).collect();
    let whole = Remainder { outline: &program.outline(), objects: &[], functions, file_name };
    whole.validate(classes, certificate, workers)
}

impl Remainder<'_, '_> {
    /// As [`validate`]. The certificate leaves out the functions of the objects.
    pub fn validate(
        &self,
        classes: &[&[u8]],
        certificate: &Certificate,
        workers: Workers,
    ) -> Checked<Checks> {
        let linked = self.link(classes, certificate, workers)?;
        let support = support::recognise(&linked, &certificate.support, self.file_name)?;
        let far_lines = &support.far_lines;

        let mut members = FxHashMap::<_, Vec<_>>::default();
        for &id in &self.outline.values.made {
            let Some(function) = self.outline.functions.get(id.0 as usize) else {
                reject!("the typed tree is malformed: {}", Flaw::Missing)
            };
            members.entry(function.ty).or_default().push(id);
        }
        let known = Known::new(self.outline, certificate.options.level);
        let in_objects = self.outline.units() - self.functions.len();
        let check = |scratch: &mut Scratch, index: usize| {
            let hints = &certificate.functions[index];
            let claim = Claim { linked: &linked, far_lines, function: in_objects + index, hints };
            let Some(nth) = index.checked_sub(self.functions.len()) else {
                return claim.is_function(
                    in_objects + index,
                    self.functions[index],
                    &known,
                    scratch,
                );
            };
            let ty = self.outline.values.called[nth];
            (claim.is_dispatcher(ty, members.get(ty).map_or(&[], Vec::as_slice), scratch))
                .map_err(|it| it.within(format_args!("the dispatcher `$call{nth}`")))
        };
        let is_in = |(): &mut (), nth: usize| self.objects[nth].is_in(&linked, far_lines);
        workers.map(self.objects.len(), || (), is_in).into_iter().collect::<Checked>()?;
        let sizes = self.objects.iter().flat_map(|it| &it.functions).map(|it| Ok(it.0));
        let sizes = sizes.chain(workers.map(certificate.functions.len(), Scratch::default, check));
        let sizes = sizes.collect::<Checked<Vec<_>>>()?;

        let (declared, others) = sizes.split_at(self.outline.functions.len());
        let dearest = |all: &[Size]| all.iter().map(|it| it.frame_bytes).max().unwrap_or(0);
        let dispatcher = if support.has_room_for_dispatchers { dearest(&others[2..]) } else { 0 };
        let (script, call) = (dearest(&others[..2]), dearest(declared) + dispatcher);
        frames::check_stack_size(support.stack_size, script, call)?;

        let sum = |count: fn(&Size) -> usize| sizes.iter().map(count).sum();
        Ok(Checks {
            classes: classes.len(),
            methods: sum(|it| it.methods),
            instructions: sum(|it| it.instructions),
            cuts: sum(|it| it.cuts),
            support_methods: support.methods,
            jumps: support.jumps + sum(|it| it.jumps),
        })
    }

    /// Checks that each function is in one object or has a tree, and finds its methods.
    fn link<'b>(
        &'b self,
        classes: &[&'b [u8]],
        certificate: &Certificate,
        workers: Workers,
    ) -> Checked<Linked<'b>> {
        let Some(main) = &certificate.options.class else {
            reject!("the certificate names no class")
        };
        let mut pieces = Vec::<Vec<&str>>::new();
        for object in self.objects {
            ensure!(object.first == pieces.len(), "the objects do not follow one another");
            pieces.extend(
                object.functions.iter().map(|it| it.1.iter().map(String::as_str).collect()),
            );
        }
        let trees = self.functions.iter().map(|it| it.heading());
        let is_all = self.outline.headings().skip(pieces.len()).eq(trees);
        ensure!(is_all && self.functions.len() >= 2, "the functions are not those of the outline");
        let claims = self.functions.len() + self.outline.values.called.len();
        ensure!(certificate.functions.len() == claims, "the certificate is for other functions");
        pieces.extend(certificate.functions.iter().map(|it| it.pieces().collect()));
        let naming = Arc::new(Naming::new(self.outline.classes, certificate.unbounded, main)?);
        Linked::new(self.outline, &naming, classes, pieces.into_iter().map(Vec::into_iter), workers)
    }
}
