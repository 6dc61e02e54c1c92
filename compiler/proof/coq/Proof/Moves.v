(** The silent moves of the source. *)

From Impc Require Export Proof.Flow.

Section Moves.
  Context {ex : execution} {act : activation}.

  Lemma describes_pending {base how rho p vs s ts vs'} :
    describes base how rho p vs s -> denote_all rho ts vs' ->
    describes base how rho (with_pending p ts) vs' s.
  Proof. now intros []. Qed.

  Lemma describes_bytecode {base how how' rho p vs s f} :
    describes base how rho p vs s -> shows base how' rho f (outside s) ->
    describes base how' rho (with_bytecode p f) vs s.
  Proof. now intros []. Qed.

  Lemma goes_on {base rho p vs s others} :
    describes base executing rho p vs s ->
    explains base ((Going, p) :: others) Going executing vs s.
  Proof. intros Hp. apply (explains_by Hp). now left. Qed.

  Lemma adjusts_push v vs : adjusts (push v) vs (v :: vs).
  Proof.
    apply tracks_each. intros base rho p s out Hp [= <-].
    eapply goes_on, (describes_pending Hp). constructor; [reflexivity|apply Hp].
  Qed.

  Lemma adjusts_shuffle i vs vs' :
    rearrange (fun _ => false) i vs = Some vs' -> adjusts (shuffle i) vs vs'.
  Proof.
    intros Hvs. apply tracks_each. intros base rho p s out Hp H.
    obtain H as ts naming Hts. injection H as <-. eapply goes_on, (describes_pending Hp).
    apply (rearrange_related (long_b := fun _ => false) (fun _ _ _ => eq_refl) (knows_pending Hp))
      in Hts as (? & ? & ?).
    congruence.
  Qed.

  Lemma adjusts_drop v vs : adjusts drop (v :: vs) vs.
  Proof. apply adjusts_shuffle. now destruct vs as [|? []]. Qed.

  Lemma adjusts_copy v vs : adjusts (copy 0) (v :: vs) (v :: v :: vs).
  Proof. apply adjusts_shuffle. now destruct vs as [|? []]. Qed.

  Lemma adjusts_copy_under_one v x vs : adjusts (copy 1) (v :: x :: vs) (v :: x :: v :: vs).
  Proof. apply adjusts_shuffle. now destruct vs. Qed.

  Lemma adjusts_copy_under_two v x y vs :
    adjusts (copy 2) (v :: x :: y :: vs) (v :: x :: y :: v :: vs).
  Proof. apply adjusts_shuffle. now destruct vs. Qed.

  Lemma tracks_get_local fuel index vs :
    tracks fuel (get_local index) vs (read_local index) (fun v => v :: vs).
  Proof.
    apply tracks_each. intros base rho p s out Hp H. obtain H as t naming Ht. injection H as <-.
    apply Hp in Ht as (v & Hv & Ht). unfold read_local. rewrite Hv.
    eapply goes_on, (describes_pending Hp). constructor; [assumption|apply Hp].
  Qed.

  Lemma tracks_set_local fuel index v vs :
    tracks fuel (set_local index) (v :: vs) (write_local index v) (fun nothing => nothing :: vs).
  Proof.
    apply tracks_each. intros base rho p s out [Hsymbols Hvariables Hpending Hframe] H.
    destruct (pending p) as [|t below]; [discriminate|]. injection H as <-.
    apply Forall2_both in Hpending as [Ht Hbelow].
    apply (goes_on (rho := rho)). split; cbn; auto with denotation.
  Qed.

  Lemma tracks_scoped {A} fuel declares inside before (m : computation A) after :
    tracks fuel inside before m after -> tracks fuel (scoped declares inside) before m after.
  Proof.
    intros Hinside base paths s H%Hinside.
    assert (Hin : forall x p, In (x, p) (inside paths) ->
              In (x, with_variables p (without declares (variables p)))
                (scoped declares inside paths)).
    { intros x p Hp. apply in_map_iff. now exists (x, p). }
    assert (Hlost : is_lost (inside paths) -> is_lost (scoped declares inside paths)).
    { intros [p Hp%Hin]. eexists. exact Hp. }
    assert (Hexplains : forall x how vs s, explains base (inside paths) x how vs s ->
                                           explains base (scoped declares inside paths) x how vs s).
    { intros x how vs s' [|(p & rho & Hp%in_taking%Hin & [? Hvariables ? ?])]; [left; auto|].
      refine (explains_by (rho := rho) _ Hp). split; try assumption.
      intros key t Ht%get_without. auto. }
    destruct (m s) as [[a|why] s']; cbn in *; [auto|].
    unfold accounts_for in *. destruct (exit_for why); [auto|tauto].
  Qed.
End Moves.
