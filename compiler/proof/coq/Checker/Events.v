(** What both sides must do together: operations, branches, calls, returns and throws. *)

From Impc Require Export Checker.Moves.

(** A method, with the erased types of the operands and the result that it has been checked for.
    What it [receives] and the store that it is [lent] are a pattern, whose symbols are the
    operands. *)
Record callee := {
  called_by : dispatch;
  entry : N;
  expects : list type;
  gives : type;
  receives : list datum;
  lent : store
}.

(** Whether [theirs] and the store [s] pass these operands as [it] takes them, where an array of
    packed parameters would be at [base]. *)
Definition passes (it : callee) (operands : list term) (theirs : list datum) (s : store) (base : N)
    : bool :=
  let o := overlay_of operands base (lent it) in
  all2 is_of_type operands (expects it)
  && all2 (datum_matches o) (receives it) theirs && store_matches o (lent it) s.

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
  Definition after_event (p : path) (here : placed) (s : sort) (k : kind) (below : list term)
      (stack : list datum) : path :=
    with_result p k below (fun t =>
      moved (bytecode p) (next_pc here) (in_slots (bytecode p)) (push_datum s (Plain t) stack)).

  (** The instruction must be [op], on the same operands, and on the right line if it can fault. *)
  Definition same_operation (op : operation) (line : N) (operands below : list term)
      (here : placed) : rule := fun p =>
    match instruction_of here with
    | IOperate actual =>
        let? (data, stack) := operands_for op (on_stack (bytecode p)) in
        let? theirs := plain_terms data in
        provided decided (operation_eq_dec actual op) && all2 same_term operands theirs in
        provided (line_at (bytecode p) =? line)%N || ignores_line op operands in
        let k := result_kind op operands in
        Some (if never_gives op operands then []
              else [(Going, after_event p here (snd (signature op)) k below stack)])
    | _ => None
    end.

  (** An operation on the last [count] pending values. *)
  Definition operation_on (count : nat) (op : operation) (line : N) : checker :=
    each (fun p =>
      let? (operands, below) := pop_operands count (pending p) [] in
      Some match simplify op operands with
           | Some t => [(Going, with_pending p (t :: below))]
           | None => at_event (same_operation op line operands below) p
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

  (** What a jump on references compares, whether it is taken if they are one, its target, and the
      stack that it leaves. *)
  Definition reference_jump (i : instruction) (stack : list datum)
      : option (datum * datum * bool * N * list datum) :=
    match i, stack with
    | IIfNull wanted target, a :: rest => Some (a, Plain (Known Null), wanted, target, rest)
    | IIfSame wanted target, b :: a :: rest => Some (a, b, wanted, target, rest)
    | _, _ => None
    end.

  (** Replaces the last two pending references by whether they are one, with a path for each
      answer. *)
  Definition identifying : checker := flat_map (at_event (fun here p =>
    let f := bytecode p in
    let? (x, y, wanted, target, stack) := reference_jump (instruction_of here) (on_stack f) in
    match pending p with
    | b :: a :: below =>
        let way same :=
          (Going, with_bytecode (with_pending p (Known (truth same) :: below))
                    (moved f (if eqb same wanted then target else next_pc here)
                       (in_slots f) stack)) in
        provided is_term a x && is_term b y in Some [way true; way false]
    | _ => None
    end)).

  (** The path on which the instruction of [p] passes on an exception, with [stack] left. *)
  Definition raising (p : path) (stack : list datum) : exit * path :=
    let f := bytecode p in
    (Raising, with_bytecode (with_pending p []) (moved f (at_pc f) (in_slots f) stack)).

  (** A call with the last [count] pending values. An array of packed parameters is the last thing
      passed. *)
  Definition call_of (count : nat) (it : callee) (line : N) : checker :=
    flat_map (at_event (fun here p =>
      let? (operands, below) := pop_operands count (pending p) [] in
      let? (theirs, stack) := pop_operands (length (receives it)) (on_stack (bytecode p)) [] in
      match instruction_of here with
      | ICall how method =>
          let base := match on_stack (bytecode p) with Own _ base _ :: _ => base | _ => 0%N end in
          provided decided (dispatch_eq_dec how (called_by it)) && (method =? entry it)%N in
          provided (line_at (bytecode p) =? line)%N in
          provided passes it operands theirs (own (bytecode p)) base in
          Some [(Going, after_event p here (sort_of (gives it)) (OfType (gives it)) below stack);
                raising p stack]
      | _ => None
      end)).

  (** Whether the frame [l] returns [t] from the instruction [here]. *)
  Definition returns_term (l : layer) (here : placed) (t : term) : bool :=
    match instruction_of here with
    | IReturn s =>
        match returned l s with
        | Some d => if sort_eq_dec s VoidSort then is_of_sort t s else is_term t d
        | None => false
        end
    | _ => false
    end.

  (** Returns the last pending value, from the function's own method. *)
  Definition returning : checker := flat_map (at_event (fun here p =>
    match pending p, suspended (bytecode p) with
    | t :: _, [] =>
        provided is_of_type t result_of_call && returns_term (bytecode p) here t in Some []
    | _, _ => None
    end)).

  (** Raises the last pending value. *)
  Definition throwing : checker := flat_map (at_event (fun here p =>
    match instruction_of here, pending p, on_stack (bytecode p) with
    | IThrow, t :: _, theirs :: _ =>
        provided is_term t theirs in Some [raising p (on_stack (bytecode p))]
    | _, _, _ => None
    end)).

  (** The frames once what is thrown at the instruction of [p] is caught, with the next symbol for
      the exception. *)
  Definition handler_for (p : path) : option (layer * list layer) :=
    handling (Plain (new_symbol p (OfType TObject))) (bytecode p) (suspended (bytecode p)).

  (** Takes paths that are raising into a handler, with the exception as their one value. *)
  Definition catching : checker := each (fun p =>
    let? (l, waiting) := handler_for p in
    let f := stepped (bytecode p) l waiting (own (bytecode p)) in
    Some [(Going, with_result p (OfType TObject) [] (fun _ => f))]).

  (** Lets paths that are raising out of the function. *)
  Definition escaping : checker := each (fun p => if handler_for p then None else Some []).
End Events.
