import java.io.File;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Verifies each class of a folder, in the order of their names. It prints a line for each class that
 * the JVM refuses, and for each that has a static `result()`, what that returns, in ASCII.
 */
public final class Load {
    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        ClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()});
        List<String> files = Files.walk(folder).map(path -> folder.relativize(path).toString()).sorted().toList();
        for (String file : files.stream().filter(name -> name.endsWith(".class")).toList()) {
            String name = file.substring(0, file.length() - ".class".length()).replace(File.separatorChar, '.');
            try {
                for (Method method : Class.forName(name, true, loader).getDeclaredMethods()) {
                    if (method.getName().equals("result")) {
                        System.out.println(ascii(String.valueOf(method.invoke(null))));
                    }
                }
            } catch (LinkageError refusal) {
                System.out.println(arguments[1].equals("why") ? name + " is refused: " + refusal : name);
            }
        }
    }

    private static String ascii(String text) {
        StringBuilder out = new StringBuilder();
        text.chars().forEach(unit -> out.append(unit >= ' ' && unit <= '~' ? (char) unit + "" : "<" + unit + ">"));
        return out.toString();
    }
}
