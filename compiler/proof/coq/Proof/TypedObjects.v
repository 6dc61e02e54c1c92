(** With objects, an operation on operands of its types gives a result of its type, or faults. *)

From Impc Require Export Proof.TypedOperations.
Local Open Scope N_scope.

Section Objects.
  Context {around : surroundings} {types : layout} {m : memory}.
  Hypothesis with_objects : has_objects around = true.

  Notation typed := (typed around).
  Notation succeeds := (succeeds around types m).
  Notation giving t := (fun types m v => typed types m t v).

  (** * Values *)

  Lemma typed_intact {types' m' t v} : typed types' m' t v <->
    has_type v t = true /\ forall depth, is_intact around (cell_conforms around types' m' depth) v.
  Proof.
    split.
    - intros H. split; [exact (typed_type H)|]. intros depth. specialize (H (S depth)).
      cbn [conforms] in H. unfold is_shaped in H. rewrite with_objects in H. apply H.
    - intros [Htype H] [|depth]; [easy|]. cbn [conforms]. unfold is_shaped. rewrite with_objects.
      split; [assumption|apply H].
  Qed.

  (** A value may be taken as any type that it has. *)
  Lemma typed_as {t u v} : typed types m t v -> has_type v u = true -> typed types m u v.
  Proof. intros [_ ?]%typed_intact ?. now apply typed_intact. Qed.

  Lemma typed_wider {t u v} : typed types m t v -> widens t u = true -> typed types m u v.
  Proof. intros Hv H. exact (typed_as Hv (widens_sound (typed_type Hv) H)). Qed.

  Lemma typed_null {t} : is_reference t = true -> typed types m t Null.
  Proof. intros H. apply typed_intact. now destruct t. Qed.

  Lemma typed_reference {t v} : is_reference t = true -> typed types m t v ->
    v = Null \/ is_object v = true.
  Proof.
    unfold is_reference. intros Ht [Hsort%has_type_sort H]%typed_intact. specialize (H 0%nat).
    destruct (sort_of t); try discriminate. destruct v; try easy; auto.
  Qed.

  Lemma references_compare {t u a b} : is_reference t = true -> is_reference u = true ->
    typed types m t a -> typed types m u b -> exists same, same_reference a b = Some same.
  Proof.
    intros Ht Hu Ha%(typed_reference Ht) Hb%(typed_reference Hu).
    assert (H : forall v, v = Null \/ is_object v = true -> exists x, identity_of v = Some x).
    { intros [| |[]| | | | | |] []; try discriminate; cbn; eauto. }
    unfold same_reference. destruct (H _ Ha) as [? ->], (H _ Hb) as [? ->]. eauto.
  Qed.

  Lemma typed_elements {element v} : typed types m (TArray element) v -> v = Null \/
    exists actual base length, v = Array actual base length /\ widens actual element = true /\
      fits W32 length = true /\ forall i depth, (Z.of_N i < length)%Z ->
        cell_conforms around types m depth actual (base + i).
  Proof.
    intros [Htype H]%typed_intact. destruct v; try discriminate; [right|auto].
    do 3 eexists. split; [reflexivity|]. split; [exact Htype|]. split; [apply (H 0%nat)|].
    intros i depth. apply H.
  Qed.

  (** A virtual call finds code, which takes its receiver. *)
  Lemma typed_receiver {it v} : In it (virtual_methods around) -> overrides_well around it = true ->
    typed types m (receiver_type it) v ->
    v = Null \/ exists index, selected (bodies it) v = Some index.
  Proof.
    intros Hin [_ Hroot]%andb_prop [Htype H]%typed_intact. specialize (H 0%nat).
    destruct v; auto; right; try contradiction; cbn [selected class_of].
    1-4: destruct (receiver_type it); try discriminate; destruct (inherited _ _); now eauto.
    destruct H as [[Hclass Hconcrete]%andb_prop _].
    apply (proj1 (forallb_forall _ _) Hconcrete) in Hin.
    replace (widens class (receiver_type it)) with true in Hin.
    - destruct (inherited _ class); now eauto.
    - destruct (receiver_type it); try discriminate; now rewrite ?widens_to_object.
  Qed.

  (** * Operations *)

  Hypothesis laid_out : is_laid_out types m.

  Notation grows_same := (grows_same laid_out).

  Lemma reference_sort {t v} : is_reference t = true -> typed types m t v ->
    has_sort v RefSort = true.
  Proof. apply (@stored_sort around types m t RefSort). Qed.

  Lemma checked_length_succeeds {element array} :
    typed types m (TArray element) array -> succeeds (OpChecked OpLength) [array] (giving TInt).
  Proof.
    intros [->|(? & ? & ? & -> & _ & ? & _)]%typed_elements; now apply (flat_succeeds laid_out).
  Qed.

  Lemma stored_alike {actual element} s :
    widens actual element = true -> is_stored_as actual s = is_stored_as element s.
  Proof. unfold is_stored_as. now intros ->%widens_sort. Qed.

  Lemma checked_reading_succeeds {element s array index} : is_stored_as element s = true ->
    typed types m (TArray element) array -> fits W32 index = true ->
    succeeds (OpChecked (OpGetElement s)) [array; Int index] (giving element).
  Proof.
    intros Hs [->|(actual & base & length & -> & Hwider & _ & Hcells)]%typed_elements Hindex.
    all: split; [cbn -[fits]; now rewrite Hindex|intros line].
    { exact grows_same. }
    cbn [meaning checked signature snd]. rewrite (stored_alike s Hwider), Hs.
    destruct (address_of _ _ _) eqn:Ha; [|exact grows_same].
    apply address_inv in Ha as (i & -> & _ & Hi).
    pose proof (fun depth => proj2 (Hcells i depth Hi)) as Hv. unfold giving_as.
    rewrite (typed_type Hv). apply (typed_wider (u := element)) in Hv; [|assumption].
    split; [exact (stored_sort Hs Hv)|]. exists types. split; [exact grows_same|assumption].
  Qed.

  Lemma checked_writing_succeeds {element s array index v} : is_stored_as element s = true ->
    typed types m (TArray element) array -> fits W32 index = true -> typed types m element v ->
    succeeds (OpChecked (OpSetElement s)) [array; Int index; v] (fun _ _ _ => True).
  Proof.
    intros Hs [->|(actual & base & length & -> & Hwider & _ & Hcells)]%typed_elements Hindex Hv.
    all: split; [cbn -[fits has_sort]; rewrite (stored_sort Hs Hv); cbn -[fits];
      now rewrite Hindex|].
    all: intros line.
    { destruct s; exact grows_same. }
    cbn [meaning checked signature snd]. rewrite (stored_alike s Hwider), Hs.
    destruct (address_of _ _ _) eqn:Ha; [|exact grows_same].
    apply address_inv in Ha as (i & -> & _ & [Hcell _]%(Hcells i 0%nat)).
    destruct (has_type v actual) eqn:Htype.
    - split; [reflexivity|]. exists types. split; [|exact I].
      exact (grows_set_cell v laid_out Hcell (fun depth _ => typed_as Hv Htype depth)).
    - (* The array was made for narrower objects. *)
      assert (Hreference : is_reference element = true).
      { destruct (widens_inv Hwider)
          as [->|[[-> _]|[(? & ? & _ & -> & _)|(? & ? & ? & ? & _ & -> & _)]]]; try reflexivity.
        now rewrite (typed_type Hv) in Htype. }
      assert (Hactual : is_reference actual = true)
        by (unfold is_reference; now rewrite (widens_sort Hwider)).
      destruct (typed_reference Hreference Hv) as [->|Hobject]; [now destruct actual|].
      replace s with RefSort
        by (unfold is_stored_as, is_reference in *; now destruct (sort_of element), s).
      cbn [violation]. rewrite Hactual, Hobject, Htype. exact grows_same.
  Qed.

  Lemma cast_succeeds {t u v} : is_reference t = true -> is_reference u = true ->
    typed types m u v -> succeeds (OpChecked (OpCast t)) [v] (giving t).
  Proof.
    intros Ht Hu Hv. pose proof (reference_sort Hu Hv) as Hsort.
    split; [cbn [have_sorts signature fst]; now rewrite Hsort|]. intros line.
    cbn [meaning checked violation]. unfold giving_as. destruct (has_type v t) eqn:Htype.
    - split; [assumption|]. exists types. split; [exact grows_same|exact (typed_as Hv Htype)].
    - destruct (typed_reference Hu Hv) as [->| ->]; [now destruct t|exact grows_same].
  Qed.

  Lemma truth_is_scalar b : is_scalar around TBool (truth b).
  Proof. now destruct b. Qed.

  Lemma class_test_succeeds {t u v} : is_reference u = true -> typed types m u v ->
    succeeds (OpObject (InstanceOf t)) [v] (giving TBool).
  Proof.
    intros Hu [->|Hobject]%(typed_reference Hu); [|destruct v; try discriminate].
    all: apply (flat_succeeds laid_out); try reflexivity; intros line.
    all: split; [apply truth_is_scalar|reflexivity].
  Qed.

  Lemma root_operation_succeeds {op parameters operands} : root_parameters op = Some parameters ->
    Forall2 (typed types m) parameters operands ->
    succeeds (OpObject op) operands (giving (snd (object_signature op))).
  Proof.
    intros Hop H. destruct op; try discriminate; injection Hop as <-.
    all: repeat (apply Forall2_uncons in H as (? & ? & -> & ? & H)); inversion_clear H.
    all: repeat match goal with
                | H : typed _ _ TInt _ |- _ => apply (typed_number (w := W32)) in H as (? & -> & H)
                | H : typed _ _ TObject ?v |- _ =>
                    apply (typed_reference (t := TObject) eq_refl) in H;
                    destruct v as [| |[]| | | | | |]; try (now destruct H); clear H
                end.
    all: apply (flat_succeeds laid_out); [cbn -[fits]; now rewrite ?andb_true_r|reflexivity|].
    all: intros line; try reflexivity; (split; [|reflexivity]); try apply truth_is_scalar.
    all: split; [first [apply (wrap_fits W32)|reflexivity]|discriminate].
  Qed.

  (** * Fields *)

  Lemma at_member_inv {i superclass field t object} (owner := TClass i superclass) :
    item (member_types around) field = Some (owner, t) -> typed types m owner object ->
    object = Null \/ exists a, (forall depth, cell_conforms around types m depth t a) /\
      forall line use, at_member owner (Z.of_N field) line object m use = use a.
  Proof.
    intros Hfield [Htype H]%typed_intact. destruct object; try discriminate; [auto|right].
    exists (base + field). split; [intros depth; exact (proj2 (proj2 (H depth)) _ _ Hfield)|].
    destruct (H 0%nat) as (_ & -> & _). intros line use. unfold at_member, address_of.
    assert (N.to_nat field < length (member_types around))%nat
      by (apply nth_error_Some; unfold item in Hfield; congruence).
    now rewrite Htype, (proj2 (Z.leb_le _ _)), (proj2 (Z.ltb_lt _ _)), N2Z.id by lia.
  Qed.

  Lemma member_reading_succeeds {i superclass field t object} (owner := TClass i superclass) :
    item (member_types around) field = Some (owner, t) -> typed types m owner object ->
    succeeds (OpObject (GetMember owner (Z.of_N field) t)) [object] (giving t).
  Proof.
    intros Hfield Hobject.
    split; [cbn -[has_sort]; now rewrite (reference_sort (t := owner) eq_refl Hobject)|].
    intros line.
    destruct (at_member_inv Hfield Hobject) as [->|(a & Hcell & Hat)]; [exact grows_same|].
    pose proof (fun depth => proj2 (Hcell depth)) as Hv.
    cbn [meaning apply_to_objects]. rewrite Hat. unfold giving_as. rewrite (typed_type Hv).
    split; [exact (has_type_sort (typed_type Hv))|]. exists types.
    split; [exact grows_same|exact Hv].
  Qed.

  Lemma member_writing_succeeds {i superclass field t object v} (owner := TClass i superclass) :
    item (member_types around) field = Some (owner, t) -> typed types m owner object ->
    typed types m t v ->
    succeeds (OpObject (SetMember owner (Z.of_N field) t)) [object; v] (fun _ _ _ => True).
  Proof.
    intros Hfield Hobject Hv. split.
    { cbn -[has_sort].
      now rewrite (reference_sort (t := owner) eq_refl Hobject), (has_type_sort (typed_type Hv)). }
    intros line.
    destruct (at_member_inv Hfield Hobject) as [->|(a & Hcell & Hat)]; [exact grows_same|].
    cbn [meaning apply_to_objects]. rewrite Hat, (typed_type Hv). split; [reflexivity|].
    exists types. split; [|exact I].
    exact (grows_set_cell v laid_out (proj1 (Hcell 0%nat)) (fun depth _ => Hv depth)).
  Qed.

  Lemma allocation_succeeds {class} :
    match class with TObject | TClass _ _ => is_concrete around class = true | _ => False end ->
    succeeds (allocation around class) [] (giving class).
  Proof.
    intros Hclass. split; [reflexivity|]. intros line. unfold allocation.
    set (size := Z.of_nat _). cbn [meaning apply_to_objects]. unfold giving_as.
    assert (Htype : has_type (Instance class (allocated m) size) class = true)
      by (destruct class; try contradiction; [reflexivity|apply widens_refl]).
    rewrite Htype. split; [exact (has_type_sort Htype)|].
    set (type_of i := match item (member_types around) i with Some it => snd it | None => TInt end).
    destruct (grows_reserve around (extent size) type_of laid_out) as [Hgrows Hlaid].
    eexists. split; [exact Hgrows|]. apply typed_intact. split; [assumption|]. intros depth.
    split; [now destruct class|]. split; [reflexivity|]. intros i its Hits.
    assert (N.to_nat i < length (member_types around))%nat
      by (apply nth_error_Some; unfold item in Hits; congruence).
    split; [rewrite Hlaid by (unfold extent; lia); unfold type_of; now rewrite Hits|].
    unfold content. cbn [cells reserve]. rewrite (proj2 (laid_out _ (N.le_add_r _ _))).
    apply typed_zero. unfold needs_filling. now rewrite with_objects, andb_false_r.
  Qed.
