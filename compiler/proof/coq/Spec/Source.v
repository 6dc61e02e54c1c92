(** The meaning of a program: a definitional interpreter with fuel, over the core tree. *)

From Impc Require Export Spec.Tree.

(** The locals of the running function that have been assigned, and the world. *)
Record state := { locals : table value; outside : world }.

(** Why a statement or an expression does not reach its end. *)
Inductive abrupt :=
  | Break
  | Continue
  | Return (v : value)
  | Raise (e : exception)
  | Undefined  (* which no well-typed program comes to *)
  | Timeout.

(** How a statement or an expression ends. *)
Inductive completion (A : Type) := Normal (a : A) | Abrupt (why : abrupt).
Arguments Normal {A}.
Arguments Abrupt {A}.

(** What a statement or an expression denotes. *)
Definition computation (A : Type) := state -> completion A * state.

(** Gives [a], and does nothing else. *)
Definition give {A} (a : A) : computation A := fun s => (Normal a, s).

(** Ends abruptly. *)
Definition quit {A} (why : abrupt) : computation A := fun s => (Abrupt why, s).

(** Runs [first], and then [next] on what it gives, unless it ends abruptly. *)
Definition bind {A B} (first : computation A) (next : A -> computation B) : computation B :=
  fun s => match first s with
           | (Normal a, s) => next a s
           | (Abrupt why, s) => (Abrupt why, s)
           end.

Notation "x <- first ;; next" := (bind first (fun x => next))
  (at level 61, first at next level, right associativity).
Notation "first ;; next" := (bind first (fun _ => next)) (at level 61, right associativity).

(** Goes on with the content of an option, which a well-typed program always has. *)
Definition given_some {A B} (it : option A) (next : A -> computation B) : computation B :=
  match it with Some a => next a | None => quit Undefined end.

(** Performs an operation. *)
Definition operate (op : operation) (line : N) (operands : list value) : computation value :=
  fun s =>
    let (ended, w) := perform op line operands (outside s) in
    (match ended with
     | Gave v => Normal v
     | Raised why => Abrupt (Raise (Stopped why))
     | Failed => Abrupt Undefined
     end, {| locals := locals s; outside := w |}).

(** Raises an exception. *)
Definition raise {A} (v : value) : computation A :=
  match v with Exception e => quit (Raise e) | _ => quit Undefined end.

(** Compares two numbers of one width. *)
Definition compare (w : width) (r : relation) (a b : value) : computation bool :=
  if have_sorts [a; b] [number_sort w; number_sort w]
  then give (holds r (number_in a) (number_in b))
  else quit Undefined.

(** Whether two references are one. *)
Definition compare_references (a b : value) : computation bool :=
  given_some (same_reference a b) give.

(** Whether a truth value is true. *)
Definition is_true (condition : value) : computation bool := compare W32 NotEqual condition (Int 0).

(** The truth value that [test] comes to. *)
Definition as_value (test : computation bool) : computation value := it <- test ;; give (truth it).

(** Runs [yes] if [condition] is true, and otherwise [no]. *)
Definition choose {A} (condition : value) (yes no : computation A) : computation A :=
  it <- is_true condition ;; if it then yes else no.

(** Reads a local. *)
Definition read_local (index : N) : computation value :=
  fun s => given_some (get (locals s) index) give s.

(** Writes a local. *)
Definition write_local (index : N) (v : value) : computation value :=
  fun s => (Normal Nothing, {| locals := set (locals s) index v; outside := outside s |}).

(** Runs [body], which [continue] ends normally. *)
Definition until_continue (body : computation unit) : computation unit :=
  fun s => match body s with (Abrupt Continue, s) => (Normal tt, s) | other => other end.

(** Runs one [round] of a loop, and then the [rest] of it unless there was a [break]. *)
Definition until_break (round rest : computation unit) : computation unit :=
  fun s => match round s with
           | (Normal _, s) => rest s
           | (Abrupt Break, s) => (Normal tt, s)
           | other => other
           end.

(** Runs [body], and then [handler] if that has thrown. *)
Definition catch (body : computation unit) (handler : value -> computation unit)
    : computation unit :=
  fun s => match body s with
           | (Abrupt (Raise (Thrown _ _ as e)), s) => handler (Exception e) s
           | other => other
           end.

(** The value of the function with this index. *)
Definition function_value (index : N) : Z := Z.of_N index + 1.

(** The functions that a value of type [t] can stand for, by their values. *)
Definition candidates (p : program) (t : type) : list (Z * N) :=
  let has_this_type index :=
    match item (functions p) index with
    | Some f => same_type (TFunction (parameter_types f) (result_type f)) t
    | None => false
    end in
  map (fun index => (function_value index, index)) (filter has_this_type (function_values p)).

(** The line that code reports a fault on, if it has none of its own and was [called_from] there. *)
Definition or_line (called_from line : N) : N := match line with 0%N => called_from | _ => line end.

(** Runs [next], unless the first operand is null. *)
Definition on_receiver (line : N) (operands : list value) (next : computation value) :=
  match hd Nothing operands with
  | Null => quit (Raise (Stopped (Fault NullPointer line)))
  | _ => next
  end.

