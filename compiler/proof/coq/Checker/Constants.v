(** Constant expressions. A loop whose condition is constant and true can only be left by a jump, so
    a function may end with it. *)

From Impc Require Export Checker.Equality.

(** Whether the result of [op] depends only on its operands, and is not much larger than they
    are. *)
Definition is_computed (op : operation) (operands : list value) : bool :=
  match op, operands with
  | OpBuiltin BigShiftLeft, [_; Int count] => (count <=? 1024)%Z
  | OpBuiltin BigShiftRight, [_; Int count] => (-1024 <=? count)%Z
  | (OpArithmetic _ _ | OpShift _ _ | OpNegate _ | OpConvert _ _), _
  | OpBuiltin (ShowInt | ShowLong | ShowBool | ShowBig | Concatenate | StringsEqual), _
  | OpBuiltin (BigFromLong | BigFromText | BigToInt | BigCompare | BigNegate | BigAdd), _
  | OpBuiltin (BigSubtract | BigMultiply | BigDivide | BigRemainder | BigAnd | BigOr | BigXor), _ =>
      true
  | _, _ => false
  end.

(** What an operation gives where there is nothing to read, if it gives anything. *)
Definition dry_run (op : operation) (operands : list value) : option value :=
  match perform op 0 operands (initial_world no_presets (Build_input [] [] (fun _ => 0%Z))) with
  | (Gave v, _) => Some v
  | _ => None
  end.

Definition computed (op : operation) (operands : option (list value)) : option value :=
  let? operands := operands in provided is_computed op operands in dry_run op operands.

Definition compared (w : width) (r : relation) (a b : value) : option bool :=
  provided have_sorts [a; b] [number_sort w; number_sort w] in
  Some (holds r (number_in a) (number_in b)).

(** The value of an expression that is sure to do nothing but give it. With objects, a builtin may
    make a string that has an identity. *)
Fixpoint constant_value (has_objects : bool) (e : expression) : option value :=
  let constant_value := constant_value has_objects in
  let test e := let? v := constant_value e in compared W32 NotEqual v (Int 0) in
  let two a b := let? x := constant_value a in let? y := constant_value b in Some [x; y] in
  let one a := let? x := constant_value a in Some [x] in
  match e with
  | ENumber w n => Some (Number w n)
  | EBool b => Some (truth b)
  | EString units => Some (Text units)
  | EBuiltin b _ operands =>
      provided negb has_objects in computed (OpBuiltin b) (all_of constant_value operands)
  | EArithmetic w op _ a b => computed (OpArithmetic w op) (two a b)
  | EShift w op a b => computed (OpShift w op) (two a b)
  | ENegate w a => computed (OpNegate w) (one a)
  | EConvert from to a => computed (OpConvert from to) (one a)
  | ECompare _ w r a b =>
      let? x := constant_value a in
      let? y := constant_value b in option_map truth (compared w r x y)
  | ENot _ a => let? x := test a in Some (truth (negb x))
  | EAnd _ a b => let? x := test a in option_map truth (if x then test b else Some false)
  | EOr _ a b => let? x := test a in option_map truth (if x then Some true else test b)
  | EIf _ condition yes no =>
      let? x := test condition in if x then constant_value yes else constant_value no
  | _ => None
  end.

Definition is_always_true (has_objects : bool) (condition : expression) : bool :=
  match constant_value has_objects condition with Some (Int 1) => true | _ => false end.
