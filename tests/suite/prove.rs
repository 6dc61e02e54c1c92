//! `impc prove`.

#[cfg(unix)]
mod cache;

use std::cell::RefCell;
use std::process::Command;
use std::{fs, thread};

use impc_base::signals::Signals;
use impc_proof::{Coq, Library, Progress};
use impc_testkit::model::{LIBRARY, cache_home, terms};

use crate::programs::valid_programs;
use crate::support::{IMPC, Ran, Scratch, checked_in, run};

const MEAN: &str = "\
int mean(int sum, int count) {
  return sum / count;
}
int n = read(), sum = 0;
for (int i = 0; i < n; i++) sum += 3;
println(mean(sum, n));
";

fn scratch() -> Scratch {
    Scratch::with(&[("mean.imp", MEAN)])
}

/// With the classes and the certificate in `out`.
fn built(flags: &[&str]) -> Scratch {
    let scratch = scratch();
    let command = ["build", "mean.imp", "-o", "out", "--emit", "class,cert"];
    scratch.impc(&[&command, flags].concat()).ok();
    scratch
}

fn command(scratch: &Scratch, arguments: &[&str]) -> Command {
    let mut command = scratch.command(IMPC, &["prove"]);
    command.args(arguments).env("XDG_CACHE_HOME", cache_home());
    command
}

fn prove(scratch: &Scratch, arguments: &[&str]) -> Ran {
    run(&mut command(scratch, arguments), "")
}

fn prove_without_coq(scratch: &Scratch, arguments: &[&str]) -> Ran {
    run(command(scratch, arguments).env("PATH", scratch.path("nowhere")), "")
}

/// The message of a run that has to fail.
#[track_caller]
fn refusal(ran: Ran) -> String {
    assert_eq!((ran.status, &ran.stdout[..]), (1, ""), "{}", ran.stderr);
    ran.stderr
}

#[test]
#[ignore = "needs Coq"]
fn every_test_program_and_example_is_proved_whole_and_in_pieces() {
    let prove_all = |levels: [&str; 2], split: &[&str]| {
        for (program, level) in valid_programs().zip(levels.into_iter().cycle()) {
            let path = program.path.to_str().unwrap();
            let arguments = [&[path, level], split, &program.words("flags")].concat();
            let report = prove(&Scratch::with(&[]), &arguments).ok();
            assert!(report.contains(&format!("proved equivalent to {path}\n  options  {level}")));
        }
    };
    thread::scope(|scope| {
        scope.spawn(|| prove_all(["-O0", "-O1"], &[]));
        prove_all(["-O1", "-O0"], &["--split-above", "40"]);
    });
}

