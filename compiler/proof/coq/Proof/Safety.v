(** Type safety: a well-typed program is never stuck. *)

From Impc Require Export Proof.TypedStatements.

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
Lemma activate_safe {cx : context} {later it f operands known now} :
  (forall locals result s,
    runs_safely (cx := Build_context typed_source only_ints locals result) later s) ->
  is_well_typed around f = true -> has_locals known now ->
  are now (map erase (parameter_types f)) operands ->
  safe it (activate later f operands) now (yields (Whole (erase (result_type f))) known).
Proof.
  intros Hlater [Hfirst%same_types_eq H]%andb_prop Hknown [Htyped Hset]%typed_parameters.
  intros [Hlaid Hglobals Hlocals].
  obtain H as [inside after] naming Hbody. apply andb_prop in H as [Hjumps Hend]. unfold activate.
  set (start :=
    Build_situation (types_in now) (Build_state (table_of (numbered 0 operands)) (outside now))).
  destruct (Hlater _ _ _ _ _ _ start Hbody)
    as (last & Hlast & [Hlaid' Hglobals' _] & [Himproves _] & Hended).
  - intros index. cbn [start state_in locals]. rewrite !get_numbered.
    destruct (item _ index) eqn:Hindex; [|easy].
    now apply (Forall2_item Hset) in Hindex as (? & -> & _).
  - split; try assumption. intros index t v Ht Hv. cbn [start state_in locals] in Hv.
    rewrite get_numbered in Hv.
    apply (Forall2_item Htyped) in Hv as (u & Hu%(get_first_locals Hfirst) & Hv).
    cbn [local_table] in Ht. now replace t with u by congruence.
  - cbn [start state_in] in Hlast, Hended. destruct (later _ _) as [ended callee]. cbn in Hlast.
    subst callee. eexists (Build_situation (types_in last) _). split; [reflexivity|].
    split; [split; try assumption; intros; eapply (typed_later Himproves); eauto|].
    split; [now split|].
    destruct ended as [|[]]; cbn in Hended |- *; try easy; try now destruct inside as [? [] []].
    rewrite (proj1 Hended) in Hend. apply same_type_eq in Hend as ->.
    split; [now apply typed_scalar|assumption].
Qed.

Lemma execute_with_safe source ints :
  (forall f, In f (functions source) -> is_well_typed (surroundings_of source ints) f = true) ->
  forall fuel locals result s,
    runs_safely (cx := Build_context source ints locals result) (execute_with source fuel) s.
Proof.
  intros Hfunctions. induction fuel as [|less IH]; intros locals result s.
  - intros known it after now _ _. now apply (safe_quit it Timeout).
  - set (cx := Build_context source ints locals result).
    refine (flow_of_sound (cx := cx) (execute_with source less) _ (IH _ _) s).
    apply infer_sound. intros it index f operands known now Hf%nth_error_In%Hfunctions.
    now apply activate_safe.
Qed.

(** * Defaults *)

