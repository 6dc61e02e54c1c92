use jvm_emit::typed::{Empty, Return, Void, Writer};

fn leaves<'w, 'other>(w: Writer<'w, Empty>, result: Return<'other, Void>) -> Writer<'w, Empty> {
    w.leave(result)
}

fn main() {}
