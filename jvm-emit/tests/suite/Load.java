import java.io.File;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;

/**
 * Verifies each class of a folder, in the order of their names. It prints a line for each class that
 * the JVM refuses, and for each that has a static `result()`, what that returns, in ASCII.
 */
public final class Load {
    public static void main(String[] arguments) throws Exception {
        File folder = new File(arguments[0]);
        ClassLoader loader = new URLClassLoader(new URL[] {folder.toURI().toURL()});
        String[] files = folder.list((parent, name) -> name.endsWith(".class"));
        Arrays.sort(files);
        for (String file : files) {
            String name = file.substring(0, file.length() - ".class".length());
            try {
                for (Method method : Class.forName(name, true, loader).getDeclaredMethods()) {
                    if (method.getName().equals("result")) {
                        System.out.println(ascii(String.valueOf(method.invoke(null))));
                    }
                }
            } catch (LinkageError refusal) {
                System.out.println(name + " is refused: " + refusal);
            }
        }
    }

    private static String ascii(String text) {
        StringBuilder out = new StringBuilder();
        text.chars().forEach(unit -> out.append(unit >= ' ' && unit <= '~' ? (char) unit + "" : "<" + unit + ">"));
        return out.toString();
    }
}
