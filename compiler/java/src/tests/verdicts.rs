//! The cases of `tests/java`. Another test holds javac to the same verdicts.

use impc_testkit::java_cases::{Verdict, cases};

use super::{batches_agree, error, messages};

#[test]
fn the_subset_is_accepted() {
    for case in cases(Verdict::Accepted) {
        assert_eq!(messages(&case.text), [""; 0], "{}", case.line);
    }
}

/// Each case with its one error, which says "not supported" exactly if javac accepts it.
fn errors(verdict: Verdict) -> String {
    let listed = cases(verdict).into_iter().map(|case| {
        let error = error(&case.text);
        assert_eq!(error.contains("not supported"), verdict == Verdict::Unsupported, "{error}");
        format!("{}\n    {error}\n", case.line)
    });
    listed.collect()
}

#[test]
fn one_mistake_is_one_error() {
    insta::assert_snapshot!(errors(Verdict::Rejected));
}

#[test]
fn the_rest_of_java_is_named() {
    insta::assert_snapshot!(errors(Verdict::Unsupported));
}

#[test]
fn batches_give_the_same_verdicts_and_trees() {
    Verdict::ALL.into_iter().flat_map(cases).for_each(|case| batches_agree(&case.text));
}

#[test]
fn skimming_steps_over_braces_in_strings_and_comments() {
    let text = r#"class A { void f() { String s = "}\"}" + "\\"; /* } " */ int n = 1 / 2; // } '
        } void g() \u007B /** { */ } }"#;
    assert_eq!(messages(text), [""; 0]);
    batches_agree(text);
}

#[test]
fn only_one_class_can_have_the_name_of_its_file() {
    assert_eq!(
        error("public class A {} public class B {}"),
        "1:32: a file can have only one public class"
    );
}
