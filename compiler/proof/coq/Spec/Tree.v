(** The core tree: a program as the type checker leaves it. *)

From Impc Require Export Spec.Operations.

(** Numbers a construct that branches, so that hints can point at it. It means nothing. *)
Definition site := N.

(** An index into the locals of the function, or into the globals of the program. *)
Inductive variable := Local (index : N) | Global (index : N).

(** Operands are evaluated from left to right. A [line] is where a fault is reported. *)
Inductive expression :=
  | ENumber (w : width) (n : Z)
  | EBool (b : bool)
  | EString (units : text)
  | EFunction (index : N)                                 (* a function as a value *)
  | EVariable (x : variable)
  | EAssign (x : variable) (e : expression)               (* stores the value, and gives it *)
  | EElement (s : sort) (line : N) (array index : expression)
  | EStore (s : sort) (line : N) (array index e : expression)
  | ELength (array : expression)
  | ENewArray (t : type) (line : N) (sizes : list expression)
  | EFill (depth : Z) (array e : expression)              (* sets the elements, gives the array *)
  | EWith (s : sort) (array : expression) (index : Z) (e : expression)  (* sets one, likewise *)
  | ECall (index : N) (line : N) (operands : list expression)
  | ECallValue (t : type) (line : N) (callee : expression) (operands : list expression)
  | EBuiltin (b : builtin) (line : N) (operands : list expression)
  | EArithmetic (w : width) (op : arithmetic) (line : N) (a b : expression)  (* also on bools *)
  | EShift (w : width) (op : shift) (a count : expression)
  | ENegate (w : width) (a : expression)
  | EConvert (from to : width) (a : expression)
  | ECompare (at_site : site) (w : width) (r : relation) (a b : expression)
  | ENot (at_site : site) (a : expression)
  | EAnd (at_site : site) (a b : expression)
  | EOr (at_site : site) (a b : expression)
  | EIf (at_site : site) (condition yes no : expression).

(** A declaration is an assignment. Each local of a function has a number of its own, so a block's
    list of the locals that it declares has no effect on a run. *)
Inductive statement :=
  | SSkip
  | SEvaluate (e : expression)  (* and drop the value *)
  | SAbort (e : expression)     (* raise the exception that a builtin makes *)
  | SBlock (declares : list N) (statements : list statement)
  | SIf (at_site : site) (condition : expression) (yes no : statement)
  | SLoop (at_site : site) (tests_first : bool) (condition : expression) (body step : statement)
  | SBreak
  | SContinue                   (* with the step of the innermost loop *)
  | SReturn (e : option expression)
  | STry (at_site : site) (body : statement) (s : sort) (caught : N) (handler : statement).

(** A function, or top-level code in the shape of one. Its first locals are its parameters. *)
Record function := {
  parameter_types : list type;
  result_type : type;
  local_types : list type;
  body : statement
}.

(** A whole program. To run it, run [setup] and then [script]. *)
Record program := {
  global_types : list type;
  functions : list function;
  function_values : list N;  (* the functions that are used as values *)
  setup : function;          (* gives strings, arrays and unbounded integers their defaults *)
  script : function          (* takes the arguments, runs the statements, and writes the state *)
}.
