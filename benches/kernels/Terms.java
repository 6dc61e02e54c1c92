// Virtual calls and class tests: evaluating a random term and its derivative.
public class Terms {
    static int seed = 1;

    static int roll(int sides) {
        seed = seed * 1103515245 + 12345;
        return (seed >>> 16) % sides;
    }

    static Term random(int depth) {
        if (depth == 0) return roll(2) == 0 ? new Unknown() : new Constant(roll(5));
        int kind = roll(5);
        if (kind == 0) return new Negation(random(depth - 1));
        return kind < 3 ? new Sum(random(depth - 1), random(depth - 1)) : new Product(random(depth - 1), random(depth - 1));
    }

    public static void main(String[] args) {
        long total = 0;
        for (int round = 0; round < 3000; round++) {
            Term term = random(10), slope = term.derivative();
            for (int x = 0; x < 20; x++) total = total * 31 + term.at(x) + slope.at(x);
        }
        System.out.println(total);
    }
}

abstract class Term {
    abstract long at(long x);

    abstract Term derivative();

    boolean isZero() {
        return this instanceof Constant && ((Constant) this).value == 0;
    }
}

class Constant extends Term {
    final long value;

    Constant(long value) { this.value = value; }

    long at(long x) { return value; }

    Constant derivative() { return new Constant(0); }
}

class Unknown extends Term {
    long at(long x) { return x; }

    Constant derivative() { return new Constant(1); }
}

class Negation extends Term {
    final Term operand;

    Negation(Term operand) { this.operand = operand; }

    long at(long x) { return -operand.at(x); }

    Term derivative() { return new Negation(operand.derivative()); }
}

abstract class Operation extends Term {
    final Term left, right;

    Operation(Term left, Term right) {
        this.left = left;
        this.right = right;
    }
}

class Sum extends Operation {
    Sum(Term left, Term right) { super(left, right); }

    static Term of(Term left, Term right) {
        return left.isZero() ? right : right.isZero() ? left : new Sum(left, right);
    }

    long at(long x) { return left.at(x) + right.at(x); }

    Term derivative() { return of(left.derivative(), right.derivative()); }
}

class Product extends Operation {
    Product(Term left, Term right) { super(left, right); }

    static Term of(Term left, Term right) {
        return left.isZero() ? left : right.isZero() ? right : new Product(left, right);
    }

    long at(long x) { return left.at(x) * right.at(x); }

    Term derivative() { return Sum.of(of(left.derivative(), right), of(left, right.derivative())); }
}
