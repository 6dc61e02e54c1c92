(** Deciding whether two pieces of syntax are equal. *)

From Coq Require Import FMapPositive.
From Impc Require Export Spec.Equivalence.

Definition sort_eq_dec (a b : sort) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition width_eq_dec (a b : width) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition relation_eq_dec (a b : relation) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Fixpoint type_eq_dec (a b : type) : {a = b} + {a <> b}.
Proof. decide equality; [apply (list_eq_dec type_eq_dec)|apply N.eq_dec]. Defined.

Definition builtin_eq_dec (a b : builtin) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition object_operation_eq_dec (a b : object_operation) : {a = b} + {a <> b}.
Proof.
  decide equality; auto using type_eq_dec, Z.eq_dec, (list_eq_dec (list_eq_dec N.eq_dec)).
Defined.

Definition dispatch_eq_dec (a b : dispatch) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition operation_eq_dec (a b : operation) : {a = b} + {a <> b}.
Proof.
  decide equality;
    auto using sort_eq_dec, width_eq_dec, type_eq_dec, builtin_eq_dec, N.eq_dec, Nat.eq_dec,
      object_operation_eq_dec;
    decide equality.
Defined.

(** A decision as a truth value. *)
Definition decided {P Q : Prop} (decision : {P} + {Q}) : bool := if decision then true else false.

(** Whether two lists are as long as each other, and [related] at each index. *)
Fixpoint all2 {A B} (related : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => related x y && all2 related xs ys
  | _, _ => false
  end.

(** What [find] gives for each element, if it gives something for all. *)
Definition all_of {A B} (find : A -> option B) : list A -> option (list B) :=
  fix all xs :=
    match xs with
    | [] => Some []
    | x :: rest => let? y := find x in option_map (cons y) (all rest)
    end.

(** The keys of a table, each with what it holds. *)
Definition entries {A} (t : table A) : list (N * A) :=
  map (fun '(key, x) => (Pos.pred_N key, x)) (PositiveMap.elements t).

(** Goes on if a condition holds, or gives [None]. *)
Notation "'provided' condition 'in' next" := (if condition then next else None)
  (at level 200, right associativity).
