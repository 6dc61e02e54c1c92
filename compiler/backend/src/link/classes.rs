//! Putting the members into as few classes as will hold them.
//!
//! Further classes are superclasses of the main one. Code names every member through the main
//! class and the JVM looks upwards from there, so no method depends on where anything is put.

use std::mem::take;

use impc_base::workers::Workers;
use impc_base::{Options, OutputFile};
use impc_validate::certificate::{Certificate, MethodHints, VERSION};
use jvm_emit::{Access, Class, Error, FieldRef, Limit, Method};

use super::Compiled;
use super::hints::method_hints;
use crate::runtime::{self, Runtime};

/// The constant pool entries that members may take. The rest are for the entry points.
const POOL_ROOM: usize = 65_000;
/// A field's name and its descriptor.
const FIELD_CONSTANTS: usize = 2;

/// A JVM loads superclasses by recursion, and may run out of stack at about 150 of them.
pub const MOST_CLASSES: usize = 128;

/// A whole program.
pub struct Linked {
    /// The main class, and then its superclasses.
    pub classes: Vec<Class>,
    /// The bytes of each class.
    pub files: Vec<OutputFile>,
    /// What the validator is told about them.
    pub certificate: Certificate,
}

/// The members of one class, without its entry points.
#[derive(Default)]
struct Members<'f> {
    fields: Vec<&'f FieldRef>,
    methods: Vec<Method>,
}

/// Puts all the methods of a program into classes, and encodes those.
pub fn link(
    runtime: &Runtime,
    functions: Vec<Compiled>,
    support: Vec<Method>,
    file_name: &str,
    options: &Options,
    workers: Workers,
) -> Result<Linked, Error> {
    let symbols = runtime.symbols;
    let mut certificate = Certificate {
        version: VERSION,
        options: options.with(|it| it.class = Some(symbols.class.as_str().replace('/', "."))),
        functions: Vec::with_capacity(functions.len()),
        support: support.iter().map(method_hints).collect(),
    };
    let mut all = Members {
        fields: runtime.fields().into_iter().chain(&symbols.globals).collect(),
        methods: Vec::new(),
    };
    all.methods.reserve(functions.len() + support.len());
    for function in functions {
        all.methods.extend(function.methods);
        certificate.functions.push(function.hints);
    }
    all.methods.extend(support);

    let (fields, count, known) = (all.fields.clone(), all.methods.len(), certificate.support.len());
    let whole = class(runtime, file_name, all, [0, 1], &mut certificate.support)?;
    let (classes, bytes) = match whole.to_bytes() {
        Ok(bytes) => (vec![whole], vec![bytes]),
        Err(Error::TooLarge { limit: Limit::Constants | Limit::Entries, .. }) => {
            let mut methods = whole.into_methods();
            methods.truncate(count);
            certificate.support.truncate(known);
            let groups = spill(Members { fields, methods }, workers)?;
            let groups = compact(groups, |members| weigh(runtime, file_name, members))?;
            let count = groups.len();
            let nth_class = |(nth, members)| {
                class(runtime, file_name, members, [nth, count], &mut certificate.support)
            };
            let classes =
                groups.into_iter().enumerate().map(nth_class).collect::<Result<Vec<_>, _>>()?;
            let bytes = workers.map(count, || (), |(), nth| classes[nth].to_bytes());
            (classes, bytes.into_iter().collect::<Result<_, _>>()?)
        }
        Err(error) => return Err(error),
    };
    let file = |(class, bytes): (&Class, Vec<u8>)| {
        OutputFile::new(format!("{}.class", class.name()), bytes)
    };
    Ok(Linked { files: classes.iter().zip(bytes).map(file).collect(), classes, certificate })
}

