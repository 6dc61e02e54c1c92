(** The machine does to the frames of a call what the checker does to their image. *)

From Impc Require Export Checker.Scenes Proof.Patterns Proof.Runs.

(** One call of the function in view. *)
Class activation {ex : execution} := {
  in_scene :> scene;
  began :> beginning;
  callers : list frame;
  members_are_loaded : forall index m, get members index = Some m ->
    item (methods loaded) index = Some m /\ catches_only_throws m = true
}.

(** Shows that the machine can execute the instruction that [Hfetch] and [Hinstruction] name. *)
Ltac execute Hfetch Hinstruction :=
  unfold execute_instruction, fetch in Hfetch |- *; cbn [running pc slots stack];
  rewrite Hfetch, Hinstruction; cbv beta iota zeta.

(** What the machine is doing with its innermost frame, and the frames below. *)
Definition mode := frame -> list frame -> control.
Definition executing : mode := Executing.
Definition unwinding (e : exception) : mode := fun f below => Throwing e (f :: below).

(** The frame that has the place of [l], and these contents. *)
Notation frame_at l := (Build_frame (method_of l) (at_pc l)).

(** The call has ended for the reason [why]. *)
Notation leaves fuel base := (ends_call fuel base callers result_of_call).

Section Images.
  Context {ex : execution} {act : activation}.

  (** The run comes to frames of which [f] is an image, [clock f] or more steps after [base], while
      the source is in the world [w]. *)
  Inductive shows (base : nat) (how : mode) (rho : valuation) (f : image) (w : world) : Prop :=
    Shows j k m' slots stack below
      (Hbacks : backs rho j k (own f) (stored w) m')
      (Hslots : table_related (represents rho j k) (in_slots f) slots)
      (Hstack : Forall2 (represents rho j k) (on_stack f) stack)
      (Hbelow : Forall2 (pictures (represents rho j k)) (suspended f) below)
      (Hvisit : visits (base + N.to_nat (clock f))
                  (how (frame_at f slots stack) (below ++ callers), with_memory w m')).

  (** The frames may have been read by [R], before there were more symbols or cells. *)
  Lemma shows_stepped {base how rho j k f l waiting s slots stack below w m' R} :
    visits (S (base + N.to_nat (clock f)))
      (how (frame_at l slots stack) (below ++ callers), with_memory w m') ->
    backs rho j k s (stored w) m' -> Forall2 (pictures R) waiting below ->
    (forall d v, R d v -> represents rho j k d v) -> table_related R (in_slots l) slots ->
    Forall2 (represents rho j k) (on_stack l) stack -> shows base how rho (stepped f l waiting s) w.
  Proof.
    intros Hvisit Hbacks Hbelow Hmore Hslots Hstack.
    exists j k m' slots stack below; try assumption.
    - exact (table_related_weaken _ _ _ _ Hmore Hslots).
    - refine (Forall2_weaken _ _ _ _ _ Hbelow). intros ? ? [? ? Hits ?].
      split; [exact (table_related_weaken _ _ _ _ Hmore Hits)|eauto using Forall2_weaken].
    - apply (visits_sooner Hvisit). cbn. lia.
  Qed.

  Lemma shows_moved {base how rho j k} {f : image} {target data held slots stack below w m'} :
    visits (S (base + N.to_nat (clock f)))
      (how (Build_frame (method_of f) target slots stack) (below ++ callers), with_memory w m') ->
    backs rho j k (own f) (stored w) m' ->
    Forall2 (pictures (represents rho j k)) (suspended f) below ->
    table_related (represents rho j k) held slots -> Forall2 (represents rho j k) data stack ->
    shows base how rho (moved f target held data) w.
  Proof.
    intros Hvisit Hbacks Hbelow. set (l := Build_layer (in_method f) target held data).
    now apply (shows_stepped (l := l) Hvisit Hbacks Hbelow).
  Qed.

  Lemma leaves_stuck {fuel base time rho j k s w m'} : backs rho j k s (stored w) m' ->
    visits time (Ended Stuck, with_memory w m') -> base <= time -> leaves fuel base Undefined w.
  Proof. intros [] Hvisit Hle. exists m', j. eauto using visits_sooner. Qed.

  Lemma visits_execute {time f frames w next} : visits time (Executing f frames, w) ->
    execute_instruction loaded f frames w = Some next -> visits (S time) next.
  Proof. intros H%visits_next E. cbn [step] in H. now rewrite E in H. Qed.

  Lemma visits_stuck {time f frames w} : visits time (Executing f frames, w) ->
    execute_instruction loaded f frames w = None -> visits (S time) (Ended Stuck, w).
  Proof. intros H%visits_next E. cbn [step] in H. now rewrite E in H. Qed.

  (** * Faults *)

  Lemma no_handler_for_stop l pc why : find_handler (method_of l) pc (Stopped why) = None.
  Proof.
    unfold method_of. destruct (get members _) as [m|] eqn:Hm; [|reflexivity].
    unfold find_handler. destruct (find _ _) as [h|] eqn:Hfound; [exfalso|reflexivity].
    apply find_some in Hfound as [Hin [_ Hcatches]%andb_prop].
    pose proof (proj1 (forallb_forall _ _) (proj2 (members_are_loaded _ _ Hm)) h Hin) as Hclass.
    unfold catches in Hcatches. cbv beta in Hclass. destruct (catch_type h); [|discriminate].
    apply String.eqb_eq in Hclass as ->. now destruct why as [[]| | | | |].
  Qed.

  Lemma stop_escapes {R waiting below why w} : Forall2 (pictures R) waiting below ->
    forall {time l slots stack},
    visits time (unwinding (Stopped why) (frame_at l slots stack) (below ++ callers), w) ->
    visits time (Throwing (Stopped why) callers, w).
  Proof.
    induction 1 as [|? ? waiting below [] _ IH]; intros time l ? ? Hvisit%visits_next.
    all: cbn [step unwinding running pc app] in Hvisit; rewrite no_handler_for_stop in Hvisit.
    2: apply IH in Hvisit.
    all: eauto using visits_sooner.
  Qed.

  Lemma leaves_stopped {fuel base time rho j k s w m' R waiting below why l slots stack} :
    backs rho j k s (stored w) m' -> Forall2 (pictures R) waiting below ->
    visits time (unwinding (Stopped why) (frame_at l slots stack) (below ++ callers),
      with_memory w m') ->
    base <= time -> leaves fuel base (Raise (Stopped why)) w.
  Proof.
    intros [] Hbelow Hvisit%(stop_escapes Hbelow) Hle. exists m', j. eauto using visits_sooner.
  Qed.

  (** The line of a fault in frames that have this line. *)
  Definition reported : N -> N := or_line (current_line callers).

  Lemma current_line_here {R waiting below} :
    Forall2 (pictures R) waiting below -> forall l slots stack,
    current_line (frame_at l slots stack :: below ++ callers) = reported
      (innermost_line (l :: waiting)).
  Proof.
    induction 1 as [|? ? waiting below [] _ IH]; intros l ? ?;
      cbn [current_line innermost_line running pc app].
    all: unfold fetch at 1; destruct (option_map line_of (get _ (at_pc l))) as [[]|].
    all: reflexivity || exact (IH _ empty []).
  Qed.

  (** * Operations *)

  Lemma operands_for_sound {rho j k op data stack ds rest} :
    Forall2 (represents rho j k) data stack -> operands_for op data = Some (ds, rest) ->
    exists vs kept, Forall2 (represents rho j k) ds vs /\ Forall2 (represents rho j k) rest kept /\
      pop_operands (length (fst (signature op))) (narrowed op stack) [] = Some (vs, kept).
  Proof.
    unfold operands_for. intros Hstack H. granted H as Hbool.
    apply (pop_operands_related Hstack) in H as (vs & kept & Hpop & ?).
    exists vs, kept. do 2 (split; [easy|]).
    unfold narrowed. destruct (narrows op), Hstack as [|d v ? ? Hd]; try assumption.
    now rewrite (narrow_bool v (is_held_as_sound Hd Hbool)).
  Qed.

  (** The machine performs [op] as the source does on the values of [ts]. A result may need more
      symbols. *)
  Lemma operation_step {base rho} {f : image} {w here op ds ts rest} :
    shows base executing rho f w -> fetch f = Some here -> instruction_of here = IOperate op ->
    operands_for op (on_stack f) = Some (ds, rest) -> plain_terms ds = Some ts ->
    exists vs, denote_all rho ts vs /\
      match perform op (reported (line_at f)) vs w with
      | (Gave v, w') => forall rho' t, adds_to rho rho' -> denotes rho' t v ->
          shows base executing rho'
            (moved f (next_pc here) (in_slots f)
              (push_datum (snd (signature op)) (Plain t) rest)) w'
      | (Raised why, w') => forall fuel, leaves fuel base (Raise (Stopped why)) w'
      | (Failed, w') => forall fuel, leaves fuel base Undefined w'
      end.
  Proof.
    intros [] Hfetch Hinstruction Hoperands Hplain.
    destruct (operands_for_sound Hstack Hoperands) as (theirs & kept & Htheirs & Hkept & Hpop).
    destruct (plain_terms_sound Htheirs Hplain) as (vs & Hts & Hvs). exists vs.
    split; [assumption|].
    apply (perform_alike op (reported (line_at f)) (backs_alike Hbacks)) in Hvs.
    destruct (perform _ _ vs _) as [ended w'] eqn:Hours.
    destruct Hvs as (ended' & after' & Hperform & j' & Halike & Hrespects & Hended).
    pose proof (fun rho' Hrho => backs_later (rho' := rho') Hbacks Hrho Halike Hrespects) as Hlater.
    eapply visits_execute in Hvisit; cycle 1.
    { unfold line_at in Hperform. rewrite <- (current_line_here Hbelow f slots stack) in Hperform.
      execute Hfetch Hinstruction. now rewrite Hpop, Hperform. }
    destruct ended as [v|why|]; cbn in Hended.
    - destruct Hended as (v' & -> & Hv). intros rho' t Hrho Ht.
      apply perform_gave in Hours as (_ & Hsort & _). rewrite <- (related_sort _ Hv) in Hsort.
      pose proof (represents_more Hrho (evolves_extends _ _ _ _ _ Hrespects) (extends_refl k))
        as Hmore.
      eapply shows_stepped; [exact Hvisit|auto|exact Hbelow|exact Hmore|exact Hslots|].
      apply push_datum_sound; [now exists v|assumption|eauto using Forall2_weaken].
    - subst. intros fuel. apply (leaves_stopped (Hlater _ (adds_nothing _)) Hbelow Hvisit). lia.
    - subst. intros fuel. apply (leaves_stuck (Hlater _ (adds_nothing _)) Hvisit). lia.
  Qed.

  (** * Branches *)

  Lemma branch_step {base rho f w it} : shows base executing rho f w -> branch_at f = Some it ->
    exists a b, denotes rho (first it) a /\ denotes rho (second it) b /\
      shows base executing rho
        (if holds (tests it) (number_in a) (number_in b) then taken it else untaken it) w.
  Proof.
    unfold branch_at. intros [] H. obtain H as here naming Hfetch.
    inspect H as [| | | | | | | | |r target|r target| | | | | | | |] naming Hinstruction.
    - destruct Hstack as [|[a| |] x rest kept Ha Hrest]; try discriminate.
      granted H as [(n & -> & Hn)%(represents_int Ha) _]%andb_prop. injection H as <-.
      exists (Int n), (Int 0). do 2 (split; [easy|]). cbn [tests taken untaken number_in].
      eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
      destruct (holds r n 0); now apply (shows_moved Hvisit Hbacks).
    - destruct Hstack as [|[b| |] y ? ? Hb [|[a| |] x rest kept Ha Hrest]]; try discriminate.
      granted H as [(n & -> & Hn)%(represents_int Ha) [Hint _]%andb_prop]%andb_prop.
      destruct (represents_int Hb Hint) as (m & -> & Hm).
      injection H as <-.
      exists (Int n), (Int m). do 2 (split; [easy|]). cbn [tests taken untaken number_in].
      eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
      destruct (holds r n m); now apply (shows_moved Hvisit Hbacks).
  Qed.

  (** The machine compares references as the source does. *)
  Lemma reference_step {base rho} {f : image} {w here x y wanted target rest a b ours ours'} :
    shows base executing rho f w -> fetch f = Some here ->
    reference_jump (instruction_of here) (on_stack f) = Some (x, y, wanted, target, rest) ->
    is_term a x = true -> is_term b y = true -> denotes rho a ours -> denotes rho b ours' ->
    match same_reference ours ours' with
    | Some same => shows base executing rho
        (moved f (if eqb same wanted then target else next_pc here) (in_slots f) rest) w
    | None => forall fuel, leaves fuel base Undefined w
    end.
  Proof.
    intros [] Hfetch H Hx Hy Ha Hb.
    assert (exists u v kept, represents rho j k x u /\ represents rho j k y v /\
      Forall2 (represents rho j k) rest kept /\ forall frames w,
      execute_instruction loaded (frame_at f slots stack) frames w =
        let? same := same_reference u v in
        let pc := if eqb same wanted then target else next_pc here in
        Some (Executing (Build_frame (method_of f) pc slots kept) frames, w))
      as (u & v & kept & Hu & Hv & Hkept & Hjump).
    { unfold reference_jump in H. inspect H as [] naming Hinstruction.
      - destruct Hstack as [|? u ? kept]; [discriminate|]. injection H as <- <- <- <- <-.
        exists u, Null, kept. split; [assumption|]. split; [now apply represents_constant|].
        split; [assumption|]. intros. now execute Hfetch Hinstruction.
      - destruct Hstack as [|? v ? ? ? [|? u ? kept]]; try discriminate.
        injection H as <- <- <- <- <-. exists u, v, kept. do 3 (split; [assumption|]). intros.
        now execute Hfetch Hinstruction. }
    rewrite (same_reference_alike (alike_injective _ _ _ (backs_alike Hbacks))
               (is_term_sound Ha Hu Hx) (is_term_sound Hb Hv Hy)) in Hjump.
    destruct (same_reference ours ours').
    - now apply (shows_moved (visits_execute Hvisit (Hjump _ _)) Hbacks).
    - intros fuel. apply (leaves_stuck Hbacks (visits_stuck Hvisit (Hjump _ _))). lia.
  Qed.

  Lemma switch_step {base rho} {f : image} {w here cases default key rest} :
    shows base executing rho f w -> fetch f = Some here ->
    instruction_of here = ISwitch cases default ->
    on_stack f = Plain key :: rest -> forall n, denotes rho key (Int n) ->
    shows base executing rho (moved f (switch_target cases default n) (in_slots f) rest) w.
  Proof.
    intros [] Hfetch Hinstruction Hkey n Hn. rewrite Hkey in Hstack.
    apply Forall2_uncons in Hstack as (v & kept & -> & (ours & Hours & Hv) & Hkept).
    destruct (denotes_once Hn Hours). apply related_same in Hv as ->; [|reflexivity].
    eapply visits_execute in Hvisit; [|now execute Hfetch Hinstruction].
    now apply (shows_moved Hvisit Hbacks).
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

  (** * Pieces *)

  Lemma entering_sound {base rho} {f : image} {w here index next} :
    shows base executing rho f w -> fetch f = Some here ->
    instruction_of here = ICall Static index ->
    entering f index = Some next -> shows base executing rho next w.
  Proof.
    unfold entering. intros [] Hfetch Hinstruction H. granted H as _.
    obtain H as piece naming Hpiece. obtain H as [ds rest] naming Hpop. injection H as <-.
    apply (pop_operands_related Hstack) in Hpop as (vs & kept & Hpop & Hvs & Hkept).
    eapply visits_execute in Hvisit; cycle 1.
    { execute Hfetch Hinstruction. unfold invoke.
      now rewrite (proj1 (members_are_loaded _ _ Hpiece)), Hpop. }
    eapply (shows_stepped (below := frame_at f slots kept :: below));
      [|exact Hbacks|constructor; [|exact Hbelow]|auto| |constructor].
    - unfold method_of at 1. cbn [in_method]. rewrite Hpiece. exact Hvisit.
    - exact (Pictures _ (Build_layer _ _ _ _) _ _ Hslots Hkept).
    - apply place_related; [apply is_long_datum_sound|assumption].
  Qed.

  Lemma return_instruction {rho j k l here s d slots stack} frames w :
    fetch l = Some here -> instruction_of here = IReturn s -> returned l s = Some d ->
    Forall2 (represents rho j k) (on_stack l) stack ->
    exists v, represents rho j k d v /\ has_sort v s = true /\
      execute_instruction loaded (frame_at l slots stack) frames w = Some (Returning v frames, w).
  Proof.
    intros Hfetch Hinstruction H Hstack. destruct (sort_eq_dec s VoidSort) as [->|Hvalue].
    { injection H as <-. exists Nothing. split; [now apply represents_constant|].
      now execute Hfetch Hinstruction. }
    assert (Htop : exists v kept, stack = v :: kept /\ represents rho j k d v /\
      is_returned (method_of l) s d = true).
    { unfold returned in H. destruct s; try contradiction; destruct Hstack; try discriminate.
      all: granted H as Hd; injection H as <-; eauto. }
    destruct Htop as (v & kept & -> & Hd & [Hsort%(is_held_as_sound Hd) Hbool]%andb_prop).
    exists v. do 2 (split; [assumption|]). execute Hfetch Hinstruction.
    replace (match returns (method_of l) with TBool => narrow v | _ => v end) with v.
    - destruct s; now rewrite ?Hsort.
    - destruct (returns _); try reflexivity. symmetry.
      apply narrow_bool, (is_held_as_sound Hd Hbool).
  Qed.

  Lemma return_step {time l here slots stack frames v w} : fetch l = Some here ->
    visits time (Returning v (frame_at l slots stack :: frames), w) ->
    visits time (Executing
      (Build_frame (method_of l) (next_pc here) slots (push_result v stack)) frames, w).
  Proof.
    unfold fetch. intros Hfetch H%visits_next. cbn [step running pc] in H. rewrite Hfetch in H.
    apply (visits_sooner H). lia.
  Qed.

  Lemma leaving_sound {base rho} {f : image} {w here s next} :
    shows base executing rho f w -> fetch f = Some here -> instruction_of here = IReturn s ->
    leaving f s = Some next -> shows base executing rho next w.
  Proof.
    unfold leaving. intros [] Hfetch Hinstruction H.
    destruct Hbelow as [|caller ? waiting below [its kept Hits Hkept] Hbelow]; [discriminate|].
    obtain H as d naming Hreturned. obtain H as call naming Hcall. injection H as <-.
    edestruct (@return_instruction rho j k f) as (v & Hd & Hsort & Hreturn); [eassumption..|].
    apply (visits_execute Hvisit), (return_step Hcall) in Hreturn.
    eapply shows_stepped; [exact Hreturn|exact Hbacks|exact Hbelow|auto|exact Hits|].
    now apply push_datum_sound.
  Qed.

  (** * Silent steps *)

  Lemma silent_operation_sound {base rho} {f : image} {w here op next} :
    shows base executing rho f w -> fetch f = Some here -> instruction_of here = IOperate op ->
    silent_operation f here op = Some next -> shows base executing rho next w.
  Proof.
    unfold silent_operation. intros Hshows Hfetch Hinstruction H.
    obtain H as [ds rest] naming Hoperands. inspect H as [[d s]|] naming Hown.
    - injection H as <-. destruct Hshows.
      destruct (operands_for_sound Hstack Hoperands) as (vs & kept & Hvs & Hkept & Hpop).
      set (line := current_line (frame_at f slots stack :: below ++ callers)).
      destruct (own_operation_sound Hbacks line Hvs Hown)
        as (Hsorts & Hsort & k' & v & after' & Hmeaning & Hk & Hd & Hlater).
      apply (is_held_as_sound Hd) in Hsort.
      eapply visits_execute in Hvisit; cycle 1.
      { execute Hfetch Hinstruction. unfold perform. fold line. cbn [with_memory stored printed].
        now rewrite Hpop, Hsorts, Hmeaning, Hsort. }
      pose proof (represents_more (adds_nothing rho) (extends_refl j) Hk) as Hmore.
      eapply shows_stepped; [exact Hvisit|exact Hlater|exact Hbelow|exact Hmore|exact Hslots|].
      apply push_datum_sound; eauto using Forall2_weaken.
    - obtain H as ts naming Hplain. obtain H as t naming Hsimple. injection H as <-.
      destruct (operation_step Hshows Hfetch Hinstruction Hoperands Hplain) as (vs & Hvs & Hnext).
      destruct (simplify_sound Hvs Hsimple) as (v & Ht & Hpure).
      rewrite Hpure in Hnext. exact (Hnext _ _ (adds_nothing _) Ht).
  Qed.

  Lemma silent_step_sound {base rho f w next} :
    shows base executing rho f w -> silent_step f = Some next -> shows base executing rho next w.
  Proof.
    unfold silent_step. intros Hshows H. obtain H as here naming Hfetch. destruct (Hshows).
    (* The image is right if the instruction leads to a frame that it is an image of. *)
    assert (Hafter : forall target held data slots' stack',
      Some (moved f target held data) = Some next ->
      execute_instruction loaded (frame_at f slots stack) (below ++ callers) (with_memory w m')
        = Some (Executing (Build_frame (method_of f) target slots' stack') (below ++ callers),
          with_memory w m') ->
      table_related (represents rho j k) held slots' -> Forall2 (represents rho j k) data stack' ->
      shows base executing rho next w).
    { intros ? ? ? ? ? [= <-] Hnext%(visits_execute Hvisit).
      exact (shows_moved Hnext Hbacks Hbelow). }
    inspect H as [|v|s slot|s slot|slot amount| | | |op| | |target|cases default|[] index|s| | | |]
      naming Hinstruction.
    (* IPop, IDup and ISwap *)
    6-8: obtain H as rearranged naming Hrearranged;
      apply (rearrange_related is_long_datum_sound Hstack) in Hrearranged as (? & E & ?);
      eapply (Hafter _ _ _ _ _ H); [execute Hfetch Hinstruction; now rewrite E|assumption..].
    - (* INop *)
      eapply (Hafter _ _ _ _ _ H); [now execute Hfetch Hinstruction|assumption..].
    - (* IPush *)
      granted H as Hconstant. eapply (Hafter _ _ _ _ _ H); [now execute Hfetch Hinstruction|..].
      all: auto using represents_constant with denotation.
    - (* ILoad *)
      obtain H as d naming Hd. granted H as Hsort. apply Hslots in Hd as (v & Hv & Hd).
      eapply (Hafter _ _ _ _ _ H).
      { execute Hfetch Hinstruction. now rewrite Hv, (is_held_as_sound Hd Hsort). }
      all: auto.
    - (* IStore *)
      destruct Hstack as [|d v rest kept Hd Hrest]; [discriminate|]. granted H as Hsort.
      eapply (Hafter _ _ _ _ _ H).
      { execute Hfetch Hinstruction. now rewrite (is_held_as_sound Hd Hsort). }
      all: auto with denotation.
    - (* IIncrement *)
      obtain H as [t| |] naming Ht. obtain H as sum naming Hsum.
      apply Hslots in Ht as (v & Hv & ours & Ht & Hours).
      destruct (plus_sound Ht Hsum) as (n & -> & _ & Hn).
      apply related_same in Hours as ->; [|easy].
      eapply (Hafter _ _ _ _ _ H); [execute Hfetch Hinstruction; now rewrite Hv|..].
      all: auto using represents_constant with denotation.
    - (* IOperate *) exact (silent_operation_sound Hshows Hfetch Hinstruction H).
    - (* IIfZero *) exact (silent_branch_sound Hshows H).
    - (* IIf *) exact (silent_branch_sound Hshows H).
    - (* IGoto *)
      eapply (Hafter _ _ _ _ _ H); [now execute Hfetch Hinstruction|assumption..].
    - (* ISwitch *)
      inspect H as [|[[[[] key| | | | | | | |]|]| |] rest] naming Hkey. injection H as <-.
      exact (switch_step Hshows Hfetch Hinstruction Hkey key eq_refl).
    - (* ICall *) exact (entering_sound Hshows Hfetch Hinstruction H).
    - (* IReturn *) exact (leaving_sound Hshows Hfetch Hinstruction H).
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