Section Setup.
  Variables (source : program) (ints : bool) (later : statement -> computation unit).

  Notation globals := (global_table (surroundings_of source ints)).

  (** [v] is of type [t] in every heap. *)
  Definition is_always (t : type) (v : value) : Prop := forall types m, typed ints types m t v.

  Lemma default_gives {t e} s : is_default t e = true -> exists v s',
    evaluate source later e s = (Normal v, s') /\ is_always t v /\
    cells (stored (outside s')) = cells (stored (outside s)) /\
    fields (stored (outside s')) = fields (stored (outside s)).
  Proof.
    unfold is_default. intros H. split_cases H.
    3: cbn [evaluate]; apply same_type_eq in H as ->.
    all: do 2 eexists; (split; [reflexivity|]); split; [intros types m|easy].
    1, 2: now apply typed_scalar.
    apply typed_array; [reflexivity|cbn; lia].
  Qed.

  (** No cell has been written, and no global is null but those of which [is_left] holds. *)
  Definition is_set_up (is_left : N -> Prop) (m : memory) : Prop :=
    cells m = empty /\ forall index t, get globals index = Some t ->
      is_left index \/ is_always (erase t) (content (fields m) index (erase t)).

  Lemma defaults_set_up {statements indexes} :
    Forall2 (fun s index => defaulted (surroundings_of source ints) s = Some index)
      statements indexes ->
    forall s, is_set_up (fun index => In index indexes) (stored (outside s)) -> exists s',
      execute_each (execute source later) statements s = (Normal tt, s') /\
      is_set_up (fun _ => False) (stored (outside s')).
  Proof.
    induction 1 as [|statement index statements indexes H _ IH]; intros s Hs; [now exists s|].
    unfold defaulted in H. split_cases H. obtain H as t naming Ht. granted H as Hdefault.
    injection H as ->.
    destruct (default_gives s Hdefault) as (v & s' & Hevaluate & Hv & Hcells & Hfields).
    cbn [execute_each execute evaluate write_variable]. unfold bind, on_field.
    rewrite Hevaluate, <- get_numbered. change (table_of _) with globals. rewrite Ht.
    cbn [given_some].
    rewrite (setting_field _ (typed_type (Hv (fun _ => None) (stored (outside s))))). apply IH.
    destruct Hs as [Hempty Hglobals]. split; [cbn; congruence|]. intros other u Hu. cbn -[content].
    rewrite content_set, Hfields. destruct (N.eqb_spec other index) as [->|].
    - right. now replace u with t by congruence.
    - destruct (Hglobals _ _ Hu) as [[|]|]; auto. congruence.
  Qed.
End Setup.

Lemma in_table_of {A} (keyed : list (N * A)) key x :
  get (table_of keyed) key = Some x -> In key (map fst keyed).
Proof.
  induction keyed as [|[first y] rest IH]; cbn [table_of fold_right]; [now rewrite get_empty|].
  rewrite get_set. cbn. destruct (N.eqb_spec key first); auto.
Qed.

Lemma setup_finishes {source ints} fuel i :
  sets_up (surroundings_of source ints) (setup source) = true -> exists s,
  activate (execute_with source (S fuel)) (setup source) [] (Build_state empty (initial_world i))
    = (Normal Nothing, Build_state empty (outside s)) /\
  is_set_up source ints (fun _ => False) (stored (outside s)).
Proof.
  unfold sets_up, activate. intros H. destruct (result_type _); try discriminate.
  destruct (body _); try discriminate.
  obtain H as indexes naming Hindexes. cbn [execute_with execute].
  edestruct (defaults_set_up source ints (execute_with source fuel) (all_of_found Hindexes))
    as (s & -> & ?); [|now exists s].
  split; [reflexivity|]. intros index t Hindex%in_entries%(proj1 (forallb_forall _ _) H).
  destruct (get _ index) eqn:Hdone in Hindex.
  - left. apply in_table_of in Hdone. now rewrite map_map, map_id in Hdone.
  - right. intros types m. unfold content. cbn -[get]. rewrite get_empty.
    now apply typed_zero, negb_true_iff.
Qed.

(** * Programs *)

Lemma verdicts_sound {source ints} :
  (forall verdict, In verdict (verdicts source ints) -> verdict = true) ->
  never_stuck (run_source source).
Proof.
  unfold verdicts. intros H i [|fuel]; [discriminate|]. unfold run_source.
  destruct (setup_finishes (source := source) (ints := ints) fuel i)
    as (s & -> & Hcells & Hglobals).
  { apply H, in_or_app. right. now left. }
  eassert (Hscript : _ && _ = true) by (apply H, in_or_app; right; right; now left).
  apply andb_prop in Hscript as [Hnone%Nat.eqb_eq%length_zero_iff_nil Hscript].
  set (cx := Build_context source ints empty TVoid).
  set (now := Build_situation (fun _ => None) (Build_state empty (outside s))).
  assert (Hsafe : safe no_exit (activate (execute_with source (S fuel)) (script source) []) now
                    (yields (Whole (erase (result_type (script source)))) empty)).
  { apply activate_safe;
      [|exact Hscript|intros index; now rewrite get_empty|rewrite Hnone; constructor].
    apply execute_with_safe. intros f Hf. now apply H, in_or_app, or_introl, in_map. }
  destruct Hsafe as (last & _ & _ & _ & Hended).
  - split.
    + intros a _. unfold heap. cbn -[get]. now rewrite Hcells, get_empty.
    + intros index t [[]|Hv]%Hglobals. apply Hv.
    + intros index t v. cbn -[get]. now rewrite get_empty.
  - cbn [now state_in] in Hended. revert Hended. unfold activate.
    destruct (execute_with _ _ _ _) as [[|[| | |[|[]]| |]] ?]; try easy.
    now destruct (result_type _).
Qed.

Lemma none_false {all : list bool} : forall {first},
  option_map fst (find (fun it => negb (snd it)) (numbered first all)) = None ->
  forall verdict, In verdict all -> verdict = true.
Proof. induction all as [|[] rest IH]; cbn; try easy. intros first H verdict [<-|]; eauto. Qed.

Theorem well_typed_sound : forall p, well_typed p = true -> never_stuck (run_source p).
Proof.
  unfold well_typed, ill_typed_unit. intros p.
  destruct (option_map _ _) eqn:Hints; [|intros _; exact (verdicts_sound (none_false Hints))].
  clear Hints. destruct (option_map _ _) eqn:Hany; [discriminate|].
  intros _. exact (verdicts_sound (none_false Hany)).
Qed.
