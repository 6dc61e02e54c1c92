(** All that outlives a call: top-level variables, arrays, objects, the input and the choices. *)

From Coq Require Import Strings.Byte Strings.String.
From Impc Require Export Spec.Values.

(** What the program has been given, and how far it has got with that. *)
Record supply := {
  unread : list byte;       (* the rest of standard input *)
  given : list (list byte); (* the arguments *)
  asked : list (list byte); (* "name=", for each argument that the program has asked for *)
  choices : N -> Z;         (* the oracle *)
  chosen : N;               (* how many choices have been made *)
  serials : N               (* how many strings have been given a serial number *)
}.

(** The heap is one row of cells, of which each array and each object has a stretch. Nothing is
    ever freed. *)
Record memory := {
  fields : table value;  (* the top-level variables that have been written *)
  cells : table value;   (* the cells that have been written *)
  allocated : N;         (* the first cell that is in no stretch *)
  supplied :> supply
}.

(** The cells in the stretch for so many elements. With one to spare, no two start at one place. *)
Definition extent (length : Z) : N := N.succ (Z.to_N length).

(** The top-level variables that hold something before any code runs: constants, and the array of
    the arguments. *)
Record presets := { constant_fields : list (N * value); arguments_field : option N }.

Definition no_presets : presets := Build_presets [] None.

(** The elements of that array, if there is one. Each is a new string. *)
Definition argument_strings (preset : presets) (i : input) : list value :=
  if arguments_field preset
  then map (fun '(nth, bytes) => Chars (Some nth) (decode_utf8 bytes)) (numbered 0 (arguments i))
  else [].

(** The memory at the start of a run. No JVM is given more arguments than an array can hold. *)
Definition initial_memory (preset : presets) (i : input) : memory :=
  let strings := argument_strings preset i in
  let count := Z.of_nat (List.length strings) in
  let array := Array TString 0 (Z.min count (bound W32 - 1)) in
  let constants := table_of (constant_fields preset) in
  {| fields := match arguments_field preset with
               | Some index => set constants index array
               | None => constants
               end;
     cells := table_of (numbered 0 strings);
     allocated := extent count;
     supplied := {| unread := stdin i; given := arguments i; asked := [];
                    choices := oracle i; chosen := 0; serials := Z.to_N count |} |}.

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
  resupply m (Build_supply rest (given m) (asked m) (choices m) (chosen m) (serials m)).

(** [m], once the program has asked for the arguments that start with [key]. *)
Definition ask (m : memory) (key : list byte) : memory :=
  resupply m
    (Build_supply (unread m) (given m) (key :: asked m) (choices m) (chosen m) (serials m)).

(** [m], once the program has made one more choice. *)
Definition count_choice (m : memory) : memory :=
  resupply m
    (Build_supply (unread m) (given m) (asked m) (choices m) (N.succ (chosen m)) (serials m)).

(** [m], once one more string has been given a serial number. *)
Definition count_serial (m : memory) : memory :=
  resupply m
    (Build_supply (unread m) (given m) (asked m) (choices m) (chosen m) (N.succ (serials m))).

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
      let reserved := reserve m (extent size) in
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
  | TString, Chars _ units => Some units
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
  | Prints (bytes : list byte)
  | Stops (why : stop) (after : memory)
  | Meaningless.

(** Gives a string that is not the same object as any other. *)
Definition new_string (units : text) (m : memory) : response :=
  Gives (Chars (Some (serials m)) units) (count_serial m).

(** Gives [v], which has to be of type [t]. *)
Definition giving_as (t : type) (v : value) (m : memory) : response :=
  if has_type v t then Gives v m else Meaningless.
