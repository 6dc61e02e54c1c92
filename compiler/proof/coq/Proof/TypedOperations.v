(** An operation on operands of its types has a meaning, and gives a result of its type. *)

From Impc Require Export Proof.Conformance Proof.Operations.

Section Operations.
  Context {around : surroundings} {types : layout} {m : memory} (laid_out : is_laid_out types m).

  Notation typed := (typed around).
  Notation grows := (grows around types m).

  (** [op] has a meaning on [operands], and [Q] holds of any result and the heap after it. *)
  Definition succeeds (op : operation) (operands : list value) (Q
      : layout -> memory -> value -> Prop) : Prop :=
    have_sorts operands (fst (signature op)) = true /\
    forall line,
      let gives v m' :=
        has_sort v (snd (signature op)) = true /\ exists types', grows types' m' /\ Q types' m' v in
      match meaning op line operands m with
      | Gives v m' => gives v m'
      | Prints _ => gives Nothing m
      | Stops _ m' => grows types m'
      | Meaningless => False
      end.

  Notation giving t := (fun types m v => typed types m t v).

  Lemma grows_same : grows types m.
  Proof. now apply grows_not. Qed.

  (** * Numbers and text *)

  Lemma typed_number {w v} :
    typed types m (number_type w) v -> exists n, v = Number w n /\ fits w n = true.
  Proof. intros H%typed_type. apply number_inv. now destruct w. Qed.

  Lemma typed_bool {v} : typed types m TBool v -> v = Int 0 \/ v = Int 1.
  Proof. intros H%typed_type. now apply bool_inv. Qed.

  Lemma typed_exactly {t v} : has_objects around = false -> typed types m t v -> v <> Null.
  Proof.
    intros Hplain H ->. specialize (H 1). cbn [conforms] in H. unfold is_shaped in H.
    rewrite Hplain in H. destruct t; cbn in H; try easy. now destruct H as (? & ? & ? & _).
  Qed.

  Lemma typed_big {v} : has_objects around = false -> typed types m TBig v -> exists n, v = Big n.
  Proof.
    intros Hplain H. pose proof (typed_exactly Hplain H). apply typed_type in H.
    destruct v; now eauto.
  Qed.

  Lemma typed_string {v} : typed types m TString v ->
    (exists serial units, v = Chars serial units) \/ v = Null /\ has_objects around = true.
  Proof.
    intros H. pose proof (typed_type H). destruct v; try discriminate; [eauto|]. right.
    split; [reflexivity|]. apply not_false_is_true. intros Hplain.
    now apply (typed_exactly Hplain H).
  Qed.

  Lemma scalar_number w n : is_scalar around (number_type w) (Number w (wrap w n)).
  Proof. pose proof (wrap_fits w n). now destruct w. Qed.

  (** [it] leaves the heap alone, and any result is a scalar of type [t]. *)
  Definition is_flat (t : type) (it : response) : Prop :=
    let is_same m' := (fields m', cells m', allocated m') = (fields m, cells m, allocated m) in
    match it with
    | Gives v m' => is_scalar around t v /\ is_same m'
    | Prints _ => t = TVoid
    | Stops _ m' => is_same m'
    | Meaningless => False
    end.

  Lemma flat_succeeds {op operands t} : have_sorts operands (fst (signature op)) = true ->
    is_subtype t (widest (snd (signature op))) = true ->
    (forall line, is_flat t (meaning op line operands m)) -> succeeds op operands (giving t).
  Proof.
    intros Hoperands Hresult H. split; [assumption|]. intros line gives. specialize (H line).
    assert (Hgives : forall v m', is_flat t (Gives v m') -> gives v m').
    { intros v m' [Hv%(typed_scalar (types := types) (m := m')) Hsame].
      split; [|eauto using grows_not].
      rewrite <- has_type_widest. exact (is_subtype_sound (typed_type Hv) Hresult). }
    destruct (meaning _ _ _ _); auto using grows_not. apply Hgives. now rewrite H.
  Qed.

  (** Replaces each operand of a scalar type by what it is made of. *)
  Ltac open_scalars :=
    repeat match goal with
           | H : typed _ _ (number_type _) _ |- _ => apply typed_number in H as (? & -> & ?)
           | H : typed _ _ TInt _ |- _ => apply (@typed_number W32) in H as (? & -> & ?)
           | H : typed _ _ TLong _ |- _ => apply (@typed_number W64) in H as (? & -> & ?)
           | H : typed _ _ TBool _ |- _ => apply typed_bool in H as [->| ->]
           | H : typed _ _ TBig _ |- _ => apply typed_big in H as (? & ->); [|assumption]
           | H : typed _ _ TString _ |- _ =>
               apply typed_string in H as [(? & ? & ->)|[-> H]]; [|try congruence]
           end.

  Ltac check_sorts := cbn -[fits]; repeat match goal with H : fits _ _ = true |- _ => rewrite H end;
    reflexivity.

  (** For an operation whose results, if it has any, are wrapped. *)
  Ltac wraps :=
    open_scalars; apply flat_succeeds;
    [repeat match goal with w : width |- _ => destruct w end; check_sorts
    |now repeat match goal with w : width |- _ => destruct w end
    |intros line; cbn [meaning]; try destruct (exactly _ _ _); cbn [is_flat];
      auto using scalar_number].

  Lemma arithmetic_succeeds w op {a b} :
    typed types m (number_type w) a -> typed types m (number_type w) b ->
    succeeds (OpArithmetic w op) [a; b] (giving (number_type w)).
  Proof. intros. wraps. Qed.

  Lemma shift_succeeds w op {a count} :
    typed types m (number_type w) a -> typed types m TInt count ->
    succeeds (OpShift w op) [a; count] (giving (number_type w)).
  Proof. intros. wraps. Qed.

  Lemma negation_succeeds w {a} :
    typed types m (number_type w) a -> succeeds (OpNegate w) [a] (giving (number_type w)).
  Proof. intros. wraps. Qed.

  Lemma conversion_succeeds from to {a} : typed types m (number_type from) a ->
    succeeds (OpConvert from to) [a] (giving (number_type to)).
  Proof. intros. wraps. Qed.

  Lemma logic_succeeds {op a b} : match op with And | Or | Xor => true | _ => false end = true ->
    typed types m TBool a -> typed types m TBool b ->
    succeeds (OpArithmetic W32 op) [a; b] (giving TBool).
  Proof. intros. destruct op; try discriminate; open_scalars; now apply flat_succeeds. Qed.

  Lemma catch_succeeds {s t n line} : caught_type around s = Some t ->
    is_catchable around (Thrown n line) ->
    succeeds (OpCaught s) [Exception (Thrown n line)] (giving t).
  Proof.
    intros H Hn. destruct s; try discriminate H; cbn in H.
    - granted H as Honly. injection H as <-. apply Hn in Honly.
      now apply flat_succeeds.
    - granted H as Hplain%negb_true_iff. injection H as <-. now apply flat_succeeds.
  Qed.

  (** * Builtins *)

  (** Whether the program can have values of this type. *)
  Definition is_available (t : type) : Prop := t = TBig -> has_objects around = false.

  Lemma parsed_is_scalar {t word v} :
    parse_value t word = Some v -> is_available t -> is_scalar around t v.
  Proof.
    intros H Ht. destruct (parse_value_gives H) as [_ ?]. destruct t; try discriminate H; cbn; auto.
  Qed.

  Lemma read_number_is_flat t line : is_available t -> is_flat t (read_number t line m).
  Proof.
    intros Ht. unfold read_number. destruct (next_word _ _) as [[|b word] rest]; [easy|].
    destruct (parse_value _ _) eqn:H; [now apply parsed_is_scalar in H|easy].
  Qed.

  Lemma argument_is_flat t default name : is_available t ->
    is_scalar around t default -> is_flat t (argument t default name m).
  Proof.
    intros Ht Hdefault. unfold argument. destruct (fold_left _ _ _); [cbn [option_map]|easy].
    destruct (parse_value _ _) eqn:H; [now apply parsed_is_scalar in H|easy].
  Qed.

  Lemma unless_negative_is_flat t why it : is_flat t it -> is_flat t (unless_negative why it).
  Proof. destruct it as [[|[]| | | | | | |]| | |]; try exact id. now intros []. Qed.

  Lemma clamped_fits n : fits W32 (Z.max (- bound W32) (Z.min n (bound W32 - 1))) = true.
  Proof. unfold fits, bound. rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. lia. Qed.

  (** Goes through the builtins that the program may call, and the forms of their operands. *)
  Ltac each_builtin b H :=
    destruct (has_objects around) eqn:Hobjects; destruct b; try contradiction; try discriminate;
    repeat (apply Forall2_uncons in H as (? & ? & -> & ? & H)); inversion_clear H; open_scalars.

  Ltac unfold_builtin :=
    cbv beta iota zeta delta [adapted meaning apply_builtin builtin_result show checked map
                              null_as_text renewed or_fault violation new_string].

  Lemma builtin_succeeds {b operands} :
    b <> ShowArray -> b <> BigFromText -> builtin_result b <> TObject ->
    implb (has_objects around) (suits_objects b) = true ->
    Forall2 (typed types m) (builtin_parameters b) operands ->
    succeeds (adapted (has_objects around) (OpBuiltin b)) operands (giving (builtin_result b)).
  Proof.
    intros Harray Htext Hresult Hsuits H. each_builtin b H; clear Harray Htext Hresult Hsuits.
    all: apply flat_succeeds; [check_sorts|reflexivity|intros line; unfold_builtin].
    all: try apply unless_negative_is_flat.
    all: try first [now apply read_number_is_flat|now apply argument_is_flat].
    all: repeat lazymatch goal with |- is_flat _ (match ?it with _ => _ end) => destruct it end.
    all: try reflexivity; (split; [|reflexivity]).
    all: lazymatch goal with
         | |- is_scalar _ _ (truth ?it) => now destruct it
         | |- is_scalar _ TBig _ => easy
         | _ => split; [|discriminate]
         end.
    all: first [apply (wrap_fits W32)|apply (wrap_fits W64)|apply clamped_fits|apply order_fits
               |reflexivity].
  Qed.

  Lemma raising_succeeds {b operands} : builtin_result b = TObject ->
    (b = ThrowBig -> throws_ints around = false) ->
    implb (has_objects around) (suits_objects b) = true ->
    Forall2 (typed types m) (builtin_parameters b) operands ->
    succeeds (adapted (has_objects around) (OpBuiltin b)) operands (fun _ _ => is_raisable around).
  Proof.
    intros Hresult Hthrow Hsuits H. each_builtin b H.
    all: split; [check_sorts|intros line; unfold_builtin].
    all: split; [reflexivity|]; exists types; split; [exact grows_same|].
    all: eexists; split; [reflexivity|]; try easy. cbn. now rewrite Hthrow.
  Qed.

  (** * Arrays *)

  Lemma stored_sort {t s v} : is_stored_as t s = true -> typed types m t v -> has_sort v s = true.
  Proof.
    unfold is_stored_as. intros H Hv%typed_type%has_type_sort. now destruct (sort_of t), s.
  Qed.

  Lemma address_inv {base length index a} : address_of base length index = Some a ->
    exists i, a = (base + i)%N /\ index = Z.of_N i /\ (Z.of_N i < length)%Z.
  Proof.
    intros H. granted H as [Hlow%Z.leb_le Hhigh%Z.ltb_lt]%andb_prop. injection H as <-.
    exists (Z.to_N index). lia.
  Qed.

  Lemma making_succeeds {t leaf count sizes} : under (S count) t = Some leaf ->
    Forall2 (typed types m) (repeat TInt (S count)) sizes ->
    succeeds (OpNewArray t (S count)) sizes (fun types' m' v =>
      (forall depth, depth <= S count \/ needs_filling around leaf = false ->
        conforms around types' m' depth t v) /\
      exists element base, v = Array element base (number_in (hd Nothing sizes))).
  Proof.
    intros Hleaf H. pose proof (Forall2_length H) as Hlength. rewrite repeat_length in Hlength.
    assert (have_sorts sizes (repeat IntSort (S count)) = true /\
            Forall (fun n => fits W32 n = true) (map number_in sizes)) as [Hsorts Hsizes].
    { clear Hleaf Hlength. revert sizes H.
      induction (S count) as [|less IH]; intros sizes H; inversion_clear H as [|? ? ? ? ? Hrest];
        [now split; [|constructor]|].
      apply IH in Hrest as [Hsorts ?]. open_scalars. cbn -[fits]. rewrite Hsorts, andb_true_r.
      auto. }
    split; [assumption|]. intros line. cbn [meaning signature snd].
    destruct (forallb _ _); [|exact grows_same].
    rewrite Hlength, <- (map_length number_in) in Hleaf |- *.
    pose proof (allocate_conforms around _ Hleaf Hsizes laid_out) as Hnew.
    destruct sizes as [|size inner]; [discriminate|]. destruct t; try discriminate Hleaf.
    destruct Hnew as (types' & ? & _ & ?). split; [reflexivity|]. exists types'. eauto 6.
  Qed.

  (** * Without objects *)

  Hypothesis plain : has_objects around = false.

  Lemma showing_succeeds {element array} :
    has_text element = true -> typed types m (TArray element) array ->
    succeeds (OpBuiltin ShowArray) [array] (giving TString).
  Proof.
    intros Htext H. destruct (show_conforms _ (TArray element) plain Htext _ H) as [units Hshown].
    destruct (typed_array_inv plain H) as (base & length & -> & _).
    apply flat_succeeds; try reflexivity.
    intros line. cbv beta iota zeta delta [meaning apply_builtin]. now rewrite Hshown.
  Qed.

  Lemma parsing_succeeds {digits n} : parse_numeral digits = Some n ->
    succeeds (OpBuiltin BigFromText) [Text digits] (giving TBig).
  Proof.
    intros H. apply flat_succeeds; try reflexivity.
    intros line. cbv beta iota zeta delta [meaning apply_builtin]. now rewrite H.
  Qed.

  Lemma length_succeeds {element array} :
    typed types m (TArray element) array -> succeeds OpLength [array] (giving TInt).
  Proof. intros (base & length & -> & ? & _)%(typed_array_inv plain). now apply flat_succeeds. Qed.

  Lemma reading_succeeds {element s array index} : is_stored_as element s = true ->
    typed types m (TArray element) array -> typed types m TInt index ->
    succeeds (OpGetElement s) [array; index] (giving element).
  Proof.
    intros Hs (base & length & -> & _ & Hcells)%(typed_array_inv plain) ?. open_scalars.
    split; [check_sorts|]. intros line. cbn [meaning signature snd]. rewrite Hs.
    destruct (address_of _ _ _) eqn:Ha; [|exact grows_same].
    apply address_inv in Ha as (i & -> & _ & Hi).
    pose proof (fun depth => proj2 (Hcells i depth Hi)) as Hv. unfold giving_as.
    rewrite (typed_type Hv).
    split; [exact (stored_sort Hs Hv)|]. exists types. auto using grows_same.
  Qed.

  (** Afterwards the element is whole, if the index is in bounds. *)
  Lemma writing_succeeds {element s base length index v} : is_stored_as element s = true ->
    conforms around types m 1 (TArray element) (Array element base length) ->
    fits W32 index = true -> typed types m element v ->
    succeeds (OpSetElement s) [Array element base length; Int index; v] (fun types' m' _ =>
      forall depth, cell_conforms around types' m' depth element (base + Z.to_N index)).
  Proof.
    intros Hs (? & ? & [= <- <-] & _ & Hcells)%(conforms_array_inv plain) Hindex Hv. split.
    { cbn [have_sorts signature fst]. rewrite (stored_sort Hs Hv). check_sorts. }
    intros line. cbn [meaning signature snd]. rewrite Hs, (typed_type Hv).
    destruct (address_of _ _ _) eqn:Ha; [|exact grows_same].
    apply address_inv in Ha as (i & -> & -> & [Htype _]%Hcells).
    assert (Hwrite := grows_set_cell v laid_out Htype (fun depth _ => Hv depth)).
    split; [reflexivity|]. exists types. rewrite N2Z.id. auto using written_cell_conforms.
  Qed.

  Lemma filling_succeeds {t leaf array v depth} (levels := S (Z.to_nat (depth - 1))) :
    under levels t = Some leaf -> needs_filling around leaf = true -> fits W32 depth = true ->
    conforms around types m levels t array -> typed types m leaf v ->
    succeeds OpFill [array; v; Int depth] (fun types' m' _ => typed types' m' t array).
  Proof.
    intros Hleaf Hreference Hdepth Harray Hv. split.
    - cbn [have_sorts signature fst].
      rewrite (@stored_sort leaf RefSort v (proj1 (andb_prop _ _ Hreference)) Hv).
      destruct t; try discriminate. destruct (conforms_array_inv plain Harray) as (? & ? & -> & _).
      check_sorts.
    - intros line. cbn [meaning].
      destruct (fill_conforms _ _ Hreference Hleaf laid_out Harray Hv) as (m' & -> & [? _] & ?).
      split; eauto.
  Qed.
End Operations.

Arguments succeeds : clear implicits.
