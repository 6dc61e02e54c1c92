(** No operation can tell related heaps apart, or reach the machine's extra cells. *)

From Impc Require Export Proof.Heaps.
Local Open Scope N_scope.

(** * Identity *)

Lemma same_reference_alike {j a a' b b'} : is_injective j -> related j a a' -> related j b b' ->
  same_reference a' b' = same_reference a b.
Proof.
  intros Hj Ha Hb.
  assert (Haddresses : forall x x' y y', j x = Some x' -> j y = Some y' -> (x' =? y') = (x =? y)).
  { intros x x' y y' Hx Hy. apply eq_true_iff_eq. rewrite !N.eqb_eq.
    split; intros ->; [eauto|congruence]. }
  destruct Ha as [[| |[]| | | | | |] Ha| |]; try discriminate Ha; try reflexivity.
  all: destruct Hb as [[| |[]| | | | | |] Hb| |]; try discriminate Hb; try reflexivity.
  all: cbn; f_equal; auto.
Qed.

Lemma related_class {j v v'} : related j v v' -> class_of v' = class_of v.
Proof. now destruct 1. Qed.

Lemma violation_alike {j vs vs'} op : Forall2 (related j) vs vs' ->
  violation op vs' = violation op vs.
Proof.
  intros Hvs. unfold violation, is_object.
  destruct Hvs as [|? ? ? ? [[]| |] [|? ? ? ? _ [|? ? ? ? [] []]]]; reflexivity.
Qed.

(** * Operations *)

Section Responses.
  Context {j : renaming} {m m' : memory} (H : alike j m m').

  Definition responses_alike (ours theirs : response) : Prop :=
    match ours, theirs with
    | Gives v after, Gives v' after' => advances j m' after after' (fun j' => related j' v v')
    | Stops why after, Stops why' after' => advances j m' after after' (fun _ => why = why')
    | Prints bytes, Prints bytes' => bytes = bytes'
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
                is_var v'; destruct Hv as [[[]| | | | | | | |] Hv| |]; try discriminate Hv
            | |- responses_alike (match ?it with _ => _ end) _ => is_var it; destruct it
            end).

  (** For responses that are the same but for the memory. *)
  Ltac same_response :=
    repeat match goal with
           | |- responses_alike (match ?it with _ => _ end) _ => destruct it
           end;
    first [exact I|reflexivity|apply advances_not|apply advances_supply]; now try constructor.

  Lemma new_string_alike units : responses_alike (new_string units m) (new_string units m').
  Proof. unfold new_string, count_serial. rewrite (alike_supply _ _ _ H). same_response. Qed.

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
    destruct Hv as [[|[]| | | | | | |]| |]; exists j'; auto using related.
  Qed.

  Lemma apply_builtin_alike b line vs vs' : Forall2 (related j) vs vs' ->
    responses_alike (apply_builtin b line vs m) (apply_builtin b line vs' m').
  Proof.
    intros Hvs. destruct b; cbv beta iota zeta delta [apply_builtin]; split_operands.
    all: try destruct (is_nan _).
    all: auto using read_number_alike, argument_alike, unless_negative_alike, new_string_alike.
    all: try erewrite (show_alike _ H) by eauto using related.
    all: unfold all_asked_for, count_choice, set_unread; rewrite ?(alike_supply _ _ _ H);
      same_response.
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

  Lemma at_member_alike owner index line object object' use use' : related j object object' ->
    (forall a b, j a = Some b -> responses_alike (use a) (use' b)) ->
    responses_alike (at_member owner index line object m use)
      (at_member owner index line object' m' use').
  Proof.
    intros Hobject Huse. unfold at_member. rewrite (related_type owner Hobject).
    destruct Hobject as [[] Hconstant| |? ? ? ? _ Hspans]; try discriminate Hconstant; try exact I.
    - same_response.
    - apply (spans_address index) in Hspans. destruct (has_type _ _); [|exact I].
      do 2 destruct (address_of _ _ index); try contradiction; [auto|exact I].
  Qed.

  Lemma new_object_alike class size :
    responses_alike (apply_to_objects (NewObject class size) 0 [] m)
      (apply_to_objects (NewObject class size) 0 [] m').
  Proof.
    destruct (alike_reserve H (extent size)), (adding_stretch j (allocated m) (allocated m') size).
    cbn [apply_to_objects]. unfold giving_as.
    erewrite (related_type (v' := Instance _ (allocated m') _)) by eauto using related_instance.
    destruct (has_type _ _); [eexists; eauto using related_instance|exact I].
  Qed.

  Lemma apply_to_objects_alike op line vs vs' : Forall2 (related j) vs vs' ->
    responses_alike (apply_to_objects op line vs m) (apply_to_objects op line vs' m').
  Proof.
    intros Hvs. destruct op; [destruct Hvs; [apply new_object_alike|exact I]|..].
    all: cbv beta iota zeta delta [apply_to_objects is_object class_of]; split_operands.
    all: auto using new_string_alike.
    all: try (apply at_member_alike; [assumption|intros a b Hab]).
    all: try match goal with
             | |- responses_alike (match same_reference ?a ?b with _ => _ end)
                    (match same_reference ?a' ?b' with _ => _ end) =>
                 rewrite (@same_reference_alike j a a' b b' (alike_injective _ _ _ H))
                   by auto using related
             end.
    1: now apply giving_as_alike, H.
    1: { match goal with Hv : related _ ?v ?v' |- context [set_cell m' _ ?v'] =>
           rewrite (related_type t Hv)
         end.
         destruct (has_type _ _); [now apply store_alike|easy]. }
    all: unfold count_choice; rewrite ?(alike_supply _ _ _ H); same_response.
  Qed.

  Lemma or_fault_alike kind line ours theirs : responses_alike ours theirs ->
    responses_alike (or_fault kind line m ours) (or_fault kind line m' theirs).
  Proof.
    destruct ours, theirs; try easy. intros _. destruct kind; [now apply advances_not|easy].
  Qed.

  Lemma renewed_alike ours theirs : responses_alike ours theirs ->
    responses_alike (renewed ours) (renewed theirs).
  Proof.
    destruct ours as [v after| | |], theirs as [v' after'| | |]; try easy.
    intros Hboth. destruct (Hboth) as (j' & Hafter & [] & Hv).
    destruct Hv as [[]| |]; try exact Hboth.
    cbn [renewed]. unfold new_string, count_serial. rewrite (alike_supply _ _ _ Hafter).
    exists j'. destruct Hafter. split; [now split|]. split; [now split|now constructor].
  Qed.

  Lemma checked_alike op line vs vs' ours theirs : Forall2 (related j) vs vs' ->
    responses_alike ours theirs ->
    responses_alike (checked op line vs m ours) (checked op line vs' m' theirs).
  Proof.
    intros Hvs Hplain. unfold checked. rewrite (violation_alike op Hvs).
    assert (Forall2 (related j) (map null_as_text vs) (map null_as_text vs')).
    { induction Hvs as [|? ? ? ? [[]| |]]; cbn; auto using related. }
    destruct op as [| | | | | | | | | | | | | |[]| | | | | |].
    all: first [exact I|now apply or_fault_alike|now apply renewed_alike
               |now apply apply_builtin_alike].
  Qed.

  Lemma meaning_alike op line vs vs' : Forall2 (related j) vs vs' ->
    responses_alike (meaning op line vs m) (meaning op line vs' m').
  Proof.
    intros Hvs. induction op; [..|now apply apply_to_objects_alike|now apply checked_alike].
    all: cbv beta iota zeta delta [meaning]; try now apply apply_builtin_alike.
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
      exists j. destruct H. split; [split; auto|split; [now split|now constructor]].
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
