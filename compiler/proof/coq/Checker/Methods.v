(** The check of a whole method, which stands for a function or is a dispatcher. *)

From Coq Require Import FMapPositive.
From Impc Require Export Checker.Trees.

(** A symbol for each parameter, from the symbol [name] on. *)
Fixpoint parameter_symbols (name : N) (sorts : list sort) : list term :=
  match sorts with
  | [] => []
  | s :: rest => Symbol name (OfSort s) 0 :: parameter_symbols (N.succ name) rest
  end.

(** The path at the start of a method, before the source is told of its parameters. *)
Definition entrance (parameters : list term) : path :=
  Build_path (N.of_nat (length parameters)) empty []
    (Build_image 0 (place is_long_term 0 parameters) [] 0).

(** The paths that [inside] leaves over. There are none if it has checked every way out. *)
Definition left_over {sc : scene} (inside : checker) (start : path) : flow :=
  on Raising inside escaping [start].

(** * Functions *)

Definition function_left_over {sc : scene} (source : program) (linked : linkage) (f : function)
    (parameters : list term) : flow :=
  left_over (check_body source linked f)
    (with_variables (entrance parameters) (table_of (numbered 0 parameters))).

(** * Dispatchers

    A dispatcher takes a function value and then the arguments, and switches on the value. *)

Section Dispatchers.
  Context {sc : scene} (linked : linkage).

  (** Calls the function [index] with the [count] pending values, and returns what that does. *)
  Definition forwarding (count : nat) (index : N) : checker :=
    needing (function_callee linked index) (fun it => call_of count it (fun _ => true))
    >> returning.

  (** Faults with no line, so that the fault is reported in the caller. *)
  Definition failing_unset : checker := operation_on 0 OpUnset (N.eqb 0) >> throwing.

  (** [p], once its switch has gone to [target]. *)
  Definition switched (p : path) (target : N) : path :=
    let f := bytecode p in with_bytecode p (moved f target (in_slots f) (tl (on_stack f))).

  (** [p] is at a switch on the value, with [count] arguments pending. *)
  Definition switch_left_over (members : list (Z * N)) (count : nat) (p : path)
      (cases : list (Z * N)) (default : N) : flow :=
    let is_other '(key, _) := if lookup Z.eqb key members then false else true in
    flat_map (fun '(key, index) =>
                left_over (forwarding count index) (switched p (switch_target cases default key)))
      members
    ++ flat_map (fun target => left_over failing_unset (switched p target))
         (default :: map snd (filter is_other cases)).

  Definition dispatcher_left_over (members : list (Z * N)) (parameters : list term) : flow :=
    at_event (fun here p =>
      match instruction_of here, parameters, on_stack (bytecode p) with
      | ISwitch cases default, value :: operands, key :: _ =>
          provided same_term value key && is_of_sort key IntSort in
          Some (switch_left_over members (length operands) p cases default)
      | _, _, _ => None
      end) (with_pending (entrance parameters) (rev (tl parameters))).
End Dispatchers.

(** * Setting the scene *)

(** The offsets of the instructions from the one at [offset] on. *)
Fixpoint offsets_from (m : method) (fuel : nat) (offset : N) : list N :=
  match fuel, get (code m) offset with
  | S less, Some here => offset :: offsets_from m less (next_pc here)
  | _, _ => []
  end.

(** Where the [goto]s from [offset] lead. An optimised jump goes straight there. *)
Fixpoint landing (m : method) (fuel : nat) (offset : N) : N :=
  match fuel, option_map instruction_of (get (code m) offset) with
  | S less, Some (IGoto target) => landing m less target
  | _, _ => offset
  end.

Definition scene_for (m : method) (result : sort) (locals : list (N * sort)) (hinted : list cut)
    : scene :=
  let size := PositiveMap.cardinal (code m) in
  let offsets := table_of (numbered 0 (offsets_from m size 0)) in
  let placed it :=
    match get offsets (position it) with
    | Some offset => [(key_of (cut_site it) (cut_point it), landing m size offset)]
    | None => []
    end in
  {| subject := m; result_sort := result; patience := S size;
     homes := table_of (numbered 0 locals); cuts := table_of (flat_map placed hinted) |}.

(** Whether no handler of [m] can catch a fault. *)
Definition catches_only_throws (m : method) : bool :=
  let is_for_throws h :=
    match catch_type h with Some name => String.eqb name thrown_class | None => false end in
  forallb is_for_throws (handlers m).

(** Checks the method of [it]. Each mismatch is given as a line near it, which may be zero. *)
Definition mismatches (c : class) (it : callee) (locals : list (N * sort)) (hinted : list cut)
    (check : scene -> list term -> flow) : list N :=
  match item (methods c) (entry it) with
  | Some m =>
      let line '(_, p) :=
        match get (code m) (at_pc (bytecode p)) with Some here => line_of here | None => 0%N end in
      let parameters := parameter_symbols 0 (expects it) in
      if catches_only_throws m && (length (takes m) =? length (expects it))
      then map line (check (scene_for m (gives it) locals hinted) parameters)
      else [0%N]
  | None => [0%N]
  end.
