import static org.objectweb.asm.Opcodes.*;

import java.util.Arrays;
import java.util.Locale;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;

/**
 * The twin of jvm-emit's `throughput` example: the same class, made by ASM with COMPUTE_FRAMES once
 * the JVM is warm. It prints `INSTRUCTIONS MEDIAN_SECONDS`. An argument sets the number of timed rounds.
 *
 * <p>Run it with asm.jar and asm-tree.jar on the class path.
 */
public final class AsmThroughput {
    private static final int METHODS = 2000;
    private static final int BLOCKS = 50;
    private static final int WARM_UP_ROUNDS = 60;
    private static final int ROUNDS = 21;

    private static volatile byte[] made;

    /** Each block is `if (x < limit) x = x + step; else x = x * 3;`. */
    private static byte[] classBytes() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(V1_8, ACC_PUBLIC | ACC_SUPER, "Throughput", null, "java/lang/Object", null);
        for (int method = 0; method < METHODS; method++) {
            writeMethod(writer, method);
        }
        writer.visitEnd();
        return writer.toByteArray();
    }

    private static void writeMethod(ClassVisitor writer, int method) {
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "f" + method, "(I)I", null, null);
        code.visitCode();
        for (int block = 0; block < BLOCKS; block++) {
            Label otherwise = new Label();
            Label end = new Label();
            code.visitVarInsn(ILOAD, 0);
            code.visitIntInsn(SIPUSH, 1000 + method + block);
            code.visitJumpInsn(IF_ICMPGE, otherwise);
            code.visitVarInsn(ILOAD, 0);
            code.visitIntInsn(BIPUSH, 10 + block);
            code.visitInsn(IADD);
            code.visitVarInsn(ISTORE, 0);
            code.visitJumpInsn(GOTO, end);
            code.visitLabel(otherwise);
            code.visitVarInsn(ILOAD, 0);
            code.visitInsn(ICONST_3);
            code.visitInsn(IMUL);
            code.visitVarInsn(ISTORE, 0);
            code.visitLabel(end);
        }
        code.visitVarInsn(ILOAD, 0);
        code.visitInsn(IRETURN);
        code.visitMaxs(0, 0);
        code.visitEnd();
    }

    private static long countInstructions(byte[] bytes) {
        ClassNode read = new ClassNode();
        new ClassReader(bytes).accept(read, 0);
        return read.methods.stream()
                .flatMap(method -> Arrays.stream(method.instructions.toArray()))
                .filter(node -> node.getOpcode() >= 0)
                .count();
    }

    public static void main(String[] arguments) {
        double[] seconds = new double[arguments.length > 0 ? Math.max(1, Integer.parseInt(arguments[0])) : ROUNDS];
        for (int round = -WARM_UP_ROUNDS; round < seconds.length; round++) {
            long start = System.nanoTime();
            made = classBytes();
            if (round >= 0) {
                seconds[round] = (System.nanoTime() - start) / 1e9;
            }
        }
        Arrays.sort(seconds);
        System.out.printf(Locale.ROOT, "%d %.6f%n", countInstructions(made), seconds[seconds.length / 2]);
    }
}
