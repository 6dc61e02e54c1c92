(** The operations on values. An operator of a source means what Java's does, so each is defined
    once, for the source and for the JVM. *)

From Coq Require Import Strings.Byte Strings.String List.
From Impc Require Export Spec.Objects.

(** Each with its operands, from the first to the last. The types in them are erased. *)
Inductive operation :=
  | OpArithmetic (w : width) (op : arithmetic)  (* two numbers *)
  | OpShift (w : width) (op : shift)            (* a number and a count *)
  | OpNegate (w : width)                        (* a number *)
  | OpConvert (from to : width)                 (* a number *)
  | OpOrder                                     (* two longs *)
  | OpGetField (index : N) (t : type)
  | OpSetField (index : N) (t : type)           (* a value *)
  | OpNewArray (t : type) (dimensions : nat)    (* a size for each dimension *)
  | OpFill                                      (* an array, a value and a depth *)
  | OpGetElement (s : sort)                     (* an array and an index *)
  | OpSetElement (s : sort)                     (* an array, an index and a value *)
  | OpLength                                    (* an array *)
  | OpUnset                                     (* makes the exception for an unset function *)
  | OpCaught (s : sort)                         (* an exception, for the number in it *)
  | OpBuiltin (b : builtin)
  | OpSetObject                                 (* as [OpSetElement], but only in an [Object[]] *)
  | OpCast (t : type)                           (* a reference *)
  | OpBox (t : type)                            (* a number or a truth value *)
  | OpUnbox (t : type)                          (* a box *)
  | OpObject (op : object_operation)
  | OpChecked (op : operation).                 (* as [op], in a program that has objects *)

(** The sorts of the operands and of the result. *)
Fixpoint signature (op : operation) : list sort * sort :=
  match op with
  | OpArithmetic w _ => ([number_sort w; number_sort w], number_sort w)
  | OpShift w _ => ([number_sort w; IntSort], number_sort w)
  | OpNegate w => ([number_sort w], number_sort w)
  | OpConvert from to => ([number_sort from], number_sort to)
  | OpOrder => ([LongSort; LongSort], IntSort)
  | OpGetField _ t => ([], sort_of t)
  | OpSetField _ t => ([sort_of t], VoidSort)
  | OpNewArray _ dimensions => (repeat IntSort dimensions, RefSort)
  | OpFill => ([RefSort; RefSort; IntSort], VoidSort)
  | OpGetElement s => ([RefSort; IntSort], s)
  | OpSetElement s => ([RefSort; IntSort; s], VoidSort)
  | OpLength => ([RefSort], IntSort)
  | OpUnset => ([], RefSort)
  | OpCaught s => ([RefSort], s)
  | OpBuiltin b => builtin_signature b
  | OpSetObject => ([RefSort; IntSort; RefSort], VoidSort)
  | OpCast _ => ([RefSort], RefSort)
  | OpBox t => ([sort_of t], RefSort)
  | OpUnbox t => ([RefSort], sort_of t)
  | OpObject op => (fst (object_signature op), sort_of (snd (object_signature op)))
  | OpChecked op => signature op
  end.

(** The number in a value that is known to be a number. *)
Definition number_in (v : value) : Z := match v with Number _ n => n | _ => 0 end.

(** Whether the instructions for elements of sort [s] apply to elements of type [t]. *)
Definition is_stored_as (t : type) (s : sort) : bool :=
  match sort_of t, s with
  | IntSort, IntSort | LongSort, LongSort | BoolSort, BoolSort | RefSort, RefSort => true
  | _, _ => false
  end.

(** * With objects

    A program without objects has no use for null, for a cast that fails, or for the identity of a
    string. The model gives those no meaning there, so that [never_stuck] rules them out. A program
    with objects has checked operations in their place, which do what a JVM does. *)

(** The operation that stands for [op] in a program. *)
Definition adapted (has_objects : bool) (op : operation) : operation :=
  match op with
  | OpGetElement _ | OpSetElement _ | OpLength | OpCast _
  | OpBuiltin (PrintString | Fail | Join | ParseInt | StringLength)
  | OpBuiltin (ShowInt | ShowLong | Concatenate | ShowBig | ShowArray) =>
      if has_objects then OpChecked op else op
  | _ => op
  end.

(** The fault, if any, of an operation that has no meaning unchecked. *)
Definition violation (op : operation) (operands : list value) : option fault :=
  match op, operands with
  | (OpGetElement _ | OpSetElement _ | OpLength), Null :: _
  | OpBuiltin (StringLength | PrintString), Null :: _ => Some NullPointer
  | OpCast _, [v] => if is_object v then Some BadCast else None
  | OpSetElement RefSort, [Array t _ _; _; v] =>
      if is_reference t && is_object v && negb (has_type v t) then Some BadArrayStore else None
  | _, _ => None
  end.

(** Stops with a fault, if there is one, where [it] has no meaning. *)
Definition or_fault (kind : option fault) (line : N) (m : memory) (it : response) : response :=
  match it, kind with Meaningless, Some kind => Stops (Fault kind line) m | _, _ => it end.

