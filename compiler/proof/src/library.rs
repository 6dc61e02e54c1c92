//! The compiled library, in a cache that any number of runs may share.
//!
//! It is compiled in a folder of its own, which is renamed when it is whole. So a run that finds
//! the final name needs no lock, and one that is killed leaves nothing that could be taken for it.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{io, thread};

use crate::coq::one_line;
use crate::sources::SOURCES;
use crate::{Build, Coq, Failure};

/// What `Print Assumptions` says of a theorem that has none.
const CLOSED: &str = "Closed under the global context";
/// A file that compiles only if the library is whole.
const PROBE: &str = "From Impc Require Spec.Literals Proof.Soundness.";
/// What the names of folders start with while the library is being compiled in them.
const UNFINISHED: &str = "unfinished-";
const LOCK_RETRY: Duration = Duration::from_millis(100);

/// What takes the time at the moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Another run is compiling the library.
    Waiting,
    /// This run is.
    Compiling {
        /// The bytes of source that it has compiled.
        done: usize,
        /// The bytes that there are.
        total: usize,
    },
    /// Coq is checking the theorem.
    Checking {
        /// The work that it has finished, in sentences of the build's file.
        done: usize,
        /// The work that there is.
        total: usize,
    },
}

/// The library, compiled by one version of Coq.
pub struct Library<'l> {
    coq: &'l Coq<'l>,
    cache: PathBuf,
    folder: PathBuf,
    report: &'l dyn Fn(Progress),
}

impl<'l> Library<'l> {
    /// Finds the library under `cache_home`, such as `~/.cache`, or else compiles it there.
    ///
    /// # Errors
    /// If it cannot be written or compiled.
    pub fn open(
        coq: &'l Coq,
        cache_home: &Path,
        report: &'l dyn Fn(Progress),
    ) -> Result<Self, Failure> {
        let cache =
            path::absolute(cache_home.join("impc")).map_err(Failure::in_cache(cache_home))?;
        let key = BuildHasherDefault::<DefaultHasher>::new().hash_one((&coq.versions, SOURCES));
        let library = Library { coq, folder: cache.join(format!("coq-{key:016x}")), cache, report };
        if !library.folder.is_dir() {
            library.provide()?;
        }
        Ok(library)
    }

    /// Where it is.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Has Coq check the theorem of `build`, and that it rests on no assumption.
    ///
    /// # Errors
    /// If it does not hold, or Coq cannot tell.
    pub fn prove(&self, build: &Build) -> Result<(), Failure> {
        match self.attempt(build) {
            // A cleaner may have removed a part of the cache, or Coq been rebuilt under its version.
            Err(Failure::Unchecked(_)) if !self.loads()? => {
                self.provide().and_then(|()| self.attempt(build))
            }
            verdict => verdict,
        }
    }

    fn attempt(&self, build: &Build) -> Result<(), Failure> {
        let gauge = build.gauge();
        let report = |sentences| (self.report)(gauge(sentences));
        report(0);
        let ran = self.coq.compile_text(&self.folder, &build.theorem(), &report)?;
        if !ran.status.success() {
            let objection = build.explain(&ran.errors).map(Failure::Objection);
            return Err(objection.unwrap_or_else(|| Failure::Unchecked(ran.complaint())));
        }
        match ran.output.trim() {
            CLOSED => Ok(()),
            assumptions => Err(Failure::Assumptions(one_line(assumptions))),
        }
    }

    fn loads(&self) -> Result<bool, Failure> {
        Ok(self.folder.is_dir()
            && self.coq.compile_text(&self.folder, PROBE, &|_| ())?.status.success())
    }

    /// Compiles the library, unless another run gets there first.
    fn provide(&self) -> Result<(), Failure> {
        let failed = Failure::in_cache(&self.cache);
        fs::create_dir_all(&self.cache).map_err(&failed)?;
        let _lock = self.lock()?;
        if self.loads()? {
            return Ok(());
        }
        self.remove_remains().map_err(&failed)?;
        let unfinished =
            tempfile::Builder::new().prefix(UNFINISHED).tempdir_in(&self.cache).map_err(&failed)?;
        self.compile_in(unfinished.path())?;
        fs::rename(unfinished.path(), &self.folder).map_err(&failed)
    }

    /// The right to change the cache. The system takes it back, however its holder ends.
    fn lock(&self) -> Result<File, Failure> {
        let failed = Failure::in_cache(&self.cache);
        let file = File::create(self.cache.join("lock")).map_err(&failed)?;
        // A blocking call would not return for a signal.
        while !self.coq.signals.has_come() {
            match file.try_lock() {
                Ok(()) => return Ok(file),
                Err(TryLockError::Error(why)) => return Err(failed(why)),
                Err(TryLockError::WouldBlock) => (self.report)(Progress::Waiting),
            }
            thread::sleep(LOCK_RETRY);
        }
        Err(Failure::Interrupted)
    }

    /// Removes a damaged library, and whatever runs that were killed have left.
    fn remove_remains(&self) -> io::Result<()> {
        for entry in fs::read_dir(&self.cache)? {
            let entry = entry?;
            if entry.path() == self.folder {
                fs::remove_dir_all(entry.path())?;
            } else if entry.file_name().to_string_lossy().starts_with(UNFINISHED) {
                // Their `coqc` may still be writing. What stays is in nobody's way.
                _ = fs::remove_dir_all(entry.path());
            }
        }
        Ok(())
    }

    fn compile_in(&self, folder: &Path) -> Result<(), Failure> {
        let (mut done, total) = (0, SOURCES.iter().map(|file| file.text.len()).sum());
        for file in SOURCES {
            (self.report)(Progress::Compiling { done, total });
            let path = folder.join(file.path);
            fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, file.text))
                .map_err(Failure::in_cache(&self.cache))?;
            let ran = self.coq.compile(folder, folder, file.path, &|_| ())?;
            if !ran.status.success() {
                let version = self.coq.version().into();
                return Err(Failure::Library { version, file: file.path, why: ran.complaint() });
            }
            done += file.text.len();
        }
        Ok(())
    }
}
