(** All that outlives a call: top-level variables, arrays, the input and the choices. *)

From Coq Require Import Strings.Byte Strings.String.
From Impc Require Export Spec.Values.

(** What the program has been given, and how far it has got with that. *)
Record supply := {
  unread : list byte;       (* the rest of standard input *)
  given : list (list byte); (* the arguments *)
  asked : list (list byte); (* "name=", for each argument that the program has asked for *)
  choices : N -> Z;         (* the oracle *)
  chosen : N                (* how many choices have been made *)
}.

(** The heap is one row of cells, of which each array has a stretch. Nothing is ever freed. *)
Record memory := {
  fields : table value;  (* the top-level variables that have been written *)
  cells : table value;   (* the cells that have been written *)
  allocated : N;         (* the first cell that belongs to no array *)
  supplied :> supply
}.

(** The memory at the start of a run. *)
Definition initial_memory (i : input) : memory :=
  {| fields := empty; cells := empty; allocated := 0;
     supplied := {| unread := stdin i; given := arguments i; asked := [];
                    choices := oracle i; chosen := 0 |} |}.

(** [m], with [v] in a top-level variable. *)
Definition set_field (m : memory) (index : N) (v : value) : memory :=
  Build_memory (set (fields m) index v) (cells m) (allocated m) (supplied m).

(** [m], with [v] in a cell. *)
Definition set_cell (m : memory) (address : N) (v : value) : memory :=
  Build_memory (fields m) (set (cells m) address v) (allocated m) (supplied m).

(** [m], with [count] more cells in use. *)
Definition reserve (m : memory) (count : N) : memory :=
  Build_memory (fields m) (cells m) (allocated m + count) (supplied m).

(** [m], with another supply. *)
Definition resupply (m : memory) : supply -> memory :=
  Build_memory (fields m) (cells m) (allocated m).

(** [m], with only [rest] left to read. *)
Definition set_unread (m : memory) (rest : list byte) : memory :=
  resupply m (Build_supply rest (given m) (asked m) (choices m) (chosen m)).

(** [m], once the program has asked for the arguments that start with [key]. *)
Definition ask (m : memory) (key : list byte) : memory :=
  resupply m (Build_supply (unread m) (given m) (key :: asked m) (choices m) (chosen m)).

(** [m], once the program has made one more choice. *)
Definition count_choice (m : memory) : memory :=
  resupply m (Build_supply (unread m) (given m) (asked m) (choices m) (N.succ (chosen m))).

(** What a field or a cell of type [t] holds. *)
Definition content (places : table value) (index : N) (t : type) : value :=
  match get places index with Some v => v | None => zero t end.

(** The address of an element, if the index is in bounds. *)
Definition address_of (base : N) (length index : Z) : option N :=
  if (0 <=? index)%Z && (index <? length)%Z then Some (base + Z.to_N index)%N else None.

(** Applies [visit] to the address of each element of an array, in order. *)
Definition each_cell {A} (base : N) (length : Z) (visit : N -> A -> A) (start : A) : A :=
  snd (N.iter (Z.to_N length) (fun '(address, a) => (N.succ address, visit address a))
         (base, start)).

(** A new array of type [t], with a level of arrays for each size. No size is negative. *)
Fixpoint allocate (t : type) (sizes : list Z) (m : memory) : value * memory :=
  match t, sizes with
  | TArray element, size :: inner =>
      let add_row address m := let (row, m) := allocate element inner m in set_cell m address row in
      let reserved := reserve m (Z.to_N size) in
      (Array element (allocated m) size,
       match inner with
       | [] => reserved
       | _ => each_cell (allocated m) size add_row reserved
       end)
  | _, _ => (zero t, m)
  end.

(** Stores the reference [v] in every element that is [below] levels under those of [array]. *)
Fixpoint fill (below : nat) (array v : value) (m : memory) : option memory :=
  match array with
  | Array element base length =>
      let fill_cell address so_far :=
        let? m := so_far in
        match below with
        | O => if has_type v element then Some (set_cell m address v) else None
        | S fewer => fill fewer (content (cells m) address element) v m
        end in
      match sort_of element with RefSort => each_cell base length fill_cell (Some m) | _ => None end
  | _ => None
  end.

(** The text of a value of type [t], as [print] writes it. *)
Fixpoint show (m : memory) (t : type) (v : value) : option text :=
  match t, v with
  | TBool, Int n => Some (text_of (if (n =? 0)%Z then "false" else "true"))
  | TInt, Int n | TLong, Long n | TBig, Big n => Some (numeral n)
  | TString, Text units => Some units
  | TArray element, Array _ base length =>
      let show_cell address so_far :=
        let? reversed := so_far in
        let? shown := show m element (content (cells m) address element) in
        let separator := if (address =? base)%N then [] else text_of ", " in
        Some (rev_append (separator ++ shown) reversed) in
      let? reversed := each_cell base length show_cell (Some []) in
      Some (text_of "[" ++ rev_append reversed (text_of "]"))
  | _, _ => None
  end.

(** What an operation does. None can see or take back what has been printed. *)
Inductive response :=
  | Gives (result : value) (after : memory)
  | Prints (units : text)
  | Stops (why : stop) (after : memory)
  | Meaningless.
