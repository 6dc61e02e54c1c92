// A constant expression has the value that it would have at run time.
class Numbers {
    static final int LEAST = -2147483648;
    static long big = 1L << 40;

    static void both(long folded, long computed) { System.out.println(folded + " " + computed); }

    public static void main(String[] args) {
        int least = LEAST, one = 1;
        both(LEAST / -1, least / -one);
        both(LEAST % -1, least % -one);
        both(-LEAST, -least);
        both(LEAST - 1 + 1L, least - one + 1L);
        both(-7 / 2 * 10 + -7 % 2, -7 * one / 2 * 10 + -7 * one % 2);
        both(1 << 33, one << 33);
        both(1 << 33L, one << 33L);
        both(1L << -1, 1L << -one);
        both(-1 >>> 28, -one >>> 28);
        both(-1L >>> 28, -(long) one >>> 28);
        both(~0x0f0f_0f0f >> 4, ~(0x0f0f_0f0f * one) >> 4);
        both((int) 0x1_8000_0001L, (int) (0x1_8000_0000L + one));
        both(true ? 0xFFFFFFFF : 0L, one > 0 ? 0xFFFFFFFF : 0L);
        both(0b101 ^ 017 | 0x10, Math.max(0b101, one) ^ 017 | 0x10);
        both(Math.abs(least), Math.min(big, Math.abs(-big - 1)));
    }
}
