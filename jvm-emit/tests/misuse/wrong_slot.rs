use jvm_emit::typed::{AnyLocal, Empty, Writer};

fn stores_a_long(w: Writer<'_, Empty>, local: AnyLocal) -> Writer<'_, Empty> {
    match local {
        AnyLocal::Ref(local) => w.long(1).store(local),
        _ => w,
    }
}

fn main() {}
