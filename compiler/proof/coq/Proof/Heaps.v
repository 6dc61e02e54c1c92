(** The relation between the heap of the source and that of the machine, which has more arrays and
    so other addresses. *)

From Impc Require Export Proof.Types.
Local Open Scope N_scope.

(** * Values *)

(** Says which cell of the machine a cell is. *)
Definition renaming := N -> option N.

Definition extends (j j' : renaming) : Prop := forall a b, j a = Some b -> j' a = Some b.

Definition is_injective (j : renaming)
    : Prop := forall a a' b, j a = Some b -> j a' = Some b -> a = a'.

(** [j] takes the array at [base] to that at [base']. *)
Definition spans (j : renaming) (base base' : N) (length : Z) : Prop :=
  forall i, (Z.of_N i < length)%Z -> j (base + i) = Some (base' + i).

(** A value of the source, and the machine's for it. *)
Inductive related (j : renaming) : value -> value -> Prop :=
  | related_constant v : is_constant v = true -> related j v v
  | related_array t base base' length :
      j base = Some base' -> spans j base base' length ->
      related j (Array t base length) (Array t base' length)
  | related_instance class base base' size :
      j base = Some base' -> spans j base base' size ->
      related j (Instance class base size) (Instance class base' size).

Lemma related_type {j v v'} t : related j v v' -> has_type v' t = has_type v t.
Proof. now destruct 1, t. Qed.

Lemma related_sort {j v v'} s : related j v v' -> has_sort v' s = has_sort v s.
Proof. now destruct 1. Qed.

Lemma related_same {j v v'} : related j v v' -> is_constant v = true -> v' = v.
Proof. now destruct 1. Qed.

Lemma related_zero j t : related j (zero t) (zero t).
Proof. constructor. unfold zero. now destruct (sort_of t). Qed.

Lemma related_more {j j' v v'} : extends j j' -> related j v v' -> related j' v v'.
Proof. intros Hmore []; constructor; auto; intros i Hi; auto. Qed.

Lemma spans_address {j base base' length} index : spans j base base' length ->
  match address_of base length index, address_of base' length index with
  | Some a, Some a' => j a = Some a'
  | None, None => True
  | _, _ => False
  end.
Proof.
  intros H. unfold address_of. destruct (_ && _) eqn:Hindex; [|easy].
  apply andb_prop in Hindex as [?%Z.leb_le ?%Z.ltb_lt]. apply H. lia.
Qed.

(** [j], and also [count] cells from [base] on, which go to those from [base'] on. *)
Definition adding (j : renaming) (base base' count : N) : renaming :=
  fun a => if (base <=? a) && (a <? base + count) then Some (base' + (a - base)) else j a.

Lemma adding_cases {j base base' count a b} : adding j base base' count a = Some b ->
  j a = Some b \/ base <= a < base + count /\ b = base' + (a - base).
Proof.
  unfold adding. destruct (_ && _) eqn:H; [|auto].
  apply andb_prop in H as [?%N.leb_le ?%N.ltb_lt]. intros [= <-]. auto.
Qed.

Lemma adding_spans j base base' length count : Z.to_N length <= count ->
  spans (adding j base base' count) base base' length.
Proof.
  intros Hcount i Hi. unfold adding. rewrite (proj2 (N.leb_le _ _)), (proj2 (N.ltb_lt _ _)) by lia.
  cbn. f_equal. lia.
Qed.

Lemma adding_stretch j base base' length (j' := adding j base base' (extent length)) :
  j' base = Some base' /\ spans j' base base' length.
Proof.
  unfold extent in j'. split; [|apply adding_spans; lia].
  rewrite <- (N.add_0_r base), <- (N.add_0_r base'). apply (adding_spans _ _ _ 1); lia.
Qed.

Section Adding.
  Context {j : renaming} {base base' : N} (count : N).
  Hypothesis below : forall a b, j a = Some b -> a < base /\ b < base'.

  Lemma adding_extends : extends j (adding j base base' count).
  Proof.
    intros a b H. unfold adding. now rewrite (proj2 (N.leb_gt _ _)) by apply (below _ _ H).
  Qed.

  Lemma adding_injective : is_injective j -> is_injective (adding j base base' count).
  Proof.
    intros Hj a a' b [H|H]%adding_cases [H'|H']%adding_cases;
      [eauto|apply below in H|apply below in H'|];
      lia.
  Qed.
End Adding.

(** * Memories *)

Definition is_tidy (m : memory) : Prop := forall a, allocated m <= a -> get (cells m) a = None.

(** The memory of the source, and the machine's. *)
Record alike (j : renaming) (m m' : memory) : Prop := {
  alike_bounds : forall a b, j a = Some b -> a < allocated m /\ b < allocated m';
  alike_injective : is_injective j;
  alike_cells : forall a b t, j a = Some b ->
    related j (content (cells m) a t) (content (cells m') b t);
  alike_fields : forall index t,
    related j (content (fields m) index t) (content (fields m') index t);
  alike_tidy : is_tidy m;
  alike_tidy' : is_tidy m';
  alike_supply : supplied m' = supplied m
}.

(** A cell of the machine that the source does not have. *)
Definition is_private_cell (j : renaming) (m' : memory) (b : N) : Prop :=
  b < allocated m' /\ forall a, j a <> Some b.

(** The machine has gone from [m] to [m'], and left the private cells below [bound] alone. *)
Record evolves (bound : N) (j : renaming) (m : memory) (j' : renaming) (m' : memory) : Prop := {
  evolves_extends : extends j j';
  evolves_grows : allocated m <= allocated m';
  evolves_private : forall b, is_private_cell j m b -> is_private_cell j' m' b;
  evolves_keeps : forall b, is_private_cell j m b -> b < bound -> get (cells m') b = get (cells m) b
}.

(** Likewise, for all the private cells. *)
Notation respects j m := (evolves (allocated m) j m).

Lemma evolves_refl bound j m : evolves bound j m j m.
Proof. now split. Qed.

Lemma evolves_trans {bound bound' j m j1 m1 j2 m2} :
  evolves bound j m j1 m1 -> evolves bound' j1 m1 j2 m2 -> bound <= bound' ->
  evolves bound j m j2 m2.
Proof.
  intros [? ? ? Hfirst] [? ? ? Hsecond] Hle. split; [intros a b|lia| |]; auto.
  intros b Hb Hbound. rewrite Hsecond; auto. lia.
Qed.

Lemma respects_trans {j m j1 m1 j2 m2} :
  respects j m j1 m1 -> respects j1 m1 j2 m2 -> respects j m j2 m2.
Proof. intros H H'. apply (evolves_trans H H'), H. Qed.

Lemma argument_strings_inv preset i index v :
  item (argument_strings preset i) index = Some v ->
  index < extent (Z.of_nat (length (argument_strings preset i))) /\
  exists n units, v = Chars n units.
Proof.
  unfold item, extent. intros H. split.
  - assert (N.to_nat index < length (argument_strings preset i))%nat
      by (apply nth_error_Some; congruence). lia.
  - apply nth_error_In in H. unfold argument_strings in H. destruct (arguments_field _); [|easy].
    apply in_map_iff in H as ([] & <- & _). eauto.
Qed.

Lemma initial_tidy preset i : is_tidy (initial_memory preset i).
Proof.
  intros a Ha. cbn [initial_memory cells allocated] in *. rewrite get_numbered.
  destruct (item _ a) eqn:H; [apply argument_strings_inv in H; lia|easy].
Qed.

(** Both sides start with the same memory. *)
Lemma alike_initial preset i (m := initial_memory preset i) :
  (forall index v, In (index, v) (constant_fields preset) -> is_constant v = true) ->
  exists j, alike j m m.
Proof.
  intros Hconstants. set (j := adding (fun _ => None) 0 0 (allocated m)). exists j.
  assert (Hj : forall a b, j a = Some b -> a < allocated m /\ b = a)
    by (intros a b [|]%adding_cases; [easy|lia]).
  split; try apply initial_tidy; try reflexivity.
  - intros a b ?%Hj. lia.
  - intros a a' b ?%Hj ?%Hj. lia.
  - intros a b t [_ ->]%Hj. unfold content. cbn [m initial_memory cells]. rewrite get_numbered.
    destruct (item _ a) eqn:H; [|apply related_zero].
    apply argument_strings_inv in H as (_ & ? & ? & ->). now constructor.
  - intros index t. cbn [m initial_memory fields].
    assert (Hpreset : forall it, it = content (table_of (constant_fields preset)) index t ->
                                 related j it it).
    { intros ? ->. unfold content. destruct (get _ _) eqn:H; [|apply related_zero].
      apply in_table_of, Hconstants in H. now constructor. }
    destruct (arguments_field preset); [rewrite content_set; destruct (_ =? _)|]; auto.
    apply related_array; [apply adding_stretch|apply adding_spans]. cbn -[bound]. unfold extent.
    lia.
Qed.

Lemma tidy_set_cell {m} a v : is_tidy m -> a < allocated m -> is_tidy (set_cell m a v).
Proof.
  intros H Ha b Hb. cbn in *. rewrite get_set. destruct (N.eqb_spec b a); [lia|auto].
Qed.

Lemma tidy_reserve {m} count : is_tidy m -> is_tidy (reserve m count).
Proof. intros H a Ha. apply H. cbn in Ha. lia. Qed.

(** Both sides have gone on to [m] and [m'], of which [P] holds. The machine came from [before]. *)
Definition advances (j : renaming) (before m m' : memory) (P : renaming -> Prop) : Prop :=
  exists j', alike j' m m' /\ respects j before j' m' /\ P j'.

Section Updates.
  Context {j : renaming} {m m' : memory} (H : alike j m m').

  Lemma alike_set_cell {a b v v'} : j a = Some b -> related j v v' ->
    alike j (set_cell m a v) (set_cell m' b v') /\ respects j m' j (set_cell m' b v').
  Proof.
    intros Hab Hv. destruct H as [Hbounds Hinjective]. destruct (Hbounds _ _ Hab).
    split; split; auto using tidy_set_cell; try easy; cbn.
    - intros x y t Hxy. rewrite !content_set.
      destruct (N.eqb_spec x a) as [->|Hx], (N.eqb_spec y b) as [->|Hy]; auto; [congruence|].
      destruct Hx. eauto.
    - intros y [_ Hy] _. rewrite get_set. destruct (N.eqb_spec y b) as [->|]; [|easy].
      now apply Hy in Hab.
  Qed.

  Lemma alike_reserve count (j' := adding j (allocated m) (allocated m') count) :
    alike j' (reserve m count) (reserve m' count) /\ respects j m' j' (reserve m' count).
  Proof.
    destruct H as [Hbounds ? ? ? Htidy Htidy']. pose proof (adding_extends count Hbounds) as Hmore.
    split; split; cbn; eauto using tidy_reserve, adding_injective, related_more; try lia.
    - intros a b [?%Hbounds|]%adding_cases; lia.
    - intros a b t [|]%adding_cases; [eauto using related_more|].
      unfold content. rewrite Htidy, Htidy' by lia. apply related_zero.
    - intros b [Hb Hnone]. split; [cbn; lia|]. intros a [?%Hnone|]%adding_cases; [easy|lia].
  Qed.

  (** The machine alone makes an array, or writes to one. *)
  Lemma alike_reserve_private count : alike j m (reserve m' count).
  Proof.
    destruct H as [Hbounds]. split; auto using tidy_reserve. intros a b ?%Hbounds. cbn. lia.
  Qed.

  Lemma alike_set_private b v : is_private_cell j m' b -> alike j m (set_cell m' b v).
  Proof.
    intros [Hb Hnone]. destruct H. split; auto using tidy_set_cell. intros x y t Hxy. cbn.
    rewrite content_set. destruct (N.eqb_spec y b) as [->|]; [now apply Hnone in Hxy|auto].
  Qed.
End Updates.

(** * Whole arrays *)

Lemma allocate_alike t : forall sizes j m m', alike j m m' ->
  advances j m' (snd (allocate t sizes m)) (snd (allocate t sizes m'))
    (fun j' => related j' (fst (allocate t sizes m)) (fst (allocate t sizes m'))).
Proof.
  induction t; intros [|size inner] j m m' H;
    try (exists j; cbn [allocate fst snd]; now auto using evolves_refl, related_zero).
  destruct (alike_reserve H (extent size)) as [Hreserved Hrespects].
  destruct (adding_stretch j (allocated m) (allocated m') size) as [Hbase Hspans].
  cbn [allocate fst snd]. destruct inner as [|next inner]; [eexists; eauto using related|].
  generalize (next :: inner). intros sizes.
  apply each_cell_together with (R := fun _ x y => advances j m' x y _);
    [eexists; eauto using related|].
  intros i x y Hi (j1 & H1 & Hrespects1 & Harray).
  destruct (IHt sizes _ _ _ H1) as (j2 & H2 & Hrespects2 & Hrow).
  destruct (allocate t sizes x), (allocate t sizes y).
  apply (related_more (evolves_extends _ _ _ _ _ Hrespects2)) in Harray.
  assert (Hcell : j2 (allocated m + i) = Some (allocated m' + i))
    by (inversion Harray; [easy|auto]).
  destruct (alike_set_cell H2 Hcell Hrow). exists j2. eauto using respects_trans.
Qed.

Definition both_or_neither {A} (R : A -> A -> Prop) (x y : option A) : Prop :=
  match x, y with Some a, Some b => R a b | None, None => True | _, _ => False end.

Lemma fill_alike {j v v' before} below : related j v v' -> forall array array' m m',
  related j array array' -> alike j m m' -> respects j before j m' ->
  both_or_neither (fun m m' => alike j m m' /\ respects j before j m')
    (fill below array v m) (fill below array' v' m').
Proof.
  intros Hv.
  induction below as [|fewer IH];
    intros ? ? m m' [array Hconstant|t ? ? ? _ Hspans|? ? ? ? _ _] H Hbefore;
    try exact I; try now destruct array.
  all: cbn [fill]; destruct (sort_of t); try easy.
  all: apply each_cell_together with (R := fun _ => both_or_neither _); [easy|].
  all: intros i [x|] [y|] Hi%Hspans; try easy; intros [Hxy Hrespects].
  - rewrite (related_type t Hv). destruct (has_type v t); [|easy].
    destruct (alike_set_cell Hxy Hi Hv). split; eauto using respects_trans.
  - apply IH; [now apply Hxy|assumption..].
Qed.

Lemma show_alike {j m m'} t :
  alike j m m' -> forall v v', related j v v' -> show m' t v' = show m t v.
Proof.
  intros H. induction t; intros ? ? [v Hconstant|? base base' length _ Hspans|]; try reflexivity.
  - now destruct v.
  - cbn [show]. set (ours := each_cell base _ _ _). set (theirs := each_cell base' _ _ _).
    enough (theirs = ours) as -> by reflexivity.
    apply each_cell_together with (R := fun _ => eq); [reflexivity|]. intros i x ? Hi%Hspans <-.
    rewrite (IHt _ _ (alike_cells _ _ _ H _ _ t Hi)).
    destruct (N.eqb_spec (base' + i) base'), (N.eqb_spec (base + i) base); (reflexivity || lia).
Qed.
