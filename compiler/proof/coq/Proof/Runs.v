(** Facts about runs of the machine, and why a simulation in one direction gives both. *)

From Impc Require Export Proof.Stores.

(** * Steps *)

Lemma steps_ended c count how w : steps c count (Ended how, w) = (Ended how, w).
Proof. now destruct count. Qed.

Lemma steps_first c count now : steps c (S count) now = steps c count (step c now).
Proof. destruct now as [[] w]; try reflexivity. symmetry. apply steps_ended. Qed.

Lemma steps_add c first second now :
  steps c (first + second) now = steps c second (steps c first now).
Proof.
  revert now; induction first as [|first IH]; intros now; [reflexivity|].
  cbn [Nat.add]. now rewrite !steps_first.
Qed.

(** * Output only grows *)

Definition grows_to (w w' : world) : Prop := exists more, printed w' = more ++ printed w.

Lemma grows_to_refl w : grows_to w w.
Proof. now exists []. Qed.

Lemma perform_grows op line operands w : grows_to w (snd (perform op line operands w)).
Proof.
  unfold perform. destruct (have_sorts _ _); [|now exists []].
  destruct (meaning _ _ _ _); try now exists []. eexists. apply rev_append_rev.
Qed.

Lemma execute_instruction_grows {c f callers w next} :
  execute_instruction c f callers w = Some next -> grows_to w (snd next).
Proof.
  unfold execute_instruction. intros H. cbv zeta in H.
  repeat lazymatch type of H with
         | match perform ?op ?line ?operands w with _ => _ end = _ =>
             pose proof (perform_grows op line operands w); destruct (perform op line operands w)
         | match ?it with _ => _ end = _ => destruct it; try discriminate H
         end.
  all: injection H as <-; auto using grows_to_refl.
Qed.

Lemma step_grows c now : grows_to (snd now) (snd (step c now)).
Proof.
  destruct now as [[f callers|v []|e []|how] w]; cbn [step]; try apply grows_to_refl.
  destruct (execute_instruction c f callers w) eqn:E; [|apply grows_to_refl].
  exact (execute_instruction_grows E).
Qed.

Lemma steps_grow c count : forall now, grows_to (snd now) (snd (steps c count now)).
Proof.
  induction count as [|count IH]; intros now; [apply grows_to_refl|]. rewrite steps_first.
  destruct (step_grows c now) as [first Hfirst], (IH (step c now)) as [later Hlater].
  exists (later ++ first). now rewrite Hlater, Hfirst, app_assoc.
Qed.

(** * Equivalence from simulation *)

(** More fuel shows more of the same run. *)
Definition monotone (r : run) : Prop := forall n m, n <= m ->
  prefix (stdout (r n)) (stdout (r m)) /\ (ends (r n) <> OutOfFuel -> r m = r n).

Lemma run_class_monotone c i : monotone (run_class c i).
Proof.
  intros n m Hle. unfold run_class. replace m with (n + (m - n)) by lia. rewrite steps_add.
  generalize (steps c n (boot c i)) as now. intros now. split.
  - destruct (steps_grow c (m - n) now) as [more Hmore]. exists (rev more).
    cbn. unfold rev'. now rewrite <- !rev_alt, Hmore, rev_app_distr.
  - destruct now as [[] w]; cbn [observe_machine observe ends fst]; try easy.
    now rewrite steps_ended.
Qed.

(** Whatever [a] shows, [b] shows too, and it takes at least as much fuel. *)
Definition simulates (b a : run) : Prop := forall n, exists m,
  b m = a n /\ (ends (a n) = OutOfFuel -> n <= m).

Lemma prefix_refl bytes : prefix bytes bytes.
Proof. exists []. now rewrite app_nil_r. Qed.

Lemma simulation_refines a b : simulates b a -> refines a b.
Proof. intros H n. destruct (H n) as (m & E & _). exists m. rewrite E. auto using prefix_refl. Qed.

(** With [n] units of fuel [a] has ended, or has taken [b] through at least [n] units. *)
Lemma simulation_is_refined a b : monotone b -> simulates b a -> refines b a.
Proof.
  intros Hmonotone H n. exists n. destruct (H n) as (m & E & Hprogress). rewrite <- E in *.
  destruct (le_lt_dec n m) as [Hle|Hlt]; [now apply Hmonotone|].
  assert (Hended : ends (b m) <> OutOfFuel) by (intros Hfuel%Hprogress; lia).
  destruct (Hmonotone m n) as [_ Hsame]; [lia|]. rewrite (Hsame Hended). auto using prefix_refl.
Qed.

(** * One run *)

(** The run that the rest of the proof follows. *)
Class execution := { loaded : class; origin : machine }.

Section Visits.
  Context {ex : execution}.

  (** The run comes to [now], after at least [time] steps. *)
  Definition visits (time : nat) (now : machine) : Prop :=
    exists count, time <= count /\ steps loaded count origin = now.

  Lemma visits_sooner {time sooner now} : visits time now -> sooner <= time -> visits sooner now.
  Proof. intros (count & Hcount & H) Hle. exists count. split; [lia|assumption]. Qed.

  Lemma visits_next {time now} : visits time now -> visits (S time) (step loaded now).
  Proof.
    intros (count & Hcount & <-). exists (count + 1). split; [lia|].
    now rewrite steps_add, steps_first.
  Qed.

  Context {began : beginning}.

  (** The code that starts at [time] has ended a call for the reason [why], with the source in the
      world [w]. The call was made from [frames], for a result of the type [t]. *)
  Definition ends_call (fuel time : nat) (frames : list frame) (t : type) (why : abrupt) (w : world)
      : Prop :=
    exists m', advances first_renaming first_memory (stored w) m' (fun j =>
      let w' := with_memory w m' in
      match why with
      | Return v =>
          has_type v t = true /\ exists v', related j v v' /\ visits time (Returning v' frames, w')
      | Raise e => visits time (Throwing e frames, w')
      | Undefined => visits time (Ended Stuck, w')
      | Timeout => exists f below, visits (time + fuel) (Executing f below, w')
      | Break | Continue => False
      end).

  Lemma ends_call_sooner {fuel time fuel' time' frames t why w} :
    ends_call fuel time frames t why w -> time' <= time -> time' + fuel' <= time + fuel ->
    ends_call fuel' time' frames t why w.
  Proof.
    intros (m' & j & ? & ? & Hend) ? ?. exists m', j. do 2 (split; [assumption|]).
    destruct why; cbn in *; eauto using visits_sooner.
    - destruct Hend as (? & ? & ? & ?). eauto using visits_sooner.
    - destruct Hend as (f & below & ?). eauto using visits_sooner.
  Qed.
End Visits.
