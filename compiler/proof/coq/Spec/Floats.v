(** IEEE 754 doubles, which a program holds as their bits in a [long]. *)

From Coq Require Import Strings.String.
From Impc Require Import Spec.Table Spec.Text.
Local Open Scope Z_scope.

Definition sign_bit : Z := 0x8000000000000000.

(** The bit above the 52 of the fraction. *)
Definition hidden_bit : Z := 0x10000000000000.

(** The magnitudes above this are NaNs. *)
Definition infinity : Z := 0x7FF0000000000000.

Definition magnitude (bits : Z) : Z := bits mod sign_bit.

Definition is_nan (bits : Z) : bool := infinity <? magnitude bits.

(** A finite magnitude is the first of these, times two to the second. *)
Definition decomposed (bits : Z) : Z * Z :=
  let (exponent, fraction) := Z.div_eucl (magnitude bits) hidden_bit in
  if exponent =? 0 then (fraction, -1074) else (hidden_bit + fraction, exponent - 1075).

(** The integer nearest to [a / b]. Of two, it is the even one. *)
Definition nearest (a b : Z) : Z :=
  let (quotient, rest) := Z.div_eucl a b in
  if (b <? 2 * rest) || (b =? 2 * rest) && Z.odd quotient then quotient + 1 else quotient.

(** The fraction [a / b], times [base] to the [power]. *)
Definition times_power (base power : Z) (fraction : Z * Z) : Z * Z :=
  let (a, b) := fraction in
  if 0 <=? power then (a * base ^ power, b) else (a, b * base ^ (- power)).

(** The magnitude nearest to [n] times two to the [power]. Its last bit is worth two to the [unit].
    The hidden bit, and any carry from rounding, add themselves to the exponent. *)
Definition composed (n power : Z) : Z :=
  let unit := Z.max (power + Z.log2 n - 52) (-1074) in
  let (a, b) := times_power 2 (power - unit) (n, 1) in
  if n =? 0 then 0 else Z.min ((unit + 1074) * hidden_bit + nearest a b) infinity.

(** [dmul]. There is one NaN, as with [Double.doubleToLongBits]. *)
Definition float_product (x y : Z) : Z :=
  let either m := (magnitude x =? m) || (magnitude y =? m) in
  let '((a, i), (b, j)) := (decomposed x, decomposed y) in
  if is_nan x || is_nan y || either infinity && either 0 then 0x7FF8000000000000
  else (if either infinity then infinity else composed (a * b) (i + j))
       - (if xorb (x <? 0) (y <? 0) then sign_bit else 0).

(** The six leading digits of a positive magnitude, rounded, and the power of ten of the first. *)
Definition six_digits (bits : Z) : text * Z :=
  let (n, power) := decomposed bits in
  let (a, b) := times_power 2 power (n, 1) in
  let estimate := Zlength (numeral a) - Zlength (numeral b) in
  let (low, high) := times_power 10 (- estimate) (a, b) in
  let exponent := if low <? high then estimate - 1 else estimate in
  let (a, b) := times_power 10 (5 - exponent) (a, b) in
  let digits := nearest a b in
  if digits =? 1000000 then (numeral 100000, exponent + 1) else (numeral digits, exponent).

(** [digits], with a point (46) after the first [whole], and no zero (48) at the end after that. *)
Definition pointed (whole : nat) (digits : text) : text :=
  let keep digit rest := match digit, rest with 48%N, [] => [] | _, _ => digit :: rest end in
  match fold_right keep [] (skipn whole digits) with
  | [] => firstn whole digits
  | fraction => firstn whole digits ++ 46%N :: fraction
  end.

(** A double that is no NaN, as C's [%g] writes it. *)
Definition float_text (bits : Z) : text :=
  (if bits <? 0 then text_of "-" else []) ++
  if magnitude bits =? infinity then text_of "inf" else
  if magnitude bits =? 0 then text_of "0" else
  let (digits, exponent) := six_digits bits in
  if (exponent <? -4) || (6 <=? exponent) then
    pointed 1 digits ++ text_of (if exponent <? 0 then "e-" else "e+")
    ++ (if Z.abs exponent <? 10 then text_of "0" else []) ++ numeral (Z.abs exponent)
  else if exponent <? 0 then pointed 1 (repeat 48%N (Z.to_nat (- exponent)) ++ digits)
  else pointed (Z.to_nat (exponent + 1)) digits.
