import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

public class Printing {
  public static void main(String[] arguments) throws IOException {
    // System.out.println would flush each line, which is many times slower.
    Writer out = new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
    for (int i = 0; i < 10000000; i++) out.write(i + " " + (i % 7 == 0) + "\n");
    out.flush();
  }
}
