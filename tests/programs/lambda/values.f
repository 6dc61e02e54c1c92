/* Names that a JVM or Jasmin would not take, and every form of value. */
main = lambda run:Nat. lambda this':Nat. let größe = succ run in lambda goto:Nat. {größe, this', goto};
main 1 2 3;
x = 1; X; Y <: {a:X}; x = "a \"second\" x,\té";
{x, é=unit, true, {}, <l=ref 0> as <l:Top>, {Type = X}, main, fold [Rec A. {A}]} as Top;
{timesfloat 2.0 3.14159, 100000.0, 1234567.0, 0.00001234, succ 9223372036854775807};
{*Nat, 0} as {Some X, X};
letrec loops : Nat -> {Unit -> Nat} -> {Unit -> Nat} = lambda n:Nat. lambda kept:{Unit -> Nat}.
  if iszero n then kept else loops (pred n) (if iszero (pred (pred n)) then kept else {lambda _:Unit. n})
in (loops 9 {lambda _:Unit. 0}).1 unit;
