(** Tactics that take apart a successful check, and facts about tables and stacks. *)

From Coq Require Export Lia Nnat.
From Coq Require Import FMapPositive.
From Impc Require Export Checker.Moves Checker.Programs.

(** * Tactics *)

(** [H] says that a [match] gives [Some]. Looks at the cases of what it matches on, and keeps those
    in which that can be so. *)
Tactic Notation "inspect" hyp(H) "as" simple_intropattern(cases) "naming" ident(E) :=
  lazymatch type of H with
  | match ?it with _ => _ end = _ =>
      destruct it as cases eqn:E; try discriminate H; cbv beta iota in H
  end.

(** [H] starts with [let?]. Names the content, and the fact that it is there. *)
Tactic Notation "obtain" hyp(H) "as" simple_intropattern(content) "naming" ident(E) :=
  inspect H as [content|] naming E.

Lemma provided_some {A} (condition : bool) (next : option A) a :
  (provided condition in next) = Some a -> condition = true /\ next = Some a.
Proof. now destruct condition. Qed.

(** [H] starts with [provided]. Names the fact that its condition holds. *)
Tactic Notation "granted" hyp(H) "as" simple_intropattern(fact) :=
  apply provided_some in H as [fact H].

(** Splits every variable that [H] matches on, and drops the cases in which it is false. *)
Ltac split_cases H :=
  repeat (match type of H with
          | context [match ?x with _ => _ end] => is_var x; destruct x
          end; try discriminate H).

Lemma decided_true {P Q} (decision : {P} + {Q}) : decided decision = true -> P.
Proof. now destruct decision. Qed.

(** * Lists *)

Lemma same_text_eq a b : same_text a b = true -> a = b.
Proof.
  revert b; induction a as [|x a IH]; intros [|y b] H; try easy.
  apply andb_prop in H as [->%N.eqb_eq ->%IH]. reflexivity.
Qed.

Lemma lookup_some {K A} (same : K -> K -> bool) key entries (a : A) :
  (forall x y, same x y = true -> x = y) -> lookup same key entries = Some a -> In (key, a) entries.
Proof.
  unfold lookup. intros Hsame H. destruct (find _ entries) as [[found b]|] eqn:E; [|discriminate].
  apply find_some in E as [Hin ->%Hsame]. now injection H as <-.
Qed.

Lemma item_app {A} (xs more : list A) index x :
  item xs index = Some x -> item (xs ++ more) index = Some x.
Proof.
  unfold item. intros H. rewrite nth_error_app1; [assumption|]. apply nth_error_Some. congruence.
Qed.

Lemma item_after {A} (xs more : list A) x : item (xs ++ x :: more) (N.of_nat (length xs)) = Some x.
Proof. unfold item. now rewrite Nat2N.id, nth_error_app2, Nat.sub_diag. Qed.

