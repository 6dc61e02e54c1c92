//! How `impc prove` keeps its compiled library. In these tests, `coqc` is a script.

use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::{env, fs, iter, thread};

use signal_hook::consts::{SIGKILL, SIGTERM};

use super::{MEAN, refusal};
use crate::support::{IMPC, Ran, Scratch, run};

/// Logs each file, and first does what `$BEFORE` says. A theorem needs the library's last file.
const COQC: &str = r#"
if [ "$1" = --print-version ]; then echo "${VERSION:-8.16.1} 4.13.1"; exit; fi
library=$3 file=$5
echo "$file" >>"$LOG"
eval "$BEFORE"
if [ "$file" != Build.v ]; then touch "${file}o"; exit; fi
[ -f "$library/Proof/Soundness.vo" ] || { echo 'Error: Cannot find a library.' >&2; exit 1; }
echo 'Closed under the global context'"#;

const CACHE: &str = "my $cache/impc";

fn scratch() -> Scratch {
    let scratch = Scratch::with(&[("mean.imp", MEAN), ("temp/keep", ""), ("log", "")]);
    scratch.script("bin/coqc", COQC);
    scratch
}

fn command(scratch: &Scratch) -> Command {
    let path = env::var_os("PATH").unwrap();
    let path = iter::once(scratch.path("bin")).chain(env::split_paths(&path));
    let mut command = scratch.command(IMPC, &["prove", "mean.imp"]);
    command.env("PATH", env::join_paths(path).unwrap()).env("LOG", scratch.path("log"));
    command.env("XDG_CACHE_HOME", scratch.path("my $cache")).env("TMPDIR", scratch.path("temp"));
    command
}

fn prove(scratch: &Scratch) -> Ran {
    run(&mut command(scratch), "")
}

/// How often the library has been compiled to its end.
fn compilations(scratch: &Scratch) -> usize {
    String::from_utf8(scratch.read("log")).unwrap().matches("Proof/Soundness.v").count()
}

/// The folders in the cache.
fn libraries(scratch: &Scratch) -> Vec<String> {
    scratch.list(CACHE).into_iter().filter(|name| name != "lock").collect()
}

#[test]
fn it_is_compiled_once_for_each_version_of_coq() {
    let scratch = scratch();
    for (version, so_far) in [("8.16.1", 1), ("8.16.1", 1), ("8.17.0", 2), ("8.16.1", 2)] {
        let report = run(command(&scratch).env("VERSION", version), "").ok();
        assert!(report.contains(&format!("by Coq {version},")), "{report}");
        assert_eq!(compilations(&scratch), so_far);
    }
    assert_eq!(scratch.list("temp"), ["keep"]);
}

#[test]
fn runs_that_start_together_share_one_compilation() {
    let scratch = scratch();
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| prove(&scratch).ok());
        }
    });
    assert_eq!((compilations(&scratch), libraries(&scratch).len()), (1, 1));
}

#[test]
fn a_signal_ends_coq_and_leaves_no_files() {
    for (file, whole_libraries) in [("Spec/Source.v", 0), ("Build.v", 1)] {
        let scratch = scratch();
        let interrupt = format!("[ $file != {file} ] || {{ kill $PPID; exec sleep 600; }}");
        let ended = command(&scratch).env("BEFORE", interrupt).output().unwrap();
        assert_eq!((ended.status.signal(), ended.stderr), (Some(SIGTERM), vec![]));
        assert_eq!(libraries(&scratch).len(), whole_libraries);
        assert_eq!(scratch.list("temp"), ["keep"]);
    }
}

#[test]
fn what_a_killed_run_leaves_is_not_used() {
    let scratch = scratch();
    let kill = "[ $file != Spec/Source.v ] || { kill -KILL $PPID; exit; }";
    assert_eq!(command(&scratch).env("BEFORE", kill).status().unwrap().signal(), Some(SIGKILL));
    let remains = libraries(&scratch);
    prove(&scratch).ok();
    let now = libraries(&scratch);
    assert!(remains.len() == 1 && now.len() == 1 && now != remains, "{remains:?}, {now:?}");
}

#[test]
fn a_damaged_library_is_compiled_again() {
    let scratch = scratch();
    prove(&scratch).ok();
    let library = scratch.path(CACHE).join(&libraries(&scratch)[0]);
    fs::remove_file(library.join("Proof/Soundness.vo")).unwrap();
    prove(&scratch).ok();
    assert_eq!(compilations(&scratch), 2);
}

#[test]
fn nothing_but_a_closed_theorem_counts() {
    let scratch = scratch();
    for (answer, expected) in [
        ("echo 'Axioms: a : False'; exit", "the theorem rests on assumptions: Axioms: a : False"),
        ("echo 'Error: Out of memory.' >&2; exit 1", "could not check the theorem: Out of memory."),
        ("echo 'Closed under the global context'; kill -KILL $$", "it ended with signal: 9"),
    ] {
        let on_theorem = format!("if grep -q 'Theorem correct' $file; then {answer}; fi");
        let message = refusal(run(command(&scratch).env("BEFORE", on_theorem), ""));
        assert!(message.starts_with("error: mean.imp is not proved: "), "{message}");
        assert!(message.contains(expected), "{message}");
    }
    assert_eq!(compilations(&scratch), 1);
}

#[test]
fn a_library_that_cannot_be_compiled_or_kept_is_reported() {
    let scratch = scratch();
    let message = refusal(run(command(&scratch).env("BEFORE", "echo Error: No. >&2; exit 1"), ""));
    assert!(message.contains("Coq 8.16.1 cannot compile Spec/"), "{message}");
    assert!(libraries(&scratch).is_empty());
    let message = refusal(run(command(&scratch).env("XDG_CACHE_HOME", scratch.path("log")), ""));
    assert!(message.contains("cannot write in") && message.contains("XDG_CACHE_HOME"), "{message}");
}
