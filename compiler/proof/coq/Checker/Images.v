(** The bytecode on terms.

    A step is _silent_ if it only moves values, computes what [simplify] can, jumps where constants
    send it, enters or leaves a piece, or works on an array that the source does not have. Any other
    step is an _event_, which the source must have too. *)

From Impc Require Export Checker.Stores.

(** Where a local of the source is: in a slot of a method, or at an address of the [store]. *)
Inductive home := InSlot (method slot : N) | InCell (address : N).

(** An instruction: the index of its method, and its offset. *)
Definition location : Type := N * N.

(** What the check of one function has in view. Only the first three are relied on. *)
Class scene := {
  members : table method;       (* its own method and its pieces, by their indexes in the class *)
  result_of_call : type;
  borrowed : N;                 (* the store below this address is the caller's *)
  shared_end : N;               (* from there to here are the arrays that its pieces share *)
  packs : bool;                 (* whether any function takes its parameters in an array *)
  root : N;                     (* the index of its own method *)
  patience : nat;               (* how many silent steps in a row to try *)
  homes : table (home * type);  (* of each local *)
  cuts : table (list location)  (* where each point of the source may be *)
}.

(** A frame of data. *)
Record layer := { in_method : N; at_pc : N; in_slots : table datum; on_stack : list datum }.

(** The frames of one call of a function: the one that runs, and those that wait for a piece. At
    least [clock] steps have led to them, which is how a loop shows progress. *)
Record image := { top :> layer; suspended : list layer; own : store; clock : N }.

(** One step on from [f]. *)
Definition stepped (f : image) (now : layer) (waiting : list layer) (s : store) : image :=
  {| top := now; suspended := waiting; own := s; clock := N.succ (clock f) |}.

(** One step on from [f], in the same method. *)
Definition moved (f : image) (target : N) (slots : table datum) (stack : list datum) : image :=
  stepped f (Build_layer (in_method f) target slots stack) (suspended f) (own f).

(** A conditional jump: where it goes if its operands are in the relation, and where if not. *)
Record branch := { tests : relation; first : term; second : term; taken : image; untaken : image }.

(** The operands of [op], and the stack below them. The JVM must not change one by narrowing it. *)
Definition operands_for (op : operation) (stack : list datum) : option (list datum * list datum) :=
  provided implb (narrows op) (is_held_as (hd (Plain (Known Nothing)) stack) BoolSort) in
  pop_operands (length (fst (signature op))) stack [].

(** Pushes a result of the sort [s], if that is one. *)
Definition push_datum (s : sort) (d : datum) (stack : list datum) : list datum :=
  match s with VoidSort => stack | _ => d :: stack end.

(** Whether [IReturn s] in [m] returns [d] as it is. *)
Definition is_returned (m : method) (s : sort) (d : datum) : bool :=
  is_held_as d s && match returns m with TBool => is_held_as d BoolSort | _ => true end.

Section Images.
  Context {sc : scene}.

  Definition method_of (l : layer) : method :=
    match get members (in_method l) with Some m => m | None => unknown_method end.

  Definition fetch (l : layer) : option placed := get (code (method_of l)) (at_pc l).

  (** The line of the innermost of these frames that has one, or zero. *)
  Fixpoint innermost_line (layers : list layer) : N :=
    match layers with
    | [] => 0
    | l :: rest =>
        match option_map line_of (fetch l) with
        | None | Some 0%N => innermost_line rest
        | Some line => line
        end
    end.

  Definition line_at (f : image) : N := innermost_line (top f :: suspended f).

  (** The conditional jump that [f] is at. *)
  Definition branch_at (f : image) : option branch :=
    let? here := fetch f in
    let on r a b target stack :=
      provided all2 is_of_sort [a; b] [IntSort; IntSort] in
      Some (Build_branch r a b (moved f target (in_slots f) stack)
                               (moved f (next_pc here) (in_slots f) stack)) in
    match instruction_of here, on_stack f with
    | IIfZero r target, Plain a :: stack => on r a (Known (Int 0)) target stack
    | IIf r target, Plain b :: Plain a :: stack => on r a b target stack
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

  (** A function makes its shared arrays before any other, and a source that packs parameters has no
      [Object[]] of its own. *)
  Definition is_own_array (s : store) (element : type) : bool :=
    (reserved s <? shared_end)%N || packs && same_type element TObject.

  Definition silent_operation (f : image) (here : placed) (op : operation) : option image :=
    let? (operands, stack) := operands_for op (on_stack f) in
    let next d s :=
      let stack := push_datum (snd (signature op)) d stack in
      let now := Build_layer (in_method f) (next_pc here) (in_slots f) stack in
      Some (stepped f now (suspended f) s) in
    match own_operation borrowed (is_own_array (own f)) (unchecked op) operands (own f) with
    | Some (d, s) => next d s
    | None => let? ts := plain_terms operands in let? t := simplify op ts in next (Plain t) (own f)
    end.

  (** The call of a piece. *)
  Definition entering (f : image) (index : N) : option image :=
    provided negb (index =? root)%N in
    let? piece := get members index in
    let? (operands, stack) := pop_operands (length (takes piece)) (on_stack f) [] in
    Some (stepped f (Build_layer index 0 (place is_long_datum 0 operands) [])
            (Build_layer (in_method f) (at_pc f) (in_slots f) stack :: suspended f) (own f)).

  (** What [IReturn s] returns. *)
  Definition returned (l : layer) (s : sort) : option datum :=
    match s, on_stack l with
    | VoidSort, _ => Some (Plain (Known Nothing))
    | _, d :: _ => provided is_returned (method_of l) s d in Some d
    | _, [] => None
    end.

  (** The return from a piece. *)
  Definition leaving (f : image) (s : sort) : option image :=
    match suspended f with
    | caller :: waiting =>
        let? d := returned f s in
        let? call := fetch caller in
        let stack := push_datum s d (on_stack caller) in
        Some (stepped f (Build_layer (in_method caller) (next_pc call) (in_slots caller) stack)
                waiting (own f))
    | [] => None
    end.

  (** The next image, unless the instruction is an event or may be stuck. *)
  Definition silent_step (f : image) : option image :=
    let? here := fetch f in
    let next slots stack := Some (moved f (next_pc here) slots stack) in
    match instruction_of here with
    | INop => next (in_slots f) (on_stack f)
    | IPush v => provided is_constant v in next (in_slots f) (Plain (Known v) :: on_stack f)
    | ILoad s slot =>
        let? d := get (in_slots f) slot in
        provided is_held_as d s in next (in_slots f) (d :: on_stack f)
    | IStore s slot =>
        match on_stack f with
        | d :: stack => provided is_held_as d s in next (set (in_slots f) slot d) stack
        | [] => None
        end
    | IIncrement slot amount =>
        match get (in_slots f) slot with
        | Some (Plain t) =>
            let? sum := plus t amount in next (set (in_slots f) slot (Plain sum)) (on_stack f)
        | _ => None
        end
    | (IPop _ | IDup _ _ | ISwap) as i =>
        let? stack := rearrange is_long_datum i (on_stack f) in next (in_slots f) stack
    | IOperate op => silent_operation f here op
    | IGoto target => Some (moved f target (in_slots f) (on_stack f))
    | IIfZero _ _ | IIf _ _ => silent_branch f
    | ISwitch cases default =>
        match on_stack f with
        | Plain (Known (Int key)) :: stack =>
            Some (moved f (switch_target cases default key) (in_slots f) stack)
        | _ => None
        end
    | ICall Static index => entering f index
    | IReturn s => leaving f s
    | ICall _ _ | IThrow | IIfNull _ _ | IIfSame _ _ | IUnknown => None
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

  (** Where what is thrown in the frame [l] is caught, with [d] for the exception: in that frame, or
      in one that waits for it. *)
  Fixpoint handling (d : datum) (l : layer) (waiting : list layer) : option (layer * list layer) :=
    match find_handler (method_of l) (at_pc l) (Thrown 0 0), waiting with
    | Some target, _ => Some (Build_layer (in_method l) target (in_slots l) [d], waiting)
    | None, caller :: others => handling d caller others
    | None, [] => None
    end.
End Images.
