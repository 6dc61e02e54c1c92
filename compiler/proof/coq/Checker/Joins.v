(** Where paths become one: at a join, and at the head of a loop.

    The checker guesses a summary of the paths that come to a cut. Then it checks that the bytecode
    of each one goes on silently to a state that fits the summary, and continues with the most
    general such state. Only that check is proved, and nothing about the guess. *)

From Coq Require Import FMapPositive.
From Impc Require Export Checker.Events Checker.Hints.

(** A claim that the two sides are in step. *)
Record summary := {
  meets_at : N;
  earliest : N;                  (* the clock is at least this *)
  live : list (N * (N * sort));  (* locals, each with the slot that has its value, and its sort *)
  shapes : list term             (* both stacks: a symbol stands for any term of its kind *)
}.

(** Whether a local has the same term as its slot, and is of its sort. *)
Definition is_at_home (p : path) (f : image) (local : N * (N * sort)) : bool :=
  let '(index, (slot, s)) := local in
  match get (variables p) index, get (in_slots f) slot with
  | Some ours, Some theirs => same_term ours theirs && is_of_sort ours s
  | _, _ => false
  end.

Definition has_shape (t shape : term) : bool :=
  match shape with Known _ => same_term t shape | Symbol _ k _ => is_of_kind t k end.

(** Whether the source of [p] and the frame [f] are as [s] says. *)
Definition fits_summary (s : summary) (p : path) (f : image) : bool :=
  if (at_pc f =? meets_at s)%N && (earliest s <=? clock f)%N then
    forallb (is_at_home p f) (live s)
    && all2 same_term (pending p) (on_stack f) && all2 has_shape (pending p) (shapes s)
  else false.

(** Gives a local and its slot one new symbol. *)
Definition add_local (local : N * (N * sort)) (p : path) : path :=
  let '(index, (slot, s)) := local in
  let (f, t) := (bytecode p, new_symbol p (OfSort s)) in
  Build_path (N.succ (symbols p)) (set (variables p) index t) (pending p)
    (Build_image (at_pc f) (set (in_slots f) slot t) (on_stack f) (clock f)).

(** Pushes one term of this shape on both stacks. *)
Definition add_operand (shape : term) (p : path) : path :=
  let f := bytecode p in
  let pushed t := Build_image (at_pc f) (in_slots f) (t :: on_stack f) (clock f) in
  match shape with
  | Known _ => with_bytecode (with_pending p (shape :: pending p)) (pushed shape)
  | Symbol _ k _ => with_result p k (pending p) pushed
  end.

(** The path that knows what [s] says, and no more. *)
Definition most_general (s : summary) : path :=
  let blank := Build_path 0 empty [] (Build_image (meets_at s) empty [] (earliest s)) in
  fold_right add_operand (fold_right add_local blank (live s)) (shapes s).

Definition no_earlier_than (time : N) (s : summary) : summary :=
  Build_summary (meets_at s) time (live s) (shapes s).

Definition least (times : list N) : N := fold_left N.min times (hd 0%N times).

(** The most precise shape that has [t] and all the terms of [shape]. *)
Definition widened (shape t : term) : term :=
  let has_both s := is_of_sort shape s && is_of_sort t s in
  if has_shape t shape then shape
  else Symbol 0 (OfSort (hd RefSort (filter has_both [BoolSort; IntSort; LongSort]))) 0.

Section Joins.
  Context {sc : scene}.

  (** The first image of [p] that fits [s]. A loop can pass the cut before it is in step there. *)
  Definition arrival (s : summary) (p : path) : option image :=
    run_until (fits_summary s p) patience (bytecode p).

  (** Ends the paths that come to fit [s]. *)
  Definition arriving (s : summary) : checker := each (fun p => let? _ := arrival s p in Some []).

  (** The locals that all the paths know. *)
  Definition common_locals (p : path) (others : list path) : list (N * (N * sort)) :=
    let with_home '(key, _) :=
      let index := Pos.pred_N key in
      match get homes index with
      | Some home =>
          if forallb (fun q => if get (variables q) index then true else false) others
          then [(index, home)] else []
      | None => []
      end in
    flat_map with_home (PositiveMap.elements (variables p)).

  Definition common_shapes (p : path) (others : list path) : list term :=
    let meet shapes q := map (fun '(shape, t) => widened shape t) (combine shapes (pending q)) in
    fold_left meet others (pending p).

  (** A summary for the paths at a point, if that is a cut and there are any. *)
  Definition guess (at_site : site) (it : point) (paths : list path) : option summary :=
    match get cuts (key_of at_site it), paths with
    | Some target, p :: others =>
        let time := least (map (fun q => clock (bytecode q)) paths) in
        Some (Build_summary target time (common_locals p others) (common_shapes p others))
    | _, _ => None
    end.

  (** As [guess], and it counts the steps to the cut. They may be all that a loop around this one
      does in a round. *)
  Definition guess_head (at_site : site) (it : point) (paths : list path) : option summary :=
    let? s := guess at_site it paths in
    let time p := match arrival s p with Some f => clock f | None => 0%N end in
    Some (no_earlier_than (least (map time paths)) s).

  (** Replaces the paths by the most general one of their summary. *)
  Definition merging (guessed : option summary) : checker :=
    match guessed with
    | Some s => fun paths => (Going, most_general s) :: arriving s paths
    | None => pass
    end.

  (** A point of the source. With no cut there, the paths go on apart. So does a single one. *)
  Definition gather (at_site : site) (it : point) : checker := fun paths =>
    merging match paths with [_] => None | _ => guess at_site it paths end paths.

  (** The end of a round. The bytecode must have taken a step since the head: if it could stand
      still while the source goes round, it might do so for ever. *)
  Definition going_back (guessed : option summary) : checker :=
    needing guessed (fun s => arriving (no_earlier_than (N.succ (earliest s)) s)).

  (** Any number of rounds, from paths at the head of a loop to those that break out of it. *)
  Definition cycle (guessed : option summary) (round : checker) : checker :=
    on Breaking (round >> going_back guessed) pass.

  (** A loop, with this summary at its head. It needs none if no path goes round. *)
  Definition looping_with (guessed : option summary) (round : checker) : checker :=
    merging guessed >> cycle guessed round.

  (** A loop. Its head has no cut if the bytecode never goes round, and also if a later point is at
      the same instruction, since an instruction is only ever one cut. Unless the paths are at the
      first cut already, the way to tell is to try. *)
  Definition looping (at_site : site) (round : checker) : checker := fun paths =>
    let attempt guessed := looping_with guessed round paths in
    match guess_head at_site AtHead paths, guess_head at_site AtFirst paths with
    | None, Some s =>
        if forallb (fun p => at_pc (bytecode p) =? meets_at s)%N paths then attempt (Some s) else
        let once := attempt None in
        match taking Lost once with [] => once | _ => attempt (Some s) end
    | guessed, _ => attempt guessed
    end.
End Joins.
