(** The few things that the checker claims to know about operations. *)

From Impc Require Export Proof.Terms.
Local Open Scope Z_scope.

(** [op] gives [v] and does nothing else, on any line and in any world. *)
Definition purely_gives (op : operation) (operands : list value) (v : value) : Prop :=
  forall line w, perform op line operands w = (Gave v, w).

Lemma perform_gave {op line operands w v w'} : perform op line operands w = (Gave v, w') ->
  have_sorts operands (fst (signature op)) = true /\ has_sort v (snd (signature op)) = true /\
  (meaning op line operands (stored w) = Gives v (stored w') \/
   v = Nothing /\ exists bytes, meaning op line operands (stored w) = Prints bytes).
Proof.
  unfold perform. intros H. destruct (have_sorts _ _); [|discriminate].
  destruct (meaning _ _ _ _); try discriminate;
    (destruct (has_sort _ _) eqn:Hsort; [|discriminate]); injection H as <- <-; eauto 6.
Qed.

Lemma purely_gives_intro op operands v :
  have_sorts operands (fst (signature op)) = true -> has_sort v (snd (signature op)) = true ->
  (forall line m, meaning op line operands m = Gives v m) -> purely_gives op operands v.
Proof.
  intros Hoperands Hv Hmeaning line [m out]. unfold perform. now rewrite Hoperands, Hmeaning, Hv.
Qed.

Lemma adapted_not op : adapted false op = op.
Proof. now destruct op as [| | | | | | | | | | | | | |[]| | | | | |]. Qed.

Lemma setting_field {index t v line} s : has_type v t = true ->
  operate (OpSetField index t) line [v] s =
  (Normal Nothing, Build_state (locals s)
    (Build_world (set_field (stored (outside s)) index v) (printed (outside s)))).
Proof.
  intros H. unfold operate, perform. cbn [have_sorts signature fst meaning].
  now rewrite (has_type_sort H), H.
Qed.

(** * Simplifying *)

Lemma folded_is_pure op operands line m v m' :
  is_folded op operands = true -> meaning op line operands m = Gives v m' ->
  forall line m, meaning op line operands m = Gives v m.
Proof.
  unfold is_folded. intros Hfolded H ? ?. split_cases Hfolded.
  all: cbv beta iota zeta delta [meaning apply_builtin] in H |- *; split_cases H.
  all: try destruct (exactly _ _ _); congruence.
Qed.

Lemma folded_has_result {op operands} :
  is_folded op operands = true -> has_sort Nothing (snd (signature op)) = false.
Proof.
  unfold is_folded. intros H. split_cases H; cbn; try reflexivity.
  all: match goal with |- context [number_sort ?w] => now destruct w end.
Qed.

Lemma fold_constants_sound {rho op ts vs t} :
  denote_all rho ts vs -> fold_constants op ts = Some t ->
  exists v, denotes rho t v /\ purely_gives op vs v.
Proof.
  unfold fold_constants. intros Hts H. obtain H as known naming Hknown. granted H as Hfolded.
  apply (known_values_sound Hts) in Hknown as ->.
  unfold dry_run in H. destruct (perform _ _ _ _) as [[v| |] w] eqn:Hperform; try discriminate H.
  injection H as <-. exists v. split; [reflexivity|].
  apply perform_gave in Hperform as (Hoperands & Hv & [Hmeaning|[-> _]]).
  - eauto using purely_gives_intro, folded_is_pure.
  - now rewrite (folded_has_result Hfolded) in Hv.
Qed.

Lemma plus_is_pure {rho op t n amount vs sum} :
  denote_all rho [t; Known (Int n)] vs -> (provided fits W32 n in plus t amount) = Some sum ->
  (forall a, exactly op a n = Some (a + amount)) ->
  exists v, denotes rho sum v /\ purely_gives (OpArithmetic W32 op) vs v.
Proof.
  intros Hts H Hexact. granted H as Hn.
  apply Forall2_uncons in Hts as (v & ? & -> & Ht & (? & ? & -> & -> & Hnil)%Forall2_uncons).
  inversion_clear Hnil. destruct (plus_sound Ht H) as (a & -> & Ha & Hsum).
  eexists. split; [eassumption|]. apply purely_gives_intro.
  - cbn -[fits]. now rewrite Ha, Hn.
  - apply wrap_fits.
  - intros line m. cbn -[wrap]. now rewrite Hexact.
Qed.

Lemma cast_is_pure {rho t wanted vs} :
  denote_all rho [t] vs -> is_reference wanted && is_of_type t wanted = true ->
  exists v, denotes rho t v /\ purely_gives (OpChecked (OpCast wanted)) vs v.
Proof.
  intros (v & ? & -> & Ht & Hnil)%Forall2_uncons [Hreference Hv%(is_of_type_sound Ht)]%andb_prop.
  inversion_clear Hnil. exists v. split; [assumption|].
  assert (Hsort : has_sort v RefSort = true).
  { apply has_type_sort in Hv. unfold is_reference in Hreference. now destruct (sort_of wanted). }
  apply purely_gives_intro; [cbn [have_sorts signature fst]; now rewrite Hsort|assumption|].
  intros line m. cbn [meaning checked]. unfold giving_as. now rewrite Hv.
Qed.

Lemma simplify_sound {rho op ts vs t} : denote_all rho ts vs -> simplify op ts = Some t ->
  exists v, denotes rho t v /\ purely_gives op vs v.
Proof.
  unfold simplify. intros Hts H.
  split_cases H; try exact (fold_constants_sound Hts H); try now apply (plus_is_pure Hts H).
  granted H as Hcast. injection H as <-. exact (cast_is_pure Hts Hcast).
Qed.

(** * The kind of a result *)

Lemma logic_gives_bool op line operands m v m' :
  op = And \/ op = Or \/ op = Xor -> have_sorts operands [BoolSort; BoolSort] = true ->
  meaning (OpArithmetic W32 op) line operands m = Gives v m' -> has_sort v BoolSort = true.
Proof.
  intros Hop Hbools H. pose proof (have_sorts_length Hbools) as Hlength.
  destruct operands as [|a [|b [|]]]; try discriminate Hlength.
  apply andb_prop in Hbools as [Ha%bool_inv [Hb%bool_inv _]%andb_prop].
  destruct Hop as [->|[->| ->]], Ha as [->| ->], Hb as [->| ->]; now injection H as <- _.
Qed.

Lemma giving_as_gives {t v m v' m'} : giving_as t v m = Gives v' m' -> has_type v' t = true.
Proof. unfold giving_as. destruct (has_type v t) eqn:H; [|easy]. now intros [= <- _]. Qed.

Lemma new_array_gives {element dimensions line vs m v m'} :
  meaning (OpNewArray (TArray element) dimensions) line vs m = Gives v m' ->
  match vs with [] => v = Null | size :: _ => has_kind v (ArrayOf element (number_in size)) end.
Proof.
  cbn [meaning]. destruct (forallb _ _); [|easy]. destruct vs; intros [= <- _]; cbn; eauto.
Qed.

Lemma element_gives {s line array others m v m' t} : has_type array (TArray t) = true ->
  meaning (OpGetElement s) line (array :: others) m = Gives v m' -> has_type v t = true.
Proof.
  intros Ht H. destruct array; try discriminate H.
  cbv beta iota zeta delta [meaning] in H. split_cases H.
  destruct (address_of _ _ _), (is_stored_as _ _); try discriminate H.
  exact (widens_sound (giving_as_gives H) Ht).
Qed.

Lemma object_operation_gives {op line vs m v m'} : apply_to_objects op line vs m = Gives v m' ->
  has_sort v (sort_of (snd (object_signature op))) = true ->
  has_type v (snd (object_signature op)) = true.
Proof.
  intros H Hsort. destruct op; try exact Hsort; clear Hsort.
  all: cbv beta iota zeta delta [apply_to_objects at_member] in H; split_cases H.
  all: try now injection H as <- _.
  - exact (giving_as_gives H).
  - destruct (address_of _ _ _), (has_type _ owner); try discriminate H. exact (giving_as_gives H).
Qed.

Lemma or_fault_gives {kind line m it v m'} : or_fault kind line m it = Gives v m' ->
  it = Gives v m'.
Proof. now destruct it, kind. Qed.

Lemma renewed_gives {it v m'} : renewed it = Gives v m' ->
  it = Gives v m' \/ has_type v TString = true.
Proof. destruct it as [[]| | |]; auto. intros [= <- _]. auto. Qed.

Lemma given_kind_sound {rho ts vs line m v m'} op : denote_all rho ts vs ->
  meaning op line vs m = Gives v m' -> has_sort v (snd (signature op)) = true ->
  has_kind v (given_kind op ts).
Proof.
  intros Hts.
  induction op as [[] op| | | | |index t| |[] dimensions| |s| | | |[]|b| |t| | |op|op IH];
    intros H Hsort; try (cbn; rewrite ?has_type_widest; exact Hsort).
  - destruct op; try exact Hsort; unfold given_kind.
    all: destruct (all2 _ _ _) eqn:Hbools; [|exact Hsort].
    all: eapply logic_gives_bool; [|exact (are_of_sorts_sound Hts Hbools)|exact H]; auto.
  - destruct vs; [exact (giving_as_gives H)|discriminate].
  - apply new_array_gives in H. destruct Hts as [|size n ts vs Hsize _]; [now subst|].
    destruct size as [[[] length| | | | | | | |]|], ts; try exact (has_kind_type _ _ H).
    now rewrite Hsize in H.
  - rewrite <- has_type_widest in Hsort.
    destruct Hts as [|[|name k offset] array ts vs Harray _]; try exact Hsort.
    apply proj1, has_kind_type in Harray.
    destruct k as [[]|]; try exact Hsort; exact (element_gives Harray H).
  - cbv beta iota zeta delta [meaning] in H. split_cases H. now injection H as <- _.
  - exact (builtin_gives _ _ _ _ _ _ H Hsort).
  - destruct vs as [|? []]; try discriminate H. exact (giving_as_gives H).
  - exact (object_operation_gives H Hsort).
  - cbn [meaning] in H. unfold checked in H.
    destruct op as [| | | | | | | | | | | | | |[]| | | | | |];
      try exact (IH (or_fault_gives H) Hsort); try exact (builtin_gives _ _ _ _ _ _ H Hsort);
      try discriminate H.
    all: destruct (renewed_gives H); [now apply IH|assumption].
Qed.

Lemma result_kind_sound {rho op ts vs line w v w'} : denote_all rho ts vs ->
  perform op line vs w = (Gave v, w') -> has_kind v (result_kind op ts).
Proof.
  intros Hts (_ & Hsort & Hmeaning)%perform_gave. unfold result_kind.
  destruct (sort_eq_dec _ _) as [Hvoid|Hvalue]; [now rewrite Hvoid in Hsort|].
  destruct Hmeaning as [H|[-> _]]; [exact (given_kind_sound _ Hts H Hsort)|].
  now destruct (snd (signature op)).
Qed.

Lemma never_gives_sound {rho op ts vs line w v w'} : denote_all rho ts vs ->
  perform op line vs w = (Gave v, w') -> never_gives op ts = false.
Proof.
  intros Hts (_ & _ & Hmeaning)%perform_gave. apply not_true_is_false. unfold never_gives. intros H.
  split_cases H. apply Forall2_uncons in Hts as (array & ? & -> & Hnull & _). cbn in Hnull.
  subst array. now destruct Hmeaning as [|(_ & ? & ?)].
Qed.

(** * Lines *)

(** Replaces a list of values by the values of the terms that it is known to be. *)
Ltac read_off Hts :=
  repeat (apply Forall2_uncons in Hts as (? & ? & -> & ? & Hts)); inversion_clear Hts;
  repeat match goal with H : denotes _ (Known _) _ |- _ => cbn in H; subst end.

Lemma division_ignores_line {rho w op ts vs} line other m : denote_all rho ts vs ->
  ignores_line (OpArithmetic w op) ts = true ->
  meaning (OpArithmetic w op) line vs m = meaning (OpArithmetic w op) other vs m.
Proof.
  unfold ignores_line. intros Hts H. split_cases H; try reflexivity.
  all: read_off Hts; apply negb_true_iff in H; cbn; now rewrite H.
Qed.

Lemma new_array_ignores_line {rho t dimensions ts vs} line other m : denote_all rho ts vs ->
  ignores_line (OpNewArray t dimensions) ts = true ->
  meaning (OpNewArray t dimensions) line vs m = meaning (OpNewArray t dimensions) other vs m.
Proof.
  unfold ignores_line. intros Hts H. split_cases H. read_off Hts. cbn -[Z.leb]. now rewrite H.
Qed.

Lemma set_element_ignores_line {rho s ts vs} line other m : denote_all rho ts vs ->
  ignores_line (OpSetElement s) ts = true ->
  meaning (OpSetElement s) line vs m = meaning (OpSetElement s) other vs m.
Proof.
  unfold ignores_line. intros Hts H. split_cases H.
  apply Forall2_uncons in Hts as (array & ? & -> & [(base & ->) _] & Hts).
  read_off Hts. cbn. unfold address_of. now rewrite H.
Qed.

Lemma checked_store_ignores_line {rho s ts vs} line other m : denote_all rho ts vs ->
  ignores_line (OpChecked (OpSetElement s)) ts = true ->
  meaning (OpChecked (OpSetElement s)) line vs m = meaning (OpChecked (OpSetElement s)) other vs m.
Proof.
  unfold ignores_line. intros Hts H. split_cases H. apply andb_prop in H as [Hindex Htype].
  apply Forall2_uncons in Hts as (array & ? & -> & [(base & ->) _] & Hts).
  read_off Hts. eapply is_of_type_sound in Htype; [|eassumption].
  cbn [meaning checked violation]. unfold address_of. rewrite Hindex, Htype, andb_false_r.
  now destruct s, (is_stored_as _ _).
Qed.

Lemma ignores_line_sound {rho op ts vs} line other w : denote_all rho ts vs ->
  ignores_line op ts = true -> perform op line vs w = perform op other vs w.
Proof.
  intros Hts H. unfold perform.
  replace (meaning op line vs (stored w)) with (meaning op other vs (stored w)); [reflexivity|].
  destruct op
    as [| | | | | | | | | | | | | |[]| | | | |[]|[| | | | | | | | | | | | | |[]| | | | | |]];
    try discriminate H; try reflexivity.
  - exact (division_ignores_line _ _ _ Hts H).
  - exact (new_array_ignores_line _ _ _ Hts H).
  - exact (set_element_ignores_line _ _ _ Hts H).
  - exact (checked_store_ignores_line _ _ _ Hts H).
Qed.

(** * Comparisons *)

Lemma holds_order r a b : holds r (order a b) 0 = holds r a b.
Proof.
  unfold order. apply eq_true_iff_eq.
  destruct r; cbn [holds]; rewrite ?negb_true_iff, ?Z.eqb_neq, ?Z.eqb_eq, ?Z.ltb_lt, ?Z.leb_le; lia.
Qed.

Lemma order_fits a b : fits W32 (order a b) = true.
Proof. unfold order. now destruct (a - b). Qed.
