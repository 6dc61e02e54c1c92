(** The check of a whole function or dispatcher, with all its pieces. *)

From Impc Require Export Checker.Trees.

(** * Parameters *)

(** A symbol for each parameter, from the symbol [name] on. *)
Fixpoint parameter_symbols (name : N) (types : list type) : list term :=
  match types with
  | [] => []
  | t :: rest => Symbol name (OfType t) 0 :: parameter_symbols (N.succ name) rest
  end.

(** The path at the start of [it], before the source is told of its parameters. *)
Definition entrance (it : callee) (received : list datum) : path :=
  Build_path (N.of_nat (length (expects it))) empty []
    (Build_image (Build_layer (entry it) 0 (place is_long_datum 0 received) []) [] (lent it) 0).

(** The paths that [inside] leaves over. There are none if it has checked every way out. *)
Definition left_over {sc : scene} (inside : checker) (start : path) : flow :=
  on Raising inside escaping [start].

(** * Functions *)

Definition function_left_over {sc : scene} (source : program) (linked : linkage) (f : function)
    (it : callee) : flow :=
  left_over (check_body source linked f)
    (with_variables (entrance it (receives it))
       (table_of (numbered 0 (parameter_symbols 0 (expects it))))).

(** * Dispatchers

    A dispatcher takes a function value and then the arguments, and searches for the value. It is
    run once with the value of each member, and once with a symbol for all other values. *)

Section Dispatchers.
  Context {sc : scene} (linked : linkage).

  (** Calls the function [index] with the [count] pending values, and returns what that does. *)
  Definition forwarding (count : nat) (index : N) : checker :=
    needing (function_callee linked index) (fun it => call_of count it 0)
    >> returning.

  (** Faults with no line, so that the fault is reported in the caller. *)
  Definition failing_unset : checker := operation_on 0 OpUnset 0 >> throwing.

  (** The ways on from a branch, or from a switch on a [value] that is none of the [members]. *)
  Definition ways_on (members : list (Z * N)) (value : term) (f : image) : option (list image) :=
    match branch_at f, option_map instruction_of (fetch f), on_stack f with
    | Some it, _, _ => Some [taken it; untaken it]
    | None, Some (ISwitch cases default), key :: stack =>
        let is_other '(key, _) := if lookup Z.eqb key members then false else true in
        provided is_term value key && is_of_sort value IntSort in
        Some (map (fun target => moved f target (in_slots f) stack)
                (default :: map snd (filter is_other cases)))
    | _, _, _ => None
    end.

  (** Every way through the search must end in the fault. *)
  Fixpoint unset_left_over (fuel : nat) (members : list (Z * N)) (value : term) (p : path) : flow :=
    let p := caught_up p in
    match fuel, ways_on members value (bytecode p) with
    | S less, Some ways =>
        flat_map (fun f => unset_left_over less members value (with_bytecode p f)) ways
    | _, _ => left_over failing_unset p
    end.

  (** [search_depth] is the most tests that a search may make. *)
  Definition dispatcher_left_over (search_depth : nat) (members : list (Z * N)) (it : callee)
      : flow :=
    let start first others := entrance it (Plain first :: others) in
    match parameter_symbols 0 (expects it), receives it with
    | value :: operands, first :: others =>
        if is_term value first && is_of_sort value IntSort then
          flat_map (fun '(key, index) =>
                      left_over (forwarding (length operands) index)
                        (with_pending (start (Known (Int key)) others) (rev operands))) members
          ++ unset_left_over search_depth members value (entrance it (receives it))
        else reject [entrance it []]
    | _, _ => reject [entrance it []]
    end.
End Dispatchers.
