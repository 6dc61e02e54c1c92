//! The examples, on a real JVM.

#[path = "../../examples/brainfuck.rs"]
#[expect(dead_code, reason = "its `main` writes to the current folder")]
mod brainfuck;
#[path = "../../examples/lambda.rs"]
#[expect(dead_code, reason = "its `main` writes to the current folder")]
mod lambda;
#[path = "../../examples/library.rs"]
#[expect(dead_code, reason = "its `main` writes to the current folder")]
mod library;
#[path = "../../examples/planet.rs"]
#[expect(dead_code, reason = "its `main` writes to the current folder")]
mod planet;

use jvm_emit::{Class, Hierarchy};

use crate::support::{java, jdks, output, save};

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
#[ignore = "needs a JVM"]
fn the_lambda_is_linked_and_called() {
    assert_eq!(run(&lambda::adder().unwrap()), "42\n");
}

#[test]
#[ignore = "needs a JDK"]
fn javac_compiles_against_the_library_with_no_warning() {
    for home in jdks() {
        let (folder, hierarchy) = (tempfile::tempdir().unwrap(), Hierarchy::new());
        hierarchy.add_jdk(&home).unwrap();
        library::library(&hierarchy).unwrap().iter().for_each(|class| save(class, folder.path()));
        let (client, folder) = (folder.path().join("Client.java"), folder.path().as_os_str());
        std::fs::write(&client, include_str!("Client.java")).unwrap();
        output(
            home.join("bin/javac"),
            &["-Xlint".as_ref(), "-cp".as_ref(), folder, client.as_os_str()],
        );
        assert_eq!(
            output(home.join("bin/java"), &["-cp".as_ref(), folder, "Client".as_ref()]),
            "ONE\nfull\n"
        );
    }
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
