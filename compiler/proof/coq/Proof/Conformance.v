(** When a value conforms to a type in a heap, and that making, filling and writing arrays keep it
    so. *)

From Impc Require Export Proof.Types.
Local Open Scope N_scope.

(** The type of each cell, which it gets when it is made. *)
Definition layout := N -> option type.

Section Conformance.
  Variable around : surroundings.

  Definition is_catchable (e : exception) : Prop :=
    match e with Thrown n _ => throws_ints around = true -> fits W32 n = true | _ => True end.

  Definition is_raisable (v : value) : Prop := exists e, v = Exception e /\ is_catchable e.

  Definition is_scalar (t : type) (v : value) : Prop :=
    match t with
    | TArray _ | TObject | TBox _ | TClass _ _ => False
    | TBig => has_objects around = false /\ has_type v t = true /\ v <> Null
    | _ => has_type v t = true /\ v <> Null
    end.

  Section Shapes.
    (** Says that a cell is in order for a type. *)
    Variable holds : type -> N -> Prop.

    Definition has_elements (element : type) (base : N) (length : Z) : Prop :=
      fits W32 length = true /\ forall i, (Z.of_N i < length)%Z -> holds element (base + i).

    (** Without objects, [v] is of exactly the type [t], and is not null. *)
    Definition is_exactly (t : type) (v : value) : Prop :=
      match t with
      | TArray element =>
          exists base length, v = Array element base length /\ has_elements element base length
      | _ => is_scalar t v
      end.

    (** With objects, [v] is in order for the type that it was made with, whatever it is taken
        as. *)
    Definition is_intact (v : value) : Prop :=
      match v with
      | Array element base length => has_elements element base length
      | Instance class base size =>
          is_reference class && is_concrete around class = true /\
          size = Z.of_nat (length (member_types around)) /\
          forall i types, item (member_types around) i = Some types -> holds (snd types) (base + i)
      | Big _ | Box _ _ | Exception _ => False
      | _ => True
      end.

    Definition is_shaped (t : type) (v : value) : Prop :=
      if has_objects around then has_type v t = true /\ is_intact v else is_exactly t v.
  End Shapes.

  Lemma is_shaped_more {holds holds' : type -> N -> Prop} {t v} :
    (forall t a, holds t a -> holds' t a) -> is_shaped holds t v -> is_shaped holds' t v.
  Proof.
    unfold is_shaped. intros H. destruct (has_objects around).
    - destruct v; cbn [is_intact]; unfold has_elements; intuition.
    - destruct t; try exact id. intros (base & length & ? & ? & ?). exists base, length.
      repeat split; auto.
  Qed.

  (** [v] is of type [t], and so is all that it holds, as far as [depth] levels show. *)
  Fixpoint conforms (types : layout) (m : memory) (depth : nat) (t : type) (v : value) : Prop :=
    match depth with
    | O => True
    | S less =>
        is_shaped
          (fun t a => types a = Some t /\ conforms types m less t (content (cells m) a t)) t v
    end.

  Definition cell_conforms (types : layout) (m : memory) (depth : nat) (t : type) (a : N) : Prop :=
    types a = Some t /\ conforms types m depth t (content (cells m) a t).

  Definition typed (types : layout) (m : memory) (t : type) (v : value) : Prop :=
    forall depth, conforms types m depth t v.

  Lemma typed_scalar {types m t v} : is_scalar t v -> typed types m t v.
  Proof.
    intros H [|depth]; [easy|]. cbn [conforms]. unfold is_shaped.
    destruct (has_objects around) eqn:Hobjects; [|now destruct t].
    destruct t; try contradiction; cbn [is_scalar] in H; rewrite ?Hobjects in H; try easy.
    all: now destruct v.
  Qed.

  Lemma typed_zero types m t : needs_filling around t = false -> typed types m t (zero t).
  Proof.
    unfold needs_filling. intros H. destruct (is_reference t) eqn:Ht.
    - intros [|depth]; [easy|]. cbn [conforms]. unfold is_shaped.
      destruct (has_objects around); [now destruct t|discriminate].
    - apply typed_scalar. now destruct t.
  Qed.

  Lemma conforms_type {types m depth t v} : conforms types m (S depth) t v -> has_type v t = true.
  Proof.
    cbn [conforms]. unfold is_shaped. destruct (has_objects around); [easy|].
    destruct t; cbn [is_exactly is_scalar]; try easy. intros (? & ? & -> & _). apply widens_refl.
  Qed.

  Lemma typed_type {types m t v} : typed types m t v -> has_type v t = true.
  Proof. intros H. exact (conforms_type (H 1%nat)). Qed.

  Lemma conforms_array {types m depth element base length} :
    has_elements (cell_conforms types m depth) element base length ->
    conforms types m (S depth) (TArray element) (Array element base length).
  Proof.
    intros H. cbn [conforms]. unfold is_shaped. destruct (has_objects around).
    - split; [apply widens_refl|exact H].
    - now exists base, length.
  Qed.

  Lemma conforms_array_inv {types m depth element v} : has_objects around = false ->
    conforms types m (S depth) (TArray element) v -> exists base length,
    v = Array element base length /\ has_elements (cell_conforms types m depth) element base length.
  Proof. cbn [conforms]. unfold is_shaped. now intros ->. Qed.

  Lemma typed_array {types m element base length} : fits W32 length = true ->
    (forall i depth, (Z.of_N i < length)%Z -> cell_conforms types m depth element (base + i)) ->
    typed types m (TArray element) (Array element base length).
  Proof. intros Hlength H [|depth]; [easy|]. apply conforms_array. split; auto. Qed.

  Lemma typed_array_inv {types m element v} : has_objects around = false ->
    typed types m (TArray element) v ->
    exists base length, v = Array element base length /\ fits W32 length = true /\
      forall i depth, (Z.of_N i < length)%Z -> cell_conforms types m depth element (base + i).
  Proof.
    intros Hplain H.
    destruct (conforms_array_inv Hplain (H 1%nat)) as (base & length & -> & ? & _).
    exists base, length.
    do 2 (split; [easy|]). intros i depth.
    destruct (conforms_array_inv Hplain (H (S depth))) as (? & ? & [= <- <-] & _ & Hcells).
    apply Hcells.
  Qed.

  (** * Later heaps *)

  Definition is_laid_out (types : layout) (m : memory) : Prop :=
    forall a, allocated m <= a -> types a = None /\ get (cells m) a = None.

  (** No cell conforms less than it did. *)
  Definition improves (types : layout) (m : memory) (types' : layout) (m' : memory) : Prop :=
    forall depth t a, cell_conforms types m depth t a -> cell_conforms types' m' depth t a.

  Lemma conforms_step {types m types' m' depth t v} :
    (forall t a, cell_conforms types m (pred depth) t a ->
      cell_conforms types' m' (pred depth) t a) ->
    conforms types m depth t v -> conforms types' m' depth t v.
  Proof.
    intros H. destruct depth; [exact id|exact (is_shaped_more H)].
  Qed.

  Lemma conforms_later {types m types' m' depth t v} :
    improves types m types' m' -> conforms types m depth t v -> conforms types' m' depth t v.
  Proof. intros H. apply conforms_step, H. Qed.

  Lemma typed_later {types m types' m' t v} :
    improves types m types' m' -> typed types m t v -> typed types' m' t v.
  Proof. intros H Hv depth. exact (conforms_later H (Hv depth)). Qed.

  (** It is enough that the new contents conform in the old heap. *)
  Lemma improves_intro types m types' m' :
    (forall depth t a, cell_conforms types m depth t a ->
       types' a = Some t /\ conforms types m depth t (content (cells m') a t)) ->
    improves types m types' m'.
  Proof.
    intros H depth.
    induction depth as [|less IH]; intros t a [Ha Hv]%H; (split; [assumption|]); [easy|].
    exact (conforms_step (depth := S less) IH Hv).
  Qed.

  (** What an operation on arrays does to a heap. *)
  Record grows (types : layout) (m : memory) (types' : layout) (m' : memory) : Prop := {
    grows_laid_out : is_laid_out types' m';
    grows_improves : improves types m types' m';
    grows_fields : fields m' = fields m
  }.

  Lemma grows_not {types m m'} : is_laid_out types m ->
    (fields m', cells m', allocated m') = (fields m, cells m, allocated m) ->
      grows types m types m'.
  Proof.
    intros H [= Hfields Hcells Hallocated]. split; [|apply improves_intro|assumption].
    - unfold is_laid_out. now rewrite Hcells, Hallocated.
    - now rewrite Hcells.
  Qed.

  Lemma grows_trans {types m types1 m1 types2 m2} :
    grows types m types1 m1 -> grows types1 m1 types2 m2 -> grows types m types2 m2.
  Proof. intros [_ H ?] [? H' ?]. split; [assumption|intros ? ? ? ?; auto|congruence]. Qed.

  Lemma grows_set_cell {types m a t} v : is_laid_out types m -> types a = Some t ->
    (forall depth, conforms types m depth t (content (cells m) a t) ->
      conforms types m depth t v) ->
    grows types m types (set_cell m a v).
  Proof.
    intros H Ha Hv. split; [|apply improves_intro|reflexivity].
    - intros b [Hb ?]%H. cbn. rewrite get_set. destruct (N.eqb_spec b a); [congruence|easy].
    - intros depth u b [Hb Hold]. cbn. rewrite content_set.
      destruct (N.eqb_spec b a) as [->|]; [replace u with t in * by congruence|]; auto.
  Qed.

  Lemma written_cell_conforms {types m a t v depth} : grows types m types (set_cell m a v) ->
    types a = Some t -> conforms types m depth t v ->
    cell_conforms types (set_cell m a v) depth t a.
  Proof.
    intros [_ H _] Ha Hv. split; [assumption|]. cbn [cells set_cell].
    rewrite content_set, N.eqb_refl. exact (conforms_later H Hv).
  Qed.

  (** * New arrays *)

  Definition laying (types : layout) (base count : N) (t : N -> type) : layout :=
    fun a => if (base <=? a) && (a <? base + count) then Some (t (a - base)) else types a.

  Lemma grows_reserve {types m} count t (types' := laying types (allocated m) count t) :
    is_laid_out types m ->
    grows types m types' (reserve m count) /\ forall i, i < count ->
    types' (allocated m + i) = Some (t i).
  Proof.
    intros H. unfold types', laying. split; [split; [|apply improves_intro|reflexivity]|].
    - intros a Ha. cbn in *. rewrite (proj2 (N.ltb_ge _ _)), andb_false_r by lia. apply H. lia.
    - intros depth u a [Ha ?].
      destruct (N.leb_spec (allocated m) a) as [[Hnone _]%H|]; [congruence|easy].
    - intros i Hi. rewrite (proj2 (N.leb_le _ _)), (proj2 (N.ltb_lt _ _)) by lia. cbn. do 2 f_equal.
      lia.
  Qed.

  (** [m'] has written no cell below [bound], and has freed none. *)
  Definition spares (bound : N) (m m' : memory) : Prop :=
    allocated m <= allocated m' /\ forall a, a < bound -> get (cells m') a = get (cells m) a.

  (** A new array conforms as deep as it has sizes, and all the way unless its leaves are null. *)
  Lemma allocate_conforms sizes : forall {t leaf types m},
    under (length sizes) t = Some leaf -> Forall (fun n => fits W32 n = true) sizes ->
    is_laid_out types m ->
    let (v, m') := allocate t sizes m in
    exists types', grows types m types' m' /\ spares (allocated m) m m' /\
      forall depth, (depth <= length sizes)%nat \/ needs_filling around leaf = false ->
        conforms types' m' depth t v.
  Proof.
    induction sizes as [|size inner IH]; intros t leaf types m Hleaf Hsizes H.
    { injection Hleaf as <-. replace (allocate t [] m) with (zero t, m) by now destruct t.
      exists types. split; [now apply grows_not|]. split; [easy|].
      intros depth [->%Nat.le_0_r|]; [easy|now apply typed_zero]. }
    destruct t as [| | | | | |element| | | |]; try discriminate. cbn [length under] in Hleaf.
    inversion_clear Hsizes as [|? ? Hsize Hinner]. cbn [allocate].
    destruct (grows_reserve (extent size) (fun _ => element) H) as [Hreserved Hlaid].
    assert (Hextent : Z.to_N size < extent size) by apply N.lt_succ_diag_r.
    set (base := allocated m) in *. set (add_row := fun address _ => _).
    set (is_deep := fun depth => (depth <= length inner)%nat \/ needs_filling around leaf = false).
    (* Once [done] rows are made. *)
    set (rows := fun done m' => exists types',
      grows types m types' m' /\ spares base (reserve m (extent size)) m' /\
      forall i, (Z.of_N i < size)%Z -> types' (base + i) = Some element /\
        if i <? done then forall depth, is_deep depth ->
        cell_conforms types' m' depth element (base + i)
        else get (cells m') (base + i) = None).
    assert (Hstart : rows 0 (reserve m (extent size))).
    { eexists. split; [exact Hreserved|]. split; [easy|]. intros i Hi. split; [apply Hlaid; lia|].
      rewrite (proj2 (N.ltb_ge _ _)) by lia. apply H. lia. }
    set (after := match inner with [] => _ | _ => _ end).
    assert (Hend : rows (Z.to_N size) after).
    { subst after. destruct inner as [|next others].
      - injection Hleaf as <-. destruct Hstart as (types' & ? & ? & Hcells). exists types'.
        do 2 (split; [assumption|]). intros i Hi. destruct (Hcells i Hi) as [Htype Hnone].
        rewrite (proj2 (N.ltb_ge _ _)) in Hnone by lia. rewrite (proj2 (N.ltb_lt _ _)) by lia.
        split; [assumption|]. intros depth Hdeep. split; [assumption|]. unfold content.
        rewrite Hnone. destruct Hdeep as [->%Nat.le_0_r|]; [easy|now apply typed_zero].
      - apply each_cell_induction; [exact Hstart|]. clear Hstart.
        intros i m1 Hi (types1 & Hgrows1 & [Hmore1 Hspared1] & Hcells). cbn -[extent] in Hmore1.
        fold base in Hmore1.
        specialize (IH _ _ _ _ Hleaf Hinner (grows_laid_out _ _ _ _ Hgrows1)). unfold add_row.
        destruct (allocate element _ m1) as [row m2].
        destruct IH as (types2 & Hgrows2 & [Hmore2 Hspared2] & Hrow).
        assert (Htypes : forall x, (Z.of_N x < size)%Z -> types2 (base + x) = Some element).
        { intros x [Hx _]%Hcells. now apply (grows_improves _ _ _ _ Hgrows2 0%nat). }
        assert (Hwrite : grows types2 m2 types2 (set_cell m2 (base + i) row)).
        { apply (grows_set_cell _ (grows_laid_out _ _ _ _ Hgrows2) (Htypes i Hi)).
          destruct (Hcells i Hi) as [_ Hnone]. rewrite N.ltb_irrefl in Hnone.
          unfold content. rewrite Hspared2, Hnone by lia. destruct element; try discriminate Hleaf.
          intros [|depth]; [easy|]. destruct (has_objects around) eqn:Hobjects.
          - intros _. apply Hrow. right. unfold needs_filling. now rewrite Hobjects, andb_false_r.
          - now intros (? & ? & ? & _)%(conforms_array_inv Hobjects). }
        exists types2. split; [eauto using grows_trans|]. split.
        + split; [cbn -[extent]; lia|]. intros a Ha. cbn.
          rewrite get_set, (proj2 (N.eqb_neq _ _)), Hspared2 by lia. now apply Hspared1.
        + intros x Hx. split; [auto|]. destruct (Hcells x Hx) as [_ Hcell].
          destruct (N.ltb_spec x (N.succ i)), (N.ltb_spec x i); try lia.
          * intros depth Hdeep. now apply Hwrite, Hgrows2, Hcell.
          * replace x with i by lia. intros depth Hdeep. apply written_cell_conforms; auto.
          * cbn. now rewrite get_set, (proj2 (N.eqb_neq _ _)), Hspared2 by lia. }
    destruct Hend as (types' & Hgrows & [Hmore Hspared] & Hcells). exists types'.
    split; [assumption|]. split; [split; [cbn -[extent] in Hmore; lia|exact Hspared]|].
    intros [|depth] Hdepth; [easy|]. apply conforms_array. split; [easy|]. intros i Hi.
    destruct (Hcells i Hi) as [_ Hcell]. rewrite (proj2 (N.ltb_lt _ _)) in Hcell by lia.
    apply Hcell. destruct Hdepth; [left; cbn in *; lia|now right].
  Qed.

  (** * Filling *)

  (** Each cell that [m'] has changed is whole. *)
  Definition only_completes (types : layout) (m m' : memory) : Prop :=
    grows types m types m' /\ forall a t, types a = Some t ->
      content (cells m') a t = content (cells m) a t \/ forall depth,
        cell_conforms types m' depth t a.

  Lemma only_completes_trans {types m m1 m2} :
    only_completes types m m1 -> only_completes types m1 m2 -> only_completes types m m2.
  Proof.
    intros [Hfirst H] [Hsecond H']. split; [eauto using grows_trans|]. intros a t Ha.
    destruct (H' a t Ha) as [->|]; [|auto]. destruct (H a t Ha); [auto|]. right. intros depth.
    now apply Hsecond.
  Qed.

  Lemma fill_conforms {types leaf v} below : needs_filling around leaf = true -> forall {t array m},
    under (S below) t = Some leaf -> is_laid_out types m -> conforms types m (S below) t array ->
    typed types m leaf v ->
    exists m', fill below array v m = Some m' /\ only_completes types m m' /\
      typed types m' t array.
  Proof.
    intros [Hreference Hplain%negb_true_iff]%andb_prop.
    induction below as [below IH] using lt_wf_ind.
    intros [| | | | | |element| | | |] array m Hleaf H Harray Hv; try discriminate.
    destruct (conforms_array_inv Hplain Harray) as (base & length & -> & Hlength & Hcells).
    cbn [under] in Hleaf.
    assert (Hsort : sort_of element = RefSort).
    { destruct below, element; try discriminate Hleaf; try reflexivity; now injection Hleaf as <-. }
    set (filled := fun done it => exists m', it = Some m' /\ only_completes types m m' /\
      forall i depth, i < done -> cell_conforms types m' depth element (base + i)).
    enough (filled (Z.to_N length) (fill below (Array element base length) v m))
      as (m' & ? & ? & Hall).
    { exists m'. do 2 (split; [assumption|]). apply (typed_array Hlength). intros. apply Hall.
      lia. }
    assert (Hstart : filled 0 (Some m)).
    { exists m. split; [easy|]. split; [split; [now apply grows_not|auto]|lia]. }
    assert (Hstep : forall i m1 m2, filled i (Some m1) -> only_completes types m1 m2 ->
      (forall depth, cell_conforms types m2 depth element (base + i)) ->
        filled (N.succ i) (Some m2)).
    { intros i m1 m2 (? & [= <-] & Hfirst & Hdone) Hsecond Hnew. exists m2. split; [easy|].
      split; [eauto using only_completes_trans|]. intros x depth Hx.
      destruct (N.eq_dec x i) as [->|]; [auto|]. apply Hsecond, Hdone. lia. }
    destruct below as [|fewer]; cbn [fill]; rewrite Hsort;
      (apply each_cell_induction; [exact Hstart|]).
    all: intros i it Hi%Hcells Hit; destruct (Hit) as (m1 & -> & [[H1 Hlater _] _] & _).
    all: destruct (Hlater _ _ _ Hi) as [Htype Hcell]; apply (typed_later Hlater) in Hv.
    - injection Hleaf as ->. rewrite (typed_type Hv).
      assert (Hwrite := grows_set_cell v H1 Htype (fun depth _ => Hv depth)).
      assert (Hnew := fun depth => written_cell_conforms Hwrite Htype (Hv depth)).
      apply (Hstep _ _ _ Hit); [|exact Hnew]. split; [assumption|]. intros a t Ha.
      destruct (N.eq_dec a (base + i)) as [->|Hother%N.eqb_neq].
      + right. now replace t with leaf by congruence.
      + left. cbn. now rewrite content_set, Hother.
    - destruct (IH fewer (le_n _) _ _ _ Hleaf H1 Hcell Hv) as (m2 & -> & Hsecond & Hrow).
      apply (Hstep _ _ _ Hit Hsecond).
      destruct (proj2 Hsecond _ _ Htype) as [Hsame|]; [|assumption].
      intros depth. split; [assumption|]. rewrite Hsame. apply Hrow.
  Qed.

  (** * Showing *)

  Lemma show_conforms {types m} t : has_objects around = false -> has_text t = true ->
    forall v, typed types m t v ->
    exists units, show m t v = Some units.
  Proof.
    intros Hplain. induction t; try discriminate; intros Htext v Hv.
    1-5: specialize (Hv 1%nat); cbn [conforms] in Hv; unfold is_shaped in Hv; rewrite Hplain in Hv;
      destruct v as [[]| | | | | | | |]; cbn in Hv; try easy; now eexists.
    destruct (typed_array_inv Hplain Hv) as (base & length & -> & _ & Hcells). cbn [show].
    set (all := each_cell _ _ _ _).
    enough (exists reversed, all = Some reversed) as [? ->] by eauto.
    apply each_cell_induction with (P := fun _ it => exists reversed, it = Some reversed); [eauto|].
    intros i ? Hi [reversed ->].
    destruct (IHt Htext _ (fun depth => proj2 (Hcells i depth Hi))) as [? ->]. eauto.
  Qed.
End Conformance.

Arguments typed_scalar {around types m t v}.
Arguments typed_type {around types m t v}.
Arguments typed_array {around types m element base length}.
Arguments typed_array_inv {around types m element v}.
Arguments conforms_later {around types m types' m' depth t v}.
Arguments typed_later {around types m types' m' t v}.
Arguments grows_set_cell {around types m a t}.
Arguments conforms_array_inv {around types m depth element v}.
