(** What the bytecode has and the source has not: boxes, the arrays that pieces share, and the
    arrays of packed parameters.

    Such an array is never the operand of an event, and all its indexes are constants. So the
    checker follows it cell by cell, in a _store_ with addresses of its own. *)

From Impc Require Export Checker.Terms.

(** What a slot, the stack or the store holds. *)
Inductive datum :=
  | Plain (t : term)
  | Boxed (content : type) (t : term)
  | Own (element : type) (base : N) (length : Z).  (* the cells of the store from [base] on *)

(** The cells whose content is known, and the first address that belongs to no array. *)
Record store := { own_cells : table datum; reserved : N }.

(** Whether every value that [d] can stand for has the type [t]. *)
Definition is_held_at (d : datum) (t : type) : bool :=
  match d with
  | Plain it => is_of_type it t
  | Boxed content _ => is_subtype (TBox content) t
  | Own element _ _ => is_subtype (TArray element) t
  end.

Definition is_held_as (d : datum) (s : sort) : bool := is_held_at d (widest s).

Definition is_long_datum (d : datum) : bool :=
  match d with Plain t => is_long_term t | _ => false end.

(** Whether [d] is sure to stand for what the source has as [t]. *)
Definition is_term (t : term) (d : datum) : bool :=
  match d with Plain it => same_term t it | _ => false end.

(** The terms of data that the source has too. *)
Definition plain_terms : list datum -> option (list term) :=
  all_of (fun d => match d with Plain t => Some t | _ => None end).

(** Whether a value of this type can be put in a box. *)
Definition is_primitive (t : type) : bool :=
  match t with TInt | TLong | TBool => true | _ => false end.

(** An operation that cannot fault is the same whether or not it is checked. *)
Definition unchecked (op : operation) : operation :=
  match op with
  | OpChecked ((OpGetElement _ | OpSetElement _ | OpCast _) as op) => op
  | _ => op
  end.

(** The result of [op] and the store after it, if the source does not have this operation and it
    cannot fault. The store below [borrowed] is only for reading. [is_own] says, by its elements,
    whether a new array is one that the source does not have. *)
Definition own_operation (borrowed : N) (is_own : type -> bool) (op : operation)
    (operands : list datum) (s : store) : option (datum * store) :=
  let write element base length index d :=
    let? address := address_of base length index in
    provided (borrowed <=? address)%N && is_held_at d element in
    Some (Plain (Known Nothing), Build_store (set (own_cells s) address d) (reserved s)) in
  let? result :=
    match op, operands with
    | OpCast t, [d] => provided is_held_at d t in Some (d, s)
    | OpBox t, [Plain it] => provided is_primitive t && is_of_type it t in Some (Boxed t it, s)
    | OpUnbox t, [Boxed content it] => provided same_type t content in Some (Plain it, s)
    | OpNewArray (TArray element) _, [Plain (Known (Int length))] =>
        provided is_own element && (0 <=? length)%Z in
        Some (Own element (reserved s) length,
              Build_store (own_cells s) (reserved s + Z.to_N length))
    | OpGetElement held, [Own element base length; Plain (Known (Int index))] =>
        let? address := address_of base length index in
        let? d := get (own_cells s) address in
        provided is_stored_as element held && is_held_at d element in Some (d, s)
    | OpSetElement held, [Own element base length; Plain (Known (Int index)); d] =>
        provided is_stored_as element held in write element base length index d
    | OpSetObject, [Own element base length; Plain (Known (Int index)); d] =>
        provided same_type element TObject in write element base length index d
    | _, _ => None
    end in
  provided all2 is_held_as operands (fst (signature op)) in
  provided is_held_as (fst result) (snd (signature op)) in Some result.
