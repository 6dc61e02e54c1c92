//! Checking an earlier build against its source.

use std::io;

use bumpalo_herd::Herd;
use impc_base::workers::Workers;
use impc_core::Program;
use impc_imp::syntax_of;
use impc_validate::certificate::Certificate;
use impc_validate::{Checks, MOST_CLASSES, extends_further, validate};

use crate::pipeline::{Watch, front_end, main_class};
use crate::{Diagnostic, Error, Options, Source, Syntax};

/// What [`verify`] found to be right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The options of the build, from its certificate. `integers`, `for_end`, `state` and `syntax`
    /// decide what the source means, so compare them with what you meant.
    pub options: Options,
    /// The syntax that the source was read in, also if `options` left that to its text.
    pub syntax: Syntax,
    /// How much was checked.
    pub checks: Checks,
}

/// Checks the class files of an earlier build against `source`, with that build's certificate.
///
/// `class` is the name that the build gave the main class, or `None` for the default. `read` gives
/// the bytes of a file of the build, by its [name](crate::OutputFile::name).
///
/// ```
/// use impc::{Options, Source};
///
/// let source = Source::new("half.imp", "println(read() / 2);");
/// let build = impc::compile(&source, &Options::default())?;
/// let files = [build.class_files(), &[build.certificate_file()]].concat();
/// let read = |name: &str| match files.iter().find(|file| file.name == name) {
///     Some(file) => Ok(file.bytes.clone()),
///     None => Err(std::io::ErrorKind::NotFound.into()),
/// };
/// assert_eq!(impc::verify(&source, None, read)?.checks.classes, 1);
///
/// let edited = Source::new("half.imp", "println(read() >> 1);");
/// assert!(impc::verify(&edited, None, read).is_err());
/// # Ok::<(), impc::Error>(())
/// ```
///
/// # Errors
/// If a file is missing or damaged, the source does not compile, or the classes do not match it.
pub fn verify(
    source: &Source,
    class: Option<&str>,
    read: impl FnMut(&str) -> io::Result<Vec<u8>>,
) -> Result<Verified, Error> {
    let (stored, arena) = (Stored::read(source, class, read)?, Herd::new());
    let options = stored.certificate.options.clone();
    let (program, _) = front_end(source, &options, &arena, Watch::NONE)?;
    let checks = stored.validate(&program, source)?;
    Ok(Verified { syntax: syntax_of(source, &options), options, checks })
}

/// The files of an earlier build.
pub(crate) struct Stored {
    /// The main class, and then its superclasses.
    classes: Vec<Vec<u8>>,
    pub certificate: Certificate,
}

impl Stored {
    /// Reads the build of `source`. The other parameters are those of [`verify`].
    pub fn read(
        source: &Source,
        class: Option<&str>,
        mut read: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, Error> {
        let stem =
            main_class(source, &Options::default().with(|it| it.class = class.map(str::to_owned)))?;
        let unusable =
            |name: &str, why: String| Diagnostic::general(format!("cannot use {name}: {why}"));
        let mut read = |name: &str| read(name).map_err(|why| unusable(name, why.to_string()));

        let name = format!("{stem}.cert.ron");
        let text =
            read(&name).map_err(|it| it.help("a build writes it with `--emit class,cert`"))?;
        let certificate = Certificate::from_ron(&text).map_err(|why| unusable(&name, why))?;
        if certificate.options.class != Some(stem.replace('/', ".")) {
            return Err(unusable(&name, "it is for another class".into()).into());
        }
        let mut classes = vec![read(&format!("{stem}.class"))?];
        while classes.len() <= MOST_CLASSES
            && classes.last().is_some_and(|class| extends_further(class))
        {
            classes.push(read(&format!("{stem}${}.class", classes.len()))?);
        }
        Ok(Stored { classes, certificate })
    }

    pub fn class_bytes(&self) -> Vec<&[u8]> {
        self.classes.iter().map(Vec::as_slice).collect()
    }

    /// Checks the classes against `program`, which is the tree of `source`.
    pub fn validate(&self, program: &Program, source: &Source) -> Result<Checks, Diagnostic> {
        let workers = Workers::for_source(source.text().len());
        validate(program, source.file_name(), &self.class_bytes(), &self.certificate, workers)
            .map_err(|mismatch| Diagnostic::general(mismatch.against(source.name())))
    }
}
