(** The few things that the checker claims to know about operations. *)

From Impc Require Export Proof.Terms.
Local Open Scope Z_scope.

(** [op] gives [v] and does nothing else, on any line and in any world. *)
Definition purely_gives (op : operation) (operands : list value) (v : value) : Prop :=
  forall line w, perform op line operands w = (Gave v, w).

Lemma perform_gave {op line operands w v w'} : perform op line operands w = (Gave v, w') ->
  have_sorts operands (fst (signature op)) = true /\ has_sort v (snd (signature op)) = true /\
  (meaning op line operands (stored w) = Gives v (stored w') \/
   v = Nothing /\ exists units, meaning op line operands (stored w) = Prints units).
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

Lemma setting_field {index t v} s : has_type v t = true ->
  operate (OpSetField index t) 0 [v] s =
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

Lemma simplify_sound {rho op ts vs t} : denote_all rho ts vs -> simplify op ts = Some t ->
  exists v, denotes rho t v /\ purely_gives op vs v.
Proof.
  unfold simplify. intros Hts H.
  split_cases H; try exact (fold_constants_sound Hts H); now apply (plus_is_pure Hts H).
Qed.

(** * The kind of a result *)

Lemma logic_gives_bool op line operands w v w' :
  op = And \/ op = Or \/ op = Xor -> have_sorts operands [BoolSort; BoolSort] = true ->
  perform (OpArithmetic W32 op) line operands w = (Gave v, w') -> has_sort v BoolSort = true.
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
  intros Ht H. destruct array; try discriminate H. apply same_type_eq in Ht as <-.
  cbv beta iota zeta delta [meaning] in H. split_cases H.
  destruct (address_of _ _ _), (is_stored_as _ _); try discriminate H. exact (giving_as_gives H).
Qed.

Lemma element_prints_not {s line vs m units} : meaning (OpGetElement s) line vs m <> Prints units.
Proof.
  intros H. cbv beta iota zeta delta [meaning giving_as] in H. split_cases H.
  destruct (address_of _ _ _), (is_stored_as _ _); try discriminate H. now destruct (has_type _ _).
Qed.

Lemma result_kind_sound {rho op ts vs line w v w'} : denote_all rho ts vs ->
  perform op line vs w = (Gave v, w') -> has_kind v (result_kind op ts).
Proof.
  intros Hts H. destruct (perform_gave H) as (_ & Hsort & Hmeaning).
  assert (Hv : has_kind v (OfType (widest (snd (signature op)))))
    by now cbn; rewrite has_type_widest.
  destruct op as [[] op| | | | |index t| |[] dimensions| |s| | | |[]|b| | | |]; try exact Hv.
  - destruct op; try exact Hv; unfold result_kind.
    all: destruct (all2 _ _ _) eqn:Hbools; [|exact Hv].
    all: eapply logic_gives_bool; [|exact (are_of_sorts_sound Hts Hbools)|exact H]; auto.
  - destruct Hmeaning as [Hmeaning|[-> _]]; [|now destruct t].
    destruct vs; [exact (giving_as_gives Hmeaning)|discriminate].
  - destruct Hmeaning as [Hnew%new_array_gives|[-> _]]; [|discriminate].
    destruct Hts as [|size n ts vs Hsize _]; [now subst|].
    destruct size as [[[] length| | | | | | |]|], ts; try exact (has_kind_type _ _ Hnew).
    now rewrite Hsize in Hnew.
  - destruct Hmeaning as [Hgives|[-> [units Hprints]]]; [|now apply element_prints_not in Hprints].
    destruct Hts as [|[|name k offset] array ts vs Harray _]; try exact Hv.
    apply proj1, has_kind_type in Harray.
    destruct k as [[]|]; try exact Hv; exact (element_gives Harray Hgives).
  - destruct Hmeaning as [Hmeaning|[-> _]]; [|discriminate].
    cbv beta iota zeta delta [meaning] in Hmeaning. split_cases Hmeaning.
    now injection Hmeaning as <- _.
  - destruct Hmeaning as [Hmeaning|[-> _]]; [exact (builtin_gives _ _ _ _ _ _ Hmeaning Hsort)|].
    now destruct b.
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

Lemma ignores_line_sound {rho op ts vs} line other w : denote_all rho ts vs ->
  ignores_line op ts = true -> perform op line vs w = perform op other vs w.
Proof.
  intros Hts H. unfold perform.
  replace (meaning op line vs (stored w)) with (meaning op other vs (stored w)); [reflexivity|].
  destruct op as [| | | | | | | | | | | | | |[]| | | |]; try discriminate H; try reflexivity.
  - exact (division_ignores_line _ _ _ Hts H).
  - exact (new_array_ignores_line _ _ _ Hts H).
  - exact (set_element_ignores_line _ _ _ Hts H).
Qed.

(** * Comparisons *)

Lemma holds_order r a b : holds r (order a b) 0 = holds r a b.
Proof.
  unfold order. apply eq_true_iff_eq.
  destruct r; cbn [holds]; rewrite ?negb_true_iff, ?Z.eqb_neq, ?Z.eqb_eq, ?Z.ltb_lt, ?Z.leb_le; lia.
Qed.

Lemma order_fits a b : fits W32 (order a b) = true.
Proof. unfold order. now destruct (a - b). Qed.
