//! The command line, apart from running, verifying and inspecting.

use crate::support::{IMPC, Scratch, run};

const HELLO: &str = "println(\"hello\");";

#[test]
fn each_kind_of_output_has_its_file() {
    let scratch = Scratch::with(&[("prime-sieve.imp", HELLO), ("2 été.txt", HELLO)]);
    scratch
        .impc(&[
            "build",
            "prime-sieve.imp",
            "2 été.txt",
            "-o",
            "a/b",
            "--emit",
            "cert,jar,jasmin,class,jar",
        ])
        .ok();
    let names = ["Main2Été", "PrimeSieve"]
        .map(|stem| ["cert.ron", "class", "j", "jar"].map(|it| format!("{stem}.{it}")));
    assert_eq!(scratch.list("a/b"), names.concat());
}

#[test]
fn an_output_that_ends_in_jar_is_the_jar() {
    let scratch = Scratch::with(&[("a.imp", HELLO), ("old.jar/keep", "")]);
    scratch.impc(&["build", "a.imp", "--emit", "jar"]).ok();
    scratch.impc(&["build", "a.imp", "--emit", "jar", "-o", "my.jar"]).ok();
    scratch.impc(&["build", "a.imp", "-o", "lib/MY.JAR"]).ok();
    for folder in ["old.jar", "new.jar/"] {
        scratch.impc(&["build", "a.imp", "--emit", "jar", "-o", folder]).ok();
    }
    for jar in ["my.jar", "lib/MY.JAR", "old.jar/A.jar", "new.jar/A.jar"] {
        assert_eq!(scratch.read(jar), scratch.read("A.jar"), "{jar}");
    }
}

#[test]
fn the_name_of_an_output_file_never_becomes_a_folder() {
    let scratch = Scratch::with(&[("a.imp", HELLO), ("b.jar", HELLO)]);
    for (arguments, why) in [
        ("a.imp b.jar -o my.jar", "a jar holds only one program"),
        ("a.imp --emit jar,cert -o my.jar", "`--emit` asks for other files"),
        ("a.imp -o My.class", "named after its class"),
        ("a.imp --emit jasmin -o My.j", "named after its class"),
        ("a.imp --emit cert -o My.cert.ron", "named after its class"),
        ("b.jar -o ./b.jar", "would replace the program"),
    ] {
        let ran = run(scratch.command(IMPC, &["build"]).args(arguments.split(' ')), "");
        assert!(ran.status == 2 && ran.stderr.contains(why), "{arguments}: {ran:?}");
    }
    assert_eq!(scratch.list("."), ["a.imp", "b.jar"]);
}

#[test]
fn a_word_that_is_no_command_gets_a_suggestion() {
    let scratch = Scratch::with(&[("plain", HELLO)]);
    for (word, tip) in [
        ("fact.imp", "impc run fact.imp\n"),
        ("bench.imp", "impc run bench.imp\n"),
        ("plain", "impc run plain\n"),
        ("my $(file).imp", "impc run 'my $(file).imp'\n"),
        ("compile", "'impc build'"),
        ("exec", "'impc run'"),
        ("biuld", "'build'"),
    ] {
        let ran = scratch.impc(&[word, "n=1"]);
        let tips = ran.stderr.matches("tip:").count();
        assert!(ran.status == 2 && tips == 1 && ran.stderr.contains(tip), "{word}: {ran:?}");
    }
}

#[test]
fn a_program_can_come_from_standard_input() {
    let scratch = Scratch::with(&[]);
    run(&mut scratch.command(IMPC, &["build", "-", "--class", "org.example.Hi"]), HELLO).ok();
    assert_eq!(scratch.list("org/example"), ["Hi.class"]);
}

#[test]
fn two_files_cannot_become_one_class() {
    let scratch = Scratch::with(&[("a-b.imp", HELLO), ("sub/a_b.imp", HELLO)]);
    let ran = scratch.impc(&["build", "a-b.imp", "sub/a_b.imp"]);
    assert_eq!(
        (ran.status, &*ran.stderr),
        (2, "error: a-b.imp and sub/a_b.imp would both become the class AB\n")
    );
    assert_eq!(scratch.list("."), ["a-b.imp", "sub"]);
}

#[test]
fn a_bad_class_name_is_a_usage_error() {
    let ran = Scratch::with(&[("a.imp", HELLO)]).impc(&["build", "a.imp", "--class", "../A"]);
    assert!(ran.status == 2 && ran.stderr.contains("not a class name"), "{ran:?}");
}

