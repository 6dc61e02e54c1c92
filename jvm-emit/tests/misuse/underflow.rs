use jvm_emit::typed::{Empty, Writer};

fn one_operand(w: Writer<'_, Empty>) {
    let _ = w.int(1).plus();
}

fn main() {}
