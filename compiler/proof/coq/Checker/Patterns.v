(** Whether what a path knows is an instance of a pattern: of the summary at a cut, or of how a
    method takes its parameters.

    A pattern is made of terms, data and stores, with symbols and addresses of its own. *)

From Impc Require Export Checker.Images.

(** How a pattern is laid over a path. *)
Record overlay := {
  stands_for : table term;  (* the path's term for each symbol *)
  shift : N;                (* what to add to an address *)
  limit : N                 (* the pattern's addresses are below this *)
}.

(** The overlay in which the symbols, from zero on, stand for [ts]. *)
Definition overlay_of (ts : list term) (shift : N) (pattern : store) : overlay :=
  Build_overlay (table_of (numbered 0 ts)) shift (reserved pattern).

(** Whether [actual] has each key of [pattern], once that is [moved], with an entry that
    [matches]. *)
Definition table_matches {A B} (moved : N -> option N) (matches : A -> B -> bool)
    (pattern : table A) (actual : table B) : bool :=
  forallb (fun '(key, x) =>
             match (let? key := moved key in get actual key) with
             | Some y => matches x y
             | None => false
             end) (entries pattern).

Section Patterns.
  Variable o : overlay.

  Definition term_matches (pattern t : term) : bool :=
    match pattern with
    | Known _ => same_term pattern t
    | Symbol name k offset =>
        match get (stands_for o) name with
        | Some meant => same_term meant t && is_of_kind t k && (offset =? 0)%Z
        | None => false
        end
    end.

  Definition datum_matches (pattern d : datum) : bool :=
    match pattern, d with
    | Plain x, Plain y => term_matches x y
    | Boxed t x, Boxed u y => same_type t u && term_matches x y
    | Own t base length, Own u actual count =>
        same_type t u && (length =? count)%Z && (base + shift o =? actual)%N
        && (base + Z.to_N length <=? limit o)%N
    | _, _ => false
    end.

  Definition laid (address : N) : option N :=
    provided (address <? limit o)%N in Some (address + shift o)%N.

  Definition store_matches (pattern s : store) : bool :=
    table_matches laid datum_matches (own_cells pattern) (own_cells s).

  Definition layer_matches (pattern l : layer) : bool :=
    (in_method pattern =? in_method l)%N && (at_pc pattern =? at_pc l)%N
    && table_matches Some datum_matches (in_slots pattern) (in_slots l)
    && all2 datum_matches (on_stack pattern) (on_stack l).

  (** But for the clock. *)
  Definition image_matches (pattern f : image) : bool :=
    all2 layer_matches (top pattern :: suspended pattern) (top f :: suspended f)
    && store_matches (own pattern) (own f).
End Patterns.
