//! `[]`, `havoc` and `assume`, in each engine.

use super::{BUILT_IN, ran};
use crate::support::{Ran, Scratch};

/// The first draws from two seeds, by the rule in docs/class-layout.md.
const DRAWS: [(u64, [i32; 10]); 2] = [
    (0, [-1, 55, 0, -4, 0, 10, 1, -30, 1, -2]),
    (u64::MAX, [-869, -1, 1, 13, -10, -2, -1, 32, -30, 1]),
];

const HAVOCS: &str = "repeat 10 times havoc x; print x end";

fn lines(numbers: [i32; 10]) -> String {
    numbers.map(|it| format!("{it}\n")).concat()
}

on_each_engine! {
    fn the_seed_decides_each_choice(engine) {
        assert_eq!(ran(engine, HAVOCS, &[]).ok(), lines(DRAWS[0].1));
        let (seed, draws) = (&DRAWS[1].0.to_string(), DRAWS[1].1);
        let seeded = |text, integers| ran(engine, text, &["--seed", seed, "--int", integers]).ok();
        assert_eq!(seeded(HAVOCS, "big"), lines(draws));
        assert_eq!(seeded(HAVOCS, "nat"), lines(draws.map(i32::abs)));
        let choices = "repeat 10 times print 1 [] print 0 end";
        assert_eq!(seeded(choices, "32"), lines(draws.map(|it| it & 1)));
    }

    fn a_false_assumption_ends_the_run_past_every_handler(engine) {
        let text = "x := 1; print x;\ntry assume x > 1 catch print 2 endc;\nprint 3";
        let stderr = "p.imp:2: `assume` ends the run: the assumption is false\n".into();
        let expected = Ran { status: 0, stdout: "1\n".into(), stderr };
        assert_eq!(ran(engine, text, &["--state", "always"]), expected, "{engine}");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn a_class_takes_its_seed_from_a_property() {
    let scratch = Scratch::with(&[("p.imp", HAVOCS)]);
    scratch.impc(&["build", "p.imp"]).ok();
    let with_seed = |seed: &str| scratch.tool("java", &[&format!("-Dimp.seed={seed}"), "P"]);
    for (seed, draws) in DRAWS {
        assert_eq!(with_seed(&seed.to_string()).ok(), lines(draws));
    }
    let ran = with_seed("-1");
    assert!(ran.status == 2 && ran.stderr.starts_with("error: imp.seed must be"), "{ran:?}");
}
