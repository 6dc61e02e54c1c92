(** The bytecode on terms.

    A step is _silent_ if it only moves values, computes what [simplify] can, or jumps where
    constants send it. Any other step is an _event_, which the source must have too. *)

From Impc Require Export Checker.Terms.

(** What the check of one method has in view. Only [subject] and [result_sort] are relied on. *)
Class scene := {
  subject : method;
  result_sort : sort;
  patience : nat;             (* how many silent steps in a row to try *)
  homes : table (N * sort);   (* the slot and the sort of each local *)
  cuts : table N              (* the offset of each point of the source that has one *)
}.

(** A frame of terms. At least [clock] steps have led to it, which is how a loop shows progress. *)
Record image := { at_pc : N; in_slots : table term; on_stack : list term; clock : N }.

(** One step on from [f]. *)
Definition moved (f : image) (target : N) (slots : table term) (stack : list term) : image :=
  {| at_pc := target; in_slots := slots; on_stack := stack; clock := N.succ (clock f) |}.

(** A conditional jump: where it goes if its operands are in the relation, and where if not. *)
Record branch := { tests : relation; first : term; second : term; taken : image; untaken : image }.

(** The operands of [op], and the stack below them. The JVM must not change one by narrowing it. *)
Definition operands_for (op : operation) (stack : list term) : option (list term * list term) :=
  provided implb (narrows op) (is_of_sort (hd (Known Nothing) stack) BoolSort) in
  pop_operands (length (fst (signature op))) stack [].

(** Pushes a result of the sort [s], if that is one. *)
Definition push_term (s : sort) (t : term) (stack : list term) : list term :=
  match s with VoidSort => stack | _ => t :: stack end.

Section Images.
  Context {sc : scene}.

  Definition fetch (f : image) : option placed := get (code subject) (at_pc f).

  (** The conditional jump that [f] is at. *)
  Definition branch_at (f : image) : option branch :=
    let? here := fetch f in
    let on r a b target stack :=
      provided all2 is_of_sort [a; b] [IntSort; IntSort] in
      Some (Build_branch r a b (moved f target (in_slots f) stack)
                               (moved f (next_pc here) (in_slots f) stack)) in
    match instruction_of here, on_stack f with
    | IIfZero r target, a :: stack => on r a (Known (Int 0)) target stack
    | IIf r target, b :: a :: stack => on r a b target stack
    | _, _ => None
    end.

  (** Whether the terms are in the relation, if they are constants. *)
  Definition known_truth (r : relation) (a b : term) : option bool :=
    match a, b with
    | Known x, Known y => Some (holds r (number_in x) (number_in y))
    | _, _ => None
    end.

  Definition silent_branch (f : image) : option image :=
    let? it := branch_at f in
    let? is_taken := known_truth (tests it) (first it) (second it) in
    Some (if is_taken then taken it else untaken it).

  (** The next image, unless the instruction is an event or may be stuck. *)
  Definition silent_step (f : image) : option image :=
    let? here := fetch f in
    let next slots stack := Some (moved f (next_pc here) slots stack) in
    match instruction_of here with
    | INop => next (in_slots f) (on_stack f)
    | IPush v => next (in_slots f) (Known v :: on_stack f)
    | ILoad s slot =>
        let? t := get (in_slots f) slot in
        provided is_of_sort t s in next (in_slots f) (t :: on_stack f)
    | IStore s slot =>
        match on_stack f with
        | t :: stack => provided is_of_sort t s in next (set (in_slots f) slot t) stack
        | [] => None
        end
    | IIncrement slot amount =>
        let? t := get (in_slots f) slot in
        let? sum := plus t amount in next (set (in_slots f) slot sum) (on_stack f)
    | (IPop _ | IDup _ _ | ISwap) as i =>
        let? stack := rearrange is_long_term i (on_stack f) in next (in_slots f) stack
    | IOperate op =>
        let? (operands, stack) := operands_for op (on_stack f) in
        let? t := simplify op operands in next (in_slots f) (push_term (snd (signature op)) t stack)
    | IGoto target => Some (moved f target (in_slots f) (on_stack f))
    | IIfZero _ _ | IIf _ _ => silent_branch f
    | _ => None
    end.

  (** Takes silent steps for as long as there are any. *)
  Fixpoint run_silently (fuel : nat) (f : image) : image :=
    match fuel, silent_step f with
    | S less, Some next => run_silently less next
    | _, _ => f
    end.

  (** Takes silent steps until [goal] holds. *)
  Fixpoint run_until (goal : image -> bool) (fuel : nat) (f : image) : option image :=
    if goal f then Some f else
    match fuel with
    | O => None
    | S less => let? next := silent_step f in run_until goal less next
    end.
End Images.
