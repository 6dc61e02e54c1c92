//! What is known of other classes.

mod image;
mod outline;
mod source;
mod table;

use std::fmt;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock, RwLockWriteGuard};

pub(crate) use outline::{Outline, member_key};
use source::Source;
pub(crate) use table::{Known, Table};

use crate::{ClassName, Error};

/// The classes that code is checked against: those being written, and those of a JDK, jars and
/// folders. See [`Class::use_hierarchy`](crate::Class::use_hierarchy).
///
/// A class is read when it is first needed, from the first source that has it. Clones share their
/// classes, and any thread may use one.
///
/// ```no_run
/// use jvm_emit::{Access, Class, ClassName, Hierarchy};
///
/// let hierarchy = Hierarchy::new();
/// hierarchy.add_jdk("/usr/lib/jvm/default-java")?;
/// let mut names = Class::declare(Access::PUBLIC, "Names", "java/util/ArrayList", &[])?;
/// names.use_hierarchy(&hierarchy)?;
/// assert!(hierarchy.is_subtype(names.name(), &ClassName::new("java/lang/Iterable")?)?);
/// # Ok::<(), jvm_emit::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Hierarchy(Arc<RwLock<Table>>);

impl Hierarchy {
    /// One with no sources. Without a JDK it knows only `Object`, which is enough for classes that
    /// extend no other of the JDK's.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the classes of the JDK or JRE in this folder, which is what `JAVA_HOME` names. They are
    /// read from `lib/modules`, or before Java 9 from `rt.jar`, so it needs no `jmods`.
    pub fn add_jdk(&self, home: impl AsRef<Path>) -> Result<(), Error> {
        Source::jdk(home.as_ref()).map(|source| self.table().add_source(source))
    }

    /// Adds the classes of a jar. Of a multi-release jar, those are the ones for every release.
    ///
    /// This needs the feature `jar`.
    #[cfg(feature = "jar")]
    pub fn add_jar(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Source::jar(path.as_ref()).map(|source| self.table().add_source(source))
    }

    /// Adds the class files under a folder, where each package is a subfolder.
    pub fn add_folder(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Source::folder(path.as_ref()).map(|source| self.table().add_source(source))
    }

    /// Whether `class` is `supertype`, or extends or implements it. It is an error if a class that
    /// decides this is missing or cannot be read.
    pub fn is_subtype(&self, class: &ClassName, supertype: &ClassName) -> Result<bool, Error> {
        crate::check::is_subtype_by(class, supertype, &mut |class, supertype| {
            self.ask([class, supertype], |[class, supertype]| class.is_subtype_of(supertype))
        })
    }

    /// Looks at some classes, which are read first if need be, with all their supertypes.
    pub(crate) fn ask<T, const N: usize>(
        &self,
        names: [&ClassName; N],
        look: impl FnOnce([Known; N]) -> T,
    ) -> Result<T, Error> {
        let read = || self.0.read().unwrap_or_else(PoisonError::into_inner);
        let mut table = read();
        if names.iter().any(|name| table.get(name).is_none()) {
            drop(table);
            names.iter().try_for_each(|name| self.table().resolve(name))?;
            table = read();
        }
        Ok(look(names.map(|name| table.get(name).expect("a class stays resolved"))))
    }

    pub(crate) fn table(&self) -> RwLockWriteGuard<'_, Table> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Clones are equal.
impl PartialEq for Hierarchy {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Hierarchy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hierarchy").finish_non_exhaustive()
    }
}
