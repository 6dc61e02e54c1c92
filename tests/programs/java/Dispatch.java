// Overriding with narrower results, `super`, private and static methods, and hidden fields.
class Dispatch {
    public static void main(String[] args) {
        Top[] all = {new Middle(), new Low(), new Lowest()};
        for (Top top : all) {
            System.out.println(top.self() + " " + top.callsPrivate() + " " + top.kind() + " " + top.name);
        }
        Lowest lowest = new Lowest();
        System.out.println(((Middle) lowest).self() + " " + lowest.self().names() + " " + lowest.kind());
        System.out.println(lowest.equals(lowest) + " " + lowest.equals((Object) lowest) + " " + all[0].equals(lowest));
    }
}

abstract class Top {
    String name = "top";
    abstract Object self();
    private int secret() { return 1; }
    int callsPrivate() { return secret(); }
    static String kind() { return "Top"; }
    public abstract String toString();
}

class Middle extends Top {
    int name = 2;
    Top self() { return this; }
    int secret() { return 2; }
    public String toString() { return "middle"; }
}

class Low extends Middle {
    static String kind() { return "Low"; }
    int callsPrivate() { return 10 * super.callsPrivate() + secret(); }
}

final class Lowest extends Low {
    boolean name;
    Lowest self() { return (Lowest) super.self(); }
    String names() { return name + "/" + super.name + "/" + ((Top) this).name; }
    boolean equals(Lowest other) { return false; }
    public String toString() { return "below " + super.toString(); }
}
