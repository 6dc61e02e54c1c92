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

(** Wherever the run calls the method of [it], with operands of the right sorts, that does what
    [source] does. *)
Definition implements {ex : execution} (fuel : nat) (it : callee) (source : procedure) : Prop :=
  exists m, item (methods loaded) (entry it) = Some m /\ length (takes m) = length (expects it) /\
  forall time frames operands s,
    have_sorts operands (expects it) = true ->
    visits time (Executing (new_frame m operands) frames, outside s) ->
    let (ended, s') := source (current_line frames) operands s in
    ends_call fuel time frames (gives it) (way_out ended) (outside s').

Section Calls.
  Context {ex : execution} {act : activation}.

  (** * Raising *)

  Lemma accounts_for_raising {fuel base rho p before s s' e terms slots stack out} :
    describes base executing rho p before s -> locals s' = locals s ->
    denote_table rho (in_slots (bytecode p)) slots -> denote_all rho terms stack ->
    visits (S (base + N.to_nat (clock (bytecode p))))
      (unwinding e (Build_frame subject (at_pc (bytecode p)) slots stack), outside s') ->
    In (raising p terms) out -> accounts_for fuel base out (Raise e) s'.
  Proof.
    intros [Hsymbols Hvariables _ _] Hlocals Hslots Hstack Hvisit Hin. destruct e as [n line|why].
    - refine (explains_by (rho := rho) _ Hin). split; cbn; rewrite ?Hlocals; auto.
      now apply (shows_moved Hvisit).
    - right. apply stop_escapes in Hvisit. apply (visits_sooner Hvisit). lia.
  Qed.

  Lemma tracks_throwing {A} fuel v vs (after : A -> _) :
    tracks fuel throwing (v :: vs) (raise v) after.
  Proof.
    apply tracks_at_event. intros base rho p s here out Hp Hfetch H.
    destruct (Hp) as [_ _ Hpending [slots stack Hslots Hstack Hvisit]].
    inspect H as [] naming Hinstruction.
    destruct (pending p) as [|t ?]; [discriminate|]. apply Forall2_both in Hpending as [Ht _].
    destruct (on_stack (bytecode p)) as [|theirs rest]; [discriminate|].
    granted H as Hsame. injection H as <-.
    destruct (Forall2_uncons Hstack) as (top & below & -> & Htheirs & _).
    destruct (same_term_sound Ht Htheirs Hsame).
    destruct v as [| | | |e| |].
    5: { apply (accounts_for_raising Hp eq_refl Hslots Hstack); [|now left].
         apply (visits_execute Hvisit). now execute Hfetch Hinstruction. }
    all: right; eapply visits_sooner;
      [apply (visits_stuck Hvisit); now execute Hfetch Hinstruction|lia].
  Qed.

  Lemma handler_step {time pc slots stack n line w} :
    visits time (unwinding (Thrown n line) (Build_frame subject pc slots stack), w) ->
    visits (S time)
      (match find_handler subject pc (Thrown 0 0) with
       | Some target => executing (Build_frame subject target slots [Exception (Thrown n line)])
       | None => Throwing (Thrown n line) callers
       end, w).
  Proof. exact visits_next. Qed.

  Lemma catching_sound {base n line paths s} : covers base (unwinding (Thrown n line)) paths [] s ->
    explains base (catching paths) Going executing [Exception (Thrown n line)] s.
  Proof.
    intros Hcovers.
    change (follows 0 base (catching paths) (fun _ => [Exception (Thrown n line)]) (Normal tt, s)).
    apply (follows_each Hcovers). intros p rho Hp. apply follows_rule. intros out H.
    obtain H as target naming Hhandler. injection H as <-.
    destruct (Hp) as [_ _ _ [slots stack Hslots _ Hvisit%handler_step]].
    unfold handler_for in Hhandler. rewrite Hhandler in Hvisit.
    eapply goes_on, (describes_result Hp); [reflexivity|constructor|reflexivity|].
    intros t Ht. apply (shows_moved Hvisit); auto with denotation.
  Qed.

  Lemma escaping_sound {base n line paths s} : covers base (unwinding (Thrown n line)) paths [] s ->
    escaping paths = [] -> visits base (Throwing (Thrown n line) callers, outside s).
  Proof.
    intros (p & rho & Hin & [_ _ _ [slots stack _ _ Hvisit%handler_step]]) H.
    apply (flat_map_nil (x := p)) in H; [|assumption]. unfold apply_rule, handler_for in H.
    destruct (find_handler _ _ _); [discriminate|]. apply (visits_sooner Hvisit). lia.
  Qed.

  (** * Returning *)

  Lemma tracks_returning {A} fuel v vs (after : A -> _) :
    tracks fuel returning (v :: vs) (quit (Return v)) after.
  Proof.
    apply tracks_at_event.
    intros base rho p s here out [_ _ Hpending [slots stack Hslots Hstack Hvisit]] Hfetch H.
    destruct (pending p) as [|t ?]; [discriminate|]. apply Forall2_both in Hpending as [Ht _].
    cbn [hd_error] in H. inspect H as [| | | | | | | | | | | | | |held| |] naming Hinstruction.
    granted H as [Hresult%(is_of_sort_sound Ht) Hheld%(is_of_sort_sound Ht)]%andb_prop.
    right. split; [assumption|]. eapply visits_sooner; [apply (visits_execute Hvisit)|lia].
    execute Hfetch Hinstruction. destruct (sort_eq_dec held VoidSort) as [->|Hvalue].
    - now destruct v.
    - destruct Hstack as [|theirs top ? ? Htheirs _]; [discriminate|].
      granted H as [<-%(same_term_sound Ht Htheirs) Hbool]%andb_prop.
      replace (match returns subject with TBool => narrow v | _ => v end) with v.
      + destruct held; now rewrite ?Hheld.
      + destruct (returns subject); try reflexivity. symmetry.
        apply narrow_bool, (is_of_sort_sound Ht Hbool).
  Qed.

  (** * Calling *)

  Lemma return_step {time f here slots stack v w} : fetch f = Some here ->
    visits time (Returning v (Build_frame subject (at_pc f) slots stack :: callers), w) ->
    visits time (executing (Build_frame subject (next_pc here) slots (push_result v stack)), w).
  Proof.
    unfold fetch. intros Hfetch H%visits_next. cbn [step running pc] in H. rewrite Hfetch in H.
    apply (visits_sooner H). lia.
  Qed.

  (** The step into the callee pays for the unit of fuel that the source spends on a call. *)
  Lemma tracks_call_of {fuel it source test operands m vs} :
    implements fuel it source -> is_orderly m ->
    (forall actual, test actual = true -> source (reported actual) operands = m) ->
    tracks (S fuel) (call_of (length operands) it test) (rev operands ++ vs) m (fun v => v :: vs).
  Proof.
    intros (callee & Hcallee & Harity & Hcall) Horderly Hline.
    apply tracks_at_event. intros base rho p s here out Hp Hfetch H.
    destruct (Hp) as [_ _ Hpending [slots stack Hslots Hstack Hvisit]].
    obtain H as [ts below] naming Hours. destruct (split_pending Hpending Hours) as [Hts Hbelow].
    obtain H as [theirs rest] naming Htheirs.
    apply (pop_operands_related Hstack) in Htheirs
      as (passed & kept & Hpop & Hpassed & Hkept).
    inspect H as [| | | | | | | | | | | | |method| | |] naming Hinstruction.
    granted H as [->%N.eqb_eq Htest]%andb_prop.
    granted H as [<-%(same_terms_sound Hts Hpassed) Hsorts%(are_of_sorts_sound Hts)]%andb_prop.
    injection H as <-.

    eapply visits_execute in Hvisit; cycle 1.
    { execute Hfetch Hinstruction.
      now rewrite Hcallee, Harity, <- (have_sorts_length Hsorts), Hpop. }
    apply (Hcall _ _ _ _ Hsorts) in Hvisit.
    rewrite (current_line_here _ _ Hfetch), (Hline _ Htest) in Hvisit.

    destruct (Horderly s) as [Hlocals Hjumps].
    destruct (m s) as [[v|[| | |e| |]] s']; try contradiction.
    - destruct Hvisit as [Hsort Hvisit%(return_step Hfetch)].
      eapply goes_on, (describes_result Hp); [exact Hsort|exact Hbelow|exact Hlocals|]. intros t Ht.
      apply (shows_moved Hvisit); auto using push_term_sound with denotation.
    - apply (accounts_for_raising Hp Hlocals Hslots Hkept Hvisit). now right; left.
    - right. apply (visits_sooner Hvisit). lia.
    - right. destruct Hvisit as (f & frames & Hvisit). exists f, frames.
      apply (visits_sooner Hvisit). lia.
  Qed.
End Calls.
