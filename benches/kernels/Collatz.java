public class Collatz {
  static int steps(long n) {
    int count = 0;
    while (n != 1) {
      n = n % 2 == 0 ? n / 2 : 3 * n + 1;
      count++;
    }
    return count;
  }

  public static void main(String[] arguments) {
    long total = 0;
    for (int start = 1; start < 3000000; start++) total += steps(start);
    System.out.println(total);
  }
}
