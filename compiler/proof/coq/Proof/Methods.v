(** A method with no mismatch implements its function, or its dispatch. *)

From Impc Require Export Proof.Statements.

Lemma parameter_symbols_denote operands : forall sorts before, have_sorts operands sorts = true ->
  denote_all (before ++ operands) (parameter_symbols (N.of_nat (length before)) sorts) operands.
Proof.
  induction operands as [|v operands IH]; intros [|s sorts] before H; try discriminate; constructor.
  all: apply andb_prop in H as [Hv Hoperands].
  - now apply denotes_new.
  - apply (IH _ (before ++ [v])) in Hoperands.
    now rewrite <- app_assoc, app_length, Nat.add_1_r, Nat2N.inj_succ in Hoperands.
Qed.

Section Activation.
  Context {ex : execution} {act : activation}.

  (** With no path left over, the source can only have left the method, and the machine with it. *)
  Lemma nothing_left_over {A fuel inside before m} {after : A -> _} {time rho p s} :
    left_over inside p = [] -> tracks fuel inside before m after ->
    describes time executing rho p before s ->
    exists why s',
      m s = (Abrupt why, s') /\ ends_call fuel time callers result_sort why (outside s').
  Proof.
    intros Hnone Htracks Hp.
    assert (Honly : forall x q, In (x, q) (inside [p]) -> x = Raising).
    { intros x q Hin. destruct (same_exit_spec x Raising) as [|Hother]; [assumption|].
      apply (in_on_other (after := escaping) Hother) in Hin.
      unfold left_over in Hnone. now rewrite Hnone in Hin. }
    assert (Hnot_lost : ~ is_lost (inside [p])) by now intros [q ?%Honly].
    assert (Hraising : forall x how vs s', explains time (inside [p]) x how vs s' -> x = Raising).
    { now intros x how vs s' [|(q & _ & ?%in_taking%Honly & _)]. }
    assert (H : follows fuel time (inside [p]) after (m s))
      by (apply Htracks; exists p, rho; now split; [left|]).
    destruct (m s) as [[a|why] s']; [now apply Hraising in H|]. exists why, s'.
    split; [reflexivity|].
    destruct why as [| | |[]| |].
    1, 2: now apply Hraising in H.
    all: destruct H as [|H]; [contradiction|]; try exact H.
    (* What is left is an exception that a handler could have caught. *)
    apply app_eq_nil in Hnone as [_ Hescaping]. exact (escaping_sound H Hescaping).
  Qed.

  Lemma describes_entrance {time parameters operands s} : denote_all operands parameters operands ->
    visits time (executing (new_frame subject operands), outside s) ->
    describes time executing operands (entrance parameters) [] s.
  Proof.
    intros Hparameters Hvisit. split; cbn; auto with denotation.
    - now rewrite (Forall2_length Hparameters).
    - exists (place is_long 0 operands) []; cbn; [|constructor|now rewrite Nat.add_0_r].
      apply place_related; [apply is_long_term_sound|assumption].
  Qed.

  (** [left] is what a check leaves over of the method. If that is nothing, it does [source]. *)
  Definition vouches_for (fuel : nat) (left : list term -> flow) (source : procedure) : Prop :=
    forall time parameters operands s,
      left parameters = [] -> denote_all operands parameters operands ->
      visits time (executing (new_frame subject operands), outside s) ->
      let (ended, s') := source (current_line callers) operands s in
      ends_call fuel time callers result_sort (way_out ended) (outside s').

  Variables (source : program) (linked : linkage) (fuel : nat).

  (** * Functions *)

  Lemma function_left_over_sound f : links_below source linked fuel ->
    vouches_for fuel (function_left_over source linked f)
      (fun _ => activate (execute_with source fuel) f).
  Proof.
    intros Hlinks time parameters operands s Hnone Hparameters Hvisit. unfold activate.
    set (start := {| locals := table_of (numbered 0 operands); outside := outside s |}).
    destruct (describes_entrance (s := start) Hparameters Hvisit) as [Hsymbols _ Hpending Hframe].
    destruct (nothing_left_over (time := time) (rho := operands) (s := start) Hnone
                (check_body_sound _ _ _ f Hlinks)) as (why & s' & Hbody & Hends).
    { split; try assumption. now apply table_related_numbered. }
    unfold bind, falling_off in Hbody.
    destruct (execute_with source fuel (body f) start) as [[[]|why'] ?]; injection Hbody as <- <-.
    - now destruct (result_type f).
    - now destruct why'.
  Qed.

  (** * Dispatchers *)

  Notation later := (execute_with source fuel).

  Hypothesis functions_are_right : forall index it, function_callee linked index = Some it ->
    implements fuel it (fun _ => call source later index).

  Lemma forwarding_sound {time rho p operands s index} :
    left_over (forwarding linked (length operands) index) p = [] ->
    describes time executing rho p (rev operands) s ->
    let (ended, s') := call source later index operands s in
    ends_call fuel time callers result_sort (way_out ended) (outside s').
  Proof.
    intros Hnone Hp. rewrite <- (app_nil_r (rev operands)) in Hp.
    assert (Htracks :
      tracks (S fuel) (forwarding linked (length operands) index) (rev operands ++ [])
        (v <- call source later index operands ;; quit (Return v)) (fun _ : unit => [])).
    { eapply (tracks_bind (between := fun v => [v])); [|intros v; apply tracks_returning].
      apply tracks_needing. intros it Hit%functions_are_right.
      apply (tracks_call_of Hit); [apply call_is_orderly|reflexivity]. }
    destruct (nothing_left_over Hnone Htracks Hp) as (why & s' & Hcall & Hends).
    unfold bind in Hcall.
    destruct (call source later index operands s) as [[] ?]; injection Hcall as <- <-.
    all: apply (ends_call_sooner Hends); lia.
  Qed.

  Lemma failing_unset_sound {time rho p vs s} :
    left_over failing_unset p = [] -> describes time executing rho p vs s ->
    visits time
      (Throwing (Stopped (Fault UnsetFunction (current_line callers))) callers, outside s).
  Proof.
    intros Hnone Hp.
    assert (Htracks : tracks 0 failing_unset vs
        (v <- operate OpUnset (current_line callers) [] ;; raise v) (fun _ : unit => [])).
    { eapply (tracks_bind (between := fun v => v :: vs)); [|intros v; apply tracks_throwing].
      apply (tracks_operation_on _ _ _ _ []). now intros actual <-%N.eqb_eq. }
    destruct s as [known []].
    now destruct (nothing_left_over Hnone Htracks Hp) as (why & s' & [= <- <-] & Hends).
  Qed.

  (** Whatever the value, the switch goes to a target that has been checked for it. *)
  Lemma switch_left_over_sound {t p cases default time rho operands s} callee :
    switch_left_over linked (candidates source t) (length operands) p cases default = [] ->
    describes time executing rho (switched p (switch_target cases default (number_in callee)))
      (rev operands) s ->
    let (ended, s') := call_value source later t (current_line callers) callee operands s in
    ends_call fuel time callers result_sort (way_out ended) (outside s').
  Proof.
    intros [Hmembers Hothers]%app_eq_nil Hp. unfold call_value.
    destruct (lookup Z.eqb (number_in callee) (candidates source t)) as [index|] eqn:Hmember.
    - apply lookup_some in Hmember; [|apply Z.eqb_eq].
      exact (forwarding_sound (flat_map_nil Hmembers Hmember) Hp).
    - refine (failing_unset_sound (flat_map_nil Hothers _) Hp). unfold switch_target.
      destruct (lookup Z.eqb (number_in callee) cases) as [target|] eqn:Hcase; [right|now left].
      apply lookup_some in Hcase; [|apply Z.eqb_eq].
      apply in_map_iff. exists (number_in callee, target). now rewrite filter_In, Hmember.
  Qed.

  Lemma dispatcher_left_over_sound t :
    vouches_for fuel (dispatcher_left_over linked (candidates source t))
      (fun line operands => call_value source later t line (hd Nothing operands) (tl operands)).
  Proof.
    intros time parameters all s Hnone Hparameters Hentry%(describes_entrance Hparameters).
    set (rho := all) in Hparameters at 1, Hentry. clearbody rho.
    unfold dispatcher_left_over, at_event, apply_rule in Hnone.
    set (p := caught_up _) in Hnone. inspect Hnone as [out|] naming H. subst out.
    obtain H as here naming Hfetch.
    inspect H as [| | | | | | | | | | | |cases default| | | |] naming Hinstruction.
    destruct Hparameters as [|value callee parameters operands Hcallee Hoperands]; [discriminate|].
    assert (Hp : describes time executing rho p (rev operands) s).
    { now apply describes_caught_up, (describes_pending Hentry), Forall2_rev. }
    clearbody p. destruct (Hp) as [_ _ _ [slots stack Hslots Hstack Hvisit]].
    inspect H as [|key rest] naming Hkey. granted H as [Hsame Hint]%andb_prop. injection H as H.
    apply Forall2_uncons in Hstack as (top & below & -> & Htop & Hbelow).
    destruct (same_term_sound Hcallee Htop Hsame).
    destruct (number_inv callee W32 (is_of_sort_sound Htop Hint)) as (n & -> & _).
    rewrite (Forall2_length Hoperands) in H.
    eapply (switch_left_over_sound (Int n) H), (describes_bytecode Hp). rewrite Hkey.
    eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
    now apply (shows_moved Hvisit).
  Qed.
End Activation.

Lemma no_mismatches {ex : execution} {it locals hinted check} fuel source :
  mismatches loaded it locals hinted check = [] ->
  (forall act : activation, vouches_for fuel (check in_scene) source) -> implements fuel it source.
Proof.
  unfold mismatches. intros H Hcheck. obtain H as m naming Hmethod.
  inspect H as [|] naming Hshape. apply andb_prop in Hshape as [Hhandlers Harity%Nat.eqb_eq].
  exists m. do 2 (split; [assumption|]). intros time frames operands s Hsorts.
  apply (Hcheck (Build_activation (scene_for m (gives it) locals hinted) frames Hhandlers) _ _ _ _
           (map_eq_nil _ _ H)).
  exact (parameter_symbols_denote _ _ [] Hsorts).
Qed.