Lemma Forall2_weaken {A B} (R R' : A -> B -> Prop) xs ys :
  (forall x y, R x y -> R' x y) -> Forall2 R xs ys -> Forall2 R' xs ys.
Proof. induction 2; auto. Qed.

Lemma Forall2_length {A B} {R : A -> B -> Prop} {xs ys} :
  Forall2 R xs ys -> length xs = length ys.
Proof. induction 1; cbn; auto. Qed.

Lemma Forall2_rev {A B} (R : A -> B -> Prop) xs ys : Forall2 R xs ys -> Forall2 R (rev xs) (rev ys).
Proof. induction 1; cbn; auto using Forall2_app. Qed.

Lemma Forall2_uncons {A B} {R : A -> B -> Prop} {x xs all} :
  Forall2 R (x :: xs) all -> exists y ys, all = y :: ys /\ R x y /\ Forall2 R xs ys.
Proof. inversion 1; eauto. Qed.

Lemma Forall2_both {A B} (R : A -> B -> Prop) x xs y ys :
  Forall2 R (x :: xs) (y :: ys) -> R x y /\ Forall2 R xs ys.
Proof. inversion 1; auto. Qed.

Lemma Forall2_item {A B} {R : A -> B -> Prop} {xs ys index x} :
  Forall2 R xs ys -> item xs index = Some x -> exists y, item ys index = Some y /\ R x y.
Proof.
  unfold item. intros H. generalize (N.to_nat index) as n.
  induction H; intros [|n]; cbn; try discriminate; [intros [= <-]|]; eauto.
Qed.

(** Carries a relation over from [xs] to the [patterns] that they match. *)
Lemma Forall2_matched {A B C} {matches : A -> B -> bool} {R : B -> C -> Prop} {R' : A -> C -> Prop}
    {patterns xs vs} :
  all2 matches patterns xs = true -> Forall2 R xs vs ->
  (forall pattern x v, matches pattern x = true -> R x v -> R' pattern v) -> Forall2 R' patterns vs.
Proof.
  intros H Hxs Hone. revert patterns H. induction Hxs; intros [|pattern patterns] Hall; try easy.
  apply andb_prop in Hall as []. eauto.
Qed.

(** Carries a test of each of [xs] over to what they are related to. *)
Lemma all2_related {A B C} {R : A -> B -> Prop} {test : A -> C -> bool} {test' : B -> C -> bool}
    {xs vs wanted} :
  (forall x v c, R x v -> test x c = true -> test' v c = true) ->
  Forall2 R xs vs -> all2 test xs wanted = true -> all2 test' vs wanted = true.
Proof.
  intros Hone Hxs. revert wanted. induction Hxs; intros [|c wanted] Hall; try easy.
  apply andb_prop in Hall as []. apply andb_true_intro. eauto.
Qed.

Lemma all_of_found {A B} {find : A -> option B} {xs} : forall {ys},
  all_of find xs = Some ys -> Forall2 (fun x y => find x = Some y) xs ys.
Proof.
  induction xs as [|x xs IH]; cbn; intros ys H; [now injection H as <-|].
  obtain H as y naming Hy. destruct (all_of find xs); [|discriminate]. injection H as <-. auto.
Qed.

Lemma flat_map_nil {A B} {f : A -> list B} {xs x} : flat_map f xs = [] -> In x xs -> f x = [].
Proof.
  induction xs as [|y xs IH]; cbn; [easy|]. intros [Hy Hxs]%app_eq_nil [<-|Hin]; auto.
Qed.

(** * Tables *)

Lemma get_set {A} (t : table A) key x other :
  get (set t key x) other = if (other =? key)%N then Some x else get t other.
Proof.
  unfold get, set. destruct (N.eqb_spec other key) as [->|Hother].
  - apply PositiveMap.gss.
  - apply PositiveMap.gso. intros E%(f_equal Pos.pred_N). now rewrite !N.pos_pred_succ in E.
Qed.

Lemma get_empty {A} key : get (@empty A) key = None.
Proof. apply PositiveMap.gempty. Qed.

Lemma content_set places index v other t :
  content (set places index v) other t = if (other =? index)%N then v else content places other t.
Proof. unfold content. rewrite get_set. now destruct (other =? index)%N. Qed.

Lemma get_numbered {A} (xs : list A) index : get (table_of (numbered 0 xs)) index = item xs index.
Proof.
  enough (H : forall n first,
    get (table_of (numbered first xs)) (first + N.of_nat n) = nth_error xs n)
    by (unfold item; now rewrite <- (H _ 0%N), N2Nat.id).
  induction xs as [|x xs IH]; intros n first; cbn [numbered table_of fold_right fst snd].
  - rewrite get_empty. now destruct n.
  - rewrite get_set. destruct (N.eqb_spec (first + N.of_nat n) first), n; try (reflexivity || lia).
    cbn [nth_error]. rewrite <- (IH n (N.succ first)). f_equal. lia.
Qed.

Lemma in_table_of {A} (keyed : list (N * A)) key x :
  get (table_of keyed) key = Some x -> In (key, x) keyed.
Proof.
  induction keyed as [|[first y] rest IH]; cbn [table_of fold_right]; [now rewrite get_empty|].
  rewrite get_set. cbn. destruct (N.eqb_spec key first) as [->|]; [intros [= ->]|]; auto.
Qed.

Lemma in_entries {A} {t : table A} {key x} : get t key = Some x -> In (key, x) (entries t).
Proof.
  intros H%PositiveMap.elements_correct. apply in_map_iff.
  exists (N.succ_pos key, x). now rewrite N.pos_pred_succ.
Qed.

Lemma get_without indexes known key t :
  get (without indexes known) key = Some t -> get known key = Some t.
Proof.
  unfold get. induction indexes as [|index rest IH]; cbn; [easy|].
  destruct (Pos.eq_dec (N.succ_pos key) (N.succ_pos index)) as [->|Hother].
  - now rewrite PositiveMap.grs.
  - now rewrite PositiveMap.gro.
Qed.

(** * The cells of an array *)

(** Induction on two walks at once. [R] is told how many cells each has passed. *)
Lemma each_cell_together {A B} (R : N -> A -> B -> Prop) base base' length f g a b :
  R 0%N a b ->
  (forall i x y, (Z.of_N i < length)%Z -> R i x y ->
    R (N.succ i) (f (base + i) x) (g (base' + i) y))%N ->
  R (Z.to_N length) (each_cell base length f a) (each_cell base' length g b).
Proof.
  intros Hstart Hstep. unfold each_cell. set (f' := fun '(_, _) => _). set (g' := fun '(_, _) => _).
  enough (H : forall n, (n <= Z.to_N length)%N -> exists x y,
    N.iter n f' (base, a) = (base + n, x)%N /\ N.iter n g' (base', b) = (base' + n, y)%N /\
      R n x y).
  { now destruct (H _ (N.le_refl _)) as (x & y & -> & -> & ?). }
  induction n as [|n IH] using N.peano_ind; intros Hn.
  - exists a, b. now rewrite !N.add_0_r.
  - destruct IH as (x & y & Hx & Hy & Hxy); [lia|]. rewrite !N.iter_succ, Hx, Hy, !N.add_succ_r.
    do 2 eexists. repeat split. apply Hstep; [lia|assumption].
Qed.

Lemma each_cell_induction {A} (P : N -> A -> Prop) base length f a :
  P 0%N a -> (forall i x, (Z.of_N i < length)%Z -> P i x -> P (N.succ i) (f (base + i)%N x)) ->
  P (Z.to_N length) (each_cell base length f a).
Proof. intros. apply (each_cell_together (fun i x _ => P i x) base base length f f a a); auto. Qed.

(** * Moving related entries about

    The checker moves terms with the functions by which the machine moves values. *)

Section Related.
  Context {A B : Type} (R : A -> B -> Prop).

  (** [b] has whatever keys [a] has, with related entries. *)
  Definition table_related (a : table A) (b : table B) : Prop :=
    forall key x, get a key = Some x -> exists y, get b key = Some y /\ R x y.

  Lemma table_related_empty b : table_related empty b.
  Proof. intros key x. now rewrite get_empty. Qed.

  Lemma table_related_set a b key x y :
    table_related a b -> R x y -> table_related (set a key x) (set b key y).
  Proof.
    intros Hab Hxy other z. rewrite !get_set. destruct (other =? key)%N; [|apply Hab].
    intros [= <-]. eauto.
  Qed.

  Lemma table_related_weaken (R' : A -> B -> Prop) a b : (forall x y, R x y -> R' x y) ->
    table_related a b -> forall key x, get a key = Some x -> exists y, get b key = Some y /\ R' x y.
  Proof. intros Hweaker H key x (y & ? & ?)%H. eauto. Qed.

  Lemma table_related_numbered xs ys : Forall2 R xs ys ->
    forall first, table_related (table_of (numbered first xs)) (table_of (numbered first ys)).
  Proof.
    induction 1 as [|x y xs ys Hxy _ IH]; intros first; [apply table_related_empty|].
    apply table_related_set; [apply IH|assumption].
  Qed.

  Lemma pop_operands_related {count xs ys top_xs rest_xs} :
    Forall2 R xs ys -> pop_operands count xs [] = Some (top_xs, rest_xs) ->
    exists top_ys rest_ys, pop_operands count ys [] = Some (top_ys, rest_ys) /\
                           Forall2 R top_xs top_ys /\ Forall2 R rest_xs rest_ys.
  Proof.
    generalize (Forall2_nil R). generalize (@nil A), (@nil B). revert xs ys.
    induction count as [|count IH]; cbn; intros xs ys later_xs later_ys Hlater Hstack H.
    - injection H as <- <-. eauto.
    - destruct Hstack; [discriminate|]. eapply IH; [| |eassumption]; auto.
  Qed.

  Variables (long_a : A -> bool) (long_b : B -> bool).
  Hypothesis same_size : forall x y, R x y -> long_a x = long_b y.

  Lemma top_words_related {xs ys} : Forall2 R xs ys -> forall count top_xs rest_xs,
    top_words long_a count xs = Some (top_xs, rest_xs) ->
    exists top_ys rest_ys, top_words long_b count ys = Some (top_ys, rest_ys) /\
                           Forall2 R top_xs top_ys /\ Forall2 R rest_xs rest_ys.
  Proof.
    induction 1 as [|x y xs ys Hxy Hrest IH]; intros [|count] top_xs rest_xs H; cbn in H |- *;
      try discriminate; try (injection H as <- <-; now eauto 6).
    rewrite <- (same_size _ _ Hxy). obtain H as [more below] naming Hmore. injection H as <- <-.
    destruct (long_a x); [destruct count; [discriminate|]|];
      apply IH in Hmore as (? & ? & -> & ? & ?); eauto 6.
  Qed.

  Lemma rearrange_related {i xs ys xs'} : Forall2 R xs ys -> rearrange long_a i xs = Some xs' ->
    exists ys', rearrange long_b i ys = Some ys' /\ Forall2 R xs' ys'.
  Proof.
    intros Hstack H. destruct i; try discriminate H; unfold rearrange in H |- *.
    all: obtain H as [top rest] naming Htop; obtain H as [second below] naming Hsecond.
    all: apply (top_words_related Hstack) in Htop as (? & ? & -> & ? & Hrest).
    all: apply (top_words_related Hrest) in Hsecond as (? & ? & -> & ? & ?).
    all: injection H as <-; eexists; split; [reflexivity|auto using Forall2_app].
  Qed.

  Lemma place_related xs ys : Forall2 R xs ys ->
    forall slot, table_related (place long_a slot xs) (place long_b slot ys).
  Proof.
    induction 1 as [|x y xs ys Hxy _ IH]; intros slot; cbn; [apply table_related_empty|].
    rewrite (same_size _ _ Hxy). now apply table_related_set.
  Qed.
End Related.

Arguments pop_operands_related {A B R count xs ys top_xs rest_xs}.
Arguments rearrange_related {A B R long_a long_b} same_size {i xs ys xs'}.

Lemma pop_operands_pushed {A} (operands below : list A) :
  pop_operands (length operands) (rev operands ++ below) [] = Some (operands, below).
Proof.
  assert (Hgeneral : forall top later : list A,
            pop_operands (length top) (top ++ below) later = Some (rev top ++ later, below)).
  { induction top as [|x top IH]; intros later; cbn; [reflexivity|]. now rewrite IH, <- app_assoc. }
  now rewrite <- rev_length, Hgeneral, rev_involutive, app_nil_r.
Qed.
