//! Putting the members into classes.
//!
//! Each declared class has its own. The rest go into the program's class, and into as few
//! superclasses of that as will hold them. Code names every one of those through the program's
//! class and the JVM looks upwards from there, so no method depends on where anything is put.

use std::mem::take;
use std::ops::Range;

use impc_base::workers::Workers;
use impc_base::{Options, OutputFile};
use impc_core::ClassId;
use impc_validate::certificate::{Certificate, Unbounded, VERSION};
use jvm_emit::{Access, Builder, Class, Error, FieldRef, Limit, Method};

use super::hints::method_hints;
use super::{Contents, Object, declared};
use crate::runtime::{self, Runtime};

/// The constant pool entries that members may take. The rest are for the entry points.
const POOL_ROOM: usize = 65_000;
/// A field's name and its descriptor.
const FIELD_CONSTANTS: usize = 2;

/// A JVM loads superclasses by recursion, and may run out of stack at about 150 of them.
pub const MOST_CLASSES: usize = 128;

/// A whole program.
pub struct Linked {
    /// The program's class, its superclasses, and then the declared classes. They lack the methods
    /// that came in objects.
    pub classes: Vec<Class>,
    /// The file of each class.
    pub files: Vec<OutputFile>,
    /// What the validator is told about them, as far as functions came with their hints.
    pub certificate: Certificate,
}

impl Linked {
    /// The bytes of each class.
    pub fn class_bytes(&self) -> Vec<&[u8]> {
        self.files.iter().map(|file| &file.bytes[..]).collect()
    }
}

