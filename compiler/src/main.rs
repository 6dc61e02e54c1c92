//! The `impc` command.

/// A compilation makes and frees many small objects on several threads, and this does it fastest.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    impc::cli::main()
}
