(** Induction on the core tree. Coq's own principles say nothing of the nodes in a list. *)

From Impc Require Export Spec.Tree.

Section Lists.
  Context {A : Type} (P : A -> Prop) (prove : forall a, P a).

  Fixpoint prove_each (items : list A) : Forall P items :=
    match items with
    | [] => Forall_nil P
    | a :: rest => Forall_cons a (prove a) (prove_each rest)
    end.
End Lists.

(** Proves [P] of a node by the hypothesis for its constructor, and of its children by [IH]. *)
Ltac by_its_case P IH :=
  match goal with case : _ |- _ => tryif constr_eq case IH then fail else apply case end;
  first [apply IH|apply (prove_each P IH)].

Lemma expression_induction (P : expression -> Prop) :
  (forall w n, P (ENumber w n)) ->
  (forall b, P (EBool b)) ->
  (forall units, P (EString units)) ->
  (forall index, P (EFunction index)) ->
  (forall x, P (EVariable x)) ->
  (forall x e, P e -> P (EAssign x e)) ->
  (forall s line e1 e2, P e1 -> P e2 -> P (EElement s line e1 e2)) ->
  (forall s line e1 e2 e3, P e1 -> P e2 -> P e3 -> P (EStore s line e1 e2 e3)) ->
  (forall line e, P e -> P (ELength line e)) ->
  (forall t line es, Forall P es -> P (ENewArray t line es)) ->
  (forall depth e1 e2, P e1 -> P e2 -> P (EFill depth e1 e2)) ->
  (forall s e1 index e2, P e1 -> P e2 -> P (EWith s e1 index e2)) ->
  (forall index line es, Forall P es -> P (ECall index line es)) ->
  (forall t line e es, P e -> Forall P es -> P (ECallValue t line e es)) ->
  (forall b line es, Forall P es -> P (EBuiltin b line es)) ->
  (forall w op line e1 e2, P e1 -> P e2 -> P (EArithmetic w op line e1 e2)) ->
  (forall w op e1 e2, P e1 -> P e2 -> P (EShift w op e1 e2)) ->
  (forall w e, P e -> P (ENegate w e)) ->
  (forall from to e, P e -> P (EConvert from to e)) ->
  (forall at_site w r e1 e2, P e1 -> P e2 -> P (ECompare at_site w r e1 e2)) ->
  (forall at_site e, P e -> P (ENot at_site e)) ->
  (forall at_site e1 e2, P e1 -> P e2 -> P (EAnd at_site e1 e2)) ->
  (forall at_site e1 e2, P e1 -> P e2 -> P (EOr at_site e1 e2)) ->
  (forall at_site e1 e2 e3, P e1 -> P e2 -> P e3 -> P (EIf at_site e1 e2 e3)) ->
  (forall t, P (ENull t)) ->
  (forall t e, P e -> P (EUpcast t e)) ->
  (forall t line e, P e -> P (ECast t line e)) ->
  (forall t e, P e -> P (EInstanceOf t e)) ->
  (forall at_site e1 e2, P e1 -> P e2 -> P (ESame at_site e1 e2)) ->
  (forall field line e, P e -> P (EMember field line e)) ->
  (forall field line e1 e2, P e1 -> P e2 -> P (ESetMember field line e1 e2)) ->
  (forall method line es, Forall P es -> P (EVirtual method line es)) ->
  (forall index line es, Forall P es -> P (EDirect index line es)) ->
  (forall op es, Forall P es -> P (ERoot op es)) ->
  (forall class, P (EAllocate class)) ->
  (forall index line e es, P e -> Forall P es -> P (EConstruct index line e es)) ->
  forall e, P e.
Proof.
  do 36 intro. fix IH 1. intros []; by_its_case P IH.
Qed.

Lemma statement_induction (P : statement -> Prop) :
  P SSkip ->
  (forall e, P (SEvaluate e)) ->
  (forall e, P (SAbort e)) ->
  (forall declares statements, Forall P statements -> P (SBlock declares statements)) ->
  (forall at_site e s1 s2, P s1 -> P s2 -> P (SIf at_site e s1 s2)) ->
  (forall at_site tests_first e s1 s2, P s1 -> P s2 -> P (SLoop at_site tests_first e s1 s2)) ->
  P SBreak ->
  P SContinue ->
  (forall e, P (SReturn e)) ->
  (forall at_site s1 held caught s2, P s1 -> P s2 -> P (STry at_site s1 held caught s2)) ->
  forall s, P s.
Proof.
  do 10 intro. fix IH 1. intros []; by_its_case P IH.
Qed.
