//! No program is too large.

#[path = "../../benches/shapes/mod.rs"]
pub mod shapes;

use cafebabe::attributes::AttributeData;
use impc::{Build, Engine, Level, Options, RunOptions, Source};

use crate::support::Scratch;

fn compile(text: &str, level: Level) -> Build {
    compile_as("imp", text, level)
}

fn compile_as(extension: &str, text: &str, level: Level) -> Build {
    let mut options = Options::default();
    options.level = level;
    impc::compile(&Source::new(format!("large.{extension}"), text), &options).unwrap()
}

/// The name and the size of every method.
fn methods(build: &Build) -> Vec<(String, usize)> {
    let mut options = cafebabe::ParseOptions::default();
    options.parse_bytecode(false);
    let mut found = Vec::new();
    for file in build.class_files() {
        for method in cafebabe::parse_class_with_options(&file.bytes, &options).unwrap().methods {
            if let Some(AttributeData::Code(code)) = method.attributes.first().map(|it| &it.data) {
                found.push((method.name.to_string(), code.code.len()));
            }
        }
    }
    found
}

fn on_the_jvm(build: &Build) -> crate::support::Ran {
    let scratch = Scratch::with(&[]);
    build.class_files().iter().for_each(|file| scratch.write(&file.name, &file.bytes));
    scratch.tool("java", &["-cp", ".", "Large"])
}

fn every_shape(level: Level, divisor: usize, limit: usize) {
    for shape in shapes::SHAPES {
        let case = (shape.make)(shape.size / if shape.size > 1000 { divisor } else { 1 });
        let build = compile_as(shape.extension, &case.source, level);
        assert!(methods(&build).iter().all(|(_, size)| *size <= limit), "{}", shape.name);
        assert!(on_the_jvm(&build).ok() == case.output, "{}", shape.name);
    }
}

#[test]
#[ignore = "needs a JVM"]
fn every_shape_runs_in_methods_that_the_jit_compiles() {
    every_shape(Level::O1, 1, 8000);
}

#[test]
fn every_shape_runs_in_the_built_in_engines() {
    for shape in shapes::SHAPES {
        // Compiling is the slow part, and the test above does that at full size.
        for (engine, size) in
            [(Engine::Interpreter, shape.size), (Engine::Vm, shape.size.min(9000))]
        {
            let (case, mut how, mut output) =
                ((shape.make)(size), RunOptions::default(), Vec::new());
            how.engine = engine;
            let source = Source::new(format!("large.{}", shape.extension), case.source);
            impc::run(&source, &Options::default(), &how, std::io::empty(), &mut output).unwrap();
            assert!(output == case.output.as_bytes(), "{} in {engine:?}", shape.name);
        }
    }
}

#[test]
#[ignore = "needs a JVM"]
fn every_shape_runs_unoptimised() {
    every_shape(Level::O0, 4, 65_535);
}

#[test]
#[ignore = "needs a JVM"]
fn thousands_of_parameters_and_the_deepest_nesting() {
    for (name, size) in [("parameters", 5000), ("parentheses", 9990), ("blocks", 9990)] {
        let case = (shapes::SHAPES.iter().find(|shape| shape.name == name).unwrap().make)(size);
        let build = compile(&case.source, Level::O1);
        assert!(methods(&build).iter().all(|(_, size)| *size <= 8000), "{name}");
        assert_eq!(on_the_jvm(&build).ok(), case.output, "{name}");
    }
}

#[test]
fn a_method_is_split_only_once_it_does_not_fit() {
    // Each statement is four bytes, and the return is two.
    let function =
        |statements| format!("int f(int x) {{ {} return x; }}", "x = x * x;".repeat(statements));
    let sizes = |statements, level| {
        let all = methods(&compile(&function(statements), level)).into_iter();
        all.filter(|(name, _)| name == "f" || name.starts_with("f$"))
            .map(|(_, size)| size)
            .collect::<Vec<_>>()
    };
    assert_eq!(sizes(1999, Level::O1), [7998]);
    assert!(sizes(2000, Level::O1).len() > 1);
    assert_eq!(sizes(16_383, Level::O0), [65_534]);
    assert!(sizes(16_384, Level::O0).len() > 1);
}

