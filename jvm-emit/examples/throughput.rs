//! Times the way from nothing to class bytes, for 2,000 methods of 50 if/else blocks, on one thread.
//!
//! It prints `INSTRUCTIONS MEDIAN_SECONDS`. An argument sets the number of timed rounds.

use std::hint::black_box;
use std::time::Instant;

use jvm_emit::{Access, Class, Condition, Error, Op};

const METHODS: i32 = 2000;
const BLOCKS: i32 = 50;
const ROUNDS: usize = 21;

/// Each block is `if (x < limit) x = x + step; else x = x * 3;`. Gives the class file, and the
/// number of its instructions.
fn class() -> Result<(Vec<u8>, usize), Error> {
    let class = Class::new("Throughput")?;
    let (mut writer, mut instructions) = (class.writer()?, 0);
    for method in 0..METHODS {
        let name = format!("f{method}");
        let mut code = class.method(Access::PUBLIC | Access::STATIC, &name, "(I)I")?;
        let x = code.parameters()[0];
        for block in 0..BLOCKS {
            let (otherwise, end) = (code.label(), code.label());
            code.load(x).int(1000 + method + block).jump_if(Condition::GreaterOrEqual, otherwise);
            code.load(x).int(10 + block).op(Op::Iadd).store(x).goto(end);
            code.attach(otherwise).load(x).int(3).op(Op::Imul).store(x);
            code.attach(end);
        }
        code.load(x).leave();
        let method = code.build()?;
        instructions += method.instruction_count();
        writer.add_method(&method)?;
    }
    Ok((writer.finish()?, instructions))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rounds = std::env::args().nth(1).map_or(Ok(ROUNDS), |text| text.parse())?.max(1);
    let (_, instructions) = class()?;
    let mut seconds = Vec::new();
    for _ in 0..rounds {
        let start = Instant::now();
        black_box(class()?);
        seconds.push(start.elapsed().as_secs_f64());
    }
    seconds.sort_by(f64::total_cmp);
    println!("{instructions} {:.6}", seconds[rounds / 2]);
    Ok(())
}
