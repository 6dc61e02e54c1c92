// A compiler for IMP in miniature. A program is interpreted, then compiled for a stack machine and run there.
// Try `impc run examples/Machine.java 12`.
public class Machine {
    public static void main(String[] args) {
        int n = args.length > 0 ? Integer.parseInt(args[0]) : 10;
        compare("factorial", factorial(), n);
        compare("collatz", collatz(), n);
    }

    static void compare(String name, Command program, int n) {
        System.out.println(name + ": " + program);

        Store interpreted = new Store();
        interpreted.set("n", n);
        program.execute(interpreted);
        System.out.println("  interpreted: " + interpreted);

        Code code = new Code();
        program.compile(code);
        Store compiled = new Store();
        compiled.set("n", n);
        int steps = code.run(compiled);
        System.out.println("  compiled:    " + compiled);
        System.out.println("  " + code.size + " instructions, " + steps + " steps");
    }

    static Command factorial() {
        Expr n = new Variable("n"), f = new Variable("f"), one = new Number(1);
        Command body = new Assign("f", new Times(f, n)).then(new Assign("n", new Minus(n, one)));
        return new Assign("f", one).then(new While(new Less(one, n), body));
    }

    static Command collatz() {
        Expr n = new Variable("n"), one = new Number(1), two = new Number(2);
        Expr half = new Over(n, two);
        Command odd = new Assign("n", new Plus(new Times(new Number(3), n), one));
        Command step = new If(new Less(new Times(half, two), n), odd, new Assign("n", half));
        Command count = new Assign("k", new Plus(new Variable("k"), one));
        return new While(new Less(one, n), step.then(count));
    }
}

/** Variables and their values, in the order of their first assignments. */
class Store {
    private Binding first, last;

    private Binding find(String name) {
        Binding it = first;
        while (it != null && !it.name.equals(name)) it = it.next;
        return it;
    }

    long get(String name) {
        Binding found = find(name);
        return found == null ? 0 : found.value;
    }

    void set(String name, long value) {
        Binding found = find(name);
        if (found == null) {
            found = new Binding(name);
            if (last == null) first = found;
            else last.next = found;
            last = found;
        }
        found.value = value;
    }

    @Override
    public String toString() {
        String text = "";
        for (Binding it = first; it != null; it = it.next) {
            text += (it == first ? "" : ", ") + it.name + " = " + it.value;
        }
        return text;
    }
}

class Binding {
    final String name;
    long value;
    Binding next;

    Binding(String name) { this.name = name; }
}

// Expressions and commands. Each can run itself, and write the code that does the same.

abstract class Expr {
    abstract long evaluate(Store store);

    abstract void compile(Code code);
}

class Number extends Expr {
    private final long value;

    Number(long value) { this.value = value; }

    long evaluate(Store store) { return value; }

    void compile(Code code) { code.add(new Push(this)); }

    public String toString() { return "" + value; }
}

class Variable extends Expr {
    private final String name;

    Variable(String name) { this.name = name; }

    long evaluate(Store store) { return store.get(name); }

    void compile(Code code) { code.add(new Push(this)); }

    public String toString() { return name; }
}

abstract class Binary extends Expr {
    private final Expr left, right;
    private final String sign;

    Binary(Expr left, String sign, Expr right) {
        this.left = left;
        this.sign = sign;
        this.right = right;
    }

    abstract long apply(long a, long b);

    final long evaluate(Store store) { return apply(left.evaluate(store), right.evaluate(store)); }

    final void compile(Code code) {
        left.compile(code);
        right.compile(code);
        code.add(new Apply(this));
    }

    private static String operand(Expr it) { return it instanceof Binary ? "(" + it + ")" : it.toString(); }

    public String toString() { return operand(left) + " " + sign + " " + operand(right); }
}

class Plus extends Binary {
    Plus(Expr left, Expr right) { super(left, "+", right); }

    long apply(long a, long b) { return a + b; }
}

class Minus extends Binary {
    Minus(Expr left, Expr right) { super(left, "-", right); }

    long apply(long a, long b) { return a - b; }
}

class Times extends Binary {
    Times(Expr left, Expr right) { super(left, "*", right); }

