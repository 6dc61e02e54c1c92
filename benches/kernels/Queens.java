public class Queens {
  static boolean safe(int[] column, int row, int c) {
    for (int r = 0; r < row; r++) {
      int apart = column[r] - c;
      if (apart == 0 || apart == row - r || apart == r - row) return false;
    }
    return true;
  }

  static int solutions(int[] column, int row) {
    if (row == column.length) return 1;
    int found = 0;
    for (int c = 0; c < column.length; c++) {
      if (safe(column, row, c)) {
        column[row] = c;
        found += solutions(column, row + 1);
      }
    }
    return found;
  }

  public static void main(String[] arguments) {
    int[] column = new int[13];
    System.out.println(solutions(column, 0));
  }
}
