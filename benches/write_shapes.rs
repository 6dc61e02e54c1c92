//! Writes each shape and its output, as in `NAME.imp` and `NAME.out`, for the benchmarks that time whole processes.
//!
//! `cargo run --example write_shapes -- FOLDER DIVISOR` writes them at their sizes over `DIVISOR`.

mod shapes;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [folder, divisor] = &arguments[..] else {
        return Err("usage: write_shapes FOLDER DIVISOR".into());
    };
    fs::create_dir_all(folder)?;
    for shape in shapes::SHAPES {
        let case = (shape.make)(shape.size / divisor.parse::<usize>()?);
        let path = Path::new(folder).join(shape.name);
        fs::write(path.with_extension(shape.extension), case.source)?;
        fs::write(path.with_extension("out"), case.output)?;
    }
    Ok(())
}
