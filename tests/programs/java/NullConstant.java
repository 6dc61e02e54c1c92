// fault: 10 null pointer
class NullConstant {
    final int size = 4;
    static NullConstant none;

    public static void main(String[] args) {
        System.out.println(new NullConstant().size);
        System.out.println(
            1
            + none.size);
    }
}
