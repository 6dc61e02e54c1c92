(** The core tree: a program as the type checker leaves it. *)

From Impc Require Export Spec.Operations.

(** Numbers a construct that branches, so that hints can point at it. It means nothing. *)
Definition site := N.

(** An index into the locals of the function, or into the globals of the program. *)
Inductive variable := Local (index : N) | Global (index : N).

(** Operands are evaluated from left to right. A [line] is where a fault is reported. Zero leaves
    that to the call that is in progress. [EConstruct] runs a constructor and gives the object,
    which is a new one or else the running constructor's own. *)
Inductive expression :=
  | ENumber (w : width) (n : Z)
  | EBool (b : bool)
  | EString (units : text)
  | EFunction (index : N)                                 (* a function as a value *)
  | EVariable (x : variable)
  | EAssign (x : variable) (e : expression)               (* stores the value, and gives it *)
  | EElement (s : sort) (line : N) (array index : expression)
  | EStore (s : sort) (line : N) (array index e : expression)
  | ELength (line : N) (array : expression)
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
  | EIf (at_site : site) (condition yes no : expression)
  | ENull (t : type)
  | EUpcast (t : type) (e : expression)
  | ECast (t : type) (line : N) (e : expression)
  | EInstanceOf (t : type) (e : expression)
  | ESame (at_site : site) (a b : expression)
  | EMember (field : N) (line : N) (object : expression)
  | ESetMember (field : N) (line : N) (object e : expression)  (* gives the value *)
  | EVirtual (method : N) (line : N) (operands : list expression)  (* the receiver first *)
  | EDirect (index : N) (line : N) (operands : list expression)    (* likewise *)
  | ERoot (op : object_operation) (operands : list expression)     (* only in [Spec/Root.v] *)
  | EAllocate (class : type)                              (* an object whose fields are zero *)
  | EConstruct (index : N) (line : N) (object : expression) (operands : list expression).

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

(** A method that overrides none, with those that override it. Their code is among the functions,
    where the receiver is the first parameter. *)
Record virtual_method := {
  receiver_type : type;
  argument_types : list type;
  answer_type : type;
  bodies : overriders
}.

(** A whole program. To run it, run [setup] and then [script]. *)
Record program := {
  has_objects : bool;
  member_types : list (type * type);  (* of each field that is not static: its class, and its own *)
  virtual_methods : list virtual_method;
  global_types : list type;           (* static fields too *)
  first_values : presets;
  functions : list function;
  function_values : list N;  (* the functions that are used as values *)
  setup : function;          (* gives the globals their defaults *)
  script : function          (* takes the arguments, runs the statements, and writes the state *)
}.
