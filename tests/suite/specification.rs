//! The Coq library, extracted. A theorem between two wrong interpreters would be worth nothing, so
//! both are held against expected outputs and against a JVM.

mod objects;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, mem, slice};

use impc::{Build, ForEnd, Integers, Level, Options, Source, Syntax};
use impc_proof::Term;
use impc_testkit::generator::{Sample, for_all_from};
use impc_testkit::harness::Harness;
use impc_testkit::model::{Ending, Model, Observed, Run, terms};

use crate::large::shapes::SHAPES;
use crate::programs::valid_in_any_language;
use crate::support::checked_in;

/// The options for a file with this extension.
fn in_language(extension: &str) -> Options {
    Options::default().with(|it| {
        it.syntax = match extension {
            "java" => Some(Syntax::Java),
            "f" => Some(Syntax::Lambda),
            _ => None,
        }
    })
}

/// A build and its terms.
fn compile(source: &Source, options: &Options) -> (Build, impc_proof::Build) {
    let named = in_language(source.file_name().rsplit('.').next().unwrap()).syntax;
    let options = &options.with(|it| it.syntax = named.or(it.syntax));
    let build = impc::compile(source, options).unwrap();
    let terms = terms(source.text(), options, build.class_files(), &build.certificate_file().bytes);
    (build, terms.unwrap())
}

/// Each level, whole and in pieces.
fn every_way(options: &Options, split_above: u32) -> [Options; 4] {
    let (whole, split) = (None, Some(split_above));
    [(Level::O0, whole), (Level::O1, whole), (Level::O0, split), (Level::O1, split)]
        .map(|way| options.with(|it| (it.level, it.split_above) = way))
}

fn describe(options: &Options) -> String {
    format!("at {:?}, split above {:?}", options.level, options.split_above)
}

#[test]
#[ignore = "needs Coq"]
fn both_interpreters_give_the_expected_outputs() {
    let mut model = Model::start();
    // The examples run for longer than is bearable with numbers that are lists of bits.
    for program in valid_in_any_language().filter(|it| it.path.starts_with(checked_in("tests"))) {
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
        assert_eq!(
            model.run_source(&compile(&source, &options).1, run),
            expected,
            "{}",
            source.name()
        );
        for options in every_way(&options, 40) {
            let (terms, way) = (compile(&source, &options).1, describe(&options));
            assert_eq!(model.run_classes(&terms, run), expected, "{} {way}", source.name());
            assert_eq!(model.check(&terms), Ok(()), "{} {way}", source.name());
        }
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
        let (build, terms) = compile(&Source::new("odd.imp", text), &options);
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
    let (mut model, (_, terms)) = (Model::start(), compile(&source, &options));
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
    let options = &every_way(options, sample.split_above)[source.text().len() % 4];
    let (build, terms) = compile(source, options);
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
            let way = describe(options);
            return Err(format!("{way}, {interpreter} gives {found:?}, and a JVM {jvm:?}"));
        }
    }
    Ok(compared)
}

