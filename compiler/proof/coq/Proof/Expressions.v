(** The check of an expression is right about its evaluation. *)

From Impc Require Export Proof.Induction Proof.Joins.

(** The methods that [linked] names implement the functions of [source], as [later] runs them. *)
Record links {ex : execution} (source : program) (linked : linkage) (fuel : nat)
    (later : N -> statement -> computation unit) : Prop := {
  links_functions : forall index it, function_callee linked index = Some it ->
    implements fuel it (call source later index);
  links_dispatchers : forall t it, dispatcher_callee linked t = Some it ->
    implements fuel it (fun line operands =>
      call_value source later t line (hd Nothing operands) (tl operands));
  links_direct : forall index it, direct_callee linked index = Some it ->
    implements fuel it (call_direct source later index);
  links_virtual : forall method it, virtual_callee linked method = Some it ->
    exists declared, item (virtual_methods source) method = Some declared /\
                     implements fuel it (call_virtual source later (bodies declared))
}.

Lemma activate_is_orderly later f line operands : is_orderly (activate later f line operands).
Proof.
  intros s. unfold activate. destruct (later _ _ _) as [[|[]] ?]; try easy.
  now destruct (result_type f).
Qed.

Lemma call_is_orderly source later index line operands :
  is_orderly (call source later index line operands).
Proof. unfold call. destruct (item _ _); [apply activate_is_orderly|easy]. Qed.

Lemma call_value_is_orderly source later t line callee operands :
  is_orderly (call_value source later t line callee operands).
Proof. unfold call_value. destruct (lookup _ _ _); [apply call_is_orderly|easy]. Qed.

Lemma on_receiver_is_orderly line operands next :
  is_orderly next -> is_orderly (on_receiver line operands next).
Proof. unfold on_receiver. now destruct (hd _ _). Qed.

Lemma call_virtual_is_orderly source later all line operands :
  is_orderly (call_virtual source later all line operands).
Proof. apply on_receiver_is_orderly. destruct (selected _ _); [apply call_is_orderly|easy]. Qed.

