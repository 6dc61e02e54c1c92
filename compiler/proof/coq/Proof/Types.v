(** Numbers, sorts and types, and the types of what builtins give. *)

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

Lemma wrap_fits w n : fits w (wrap w n) = true.
Proof.
  unfold wrap. destruct (fits w n) eqn:Hfits; [assumption|].
  assert (Hrange : 0 <= (n + bound w) mod (2 * bound w) < 2 * bound w)
    by now apply Z.mod_pos_bound; destruct w.
  unfold fits. rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. lia.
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
Proof. destruct w, v as [[] n| | | | | | | |]; try discriminate; eauto. Qed.

Lemma bool_inv v : has_sort v BoolSort = true -> v = Int 0 \/ v = Int 1.
Proof.
  destruct v as [[] n| | | | | | | |]; try discriminate.
  intros [->%Z.eqb_eq| ->%Z.eqb_eq]%orb_prop; auto.
Qed.

Lemma bool_is_int v : has_sort v BoolSort = true -> has_sort v IntSort = true.
Proof. now intros [->| ->]%bool_inv. Qed.

Lemma narrow_bool v : has_sort v BoolSort = true -> narrow v = v.
Proof. now intros [->| ->]%bool_inv. Qed.

Lemma have_sorts_all2 vs : forall sorts, have_sorts vs sorts = all2 has_sort vs sorts.
Proof. induction vs as [|v vs IH]; intros []; cbn; now rewrite ?IH. Qed.

Lemma have_sorts_length {vs sorts} : have_sorts vs sorts = true -> length vs = length sorts.
Proof.
  revert sorts; induction vs as [|v vs IH]; intros [|s sorts] H; try easy.
  apply andb_prop in H as [_ H]. cbn. auto.
Qed.

(** * Types *)

Lemma same_type_spec : forall a b, same_type a b = true <-> a = b.
Proof.
  fix IH 1. intros [| | | | | |a|xs x| |a|i a] [| | | | | |b|ys y| |b|j b];
    cbn; try (clear IH; easy).
  1, 3: rewrite (IH a b); clear; split; congruence.
  2: destruct (N.eqb_spec i j); [rewrite (IH a b)|]; clear IH; split; congruence.
  rewrite andb_true_iff, (IH x y). set (all := fix all (xs ys : list type) : bool := _).
  enough (all xs ys = true <-> xs = ys) as -> by (split; [intros [-> ->]|intros [= -> ->]]; auto).
  revert ys. induction xs as [|a xs IHxs]; intros [|b ys]; try (clear; easy).
  cbn. rewrite andb_true_iff, (IH a b), IHxs. split; [intros [-> ->]|intros [= -> ->]]; auto.
Qed.

Lemma same_type_eq a b : same_type a b = true -> a = b.
Proof. apply same_type_spec. Qed.

Lemma same_types_eq xs ys : all2 same_type xs ys = true -> xs = ys.
Proof.
  revert ys. induction xs as [|x xs IH]; intros [|y ys] H; try easy.
  now apply andb_prop in H as [->%same_type_eq ->%IH].
Qed.

Lemma same_type_refl t : same_type t t = true.
Proof. now apply same_type_spec. Qed.

Lemma has_type_widest v s : has_type v (widest s) = has_sort v s.
Proof. now destruct s. Qed.

Lemma has_type_sort {v t} : has_type v t = true -> has_sort v (sort_of t) = true.
Proof. destruct t; try easy; now destruct v. Qed.

(** * Subtypes *)

Lemma widens_refl t : widens t t = true.
Proof. induction t; try assumption; try reflexivity; unfold widens; now rewrite same_type_refl. Qed.

Lemma widens_to_object t : widens t TObject = is_reference t.
Proof. now destruct t. Qed.

(** The ways in which one type widens to another. *)
Lemma widens_inv {a b} : widens a b = true ->
  a = b \/ b = TObject /\ is_reference a = true \/
  (exists x y, a = TArray x /\ b = TArray y /\ widens x y = true) \/
  exists i x j y, a = TClass i x /\ b = TClass j y /\ widens x b = true.
Proof.
  intros H. destruct a, b; try discriminate H; auto; try (left; exact (same_type_eq _ _ H)).
  - eauto 8.
  - apply orb_prop in H as [?%same_type_eq|]; eauto 10.
Qed.

Lemma widens_sort {a b} : widens a b = true -> sort_of a = sort_of b.
Proof.
  intros [->|[[-> H]|[(? & ? & -> & -> & _)|(? & ? & ? & ? & -> & -> & _)]]]%widens_inv; try easy.
  now destruct a.
Qed.

