(** What the checker knows of a value.

    A term is a constant, or a symbol plus a constant. Any other result gets a new symbol, at the
    moment when the source and the bytecode are both seen to compute it. So terms never grow, and
    an operation needs no rule here unless the compiler rewrites it. *)

From Impc Require Export Checker.Equality.

(** What is known of a symbol. The length of an array literal shows that filling it cannot fault. *)
Inductive kind := OfSort (s : sort) | ArrayOf (length : Z).

(** Only an [int] has an [offset] other than zero. *)
Inductive term := Known (v : value) | Symbol (name : N) (k : kind) (offset : Z).

Definition sort_of_kind (k : kind) : sort := match k with OfSort s => s | ArrayOf _ => RefSort end.

(** Whether every value that [t] can stand for has the sort [s]. *)
Definition is_of_sort (t : term) (s : sort) : bool :=
  match t, s with
  | Known v, _ => has_sort v s
  | Symbol _ (OfSort BoolSort) _, IntSort => true
  | Symbol _ k _, _ => decided (sort_eq_dec (sort_of_kind k) s)
  end.

Definition is_of_kind (t : term) (k : kind) : bool :=
  match k, t with
  | OfSort s, _ => is_of_sort t s
  | ArrayOf length, Symbol _ (ArrayOf actual) _ => (actual =? length)%Z
  | ArrayOf _, _ => false
  end.

Definition is_long_term (t : term) : bool :=
  match t with Known v => is_long v | Symbol _ _ _ => is_of_sort t LongSort end.

(** Whether two terms are sure to have one value. *)
Definition same_term (a b : term) : bool :=
  match a, b with
  | Known (Number w x), Known (Number w' y) => decided (width_eq_dec w w') && (x =? y)%Z
  | Known (Text x), Known (Text y) => same_text x y
  | Known Null, Known Null => true
  | Symbol x _ i, Symbol y _ j => (x =? y)%N && (i =? j)%Z
  | _, _ => false
  end.

(** The values of terms that are all constants. *)
Fixpoint known_values (ts : list term) : option (list value) :=
  match ts with
  | [] => Some []
  | Known v :: rest => option_map (cons v) (known_values rest)
  | Symbol _ _ _ :: _ => None
  end.

(** * Operations whose result needs no symbol *)

(** Whether to compute [op] on constants. A string too long for a class is joined from long parts.
    Short ones are left alone, because a few dozen doublings would fill the memory. *)
Definition is_folded (op : operation) (operands : list value) : bool :=
  match op, operands with
  | (OpArithmetic _ _ | OpShift _ _ | OpNegate _ | OpConvert _ _ | OpOrder), _ => true
  | OpBuiltin Concatenate, [Text a; Text b] => (4096 <=? Z.min (Zlength a) (Zlength b))%Z
  | _, _ => false
  end.

Definition fold_constants (op : operation) (operands : list term) : option term :=
  let? values := known_values operands in
  provided is_folded op values in
  match perform op 0 values (initial_world (Build_input [] [] (fun _ => 0%Z))) with
  | (Gave v, _) => Some (Known v)
  | _ => None
  end.

(** An [int] plus a constant. This is what makes [iinc] the same as [x = x - 1] and as [x++]. *)
Definition plus (t : term) (amount : Z) : option term :=
  provided is_of_sort t IntSort in
  match t with
  | Known v => Some (Known (Int (wrap W32 (number_in v + amount))))
  | Symbol name _ offset => Some (Symbol name (OfSort IntSort) (offset + amount))
  end.

(** The result of an operation that is sure to do nothing but give it. *)
Definition simplify (op : operation) (operands : list term) : option term :=
  match op, operands with
  | OpArithmetic W32 Add, [t; Known (Int n)] => provided fits W32 n in plus t n
  | OpArithmetic W32 Subtract, [t; Known (Int n)] => provided fits W32 n in plus t (- n)
  | _, _ => fold_constants op operands
  end.

(** * The other operations *)

(** What is known of the result, if there is one. *)
Definition result_kind (op : operation) (operands : list term) : kind :=
  match op, operands with
  | OpArithmetic W32 (And | Or | Xor), _ =>
      OfSort (if all2 is_of_sort operands [BoolSort; BoolSort] then BoolSort else IntSort)
  | OpNewArray (TArray _) _, [Known (Int length)] => ArrayOf length
  | _, _ => OfSort (snd (signature op))
  end.

(** Whether the operation cannot fault, so that its line does not matter. *)
Definition ignores_line (op : operation) (operands : list term) : bool :=
  match op, operands with
  | OpArithmetic _ (Divide | Remainder), [_; Known (Number _ divisor)] => negb (divisor =? 0)%Z
  | OpNewArray _ _, [Known (Int size)] => (0 <=? size)%Z
  | OpSetElement _, [Symbol _ (ArrayOf length) _; Known (Int index); _] =>
      (0 <=? index)%Z && (index <? length)%Z
  | OpArithmetic _ (Divide | Remainder), _
  | (OpNewArray _ _ | OpGetElement _ | OpSetElement _ | OpUnset), _
  | OpBuiltin (ReadInt | ReadBig | ReadNat | ThrowInt | ThrowBig), _
  | OpBuiltin (FailAssertion | Fail | FailAssumption | BigDivide | BigRemainder), _ => false
  | _, _ => true
  end.
