(** A constant expression gives its value, and does nothing else. *)

From Impc Require Export Proof.Induction Proof.Operations.

Lemma computed_is_pure op operands line m v m' :
  is_computed op operands = true -> meaning op line operands m = Gives v m' ->
  forall line m, meaning op line operands m = Gives v m.
Proof.
  intros Hcomputed H ? ?.
  destruct op as [| | | | | | | | | | | | | |[]| | | | | |]; try discriminate Hcomputed.
  all: clear Hcomputed; cbv beta iota zeta delta [meaning apply_builtin show] in H |- *;
    split_cases H.
  all: try destruct (exactly _ _ _); try destruct (parse_numeral _); congruence.
Qed.

Lemma computed_sound {op operands v} line s :
  computed op (Some operands) = Some v -> operate op line operands s = (Normal v, s).
Proof.
  unfold computed, dry_run. intros H. granted H as Hcomputed.
  inspect H as [[result| |] w] naming Hperform. injection H as ->.
  apply perform_gave in Hperform as (Hoperands & Hv & [Hmeaning|[-> _]]).
  - unfold operate. erewrite purely_gives_intro by eauto using computed_is_pure. now destruct s.
  - now destruct op as [[]|[]|[]|? []| | | | | | | | | | |[]| | | | | |].
Qed.

Lemma compared_sound {w r a b truth} :
  compared w r a b = Some truth -> compare w r a b = give truth.
Proof. unfold compared, compare. destruct (have_sorts _ _); congruence. Qed.

Section Constants.
  Variables (source : program) (later : N -> statement -> computation unit).
  Variables (called_from : N) (s : state).

  Notation constant_value := (constant_value (has_objects source)).

  Definition is_evaluated (e : expression) : Prop :=
    forall v, constant_value e = Some v -> evaluate source later called_from e s = (Normal v, s).

  Lemma constant_values_sound es : Forall is_evaluated es -> forall vs,
    all_of constant_value es = Some vs ->
    evaluate_each (evaluate source later called_from) es s = (Normal vs, s).
  Proof.
    induction 1 as [|e es He _ IH]; cbn; intros vs H; [now injection H as <-|].
    obtain H as v naming Hv. destruct (all_of _ es); [|discriminate]. injection H as <-.
    unfold bind. now rewrite (He _ Hv), (IH _ eq_refl).
  Qed.

  (** Takes the source past the next operand or test that the checker has found to be constant. *)
  Ltac follow H :=
    match goal with
    | IH : is_evaluated ?e |- context [evaluate _ _ _ ?e s] =>
        let Hv := fresh in destruct (constant_value e) eqn:Hv;
          [rewrite (IH _ Hv); clear IH|discriminate H]
    | |- context [compare ?w ?r ?a ?b s] =>
        let Hc := fresh in
        destruct (compared w r a b) as [[]|] eqn:Hc;
          [rewrite (compared_sound Hc); unfold give..|discriminate H]
    end; cbv beta iota in H |- *.

  Lemma constant_value_sound e : is_evaluated e.
  Proof.
    induction e using expression_induction; intros result Hresult; try discriminate Hresult.
    all: cbn [Constants.constant_value evaluate] in *.
    all: cbv beta delta [as_value choose is_true bind operating].
    4: { granted Hresult as Hplain%negb_true_iff. destruct (all_of _ _) eqn:Hall; [|discriminate].
         rewrite (constant_values_sound _ H _ Hall), Hplain, adapted_not.
         now apply computed_sound. }
    all: repeat follow Hresult; first [now apply computed_sound|now injection Hresult as <-].
  Qed.

  Lemma always_true_sound {e} :
    is_always_true (has_objects source) e = true ->
    evaluate source later called_from e s = (Normal (Int 1), s).
  Proof.
    unfold is_always_true. intros H. obtain H as v naming Hv. split_cases H.
    now apply constant_value_sound.
  Qed.
End Constants.
