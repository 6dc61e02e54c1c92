use jvm_emit::typed::{Bound, Empty, Writer};

fn proof_of_another<'w>(w: Writer<'w, Empty>, other: Bound<'_>) -> Writer<'w, Empty> {
    w.label(|w, _binder, target| (w.goto::<Empty>(target), other))
}

fn main() {}
