import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.TreeSet;

/** Prints what reflection finds in the classes of the test `attributes`, which are in a folder. */
public final class Reflect {
    public static void main(String[] arguments) throws Exception {
        Class<?> host = Class.forName("Host");
        for (var annotation : host.getAnnotations()) {
            TreeSet<String> values = new TreeSet<>();
            for (Method element : annotation.annotationType().getDeclaredMethods()) {
                values.add(element.getName() + Arrays.deepToString(new Object[] {element.invoke(annotation)}));
            }
            System.out.println(values);
        }
        Method method = host.getMethod("f", int.class);
        System.out.println(method.getParameters()[0] + " " + method.getParameterAnnotations()[0].length);
        System.out.println(host.getField("TEXT").get(null) + " " + host.getField("WIDE").get(null));
        Class<?> local = Class.forName("Host$1Local");
        System.out.println(local.getSimpleName() + " " + local.getEnclosingMethod() + " " + local.getNestHost());
        System.out.println(Arrays.toString(host.getPermittedSubclasses()));
        byte[] module = Files.readAllBytes(Path.of(arguments[0], "module-info.class"));
        System.out.println(ModuleDescriptor.read(ByteBuffer.wrap(module)).packages());
    }
}
