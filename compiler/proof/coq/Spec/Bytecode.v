(** The classes once loaded: their methods, with their instructions decoded and resolved. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Operations.

(** [invokestatic], [invokespecial] and [invokevirtual]. *)
Inductive dispatch := Static | Special | Virtual.

(** The instructions of JVMS 6.5 that the model knows, in their general forms. A target is an offset
    from the start of the code. *)
Inductive instruction :=
  | INop
  | IPush (v : value)                        (* aconst_null, iconst, lconst, bipush, sipush, ldc *)
  | ILoad (s : sort) (slot : N)
  | IStore (s : sort) (slot : N)
  | IIncrement (slot : N) (amount : Z)
  | IPop (words : nat)                       (* pop, pop2 *)
  | IDup (words under : nat)                 (* dup, dup_x1, dup_x2, dup2, dup2_x1, dup2_x2 *)
  | ISwap
  | IOperate (op : operation)                (* arithmetic, arrays, fields and primitive methods *)
  | IIfZero (r : relation) (target : N)      (* ifeq to ifle *)
  | IIf (r : relation) (target : N)          (* if_icmpeq to if_icmple *)
  | IGoto (target : N)
  | ISwitch (cases : list (Z * N)) (default : N)
  | ICall (how : dispatch) (method : N)      (* if virtual, of one that overrides no other *)
  | IReturn (s : sort)
  | IThrow
  | IIfNull (wanted : bool) (target : N)     (* ifnull, ifnonnull *)
  | IIfSame (wanted : bool) (target : N)     (* if_acmpeq, if_acmpne *)
  | IUnknown.                                (* it names something that the model lacks *)

(** An instruction, the offset after it, and its line of the source or zero. *)
Record placed := { instruction_of : instruction; next_pc : N; line_of : N }.

(** An entry of the exception table. It protects the offsets from [start_pc] to just below [end_pc].
    With no class it catches everything. *)
Record handler := { start_pc : N; end_pc : N; handler_pc : N; catch_type : option string }.

(** If a method has a receiver, it [takes] that first. Its [code] is indexed by offset. *)
Record method := {
  method_name : string;
  has_receiver : bool;
  takes : list type;
  returns : type;
  code : table placed;
  handlers : list handler
}.

(** Takes the place of a method that the model lacks. It has no code, so a call of it is stuck. *)
Definition unknown_method : method :=
  {| method_name := ""; has_receiver := false; takes := []; returns := TVoid;
     code := empty; handlers := [] |}.

(** The methods of all the classes, and the indexes of [$setup] and [$script]. *)
Record class := {
  declares_classes : bool;
  methods : list method;
  overriding : table overriders;  (* for each virtual method that overrides no other *)
  static_values : presets;
  setup_method : N;
  script_method : N
}.
