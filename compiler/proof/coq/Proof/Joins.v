(** Joins and loops: a path that fits a summary is an instance of its most general path. *)

From Impc Require Export Proof.Calls.

(** * The most general path, built up over a fixed state and frame *)

Section Generalising.
  Variables (source_locals frame_slots : table value) (meeting time : N).

  (** [p] knows nothing false of the two sides, both of which have [vs] on their stacks. *)
  Record is_true_of (rho : valuation) (p : path) (vs : list value) : Prop := {
    true_count : symbols p = N.of_nat (length rho);
    true_variables : denote_table rho (variables p) source_locals;
    true_pending : denote_all rho (pending p) vs;
    true_slots : denote_table rho (in_slots (bytecode p)) frame_slots;
    true_stack : denote_all rho (on_stack (bytecode p)) vs;
    true_pc : at_pc (bytecode p) = meeting;
    true_clock : clock (bytecode p) = time
  }.

  Lemma new_symbol_denotes {rho p vs v k} : is_true_of rho p vs -> has_kind v k ->
    denotes (rho ++ [v]) (new_symbol p k) v /\ N.succ (symbols p) = N.of_nat (length (rho ++ [v])).
  Proof.
    intros [Hcount] Hkind. unfold new_symbol. rewrite Hcount, app_length.
    split; [now apply denotes_new|cbn; lia].
  Qed.

  Definition holds_at_home (local : N * (N * sort)) : Prop :=
    let '(index, (slot, s)) := local in
    exists v,
      get source_locals index = Some v /\ get frame_slots slot = Some v /\ has_sort v s = true.

  Lemma add_locals_true blank locals : is_true_of [] blank [] -> Forall holds_at_home locals ->
    exists rho, is_true_of rho (fold_right add_local blank locals) [].
  Proof.
    intros Hblank.
    induction 1 as [|[index [slot s]] locals (v & Hlocal & Hslot & Hsort) _ [rho IH]]; [eauto|].
    destruct (new_symbol_denotes (k := OfSort s) IH Hsort), IH.
    exists (rho ++ [v]). split; cbn; eauto using table_related_learn with denotation.
  Qed.

  Definition is_instance (shape : term) (v : value) : Prop :=
    match shape with Known constant => v = constant | Symbol _ k _ => has_kind v k end.

  Lemma add_operands_true rho p shapes vs : is_true_of rho p [] -> Forall2 is_instance shapes vs ->
    exists rho, is_true_of rho (fold_right add_operand p shapes) vs.
  Proof.
    intros Hp. induction 1 as [|[constant|name k offset] v shapes vs Hv _ [rho' IH]]; [eauto|..].
    - exists rho'. destruct IH. split; cbn; auto.
    - destruct (new_symbol_denotes IH Hv), IH. exists (rho' ++ [v]).
      split; cbn; auto with denotation.
  Qed.
End Generalising.

Arguments add_operands_true {source_locals frame_slots meeting time rho p shapes vs}.

Lemma is_at_home_sound {rho p f locals slots} local :
  denote_table rho (variables p) locals -> denote_table rho (in_slots f) slots ->
  is_at_home p f local = true -> holds_at_home locals slots local.
Proof.
  destruct local as [index [slot s]]. unfold is_at_home. intros Hvariables Hslots H.
  obtain H as ours naming Hours. obtain H as theirs naming Htheirs.
  apply Hvariables in Hours as (v & Hv & Hours). apply Hslots in Htheirs as (v' & Hv' & Htheirs).
  apply andb_prop in H as [<-%(same_term_sound Hours Htheirs) Hsort%(is_of_sort_sound Hours)].
  now exists v.
Qed.

Lemma has_shapes_sound {rho ts vs} : denote_all rho ts vs ->
  forall shapes, all2 has_shape ts shapes = true -> Forall2 is_instance shapes vs.
Proof.
  induction 1 as [|t v ts vs Ht _ IH]; intros [|shape shapes] H; try easy.
  apply andb_prop in H as [Hshape Hshapes]. constructor; [|auto]. destruct shape.
  - exact (same_term_sound Ht (denotes_known _ _) Hshape).
  - exact (is_of_kind_sound Ht Hshape).
Qed.

Section Joins.
  Context {ex : execution} {act : activation}.

  (** If the clock is [spare] steps past the summary's, those steps can be added to the base. *)
  Lemma fits_summary_sound {base rho p f vs s} it spare :
    describes base executing rho p vs s -> shows base executing rho f (outside s) ->
    fits_summary (no_earlier_than (spare + earliest it) it) p f = true ->
    covers (N.to_nat spare + base) executing [most_general it] vs s.
  Proof.
    unfold fits_summary. cbn [no_earlier_than meets_at earliest live shapes].
    intros [_ Hvariables Hpending _] [slots stack Hslots Hstack Hvisit] H.
    inspect H as [|] naming Hplace. apply andb_prop in Hplace as [Hpc%N.eqb_eq Hclock%N.leb_le].
    apply andb_prop in H as [[Hlive Hsame]%andb_prop Hshapes%(has_shapes_sound Hpending)].
    apply (same_terms_sound Hpending Hstack) in Hsame as <-.
    assert (Htrue : exists rho,
      is_true_of (locals s) slots (meets_at it) (earliest it) rho (most_general it) vs).
    { edestruct add_locals_true as [rho' Hlocals]; cycle 2.
      - exact (add_operands_true Hlocals Hshapes).
      - split; cbn; auto with denotation.
      - apply Forall_forall. intros local Hin.
        exact (is_at_home_sound _ Hvariables Hslots (proj1 (forallb_forall _ _) Hlive _ Hin)). }
    destruct Htrue as [rho' [? ? ? ? ? Hmeeting Htime]].
    exists (most_general it), rho'. split; [now left|]. split; try assumption.
    exists slots vs; [assumption..|].
    rewrite Hmeeting, Htime, <- Hpc. apply (visits_sooner Hvisit). lia.
  Qed.

  Lemma arriving_sound {base paths vs s} it spare : covers base executing paths vs s ->
    is_lost (arriving (no_earlier_than (spare + earliest it) it) paths) \/
    covers (N.to_nat spare + base) executing [most_general it] vs s.
  Proof.
    intros (p & rho & Hin & Hp).
    destruct (arrival (no_earlier_than (spare + earliest it) it) p) as [f|] eqn:Harrival.
    - right. destruct (run_until_sound (knows_frame Hp) Harrival) as [Hshows Hfits].
      exact (fits_summary_sound _ _ Hp Hshows Hfits).
    - left. exists p. apply in_flat_map. exists p. unfold apply_rule. rewrite Harrival.
      now split; [|left].
  Qed.

  Lemma adjusts_merging guessed vs : adjusts (merging guessed) vs vs.
  Proof.
    destruct guessed as [it|]; [|apply (tracks_pass 0 tt (fun _ => vs))].
    intros base paths s [[p Hlost]|(p & rho & [<-|[]] & Hp)]%(arriving_sound it 0).
    - left. exists p. right. now destruct it.
    - exact (goes_on Hp).
  Qed.

  Lemma adjusts_gather at_site it vs : adjusts (gather at_site it) vs vs.
  Proof. intros base paths. apply adjusts_merging. Qed.

  (** * Loops *)

  Lemma going_back_sound {base paths s} guessed entering : covers base executing paths [] s ->
    is_lost (going_back guessed paths) \/
    covers (S base) executing (taking Going (merging guessed entering)) [] s.
  Proof.
    intros Hcovers. destruct guessed as [it|]; [|left; exact (reject_is_lost Hcovers)].
    destruct (arriving_sound it 1 Hcovers) as [Hlost|(p & rho & [<-|[]] & Hp)].
    - left. now rewrite N.add_1_l in Hlost.
    - right. exists (most_general it), rho. now split; [left|].
  Qed.

  Lemma looping_has_a_guess at_site round paths :
    exists guessed, looping at_site round paths = looping_with guessed round paths.
  Proof.
    unfold looping.
    destruct (guess_head at_site AtHead paths), (guess_head at_site AtFirst paths); eauto.
    destruct (forallb _ _); [eauto|]. destruct (taking Lost _); eauto.
  Qed.

  Section Loop.
    Variables (check_round : checker) (round loop : nat -> computation unit).

    (** [loop] is the loop with each amount of fuel, and [round] is its first round. *)
    Hypothesis loop_without_fuel : forall s, loop 0 s = quit Timeout s.
    Hypothesis loop_with_fuel :
      forall less s, loop (S less) s = until_break (round less) (loop less) s.

    (** By induction on the fuel. Each round spends one unit of it, and adds a step to the base. *)
    Lemma cycle_sound guessed entering fuel :
      (forall less, less < fuel -> tracks (S less) check_round [] (round less) (fun _ => [])) ->
      let head := taking Going (merging guessed entering) in
      forall base s, covers base executing head [] s ->
        follows fuel base (cycle guessed check_round head) (fun _ => []) (loop fuel s).
    Proof.
      intros Hround head. induction fuel as [|less IH]; intros base s Hcovers.
      { rewrite loop_without_fuel. now apply (tracks_timeout (cycle guessed check_round) []). }
      apply (Hround less (le_n _)) in Hcovers as Hfirst.
      rewrite loop_with_fuel. unfold until_break. destruct (round less s) as [[[]|why] s'].
      - destruct Hfirst as [[p Hlost]|[[p Hlost]|Hagain]%(going_back_sound guessed entering)].
        + apply follows_lost. exists p. now do 2 (apply in_on_other; [discriminate|]).
        + apply follows_lost. exists p. apply in_on_other; [discriminate|]. apply in_or_app.
          now right.
        + apply follows_after_step, IH; auto.
      - assert (Hleft :
          accounts_for (S less) base ((check_round >> going_back guessed) head) why s').
        { apply (accounts_for_on_other Hfirst); [apply never_going|discriminate]. }
        destruct why as [| | |[]| |]; try now apply (accounts_for_on_other Hleft).
        apply (follows_on Hleft); [discriminate|apply explains_leave].
    Qed.

    Lemma tracks_looping at_site fuel :
      (forall less, less < fuel -> tracks (S less) check_round [] (round less) (fun _ => [])) ->
      tracks fuel (looping at_site check_round) [] (loop fuel) (fun _ => []).
    Proof.
      intros Hround base paths s Hcovers.
      destruct (looping_has_a_guess at_site check_round paths) as [guessed ->].
      apply (follows_on (adjusts_merging guessed _ _ _ _ Hcovers)); [discriminate|].
      now apply cycle_sound.
    Qed.
  End Loop.
End Joins.