End Objects.

(** * Arrays, with objects or without *)

Section Arrays.
  Context {around : surroundings} {types : layout} {m : memory} (laid_out : is_laid_out types m).

  Notation typed := (typed around).
  Notation succeeds op := (succeeds around types m (adapted (has_objects around) op)).

  Lemma any_length_succeeds {element array} : typed types m (TArray element) array ->
    succeeds OpLength [array] (fun types m => typed types m TInt).
  Proof.
    destruct (has_objects around) eqn:H;
      [exact (checked_length_succeeds H laid_out)|exact (length_succeeds laid_out H)].
  Qed.

  Lemma any_reading_succeeds {element s array index} : is_stored_as element s = true ->
    typed types m (TArray element) array -> typed types m TInt index ->
    succeeds (OpGetElement s) [array; index] (fun types m => typed types m element).
  Proof.
    destruct (has_objects around) eqn:H; [|exact (reading_succeeds laid_out H)].
    intros Hs Harray (n & -> & Hn)%(typed_number (w := W32)).
    exact (checked_reading_succeeds H laid_out Hs Harray Hn).
  Qed.

  Lemma any_writing_succeeds {element s array index v} : is_stored_as element s = true ->
    typed types m (TArray element) array -> fits W32 index = true -> typed types m element v ->
    succeeds (OpSetElement s) [array; Int index; v] (fun _ _ _ => True).
  Proof.
    destruct (has_objects around) eqn:H; [exact (checked_writing_succeeds H laid_out)|].
    intros Hs Harray Hindex Hv. destruct (typed_array_inv H Harray) as (base & length & -> & _).
    destruct (writing_succeeds laid_out H Hs (Harray 1%nat) Hindex Hv) as [Hsorts Hmeaning].
    split; [assumption|]. intros line. specialize (Hmeaning line). cbn [adapted].
    destruct (meaning _ _ _ _); try assumption; destruct Hmeaning as (? & ? & ? & _); eauto.
  Qed.
End Arrays.
