(** A method with no mismatch in it or in its pieces implements its function, or its dispatch. *)

From Impc Require Export Proof.Statements.

Lemma parameter_symbols_denote operands : forall types before, have_types operands types = true ->
  denote_all (before ++ operands) (parameter_symbols (N.of_nat (length before)) types) operands.
Proof.
  induction operands as [|v operands IH]; intros [|t types] before H; try discriminate; constructor.
  all: apply andb_prop in H as [Hv Hoperands].
  - now apply denotes_new.
  - apply (IH _ (before ++ [v])) in Hoperands.
    now rewrite <- app_assoc, app_length, Nat.add_1_r, Nat2N.inj_succ in Hoperands.
Qed.

Lemma parameter_symbols_length types :
  forall name, length (parameter_symbols name types) = length types.
Proof. induction types; cbn; auto. Qed.

Section Activation.
  Context {ex : execution} {act : activation}.

  (** With no path left over, the source can only have left the method, and the machine with it. *)
  Lemma nothing_left_over {A fuel inside before m} {after : A -> _} {time rho p s} :
    left_over inside p = [] -> tracks fuel inside before m after ->
    describes time executing rho p before s ->
    exists why s', m s = (Abrupt why, s') /\ leaves fuel time why (outside s').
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

  (** The run is at the start of [it], as any data describe it that stand for what it receives. *)
  Definition starts (it : callee) (operands : list value) (time : nat) (s : state) : Prop :=
    denote_all operands (parameter_symbols 0 (expects it)) operands /\
    forall data,
      (forall j k vs, Forall2 (represents operands j k) (receives it) vs ->
                      Forall2 (represents operands j k) data vs) ->
      describes time executing operands (entrance it data) [] s.

  Lemma entered_starts {it m operands time s} :
    get members (entry it) = Some m -> called_by it = Static -> borrowed = reserved (lent it) ->
    enters it operands time callers (outside s) -> starts it operands time s.
  Proof.
    intros Hm Hstatic Hborrowed (Htypes & Halike & k & received & Hkeeps & Hreceived & Hvisit).
    unfold invoke in Hvisit. rewrite Hstatic, (proj1 (members_are_loaded _ _ Hm)) in Hvisit.
    apply (parameter_symbols_denote _ _ []) in Htypes. split; [assumption|].
    intros data Hdata. split; cbn; auto with denotation.
    - now rewrite <- (Forall2_length Htypes), parameter_symbols_length.
    - exists first_renaming k first_memory (place is_long 0 received) [] []; cbn; try constructor.
      all: auto using evolves_refl.
      + intros a b []%(keeps_private _ _ _ _ _ Hkeeps). lia.
      + apply place_related; [apply is_long_datum_sound|auto].
      + unfold method_of. cbn. now rewrite Hm, Nat.add_0_r.
  Qed.

  (** [left] is what a check leaves over of [it]. If that is nothing, it does [source]. *)
  Definition vouches_for (fuel : nat) (it : callee) (left : flow) (source : procedure) : Prop :=
    forall time operands s, left = [] -> starts it operands time s ->
      let (ended, s') := source (current_line callers) operands s in
      leaves fuel time (way_out ended) (outside s').

  Variables (source : program) (linked : linkage) (fuel : nat).

  (** * Functions *)

  Lemma function_left_over_sound f it : links_below source linked fuel ->
    vouches_for fuel it (function_left_over source linked f it)
      (activate (execute_with source fuel) f).
  Proof.
    intros Hlinks time operands s Hnone [Hparameters Hstart]. unfold activate.
    set (start := {| locals := table_of (numbered 0 operands); outside := outside s |}).
    destruct (Hstart (receives it)) as [Hsymbols _ Hpending Hframe]; [auto|].
    destruct (nothing_left_over (time := time) (rho := operands) (s := start) Hnone
                (check_body_sound _ _ _ f Hlinks)) as (why & s' & Hbody & Hends).
    { split; try assumption. now apply table_related_numbered. }
    unfold bind, falling_off in Hbody.
    destruct (execute_with source fuel _ (body f) start) as [[[]|why'] ?]; injection Hbody as <- <-.
    - now destruct (result_type f).
    - destruct why'; try assumption; now destruct Hends as (? & ? & _ & _ & []).
  Qed.

  (** * Dispatchers *)

  Notation later := (execute_with source fuel).

  Hypothesis functions_are_right : forall index it, function_callee linked index = Some it ->
    implements fuel it (call source later index).

  Lemma forwarding_sound {time rho p operands s index} :
    left_over (forwarding linked (length operands) index) p = [] ->
    describes time executing rho p (rev operands) s ->
    let (ended, s') := call source later index (current_line callers) operands s in
    leaves fuel time (way_out ended) (outside s').
  Proof.
    intros Hnone Hp. rewrite <- (app_nil_r (rev operands)) in Hp.
    assert (Htracks :
      tracks (S fuel) (forwarding linked (length operands) index) (rev operands ++ [])
        (v <- call source later index (current_line callers) operands ;; quit (Return v))
        (fun _ : unit => [])).
    { eapply (tracks_bind (between := fun v => [v])); [|intros v; apply tracks_returning].
      apply tracks_needing. intros it Hit%functions_are_right.
      apply (tracks_call_of (line := 0) Hit), call_is_orderly. }
    destruct (nothing_left_over Hnone Htracks Hp) as (why & s' & Hcall & Hends).
    unfold bind in Hcall.
    destruct (call source later index (current_line callers) operands s) as [[] ?];
      injection Hcall as <- <-.
    all: apply (ends_call_sooner Hends); lia.
  Qed.

  Lemma failing_unset_sound {time rho p vs s} :
    left_over failing_unset p = [] -> describes time executing rho p vs s ->
    leaves fuel time (Raise (Stopped (Fault UnsetFunction (current_line callers)))) (outside s).
  Proof.
    intros Hnone Hp.
    assert (Htracks : tracks fuel failing_unset vs
        (v <- operate OpUnset (current_line callers) [] ;; raise v) (fun _ : unit => [])).
    { eapply (tracks_bind (between := fun v => v :: vs)); [|intros v; apply tracks_throwing].
      apply (tracks_operation_on _ _ 0 []). }
    destruct s as [known []].
    now destruct (nothing_left_over Hnone Htracks Hp) as (why & s' & [= <- <-] & Hends).
  Qed.

  (** A value that is no member's takes one of the ways that have been listed. *)
  Lemma ways_on_sound {time rho f w members value callee ways} :
    shows time executing rho f w -> denotes rho value callee ->
    lookup Z.eqb (number_in callee) members = None -> ways_on members value f = Some ways ->
    exists next, In next ways /\ shows time executing rho next w.
  Proof.
    unfold ways_on. intros Hshows Hvalue Hother H. inspect H as [it|] naming Hbranch.
    { injection H as <-. destruct (branch_step Hshows Hbranch) as (a & b & _ & _ & Hnext).
      eexists. split; [|exact Hnext]. destruct (holds _ _ _); cbn; auto. }
    destruct (fetch f) as [here|] eqn:Hfetch; [cbn [option_map] in H|discriminate].
    inspect H as [| | | | | | | | | | | |cases default| | | | | |] naming Hinstruction.
    inspect H as [|[key| |] rest] naming Hkey. granted H as [Hsame Hint]%andb_prop.
    injection H as <-.
    destruct (number_inv callee W32 (is_of_sort_sound Hvalue Hint)) as (n & -> & _).
    eexists. split; [|apply (switch_step Hshows Hfetch Hinstruction Hkey n)].
    - unfold switch_target.
      destruct (lookup Z.eqb n cases) as [target|] eqn:Hcase; [right|now left].
      apply lookup_some in Hcase; [|apply Z.eqb_eq]. cbn in Hother.
      rewrite map_map. apply in_map_iff. exists (n, target). now rewrite filter_In, Hother.
    - destruct Hshows. rewrite Hkey in Hstack.
      apply Forall2_uncons in Hstack as (? & ? & _ & (ours & Hours & _) & _).
      now rewrite (same_term_sound Hvalue Hours Hsame).
  Qed.

  Lemma unset_left_over_sound {time rho vs s members value callee depth} :
    denotes rho value callee -> lookup Z.eqb (number_in callee) members = None -> forall {p},
    unset_left_over depth members value p = [] -> describes time executing rho p vs s ->
    leaves fuel time (Raise (Stopped (Fault UnsetFunction (current_line callers)))) (outside s).
  Proof.
    intros Hvalue Hother. induction depth as [|less IH]; intros p Hnone Hp%describes_caught_up.
    - exact (failing_unset_sound Hnone Hp).
    - cbn [unset_left_over] in Hnone. inspect Hnone as [ways|] naming Hways;
        [|exact (failing_unset_sound Hnone Hp)].
      destruct (ways_on_sound (knows_frame Hp) Hvalue Hother Hways) as (next & Hin & Hnext).
      exact (IH _ (flat_map_nil Hnone Hin) (describes_bytecode Hp Hnext)).
  Qed.

  Lemma dispatcher_left_over_sound depth t it :
    vouches_for fuel it (dispatcher_left_over linked depth (candidates source t) it)
      (fun line operands => call_value source later t line (hd Nothing operands) (tl operands)).
  Proof.
    intros time all s Hnone [Hparameters Hstart].
    set (rho := all) in Hparameters at 1, Hstart. clearbody rho.
    unfold dispatcher_left_over in Hnone.
    destruct Hparameters as [|value callee parameters operands Hcallee Hoperands]; [discriminate|].
    destruct (receives it) as [|first others]; [discriminate|].
    inspect Hnone as [|] naming Hfirst. apply andb_prop in Hfirst as [Hsame Hint].
    apply app_eq_nil in Hnone as [Hmembers Hothers]. unfold call_value. cbn [hd tl].
    destruct (lookup Z.eqb (number_in callee) (candidates source t)) as [index|] eqn:Hmember.
    - destruct (number_inv callee W32 (is_of_sort_sound Hcallee Hint)) as (n & -> & _).
      apply lookup_some, (flat_map_nil Hmembers) in Hmember; [|apply Z.eqb_eq].
      rewrite (Forall2_length Hoperands) in Hmember. eapply (forwarding_sound Hmember).
      eapply describes_pending; [apply Hstart|now apply Forall2_rev].
      intros j k ? (v & vs & -> & Hv & ?)%Forall2_uncons. constructor; [|assumption].
      exists (Int n). split; [reflexivity|exact (is_term_sound Hcallee Hv Hsame)].
    - eapply (unset_left_over_sound Hcallee Hmember Hothers), Hstart. auto.
  Qed.
End Activation.

Lemma members_among_sound {c indexes index m} :
  get (members_among (catalogue_of c) indexes) index = Some m ->
  item (methods c) index = Some m /\ catches_only_throws m = true.
Proof.
  induction indexes as [|other rest IH]; cbn [members_among fold_right catalogue_of by_index].
  - now rewrite get_empty.
  - rewrite get_numbered. destruct (item _ other) as [found|] eqn:Hfound; [|exact IH].
    destruct (catches_only_throws found) eqn:Hhandlers; [|exact IH].
    rewrite get_set. destruct (N.eqb_spec index other) as [->|]; [now intros [= <-]|exact IH].
Qed.

Lemma no_mismatches {ex : execution} {packs it hinted locals check} fuel source :
  mismatches (catalogue_of loaded) packs it hinted locals check = [] ->
  (forall act : activation, vouches_for fuel it (check in_scene) source) ->
    implements fuel it source.
Proof.
  unfold mismatches. intros H Hcheck. set (sc := scene_for _ _ _ _ _) in H.
  obtain H as m naming Hmethod. inspect H as [|] naming Harity.
  apply andb_prop in Harity as [Harity%Nat.eqb_eq Hstatic%decided_true].
  exists m. split; [apply (members_among_sound Hmethod)|]. split; [assumption|].
  intros began time frames operands s Henters.
  set (act := Build_activation ex sc began frames (fun _ _ => members_among_sound)).
  exact (Hcheck act _ _ _ (map_eq_nil _ _ H)
           (entered_starts (act := act) Hmethod Hstatic eq_refl Henters)).
Qed.
