// The order of a superclass's constructor, the initialisers, and the body.
class Construction {
    static int say(String what, int n) { System.out.println(what + " " + n); return n; }

    public static void main(String[] args) {
        new Derived(say("argument", 1));
        System.out.println(new Derived().late);
    }
}

class Base {
    int first = Construction.say("Base.first", 10);

    Base(int n) {
        Construction.say("Base", n);
        peek();
    }

    void peek() {}
}

class Derived extends Base {
    final int constant = 7;
    final int blank;
    int n = Construction.say("Derived.n", first + this.late);
    int late = 5;
    int kept;

    Derived() {
        this(Construction.say("this", 2));
        late++;
    }

    Derived(int n) {
        super(n > 1 ? n : Construction.say("super", -n));
        blank = n + this.n;
        peek();
    }

    @Override
    void peek() {
        kept++;
        System.out.println(constant + " " + this.constant + " " + blank + " " + late + " " + kept);
    }
}
