(** What it means for a computation of the source to be safe, and the rules of its combinators.

    This is the method of Amin and Rompf's "Type Soundness Proofs with Definitional Interpreters": a
    computation may run out of fuel, but it is never undefined, and what it gives is well typed. *)

From Impc Require Export Proof.Induction Proof.TypedObjects.

(** The function that is running. *)
Class context := {
  typed_source : program;
  only_ints : bool;
  local_table : table type;
  returned_type : type;
  called_from : N
}.

Notation around := (surroundings_of typed_source only_ints).

(** A state of the source, and the types of its cells. *)
Record situation := { types_in : layout; state_in :> state }.

Definition heap (now : situation) : memory := stored (outside now).

Definition has_locals (known : assigned) (now : situation) : Prop :=
  forall index, get known index <> None -> get (locals now) index <> None.

Section Flow.
  Context {cx : context}.

  Notation typed_in now := (typed around (types_in now) (heap now)).

  Definition has_form (now : situation) (it : form) (v : value) : Prop :=
    match it with
    | Whole t => typed_in now t v
    | Blank t depth => conforms around (types_in now) (heap now) depth t v
    | Partly element length filled =>
        exists base, v = Array element base length /\
          conforms around (types_in now) (heap now) 1 (TArray element) v /\
          forall i depth, (Z.of_N i < filled)%Z ->
            cell_conforms around (types_in now) (heap now) depth element (base + i)
    | Raisable => is_raisable around v
    end.

  Definition are (now : situation) : list type -> list value -> Prop := Forall2 (typed_in now).

  (** Every variable that has a value has one of its type. *)
  Record is_good (now : situation) : Prop := {
    good_layout : is_laid_out (types_in now) (heap now);
    good_globals : forall index t, get (global_table around) index = Some t ->
      typed_in now (erase t) (content (fields (heap now)) index (erase t));
    good_locals : forall index t v, get local_table index = Some t ->
      get (locals now) index = Some v ->
      typed_in now (erase t) v
  }.

  (** What held in [now] still holds in [next]. *)
  Definition precedes (now next : situation) : Prop :=
    improves around (types_in now) (heap now) (types_in next) (heap next) /\
    forall index, get (locals now) index <> None -> get (locals next) index <> None.

  Lemma precedes_refl now : precedes now now.
  Proof. split; [intros ? ? ?|]; auto. Qed.

  Lemma precedes_trans {now next last} :
    precedes now next -> precedes next last -> precedes now last.
  Proof. intros [H ?] [H' ?]. split; [intros ? ? ? ?|]; auto. Qed.

  Lemma has_form_later {now next it v} :
    precedes now next -> has_form now it v -> has_form next it v.
  Proof.
    intros [H _]. destruct it; [exact (typed_later H)|exact (conforms_later H)| |exact id].
    intros (base & ? & Hv%(conforms_later H) & ?). exists base. auto.
  Qed.

  Lemma are_later {now next types vs} : precedes now next -> are now types vs -> are next types vs.
  Proof. intros [H _]. apply Forall2_weaken. intros t v. exact (typed_later H). Qed.

  Lemma has_locals_later {now next known} :
    precedes now next -> has_locals known now -> has_locals known next.
  Proof. intros [_ H] ? index. auto. Qed.

  Definition may_end (it : exits) (now : situation) (why : abrupt) : Prop :=
    match why with
    | Break => breaks it = true
    | Continue => continues it = true
    | Return v => typed_in now returned_type v
    | Raise e => is_catchable around e
    | Undefined => False
    | Timeout => True
    end.

  (** [m] keeps the situation good, and [Q] holds of how it ends. *)
  Definition ensures {A} (m : computation A) (now : situation) (Q
      : completion A -> situation -> Prop) : Prop :=
    is_good now -> exists next : situation,
      snd (m now) = next /\ is_good next /\ precedes now next /\ Q (fst (m now)) next.

  (** [m] gives something of which [Q] holds, or else ends in a way that [it] allows. *)
  Definition safe {A} (it : exits) (m : computation A) (now : situation) (Q
      : A -> situation -> Prop) : Prop :=
    ensures m now (fun ended next =>
      match ended with Normal a => Q a next | Abrupt why => may_end it next why end).

  Definition yields (it : form) (known : assigned) (v : value) (now : situation) : Prop :=
    has_form now it v /\ has_locals known now.

  (** * Combinators *)

  Lemma ensures_now {A} (ended : completion A) now (Q : completion A -> situation -> Prop) :
    (is_good now -> Q ended now) -> ensures (fun s => (ended, s)) now Q.
  Proof. intros H Hgood. exists now. auto using precedes_refl. Qed.

  (** [whole] runs [m], and goes on by how that ends. *)
  Lemma ensures_then {A B} {m : computation A} (rest :
    completion A -> computation B) {whole now P Q} :
    ensures m now P -> (forall s, whole s = rest (fst (m s)) (snd (m s))) ->
    (forall ended next, precedes now next -> P ended next -> ensures (rest ended) next Q) ->
      ensures whole now Q.
  Proof.
    intros Hm Hwhole Hrest (next & Hnext & Hgood & Hlater & HP)%Hm. rewrite Hwhole, Hnext.
    destruct (Hrest _ _ Hlater HP Hgood) as (last & ? & ? & ? & ?). eauto 6 using precedes_trans.
  Qed.

  Lemma safe_give {A} it (a : A) now (Q : A -> situation -> Prop) :
    Q a now -> safe it (give a) now Q.
  Proof. intros H. now apply ensures_now. Qed.

  Lemma safe_quit {A} it why now (Q : A -> situation -> Prop) :
    may_end it now why -> safe it (quit why) now Q.
  Proof. intros H. now apply ensures_now. Qed.

  Lemma safe_bind {A B it} {m : computation A} {k : A -> computation B} {now P Q} :
    safe it m now P ->
    (forall a next, precedes now next -> P a next -> safe it (k a) next Q) ->
      safe it (bind m k) now Q.
  Proof.
    intros Hm Hk.
    apply (ensures_then (fun it => match it with Normal a => k a | Abrupt why => quit why end) Hm).
    - intros s. unfold bind. now destruct (m s) as [[] ?].
    - intros [a|why] next ? ?; [now apply Hk|now apply safe_quit].
  Qed.

  (** [wider] allows the jumps that [it] does. *)
  Lemma safe_widen {A it wider} {m : computation A} {now P} {Q : A -> situation -> Prop} :
    safe it m now P ->
    implb (breaks it) (breaks wider) && implb (continues it) (continues wider) = true ->
    (forall a next, precedes now next -> P a next -> Q a next) -> safe wider m now Q.
  Proof.
    intros Hm [Hbreaks Hcontinues]%andb_prop HQ (next & ? & ? & ? & Hend)%Hm. exists next.
    do 3 (split; [assumption|]).
    destruct (fst _) as [|[]]; auto; cbn in Hend; now rewrite Hend in *.
  Qed.

  Lemma safe_weaken {A it} {m : computation A} {now P} {Q : A -> situation -> Prop} :
    safe it m now P ->
    (forall a next, precedes now next -> P a next -> Q a next) -> safe it m now Q.
  Proof. intros Hm. apply (safe_widen Hm). now rewrite !implb_same. Qed.

  Lemma safe_scalar {it t v known now} : has_locals known now -> is_scalar around t v ->
    safe it (give v) now (yields (Whole t) known).
  Proof. intros ? ?. apply safe_give. split; [now apply typed_scalar|assumption]. Qed.

  (** * Tests *)

  Lemma safe_choose {A it c now} {yes no : computation A} {Q} : has_form now (Whole TBool) c ->
    safe it yes now Q -> safe it no now Q -> safe it (choose c yes no) now Q.
  Proof. now intros [->| ->]%typed_bool. Qed.

  Lemma safe_is_true {it c now} {Q : situation -> Prop} : has_form now (Whole TBool) c -> Q now ->
    safe it (is_true c) now (fun _ => Q).
  Proof. intros [->| ->]%typed_bool ?; now apply safe_give. Qed.

  Lemma safe_as_value {it test known now} : safe it test now (fun _ => has_locals known) ->
    safe it (as_value test) now (yields (Whole TBool) known).
  Proof.
    intros H. apply (safe_bind H). intros b next _ Hknown. apply (safe_scalar Hknown).
    now destruct b.
  Qed.

  (** * Operations and variables *)

  Lemma good_after {now :
    situation} {types w} (next := Build_situation types (Build_state (locals now) w)) :
    is_good now -> grows around (types_in now) (heap now) types (stored w) ->
    is_good next /\ precedes now next.
  Proof.
    intros [] [? H Hfields].
    split; split; auto; unfold heap; cbn; rewrite ?Hfields; eauto using typed_later.
  Qed.

  Lemma safe_operate {it op line operands known now Q} : has_locals known now ->
    (is_laid_out (types_in now) (heap now) ->
      succeeds around (types_in now) (heap now) op operands Q) ->
    safe it (operate op line operands) now (fun v next => Q (types_in next) (heap next) v /\
      has_locals known next).
  Proof.
    intros Hknown H Hgood. destruct (H (good_layout _ Hgood)) as [Hsorts Hmeaning].
    specialize (Hmeaning line).
    unfold operate, perform. rewrite Hsorts. fold (heap now).
    destruct (meaning _ _ _ _); [| | |contradiction].
    1, 2: destruct Hmeaning as (-> & types & Hmeaning & ?).
    all: eexists (Build_situation _ _); split; [reflexivity|]; apply and_assoc; split;
      [exact (good_after (w := Build_world _ _) Hgood Hmeaning)|easy].
  Qed.

  Lemma read_safe {it x t known now} :
    declared around local_table x = Some t -> is_readable x known = true ->
    has_locals known now ->
    safe it (read_variable typed_source called_from x) now (yields (Whole t) known).
  Proof.
    unfold declared. intros H Hset Hknown Hgood.
    destruct x as [index|index]; cbn [read_variable is_readable] in *.
    - destruct (get local_table index) eqn:Ht; [injection H as <-|discriminate]. unfold read_local.
      destruct (get (locals now) index) eqn:Hv;
        [|now destruct (Hknown index); [destruct (get known index)|]].
      apply (safe_give it); [|assumption]. split; [eapply Hgood; eassumption|assumption].
    - destruct (get _ index) as [actual|] eqn:Ht; [injection H as <-|discriminate].
      pose proof (good_globals _ Hgood _ _ Ht) as Hv. cbn [global_table surroundings_of] in Ht.
      unfold on_field. rewrite <- get_numbered, Ht.
      set (Q := fun types m => typed around types m (erase actual)).
      apply (safe_operate (it := it) (Q := Q) Hknown); [subst Q|assumption].
      intros Hlaid. split; [reflexivity|]. intros line. cbn [adapted meaning]. unfold giving_as.
      rewrite (typed_type Hv).
      split; [exact (has_type_sort (typed_type Hv))|]. eauto using grows_not.
  Qed.

  Lemma write_safe {it x t v known now} : declared around local_table x = Some t ->
    has_form now (Whole t) v -> has_locals known now ->
    safe it (write_variable typed_source called_from x v) now (fun nothing next =>
      nothing = Nothing /\ has_locals (assigning x known) next).
  Proof.
    unfold declared. intros H Hv Hknown [Hlaid Hglobals Hlocals].
    destruct x as [index|index]; cbn [write_variable assigning].
    all: destruct (get _ index) as [actual|] eqn:Ht; [injection H as <-|discriminate].
    - eexists (Build_situation (types_in now) _). split; [reflexivity|].
      split; [split; try assumption|split; split; try easy; try (now intros ? ? ?)].
      all: intros other; cbn; rewrite !get_set; destruct (N.eqb_spec other index) as [->|];
        try easy; eauto.
      intros u ? Hu [= <-]. now replace u with actual by congruence.
    - unfold on_field. rewrite <- get_numbered. change (table_of _) with (global_table around).
      rewrite Ht. cbn [given_some]. unfold operating. cbn [adapted].
      rewrite (setting_field _ (typed_type Hv)).
      assert (Hlater :
        improves around (types_in now) (heap now) (types_in now) (set_field (heap now) index v))
        by now apply improves_intro.
      eexists (Build_situation (types_in now) _). split; [reflexivity|].
      split; [split|now split; split].
      + exact Hlaid.
      + intros other u Hu. apply (typed_later Hlater). cbn -[content]. rewrite content_set.
        destruct (N.eqb_spec other index) as [->|]; [now replace u with actual by congruence|auto].
      + intros other u x ? ?. apply (typed_later Hlater). eauto.
  Qed.
End Flow.

(** Goes on in a later situation with the result [v], and brings along what is known. *)
Tactic Notation "go_on" ident(v) ident(Hv) :=
  let next := fresh "now" in
  let Hlater := fresh in
  intros v next Hlater [Hv ?];
  lazymatch type of Hlater with
  | precedes ?now _ =>
      repeat match goal with
             | H : has_form now _ _ |- _ => apply (has_form_later Hlater) in H
             | H : are now _ _ |- _ => apply (are_later Hlater) in H
             | H : has_locals _ now |- _ => apply (has_locals_later Hlater) in H
             end
  end;
  clear Hlater.

(** Leaves it to show that the operation succeeds, in a heap of which [Hlaid] holds. *)
Tactic Notation "perform_by" ident(Hlaid) :=
  lazymatch goal with
  | |- safe _ _ _ (yields (Whole ?t) _) =>
      apply (safe_operate (Q := fun types m v => typed around types m t v));
        [assumption|intros Hlaid]
  end.
