/* Each is a loop. */
letrec down : Nat -> Bool = lambda n:Nat. if iszero n then true else down (pred n) in down 30000;
letrec add : All X. X -> Nat -> Nat -> {X, Nat} = lambda X. lambda x:X. lambda m:Nat. lambda n:Nat.
  if iszero m then {x, n} else let less = pred m in (unit; (add [X] x less (succ n)) as {X, Nat})
in add [Bool] true 20000 1;
