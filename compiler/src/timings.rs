//! How long each pass takes, and how much it makes.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::compile::{Wanted, compile_for};
use crate::pipeline::{Observer, Pass, Product, Subject, Watch};
use crate::{Build, Error, Options, Source};

/// One pass of one compilation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// The pass.
    pub pass: Pass,
    /// The time that it took, added up over the functions that it worked on.
    pub time: Duration,
    /// How much it made, in `unit`s.
    pub size: usize,
    /// What it makes, such as `instructions`.
    pub unit: &'static str,
}

/// One compilation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timings {
    /// The passes that ran, in order.
    pub passes: Vec<Timing>,
    /// The time from start to end.
    pub total: Duration,
}

/// As [`compile`](crate::compile), and times the passes.
pub fn compile_timed(source: &Source, options: &Options) -> Result<(Build, Timings), Error> {
    compile_timed_for(Wanted::Classes, source, options)
}

pub(crate) fn compile_timed_for(
    wanted: Wanted,
    source: &Source,
    options: &Options,
) -> Result<(Build, Timings), Error> {
    let (stopwatch, start) = (Stopwatch::default(), Instant::now());
    let build = compile_for(wanted, source, options, Watch::by(&stopwatch))?;
    Ok((build, stopwatch.stop(start.elapsed())))
}

#[derive(Default)]
struct Stopwatch(Mutex<Vec<(Subject, Timing)>>);

impl Observer for Stopwatch {
    fn after(&self, pass: Pass, subject: Subject, time: Duration, product: Product) {
        let size = match product {
            Product::Syntax(program) => program.nodes(),
            Product::JavaSyntax(unit) => unit.nodes(),
            Product::Terms(program) => program.terms,
            Product::Typed(program) => program.units(),
            Product::Hoisted(hoisted) => hoisted.declarations.len(),
            Product::Plan(plan) => plan.methods(),
            Product::Frames(frames) => frames.slots.iter().map(Vec::len).sum(),
            Product::Bytecode(all) => all.iter().map(|it| it.code.point_count()).sum(),
            Product::Methods(all) => all.iter().map(|it| it.code.instruction_count()).sum(),
            Product::Linked(linked) => linked.files.iter().map(|file| file.bytes.len()).sum(),
            Product::Checks(checks) => checks.instructions,
            Product::Size(size) => size,
        };
        let unit = match pass {
            Pass::Parse => "nodes",
            Pass::Check => "functions",
            Pass::Hoist => "declarations",
            Pass::Split => "methods",
            Pass::Contextualise => "slots",
            Pass::Lower | Pass::RemoveNops | Pass::Optimise => "code points",
            Pass::Assemble | Pass::Validate => "instructions",
            Pass::Write => "bytes",
        };
        self.0
            .lock()
            .expect("no thread panics here")
            .push((subject, Timing { pass, time, size, unit }));
    }
}

impl Stopwatch {
    fn stop(self, total: Duration) -> Timings {
        let (mut passes, mut sizes) = (BTreeMap::new(), BTreeMap::new());
        for (subject, timing) in self.0.into_inner().expect("no thread panics here") {
            let sum = passes.entry(timing.pass).or_insert(Timing {
                time: Duration::ZERO,
                size: 0,
                ..timing
            });
            sum.time += timing.time;
            sum.size += timing.size;
            // A function's second attempt replaces what the first one made.
            if let Subject::Unit(_) | Subject::Batch(_) = subject {
                sum.size -= sizes.insert((timing.pass, subject), timing.size).unwrap_or(0);
            }
        }
        Timings { passes: passes.into_values().collect(), total }
    }
}
