public class Matrix {
  static int[][] product(int[][] a, int[][] b, int n) {
    int[][] c = new int[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        int sum = 0;
        for (int k = 0; k < n; k++) sum += a[i][k] * b[k][j];
        c[i][j] = sum;
      }
    }
    return c;
  }

  public static void main(String[] arguments) {
    int n = 200;
    int[][] a = new int[n][n];
    for (int i = 0; i < n * n; i++) a[i / n][i % n] = i * i + 7 * i / 3;
    int[][] power = a;
    for (int round = 0; round < 150; round++) {
      power = product(power, a, n);
      power[round][round] += round;
    }
    System.out.println(power[n - 1][n - 1]);
  }
}
