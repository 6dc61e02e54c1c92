use jvm_emit::typed::{Empty, Writer};

fn two_places(w: Writer<'_, Empty>) -> Writer<'_, Empty> {
    w.label(|w, binder, _| w.attach(binder).0.attach(binder))
}

fn main() {}
