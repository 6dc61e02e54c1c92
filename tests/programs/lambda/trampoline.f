/* These tail calls are not plain to see, so they go through the trampoline. */
step = lambda again:Nat -> String. lambda n:Nat. if iszero n then "done" else again (pred n);
fix step 20000;
parity = fix (lambda it:{even:Nat -> Bool, odd:Nat -> Bool}.
  {even = lambda n:Nat. if iszero n then true else it.odd (pred n),
   odd = lambda n:Nat. if iszero n then false else it.even (pred n)});
parity.even 1001;
letrec add : Nat -> Nat -> Nat = lambda m:Nat.
  if iszero m then lambda n:Nat. n else lambda n:Nat. add (pred m) (succ n)
in add 1000 1;
