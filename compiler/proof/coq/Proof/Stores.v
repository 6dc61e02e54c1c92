(** What data and stores stand for, and that the machine does to its own arrays what the checker
    does to the store. *)

From Impc Require Export Proof.Responses Proof.Operations.
Local Open Scope N_scope.

(** * Data *)

(** [d] stands for the machine's value [v]. [j] takes the cells of the source to those of the
    machine, and [k] takes the addresses of the store there. *)
Definition represents (rho : valuation) (j k : renaming) (d : datum) (v : value) : Prop :=
  match d with
  | Plain t => exists ours, denotes rho t ours /\ related j ours v
  | Boxed content t => exists n, v = Box content n /\ denotes rho t (unboxed content n)
  | Own element base length => exists base', v = Array element base' length /\
    spans k base base' length
  end.

(** [rho'] has the symbols of [rho], and perhaps more. *)
Definition adds_to (rho rho' : valuation) : Prop := forall t v, denotes rho t v -> denotes rho' t v.

Lemma adds_nothing rho : adds_to rho rho.
Proof. now intros t v. Qed.

Lemma extends_refl j : extends j j.
Proof. now intros a b. Qed.

Lemma represents_more {rho rho' j j' k k'} : adds_to rho rho' -> extends j j' -> extends k k' ->
  forall d v, represents rho j k d v -> represents rho' j' k' d v.
Proof.
  intros Hrho Hj Hk [t|content t|element base length] v (x & Hx & Hv); exists x.
  all: split; eauto using related_more. intros i Hi. auto.
Qed.

Section Data.
  Context {rho : valuation} {j k : renaming}.
  Notation represents := (represents rho j k).

  Lemma represents_constant {t v} :
    denotes rho t v -> is_constant v = true -> represents (Plain t) v.
  Proof. exists v. auto using related. Qed.

  Lemma represents_known {c v} : represents (Plain (Known c)) v -> is_constant c = true -> v = c.
  Proof. intros (? & -> & H). exact (related_same H). Qed.

  Lemma represents_int {t v} : represents (Plain t) v -> is_of_sort t IntSort = true ->
    exists n, v = Int n /\ denotes rho t (Int n).
  Proof.
    intros (ours & Ht & Hv) (n & -> & _)%(is_of_sort_sound Ht)%(number_inv _ W32).
    exists n. now rewrite (related_same Hv).
  Qed.

  Lemma is_held_at_sound {d v t} : represents d v -> is_held_at d t = true -> has_type v t = true.
  Proof.
    destruct d; [intros (ours & Ht & Hv)|intros (? & -> & _)..].
    - rewrite (related_type _ Hv). exact (is_of_type_sound Ht).
    - apply is_subtype_sound, same_type_refl.
    - apply is_subtype_sound, widens_refl.
  Qed.

  Lemma is_held_as_sound {d v s} : represents d v -> is_held_as d s = true -> has_sort v s = true.
  Proof. rewrite <- has_type_widest. apply is_held_at_sound. Qed.

  Lemma are_held_as_sound {ds vs sorts} :
    Forall2 represents ds vs -> all2 is_held_as ds sorts = true -> have_sorts vs sorts = true.
  Proof. rewrite have_sorts_all2. exact (all2_related (@is_held_as_sound)). Qed.

  Lemma is_long_datum_sound d v : represents d v -> is_long_datum d = is_long v.
  Proof.
    destruct d; [intros (ours & Ht%is_long_term_sound & Hv)|now intros (? & -> & _)..].
    now destruct Hv.
  Qed.

  Lemma is_term_sound {t ours d v} :
    denotes rho t ours -> represents d v -> is_term t d = true -> related j ours v.
  Proof.
    destruct d; try discriminate. now intros Ht (? & Hd & Hv) ->%(same_term_sound Ht Hd).
  Qed.

  Lemma plain_terms_sound {ds vs} :
    Forall2 represents ds vs -> forall {ts}, plain_terms ds = Some ts ->
    exists ours, denote_all rho ts ours /\ Forall2 (related j) ours vs.
  Proof.
    intros Hds ts H%all_of_found. revert ts H.
    induction Hds as [|d v ds vs Hd _ IH]; intros ts H; inversion_clear H as [|? t ? rest Ht Hrest];
      [eauto|].
    destruct d; try discriminate. injection Ht as ->.
    destruct Hd as (x & ? & ?), (IH _ Hrest) as (ours & ? & ?). exists (x :: ours). auto.
  Qed.

  Lemma push_datum_sound {d v s ds vs} : represents d v -> has_sort v s = true ->
    Forall2 represents ds vs -> Forall2 represents (push_datum s d ds) (push_result v vs).
  Proof. intros Hd Hsort Hds. destruct s, v; try discriminate Hsort; cbn; auto. Qed.
End Data.

(** * Stores *)

(** The store [s] is in private cells of the machine's memory [m']. *)
Record keeps (rho : valuation) (j k : renaming) (s : store) (m' : memory) : Prop := {
  keeps_private : forall a b, k a = Some b -> a < reserved s /\ is_private_cell j m' b;
  keeps_injective : is_injective k;
  keeps_cells : forall a d, get (own_cells s) a = Some d ->
    exists b v, k a = Some b /\ get (cells m') b = Some v /\ represents rho j k d v
}.

(** The renaming and the machine's memory when a call began. *)
Class beginning := { first_renaming : renaming; first_memory : memory }.

Section Stores.
  Context {sc : scene} {began : beginning}.

  (** The source has the memory [m], and the machine has [m']. That holds the store too, and the
      call has not touched the private cells of its callers. *)
  Record backs (rho : valuation) (j k : renaming) (s : store) (m m' : memory) : Prop := {
    backs_alike : alike j m m';
    backs_respects : respects first_renaming first_memory j m';
    backs_keeps : keeps rho j k s m';
    backs_fresh : forall a b, k a = Some b -> borrowed <= a -> allocated first_memory <= b
  }.

  (** An event or a callee leaves the store as it is. *)
  Lemma backs_later {rho rho' j j' k s m m' after after'} : backs rho j k s m m' ->
    adds_to rho rho' -> alike j' after after' -> respects j m' j' after' ->
    backs rho' j' k s after after'.
  Proof.
    intros [_ Hrespects [Hprivate ? Hcells] ?] Hrho ? Hlater.
    split; eauto using respects_trans. destruct Hlater as [Hj _ ? Hkept]. split; [|assumption|].
    - intros a b []%Hprivate. auto.
    - intros a d (b & v & Hab & Hv & Hd)%Hcells. exists b, v. destruct (Hprivate _ _ Hab) as [_ Hb].
      rewrite (Hkept _ Hb (proj1 Hb)). eauto using (represents_more Hrho Hj (extends_refl k)).
  Qed.

  Context {rho : valuation} {j k : renaming} {s : store} {m m' : memory} (H : backs rho j k s m m').

  Lemma backs_reserve count (k' := adding k (reserved s) (allocated m') count) :
    extends k k' /\
    backs rho j k' (Build_store (own_cells s) (reserved s + count)) m (reserve m' (N.succ count)).
  Proof.
    destruct H as [Halike Hrespects [Hprivate ? Hcells] Hfresh].
    assert (Hbelow : forall a b, k a = Some b -> a < reserved s /\ b < allocated m')
      by now intros a b [? []]%Hprivate.
    assert (Hstill : forall b, is_private_cell j m' b ->
                     is_private_cell j (reserve m' (N.succ count)) b).
    { intros b []. split; [cbn; lia|assumption]. }
    pose proof (adding_extends count Hbelow) as Hk. split; [assumption|]. split.
    - now apply alike_reserve_private.
    - apply (respects_trans Hrespects). split; cbn; auto using extends_refl. lia.
    - split; [|now apply adding_injective|]; cbn [reserved own_cells].
      + intros a b [[]%Hprivate|[]]%adding_cases; (split; [lia|]); [auto|].
        split; [cbn; lia|]. intros x ?%(alike_bounds _ _ _ Halike). lia.
      + intros a d (b & v & ? & ? & ?)%Hcells. exists b, v.
        eauto using (represents_more (adds_nothing rho) (extends_refl j) Hk).
    - intros a b [|[]]%adding_cases; [eauto|]. destruct Hrespects. lia.
  Qed.

  Lemma backs_write {a b d v} : k a = Some b -> borrowed <= a -> represents rho j k d v ->
    backs rho j k (Build_store (set (own_cells s) a d) (reserved s)) m (set_cell m' b v).
  Proof.
    destruct H as [Halike Hrespects [Hprivate Hinjective Hcells] Hfresh]. intros Hab Hown Hd. split.
    - apply alike_set_private; [assumption|apply (Hprivate _ _ Hab)].
    - eapply (evolves_trans Hrespects); [|exact (Hfresh _ _ Hab Hown)].
      split; try easy. intros y _ Hy. cbn. rewrite get_set. destruct (N.eqb_spec y b); [lia|easy].
    - split; try assumption. intros x e. cbn. rewrite get_set. destruct (N.eqb_spec x a) as [->|Hx].
      + intros [= <-]. exists b, v. now rewrite get_set, N.eqb_refl.
      + intros (y & u & Hxy & ?)%Hcells. exists y, u. rewrite get_set.
        destruct (N.eqb_spec y b) as [->|]; [destruct Hx|]; eauto.
    - assumption.
  Qed.

  (** [it] gives what [d] stands for, and leaves the store [s']. *)
  Definition gives_datum (it : response) (d : datum) (s' : store) : Prop :=
    exists k' v after', it = Gives v after' /\ extends k k' /\ represents rho j k' d v /\
                        backs rho j k' s' m after'.

  Lemma gives_held v d : represents rho j k d v -> gives_datum (Gives v m') d s.
  Proof. exists k, v, m'. auto using extends_refl. Qed.

  Lemma own_address {base base' length index a} : spans k base base' length ->
    address_of base length index = Some a -> exists b, address_of base' length index = Some b /\
    k a = Some b.
  Proof.
    intros Hboth%(spans_address index) Ha. rewrite Ha in Hboth.
    destruct (address_of base' _ _); now eauto.
  Qed.

  Lemma unchecked_operation_sound {is_own op ds vs d s'} line :
    Forall2 (represents rho j k) ds vs ->
    own_operation borrowed is_own op ds s = Some (d, s') ->
    have_sorts vs (fst (signature op)) = true /\ is_held_as d (snd (signature op)) = true /\
    gives_datum (meaning op line vs m') d s'.
  Proof.
    unfold own_operation. intros Hds Hown. obtain Hown as result naming Hop.
    granted Hown as Hsorts%(are_held_as_sound Hds). granted Hown as Hresult. injection Hown as ->.
    do 2 (split; [assumption|]). clear Hsorts Hresult. split_cases Hop.
    all: repeat (apply Forall2_uncons in Hds as (? & ? & -> & ? & Hds)); inversion_clear Hds.
    all: repeat match goal with
                | Hv : represents _ _ _ (Plain (Known _)) _ |- _ =>
                  apply represents_known in Hv as ->; [|easy]
                | Hv : represents _ _ _ (Own _ _ _) _ |- _ => destruct Hv as (base' & -> & Hspans)
                end.
    all: cbv beta iota zeta delta [meaning giving_as].
    (* OpSetElement and OpSetObject *)
    3, 4: granted Hop as ->; obtain Hop as a naming Ha;
      granted Hop as [Hown%N.leb_le Htype]%andb_prop; injection Hop as <- <-;
      destruct (own_address Hspans Ha) as (b & -> & Hab); erewrite is_held_at_sound by eassumption;
      eexists k, Nothing, _; eauto 7 using extends_refl, backs_write, represents_constant,
        denotes_known.
    - (* OpNewArray *)
      granted Hop as [_ Hlength]%andb_prop. injection Hop as <- <-. cbn -[Z.leb]. rewrite Hlength.
      edestruct backs_reserve as [Hk Hbacks]. do 3 eexists. split; [reflexivity|].
      split; [exact Hk|]. split; [|exact Hbacks]. eexists.
      split; [reflexivity|now apply adding_spans].
    - (* OpGetElement *)
      obtain Hop as a naming Ha. obtain Hop as held naming Hheld.
      granted Hop as [-> Htype]%andb_prop. injection Hop as <- <-.
      destruct (own_address Hspans Ha) as (b & -> & Hab).
      apply H in Hheld as (b' & v & Hab' & Hv & Hd). replace b with b' by congruence.
      unfold content. rewrite Hv, (is_held_at_sound Hd Htype). now apply gives_held.
    - (* OpCast *)
      granted Hop as Htype. injection Hop as <- <-.
      erewrite is_held_at_sound by eassumption. now apply gives_held.
    - (* OpBox *)
      granted Hop as [Hprimitive Htype]%andb_prop. injection Hop as <- <-.
      match goal with Hd : represents _ _ _ _ _ |- _ => destruct Hd as (ours & Ht & Hv) end.
      apply (is_of_type_sound Ht) in Htype.
      destruct t; try discriminate Hprimitive.
      all: destruct ours as [[] n| | | | | | | |]; try discriminate Htype.
      all: rewrite (related_same Hv eq_refl); apply gives_held; now exists n.
    - (* OpUnbox *)
      granted Hop as <-%same_type_eq. injection Hop as <- <-.
      match goal with Hv : represents _ _ _ _ _ |- _ => destruct Hv as (n & -> & Ht) end.
      rewrite same_type_refl. apply gives_held, (represents_constant Ht). now destruct t.
  Qed.

  Lemma own_operation_sound {is_own op ds vs d s'} line : Forall2 (represents rho j k) ds vs ->
    own_operation borrowed is_own (unchecked op) ds s = Some (d, s') ->
    have_sorts vs (fst (signature op)) = true /\ is_held_as d (snd (signature op)) = true /\
    gives_datum (meaning op line vs m') d s'.
  Proof.
    intros Hds Hown%(unchecked_operation_sound line Hds).
    destruct op as [| | | | | | | | | | | | | | | | | | | |[]]; try exact Hown.
    all: destruct Hown as (? & ? & k' & v & after' & Hgives & ?); do 2 (split; [assumption|]).
    all: exists k', v, after'; split; [|assumption]; cbn [unchecked] in Hgives.
    all: change (meaning (OpChecked ?op) _ _ _)
           with (or_fault (violation op vs) line m' (meaning op line vs m')); now rewrite Hgives.
  Qed.
End Stores.

Arguments backs_alike {sc began rho j k s m m'}.
Arguments backs_respects {sc began rho j k s m m'}.
Arguments backs_keeps {sc began rho j k s m m'}.
