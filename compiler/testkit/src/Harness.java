import java.io.*;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/**
 * Runs many compiled programs in one JVM, each in a class loader of its own.
 *
 * A request is the classes (a count, then file names and bytes, the main one first), the arguments (a
 * count, then each), the input, and how many bytes of output to stop the program at, or -1. The
 * answer is a status, the output and the error output. Text and bytes follow their length.
 */
public class Harness {
    /** The status of a program that was stopped at its limit. */
    static final int STOPPED = -1;
    /** The status of a program that the JVM refused, or that threw something. */
    static final int BROKEN = -2;
    /** The status of a program that did not end. It is the last answer. */
    static final int HUNG = -3;

    static final long STACK_BYTES = 1 << 20;
    static final long PATIENCE_MILLISECONDS = 30_000;

    static final DataInputStream requests = new DataInputStream(
            new BufferedInputStream(new FileInputStream(FileDescriptor.in)));
    static final DataOutputStream answers = new DataOutputStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));

    public static void main(String[] none) throws Exception {
        try {
            while (serve()) {}
        } catch (EOFException finished) {
            // There are no more requests.
        }
        Runtime.getRuntime().halt(0);
    }

    static boolean serve() throws Exception {
        Loader loader = new Loader();
        for (int count = requests.readInt(); count > 0; count--) {
            loader.add(readText(), readBytes());
        }
        String[] arguments = new String[requests.readInt()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = readText();
        }
        System.setIn(new ByteArrayInputStream(readBytes()));
        Output output = new Output(requests.readInt());
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, false, "UTF-8"));
        System.setErr(new PrintStream(errors, true, "UTF-8"));

        int[] status = {HUNG};
        Runnable run = () -> status[0] = execute(loader, arguments, output);
        Thread thread = new Thread(null, run, "program", STACK_BYTES);
        thread.start();
        thread.join(PATIENCE_MILLISECONDS);

        answers.writeInt(status[0]);
        writeBytes(output.bytes.toByteArray());
        writeBytes(errors.toByteArray());
        answers.flush();
        return status[0] != HUNG;
    }

    static int execute(Loader loader, String[] arguments, Output output) {
        try {
            Method entry = findEntry(Class.forName(loader.main, true, loader));
            entry.setAccessible(true);
            int status = output.isFull() ? STOPPED : (Integer) entry.invoke(null, (Object) arguments);
            return output.isFull() ? STOPPED : status;
        } catch (Throwable thrown) {
            if (thrown instanceof InvocationTargetException && output.isFull()) {
                return STOPPED;
            }
            thrown.printStackTrace();
            return BROKEN;
        }
    }

    static Method findEntry(Class<?> owner) {
        try {
            return owner.getDeclaredMethod("$execute", String[].class);
        } catch (NoSuchMethodException inherited) {
            return findEntry(owner.getSuperclass());
        }
    }

    static byte[] readBytes() throws IOException {
        byte[] bytes = new byte[requests.readInt()];
        requests.readFully(bytes);
        return bytes;
    }

    static String readText() throws IOException {
        return new String(readBytes(), StandardCharsets.UTF_8);
    }

    static void writeBytes(byte[] bytes) throws IOException {
        answers.writeInt(bytes.length);
        answers.write(bytes);
    }

    /** Stops a program by an error that it cannot catch, once it has written enough. */
    static class Output extends OutputStream {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final int limit;

        Output(int limit) {
            this.limit = limit;
        }

        boolean isFull() {
            return bytes.size() == limit;
        }

        @Override
        public void write(int octet) {
            if (!isFull()) {
                bytes.write(octet);
            }
            if (isFull()) {
                throw new Error("enough output");
            }
        }
    }

    static class Loader extends ClassLoader {
        final Map<String, byte[]> classes = new HashMap<>();
        String main;

        void add(String file, byte[] bytes) {
            String name = file.substring(0, file.length() - ".class".length());
            main = main == null ? name : main;
            classes.put(name, bytes);
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = classes.get(name);
            if (bytes == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, bytes, 0, bytes.length);
        }
    }
}
