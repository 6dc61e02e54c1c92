//! Each pass, on several shapes and sizes: `cargo bench --bench passes -- lower/` times one of them.

pub mod shapes;

use std::time::Duration;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use impc::{Options, Pass, Source, compile_timed};

const SHAPES: [&str; 4] = ["statements", "functions", "else_ifs", "sum"];
const SIZES: [usize; 2] = [1_000, 10_000];

/// A pass needs the ones before it, so this compiles the whole program and counts one pass.
fn time(pass: Pass, source: &Source) -> Duration {
    let (_, timings) = compile_timed(source, &Options::default()).expect("the shapes compile");
    timings.passes.iter().find(|it| it.pass == pass).expect("every pass runs at -O1").time
}

fn passes(criterion: &mut Criterion) {
    let shapes = shapes::SHAPES.iter().filter(|shape| SHAPES.contains(&shape.name));
    let program = |shape: &shapes::Shape, size| {
        (shape.name, size, Source::new("shape.imp", (shape.make)(size).source))
    };
    let programs: Vec<_> =
        shapes.flat_map(|shape| SIZES.map(|size| program(shape, size))).collect();
    for &pass in Pass::ALL {
        let mut group = criterion.benchmark_group(pass.name());
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500));
        for (name, size, source) in &programs {
            group.throughput(Throughput::Bytes(source.text().len() as u64));
            group.bench_function(BenchmarkId::new(*name, size), |it| {
                it.iter_custom(|count| (0..count).map(|_| time(pass, source)).sum())
            });
        }
        group.finish();
    }
}

criterion_group!(benches, passes);
criterion_main!(benches);