/// The extracted checker is given all of these, in every way.
#[test]
#[ignore = "needs Coq"]
fn programs_with_objects_are_proved() {
    for (path, flags) in [
        ("tests/programs/java/Constructors.java", &["-O0", "--split-above", "40"][..]),
        ("examples/BinaryTree.java", &["-O1"]),
        ("tests/programs/lambda/exceptions.f", &["-O1", "--class", "a.B"]),
    ] {
        let path = checked_in(path);
        let path = path.to_str().unwrap();
        let report = prove(&Scratch::with(&[]), &[&[path], flags].concat()).ok();
        assert!(report.contains(&format!("proved equivalent to {path}\n")), "{report}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_alone_refuses_the_classes_of_a_slightly_different_hierarchy() {
    let text = "class A { static int n = 1; int f() { return n; } } class B extends A { int g() { return 2; } }
        class P { public static void main(String[] s) { A a = new B(); System.exit(a.f()); } }";
    let scratch = Scratch::with(&[("P.java", text)]);
    scratch.impc(&["build", "P.java", "-o", "out", "--emit", "class,cert"]).ok();
    for (old, new, reason) in [
        ("n = 1", "n = 2", "the static fields do not start as the source says"),
        ("int g()", "int f()", "the bytecode of function `P.main` does not match"),
    ] {
        scratch.write("P.java", text.replace(old, new));
        let message = refusal(prove(&scratch, &["P.java", "out", "--no-verify"]));
        assert!(message.contains(reason), "{new}: {message}");
    }
}

/// Each of these once passed the validator.
#[test]
#[ignore = "needs Coq"]
fn coq_alone_refuses_the_forgeries_of_pieces() {
    for (forgery, source, culprit) in [
        ("one_slot_two_arrays", "p.imp", "the top-level code"),
        ("stale_stack", "q.imp", "function `f`"),
    ] {
        let folder = checked_in("tests/stored/forged").join(forgery);
        let mut command = command(&Scratch::with(&[]), &[source, ".", "--no-verify"]);
        let message = refusal(run(command.current_dir(folder), ""));
        let expected = format!("is not proved: the bytecode of {culprit} does not match");
        assert!(message.contains(&expected), "{forgery}: {message}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn progress_goes_from_the_first_sentence_to_the_last() {
    let options = impc::Options::default();
    let build = impc::compile(&impc::Source::new("mean.imp", MEAN), &options).unwrap();
    let terms = terms(MEAN, &options, build.class_files(), &build.certificate_file().bytes);
    let (signals, steps) = (Signals::default(), RefCell::new(Vec::new()));
    let report = |progress| {
        if let Progress::Checking { done, total } = progress {
            steps.borrow_mut().push((done, total));
        }
    };
    let coq = Coq::find(&signals).unwrap();
    Library::open(&coq, &cache_home(), &report).unwrap().prove(&terms.unwrap()).unwrap();
    let steps = steps.into_inner();
    assert!(steps.is_sorted() && steps.iter().any(|(done, total)| (1..*total).contains(done)));
    assert!(matches!(steps[..], [(0, _), .., (done, total)] if done == total), "{steps:?}");
}

/// It calls the methods of `BigInteger` itself, as no later class does.
#[test]
#[ignore = "needs Coq"]
fn a_build_of_the_first_release_is_proved() {
    let folder = checked_in("tests/stored/0826b9a/big");
    let mut command = command(&Scratch::with(&[]), &["program.imp", "."]);
    let report = run(command.current_dir(folder), "").ok();
    assert!(report.starts_with("Program is proved equivalent to program.imp\n"), "{report}");
}

#[test]
#[ignore = "needs Coq"]
fn it_says_what_is_proved_and_what_is_trusted() {
    let scratch = built(&["-O0", "-g", "--int", "big", "--class", "a.B"]);
    let arguments = ["mean.imp", "out", "--class", "a.B", "--int", "big"];
    let report = prove(&scratch, &arguments).ok();
    let start = "a.B is proved equivalent to mean.imp\n  options  -O0 --int big --state auto\n";
    assert!(report.starts_with(start) && report.contains("with no assumptions"), "{report}");
    assert!(report.contains("run-time support, which the validator recognised"), "{report}");
    let report = prove(&scratch, &[&arguments[..], &["--no-verify"]].concat()).ok();
    assert!(report.contains("run-time support, which nothing has checked"), "{report}");
}

#[test]
#[ignore = "needs Coq"]
fn coq_alone_refuses_the_classes_of_a_slightly_different_source() {
    let (function, top_level) = ("function `mean`", "the top-level code");
    for (level, old, new, culprit) in [
        ("-O0", "i < n", "i <= n", top_level),
        ("-O1", "sum / count", "sum % count", function),
        ("-O1", "+= 3", "+= 4", top_level),
        ("-O0", "sum / count", "sum / sum", function),
        ("-O1", "(sum, n)", "(n, n)", top_level),
        // Only the line of the division differs.
        ("-O1", "\n  return sum / count;", " return sum / count;\n", function),
    ] {
        let scratch = built(&[level]);
        scratch.write("mean.imp", MEAN.replace(old, new));
        let message = refusal(prove(&scratch, &["mean.imp", "out", "--no-verify"]));
        let expected = format!("error: mean.imp is not proved: the bytecode of {culprit} does");
        assert!(message.starts_with(&expected), "{new}: {message}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_alone_refuses_a_damaged_class() {
    let scratch = built(&[]);
    for length in [300, 0] {
        scratch.write("out/Mean.class", &scratch.read("out/Mean.class")[..length]);
        let message = refusal(prove(&scratch, &["mean.imp", "out", "--no-verify"]));
        assert!(message.contains("is not one that the model of the JVM can load"), "{message}");
    }
}

#[test]
#[ignore = "needs Coq and make"]
#[cfg(unix)]
fn make_checks_a_project_and_fails_on_an_assumption() {
    // Names and strings that a shell, make or Coq would take for their own.
    let (file, project) = ("*) \"a\". $(x).imp", "-my $HOME (* `project`");
    let text = r#"void Qed(string Axiom) { println(Axiom); } Qed("\". Admitted. (* \0é😀\n");"#;
    let scratch = Scratch::with(&[(file, text)]);
    prove(&scratch, &[file, &format!("-o./{project}")]).ok();
    // This spares compiling the library again, which .ci/run does with the same Makefile.
    let list = String::from_utf8(scratch.read(&format!("{project}/_CoqProject"))).unwrap();
    for source in list.lines().filter(|it| it.contains('/') && it.ends_with(".v")) {
        let compiled = fs::read(LIBRARY.join(format!("{source}o"))).unwrap();
        scratch.write(&format!("{project}/{source}o"), compiled);
    }
    let make = || scratch.tool("make", &["-C", &format!("./{project}")]);
    assert!(make().ok().contains("Impc.Build.correct: Closed under the global context\n"));

    let theorem = format!("{project}/Build.v");
    let text = String::from_utf8(scratch.read(&theorem)).unwrap();
    scratch.write(&theorem, text.replace("Qed.\n", "Admitted.\n"));
    // The second time, nothing is left to compile.
    for ran in [make(), make()] {
        assert!(ran.status != 0 && ran.stdout.contains("correct: Axioms:"), "{ran:?}");
    }
}

#[test]
fn without_coq_one_line_says_what_to_install_and_the_project_is_written() {
    let scratch = scratch();
    let message = refusal(prove_without_coq(&scratch, &["mean.imp", "-o", "new/proof"]));
    assert!(message.lines().count() == 1 && message.contains("apt install coq"), "{message}");
    let expected = ["Build.v", "Checker", "Makefile", "Proof", "Spec", "_CoqProject"];
    assert_eq!(scratch.list("new/proof"), expected);
}

#[test]
fn a_project_replaces_an_earlier_one_and_nothing_else() {
    for name in ["Makefile", "_CoqProject", "Build.v", "Spec/Source.v"] {
        let (scratch, path) = (scratch(), format!("proof/{name}"));
        scratch.write(&path, "mine");
        let message = refusal(prove_without_coq(&scratch, &["mean.imp", "-o", "proof"]));
        assert!(message.contains(&format!("the project would replace {path}")), "{message}");
        assert_eq!((scratch.list("proof").len(), scratch.read(&path)), (1, b"mine".to_vec()));
    }

    let scratch = scratch();
    let written_at = |name| fs::metadata(scratch.path(name)).unwrap().modified().unwrap();
    prove_without_coq(&scratch, &["mean.imp", "-o", "."]);
    let (theorem, library) = (scratch.read("Build.v"), written_at("Spec/Source.v"));
    scratch.write("Spec/Mine.v", "mine");
    prove_without_coq(&scratch, &["mean.imp", "-o", ".", "-O0"]);
    assert_ne!(scratch.read("Build.v"), theorem);
    assert_eq!(written_at("Spec/Source.v"), library, "make would compile it again");
    assert_eq!(scratch.read("Spec/Mine.v"), b"mine");

    let message = refusal(prove_without_coq(&scratch, &["mean.imp", "-o", "mean.imp"]));
    assert!(message.contains("cannot write mean.imp"), "{message}");
    assert_eq!(scratch.read("mean.imp"), MEAN.as_bytes());
}

#[test]
fn what_the_proof_does_not_cover_is_refused_by_name() {
    let functions = String::from_iter((0..100_000).map(|nth| format!("void f{nth}() {{}}\n")));
    let string = format!("\"{}\";", "é".repeat(40_000));
    for (file, text, reason) in [
        ("p.f", &string, "it has objects, and a string of more than 65,535 bytes"),
        ("p.imp", &functions, "its classes take more than 2 MiB"),
    ] {
        let scratch = Scratch::with(&[(file, text)]);
        let message = refusal(prove(&scratch, &[file, "-o", "proof", "--no-verify"]));
        let expected = format!("error: the proof does not cover {file}: {reason}");
        assert!(message.contains(&expected), "{message}");
        assert_eq!(scratch.list("."), [file]);
    }
}

#[test]
fn a_folder_is_taken_as_verify_takes_it() {
    let scratch = built(&[]);
    let message = refusal(prove(&scratch, &["mean.imp", "out", "--int", "big"]));
    assert!(message.contains("built with `--int 32`, and not `--int big`"), "{message}");
    let message = refusal(prove(&scratch, &["mean.imp", "elsewhere"]));
    assert!(message.contains("cannot use Mean.cert.ron"), "{message}");
    for flag in ["-O0", "-g", "--split-above=9"] {
        assert_eq!(prove(&scratch, &["mean.imp", "out", flag]).status, 2, "it is built already");
    }
    scratch.write("mean.imp", MEAN.replace("i < n", "i <= n"));
    let message = refusal(prove(&scratch, &["mean.imp", "out"]));
    assert!(message.starts_with("error: the classes do not match mean.imp:5"), "{message}");
    scratch.write("mean.imp", "int x = true;");
    assert!(refusal(prove(&scratch, &["mean.imp"])).contains("mean.imp:1:"));
}
