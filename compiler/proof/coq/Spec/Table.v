(** Lists and finite maps that are indexed by binary numbers. *)

From Coq Require Export List ZArith Bool.
From Coq Require Import FMapPositive Strings.Ascii.
From Coq Require Strings.String.
Export ListNotations.

(** Goes on with the content of an option, or gives [None]. *)
Notation "'let?' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, right associativity).

(** The element of a list at an index, which counts from zero. *)
Definition item {A} (xs : list A) (index : N) : option A := nth_error xs (N.to_nat index).

(** Each element with its index, which counts from [first]. *)
Fixpoint numbered {A} (first : N) (xs : list A) : list (N * A) :=
  match xs with
  | [] => []
  | x :: rest => (first, x) :: numbered (N.succ first) rest
  end.

(** What the first entry with this key holds. *)
Definition lookup {K A} (same : K -> K -> bool) (key : K) (entries : list (K * A)) : option A :=
  option_map snd (find (fun entry => same key (fst entry)) entries).

(** What [find] gives for the first element for which it gives anything. *)
Fixpoint first_found {A B} (find : A -> option B) (xs : list A) : option B :=
  match xs with
  | [] => None
  | x :: rest => match find x with None => first_found find rest | found => found end
  end.

(** A finite map from natural numbers. *)
Definition table (A : Type) := PositiveMap.t A.

(** The table with no keys. *)
Definition empty {A} : table A := PositiveMap.empty A.

(** What [t] holds at [key]. *)
Definition get {A} (t : table A) (key : N) : option A := PositiveMap.find (N.succ_pos key) t.

(** [t], with [x] at [key]. *)
Definition set {A} (t : table A) (key : N) (x : A) : table A :=
  PositiveMap.add (N.succ_pos key) x t.

(** The table of these entries. Of two with one key, the first counts. *)
Definition table_of {A} (entries : list (N * A)) : table A :=
  fold_right (fun entry t => set t (fst entry) (snd entry)) empty entries.

(** The table of all that these entries have for each key, in order. *)
Definition grouped {A} (entries : list (N * A)) : table (list A) :=
  let add '(key, x) t := set t key (x :: match get t key with Some xs => xs | None => [] end) in
  fold_right add empty entries.

(** A key for each string, and no two the same: its bits, under a leading one. *)
Definition string_key (s : String.string) : N :=
  let bit (b : bool) rest := if b then xI rest else xO rest in
  let fix bits s :=
    match s with
    | String.EmptyString => xH
    | String.String (Ascii a b c d e f g h) rest =>
        fold_right bit (bits rest) [a; b; c; d; e; f; g; h]
    end in
  Npos (bits s).
