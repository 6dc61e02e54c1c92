(** A direct or a virtual call is right if the code of each method that it can come to is. *)

From Impc Require Export Checker.Callees Proof.Methods.

Lemma plain_data {rho j k ts vs} : denote_all rho ts vs ->
  forall received, Forall2 (represents rho j k) (map Plain ts) received <->
                   Forall2 (related j) vs received.
Proof.
  induction 1 as [|t v ts vs Ht _ IH]; intros received; cbn; [split; inversion 1; constructor|].
  split; intros (v' & rest & -> & Hv & Hrest%IH)%Forall2_uncons; (constructor; [|assumption]).
  - destruct Hv as (ours & Hours & Hv). now rewrite (denotes_once Ht Hours).
  - now exists v.
Qed.

Lemma keeps_nothing rho j m : keeps rho j (fun _ => None) no_store m.
Proof. split; try easy. intros a d. cbn -[get]. now rewrite get_empty. Qed.

Section Callees.
  Context {ex : execution} {fuel : nat}.

  Notation named := (catalogue_of loaded).

  (** Wherever the run makes this call, on operands of these types, that does what [source] does. *)
  Definition answers (how : dispatch) (index : N) (types : list type) (result : type)
      (source : procedure) : Prop :=
    forall (began : beginning) time frames operands received s,
      have_types operands types = true -> alike first_renaming (stored (outside s)) first_memory ->
      Forall2 (related first_renaming) operands received ->
      visits time (invoke loaded how index received frames, with_memory (outside s) first_memory) ->
      let (ended, s') := source (current_line frames) operands s in
      ends_call fuel time frames result (way_out ended) (outside s').

  Lemma takes_plainly_sound {types it source} : takes_plainly types it = true ->
    implements fuel it source -> answers Static (entry it) types (gives it) source.
  Proof.
    intros [Hstatic%decided_true [[Hexpects Hreceives]%andb_prop Hlent]%andb_prop]%andb_prop.
    intros (_ & _ & _ & Hcall) began time frames operands received s Htypes Halike Hreceived Hvisit.
    apply (parameter_symbols_denote _ _ []) in Htypes. apply Hcall.
    split; [exact (are_of_types_sound Htypes Hexpects)|]. split; [assumption|]. eexists _, received.
    split; [exact (store_matches_sound Htypes Hlent (keeps_nothing _ _ _))|].
    split; [|now rewrite Hstatic].
    refine (Forall2_matched Hreceives _ (datum_matches_sound Htypes)).
    now apply (plain_data Htypes).
  Qed.

  Lemma called_sound {how index types result it source} :
    called named how index types result = Some it ->
    answers how index types result source -> implements fuel it source.
  Proof.
    unfold called. intros H Hanswers. obtain H as m naming Hm. granted H as Harity%Nat.eqb_eq.
    injection H as <-. cbn [by_index catalogue_of] in Hm. rewrite get_numbered in Hm.
    exists m. split; [assumption|]. split; [cbn; now rewrite map_length, parameter_symbols_length|].
    intros began time frames operands s (Htypes & Halike & k & received & _ & Hreceived & Hvisit).
    apply (Hanswers _ _ _ _ received); try assumption.
    now apply (plain_data (parameter_symbols_denote _ _ [] Htypes)) in Hreceived.
  Qed.

  Lemma related_receiver {j operands received} : Forall2 (related j) operands received ->
    related j (hd Nothing operands) (hd Nothing received).
  Proof. intros []; [now constructor|assumption]. Qed.

  Lemma ends_at_once {began : beginning} {time frames t why w now} :
    alike first_renaming (stored w) first_memory -> visits time (now, with_memory w first_memory) ->
    match why with
    | Raise e => now = Throwing e frames
    | Undefined => now = Ended Stuck
    | _ => False
    end ->
    ends_call fuel time frames t why w.
  Proof.
    intros Halike Hvisit H. exists first_memory, first_renaming. split; [assumption|].
    split; [apply evolves_refl|]. destruct why; now subst.
  Qed.

  Variables (source : program) (later : N -> statement -> computation unit).
  Variable for_function : N -> option callee.
  Hypothesis functions_are_right : forall index it, for_function index = Some it ->
    implements fuel it (call source later index).

  Lemma direct_callee_sound index it : direct_callee_of named for_function index = Some it ->
    implements fuel it (call_direct source later index).
  Proof.
    unfold direct_callee_of. intros H. obtain H as code naming Hcode. granted H as Hplain.
    apply (called_sound H). intros began time frames operands received s Htypes Halike Hreceived.
    pose proof (takes_plainly_sound Hplain (functions_are_right _ _ Hcode)
                  _ time frames _ _ _ Htypes Halike Hreceived) as Hcall.
    unfold call_direct, on_receiver, invoke in *.
    destruct (related_receiver Hreceived) as [[]| |]; try exact Hcall.
    intros Hvisit. now apply (ends_at_once Halike Hvisit).
  Qed.

  Section Virtual.
    Variable it : virtual_method.

    Definition same_code (ours theirs : option N) : Prop :=
      both_or_neither (fun index method => option_map entry (for_function index) = Some method)
        ours theirs.

    Lemma same_lookup {ours theirs} class : all2 (same_body for_function it) ours theirs = true ->
      both_or_neither same_code (lookup same_type class ours) (lookup same_type class theirs).
    Proof.
      revert theirs. induction ours as [|[t x] ours IH]; intros [|[u y] theirs]; try easy.
      intros [[Hclass%same_type_eq Hcode]%andb_prop Hrest%IH]%andb_prop. cbn in Hclass, Hcode.
      subst u. unfold lookup in *. cbn [find fst]. destruct (same_type class t); [|assumption].
      destruct x as [index|], y; try easy. cbn. destruct (for_function index); [|discriminate].
      now apply andb_prop in Hcode as [[<-%N.eqb_eq _]%andb_prop _].
    Qed.

    Lemma same_selection {ours theirs j v v'} :
      all2 (same_body for_function it) ours theirs = true -> related j v v' ->
      same_code (selected ours v) (selected theirs v').
    Proof.
      intros H Hv. unfold selected. rewrite (related_class Hv).
      destruct (class_of v) as [class|]; [|easy].
      assert (Hroot := same_lookup TObject H).
      induction class; cbn [inherited]; try now do 2 destruct (lookup _ TObject _).
      assert (Hown := same_lookup (TClass index class) H).
      now do 2 destruct (lookup _ (TClass _ _) _).
    Qed.

    Lemma body_takes_plainly {ours theirs owner index} :
      all2 (same_body for_function it) ours theirs = true -> In (owner, Some index) ours ->
      exists code, for_function index = Some code /\ gives code = answer_type it /\
                   takes_plainly (owner :: argument_types it) code = true.
    Proof.
      revert theirs. induction ours as [|first ours IH]; intros [|[u y] theirs]; try easy.
      intros [[_ Hcode]%andb_prop Hrest]%andb_prop [->|Hin]; [|eauto]. cbn [fst snd] in Hcode.
      destruct y, (for_function index); try discriminate.
      apply andb_prop in Hcode as [[_ ?%same_type_eq]%andb_prop ?]. eauto.
    Qed.

    Lemma virtual_callee_sound name callee :
      virtual_callee_of loaded named for_function it name = Some callee ->
      implements fuel callee (call_virtual source later (bodies it)).
    Proof.
      unfold virtual_callee_of. intros H. obtain H as method naming Hmethod. granted H as Hbodies.
      apply (called_sound H). intros began time frames operands received s Htypes Halike Hreceived.
      pose proof (related_receiver Hreceived) as Hreceiver.
      (* What is left if the receiver is not null. *)
      assert (Hcall :
        let theirs := selected (overriders_of loaded method) (hd Nothing received) in
        visits time (match (let? index := theirs in item (methods loaded) index) with
                     | Some m => Executing (new_frame m received) frames
                     | None => Ended Stuck
                     end, with_memory (outside s) first_memory) ->
        let (ended, s') :=
          given_some (selected (bodies it) (hd Nothing operands))
            (fun index => call source later index (current_line frames) operands) s in
        ends_call fuel time frames (answer_type it) (way_out ended) (outside s')).
      { cbv zeta. pose proof (same_selection Hbodies Hreceiver) as Hsame.
        destruct (selected (bodies it) _) as [index|] eqn:Hours, (selected (overriders_of _ _) _);
          try contradiction; intros Hvisit; [|now apply (ends_at_once Halike Hvisit)].
        destruct (selected_inv Hours) as (owner & Hin & Howner).
        destruct (body_takes_plainly Hbodies Hin) as (code & Hcode & <- & Hplain).
        cbn in Hsame. rewrite Hcode in Hsame. injection Hsame as <-.
        refine (takes_plainly_sound Hplain (functions_are_right _ _ Hcode)
                  _ _ _ _ _ _ _ Halike Hreceived Hvisit).
        destruct operands; [discriminate|]. apply andb_prop in Htypes as [_ Htypes].
        now apply andb_true_intro. }
      unfold call_virtual, on_receiver, invoke. destruct Hreceiver as [[]| |]; try exact Hcall.
      intros Hvisit. now apply (ends_at_once Halike Hvisit).
    Qed.
  End Virtual.
End Callees.
