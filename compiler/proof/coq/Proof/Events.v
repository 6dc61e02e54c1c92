(** When the checker matches an event of the source with one of the bytecode, they do the same. *)

From Impc Require Export Proof.Moves.

Lemma holds_negation r a b : holds (negation r) a b = negb (holds r a b).
Proof. destruct r; cbn; auto using Z.leb_antisym, Z.ltb_antisym, negb_involutive_reverse. Qed.

Lemma split_pending {rho terms operands vs ts below} :
  denote_all rho terms (rev operands ++ vs) ->
  pop_operands (length operands) terms [] = Some (ts, below) ->
  denote_all rho ts operands /\ denote_all rho below vs.
Proof.
  intros Hterms H.
  apply (pop_operands_related Hterms) in H as (? & ? & Hpop & ?).
  rewrite pop_operands_pushed in Hpop. now injection Hpop as <- <-.
Qed.

Section Events.
  Context {ex : execution} {act : activation}.

  Lemma describes_caught_up {base rho p vs s} :
    describes base executing rho p vs s -> describes base executing rho (caught_up p) vs s.
  Proof. intros Hp. apply (describes_bytecode Hp), run_silently_sound, Hp. Qed.

  Lemma follows_at_event {A fuel base rho p vs s r} {after : A -> _} {ended} :
    describes base executing rho p vs s ->
    (forall here q out, describes base executing rho q vs s -> fetch (bytecode q) = Some here ->
                        r here q = Some out -> follows fuel base out after ended) ->
    follows fuel base (at_event r p) after ended.
  Proof.
    intros Hp%describes_caught_up Hrule. apply follows_rule. intros out H.
    obtain H as here naming Hfetch. eauto.
  Qed.

  Lemma tracks_at_event {A} fuel r before (m : computation A) after :
    (forall base rho p s here out, describes base executing rho p before s ->
       fetch (bytecode p) = Some here -> r here p = Some out ->
       follows fuel base out after (m s)) ->
    tracks fuel (flat_map (at_event r)) before m after.
  Proof.
    intros H base paths s Hcovers. apply (follows_each Hcovers). intros p rho Hp.
    apply (follows_at_event Hp). eauto.
  Qed.

  (** Both sides get the result [v], for which a new symbol stands. *)
  Lemma describes_result {base how how' rho p before s k below after v vs s'} :
    describes base how rho p before s -> has_kind v k -> denote_all rho below vs ->
    locals s' = locals s ->
    (denotes (rho ++ [v]) (new_symbol p k) v ->
     shows base how' (rho ++ [v]) (after (new_symbol p k)) (outside s')) ->
    describes base how' (rho ++ [v]) (with_result p k below after) (v :: vs) s'.
  Proof.
    intros [Hsymbols Hvariables _ _] Hkind Hbelow Hlocals Hshows.
    assert (Hnew : denotes (rho ++ [v]) (new_symbol p k) v).
    { unfold new_symbol. rewrite Hsymbols. now apply denotes_new. }
    split; cbn; rewrite ?Hlocals; auto with denotation. rewrite app_length. cbn. lia.
  Qed.

  (** * Operations *)

  Lemma same_operation_sound {fuel base rho p before s here out op line ts operands below vs} :
    describes base executing rho p before s -> fetch (bytecode p) = Some here ->
    same_operation op line ts below here p = Some out ->
    denote_all rho ts operands -> denote_all rho below vs ->
    follows fuel base out (fun v => v :: vs) (operate op (reported line) operands s).
  Proof.
    unfold same_operation. intros Hp Hfetch H Hts Hbelow.
    inspect H as [| | | | | | | |actual| | | | | | | | | |] naming Hinstruction.
    obtain H as [ds stack] naming Hds. obtain H as theirs naming Htheirs.
    granted H as [->%decided_true Hsame]%andb_prop. granted H as Htest. injection H as <-.
    destruct (operation_step (knows_frame Hp) Hfetch Hinstruction Hds Htheirs)
      as (ws & Hws & Hstep).
    rewrite <- (same_terms_sound Hts Hws Hsame) in Hstep.
    replace (perform op (reported (line_at (bytecode p))) operands (outside s))
      with (perform op (reported line) operands (outside s)) in Hstep
      by (apply orb_prop in Htest as [<-%N.eqb_eq|Hignores];
          [reflexivity|exact (ignores_line_sound _ _ _ Hts Hignores)]).
    unfold operate.
    destruct (perform _ _ _ _) as [[v|why|] w] eqn:Hperform; [|right; apply Hstep..].
    rewrite (never_gives_sound Hts Hperform).
    eapply goes_on, (describes_result Hp (result_kind_sound Hts Hperform) Hbelow); [reflexivity|].
    apply Hstep. exact (denotes_more _ _).
  Qed.

  Lemma tracks_operation_on fuel op line operands vs :
    tracks fuel (operation_on (length operands) op line) (rev operands ++ vs)
      (operate op (reported line) operands) (fun v => v :: vs).
  Proof.
    apply tracks_each. intros base rho p s out Hp H.
    obtain H as [ts below] naming Hpop. injection H as <-.
    destruct (split_pending (knows_pending Hp) Hpop) as [Hts Hbelow].
    destruct (simplify op ts) as [t|] eqn:Hsimple.
    - destruct (simplify_sound Hts Hsimple) as (v & Ht & Hpure). unfold operate. rewrite Hpure.
      destruct s. eapply goes_on, (describes_pending Hp). now constructor.
    - apply (follows_at_event Hp). intros here q out Hq Hfetch H.
      exact (same_operation_sound Hq Hfetch H Hts Hbelow).
  Qed.

  (** * Branches *)

  Lemma same_branch_sound {base rho p vs s r a b x y out} :
    describes base executing rho p vs s -> denotes rho a x -> denotes rho b y ->
    same_branch r (holds r (number_in x) (number_in y)) a b p = Some out ->
    explains base out Going executing vs s.
  Proof.
    unfold same_branch. intros Hp Ha Hb H. obtain H as it naming Hbranch.
    granted H as [Hfirst [Hsecond _]%andb_prop]%andb_prop.
    destruct (branch_step (knows_frame Hp) Hbranch) as (x' & y' & Hx & Hy & Hnext).
    rewrite <- (same_term_sound Ha Hx Hfirst), <- (same_term_sound Hb Hy Hsecond) in Hnext.
    destruct (relation_eq_dec (tests it) r) as [Hsame|_].
    - rewrite Hsame in Hnext. injection H as <-. exact (goes_on (describes_bytecode Hp Hnext)).
    - destruct (relation_eq_dec (tests it) (negation r)) as [Hnegated|]; [|discriminate].
      rewrite Hnegated, holds_negation in Hnext. injection H as <-.
      exact (goes_on (describes_bytecode Hp Hnext)).
  Qed.

  Lemma tracks_assuming fuel r x y vs :
    tracks fuel (assuming r (holds r (number_in x) (number_in y))) (y :: x :: vs)
      (compare W32 r x y) (fun _ => vs).
  Proof.
    apply tracks_each. intros base rho p s out Hp H. pose proof (knows_pending Hp) as Hpending.
    destruct (pending p) as [|b [|a below]]; try discriminate. granted H as Hints.
    injection H as <-.
    apply Forall2_both in Hpending as [Hb [Ha Hbelow]%Forall2_both].
    apply (describes_pending Hp) in Hbelow.
    unfold compare, number_sort.
    rewrite (are_of_sorts_sound (Forall2_cons _ _ Ha (Forall2_cons _ _ Hb (Forall2_nil _))) Hints).
    destruct (known_truth r a b) as [actual|] eqn:Hknown.
    - rewrite (known_truth_sound Ha Hb Hknown), eqb_reflx. exact (goes_on Hbelow).
    - apply follows_rule. intros out. exact (same_branch_sound (describes_caught_up Hbelow) Ha Hb).
  Qed.

  Lemma tracks_fork {A} fuel r yes no x y vs (k : bool -> computation A) after :
    tracks fuel yes vs (k true) after -> tracks fuel no vs (k false) after ->
    tracks fuel (fork r yes no) (y :: x :: vs) (bind (compare W32 r x y) k) after.
  Proof.
    intros Hyes Hno. pose proof (tracks_assuming fuel r x y vs) as Hassuming.
    apply tracks_same with (m := compare W32 r x y ;; k (holds r (number_in x) (number_in y))).
    - intros base paths s Hcovers. destruct (holds r (number_in x) (number_in y)).
      + eapply follows_more; [exact (tracks_bind Hassuming (fun _ => Hyes) _ _ _ Hcovers)|].
        apply incl_appl, incl_refl.
      + eapply follows_more; [exact (tracks_bind Hassuming (fun _ => Hno) _ _ _ Hcovers)|].
        apply incl_appr, incl_refl.
    - intros s. unfold compare. now destruct (have_sorts _ _).
  Qed.

  Lemma tracks_identifying fuel x y vs :
    tracks fuel identifying (y :: x :: vs) (compare_references x y) (fun same => truth same :: vs).
  Proof.
    apply tracks_at_event. intros base rho p s here out Hp Hfetch H.
    cbv zeta in H. obtain H as [[[[u v] wanted] target] rest] naming Hjump.
    pose proof (knows_pending Hp) as Hpending.
    destruct (pending p) as [|b [|a below]]; try discriminate.
    granted H as [Hu Hv]%andb_prop. injection H as <-.
    apply Forall2_both in Hpending as [Hb [Ha Hbelow]%Forall2_both].
    pose proof (reference_step (knows_frame Hp) Hfetch Hjump Hu Hv Ha Hb) as Hnext.
    unfold compare_references. destruct (same_reference x y) as [same|]; [|right; apply Hnext].
    apply (Forall2_cons _ _ (denotes_known rho (truth same))), (describes_pending Hp) in Hbelow.
    apply (explains_by (describes_bytecode Hbelow Hnext)). destruct same; cbn; auto.
  Qed.
End Events.
