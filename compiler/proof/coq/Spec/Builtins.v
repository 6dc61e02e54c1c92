(** The functions that the languages provide: text, input, output, arguments, choices, exceptions,
    unbounded integers and doubles. In a class they are methods of the run-time support and of the
    JDK. *)

From Coq Require Import Strings.Byte Strings.String.
From Impc Require Export Spec.Memory Spec.Floats.

(** The builtins of the core tree, under the names that they have in the compiler. *)
Inductive builtin :=
  | PrintInt | PrintLong | PrintBool | PrintString
  | ShowInt | ShowLong | ShowBool | ShowBig | ShowArray
  | Concatenate | StringsEqual | StringLength
  | ReadInt | ReadBig | ReadNat
  | IntArgument | LongArgument | BoolArgument | BigArgument | NatArgument | RejectOtherArguments
  | Choose | HavocInt | HavocBig | HavocNat
  | ThrowInt | ThrowBig | Halt | FailAssertion | Fail | FailAssumption
  | NarrowWatched
  | BigFromLong | BigFromText | BigToInt | BigCompare | BigNegate
  | BigAdd | BigSubtract | NatSubtract | BigMultiply | BigDivide | BigRemainder
  | BigAnd | BigOr | BigXor | BigShiftLeft | BigShiftRight
  | PrintByte | Flush | ReadByte | Exit | Join | ParseInt
  | IntMin | IntMax | IntAbs | LongMin | LongMax | LongAbs | FloatMultiply | ShowFloat.

(** The sorts of the operands and of the result. As in the JVM, any [int] can be passed for a truth
    value, and all but zero are true. *)
Definition builtin_signature (b : builtin) : list sort * sort :=
  match b with
  | PrintInt | PrintBool | PrintByte => ([IntSort], VoidSort)
  | PrintLong => ([LongSort], VoidSort)
  | PrintString => ([RefSort], VoidSort)
  | ShowInt | ShowBool | ThrowInt | Exit => ([IntSort], RefSort)
  | ShowLong | BigFromLong | ShowFloat => ([LongSort], RefSort)
  | ShowBig | ShowArray | BigArgument | NatArgument | ThrowBig | Fail | BigFromText | BigNegate =>
      ([RefSort], RefSort)
  | StringsEqual => ([RefSort; RefSort], BoolSort)
  | StringLength | IntArgument | BigToInt | ParseInt => ([RefSort], IntSort)
  | LongArgument => ([RefSort], LongSort)
  | BoolArgument => ([RefSort], BoolSort)
  | ReadInt | HavocInt | ReadByte => ([], IntSort)
  | Choose => ([], BoolSort)
  | ReadBig | ReadNat | HavocBig | HavocNat | Halt | FailAssertion | FailAssumption => ([], RefSort)
  | NarrowWatched => ([LongSort], IntSort)
  | RejectOtherArguments | Flush => ([], VoidSort)
  | BigCompare => ([RefSort; RefSort], IntSort)
  | Concatenate | BigAdd | BigSubtract | NatSubtract | BigMultiply | BigDivide | BigRemainder
  | BigAnd | BigOr | BigXor | Join => ([RefSort; RefSort], RefSort)
  | BigShiftLeft | BigShiftRight => ([RefSort; IntSort], RefSort)
  | IntMin | IntMax => ([IntSort; IntSort], IntSort)
  | IntAbs => ([IntSort], IntSort)
  | LongMin | LongMax | FloatMultiply => ([LongSort; LongSort], LongSort)
  | LongAbs => ([LongSort], LongSort)
  end.

(** The value of type [t] that a word of the input or of an argument spells. *)
Definition parse_value (t : type) (word : list byte) : option value :=
  let word := map Byte.to_N word in
  let number w := let? n := parse_numeral word in if fits w n then Some (Number w n) else None in
  match t with
  | TInt => number W32
  | TLong => number W64
  | TBig => option_map Big (parse_numeral word)
  | TBool => option_map truth
               (lookup same_text word [(text_of "false", false); (text_of "true", true)])
  | _ => None
  end.

