//! The examples, on a real JVM.

#[path = "../../examples/brainfuck.rs"]
#[expect(dead_code, reason = "its `main` writes to the current folder")]
mod brainfuck;
#[path = "../../examples/planet.rs"]
#[expect(dead_code, reason = "its `main` writes to the current folder")]
mod planet;

use jvm_emit::Class;

use crate::support::{java, save};

fn run(class: &Class) -> String {
    let folder = tempfile::tempdir().unwrap();
    save(class, folder.path());
    java(&["-cp".as_ref(), folder.path().as_os_str(), class.name().as_str().as_ref()])
}

#[test]
#[ignore = "needs a JVM"]
fn brainfuck_runs_nested_loops() {
    // 2 × 4 × 8 + 1 is `A`. The end of the input, plus one, is zero and skips the last loop.
    let source = "++[>++++[>++++++++<-]<-]>>+.+.+. and then >,+[<.>]";
    assert_eq!(run(&brainfuck::compile(source).unwrap()), "ABC");
}

#[test]
fn brainfuck_refuses_unmatched_brackets() {
    assert!(["[", "]", "]["].iter().all(|source| brainfuck::compile(source).is_err()));
}

#[test]
#[ignore = "needs a JVM"]
fn planets_are_constructed_and_switched_on() {
    assert_eq!(run(&planet::planet().unwrap()), "Mercury\nVenus\nEarth\nMars\na giant\n");
}
