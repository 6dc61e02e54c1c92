(** Deciding whether two pieces of syntax are equal. *)

From Impc Require Export Spec.Equivalence.

Definition sort_eq_dec (a b : sort) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition width_eq_dec (a b : width) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition relation_eq_dec (a b : relation) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Fixpoint type_eq_dec (a b : type) : {a = b} + {a <> b}.
Proof. decide equality. apply (list_eq_dec type_eq_dec). Defined.

Definition builtin_eq_dec (a b : builtin) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition operation_eq_dec (a b : operation) : {a = b} + {a <> b}.
Proof.
  decide equality;
    auto using sort_eq_dec, width_eq_dec, type_eq_dec, builtin_eq_dec, N.eq_dec, Nat.eq_dec;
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

(** Goes on if a condition holds, or gives [None]. *)
Notation "'provided' condition 'in' next" := (if condition then next else None)
  (at level 200, right associativity).
