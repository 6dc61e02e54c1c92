(** Paths, and the combinators from which the checker is built.

    The checker walks the tree of a function once, with the set of paths that come to each point.
    A path holds both sides, on the same symbols. Its bytecode lags behind its source, and catches
    up at each event and each cut. *)

From Impc Require Export Checker.Patterns.

(** A way through a function. *)
Record path := {
  symbols : N;              (* the first symbol that is not in use *)
  variables : table term;   (* the source's locals, as far as they are known *)
  pending : list term;      (* the source's values that wait to be used, the last first *)
  bytecode : image
}.

(** How a path leaves a construct. One that is [Lost] has found a mismatch, and is never resumed. *)
Inductive exit := Going | Breaking | Continuing | Raising | Lost.

(** The paths that leave a construct. Those that leave the function have been checked, and end. *)
Definition flow := list (exit * path).

(** The check of a construct, from the paths that enter it. *)
Definition checker := list path -> flow.

Definition same_exit (x y : exit) : bool :=
  match x, y with
  | Going, Going | Breaking, Breaking | Continuing, Continuing => true
  | Raising, Raising | Lost, Lost => true
  | _, _ => false
  end.

(** The paths that leave by [x]. *)
Definition taking (x : exit) (paths : flow) : list path :=
  map snd (filter (fun it => same_exit (fst it) x) paths).

(** Every path leaves by [x]. *)
Definition leave (x : exit) : checker := map (pair x).

Definition pass : checker := leave Going.

Definition reject : checker := leave Lost.

(** Checks [before], and then [after] with the paths that have left that by [x]. *)
Definition on (x : exit) (before after : checker) : checker := fun paths =>
  let left := before paths in
  filter (fun it => negb (same_exit (fst it) x)) left ++ after (taking x left).

Notation "before >> after" := (on Going before after) (at level 61, right associativity).

(** Checks two alternatives. *)
Definition either (a b : checker) : checker := fun paths => a paths ++ b paths.

(** What becomes of one path. [None] is a mismatch. *)
Definition rule := path -> option flow.

Definition apply_rule (r : rule) (p : path) : flow :=
  match r p with Some paths => paths | None => [(Lost, p)] end.

Definition each (r : rule) : checker := flat_map (apply_rule r).

(** Goes on with the content of an option, or rejects. *)
Definition needing {A} (it : option A) (next : A -> checker) : checker :=
  match it with Some a => next a | None => reject end.

Definition with_pending (p : path) (ts : list term) : path :=
  Build_path (symbols p) (variables p) ts (bytecode p).

Definition with_variables (p : path) (known : table term) : path :=
  Build_path (symbols p) known (pending p) (bytecode p).

Definition with_bytecode (p : path) (f : image) : path :=
  Build_path (symbols p) (variables p) (pending p) f.

(** The next symbol of a path. *)
Definition new_symbol (p : path) (k : kind) : term := Symbol (symbols p) k 0.

(** [p], once both sides have got its next symbol as a result: the source on top of [below], and the
    bytecode as [after] says. *)
Definition with_result (p : path) (k : kind) (below : list term) (after : term -> image) : path :=
  Build_path (N.succ (symbols p)) (variables p) (new_symbol p k :: below) (after (new_symbol p k)).