(** Gives a new string where [it] gives a string. *)
Definition renewed (it : response) : response :=
  match it with Gives (Chars _ units) m => new_string units m | _ => it end.

Definition null_as_text (v : value) : value :=
  match v with Null => Text (text_of "null") | _ => v end.

(** What a checked operation does, where [plain] is what it would do unchecked. The identity of what
    three builtins of IMP give is outside the model. *)
Definition checked (op : operation) (line : N) (operands : list value) (m : memory)
    (plain : response) : response :=
  match op with
  | OpBuiltin ((Fail | Join | ParseInt) as b) => apply_builtin b line (map null_as_text operands) m
  | OpBuiltin (ShowInt | ShowLong) => renewed plain
  | OpBuiltin (Concatenate | ShowBig | ShowArray) => Meaningless
  | _ => or_fault (violation op operands) line m plain
  end.

(** * Meaning *)

(** What an operation on [line] does with operands of the right sorts. *)
Fixpoint meaning (op : operation) (line : N) (operands : list value) (m : memory) : response :=
  let number w n := Gives (Number w (wrap w n)) m in
  let fault kind := Stops (Fault kind line) m in
  let set_element t base length index v :=
    match address_of base length index with
    | None => fault IndexOutOfBounds
    | Some address => if has_type v t then Gives Nothing (set_cell m address v) else Meaningless
    end in
  match op, operands with
  | OpArithmetic w op, [Number _ a; Number _ b] =>
      match exactly op a b with Some n => number w n | None => fault DivisionByZero end
  | OpShift w op, [Number _ a; Int count] => number w (shifted w op a count)
  | OpNegate w, [Number _ a] => number w (- a)%Z
  | OpConvert _ w, [Number _ a] => number w a
  | OpOrder, [Long a; Long b] => Gives (Int (order a b)) m
  | OpGetField index t, [] => giving_as t (content (fields m) index t) m
  | OpSetField index t, [v] =>
      if has_type v t then Gives Nothing (set_field m index v) else Meaningless
  | OpNewArray t _, _ =>
      let sizes := map number_in operands in
      if forallb (Z.leb 0) sizes then let (array, m) := allocate t sizes m in Gives array m
      else fault NegativeArraySize
  | OpFill, [array; v; Int depth] =>
      match fill (Z.to_nat (depth - 1)) array v m with
      | Some m => Gives Nothing m
      | None => Meaningless
      end
  | OpGetElement s, [Array t base length; Int index] =>
      match is_stored_as t s, address_of base length index with
      | false, _ => Meaningless
      | true, None => fault IndexOutOfBounds
      | true, Some address => giving_as t (content (cells m) address t) m
      end
  | OpSetElement s, [Array t base length; Int index; v] =>
      if is_stored_as t s then set_element t base length index v else Meaningless
  | OpLength, [Array _ _ length] => Gives (Int length) m
  | OpUnset, [] => Gives (Exception (Stopped (Fault UnsetFunction line))) m
  | OpCaught IntSort, [Exception (Thrown n _)] => Gives (Int n) m
  | OpCaught RefSort, [Exception (Thrown n _)] => Gives (Big n) m
  | OpBuiltin b, _ => apply_builtin b line operands m
  | OpSetObject, [Array t base length; Int index; v] =>
      if same_type t TObject then set_element t base length index v else Meaningless
  | OpCast t, [v] => giving_as t v m
  | OpBox t, [Number _ n] => Gives (Box t n) m
  | OpUnbox t, [Box actual n] => if same_type t actual then Gives (unboxed t n) m else Meaningless
  | OpObject op, _ => apply_to_objects op line operands m
  | OpChecked op, _ => checked op line operands m (meaning op line operands m)
  | _, _ => Meaningless
  end.

(** The memory, and the output so far with its last byte first. A byte counts as printed once the
    program has handed it over: buffering, and writes that fail, are outside the model. *)
Record world := { stored : memory; printed : list byte }.

(** The world at the start of a run. *)
Definition initial_world (preset : presets) (i : input) : world :=
  {| stored := initial_memory preset i; printed := [] |}.

(** What is seen of a run that stands in the world [w]. *)
Definition observe (w : world) (e : ending) : result := {| stdout := rev' (printed w); ends := e |}.

(** How an operation ends. *)
Inductive outcome := Gave (v : value) | Raised (why : stop) | Failed.

(** Performs an operation. It has no meaning unless its operands and result fit its signature. *)
Definition perform (op : operation) (line : N) (operands : list value) (w : world)
    : outcome * world :=
  let give v := if has_sort v (snd (signature op)) then Gave v else Failed in
  if have_sorts operands (fst (signature op)) then
    match meaning op line operands (stored w) with
    | Gives v m => (give v, Build_world m (printed w))
    | Prints bytes => (give Nothing, Build_world (stored w) (rev_append bytes (printed w)))
    | Stops why m => (Raised why, Build_world m (printed w))
    | Meaningless => (Failed, w)
    end
  else (Failed, w).
