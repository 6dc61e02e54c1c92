class Loops {
    static int find(int[][] rows, int wanted) {
        int seen;
        for (seen = 0; ; seen++) {
            if (seen == rows.length) break;
            if (rows[seen] == null) continue;
            for (long cell : rows[seen]) if (cell == wanted) return seen;
        }
        return -seen;
    }

    static int digits(int n) {
        int count = 0;
        do {
            count++;
            if ((n /= 10) == 0) return count;
        } while (true);
    }

    public static void main(String[] args) {
        int rows[][] = {{1, 2}, null, {}, {3,}};
        System.out.println(find(rows, 3) + " " + find(rows, 4) + " " + digits(1000));
        for (int low = 0, high = 5; low < high; low++, high--, System.out.println()) {
            int product;
            final boolean isOdd;
            if ((isOdd = low % 2 == 1) && (product = low * high) > 0) System.out.print(product);
            else System.out.print(isOdd);
        }
        int n = 0, twice = (twice = 4) + twice;
        do if (++n < 3) continue; else twice++; while (n < 5);
        System.out.println(twice);
    }
}