Lemma evaluate_each_length {eval es} : forall {s operands s'},
  evaluate_each eval es s = (Normal operands, s') -> length es = length operands.
Proof.
  induction es as [|e es IH]; cbn; unfold bind; intros s operands s' H; [now injection H as <- _|].
  destruct (eval e s) as [[v|] s1]; [|discriminate].
  destruct (evaluate_each eval es s1) as [[vs|] s2] eqn:Hrest; [|discriminate].
  injection H as <- _. cbn. eauto.
Qed.

(** Two [long]s are in a relation just when their order is in it with zero. *)
Lemma compare_by_order line r x y s :
  (o <- operate OpOrder line [x; y] ;; compare W32 r o (Int 0)) s = compare W64 r x y s.
Proof.
  destruct s as [known [m out]]. unfold bind, operate, perform, compare at 2.
  cbn [signature fst snd number_sort]. destruct (have_sorts [x; y] _) eqn:Hlongs; [|reflexivity].
  apply andb_prop in Hlongs as [Hx [Hy _]%andb_prop].
  destruct (number_inv x W64 Hx) as (a & -> & _), (number_inv y W64 Hy) as (b & -> & _).
  cbn -[fits order holds]. rewrite order_fits. unfold compare. cbn -[fits order holds].
  now rewrite order_fits, holds_order.
Qed.

Section Expressions.
  Context {ex : execution} {act : activation}.

  Notation pushing vs := (fun v : value => v :: vs).
  Notation pushing_truth vs := (fun b : bool => truth b :: vs).

  (** * The parts of the rules *)

  Lemma tracks_push fuel v vs : tracks fuel (push v) vs (give v) (pushing vs).
  Proof. apply tracks_give, adjusts_push. Qed.

  Lemma tracks_answer fuel b vs : tracks fuel (answer b) vs (give b) (pushing_truth vs).
  Proof. apply tracks_give, adjusts_push. Qed.

  Lemma tracks_choosing {A} fuel yes no x vs (if_yes if_no : computation A) after :
    tracks fuel yes vs if_yes after -> tracks fuel no vs if_no after ->
    tracks fuel (choosing yes no) (x :: vs) (choose x if_yes if_no) after.
  Proof. intros Hyes Hno. now apply (tracks_before (adjusts_push _ _)), tracks_fork. Qed.

  Lemma tracks_comparing_ints fuel r x y vs :
    tracks fuel (comparing W32 r) (y :: x :: vs) (compare W32 r x y) (pushing_truth vs).
  Proof.
    apply tracks_same with (m := bind (compare W32 r x y) give).
    - apply tracks_fork; apply tracks_answer.
    - intros s. unfold compare. now destruct (have_sorts _ _).
  Qed.

  Lemma tracks_deciding fuel x vs : tracks fuel deciding (x :: vs) (is_true x) (pushing_truth vs).
  Proof. apply (tracks_before (adjusts_push _ _)), tracks_comparing_ints. Qed.

  Lemma tracks_comparing fuel w r x y vs :
    tracks fuel (comparing w r) (y :: x :: vs) (compare w r x y) (pushing_truth vs).
  Proof.
    destruct w; [apply tracks_comparing_ints|]. eapply tracks_same; [|apply compare_by_order].
    apply (tracks_bind (tracks_operation_on _ _ _ [x; y] vs)). intros o.
    apply (tracks_before (adjusts_push _ _)), tracks_comparing_ints.
  Qed.

  Lemma tracks_gathering {A} fuel check at_site it before (m : computation A) after :
    tracks fuel check before m after -> tracks fuel (check >> gather at_site it) before m after.
  Proof. intros H. apply (tracks_after H). intros a. apply adjusts_gather. Qed.

  Lemma tracks_gathered {A} fuel check at_site it before (m : computation A) after :
    tracks fuel check before m after -> tracks fuel (gather at_site it >> check) before m after.
  Proof. apply tracks_before, adjusts_gather. Qed.

  Lemma tracks_concluding fuel check at_site vs test :
    tracks fuel check vs test (pushing_truth vs) ->
    tracks fuel (check >> concluding at_site) vs (as_value test) (pushing vs).
  Proof.
    intros Htest. apply (tracks_bind Htest). intros b. apply tracks_gathering.
    apply tracks_same with (m := choose (truth b) (give (truth true)) (give (truth false))).
    - apply tracks_choosing; apply tracks_gathered, tracks_push.
    - now destruct b.
  Qed.

  (** Drops the result of an effect, to give the value below it. *)
  Lemma tracks_dropping {A} fuel check before (m : computation value) (a : A) after :
    tracks fuel check before m (pushing (after a)) ->
    tracks fuel (check >> drop) before (m ;; give a) after.
  Proof. intros H. apply (tracks_bind H). intros v. apply tracks_give, adjusts_drop. Qed.

  Variables (source : program) (linked : linkage).

  Notation called_from := (current_line callers).

  Lemma tracks_operation_at {fuel line op} operands vs :
    tracks fuel (operation_at source line (length operands) op) (rev operands ++ vs)
      (operating source called_from op line operands) (pushing vs).
  Proof. apply tracks_operation_on. Qed.

  Lemma tracks_on_field_of {fuel field line op} operands vs :
    tracks fuel (on_field_of source field line (length operands) op) (rev operands ++ vs)
      (on_member source called_from field op line operands) (pushing vs).
  Proof.
    apply tracks_needing. intros types Htypes. unfold on_member. rewrite Htypes.
    apply tracks_operation_at.
  Qed.

  Lemma tracks_check_read fuel x vs :
    tracks fuel (check_read source x) vs (read_variable source called_from x) (pushing vs).
  Proof.
    destruct x as [index|index]; [apply tracks_get_local|].
    apply tracks_needing. intros t Ht. cbn [read_variable]. unfold on_field. rewrite Ht.
    apply (tracks_operation_at []).
  Qed.

  Lemma tracks_check_write fuel x v vs :
    tracks fuel (check_write source x) (v :: vs)
      (write_variable source called_from x v) (pushing vs).
  Proof.
    destruct x as [index|index]; [apply tracks_set_local|].
    apply tracks_needing. intros t Ht. cbn [write_variable]. unfold on_field. rewrite Ht.
    apply (tracks_operation_at [v]).
  Qed.

  (** * Expressions *)

  Variables (fuel : nat) (later : N -> statement -> computation unit).
  Hypothesis calls_are_right : links source linked fuel later.

  Notation check := (check_expression source linked).
  Notation eval := (evaluate source later called_from).

  Definition is_tracked (e : expression) : Prop :=
    forall vs, tracks (S fuel) (check e) vs (eval e) (pushing vs).

  Lemma tracks_in_order es : Forall is_tracked es -> forall vs,
    tracks (S fuel) (in_order_of check es) vs (evaluate_each eval es)
      (fun operands => rev operands ++ vs).
  Proof.
    induction 1 as [|e es He _ IH]; intros vs.
    - exact (tracks_pass _ [] (fun operands => rev operands ++ vs)).
    - apply (tracks_bind (He vs)). intros v. apply (tracks_map (cons v) _ (IH _)).
      intros operands. cbn. now rewrite <- app_assoc.
  Qed.

  (** Evaluates operands, and goes on with them. [next] knows how many there are. *)
  Lemma tracks_operands {A} es :
    Forall is_tracked es -> forall vs next (k : list value -> computation A) after,
    (forall operands, length es = length operands ->
                      tracks (S fuel) next (rev operands ++ vs) (k operands) after) ->
    tracks (S fuel) (in_order_of check es >> next) vs (bind (evaluate_each eval es) k) after.
  Proof.
    intros Hes vs next k after Hnext base paths s H%(tracks_in_order _ Hes). unfold bind.
    destruct (evaluate_each eval es s) as [[operands|why] s'] eqn:Hoperands.
    - apply (follows_on H); [discriminate|]. apply Hnext, (evaluate_each_length Hoperands).
    - apply (accounts_for_on_other H); [apply never_going|discriminate].
  Qed.

  Lemma tracks_direct_call index line operands vs :
    tracks (S fuel) (call_at line (length operands) (direct_callee linked index))
      (rev operands ++ vs) (call_direct source later index (reported line) operands) (pushing vs).
  Proof.
    apply tracks_needing. intros it Hit%(links_direct _ _ _ _ calls_are_right).
    apply (tracks_call_of Hit), on_receiver_is_orderly, call_is_orderly.
  Qed.

  (** Evaluates the next operand, which is tracked by the hypothesis [H]. *)
  Tactic Notation "operand" constr(H) "as" ident(v) := apply (tracks_bind (H _)); intros v.

  Lemma check_expression_sound e : is_tracked e.
  Proof.
    induction e using expression_induction; intros vs; cbn [check_expression evaluate].
    - (* ENumber *) apply tracks_push.
    - (* EBool *) apply tracks_push.
    - (* EString *) apply tracks_push.
    - (* EFunction *) apply tracks_push.
    - (* EVariable *) apply tracks_check_read.
    - (* EAssign *) operand IHe as v.
      apply (tracks_before (adjusts_copy _ _)), tracks_dropping, tracks_check_write.
    - (* EElement *) operand IHe1 as a. operand IHe2 as i. apply (tracks_operation_at [a; i]).
    - (* EStore *) operand IHe1 as a. operand IHe2 as i. operand IHe3 as v.
      apply (tracks_before (adjusts_copy_under_two _ _ _ _)), tracks_dropping.
      apply (tracks_operation_at [a; i; v]).
    - (* ELength *) operand IHe as a. apply (tracks_operation_at [a]).
    - (* ENewArray *) apply tracks_operands; [assumption|]. intros ns ->. apply tracks_operation_at.
    - (* EFill *) operand IHe1 as a. apply (tracks_before (adjusts_copy _ _)). operand IHe2 as v.
      apply (tracks_before (adjusts_push _ _)), tracks_dropping, (tracks_operation_at [a; v; _]).
    - (* EWith *) operand IHe1 as a.
      apply (tracks_before (adjusts_copy _ _)), (tracks_before (adjusts_push _ _)).
      operand IHe2 as v.
      apply tracks_dropping, (tracks_operation_at [a; _; v]).
    - (* ECall *) apply tracks_operands; [assumption|]. intros operands ->.
      apply tracks_needing. intros it Hit%(links_functions _ _ _ _ calls_are_right).
      apply (tracks_call_of Hit), call_is_orderly.
    - (* ECallValue *) operand IHe as f. apply tracks_operands; [assumption|]. intros operands ->.
      apply tracks_needing. intros it Hit%(links_dispatchers _ _ _ _ calls_are_right).
      replace (rev operands ++ f :: vs) with (rev (f :: operands) ++ vs)
        by (cbn; now rewrite <- app_assoc).
      apply (tracks_call_of (operands := f :: operands) Hit), call_value_is_orderly.
    - (* EBuiltin *) apply tracks_operands; [assumption|]. intros operands ->.
      apply tracks_operation_at.
    - (* EArithmetic *) operand IHe1 as x. operand IHe2 as y. apply (tracks_operation_at [x; y]).
    - (* EShift *) operand IHe1 as x. operand IHe2 as y. apply (tracks_operation_at [x; y]).
    - (* ENegate *) operand IHe as x. apply (tracks_operation_at [x]).
    - (* EConvert *) operand IHe as x. apply (tracks_operation_at [x]).
    - (* ECompare *) apply tracks_concluding.
      operand IHe1 as x. operand IHe2 as y. apply tracks_comparing.
    - (* ENot *) apply tracks_concluding.
      operand IHe as x. apply tracks_choosing; apply tracks_answer.
    - (* EAnd *) apply tracks_concluding.
      operand IHe1 as x. apply tracks_choosing; [|apply tracks_answer].
      operand IHe2 as y. apply tracks_deciding.
    - (* EOr *) apply tracks_concluding.
      operand IHe1 as x. apply tracks_choosing; [apply tracks_answer|].
      operand IHe2 as y. apply tracks_deciding.
    - (* EIf *) apply tracks_gathering. operand IHe1 as x.
      apply tracks_choosing; [apply IHe2|apply tracks_gathered, IHe3].
    - (* ENull *) apply tracks_push.
    - (* EUpcast *) apply IHe.
    - (* ECast *) operand IHe as v. apply (tracks_operation_at [v]).
    - (* EInstanceOf *) operand IHe as v. apply (tracks_operation_at [v]).
    - (* ESame *) apply tracks_concluding.
      operand IHe1 as x. operand IHe2 as y. apply tracks_identifying.
    - (* EMember *) operand IHe as o. apply (tracks_on_field_of [o]).
    - (* ESetMember *) operand IHe1 as o. operand IHe2 as v.
      apply (tracks_before (adjusts_copy_under_one _ _ _)), tracks_dropping.
      apply (tracks_on_field_of [o; v]).
    - (* EVirtual *) apply tracks_operands; [assumption|]. intros operands ->.
      apply tracks_needing. intros it (declared & -> & Hit)%(links_virtual _ _ _ _ calls_are_right).
      apply (tracks_call_of Hit), call_virtual_is_orderly.
    - (* EDirect *) apply tracks_operands; [assumption|]. intros operands ->.
      apply tracks_direct_call.
    - (* ERoot *) apply tracks_operands; [assumption|]. intros operands ->.
      apply tracks_operation_at.
    - (* EAllocate *) apply (tracks_operation_at []).
    - (* EConstruct *) operand IHe as o. apply (tracks_before (adjusts_copy _ _)).
      apply tracks_operands; [assumption|]. intros operands ->. apply tracks_dropping.
      replace (rev operands ++ o :: o :: vs) with (rev (o :: operands) ++ o :: vs)
        by (cbn; now rewrite <- app_assoc).
      apply (tracks_direct_call _ _ (o :: operands)).
  Qed.
End Expressions.

Arguments check_expression_sound {ex act source linked fuel later}.
