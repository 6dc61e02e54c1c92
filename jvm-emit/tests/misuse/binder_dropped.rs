use jvm_emit::typed::{Empty, Writer};

fn jump_to_nowhere(w: Writer<'_, Empty>) -> Writer<'_, Empty> {
    w.label(|w, _binder, target| w.goto::<Empty>(target).pure(()))
}

fn main() {}
