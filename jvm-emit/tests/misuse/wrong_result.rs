use jvm_emit::typed::{Bool, Empty, Gives, Return, Writer};

fn gives_a_long<'w>(w: Writer<'w, Empty>, result: Return<'w, Gives<Bool>>) -> Writer<'w, Empty> {
    w.long(1).leave_with(result)
}

fn gives_nothing<'w>(w: Writer<'w, Empty>, result: Return<'w, Gives<Bool>>) -> Writer<'w, Empty> {
    w.leave(result)
}

fn main() {}
