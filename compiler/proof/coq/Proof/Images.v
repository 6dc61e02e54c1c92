(** The machine does to a frame what the checker does to its image. *)

From Impc Require Export Checker.Methods Proof.Operations Proof.Runs.

(** One call of the method in view. *)
Class activation := {
  in_scene :> scene;
  callers : list frame;
  spares_faults : catches_only_throws subject = true
}.

(** Shows that the machine can execute the instruction that [Hfetch] and [Hinstruction] name. *)
Ltac execute Hfetch Hinstruction :=
  unfold execute_instruction, fetch in Hfetch |- *; cbn [running pc slots stack];
  rewrite Hfetch, Hinstruction; cbv beta iota zeta.

Section Images.
  Context {ex : execution} {act : activation}.

  (** What the machine is doing with the frame of the activation. *)
  Definition mode := frame -> control.
  Definition executing : mode := fun f => Executing f callers.
  Definition unwinding (e : exception) : mode := fun f => Throwing e (f :: callers).

  (** The run comes to a frame of which [f] is an image, [clock f] or more steps after [base]. *)
  Inductive shows (base : nat) (how : mode) (rho : valuation) (f : image) (w : world) : Prop :=
    Shows slots stack
      (Hslots : denote_table rho (in_slots f) slots)
      (Hstack : denote_all rho (on_stack f) stack)
      (Hvisit : visits (base + N.to_nat (clock f))
                  (how (Build_frame subject (at_pc f) slots stack), w)).

  Lemma shows_moved {base how rho f target term_slots term_stack slots stack w} :
    visits (S (base + N.to_nat (clock f))) (how (Build_frame subject target slots stack), w) ->
    denote_table rho term_slots slots -> denote_all rho term_stack stack ->
    shows base how rho (moved f target term_slots term_stack) w.
  Proof.
    intros Hvisit Hslots Hstack. exists slots stack; [assumption..|].
    apply (visits_sooner Hvisit). cbn. lia.
  Qed.

  Lemma visits_execute {time f frames w next} : visits time (Executing f frames, w) ->
    execute_instruction loaded f frames w = Some next -> visits (S time) next.
  Proof. intros H%visits_next E. cbn [step] in H. now rewrite E in H. Qed.

  Lemma visits_stuck {time f frames w} : visits time (Executing f frames, w) ->
    execute_instruction loaded f frames w = None -> visits (S time) (Ended Stuck, w).
  Proof. intros H%visits_next E. cbn [step] in H. now rewrite E in H. Qed.

  (** * Faults *)

  Lemma no_handler_for_stop pc why : find_handler subject pc (Stopped why) = None.
  Proof.
    unfold find_handler. destruct (find _ _) as [h|] eqn:Hfound; [exfalso|reflexivity].
    apply find_some in Hfound as [Hin [_ Hcatches]%andb_prop].
    pose proof (proj1 (forallb_forall _ _) spares_faults h Hin) as Hclass.
    unfold catches in Hcatches. cbv beta in Hclass. destruct (catch_type h); [|discriminate].
    apply String.eqb_eq in Hclass as ->. now destruct why as [[]| | |].
  Qed.

  Lemma stop_escapes {time why pc slots stack w} :
    visits time (unwinding (Stopped why) (Build_frame subject pc slots stack), w) ->
    visits time (Throwing (Stopped why) callers, w).
  Proof.
    intros H%visits_next. cbn [step unwinding running Machine.pc] in H.
    rewrite no_handler_for_stop in H. eauto using visits_sooner.
  Qed.

  (** The line of a fault at an instruction that has this line. *)
  Definition reported (line : N) : N := match line with 0%N => current_line callers | _ => line end.

  Lemma current_line_here {f here} slots stack : fetch f = Some here ->
    current_line (Build_frame subject (at_pc f) slots stack :: callers) = reported (line_of here).
  Proof. unfold fetch. cbn. now intros ->. Qed.

  (** * Operations *)

  Lemma operands_for_sound {rho op terms stack ts rest} :
    denote_all rho terms stack -> operands_for op terms = Some (ts, rest) ->
    exists vs below, denote_all rho ts vs /\ denote_all rho rest below /\
      pop_operands (length (fst (signature op))) (narrowed op stack) [] = Some (vs, below).
  Proof.
    unfold operands_for. intros Hstack H. granted H as Hbool.
    apply (pop_operands_related Hstack) in H as (vs & below & Hpop & ?).
    exists vs, below. do 2 (split; [easy|]).
    unfold narrowed. destruct (narrows op), Hstack as [|t v ? ? Ht]; try assumption.
    now rewrite (narrow_bool v (is_of_sort_sound Ht Hbool)).
  Qed.

  (** The machine performs [op] on the values of [ts]. A result may need more symbols. *)
  Lemma operation_step {base rho f w here op ts rest} :
    shows base executing rho f w -> fetch f = Some here -> instruction_of here = IOperate op ->
    operands_for op (on_stack f) = Some (ts, rest) ->
    exists vs, denote_all rho ts vs /\
      match perform op (reported (line_of here)) vs w with
      | (Gave v, w') => forall more t, denotes (rho ++ more) t v ->
          shows base executing (rho ++ more)
            (moved f (next_pc here) (in_slots f) (push_term (snd (signature op)) t rest)) w'
      | (Raised why, w') => visits base (Throwing (Stopped why) callers, w')
      | (Failed, w') => visits base (Ended Stuck, w')
      end.
  Proof.
    intros [slots stack Hslots Hstack Hvisit] Hfetch Hinstruction Hoperands.
    destruct (operands_for_sound Hstack Hoperands) as (vs & below & Hvs & Hbelow & Hpop).
    exists vs. split; [assumption|]. destruct (perform _ _ _ _) as [ended w'] eqn:Hperform.
    eapply visits_execute in Hvisit; cycle 1.
    { rewrite <- (current_line_here slots stack Hfetch) in Hperform.
      execute Hfetch Hinstruction. now rewrite Hpop, Hperform. }
    destruct ended as [v|why|].
    - intros more t Ht. apply perform_gave in Hperform as (_ & Hsort & _).
      apply (shows_moved Hvisit); auto using push_term_sound with denotation.
    - apply stop_escapes in Hvisit. apply (visits_sooner Hvisit). lia.
    - apply (visits_sooner Hvisit). lia.
  Qed.

  (** * Branches *)

  Lemma branch_step {base rho f w it} : shows base executing rho f w -> branch_at f = Some it ->
    exists a b, denotes rho (first it) a /\ denotes rho (second it) b /\
      shows base executing rho
        (if holds (tests it) (number_in a) (number_in b) then taken it else untaken it) w.
  Proof.
    unfold branch_at. intros [slots stack Hslots Hstack Hvisit] H. obtain H as here naming Hfetch.
    inspect H as [| | | | | | | | |r target|r target| | | | | |] naming Hinstruction.
    - destruct Hstack as [|a x rest below Ha Hrest]; [discriminate|].
      granted H as [Hint _]%andb_prop. injection H as <-.
      destruct (number_inv x W32 (is_of_sort_sound Ha Hint)) as (n & -> & _).
      exists (Int n), (Int 0). do 2 (split; [easy|]). cbn [tests taken untaken number_in].
      eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
      destruct (holds r n 0); now apply (shows_moved Hvisit).
    - destruct Hstack as [|b y ? ? Hb [|a x rest below Ha Hrest]]; try discriminate.
      granted H as [Ha_int [Hb_int _]%andb_prop]%andb_prop. injection H as <-.
      destruct (number_inv x W32 (is_of_sort_sound Ha Ha_int)) as (n & -> & _).
      destruct (number_inv y W32 (is_of_sort_sound Hb Hb_int)) as (m & -> & _).
      exists (Int n), (Int m). do 2 (split; [easy|]). cbn [tests taken untaken number_in].
      eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
      destruct (holds r n m); now apply (shows_moved Hvisit).
  Qed.

  Lemma known_truth_sound {rho r a b x y truth} : denotes rho a x -> denotes rho b y ->
    known_truth r a b = Some truth -> holds r (number_in x) (number_in y) = truth.
  Proof. destruct a, b; try discriminate. now intros -> -> [= <-]. Qed.

  Lemma silent_branch_sound {base rho f w next} :
    shows base executing rho f w -> silent_branch f = Some next -> shows base executing rho next w.
  Proof.
    unfold silent_branch. intros Hshows H.
    obtain H as it naming Hbranch. obtain H as is_taken naming Hknown. injection H as <-.
    destruct (branch_step Hshows Hbranch) as (a & b & Ha & Hb & Hnext).
    now rewrite <- (known_truth_sound Ha Hb Hknown).
  Qed.

  (** * Silent steps *)

  (** The image [next] is right if the instruction leads to a frame that it is an image of. *)
  Lemma shows_after {base rho f w now next target term_slots term_stack slots stack} :
    visits (base + N.to_nat (clock f)) (executing now, w) ->
    Some (moved f target term_slots term_stack) = Some next ->
    execute_instruction loaded now callers w
      = Some (executing (Build_frame subject target slots stack), w) ->
    denote_table rho term_slots slots -> denote_all rho term_stack stack ->
    shows base executing rho next w.
  Proof. intros Hvisit [= <-] Hnext%(visits_execute Hvisit). exact (shows_moved Hnext). Qed.

  Lemma silent_operation_sound {base rho f w here op ts rest t} :
    shows base executing rho f w -> fetch f = Some here -> instruction_of here = IOperate op ->
    operands_for op (on_stack f) = Some (ts, rest) -> simplify op ts = Some t ->
    shows base executing rho
      (moved f (next_pc here) (in_slots f) (push_term (snd (signature op)) t rest)) w.
  Proof.
    intros Hshows Hfetch Hinstruction Hoperands Hsimple.
    destruct (operation_step Hshows Hfetch Hinstruction Hoperands) as (vs & Hvs & Hnext).
    destruct (simplify_sound Hvs Hsimple) as (v & Ht & Hpure).
    rewrite Hpure in Hnext. specialize (Hnext [] t). rewrite app_nil_r in Hnext. auto.
  Qed.

  Lemma silent_step_sound {base rho f w next} :
    shows base executing rho f w -> silent_step f = Some next -> shows base executing rho next w.
  Proof.
    unfold silent_step. intros Hshows H. obtain H as here naming Hfetch.
    destruct (Hshows) as [slots stack Hslots Hstack Hvisit].
    inspect H as [|v|s slot|s slot|slot amount| | | |op| | |target| | | | |] naming Hinstruction.
    (* IPop, IDup and ISwap *)
    6-8: obtain H as rearranged naming Hrearranged;
      apply (rearrange_related is_long_term_sound Hstack) in Hrearranged as (? & E & ?);
      eapply (shows_after Hvisit H); [execute Hfetch Hinstruction; now rewrite E|assumption..].
    - (* INop *)
      eapply (shows_after Hvisit H); [now execute Hfetch Hinstruction|assumption..].
    - (* IPush *)
      eapply (shows_after Hvisit H); [now execute Hfetch Hinstruction|auto with denotation..].
    - (* ILoad *)
      obtain H as t naming Ht. granted H as Hsort. apply Hslots in Ht as (v & Hv & Ht).
      eapply (shows_after Hvisit H).
      { execute Hfetch Hinstruction. now rewrite Hv, (is_of_sort_sound Ht Hsort). }
      all: auto.
    - (* IStore *)
      destruct Hstack as [|t v rest below Ht Hrest]; [discriminate|]. granted H as Hsort.
      eapply (shows_after Hvisit H).
      { execute Hfetch Hinstruction. now rewrite (is_of_sort_sound Ht Hsort). }
      all: auto with denotation.
    - (* IIncrement *)
      obtain H as t naming Ht. obtain H as sum naming Hsum. apply Hslots in Ht as (v & Hv & Ht).
      destruct (plus_sound Ht Hsum) as (n & -> & _ & Hn).
      eapply (shows_after Hvisit H);
        [execute Hfetch Hinstruction; now rewrite Hv|auto with denotation..].
    - (* IOperate *)
      obtain H as [ts rest] naming Hoperands. obtain H as t naming Hsimple. injection H as <-.
      exact (silent_operation_sound Hshows Hfetch Hinstruction Hoperands Hsimple).
    - (* IIfZero *)
      exact (silent_branch_sound Hshows H).
    - (* IIf *)
      exact (silent_branch_sound Hshows H).
    - (* IGoto *)
      eapply (shows_after Hvisit H); [now execute Hfetch Hinstruction|assumption..].
  Qed.

  Lemma run_silently_sound {base rho w} fuel : forall f,
    shows base executing rho f w -> shows base executing rho (run_silently fuel f) w.
  Proof.
    induction fuel as [|fuel IH]; intros f Hshows; cbn [run_silently]; [assumption|].
    destruct (silent_step f) eqn:Hstep; eauto using silent_step_sound.
  Qed.

  Lemma run_until_sound {base rho w goal fuel} : forall {f last},
    shows base executing rho f w -> run_until goal fuel f = Some last ->
    shows base executing rho last w /\ goal last = true.
  Proof.
    induction fuel as [|fuel IH]; intros f last Hshows H; cbn [run_until] in H.
    all: inspect H as [|] naming Hgoal; [now injection H as <-|..].
    obtain H as next naming Hstep. exact (IH _ _ (silent_step_sound Hshows Hstep) H).
  Qed.
End Images.
