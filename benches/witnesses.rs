//! The operations on witnesses, by the number of labels that are open at once.

use std::hint::black_box;

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use separation::algebra::{Algebra, Interface, Interfaces, Wiring};
use separation::code::{Code, Draft};
use separation::logic::Conjunction;

/// A label's type is its number here, so that an interface is also a list of keys.
type Labelled = Interfaces<u32>;

const SIZES: [u32; 3] = [10, 100, 10_000];
/// Full witnesses take quadratic room.
const EXPANDED_SIZES: [u32; 3] = [10, 30, 100];

/// The numbers below `size`, out of order.
fn scattered(size: u32) -> impl Iterator<Item = u32> {
    (0..size).map(move |nth| nth * 7919 % size)
}

/// Jumps to each label, or binders of each, or first the one and then the other.
fn draft(size: u32, jumps: bool, binders: bool) -> Draft<(), u32> {
    let mut draft = Draft::default();
    let labels: Vec<_> = (0..size).map(|ty| draft.fresh(Some(ty))).collect();
    for nth in scattered(size).filter(|_| jumps) {
        draft.tell((), &[labels[nth as usize]]);
    }
    for label in labels {
        match (jumps, binders) {
            (_, false) => draft.import(label),
            (false, _) => draft.export(label),
            _ => {}
        }
        if binders {
            draft.tell_bound((), label);
        }
    }
    draft
}

fn code(size: u32, jumps: bool, binders: bool) -> Code<(), u32> {
    draft(size, jumps, binders).finish().expect("each label is bound or imported")
}

fn connect(a: &Interface<u32>, b: &Interface<u32>, whole: &Interface<u32>) -> Wiring {
    Wiring::matching(a, b, whole).expect("the keys match")
}

/// Times `run` on what `prepare` makes for each size. Copying the input is not timed.
fn measure<T: Clone, R>(
    criterion: &mut Criterion,
    name: &str,
    sizes: [u32; 3],
    prepare: impl Fn(u32) -> T,
    run: impl Fn(T) -> R,
) {
    let mut group = criterion.benchmark_group(format!("witnesses/{name}"));
    for size in sizes {
        let input = prepare(size);
        group.throughput(Throughput::Elements(size.into()));
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter_batched(|| input.clone(), &run, BatchSize::LargeInput);
        });
    }
    group.finish();
}

/// `(a • b) • c`, where `a` and `c` both jump to each label that `b` binds.
fn full(criterion: &mut Criterion) {
    let prepare = |size| {
        let (jumps, binders) = (Interface::new([], scattered(size)), Interface::new(0..size, []));
        let inner = connect(&jumps, &binders, &binders);
        let outer = connect(&binders, &jumps, &Interface::default());
        (jumps, binders, inner, outer)
    };
    measure(criterion, "check", SIZES, prepare, |it| {
        (Labelled::check(&it.0, &it.1, &it.1, &it.2), it)
    });
    measure(criterion, "comm", SIZES, prepare, |it| (Labelled::comm(&it.2), it));
    measure(criterion, "assoc", SIZES, prepare, |it| {
        (Labelled::assoc(&it.1, &it.0, &it.2, &it.3), it)
    });
}

fn compact(criterion: &mut Criterion) {
    let closed = |size| code(size, true, true);
    measure(criterion, "finish", SIZES, |size| draft(size, true, true), Draft::finish);
    measure(criterion, "jumps", SIZES, closed, |code| (code.jumps(), code));
    let halves = |size| {
        let (first, second) = (code(size, true, false), code(size, false, true));
        let witness = connect(first.interface(), second.interface(), &Interface::default());
        (first, second, witness)
    };
    measure(criterion, "join", SIZES, halves, |(first, second, witness)| {
        Conjunction::new(first, second, witness, Interface::default()).map(Code::join)
    });
    measure(criterion, "expand", EXPANDED_SIZES, closed, |code| drop(black_box(code.expand())));
}

criterion_group!(benches, full, compact);
criterion_main!(benches);
