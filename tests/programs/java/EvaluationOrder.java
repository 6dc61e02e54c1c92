// Each operand is evaluated once, from left to right, even where its value is not needed.
class EvaluationOrder {
    static int count;
    static final int LIMIT = 3;
    static EvaluationOrder shared;
    int value;
    long[] cells = {1, 2, 3};

    static EvaluationOrder next(String why) { System.out.print(why + " "); return shared; }
    static EvaluationOrder none() { System.out.print("none "); return null; }
    static int tick() { return ++count; }
    static void reset() { count = 0; }
    public String toString() { return "#" + tick(); }

    public static void main(String[] args) {
        shared = new EvaluationOrder();
        next("field").value += next("operand").value++ + 5;
        next("array").cells[tick()] <<= tick();
        System.out.println(shared.value + " " + shared.cells[1]);

        none().count += none().LIMIT + none().tick();
        System.out.println(none().count--);
        if (count > 0) none().reset();

        int[] a = {0, 0}, b = {5, 5}, first = a;
        int i = 0;
        a[i++] = i++ + i;
        a[(a = b)[0] - 4] += 7;
        i += i *= 3;
        i -= 1L << 32 | 1;
        System.out.println(first[0] + " " + first[1] + " " + b[1] + " " + i);

        for (int x : a) { a = first; b[1] = 9; System.out.print(x); }
        System.out.println(" " + shared + count + shared + (shared + "" + tick()));
    }
}
