(** What it means for a checker to be right about a computation, and the rules of the combinators.

    This is a Hoare logic. Suppose that the source and the machine are in step as some path says.
    When the source runs on, the machine gets in step with it as some path of the flow says. *)

From Impc Require Export Proof.Images.

Lemma same_exit_spec x y : reflect (x = y) (same_exit x y).
Proof. destruct x, y; now constructor. Qed.

Lemma in_taking x p paths : In p (taking x paths) <-> In (x, p) paths.
Proof.
  unfold taking. rewrite in_map_iff. split.
  - intros ([y q] & <- & [Hin Hsame]%filter_In). cbn in *.
    now destruct (same_exit_spec y x) as [<-|].
  - intros Hin. exists (x, p). rewrite filter_In. now destruct x.
Qed.

Lemma in_on_other {x y p before after paths} :
  y <> x -> In (y, p) (before paths) -> In (y, p) (on x before after paths).
Proof.
  intros Hother Hin. apply in_or_app. left. apply filter_In. cbn. now destruct (same_exit_spec y x).
Qed.

(** The check has failed, so nothing need be shown. *)
Definition is_lost (paths : flow) : Prop := exists p, In (Lost, p) paths.

(** The exit by which paths follow the source when it ends abruptly, if they do. *)
Definition exit_for (why : abrupt) : option exit :=
  match why with
  | Break => Some Breaking
  | Continue => Some Continuing
  | Raise (Thrown _ _) => Some Raising
  | _ => None
  end.

Lemma never_going why : exit_for why <> Some Going.
Proof. now destruct why as [| | |[]| |]. Qed.

