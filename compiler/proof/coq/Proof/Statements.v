(** The check of a statement is right about its execution. *)

From Impc Require Export Proof.Expressions.

Section Statements.
  Context {ex : execution} {act : activation}.

  (** A statement starts and ends with nothing pending. *)
  Notation performs fuel check m := (tracks (A := unit) fuel check [] m (fun _ => [])).

  Lemma performs_skip fuel : performs fuel pass (give tt).
  Proof. apply (tracks_pass fuel tt (fun _ => [])). Qed.

  Lemma performs_break fuel : performs fuel (leave Breaking) (quit Break).
  Proof. intros base paths s. apply explains_leave. Qed.

  Lemma performs_continue fuel : performs fuel (leave Continuing) (quit Continue).
  Proof. intros base paths s. apply explains_leave. Qed.

  Lemma performs_until_continue fuel check body :
    performs fuel check body -> performs fuel (on Continuing check pass) (until_continue body).
  Proof.
    intros Hbody base paths s H%Hbody. unfold until_continue. destruct (body s) as [[[]|why] s'].
    - now apply (explains_on_other H).
    - destruct why as [| | |[]| |]; try now apply (accounts_for_on_other H).
      apply (follows_on H); [discriminate|apply explains_leave].
  Qed.

  Lemma performs_catch fuel check_body check_handler body handler :
    performs fuel check_body body ->
    (forall e, tracks fuel check_handler [e] (handler e) (fun _ => [])) ->
    performs fuel (on Raising check_body (catching >> check_handler)) (catch body handler).
  Proof.
    intros Hbody Hhandler base paths s H%Hbody. unfold catch. destruct (body s) as [[[]|why] s'].
    - now apply (explains_on_other H).
    - destruct why as [| | |[]| |]; try now apply (accounts_for_on_other H).
      apply (follows_on H); [discriminate|]. intros Hcaught%catching_sound.
      apply (follows_on Hcaught); [discriminate|apply Hhandler].
  Qed.

  Variables (source : program) (linked : linkage).

  Notation called_from := (current_line callers).
  Notation run fuel := (execute_with source fuel called_from).

  Lemma performs_round fuel later at_site tests_first condition check_body check_step body step :
    links source linked fuel later ->
    performs (S fuel) check_body body -> performs (S fuel) check_step step ->
    performs (S fuel)
      (check_round source linked at_site tests_first condition check_body check_step)
      (round source later called_from tests_first condition body step).
  Proof.
    intros Hlinks Hbody Hstep.
    assert (Htest : performs (S fuel)
        (check_expression source linked condition >> choosing pass (leave Breaking))
        (x <- evaluate source later called_from condition ;; choose x (give tt) (quit Break))).
    { apply (tracks_bind (check_expression_sound Hlinks _ _)). intros x.
      apply tracks_choosing; [apply performs_skip|apply performs_break]. }
    assert (Hwork : performs (S fuel)
        (on Continuing check_body pass >> gather at_site AtStep >> check_step)
        (until_continue body ;; step)).
    { apply (tracks_bind (performs_until_continue _ _ _ Hbody)). intros _.
      now apply tracks_gathered. }
    destruct tests_first; [apply (tracks_bind Htest)|apply (tracks_bind Hwork)]; auto.
  Qed.

  (** Calls are right with less fuel than this. *)
  Definition links_below (fuel : nat) : Prop :=
    forall less, less < fuel -> links source linked less (execute_with source less).

  Lemma check_statement_sound s : forall fuel, links_below fuel ->
    performs fuel (check_statement source linked s) (run fuel s).
  Proof.
    induction s using statement_induction; (intros [|less] Hlinks; [apply tracks_timeout|]).
    all: pose proof (check_expression_sound (Hlinks less (le_n _))) as Hexpression.
    - (* SSkip *) apply performs_skip.
    - (* SEvaluate *) apply (tracks_dropping _ _ _ _ tt (fun _ => [])), Hexpression.
    - (* SAbort *) apply (tracks_bind (Hexpression _ _)). intros v. apply tracks_throwing.
    - (* SBlock *) apply tracks_scoped.
      induction H as [|s rest Hs _ IH];
        [apply performs_skip|exact (tracks_bind (Hs _ Hlinks) (fun _ => IH))].
    - (* SIf *) apply tracks_gathering, (tracks_bind (Hexpression _ _)). intros x.
      apply tracks_choosing; [exact (IHs1 _ Hlinks)|apply tracks_gathered, (IHs2 _ Hlinks)].
    - (* SLoop *) apply tracks_gathering.
      apply tracks_looping with
        (loop := fun fuel => run fuel (SLoop at_site tests_first e s1 s2))
        (round := fun less =>
           round source (execute_with source less) called_from tests_first e
             (run (S less) s1) (run (S less) s2));
        [reflexivity..|].
      intros fewer Hfewer. assert (links_below (S fewer)) by (intros ? ?; apply Hlinks; lia).
      apply performs_round; auto.
    - (* SBreak *) apply performs_break.
    - (* SContinue *) apply performs_continue.
    - (* SReturn *) destruct e as [e|].
      + apply (tracks_bind (Hexpression _ _)). intros v. apply tracks_returning.
      + apply (tracks_before (adjusts_push _ _)), tracks_returning.
    - (* STry *) apply tracks_gathering, performs_catch; [exact (IHs1 _ Hlinks)|]. intros e.
      apply tracks_gathered, (tracks_bind (tracks_operation_at source [e] [])). intros v.
      apply (tracks_bind (tracks_set_local _ _ _ _)). intros nothing.
      apply (tracks_before (adjusts_drop _ _)), (IHs2 _ Hlinks).
  Qed.

  (** What a function does if it reaches its end. *)
  Definition falling_off (f : function) : computation unit :=
    quit match result_type f with TVoid => Return Nothing | _ => Undefined end.

  Lemma check_body_sound fuel f : links_below fuel ->
    performs fuel (check_body source linked f) (run fuel (body f) ;; falling_off f).
  Proof.
    intros Hlinks. apply (tracks_bind (check_statement_sound _ _ Hlinks)). intros _.
    unfold falling_off.
    assert (Hvoid : performs fuel (push Nothing >> returning) (quit (Return Nothing)))
      by apply (tracks_before (adjusts_push _ _)), tracks_returning.
    assert (Hvalue : performs fuel (push Null >> throwing) (quit Undefined))
      by apply (tracks_before (adjusts_push _ _)), (tracks_throwing _ Null).
    now destruct (result_type f).
  Qed.
End Statements.
