import java.io.IOException;

/** Uses the classes of the example `library`. Each line needs one of their flags or attributes. */
public class Client {
    public static void main(String[] arguments) {
        Shelf<String> shelf = new Shelf<>();
        try {
            shelf.put("one", "two");
            switch (3) {
                case Shelf.ROOM: System.out.println(Shelf.Reader.first(shelf).toUpperCase());
            }
            shelf.put("three", "four");
        } catch (IOException full) {
            System.out.println(full.getMessage());
        }
        new Shelf<Comparable<String>>() {{
            try { put("no unchecked warning"); } catch (IOException full) { throw new Error(full); }
        }};
    }
}
