//! The lists in `tests/java` say what javac does. The front end's own tests hold impc to them.

use impc::{Options, Source};
use impc_testkit::harness::{Compiled, Harness, Joining};
use impc_testkit::java_cases::{Verdict, cases};

#[test]
#[ignore = "needs a JVM"]
fn javac_gives_each_case_its_verdict() {
    let mut harness = Harness::start();
    for verdict in Verdict::ALL {
        for case in cases(verdict) {
            let found = harness.javac(&case.text, "Main", Joining::Inline);
            let is_rejected = matches!(found, Compiled::Rejected(_));
            assert!(!matches!(found, Compiled::Crashed), "{}", case.line);
            assert_eq!(is_rejected, verdict == Verdict::Rejected, "{}", case.line);
        }
    }
}

#[test]
fn each_accepted_case_gives_a_validated_build() {
    for case in cases(Verdict::Accepted) {
        let built = impc::compile(&Source::new("Case.java", &case.text), &Options::default());
        assert_eq!(built.err().map(|it| it.to_string()), None, "{}", case.line);
    }
}
