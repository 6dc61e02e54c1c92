(** What terms stand for, and that the checker's judgements of them are true. *)

From Impc Require Export Proof.Basics.
Local Open Scope Z_scope.

(** * Numbers *)

Lemma wrap_of_fitting w n : fits w n = true -> wrap w n = n.
Proof. unfold wrap. now intros ->. Qed.

Lemma wrap_spec n : exists turns,
  wrap W32 n = n + turns * 0x100000000 /\ - 0x80000000 <= wrap W32 n < 0x80000000.
Proof.
  unfold wrap, fits, bound. destruct (_ && _) eqn:Hfits.
  - exists 0. apply andb_prop in Hfits as [?%Z.leb_le ?%Z.ltb_lt]. lia.
  - exists (- ((n + 0x80000000) / 0x100000000)). Z.div_mod_to_equations. lia.
Qed.

Lemma wrap_fits n : fits W32 (wrap W32 n) = true.
Proof.
  destruct (wrap_spec n) as (_ & _ & Hrange).
  unfold fits, bound. rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. lia.
Qed.

Lemma wrap_add a b : wrap W32 (wrap W32 a + b) = wrap W32 (a + b).
Proof.
  destruct (wrap_spec a) as (? & ?), (wrap_spec (wrap W32 a + b)) as (? & ?),
           (wrap_spec (a + b)) as (? & ?).
  lia.
Qed.

(** * Sorts *)

Lemma number_inv v w :
  has_sort v (number_sort w) = true -> exists n, v = Number w n /\ fits w n = true.
Proof. destruct w, v as [[] n| | | | | |]; try discriminate; eauto. Qed.

Lemma bool_inv v : has_sort v BoolSort = true -> v = Int 0 \/ v = Int 1.
Proof.
  destruct v as [[] n| | | | | |]; try discriminate.
  intros [->%Z.eqb_eq| ->%Z.eqb_eq]%orb_prop; auto.
Qed.

Lemma bool_is_int v : has_sort v BoolSort = true -> has_sort v IntSort = true.
Proof. now intros [->| ->]%bool_inv. Qed.

Lemma narrow_bool v : has_sort v BoolSort = true -> narrow v = v.
Proof. now intros [->| ->]%bool_inv. Qed.

Lemma have_sorts_length {vs sorts} : have_sorts vs sorts = true -> length vs = length sorts.
Proof.
  revert sorts; induction vs as [|v vs IH]; intros [|s sorts] H; try easy.
  apply andb_prop in H as [_ H]. cbn. auto.
Qed.

Definition has_kind (v : value) (k : kind) : Prop :=
  match k with
  | OfSort s => has_sort v s = true
  | ArrayOf length => exists element base, v = Array element base length
  end.

Lemma has_kind_sort v k : has_kind v k -> has_sort v (sort_of_kind k) = true.
Proof. destruct k; [easy|]. now intros (element & base & ->). Qed.

(** * Denotation *)

(** The value of each symbol. New symbols go at the end. *)
Definition valuation := list value.

Definition displaced (v : value) (offset : Z) : value :=
  match v with Int n => Int (wrap W32 (n + offset)) | _ => v end.

(** [t] stands for [v]. A symbol that [rho] lacks stands for nothing, so new ones are fresh. *)
Definition denotes (rho : valuation) (t : term) (v : value) : Prop :=
  match t with
  | Known constant => v = constant
  | Symbol name k offset =>
      has_kind v k /\ exists base, item rho name = Some base /\ v = displaced base offset
  end.

Notation denote_all rho := (Forall2 (denotes rho)).
Notation denote_table rho := (table_related (denotes rho)).

Lemma denotes_known rho v : denotes rho (Known v) v.
Proof. reflexivity. Qed.

Lemma denotes_more rho more t v : denotes rho t v -> denotes (rho ++ more) t v.
Proof. destruct t; cbn; [easy|]. intros (Hkind & base & Hbase & Hv). eauto using item_app. Qed.

Lemma denote_all_more rho more ts vs : denote_all rho ts vs -> denote_all (rho ++ more) ts vs.
Proof. apply Forall2_weaken, denotes_more. Qed.

Lemma denote_table_more rho more ts vs : denote_table rho ts vs -> denote_table (rho ++ more) ts vs.
Proof. intros H key t (v & Hv & Ht)%H. eauto using denotes_more. Qed.

Lemma denotes_new rho more v k :
  has_kind v k -> denotes (rho ++ v :: more) (Symbol (N.of_nat (length rho)) k 0) v.
Proof.
  intros Hkind. split; [assumption|]. exists v. split; [apply item_after|].
  apply has_kind_sort in Hkind. destruct v as [[] n| | | | | |]; try reflexivity.
  unfold displaced. rewrite Z.add_0_r, wrap_of_fitting; [reflexivity|].
  destruct (sort_of_kind k); try discriminate; [assumption|apply (bool_is_int _ Hkind)].
Qed.

#[export] Hint Resolve denotes_known denotes_more denote_all_more denote_table_more
  table_related_set table_related_empty : denotation.

(** * Judgements *)

Section Judgements.
  Context {rho : valuation}.

  Lemma is_of_sort_sound {t v s} : denotes rho t v -> is_of_sort t s = true -> has_sort v s = true.
  Proof.
    destruct t as [constant|name k offset]; [now intros ->|].
    intros [Hkind%has_kind_sort _] H.
    destruct k as [[]|], s; try discriminate H; auto using bool_is_int.
  Qed.

  Lemma are_of_sorts_sound {ts vs} : denote_all rho ts vs ->
    forall {sorts}, all2 is_of_sort ts sorts = true -> have_sorts vs sorts = true.
  Proof.
    induction 1 as [|t v ts vs Ht _ IH]; intros [|s sorts] H; try easy.
    apply andb_prop in H as [Hs Hsorts]. cbn [have_sorts].
    now rewrite (is_of_sort_sound Ht Hs), (IH _ Hsorts).
  Qed.

  Lemma is_of_kind_sound {t v k} : denotes rho t v -> is_of_kind t k = true -> has_kind v k.
  Proof.
    destruct k as [s|length]; [apply is_of_sort_sound|].
    destruct t as [|name [|actual] offset]; try discriminate. now intros [Hkind _] <-%Z.eqb_eq.
  Qed.

  Lemma is_long_term_sound t v : denotes rho t v -> is_long_term t = is_long v.
  Proof.
    destruct t as [constant|name k offset]; [now intros ->|]. intros [Hkind%has_kind_sort _].
    now destruct k as [[]|], v as [[]| | | | | |].
  Qed.

  Lemma same_term_sound {a b x y} :
    denotes rho a x -> denotes rho b y -> same_term a b = true -> x = y.
  Proof.
    unfold same_term. intros Ha Hb H. split_cases H; cbn in Ha, Hb; try subst x y.
    - now apply andb_prop in H as [->%decided_true ->%Z.eqb_eq].
    - now apply same_text_eq in H as ->.
    - reflexivity.
    - apply andb_prop in H as [->%N.eqb_eq ->%Z.eqb_eq].
      destruct Ha as (_ & ? & ? & ?), Hb as (_ & ? & ? & ?). congruence.
  Qed.

  Lemma same_terms_sound {ts vs} : denote_all rho ts vs ->
    forall {us ws}, denote_all rho us ws -> all2 same_term ts us = true -> vs = ws.
  Proof.
    induction 1 as [|t v ts vs Ht _ IH]; intros us ws [|u w us' ws' Hu Hus] H; try easy.
    apply andb_prop in H as [Hhead Htail]. f_equal; eauto using same_term_sound.
  Qed.

  Lemma known_values_sound {ts vs} : denote_all rho ts vs ->
    forall {known}, known_values ts = Some known -> known = vs.
  Proof.
    induction 1 as [|[constant|] v ts vs Ht _ IH]; cbn; intros known H; try congruence.
    destruct (known_values ts); [|discriminate]. injection H as <-. f_equal; auto.
  Qed.

  Lemma plus_sound {t v amount sum} : denotes rho t v -> plus t amount = Some sum ->
    exists n, v = Int n /\ fits W32 n = true /\ denotes rho sum (Int (wrap W32 (n + amount))).
  Proof.
    unfold plus. intros Ht H. granted H as Hint.
    destruct (number_inv v W32 (is_of_sort_sound Ht Hint)) as (n & -> & Hfits).
    exists n. do 2 (split; [easy|]). destruct t as [constant|name k offset]; injection H as <-.
    - now rewrite <- Ht.
    - destruct Ht as (_ & base & Hbase & Hn). split; [apply wrap_fits|].
      exists base. split; [assumption|].
      destruct base as [[] m| | | | | |]; try discriminate Hn. injection Hn as ->.
      unfold displaced. now rewrite wrap_add, Z.add_assoc.
  Qed.

  Lemma push_term_sound {t v s ts vs} : denotes rho t v -> has_sort v s = true ->
    denote_all rho ts vs -> denote_all rho (push_term s t ts) (push_result v vs).
  Proof. intros Ht Hsort Hts. destruct s, v; try discriminate Hsort; cbn; auto. Qed.
End Judgements.
