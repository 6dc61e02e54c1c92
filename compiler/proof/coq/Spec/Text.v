(** Strings, their encodings, and numerals. *)

From Coq Require Import Strings.Byte Strings.String DecimalString.
From Coq Require HexadecimalString.
From Impc Require Import Spec.Table.
Local Open Scope N_scope.

(** A string is its UTF-16 units, as in Java. *)
Definition text := list N.

(** Whether two strings have the same units. *)
Fixpoint same_text (a b : text) : bool :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => (x =? y) && same_text a b
  | _, _ => false
  end.

(** The one or two units of a code point. *)
Definition units_of (point : N) : text :=
  if point <? 0x10000 then [point]
  else [0xD800 + (point - 0x10000) / 0x400; 0xDC00 + point mod 0x400].

(** Reads well-formed UTF-8, and also the modified form in class files (JVMS 4.4.7), which spells
    zero in two bytes and each surrogate in three. [point] waits for [missing] more bytes. *)
Fixpoint decode_from (point : N) (missing : nat) (bytes : list byte) : text :=
  match bytes with
  | [] => []
  | first :: rest =>
      let b := Byte.to_N first in
      match missing with
      | O => if b <? 0x80 then b :: decode_from 0 0 rest
             else if b <? 0xE0 then decode_from (b mod 32) 1 rest
             else if b <? 0xF0 then decode_from (b mod 16) 2 rest
             else decode_from (b mod 8) 3 rest
      | S O => units_of (64 * point + b mod 64) ++ decode_from 0 0 rest
      | S fewer => decode_from (64 * point + b mod 64) fewer rest
      end
  end.

(** The string that these bytes spell. *)
Definition decode_utf8 : list byte -> text := decode_from 0 0.

(** The byte with this value, which is below 256. *)
Definition byte_of (n : N) : byte := match Byte.of_N n with Some b => b | None => x00 end.

(** The UTF-8 of a code point. *)
Definition bytes_of (point : N) : list byte :=
  let six_bits above := 0x80 + N.shiftr point above mod 64 in
  map byte_of
    (if point <? 0x80 then [point]
     else if point <? 0x800 then [0xC0 + N.shiftr point 6; six_bits 0]
     else if point <? 0x10000 then [0xE0 + N.shiftr point 12; six_bits 6; six_bits 0]
     else [0xF0 + N.shiftr point 18; six_bits 12; six_bits 6; six_bits 0]).

(** The UTF-8 of a string. A surrogate with no partner becomes a question mark, as in Java. *)
Fixpoint encode_utf8 (units : text) : list byte :=
  let is_high unit := (0xD800 <=? unit) && (unit <? 0xDC00) in
  let is_low unit := (0xDC00 <=? unit) && (unit <? 0xE000) in
  match units with
  | [] => []
  | unit :: rest =>
      let alone := if is_high unit || is_low unit then ["?"%byte] else bytes_of unit in
      match rest with
      | next :: later =>
          if is_high unit && is_low next
          then bytes_of (0x10000 + 0x400 * (unit - 0xD800) + (next - 0xDC00)) ++ encode_utf8 later
          else alone ++ encode_utf8 rest
      | [] => alone
      end
  end.

(** A string of Coq as a string of IMP. *)
Definition text_of (s : string) : text := decode_utf8 (list_byte_of_string s).

(** A number in decimal, with a minus sign if it is negative. *)
Definition numeral (n : Z) : text := text_of (NilZero.string_of_int (Z.to_int n)).

(** The 32 bits of a number in hexadecimal, as [Integer.toHexString] writes them. *)
Definition hexadecimal (n : Z) : text :=
  text_of (HexadecimalString.NilZero.string_of_uint (N.to_hex_uint (Z.to_N (n mod 0x100000000)))).

(** The value of one or more ASCII digits. *)
Definition parse_digits (digits : text) : option N :=
  let is_digit d := (48 <=? d) && (d <=? 57) in
  match digits with
  | [] => None
  | _ => if forallb is_digit digits
         then Some (fold_left (fun n d => 10 * n + (d - 48)) digits 0)
         else None
  end.

(** The value of digits after an optional plus (43) or minus (45). *)
Definition parse_numeral (word : text) : option Z :=
  match word with
  | 43 :: digits => option_map Z.of_N (parse_digits digits)
  | 45 :: digits => option_map (fun n => Z.opp (Z.of_N n)) (parse_digits digits)
  | digits => option_map Z.of_N (parse_digits digits)
  end.

(** The ASCII digit for a digit of any script, which [Integer.parseInt] takes. These are their
    zeros. Any other unit stays as it is. *)
Definition ascii_digit (unit : N) : N :=
  let zeros :=
    [0x660; 0x6F0; 0x7C0; 0x966; 0x9E6; 0xA66; 0xAE6; 0xB66; 0xBE6; 0xC66; 0xCE6; 0xD66; 0xDE6;
     0xE50; 0xED0; 0xF20; 0x1040; 0x1090; 0x17E0; 0x1810; 0x1946; 0x19D0; 0x1A80; 0x1A90; 0x1B50;
     0x1BB0; 0x1C40; 0x1C50; 0xA620; 0xA8D0; 0xA900; 0xA9D0; 0xA9F0; 0xAA50; 0xABF0; 0xFF10] in
  match find (fun zero => (zero <=? unit) && (unit <? zero + 10)) zeros with
  | Some zero => 48 + (unit - zero)
  | None => unit
  end.