#[test]
#[ignore = "needs a JVM"]
fn control_and_recursion_cross_the_cuts() {
    let filler = "n = n * 1 + 0;\n".repeat(2000);
    let text = format!(
        "int walk(int n) {{
           int mine = n;
           for (int i = 0; ; i++) {{
             try {{ {filler} if (i == 0) continue; if (i == 1) throw n; if (n == 0) return 7; {filler} break; }}
             catch (int e) {{ mine += e; }}
           }}
           return walk(n - 1) + mine;
         }}
         println(walk(1000));"
    );
    // At -O0 this is one method, with jumps of more than 32 KB.
    for level in [Level::O1, Level::O0] {
        assert_eq!(on_the_jvm(&compile(&text, level)).ok(), "1001007\n");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn a_function_in_pieces_recurses_100_000_deep() {
    let variables: String = (0..1500).map(|n| format!("long v{n} = n;")).collect();
    let text = format!(
        "int depth(int n) {{ {variables} return n == 0 ? 0 : 1 + depth(n - 1); }} println(depth(100000));"
    );
    assert_eq!(on_the_jvm(&compile(&text, Level::O1)).ok(), "100000\n");
}

#[test]
#[ignore = "needs a JVM"]
fn faults_keep_lines_that_a_class_file_cannot_hold() {
    let gap = "\n".repeat(65_535);
    // Lines 2, 65,538 and 131,074 are all 2 in sixteen bits.
    for (which, line) in [(0, 2), (1, 65_538), (2, 131_074)] {
        let text = format!(
            "int n = {which}, x;\nx = 1 / n;\n{gap}x = 1 / (n - 1);\n{gap}x = 1 / (n - 2);"
        );
        let ran = on_the_jvm(&compile(&text, Level::O1));
        assert_eq!(
            (ran.status, ran.stderr),
            (3, format!("large.imp:{line}: fault: division by zero\n"))
        );
    }
}

/// A stack trace names a method but not its overload, and two classes may have methods of one name.
#[test]
#[ignore = "needs a JVM"]
fn far_lines_tell_overloads_and_classes_apart() {
    let gap = "\n".repeat(65_535);
    // The second text is compiled in batches, since its overloads have one.
    for (second, apart) in [("f(long", " ".repeat(20_000)), ("g(long", String::new())] {
        for (call, line) in
            [("f(0)", 1), (&format!("{}(0L)", &second[..1]), 65_536), ("Other.f(0)", 131_071)]
        {
            let text = format!(
                "class Large {{ static int f(int n) {{ return 1 / n; {apart} }}{gap}\
                 static long {second} n) {{ return 1 / n; }}\
                 public static void main(String[] arguments) {{ {call}; }} }}{gap}\
                 class Other {{ static int f(int n) {{ return 1 / n; }} }}"
            );
            let ran = on_the_jvm(&compile_as("java", &text, Level::O1));
            assert_eq!(ran.stderr, format!("large.java:{line}: fault: division by zero\n"));
        }
    }
}

#[test]
#[ignore = "needs a JVM"]
fn a_java_method_takes_as_many_parameters_as_the_jvm_allows() {
    let list =
        |count, item: &dyn Fn(usize) -> String| Vec::from_iter((0..count).map(item)).join(", ");
    let declared = |count| list(count, &|n| format!("int p{n}"));
    let given = |count| list(count, &|n| n.to_string());
    let text = format!(
        "class Large {{ int last; Large({0}) {{ last = p253; }} int f({0}) {{ return last + p1; }}
           static int g({1}) {{ return p254; }}
           public static void main(String[] arguments) {{ System.out.println(new Large({2}).f({2}) + g({3})); }} }}",
        declared(254), declared(255), given(254), given(255)
    );
    assert_eq!(on_the_jvm(&compile_as("java", &text, Level::O1)).ok(), "508\n");
}