(** The operation that makes an object of a class. *)
Definition allocation (p : program) (class : type) : operation :=
  OpObject (NewObject class (Z.of_nat (length (member_types p)))).

Section Interpreter.
  Variable p : program.

  (** Runs the body of a function or the rest of a loop, with less fuel. Nothing else needs any.
      It is told the line that the function was called from. *)
  Variable later : N -> statement -> computation unit.

  (** Runs [f] with locals of its own. *)
  Definition activate (f : function) (line : N) (operands : list value) : computation value :=
    fun caller =>
      let callee := {| locals := table_of (numbered 0 operands); outside := outside caller |} in
      let (ended, callee) := later line (body f) callee in
      (match ended, result_type f with
       | Normal _, TVoid => Normal Nothing
       | Abrupt (Return v), _ => Normal v
       | (Normal _ | Abrupt (Break | Continue)), _ => Abrupt Undefined
       | Abrupt why, _ => Abrupt why
       end, {| locals := locals caller; outside := outside callee |}).

  (** Calls the function with this index. *)
  Definition call (index : N) (line : N) (operands : list value) : computation value :=
    given_some (item (functions p) index) (fun f => activate f line operands).

  (** Calls a function value of type [t]. One that stands for no such function is unset. *)
  Definition call_value (t : type) (line : N) (callee : value) (operands : list value)
      : computation value :=
    match lookup Z.eqb (number_in callee) (candidates p t) with
    | Some index => call index line operands
    | None => quit (Raise (Stopped (Fault UnsetFunction line)))
    end.

  (** Calls the very method whose code has this index. *)
  Definition call_direct (index : N) (line : N) (operands : list value) : computation value :=
    on_receiver line operands (call index line operands).

  (** Calls the one of [all] that the class of the first operand selects. *)
  Definition call_virtual (all : overriders) (line : N) (operands : list value)
      : computation value :=
    on_receiver line operands
      (given_some (selected all (hd Nothing operands)) (fun index => call index line operands)).

  Variable called_from : N.

  Notation on := (or_line called_from).

  (** Performs the operation that stands for [op] in this program. *)
  Definition operating (op : operation) (line : N) (operands : list value) : computation value :=
    operate (adapted (has_objects p) op) (on line) operands.

  (** Performs an operation on the field of an object. *)
  Definition on_member (field : N) (op : type -> Z -> type -> object_operation) (line : N)
      (operands : list value) : computation value :=
    given_some (item (member_types p) field) (fun types =>
      operating (OpObject (op (fst types) (Z.of_N field) (snd types))) line operands).

  (** Performs an operation on the field of a global. *)
  Definition on_field (index : N) (op : N -> type -> operation) (operands : list value) :=
    given_some (item (global_types p) index) (fun t =>
      operating (op index (erase t)) 0 operands).

  (** Reads a variable. *)
  Definition read_variable (x : variable) : computation value :=
    match x with
    | Local index => read_local index
    | Global index => on_field index OpGetField []
    end.

  (** Writes a variable. *)
  Definition write_variable (x : variable) (v : value) : computation value :=
    match x with
    | Local index => write_local index v
    | Global index => on_field index OpSetField [v]
    end.

  (** Evaluates expressions from left to right. *)
  Definition evaluate_each (evaluate : expression -> computation value) :=
    fix each (es : list expression) : computation (list value) :=
      match es with
      | [] => give []
      | e :: rest => v <- evaluate e ;; vs <- each rest ;; give (v :: vs)
      end.

  (** The meaning of an expression. *)
  Fixpoint evaluate (e : expression) : computation value :=
    match e with
    | ENumber w n => give (Number w n)
    | EBool b => give (truth b)
    | EString units => give (Text units)
    | EFunction index => give (Int (function_value index))
    | EVariable x => read_variable x
    | EAssign x e => v <- evaluate e ;; write_variable x v ;; give v
    | EElement s line array index =>
        a <- evaluate array ;; i <- evaluate index ;; operating (OpGetElement s) line [a; i]
    | EStore s line array index e =>
        a <- evaluate array ;; i <- evaluate index ;; v <- evaluate e ;;
        operating (OpSetElement s) line [a; i; v] ;; give v
    | ELength line array => a <- evaluate array ;; operating OpLength line [a]
    | ENewArray t line sizes =>
        ns <- evaluate_each evaluate sizes ;;
        operating (OpNewArray (erase t) (length sizes)) line ns
    | EFill depth array e =>
        a <- evaluate array ;; v <- evaluate e ;; operating OpFill 0 [a; v; Int depth] ;; give a
    | EWith s array index e =>
        a <- evaluate array ;; v <- evaluate e ;;
        operating (OpSetElement s) 0 [a; Int index; v] ;; give a
    | ECall index line operands => vs <- evaluate_each evaluate operands ;; call index (on line) vs
    | ECallValue t line callee operands =>
        f <- evaluate callee ;; vs <- evaluate_each evaluate operands ;;
        call_value t (on line) f vs
    | EBuiltin b line operands =>
        vs <- evaluate_each evaluate operands ;; operating (OpBuiltin b) line vs
    | EArithmetic w op line a b =>
        x <- evaluate a ;; y <- evaluate b ;; operating (OpArithmetic w op) line [x; y]
    | EShift w op a count =>
        x <- evaluate a ;; y <- evaluate count ;; operating (OpShift w op) 0 [x; y]
    | ENegate w a => x <- evaluate a ;; operating (OpNegate w) 0 [x]
    | EConvert from to a => x <- evaluate a ;; operating (OpConvert from to) 0 [x]
    | ECompare _ w r a b => as_value (x <- evaluate a ;; y <- evaluate b ;; compare w r x y)
    | ENot _ a => as_value (x <- evaluate a ;; choose x (give false) (give true))
    | EAnd _ a b =>
        as_value (x <- evaluate a ;; choose x (y <- evaluate b ;; is_true y) (give false))
    | EOr _ a b =>
        as_value (x <- evaluate a ;; choose x (give true) (y <- evaluate b ;; is_true y))
    | EIf _ condition yes no => x <- evaluate condition ;; choose x (evaluate yes) (evaluate no)
    | ENull _ => give Null
    | EUpcast _ e => evaluate e
    | ECast t line e => v <- evaluate e ;; operating (OpCast t) line [v]
    | EInstanceOf t e => v <- evaluate e ;; operating (OpObject (InstanceOf t)) 0 [v]
    | ESame _ a b => as_value (x <- evaluate a ;; y <- evaluate b ;; compare_references x y)
    | EMember field line object => o <- evaluate object ;; on_member field GetMember line [o]
    | ESetMember field line object e =>
        o <- evaluate object ;; v <- evaluate e ;; on_member field SetMember line [o; v] ;; give v
    | EVirtual method line operands =>
        vs <- evaluate_each evaluate operands ;;
        given_some (item (virtual_methods p) method) (fun it =>
          call_virtual (bodies it) (on line) vs)
    | EDirect index line operands =>
        vs <- evaluate_each evaluate operands ;; call_direct index (on line) vs
    | ERoot op operands => vs <- evaluate_each evaluate operands ;; operating (OpObject op) 0 vs
    | EAllocate class => operating (allocation p class) 0 []
    | EConstruct index line object operands =>
        o <- evaluate object ;; vs <- evaluate_each evaluate operands ;;
        call_direct index (on line) (o :: vs) ;; give o
    end.

  (** Runs statements in order. *)
  Definition execute_each (execute : statement -> computation unit) :=
    fix each (statements : list statement) : computation unit :=
      match statements with [] => give tt | s :: rest => execute s ;; each rest end.

  (** One round of a loop. A false condition acts as [break]. *)
  Definition round (tests_first : bool) (condition : expression) (body step : computation unit)
      : computation unit :=
    let test := x <- evaluate condition ;; choose x (give tt) (quit Break) in
    let work := until_continue body ;; step in
    if tests_first then test ;; work else work ;; test.

  (** The meaning of a statement. *)
  Fixpoint execute (s : statement) : computation unit :=
    match s with
    | SSkip => give tt
    | SEvaluate e => evaluate e ;; give tt
    | SAbort e => v <- evaluate e ;; raise v
    | SBlock _ statements => execute_each execute statements
    | SIf _ condition yes no => x <- evaluate condition ;; choose x (execute yes) (execute no)
    | SLoop _ tests_first condition body step =>
        until_break (round tests_first condition (execute body) (execute step))
          (later called_from s)
    | SBreak => quit Break
    | SContinue => quit Continue
    | SReturn None => quit (Return Nothing)
    | SReturn (Some e) => v <- evaluate e ;; quit (Return v)
    | STry _ body held caught handler =>
        catch (execute body) (fun e =>
          v <- operating (OpCaught held) 0 [e] ;; write_local caught v ;; execute handler)
    end.
