//! The `impc` command.

/// A compilation makes and frees many small objects on several threads, and this does it fastest.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    // An ordinary exit would let the allocator hand its pages back one by one, which takes longer
    // than a small build does.
    signal_hook::low_level::exit(impc::cli::main().into())
}
