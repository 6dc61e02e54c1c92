public class Sieve {
  static int count(int limit) {
    boolean[] composite = new boolean[limit + 1];
    int found = 0;
    for (int n = 2; n <= limit; n++) {
      if (composite[n]) continue;
      found++;
      for (int multiple = 2 * n; multiple <= limit; multiple += n) composite[multiple] = true;
    }
    return found;
  }

  public static void main(String[] arguments) {
    int total = 0;
    for (int round = 0; round < 400; round++) total += count(1000000 + round);
    System.out.println(total);
  }
}
