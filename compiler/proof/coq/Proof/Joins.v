(** Joins and loops: a path that fits a summary is an instance of its most general path. *)

From Impc Require Export Proof.Calls.

Lemma named_terms_sound {rho it p ts vs locals} :
  denote_all rho (pending p) vs -> denote_table rho (variables p) locals ->
  named_terms it p = Some ts ->
  exists values, denote_all rho ts values /\ length values = length (shapes it) + length (live it).
Proof.
  unfold named_terms. intros Hpending Hvariables H. granted H as <-%Nat.eqb_eq.
  destruct (all_of _ _) as [found|] eqn:Hfound; [|discriminate]. injection H as <-.
  assert (exists values, denote_all rho found values /\ length values = length (live it))
    as (values & ? & <-).
  { apply all_of_found in Hfound.
    induction Hfound as [|index t ? ? (v & _ & ?)%Hvariables _ (values & ? & IH)]; [now exists []|].
    exists (v :: values). cbn. auto. }
  exists (vs ++ values). rewrite app_length, (Forall2_length Hpending). auto using Forall2_app.
Qed.

Section Joins.
  Context {ex : execution} {act : activation}.

  (** If the clock is [spare] steps past the summary's, those steps can be added to the base. *)
  Lemma fits_summary_sound {base rho p f vs s} it spare :
    describes base executing rho p vs s -> shows base executing rho f (outside s) ->
    fits_summary (no_earlier_than (spare + earliest it) it) p f = true ->
    covers (N.to_nat spare + base) executing [most_general it] vs s.
  Proof.
    unfold fits_summary. change (named_terms (no_earlier_than _ it)) with (named_terms it).
    cbn [no_earlier_than earliest frames known shapes]. intros [_ Hvariables Hpending _] [] H.
    inspect H as [|] naming Hplace. apply andb_prop in Hplace as [_ Hclock%N.leb_le].
    obtain H as ts naming Hnamed.
    destruct (named_terms_sound Hpending Hvariables Hnamed) as (values & Hts & Hcount).
    apply andb_prop in H as [[Hshapes Hknown]%andb_prop [Hlayers Hstore]%andb_prop].
    eassert (Hframes : Forall2 _ (top (frames it) :: _) (frame_at f slots stack :: below)).
    { refine (Forall2_matched Hlayers _ (layer_matches_sound Hts)).
      exact (Forall2_cons _ _ (Pictures _ _ _ _ Hslots Hstack) Hbelow). }
    apply Forall2_both in Hframes as [Htop Hothers].
    inversion Htop as [? ? Hits Hdata [Hmethod Hpc]].
    exists (most_general it), values. split; [now left|].
    split; cbn [most_general symbols variables pending].
    - now rewrite Hcount.
    - exact (table_related_matched Hknown Hvariables (term_matches_sound Hts)).
    - exact (Forall2_matched Hshapes Hpending (term_matches_sound Hts)).
    - eexists j _ m' slots stack below; [|exact Hits|exact Hdata|exact Hothers|].
      + split; [apply Hbacks..|exact (store_matches_sound Hts Hstore (backs_keeps Hbacks))|].
        intros a b [_ Hab]%overlaid_inv. rewrite N.add_0_r in Hab. now apply Hbacks.
      + cbn [most_general bytecode top clock]. rewrite Hmethod, Hpc. apply (visits_sooner Hvisit).
        lia.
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
