//! The places that class files come from.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::Outline;
use super::image::Image;
use crate::{ClassName, Error};

pub(super) struct Source {
    path: PathBuf,
    store: Store,
}

enum Store {
    Folder,
    Image(Image),
    #[cfg(feature = "jar")]
    Jar(zip::ZipArchive<io::BufReader<File>>),
}

impl Source {
    fn open(path: &Path, open: impl FnOnce() -> io::Result<Store>) -> Result<Self, Error> {
        let store = open().map_err(|why| Error::unreadable(path, why))?;
        Ok(Source { path: path.into(), store })
    }

    pub fn folder(path: &Path) -> Result<Self, Error> {
        Self::open(path, || fs::read_dir(path).map(|_| Store::Folder))
    }

    #[cfg(feature = "jar")]
    pub fn jar(path: &Path) -> Result<Self, Error> {
        let archive = || Ok(zip::ZipArchive::new(io::BufReader::new(File::open(path)?))?);
        Self::open(path, || archive().map(Store::Jar))
    }

    pub fn jdk(home: &Path) -> Result<Self, Error> {
        #[cfg(feature = "jar")]
        for jar in ["jre/lib/rt.jar", "lib/rt.jar"].map(|jar| home.join(jar)) {
            if jar.exists() {
                return Self::jar(&jar);
            }
        }
        let modules = home.join("lib").join("modules");
        Self::open(&modules, || Image::open(File::open(&modules)?).map(Store::Image))
    }

    /// `None` if it has no such class.
    pub fn read(&mut self, name: &ClassName) -> Result<Option<Outline>, Error> {
        let file = format!("{name}.class");
        let bytes = match &mut self.store {
            Store::Folder => File::open(self.path.join(&file)).and_then(read_whole),
            Store::Image(image) => image.read(name.as_str()),
            #[cfg(feature = "jar")]
            Store::Jar(jar) => jar.by_name(&file).map_err(io::Error::from).and_then(read_whole),
        };
        let unreadable =
            |why: &dyn std::fmt::Display| Error::unreadable(&self.path.join(&file), why);
        match bytes.map(|bytes| Outline::read(&bytes)) {
            Ok(Some(outline)) if outline.name == *name => Ok(Some(outline)),
            Ok(Some(other)) => Err(unreadable(&format!("it holds the class {}", other.name))),
            Ok(None) => Err(unreadable(&"it is not a class file")),
            Err(why) if matches!(why.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
                Ok(None)
            }
            Err(why) => Err(unreadable(&why)),
        }
    }
}

/// A damaged archive may unpack without end.
pub(super) fn read_whole(file: impl Read) -> io::Result<Vec<u8>> {
    const MOST_BYTES: u64 = 256 << 20;
    let mut bytes = Vec::new();
    match file.take(MOST_BYTES).read_to_end(&mut bytes)? as u64 {
        MOST_BYTES => Err(ErrorKind::FileTooLarge.into()),
        _ => Ok(bytes),
    }
}
