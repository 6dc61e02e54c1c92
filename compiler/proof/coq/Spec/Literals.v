(** How a build's file spells its strings and the bytes of its classes. *)

From Coq Require Export Strings.Byte.
From Impc Require Export Spec.Table Spec.Text.

(** The bytes between two quotation marks, which are a much smaller term than a [string]. *)
Record quoted := quote { unquote : list byte }.

Declare Scope quoted_scope.
Bind Scope quoted_scope with quoted.
String Notation quoted quote unquote : quoted_scope.

(** The string whose UTF-8 is in quotation marks. *)
Definition utf8 (q : quoted) : text := decode_utf8 (unquote q).

(** Sixteen bytes. A class is the [concat] of such rows, which Coq reads four times as fast as it
    does one list. *)
Definition row (a b c d e f g h i j k l m n o p : byte) : list byte :=
  [a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p].
