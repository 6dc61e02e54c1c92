(** Java's integers. Each operator is computed exactly, and then cut to its width. *)

From Coq Require Import ZArith Bool.
Local Open Scope Z_scope.

(** An [int] has 32 bits, and a [long] has 64. *)
Inductive width := W32 | W64.

(** The number of bits. *)
Definition bits (w : width) : Z := match w with W32 => 32 | W64 => 64 end.

(** The numbers of a width are those from [- bound w] to [bound w - 1]. *)
Definition bound (w : width) : Z :=
  match w with W32 => 0x80000000 | W64 => 0x8000000000000000 end.

(** Whether [n] is a number of this width. *)
Definition fits (w : width) (n : Z) : bool := (- bound w <=? n) && (n <? bound w).

(** The number of this width that has the low bits of [n], in two's complement. *)
Definition wrap (w : width) (n : Z) : Z :=
  if fits w n then n else (n + bound w) mod (2 * bound w) - bound w.

(** The operators on two numbers of one type. *)
Inductive arithmetic := Add | Subtract | Multiply | Divide | Remainder | And | Or | Xor.

(** The exact result, unless it is a division by zero. Division truncates toward zero. So the least
    number divided by -1 is [bound w], which wraps to the least number again. *)
Definition exactly (op : arithmetic) (a b : Z) : option Z :=
  match op with
  | Add => Some (a + b)
  | Subtract => Some (a - b)
  | Multiply => Some (a * b)
  | Divide => if b =? 0 then None else Some (Z.quot a b)
  | Remainder => if b =? 0 then None else Some (Z.rem a b)
  | And => Some (Z.land a b)
  | Or => Some (Z.lor a b)
  | Xor => Some (Z.lxor a b)
  end.

(** [<<], [>>] and [>>>]. *)
Inductive shift := Left | Right | UnsignedRight.

(** The exact result of a shift. Only the low five or six bits of the count matter. *)
Definition shifted (w : width) (op : shift) (a count : Z) : Z :=
  let count := count mod bits w in
  match op with
  | Left => Z.shiftl a count
  | Right => Z.shiftr a count
  | UnsignedRight => Z.shiftr (a mod (2 * bound w)) count
  end.

(** [a] times two to the [power], rounded down. The two guards do not change the result: they only
    spare a long computation of 0 or -1. *)
Definition scaled (a power : Z) : Z :=
  if a =? 0 then 0 else Z.shiftl a (Z.max power (- Z.log2 (Z.abs a) - 1)).

(** The six comparisons. *)
Inductive relation := Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual.

(** Whether [a] stands in this relation to [b]. *)
Definition holds (r : relation) (a b : Z) : bool :=
  match r with
  | Equal => a =? b
  | NotEqual => negb (a =? b)
  | Less => a <? b
  | LessOrEqual => a <=? b
  | Greater => b <? a
  | GreaterOrEqual => b <=? a
  end.

(** -1, 0 or 1, as [a] is below, at or above [b]. *)
Definition order (a b : Z) : Z := Z.sgn (a - b).
