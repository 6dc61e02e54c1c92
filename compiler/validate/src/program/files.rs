//! The class files of a build: what each is called, and what it extends.

use impc_base::workers::Workers;
use impc_core::ClassId;

use super::naming::Naming;
use super::{MOST_CLASSES, OBJECT};
use crate::Checked;
use crate::class::{ABSTRACT, Class, FINAL, PUBLIC, SUPER, modified_utf8, shown};

/// Whether these bytes are a class that needs another class of the program.
pub fn extends_further(class: &[u8]) -> bool {
    Class::read(class).is_ok_and(|class| class.superclass != OBJECT.as_bytes())
}

/// Reads the program's own class, its chain of superclasses, and then each declared class.
pub fn read<'b>(naming: &Naming, files: &[&'b [u8]], workers: Workers) -> Checked<Vec<Class<'b>>> {
    let chain = files.len().saturating_sub(naming.classes.declared().len());
    ensure!(chain > 0, "a class is missing");
    ensure!(chain <= MOST_CLASSES, "a JVM may not load a chain of over {MOST_CLASSES} classes");
    let link = |index: usize| match index {
        0 => naming.own.clone(),
        _ if index == chain => OBJECT.to_owned(),
        _ => format!("{}${index}", naming.own),
    };
    let read = |(): &mut (), index: usize| match index.checked_sub(chain) {
        None => {
            let interfaces: &[&[u8]] = if index == 0 { &[b"java/lang/Runnable"] } else { &[] };
            let [name, superclass] = [index, index + 1].map(link);
            let [name, superclass] = [&name, &superclass].map(|it| modified_utf8(it));
            Header { flags: PUBLIC, name: &name, superclass: &superclass, interfaces }
                .read(files[index])
        }
        Some(nth) => Header::of_declared(naming, ClassId(nth as u32 + 1)).read(files[index]),
    };
    workers.map(files.len(), || (), read).into_iter().collect()
}

/// What a class file has to start with.
struct Header<'h> {
    flags: u16,
    name: &'h [u8],
    superclass: &'h [u8],
    interfaces: &'h [&'h [u8]],
}

impl<'h> Header<'h> {
    fn of_declared(naming: &'h Naming, id: ClassId) -> Self {
        let class = naming.classes.class(id);
        let flags =
            [(class.is_public, PUBLIC), (class.is_abstract, ABSTRACT), (class.is_final, FINAL)];
        Header {
            flags: flags.into_iter().filter(|it| it.0).map(|it| it.1).sum(),
            name: naming.name(id),
            superclass: naming.name(class.superclass.unwrap_or(ClassId::OBJECT)),
            interfaces: &[],
        }
    }

    fn read<'b>(&self, file: &'b [u8]) -> Checked<Class<'b>> {
        let check = || {
            let class = Class::read(file)?;
            ensure!(class.name == self.name, "the file holds `{}`", shown(class.name));
            ensure!(class.flags == self.flags | SUPER, "it has the wrong access flags");
            let extends = class.superclass == self.superclass;
            ensure!(extends, "it does not extend `{}`", shown(self.superclass));
            ensure!(class.interfaces == self.interfaces, "it has the wrong interfaces");
            Ok(class)
        };
        check().map_err(|it| it.within(format_args!("class `{}`", shown(self.name))))
    }
}
