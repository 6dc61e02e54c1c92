//! The Coq library, extracted. A theorem between two wrong interpreters would be worth nothing, so
//! both are held against expected outputs and against a JVM.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use impc::{Build, ForEnd, Integers, Level, Options, Source};
use impc_testkit::generator::{Sample, for_all};
use impc_testkit::harness::Harness;
use impc_testkit::model::{Ending, Model, Observed, Run, terms};

use crate::programs::valid_programs;
use crate::support::checked_in;

const LEVELS: [Level; 2] = [Level::O0, Level::O1];

/// A build and its terms, unless the proof does not cover it.
fn compile(source: &Source, options: &Options, level: Level) -> Option<(Build, impc_proof::Build)> {
    let options = options.with(|it| it.level = level);
    let build = impc::compile(source, &options).unwrap();
    let terms =
        terms(source.text(), &options, build.class_files(), &build.certificate_file().bytes);
    Some((build, terms.ok()?))
}

#[test]
#[ignore = "needs Coq"]
fn both_interpreters_give_the_expected_outputs() {
    let mut model = Model::start();
    // The examples run for longer than is bearable with numbers that are lists of bits.
    for program in valid_programs().filter(|it| it.path.starts_with(checked_in("tests"))) {
        let mut options = Options::default();
        match program.words("flags")[..] {
            [] => {}
            ["--int", "big"] => options.integers = Integers::Big,
            ["--for-end", "exclusive"] => options.for_end = Some(ForEnd::Exclusive),
            ref flags => panic!("this test does not know the flags {flags:?}"),
        }
        let expected = Observed {
            output: fs::read_to_string(program.path.with_extension("out")).unwrap(),
            ending: program.fault().map_or(Ending::Finished, |(line, message)| {
                Ending::Faulted(line.parse().unwrap(), message.into())
            }),
        };
        let arguments = &Vec::from_iter(program.words("args").into_iter().map(String::from));
        let run = Run { arguments, input: program.input(), fuel: None, most_words: 1 << 32 };
        let source = Source::read(&program.path).unwrap();
        let [plain, optimised] = LEVELS.map(|level| compile(&source, &options, level).unwrap().1);
        assert_eq!(model.run_source(&plain, run), expected, "the tree of {}", source.name());
        assert_eq!(model.run_classes(&plain, run), expected, "{} at -O0", source.name());
        assert_eq!(model.run_classes(&optimised, run), expected, "{} at -O1", source.name());
    }
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn both_interpreters_take_odd_input_and_arguments_as_a_jvm_does() {
    let text =
        "int i; long l; bool b;\nprintln(i, l, b, read());\nprintln(i / (0 - 1), l % (0 - 1));";
    let (mut model, mut java) = (Model::start(), Harness::start());
    let arguments = "i=-2147483648 i=2147483648 l=-9223372036854775808 l=9223372036854775808 i=+7 \
                     i=007 i=-0 i=- i= i i==1 =1 i=1x i=٣ b=true b=True b=1 other=1 i=1,i=2 i=x,i=2";
    let arguments =
        arguments.split(' ').map(|it| (Vec::from_iter(it.split(',').map(String::from)), "5"));
    let inputs =
        ["", " \n", "\t+5\r\n", "-", "5x", "\u{1}5\u{0}", "٣", "2147483648", "-2147483648"];
    let cases = Vec::from_iter(arguments.chain(inputs.map(|input| (Vec::new(), input))));
    for integers in [Integers::Wrapping, Integers::Big, Integers::Natural] {
        let options = Options::default().with(|it| it.integers = integers);
        let (build, terms) = compile(&Source::new("odd.imp", text), &options, Level::O1).unwrap();
        for (arguments, input) in &cases {
            let jvm = java.run(build.class_files(), arguments, input, None);
            let run = Run { arguments, input, fuel: None, most_words: 1 << 30 };
            for found in [model.run_source(&terms, run), model.run_classes(&terms, run)] {
                assert!(
                    found.is_as(&jvm, "odd.imp"),
                    "{arguments:?} {input:?}: {found:?}, {jvm:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs Coq"]
fn arithmetic_that_is_watched_for_overflow_still_wraps() {
    let source = Source::new("watched.imp", "x := 65536; print x * x + 7; print -(x * 32768)");
    let options = Options::default().with(|it| it.warns_of_overflow = true);
    let (mut model, (_, terms)) = (Model::start(), compile(&source, &options, Level::O1).unwrap());
    let run = Run { arguments: &[], input: "", fuel: None, most_words: 1 << 30 };
    let expected = Observed { output: "7\n-2147483648\n".into(), ending: Ending::Finished };
    assert_eq!(model.run_source(&terms, run), expected);
    assert_eq!(model.run_classes(&terms, run), expected);
    assert_eq!(model.check(&terms), Ok(()));
}

/// Compares both interpreters with a JVM. Gives how many of the two runs could be compared.
fn compare_with_jvm(
    sample: &Sample,
    model: &mut Model,
    java: &mut Harness,
) -> Result<usize, String> {
    let Sample { source, options, arguments, input, .. } = sample;
    let level = LEVELS[source.text().len() % 2];
    let Some((build, terms)) = compile(source, options, level) else { return Ok(0) };
    let run = Run { arguments, input, fuel: Some(30_000), most_words: 1 << 26 };
    let classes = model.run_classes(&terms, run);
    // The source's fuel bounds each loop and not their product, so a little goes a long way.
    let fuel = (classes.ending == Ending::OutOfFuel).then_some(12);
    let tree = model.run_source(&terms, Run { fuel, ..run });

    let mut compared = 0;
    for (interpreter, found) in [("run_source", tree), ("run_classes", classes)] {
        let limit = match found.ending {
            Ending::Stuck => return Err(format!("{interpreter} is stuck")),
            Ending::Exhausted => continue,
            Ending::OutOfFuel => Some(found.output.len()),
            _ => None,
        };
        let jvm = java.run(build.class_files(), arguments, input, limit);
        if found.is_as(&jvm, source.file_name()) {
            compared += 1;
        } else if !jvm.ran_out_of_room() {
            return Err(format!("at {level:?}, {interpreter} gives {found:?}, and a JVM {jvm:?}"));
        }
    }
    Ok(compared)
}

#[test]
#[ignore = "needs Coq and a JVM"]
fn both_interpreters_agree_with_a_jvm_on_random_programs() {
    let (runs, compared) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
    for_all(200, || {
        let (mut model, mut java) = (Model::start(), Harness::start());
        move |sample: &Sample| {
            runs.fetch_add(2, Relaxed);
            compared.fetch_add(compare_with_jvm(sample, &mut model, &mut java)?, Relaxed);
            Ok(())
        }
    });
    let (runs, compared) = (runs.load(Relaxed), compared.load(Relaxed));
    println!("{compared} of {runs} runs agree, and the others are beyond the model");
    assert!(runs - compared <= runs.div_ceil(20));
}

#[test]
#[ignore = "needs Coq"]
fn the_checker_accepts_random_programs() {
    let (builds, accepted) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
    for_all(200, || {
        let mut model = Model::start();
        move |sample: &Sample| {
            builds.fetch_add(LEVELS.len(), Relaxed);
            for level in LEVELS {
                if let Some((_, terms)) = compile(&sample.source, &sample.options, level) {
                    model.check(&terms).map_err(|why| format!("at {level:?}, {why}"))?;
                    accepted.fetch_add(1, Relaxed);
                }
            }
            Ok(())
        }
    });
    let (builds, accepted) = (builds.load(Relaxed), accepted.load(Relaxed));
    println!("{accepted} of {builds} builds are accepted, and the others are not covered");
    assert!(builds - accepted <= builds.div_ceil(20));
}
