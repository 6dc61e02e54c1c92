use jvm_emit::typed::{Empty, Writer};

fn carries_an_int(w: Writer<'_, Empty>) -> Writer<'_, Empty> {
    w.label::<Empty, _>(|w, binder, target| w.int(1).goto(target).attach(binder))
}

fn main() {}
