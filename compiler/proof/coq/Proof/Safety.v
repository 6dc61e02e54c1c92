(** Type safety: a well-typed program is never stuck. *)

From Impc Require Export Proof.Start Proof.TypedStatements.

(** * Calls *)

Lemma get_first_locals {parameters all : list type} {index t} :
  parameters = firstn (length parameters) all ->
  item parameters index = Some t -> get (table_of (numbered 0 all)) index = Some t.
Proof.
  intros Hfirst H. rewrite get_numbered, <- (firstn_skipn (length parameters) all), <- Hfirst.
  now apply item_app.
Qed.

Lemma typed_parameters {R : type -> value -> Prop} {parameters operands} :
  Forall2 R (map erase parameters) operands ->
  Forall2 (fun v t => R (erase t) v) operands parameters /\
  Forall2 (fun _ _ => True) (map (fun _ => tt) parameters) operands.
Proof.
  revert operands.
  induction parameters as [|t rest IH]; intros operands H; [inversion H; cbn; auto|].
  apply Forall2_uncons in H as (v & others & -> & ? & []%IH). cbn. auto.
Qed.

(** The callee is safe in a context of its own, and the caller's locals stay as they are. *)
Lemma activate_safe {cx : context} {later it f line operands known now} :
  (forall locals result line s,
    runs_safely (cx := Build_context typed_source only_ints locals result line) (later line) s) ->
  is_well_typed around f = true -> has_locals known now ->
  are now (map erase (parameter_types f)) operands ->
  safe it (activate later f line operands) now (yields (Whole (erase (result_type f))) known).
Proof.
  intros Hlater [Hfirst%same_types_eq H]%andb_prop Hknown [Htyped Hset]%typed_parameters.
  intros [Hlaid Hglobals Hlocals].
  obtain H as [inside after] naming Hbody. apply andb_prop in H as [Hjumps Hend]. unfold activate.
  set (start :=
    Build_situation (types_in now) (Build_state (table_of (numbered 0 operands)) (outside now))).
  destruct (Hlater _ _ line _ _ _ _ start Hbody)
    as (last & Hlast & [Hlaid' Hglobals' _] & [Himproves _] & Hended).
  - intros index. cbn [start state_in locals]. rewrite !get_numbered.
    destruct (item _ index) eqn:Hindex; [|easy].
    now apply (Forall2_item Hset) in Hindex as (? & -> & _).
  - split; try assumption. intros index t v Ht Hv. cbn [start state_in locals] in Hv.
    rewrite get_numbered in Hv.
    apply (Forall2_item Htyped) in Hv as (u & Hu%(get_first_locals Hfirst) & Hv).
    cbn [local_table] in Ht. now replace t with u by congruence.
  - cbn [start state_in] in Hlast, Hended. destruct (later _ _ _) as [ended callee]. cbn in Hlast.
    subst callee. eexists (Build_situation (types_in last) _). split; [reflexivity|].
    split; [split; try assumption; intros; eapply (typed_later Himproves); eauto|].
    split; [now split|].
    destruct ended as [|[]]; cbn in Hended |- *; try easy; try now destruct inside as [? [] []].
    rewrite (proj1 Hended) in Hend. apply same_type_eq in Hend as ->.
    split; [now apply typed_scalar|assumption].
Qed.

Lemma execute_with_safe source ints :
  (forall f, In f (functions source) -> is_well_typed (surroundings_of source ints) f = true) ->
  starts_well (surroundings_of source ints) = true -> forall fuel locals result line s,
    runs_safely (cx := Build_context source ints locals result line)
      (execute_with source fuel line) s.
Proof.
  intros Hfunctions Hstart. induction fuel as [|less IH]; intros locals result line s.
  - intros known it after now _ _. now apply (safe_quit it Timeout).
  - set (cx := Build_context source ints locals result line).
    refine (flow_of_sound (cx := cx) (execute_with source less) _ (IH _ _ _) s).
    apply infer_sound.
    + intros it index f from operands known now Hf%nth_error_In%Hfunctions. now apply activate_safe.
    + intros Hobjects. unfold starts_well in Hstart. cbn in Hobjects.
      cbn [whole_program surroundings_of] in Hstart. rewrite Hobjects in Hstart.
      now apply andb_prop in Hstart.
Qed.

(** * Programs *)

Section Programs.
  Variables (source : program) (ints : bool).
  Hypothesis all_pass : forall verdict, In verdict (verdicts source ints) -> verdict = true.

  Local Instance at_top_level : context := Build_context source ints empty TVoid 0.

  Lemma source_starts_well : starts_well around = true.
  Proof. apply all_pass, in_or_app. right. now left. Qed.

  Lemma start_is_good {types w} : is_good_start around types (stored w) ->
    is_good (Build_situation types (Build_state empty w)).
  Proof. intros []. split; try assumption. intros index t v. cbn -[get]. now rewrite get_empty. Qed.

  Lemma top_level_safe fuel f now : is_runnable around f = true ->
    safe no_exit (activate (execute_with source fuel) f 0 []) now
      (yields (Whole (erase (result_type f))) empty).
  Proof.
    intros [Hnone%Nat.eqb_eq%length_zero_iff_nil Hf]%andb_prop.
    apply activate_safe; [|exact Hf|intros index; now rewrite get_empty|rewrite Hnone; constructor].
    apply execute_with_safe; [|exact source_starts_well]. intros other Hother.
    now apply all_pass, in_or_app, or_introl, in_map.
  Qed.

  Lemma script_is_not_stuck fuel now : is_good now ->
    ends (let (ended, s) := activate (execute_with source fuel) (script source) 0 [] now in
          observe (outside s) (ending_after ended)) <> Stuck.
  Proof.
    intros Hgood. destruct (top_level_safe fuel (script source) now) as (last & _ & _ & _ & Hended);
      [apply all_pass, in_or_app; right; right; now left|assumption|].
    revert Hended. unfold activate.
    destruct (execute_with _ _ _ _ _) as [[|[| | |[|[| | | |[]|]]| |]] ?]; try easy.
    now destruct (result_type _).
  Qed.

  Lemma verdicts_sound : never_stuck (run_source source).
  Proof.
    intros i [|fuel]; [discriminate|]. unfold run_source. pose proof source_starts_well as H.
    unfold starts_well in H. cbn [whole_program surroundings_of typed_source at_top_level] in H.
    destruct (has_objects source) eqn:Hobjects.
    - apply andb_prop in H as [[[_ Hsetup]%andb_prop Hpresets]%andb_prop _].
      destruct (presets_are_good (around := surroundings_of source ints) i Hobjects Hpresets)
        as [types Hstart].
      destruct (top_level_safe (S fuel) _ _ Hsetup
                  (start_is_good (w := initial_world (first_values source) i) Hstart))
        as (next & Hnext & Hgood & _ & Hended).
      apply (script_is_not_stuck (S fuel)) in Hgood. rewrite <- Hnext in Hgood.
      revert Hgood Hended. cbn [state_in]. set (run_script := activate _ (script source) _ _).
      unfold activate. destruct (execute_with _ _ _ _ _) as [[|[]] ?]; try easy.
      now destruct (result_type _).
    - destruct (defaults_are_good fuel i Hobjects H) as (types & w & -> & Hgood%start_is_good).
      exact (script_is_not_stuck _ _ Hgood).
  Qed.
End Programs.

Lemma none_false {all : list bool} : forall {first},
  option_map fst (find (fun it => negb (snd it)) (numbered first all)) = None ->
  forall verdict, In verdict all -> verdict = true.
Proof. induction all as [|[] rest IH]; cbn; try easy. intros first H verdict [<-|]; eauto. Qed.

Theorem well_typed_sound : forall p, well_typed p = true -> never_stuck (run_source p).
Proof.
  unfold well_typed, ill_typed_unit. intros p.
  destruct (option_map _ _) eqn:Hints; [|intros _; exact (verdicts_sound _ _ (none_false Hints))].
  clear Hints. destruct (option_map _ _) eqn:Hany; [discriminate|].
  intros _. exact (verdicts_sound _ _ (none_false Hany)).
Qed.