Section Flow.
  Context {ex : execution} {act : activation}.

  (** The source is in the state [s], with the values [vs] pending, and the run comes to a frame.
      Both are as [p] says, for one value of each symbol. *)
  Record describes (base : nat) (how : mode) (rho : valuation) (p : path) (vs : list value)
      (s : state) : Prop := Describes {
    counts_symbols : symbols p = N.of_nat (length rho);
    knows_variables : denote_table rho (variables p) (locals s);
    knows_pending : denote_all rho (pending p) vs;
    knows_frame : shows base how rho (bytecode p) (outside s)
  }.

  (** One of [paths] describes the two sides. *)
  Definition covers (base : nat) (how : mode) (paths : list path) (vs : list value) (s : state)
      : Prop :=
    exists p rho, In p paths /\ describes base how rho p vs s.

  (** One of the paths that leave by [x] describes the two sides, unless the check has failed. *)
  Definition explains (base : nat) (out : flow) (x : exit) (how : mode) (vs : list value)
      (s : state) : Prop :=
    is_lost out \/ covers base how (taking x out) vs s.

  (** The machine has followed the source to an abrupt end. *)
  Definition accounts_for (fuel base : nat) (out : flow) (why : abrupt) (s : state) : Prop :=
    match exit_for why with
    | Some x => explains base out x match why with Raise e => unwinding e | _ => executing end [] s
    | None => is_lost out \/ leaves fuel base why (outside s)
    end.

  (** The machine has followed the source to [ended]. [after] gives the values then pending. *)
  Definition follows {A} (fuel base : nat) (out : flow) (after : A -> list value)
      (ended : completion A * state) : Prop :=
    match ended with
    | (Normal a, s) => explains base out Going executing (after a) s
    | (Abrupt why, s) => accounts_for fuel base out why s
    end.

  (** [check] is right about [m], which starts with [before] pending. If [m] times out, the machine
      has taken at least [fuel] steps. *)
  Definition tracks {A} (fuel : nat) (check : checker) (before : list value) (m : computation A)
      (after : A -> list value) : Prop :=
    forall base paths s, covers base executing paths before s ->
      follows fuel base (check paths) after (m s).

  (** [check] is right when the source does nothing, but for a change in what is pending. *)
  Definition adjusts (check : checker) (before after : list value) : Prop :=
    tracks 0 check before (give tt) (fun _ => after).

  (** * Weakening *)

  Lemma explains_by {base out x how rho p vs s} :
    describes base how rho p vs s -> In (x, p) out -> explains base out x how vs s.
  Proof. intros Hp Hin%in_taking. right. now exists p, rho. Qed.

  Lemma explains_kept {base out out' x how vs s} : explains base out x how vs s ->
    (forall y p, y = Lost \/ y = x -> In (y, p) out -> In (y, p) out') ->
    explains base out' x how vs s.
  Proof.
    intros [[p Hlost]|(p & rho & Hin%in_taking & Hp)] Hkept.
    - left. exists p. auto.
    - apply (explains_by Hp). auto.
  Qed.

  Lemma accounts_for_kept {fuel base out out' why s} : accounts_for fuel base out why s ->
    (forall y p, y = Lost \/ Some y = exit_for why -> In (y, p) out -> In (y, p) out') ->
    accounts_for fuel base out' why s.
  Proof.
    unfold accounts_for. destruct (exit_for why) as [x|]; intros H Hkept.
    - apply (explains_kept H). intros y p [->| ->]; auto.
    - destruct H as [[p Hlost]|]; [left; exists p|]; auto.
  Qed.

  Lemma follows_more {A fuel base out out'} {after : A -> _} {ended} :
    follows fuel base out after ended -> incl out out' -> follows fuel base out' after ended.
  Proof.
    destruct ended as [[a|why] s]; intros H Hincl.
    - apply (explains_kept H). auto.
    - apply (accounts_for_kept H). auto.
  Qed.

  Lemma follows_lost {A} fuel base out (after : A -> _) ended :
    is_lost out -> follows fuel base out after ended.
  Proof.
    destruct ended as [[a|why] s]; [now left|]. cbn. unfold accounts_for.
    destruct (exit_for why); now left.
  Qed.

  Lemma covers_sooner base sooner how paths vs s :
    covers base how paths vs s -> sooner <= base -> covers sooner how paths vs s.
  Proof.
    intros (p & rho & Hin & [? ? ? []]) Hle. exists p, rho.
    split; [assumption|]. split; try assumption.
    exists j k m' slots stack below; [assumption..|]. apply (visits_sooner Hvisit). lia.
  Qed.

  (** A step that the machine has taken can stand for a unit of fuel. *)
  Lemma follows_after_step {A} fuel base out (after : A -> _) ended :
    follows fuel (S base) out after ended -> follows (S fuel) base out after ended.
  Proof.
    destruct ended as [[a|why] s]; cbn; [|unfold accounts_for; destruct (exit_for why)].
    all: intros [Hlost|H]; [now left|right].
    1, 2: eauto using covers_sooner.
    apply (ends_call_sooner H); lia.
  Qed.

  (** * Resuming the paths of one exit *)

  Lemma explains_on_other {base x y before after paths how vs s} :
    explains base (before paths) y how vs s -> y <> x -> Lost <> x ->
    explains base (on x before after paths) y how vs s.
  Proof.
    intros H Hy Hlost. apply (explains_kept H). intros z p [->| ->]; now apply in_on_other.
  Qed.

  Lemma accounts_for_on_other {fuel base x before after paths why s} :
    accounts_for fuel base (before paths) why s -> exit_for why <> Some x -> Lost <> x ->
    accounts_for fuel base (on x before after paths) why s.
  Proof.
    intros H Hwhy Hlost. apply (accounts_for_kept H).
    intros y p Hy. apply in_on_other. destruct Hy; congruence.
  Qed.

  Lemma follows_on {A fuel base x before after paths how vs s} {pending : A -> _} {ended} :
    explains base (before paths) x how vs s -> Lost <> x ->
    (covers base how (taking x (before paths)) vs s ->
     follows fuel base (after (taking x (before paths))) pending ended) ->
    follows fuel base (on x before after paths) pending ended.
  Proof.
    intros [[p Hlost]|Hcovers] Hx Hafter.
    - apply follows_lost. exists p. now apply in_on_other.
    - apply (follows_more (Hafter Hcovers)), incl_appr, incl_refl.
  Qed.

  (** * Rules for single paths *)

  Lemma follows_each {A fuel base how paths vs s} {f : path -> flow} {after : A -> _} {ended} :
    covers base how paths vs s ->
    (forall p rho, describes base how rho p vs s -> follows fuel base (f p) after ended) ->
    follows fuel base (flat_map f paths) after ended.
  Proof.
    intros (p & rho & Hin & Hp) H. apply (follows_more (H _ _ Hp)).
    intros it Hit. apply in_flat_map. eauto.
  Qed.

  Lemma follows_rule {A} fuel base (r : rule) p (after : A -> _) ended :
    (forall out, r p = Some out -> follows fuel base out after ended) ->
    follows fuel base (apply_rule r p) after ended.
  Proof.
    unfold apply_rule. destruct (r p); [auto|]. intros _. apply follows_lost. exists p. now left.
  Qed.

  Lemma tracks_each {A} fuel (r : rule) before (m : computation A) after :
    (forall base rho p s out, describes base executing rho p before s -> r p = Some out ->
                              follows fuel base out after (m s)) ->
    tracks fuel (each r) before m after.
  Proof. intros H base paths s Hcovers. eapply follows_each; eauto using follows_rule. Qed.

  (** * Rules for computations *)

  Lemma explains_leave {base x how paths vs s} :
    covers base how paths vs s -> explains base (leave x paths) x how vs s.
  Proof. intros (p & rho & Hin & Hp). now apply (explains_by Hp), in_map. Qed.

  Lemma reject_is_lost {base how paths vs s} : covers base how paths vs s -> is_lost (reject paths).
  Proof. intros (p & rho & Hin & _). exists p. now apply in_map. Qed.

  Lemma tracks_pass {A} fuel (a : A) after : tracks fuel pass (after a) (give a) after.
  Proof. intros base paths s. apply explains_leave. Qed.

  Lemma tracks_needing {A B} fuel (it : option B) next before (m : computation A) after :
    (forall b, it = Some b -> tracks fuel (next b) before m after) ->
    tracks fuel (needing it next) before m after.
  Proof.
    destruct it; [cbn; auto|]. intros _ base paths s Hlost%reject_is_lost. now apply follows_lost.
  Qed.

  Lemma tracks_bind {A B fuel check next before} {m : computation A} {k : A -> computation B}
      {between after} :
    tracks fuel check before m between -> (forall a, tracks fuel next (between a) (k a) after) ->
    tracks fuel (check >> next) before (bind m k) after.
  Proof.
    intros Hfirst Hnext base paths s H%Hfirst. unfold bind. destruct (m s) as [[a|why] s'].
    - apply (follows_on H); [discriminate|apply Hnext].
    - apply (accounts_for_on_other H); [apply never_going|discriminate].
  Qed.

  Lemma tracks_same {A} fuel check before (m m' : computation A) after :
    tracks fuel check before m after -> (forall s, m s = m' s) -> tracks fuel check before m' after.
  Proof. intros H Hsame base paths s. rewrite <- Hsame. apply H. Qed.

  Lemma tracks_give {A} fuel check before (a : A) after :
    adjusts check before (after a) -> tracks fuel check before (give a) after.
  Proof. exact (fun H => H). Qed.

  Lemma tracks_map {A B fuel check before} {m : computation A} {between} (f : A -> B) after :
    tracks fuel check before m between -> (forall a, after (f a) = between a) ->
    tracks fuel check before (a <- m ;; give (f a)) after.
  Proof.
    intros Htracks Hsame base paths s H%Htracks. unfold bind.
    destruct (m s) as [[a|why] s']; cbn; now rewrite ?Hsame.
  Qed.

  Lemma tracks_before {A fuel check next before between} {m : computation A} {after} :
    adjusts check before between -> tracks fuel next between m after ->
    tracks fuel (check >> next) before m after.
  Proof.
    intros Hfirst Hnext.
    exact (tracks_bind (tracks_give fuel _ _ tt (fun _ => between) Hfirst) (fun _ => Hnext)).
  Qed.

  Lemma tracks_after {A fuel check next before} {m : computation A} {between after} :
    tracks fuel check before m between -> (forall a, adjusts next (between a) (after a)) ->
    tracks fuel (check >> next) before m after.
  Proof.
    intros Hfirst Hnext. apply tracks_same with (m := bind m give).
    - apply (tracks_bind Hfirst). intros a. apply tracks_give, Hnext.
    - intros s. unfold bind. now destruct (m s) as [[] ?].
  Qed.

  (** With no fuel the source stops at once, wherever it is. *)
  Lemma tracks_timeout {A} check before (after : A -> _) :
    tracks 0 check before (quit Timeout) after.
  Proof.
    intros base paths s (p & rho & _ & [_ _ _ [j k m' ? ? ? [] _ _ _ Hvisit]]).
    right. exists m', j. do 2 (split; [assumption|]). do 2 eexists. apply (visits_sooner Hvisit).
    lia.
  Qed.
End Flow.

Arguments knows_pending {ex act base how rho p vs s}.
Arguments knows_frame {ex act base how rho p vs s}.