End Interpreter.

(** Runs a statement with fuel, which each call and each round of a loop takes one unit of. *)
Fixpoint execute_with (p : program) (fuel : nat) (called_from : N) (s : statement)
    : computation unit :=
  fun now =>
    match fuel with
    | O => quit Timeout now
    | S less => execute p (execute_with p less) called_from s now
    end.

(** How a run ends when its top-level code does. *)
Definition ending_after (ended : completion value) : ending :=
  match ended with
  | Normal _ => Finished
  | Abrupt (Raise e) => ending_of e
  | Abrupt Timeout => OutOfFuel
  | Abrupt _ => Stuck
  end.

(** Runs a program. Without objects, [setup] only stores constants and empty arrays, so it has no
    way to fault. *)
Definition run_source (p : program) (i : input) : run := fun fuel =>
  let start f := activate (execute_with p fuel) f 0 [] in
  match start (setup p) {| locals := empty; outside := initial_world (first_values p) i |} with
  | (Normal _, s) =>
      let (ended, s) := start (script p) s in observe (outside s) (ending_after ended)
  | (Abrupt Timeout, s) => observe (outside s) OutOfFuel
  | (Abrupt (Raise _), s) => observe (outside s) (if has_objects p then NotStarted else Stuck)
  | (Abrupt _, s) => observe (outside s) Stuck
  end.
