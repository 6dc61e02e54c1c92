// args: -12 +30
// stdin: Hal
class Library {
    public static void main(String[] args) throws java.io.IOException {
        System.out.println(Integer.parseInt(args[0]) + Integer.parseInt(args[1]));
        for (int next; (next = System.in.read()) > 32; ) System.out.write(next + 1 + 256);
        System.out.write(10);
        System.out.flush();
        System.exit(0);
        System.out.println("not reached");
    }
}
