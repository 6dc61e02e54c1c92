// fault: 15 bad array store
class Casts {
    public static void main(String[] args) {
        Object[] things = {new Casts(), new Sub(), "text", new int[1], new Sub[1][1], null};
        for (Object it : things) {
            System.out.print(it instanceof Casts ? "C" : "-");
            System.out.print(it instanceof Sub ? "S" : "-");
            System.out.print(it instanceof String ? ((String) it).length() : 0);
            System.out.print(it instanceof int[] ? "i" : "-");
            System.out.print(it instanceof Object[] ? "o" : "-");
            System.out.println(it instanceof Casts[][] ? "c" : "-");
        }
        Casts[] narrow = ((Casts[][]) things[4])[0];
        narrow[0] = args.length > 0 ? null : new Sub();
        narrow[0] = (Casts) things[0];
    }
}

class Sub extends Casts {}
