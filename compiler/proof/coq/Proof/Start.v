(** Every global holds a value of its type: with objects from the start, and otherwise once [setup]
    has run. *)

From Impc Require Export Proof.Heaps Proof.TypedObjects.

Definition is_good_start (around : surroundings) (types : layout) (m : memory) : Prop :=
  is_laid_out types m /\ forall index t, get (global_table around) index = Some t ->
    typed around types m (erase t) (content (fields m) index (erase t)).

(** * Without objects *)

Section Setup.
  Variables (source : program) (ints : bool) (later : N -> statement -> computation unit).
  Hypothesis plain : has_objects source = false.

  Notation globals := (global_table (surroundings_of source ints)).

  (** [v] is of type [t] in every heap. *)
  Definition is_always (t : type) (v : value) : Prop :=
    forall types m, typed (surroundings_of source ints) types m t v.

  Lemma default_gives {t e} s : is_default t e = true -> exists v s',
    evaluate source later 0 e s = (Normal v, s') /\ is_always t v /\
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
      execute_each (execute source later 0) statements s = (Normal tt, s') /\
      is_set_up (fun _ => False) (stored (outside s')).
  Proof.
    induction 1 as [|statement index statements indexes H _ IH]; intros s Hs; [now exists s|].
    unfold defaulted in H. split_cases H. obtain H as t naming Ht. granted H as Hdefault.
    injection H as ->.
    destruct (default_gives s Hdefault) as (v & s' & Hevaluate & Hv & Hcells & Hfields).
    cbn [execute_each execute evaluate write_variable]. unfold bind, on_field.
    rewrite Hevaluate, <- get_numbered. change (table_of _) with globals. rewrite Ht.
    cbn [given_some]. unfold operating. cbn [adapted].
    rewrite (setting_field _ (typed_type (Hv (fun _ => None) (stored (outside s))))). apply IH.
    destruct Hs as [Hempty Hglobals]. split; [cbn; congruence|]. intros other u Hu. cbn -[content].
    rewrite content_set, Hfields. destruct (N.eqb_spec other index) as [->|].
    - right. now replace u with t by congruence.
    - destruct (Hglobals _ _ Hu) as [[|]|]; auto. congruence.
  Qed.
End Setup.

Lemma setup_finishes {source ints} fuel i : has_objects source = false ->
  sets_up (surroundings_of source ints) (setup source) = true -> exists s,
  activate (execute_with source (S fuel)) (setup source) 0 []
    (Build_state empty (initial_world no_presets i))
    = (Normal Nothing, Build_state empty (outside s)) /\
  is_set_up source ints (fun _ => False) (stored (outside s)).
Proof.
  unfold sets_up, activate. intros Hplain H. destruct (result_type _); try discriminate.
  destruct (body _); try discriminate.
  obtain H as indexes naming Hindexes. cbn [execute_with execute].
  edestruct (defaults_set_up source ints (execute_with source fuel) Hplain (all_of_found Hindexes))
    as (s & -> & ?); [|now exists s].
  split; [reflexivity|]. intros index t Hindex%in_entries%(proj1 (forallb_forall _ _) H).
  destruct (get _ index) eqn:Hdone in Hindex.
  - left. now apply in_table_of, in_map_iff in Hdone as (? & [= -> _] & ?).
  - right. intros types m. unfold content. cbn -[get]. rewrite get_empty.
    apply typed_zero. unfold needs_filling. now apply negb_true_iff in Hindex as ->.
Qed.

Lemma defaults_are_good {source ints} fuel i (around := surroundings_of source ints) :
  has_objects source = false ->
  starts_blank (first_values source) && sets_up around (setup source) = true ->
  exists types w,
    activate (execute_with source (S fuel)) (setup source) 0 []
      (Build_state empty (initial_world (first_values source) i))
    = (Normal Nothing, Build_state empty w) /\ is_good_start around types (stored w).
Proof.
  intros Hplain [Hblank Hsetup]%andb_prop.
  destruct (first_values source) as [[] []]; try discriminate.
  destruct (setup_finishes fuel i Hplain Hsetup) as (s & Hfinishes & Hcells & Hglobals).
  exists (fun _ => None), (outside s). split; [exact Hfinishes|]. split.
  - intros a _. now rewrite Hcells, get_empty.
  - intros index t [[]|Hv]%Hglobals. apply Hv.
Qed.

(** * With objects *)

Lemma presets_are_good {around : surroundings} i (m := initial_memory (first_values around) i) :
  has_objects around = true -> presets_are_typed around = true ->
  exists types, is_good_start around types m.
Proof.
  intros Hobjects [Hconstants Harguments]%andb_prop.
  set (types a := if (a <? allocated m)%N then Some TString else None). exists types.
  assert (Hzero : forall t, typed around types m t (zero t)).
  { intros t. apply typed_zero. unfold needs_filling. now rewrite Hobjects, andb_false_r. }
  split.
  { intros a Ha. split; [|now apply initial_tidy].
    unfold types. now rewrite (proj2 (N.ltb_ge _ _)). }
  intros index t Ht.
  assert (Hpreset : typed around types m (erase t)
                      (content (table_of (constant_fields (first_values around))) index (erase t))).
  { unfold content. destruct (get (table_of _) index) as [v|] eqn:Hv; [|apply Hzero].
    apply in_table_of, (proj1 (forallb_forall _ _) Hconstants) in Hv. rewrite Ht in Hv.
    apply (typed_intact Hobjects). now destruct v as [| |[]| | | | | |]. }
  cbn [m initial_memory fields]. destruct (arguments_field _) as [its|]; [|assumption].
  rewrite content_set. destruct (N.eqb_spec index its) as [<-|]; [|assumption].
  rewrite Ht in Harguments. apply same_type_eq in Harguments as <-. apply typed_array.
  - unfold fits, bound. rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. lia.
  - intros a depth Ha. split.
    + unfold types. rewrite (proj2 (N.ltb_lt _ _)); [reflexivity|].
      cbn [m initial_memory allocated]. unfold extent. lia.
    + unfold content. cbn [m initial_memory cells]. rewrite get_numbered.
      destruct (item _ _) eqn:Hitem; [|apply Hzero].
      apply argument_strings_inv in Hitem as (_ & ? & ? & ->). now apply typed_scalar.
Qed.