(** Every byte up to the space separates words. *)
Definition is_blank (b : byte) : bool := (Byte.to_N b <=? 32)%N.

(** The next word, and what follows the blank that ends it. [reversed] has been read of it. *)
Fixpoint next_word (reversed bytes : list byte) : list byte * list byte :=
  match bytes, reversed with
  | [], _ => (rev' reversed, [])
  | b :: rest, [] => next_word (if is_blank b then [] else [b]) rest
  | b :: rest, _ => if is_blank b then (rev' reversed, rest) else next_word (b :: reversed) rest
  end.

(** Reads an integer of type [t]. *)
Definition read_number (t : type) (line : N) (m : memory) : response :=
  let (word, rest) := next_word [] (unread m) in
  let after := set_unread m rest in
  match word, parse_value t word with
  | [], _ => Stops (Fault EndOfInput line) after
  | _, Some v => Gives v after
  | _, None => Stops (Fault NotAnInt line) after
  end.

(** What follows [key] in [bytes], if they start with it. *)
Fixpoint after_key (key bytes : list byte) : option (list byte) :=
  match key, bytes with
  | [], _ => Some bytes
  | k :: key, b :: bytes => if Byte.eqb k b then after_key key bytes else None
  | _, [] => None
  end.

(** The value of the last argument "name=value", or the default if there is none. *)
Definition argument (t : type) (default : value) (name : text) (m : memory) : response :=
  let key := encode_utf8 name ++ ["="%byte] in
  let latest so_far it := match after_key key it with None => so_far | found => found end in
  match option_map (parse_value t) (fold_left latest (given m) None) with
  | None => Gives default (ask m key)
  | Some (Some v) => Gives v (ask m key)
  | Some None => Stops Misused (ask m key)
  end.

(** Whether the program has asked for every argument that it was given. *)
Definition all_asked_for (m : memory) : bool :=
  forallb (fun it => existsb (fun key => if after_key key it then true else false) (asked m))
    (given m).

(** Stops for this reason where [it] would give a negative number. *)
Definition unless_negative (why : stop) (it : response) : response :=
  match it with Gives (Big (Zneg _)) after => Stops why after | _ => it end.

(** Calls a builtin on [line]. Those that never return in a source only make their exception, as
    their methods do. It is for the statement or the instruction that follows to raise it. *)
Definition apply_builtin (b : builtin) (line : N) (operands : list value) (m : memory) : response :=
  let shown t v use := match show m t v with Some units => use units | None => Meaningless end in
  let print units := Prints (encode_utf8 units) in
  let number w n := Gives (Number w (wrap w n)) m in
  let give_text units := Gives (Text units) m in
  let choice (make : Z -> value) := Gives (make (choices m (chosen m))) (count_choice m) in
  let big op x y :=
    match exactly op x y with
    | Some n => Gives (Big n) m
    | None => Stops (Fault DivisionByZero line) m
    end in
  match b, operands with
  | PrintInt, [v] => shown TInt v print
  | PrintLong, [v] => shown TLong v print
  | PrintBool, [v] => shown TBool v print
  | PrintString, [v] => shown TString v print
  | ShowInt, [v] => shown TInt v give_text
  | ShowLong, [v] => shown TLong v give_text
  | ShowBool, [v] => shown TBool v give_text
  | ShowBig, [v] => shown TBig v give_text
  | ShowArray, [Array element _ _ as v] => shown (TArray element) v give_text
  | Concatenate, [Chars _ x; Chars _ y] => give_text (x ++ y)
  | StringsEqual, [Chars _ x; Chars _ y] => Gives (truth (same_text x y)) m
  | StringLength, [Chars _ x] => number W32 (Zlength x)  (* no JVM holds one so long *)
  | ReadInt, [] => read_number TInt line m
  | ReadBig, [] => read_number TBig line m
  | ReadNat, [] => unless_negative (Fault NotANatural line) (read_number TBig line m)
  | IntArgument, [Chars _ name] => argument TInt (Int 0) name m
  | LongArgument, [Chars _ name] => argument TLong (Long 0) name m
  | BoolArgument, [Chars _ name] => argument TBool (truth false) name m
  | BigArgument, [Chars _ name] => argument TBig (Big 0) name m
  | NatArgument, [Chars _ name] => unless_negative Misused (argument TBig (Big 0) name m)
  | RejectOtherArguments, [] => if all_asked_for m then Gives Nothing m else Stops Misused m
  | Choose, [] => choice (fun n => truth (Z.odd n))
  | HavocInt, [] => choice (fun n => Int (wrap W32 n))
  | HavocBig, [] => choice Big
  | HavocNat, [] => choice (fun n => Big (Z.abs n))
  | ThrowInt, [Int n] | ThrowBig, [Big n] => Gives (Exception (Thrown n line)) m
  | Halt, [] => Gives (Exception (Stopped Halted)) m
  | FailAssertion, [] => Gives (Exception (Stopped (Fault AssertionFailed line))) m
  | Fail, [Chars _ message] => Gives (Exception (Stopped (Fault (Stated message) line))) m
  | FailAssumption, [] => Gives (Exception (Stopped (FalseAssumption line))) m
  | NarrowWatched, [Long n] => number W32 n  (* it warns on standard error *)
  | BigFromLong, [Long n] => Gives (Big n) m
  | BigFromText, [Chars _ digits] =>
      match parse_numeral digits with Some n => Gives (Big n) m | None => Meaningless end
  | BigToInt, [Big n] => Gives (Int (Z.max (- bound W32) (Z.min n (bound W32 - 1)))) m
  | BigCompare, [Big x; Big y] => Gives (Int (order x y)) m
  | BigNegate, [Big n] => Gives (Big (- n)) m
  | BigAdd, [Big x; Big y] => big Add x y
  | BigSubtract, [Big x; Big y] => big Subtract x y
  | NatSubtract, [Big x; Big y] => Gives (Big (Z.max 0 (x - y))) m
  | BigMultiply, [Big x; Big y] => big Multiply x y
  | BigDivide, [Big x; Big y] => big Divide x y
  | BigRemainder, [Big x; Big y] => big Remainder x y
  | BigAnd, [Big x; Big y] => big And x y
  | BigOr, [Big x; Big y] => big Or x y
  | BigXor, [Big x; Big y] => big Xor x y
  | BigShiftLeft, [Big n; Int count] => Gives (Big (scaled n count)) m
  | BigShiftRight, [Big n; Int count] => Gives (Big (scaled n (- count))) m
  | PrintByte, [Int n] => Prints [byte_of (Z.to_N (n mod 256))]
  | Flush, [] => Gives Nothing m
  | ReadByte, [] =>
      let next := match unread m with b :: _ => Z.of_N (Byte.to_N b) | [] => (-1)%Z end in
      Gives (Int (wrap W32 next)) (set_unread m (tl (unread m)))
  | Exit, [Int status] => Gives (Exception (Stopped (Exiting status))) m
  | Join, [Chars _ x; Chars _ y] => new_string (x ++ y) m
  | ParseInt, [Chars _ word] =>
      match parse_numeral (map ascii_digit word) with
      | Some n => if fits W32 n then number W32 n else Stops (Fault NotParsed line) m
      | None => Stops (Fault NotParsed line) m
      end
  | IntMin, [Int x; Int y] => number W32 (Z.min x y)
  | IntMax, [Int x; Int y] => number W32 (Z.max x y)
  | IntAbs, [Int n] => number W32 (Z.abs n)
  | LongMin, [Long x; Long y] => number W64 (Z.min x y)
  | LongMax, [Long x; Long y] => number W64 (Z.max x y)
  | LongAbs, [Long n] => number W64 (Z.abs n)
  | FloatMultiply, [Long x; Long y] => number W64 (float_product x y)
  | ShowFloat, [Long n] =>
      if is_nan n then give_text (text_of "nan") else new_string (float_text n) m
  | _, _ => Meaningless
  end.
