//! How `impc run` finds, starts and stops Java. In most of these tests, `java` is a script.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::{fs, iter};

use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGTERM, SIGUSR1};

use crate::support::{IMPC, Scratch, run};

fn scratch() -> Scratch {
    Scratch::with(&[("p.imp", "print(42);"), ("temp/keep", "")])
}

/// Runs `p.imp` with these folders of `scratch` as `JAVA_HOME` and on the `PATH`.
fn impc(scratch: &Scratch, home: Option<&str>, path: &[&str]) -> Command {
    let mut command = scratch.command(IMPC, &["run", "p.imp"]);
    command.env("PATH", std::env::join_paths(path.iter().map(|it| scratch.path(it))).unwrap());
    command.env("JAVA_HOME", home.map(|it| scratch.path(it)).unwrap_or_default());
    command.env("TMPDIR", scratch.path("temp"));
    command
}

#[test]
fn without_java_the_vm_runs_the_program() {
    let scratch = scratch();
    let ran = run(&mut impc(&scratch, None, &[]), "");
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (0, "42", ""));
    let ran = run(impc(&scratch, None, &[]).args(["--engine", "jvm"]), "");
    assert!(ran.status == 1 && ran.stderr.contains("there is no `java`"), "{ran:?}");
}

#[test]
fn the_first_java_that_can_be_executed_is_chosen_and_a_wrong_home_is_pointed_out() {
    let scratch = scratch();
    scratch.script("jdk/bin/java", "echo home");
    scratch.script("tools/java", "echo path");
    scratch.write("text/bin/java", "echo text");
    scratch.write("folder/java/keep", "");
    for (home, chosen, warnings) in [
        (Some("jdk"), "home\n", 0),
        (None, "path\n", 0),
        (Some("nowhere"), "path\n", 1),
        (Some("text"), "path\n", 1),
    ] {
        let ran = run(&mut impc(&scratch, home, &["text/bin", "folder", "tools"]), "");
        assert_eq!(ran.stderr.matches("warning: JAVA_HOME").count(), warnings, "{ran:?}");
        assert_eq!(ran.ok(), chosen);
    }
    assert_eq!(scratch.list("temp"), ["keep"]);
}

#[test]
fn a_java_that_cannot_start_gets_a_hint() {
    let scratch = scratch();
    scratch.script("jdk/bin/java", "exit 11");
    let ran = run(&mut impc(&scratch, Some("jdk"), &[]), "");
    assert!(ran.status == 11 && ran.stderr.contains("`--engine vm`"), "{ran:?}");

    run(&mut scratch.shell("echo '#!/no/such/shell' >jdk/bin/java"), "").ok();
    let ran = run(&mut impc(&scratch, Some("jdk"), &[]), "");
    assert!(ran.status == 1 && ran.stderr.contains("`--engine vm`"), "{ran:?}");
    assert_eq!(scratch.list("temp"), ["keep"]);
}

#[test]
#[ignore = "needs a JVM"]
fn a_jvm_that_refuses_its_options_gets_a_hint() {
    let scratch = scratch();
    let mut command = scratch.command(IMPC, &["run", "p.imp", "--engine", "jvm"]);
    let ran = run(command.env("JAVA_TOOL_OPTIONS", "-Xmx1k"), "");
    assert!(ran.status == 1 && ran.stderr.contains("`--engine vm`"), "{ran:?}");
}

#[test]
fn a_temporary_folder_that_cannot_be_written_is_named() {
    let scratch = scratch();
    scratch.script("jdk/bin/java", "exit 0");
    // Not even root can make a folder in `/proc`.
    for folder in [scratch.path("missing"), scratch.path("p.imp"), "/proc".into()] {
        let ran = run(impc(&scratch, Some("jdk"), &[]).env("TMPDIR", &folder), "");
        let named = format!("temporary folder {}:", folder.display());
        assert!(ran.status == 1 && ran.stderr.contains(&named), "{ran:?}");
        assert!(ran.stderr.contains("TMPDIR") && !ran.stderr.contains("bin/java"), "{ran:?}");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn the_temporary_folder_can_have_any_name() {
    let scratch = scratch();
    let names = ["a:b", "@a %41 *;!", "🦀"].map(OsStr::new);
    let not_text = cfg!(target_os = "linux").then(|| OsStr::from_bytes(b"\xFF"));
    for name in iter::chain(names, not_text) {
        let folder = scratch.path("temp").join(name);
        fs::create_dir(&folder).unwrap();
        let mut command = scratch.command(IMPC, &["run", "../../p.imp", "--engine", "jvm"]);
        for temporary in [folder.as_os_str(), ".".as_ref()] {
            let ran = run(command.current_dir(&folder).env("TMPDIR", temporary), "");
            assert_eq!(ran.ok(), "42");
        }
        assert_eq!(fs::read_dir(folder).unwrap().count(), 0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_ends_java_and_leaves_no_files() {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1] {
        let scratch = scratch();
        scratch.script("jdk/bin/java", &format!("kill -{signal} $PPID; exec sleep 600"));
        // These tests may themselves be run with a signal ignored.
        let mut command = scratch.command("env", &["--default-signal", IMPC, "run", "p.imp"]);
        command.env("JAVA_HOME", scratch.path("jdk")).env("TMPDIR", scratch.path("temp"));
        // The output ends only when the script does.
        assert_eq!(command.output().unwrap().status.signal(), Some(signal));
        assert_eq!(scratch.list("temp"), ["keep"]);
    }
}

#[test]
fn under_nohup_a_hangup_ends_neither_impc_nor_java() {
    let scratch = scratch();
    scratch.script("jdk/bin/java", "kill -HUP $PPID $$; echo alive");
    let mut command = scratch.command("nohup", &[IMPC, "run", "p.imp"]);
    assert_eq!(run(command.env("JAVA_HOME", scratch.path("jdk")), "").ok(), "alive\n");
}
