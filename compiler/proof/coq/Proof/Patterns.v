(** What is true of a path is true of any pattern that it matches. *)

From Impc Require Export Proof.Stores.
Local Open Scope N_scope.

Lemma table_matches_sound {A B moved} {matches : A -> B -> bool} {pattern actual key x} :
  table_matches moved matches pattern actual = true -> get pattern key = Some x ->
  exists key' y, moved key = Some key' /\ get actual key' = Some y /\ matches x y = true.
Proof.
  intros H Hin%in_entries. apply (proj1 (forallb_forall _ _) H) in Hin.
  destruct (moved key) as [key'|]; [|discriminate]. obtain Hin as y naming Hy. eauto.
Qed.

Lemma table_related_matched {A B C} {matches : A -> B -> bool} {R : B -> C -> Prop}
    {R' : A -> C -> Prop} {pattern actual values} :
  table_matches Some matches pattern actual = true -> table_related R actual values ->
  (forall x y v, matches x y = true -> R y v -> R' x v) -> table_related R' pattern values.
Proof.
  intros H Hactual Hone key x (? & y & [= <-] & (v & ? & ?)%Hactual & ?)%(table_matches_sound H).
  eauto.
Qed.

(** [l] is an image of a frame, whose data are read by [R]. *)
Inductive pictures {sc : scene} (R : datum -> value -> Prop) (l : layer) : frame -> Prop :=
  Pictures slots stack : table_related R (in_slots l) slots -> Forall2 R (on_stack l) stack ->
    pictures R l (Build_frame (method_of l) (at_pc l) slots stack).

Section Patterns.
  Context {rho : valuation} {ts : list term} {vs : list value} (Hts : denote_all rho ts vs).
  Context {offset : N} {pattern : store} {j k : renaming}.

  Notation o := (overlay_of ts offset pattern).

  (** Where the machine has the pattern's addresses. The pattern's symbols have the values [vs]. *)
  Definition overlaid : renaming := fun a => let? a := laid o a in k a.

  Lemma overlaid_inv {a b} : overlaid a = Some b -> a < reserved pattern /\ k (a + offset) = Some b.
  Proof. unfold overlaid, laid. cbn. now destruct (N.ltb_spec a (reserved pattern)). Qed.

  Lemma term_matches_sound general t v :
    term_matches o general t = true -> denotes rho t v -> denotes vs general v.
  Proof.
    destruct general as [constant|name kind by_offset]; cbn [term_matches]; intros H Ht.
    - symmetry. exact (same_term_sound (denotes_known _ _) Ht H).
    - obtain H as meant naming Hmeant. cbn in Hmeant. rewrite get_numbered in Hmeant.
      apply (Forall2_item Hts) in Hmeant as (base & Hbase & Hmeant).
      apply andb_prop in H as [[->%(same_term_sound Hmeant Ht) Hkind]%andb_prop ->%Z.eqb_eq].
      apply (is_of_kind_sound Ht) in Hkind. split; [assumption|]. exists v.
      now rewrite (displaced_not Hkind).
  Qed.

  Lemma datum_matches_sound general d v :
    datum_matches o general d = true -> represents rho j k d v ->
    represents vs j overlaid general v.
  Proof.
    destruct general, d; try discriminate; cbn [datum_matches]; intros H (x & Hx & Hv); exists x.
    - eauto using term_matches_sound.
    - apply andb_prop in H as [->%same_type_eq H]. eauto using term_matches_sound.
    - apply andb_prop in H
        as [[[->%same_type_eq ->%Z.eqb_eq]%andb_prop <-%N.eqb_eq]%andb_prop H%N.leb_le].
      split; [assumption|]. intros i Hi. unfold overlaid, laid.
      rewrite (proj2 (N.ltb_lt _ _)), <- (Hv i Hi) by lia. f_equal. lia.
  Qed.

  Lemma store_matches_sound {s m'} :
    store_matches o pattern s = true -> keeps rho j k s m' -> keeps vs j overlaid pattern m'.
  Proof.
    intros H [Hprivate Hinjective Hcells]. split.
    - now intros a b [? ?%Hprivate]%overlaid_inv.
    - intros a a' b [_ Ha]%overlaid_inv [_ Ha'%(Hinjective _ _ _ Ha)]%overlaid_inv. lia.
    - intros a general (a' & d & Ha & (b & v & ? & ? & ?)%Hcells & ?)%(table_matches_sound H).
      exists b, v. unfold overlaid at 1. rewrite Ha. eauto using datum_matches_sound.
  Qed.

  Lemma layer_matches_sound {sc : scene} general l f : layer_matches o general l = true ->
    pictures (represents rho j k) l f -> pictures (represents vs j overlaid) general f.
  Proof.
    intros [[[Hmethod%N.eqb_eq Hpc%N.eqb_eq]%andb_prop Hslots]%andb_prop Hstack]%andb_prop.
    intros [slots stack ? ?].
    unfold method_of. rewrite <- Hmethod, <- Hpc. constructor.
    - eapply table_related_matched; eauto using datum_matches_sound.
    - eapply Forall2_matched; eauto using datum_matches_sound.
  Qed.
End Patterns.
