(** What both sides must do together: operations, branches, calls, returns and throws. *)

From Impc Require Export Checker.Moves.

(** A method, and the sorts that it has been checked to take and to give. *)
Record callee := { entry : N; expects : list sort; gives : sort }.

(** Says which lines of the bytecode would report a fault where the source does. *)
Definition line_test := N -> bool.

(** An instruction with no line would leave it to a caller. *)
Definition on_line (line : N) : line_test := fun actual => (0 <? actual)%N && (actual =? line)%N.

Definition negation (r : relation) : relation :=
  match r with
  | Equal => NotEqual
  | NotEqual => Equal
  | Less => GreaterOrEqual
  | GreaterOrEqual => Less
  | Greater => LessOrEqual
  | LessOrEqual => Greater
  end.

Section Events.
  Context {sc : scene}.

  (** [p], with its bytecode at the next event. *)
  Definition caught_up (p : path) : path := with_bytecode p (run_silently patience (bytecode p)).

  (** Applies a rule once the bytecode has come to its next event, the instruction [here]. *)
  Definition at_event (r : placed -> rule) (p : path) : flow :=
    apply_rule (fun p => let? here := fetch (bytecode p) in r here p) (caught_up p).

  (** The path after the instruction [here], whose result is of the sort [s] and the kind [k]. *)
  Definition after_event (p : path) (here : placed) (s : sort) (k : kind) (below stack : list term)
      : path :=
    with_result p k below (fun t =>
      moved (bytecode p) (next_pc here) (in_slots (bytecode p)) (push_term s t stack)).

  (** The instruction must be [op], on the same operands, and on the right line if it can fault. *)
  Definition same_operation (op : operation) (is_right_line : line_test)
      (operands below : list term) (here : placed) : rule := fun p =>
    match instruction_of here with
    | IOperate actual =>
        let? (theirs, stack) := operands_for op (on_stack (bytecode p)) in
        provided decided (operation_eq_dec actual op) && all2 same_term operands theirs in
        provided is_right_line (line_of here) || ignores_line op operands in
        let k := result_kind op operands in
        Some [(Going, after_event p here (snd (signature op)) k below stack)]
    | _ => None
    end.

  (** An operation on the last [count] pending values. *)
  Definition operation_on (count : nat) (op : operation) (is_right_line : line_test) : checker :=
    each (fun p =>
      let? (operands, below) := pop_operands count (pending p) [] in
      Some match simplify op operands with
           | Some t => [(Going, with_pending p (t :: below))]
           | None => at_event (same_operation op is_right_line operands below) p
           end).

  (** The compiler may test the negation, with the two ways exchanged. *)
  Definition same_branch (r : relation) (wanted : bool) (a b : term) : rule := fun p =>
    let? it := branch_at (bytecode p) in
    let go (is_taken : bool) :=
      Some [(Going, with_bytecode p (if is_taken then taken it else untaken it))] in
    provided all2 same_term [a; b] [first it; second it] in
    if relation_eq_dec (tests it) r then go wanted
    else if relation_eq_dec (tests it) (negation r) then go (negb wanted)
    else None.

  (** Compares the last two pending [int]s, and keeps the paths on which that comes out [wanted]. *)
  Definition assuming (r : relation) (wanted : bool) : checker := each (fun p =>
    match pending p with
    | b :: a :: below =>
        provided all2 is_of_sort [a; b] [IntSort; IntSort] in
        Some match known_truth r a b with
             | Some actual => if eqb actual wanted then [(Going, with_pending p below)] else []
             | None => apply_rule (same_branch r wanted a b) (caught_up (with_pending p below))
             end
    | _ => None
    end).

  (** Checks [yes] where the last two pending [int]s are in the relation, and [no] where not. *)
  Definition fork (r : relation) (yes no : checker) : checker :=
    either (assuming r true >> yes) (assuming r false >> no).

  (** The path on which the instruction of [p] passes on an exception, with [stack] left. *)
  Definition raising (p : path) (stack : list term) : exit * path :=
    let f := bytecode p in
    (Raising, with_bytecode (with_pending p []) (moved f (at_pc f) (in_slots f) stack)).

  (** A call with the last [count] pending values. *)
  Definition call_of (count : nat) (it : callee) (is_right_line : line_test) : checker :=
    flat_map (at_event (fun here p =>
      let? (operands, below) := pop_operands count (pending p) [] in
      let? (theirs, stack) := pop_operands count (on_stack (bytecode p)) [] in
      match instruction_of here with
      | ICall method =>
          provided (method =? entry it)%N && is_right_line (line_of here) in
          provided all2 same_term operands theirs && all2 is_of_sort operands (expects it) in
          Some [(Going, after_event p here (gives it) (OfSort (gives it)) below stack);
                raising p stack]
      | _ => None
      end)).

  (** Returns the last pending value. The JVM must not change it by narrowing it. *)
  Definition returning : checker := flat_map (at_event (fun here p =>
    let? t := hd_error (pending p) in
    let is_bool := match returns subject with TBool => true | _ => false end in
    match instruction_of here with
    | IReturn s =>
        provided is_of_sort t result_sort && is_of_sort t s in
        if sort_eq_dec s VoidSort then Some [] else
        let? theirs := hd_error (on_stack (bytecode p)) in
        provided same_term t theirs && implb is_bool (is_of_sort t BoolSort) in Some []
    | _ => None
    end)).

  (** Raises the last pending value. *)
  Definition throwing : checker := flat_map (at_event (fun here p =>
    match instruction_of here, pending p, on_stack (bytecode p) with
    | IThrow, t :: _, theirs :: _ =>
        provided same_term t theirs in Some [raising p (on_stack (bytecode p))]
    | _, _, _ => None
    end)).

  (** Where the method sends what is thrown at the instruction of [p]. *)
  Definition handler_for (p : path) : option N :=
    find_handler subject (at_pc (bytecode p)) (Thrown 0 0).

  (** Takes paths that are raising into a handler, with the exception as their one value. *)
  Definition catching : checker := each (fun p =>
    let? target := handler_for p in
    Some [(Going, with_result p (OfSort RefSort) [] (fun t =>
                    moved (bytecode p) target (in_slots (bytecode p)) [t]))]).

  (** Lets paths that are raising out of the method. *)
  Definition escaping : checker := each (fun p => if handler_for p then None else Some []).
End Events.
