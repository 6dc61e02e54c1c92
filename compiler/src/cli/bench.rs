//! `impc bench`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::flags::CompileFlags;
use super::report::{Reporter, Status};
use crate::{Source, Timings, compile_timed};

/// How long to measure for, unless the number of runs is given.
const BUDGET: Duration = Duration::from_secs(2);
const BAR_WIDTH: f64 = 16.0;

#[derive(Args)]
#[command(after_help = "Example:\n  impc bench primes.imp --format json --runs 50")]
pub(super) struct Arguments {
    /// The program, or - for standard input
    file: PathBuf,
    /// How to write the results
    #[arg(long, default_value = "text")]
    format: Format,
    /// How often to compile it [default: for about two seconds]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    #[command(flatten)]
    flags: CompileFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A table with bars
    Text,
    /// One JSON object
    Json,
}

#[derive(Serialize)]
struct Results<'s> {
    version: u32,
    file: &'s str,
    source_bytes: usize,
    runs: usize,
    passes: Vec<Row>,
    total: Times,
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    #[serde(flatten)]
    times: Times,
    share: f64,
    size: usize,
    unit: &'static str,
}

#[derive(Serialize)]
struct Times {
    median_seconds: f64,
    /// Half of the range that the middle half of the runs fall in.
    spread_seconds: f64,
    source_bytes_per_second: f64,
}

pub(super) fn bench(arguments: &Arguments, reporter: Reporter) -> Result<Status, Status> {
    let (source, options) = (reporter.read(&arguments.file)?, arguments.flags.options());
    let compile =
        || compile_timed(&source, &options).map_err(|error| reporter.fail(&error, Some(&source)));
    // The first run warms the caches and the allocator, and is not counted.
    let (build, first) = compile()?;
    reporter.show(build.warnings(), Some(&source));
    let runs =
        arguments.runs.unwrap_or((BUDGET.div_duration_f64(first.total) as u32).clamp(5, 2000));

    // It is drawn on standard error, and only if that is a terminal.
    let style = ProgressStyle::with_template("compiling {bar:30} {pos}/{len}")
        .expect("the template is well formed");
    let progress = ProgressBar::new(runs.into()).with_style(style);
    let samples: Result<Vec<_>, _> =
        progress.wrap_iter(0..runs).map(|_| Ok(compile()?.1)).collect();
    progress.finish_and_clear();
    let results = summarise(&source, &samples?);
    reporter.print(|out| match arguments.format {
        Format::Text => table(&results, out),
        Format::Json => writeln!(out, "{}", serde_json::to_string(&results)?),
    })
}

fn summarise<'s>(source: &'s Source, samples: &[Timings]) -> Results<'s> {
    let source_bytes = source.text().len();
    let times = |time: &dyn Fn(&Timings) -> Duration| {
        let mut sorted: Vec<Duration> = samples.iter().map(time).collect();
        sorted.sort_unstable();
        let [low, median, high] =
            [1, 2, 3].map(|quarter| sorted[sorted.len() * quarter / 4].as_secs_f64());
        let source_bytes_per_second = source_bytes as f64 / median.max(1e-9);
        Times {
            median_seconds: median,
            spread_seconds: (high - low) / 2.0,
            source_bytes_per_second,
        }
    };
    let medians: Vec<Times> =
        (0..samples[0].passes.len()).map(|nth| times(&|run| run.passes[nth].time)).collect();
    let sum: f64 = medians.iter().map(|times| times.median_seconds).sum();
    let rows = samples[0].passes.iter().zip(medians);
    let passes = rows.map(|(it, times)| Row {
        name: it.pass.name(),
        share: times.median_seconds / sum,
        times,
        size: it.size,
        unit: it.unit,
    });
    let total = times(&|run| run.total);
    Results {
        version: 1,
        file: source.name(),
        source_bytes,
        runs: samples.len(),
        passes: passes.collect(),
        total,
    }
}

fn table(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let (bold, cyan) = (Style::new().bold(), AnsiColor::Cyan.on_default());
    let timing = |name: &str, it: &Times| {
        let (spread, speed) = (
            100.0 * it.spread_seconds / it.median_seconds.max(1e-9),
            it.source_bytes_per_second / 1e6,
        );
        format!(
            "{name:<13} {:>9} {:>5} {speed:>7.1}",
            duration(it.median_seconds),
            format!("±{spread:.0}%")
        )
    };
    writeln!(
        out,
        "{}: {} bytes, {} runs\n",
        results.file.escape_debug(),
        results.source_bytes,
        results.runs
    )?;
    writeln!(
        out,
        "{bold}{:<13} {:>9} {:>5} {:>7} {:>5} {:16} made{bold:#}",
        "pass", "median", "±", "MB/s", "share", ""
    )?;
    let largest = results.passes.iter().map(|row| row.share).fold(0.0, f64::max);
    for row in &results.passes {
        let (timing, bar) = (timing(row.name, &row.times), bar(row.share / largest));
        writeln!(
            out,
            "{timing} {:>4.0}% {cyan}{bar:16}{cyan:#} {} {}",
            100.0 * row.share,
            row.size,
            row.unit
        )?;
    }
    writeln!(out, "{bold}{}{bold:#}", timing("whole build", &results.total))
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.2} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

/// A bar, to an eighth of a character.
fn bar(fraction: f64) -> String {
    let eighths = (fraction * BAR_WIDTH * 8.0).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
