(** What the checker knows of a value.

    A term is a constant, or a symbol plus a constant. Any other result gets a new symbol, at the
    moment when the source and the bytecode are both seen to compute it. So terms never grow, and
    an operation needs no rule here unless the compiler rewrites it. *)

From Impc Require Export Checker.Constants Checker.Signatures.

(** What is known of a symbol. The length of an array literal shows that filling it cannot fault. *)
Inductive kind := OfType (t : type) | ArrayOf (element : type) (length : Z).

(** Only an [int] has an [offset] other than zero. *)
Inductive term := Known (v : value) | Symbol (name : N) (k : kind) (offset : Z).

(** Whether [v] is the same in every heap. *)
Definition is_constant (v : value) : bool :=
  match v with Array _ _ _ | Instance _ _ _ => false | _ => true end.

Definition type_of_kind (k : kind) : type :=
  match k with OfType t => t | ArrayOf element _ => TArray element end.

(** The type of all the values of a sort. *)
Definition widest (s : sort) : type :=
  match s with
  | IntSort => TInt
  | LongSort => TLong
  | BoolSort => TBool
  | RefSort => TObject
  | VoidSort => TVoid
  end.

(** Whether every value of type [a] has the type [b]. *)
Definition is_subtype (a b : type) : bool :=
  match sort_of a, b with
  | (IntSort | BoolSort), TInt => true
  | _, _ => widens a b
  end.

(** Whether every value that [t] can stand for has the type [wanted]. *)
Definition is_of_type (t : term) (wanted : type) : bool :=
  match t with
  | Known v => has_type v wanted
  | Symbol _ k _ => is_subtype (type_of_kind k) wanted
  end.

Definition is_of_sort (t : term) (s : sort) : bool := is_of_type t (widest s).

Definition is_of_kind (t : term) (k : kind) : bool :=
  match k, t with
  | OfType wanted, _ => is_of_type t wanted
  | ArrayOf element length, Symbol _ (ArrayOf actual count) _ =>
      same_type actual element && (count =? length)%Z
  | ArrayOf _ _, _ => false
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
  provided is_folded op values in option_map Known (dry_run op values).

(** An [int] plus a constant. This is what makes [iinc] the same as [x = x - 1] and as [x++]. *)
Definition plus (t : term) (amount : Z) : option term :=
  provided is_of_sort t IntSort in
  match t with
  | Known v => Some (Known (Int (wrap W32 (number_in v + amount))))
  | Symbol name _ offset => Some (Symbol name (OfType TInt) (offset + amount))
  end.

(** The result of an operation that is sure to do nothing but give it. *)
Definition simplify (op : operation) (operands : list term) : option term :=
  match op, operands with
  | OpArithmetic W32 Add, [t; Known (Int n)] => provided fits W32 n in plus t n
  | OpArithmetic W32 Subtract, [t; Known (Int n)] => provided fits W32 n in plus t (- n)
  | OpChecked (OpCast wanted), [t] => provided is_reference wanted && is_of_type t wanted in Some t
  | _, _ => fold_constants op operands
  end.

(** * The other operations *)

(** What is known of a value that an operation gives. Its type shows that a cast succeeds. *)
Fixpoint given_kind (op : operation) (operands : list term) : kind :=
  match op, operands with
  | OpArithmetic W32 (And | Or | Xor), _ =>
      OfType (if all2 is_of_sort operands [BoolSort; BoolSort] then TBool else TInt)
  | OpNewArray (TArray element) _, [Known (Int length)] => ArrayOf element length
  | OpNewArray (TArray _ as t) _, _ | (OpGetField _ t | OpCast t), _ => OfType t
  | OpGetElement _, Symbol _ (OfType (TArray t) | ArrayOf t _) _ :: _ => OfType t
  | OpCaught RefSort, _ => OfType TBig
  | OpBuiltin b, _ => OfType (builtin_result b)
  | OpObject op, _ => OfType (snd (object_signature op))
  | OpChecked op, _ => given_kind op operands
  | _, _ => OfType (widest (snd (signature op)))
  end.

(** Likewise, of any result. *)
Definition result_kind (op : operation) (operands : list term) : kind :=
  if sort_eq_dec (snd (signature op)) VoidSort then OfType TVoid else given_kind op operands.

(** Whether the operation is sure to fault. Nothing could be known of its result. *)
Definition never_gives (op : operation) (operands : list term) : bool :=
  match op, operands with OpChecked (OpGetElement _), Known Null :: _ => true | _, _ => false end.

(** Whether the operation cannot fault, so that its line does not matter. *)
Definition ignores_line (op : operation) (operands : list term) : bool :=
  match op, operands with
  | OpArithmetic _ (Divide | Remainder), [_; Known (Number _ divisor)] => negb (divisor =? 0)%Z
  | OpNewArray _ _, [Known (Int size)] => (0 <=? size)%Z
  | OpSetElement _, [Symbol _ (ArrayOf _ length) _; Known (Int index); _] =>
      (0 <=? index)%Z && (index <? length)%Z
  | OpChecked (OpSetElement _), [Symbol _ (ArrayOf element length) _; Known (Int index); t] =>
      (0 <=? index)%Z && (index <? length)%Z && is_of_type t element
  | OpChecked (OpBuiltin (Join | ShowInt | ShowLong)), _ => true
  | OpObject (NewObject _ _ | InstanceOf _), _ => true
  | (OpChecked _ | OpObject _ | OpBuiltin ParseInt), _
  | OpArithmetic _ (Divide | Remainder), _
  | (OpNewArray _ _ | OpGetElement _ | OpSetElement _ | OpSetObject | OpUnset), _
  | OpBuiltin (ReadInt | ReadBig | ReadNat | ThrowInt | ThrowBig), _
  | OpBuiltin (FailAssertion | Fail | FailAssumption | BigDivide | BigRemainder), _ => false
  | _, _ => true
  end.
