(** From the hints for a function to the scene in which it is checked. *)

From Coq Require Import FMapPositive.
From Coq Require Strings.String.
Import String.StringSyntax.
From Impc Require Export Checker.Methods.

(** The methods of a class by their indexes, and by their names. *)
Record catalogue := { by_index : table method; by_name : table (list (N * method)) }.

(** What the hints call a method. A static one may have the name and the types of another. *)
Definition hinted_name (m : method) : text :=
  (if has_receiver m then text_of "this." else []) ++ text_of (method_name m).

Definition name_key (name : text) : N := string_key (String.string_of_list_byte (encode_utf8 name)).

Definition catalogue_of (c : class) : catalogue :=
  let indexed := numbered 0 (methods c) in
  {| by_index := table_of indexed;
     by_name := grouped (map (fun it => (name_key (hinted_name (snd it)), it)) indexed) |}.

Definition methods_named (named : catalogue) (name : text) : list (N * method) :=
  match get (by_name named) (name_key name) with Some found => found | None => [] end.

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

Definition instruction_count (m : method) : nat := PositiveMap.cardinal (code m).

(** The key and the location of each cut of the method [index]. *)
Definition located_cuts (index : N) (m : method) (hinted : list cut) : list (N * location) :=
  let size := instruction_count m in
  let offsets := table_of (numbered 0 (offsets_from m size 0)) in
  let located it :=
    match get offsets (position it) with
    | Some offset => [(key_of (cut_site it) (cut_point it), (index, landing m size offset))]
    | None => []
    end in
  flat_map located hinted.

(** Whether no handler of [m] can catch a fault. *)
Definition catches_only_throws (m : method) : bool :=
  let is_for_throws h :=
    match catch_type h with Some name => String.eqb name thrown_class | None => false end in
  forallb is_for_throws (handlers m).

(** The methods with these indexes, but for any that could catch a fault. *)
Definition members_among (named : catalogue) (indexes : list N) : table method :=
  let add index t :=
    match get (by_index named) index with
    | Some m => if catches_only_throws m then set t index m else t
    | None => t
    end in
  fold_right add empty indexes.

Definition scene_for (named : catalogue) (packs : bool) (it : callee) (hinted : function_hints)
    (locals : list type) : scene :=
  let index_of piece := hd (entry it) (map fst (methods_named named (compiled_as piece))) in
  let indexes := entry it :: map index_of (tl (method_list hinted)) in
  let all := members_among named indexes in
  let nth_index := table_of (numbered 0 indexes) in
  let home_of '(local, (lodged, t)) :=
    match lodged with
    | Cell index => [(local, (InCell (reserved (lent it) + index), erase t))]
    | Slot nth slot =>
        match get nth_index nth with
        | Some index => [(local, (InSlot index slot, erase t))]
        | None => []
        end
    end in
  let cuts_of '(index, its) :=
    match get all index with Some m => located_cuts index m (cut_list its) | None => [] end in
  {| members := all; result_of_call := gives it; borrowed := reserved (lent it);
     shared_end := reserved (lent it) + cell_count hinted; packs := packs; root := entry it;
     patience := fold_right (fun '(_, m) sum => instruction_count m + sum) 1 (entries all);
     homes := table_of (flat_map home_of (numbered 0 (combine (lodgings hinted) locals)));
     cuts := grouped (flat_map cuts_of (combine indexes (method_list hinted))) |}.

(** Checks the methods of [it]. Each mismatch is given as a line near it, which may be zero. *)
Definition mismatches (named : catalogue) (packs : bool) (it : callee) (hinted : function_hints)
    (locals : list type) (check : scene -> flow) : list N :=
  let sc := scene_for named packs it hinted locals in
  match get (@members sc) (entry it) with
  | Some m =>
      if (length (takes m) =? length (receives it))
         && decided (dispatch_eq_dec (called_by it) Static)
      then map (fun '(_, p) => @line_at sc (bytecode p)) (check sc)
      else [0%N]
  | None => [0%N]
  end.
