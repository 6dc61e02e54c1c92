import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Java's lambdas cannot be generic, so the type that a numeral works on is Object. */
public class Church {
  interface Numeral extends Function<UnaryOperator<Object>, UnaryOperator<Object>> {}

  interface Pair extends Function<BinaryOperator<Numeral>, Numeral> {}

  static final Numeral ZERO = s -> z -> z;
  static final Numeral ONE = next(ZERO);

  static Numeral next(Numeral n) {
    return s -> z -> s.apply(n.apply(s).apply(z));
  }

  static Numeral plus(Numeral m, Numeral n) {
    return s -> z -> m.apply(s).apply(n.apply(s).apply(z));
  }

  static Numeral times(Numeral m, Numeral n) {
    return s -> m.apply(n.apply(s));
  }

  @SuppressWarnings("unchecked")
  static Numeral power(Numeral m, Numeral n) {
    return s -> (UnaryOperator<Object>) n.apply(f -> m.apply((UnaryOperator<Object>) f)).apply(s);
  }

  static Pair pair(Numeral a, Numeral b) {
    return f -> f.apply(a, b);
  }

  static Numeral first(Object p) {
    return ((Pair) p).apply((a, b) -> a);
  }

  static Numeral second(Object p) {
    return ((Pair) p).apply((a, b) -> b);
  }

  static Numeral previous(Numeral n) {
    return first(n.apply(p -> pair(second(p), next(second(p)))).apply(pair(ZERO, ZERO)));
  }

  static Numeral minus(Numeral m, Numeral n) {
    return (Numeral) n.apply(k -> previous((Numeral) k)).apply(m);
  }

  static Numeral factorial(Numeral n) {
    return second(n.apply(p -> pair(next(first(p)), times(first(p), second(p)))).apply(pair(ONE, ONE)));
  }

  static long count(Numeral n) {
    return (Long) n.apply(k -> (Long) k + 1).apply(0L);
  }

  public static void main(String[] arguments) {
    Numeral two = plus(ONE, ONE);
    Numeral three = next(two);
    Numeral ten = next(times(three, three));
    Numeral thousand = power(ten, three);
    System.out.printf(
        "Numeral :: *%nPair :: *%n{%d, %d, %d, %d} : {Nat, Nat, Nat, Nat}%n",
        count(factorial(next(ten))),
        count(power(three, plus(ten, times(two, three)))),
        count(times(thousand, minus(thousand, times(ten, ten)))),
        count((Numeral) ten.apply(n -> minus(plus((Numeral) n, thousand), thousand)).apply(three)));
  }
}