fn agree_with_a_jvm(from_seed: fn(u64) -> Sample, count: u64) {
    let (runs, compared) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
    for_all_from(from_seed, count, || {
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
#[ignore = "needs Coq and a JVM"]
fn both_interpreters_agree_with_a_jvm_on_random_programs() {
    agree_with_a_jvm(Sample::from_seed, 200);
}

/// Each program is built whole at one level and in pieces at the other.
fn are_accepted(from_seed: fn(u64) -> Sample, count: u64) {
    for_all_from(from_seed, count, || {
        let mut model = Model::start();
        move |sample: &Sample| {
            let options = sample.options.with(|it| it.skip_validation = true);
            let ways = every_way(&options, sample.split_above);
            let first = sample.source.text().len() % 2;
            [&ways[first], &ways[3 - first]].into_iter().try_for_each(|options| {
                let verdict = model.check(&compile(&sample.source, options).1);
                verdict.map_err(|why| format!("{}, {why}", describe(options)))
            })
        }
    });
}

#[test]
#[ignore = "needs Coq"]
fn the_checker_accepts_random_programs() {
    are_accepted(Sample::from_seed, 400);
}

/// The checker must accept each build of `text`, and both interpreters must print `output`. It is in
/// IMP, unless the options say otherwise.
fn accepts_and_runs(model: &mut Model, name: &str, text: &str, output: &str, ways: &[Options]) {
    let run = Run { arguments: &[], input: "", fuel: None, most_words: 1 << 32 };
    let expected = Observed { output: output.into(), ending: Ending::Finished };
    for options in ways {
        let (terms, way) = (compile(&Source::new("large.imp", text), options).1, describe(options));
        assert_eq!(model.check(&terms), Ok(()), "{name} {way}");
        assert_eq!(model.run_source(&terms, run), expected, "the tree of {name}");
        assert_eq!(model.run_classes(&terms, run), expected, "{name} {way}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn every_large_shape_is_accepted_and_runs() {
    let mut model = Model::start();
    for shape in SHAPES {
        let case = (shape.make)(shape.size.min(if shape.extension == "imp" { 300 } else { 60 }));
        let ways = every_way(&in_language(shape.extension), 40);
        accepts_and_runs(&mut model, shape.name, &case.source, &case.output, &ways);
    }
}

/// Arguments that branch, or pack others, are evaluated while an array is half packed.
#[test]
#[ignore = "needs Coq"]
fn packed_parameters_of_every_type_are_accepted_and_run() {
    let fillers = |each: fn(usize) -> String| String::from_iter((0..250).map(each));
    let (declared, passed) =
        (fillers(|nth| format!("int p{nth}, ")), fillers(|n| format!("{n}, ")));
    let text = format!(
        "int twice(int n) {{ return 2 * n; }}
         long wide(bool b, {declared} long l, string s, int[] a, (int) -> int f) {{
           while (p1 < 4) p1++;
           a[0] += f(p249);
           print(s, b, p1, \" \");
           return b ? l : l + 1;
         }}
         var value = wide;
         int[] sum = [0];
         for (int i = 0; i < 2; i++)
           println(value(i > 0 && sum[0] > 0, {passed}
                         i == 0 ? wide(true, {passed} 5, \"in\", sum, twice) : 9,
                         i == 0 ? \"x\" : \"y\", sum, twice));
         println(sum);"
    );
    let output = "intrue4 xfalse4 6\nytrue4 9\n[1494]\n";
    for integers in [Integers::Wrapping, Integers::Big] {
        let ways = every_way(&Options::default().with(|it| it.integers = integers), 40);
        accepts_and_runs(&mut Model::start(), "the wide function", &text, output, &ways);
    }
}

#[test]
#[ignore = "needs Coq"]
fn a_chain_of_classes_is_accepted_and_runs() {
    let constants = SHAPES.iter().find(|shape| shape.name == "constants").unwrap();
    let (case, options, mut model) = ((constants.make)(34_000), Options::default(), Model::start());
    let (build, _) = compile(&Source::new("large.imp", &case.source), &options);
    let [main, superclass] = build.class_files() else { panic!("it should take two classes") };
    accepts_and_runs(
        &mut model,
        "the chain",
        &case.source,
        &case.output,
        slice::from_ref(&options),
    );
    let certificate = &build.certificate_file().bytes;
    for broken in [vec![main.clone()], vec![superclass.clone(), main.clone()]] {
        let verdict = model.check(&terms(&case.source, &options, &broken, certificate).unwrap());
        assert!(verdict.is_err_and(|why| why.contains("can load")));
    }
}

/// Only the constant condition of its loop keeps each function from reaching its end.
#[test]
#[ignore = "needs Coq"]
fn the_type_checker_knows_the_loops_that_cannot_end() {
    let conditions = [
        "true",
        "!(1 > 2) && (false || 7 / 2 == 3)",
        "(1 << 4 >> 2) - -1 == 5 ? true ^ false : false",
        "int(5L * 100000000000L % 7) < 7",
        "\"a\" + 1 + true == \"a1true\"",
    ];
    for (condition, integers) in
        conditions.iter().flat_map(|it| [(it, Integers::Wrapping), (it, Integers::Big)])
    {
        let text = format!(
            "int first(int n) {{ while ({condition}) if (n++ > 2) return n; }}
             int last(int n) {{ do {{ if (n++ < 2) continue; return n; }} while ({condition}); }}
             int never(int n) {{ do {{ return n; break; }} while (n > 0); }}
             print(first(0), last(0), never(0));"
        );
        let ways = every_way(&Options::default().with(|it| it.integers = integers), 40);
        accepts_and_runs(&mut Model::start(), condition, &text, "430", &ways);
    }
}

/// Replaces the first node of `term` that is written as `start...` by what `edit` makes of it.
fn replace_node(term: &mut Term, start: &str, edit: fn(&mut [Term]) -> Term) -> bool {
    let is_it = term.to_string().starts_with(start);
    match term {
        Term::Apply(_, operands) if is_it => *term = edit(operands),
        Term::Apply(_, parts)
        | Term::List(parts)
        | Term::Column(parts)
        | Term::Named { items: parts, .. } => {
            return parts.iter_mut().any(|part| replace_node(part, start, edit));
        }
        Term::Record(fields) => {
            return fields.iter_mut().any(|(_, field)| replace_node(field, start, edit));
        }
        _ => return false,
    }
    true
}

#[test]
#[ignore = "needs Coq"]
fn the_type_checker_refuses_trees_that_get_stuck() {
    fn operand<const NTH: usize>(operands: &mut [Term]) -> Term {
        mem::replace(&mut operands[NTH], Term::Natural(0))
    }
    let skip: fn(&mut [Term]) -> Term = |_| Term::Apply("SSkip", Vec::new());
    let truth = |_: &mut [Term]| Term::Apply("EBool", vec![Term::Apply("true", Vec::new())]);
    let (script, function) = ("the top-level code", "function `f`");
    let mut model = Model::start();
    for (text, node, edit, culprit) in [
        ("int x = 1; print(x);", "SEvaluate (EAssign", skip, script),
        ("int f() { return 1; } print(f());", "SReturn", skip, function),
        (
            "int f() { return 1; } print(f());",
            "SReturn",
            |_| Term::Apply("SBreak", vec![]),
            function,
        ),
        ("string f() { return \"a\"; } print(f());", "EString", truth, function),
        ("string a[2][2]; print(a[1][1]);", "EFill", operand::<1>, script),
        ("var a = [\"x\", \"y\"]; print(a[1]);", "EWith", operand::<1>, script),
        (
            "f(); string s = \"a\"; void f() { print(s); }",
            "SEvaluate (EAssign (Global",
            skip,
            "the code that sets the defaults",
        ),
    ] {
        let mut terms = compile(&Source::new("stuck.imp", text), &Options::default()).1;
        assert_eq!(model.check(&terms), Ok(()), "{text}");
        assert!(replace_node(&mut terms.source, node, edit), "{text} has no {node}");
        let run = Run { arguments: &[], input: "", fuel: None, most_words: 1 << 30 };
        assert_eq!(model.run_source(&terms, run).ending, Ending::Stuck, "{text}");
        let refusal = format!("the core tree of {culprit} is not well typed");
        assert_eq!(model.check(&terms), Err(refusal), "{text}");
    }
}
