class A { int n; static int s; private int p; final int k = 3; static final boolean YES = true; int f() { return n; } void v() {} static int g() { return 1; } static void h() {} }
class B extends A { B() {} B(int n) {} }
final class C {}
abstract class D { abstract int f(); }
