//! What the inspector shows is what the compiler made, on random programs.

use std::time::Duration;

use bumpalo_herd::Herd;
use impc_testkit::generator::Sample;
use jvm_emit::{Bytecode, Method};
use separation::code::Jump;
use separation::dump::Dump;
use unicode_width::UnicodeWidthStr;

use super::listing::Listing;
use super::{Inspection, Request, Stage};
use crate::pipeline::{Observer, Pass, Product, Subject, Watch, back_end, front_end};
use crate::{Level, Options};

/// Programs at both levels, whole and cut into pieces.
fn samples(count: u64) -> impl Iterator<Item = (Sample, Options)> {
    (0..count).map(|seed| {
        let sample = Sample::from_seed(seed);
        let options = sample.options.with(|it| {
            it.level = [Level::O0, Level::O1][seed as usize % 2];
            it.split_above = (seed % 3 == 0).then_some(sample.split_above);
            it.skip_validation = true;
        });
        (sample, options)
    })
}

struct Compare;

impl Observer for Compare {
    fn after(&self, _: Pass, _: Subject, _: Duration, product: Product) {
        match product {
            Product::Bytecode(all) => all.iter().for_each(|it| agrees_with_expansion(&it.code)),
            Product::Methods(all) => all.iter().for_each(|it| agrees_with_assembly(&it.code)),
            _ => {}
        }
    }
}

fn agrees_with_expansion(bytecode: &Bytecode) {
    let (listing, expanded) =
        (Listing::nameless(bytecode, Stage::Lowered), bytecode.code().expand());
    assert_eq!(listing.points.len(), expanded.rows().len());
    for (shown, row) in listing.compositions().zip(expanded.rows()) {
        let ty = |label: &usize| {
            listing.labels[*label].stack.as_ref().map_or("end of range".into(), |it| it.to_string())
        };
        assert_eq!(shown.whole.map(ty), row.whole.map(ToString::to_string));
        assert_eq!(shown.own.map(ty), row.value.interface.map(ToString::to_string));
        assert_eq!(shown.wiring().routes(), row.witness.routes());
    }
}

fn agrees_with_assembly(method: &Method) {
    let listing = Listing::assembled(method);
    let mut shown = Vec::new();
    for (from, point) in (0..).zip(&listing.points).filter(|(_, point)| point.jumps() > 0) {
        let text = listing.addressed(from);
        let targets = text.split(' ').skip(1).map(|to| Jump { from, to: to.parse().unwrap() });
        shown.extend(targets);
        assert!(point.stacks[0].is_some());
    }
    assert_eq!(shown, method.jumps());

    let ends = listing.labels.iter().filter(|label| label.stack.is_none());
    let mut ends: Vec<_> = ends.map(|label| label.references[0]..label.binder).collect();
    let mut ranges: Vec<_> = method.handlers().iter().map(|it| it.range.clone()).collect();
    for list in [&mut ends, &mut ranges] {
        list.sort_by_key(|range| (range.start, range.end));
        list.dedup();
    }
    assert_eq!(ends, ranges);

    // Every instruction applies, so the stacks are as deep as the frames and the class file say.
    let slots = |stack: &jvm_emit::Stack| stack.values().iter().map(|it| it.kind().slots()).sum();
    assert_eq!(
        method.stacks().flatten().flatten().map(|it| slots(&it)).max(),
        Some(method.max_stack())
    );
    for (point, next) in listing.points.iter().zip(&listing.points[1..]) {
        let [after, before] = [&point.stacks[1], &next.stacks[0]]
            .map(|it| it.as_ref().map(|it| it.matches(',').count()));
        assert!(after.is_none() || after == before, "{}", listing.name());
    }
}

#[test]
fn listings_agree_with_the_compilers_witnesses() {
    for (sample, options) in samples(120) {
        let arena = Herd::new();
        let (program, _) = front_end(&sample.source, &options, &arena, Watch::NONE).unwrap();
        back_end(&program, &sample.source, &options, Watch::by(&Compare)).unwrap();
    }
}

#[test]
fn text_fits_and_dumps_are_valid_after_every_pass() {
    for ((sample, options), width) in samples(15).zip([60, 80, 100, 73, 200].into_iter().cycle()) {
        let request = Request { stage: Stage::Syntax, every_stage: true, functions: &[] };
        let mut inspection = Inspection::of(&sample.source, &options, &request).unwrap();
        for stage in Stage::all() {
            inspection.stage = stage;
            let mut text = anstream::StripStream::new(Vec::new());
            inspection.text(width, &mut text).unwrap();
            for line in String::from_utf8(text.into_inner()).unwrap().lines() {
                assert!(line.width() <= width, "wider than {width}: {line}");
            }
            if stage == Stage::Lowered || stage == Stage::Assembled {
                let dump = Dump::from_ron(&inspection.ron().unwrap()).unwrap();
                assert!(dump.listings.iter().all(|listing| listing.interface.is_empty()));
            }
        }
    }
}
