/* fault: 4 uncaught exception */
fail = lambda _:Unit. error;
fail unit;
x = succ (fail unit);
"never printed";
