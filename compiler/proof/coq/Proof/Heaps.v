(** The relation between the heap of the source and that of the machine, which has more arrays and
    so other addresses. No operation can tell the two apart, or reach the machine's extra cells. *)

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
      spans j base base' length -> related j (Array t base length) (Array t base' length).

Lemma related_type {j v v'} t : related j v v' -> has_type v' t = has_type v t.
Proof. now destruct 1, t. Qed.

Lemma related_sort {j v v'} s : related j v v' -> has_sort v' s = has_sort v s.
Proof. now destruct 1. Qed.

Lemma related_same {j v v'} : related j v v' -> is_constant v = true -> v' = v.
Proof. now destruct 1. Qed.

Lemma related_zero j t : related j (zero t) (zero t).
Proof. constructor. unfold zero. now destruct (sort_of t). Qed.

Lemma related_more {j j' v v'} : extends j j' -> related j v v' -> related j' v v'.
Proof. intros Hmore [|? ? ? ? Hspans]; constructor; [assumption|]. intros i Hi. auto. Qed.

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

Lemma adding_spans j base base' length :
  spans (adding j base base' (Z.to_N length)) base base' length.
Proof.
  intros i Hi. unfold adding. rewrite (proj2 (N.leb_le _ _)), (proj2 (N.ltb_lt _ _)) by lia.
  cbn. f_equal. lia.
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

Lemma alike_initial i : alike (fun _ => None) (initial_memory i) (initial_memory i).
Proof.
  split; try easy; try (intros a _; apply get_empty).
  intros index t. unfold content. cbn [fields initial_memory]. rewrite get_empty.
  apply related_zero.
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
  destruct (alike_reserve H (Z.to_N size)) as [Hreserved Hrespects].
  pose proof (adding_spans j (allocated m) (allocated m') size) as Hspans.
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
  induction below as [|fewer IH]; intros ? ? m m' [array Hconstant|t ? ? ? Hspans] H Hbefore;
    try now destruct array.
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
  intros H. induction t; intros ? ? [v Hconstant|? base base' length Hspans]; try reflexivity.
  - now destruct v.
  - cbn [show]. set (ours := each_cell base _ _ _). set (theirs := each_cell base' _ _ _).
    enough (theirs = ours) as -> by reflexivity.
    apply each_cell_together with (R := fun _ => eq); [reflexivity|]. intros i x ? Hi%Hspans <-.
    rewrite (IHt _ _ (alike_cells _ _ _ H _ _ t Hi)).
    destruct (N.eqb_spec (base' + i) base'), (N.eqb_spec (base + i) base); (reflexivity || lia).
Qed.

(** * Operations *)

Section Responses.
  Context {j : renaming} {m m' : memory} (H : alike j m m').

  Definition responses_alike (ours theirs : response) : Prop :=
    match ours, theirs with
    | Gives v after, Gives v' after' => advances j m' after after' (fun j' => related j' v v')
    | Stops why after, Stops why' after' => advances j m' after after' (fun _ => why = why')
    | Prints units, Prints units' => units = units'
    | Meaningless, Meaningless => True
    | _, _ => False
    end.

  Lemma advances_not (P : renaming -> Prop) : P j -> advances j m' m m' P.
  Proof. exists j. auto using evolves_refl. Qed.

  Lemma advances_supply (P : renaming -> Prop) s :
    P j -> advances j m' (resupply m s) (resupply m' s) P.
  Proof. exists j. destruct H. now repeat (split; [split|]). Qed.

  (** Looks at as much of the operands as the goal does. *)
  Ltac split_operands :=
    repeat (cbv beta iota;
            match goal with
            | |- responses_alike Meaningless Meaningless => exact I
            | Hvs : Forall2 _ ?vs _ |- responses_alike (match ?vs with _ => _ end) _ => destruct Hvs
            | Hv : related _ ?v ?v' |- responses_alike (match ?v with _ => _ end) _ =>
                is_var v'; destruct Hv as [[[]| | | | | | |] Hv|]; try discriminate Hv
            | |- responses_alike (match ?it with _ => _ end) _ => is_var it; destruct it
            end).

  (** For responses that are the same but for the memory. *)
  Ltac same_response :=
    repeat match goal with
           | |- responses_alike (match ?it with _ => _ end) _ => destruct it
           end;
    first [exact I|reflexivity|apply advances_not|apply advances_supply]; now try constructor.

  Lemma read_number_alike t line : responses_alike (read_number t line m) (read_number t line m').
  Proof.
    unfold read_number, set_unread. rewrite (alike_supply _ _ _ H).
    destruct (next_word _ _) as [[|b word] rest]; [same_response|].
    destruct (parse_value t _) eqn:Hparsed; [|same_response].
    apply advances_supply, related_constant, (parse_value_gives Hparsed).
  Qed.

  Lemma argument_alike t default name : is_constant default = true ->
    responses_alike (argument t default name m) (argument t default name m').
  Proof.
    intros Hdefault. unfold argument, ask. rewrite (alike_supply _ _ _ H).
    destruct (fold_left _ _ _); cbn [option_map]; [|same_response].
    destruct (parse_value t _) eqn:Hparsed; [|same_response].
    apply advances_supply, related_constant, (parse_value_gives Hparsed).
  Qed.

  Lemma unless_negative_alike why ours theirs : responses_alike ours theirs ->
    responses_alike (unless_negative why ours) (unless_negative why theirs).
  Proof.
    destruct ours as [v| | |], theirs as [v'| | |]; try easy. intros (j' & ? & ? & Hv).
    destruct Hv as [[|[]| | | | | |]|]; exists j'; auto using related.
  Qed.

  Lemma apply_builtin_alike b line vs vs' : Forall2 (related j) vs vs' ->
    responses_alike (apply_builtin b line vs m) (apply_builtin b line vs' m').
  Proof.
    intros Hvs. destruct b; cbv beta iota zeta delta [apply_builtin]; split_operands.
    all: auto using read_number_alike, argument_alike, unless_negative_alike.
    all: try erewrite (show_alike _ H) by eauto using related.
    all: unfold all_asked_for, count_choice; rewrite ?(alike_supply _ _ _ H); same_response.
  Qed.

  Lemma giving_as_alike t v v' : related j v v' ->
    responses_alike (giving_as t v m) (giving_as t v' m').
  Proof.
    intros Hv. unfold giving_as. rewrite (related_type t Hv).
    destruct (has_type v t); [now apply advances_not|easy].
  Qed.

  Lemma store_alike a b v v' : j a = Some b -> related j v v' ->
    responses_alike (Gives Nothing (set_cell m a v)) (Gives Nothing (set_cell m' b v')).
  Proof. intros Hab Hv. destruct (alike_set_cell H Hab Hv). exists j. auto using related. Qed.

  Lemma meaning_alike op line vs vs' : Forall2 (related j) vs vs' ->
    responses_alike (meaning op line vs m) (meaning op line vs' m').
  Proof.
    intros Hvs. destruct op; cbv beta iota zeta delta [meaning]; try now apply apply_builtin_alike.
    all: split_operands; try (apply giving_as_alike; now try apply H); try same_response.
    all: try match goal with
             | Hspans : spans _ _ _ _ |- context [address_of _ _ ?index] =>
                 apply (spans_address index) in Hspans;
                 do 2 destruct (address_of _ _ index); try contradiction
             end.
    all: try match goal with
             | Hv : related _ _ ?v' |- context [has_type ?v' ?t] => rewrite (related_type t Hv)
             end.
    all: repeat match goal with
                | |- responses_alike (if ?it then _ else _) (if ?it then _ else _) => destruct it
                end; try same_response.
    - (* OpSetField *)
      exists j. destruct H. split; [split; auto|split; [now split|now left]].
      intros other u. cbn. rewrite !content_set. destruct (other =? index); auto.
    - (* OpNewArray *)
      replace (map number_in vs') with (map number_in vs)
        by (induction Hvs as [|? ? ? ? []]; cbn; congruence).
      destruct (forallb _ _); [|same_response].
      pose proof (allocate_alike t (map number_in vs) _ _ _ H) as Hboth.
      now do 2 destruct (allocate _ _ _).
    - (* OpFill *)
      match goal with Ha : related _ ?a _, Hv : related _ ?v _ |- context [fill ?below ?a ?v m] =>
        pose proof (fill_alike below Hv _ _ _ _ Ha H (evolves_refl _ _ _)) as Hboth
      end.
      do 2 destruct (fill _ _ _ _); try easy. destruct Hboth. exists j. auto using related.
    - (* OpGetElement *) now apply giving_as_alike, H.
    - (* OpSetElement *) now apply store_alike.
    - (* OpSetObject *) now apply store_alike.
    - (* OpUnbox *) apply advances_not. constructor. now destruct t.
  Qed.
End Responses.

(** * Worlds *)

(** The machine's world, when the source's is [w]: they have printed the same. *)
Definition with_memory (w : world) (m' : memory) : world := Build_world m' (printed w).

Definition outcomes_alike (j : renaming) (ours theirs : outcome) : Prop :=
  match ours with Gave v => exists v', theirs = Gave v' /\ related j v v' | _ => theirs = ours end.

Lemma related_sorts {j vs vs'} : Forall2 (related j) vs vs' ->
  forall sorts, have_sorts vs' sorts = have_sorts vs sorts.
Proof.
  induction 1 as [|v v' ? ? Hv _ IH]; intros []; cbn; now rewrite ?(related_sort _ Hv), ?IH.
Qed.

Lemma perform_alike {j w m' vs vs'} op line : alike j (stored w) m' -> Forall2 (related j) vs vs' ->
  let (ours, after) := perform op line vs w in
  exists theirs after',
    perform op line vs' (with_memory w m') = (theirs, with_memory after after') /\
    advances j m' (stored after) after' (fun j' => outcomes_alike j' ours theirs).
Proof.
  intros H Hvs. pose proof (meaning_alike H op line _ _ Hvs) as Hboth.
  unfold perform. rewrite (related_sorts Hvs). cbn [with_memory stored printed].
  destruct (have_sorts _ _); [do 2 destruct (meaning _ _ _ _); try contradiction|].
  2: rewrite Hboth.
  all: do 2 eexists; (split; [reflexivity|]); try now apply (advances_not H).
  - destruct Hboth as (j' & ? & ? & Hv). exists j'. rewrite (related_sort _ Hv).
    destruct (has_sort _ _); cbn; eauto.
  - apply (advances_not H). destruct (has_sort _ _); cbn; eauto using related.
  - destruct Hboth as (j' & ? & ? & <-). now exists j'.
Qed.
