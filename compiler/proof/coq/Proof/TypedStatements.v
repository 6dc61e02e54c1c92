(** A well-typed statement is never undefined, and is left only in the ways that are inferred. *)

From Impc Require Export Proof.Constants Proof.TypedExpressions.

(** What holds at the end of a statement, if it comes there. *)
Definition finishes (it : exits) (known : assigned) (_ : unit) (now : situation) : Prop :=
  completes it = true /\ has_locals known now.

(** [run] is safe on [s], if that is well typed. *)
Definition runs_safely {cx : context} (run : statement -> computation unit) (s : statement)
    : Prop :=
  forall known it after now, flow_of around local_table returned_type s known = Some (it, after) ->
    has_locals known now -> safe it (run s) now (finishes it after).

(** Decides a claim about the flags of exits. *)
Ltac by_flags := repeat match goal with it : exits |- _ => destruct it as [[] [] []]; try easy end.

Section Statements.
  Context {cx : context} (later : N -> statement -> computation unit).

  Notation eval := (evaluate typed_source later called_from).
  Notation run := (execute typed_source later called_from).

  Hypothesis expressions_are_safe : forall e, is_safe later e.
  Hypothesis later_is_safe : forall s, runs_safely (later called_from) s.

  Tactic Notation "evaluating" constr(H) "as" ident(v) ident(Hv) :=
    eapply safe_bind; [apply (expect_safe later (expressions_are_safe _) H); assumption|];
      go_on v Hv.

  Lemma block_safe statements : Forall (runs_safely run) statements ->
    forall declares, runs_safely run (SBlock declares statements).
  Proof.
    intros Hall declares. unfold runs_safely. cbn [flow_of execute].
    induction Hall as [|s rest Hs _ IH]; intros known it after now H Hknown;
      cbn [flow_of_each execute_each] in *.
    - injection H as <- <-. now apply safe_give.
    - obtain H as [first ?] naming Hfirst. obtain H as [others ?] naming Hrest.
      injection H as <- <-.
      eapply safe_bind;
        [eapply (safe_widen (Hs _ _ _ _ Hfirst Hknown)); [by_flags|exact (fun _ _ _ H => H)]|].
      go_on nothing Hcompletes. unfold one_then_other. rewrite Hcompletes.
      eapply safe_widen; [now apply (IH _ _ _ _ Hrest)|by_flags|auto].
  Qed.

  Section Loop.
    Variables (tests_first : bool) (condition : expression) (body step : computation unit).
    Variables (known after : assigned) (inside : exits).
    Hypothesis condition_is_typed :
      expect (infer around local_table) TBool condition known = Some after.
    Hypothesis body_is_safe :
      forall now, has_locals known now -> safe inside body now (fun _ _ => completes inside = true).
    Hypothesis step_is_safe :
      forall now, has_locals known now -> safe no_exit step now (fun _ _ => True).

    Notation is_tested := (tests_first || completes inside || continues inside).
    Notation can_end :=
      (breaks inside || is_tested && negb (is_always_true (has_objects around) condition)).

    Lemma round_safe now : has_locals known now ->
      safe (Build_exits true can_end false)
        (round typed_source later called_from tests_first condition body step) now
        (fun _ _ => True).
    Proof.
      set (it := Build_exits _ _ _).
      assert (Htest : forall now, has_locals known now -> is_tested = true ->
                safe it (x <- eval condition ;; choose x (give tt) (quit Break)) now
                  (fun _ _ => True)).
      { intros start Hknown Htested.
        destruct (is_always_true (has_objects around) condition) eqn:Htrue.
        - unfold safe, ensures, bind. rewrite (always_true_sound _ _ _ _ Htrue).
          now apply (safe_give it tt).
        - evaluating condition_is_typed as x Hx. apply (safe_choose Hx); [now apply safe_give|].
          apply safe_quit. cbn. now rewrite Htested, orb_true_r. }
      assert (Hwork : forall now, has_locals known now ->
                safe it (until_continue body ;; step) now (fun _ _ => is_tested = true)).
      { intros start Hknown. apply (safe_bind (P := fun _ _ => is_tested = true)).
        - apply (ensures_then
                   (fun ended => match ended with Abrupt Continue => give tt | _ => pair ended end)
                   (body_is_safe _ Hknown)).
          + intros s. unfold until_continue. now destruct (body s) as [[|[]] ?].
          + intros [[]|[]] next _ H; apply ensures_now; intros _; cbn in *;
              now rewrite ?H, ?orb_true_r.
        - intros _ next Hnext%(fun H => has_locals_later H Hknown) ?.
          now apply (safe_widen (step_is_safe _ Hnext)). }
      intros Hknown. unfold round. destruct tests_first.
      - apply (safe_bind (Htest _ Hknown eq_refl)). intros _ next Hlater _.
        now apply (safe_weaken (Hwork _ (has_locals_later Hlater Hknown))).
      - apply (safe_bind (Hwork _ Hknown)). intros _ next Hlater.
        apply Htest, (has_locals_later Hlater Hknown).
    Qed.
  End Loop.

  Lemma loop_safe at_site tests_first condition body step :
    runs_safely run body -> runs_safely run step ->
    runs_safely run (SLoop at_site tests_first condition body step).
  Proof.
    intros Hbody Hstep known it after now Hloop Hknown. pose proof Hloop as H.
    cbn [flow_of execute] in H |- *.
    obtain H as tested naming Hcondition. obtain H as [inside ?] naming Hinside.
    obtain H as [stepping ?] naming Hstepping.
    granted H as Hjumps. injection H as <- <-. eapply (ensures_then (fun ended =>
      match ended with
      | Normal _ => later _ _
      | Abrupt Break => give tt
      | _ => pair ended
      end)).
    - refine (round_safe tests_first _ (run body) (run step) _ _ inside Hcondition _ _ _ Hknown).
      + intros next Hnext. apply (safe_weaken (Hbody _ _ _ _ Hinside Hnext)). now intros ? ? _ [].
      + intros next Hnext. apply (safe_widen (Hstep _ _ _ _ Hstepping Hnext)); [by_flags|easy].
    - intros s. unfold until_break. now destruct (round _ _ _ _ _ _ _ s) as [[|[]] ?].
    - intros [|[]] next Hnext%(fun H => has_locals_later H Hknown) Hend; try now apply ensures_now.
      exact (later_is_safe _ _ _ _ _ Hloop Hnext).
  Qed.

  Lemma try_safe at_site body held caught handler :
    runs_safely run body -> runs_safely run handler ->
    runs_safely run (STry at_site body held caught handler).
  Proof.
    intros Hbody Hhandler known it after now H Hknown. cbn [flow_of execute] in H |- *.
    obtain H as [first ?] naming Hfirst. obtain H as t naming Hheld.
    obtain H as actual naming Hcaught.
    granted H as ->%same_type_eq. obtain H as [second ?] naming Hsecond. injection H as <- <-.
    set (handle := fun e => bind _ _).
    apply (ensures_then (fun ended => match ended with
                                      | Abrupt (Raise (Thrown _ _ as e)) => handle (Exception e)
                                      | _ => pair ended
                                      end) (Hbody _ _ _ _ Hfirst Hknown)).
    { intros s. unfold catch. now destruct (run body s) as [[|[| | |[]| |]] ?]. }
    intros [|[| | |[n line|]| |]] next Hnext%(fun H => has_locals_later H Hknown) Hend.
    all: try (apply ensures_now; intros _; cbn in *; now rewrite ?Hend).
    - apply ensures_now. split; [cbn; now rewrite (proj1 Hend)|assumption].
    - apply (safe_bind (P := yields (Whole t) known)).
      { perform_by Hlaid. exact (catch_succeeds Hlaid (around := around) Hheld Hend). }
      go_on v Hv. eapply safe_bind; [now apply (write_safe (known := known) Hcaught Hv)|].
      go_on nothing Hnothing.
      eapply safe_widen; [now apply (Hhandler _ _ _ _ Hsecond)|by_flags|].
      go_on finished Hcompletes. split; [cbn; now rewrite Hcompletes, orb_true_r|assumption].
  Qed.

  Lemma flow_of_sound s : runs_safely run s.
  Proof.
    induction s using statement_induction; auto using block_safe, loop_safe, try_safe.
    all: intros known it after now H Hknown; cbn [flow_of execute] in H |- *.
    - (* SSkip *) injection H as <- <-. now apply safe_give.
    - (* SEvaluate *) obtain H as [form last] naming He. injection H as <- <-.
      apply (safe_bind (expressions_are_safe _ _ _ _ _ _ He Hknown)). go_on v Hv.
      now apply safe_give.
    - (* SAbort *) inspect H as [[[] last]|] naming He. injection H as <- <-.
      apply (safe_bind (expressions_are_safe _ _ _ _ _ _ He Hknown)). go_on v Hv.
      destruct Hv as (exception & -> & ?). now apply safe_quit.
    - (* SIf *) obtain H as last naming He. obtain H as [yes ?] naming Hyes.
      obtain H as [no ?] naming Hno. injection H as <- <-. evaluating He as v Hv.
      apply (safe_choose Hv); (eapply safe_widen;
        [now (apply (IHs1 _ _ _ _ Hyes) || apply (IHs2 _ _ _ _ Hno))|by_flags|]).
      all: go_on nothing Hcompletes; split; [cbn; now rewrite Hcompletes, ?orb_true_r|assumption].
    - (* SBreak *) injection H as <- <-. now apply safe_quit.
    - (* SContinue *) injection H as <- <-. now apply safe_quit.
    - (* SReturn *) destruct e as [e|].
      + obtain H as last naming He. injection H as <- <-. evaluating He as v Hv.
        now apply safe_quit.
      + granted H as Hvoid%same_type_eq. apply safe_quit. cbn. rewrite Hvoid.
        now apply typed_scalar.
  Qed.
End Statements.
