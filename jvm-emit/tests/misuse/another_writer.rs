use jvm_emit::Builder;
use jvm_emit::typed::Empty;

fn across_methods(first: &mut Builder, second: &mut Builder) {
    first.write(|w| {
        let w = w.label(|w, binder, target| {
            second.write(|other| other.goto::<Empty>(target).pure(()));
            w.attach(binder)
        });
        w.pure(())
    })
}

fn main() {}
