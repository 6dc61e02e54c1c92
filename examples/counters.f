/* Objects are records of closures, and a subclass is a subtype. */
Counter = {get:Unit -> Nat, inc:Unit -> Unit};

counter = lambda count:Ref Nat.
  {get = lambda _:Unit. !count, inc = lambda _:Unit. count := succ (!count)} as Counter;

resettable = lambda count:Ref Nat.
  let super = counter count in {get = super.get, inc = super.inc, reset = lambda _:Unit. count := 0};

/* The bound lets it use the counter, and the variable lets its caller keep `reset`. */
twice = lambda C<:Counter. lambda c:C. (c.inc unit; c.inc unit; c);

c = twice [{get:Unit -> Nat, inc:Unit -> Unit, reset:Unit -> Unit}] (resettable (ref 40));
c.get unit;
(c.reset unit; c.get unit);
