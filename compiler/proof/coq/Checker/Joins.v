(** Where paths become one: at a join, and at the head of a loop.

    The checker guesses a summary of the paths that come to a cut. Then it checks that the bytecode
    of each one goes on silently to a state that fits the summary, and continues with the most
    general such state. Only that check is proved, and nothing about the guess. *)

From Impc Require Export Checker.Events Checker.Summaries.

(** The terms of [p] that the symbols of [s] stand for. *)
Definition named_terms (s : summary) (p : path) : option (list term) :=
  provided length (pending p) =? length (shapes s) in
  option_map (app (pending p)) (all_of (get (variables p)) (live s)).

(** Whether the source of [p] and the frames [f] are an instance of [s]. *)
Definition fits_summary (s : summary) (p : path) (f : image) : bool :=
  if is_at (meets_at s) f && (earliest s <=? clock f)%N then
    match named_terms s p with
    | Some ts =>
        let o := overlay_of ts 0 (own (frames s)) in
        all2 (term_matches o) (shapes s) (pending p)
        && table_matches Some (term_matches o) (known s) (variables p)
        && image_matches o (frames s) f
    | None => false
    end
  else false.

(** The path that knows what [s] says, and no more. *)
Definition most_general (s : summary) : path :=
  Build_path (N.of_nat (length (shapes s) + length (live s))) (known s) (shapes s)
    (Build_image (frames s) (suspended (frames s)) (own (frames s)) (earliest s)).

Definition no_earlier_than (time : N) (s : summary) : summary :=
  Build_summary (shapes s) (live s) (known s) (frames s) time.

Section Joins.
  Context {sc : scene}.

  (** The first image of [p] that fits [s]. A loop can pass the cut before it is in step there. *)
  Definition arrival (s : summary) (p : path) : option image :=
    run_until (fits_summary s p) patience (bytecode p).

  (** Ends the paths that come to fit [s]. *)
  Definition arriving (s : summary) : checker := each (fun p => let? _ := arrival s p in Some []).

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
        if forallb (fun p => is_at (meets_at s) (bytecode p)) paths then attempt (Some s) else
        let once := attempt None in
        match taking Lost once with [] => once | _ => attempt (Some s) end
    | guessed, _ => attempt guessed
    end.
End Joins.
