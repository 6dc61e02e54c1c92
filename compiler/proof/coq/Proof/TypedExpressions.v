(** A well-typed expression is never undefined, and its value has the form that is inferred. *)

From Impc Require Export Proof.TypedFlow.

Section Expressions.
  Context {cx : context} (later : N -> statement -> computation unit).

  Notation infer := (infer around local_table).
  Notation eval := (evaluate typed_source later called_from).
  Notation operating := (operating typed_source called_from).

  Hypothesis calls_are_safe : forall it index f line operands known now,
    item (functions typed_source) index = Some f -> has_locals known now ->
    are now (map erase (parameter_types f)) operands ->
    safe it (activate later f line operands) now (yields (Whole (erase (result_type f))) known).

  Hypothesis overriding_is_typed : has_objects typed_source = true ->
    forallb (overrides_well around) (virtual_methods typed_source) = true.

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

  Lemma partly_intro {now element base length filled} : has_objects around = false ->
    has_form now (Partly element length filled) (Array element base length) ->
    has_form now (partly element length filled) (Array element base length).
  Proof.
    intros Hplain. unfold partly. destruct (Z.leb_spec length filled); [|exact id].
    intros (? & [= <-] & (? & ? & [= <- <-] & Hlength & _)%(conforms_array_inv Hplain) & Hcells).
    apply (typed_array Hlength).
    intros i depth Hi. apply Hcells. lia.
  Qed.

  Lemma fillable_conforms {now form levels t v} :
    fillable form levels = Some t -> has_form now form v ->
    conforms around (types_in now) (heap now) levels t v.
  Proof.
    destruct form; cbn [fillable]; intros H; try discriminate H; try granted H as ->%Nat.eqb_eq.
    all: injection H as <-.
    - intros Hv. apply Hv.
    - exact id.
    - now intros (? & ? & ? & _).
  Qed.

  (** Performs the next operation, which [H] shows to succeed. *)
  Tactic Notation "effect" uconstr(H) :=
    eapply safe_bind; [refine (safe_operate _ H); eassumption|].

  Lemma with_safe {it form index element next s a v known now} :
    written around form index = Some (element, next) -> is_stored_as element s = true ->
    fits W32 index = true ->
    has_form now form a -> has_form now (Whole element) v -> has_locals known now ->
    safe it (operating (OpSetElement s) 0 [a; Int index; v] ;; give a) now (yields next known).
  Proof.
    intros H Hs Hindex Ha Hv Hknown. destruct form as [[]| |? length filled|]; try discriminate H.
    { injection H as -> <-. effect (fun Hlaid => any_writing_succeeds Hlaid Hs Ha Hindex Hv).
      go_on nothing Htrue. now apply safe_give. }
    granted H as [<-%Z.eqb_eq [_ Hplain%negb_true_iff]%andb_prop]%andb_prop. injection H as -> <-.
    destruct (Ha) as (base & -> & Hshallow & _). unfold Source.operating.
    change (has_objects typed_source) with (has_objects around). rewrite Hplain.
    effect (fun Hlaid => writing_succeeds Hlaid Hplain Hs Hshallow Hindex Hv).
    clear Hshallow. go_on nothing Hcell. apply safe_give. split; [|assumption].
    destruct Ha as (? & [= <-] & ? & Hdone).
    apply (partly_intro Hplain). exists base. do 2 (split; [easy|]). intros i depth Hi.
    destruct (Z.eq_dec (Z.of_N i) index) as [<-|]; [now rewrite N2Z.id in Hcell|apply Hdone; lia].
  Qed.

  Lemma new_array_safe {t line sizes} : Forall is_safe sizes -> is_safe (ENewArray t line sizes).
  Proof.
    intros IH it known form after now H Hknown. cbn [Typing.infer evaluate] in *.
    obtain H as last naming Hsizes. obtain H as leaf naming Hleaf. granted H as Hsome.
    injection H as <- <-.
    assert (Hnew : forall now ns, has_locals last now -> are now (repeat TInt (length sizes)) ns ->
      safe it (operating (OpNewArray (erase t) (length sizes)) line ns) now (fun v now =>
        (has_form now (if needs_filling typed_source leaf then Blank (erase t) (length sizes)
          else Whole (erase t)) v /\
         exists element base, v = Array element base (number_in (hd Nothing ns))) /\
           has_locals last now)).
    { intros start ns Hlast Hns. destruct (length sizes); [discriminate|]. eapply safe_weaken.
      - exact (safe_operate Hlast (fun Hlaid => making_succeeds Hlaid Hleaf Hns)).
      - intros v ? _ [[Hv ?] ?]. repeat split; try assumption.
        destruct (needs_filling typed_source leaf) eqn:?; [|intros depth]; apply Hv; auto. }
    assert (Hblank : safe it (ns <- evaluate_each eval sizes ;;
      operating (OpNewArray (erase t) (length sizes)) line ns) now
              (yields (if needs_filling typed_source leaf then Blank (erase t) (length sizes)
                else Whole (erase t)) last)).
    { operands IH Hsizes as ns Hns. eapply safe_weaken; [now apply Hnew|].
      now intros v ? _ [[] ?]. }
    destruct (needs_filling typed_source leaf) eqn:Hfilling; [|exact Hblank].
    apply andb_prop in Hfilling as [_ Hplain%negb_true_iff].
    destruct sizes as [|[] []]; try exact Hblank; destruct w; try exact Hblank.
    (* The length is a constant. *)
    unfold expect_each, whole_each, whole in Hsizes. cbn [Typing.infer] in Hsizes.
    destruct (fits W32 n) eqn:Hn; [injection Hsizes as <-|discriminate].
    eapply safe_weaken;
      [apply (Hnew now [Int n] Hknown); repeat constructor; now apply typed_scalar|].
    destruct (erase t); try discriminate Hleaf. injection Hleaf as ->.
    intros v next _ [[Hv (element & base & ->)] ?]. split; [|assumption].
    destruct (conforms_array_inv (around := around) (m := heap next) (depth := 0) Hplain Hv)
      as (? & ? & [= -> _ _] & _).
    apply (partly_intro Hplain). exists base.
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
    obtain H as [types last] naming Hoperands. granted H as [Hsuits Htypes]%andb_prop.
    injection H as <- <-.
    assert (Hplain : suits_objects b = false -> has_objects around = false).
    { intros E. rewrite E in Hsuits. now destruct (has_objects around). }
    destruct (builtin_eq_dec b BigFromText) as [->|Htext].
    { cbn in Htypes. split_cases Htypes. obtain Htypes as n naming Hn. injection Hoperands as _ <-.
      exact (safe_operate Hknown (fun Hlaid => parsing_succeeds Hlaid (Hplain eq_refl) Hn)). }
    eapply safe_bind; [now apply (whole_each_safe IH Hoperands)|]. go_on vs Hvs.
    destruct (builtin_eq_dec b ShowArray) as [->|Harray].
    { cbn in Htypes. split_cases Htypes. inversion_clear Hvs as [|? ? ? ? Hv Hnil].
      inversion_clear Hnil. cbn [builtin_result]. perform_by Hlaid.
      change (has_objects typed_source) with (has_objects around). rewrite (Hplain eq_refl).
      exact (showing_succeeds Hlaid (Hplain eq_refl) Htypes Hv). }
    assert (types = builtin_parameters b /\ (b = ThrowBig -> only_ints = false)) as [-> Hthrow].
    { destruct b; try contradiction; apply andb_prop in Htypes as [?%same_types_eq Hthrow];
        try easy.
      now apply negb_true_iff in Hthrow. }
    destruct (type_eq_dec (builtin_result b) TObject) as [Hraises|Hgives].
    - rewrite Hraises. apply (safe_operate (Q := fun _ _ => is_raisable around)); [assumption|].
      intros Hlaid. now apply (raising_succeeds (around := around)).
    - replace (match builtin_result b with TObject => Raisable | t => Whole t end)
        with (Whole (builtin_result b)) by now destruct (builtin_result b).
      perform_by Hlaid. now apply (builtin_succeeds (around := around)).
  Qed.

  (** * Objects *)

  Lemma reference_inv {e known after} : expect_reference around infer e known = Some after ->
    exists t, whole infer e known = Some (t, after) /\ has_objects around = true /\
              is_reference t = true.
  Proof.
    unfold expect_reference. intros H. obtain H as [t ?] naming He.
    granted H as [Hobjects Ht]%andb_prop. injection H as <-. eauto.
  Qed.

  Lemma member_inv {field object known t after} :
    member_of around infer field object known = Some (t, after) -> exists i superclass,
    item (member_types around) field = Some (TClass i superclass, t) /\
    expect infer (TClass i superclass) object known = Some after /\ has_objects around = true.
  Proof.
    unfold member_of. intros H. obtain H as [owner u] naming Hfield. obtain H as last naming He.
    destruct owner; try discriminate. granted H as Hobjects. injection H as <- <-. eauto.
  Qed.

  Lemma on_receiver_safe {it line operands next now Q} :
    (hd Nothing operands <> Null -> safe it next now Q) ->
    safe it (on_receiver line operands next) now Q.
  Proof.
    unfold on_receiver. intros H. destruct (hd _ _); try now apply H. now apply safe_quit.
  Qed.

  Lemma call_safe {it index f line operands known now} :
    get (function_table around) index = Some f -> has_locals known now ->
    are now (map erase (parameter_types f)) operands ->
    safe it (call typed_source later index line operands) now
      (yields (Whole (erase (result_type f))) known).
  Proof.
    cbn [function_table surroundings_of]. rewrite get_numbered. intros Hf. unfold call. rewrite Hf.
    now apply (calls_are_safe _ index).
  Qed.

  Lemma call_virtual_safe {it method line operands known now} :
    has_objects around = true -> In method (virtual_methods around) -> has_locals known now ->
    are now (receiver_type method :: argument_types method) operands ->
    safe it (call_virtual typed_source later (bodies method) line operands) now
      (yields (Whole (answer_type method)) known).
  Proof.
    intros Hobjects Hin Hknown (receiver & others & -> & Hreceiver & Hothers)%Forall2_uncons.
    pose proof (proj1 (forallb_forall _ _) (overriding_is_typed Hobjects) _ Hin) as Hwell.
    apply on_receiver_safe. cbn [hd]. intros Hnull.
    destruct (typed_receiver Hobjects Hin Hwell Hreceiver) as [|[index Hindex]]; [contradiction|].
    rewrite Hindex. destruct (selected_inv Hindex) as (owner & Hbody & Howner).
    apply andb_prop in Hwell as [Hwell _]. apply (proj1 (forallb_forall _ _) Hwell) in Hbody.
    obtain Hbody as f naming Hf. apply andb_prop in Hbody as [Htypes%same_types_eq <-%same_type_eq].
    apply (call_safe Hf Hknown). rewrite Htypes.
    constructor; [exact (typed_as Hobjects Hreceiver Howner)|assumption].
  Qed.

  (** * Expressions *)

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
      operand IHe2 H2 as i Hi. perform_by Hlaid. exact (any_reading_succeeds Hlaid Hs Ha Hi).
    - (* EStore *) obtain H as [element ?] naming Hplace. obtain H as last naming H3.
      injection H as <- <-. apply indexed_inv in Hplace as (? & H1 & H2 & Hs).
      operand IHe1 H1 as array Ha. operand IHe2 H2 as i Hi. operand IHe3 H3 as v Hv.
      destruct (typed_number (w := W32) Hi) as (n & -> & Hn).
      effect (fun Hlaid => any_writing_succeeds Hlaid Hs Ha Hn Hv).
      go_on nothing Hcell. now apply safe_give.
    - (* ELength *) inspect H as [[[] last]|] naming He. injection H as <- <-.
      operand IHe He as a Ha. perform_by Hlaid. exact (any_length_succeeds Hlaid Ha).
    - (* EFill *) obtain H as [blank ?] naming H1. obtain H as t naming Ht.
      obtain H as leaf naming Hleaf.
      granted H as [Hdepth Hreference]%andb_prop. obtain H as last naming H2. injection H as <- <-.
      operand IHe1 H1 as array Ha. operand IHe2 H2 as v Hv. apply (fillable_conforms Ht) in Ha.
      pose proof (Hreference) as [_ Hplain%negb_true_iff]%andb_prop.
      effect (fun Hlaid => filling_succeeds Hlaid Hplain Hleaf Hreference Hdepth Ha Hv).
      go_on nothing Hfilled. now apply safe_give.
    - (* EWith *) obtain H as [blank ?] naming H1. obtain H as [element next] naming Hwritten.
      obtain H as last naming H2. granted H as [Hindex Hs]%andb_prop. injection H as <- <-.
      operand IHe1 H1 as array Ha. operand IHe2 H2 as v Hv. now apply (with_safe Hwritten).
    - (* ECall *) obtain H as f naming Hf. obtain H as last naming Hes. injection H as <- <-.
      operands IH Hes as vs Hvs. now apply call_safe.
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
    - (* ENull *) granted H as [Hobjects Ht]%andb_prop. injection H as <- <-. apply safe_give.
      split; [exact (typed_null Hobjects Ht)|assumption].
    - (* EUpcast *) obtain H as [actual last] naming He. granted H as [Hobjects Hwider]%andb_prop.
      injection H as <- <-. eapply safe_weaken; [now apply (whole_safe IHe He)|]. go_on v Hv.
      split; [exact (typed_wider Hobjects Hv Hwider)|assumption].
    - (* ECast *) granted H as [_ Ht]%andb_prop. obtain H as last naming He. injection H as <- <-.
      apply reference_inv in He as (u & He & Hobjects & Hu). operand IHe He as v Hv.
      perform_by Hlaid. change (has_objects typed_source) with (has_objects around).
      rewrite Hobjects. exact (cast_succeeds Hobjects Hlaid Ht Hu Hv).
    - (* EInstanceOf *) obtain H as last naming He. injection H as <- <-.
      apply reference_inv in He as (u & He & Hobjects & Hu). operand IHe He as v Hv.
      perform_by Hlaid. exact (class_test_succeeds Hobjects Hlaid Hu Hv).
    - (* ESame *) obtain H as between naming H1. obtain H as last naming H2. injection H as <- <-.
      apply reference_inv in H1 as (t & H1 & Hobjects & Ht), H2 as (u & H2 & _ & Hu).
      apply safe_as_value. operand IHe1 H1 as a Ha. operand IHe2 H2 as b Hb.
      unfold compare_references. destruct (references_compare Hobjects Ht Hu Ha Hb) as [same ->].
      now apply safe_give.
    - (* EMember *) obtain H as [t last] naming He. injection H as <- <-.
      apply member_inv in He as (? & ? & Hfield & He & Hobjects). operand IHe He as o Ho.
      unfold on_member. rewrite (Hfield : item (member_types typed_source) _ = _).
      perform_by Hlaid. exact (member_reading_succeeds Hobjects Hlaid Hfield Ho).
    - (* ESetMember *) obtain H as [t ?] naming H1. obtain H as last naming H2.
      injection H as <- <-.
      apply member_inv in H1 as (? & ? & Hfield & H1 & Hobjects).
      operand IHe1 H1 as o Ho. operand IHe2 H2 as v Hv.
      unfold on_member. rewrite (Hfield : item (member_types typed_source) _ = _).
      effect (fun Hlaid => member_writing_succeeds Hobjects Hlaid Hfield Ho Hv).
      go_on nothing Htrue. now apply safe_give.
    - (* EVirtual *) obtain H as declared naming Hdeclared. granted H as [Hobjects _]%andb_prop.
      obtain H as last naming Hes. injection H as <- <-. operands IH Hes as vs Hvs.
      rewrite (Hdeclared : item (virtual_methods typed_source) _ = _).
      now apply (call_virtual_safe Hobjects (nth_error_In _ _ Hdeclared)).
    - (* EDirect *) obtain H as f naming Hf. obtain H as last naming Hes. injection H as <- <-.
      operands IH Hes as vs Hvs. apply on_receiver_safe. intros _. now apply call_safe.
    - (* ERoot *) obtain H as types naming Hop. granted H as Hobjects. obtain H as last naming Hes.
      injection H as <- <-. operands IH Hes as vs Hvs. perform_by Hlaid.
      exact (root_operation_succeeds Hobjects Hlaid Hop Hvs).
    - (* EAllocate *) destruct class; try discriminate H.
      all: granted H as [Hobjects Hconcrete]%andb_prop; injection H as <- <-; perform_by Hlaid.
      all: now apply (allocation_succeeds Hobjects Hlaid).
    - (* EConstruct *) obtain H as f naming Hf. obtain H as [t ?] naming He.
      inspect H as [|owner others] naming Htypes. granted H as [Hobjects Hwider]%andb_prop.
      obtain H as last naming Hes. injection H as <- <-.
      operand IHe He as o Ho. operands IH Hes as vs Hvs. eapply safe_bind.
      { apply on_receiver_safe. intros _. apply (call_safe (known := last) Hf); [assumption|].
        rewrite Htypes. constructor; [exact (typed_wider Hobjects Ho Hwider)|assumption]. }
      go_on result Hresult. now apply safe_give.
  Qed.
End Expressions.