#[test]
fn a_failed_build_leaves_earlier_output_whole() {
    let scratch = Scratch::with(&[("a.imp", HELLO), ("b.imp", HELLO)]);
    scratch.impc(&["build", "a.imp", "b.imp", "-o", "out"]).ok();
    let before = scratch.read("out/A.class");

    scratch.write("a.imp", "println(2);");
    scratch.write("b.imp", "println(x y);");
    assert_eq!(scratch.impc(&["build", "a.imp", "b.imp", "-o", "out"]).status, 1);
    scratch.write("out/A.jar/in-the-way", "");
    let ran = scratch.impc(&["build", "a.imp", "-o", "out", "--emit", "class,jar"]);
    assert_eq!((ran.status, ran.stderr.lines().count()), (1, 1), "{ran:?}");

    assert_eq!(scratch.list("out"), ["A.class", "A.jar", "B.class"]);
    assert_eq!(scratch.read("out/A.class"), before);
}

#[test]
fn an_output_folder_that_cannot_be_made_gets_one_line() {
    let ran = Scratch::with(&[("a.imp", HELLO)]).impc(&["build", "a.imp", "-o", "a.imp/out"]);
    assert!(
        ran.status == 1
            && ran.stderr.starts_with("error: cannot write")
            && ran.stderr.lines().count() == 1,
        "{ran:?}"
    );
}

#[test]
fn timings_and_bench_list_the_passes() {
    let scratch = Scratch::with(&[("a.imp", HELLO)]);
    let names: Vec<&str> = impc::Pass::ALL.iter().map(|pass| pass.name()).collect();
    let first_words = |text: &str| -> Vec<String> {
        text.lines().filter_map(|it| it.split(' ').next()).map(Into::into).collect()
    };
    let timings = scratch.impc(&["build", "a.imp", "--timings"]).stderr;
    assert_eq!(first_words(&timings), [&names[..], &["total"]].concat());
    let table = scratch.impc(&["bench", "a.imp", "--runs", "3"]).ok();
    assert_eq!(first_words(&table)[3..][..names.len()], names);
    assert!(table.contains('█') && !table.contains('\x1b'));

    let json = scratch.impc(&["bench", "a.imp", "--runs", "3", "--format", "json"]).ok();
    let results: serde_json::Value = serde_json::from_str(&json).unwrap();
    let passes = results["passes"].as_array().unwrap();
    assert_eq!(passes.iter().map(|pass| pass["name"].as_str().unwrap()).collect::<Vec<_>>(), names);
    assert!(
        (passes.iter().map(|pass| pass["share"].as_f64().unwrap()).sum::<f64>() - 1.0).abs() < 1e-9
    );
    let written = passes.iter().find(|pass| pass["name"] == "write").unwrap();
    assert_eq!(written["size"], scratch.read("A.class").len());
}

#[test]
fn a_file_that_is_built_again_is_new_whether_or_not_it_changes() {
    let scratch = Scratch::with(&[("a.imp", "print(1);"), ("b.imp", "print(1);")]);
    let build = || scratch.impc(&["build", "a.imp", "b.imp"]).ok();
    let open = |name| std::fs::File::open(scratch.path(name)).unwrap();
    let (names, long_ago) = (["A.class", "B.class"], std::time::UNIX_EPOCH);
    build();
    let before = names.map(|it| scratch.read(it));
    names.iter().for_each(|it| open(it).set_modified(long_ago).unwrap());
    scratch.write("b.imp", "print(2);");
    build();
    assert!(names.iter().all(|it| open(it).metadata().unwrap().modified().unwrap() > long_ago));
    let [a, b] = names.map(|it| scratch.read(it));
    assert!(a == before[0] && b != before[1] && b.len() == before[1].len());
}

#[test]
fn help_version_and_completions() {
    let scratch = Scratch::with(&[]);
    let help = scratch.impc(&["--help"]).ok();
    assert!(help.contains("<COMMAND>\n\nCompile and run:\n  run  "), "{help}");
    assert!(help.contains("Other:\n  completions  Write a completion script for a shell\n\n"));
    assert!(help.contains("Examples:\n  impc run"));
    assert_eq!(scratch.impc(&["--version"]).ok(), format!("impc {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(scratch.impc(&["completions", shell]).ok().contains("no-verify"), "{shell}");
    }
    assert_eq!(scratch.impc(&["build"]).status, 2);
}
