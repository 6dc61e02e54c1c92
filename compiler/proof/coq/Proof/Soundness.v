(** The theorem: a build that the checker accepts is equivalent to its source, and never stuck. *)

From Impc Require Export Checker.Check.
From Impc Require Import Proof.Callees Proof.Safety.

Lemma item_map_combine {A B C} {make : A * B -> C} {xs ys index c} :
  item (map make (combine xs ys)) index = Some c ->
  exists x y, item xs index = Some x /\ c = make (x, y).
Proof.
  unfold item. generalize (N.to_nat index) as n. revert ys.
  induction xs as [|x xs IH]; intros [|y ys] [|n]; cbn; try discriminate; [intros [= <-]|]; eauto.
Qed.

Lemma same_presets_sound {a b} : same_presets a b = true ->
  a = b /\ forall index v, In (index, v) (constant_fields a) -> is_constant v = true.
Proof.
  destruct a as [ours x], b as [theirs y]. unfold same_presets.
  cbn [constant_fields arguments_field].
  intros [Hconstants Harguments]%andb_prop.
  replace y with x by (destruct x, y; try easy; now apply N.eqb_eq in Harguments as ->).
  enough (ours = theirs /\ forall index v, In (index, v) ours -> is_constant v = true)
    as [-> ?] by easy.
  revert theirs Hconstants. induction ours as [|[i u] ours IH]; intros [|[j v] theirs]; try easy.
  intros [[Hindex%N.eqb_eq Hv]%andb_prop [-> Hrest]%IH]%andb_prop. cbn [fst snd] in *. subst j.
  destruct (same_term_sound (denotes_known [] u) (denotes_known [] v) Hv). split; [reflexivity|].
  intros index x' [[= _ <-]|]; [now destruct u|eauto].
Qed.

