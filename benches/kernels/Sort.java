import java.util.function.Function;

/** Java has no tail calls, so each is a loop. Numbers are compared as the calculus has to, by counting. */
public class Sort {
  record List(Long head, List tail) {}

  record Halves(List first, List second) {}

  interface Order extends Function<Long, Function<Long, Boolean>> {}

  static List onto(List l, List done) {
    for (; l != null; l = l.tail) {
      done = new List(l.head, done);
    }
    return done;
  }

  static List merge(Order before, List a, List b) {
    List done = null;
    while (a != null && b != null) {
      if (before.apply(a.head).apply(b.head)) {
        done = new List(a.head, done);
        a = a.tail;
      } else {
        done = new List(b.head, done);
        b = b.tail;
      }
    }
    return onto(done, a == null ? b : a);
  }

  static Halves deal(List l) {
    List a = null;
    List b = null;
    for (; l != null; l = l.tail) {
      List longer = new List(l.head, a);
      a = b;
      b = longer;
    }
    return new Halves(a, b);
  }

  static List sort(Order before, List l) {
    if (l == null || l.tail == null) {
      return l;
    }
    Halves halves = deal(l);
    return merge(before, sort(before, halves.first), sort(before, halves.second));
  }

  static boolean atMost(long m, long n) {
    for (; m != 0; m--, n--) {
      if (n == 0) {
        return false;
      }
    }
    return true;
  }

  static long back(long n, long k) {
    for (; k != 0; k--) {
      n = n == 0 ? 10 : n - 1;
    }
    return n;
  }

  static List keys(long count, long a, long b) {
    List l = null;
    for (; count != 0; count--) {
      l = new List(a, l);
      long next = back(b, a + 1);
      b = a;
      a = next;
    }
    return l;
  }

  static long rises(List l, long count) {
    for (long last = 0; l != null; last = l.head, l = l.tail) {
      count = atMost(l.head, last) ? count : count + 1;
    }
    return count;
  }

  public static void main(String[] arguments) {
    long total = 0;
    for (long left = 100; left != 0; left--) {
      List l = keys(20000, back(0, left), 1);
      List up = sort(a -> b -> atMost(a, b), l);
      List down = sort(a -> b -> atMost(b, a), l);
      total = rises(up, rises(down, total));
    }
    System.out.printf("List :: *%n%d : Nat%n", total);
  }
}
