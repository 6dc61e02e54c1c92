// Constants are one object, `+` makes a new one, and null has a text.
class Strings {
    static final String GREETING = "he" + Other.END;
    static String unset;

    public static void main(String[] args) {
        final String known = "hel";
        String unknown = "hel", empty = "";
        System.out.println(GREETING == "hello");
        System.out.println(known + "lo" == Other.hello());
        System.out.println(unknown + "lo" == "hello");
        System.out.println(unknown + empty == unknown);
        System.out.println((unknown + "lo").equals(GREETING) && !unknown.equals(null));
        System.out.println((Object) ("a" + 1 + 2L + true) == (1 < 2 ? "a12true" : ""));

        System.out.println(unset);
        System.out.print(unset);
        System.out.println((Object) null);
        unset += null;
        Object object = new Other();
        System.out.println(object);
        object += "!";
        System.out.println(unset + object + -1 + (1 + 2) + 0x7fffffffffffffffL);
        System.out.println("\t\101\u0042\s\"\\".length() + " \101\u0042 " + "\uD83D\uDE00".length());
        System.out.println(object.toString() == object);
    }
}

class Other {
    static final String END = "llo";
    static String hello() { return "hello"; }
    public String toString() { return null; }
}
