(** A well-typed expression is never undefined, and its value has the form that is inferred. *)

From Impc Require Export Proof.TypedFlow.

Section Expressions.
  Context {cx : context} (later : statement -> computation unit).

  Notation around := (surroundings_of typed_source only_ints).
  Notation infer := (infer around local_table).
  Notation eval := (evaluate typed_source later).

  Hypothesis calls_are_safe : forall it index f operands known now,
    item (functions typed_source) index = Some f -> has_locals known now ->
    are now (map erase (parameter_types f)) operands ->
    safe it (activate later f operands) now (yields (Whole (erase (result_type f))) known).

  Definition is_safe (e : expression) : Prop := forall it known form after now,
    infer e known = Some (form, after) -> has_locals known now ->
    safe it (eval e) now (yields form after).

  (** * Operands *)

  Section Operand.
    Context {e : expression}
      (He : is_safe e) {it : exits} {known after : assigned} {now : situation}.

    Lemma whole_safe {t} : whole infer e known = Some (t, after) -> has_locals known now ->
      safe it (eval e) now (yields (Whole t) after).
    Proof.
      unfold whole. intros H. inspect H as [[[] ?]|] naming Hform. injection H as <- <-.
      exact (He _ _ _ _ _ Hform).
    Qed.

    Lemma expect_safe {t} : expect infer t e known = Some after -> has_locals known now ->
      safe it (eval e) now (yields (Whole t) after).
    Proof.
      unfold expect. intros H. obtain H as [actual ?] naming Hwhole. granted H as <-%same_type_eq.
      injection H as ->. exact (whole_safe Hwhole).
    Qed.
  End Operand.

  (** Evaluates the next operand, of which the checker has found [H]. *)
  Tactic Notation "operand" constr(IH) constr(H) "as" ident(v) ident(Hv) :=
    eapply safe_bind;
    [first [apply (expect_safe IH H)|apply (whole_safe IH H)|apply (IH _ _ _ _ _ H)]; assumption|];
    go_on v Hv.

  Lemma whole_each_safe {es} : Forall is_safe es -> forall {it known types after now},
    whole_each infer es known = Some (types, after) -> has_locals known now ->
    safe it (evaluate_each eval es) now (fun vs now => are now types vs /\ has_locals after now).
  Proof.
    induction 1 as [|e es He _ IH]; intros it known types after now H Hknown;
      cbn [whole_each evaluate_each] in *.
    - injection H as <- <-. apply safe_give. split; [constructor|assumption].
    - obtain H as [t ?] naming Hfirst. obtain H as [others ?] naming Hrest. injection H as <- <-.
      operand He Hfirst as v Hv. eapply safe_bind; [now apply (IH _ _ _ _ _ Hrest)|]. go_on vs Hvs.
      apply safe_give. split; [now constructor|assumption].
  Qed.

  Lemma expect_each_safe {es it known types after now} : Forall is_safe es ->
    expect_each infer types es known = Some after -> has_locals known now ->
    safe it (evaluate_each eval es) now (fun vs now => are now types vs /\ has_locals after now).
  Proof.
    unfold expect_each. intros Hes H. obtain H as [actual ?] naming Hall.
    granted H as <-%same_types_eq. injection H as ->. exact (whole_each_safe Hes Hall).
  Qed.

  Tactic Notation "operands" constr(IH) constr(H) "as" ident(vs) ident(Hvs) :=
    eapply safe_bind; [apply (expect_each_safe IH H); assumption|]; go_on vs Hvs.

  Lemma two_alike_inv {w takes_truths a b known t after} :
    two_alike infer w takes_truths a b known = Some (t, after) -> exists between,
    whole infer a known = Some (t, between) /\ expect infer t b between = Some after /\
    (t = number_type w \/ w = W32 /\ t = TBool /\ takes_truths = true).
  Proof.
    unfold two_alike. intros H. obtain H as [u between] naming Ha. obtain H as last naming Hb.
    granted H as Ht. injection H as -> ->. exists between. do 2 (split; [easy|]).
    apply orb_prop in Ht as [?%same_type_eq|Ht]; [auto|]. split_cases Ht. auto.
  Qed.

  Lemma indexed_inv {s array index known element after} :
    indexed infer s array index known = Some (element, after) -> exists between,
    whole infer array known = Some (TArray element, between) /\
    expect infer TInt index between = Some after /\
    is_stored_as element s = true.
  Proof.
    unfold indexed. intros H. inspect H as [[[] between]|] naming Ha. obtain H as last naming Hi.
    granted H as Hs. injection H as -> ->. eauto.
  Qed.

  (** * Arrays *)

  Lemma partly_intro {now element base length filled} :
    has_form now (Partly element length filled) (Array element base length) ->
    has_form now (partly element length filled) (Array element base length).
  Proof.
    unfold partly. destruct (Z.leb_spec length filled); [|exact id].
    intros (? & [= <-] & (? & ? & [= <- <-] & Hlength & _) & Hcells). apply (typed_array Hlength).
    intros i depth Hi. apply Hcells. lia.
  Qed.

  Lemma fillable_conforms {now form levels t v} :
    fillable form levels = Some t -> has_form now form v ->
    conforms only_ints (types_in now) (heap now) levels t v.
  Proof.
    destruct form; cbn [fillable]; intros H; try granted H as ->%Nat.eqb_eq; injection H as <-.
    - intros Hv. apply Hv.
    - exact id.
    - now intros (? & ? & ? & _).
  Qed.

  Lemma with_safe {it form index element next s a v known now} :
    written form index = Some (element, next) -> is_stored_as element s = true ->
    fits W32 index = true ->
    has_form now form a -> has_form now (Whole element) v -> has_locals known now ->
    safe it (operate (OpSetElement s) 0 [a; Int index; v] ;; give a) now (yields next known).
  Proof.
    intros H Hs Hindex Ha Hv Hknown.
    assert (Hshallow : conforms only_ints (types_in now) (heap now) 1 (TArray element) a).
    { refine (fillable_conforms _ Ha). unfold written in H.
      split_cases H; try granted H as _; now injection H as <- _. }
    destruct (Hshallow) as (base & length & -> & _).
    apply (safe_bind
      (safe_operate Hknown (fun Hlaid => writing_succeeds Hlaid Hs Hshallow Hindex Hv))).
    clear Hshallow. go_on nothing Hcell. apply safe_give. split; [|assumption].
    destruct form as [[]| |? count filled]; try discriminate H; [now injection H as _ <-|].
    granted H as <-%Z.eqb_eq. injection H as -> <-. destruct Ha as (? & [= <- <-] & ? & Hdone).
    apply partly_intro. exists base. do 2 (split; [easy|]). intros i depth Hi.
    destruct (Z.eq_dec (Z.of_N i) index) as [<-|]; [now rewrite N2Z.id in Hcell|apply Hdone; lia].
  Qed.

  Lemma new_array_safe {t line sizes} : Forall is_safe sizes -> is_safe (ENewArray t line sizes).
  Proof.
    intros IH it known form after now H Hknown. cbn [Typing.infer evaluate] in *.
    obtain H as last naming Hsizes. obtain H as leaf naming Hleaf. granted H as Hsome.
    injection H as <- <-.
    assert (Hnew : forall now ns, has_locals last now -> are now (repeat TInt (length sizes)) ns ->
      safe it (operate (OpNewArray (erase t) (length sizes)) line ns) now (fun v now =>
        (has_form now (if is_reference leaf then Blank (erase t) (length sizes)
          else Whole (erase t)) v /\
         exists element base, v = Array element base (number_in (hd Nothing ns))) /\
           has_locals last now)).
    { intros start ns Hlast Hns. destruct (length sizes); [discriminate|]. eapply safe_weaken.
      - exact (safe_operate Hlast (fun Hlaid => making_succeeds Hlaid Hleaf Hns)).
      - intros v ? _ [[Hv ?] ?]. repeat split; try assumption.
        destruct (is_reference leaf); [|intros depth]; apply Hv; auto. }
    assert (Hblank : safe it (ns <- evaluate_each eval sizes ;;
      operate (OpNewArray (erase t) (length sizes)) line ns) now
              (yields (if is_reference leaf then Blank (erase t) (length sizes)
                else Whole (erase t)) last)).
    { operands IH Hsizes as ns Hns. eapply safe_weaken; [now apply Hnew|].
      now intros v ? _ [[] ?]. }
    destruct (is_reference leaf); [|exact Hblank].
    destruct sizes as [|[[] n| | | | | | | | | | | | | | | | | | | | | | |] []]; try exact Hblank.
    (* The length is a constant. *)
    unfold expect_each, whole_each, whole in Hsizes. cbn [Typing.infer] in Hsizes.
    destruct (fits W32 n) eqn:Hn; [injection Hsizes as <-|discriminate].
    eapply safe_weaken;
      [apply (Hnew now [Int n] Hknown); repeat constructor; now apply typed_scalar|].
    destruct (erase t); try discriminate Hleaf. injection Hleaf as ->.
    intros v ? _ [[Hv (element & base & ->)] ?]. split; [|assumption].
    destruct (Hv) as (? & ? & [= -> _ _] & _). apply partly_intro. exists base.
    do 2 (split; [easy|]). lia.
  Qed.

  (** * Calls *)

  Lemma call_value_safe {it parameters result line callee operands known now} :
    has_locals known now -> are now (map erase parameters) operands ->
    safe it (call_value typed_source later (TFunction parameters result) line callee operands) now
      (yields (Whole (erase result)) known).
  Proof.
    intros Hknown Hoperands. unfold call_value.
    destruct (lookup _ _ _) as [index|] eqn:H; [|now apply safe_quit].
    apply lookup_some, in_map_iff in H as (? & [= _ ->] & [_ H]%filter_In); [|apply Z.eqb_eq].
    obtain H as f naming Hf. apply same_type_eq in H as [= <- <-]. unfold call. rewrite Hf.
    now apply (calls_are_safe _ index).
  Qed.

  Lemma builtin_safe {b line operands} :
    Forall is_safe operands -> is_safe (EBuiltin b line operands).
  Proof.
    intros IH it known form after now H Hknown. cbn [Typing.infer evaluate] in *.
    obtain H as [types last] naming Hoperands. granted H as Htypes. injection H as <- <-.
    destruct (builtin_eq_dec b BigFromText) as [->|Htext].
    { cbn in Htypes. split_cases Htypes. obtain Htypes as n naming Hn. injection Hoperands as _ <-.
      exact (safe_operate Hknown (fun Hlaid => parsing_succeeds Hlaid Hn)). }
    eapply safe_bind; [now apply (whole_each_safe IH Hoperands)|]. go_on vs Hvs.
    perform_by Hlaid. destruct (builtin_eq_dec b ShowArray) as [->|Harray].
    - cbn in Htypes. split_cases Htypes. inversion_clear Hvs as [|? ? ? ? Hv Hnil].
      inversion_clear Hnil. exact (showing_succeeds Hlaid Htypes Hv).
    - assert (types = builtin_parameters b /\ (b = ThrowBig -> only_ints = false)) as [-> Hthrow].
      { destruct b; try contradiction; apply andb_prop in Htypes as [?%same_types_eq Hthrow];
          try easy.
        now apply negb_true_iff in Hthrow. }
      now apply builtin_succeeds.
  Qed.

  (** * Expressions *)

  (** Performs the next operation, which [H] shows to succeed. *)
  Tactic Notation "effect" uconstr(H) :=
    eapply safe_bind; [refine (safe_operate _ H); eassumption|].

  Lemma infer_sound e : is_safe e.
  Proof.
    induction e using expression_induction; auto using new_array_safe, builtin_safe.
    all: try rename H into IH; intros it known form after now H Hknown;
      cbn [Typing.infer evaluate] in *.
    - (* ENumber *) granted H as Hfits. injection H as <- <-. apply (safe_scalar Hknown).
      now destruct w.
    - (* EBool *) injection H as <- <-. apply (safe_scalar Hknown). now destruct b.
    - (* EString *) injection H as <- <-. now apply (safe_scalar Hknown).
    - (* EFunction *) granted H as Hfits. injection H as <- <-. now apply (safe_scalar Hknown).
    - (* EVariable *) obtain H as t naming Ht. granted H as Hset. injection H as <- <-.
      now apply read_safe.
    - (* EAssign *) obtain H as t naming Ht. obtain H as last naming He. injection H as <- <-.
      operand IHe He as v Hv. eapply safe_bind; [eapply (write_safe Ht); eassumption|].
      go_on nothing Hnothing. now apply safe_give.
    - (* EElement *) obtain H as [element last] naming Hplace. injection H as <- <-.
      apply indexed_inv in Hplace as (? & H1 & H2 & Hs). operand IHe1 H1 as a Ha.
      operand IHe2 H2 as i Hi. perform_by Hlaid. now apply reading_succeeds.
    - (* EStore *) obtain H as [element ?] naming Hplace. obtain H as last naming H3.
      injection H as <- <-. apply indexed_inv in Hplace as (? & H1 & H2 & Hs).
      operand IHe1 H1 as array Ha. operand IHe2 H2 as i Hi. operand IHe3 H3 as v Hv.
      destruct (typed_array_inv Ha) as (base & length & -> & _), (typed_number (w := W32) Hi)
        as (n & -> & Hn).
      effect (fun Hlaid => writing_succeeds Hlaid Hs (Ha 1) Hn Hv).
      go_on nothing Hcell. now apply safe_give.
    - (* ELength *) inspect H as [[[] last]|] naming He. injection H as <- <-.
      operand IHe He as a Ha. perform_by Hlaid. exact (length_succeeds Hlaid Ha).
    - (* EFill *) obtain H as [blank ?] naming H1. obtain H as t naming Ht.
      obtain H as leaf naming Hleaf.
      granted H as [Hdepth Hreference]%andb_prop. obtain H as last naming H2. injection H as <- <-.
      operand IHe1 H1 as array Ha. operand IHe2 H2 as v Hv. apply (fillable_conforms Ht) in Ha.
      effect (fun Hlaid => filling_succeeds Hlaid Hleaf Hreference Hdepth Ha Hv).
      go_on nothing Hfilled. now apply safe_give.
    - (* EWith *) obtain H as [blank ?] naming H1. obtain H as [element next] naming Hwritten.
      obtain H as last naming H2. granted H as [Hindex Hs]%andb_prop. injection H as <- <-.
      operand IHe1 H1 as array Ha. operand IHe2 H2 as v Hv. now apply (with_safe Hwritten).
    - (* ECall *) obtain H as f naming Hf. obtain H as last naming Hes. injection H as <- <-.
      operands IH Hes as vs Hvs. cbn [function_table surroundings_of] in Hf.
      rewrite get_numbered in Hf. unfold call. rewrite Hf. now apply (calls_are_safe _ index).
    - (* ECallValue *) destruct t; try discriminate H. obtain H as between naming He.
      obtain H as last naming Hes.
      injection H as <- <-. operand IHe He as f Hf. operands IH Hes as vs Hvs.
      now apply call_value_safe.
    - (* EArithmetic *) obtain H as [t last] naming Hboth. injection H as <- <-.
      apply two_alike_inv in Hboth as (? & H1 & H2 & Ht). operand IHe1 H1 as a Ha.
      operand IHe2 H2 as b Hb.
      perform_by Hlaid.
      destruct Ht as [->|(-> & -> & ?)]; [now apply arithmetic_succeeds|now apply logic_succeeds].
    - (* EShift *) obtain H as between naming H1. obtain H as last naming H2. injection H as <- <-.
      operand IHe1 H1 as a Ha. operand IHe2 H2 as b Hb. perform_by Hlaid. now apply shift_succeeds.
    - (* ENegate *) obtain H as last naming He. injection H as <- <-.
      operand IHe He as a Ha. perform_by Hlaid. now apply negation_succeeds.
    - (* EConvert *) obtain H as last naming He. injection H as <- <-.
      operand IHe He as a Ha. perform_by Hlaid. now apply conversion_succeeds.
    - (* ECompare *) obtain H as [t last] naming Hboth. injection H as <- <-. apply safe_as_value.
      apply two_alike_inv in Hboth as (? & H1 & H2 & Ht). operand IHe1 H1 as a Ha.
      operand IHe2 H2 as b Hb.
      assert (Hnumber : forall v, has_type v t = true -> has_sort v (number_sort w) = true).
      { destruct Ht as [->|(-> & -> & _)]; [now destruct w|exact bool_is_int]. }
      unfold compare. cbn [have_sorts]. rewrite !Hnumber by (eapply typed_type; eassumption).
      now apply safe_give.
    - (* ENot *) obtain H as last naming He. injection H as <- <-. apply safe_as_value.
      operand IHe He as a Ha. apply (safe_choose Ha); now apply safe_give.
    - (* EAnd *) obtain H as last naming H1. obtain H as unused naming H2. injection H as <- <-.
      apply safe_as_value. operand IHe1 H1 as a Ha. apply (safe_choose Ha); [|now apply safe_give].
      operand IHe2 H2 as b Hb. now apply (safe_is_true Hb).
    - (* EOr *) obtain H as last naming H1. obtain H as unused naming H2. injection H as <- <-.
      apply safe_as_value. operand IHe1 H1 as a Ha. apply (safe_choose Ha); [now apply safe_give|].
      operand IHe2 H2 as b Hb. now apply (safe_is_true Hb).
    - (* EIf *) obtain H as last naming H1. obtain H as [t ?] naming H2.
      obtain H as unused naming H3.
      injection H as <- <-. operand IHe1 H1 as c Hc. apply (safe_choose Hc).
      + eapply safe_weaken; [now apply (whole_safe IHe2 H2)|]. go_on v Hv. easy.
      + eapply safe_weaken; [now apply (expect_safe IHe3 H3)|]. go_on v Hv. easy.
  Qed.
End Expressions.
