import java.io.*;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Runs many compiled programs in one JVM, each in a class loader of its own, and compiles Java.
 *
 * A request to run is the classes (a count, then file names and bytes, the main one first), the arguments (a
 * count, then each), the input, and how many bytes of output to stop the program at, or -1. The
 * answer is a status, the output and the error output. Text and bytes follow their length.
 *
 * A request to compile is 0 to join strings inline or -1 to do so by default, and the source. The
 * answer is javac's errors, and the classes.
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
        int count = requests.readInt();
        if (count <= 0) {
            Javac.compile(readText(), count == 0 ? "inline" : "indyWithConstants");
            return true;
        }
        Loader loader = new Loader();
        for (; count > 0; count--) {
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
            Class<?> main = Class.forName(loader.main, true, loader);
            Method entry = findEntry(main);
            if (entry == null) {
                return Javac.run(main, arguments);
            }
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

    /** Null if the class is not impc's. */
    static Method findEntry(Class<?> owner) {
        try {
            return owner == null ? null : owner.getDeclaredMethod("$execute", String[].class);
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

    static class Javac {
        static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
        static final JavaFileManager FILES = COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8);
        static final Map<Class<?>, String> FAULTS = Map.of(
                ArithmeticException.class, "division by zero",
                ArrayIndexOutOfBoundsException.class, "index out of bounds",
                NegativeArraySizeException.class, "negative array size",
                NullPointerException.class, "null pointer",
                ClassCastException.class, "bad cast",
                ArrayStoreException.class, "bad array store",
                NumberFormatException.class, "parseInt: not an int");

        static void compile(String text, String joining) throws IOException {
            JavaFileObject source = new SimpleJavaFileObject(URI.create("string:///Main.java"), JavaFileObject.Kind.SOURCE) {
                @Override
                public CharSequence getCharContent(boolean ignoresErrors) {
                    return text;
                }

                String stem;

                /** The file is taken to be named after the first class that javac asks about: its public one. */
                @Override
                public boolean isNameCompatible(String name, Kind kind) {
                    stem = stem != null || name.endsWith("-info") ? stem : name;
                    return name.equals(stem);
                }
            };
            Map<String, ByteArrayOutputStream> classes = new TreeMap<>();
            JavaFileManager files = new ForwardingJavaFileManager<>(FILES) {
                @Override
                public JavaFileObject getJavaFileForOutput(Location in, String name, JavaFileObject.Kind kind, FileObject from) {
                    return new SimpleJavaFileObject(URI.create("bytes:///class"), kind) {
                        @Override
                        public OutputStream openOutputStream() {
                            return classes.computeIfAbsent(name + ".class", it -> new ByteArrayOutputStream());
                        }
                    };
                }
            };
            List<String> options = List.of("-proc:none", "-Xlint:none", "-cp", "/nowhere", "-XDstringConcat=" + joining);
            StringWriter errors = new StringWriter();
            boolean isValid = COMPILER.getTask(errors, files, null, options, null, List.of(source)).call();
            writeBytes((isValid ? "" : errors.toString()).getBytes(StandardCharsets.UTF_8));
            answers.writeInt(classes.size());
            for (Map.Entry<String, ByteArrayOutputStream> file : classes.entrySet()) {
                writeBytes(file.getKey().getBytes(StandardCharsets.UTF_8));
                writeBytes(file.getValue().toByteArray());
            }
            answers.flush();
        }

        /** Runs `main`, and ends as impc's classes do. `System.exit` has become a `throw` of its status. */
        static int run(Class<?> owner, String[] arguments) throws Throwable {
            Method main = owner.getDeclaredMethod("main", String[].class);
            main.setAccessible(true);
            try {
                main.invoke(null, (Object) arguments);
                return 0;
            } catch (InvocationTargetException wrapper) {
                Throwable thrown = wrapper.getCause();
                if (thrown instanceof SecurityException) {
                    return Integer.parseInt(thrown.getMessage());
                }
                StackTraceElement at = Arrays.stream(thrown.getStackTrace())
                        .filter(it -> it.getModuleName() == null).findFirst().orElseThrow(() -> thrown);
                String fault = FAULTS.getOrDefault(thrown.getClass(), thrown.toString());
                System.err.print(at.getFileName() + ":" + at.getLineNumber() + ": fault: " + fault + "\n");
                return 3;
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