Section Accepted.
  Context {ex : execution} (source : program) (h : hints).
  Notation named := (catalogue_of loaded).
  Hypothesis accepted : forall lines, In lines (all_mismatches source loaded h named) -> lines = [].

  Notation linked := (linkage_of source loaded h named).

  (** * Every method is right, by induction on the fuel *)

  Lemma unit_is_right {fuel it f hinted} : links_below source linked fuel ->
    In (it, (f, hinted))
      (function_units source h named ++ top_level_units source loaded h) ->
    implements fuel it (activate (execute_with source fuel) f).
  Proof.
    intros Hlinks Hin. eapply no_mismatches.
    - apply accepted, in_or_app. left.
      exact (in_map (function_mismatches source named linked _) _ _ Hin).
    - intros act. exact (function_left_over_sound source linked fuel f it Hlinks).
  Qed.

  Lemma functions_are_right fuel : links_below source linked fuel ->
    forall index it, function_callee linked index = Some it ->
      implements fuel it (call source (execute_with source fuel) index).
  Proof.
    intros Hlinks index it H. cbn [linkage_of function_callee] in H. rewrite get_numbered in H.
    destruct (item (function_units source h named) index) as [unit|] eqn:Hunit;
      [|discriminate].
    destruct (item_map_combine Hunit) as (f & hinted & Hf & ->). injection H as <-.
    unfold call. rewrite Hf. eapply (unit_is_right Hlinks), in_or_app. left.
    exact (nth_error_In _ _ Hunit).
  Qed.

  Lemma links_step fuel :
    links_below source linked fuel -> links source linked fuel (execute_with source fuel).
  Proof.
    intros Hlinks. pose proof (functions_are_right _ Hlinks) as Hfunctions. split.
    - assumption.
    - intros t it H. cbn [linkage_of dispatcher_callee] in H.
      destruct (lookup _ _ _) as [[found hinted]|] eqn:Hin; [injection H as ->|discriminate].
      apply lookup_some in Hin; [|exact same_type_eq]. eapply no_mismatches.
      + apply accepted, in_or_app. right.
        exact (in_map (dispatcher_mismatches source named linked _) _ _ Hin).
      + intros act. exact (dispatcher_left_over_sound source linked fuel Hfunctions _ t it).
    - exact (direct_callee_sound _ _ _ Hfunctions).
    - intros method it H. cbn [linkage_of virtual_callee] in H. rewrite get_numbered in H.
      obtain H as found naming Hfound. subst found.
      destruct (item_map_combine Hfound) as (declared & name & Hdeclared & Hit). exists declared.
      split; [assumption|]. exact (virtual_callee_sound _ _ _ Hfunctions _ _ _ (eq_sym Hit)).
  Qed.

  Lemma links_always fuel : links_below source linked fuel.
  Proof.
    induction fuel as [|fuel IH]; intros less Hless; [lia|].
    apply links_step. intros fewer Hfewer. apply IH. lia.
  Qed.

  (** * The launcher *)

  Definition launching (pc : N) : frame := Build_frame (launcher loaded) pc empty [].

  (** The run comes to a machine that shows [r], and not too soon if it has not ended. *)
  Definition comes_to (fuel : nat) (r : result) : Prop :=
    exists now,
      visits (match ends r with OutOfFuel => fuel | _ => 0 end) now /\ observe_machine now = r.

  Lemma comes_to_end {fuel time how w m'} :
    visits time (Ended how, with_memory w m') -> how <> OutOfFuel -> comes_to fuel (observe w how).
  Proof.
    intros H Hhow. exists (Ended how, with_memory w m'). split; [|reflexivity].
    destruct how; try contradiction; apply (visits_sooner H), Nat.le_0_l.
  Qed.

  Lemma comes_to_timeout {fuel w m'} :
    (exists f below, visits fuel (Executing f below, with_memory w m')) ->
    comes_to fuel (observe w OutOfFuel).
  Proof. intros (f & below & H). now exists (Executing f below, with_memory w m'). Qed.

  (** The launcher's instruction at [pc] calls the method that implements [f]. *)
  Lemma launch fuel pc method f hinted s {time j m'} :
    option_map instruction_of (get (code (launcher loaded)) pc) = Some (ICall Static method) ->
    current_line [launching pc] = 0%N ->
    In (top_level method, (f, hinted)) (top_level_units source loaded h) ->
    alike j (stored (outside s)) m' ->
    visits time (Executing (launching pc) [], with_memory (outside s) m') ->
    let (ended, s') := activate (execute_with source fuel) f 0 [] s in
    ends_call (began := Build_beginning j m') fuel 0 [launching pc] TVoid (way_out ended)
      (outside s').
  Proof.
    intros Hinstruction Hline Hin Halike Hvisit.
    destruct (unit_is_right (links_always fuel) (in_or_app _ _ _ (or_intror Hin)))
      as (m & Hmethod & Harity & Hcall).
    rewrite <- Hline. apply (Hcall _ 0 [launching pc] [] s).
    do 2 (split; [easy|]). exists (fun _ => None), [].
    split; [apply keeps_nothing|]. split; [constructor|].
    eapply visits_sooner; [apply (visits_execute Hvisit)|lia].
    unfold execute_instruction. cbn [launching running Machine.pc stack].
    destruct (get _ pc) as [here|]; [|discriminate]. injection Hinstruction as ->.
    change (entry _) with method in Hmethod. now rewrite Hmethod, Harity.
  Qed.

  Lemma script_is_right fuel s {time j m'} : alike j (stored (outside s)) m' ->
    visits time (Executing (launching 1) [], with_memory (outside s) m') ->
    let (ended, s') := activate (execute_with source fuel) (script source) 0 [] s in
    comes_to fuel (observe (outside s') (ending_after ended)).
  Proof.
    intros Halike H.
    apply (launch fuel 1 _ (script source) (for_script h) s eq_refl eq_refl
      (or_intror (or_introl eq_refl)) Halike) in H.
    destruct (activate_is_orderly (execute_with source fuel) (script source) 0 [] s)
      as [_ Horderly].
    destruct (activate _ _ _ _ _) as [[v|[| | |e| |]] s']; try contradiction.
    all: destruct H as (after' & j' & _ & _ & H).
    - (* The launcher resumes, returns, and ends. *)
      destruct H as (_ & v' & _ & H%visits_next%visits_next%visits_next).
      now apply (comes_to_end H).
    - (* The exception passes the launcher, and ends the run. *)
      apply visits_next, visits_next in H. apply (comes_to_end H).
      now destruct e as [|[| | | |[]|]].
    - now apply (comes_to_end H).
    - exact (comes_to_timeout H).
  Qed.

  Lemma program_is_right i fuel : start_alike source loaded = true ->
    origin = boot loaded i -> comes_to fuel (run_source source i fuel).
  Proof.
    intros [Hobjects%eqb_prop [Hsame Hconstants]%same_presets_sound]%andb_prop Horigin.
    unfold run_source. rewrite Hobjects. rewrite Hsame in *.
    set (s := Build_state _ _). destruct (alike_initial _ i Hconstants) as [start Hstart].
    assert (H : visits 0 (Executing (launching 0) [], outside s)) by (exists 0; auto).
    apply (launch fuel 0 _ (setup source) (for_setup h) s eq_refl eq_refl (or_introl eq_refl)
      Hstart) in H.
    destruct (activate_is_orderly (execute_with source fuel) (setup source) 0 [] s) as [_ Horderly].
    destruct (activate _ (setup source) _ _ _) as [[v|[| | |e| |]] s']; try contradiction.
    all: destruct H as (m' & j & Halike & _ & H).
    - destruct H as (Hvoid & v' & Hv & H%visits_next). destruct v; try discriminate Hvoid.
      apply related_same in Hv as ->; [|reflexivity].
      apply (script_is_right fuel s' Halike) in H. now destruct (activate _ _ _ _ _).
    - (* The launcher's handler throws, or has no meaning. *)
      do 5 apply visits_next in H. unfold launching, launcher in H.
      destruct (declares_classes loaded); now apply (comes_to_end H).
    - now apply (comes_to_end H).
    - exact (comes_to_timeout H).
  Qed.
End Accepted.

Lemma all_empty {all : list (list N)} : forall {first},
  flat_map (fun '(unit, lines) => map (Mismatch unit) lines) (numbered first all) = [] ->
  forall lines, In lines all -> lines = [].
Proof.
  induction all as [|head all IH]; cbn; [easy|].
  intros first [Hhead%map_eq_nil Hall]%app_eq_nil lines [<-|Hin]; eauto.
Qed.

Lemma accepted_simulates source c h i : start_alike source c = true ->
  (forall lines, In lines (all_mismatches source c h (catalogue_of c)) -> lines = []) ->
  simulates (run_class c i) (run_source source i).
Proof.
  intros Hpresets Haccepted fuel.
  destruct (program_is_right (ex := Build_execution c (boot c i)) source h Haccepted i fuel
              Hpresets eq_refl)
    as (now & (count & Hcount & <-) & Hsame).
  exists count. split; [exact Hsame|]. intros Hfuel. now rewrite Hfuel in Hcount.
Qed.

Theorem check_sound : forall p cs h, check p cs h = true -> equivalent p cs.
Proof.
  unfold check, objection_to, equivalent, run_classes. intros p cs h H i.
  destruct (ill_typed_unit p); [discriminate|].
  destruct (load cs) as [c|]; [|discriminate].
  destruct (start_alike _ _) eqn:Hpresets; [|discriminate].
  destruct (flat_map _ _) eqn:Hnone; [|discriminate].
  pose proof (accepted_simulates p c h i Hpresets (all_empty Hnone)) as Hsimulates.
  auto using simulation_refines, simulation_is_refined, run_class_monotone.
Qed.

Lemma refinement_is_never_stuck {ours theirs : input -> run} :
  (forall i, refines (theirs i) (ours i)) -> never_stuck ours -> never_stuck theirs.
Proof.
  intros Hrefines Hours i n Hstuck. destruct (Hrefines i n) as (m & _ & Hsame).
  apply (Hours i m). rewrite Hsame; congruence.
Qed.

Theorem check_sound_and_safe : forall p cs h,
  check p cs h = true -> equivalent p cs /\ never_stuck (run_classes cs).
Proof.
  intros p cs h H. pose proof (check_sound _ _ _ H) as Hequivalent. split; [assumption|].
  apply (refinement_is_never_stuck (fun i => proj2 (Hequivalent i))), well_typed_sound.
  unfold check, objection_to, well_typed in *. now destruct (ill_typed_unit p).
Qed.

(** A build's file computes the objection, so that Coq's message shows it if there is one. *)
Lemma no_objection p cs h : objection_to p cs h = None -> check p cs h = true.
Proof. unfold check. now intros ->. Qed.
