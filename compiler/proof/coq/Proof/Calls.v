(** The ways into and out of a method: calls, returns and exceptions. *)

From Impc Require Export Proof.Events.

(** Something that can be called, from a line and with operands. *)
Definition procedure := N -> list value -> computation value.

(** [m] is like a call: it keeps to its own locals, and its jumps stay inside it. *)
Definition is_orderly (m : computation value) : Prop := forall s,
  locals (snd (m s)) = locals s /\
  match fst (m s) with Abrupt (Return _ | Break | Continue) => False | _ => True end.

(** How a call ends, as its body would say it. *)
Definition way_out (ended : completion value) : abrupt :=
  match ended with Normal v => Return v | Abrupt why => why end.

(** The run makes a call of [it], and has passed [operands] as that takes them. *)
Definition enters {ex : execution} {began : beginning} (it : callee) (operands : list value)
    (time : nat) (frames : list frame) (w : world) : Prop :=
  have_types operands (expects it) = true /\ alike first_renaming (stored w) first_memory /\
  exists k received,
    keeps operands first_renaming k (lent it) first_memory /\
    Forall2 (represents operands first_renaming k) (receives it) received /\
    visits time (invoke loaded (called_by it) (entry it) received frames,
                 with_memory w first_memory).

(** Wherever the run calls the method of [it], that does what [source] does. *)
Definition implements {ex : execution} (fuel : nat) (it : callee) (source : procedure) : Prop :=
  exists m, item (methods loaded) (entry it) = Some m /\ length (takes m) = length (receives it) /\
  forall (began : beginning) time frames operands s, enters it operands time frames (outside s) ->
    let (ended, s') := source (current_line frames) operands s in
    ends_call fuel time frames (gives it) (way_out ended) (outside s').

Section Calls.
  Context {ex : execution} {act : activation}.

  (** * Raising *)

  Lemma accounts_for_raising {fuel base rho p before s s' e data out} :
    describes base executing rho p before s -> locals s' = locals s ->
    shows base (unwinding e) rho (bytecode (snd (raising p data))) (outside s') ->
    In (raising p data) out -> accounts_for fuel base out (Raise e) s'.
  Proof.
    intros [Hsymbols Hvariables _ _] Hlocals Hshows Hin. destruct e as [n line|why].
    - refine (explains_by (rho := rho) _ Hin). split; cbn; rewrite ?Hlocals; auto.
    - right. destruct Hshows. apply (leaves_stopped Hbacks Hbelow Hvisit). lia.
  Qed.

  Lemma tracks_throwing {A} fuel v vs (after : A -> _) :
    tracks fuel throwing (v :: vs) (raise v) after.
  Proof.
    apply tracks_at_event. intros base rho p s here out Hp Hfetch H.
    destruct (Hp) as [_ _ Hpending []]. inspect H as [] naming Hinstruction.
    destruct (pending p) as [|t ?]; [discriminate|]. apply Forall2_both in Hpending as [Ht _].
    destruct (on_stack (bytecode p)) as [|theirs rest]; [discriminate|].
    granted H as Hsame. injection H as <-.
    destruct (Forall2_uncons Hstack) as (v' & kept & -> & Htheirs & _).
    destruct (is_term_sound Ht Htheirs Hsame) as [[| | | |e| | | |] _| |].
    5: { eapply (accounts_for_raising Hp eq_refl); [|now left].
         eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
         exact (shows_moved (how := unwinding e) Hvisit Hbacks Hbelow Hslots Hstack). }
    all: right; eapply (leaves_stuck Hbacks);
      [apply (visits_stuck Hvisit); now execute Hfetch Hinstruction|lia].
  Qed.

  (** The machine unwinds the frames as [handling] does. *)
  Lemma handling_sound {R waiting below n line w} d : Forall2 (pictures R) waiting below ->
    forall {time l slots stack}, table_related R (in_slots l) slots ->
    visits time (unwinding (Thrown n line) (frame_at l slots stack) (below ++ callers), w) ->
    match handling d l waiting with
    | Some (l, waiting) => exists slots below,
        on_stack l = [d] /\ table_related R (in_slots l) slots /\
        Forall2 (pictures R) waiting below /\
        visits (S time)
          (Executing (frame_at l slots [Exception (Thrown n line)]) (below ++ callers), w)
    | None => visits (S time) (Throwing (Thrown n line) callers, w)
    end.
  Proof.
    induction 1 as [|caller f waiting below Hcaller Hbelow IH];
      intros time l slots stack Hslots Hvisit%visits_next.
    all: cbn [step unwinding running pc Machine.slots handling] in Hvisit |- *.
    all: change (find_handler ?m ?pc (Thrown n line)) with
      (find_handler m pc (Thrown 0 0)) in Hvisit.
    all: destruct (find_handler _ _ _).
    - exists slots, []. auto.
    - exact Hvisit.
    - exists slots, (f :: below). auto.
    - destruct Hcaller as [its kept Hits _]. apply (IH time _ _ kept Hits), (visits_sooner Hvisit).
      lia.
  Qed.

  Lemma catching_sound {base n line paths s} : covers base (unwinding (Thrown n line)) paths [] s ->
    explains base (catching paths) Going executing [Exception (Thrown n line)] s.
  Proof.
    intros Hcovers.
    change (follows 0 base (catching paths) (fun _ => [Exception (Thrown n line)]) (Normal tt, s)).
    apply (follows_each Hcovers). intros p rho Hp. apply follows_rule. intros out H.
    obtain H as [l waiting] naming Hhandler. injection H as <-. destruct (knows_frame Hp).
    eapply (handling_sound _ Hbelow Hslots) in Hvisit. unfold handler_for in Hhandler.
    rewrite Hhandler in Hvisit.
    destruct Hvisit as (its & others & Hthrown & Hits & Hothers & Hvisit).
    eapply goes_on, (describes_result Hp); [reflexivity|constructor|reflexivity|]. intros Ht.
    pose proof (denotes_more rho [Exception (Thrown n line)]) as Hrho.
    eapply shows_stepped; [exact Hvisit| |exact Hothers| |exact Hits|].
    - exact (backs_later Hbacks Hrho (backs_alike Hbacks) (evolves_refl _ _ _)).
    - exact (represents_more Hrho (extends_refl j) (extends_refl k)).
    - rewrite Hthrown. auto using represents_constant.
  Qed.

  Lemma escaping_sound {fuel base n line paths s} :
    covers base (unwinding (Thrown n line)) paths [] s ->
    escaping paths = [] -> leaves fuel base (Raise (Thrown n line)) (outside s).
  Proof.
    intros (p & rho & Hin & [_ _ _ []]) H.
    apply (flat_map_nil (x := p)) in H; [|assumption]. unfold apply_rule, handler_for in H.
    apply (handling_sound (Plain (new_symbol p (OfType TObject))) Hbelow Hslots) in Hvisit.
    destruct (handling _ _ _); [discriminate|].
    exists m', j. do 2 (split; [apply Hbacks|]). apply (visits_sooner Hvisit). lia.
  Qed.

  (** * Returning *)

  Lemma tracks_returning {A} fuel v vs (after : A -> _) :
    tracks fuel returning (v :: vs) (quit (Return v)) after.
  Proof.
    apply tracks_at_event. intros base rho p s here out [_ _ Hpending []] Hfetch H.
    destruct (pending p) as [|t ?]; [discriminate|]. apply Forall2_both in Hpending as [Ht _].
    destruct Hbelow; [|discriminate]. granted H as [Htype%(is_of_type_sound Ht) Hterm]%andb_prop.
    unfold returns_term in Hterm.
    inspect Hterm as [| | | | | | | | | | | | | |held| | | |] naming Hinstruction.
    obtain Hterm as d naming Hreturned.
    edestruct (@return_instruction _ _ rho j k) as (v' & Hd & Hsort & Hreturn); [eassumption..|].
    apply (visits_execute Hvisit) in Hreturn.
    right. exists m', j. do 2 (split; [apply Hbacks|]). split; [assumption|]. exists v'.
    split; [|apply (visits_sooner Hreturn); lia]. destruct (sort_eq_dec held VoidSort) as [->|_].
    - apply (is_of_sort_sound Ht) in Hterm. destruct v, v'; try discriminate. now constructor.
    - exact (is_term_sound Ht Hd Hterm).
  Qed.

  (** * Calling *)

  (** The step into the callee pays for the unit of fuel that the source spends on a call. *)
  Lemma tracks_call_of {fuel it source line operands vs} (m := source (reported line) operands) :
    implements fuel it source -> is_orderly m ->
    tracks (S fuel) (call_of (length operands) it line) (rev operands ++ vs) m (fun v => v :: vs).
  Proof.
    intros (callee & Hcallee & Harity & Hcall) Horderly.
    apply tracks_at_event. intros base rho p s here out Hp Hfetch H.
    destruct (Hp) as [_ _ Hpending []].
    obtain H as [ts others] naming Hours. destruct (split_pending Hpending Hours) as [Hts Hothers].
    obtain H as [theirs rest] naming Htheirs.
    apply (pop_operands_related Hstack) in Htheirs as (passed & kept & Hpop & Hpassed & Hkept).
    inspect H as [| | | | | | | | | | | | |how method| | | | |] naming Hinstruction.
    granted H as [->%decided_true ->%N.eqb_eq]%andb_prop. granted H as Hline%N.eqb_eq.
    granted H as [[Htypes%(are_of_types_sound Hts) Hreceives]%andb_prop Hlent]%andb_prop.
    injection H as <-.

    eapply visits_execute in Hvisit;
      [|execute Hfetch Hinstruction; now rewrite Hcallee, Harity, Hpop].
    eassert (Henters : enters (began := Build_beginning j m') it operands _ _ (outside s)).
    { split; [assumption|]. split; [apply Hbacks|]. eexists _, passed.
      split; [exact (store_matches_sound Hts Hlent (backs_keeps Hbacks))|]. split; [|exact Hvisit].
      exact (Forall2_matched Hreceives Hpassed (datum_matches_sound Hts)). }
    apply Hcall in Henters. clear Hvisit.
    unfold line_at in Hline. rewrite (current_line_here Hbelow), Hline in Henters.
    fold m in Henters.

    destruct (Horderly s) as [Hlocals Hjumps]. destruct (m s) as [ended s'].
    destruct Henters as (after' & j' & Halike & Hrespects & Hvisit).
    pose proof (fun rho' Hrho => backs_later (rho' := rho') Hbacks Hrho Halike Hrespects) as Hlater.
    pose proof (fun rho' (Hrho : adds_to rho rho') =>
      represents_more Hrho (evolves_extends _ _ _ _ _ Hrespects) (extends_refl k)) as Hmore.
    pose proof (adds_nothing rho) as Hrho. destruct ended as [v|[| | |e| |]]; try contradiction.
    - destruct Hvisit as (Htype & v' & Hv & Hvisit%(return_step Hfetch)).
      eapply goes_on, (describes_result Hp); [exact Htype|exact Hothers|exact Hlocals|]. intros Ht.
      clear Hrho. pose proof (denotes_more rho [v]) as Hrho.
      eapply shows_stepped; [exact Hvisit|auto|exact Hbelow|auto|exact Hslots|].
      apply push_datum_sound; [now exists v| |exact (Forall2_weaken _ _ _ _ (Hmore _ Hrho) Hkept)].
      rewrite (related_sort _ Hv). exact (has_type_sort Htype).
    - eapply (accounts_for_raising Hp Hlocals); [|now right; left].
      eapply shows_stepped; [exact Hvisit|auto|exact Hbelow|auto|exact Hslots|].
      exact (Forall2_weaken _ _ _ _ (Hmore _ Hrho) Hkept).
    - right. apply (leaves_stuck (Hlater _ Hrho) Hvisit). lia.
    - right. exists after', j'. do 2 (split; [apply (Hlater _ Hrho)|]).
      destruct Hvisit as (f & frames & Hvisit). exists f, frames. apply (visits_sooner Hvisit). lia.
  Qed.
End Calls.
