(** What terms stand for, and that the checker's judgements of them are true. *)

From Impc Require Export Proof.Types.
Local Open Scope Z_scope.

(** * Kinds *)

Definition has_kind (v : value) (k : kind) : Prop :=
  match k with
  | OfType t => has_type v t = true
  | ArrayOf element length => exists base, v = Array element base length
  end.

Lemma has_kind_type v k : has_kind v k -> has_type v (type_of_kind k) = true.
Proof. destruct k; [easy|]. intros (base & ->). apply widens_refl. Qed.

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

Lemma displaced_not {v k} : has_kind v k -> displaced v 0 = v.
Proof.
  intros Hsort%has_kind_type%has_type_sort. destruct v as [[] n| | | | | | | |]; try reflexivity.
  unfold displaced. rewrite Z.add_0_r, wrap_of_fitting; [reflexivity|].
  destruct (sort_of _); try discriminate; [assumption|apply (bool_is_int _ Hsort)].
Qed.

Lemma denotes_new rho more v k :
  has_kind v k -> denotes (rho ++ v :: more) (Symbol (N.of_nat (length rho)) k 0) v.
Proof.
  intros Hkind. split; [assumption|]. exists v. split; [apply item_after|].
  symmetry. exact (displaced_not Hkind).
Qed.

#[export] Hint Resolve denotes_known denotes_more denote_all_more denote_table_more
  table_related_set table_related_empty : denotation.

(** * Judgements *)

Section Judgements.
  Context {rho : valuation}.

  Lemma is_of_type_sound {t v wanted} :
    denotes rho t v -> is_of_type t wanted = true -> has_type v wanted = true.
  Proof.
    destruct t as [constant|name k offset]; [now intros ->|].
    intros [Hkind%has_kind_type _]. exact (is_subtype_sound Hkind).
  Qed.

  Lemma is_of_sort_sound {t v s} : denotes rho t v -> is_of_sort t s = true -> has_sort v s = true.
  Proof. rewrite <- has_type_widest. apply is_of_type_sound. Qed.

  Lemma are_of_types_sound {ts vs types} :
    denote_all rho ts vs -> all2 is_of_type ts types = true -> have_types vs types = true.
  Proof. exact (all2_related (@is_of_type_sound)). Qed.

  Lemma are_of_sorts_sound {ts vs sorts} :
    denote_all rho ts vs -> all2 is_of_sort ts sorts = true -> have_sorts vs sorts = true.
  Proof. rewrite have_sorts_all2. exact (all2_related (@is_of_sort_sound)). Qed.

  Lemma is_of_kind_sound {t v k} : denotes rho t v -> is_of_kind t k = true -> has_kind v k.
  Proof.
    destruct k as [wanted|element length]; [apply is_of_type_sound|].
    destruct t as [|name [|actual count] offset]; try discriminate.
    now intros [Hkind _] [<-%same_type_eq <-%Z.eqb_eq]%andb_prop.
  Qed.

  Lemma is_long_term_sound t v : denotes rho t v -> is_long_term t = is_long v.
  Proof.
    destruct t as [constant|name k offset]; [now intros ->|].
    intros [Hkind%has_kind_type%has_type_sort _]. cbn.
    now destruct (type_of_kind k), v as [[]| | | | | | | |].
  Qed.

  Lemma denotes_once {t x y} : denotes rho t x -> denotes rho t y -> x = y.
  Proof. destruct t; [cbn; congruence|]. intros (_ & ? & ? & ?) (_ & ? & ? & ?). congruence. Qed.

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
      destruct base as [[] m| | | | | | | |]; try discriminate Hn. injection Hn as ->.
      unfold displaced. now rewrite wrap_add, Z.add_assoc.
  Qed.
End Judgements.
