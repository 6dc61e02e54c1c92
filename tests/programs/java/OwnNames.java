// A file's classes hide those of the library, and may have any name that Java allows.
class Object {
    int $cost = 1;
    Object Object() { return this; }
}

class Math extends Object {
    static int abs(int n) { return 42; }
    static void main(int n) { System.out.println(n); }
}

class OwnNames {
    static int run, größe = 2;

    public static void main(String[] args) {
        Object Object = new Math();
        java.lang.Object any = Object;
        Math.main(Math.abs(-1) + java.lang.Math.abs(-1) + Object.Object().$cost + größe);
        System.out.println(any instanceof Object);
        if (run++ == 0) main(null);
    }
}