/// A method or a field, other than an entry point.
#[derive(Clone, Copy)]
enum Member<'m> {
    /// A method of an object, by its index there.
    Encoded(&'m Object, usize),
    Assembled(&'m Method),
    Field(&'m FieldRef),
}

/// A class whose bytes are written. It has been given only its fields.
struct Written {
    class: Class,
    bytes: Vec<u8>,
    /// How many of its members are [`Member::Assembled`].
    assembled: usize,
    entry_points: Vec<Method>,
}

/// Puts all the methods of a program into classes, and encodes those.
pub fn link(
    runtime: &Runtime,
    contents: Contents,
    support: Vec<Method>,
    file_name: &str,
    options: &Options,
    workers: Workers,
) -> Result<Linked, Error> {
    let symbols = runtime.symbols;
    let mut certificate = Certificate {
        version: VERSION,
        options: options.with(|it| it.class = Some(symbols.main().replace('/', "."))),
        unbounded: Unbounded::of(options),
        functions: Vec::new(),
        support: support.iter().map(method_hints).collect(),
    };
    let mut methods = Vec::with_capacity(contents.functions.len() + support.len());
    let mut held =
        Vec::from_iter(symbols.outline.classes.declared().map(|_| declared::Code::default()));
    let mut own_objects = Vec::new();
    for object in contents.objects {
        object
            .holder
            .map_or(&mut own_objects, |it| &mut held[it.0 as usize - 1].objects)
            .push(object);
    }
    let first = contents.objects.iter().map(|it| it.functions).sum();
    for (unit, function) in
        (first..).zip(contents.functions.into_iter().chain(contents.dispatchers))
    {
        let holder = symbols.holder(unit).map(|it| &mut held[it.0 as usize - 1].methods);
        holder.unwrap_or(&mut methods).extend(function.methods);
        certificate.functions.extend(function.hints);
    }
    methods.extend(runtime.bridges()?);
    methods.extend(support);

    let encoded = own_objects.into_iter().flat_map(|object| {
        (0..object.part.method_count()).map(move |nth| Member::Encoded(object, nth))
    });
    let fields = runtime.fields().into_iter().chain(symbols.own_globals()).map(Member::Field);
    let members =
        Vec::from_iter(encoded.chain(methods.iter().map(Member::Assembled)).chain(fields));
    let written =
        write_all(&members, workers, |members, place| write(runtime, file_name, members, place))?;

    let (mut classes, mut files, mut methods) = (Vec::new(), Vec::new(), methods.into_iter());
    for Written { mut class, bytes, assembled, entry_points } in written {
        certificate.support.extend(entry_points.iter().map(method_hints));
        for method in methods.by_ref().take(assembled).chain(entry_points) {
            class.add_method(method)?;
        }
        files.push(OutputFile::new(format!("{}.class", class.name()), bytes));
        classes.push(class);
    }

    let write_declared = |(): &mut (), nth: usize| {
        declared::write(runtime, file_name, ClassId(nth as u32 + 1), &held[nth])
    };
    for (written, code) in workers.map(held.len(), || (), write_declared).into_iter().zip(held) {
        let (mut class, bytes) = written?;
        code.methods.into_iter().try_for_each(|method| class.add_method(method).map(drop))?;
        files.push(OutputFile::new(format!("{}.class", class.name()), bytes));
        classes.push(class);
    }
    Ok(Linked { classes, files, certificate })
}

/// One class if that holds all the members, and otherwise a chain.
fn write_all(
    members: &[Member],
    workers: Workers,
    write: impl Fn(&[Member], [usize; 2]) -> Result<Written, Error> + Sync,
) -> Result<Vec<Written>, Error> {
    match write(members, [0, 1]) {
        Err(Error::TooLarge { limit: Limit::Constants | Limit::Entries, .. }) => {}
        whole => return whole.map(|it| vec![it]),
    }
    let constants = |it: Written| usize::from(u16::from_be_bytes([it.bytes[8], it.bytes[9]]));
    let fits = |group| write(&members[group], [0, 1]).is_ok_and(|it| constants(it) <= POOL_ROOM);
    let groups = compact(spill(members, workers)?, fits);
    let nth_class =
        |(): &mut (), nth: usize| write(&members[groups[nth].clone()], [nth, groups.len()]);
    workers.map(groups.len(), || (), nth_class).into_iter().collect()
}

/// Divides members into runs that are each sure to fit.
fn spill(members: &[Member], workers: Workers) -> Result<Vec<Range<usize>>, Error> {
    let need = |(): &mut (), index: usize| match members[index] {
        Member::Encoded(object, nth) => Ok(object.part.constant_count(nth)),
        Member::Assembled(method) => method.constant_count(),
        Member::Field(_) => Ok(FIELD_CONSTANTS),
    };
    let (mut groups, mut start, mut used) = (Vec::new(), 0, 0);
    for (index, constants) in workers.map(members.len(), || (), need).into_iter().enumerate() {
        let constants = constants?;
        used += constants;
        if used > POOL_ROOM {
            groups.push(start..index);
            (start, used) = (index, constants);
        }
    }
    groups.push(start..members.len());
    Ok(groups)
}

/// [`spill`] counts a constant again for each method that uses it. If that has made too many groups,
/// this joins neighbours that fit together, for as long as that helps.
fn compact(
    mut groups: Vec<Range<usize>>,
    fits: impl Fn(Range<usize>) -> bool,
) -> Vec<Range<usize>> {
    let mut before = usize::MAX;
    while (MOST_CLASSES + 1..before).contains(&groups.len()) {
        before = groups.len();
        for pair in take(&mut groups).chunks(2) {
            match pair {
                [first, second] if fits(first.start..second.end) => {
                    groups.push(first.start..second.end)
                }
                apart => groups.extend_from_slice(apart),
            }
        }
    }
    groups
}

/// Class `nth` of `count`: the members, and then its entry points.
fn write(
    runtime: &Runtime,
    file_name: &str,
    members: &[Member],
    [nth, count]: [usize; 2],
) -> Result<Written, Error> {
    let main = runtime.symbols.class.as_str();
    let name = |nth| if nth == 0 { main.into() } else { format!("{main}${nth}") };
    let superclass = if nth + 1 == count { "java/lang/Object".into() } else { name(nth + 1) };
    let interfaces: &[&str] = if nth == 0 { &["java/lang/Runnable"] } else { &[] };
    let mut class = Class::declare(Access::PUBLIC, &name(nth), &superclass, interfaces)?;
    class.set_source_file(file_name)?;
    for member in members {
        if let Member::Field(field) = member {
            class.add_field(Access::STATIC, field.name(), field.ty())?;
        }
    }
    let mut entry_points = vec![runtime::constructor(runtime, &class, &superclass)?];
    if nth == 0 {
        entry_points.extend(runtime::launchers(runtime, &class)?);
    }
    // The last superclass is initialised first, whichever class holds the function that is called.
    if nth + 1 == count {
        entry_points.push(runtime::initialiser(runtime, &class)?);
    }
    let entry_points =
        entry_points.into_iter().map(Builder::build).collect::<Result<Vec<_>, _>>()?;

    let (mut writer, mut assembled) = (class.writer()?, 0);
    let runs = members.chunk_by(|_, next| matches!(next, Member::Encoded(_, 1..)));
    let size = |run: &[Member]| match run[0] {
        Member::Encoded(object, _) => object.bytes().len(),
        _ => 0,
    };
    writer.reserve(runs.clone().map(size).sum());
    for run in runs {
        match run[0] {
            Member::Encoded(object, nth) => writer.add_part(&object.part, nth..nth + run.len())?,
            Member::Assembled(method) => writer.add_method(method).map(|()| assembled += 1)?,
            Member::Field(_) => {}
        }
    }
    entry_points.iter().try_for_each(|method| writer.add_method(method))?;
    let bytes = writer.finish()?;
    Ok(Written { class, bytes, assembled, entry_points })
}
