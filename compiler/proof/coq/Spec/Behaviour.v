(** What can be observed of a run, and when one run does all that another does. *)

From Coq Require Import List ZArith Strings.Byte.

(** The errors of a running program. The stack and the heap are unbounded, so neither runs out. *)
Inductive fault :=
  | DivisionByZero
  | IndexOutOfBounds
  | NegativeArraySize
  | AssertionFailed
  | UncaughtException (thrown : Z)
  | UnsetFunction
  | EndOfInput
  | NotAnInt
  | NotANatural
  | Stated (message : list N)  (* by the program, in UTF-16 *)
  | NullPointer
  | BadCast
  | BadArrayStore
  | NotParsed.                 (* by [Integer.parseInt] *)

(** How a run stands when it is no longer watched. *)
Inductive ending :=
  | Finished                           (* at its end or at [halt]: status 0 *)
  | AssumptionFailed (line : N)        (* status 0 too *)
  | Faulted (kind : fault) (line : N)  (* status 3 *)
  | BadArguments                       (* status 2 *)
  | Exited (status : Z)                (* not 0. A process keeps only the low 8 bits. *)
  | NotStarted                         (* the code that sets the program up has thrown *)
  | Stuck                              (* it met something that has no meaning here *)
  | OutOfFuel.

(** All that a run is given. The arguments are in UTF-8. The oracle has a number for each choice
    that the run makes, in order. What [Object.hashCode] gives is a choice too. *)
Record input := { arguments : list (list byte); stdin : list byte; oracle : N -> Z }.

(** All that a run has shown. *)
Record result := { stdout : list byte; ends : ending }.

(** A run, observed with more and more fuel. One that never ends is [OutOfFuel] for ever. *)
Definition run := nat -> result.

(** [b] starts with [a]. *)
Definition prefix (a b : list byte) := exists rest, b = a ++ rest.

(** Whatever [a] does with some fuel, [b] does with some fuel. *)
Definition refines (a b : run) := forall n, exists m,
  prefix (stdout (a n)) (stdout (b m)) /\ (ends (a n) <> OutOfFuel -> b m = a n).