#[test]
fn a_class_with_more_constants_than_its_pool_holds_is_refused_by_name() {
    let uses =
        String::from_iter((0..40_000).map(|n| format!("total += {}L;\n", 5_000_000_000i64 + n)));
    let source =
        Source::new("large.java", format!("class Full {{ long total; void add() {{ {uses} }} }}"));
    let error = impc::compile(&source, &Options::default()).unwrap_err();
    assert!(
        error.kind() == impc::ErrorKind::Rejected && error.to_string().contains("class Full"),
        "{error}"
    );
}

#[test]
fn a_long_block_fits_however_small_its_pieces_are() {
    let mut options = Options::default();
    options.split_above = Some(20);
    let source = Source::new("large.imp", format!("int x = 1; {}", "x = x * x;".repeat(25_000)));
    assert!(
        methods(&impc::compile(&source, &options).unwrap()).iter().all(|(_, size)| *size < 1000)
    );
}

#[test]
fn a_smaller_rebuild_leaves_no_stale_class() {
    let constants = shapes::SHAPES.iter().find(|shape| shape.name == "constants").unwrap();
    let scratch = Scratch::with(&[("p.imp", &(constants.make)(40_000).source)]);
    scratch.impc(&["build", "p.imp", "-o", "out"]).ok();
    assert_eq!(scratch.list("out"), ["P$1.class", "P.class"]);
    scratch.write("p.imp", "println(1);");
    scratch.impc(&["build", "p.imp", "-o", "out"]).ok();
    assert_eq!(scratch.list("out"), ["P.class"]);
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let values = shapes::SHAPES.iter().find(|shape| shape.name == "function_values").unwrap();
    let scratch = Scratch::with(&[("p.imp", &(values.make)(5000).source)]);
    let [one, two, seven] = ["1", "2", "7"].map(|threads| {
        let mut command =
            scratch.command(crate::support::IMPC, &["build", "p.imp", "--emit", "class,jar,cert"]);
        crate::support::run(command.env("RAYON_NUM_THREADS", threads), "").ok();
        ["P.class", "P.jar", "P.cert.ron"].map(|name| scratch.read(name))
    });
    assert!(one == two && two == seven);
}

#[test]
fn full_witnesses_have_a_limit_that_never_changes_the_classes() {
    let nested = |depth| format!("bool b; {} print(1);", "if (b) ".repeat(depth));
    let scratch = Scratch::with(&[("deep.imp", &nested(4000))]);
    let ran = scratch.impc(&["build", "deep.imp", "-O0", "--witnesses", "full"]);
    let is_clear = ran.stderr.contains("method $script()V passes the limit of 10 million labels")
        && ran.stderr.contains("`--witnesses compact`");
    assert!(ran.status == 1 && is_clear, "{ran:?}");

    // An attempt at the whole passes the limit, but this is cut into pieces anyway.
    for form in ["compact", "full"] {
        let flags = ["-O0", "--split-above", "5000", "--witnesses", form, "-o", form];
        scratch.impc(&[&["build", "deep.imp"], &flags[..]].concat()).ok();
    }
    assert!(scratch.read("full/Deep.class") == scratch.read("compact/Deep.class"));
}

/// Counted once for each method, these constants would fill more classes than a JVM loads in a chain.
#[test]
#[ignore = "needs a JVM"]
fn constants_that_many_methods_share_do_not_make_a_long_chain() {
    let names = Vec::from_iter((0..1900).map(|nth| format!("g{nth}")));
    let sum = names.join("+");
    let functions: String =
        (0..1450).map(|nth| format!("int f{nth}() {{ return {sum}; }}\n")).collect();
    let build = compile(
        &format!("int {};\n{functions} g7 = 7; print(f1449());", names.join(",")),
        Level::O1,
    );
    assert!(build.class_files().len() < 100);
    assert_eq!(on_the_jvm(&build).ok(), "7");
}