/// Divides members into groups that are each sure to fit.
fn spill(all: Members, workers: Workers) -> Result<Vec<Members>, Error> {
    let needs = workers.map(all.methods.len(), || (), |(), nth| all.methods[nth].constant_count());
    let (mut groups, mut group, mut used) = (Vec::new(), Members::default(), 0);
    let mut make_room = |group: &mut _, groups: &mut Vec<_>, constants| {
        used += constants;
        if used > POOL_ROOM {
            groups.push(take(group));
            used = constants;
        }
    };
    for (method, constants) in all.methods.into_iter().zip(needs) {
        make_room(&mut group, &mut groups, constants?);
        group.methods.push(method);
    }
    for field in all.fields {
        make_room(&mut group, &mut groups, FIELD_CONSTANTS);
        group.fields.push(field);
    }
    groups.push(group);
    Ok(groups)
}

/// [`spill`] counts a constant again for each method that uses it. If that has made too many groups,
/// this joins neighbours that `weigh` finds to fit together, for as long as that helps.
fn compact<'f>(
    mut groups: Vec<Members<'f>>,
    weigh: impl Fn(Members<'f>) -> Result<(Members<'f>, bool), Error>,
) -> Result<Vec<Members<'f>>, Error> {
    let mut before = usize::MAX;
    while (MOST_CLASSES + 1..before).contains(&groups.len()) {
        before = groups.len();
        let mut rest = take(&mut groups).into_iter();
        while let Some(mut first) = rest.next() {
            let (fields, methods) = (first.fields.len(), first.methods.len());
            if let Some(second) = rest.next() {
                first.fields.extend(second.fields);
                first.methods.extend(second.methods);
            }
            let (mut both, fit) = weigh(first)?;
            let is_pair = (fields, methods) != (both.fields.len(), both.methods.len());
            let second = (is_pair && !fit).then(|| Members {
                fields: both.fields.split_off(fields),
                methods: both.methods.split_off(methods),
            });
            groups.extend([Some(both), second].into_iter().flatten());
        }
    }
    Ok(groups)
}

/// Gives the members back, and says whether they fit in one class, by encoding it.
fn weigh<'f>(
    runtime: &Runtime,
    file_name: &str,
    members: Members<'f>,
) -> Result<(Members<'f>, bool), Error> {
    let (fields, count) = (members.fields.clone(), members.methods.len());
    let trial = class(runtime, file_name, members, [0, 1], &mut Vec::new())?;
    let constants = |bytes: Vec<u8>| usize::from(u16::from_be_bytes([bytes[8], bytes[9]]));
    let fit = trial.to_bytes().is_ok_and(|bytes| constants(bytes) <= POOL_ROOM);
    let mut methods = trial.into_methods();
    methods.truncate(count);
    Ok((Members { fields, methods }, fit))
}

/// Class `nth` of `count`: the members, and then its entry points, whose hints go to `hints`.
fn class(
    runtime: &Runtime,
    file_name: &str,
    members: Members,
    [nth, count]: [usize; 2],
    hints: &mut Vec<MethodHints>,
) -> Result<Class, Error> {
    let main = runtime.symbols.class.as_str();
    let name = |nth| if nth == 0 { main.into() } else { format!("{main}${nth}") };
    let superclass = if nth + 1 == count { "java/lang/Object".into() } else { name(nth + 1) };
    let interfaces: &[&str] = if nth == 0 { &["java/lang/Runnable"] } else { &[] };
    let mut class = Class::declare(Access::PUBLIC, &name(nth), &superclass, interfaces)?;
    class.set_source_file(file_name)?;
    for field in members.fields {
        class.add_field(Access::STATIC, field.name(), field.ty())?;
    }
    let mut entry_points = vec![runtime::constructor(runtime, &class, &superclass)?];
    if nth == 0 {
        entry_points.extend(runtime::launchers(runtime, &class)?);
    }
    // The last superclass is initialised first, whichever class holds the function that is called.
    if nth + 1 == count {
        entry_points.push(runtime::initialiser(runtime, &class)?);
    }
    for method in members.methods {
        class.add_method(method)?;
    }
    for builder in entry_points {
        let method = builder.build()?;
        hints.push(method_hints(&method));
        class.add_method(method)?;
    }
    Ok(class)
}