    long apply(long a, long b) { return a * b; }
}

class Over extends Binary {
    Over(Expr left, Expr right) { super(left, "/", right); }

    long apply(long a, long b) { return a / b; }
}

class Less extends Binary {
    Less(Expr left, Expr right) { super(left, "<", right); }

    long apply(long a, long b) { return a < b ? 1 : 0; }
}

abstract class Command {
    abstract void execute(Store store);

    abstract void compile(Code code);

    Command then(Command next) { return new Sequence(this, next); }
}

class Assign extends Command {
    private final String name;
    private final Expr value;

    Assign(String name, Expr value) {
        this.name = name;
        this.value = value;
    }

    void execute(Store store) { store.set(name, value.evaluate(store)); }

    void compile(Code code) {
        value.compile(code);
        code.add(new Pop(name));
    }

    public String toString() { return name + " := " + value; }
}

class Sequence extends Command {
    private final Command first, second;

    Sequence(Command first, Command second) {
        this.first = first;
        this.second = second;
    }

    void execute(Store store) {
        first.execute(store);
        second.execute(store);
    }

    void compile(Code code) {
        first.compile(code);
        second.compile(code);
    }

    public String toString() { return first + "; " + second; }
}

class If extends Command {
    private final Expr test;
    private final Command yes, no;

    If(Expr test, Command yes, Command no) {
        this.test = test;
        this.yes = yes;
        this.no = no;
    }

    void execute(Store store) { (test.evaluate(store) != 0 ? yes : no).execute(store); }

    void compile(Code code) {
        Jump toNo = new JumpIfZero(), toEnd = new Jump();
        test.compile(code);
        code.add(toNo);
        yes.compile(code);
        code.add(toEnd);
        toNo.target = code.size;
        no.compile(code);
        toEnd.target = code.size;
    }

    public String toString() { return "if " + test + " then " + yes + " else " + no + " end"; }
}

class While extends Command {
    private final Expr test;
    private final Command body;

    While(Expr test, Command body) {
        this.test = test;
        this.body = body;
    }

    void execute(Store store) {
        while (test.evaluate(store) != 0) body.execute(store);
    }

    void compile(Code code) {
        Jump out = new JumpIfZero(), back = new Jump();
        back.target = code.size;
        test.compile(code);
        code.add(out);
        body.compile(code);
        code.add(back);
        out.target = code.size;
    }

    public String toString() { return "while " + test + " do " + body + " end"; }
}

// The stack machine.

class Code {
    private Instruction[] instructions = new Instruction[4];
    int size;

    void add(Instruction instruction) {
        if (size == instructions.length) {
            Instruction[] larger = new Instruction[2 * size];
            for (int i = 0; i < size; i++) larger[i] = instructions[i];
            instructions = larger;
        }
        instructions[size++] = instruction;
    }

    /** Gives the number of steps. */
    int run(Store store) {
        Processor processor = new Processor(store, size);
        int steps = 0;
        for (; processor.next < size; steps++) instructions[processor.next++].step(processor);
        return steps;
    }
}

class Processor {
    final Store store;
    private final long[] stack;
    private int top;
    int next;

    Processor(Store store, int room) {
        this.store = store;
        stack = new long[room];
    }

    void push(long value) { stack[top++] = value; }

    long pop() { return stack[--top]; }
}

abstract class Instruction {
    abstract void step(Processor it);
}

class Push extends Instruction {
    private final Expr atom;

    Push(Expr atom) { this.atom = atom; }

    void step(Processor it) { it.push(atom.evaluate(it.store)); }
}

class Pop extends Instruction {
    private final String name;

    Pop(String name) { this.name = name; }

    void step(Processor it) { it.store.set(name, it.pop()); }
}

class Apply extends Instruction {
    private final Binary operator;

    Apply(Binary operator) { this.operator = operator; }

    void step(Processor it) {
        long right = it.pop();
        it.push(operator.apply(it.pop(), right));
    }
}

class Jump extends Instruction {
    int target;

    void step(Processor it) { it.next = target; }
}

class JumpIfZero extends Jump {
    @Override
    void step(Processor it) {
        if (it.pop() == 0) super.step(it);
    }
}