Lemma widens_trans a : forall b c, widens a b = true -> widens b c = true -> widens a c = true.
Proof.
  induction a; intros b c Hab Hbc.
  all: destruct (widens_inv Hab)
    as [<-|[[-> _]|[(x & y & E & -> & Hxy)|(i & x & j & y & E & -> & Hxy)]]];
    try discriminate E; try assumption.
  all: destruct c; try discriminate Hbc; try assumption; try reflexivity.
  - injection E as <-. exact (IHa _ _ Hxy Hbc).
  - injection E as <- <-. apply orb_true_intro. right. exact (IHa _ _ Hxy Hbc).
Qed.

Lemma widens_sound {v a b} : has_type v a = true -> widens a b = true -> has_type v b = true.
Proof.
  intros Hv H. pose proof (has_type_sort Hv) as Hsort. rewrite (widens_sort H) in Hsort.
  destruct (widens_inv H) as [<-|[[-> _]|[(? & ? & -> & -> & _)|(? & ? & ? & ? & -> & -> & _)]]];
    try assumption.
  all: destruct v; try easy.
  - exact (widens_trans (TArray _) (TArray _) (TArray _) Hv H).
  - exact (widens_trans _ _ _ Hv H).
Qed.

Lemma is_subtype_sound {v a b} :
  has_type v a = true -> is_subtype a b = true -> has_type v b = true.
Proof.
  unfold is_subtype. intros Hv. pose proof (has_type_sort Hv) as Hsort.
  destruct (sort_of a), b; try exact (widens_sound Hv); intros _; [|apply bool_is_int]; exact Hsort.
Qed.

(** A virtual call runs the code of a class that its receiver is of. *)
Lemma selected_inv {all receiver index} : selected all receiver = Some index ->
  exists owner, In (owner, Some index) all /\ has_type receiver owner = true.
Proof.
  assert (Hclass : forall class, inherited all class = Some index -> exists owner,
            In (owner, Some index) all /\
            match owner with TClass _ _ => widens class owner = true | _ => owner = TObject end).
  { induction class; cbn [inherited]; intros H.
    all: inspect H as [code|] naming E; try (subst; apply (lookup_some _ _ _ _ same_type_eq) in E).
    all: try (eexists; split; [exact E|first [reflexivity|apply widens_refl]]).
    destruct (IHclass H) as (owner & Hin & Howner). exists owner. split; [assumption|].
    destruct owner; try assumption. apply orb_true_intro. now right. }
  destruct receiver; try discriminate; intros (owner & Hin & Howner)%Hclass; exists owner.
  all: now destruct owner.
Qed.

(** Whether there is one value for each type, and of that type. *)
Notation have_types vs types := (all2 has_type vs types).

(** * Builtins *)

Lemma parse_value_gives {t word v} :
  parse_value t word = Some v -> is_constant v = true /\ has_type v t = true /\ v <> Null.
Proof.
  unfold parse_value. intros H. destruct t; try discriminate H.
  3: destruct (lookup _ _ _) as [[]|]; now inversion H.
  all: destruct (parse_numeral _); [|discriminate].
  1, 2: granted H as Hfits.
  all: now injection H as <-.
Qed.

(** What [it] gives, if anything, is of type [t]. *)
Definition gives_only (t : type) (it : response) : Prop :=
  match it with Gives v _ => has_type v t = true | _ => True end.

Lemma read_number_gives t line m : gives_only t (read_number t line m).
Proof.
  unfold read_number. destruct (next_word _ _) as [[|b word] rest]; [easy|].
  destruct (parse_value _ _) eqn:H; [apply (parse_value_gives H)|easy].
Qed.

Lemma argument_gives t default name m :
  has_type default t = true -> gives_only t (argument t default name m).
Proof.
  intros Hdefault. unfold argument. destruct (fold_left _ _ _); [cbn [option_map]|exact Hdefault].
  destruct (parse_value _ _) eqn:H; [apply (parse_value_gives H)|easy].
Qed.

Lemma unless_negative_gives t why it : gives_only t it -> gives_only t (unless_negative why it).
Proof. now destruct it as [[|[]| | | | | | |]| | |]. Qed.

Lemma builtin_gives b line operands m v m' : apply_builtin b line operands m = Gives v m' ->
  has_sort v (snd (builtin_signature b)) = true -> has_type v (builtin_result b) = true.
Proof.
  intros H Hsort. destruct b; try exact Hsort; clear Hsort.
  all: lazymatch goal with |- has_type _ ?t = true => change (gives_only t (Gives v m')) end.
  all: rewrite <- H; clear H; cbv beta iota zeta delta [apply_builtin builtin_result].
  all: repeat match goal with
              | |- gives_only _ Meaningless => exact I
              | |- gives_only _ (match ?it with _ => _ end) => destruct it
              end.
  all: try exact eq_refl.
  all: auto using read_number_gives, argument_gives, unless_negative_gives; easy.
Qed.
